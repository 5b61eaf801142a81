//! What only the program `dune` knows: where a library is installed, and what a rule makes.
//!
//! It builds in a folder of ours and promotes nothing, so it never writes among the sources.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use super::sexp::{self, Sexp, atoms, fields, word};
use crate::project::generators::installed;

/// Why dune gave no answer.
#[derive(Clone)]
pub(super) enum Refusal {
    NotInstalled,
    Said(String),
}

fn run(command: &str, root: &Path, build: &Path, arguments: &[String]) -> Result<String, Refusal> {
    let output = Command::new(installed("dune").ok_or(Refusal::NotInstalled)?)
        .args([command, "--root", ".", "--disable-promotion", "--build-dir"])
        .arg(std::path::absolute(build)?)
        .args(arguments)
        .current_dir(root)
        // We may be the action of a rule.
        .env_remove("INSIDE_DUNE")
        .stdin(Stdio::null())
        .output()?;
    let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).trim_end().to_owned();
    if output.status.success() {
        Ok(text(&output.stdout))
    } else {
        Err(Refusal::Said(text(&output.stderr)))
    }
}

impl From<std::io::Error> for Refusal {
    fn from(error: std::io::Error) -> Self {
        Self::Said(format!("cannot run dune: {error}"))
    }
}

/// Has dune make some targets, and gives the contents of each.
pub(super) fn build<'t>(
    root: &Path,
    build: &Path,
    targets: impl IntoIterator<Item = &'t Path>,
) -> BTreeMap<&'t Path, Result<Vec<u8>, Refusal>> {
    let make = |targets: &[&Path]| {
        let targets = targets.iter().map(|it| format!("./{}", it.display()));
        run("build", root, build, &Vec::from_iter(targets))
    };
    let targets = Vec::from_iter(targets);
    let are_all_made = targets.is_empty() || make(&targets).is_ok();
    let contents = |target: &Path| {
        // A target that could not be made may still be there from an earlier build.
        if !are_all_made {
            make(&[target])?;
        }
        Ok(fs::read(build.join("default").join(target))?)
    };
    targets.iter().map(|&target| (target, contents(target))).collect()
}

/// For each library that is installed, its folder and those of all that it needs.
///
/// dune is asked about a project of one empty library for each. Of the real project, `describe`
/// would pass in silence over the tests, and over any stanza that lacks a library.
pub(super) fn locate(libraries: &[&str]) -> Result<BTreeMap<String, Vec<PathBuf>>, Refusal> {
    if libraries.is_empty() {
        return Ok(BTreeMap::new());
    }
    let probe = tempfile::tempdir()?;
    let (root, mut stanzas) = (probe.path(), String::new());
    let is_name = |name: &str| name.chars().all(|it| it.is_alphanumeric() || "_-.+".contains(it));
    for (n, name) in libraries.iter().enumerate().filter(|(_, name)| is_name(name)) {
        stanzas += &format!("(library (name p{n}) (modules p{n}) (libraries {name}))\n");
        fs::write(root.join(format!("p{n}.ml")), "")?;
    }
    fs::write(root.join("dune"), stanzas)?;
    fs::write(root.join("dune-project"), "(lang dune 2.0)")?;
    let ask = |command, arguments: &[String]| {
        let answer = run(command, root, &root.join("_build"), arguments)?;
        sexp::parse(&answer).map_err(|(_, why)| Refusal::Said(format!("in dune's answer, {why}")))
    };

    let described = ask("describe", &["--lang=0.1".into()])?;
    let entries = fields(described.first().map_or(&[], Sexp::items), "library").flatten();
    let number = |entry: &Sexp| word(entry.items(), "name")?.strip_prefix('p')?.parse().ok();
    let found = Vec::from_iter(entries.filter_map(number).filter(|&n: &usize| n < libraries.len()));
    if found.is_empty() {
        return Ok(BTreeMap::new());
    }
    // It describes only the libraries that are named. The compiler's command has all the folders.
    let object = |n: &usize| format!(".p{n}.objs/byte/p{n}.cmo");
    let rules = ask("rules", &Vec::from_iter(found.iter().map(object)))?;
    let commands =
        Vec::from_iter(rules.iter().flat_map(|rule| fields(rule.items(), "action")).map(atoms));
    let folders = |n: &usize| {
        let command = commands.iter().find(|command| command.contains(&&*object(n)))?;
        let included =
            command.windows(2).filter(|pair| pair[0] == "-I").map(|pair| Path::new(pair[1]));
        Some((
            libraries[*n].into(),
            included.filter(|it| it.is_absolute()).map(Into::into).collect(),
        ))
    };
    Ok(found.iter().filter_map(folders).collect())
}
