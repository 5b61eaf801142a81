//! Which constructor or field a name means. A known type decides; otherwise the latest does.

use super::lookup::suggest;
use super::{Reader, Result};
use crate::diagnostic::Diagnostic;
use crate::infer::environment::scope::{Member, Namespace};
use crate::infer::types::Ty;
use crate::infer::types::declarations::{ConstructorId, DeclId, Definition};
use crate::syntax::ast::Path;

impl Reader<'_> {
    pub fn choose_constructor(&mut self, path: Path, ty: Ty) -> Result<ConstructorId> {
        let module = self.qualifier(path)?;
        let declarations = &self.env.declarations;
        let mut meanings = self
            .meanings(module, Namespace::Constructor, path.symbol)
            .filter_map(Member::as_constructor);
        if let Some(known) = self.env.types.as_declared(self.env.types.unfold(ty)) {
            let of_known = |id: &ConstructorId| declarations[self.env.owner(*id)].nominal == known;
            if let Some(id) = meanings.clone().find(of_known) {
                return Ok(id);
            }
            // A constructor of the known type need not be in scope.
            let decl = &declarations[known];
            if let (Definition::Variant(_), None) = (&decl.definition, module) {
                match decl.members.get(&path.symbol) {
                    Some(&n) => return Ok(ConstructorId::Variant(known, n)),
                    None if meanings.clone().next().is_none() => {
                        return Err(self.foreign(Namespace::Constructor, path, known));
                    }
                    None => {}
                }
            }
        }
        meanings
            .next()
            .ok_or_else(|| self.unbound(module, Namespace::Constructor, path.symbol, path.span))
    }

    /// The declared record that a type is known to be.
    pub fn known_record(&self, ty: Ty) -> Option<DeclId> {
        let decl = self.env.types.as_declared(self.env.types.unfold(ty))?;
        matches!(self.env.declarations[decl].definition, Definition::Record(..)).then_some(decl)
    }

    /// The record that has these fields, and the number of each. Among several, one that has them
    /// all is preferred, and if they are to be `complete`, one that has no other. There is none
    /// if the fields are undeclared, which the calculus `pure` allows.
    pub fn choose_record(
        &mut self,
        fields: &[Path],
        known: Option<DeclId>,
        complete: bool,
    ) -> Result<Option<(DeclId, Vec<u32>)>> {
        // One qualified field speaks for all.
        let first = *fields.iter().find(|field| field.module.is_some()).unwrap_or(&fields[0]);
        let owners = self.owners(first)?;
        let declarations = &self.env.declarations;
        let has_all = |&&decl: &&DeclId| {
            fields.iter().all(|field| declarations[decl].members.contains_key(&field.symbol))
        };
        let is_full =
            |&&decl: &&DeclId| !complete || declarations[decl].fields().len() == fields.len();
        let of_known = owners.iter().find(|&&decl| Some(declarations[decl].nominal) == known);
        let chosen = of_known
            .or(known.as_ref().filter(|_| first.module.is_none()))
            .or(owners.iter().filter(has_all).find(is_full))
            .or(owners.iter().find(has_all))
            .or(owners.first());
        let Some(&decl) = chosen else {
            if self.is_pure() && first.module.is_none() {
                return Ok(None);
            }
            let module = self.qualifier(first)?;
            return Err(self.unbound(module, Namespace::Field, first.symbol, first.span));
        };
        self.offered_type(decl, first.span)?;
        let numbers = fields.iter().map(|&field| self.field_number(decl, field));
        Ok(Some((decl, numbers.collect::<Result<_>>()?)))
    }

    /// The records in scope that have a field, latest first.
    fn owners(&mut self, field: Path) -> Result<Vec<DeclId>> {
        let module = self.qualifier(field)?;
        let owners =
            self.meanings(module, Namespace::Field, field.symbol).filter_map(Member::as_field);
        // In `pure`, `contents` is a field like any other.
        let hidden = |&decl: &DeclId| self.is_pure() && module.is_none() && self.is_state(decl);
        Ok(owners.filter(|decl| !hidden(decl)).collect())
    }

    fn field_number(&mut self, decl: DeclId, field: Path) -> Result<u32> {
        let nominal = self.env.declarations[decl].nominal;
        let belongs = field.module.is_none()
            || self.owners(field)?.iter().any(|&it| self.env.declarations[it].nominal == nominal);
        let number = self.env.declarations[decl].members.get(&field.symbol).filter(|_| belongs);
        number.copied().ok_or_else(|| self.foreign(Namespace::Field, field, decl))
    }

    fn foreign(&self, namespace: Namespace, path: Path, id: DeclId) -> Diagnostic {
        let (decl, name) = (&self.env.declarations[id], self.text(path.symbol));
        let owner = self.env.qualified(decl.home, decl.name);
        let message = format!("the type `{owner}` has no {} `{name}`", namespace.word());
        let members = decl.members.keys().map(|&member| self.text(member));
        suggest(Diagnostic::type_error(path.span, message), name, members.collect())
    }
}
