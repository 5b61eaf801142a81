//! Well-formed declarations: what each constructor, record and private type holds.

use tycert_schema::*;

use super::rejection::{Place, Result, Violation, count, ensure, increasing, only_in, row};
use super::schemes::Schemes;
use super::tables::each;
use super::types::{Ceilings, Ty, Types};
use super::variance::{Polarity, Variances};

/// `∀ kinds. types ⇒ result`: what one constructor, record, private type or row holds.
pub struct Contents {
    /// The parameters of its declaration, then its kinded variables. An indexed constructor
    /// has its own instead.
    pub kinds: Quantifiers,
    /// Each type, locally closed under `kinds`, and its position.
    pub types: Vec<(Ty, Polarity)>,
    pub result: Ty,
    /// Those of all its kinds and types.
    pub ceilings: Ceilings,
    /// Whether the result's arguments are distinct variables, and all the others are exact, so
    /// that each stands for one type. Otherwise a value could go in at one instance and come out
    /// at another, and only a pattern that refines may match it.
    pub regular: bool,
}

pub struct Declarations {
    /// For each type, those of each constructor, or the one of a record, private type or row.
    pub contents: Vec<Vec<Contents>>,
    pub exceptions: Vec<Contents>,
    pub variances: Variances,
}

impl Declarations {
    pub fn read(
        c: &Certificate,
        details: &[Option<&Detail>],
        types: &mut Types,
        schemes: &Schemes,
        place: &mut Place,
    ) -> Result<Self> {
        let mut reader = Reader { c, types, schemes };
        let rows = Vec::from_iter(c.declarations.iter());
        let contents = each(place, "declarations", &rows, |&(id, declaration)| {
            let contents = reader.definition(id, declaration)?;
            let allowed = reader.types.names[id.index()].atoms;
            let stray = contents.iter().any(|it| it.ceilings.atoms > allowed);
            ensure(!stray, Violation::StrayVariable).map(|()| contents)
        })?;
        *place = Place::Row("extensions", 0);
        let extended = Vec::from_iter(c.extensions.iter().map(|it| it.exception));
        increasing("extensions", &extended)?;
        extended.last().map(|&last| row("exceptions", c.exceptions.rows(), last)).transpose()?;
        let rows = Vec::from_iter(c.exceptions.iter());
        let exceptions =
            each(place, "exceptions", &rows, |(id, exception)| match extended.binary_search(id) {
                Ok(n) => reader.extension(&exception.constructor, &c.extensions[n]),
                Err(_) => reader.exception(&exception.constructor),
            })?;
        let variances =
            Variances::read(c, details, (&contents, &exceptions), types, schemes, place)?;
        Ok(Self { contents, exceptions, variances })
    }
}

struct Reader<'r> {
    c: &'r Certificate,
    types: &'r mut Types,
    schemes: &'r Schemes<'r>,
}

