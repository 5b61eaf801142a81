//! The types of literals and primitive forms: Garrigue's Tconst, derived from the
//! declarations. The forms have been through `Syntax::read_form`, so what they name exists.

use tycert_schema::*;

use super::Kernel;
use crate::kernel::core::context::Context;
use crate::kernel::core::declarations::Contents;
use crate::kernel::core::rejection::{Result, Violation, count, ensure};
use crate::kernel::core::types::{Ty, Types};
use crate::kernel::core::variance::Variances;

/// `τ₁, …, τₙ ⇒ τ`: the types of a form's operands, and of its result.
type Signature = (List<Ty>, Ty);

/// Whether a form builds a value or takes one apart. Only tags mind.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Builds,
    Matches,
}

pub fn literal(literal: &Literal) -> Result<Ty> {
    Ok(Ty::from(match literal {
        Literal::Unit => Base::Unit,
        Literal::Bool(_) => Base::Bool,
        Literal::Int(_) => Base::Int,
        Literal::Int32(_) => Base::Int32,
        Literal::Int64(_) => Base::Int64,
        Literal::Nativeint(_) => Base::Nativeint,
        Literal::Float(_) => Base::Float,
        Literal::Char(_) => Base::Char,
        Literal::String(_) => Base::String,
        _ => return Err(Violation::WrongCalculus("literal")),
    }))
}

impl<'c> Kernel<'c> {
    /// `K ⊢ Tconst(c) ≻ τ₁, …, τₙ ⇒ τ`, at the arguments `at` and for `n` operands.
    pub(super) fn tconst(
        &mut self,
        k: Context,
        c: FormId,
        role: Role,
        n: usize,
        at: &[TypeId],
    ) -> Result<Signature> {
        let (form, at) = (&self.certificate.forms[c], &self.types.arguments(at)?);
        let signature = match *form {
            Form::Exception(_) | Form::Construct(..) | Form::Record(_) => {
                let contents = self.constructor(k, form)?;
                ensure(contents.regular || role == Role::Builds, Violation::Irregular)?;
                self.well_kinded(k, &contents.kinds, at)?;
                let held = self.held(contents, 0..contents.types.len(), at)?;
                (held, self.types.open(contents.result, at)?)
            }
            Form::Field(id, n) => {
                let (whole, field) = self.field(k, id, n, at)?;
                ([whole].into(), field)
            }
            Form::Assign(id, n) => {
                let (whole, field) = self.field(k, id, n, at)?;
                ([whole, field].into(), Base::Unit.into())
            }
            Form::Update(id, ref changed) => self.update(k, id, changed, at)?,
            Form::Tag(_) | Form::ConstantTag(_) => self.structural(k, form, role, at)?,
            Form::Get(_) | Form::Structure(_) => self.structural(k, form, role, at)?,
            _ => built_in(self.types, form, n, at)?,
        };
        count("operands", signature.0.len(), n).map(|()| signature)
    }

    /// Some of the types that a constructor or record holds, at these arguments.
    fn held(
        &mut self,
        of: &Contents,
        ns: impl Iterator<Item = usize>,
        at: &[Ty],
    ) -> Result<List<Ty>> {
        ns.map(|n| self.types.open(of.types[n].0, at)).collect()
    }

