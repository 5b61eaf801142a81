//! Whether two valid certificates are about one program: the same terms, declarations and
//! assumptions. Top-level names count, since a verdict prints them.
//!
//! The derivations may differ, and so may the claims: a term has no annotations, and an
//! instance of its principal type is a true claim too.

use std::collections::VecDeque;

use petgraph::algo::has_path_connecting;
use petgraph::graph::DiGraph;
use rustc_hash::{FxHashMap, FxHashSet};
use tycert_checker::show::{self, HmxStatement, Listing, Notation, Printer, Row};
use tycert_schema::hmx::{Inequality, Section};
use tycert_schema::*;

use super::library::Audit;
use super::modules::scaffolding;
use super::{Comparison, pairwise};

/// A claim of the given certificate that is not the source's.
pub(crate) struct OtherClaim {
    pub expected: String,
    pub found: String,
}

/// The claims that differ if `given` is about the program of `source`, or else where it is not.
pub(crate) fn same_program(
    given: &Certificate,
    audit: &Audit,
    source: &Certificate,
) -> Result<Vec<OtherClaim>, String> {
    let mut comparison = Comparison::new(given, source);
    comparison.abstract_types(audit);
    comparison.items()?;
    if let (Some(a), Some(b)) = (&given.unit, &source.unit) {
        comparison.offers(a, b)?;
    }
    comparison.context()?;
    match (&given.hmx, &source.hmx) {
        (Some(a), Some(b)) => comparison.order(a, b).map(|()| constrained_claims(given, source)),
        _ => Ok(comparison.claims()),
    }
}

/// The binder and the term of each item, in any calculus.
fn items(certificate: &Certificate) -> Vec<(Binder, TermId)> {
    let plain = certificate.items.iter().map(|item| (item.binder.clone(), item.term));
    let constrained = (certificate.hmx.iter().flat_map(|section| &section.items))
        .map(|item| (item.name.clone().map_or(Binder::Nothing, Binder::Name), item.term));
    plain.chain(constrained).collect()
}

