//! Where a row of `exceptions` may be used.
//!
//! A global exception is one at run time, so it must have one type. A row whose types depend on
//! an atom, or on the parameter of a functor, is usable only where something has bound it.

use tycert_schema::{Calculus, ExceptionId, Id};

use super::Kernel;
use crate::kernel::core::context::Context;
use crate::kernel::core::declarations::Contents;
use crate::kernel::core::rejection::{Result, Violation, ensure, row};

impl<'c> Kernel<'c> {
    /// What a usable exception holds. `pure` would generalise the type of a local one, so it has
    /// none.
    pub fn exception(&mut self, context: Context, id: ExceptionId) -> Result<&'c Contents> {
        let contents = row("exceptions", &self.tables.declarations.exceptions, id)?;
        if contents.ceilings.atoms == 0 && contents.ceilings.region.has(self.item_scope) {
            return Ok(contents);
        }
        let exceptions = &self.environments.exceptions;
        let bound = exceptions.iter(context.exceptions).position(|&bound| bound == id);
        self.types.spend(bound.unwrap_or(0))?;
        let usable = bound.is_some() && self.certificate.calculus == Calculus::Ocaml;
        ensure(usable, Violation::UnboundException(id)).map(|()| contents)
    }

    /// The context in which the row means a new exception. Its atoms are then in use.
    pub fn bind_exception(&mut self, mut context: Context, id: ExceptionId) -> Result<Context> {
        let ceilings = self.tables.declarations.exceptions[id.index()].ceilings;
        context.sees(ceilings.region)?;
        context.exceptions = self.environments.exceptions.append(context.exceptions, id);
        Ok(context.avoiding(ceilings.atoms))
    }
}
