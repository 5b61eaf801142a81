//! Declarations and assumptions, up to a renaming of their free type variables.

use rustc_hash::FxHashSet;
use tycert_checker::show::{Notation, Printer, names};
use tycert_schema::*;

use super::{Comparison, Namesakes, pairwise};
use crate::stack::deep;

impl Comparison<'_> {
    /// Whatever the certificate declares or assumes, the source does so too. The source may
    /// have more only where it is unused and not the program's own.
    pub(super) fn context(&mut self) -> Result<(), String> {
        let (given, source) = (self.given, self.source);
        let printer = |certificate| Printer::new(certificate, Notation::Ocaml);
        for (a, declaration) in given.declarations.iter() {
            let b = self.declarations.get(a);
            if !b.is_some_and(|b| self.declaration(declaration, &source.declarations[b])) {
                let expected = b.map(|b| printer(source).declaration(b));
                return Err(differ("declaration", expected, printer(given).declaration(a)));
            }
        }
        for (a, Exception { constructor, .. }) in given.exceptions.iter() {
            let b = self.exceptions.get(a);
            if !b.is_some_and(|b| self.constructor(constructor, &source.exceptions[b].constructor))
            {
                let expected = b.map(|b| printer(source).exception(b));
                return Err(differ("declaration", expected, printer(given).exception(a)));
            }
        }
        for (a, assumption) in given.assumptions.iter() {
            let b = self.assumptions.get(a).map(|b| &source.assumptions[b]);
            if !b.is_some_and(|b| self.polytype(assumption.scheme, b.scheme)) {
                let typing = |c, x: &Assumption| {
                    format!("val {} : {}", names::assumption(x), printer(c).claim(x.scheme))
                };
                return Err(differ(
                    "assumption",
                    b.map(|b| typing(source, b)),
                    typing(given, assumption),
                ));
            }
        }
        let lacking = (self.declarations.lacks(&source.declarations, |it| &it.origin))
            .map(|id| printer(source).declaration(id))
            .or_else(|| {
                Some(
                    printer(source)
                        .exception(self.exceptions.lacks(&source.exceptions, |it| &it.origin)?),
                )
            });
        lacking.map_or(Ok(()), |declaration| Err(format!("it lacks the declaration {declaration}")))
    }

    /// Privacy and the order of constructors count. The names of parameters do not.
    fn declaration(&mut self, a: &Declaration, b: &Declaration) -> bool {
        use Definition::*;
        a.parameters.len() == b.parameters.len()
            && match (&a.definition, &b.definition) {
                (Abstract(a), Abstract(b)) => a == b,
                (Variant(a), Variant(b)) => pairwise(a, b, |a, b| self.constructor(a, b)),
                (Record { kinds: k, fields: a }, Record { kinds: l, fields: b }) => {
                    self.kinds(k, l)
                        && pairwise(a, b, |a, b| {
                            (&a.name, a.mutable) == (&b.name, b.mutable) && self.ty(a.ty, b.ty)
                        })
                }
                (
                    Private { variance: v, kinds: k, representation: a },
                    Private { variance: w, kinds: l, representation: b },
                ) => v == w && self.kinds(k, l) && self.ty(*a, *b),
                _ => false,
            }
    }

    fn constructor(&mut self, a: &Constructor, b: &Constructor) -> bool {
        a.name == b.name && self.kinds(&a.kinds, &b.kinds) && self.types(&a.arguments, &b.arguments)
    }

    fn polytype(&mut self, a: Polytype, b: Polytype) -> bool {
        match (a, b) {
            (Polytype::Type(a), Polytype::Type(b)) => self.ty(a, b),
            (Polytype::Scheme { scheme: a }, Polytype::Scheme { scheme: b }) => {
                let (a, b) = (&self.given.schemes[a], &self.source.schemes[b]);
                pairwise(&a.kinds, &b.kinds, |a, b| self.kinds(a.as_slice(), b.as_slice()))
                    && self.ty(a.body, b.body)
            }
            _ => false,
        }
    }

    fn kinds(&mut self, a: &[KindId], b: &[KindId]) -> bool {
        pairwise(a, b, |&a, &b| self.kind(&self.given.kinds[a], &self.source.kinds[b]))
    }

    fn kind(&mut self, a: &Kind, b: &Kind) -> bool {
        let same_set = |a: &[Label], b: &[Label]| {
            let member = |&label| {
                self.labels.get(label).is_some_and(|label| b.binary_search(&label).is_ok())
            };
            a.len() == b.len() && a.iter().all(member)
        };
        let (c, d) = (&a.constraint, &b.constraint);
        let same_constraint = c.sort == d.sort
            && same_set(&c.required, &d.required)
            && pairwise(c.allowed.as_slice(), d.allowed.as_slice(), |a, b| same_set(a, b));

        let mut left: Vec<_> =
            a.relation.iter().map(|&(label, ty)| (self.labels.get(label), ty)).collect();
        let mut right: Vec<_> = b.relation.iter().map(|&(label, ty)| (Some(label), ty)).collect();
        left.sort_by_key(|&(label, _)| label);
        right.sort_by_key(|&(label, _)| label);
        same_constraint && pairwise(&left, &right, |&(l, a), &(m, b)| l == m && self.ty(a, b))
    }

    fn types(&mut self, a: &[TypeId], b: &[TypeId]) -> bool {
        pairwise(a, b, |&a, &b| deep(|| self.ty(a, b)))
    }

    fn ty(&mut self, a: TypeId, b: TypeId) -> bool {
        if !self.types.insert((a, b)) {
            return true;
        }
        let (a, b) = (&self.given.types[a], &self.source.types[b]);
        let same_head = match (a, b) {
            (Type::Free(a), Type::Free(b)) => self.atom(*a, *b),
            (Type::Declared(a, _), Type::Declared(b, _)) => self.declarations.pairs(*a, *b),
            _ => a.map(|_| TypeId::default()) == b.map(|_| TypeId::default()),
        };
        same_head && self.types(&a.parts(), &b.parts())
    }

    /// Identifies two free variables, if neither is taken and their kinds agree.
    fn atom(&mut self, a: TypeAtom, b: TypeAtom) -> bool {
        let [forwards, backwards] = &mut self.atoms;
        let kind = |c: &Certificate, atom| {
            c.kinding.binary_search_by_key(&atom, |&(atom, _)| atom).ok().map(|at| c.kinding[at].1)
        };
        *forwards.entry(a).or_insert(b) == b
            && *backwards.entry(b).or_insert(a) == a
            && deep(|| self.kinds(kind(self.given, a).as_slice(), kind(self.source, b).as_slice()))
    }
}

impl Namesakes {
    /// A row of the source's own that the given certificate does not have.
    fn lacks<I: Id, T>(&self, source: &Table<I, T>, origin: fn(&T) -> &Origin) -> Option<I> {
        let paired: FxHashSet<u32> = self.0.iter().flatten().copied().collect();
        let lacking =
            |(id, row): &(I, &T)| *origin(row) == Origin::Program && !paired.contains(&id.number());
        source.iter().find(lacking).map(|(id, _)| id)
    }
}

fn differ(what: &str, expected: Option<impl ToString>, found: impl ToString) -> String {
    let (expected, found) =
        (expected.map_or("none".into(), |it| it.to_string()), found.to_string());
    format!("it has another {what}\n  expected: {expected}\n     found: {found}")
}
