//! What a declaration must keep to: it is not cyclic, and has the definition that it re-exports.

use super::{Declarer, Result};
use crate::diagnostic::Diagnostic;
use crate::infer::types::declarations::{DeclId, Definition};
use crate::infer::types::{Head, Shape};
use crate::syntax::ast::TypeDecl;

impl Declarer<'_, '_> {
    /// A private abbreviation may contain itself only through a kind, like any other.
    pub(super) fn check_founded(&self, id: DeclId) -> Result {
        let (types, declarations) = (&self.env.types, &self.env.declarations);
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
        let parameters = decl.variables();
        if self.env.declarations[named].parameters.len() != parameters.len()
            || !types[parts].iter().zip(&parameters).all(|(&a, &b)| types.equal(a, b))
        {
            return Err(error.note("it must be at the same parameters"));
        }
        let nominal = types.as_declared(ty).unwrap_or(named);
        self.implements(named, id).map_err(|mismatch| mismatch.explaining(error, written.span))?;
        self.env.declarations[id].nominal = nominal;
        Ok(())
    }
}
