//! What each calculus offers of the prelude.

use super::{Reader, Result};
use crate::infer::environment::scope::{ModuleId, ValueId};
use crate::infer::types::declarations::DeclId;
use crate::prelude;
use crate::source::Span;

impl Reader<'_> {
    /// The calculus `pure` offers no value that has to do with state.
    #[inline]
    pub fn offered_value(&mut self, id: ValueId, span: Span) -> Result {
        let value = self.env.value(self.env.original(id));
        if !self.is_pure() || !self.env.module(value.home).library {
            return Ok(());
        }
        let (name, home, ty) = (value.name, value.home, value.scheme.body);
        let parts = self.env.types.reachable(ty);
        let mut mentioned = parts.into_iter().filter_map(|part| self.env.types.as_declared(part));
        if self.is_imperative(home) || mentioned.any(|decl| self.is_state(decl)) {
            self.needs_ocaml(span, &format!("state (`{}`)", self.env.qualified(home, name)))?;
        }
        Ok(())
    }

    /// Nor any such type.
    pub fn offered_type(&self, decl: DeclId, span: Span) -> Result {
        if self.is_pure() && self.is_state(decl) {
            let decl = &self.env.declarations[decl];
            let name = self.env.qualified(decl.home, decl.name);
            self.needs_ocaml(span, &format!("state (`{name}`)"))?;
        }
        Ok(())
    }

    pub fn is_state(&self, id: DeclId) -> bool {
        let decl = &self.env.declarations[id];
        id == DeclId::ARRAY
            || self.is_imperative(decl.home)
            || decl.fields().iter().any(|field| field.mutable)
    }

    fn is_imperative(&self, module: ModuleId) -> bool {
        self.env.ancestors(module).map(|id| self.env.module(id)).any(|module| {
            module.library
                && module.name.is_some_and(|name| prelude::is_imperative(self.text(name)))
        })
    }
}
