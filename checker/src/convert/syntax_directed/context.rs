//! The declarations and the initial context, copied into the result's tables.

use tycert_schema::*;

use super::{Pass, Result};

impl Pass<'_> {
    pub(super) fn initial_context(&mut self) -> Result<()> {
        for declaration in self.original.declarations.rows() {
            let mut declaration = declaration.clone();
            self.definition(&mut declaration.definition)?;
            self.result.declarations.push(declaration);
        }
        for exception in self.original.exceptions.rows() {
            let mut exception = exception.clone();
            self.constructor(&mut exception.constructor)?;
            self.result.exceptions.push(exception);
        }
        for &(atom, kind) in &self.original.kinding {
            let entry = (self.substitution.renamed(atom)?, self.substitution.kind(kind)?);
            self.result.kinding.push(entry);
        }
        for assumption in self.original.assumptions.rows() {
            let scheme = self.substitution.polytype(assumption.scheme)?;
            self.result.assumptions.push(Assumption { scheme, ..assumption.clone() });
        }
        Ok(())
    }

    fn definition(&mut self, definition: &mut Definition) -> Result<()> {
        match definition {
            Definition::Variant(constructors) => {
                constructors.iter_mut().try_for_each(|constructor| self.constructor(constructor))
            }
            Definition::Record { kinds, fields } => {
                self.contents(kinds, fields.iter_mut().map(|field| &mut field.ty))
            }
            Definition::Private { kinds, representation, .. } => {
                self.contents(kinds, [representation])
            }
            _ => Ok(()),
        }
    }

    fn constructor(&mut self, constructor: &mut Constructor) -> Result<()> {
        self.contents(&mut constructor.kinds, constructor.arguments.iter_mut())
    }

    fn contents<'t>(
        &mut self,
        kinds: &mut [KindId],
        types: impl IntoIterator<Item = &'t mut TypeId>,
    ) -> Result<()> {
        for kind in kinds {
            *kind = self.substitution.kind(*kind)?;
        }
        for ty in types {
            *ty = self.substitution.ty(*ty)?;
        }
        Ok(())
    }
}
