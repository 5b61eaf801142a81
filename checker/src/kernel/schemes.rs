//! Kinds and schemes. Every [`Kind`] is valid and coherent, and opening keeps it so.
//! Every [`Scheme`] is locally closed.

use std::borrow::Cow;

use tycert_schema::{self as schema, Certificate, Constraint, KindId, Label, Polytype, Sort};

use super::domain::{Domain, domain, missing};
use super::rejection::{Result, Violation, count, ensure, increasing, row};
use super::types::{Ceilings, Ty, Types, same};

/// `(C, R)`
pub struct Kind<'c> {
    domain: &'static dyn Domain,
    pub constraint: Cow<'c, Constraint>,
    /// Strictly increasing.
    pub relation: Vec<(Label, Ty)>,
    pub ceilings: Ceilings,
}

impl<'c> Kind<'c> {
    fn new(
        types: &Types,
        domain: &'static dyn Domain,
        constraint: Cow<'c, Constraint>,
        mut relation: Vec<(Label, Ty)>,
    ) -> Self {
        relation.sort_unstable();
        relation.dedup();
        let of_types = relation.iter().map(|&(_, ty)| types.ceilings(ty));
        let ceilings = of_types.fold(Ceilings::default(), Ceilings::join);
        Self { domain, constraint, relation, ceilings }
    }

    /// `κ^τ̄`
    pub fn open(&self, types: &mut Types, arguments: &[Ty]) -> Result<Self> {
        let Constraint { required, allowed, .. } = &*self.constraint;
        types.spend(required.len() + allowed.as_ref().map_or(0, Vec::len) + self.relation.len())?;
        let mut relation = self.relation.clone();
        if self.ceilings.bound > 0 {
            for (_, ty) in &mut relation {
                *ty = types.open(*ty, arguments)?;
            }
        }
        Ok(Self::new(types, self.domain, self.constraint.clone(), relation))
    }

    /// `(C', R') ⊨ (C, R)` when `C' ⊨ C` and `R ⊆ R'`.
    pub fn entails(&self, other: &Kind) -> Result {
        if !self.domain.entails(&self.constraint, &other.constraint) {
            let boxed = |kind: &Kind| Box::new(kind.constraint.as_ref().clone());
            return Err(Violation::NotEntailed { expected: boxed(other), found: boxed(self) });
        }
        self.contains(&other.relation)
    }

    /// `R ⊆ R'`, but for the labels whose types this kind discards.
    pub fn contains(&self, relation: &[(Label, Ty)]) -> Result {
        let kept = |(label, _): &&(Label, Ty)| !self.domain.discards(&self.constraint, *label);
        match missing(relation, &self.relation).find(kept) {
            Some(&(label, ty)) => Err(Violation::MissingEntry(label, ty.0)),
            None => Ok(()),
        }
    }

    /// The one type of a required label.
    pub fn required(&self, label: Label) -> Result<Ty> {
        let required = self.constraint.required.binary_search(&label);
        let entry = required.and(self.relation.binary_search_by_key(&label, |&(label, _)| label));
        entry.map(|at| self.relation[at].1).map_err(|_| Violation::MissingLabel(label))
    }

    /// An exact kind has no proper refinement, so all variables of it denote one type.
    pub fn exact(&self) -> Result {
        let Constraint { required, allowed, .. } = &*self.constraint;
        ensure(allowed.as_ref() == Some(required), Violation::InexactKind)?;
        required.iter().try_for_each(|&label| self.required(label).map(drop))
    }
}

/// Whether two kinds are the same, where none is `•`.
pub fn same_kind(a: Option<&Kind>, b: Option<&Kind>) -> bool {
    a.map(|a| (&a.constraint, &a.relation)) == b.map(|b| (&b.constraint, &b.relation))
}

/// `κ̄ ▷ τ`. A type is the scheme with no quantifier.
#[derive(Clone, Copy)]
pub struct Scheme<'c> {
    pub kinds: &'c [Option<KindId>],
    pub body: Ty,
    /// A number above every atom in it.
    pub atoms: u64,
}

impl Scheme<'_> {
    /// A locally closed type, as a scheme.
    pub fn of(types: &Types, body: Ty) -> Self {
        Self { kinds: &[], body, atoms: types.ceilings(body).atoms }
    }

    pub fn as_type(self) -> Result<Ty> {
        ensure(self.kinds.is_empty(), Violation::NotAType).map(|()| self.body)
    }
}

/// The certificate's kinds and schemes. The kinds of primitive forms follow its kinds.
#[derive(Default)]
pub struct Schemes<'c> {
    kinds: Vec<Kind<'c>>,
    schemes: Vec<Scheme<'c>>,
}