impl Reader<'_> {
    fn definition(
        &mut self,
        id: DeclarationId,
        declaration: &Declaration,
    ) -> Result<Vec<Contents>> {
        let p = declaration.parameters.len();
        let parameters = self.types.variables(p)?;
        let own = self.types.declared(id, &parameters)?;
        Ok(match &declaration.definition {
            Definition::Variant(constructors) => {
                let read = |it: &Constructor| {
                    let held = self.arguments(&it.arguments)?;
                    self.plain(p, &it.kinds, held, own)
                };
                constructors.iter().map(read).collect::<Result<_>>()?
            }
            Definition::Record { kinds, fields } => {
                ensure(!fields.is_empty(), Violation::TooFew("fields"))?;
                let held = fields.iter().map(|field| self.field(field)).collect::<Result<_>>()?;
                vec![self.plain(p, kinds, held, own)?]
            }
            Definition::Private { kinds, representation, .. } => {
                let held = self.arguments(&[*representation])?;
                vec![self.plain(p, kinds, held, own)?]
            }
            Definition::Indexed(constructors) => {
                let read = |it: &IndexedConstructor| {
                    let contents = self.indexed(&it.kinds, &it.arguments, it.result)?;
                    self.builds(
                        &contents,
                        |head| matches!(head, Type::Declared(d, _) if *d == id),
                    )?;
                    Ok(contents)
                };
                constructors.iter().map(read).collect::<Result<_>>()?
            }
            Definition::Row(kind) => vec![self.row(p, *kind, own)?],
            Definition::Abstract(_) | Definition::Extensible => Vec::new(),
            Definition::Signature(_) | Definition::Functor(_) => Vec::new(),
            _ => return Err(Violation::WrongCalculus("definition")),
        })
    }

    /// Only a field may be a `Poly`.
    fn field(&self, field: &Field) -> Result<(Ty, Polarity)> {
        if field.mutable {
            only_in(self.c, Calculus::Ocaml, "mutable field")?;
        }
        let position = if field.mutable { Polarity::INVARIANT } else { Polarity::COVARIANT };
        Ok((self.types.row(field.ty)?, position))
    }

    fn arguments(&self, ids: &[TypeId]) -> Result<Vec<(Ty, Polarity)>> {
        let read = |&id| Ok((self.types.not_poly(self.types.row(id)?)?, Polarity::COVARIANT));
        ids.iter().map(read).collect()
    }

    /// Contents over `p` parameters and hidden variables, which must be exact.
    fn plain(
        &mut self,
        p: usize,
        hidden: &[KindId],
        held: Vec<(Ty, Polarity)>,
        result: Ty,
    ) -> Result<Contents> {
        let kinds = self.schemes.hidden(self.types, p, hidden)?;
        self.contents(kinds, held, result, true)
    }

    /// A row holds one hidden variable, of its kind. If that were exact, the row would be equal
    /// to every other type of that kind, whatever its arguments.
    fn row(&mut self, p: usize, kind: KindId, own: Ty) -> Result<Contents> {
        self.schemes.ceilings_of(&[Some(kind)], p)?;
        let Constraint { required, allowed, .. } = self.schemes.kinds[kind.index()].constraint;
        ensure(allowed.as_ref() != Some(required), Violation::ExactRow)?;
        let held = vec![(self.types.intern(Type::Bound(p as u32))?, Polarity::COVARIANT)];
        self.contents([vec![None; p], vec![Some(kind)]].concat(), held, own, false)
    }

    fn indexed(
        &mut self,
        kinds: &Quantifiers,
        held: &[TypeId],
        result: TypeId,
    ) -> Result<Contents> {
        let (held, result) = (self.arguments(held)?, self.types.under(kinds.len(), result)?);
        let mut contents = self.contents(kinds.clone(), held, result, true)?;
        let (indices, mut seen) = (self.types.node(result).parts(), vec![false; kinds.len()]);
        self.types.spend(indices.len())?;
        for &index in &indices {
            contents.regular &= match *self.types.node(Ty(index)) {
                Type::Bound(n) => !std::mem::replace(&mut seen[n as usize], true),
                _ => false,
            };
        }
        for (kind, _) in kinds.iter().zip(seen).filter(|&(_, seen)| !seen) {
            contents.regular &= kind.is_some_and(|id| self.schemes.kinds[id.index()].is_exact);
        }
        Ok(contents)
    }

    fn exception(&mut self, it: &Constructor) -> Result<Contents> {
        let held = self.arguments(&it.arguments)?;
        self.plain(0, &it.kinds, held, Base::Exn.into())
    }

    fn extension(&mut self, own: &Constructor, extension: &Extension) -> Result<Contents> {
        let c = self.c;
        count("kinds", 0, own.kinds.len())?;
        let contents = self.indexed(&extension.kinds, &own.arguments, extension.result)?;
        self.builds(&contents, |head| match head {
            Type::Declared(id, _) => c.declarations[*id].definition == Definition::Extensible,
            _ => *head == Type::Base(Base::Exn),
        })?;
        Ok(contents)
    }

    fn builds(&self, Contents { result, .. }: &Contents, right: impl Fn(&Type) -> bool) -> Result {
        let wrong = Violation::Shape { expected: "the constructor's own type", found: result.0 };
        ensure(right(self.types.node(*result)), wrong)
    }

    fn contents(
        &self,
        kinds: Quantifiers,
        types: Vec<(Ty, Polarity)>,
        result: Ty,
        regular: bool,
    ) -> Result<Contents> {
        let in_types = self.types.ceilings_of(types.iter().map(|&(ty, _)| ty).chain([result]));
        let ceilings = self.schemes.ceilings_of(&kinds, kinds.len())?.join(in_types);
        ceilings.closed_under(kinds.len())?;
        Ok(Contents { kinds, types, result, ceilings, regular })
    }
}
