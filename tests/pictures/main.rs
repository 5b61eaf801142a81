//! Pictures: what the view shows, and that each format is one that its reader accepts.

mod compact;
mod failure;
mod formats;
mod modules;
mod page_data;
mod paper;
mod playground;
mod projects;
mod requests;
mod truth;
mod view;

use tycert::{Options, Source};
use tycert_checker::{RenderOptions, render};
use tycert_schema::Certificate;

const IDENTITY: &str = "let id = λx. x in (id 1, id true)";

const INSERT: &str = include_str!("../../examples/programs/insert.ml");

const SETS: &str = include_str!("../../examples/programs/sets.ml");

/// Every character that means something in one of the formats.
const HOSTILE: &str = "let ( <&%$ ) a_b c' = (a_b, \"</script><b>&amp; \\\\ \\\" $x$ % _ # {} ~ ^ \\027[31m @ é 漢\") in \
                       ( <&%$ ) '\\\\' `A_b";

fn certificate(text: &str, is_expression: bool) -> Certificate {
    let options = Options::default().expression(is_expression);
    tycert::infer(&Source::new("a.ml", text), &options).unwrap().into_certificate()
}

#[track_caller]
fn assert_shows(picture: &str, all: &[&str]) {
    all.iter().for_each(|words| assert!(picture.contains(words), "no {words} in\n{picture}"));
}

/// What `tycert render` answers in a folder that has `a.ml`, with no other program on the path.
struct Ran {
    code: i32,
    out: String,
    err: String,
    folder: tempfile::TempDir,
}

fn render_file(text: &str, arguments: &[&str]) -> Ran {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("a.ml"), text).unwrap();
    let mut command = std::process::Command::new(env!("CARGO_BIN_EXE_tycert"));
    command.args(["render", "a.ml"]).args(arguments).current_dir(&folder).env("PATH", "");
    let ran = command.output().unwrap();
    let [out, err] =
        [ran.stdout, ran.stderr].map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
    Ran { code: ran.status.code().unwrap(), out, err, folder }
}

fn picture(certificate: &Certificate, options: RenderOptions) -> String {
    String::from_utf8(render(certificate, &options).unwrap().into_bytes()).unwrap()
}
