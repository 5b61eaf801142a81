//! The declarations and the initial context, copied into the result's tables.

use tycert_schema::*;

use super::{Pass, Result};

impl Pass<'_> {
    pub(super) fn declarations(&mut self) -> Result<()> {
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
        for extension in &self.original.extensions {
            let kinds = self.substitution.quantifiers(&extension.kinds)?;
            let result = self.substitution.ty(extension.result)?;
            self.result.extensions.push(Extension {
                exception: extension.exception,
                kinds,
                result,
            });
        }
        let (mut realisations, mut unit) =
            (self.original.realisations.rows().to_vec(), self.original.unit.clone());
        let realised = realisations.iter_mut().flat_map(|it| &mut it.types).map(|it| &mut it.1);
        for function in
            realised.chain(unit.iter_mut().flat_map(|it| &mut it.types).map(|it| &mut it.2))
        {
            self.contents(&mut function.kinds, [&mut function.body])?;
        }
        (self.result.realisations, self.result.unit) = (realisations.into(), unit);
        self.result.scopes = self.original.scopes.clone();
        self.result.details = self.original.details.clone();
        Ok(())
    }

    pub(super) fn initial_context(&mut self) -> Result<()> {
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
            Definition::Indexed(constructors) => constructors.iter_mut().try_for_each(|it| {
                it.kinds = self.substitution.quantifiers(&it.kinds)?;
                self.contents(&mut [], it.arguments.iter_mut().chain([&mut it.result]))
            }),
            Definition::Row(kind) => self.contents(std::slice::from_mut(kind), []),
            Definition::Signature(signature) => signature
                .values
                .iter_mut()
                .try_for_each(|it| self.substitution.polytype(it.1).map(|scheme| it.1 = scheme)),
            Definition::Functor(it) => self.contents(&mut [], [&mut it.parameter, &mut it.result]),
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