impl Comparison<'_> {
    /// An abstract type of the library may go by any of its names, as `Float.Array.t` does.
    fn abstract_types(&mut self, audit: &Audit) {
        let of_library =
            self.source.declarations.iter().filter(|(_, it)| it.origin == Origin::Prelude);
        let rows: FxHashMap<_, _> = of_library.map(|(id, it)| (&it.name, id)).collect();
        // One within a functor is paired where it is met, with its scope.
        for (a, name) in audit.abstract_types.iter().filter(|(_, name)| !name.contains('(')) {
            if let Some(&b) = rows.get(name) {
                self.alias(Row::Declaration(*a), Row::Declaration(b));
            }
        }
    }

    fn items(&mut self) -> Result<(), String> {
        let (given, source) = (items(self.given), items(self.source));
        for (n, ((x, a), (y, b))) in given.iter().zip(&source).enumerate() {
            let item = || match y {
                Binder::Name(name) => format!("the definition of {}", show::name(name)),
                Binder::Module(it) => format!("the module {}", show::name(&it.binder.name)),
                _ => format!("item {n}"),
            };
            if !self.binder(x, y) {
                return Err(format!("in place of {}, it defines something else", item()));
            }
            if let Some((a, b)) = self.first_difference(*a, *b) {
                let (found, expected) =
                    (show::term(self.given, a, 60), show::term(self.source, b, 60));
                return Err(differ(&format!("{} has another term", item()), &expected, &found));
            }
        }
        let (found, expected) = (given.len(), source.len());
        (found == expected)
            .then_some(())
            .ok_or(format!("its number of items is {found}, not {expected}"))
    }

    fn binder(&mut self, a: &Binder, b: &Binder) -> bool {
        match (a, b) {
            (Binder::Pattern(a), Binder::Pattern(b)) => {
                a.names == b.names && self.pattern(a.pattern, b.pattern)
            }
            (Binder::Module(a), Binder::Module(b)) => {
                a.binder.name == b.binder.name
                    && self.exceptions(&a.binder.exceptions, &b.binder.exceptions)
            }
            _ => a == b,
        }
    }

    /// Whatever the certificate declares or assumes, the source does so too. The source may
    /// have more only where it is unused and not the program's own.
    fn context(&mut self) -> Result<(), String> {
        let (given, source) = (self.given, self.source);
        self.rows_so_far()?;
        let made: FxHashSet<_> = scaffolding(source).collect();
        let stated = || Row::all(source).filter(|(row, ..)| !made.contains(row));
        let mut unpaired: FxHashMap<_, VecDeque<Row>> = FxHashMap::default();
        stated().for_each(|(b, ..)| unpaired.entry(b.identity(source)).or_default().push_back(b));

        let own: FxHashSet<_> = scaffolding(given).collect();
        for (a, ..) in Row::all(given).filter(|(row, ..)| !own.contains(row)) {
            while self.rows.get(a).is_none() && !self.is_library_type(a) {
                let b = unpaired.get_mut(&a.identity(given)).and_then(VecDeque::pop_front);
                self.pair(a, b.ok_or_else(|| self.another(a, None))?);
            }
            self.rows_so_far()?;
        }
        match stated().find(|&(b, _, origin)| *origin == Origin::Program && !self.rows.is_taken(b))
        {
            Some((b, ..)) => Err(format!("it lacks the declaration {}", shown(source, b))),
            None => Ok(()),
        }
    }

    fn rows_so_far(&mut self) -> Result<(), String> {
        while let Some((a, b)) = self.next_difference() {
            let is_left_abstract = matches!(b, Row::Declaration(id)
                if matches!(self.source.declarations[id].definition, Definition::Abstract(_)));
            if !(is_left_abstract && self.is_library_type(a)) {
                return Err(self.another(a, Some(b)));
            }
        }
        Ok(())
    }

    /// The inferencer leaves out what the program does not use of such a type. A certificate may
    /// say more, and the comparison with the library sees to that.
    fn is_library_type(&self, row: Row) -> bool {
        matches!(row, Row::Declaration(_)) && *row.identity(self.given).origin == Origin::Prelude
    }

    fn another(&self, a: Row, b: Option<Row>) -> String {
        let what = if let Row::Assumption(_) = a { "assumption" } else { "declaration" };
        let expected = b.map_or("none".into(), |b| shown(self.source, b));
        differ(&format!("it has another {what}"), &expected, &shown(self.given, a))
    }

    /// Under each name, a unit offers what its source does. It need not offer everything.
    fn offers(&mut self, given: &Unit, source: &Unit) -> Result<(), String> {
        let values: FxHashMap<_, _> =
            source.values.iter().map(|(name, atom, label)| (name, (*atom, label))).collect();
        let exceptions: FxHashMap<_, _> =
            source.exceptions.iter().map(|(name, row)| (name, *row)).collect();
        let value = given.values.iter().find(|(name, a, l)| {
            !values.get(name).is_some_and(|&(b, m)| {
                self.variable(*a, b)
                    && pairwise(l.as_slice(), m.as_slice(), |&l, &m| self.label(l, m))
            })
        });
        let exception = given.exceptions.iter().find(|(name, a)| {
            !exceptions
                .get(name)
                .is_some_and(|&b| self.namesakes(Row::Exception(*a), Row::Exception(b)))
        });
        let types: FxHashMap<_, _> = source.types.iter().map(|it| (&it.0, it)).collect();
        let ty = given.types.iter().find(|(name, arity, f)| {
            !types.get(name).is_some_and(|(_, own, g)| arity == own && self.function(f, g))
        });
        match value.map(|it| &it.0).or(exception.map(|it| &it.0)).or(ty.map(|it| &it.0)) {
            Some(name) => {
                Err(format!("it offers other units something else as {}", show::name(name)))
            }
            None => Ok(()),
        }
    }

    /// Each inequality that the certificate assumes follows from those given with the source.
    fn order(&self, given: &Section, source: &Section) -> Result<(), String> {
        let (mut order, mut nodes) = (DiGraph::<(), ()>::new(), FxHashMap::default());
        for &Inequality(below, above) in &source.order {
            let [below, above] = [below, above].map(|ty| {
                *nodes.entry(&self.source.types[ty]).or_insert_with(|| order.add_node(()))
            });
            order.add_edge(below, above, ());
        }
        let node = |ty: TypeId| match &self.given.types[ty] {
            Type::Declared(id, _) => match self.rows.get(Row::Declaration(*id))? {
                Row::Declaration(own) => nodes.get(&Type::Declared(own, [].into())),
                _ => None,
            },
            base => nodes.get(base),
        };
        for &Inequality(below, above) in &given.order {
            let follows = self.given.types[below] == self.given.types[above]
                || (node(below).zip(node(above))).is_some_and(|(&below, &above)| {
                    has_path_connecting(&order, below, above, None)
                });
            if !follows {
                let mut printer = Printer::new(self.given, Notation::Ocaml);
                let (below, above) = (printer.ty(below), printer.ty(above));
                return Err(format!("it assumes {below} <= {above}, which no --subtype gives"));
            }
        }
        Ok(())
    }

    fn claims(&mut self) -> Vec<OtherClaim> {
        let (given, source) = (self.given, self.source);
        let pairs = || show::claims(given).zip(show::claims(source));
        let same =
            pairs().map(|((_, a), (_, b))| self.polytype(a, b) & self.next_difference().is_none());
        let same: Vec<bool> = same.collect();
        if same.iter().all(|&same| same) {
            return Vec::new();
        }
        // All are printed, so that the weak variables have the names that the verdict gives them.
        let [found, expected] = [given, source].map(|c| {
            let assumed = c.assumptions.rows().iter().map(|it| it.scheme);
            let schemes = assumed.chain(show::claims(c).map(|(_, it)| it)).collect::<Vec<_>>();
            let print = |printer: &mut Printer| printer.claims(schemes.iter().copied());
            Printer::new(c, Notation::Ocaml)
                .verdict(&Listing::of(c, []), print)
                .split_off(c.assumptions.len())
        });
        let differing = show::claims(given).enumerate().filter(|&(n, _)| !same[n]);
        let other = |(n, (name, scheme)): (usize, (Option<&str>, _))| {
            let name =
                name.map(|name| format!("{} {}", show::keyword(given, scheme), show::name(name)));
            OtherClaim {
                expected: typing(&name, expected[n].as_str()),
                found: typing(&name, found[n].as_str()),
            }
        };
        differing.map(other).collect()
    }
}

