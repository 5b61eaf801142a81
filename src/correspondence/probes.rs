//! Asking the prelude about the rows of a certificate.
//!
//! Each row becomes an item of OCaml that mentions it, its *probe*. The certificate of the probes
//! then has the prelude's own word on the same values, types, exceptions and formats.

use rustc_hash::FxHashSet;
use tycert_checker::show::{self, Row, Style, names};
use tycert_schema::*;

use super::modules::scaffolding;
use super::types::opened;
use crate::prelude::Prelude;

/// How often inference is run in the search for the probes that name nothing.
const ATTEMPTS: usize = 100;

/// The certificate of a well-typed text.
pub(crate) type Elaborate<'e> = &'e dyn Fn(&str, Calculus) -> Option<Certificate>;

pub(super) struct Probe {
    /// None for one that only makes the certificate say more, and may fail.
    pub row: Option<Row>,
    /// Whether the library's row is found by its name, and not through the probe's item.
    pub by_name: bool,
    /// Whether the row does not claim to be the library's.
    is_namesake: bool,
    /// A name that is no identifier is quoted in it, so it cannot be taken for code.
    line: String,
}

impl Probe {
    /// The probes for the rows of a certificate that a reader would take for the library's.
    pub fn all(c: &Certificate, prelude: &Prelude) -> Vec<Self> {
        let (made, mut probes) = (scaffolding(c).collect::<FxHashSet<_>>(), Vec::new());
        // `ref` is part of the calculus `hmx`.
        let rows = Row::all(c).skip(usize::from(c.calculus == Calculus::Hmx));
        let extra = |line| Self { row: None, by_name: false, is_namesake: false, line };
        for (row, name, origin) in rows.filter(|(row, ..)| !made.contains(row)) {
            probes.extend(Self::of(c, row, name, origin, prelude));
            if let (Row::Declaration(id), Origin::Prelude) = (row, origin) {
                probes.extend(use_of_definition(&c.declarations[id], id).map(extra));
            }
        }
        // A certificate says which types are injective only where that could matter.
        if !probes.is_empty() && c.details.iter().any(|detail| !detail.injective.is_empty()) {
            probes.push(extra("type _ _indexed = Indexed' : int _indexed\n".into()));
        }
        probes
    }

    fn of(
        c: &Certificate,
        row: Row,
        name: &str,
        origin: &Origin,
        prelude: &Prelude,
    ) -> Option<Self> {
        let is_claimed = Row::is_of_library(origin);
        let path = |name| names::identifier(Style::Constant, name);
        // A functor, or a type or an exception of its result.
        let is_module = matches!(row, Row::Assumption(it) if show::keyword(c, c.assumptions[it].scheme) == "module");
        let functor = name.split_once('(').map(|it| it.0).or(is_module.then_some(name));
        if let (Some(functor), Origin::Prelude) = (functor.map(path), origin) {
            let line =
                format!("module M{} = ({functor} : module type of {functor})\n", item_name(row));
            return Some(Self { row: Some(row), by_name: true, is_namesake: false, line });
        }
        let path = path(name);
        let term = match (row, origin) {
            (Row::Assumption(_), Origin::Format(text)) => {
                format!("(\"{}\" : _ format6)", text.0.escape_ascii())
            }
            (Row::Assumption(_), _)
                if is_claimed || (!is_module && may_be_in_library(name, origin, prelude)) =>
            {
                show::name(name)
            }
            _ if !is_claimed => return None,
            (Row::Declaration(id), _) => {
                format!("fun (_ : {}) -> ()", applied(&c.declarations[id]))
            }
            _ => format!("function {path} _ -> () | _ -> ()"),
        };
        Some(Self {
            row: Some(row),
            by_name: false,
            is_namesake: !is_claimed,
            line: format!("let {} = {term}\n", item_name(row)),
        })
    }
}

/// `(_, _) t`
fn applied(Declaration { name, parameters, .. }: &Declaration) -> String {
    let name = names::identifier(Style::Constant, name);
    match parameters.len() {
        0 => name.to_string(),
        arity => format!("({}) {name}", vec!["_"; arity].join(", ")),
    }
}

