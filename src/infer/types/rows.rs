//! Private rows: declared types that are known to have a kind, and are otherwise unknown.

use super::declarations::{Contents, DeclId};
use super::{Clash, Head, Kind, Presence, Shape, Ty, Types};
use crate::stack::deep;
use crate::syntax::Symbol;

impl Kind {
    /// Why a type that has this kind and no more would not have the other, by its labels alone.
    pub fn exceeds(&self, other: &Self) -> Option<Excess> {
        let lacks = |entry: &&super::Entry| match (entry.presence, self.get(entry.label)) {
            (Presence::Required, own) => own.is_none_or(|it| it.presence != Presence::Required),
            (Presence::Matched, own) => own.is_none(),
            _ => false,
        };
        if let Some(entry) = other.entries.iter().find(lacks) {
            return Some(Excess::Lacks(entry.label));
        }
        match self.allowed().find(|entry| other.get(entry.label).is_none()) {
            _ if !other.closed => None,
            Some(entry) => Some(Excess::Has(entry.label)),
            None => (!self.closed).then_some(Excess::Open),
        }
    }
}

#[derive(Clone, Copy)]
pub(crate) enum Excess {
    /// It need not have this label.
    Lacks(Symbol),
    /// It may have this one.
    Has(Symbol),
    /// It may have any.
    Open,
}

impl Types {
    /// Records that a declaration is a private row, with this manifest.
    pub fn declare_row(&mut self, id: DeclId, manifest: Contents) {
        self.rows.insert(id, manifest);
    }

    pub fn is_row(&self, ty: Ty) -> bool {
        !self.rows.is_empty() && self.as_declared(ty).is_some_and(|id| self.rows.contains_key(&id))
    }

    /// The kind of a variable or of a private row.
    pub fn kind_of(&mut self, ty: Ty) -> Option<Kind> {
        let Shape::Compound(Head::Declared(id), arguments) = self.view(ty) else {
            return self.as_kind(ty).cloned();
        };
        let manifest = *self.rows.get(&id)?;
        let mut kind = self.as_kind(self[manifest.types][0])?.clone();
        // The row's own variable occurs nowhere, so it needs no image.
        let parameters = super::Tys { len: arguments.len, ..manifest.quantifiers };
        self.open_at(parameters, arguments);
        kind.entries.iter_mut().for_each(|entry| entry.ty = self.copy(entry.ty));
        Some(Kind { name: None, alias: None, ..kind })
    }

    /// Makes a kinded variable stand for a private row, whose kind must entail its own.
    pub(super) fn unify_row(&mut self, found: Ty, expected: Ty) -> Result<(), Clash> {
        let in_found = self.is_row(found);
        let (row, variable) = if in_found { (found, expected) } else { (expected, found) };
        let (variable, mismatch) = (self.expand(variable), Clash::Mismatch(found, expected));
        let (Some(known), Shape::Kinded(id)) = (self.kind_of(row), self.shape(variable)) else {
            return Err(mismatch);
        };
        let (wanted, sort) = (self[id].clone(), known.sort);
        match known.exceeds(&wanted) {
            _ if sort != wanted.sort => return Err(mismatch),
            Some(Excess::Lacks(label)) => return Err(Clash::Lacks { sort, label, in_found }),
            Some(Excess::Has(label)) => {
                return Err(Clash::Lacks { sort, label, in_found: !in_found });
            }
            Some(Excess::Open) => return Err(mismatch),
            None => {}
        }
        if self.written_nodes(&[row]).contains(&variable) {
            return Err(Clash::Occurs(variable, row));
        }
        self.age([row], self.rank(variable))?;
        self.nodes[variable.index()].shape = Shape::Link(row);
        for entry in &wanted.entries {
            let Some(own) = known.get(entry.label) else { continue };
            if deep(|| self.unify(own.ty, entry.ty)).is_err() {
                self.nodes[variable.index()].shape = Shape::Kinded(id);
                return Err(Clash::Conflict(sort, entry.label, own.ty, entry.ty));
            }
        }
        Ok(())
    }

    /// Moves the kind of a variable to a new one, which is returned. The old one is then `ty`, or
    /// else a plain variable.
    pub fn detach_kind(&mut self, variable: Ty, ty: Option<Ty>) -> Ty {
        let variable = self.expand(variable);
        let Shape::Kinded(id) = self.shape(variable) else { return variable };
        let alias = self[id].alias;
        self.nodes[variable.index()].shape = ty.map_or(Shape::Var(alias), Shape::Link);
        self.kinded(Kind { alias: None, ..self[id].clone() })
    }

    /// Gives more arguments to a declared type or an abbreviation. They are parts of its others.
    pub fn add_arguments(&mut self, ty: Ty, more: &[Ty]) {
        let ty = self.resolve(ty);
        let Shape::Compound(head, parts) = self.shape(ty) else { return };
        let mut parts = self[parts].to_vec();
        let end = parts.len() - usize::from(matches!(head, Head::Named(_)));
        parts.splice(end..end, more.iter().copied());
        self.nodes[ty.index()].shape = Shape::Compound(head, self.list(&parts));
    }
}
