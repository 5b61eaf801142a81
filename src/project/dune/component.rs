//! A library, or some executables: a stanza that compiles modules, and what it says of them.

use super::sexp::{self, Sexp, atoms, field, word};
use super::sources::{self, Module};
use super::tree::{Folder, flags_of};

/// The fields that change what a name means, in ways that are not followed.
const UNSUPPORTED_FIELDS: [&str; 4] = ["implements", "root_module", "ctypes", "stdlib"];

/// The same for flags.
const UNSUPPORTED_FLAGS: [&str; 7] =
    ["-pp", "-ppx", "-nolabels", "-rectypes", "-nopervasives", ":include", "%{read"];

pub(super) struct Component<'t> {
    pub folder: &'t Folder,
    pub is_library: bool,
    pub modules: Vec<Module>,
    fields: &'t [Sexp],
    flags: Vec<String>,
}

impl<'t> Component<'t> {
    /// Those of one folder.
    pub fn all_of(folder: &'t Folder, root: &Folder) -> Vec<Self> {
        let compiles = |&(kind, fields): &(&str, &[Sexp])| {
            matches!(kind, "library" | "executable" | "executables" | "test" | "tests")
                && word(fields, "enabled_if") != Some("false")
        };
        let stanzas = Vec::from_iter(folder.stanzas.iter().filter_map(Sexp::form).filter(compiles));
        let all = if stanzas.is_empty() { Vec::new() } else { sources::modules(folder, root) };
        let standard = Vec::from_iter(all.iter().map(|module| module.name().to_owned()));
        let component = |(kind, fields): (&str, &'t [Sexp])| {
            let mut modules = all.clone();
            if let Some(chosen) = field(fields, "modules").map(|it| sexp::set(it, &standard)) {
                modules.retain(|module| {
                    chosen.iter().any(|it| it.eq_ignore_ascii_case(module.name()))
                });
            }
            let flags = flags_of(fields, &folder.flags);
            Self { folder, is_library: kind == "library", modules, fields, flags }
        };
        stanzas.into_iter().map(component).collect()
    }

    /// Its own name, and its public one. Executables have their first.
    pub fn names(&self) -> impl Iterator<Item = &'t str> {
        ["name", "names", "public_name"].into_iter().filter_map(|name| word(self.fields, name))
    }

    pub fn is_wrapped(&self) -> bool {
        self.is_library && word(self.fields, "wrapped") != Some("false")
    }

    /// The libraries that it asks for, each with whether it can do without.
    pub fn libraries(&self) -> Vec<(&'t str, bool)> {
        let of_entry = |entry: &'t Sexp| -> Vec<_> {
            match entry.form() {
                Some(("select", choices)) => {
                    let conditions = choices.iter().flat_map(|choice| atoms(choice.items()));
                    let is_library = |it: &&str| {
                        !it.starts_with(['!', '-']) && !it.ends_with(".ml") && !it.ends_with(".mli")
                    };
                    conditions.filter(is_library).map(|name| (name, true)).collect()
                }
                Some((_, exported)) => atoms(exported).into_iter().map(|it| (it, false)).collect(),
                None => entry.atom().map(|name| (name, false)).into_iter().collect(),
            }
        };
        field(self.fields, "libraries").unwrap_or_default().iter().flat_map(of_entry).collect()
    }

    /// The modules that its flags open.
    pub fn opened(&self) -> impl Iterator<Item = String> {
        self.flags.windows(2).filter(|pair| pair[0] == "-open").map(|pair| pair[1].clone())
    }

    /// What a module needs that is not supported, in words.
    pub fn obstacle(&self, module: &Module) -> Option<String> {
        let preprocessor =
            field(self.fields, "preprocess").and_then(|it| preprocessor(it.first()?, module));
        let has = |name: &&'static str| field(self.fields, name).is_some();
        let is_unsupported = |flag: &&String| {
            let is = |it: &&str| *flag == it || it.starts_with('%') && flag.starts_with(it);
            UNSUPPORTED_FLAGS.iter().any(is)
        };
        (preprocessor.map(|name| format!("the preprocessor {name}")))
            .or(UNSUPPORTED_FIELDS.into_iter().find(has).map(|it| format!("dune's `{it}`")))
            .or(self.flags.iter().find(is_unsupported).map(|flag| format!("the flag `{flag}`")))
    }
}

/// What a `preprocess` field runs on a module.
fn preprocessor(choice: &Sexp, module: &Module) -> Option<String> {
    match choice.form()? {
        ("per_module", choices) => {
            let is_named =
                |it: &Sexp| it.atom().is_some_and(|it| it.eq_ignore_ascii_case(module.name()));
            let own = choices.iter().map(Sexp::items).find(|it| it.iter().any(is_named))?;
            preprocessor(&own[0], module)
        }
        ("action", action) => {
            let mut words = atoms(action)
                .into_iter()
                .skip_while(|it| !matches!(*it, "run" | "system" | "bash"));
            Some(words.nth(1).unwrap_or("of its action").into())
        }
        (_, rewriters) => {
            let names = atoms(rewriters).into_iter().take_while(|&it| it != "--");
            Some(Vec::from_iter(names.filter(|it| !it.starts_with('-'))).join(", "))
        }
    }
}