impl<'c> Schemes<'c> {
    /// Reads the next row of the certificate's kinds.
    pub fn read_kind(&mut self, c: &Certificate, types: &Types, kind: &'c schema::Kind) -> Result {
        let Constraint { sort, required, allowed } = &kind.constraint;
        for labels in [required, allowed.as_ref().unwrap_or(required)] {
            increasing("labels", labels)?;
            labels.last().map(|&last| row("labels", c.labels.rows(), last)).transpose()?;
        }
        let mut relation = Vec::with_capacity(kind.relation.len());
        for &(label, ty) in &kind.relation {
            row("labels", c.labels.rows(), label)?;
            let ty = types.row(ty)?;
            relation.push((label, if *sort == Sort::Object { ty } else { types.not_poly(ty)? }));
        }
        self.add_kind(c, types, Cow::Borrowed(&kind.constraint), relation).map(drop)
    }

    /// Admits a kind that is valid and coherent.
    pub fn add_kind(
        &mut self,
        c: &Certificate,
        types: &Types,
        constraint: Cow<'c, Constraint>,
        relation: Vec<(Label, Ty)>,
    ) -> Result<KindId> {
        let domain = domain(c.calculus, constraint.sort)?;
        ensure(domain.valid(&constraint), Violation::InvalidKind)?;
        let kind = Kind::new(types, domain, constraint, relation);
        for (&(label, _), &(next, _)) in kind.relation.iter().zip(kind.relation.iter().skip(1)) {
            let coherent = label != next || !domain.unique(&kind.constraint, label);
            ensure(coherent, Violation::IncoherentKind(label))?;
        }
        self.kinds.push(kind);
        Ok(KindId(self.kinds.len() as u32 - 1))
    }

    /// Reads the next row of the certificate's schemes.
    pub fn read_scheme(
        &mut self,
        c: &Certificate,
        types: &Types,
        scheme: &'c schema::Scheme,
    ) -> Result {
        let kinds = &scheme.kinds[..];
        ensure(!kinds.is_empty(), Violation::TooFew("quantifiers"))?;
        let body = types.under(kinds.len(), scheme.body)?;
        let atoms = self.quantifiers(c, kinds)?.max(types.ceilings(body).atoms);
        self.schemes.push(Scheme { kinds, body, atoms });
        Ok(())
    }

    /// Checks that `κ̄` is locally closed, and gives a number above its atoms.
    pub fn quantifiers(&self, c: &Certificate, kinds: &[Option<KindId>]) -> Result<u64> {
        let mut ceilings = Ceilings::default();
        for &id in kinds.iter().flatten() {
            row("kinds", c.kinds.rows(), id)?;
            ceilings = ceilings.join(self.kind(id)?.ceilings);
        }
        ceilings.closed_under(kinds.len()).map(|()| ceilings.atoms)
    }

    pub fn kind(&self, id: KindId) -> Result<&Kind<'c>> {
        row("kinds", &self.kinds, id)
    }

    /// `κ^τ̄`, where none is `•`.
    pub fn open_kind(
        &self,
        types: &mut Types,
        kind: Option<KindId>,
        arguments: &[Ty],
    ) -> Result<Option<Kind<'c>>> {
        kind.map(|id| self.kind(id)?.open(types, arguments)).transpose()
    }

    pub fn get(&self, types: &Types, polytype: Polytype) -> Result<Scheme<'c>> {
        match polytype {
            Polytype::Scheme { scheme } => row("schemes", &self.schemes, scheme).copied(),
            Polytype::Type(id) => Ok(Scheme::of(types, types.under(0, id)?)),
        }
    }

    /// `found` is `scheme` with its first variables opened at `atoms`. With no atoms, that
    /// is equality.
    pub fn opens_to(
        &self,
        types: &mut Types,
        scheme: Scheme,
        atoms: &[Ty],
        found: Scheme,
    ) -> Result {
        count("quantifiers", scheme.kinds.len(), atoms.len() + found.kinds.len())?;
        let left = types.indices(found.kinds.len())?;
        let arguments = [atoms, &left].concat();
        let kinds = scheme.kinds.iter().skip(atoms.len()).zip(found.kinds);
        for (variable, (&expected, &found)) in kinds.enumerate() {
            let expected = self.open_kind(types, expected, &arguments)?;
            let found = found.map(|id| self.kind(id)).transpose()?;
            ensure(same_kind(expected.as_ref(), found), Violation::KindsDiffer(variable))?;
        }
        same(types.open(scheme.body, &arguments)?, found.body)
    }

    pub fn equal(&self, types: &mut Types, expected: Scheme, found: Scheme) -> Result {
        types.spend(expected.kinds.len())?;
        if expected.kinds == found.kinds {
            return same(expected.body, found.body);
        }
        self.opens_to(types, expected, &[], found)
    }
}
