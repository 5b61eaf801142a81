//! Modules within a wrapper, as dune compiles them.
//!
//! The module `Util` of the wrapper `Lib` is the unit `Lib__Util`. A unit of aliases gives it its
//! short name, and each module of the wrapper opens that. It is `Lib`, unless there is a module
//! `Lib`: then that is the wrapper, and the aliases are `Lib__`.

use std::collections::BTreeMap;
use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::component::Component;
use super::sources::Module;
use crate::project::unit::{File, Unit};
use crate::source::Source;
use crate::stack::deep;
use crate::units::{Library, unit_name};

/// The names that units and wrappers have taken.
pub(super) type Names = FxHashSet<String>;

/// The wrappers around a component's modules, from the outside.
#[derive(Clone, Default)]
pub(super) struct Wrappers {
    /// One that no source names, which keeps apart units that dune never links together, such as
    /// the `Main` of two executables. Whoever sees the component opens it.
    pub unseen: Option<String>,
    library: Option<String>,
}

impl Wrappers {
    /// For each component. Libraries have the first claim to a name.
    pub fn of_all(components: &[Component], taken: &mut Names) -> Vec<Self> {
        let mut order = Vec::from_iter(0..components.len());
        order.sort_by_key(|&id| !components[id].is_library);
        let mut all = vec![Self::default(); components.len()];
        order.into_iter().for_each(|id| all[id] = Self::choose(&components[id], taken));
        all
    }

    fn choose(component: &Component, taken: &mut Names) -> Self {
        let name = unit_name(&identifier(component.names().next().unwrap_or("unnamed")));
        let mut wrappers =
            Self { unseen: None, library: component.is_wrapped().then(|| name.clone()) };
        let outermost =
            Vec::from_iter(component.modules.iter().map(|it| wrappers.path(it).swap_remove(0)));
        if !component.is_library || outermost.iter().any(|it| taken.contains(it)) {
            let folder = identifier(&component.folder.within.to_string_lossy());
            let stem =
                if folder.starts_with(char::is_alphabetic) { unit_name(&folder) } else { name };
            let kind = if component.is_library { "lib" } else { "exe" };
            wrappers.unseen = Some(free(format!("{stem}_{kind}"), taken));
        }
        taken.extend(outermost);
        wrappers
    }

    pub fn path(&self, module: &Module) -> Vec<String> {
        self.unseen.iter().chain(&self.library).chain(&module.path).cloned().collect()
    }
}

fn identifier(text: &str) -> String {
    text.replace(|letter: char| !letter.is_ascii_alphanumeric(), "_")
}

/// Takes a name, with a number after it if it has been taken.
pub(super) fn free(name: String, taken: &mut Names) -> String {
    let mut names = std::iter::once(name.clone()).chain((2..).map(|n| format!("{name}{n}")));
    names.find(|name| taken.insert(name.clone())).expect("the numbers do not end")
}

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
