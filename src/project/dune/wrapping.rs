//! Modules within a wrapper, as dune compiles them.
//!
//! The module `Util` of the wrapper `Lib` is the unit `Lib__Util`. A unit of aliases gives it its
//! short name, and each module of the wrapper opens that. It is `Lib`, unless there is a module
//! `Lib`: then that is the wrapper, and the aliases are `Lib__`.

use std::collections::BTreeMap;
use std::sync::Arc;

use crate::project::unit::{File, Unit};
use crate::source::Source;
use crate::stack::deep;
use crate::units::Library;

/// A unit, and the names that lead to it.
pub(super) type Entry<'p> = (&'p [String], Unit);

/// Names the units, tells each what it opens, and adds the aliases.
pub(super) fn wrap(entries: Vec<Entry>, library: &Library, units: &mut Vec<Unit>) {
    for (name, group) in groups(entries) {
        place((name, name), group, library, units);
    }
}

/// The entries by their first name, which they lose.
fn groups<'p>(entries: Vec<Entry<'p>>) -> BTreeMap<&'p str, Vec<Entry<'p>>> {
    let mut groups = BTreeMap::<_, Vec<_>>::new();
    for (path, unit) in entries {
        if let Some((first, rest)) = path.split_first() {
            groups.entry(first.as_str()).or_default().push((rest, unit));
        }
    }
    groups
}

/// Makes the unit `name`, for the module or the wrapper that is written `short`.
fn place(
    (short, name): (&str, &str),
    mut group: Vec<Entry>,
    library: &Library,
    units: &mut Vec<Unit>,
) {
    let is_main = |(path, _): &Entry| path.is_empty() || matches!(path, [only] if only == short);
    let main = group.iter().position(is_main).map(|n| group.remove(n).1);
    let (mut library, inner) = (library.clone(), groups(group));
    if !inner.is_empty() {
        let aliases = if main.is_some() { format!("{name}__") } else { name.into() };
        let text =
            String::from_iter(inner.keys().map(|it| format!("module {it} = {name}__{it}\n")));
        let path = format!("{aliases}.mli");
        let file = File::given(path.as_str().into(), Ok(Source::new(&path, &text)));
        let bare = Library { opened: Vec::new(), ..library.clone() };
        units.push(Unit { library: Some(Arc::new(bare)), ..Unit::foreign(&aliases, file) });
        library.opened.push(aliases);
    }
    for (short, group) in inner {
        deep(|| place((short, &format!("{name}__{short}")), group, &library, units));
    }
    units.extend(main.map(|unit| Unit { library: Some(Arc::new(library)), ..unit.named(name) }));
}