/// An item that uses a type's definition, which the inferencer might otherwise leave abstract.
fn use_of_definition(declaration: &Declaration, id: DeclarationId) -> Option<String> {
    // It states each other type of `Stdlib` itself in full.
    let is_in_module = declaration.name.contains('.') && !declaration.name.contains('(');
    let is_at_risk = is_in_module || matches!(&*declaration.name, "format6" | "eff");
    let (ty, name) = (applied(declaration), |name| names::value(Style::Constant, name));
    let pattern = match &declaration.definition {
        _ if !is_at_risk => return None,
        Definition::Extensible => return Some(format!("type {ty} += Extension'{}\n", id.0)),
        Definition::Variant(all) => format!("{} _", name(&all.first()?.name)),
        Definition::Indexed(all) => format!("{} _", name(&all.first()?.name)),
        Definition::Record { fields, .. } => {
            format!("{{ {} = _; _ }}", name(&fields.first()?.name))
        }
        _ => return None,
    };
    Some(format!("let _ = fun (x : {ty}) -> match x with {pattern} -> () | _ -> ()\n"))
}

/// A name that nothing in the library has.
pub(super) fn item_name(row: Row) -> String {
    match row {
        Row::Declaration(id) => format!("_type'{}", id.0),
        Row::Exception(id) => format!("_exception'{}", id.0),
        Row::Assumption(atom) => format!("_value'{}", atom.0),
    }
}

/// A quick test, which spares most of a program's own `external`s a failed inference.
fn may_be_in_library(path: &str, origin: &Origin, prelude: &Prelude) -> bool {
    if matches!(origin, Origin::Unit(_) | Origin::Store) {
        return false;
    }
    let qualified = path.split_once('.').filter(|_| path.starts_with(char::is_uppercase));
    let (module, name) = qualified.unwrap_or(("Stdlib", path));
    let own = name.rsplit_once('.').filter(|_| name.starts_with(char::is_uppercase));
    let words = [' ', ':'].map(|end| format!(" {}{end}", own.map_or(name, |(_, own)| own)));
    let has_word = |text: &str| words.iter().any(|word| text.contains(word));
    prelude.text(module).is_some_and(|it| has_word(it) || !name.starts_with(char::is_alphabetic))
}

/// The row of the library that the item of a probe mentions.
pub(super) fn mentioned(library: &Certificate, row: Row, item: &Item) -> Option<Row> {
    let mut term = &library.terms[item.term];
    while let Term::App(function, _) = term {
        term = &library.terms[*function];
    }
    match (row, term) {
        (Row::Assumption(_), Term::Free(atom)) => {
            library.assumptions.get(*atom).map(|_| Row::Assumption(*atom))
        }
        (Row::Exception(_), Term::Function(cases)) => match library.patterns[cases[0].pattern] {
            Pattern::Form(form, _) => match library.forms[form] {
                Form::Exception(id) => Some(Row::Exception(id)),
                _ => None,
            },
            _ => None,
        },
        (Row::Declaration(_), _) => {
            let (_, arrow) = opened(library, item.claim.scheme);
            // Through an abbreviation, the arguments must stay the parameters.
            let is_parameter = |(ty, n): (&TypeId, u32)| library.types[*ty] == Type::Bound(n);
            match &library.types[*library.types[arrow].parts().first()?] {
                Type::Declared(id, parts) if parts.iter().zip(0..).all(is_parameter) => {
                    Some(Row::Declaration(*id))
                }
                _ => None,
            }
        }
        _ => None,
    }
}

/// The certificate of the probes that are well typed. They are found by halving.
pub(super) fn answer(probes: &[Probe], calculus: Calculus, elaborate: Elaborate) -> Answer {
    let attempt = |probes: &[&Probe]| {
        elaborate(&probes.iter().map(|it| &*it.line).collect::<String>(), calculus)
    };
    let all = Vec::from_iter(probes);
    if let Some(library) = attempt(&all) {
        return Answer { library, untried: Vec::new() };
    }
    // What claims to be the library's goes first, so that namesakes cannot use up its attempts.
    let (claimed, namesakes): (Vec<_>, Vec<_>) = all.iter().partition(|it| !it.is_namesake);
    let (mut parts, mut attempts) = (vec![&namesakes[..], &claimed[..]], 0..ATTEMPTS);
    let (mut good, mut untried) = (Vec::new(), Vec::new());
    while let Some(part) = parts.pop() {
        match attempts.next().map(|_| attempt(part)) {
            Some(Some(_)) => good.extend(part),
            Some(None) if part.len() > 1 => parts.extend(part.chunks(part.len().div_ceil(2)).rev()),
            Some(None) => {}
            None => untried.extend(part),
        }
    }
    let library = attempt(&good).unwrap_or_else(|| {
        untried.append(&mut good);
        Certificate::new(System::DmPrime, calculus)
    });
    Answer { library, untried: untried.into_iter().filter_map(|it: &Probe| it.row).collect() }
}

pub(super) struct Answer {
    pub library: Certificate,
    /// The rows whose probes may be well typed, and are not in it.
    pub untried: Vec<Row>,
}
