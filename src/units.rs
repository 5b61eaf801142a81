//! Where other compilation units are found.

use std::fmt::Debug;
use std::panic::RefUnwindSafe;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::diagnostic::{Error, ErrorClass};
use crate::prelude::Prelude;
use crate::source::Source;

/// The units that a program may import, and the modules that each of them opens.
#[derive(Clone, Debug, Default)]
pub(crate) struct Units {
    pub prelude: Prelude,
    known: Arc<FxHashMap<String, Arc<dyn Unit>>>,
    opened: Vec<String>,
    /// The unit that is being typed, which is no unit to itself.
    own: Option<String>,
}

/// What stands for a unit to those that import it.
pub(crate) trait Unit: Debug + Send + Sync + RefUnwindSafe {
    fn file(&self) -> &Path;

    /// Its text, and whether that is an interface. `units` are those that it sees.
    fn read(&self, units: &Units) -> Result<(Source, bool), Error>;

    /// A unit in no library sees all others, and all see it.
    fn library(&self) -> Option<&Library> {
        None
    }
}

/// Units that are compiled with the same flags.
#[derive(Clone, Debug)]
pub(crate) struct Library {
    pub id: usize,
    /// The libraries whose units they may name, with their own.
    pub sees: FxHashSet<usize>,
    pub opened: Vec<String>,
}

impl Unit for PathBuf {
    fn file(&self) -> &Path {
        self
    }

    fn read(&self, _: &Units) -> Result<(Source, bool), Error> {
        Ok((read(self)?, is_interface(self)))
    }
}

pub(crate) fn read(file: &Path) -> Result<Source, Error> {
    let shown = file.display().to_string();
    let bytes = std::fs::read(file).map_err(|why| {
        Error::unlocated(ErrorClass::Unreadable, format!("cannot read {shown}: {why}"))
    })?;
    Source::from_bytes(&shown, &bytes)
}

/// `Util` for `lib/util.mli`.
pub(crate) fn unit_name(file: &str) -> String {
    let base = Path::new(file).file_name().and_then(|base| base.to_str()).unwrap_or(file);
    let mut letters = base.chars().take_while(|&letter| letter != '.');
    letters.next().map(|first| first.to_ascii_uppercase()).into_iter().chain(letters).collect()
}

pub(crate) fn is_interface(file: &Path) -> bool {
    file.extension().is_some_and(|extension| extension == "mli")
}

impl Units {
    /// Adds the units of a folder that no earlier one has. An interface stands for its unit.
    pub fn search(&mut self, folder: &Path) -> std::io::Result<()> {
        let mut files = std::fs::read_dir(folder)?
            .map(|entry| Ok(entry?.path()))
            .collect::<std::io::Result<Vec<_>>>()?;
        files.retain(|file| file.extension().is_some_and(|it| it == "ml" || it == "mli"));
        files.sort_by_key(|file| (!is_interface(file), std::cmp::Reverse(file.clone())));
        let known = Arc::make_mut(&mut self.known);
        for file in files {
            if let Some(stem) =
                file.file_stem().and_then(|it| it.to_str()).filter(|it| !it.contains('.'))
            {
                known.entry(unit_name(stem)).or_insert_with(|| Arc::new(file));
            }
        }
        Ok(())
    }

    /// Adds a unit, in the place of any of its name.
    pub fn insert(&mut self, name: &str, unit: Arc<dyn Unit>) {
        Arc::make_mut(&mut self.known).insert(name.into(), unit);
    }

    pub fn open(&mut self, module: &str) {
        self.opened.push(module.into());
    }

    /// The same, as the unit of this name sees them.
    pub fn but(&self, own: &str) -> Self {
        Self { own: Some(own.into()), ..self.clone() }
    }

    /// The same for a file, which is the unit that its name says unless it has been given another.
    pub fn for_file(&self, file: &str) -> Self {
        Self { own: Some(self.own.clone().unwrap_or_else(|| unit_name(file))), ..self.clone() }
    }

    /// The name of the unit that is being typed.
    pub fn own(&self) -> &str {
        self.own.as_deref().unwrap_or_default()
    }

    fn library(&self) -> Option<&Library> {
        self.known.get(self.own())?.library()
    }

    pub fn has(&self, name: &str) -> bool {
        let is_seen = |unit: &Arc<dyn Unit>| {
            let both = unit.library().and_then(|other| Some((self.library()?, other)));
            both.is_none_or(|(own, other)| own.sees.contains(&other.id))
        };
        self.known.get(name).is_some_and(is_seen) && self.own() != name
    }

    /// Each unit's name, and its file.
    pub fn files(&self) -> impl Iterator<Item = (&str, &Path)> {
        self.known.iter().map(|(name, unit)| (name.as_str(), unit.file()))
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.known.keys().map(String::as_str).filter(|name| self.has(name))
    }

    /// What the unit that is being typed opens. A module that is opened opens only those before it.
    pub fn opened(&self) -> Vec<String> {
        let paths = self.library().map_or(&self.opened, |library| &library.opened).iter();
        paths.take_while(|path| path.split('.').next() != Some(self.own())).cloned().collect()
    }

    /// The text of the unit that is being typed, and whether it is an interface.
    pub fn read(&self) -> Result<(Source, bool), Error> {
        self.known[self.own()].read(self)
    }
}