    /// What a form holds, if it builds a value of a declared type or an exception.
    pub fn constructor(&mut self, k: Context, form: &Form) -> Result<&'c Contents> {
        let contents = &self.tables.declarations.contents;
        match *form {
            Form::Exception(id) => self.exception(k, id),
            Form::Construct(id, n) => Ok(&contents[id.index()][n as usize]),
            Form::Record(id) => Ok(&contents[id.index()][0]),
            _ => Err(Violation::WrongForm),
        }
    }

    /// The type of a record, and that of its n-th field.
    fn field(&mut self, k: Context, id: DeclarationId, n: u32, at: &[Ty]) -> Result<(Ty, Ty)> {
        let record = &self.tables.declarations.contents[id.index()][0];
        self.well_kinded(k, &record.kinds, at)?;
        Ok((self.types.open(record.result, at)?, self.types.open(record.types[n as usize].0, at)?))
    }

    /// The old and the new record agree on the parameters that a kept field reaches.
    fn update(
        &mut self,
        k: Context,
        id: DeclarationId,
        changed: &[u32],
        at: &[Ty],
    ) -> Result<Signature> {
        let record @ Contents { kinds, types, .. } =
            &self.tables.declarations.contents[id.index()][0];
        let kept = (0..).zip(types).filter(|(n, _)| changed.binary_search(n).is_err());
        let (kept, schemes) = (kept.map(|(_, &field)| field).collect(), &self.tables.schemes);
        let reached = Variances::default().of_variables(self.types, schemes, kinds, kept)?;
        let parameters = self.certificate.declarations[id].parameters.len();
        let free: Vec<usize> = (0..parameters).filter(|&n| !reached[n].occurs()).collect();

        count("arguments", kinds.len() + free.len(), at.len())?;
        let (new, own) = at.split_at(kinds.len());
        self.well_kinded(k, kinds, new)?;
        let mut old = new[..parameters].to_vec();
        free.iter().zip(own).for_each(|(&n, &argument)| old[n] = argument);
        let fields = self.held(record, changed.iter().map(|&n| n as usize), new)?;
        let operands = [self.types.declared(id, &old)?].into_iter().chain(fields.iter().copied());
        Ok((operands.collect(), self.types.declared(id, &new[..parameters])?))
    }

    /// Fig. 7: the first argument is a variant or record, and the others are the types of the
    /// form's labels. A tag that is built must be present; one that is matched only needs a type.
    fn structural(&mut self, k: Context, form: &Form, role: Role, at: &[Ty]) -> Result<Signature> {
        let (sort, labels, variables) = match form {
            Form::Tag(tag) => (Sort::Variant, vec![*tag], 2),
            Form::ConstantTag(tag) => (Sort::Variant, vec![*tag], 1),
            Form::Get(field) => (Sort::Record, vec![*field], 2),
            Form::Structure(fields) => (Sort::Record, fields.to_vec(), 1 + fields.len()),
            _ => return Err(Violation::WrongForm),
        };
        count("arguments", variables, at.len())?;
        let (whole, parts, nothing) = (at[0], &at[1..], self.types.tuple(&[])?);
        let types = parts.iter().copied().chain([nothing]);
        let mut relation: Vec<(Label, Ty)> = labels.into_iter().zip(types).collect();
        relation.sort_unstable();
        let labels = relation.iter().map(|&(label, _)| label).collect();
        let (required, allowed) = match (form, role) {
            (Form::Structure(_), _) => (Vec::new(), Some(labels)),
            (_, Role::Builds) => (labels, None),
            (_, Role::Matches) => (Vec::new(), None),
        };
        let kind = self.kind_of(k, whole)?;
        kind.entails(&Constraint { sort, required, allowed }, &relation)?;
        Ok(match form {
            Form::Get(_) => ([whole].into(), parts[0]),
            _ => (parts.iter().copied().collect(), whole),
        })
    }
}

/// The forms whose variables all have the kind `•`, and that name no declaration.
pub fn built_in(types: &mut Types, form: &Form, operands: usize, at: &[Ty]) -> Result<Signature> {
    let [unit, bool, int, exn] = [Base::Unit, Base::Bool, Base::Int, Base::Exn].map(Ty::from);
    // A missing argument is refused below, once the form has said how many it takes.
    let [a, b] = [0, 1].map(|n| at.get(n).copied().unwrap_or(unit));
    let (variables, operands, result): (usize, &[Ty], Ty) = match *form {
        Form::If => (1, &[bool, a, a], a),
        Form::When => (0, &[bool, unit], unit),
        Form::And | Form::Or => (0, &[bool, bool], bool),
        Form::Sequence => (2, &[a, b], b),
        Form::While => (1, &[bool, a], unit),
        Form::ForUp | Form::ForDown => {
            (1, &[int, int, types.intern(Type::Arrow(int.0, a.0))?], unit)
        }
        Form::Assert => (0, &[bool], unit),
        Form::AssertFalse | Form::Unreachable => (1, &[], a),
        Form::Raise => (1, &[exn], a),
        Form::LetException(_) => (1, &[a], a),
        Form::Lazy => (1, &[a], types.intern(Type::Lazy(a.0))?),
        Form::Labelled(parameter) => {
            (2, &[types.arrow(None, a, b)?], types.arrow(Some(parameter), a, b)?)
        }
        Form::Call(ref arguments) => return call(types, arguments, at),
        Form::Tuple(length) => (length as usize, at, types.tuple(at)?),
        Form::Array(length) => {
            count("operands", length as usize, operands)?;
            (1, &vec![a; operands], types.intern(Type::Array(a.0))?)
        }
        _ => return Err(Violation::WrongCalculus("form")),
    };
    count("arguments", variables, at.len()).map(|()| (operands.iter().copied().collect(), result))
}

/// `p₁:a₁ → … → pₙ:aₙ → r`, and the `aᵢ` that are given, leave the arrows of the others before `r`.
fn call(types: &mut Types, arguments: &[Argument], at: &[Ty]) -> Result<Signature> {
    count("arguments", arguments.len() + 1, at.len())?;
    let (mut function, mut result) = (at[arguments.len()], at[arguments.len()]);
    for (argument, &a) in arguments.iter().zip(at).rev() {
        function = types.arrow(argument.parameter, a, function)?;
        if argument.later {
            result = types.arrow(argument.parameter, a, result)?;
        }
    }
    let given = arguments.iter().zip(at).filter(|(argument, _)| !argument.later);
    Ok(([function].into_iter().chain(given.map(|(_, &a)| a)).collect(), result))
}
