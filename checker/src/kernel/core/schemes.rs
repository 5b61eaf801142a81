//! Kinds and schemes. Every [`Kind`] is valid and coherent, and opening keeps it so.
//! Every [`Scheme`] is locally closed.

use std::rc::Rc;

use tycert_schema::{
    self as schema, Certificate, Constraint, Id, KindId, Label, Polytype, Quantifiers, Sort,
};

use super::domain::{Domain, domain, missing};
use super::rejection::{Result, Violation, count, ensure, increasing, present, row};
use super::types::{Ceilings, NODE, Region, Ty, Types, same};

/// `(C, R)`
#[derive(Clone)]
pub struct Kind<'c> {
    domain: &'static dyn Domain,
    pub constraint: &'c Constraint,
    /// Strictly increasing.
    pub relation: Rc<[(Label, Ty)]>,
    /// Whether [`Kind::exact`] holds.
    pub is_exact: bool,
    /// Those of the row that it comes from.
    ceilings: Ceilings,
}

impl Kind<'_> {
    /// `κ^τ̄`. It pays for comparing the result with another kind, too.
    fn open(&self, types: &mut Types, arguments: &[Ty]) -> Result<Self> {
        types.spend(self.size())?;
        let mut relation = self.relation.clone();
        if self.ceilings.bound != 0 {
            types.spend(NODE * relation.len())?;
            relation = as_set(&relation, |_, ty| types.open(ty, arguments))?;
        }
        Ok(Kind { relation, ..*self })
    }

    /// The work of reading it through.
    pub fn size(&self) -> usize {
        let Constraint { required, allowed, .. } = self.constraint;
        required.len() + allowed.as_ref().map_or(0, Vec::len) + self.relation.len()
    }

    /// `(C', R') ⊨ (C, R)` when `C' ⊨ C` and `R ⊆ R'`.
    pub fn entails(&self, constraint: &Constraint, relation: &[(Label, Ty)]) -> Result {
        if !self.domain.entails(self.constraint, constraint) {
            return Err(Violation::NotEntailed(
                [constraint, self.constraint].map(Clone::clone).into(),
            ));
        }
        self.contains(relation)
    }

    /// `R ⊆ R'`, but for the labels whose types this kind discards.
    pub fn contains(&self, relation: &[(Label, Ty)]) -> Result {
        let kept = |(label, _): &&(Label, Ty)| !self.discards(*label);
        let lacking = missing(relation, &self.relation).find(kept);
        lacking.map_or(Ok(()), |&(label, ty)| Err(Violation::MissingEntry(label, ty.0)))
    }

    pub fn discards(&self, label: Label) -> bool {
        self.domain.discards(self.constraint, label)
    }

    /// The first type of a label.
    pub fn entry(&self, label: Label) -> Option<Ty> {
        let first = self.relation.partition_point(|&(other, _)| other < label);
        self.relation.get(first).filter(|&&(other, _)| other == label).map(|&(_, ty)| ty)
    }

    /// The one type of a required label.
    pub fn required(&self, label: Label) -> Result<Ty> {
        let required = self.constraint.required.binary_search(&label).ok();
        present(required.and_then(|_| self.entry(label)), Violation::MissingLabel(label))
    }

    /// An exact kind has no proper refinement, so all variables of it denote one type.
    pub fn exact(&self) -> Result {
        let Constraint { required, allowed, .. } = self.constraint;
        ensure(allowed.as_ref() == Some(required), Violation::InexactKind)?;
        required.iter().try_for_each(|&label| self.required(label).map(drop))
    }
}

/// The set of the entries, with each type replaced.
fn as_set<T: Copy>(
    entries: &[(Label, T)],
    mut replace: impl FnMut(Label, T) -> Result<Ty>,
) -> Result<Rc<[(Label, Ty)]>> {
    let mut relation = Rc::from_iter(entries.iter().map(|&(label, _)| (label, Ty::default())));
    for (slot, &(label, ty)) in Rc::<[_]>::make_mut(&mut relation).iter_mut().zip(entries) {
        slot.1 = replace(label, ty)?;
    }
    // An optimisation: it usually is a set already.
    if relation.is_sorted_by(|a, b| a.0 < b.0) {
        return Ok(relation);
    }
    let mut sorted = relation.to_vec();
    sorted.sort_unstable();
    sorted.dedup();
    Ok(sorted.into())
}

/// The n-th variables of two schemes have the same kind, where none is `•`.
pub fn same_kind(n: usize, a: Option<&Kind>, b: Option<&Kind>) -> Result {
    let equal = a.map(|a| (a.constraint, &*a.relation)) == b.map(|b| (b.constraint, &*b.relation));
    ensure(equal, Violation::KindsDiffer(n))
}

/// `κ̄ ▷ τ`. A type is the scheme with no quantifier.
#[derive(Clone, Copy)]
pub struct Scheme<'c> {
    pub kinds: &'c [Option<KindId>],
    pub body: Ty,
    /// A number above every atom in it.
    pub atoms: u64,
    pub region: Region,
}

