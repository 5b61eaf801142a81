//! What earlier runs left in the output folder, as a file with one JSON value on each line.
//!
//! No line is believed by itself: each has hashes, which are compared with the files as they are.
//! So a line that is lost, torn or out of date costs time, and no more.

use std::collections::{BTreeMap, BTreeSet};
use std::fs::File;
use std::io::{BufRead, BufReader, Read};
use std::path::Path;

use serde::{Deserialize, Serialize};
use xxhash_rust::xxh3::Xxh3;
pub(super) use xxhash_rust::xxh3::xxh3_128 as hash_of_bytes;

/// 128 bits of XXH3. They guard against accidents: `check` is the guard against forgery.
pub(super) type Hash = u128;

pub(super) fn hash(value: impl std::hash::Hash) -> Hash {
    let mut hasher = Xxh3::new();
    value.hash(&mut hasher);
    hasher.digest128()
}

/// The hash of a regular file's contents, which is that of [`hash_of_bytes`].
pub(super) fn hash_of_file(path: &Path) -> Option<Hash> {
    let mut file = File::open(Some(path).filter(|it| it.is_file())?).ok()?;
    let (mut hasher, mut buffer) = (Xxh3::new(), [0; 64 << 10]);
    loop {
        match file.read(&mut buffer).ok()? {
            0 => return Some(hasher.digest128()),
            length => hasher.update(&buffer[..length]),
        }
    }
}

#[derive(Clone, Default, PartialEq)]
pub(super) struct Journal {
    pub written: BTreeSet<Written>,
    /// By the unit's name.
    pub records: BTreeMap<String, Record>,
    /// The units that each unit's interface went through, when it was last read.
    pub imports: BTreeMap<String, Vec<String>>,
}

/// A certificate that is ours to remove. This is noted before the file is there.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub(super) struct Written {
    pub file: String,
    pub contents: Hash,
    /// An absolute path.
    pub source: String,
}

/// What a unit was found right with.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub(super) struct Record {
    /// Its own files, and the options.
    pub inputs: Hash,
    pub imports: Vec<String>,
    /// The interfaces of those, and of theirs.
    pub context: Option<Hash>,
    /// Its inferred signature, if that is its interface.
    pub signature: Option<Hash>,
    /// An interface with no implementation has none.
    pub certificate: Option<Hash>,
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum Line {
    Written(Written),
    Record(String, Record),
    Imports(String, Vec<String>),
}

impl Line {
    /// It starts with a newline, which ends any line that was torn.
    pub fn bytes(&self) -> Vec<u8> {
        [b"\n".to_vec(), serde_json::to_vec(self).expect("a line is plain data")].concat()
    }
}

impl Journal {
    pub fn read(file: impl Read) -> Self {
        let mut journal = Self::default();
        for line in BufReader::new(file).split(b'\n').map_while(Result::ok) {
            match serde_json::from_slice(&line) {
                Ok(Line::Written(written)) => _ = journal.written.insert(written),
                Ok(Line::Record(unit, record)) => _ = journal.records.insert(unit, record),
                Ok(Line::Imports(unit, imports)) => _ = journal.imports.insert(unit, imports),
                Err(_) => {}
            }
        }
        journal
    }

    pub fn into_bytes(self) -> Vec<u8> {
        let written = self.written.into_iter().map(Line::Written);
        let records = self.records.into_iter().map(|(unit, it)| Line::Record(unit, it));
        let imports = self.imports.into_iter().map(|(unit, it)| Line::Imports(unit, it));
        written.chain(records).chain(imports).flat_map(|line| line.bytes()).collect()
    }
}
