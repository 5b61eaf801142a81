//! Well-formed declarations, and the variance that they have.

use tycert_schema::*;

use super::rejection::{Place, Result, Violation, count, ensure, only_in};
use super::schemes::Schemes;
use super::tables::each;
use super::types::{NODE, Ty, Types};
use super::variance::{Polarity, Variances};

/// What one constructor, record or private type holds.
pub struct Contents {
    /// The parameters of its declaration, then its kinded variables.
    pub kinds: Quantifiers,
    /// Each type, locally closed under `kinds`, and its position.
    pub types: Vec<(Ty, Polarity)>,
}

impl Contents {
    /// A variable that is not a parameter is missing from the constructor's result, so a
    /// value could go in at one instance of it and come out at another. That is harmless
    /// only when its kind is exact.
    fn read(types: &mut Types, schemes: &Schemes, parameters: usize, of: Written) -> Result<Self> {
        let (hidden, held) = of;
        types.spend(NODE * parameters)?;
        let mut kinds = vec![None; parameters];
        kinds.extend(hidden.iter().copied().map(Some));
        let in_kinds = schemes.atoms_in(&kinds, kinds.len())?;
        for kind in hidden.iter().map(|id| &schemes.kinds[id.index()]) {
            types.spend(NODE * kind.relation.len()).and(kind.exact())?;
        }

        let held = held.iter().map(|&(id, position)| Ok((types.under(kinds.len(), id)?, position)));
        let held: Vec<_> = held.collect::<Result<_>>()?;
        let in_types = types.ceilings_of(held.iter().map(|&(ty, _)| ty)).atoms;
        ensure(in_kinds == 0 && in_types == 0, Violation::StrayVariable)?;
        Ok(Self { kinds, types: held })
    }
}

/// Contents as the certificate has them: the kinded variables, and the types.
type Written<'c> = (&'c [KindId], Vec<(TypeId, Polarity)>);

fn constructor(Constructor { kinds, arguments, .. }: &Constructor) -> Written<'_> {
    (kinds, arguments.iter().map(|&ty| (ty, Polarity::COVARIANT)).collect())
}

pub struct Declarations {
    /// For each type, those of each constructor, or the one of a record or private type.
    pub contents: Vec<Vec<Contents>>,
    pub exceptions: Vec<Contents>,
    pub variances: Variances,
}

impl Declarations {
    pub fn read(
        c: &Certificate,
        types: &mut Types,
        s: &Schemes,
        place: &mut Place,
    ) -> Result<Self> {
        let mut variances = Variances::default();
        let contents = each(place, "declarations", c.declarations.rows(), |declaration| {
            let (declared, written) = definition(c, &declaration.definition)?;
            let parameters = declaration.parameters.len();
            count("variances", parameters, declared.map_or(parameters, <[_]>::len))?;
            let position = |n| declared.map_or(Polarity::default(), |v| Polarity::from(v[n]));
            variances.0.push((0..parameters).map(position).collect());
            written.into_iter().map(|of| Contents::read(types, s, parameters, of)).collect()
        })?;
        let exceptions = each(place, "exceptions", c.exceptions.rows(), |exception| {
            Contents::read(types, s, 0, constructor(&exception.constructor))
        })?;
        let mut declarations = Self { contents, exceptions, variances };
        while declarations.widen_variances(types, s)? {}
        Ok(declarations)
    }

    /// One round towards the least variances that cover what is declared and what is held.
    /// Says whether it changed any.
    fn widen_variances(&mut self, types: &mut Types, schemes: &Schemes) -> Result<bool> {
        let mut changed = false;
        types.spend(self.contents.len())?;
        for (id, contents) in self.contents.iter().enumerate() {
            for Contents { kinds, types: held } in contents {
                let found = self.variances.of_variables(types, schemes, kinds, held.clone())?;
                for (known, found) in self.variances.0[id].iter_mut().zip(found) {
                    changed |= known.widen(found);
                }
            }
        }
        Ok(changed)
    }
}

/// The variance that a definition declares, if it may declare one, and what it holds.
fn definition<'c>(
    c: &Certificate,
    definition: &'c Definition,
) -> Result<(Option<&'c [Variance]>, Vec<Written<'c>>)> {
    Ok(match definition {
        Definition::Abstract(variance) => (Some(variance), Vec::new()),
        Definition::Variant(constructors) => (None, constructors.iter().map(constructor).collect()),
        Definition::Record { kinds, fields } => {
            ensure(!fields.is_empty(), Violation::TooFew("fields"))?;
            if fields.iter().any(|field| field.mutable) {
                only_in(c, Calculus::Ocaml, "mutable field")?;
            }
            let position =
                |mutable| if mutable { Polarity::INVARIANT } else { Polarity::COVARIANT };
            (None, vec![(kinds, fields.iter().map(|f| (f.ty, position(f.mutable))).collect())])
        }
        Definition::Private { variance, kinds, representation } => {
            (Some(variance), vec![(kinds, vec![(*representation, Polarity::COVARIANT)])])
        }
        _ => return Err(Violation::WrongCalculus("definition")),
    })
}