impl Scheme<'_> {
    /// A locally closed type, as a scheme.
    #[inline(always)]
    pub fn of(types: &Types, body: Ty) -> Self {
        let Ceilings { atoms, region, .. } = types.ceilings(body);
        Self { kinds: &[], body, atoms, region }
    }

    #[inline(always)]
    pub fn as_type(self) -> Result<Ty> {
        ensure(self.kinds.is_empty(), Violation::NotAType).map(|()| self.body)
    }
}

/// The certificate's kinds and schemes.
#[derive(Default)]
pub struct Schemes<'c> {
    pub kinds: Vec<Kind<'c>>,
    schemes: Vec<Scheme<'c>>,
}

impl<'c> Schemes<'c> {
    /// Admits the next row of the certificate's kinds, if it is valid and coherent.
    pub fn read_kind(&mut self, c: &Certificate, types: &Types, kind: &'c schema::Kind) -> Result {
        let constraint @ Constraint { sort, required, allowed } = &kind.constraint;
        for labels in [required, allowed.as_ref().unwrap_or(required)] {
            increasing("labels", labels)?;
            labels.last().map(|&last| row("labels", c.labels.rows(), last)).transpose()?;
        }
        let domain = domain(c.calculus, *sort)?;
        ensure(domain.valid(constraint), Violation::InvalidKind)?;

        let relation = as_set(&kind.relation, |label, ty| {
            row("labels", c.labels.rows(), label)?;
            if *sort == Sort::Object { types.row(ty) } else { types.not_poly(types.row(ty)?) }
        })?;
        for (&(label, _), &(next, _)) in relation.iter().zip(relation.iter().skip(1)) {
            let coherent = label != next || !domain.unique(constraint, label);
            ensure(coherent, Violation::IncoherentKind(label))?;
        }
        let ceilings = types.ceilings_of(relation.iter().map(|&(_, ty)| ty));
        let kind = Kind { domain, constraint, relation, is_exact: false, ceilings };
        self.kinds.push(Kind { is_exact: kind.exact().is_ok(), ..kind });
        Ok(())
    }

    /// Admits the next row of the certificate's schemes.
    pub fn read_scheme(&mut self, types: &Types, scheme: &'c schema::Scheme) -> Result {
        let kinds = &scheme.kinds[..];
        ensure(!kinds.is_empty(), Violation::TooFew("quantifiers"))?;
        let body = types.under(kinds.len(), scheme.body)?;
        let Ceilings { atoms, region, .. } =
            self.ceilings_of(kinds, kinds.len())?.join(types.ceilings(body));
        self.schemes.push(Scheme { kinds, body, atoms, region });
        Ok(())
    }

    /// Those of `κ̄`, which must be closed under this many variables.
    pub fn ceilings_of(&self, kinds: &[Option<KindId>], variables: usize) -> Result<Ceilings> {
        let mut ceilings = Ceilings::default();
        for &id in kinds.iter().flatten() {
            ceilings = ceilings.join(row("kinds", &self.kinds, id)?.ceilings);
        }
        ceilings.closed_under(variables).map(|()| ceilings)
    }

    /// The variables of a definition: its parameters, then the hidden ones, which are exact.
    pub fn hidden(
        &self,
        types: &mut Types,
        parameters: usize,
        hidden: &[KindId],
    ) -> Result<Quantifiers> {
        types.spend(NODE * parameters)?;
        let mut kinds = vec![None; parameters];
        kinds.extend(hidden.iter().copied().map(Some));
        self.ceilings_of(&kinds, kinds.len())?;
        for kind in hidden.iter().map(|id| &self.kinds[id.index()]) {
            types.spend(NODE * kind.relation.len()).and(kind.exact())?;
        }
        Ok(kinds)
    }

    /// `κ^τ̄`, where none is `•`.
    pub fn open(
        &self,
        types: &mut Types,
        id: Option<KindId>,
        at: &[Ty],
    ) -> Result<Option<Kind<'c>>> {
        id.map(|id| row("kinds", &self.kinds, id)?.open(types, at)).transpose()
    }

    #[inline(always)]
    pub fn get(&self, types: &Types, polytype: Polytype) -> Result<Scheme<'c>> {
        match polytype {
            Polytype::Scheme { scheme } => row("schemes", &self.schemes, scheme).copied(),
            Polytype::Type(id) => Ok(Scheme::of(types, types.under(0, id)?)),
        }
    }

    /// `found` is `scheme` with its first variables opened at `atoms`. With no atoms, the two
    /// are equal.
    pub fn opens_to(
        &self,
        types: &mut Types,
        scheme: Scheme,
        atoms: &[Ty],
        found: Scheme,
    ) -> Result {
        count("quantifiers", scheme.kinds.len(), atoms.len() + found.kinds.len())?;
        types.spend(NODE * found.kinds.len())?;
        // An optimisation: nothing is opened, and the kinds are the same rows.
        if scheme.kinds == found.kinds {
            return same(scheme.body, found.body);
        }
        let left = types.variables(found.kinds.len())?;
        let arguments = [atoms, &left].concat();
        for (n, (&kind, &other)) in scheme.kinds[atoms.len()..].iter().zip(found.kinds).enumerate()
        {
            let kind = self.open(types, kind, &arguments)?;
            same_kind(n, kind.as_ref(), self.open(types, other, &left)?.as_ref())?;
        }
        same(types.open(scheme.body, &arguments)?, found.body)
    }
}
