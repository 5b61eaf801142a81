//! The library of an installed OCaml, read from its `.mli` files.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

use crate::source::Source;
use crate::syntax::ast::SpecKind;
use crate::syntax::{self, Interner, Symbol};

/// The folders of the other libraries that come with OCaml.
const OTHERS: [&str; 5] = ["dynlink", "runtime_events", "str", "threads", "unix"];

/// The types that later compilers build in. Each is there if the unit mentions it in that way.
const BUILT_IN: [(&str, &str, &str); 4] = [
    ("Effect", "= 'a eff ", "type _ eff = .."),
    ("Effect", "('a,'b) continuation = ('a,'b) continuation", "type (!-'a, !+'b) continuation"),
    ("Iarray", "= 'a iarray", "type !+'a iarray"),
    ("Atomic", "= 'a atomic_loc", "type !'a atomic_loc"),
];

#[derive(Debug)]
pub(super) struct Installed {
    pub predefined: Source,
    /// The signature of each unit, and of each module of `Stdlib`.
    pub signatures: BTreeMap<String, Source>,
    pub members: BTreeSet<String>,
}

impl Installed {
    pub fn read(folder: &Path) -> Result<Self, String> {
        let mut signatures = BTreeMap::new();
        let others = OTHERS.iter().map(|name| folder.join(name)).filter(|it| it.is_dir());
        for folder in others.chain([folder.into()]) {
            for entry in fs::read_dir(&folder).map_err(|why| why.to_string())? {
                let path = entry.map_err(|why| why.to_string())?.path();
                let name = path.file_name().and_then(|it| it.to_str()?.strip_suffix(".mli"));
                let Some((first, rest)) = name.and_then(|it| it.split_at_checked(1)) else {
                    continue;
                };
                let shown = path.display().to_string();
                let bytes = fs::read(&path).map_err(|why| format!("cannot read {shown}: {why}"))?;
                signatures.insert(first.to_uppercase() + rest, Source::decode(&shown, &bytes)?);
            }
        }
        let stdlib = signatures.get("Stdlib").cloned();
        let stdlib =
            stdlib.ok_or("it has no stdlib.mli: give the folder that `ocamlc -where` prints")?;
        has_formats(&stdlib)?;

        // OCaml's own build rewrites `module List = List` in this way.
        let (mut text, mut members) = (String::new(), BTreeSet::new());
        for line in stdlib.text().lines() {
            match Vec::from_iter(line.split_whitespace())[..] {
                ["module", name, "=", unit] if unit.trim_start_matches("Stdlib__") == name => {
                    text += &format!("module {name} = Stdlib__{name}");
                    members.insert(name.to_owned());
                }
                _ => text += line,
            }
            text.push('\n');
        }
        signatures.insert("Stdlib".into(), stdlib.with_text(&text));
        for name in &members {
            // OCaml 4 installs no interface for `Pervasives`, and for `Bigarray` one that only
            // refers to it. The built-in ones stand in.
            let is_lacking = match (&**name, signatures.get(name)) {
                ("Pervasives", None) => true,
                (_, None) => return Err(format!("it has no .mli file for the module {name}")),
                (_, Some(found)) => found.text().contains("struct include Stdlib.Bigarray end"),
            };
            if is_lacking {
                signatures
                    .insert(name.clone(), super::source(super::module(name).unwrap_or_default()));
            }
        }

        let is_there = |(unit, mention, _): &&(&str, &str, _)| {
            signatures.get(*unit).is_some_and(|it| it.text().contains(mention))
        };
        let newer = BUILT_IN.iter().filter(is_there).map(|it| it.2);
        let predefined = Vec::from_iter([super::PREDEFINED].into_iter().chain(newer)).join("\n");
        Ok(Self { predefined: super::source(&predefined), signatures, members })
    }
}

/// The typer takes the type of format strings for granted.
fn has_formats(stdlib: &Source) -> Result<(), String> {
    let parsed =
        syntax::parse_import(stdlib, &mut Interner::default()).map_err(|it| it.to_string())?;
    let declares = |kind: &SpecKind| match kind {
        SpecKind::Types { decls, .. } => decls.iter().any(|it| it.name.symbol == Symbol::FORMAT6),
        _ => false,
    };
    let is_declared = parsed.root.iter().any(|spec| declares(&spec.kind));
    is_declared
        .then_some(())
        .ok_or("its stdlib.mli is not OCaml's: it lacks the type format6".into())
}
