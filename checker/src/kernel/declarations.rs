//! Well-formed declarations, and the variance that they have.

use tycert_schema::*;

use super::rejection::{Result, Violation, count, ensure};
use super::schemes::Schemes;
use super::types::{Ty, Types};
use super::variance::{Polarity, Variances};

/// What one constructor, record or private type holds.
pub struct Contents {
    /// The parameters of its declaration, then its kinded variables.
    pub kinds: Quantifiers,
    /// Each type, locally closed under `kinds`, and its position.
    pub types: Vec<(Ty, Polarity)>,
}

/// Reads declarations.
pub struct Reader<'k, 'c> {
    pub certificate: &'c Certificate,
    pub types: &'k mut Types,
    pub schemes: &'k Schemes<'c>,
}

impl Reader<'_, '_> {
    /// A variable that is not a parameter is missing from the constructor's result, so a
    /// value could go in at one instance of it and come out at another. That is harmless
    /// only when its kind is exact.
    fn contents(
        &mut self,
        parameters: usize,
        hidden: &[KindId],
        held: impl Iterator<Item = (TypeId, Polarity)>,
    ) -> Result<Contents> {
        self.types.spend(parameters)?;
        let mut kinds = vec![None; parameters];
        kinds.extend(hidden.iter().copied().map(Some));
        let mut atoms = self.schemes.quantifiers(self.certificate, &kinds)?;
        for &id in hidden {
            let kind = self.schemes.kind(id)?;
            self.types.spend(kind.relation.len())?;
            kind.exact()?;
        }
        let mut types = Vec::new();
        for (id, position) in held {
            let ty = self.types.under(kinds.len(), id)?;
            atoms = atoms.max(self.types.ceilings(ty).atoms);
            types.push((ty, position));
        }
        ensure(atoms == 0, Violation::StrayVariable).map(|()| Contents { kinds, types })
    }

    pub fn constructor(&mut self, parameters: usize, of: &Constructor) -> Result<Contents> {
        let arguments = of.arguments.iter().map(|&ty| (ty, Polarity::COVARIANT));
        self.contents(parameters, &of.kinds, arguments)
    }

    /// The contents of each constructor of a variant, or the one of a record or private type.
    pub fn declaration(&mut self, declaration: &Declaration) -> Result<Vec<Contents>> {
        let parameters = declaration.parameters.len();
        match &declaration.definition {
            Definition::Abstract(variance) => {
                count("variances", parameters, variance.len()).map(|()| Vec::new())
            }
            Definition::Variant(constructors) => {
                constructors.iter().map(|of| self.constructor(parameters, of)).collect()
            }
            Definition::Record { kinds, fields } => {
                let stateless = fields.iter().all(|field| !field.mutable);
                let allowed = stateless || self.certificate.calculus == Calculus::Ocaml;
                ensure(allowed, Violation::WrongCalculus("mutable field"))?;
                ensure(!fields.is_empty(), Violation::TooFew("fields"))?;
                let held = fields.iter().map(|field| match field.mutable {
                    true => (field.ty, Polarity::INVARIANT),
                    false => (field.ty, Polarity::COVARIANT),
                });
                Ok(vec![self.contents(parameters, kinds, held)?])
            }
            Definition::Private { variance, kinds, representation } => {
                count("variances", parameters, variance.len())?;
                let held = [(*representation, Polarity::COVARIANT)].into_iter();
                Ok(vec![self.contents(parameters, kinds, held)?])
            }
            _ => Err(Violation::WrongCalculus("definition")),
        }
    }

    /// The least variances that cover what is declared and what every declaration holds.
    pub fn variances(&mut self, contents: &[Vec<Contents>]) -> Result<Variances> {
        let declared = self.certificate.declarations.rows().iter().map(declared);
        let mut variances = Variances(declared.collect());
        let mut stable = false;
        while !stable {
            stable = true;
            for (id, contents) in contents.iter().enumerate() {
                self.types.spend(1 + contents.len())?;
                for Contents { kinds, types } in contents {
                    let found =
                        variances.of_variables(self.types, self.schemes, kinds, types.clone())?;
                    for (known, found) in variances.0[id].iter_mut().zip(found) {
                        stable &= known.join(found) == *known;
                        *known = known.join(found);
                    }
                }
            }
        }
        Ok(variances)
    }
}

fn declared(declaration: &Declaration) -> Vec<Polarity> {
    match &declaration.definition {
        Definition::Abstract(variance) | Definition::Private { variance, .. } => {
            variance.iter().copied().map(Polarity::from).collect()
        }
        _ => vec![Polarity::default(); declaration.parameters.len()],
    }
}
