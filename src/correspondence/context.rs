//! Declarations, exceptions and assumptions.

use std::mem::take;

use tycert_checker::show::{Row, detail, extension};
use tycert_schema::*;

use super::types::opened;
use super::{Comparison, pairwise};

impl Comparison<'_> {
    pub(super) fn row(&mut self, a: Row, b: Row) -> bool {
        let (given, source) = (self.given, self.source);
        if let (Row::Assumption(a), Row::Assumption(b)) = (a, b) {
            let (a, b) = (&given.assumptions[a], &source.assumptions[b]);
            return match a.origin {
                Origin::Prelude => self.library_value(a.scheme, b.scheme),
                _ => self.polytype(a.scheme, b.scheme),
            };
        }
        // The atoms in a declaration are mostly local, and each derivation numbers those anew.
        let outer = take(&mut self.identified.atoms);
        let same = self.apart(|this| match (a, b) {
            (Row::Declaration(a), Row::Declaration(b)) => {
                this.declaration(&given.declarations[a], &source.declarations[b])
                    && this.details(a, b)
            }
            (Row::Exception(a), Row::Exception(b)) => this.exception(a, b),
            _ => false,
        });
        self.identified.atoms = outer;
        same
    }

    /// A function of the library may be assumed without any of its optional parameters.
    fn library_value(&mut self, a: Polytype, b: Polytype) -> bool {
        let ((k, s), (l, t)) = (opened(self.given, a), opened(self.source, b));
        let ((given, s), (mut own, t)) = (parameters(self.given, s), parameters(self.source, t));
        let is_optional = |(label, _): &(Option<Parameter>, _)| label.is_some_and(|it| it.optional);
        if !given.iter().any(is_optional) {
            own.retain(|it| !is_optional(it));
        }
        self.quantified([k, l], |this| {
            let same = |(p, a): &(Option<Parameter>, TypeId),
                        (q, b): &(Option<Parameter>, TypeId)| {
                pairwise(p.as_slice(), q.as_slice(), |&p, &q| this.parameter(p, q))
                    && this.ty(*a, *b)
            };
            pairwise(&given, &own, same) && this.ty(s, t)
        })
    }

    pub(super) fn exception(&mut self, a: ExceptionId, b: ExceptionId) -> bool {
        let (c, d) =
            (&self.given.exceptions[a].constructor, &self.source.exceptions[b].constructor);
        match (extension(self.given, a), extension(self.source, b)) {
            (None, None) => self.apart(|this| this.arguments(c, d)),
            (Some(a), Some(b)) => self.quantified([&a.kinds, &b.kinds], |this| {
                this.types(&c.arguments, &d.arguments) && this.ty(a.result, b.result)
            }),
            _ => false,
        }
    }

    /// The certificate may promise less of a name than the source does.
    fn details(&mut self, a: DeclarationId, b: DeclarationId) -> bool {
        let none = Detail {
            declaration: a,
            scope: None,
            atoms: 0,
            instance: None,
            variance: Vec::new(),
            injective: Vec::new(),
        };
        // The kernel checks a variance against what the type holds.
        let is_checked = matches!(
            self.given.declarations[a].definition,
            Definition::Variant(_) | Definition::Record { .. }
        );
        let is_data = matches!(
            self.source.declarations[b].definition,
            Definition::Variant(_)
                | Definition::Record { .. }
                | Definition::Indexed(_)
                | Definition::Extensible
        );
        let (a, b) =
            (detail(self.given, a).unwrap_or(&none), detail(self.source, b).unwrap_or(&none));
        (is_checked || a.variance.is_empty() || a.variance == b.variance)
            && (is_data || a.injective.iter().all(|it| b.injective.contains(it)))
            && self.scope(a.scope, b.scope)
            && pairwise(a.instance.as_slice(), b.instance.as_slice(), |a, b| {
                self.name(a.of, b.of) && self.realisation(a.at, b.at)
            })
    }

    /// The order of constructors counts. The names of parameters do not.
    fn declaration(&mut self, a: &Declaration, b: &Declaration) -> bool {
        use Definition::{Abstract, Extensible, Indexed, Private, Record, Variant};
        a.parameters.len() == b.parameters.len()
            && match (&a.definition, &b.definition) {
                (Abstract(v), Abstract(w)) if v == w => true,
                // To know nothing of a type of the library is to assume nothing false.
                (Abstract(v), _) => {
                    a.origin == Origin::Prelude && v.iter().all(|&it| it == Variance::Invariant)
                }
                (Variant(a), Variant(b)) => {
                    pairwise(a, b, |a, b| a.name == b.name && self.arguments(a, b))
                }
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
                (Indexed(a), Indexed(b)) => pairwise(a, b, |a, b| {
                    a.name == b.name
                        && self.quantified([&a.kinds, &b.kinds], |this| {
                            this.types(&a.arguments, &b.arguments) && this.ty(a.result, b.result)
                        })
                }),
                (Extensible, Extensible) => true,
                (Definition::Row(k), Definition::Row(l)) => self.kinds(&[*k], &[*l]),
                _ => false,
            }
    }

    fn arguments(&mut self, a: &Constructor, b: &Constructor) -> bool {
        self.kinds(&a.kinds, &b.kinds) && self.types(&a.arguments, &b.arguments)
    }
}

/// The parameters of a function's type, each with its label, and its result.
fn parameters(c: &Certificate, mut ty: TypeId) -> (Vec<(Option<Parameter>, TypeId)>, TypeId) {
    let mut parameters = Vec::new();
    loop {
        let (label, from, to) = match c.types[ty] {
            Type::Arrow(from, to) => (None, from, to),
            Type::Labelled(label, from, to) => (Some(label), from, to),
            _ => return (parameters, ty),
        };
        parameters.push((label, from));
        ty = to;
    }
}
