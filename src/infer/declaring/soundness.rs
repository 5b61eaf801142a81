//! What a declaration must keep to: it is not cyclic, and has the definition that it re-exports.

use super::{Declarer, Result};
use crate::diagnostic::Diagnostic;
use crate::infer::types::declarations::{DeclId, Definition, Parameter};
use crate::infer::types::{Head, Shape, Ty};
use crate::syntax::ast::TypeDecl;

impl Declarer<'_, '_> {
    /// A private abbreviation may contain itself only through a kind and at its own parameters,
    /// like any other.
    pub(super) fn check_founded(&self, id: DeclId) -> Result {
        let (types, declarations) = (&self.env.types, &self.env.declarations);
        let decl = &declarations[id];
        let Some(manifest) = decl.manifest.filter(|_| decl.is_private_abbreviation()) else {
            return Ok(());
        };
        let is_irregular = |&ty: &Ty| {
            let mut arguments = types.arguments(ty).iter().zip(&decl.parameters);
            types.as_declared(ty) == Some(id)
                && !arguments.all(|(&a, b)| types.equal(a, b.variable))
        };
        if types.all_nodes(&types[manifest.types]).iter().any(is_irregular) {
            let message =
                format!("the recursive abbreviation `{}` is not regular", self.text(decl.name));
            return Err(Diagnostic::type_error(decl.span, message));
        }
        let (mut pending, mut seen) = (vec![id], Vec::new());
        while let Some(next) = pending.pop() {
            let decl = &declarations[next];
            let Some(manifest) = decl.manifest.filter(|_| decl.is_private_abbreviation()) else {
                continue;
            };
            let parts = types.parts_where(types[manifest.types][0], false, |_, _| true);
            for inner in parts.into_iter().filter_map(|part| types.as_declared(part)) {
                if inner == id {
                    let message = format!(
                        "the abbreviation `{}` is cyclic",
                        self.text(declarations[id].name)
                    );
                    return Err(Diagnostic::type_error(declarations[id].span, message));
                }
                if !seen.contains(&inner) {
                    seen.push(inner);
                    pending.push(inner);
                }
            }
        }
        Ok(())
    }

    /// Ties `type t = u = …` to the declaration whose definition it repeats.
    pub(super) fn reexport(&mut self, id: DeclId, written: &TypeDecl) -> Result {
        let (types, decl) = (&self.env.types, &self.env.declarations[id]);
        let Some(manifest) = decl.manifest else { return Ok(()) };
        if matches!(decl.definition, Definition::Abstract) {
            return Ok(());
        }
        let ty = types[manifest.types][0];
        let message = "this definition does not match that of the type that it re-exports";
        let error = Diagnostic::type_error(written.span, message);
        // The type that is named must have a definition itself, and not only expand to one.
        let Shape::Compound(Head::Declared(named) | Head::Named(named), parts) = types.shape(ty)
        else {
            return Err(error);
        };
        let is_parameter = |(n, it): (usize, &Parameter)| {
            let constrained = decl.constraint.map(|constraint| types[constraint.types][n]);
            constrained.into_iter().chain([it.variable]).any(|ty| types.equal(types[parts][n], ty))
        };
        if self.env.declarations[named].parameters.len() != decl.parameters.len()
            || !decl.parameters.iter().enumerate().all(is_parameter)
        {
            return Err(error.note("it must be at the same parameters"));
        }
        let nominal = types.as_declared(ty).unwrap_or(named);
        self.implements(named, id).map_err(|mismatch| mismatch.explaining(error, written.span))?;
        self.env.declarations[id].nominal = nominal;
        Ok(())
    }
}
