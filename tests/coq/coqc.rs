//! Asking Coq.

use std::fs;
use std::process::Command;

use tycert_schema::{Certificate, System};

use crate::{export, in_system};

/// What `coqc` prints for a file that it accepts, or its complaint with the line at fault.
pub fn coqc(text: &str) -> Result<String, String> {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("Export.v"), text).unwrap();
    let mut command = Command::new("coqc");
    let output = command.arg("Export.v").current_dir(&folder).output().expect("coqc is installed");
    let [stdout, stderr] =
        [output.stdout, output.stderr].map(|out| String::from_utf8(out).unwrap());
    if output.status.success() {
        return Ok(stdout + &stderr);
    }
    let number = stderr.split([' ', ',']).find_map(|word| word.parse::<usize>().ok());
    let line = number.and_then(|number| text.lines().nth(number - 1));
    Err(format!("{}\n{stderr}", line.unwrap_or_default().trim()))
}

/// Coq accepts the file with no axiom and no warning.
#[track_caller]
pub fn assert_proved(title: &str, text: &str) {
    match coqc(text) {
        Ok(answer) => assert_eq!(answer.trim(), "Closed under the global context", "{title}"),
        Err(complaint) => panic!("Coq rejects {title} at: {complaint}"),
    }
}

#[track_caller]
pub fn assert_proved_in_both_systems(title: &str, certificate: &Certificate) {
    assert_proved(&format!("{title} in DM'"), &export(certificate));
    assert_proved(&format!("{title} in DM"), &export(&in_system(System::Dm, certificate)));
}
