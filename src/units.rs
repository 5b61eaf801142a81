//! Where other compilation units are found.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::diagnostic::{Error, ErrorClass};
use crate::source::Source;

/// The units that a program may import, and the modules that each of them opens.
#[derive(Clone, Debug, Default)]
pub(crate) struct Units {
    files: Arc<FxHashMap<String, PathBuf>>,
    opened: Vec<String>,
    /// The program's own name, which is no unit to itself.
    own: Option<String>,
}

/// `Util` for `lib/util.mli`.
pub(crate) fn unit_name(file: &str) -> String {
    let base = Path::new(file).file_name().and_then(|base| base.to_str()).unwrap_or(file);
    let mut letters = base.chars().take_while(|&letter| letter != '.');
    letters.next().map(|first| first.to_ascii_uppercase()).into_iter().chain(letters).collect()
}

fn is_interface(file: &Path) -> bool {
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
        let known = Arc::make_mut(&mut self.files);
        for file in files {
            if let Some(stem) =
                file.file_stem().and_then(|it| it.to_str()).filter(|it| !it.contains('.'))
            {
                known.entry(unit_name(stem)).or_insert(file);
            }
        }
        Ok(())
    }

    pub fn open(&mut self, module: &str) {
        self.opened.push(module.into());
    }

    /// The same, as the unit of this name sees them.
    pub fn but(&self, own: &str) -> Self {
        Self { own: Some(own.into()), ..self.clone() }
    }

    pub fn has(&self, name: &str) -> bool {
        self.own.as_deref() != Some(name) && self.files.contains_key(name)
    }

    pub fn files(&self) -> impl Iterator<Item = &Path> {
        self.files.values().map(PathBuf::as_path)
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.files.keys().map(String::as_str).filter(|name| self.has(name))
    }

    /// What a unit opens, or the program. A module that is opened opens only those before it.
    pub fn opened(&self, unit: Option<&str>) -> Vec<String> {
        let unit = unit.or(self.own.as_deref());
        self.opened.iter().take_while(|path| path.split('.').next() != unit).cloned().collect()
    }

    /// The text of a unit that [`Self::has`] found, and whether it is an interface.
    pub fn read(&self, name: &str) -> Result<(Source, bool), Error> {
        let (file, shown) = (&self.files[name], self.files[name].display().to_string());
        let bytes = std::fs::read(file).map_err(|why| {
            Error::unlocated(ErrorClass::Unreadable, format!("cannot read {shown}: {why}"))
        })?;
        Ok((Source::from_bytes(&shown, &bytes)?, is_interface(file)))
    }
}
