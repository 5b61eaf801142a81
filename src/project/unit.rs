//! A unit of a project: its files, each of which is read at most once.

use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use super::generators::{Generator, Tool, name_of_made};
use crate::diagnostic::Error;
use crate::options::Options;
use crate::source::Source;
use crate::units::{self, Library, Units};

#[derive(Debug)]
pub(crate) struct Unit {
    pub name: String,
    /// Whether it is the project's own, and not only used by it.
    pub is_member: bool,
    /// The `.ml` file, or what the generator makes one from.
    pub(super) implementation: Option<File>,
    pub(super) interface: Option<File>,
    pub(super) generator: Option<Generator>,
    pub(super) library: Option<Arc<Library>>,
    /// The name of its certificate's file.
    pub(super) certificate: String,
}

#[derive(Debug)]
pub(super) struct File {
    pub path: PathBuf,
    text: OnceLock<Result<Source, Error>>,
}

impl File {
    pub fn new(path: PathBuf) -> Self {
        Self { path, text: OnceLock::new() }
    }

    /// One whose text is not on the disk.
    pub fn given(path: PathBuf, text: Result<Source, Error>) -> Self {
        Self { path, text: text.into() }
    }

    pub fn text(&self) -> Result<Source, Error> {
        self.text.get_or_init(|| units::read(&self.path)).clone()
    }
}

impl Unit {
    /// A member that has no file yet. Its certificate will be `stem.tyc`.
    pub(super) fn new(stem: &str) -> Self {
        Self {
            name: units::unit_name(stem),
            is_member: true,
            implementation: None,
            interface: None,
            generator: None,
            library: None,
            certificate: format!("{stem}.tyc"),
        }
    }

    /// A unit that one file from elsewhere stands for.
    pub(super) fn foreign(name: &str, file: File) -> Self {
        let mut unit = Self { is_member: false, ..Self::new(name) };
        unit.add(file);
        unit
    }

    /// The same under another name. Its certificate is called as dune calls its object file.
    pub(super) fn named(self, name: &str) -> Self {
        Self { name: name.into(), certificate: format!("{}.tyc", uncapitalised(name)), ..self }
    }

    /// Gives it a file, in the role that its extension says.
    pub(super) fn add(&mut self, file: File) {
        if units::is_interface(&file.path) {
            self.interface = Some(file);
        } else {
            self.generator = Tool::for_file(&file.path).map(Generator::new);
            self.implementation = Some(file);
        }
    }

    pub(super) fn files(&self) -> impl Iterator<Item = &File> {
        self.implementation.iter().chain(&self.interface)
    }

    /// The file that messages call it by.
    pub fn path(&self) -> &Path {
        &self.files().next().expect("a unit has a file").path
    }

    pub fn is_to_certify(&self) -> bool {
        self.is_member && self.implementation.is_some()
    }

    /// What messages call its texts.
    pub(super) fn text_names(&self) -> impl Iterator<Item = String> {
        let made = ["ml", "mli", "query"].into_iter().filter(|_| self.generator.is_some());
        let written = self.files().map(|file| file.path.display().to_string());
        written.chain(made.map(|extension| name_of_made(self.path(), extension)))
    }

    /// The text to type, and its options. An interface with no implementation is only opened.
    pub fn program(&self, common: &Options) -> Result<(Source, Options), Error> {
        let mut options = common.clone();
        let units = common.units.but(&self.name);
        let seal = self.signature(&units)?;
        if self.implementation.is_none() {
            return Ok((Source::new("", &format!("open {}", self.name)), options));
        }
        (options.units, options.seal) = (units, seal);
        Ok((self.structure(&options.units)?, options))
    }

    fn structure(&self, units: &Units) -> Result<Source, Error> {
        let file = self.implementation.as_ref().expect("a unit has a file");
        match &self.generator {
            Some(generator) => Ok(generator.run(file, units)?.implementation),
            None => file.text(),
        }
    }

    fn signature(&self, units: &Units) -> Result<Option<Source>, Error> {
        match (&self.interface, &self.implementation, &self.generator) {
            (Some(file), ..) => file.text().map(Some),
            (None, Some(file), Some(generator)) => Ok(generator.run(file, units)?.interface),
            _ => Ok(None),
        }
    }
}

pub(super) fn uncapitalised(name: &str) -> String {
    let mut letters = name.chars();
    letters.next().map(|first| first.to_ascii_lowercase()).into_iter().chain(letters).collect()
}

impl units::Unit for Unit {
    fn file(&self) -> &Path {
        self.path()
    }

    fn read(&self, units: &Units) -> Result<(Source, bool), Error> {
        match self.signature(units)? {
            Some(interface) => Ok((interface, true)),
            None => Ok((self.structure(units)?, false)),
        }
    }

    fn library(&self) -> Option<&Library> {
        self.library.as_deref()
    }
}
