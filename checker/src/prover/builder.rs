//! Writes the tables of a certificate, with one row for each distinct type and constraint.

use rustc_hash::FxHashMap;
use tycert_schema::hmx::{Constraint, Inequality, Rule, Scheme, Section, Step};
use tycert_schema::{Certificate, ConstraintId, Id, StepId, Table, TermId, Type, TypeId};

use super::entailments::Proofs;
use crate::stack::deep;

/// The most steps, entailments and types, together. It keeps memory under a gigabyte.
const MAX_ROWS: u64 = 1 << 21;

/// The most nodes visited in writing them. It stands for a few seconds.
const MAX_WORK: u64 = 1 << 25;

/// A limit that has been reached, by its name and its value.
#[derive(Clone, Copy, Debug)]
pub struct Limit(pub &'static str, pub u64);

pub(crate) type Result<T> = std::result::Result<T, Limit>;

/// A constraint's row, or none for `true`.
pub(crate) type Given = Option<ConstraintId>;

/// The types and the section of a certificate, as far as they are written.
#[derive(Default)]
pub struct Builder {
    /// The section. Its `order` must be complete before anything is proved.
    pub section: Section,
    pub(crate) types: Table<TypeId, Type>,
    pub(super) proofs: Proofs,
    variables: Vec<Variables>,
    type_rows: FxHashMap<Type, TypeId>,
    constraint_rows: FxHashMap<Constraint, ConstraintId>,
    rows: u64,
    work: u64,
}

/// What occurs in a type, so that opening and closing skip what they cannot change.
#[derive(Clone, Copy, Default)]
struct Variables {
    has_indices: bool,
    highest_atom: Option<u32>,
}

/// A replacement of variables.
#[derive(Clone, Copy)]
enum Change<'t> {
    /// Each index by its type.
    Open(&'t [TypeId]),
    /// The atoms from this one up, by the indices from 0.
    Close(u32),
}

impl Builder {
    /// The row of a type whose parts are rows.
    pub fn ty(&mut self, ty: Type) -> Result<TypeId> {
        if let Some(&known) = self.type_rows.get(&ty) {
            return Ok(known);
        }
        self.count_row()?;
        let mut own = Variables::default();
        match ty {
            Type::Bound(_) => own.has_indices = true,
            Type::Free(atom) => own.highest_atom = Some(atom.0),
            _ => {}
        }
        for part in ty.parts().iter().map(|part| self.variables[part.index()]) {
            own.has_indices |= part.has_indices;
            own.highest_atom = own.highest_atom.max(part.highest_atom);
        }
        self.variables.push(own);
        let id = self.types.push(ty.clone());
        self.type_rows.insert(ty, id);
        Ok(id)
    }

    /// `τ^τ̄`
    pub fn open(&mut self, ty: TypeId, arguments: &[TypeId]) -> Result<TypeId> {
        self.change(ty, Change::Open(arguments), &mut FxHashMap::default())
    }

    /// `D^τ̄`, for a list.
    pub fn open_list(&mut self, list: Given, arguments: &[TypeId]) -> Result<Given> {
        self.change_list(list, Change::Open(arguments))
    }

    /// `∀ᾱ[D].τ`, where `ᾱ` is `variables` atoms from `first` on, and no atom is above them.
    pub fn close(&mut self, first: u32, variables: u32, d: Given, ty: TypeId) -> Result<Scheme> {
        let constraint = self.change_list(d, Change::Close(first))?;
        let body = self.change(ty, Change::Close(first), &mut FxHashMap::default())?;
        Ok(Scheme { variables, constraint, body })
    }

    fn change_list(&mut self, list: Given, change: Change) -> Result<Given> {
        let (mut inequalities, done) = (self.inequalities(list).to_vec(), &mut Default::default());
        for Inequality(a, b) in &mut inequalities {
            (*a, *b) = (self.change(*a, change, done)?, self.change(*b, change, done)?);
        }
        Ok(self.list(inequalities))
    }

    fn change(
        &mut self,
        ty: TypeId,
        change: Change,
        done: &mut FxHashMap<TypeId, TypeId>,
    ) -> Result<TypeId> {
        self.spend(1)?;
        let Variables { has_indices, highest_atom } = self.variables[ty.index()];
        match (change, self.types[ty].clone()) {
            (Change::Open(_), _) if !has_indices => Ok(ty),
            (Change::Close(first), _) if highest_atom < Some(first) => Ok(ty),
            (Change::Open(arguments), Type::Bound(n)) => Ok(arguments[n as usize]),
            (Change::Close(first), Type::Free(atom)) => self.ty(Type::Bound(atom.0 - first)),
            (_, node) => {
                if let Some(&image) = done.get(&ty) {
                    return Ok(image);
                }
                let node = try_map(&node, |part| self.change(part, change, done))?;
                let image = self.ty(node)?;
                done.insert(ty, image);
                Ok(image)
            }
        }
    }

    /// The conjunction of a list.
    pub fn list(&mut self, inequalities: Vec<Inequality>) -> Given {
        (!inequalities.is_empty()).then(|| self.constraint(Constraint::All(inequalities)))
    }

    /// `C ∧ D`
    pub fn and(&mut self, c: Given, d: Given) -> Given {
        c.zip(d).map(|(c, d)| self.constraint(Constraint::And(c, d))).or(c).or(d)
    }

    /// The `∃ᾱ.D` of `∀ᾱ[D].τ`.
    pub fn exists(&mut self, scheme: Scheme) -> Given {
        scheme.constraint.map(|d| match scheme.variables {
            0 => d,
            variables => self.constraint(Constraint::Exists(variables, d)),
        })
    }

    fn constraint(&mut self, constraint: Constraint) -> ConstraintId {
        let row = self.constraint_rows.entry(constraint);
        *row.or_insert_with_key(|constraint| self.section.constraints.push(constraint.clone()))
    }

    /// The inequalities of a constraint, if it is a list.
    pub(crate) fn inequalities(&self, list: Given) -> &[Inequality] {
        match list.map(|list| &self.section.constraints[list]) {
            Some(Constraint::All(inequalities)) => inequalities,
            _ => &[],
        }
    }

    /// Adds the step that concludes `constraint, Γ ⊢ term : scheme`.
    pub fn step(
        &mut self,
        rule: Rule,
        (constraint, term, scheme): (Given, TermId, impl Into<Scheme>),
        premises: &[StepId],
    ) -> Result<StepId> {
        self.count_row()?;
        let (scheme, premises) = (scheme.into(), premises.iter().copied().collect());
        Ok(self.section.steps.push(Step { rule, constraint, term, scheme, premises }))
    }

    /// Takes the type of a step up to `above`, by Sub unless it is there already.
    pub fn subsume(&mut self, premise: StepId, above: TypeId) -> Result<StepId> {
        let Step { constraint, term, scheme, .. } = self.section.steps[premise];
        if scheme.body == above {
            return Ok(premise);
        }
        let proof = self.subtype(constraint, scheme.body, above)?;
        self.step(Rule::Sub(proof), (constraint, term, above), &[premise])
    }

    pub(crate) fn count_row(&mut self) -> Result<()> {
        self.rows += 1;
        within(self.rows, Limit("steps, entailments and types", MAX_ROWS))
    }

    pub(crate) fn spend(&mut self, work: usize) -> Result<()> {
        self.work += work as u64;
        within(self.work, Limit("work in writing a derivation", MAX_WORK))
    }

    /// Moves what is written into a certificate.
    pub fn finish(self, certificate: &mut Certificate) {
        (certificate.types, certificate.hmx) = (self.types, Some(self.section));
    }
}

fn within(used: u64, limit: Limit) -> Result<()> {
    if used <= limit.1 { Ok(()) } else { Err(limit) }
}

/// A type with each part replaced, as one level of a recursion.
pub(crate) fn try_map(ty: &Type, mut image: impl FnMut(TypeId) -> Result<TypeId>) -> Result<Type> {
    let mut parts = ty.parts();
    for part in parts.iter_mut() {
        *part = deep(|| image(*part))?;
    }
    let mut images = parts.iter();
    Ok(ty.map(|part| images.next().copied().unwrap_or(part)))
}
