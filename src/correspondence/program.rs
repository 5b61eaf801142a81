//! Whether two valid certificates are about one program: the same terms, declarations and
//! assumptions. Top-level names count, since a verdict prints them.
//!
//! The derivations may differ, and so may the claims: a term has no annotations, and an
//! instance of its principal type is a true claim too.

use petgraph::algo::has_path_connecting;
use petgraph::graph::DiGraph;
use rustc_hash::{FxHashMap, FxHashSet};
use tycert_checker::show::{self, HmxStatement, Listing, Notation, Printer, Row};
use tycert_schema::hmx::{Inequality, Section};
use tycert_schema::*;

use super::Comparison;

/// A claim of the given certificate that is not the source's.
pub(crate) struct OtherClaim {
    pub expected: String,
    pub found: String,
}

/// The claims that differ if `given` is about the program of `source`, or else where it is not.
pub(crate) fn same_program(
    given: &Certificate,
    source: &Certificate,
) -> Result<Vec<OtherClaim>, String> {
    let mut comparison = Comparison::new(given, source);
    comparison.items()?;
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
    fn items(&self) -> Result<(), String> {
        let (given, source) = (items(self.given), items(self.source));
        for (n, ((x, a), (y, b))) in given.iter().zip(&source).enumerate() {
            let item = || match y {
                Binder::Name(name) => format!("the definition of {}", show::name(name)),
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

    fn binder(&self, a: &Binder, b: &Binder) -> bool {
        match (a, b) {
            (Binder::Pattern(a), Binder::Pattern(b)) => {
                a.names == b.names && self.pattern(a.pattern, b.pattern)
            }
            _ => a == b,
        }
    }

    /// Whatever the certificate declares or assumes, the source does so too. The source may
    /// have more only where it is unused and not the program's own.
    fn context(&mut self) -> Result<(), String> {
        let (given, source) = (self.given, self.source);
        let shown = |c, row| Printer::new(c, Notation::Ocaml).row(row).to_string();
        let mut paired = FxHashSet::default();
        for (a, ..) in Row::all(given) {
            let b = self.partner(a);
            if !b.is_some_and(|b| self.row(a, b)) {
                let what = match a {
                    Row::Assumption(_) => "it has another assumption",
                    _ => "it has another declaration",
                };
                let expected = b.map_or("none".into(), |b| shown(source, b));
                return Err(differ(what, &expected, &shown(given, a)));
            }
            paired.extend(b);
        }
        match Row::all(source)
            .find(|(b, _, origin)| **origin == Origin::Program && !paired.contains(b))
        {
            Some((b, ..)) => Err(format!("it lacks the declaration {}", shown(source, b))),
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
            Type::Declared(id, _) => {
                nodes.get(&Type::Declared(self.declarations.get(*id)?, [].into()))
            }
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
        let same: Vec<bool> = pairs().map(|((_, a), (_, b))| self.polytype(a, b)).collect();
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
        let other = |(n, (name, _)): (usize, (Option<&str>, _))| {
            let name = name.map(show::name);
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
        let mut claims = claims.iter().map(|(name, scheme)| typing(name, scheme));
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

fn typing(name: &Option<String>, scheme: &str) -> String {
    name.as_ref().map_or_else(|| format!("- : {scheme}"), |name| format!("val {name} : {scheme}"))
}

fn differ(what: &str, expected: &str, found: &str) -> String {
    format!("{what}\n  expected: {expected}\n     found: {found}")
}