/// Two claims of `hmx` that differ are printed differently, so their texts are compared.
fn constrained_claims(given: &Certificate, source: &Certificate) -> Vec<OtherClaim> {
    let [found, expected] = [given, source].map(|certificate| {
        let HmxStatement { claims, constraint, .. } = HmxStatement::of(certificate);
        let mut claims = claims
            .iter()
            .map(|(name, scheme)| typing(&name.as_ref().map(|name| format!("val {name}")), scheme));
        // An item of B(T) has a claim for each instance.
        let items = certificate.hmx.iter().flat_map(|section| &section.items);
        let mut lines: Vec<_> = items
            .map(|item| Vec::from_iter(claims.by_ref().take(item.roots.len())).join(", "))
            .collect();
        let constraint = if constraint.is_empty() { "true".into() } else { constraint.join(", ") };
        lines.push(format!("under {constraint}"));
        lines
    });
    let differing = expected.into_iter().zip(found).filter(|(expected, found)| expected != found);
    differing.map(|(expected, found)| OtherClaim { expected, found }).collect()
}

fn shown(certificate: &Certificate, row: Row) -> String {
    Printer::new(certificate, Notation::Ocaml).listed(row).to_string()
}

fn typing(name: &Option<String>, scheme: &str) -> String {
    name.as_ref().map_or_else(|| format!("- : {scheme}"), |name| format!("{name} : {scheme}"))
}

fn differ(what: &str, expected: &str, found: &str) -> String {
    format!("{what}\n  expected: {expected}\n     found: {found}")
}
