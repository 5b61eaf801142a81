//! Lexers and parsers: `ocamllex`, `ocamlyacc` and `menhir`, run on a copy in a temporary folder.

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::{Arc, OnceLock};
use std::{env, fs, io};

use super::unit::File;
use crate::diagnostic::{Error, ErrorClass};
use crate::options::Options;
use crate::pipeline;
use crate::source::Source;
use crate::units::Units;

/// What only a grammar for Menhir has, though not each does.
const MENHIR_SIGNS: [&str; 7] =
    ["%inline", "%public", "%start <", "$startpos", "$loc", "list(", "option("];

#[derive(Clone, Copy, Debug)]
pub(super) enum Tool {
    Lexer,
    /// `ocamlyacc`, or Menhir if that does not do.
    Parser,
    Menhir,
}

impl Tool {
    pub fn for_file(path: &Path) -> Option<Self> {
        match path.extension()?.to_str()? {
            "mll" => Some(Self::Lexer),
            "mly" => Some(Self::Parser),
            _ => None,
        }
    }
}

/// Makes a unit's texts when they are first needed.
#[derive(Debug)]
pub(super) struct Generator {
    tool: Tool,
    made: OnceLock<Result<Made, Error>>,
}

#[derive(Clone, Debug)]
pub(super) struct Made {
    pub implementation: Source,
    pub interface: Option<Source>,
}

impl Generator {
    pub fn new(tool: Tool) -> Self {
        Self { tool, made: OnceLock::new() }
    }

    /// The programs that it may run, of those that are installed.
    pub fn programs(&self) -> impl Iterator<Item = PathBuf> {
        let names: &[&str] = match self.tool {
            Tool::Lexer => &["ocamllex"],
            Tool::Parser => &["ocamlyacc", "menhir"],
            Tool::Menhir => &["menhir"],
        };
        names.iter().filter_map(|name| installed(name))
    }

    pub fn run(&self, file: &File, units: &Units) -> Result<Made, Error> {
        self.made.get_or_init(|| Workshop::new(&file.path)?.make(self.tool, file, units)).clone()
    }
}

/// What messages call the text with this extension that is made from a file.
pub(super) fn name_of_made(original: &Path, extension: &str) -> String {
    format!("{} (generated)", original.with_extension(extension).display())
}

/// Where the `PATH` has a program.
pub(super) fn installed(name: &str) -> Option<PathBuf> {
    let (name, folders) = (format!("{name}{}", env::consts::EXE_SUFFIX), env::var_os("PATH")?);
    let found = env::split_paths(&folders).map(|it| it.join(&name)).find(|it| it.is_file())?;
    std::path::absolute(found).ok()
}

/// A temporary folder with a copy of one file.
struct Workshop<'p> {
    folder: tempfile::TempDir,
    original: &'p Path,
    copy: &'p Path,
}

impl<'p> Workshop<'p> {
    fn new(original: &'p Path) -> Result<Self, Error> {
        let copy = Path::new(original.file_name().unwrap_or_default());
        let folder = tempfile::tempdir()
            .and_then(|folder| fs::copy(original, folder.path().join(copy)).map(|_| folder))
            .map_err(|why| failed(original, why))?;
        Ok(Self { folder, original, copy })
    }

    fn make(&self, tool: Tool, file: &File, units: &Units) -> Result<Made, Error> {
        match tool {
            Tool::Lexer => self.run("ocamllex", &["-q"])?,
            Tool::Parser => self.parser(&file.text()?, units)?,
            Tool::Menhir => self.menhir(units)?,
        }
        let interface = (!matches!(tool, Tool::Lexer)).then(|| self.read("mli")).transpose()?;
        Ok(Made { implementation: self.read("ml")?, interface })
    }

    /// A grammar is for `ocamlyacc` if that accepts it.
    fn parser(&self, grammar: &Source, units: &Units) -> Result<(), Error> {
        self.run("ocamlyacc", &[]).or_else(|error| {
            let seems_menhirs = MENHIR_SIGNS.iter().any(|sign| grammar.text().contains(sign));
            if seems_menhirs || installed("menhir").is_some() {
                self.menhir(units)
            } else {
                Err(error)
            }
        })
    }

    /// Menhir needs the types of the actions. It asks for the signature of a mock program.
    fn menhir(&self, units: &Units) -> Result<(), Error> {
        self.run(
            "menhir",
            &["--infer-write-query", &self.copy.with_extension("query").to_string_lossy()],
        )?;
        let mut options = Options { units: units.clone(), ..Options::default() };
        // Whatever leads back to this unit must not wait for it.
        options.units.insert(units.own(), Arc::new(self.original.with_extension("mli")));
        let reply = pipeline::infer(&self.read("query")?, &options)?;
        fs::write(self.folder.path().join("reply"), reply.signature())
            .map_err(|why| failed(self.original, why))?;
        self.run("menhir", &["--infer-read-reply", "reply"])
    }

    fn run(&self, name: &str, arguments: &[&str]) -> Result<(), Error> {
        let shown = self.original.display();
        let program = installed(name).ok_or_else(|| {
            let words = format!("{shown} needs {name}, which is not installed");
            Error::unlocated(ErrorClass::Declined, words)
        })?;
        let output = (Command::new(program).args(arguments).arg(Path::new(".").join(self.copy)))
            .current_dir(&self.folder)
            .stdin(Stdio::null())
            .output()
            .map_err(|why| failed(self.original, why))?;
        if output.status.success() {
            return Ok(());
        }
        let said = String::from_utf8_lossy(&output.stderr).trim_end().to_owned();
        let error = Error::unlocated(ErrorClass::Syntax, format!("{name} rejects {shown}"));
        Err(error.amend(|report| report.note(said)))
    }

    fn read(&self, extension: &str) -> Result<Source, Error> {
        let made = self.folder.path().join(self.copy).with_extension(extension);
        let bytes = fs::read(made).map_err(|why| failed(self.original, why))?;
        Source::from_bytes(&name_of_made(self.original, extension), &bytes)
    }
}

fn failed(file: &Path, why: io::Error) -> Error {
    let words = format!("cannot generate OCaml from {}: {why}", file.display());
    Error::unlocated(ErrorClass::Unreadable, words)
}
