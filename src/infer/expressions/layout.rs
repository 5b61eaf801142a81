//! What OCaml's rule for `let rec` must know of how values are laid out, which types decide.

use tycert_schema::{Form, Term, TermId};

use super::{Result, Typer};
use crate::infer::types::Ty;
use crate::infer::types::declarations::{DeclId, Definition, ModuleId};
use crate::syntax::ast::{Binding, ExprId, ModuleExprId};
use crate::syntax::recursion::Known;

impl Typer<'_> {
    /// Keeps the form of a term, if [`Self::check_recursion`] may ask about its expression.
    #[inline]
    pub(super) fn noted(&mut self, id: ExprId, term: TermId) -> TermId {
        if let Term::Form(form, _) = self.out.terms[term.0 as usize]
            && !matches!(self.out.forms[form], Form::Construct(decl, _) if !self.is_unboxed(DeclId(decl.0)))
        {
            self.notable.insert(id, form);
        }
        term
    }

    /// Keeps whether a module is laid out otherwise than the signature that it is put under.
    pub fn note_sealing(&mut self, id: ModuleExprId, actual: ModuleId, wanted: ModuleId) {
        if self.env.layout(actual) != self.env.layout(wanted) {
            self.copied.insert(id);
        }
    }

    /// OCaml's rule for what `let rec` may bind.
    pub(super) fn check_recursion(&mut self, bindings: &[Binding]) -> Result {
        let mut check = std::mem::take(&mut self.recursion);
        let form = |id| self.notable.get(&id).map(|&form| &self.out.forms[form]);
        let decl = |id| match form(id)? {
            Form::Construct(decl, _) | Form::Record(decl) | Form::Update(decl, _) => {
                Some(DeclId(decl.0))
            }
            _ => None,
        };
        let known = Known {
            is_ref: &|id| self.references.contains(&id),
            may_hold_floats: &|id| self.arrays.get(&id).is_some_and(|&it| self.may_be_float(it)),
            is_float_record: &|id| {
                decl(id).is_some_and(|it| self.env.declarations[it].layout.floats)
            },
            is_unboxed: &|id| decl(id).is_some_and(|it| self.is_unboxed(it)),
            is_extension: &|id| matches!(form(id), Some(Form::Exception(_))),
            omits_argument: &|id| matches!(form(id), Some(Form::Call(all)) if all.iter().any(|it| it.later)),
            copies_module: &|id| self.copied.contains(&id),
        };
        check.check(self.ast, bindings, known)?;
        self.recursion = check;
        Ok(())
    }

    fn is_unboxed(&self, id: DeclId) -> bool {
        self.env.declarations[id].layout.unboxed
    }

    fn may_be_float(&self, ty: Ty) -> bool {
        self.env.types.as_declared(ty).map_or(self.env.types.is_variable(ty), |id| {
            let is_built_in = id.index() <= DeclId::LAZY.index();
            let is_abstract = matches!(self.env.declarations[id].definition, Definition::Abstract);
            if is_built_in { id == DeclId::FLOAT } else { is_abstract }
        })
    }
}
