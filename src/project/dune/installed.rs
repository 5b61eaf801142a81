//! The units of an installed library. Its `.cmi` files name them, and the sources beside those
//! say what they are.

use std::collections::BTreeSet;
use std::path::Path;
use std::sync::Arc;

use tycert_checker::cli::Outcome;

use super::{declined, tree};
use crate::project::unit::{File, Unit, uncapitalised};
use crate::units::{Library, unit_name};

/// `is_standard` tells the standard library's units, which may be in the same folder.
pub(super) fn units(
    folder: &Path,
    library: &Library,
    is_standard: impl Fn(&str) -> bool,
) -> Outcome<Vec<Unit>> {
    let mut compiled = tree::entries(folder)?;
    compiled.retain(|path| path.extension().is_some_and(|extension| extension == "cmi"));
    let names = BTreeSet::from_iter(compiled.iter().map(|path| unit_name(&path.to_string_lossy())));
    let unit = |name: &String| {
        // `Lib__Sub__Util` opens the aliases of `Lib`, and then those of `Lib__Sub`.
        let wrappers = name.match_indices("__").map(|(end, _)| &name[..end]);
        let aliases = |wrapper: &str| [format!("{wrapper}__"), wrapper.into()];
        let own = format!("{name}__");
        let opened = (wrappers
            .filter_map(|it| aliases(it).into_iter().find(|it| names.contains(it))))
        .chain(names.contains(&own).then_some(own));
        let library = Library { opened: opened.collect(), ..library.clone() };
        let file = source(folder, name).unwrap_or_else(|| {
            let path = folder.join(format!("{name}.mli"));
            File::given(
                path,
                Err(declined(format!(
                    "{name}, which is installed in {} with no .mli file",
                    folder.display()
                ))),
            )
        });
        Unit { library: Some(Arc::new(library)), ..Unit::foreign(name, file) }
    };
    Ok(names.iter().filter(|name| !is_standard(name)).map(unit).collect())
}

/// `Lib__Sub__Util` is `lib__Sub__Util.mli` or `sub/util.mli`, or else the `.ml` file.
fn source(folder: &Path, unit: &str) -> Option<File> {
    let inner = Vec::from_iter(unit.split("__").skip(1));
    let nested = Vec::from_iter(inner.iter().map(|it| uncapitalised(it))).join("/");
    let group = inner.last().map(|last| format!("{nested}/{}", uncapitalised(last)));
    let stems =
        [uncapitalised(unit), unit.into(), nested, inner.join("/")].into_iter().chain(group);
    let stems = stems.filter(|stem| !stem.is_empty() && !stem.ends_with('/'));
    let paths = stems.flat_map(|stem| ["mli", "ml"].map(|it| folder.join(format!("{stem}.{it}"))));
    paths.into_iter().find(|path| path.is_file()).map(File::new)
}
