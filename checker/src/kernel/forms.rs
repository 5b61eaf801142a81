//! The scheme of each literal and primitive form: Garrigue's Tconst, derived from the
//! declarations. The forms have been through `Syntax::read_form`, so what they name exists.

use std::borrow::Cow;

use tycert_schema::*;

use super::declarations::Contents;
use super::rejection::{Result, Violation, count};
use super::schemes::Schemes;
use super::types::{NODE, Ty, Types};
use super::variance::Variances;

/// `κ̄ ▷ τ₁, …, τₙ ⇒ τ`
pub struct Signature {
    pub kinds: Quantifiers,
    pub operands: Vec<Ty>,
    pub result: Ty,
}

/// Whether a form builds a value or takes one apart. Only tags mind.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Term,
    Pattern,
}

pub fn literal(literal: &Literal) -> Result<Base> {
    Ok(match literal {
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
    })
}

/// Derives signatures.
pub struct Tconst<'k, 'c> {
    pub certificate: &'c Certificate,
    pub types: &'k mut Types,
    pub schemes: &'k mut Schemes<'c>,
    pub declarations: &'k [Vec<Contents>],
    pub exceptions: &'k [Contents],
}

impl Tconst<'_, '_> {
    /// The signature of a form that stands with this many operands. An arity is compared
    /// with that number before anything of its size is made.
    pub fn of(&mut self, form: &Form, role: Role, operands: usize) -> Result<Signature> {
        let plain = |variables, operands: &[Ty], result| {
            Ok(Signature { kinds: vec![None; variables], operands: operands.to_vec(), result })
        };
        let mut intern = |node| self.types.intern(node);
        let (a, b) = (intern(Type::Bound(0))?, intern(Type::Bound(1))?);
        let (unit, bool) = (intern(Type::Base(Base::Unit))?, intern(Type::Base(Base::Bool))?);
        let (int, exn) = (intern(Type::Base(Base::Int))?, intern(Type::Base(Base::Exn))?);
        match form {
            Form::If => plain(1, &[bool, a, a], a),
            Form::When => plain(0, &[bool, unit], unit),
            Form::And | Form::Or => plain(0, &[bool, bool], bool),
            Form::Sequence => plain(2, &[a, b], b),
            Form::While => plain(1, &[bool, a], unit),
            Form::ForUp | Form::ForDown => {
                plain(1, &[int, int, intern(Type::Arrow(int.0, a.0))?], unit)
            }
            Form::Assert => plain(0, &[bool], unit),
            Form::AssertFalse => plain(1, &[], a),
            Form::Raise => plain(1, &[exn], a),
            Form::LetException(_) => plain(1, &[a], a),
            Form::Lazy => plain(1, &[a], intern(Type::Lazy(a.0))?),
            Form::Array(length) => {
                count("operands", *length as usize, operands)?;
                plain(1, &vec![a; operands], intern(Type::Array(a.0))?)
            }
            Form::Tuple(length) => {
                count("operands", *length as usize, operands)?;
                let parts = self.types.indices(operands)?;
                plain(operands, &parts, self.types.intern(Type::Tuple(ids(&parts)))?)
            }
            Form::Exception(id) => built_from(self.types, &self.exceptions[id.index()], exn),
            Form::Construct(id, n) => self.construct(*id, *n as usize),
            Form::Record(id) => self.construct(*id, 0),
            Form::Field(id, n) => {
                let (kinds, record, field) = self.field(*id, *n)?;
                Ok(Signature { kinds, operands: vec![record], result: field })
            }
            Form::Assign(id, n) => {
                let (kinds, record, field) = self.field(*id, *n)?;
                Ok(Signature { kinds, operands: vec![record, field], result: unit })
            }
            Form::Update(id, changed) => self.update(*id, changed),
            Form::Tag(label) => {
                let kind = self.tag(role, *label, b)?;
                Ok(Signature { kinds: vec![kind, None], operands: vec![b], result: a })
            }
            Form::ConstantTag(label) => {
                let nothing = intern(Type::Tuple(List::new()))?;
                let kind = self.tag(role, *label, nothing)?;
                Ok(Signature { kinds: vec![kind], operands: Vec::new(), result: a })
            }
            Form::Get(label) => {
                let has = Constraint { sort: Sort::Record, required: vec![*label], allowed: None };
                let kind = self.kind(has, vec![(*label, b)])?;
                Ok(Signature { kinds: vec![kind, None], operands: vec![a], result: b })
            }
            Form::Structure(labels) => self.structure(labels, a),
            _ => Err(Violation::WrongCalculus("form")),
        }
    }

    /// The declared type at its own parameters.
    fn declared(&mut self, id: DeclarationId) -> Result<Ty> {
        let parameters = self.types.indices(self.certificate.declarations[id].parameters.len())?;
        self.types.intern(Type::Declared(id, ids(&parameters)))
    }

    fn construct(&mut self, id: DeclarationId, n: usize) -> Result<Signature> {
        let result = self.declared(id)?;
        built_from(self.types, &self.declarations[id.index()][n], result)
    }

    /// The quantifiers and type of a record, and the type of its n-th field.
    fn field(&mut self, id: DeclarationId, n: u32) -> Result<(Quantifiers, Ty, Ty)> {
        let Contents { kinds, types } = &self.declarations[id.index()][0];
        self.types.spend(NODE * kinds.len())?;
        Ok((kinds.clone(), self.declared(id)?, types[n as usize].0))
    }

    /// The old and the new record agree on the parameters that a kept field reaches.
    fn update(&mut self, id: DeclarationId, changed: &[u32]) -> Result<Signature> {
        let Signature { mut kinds, operands: fields, result } = self.construct(id, 0)?;
        let all = (0..).zip(&self.declarations[id.index()][0].types);
        let kept = all.filter(|(n, _)| changed.binary_search(n).is_err()).map(|(_, &field)| field);
        let reached =
            Variances::UNKNOWN.of_variables(self.types, self.schemes, &kinds, kept.collect())?;

        let mut old = self.types.node(result).parts();
        for (parameter, reached) in old.iter_mut().zip(reached) {
            if !reached.occurs() {
                *parameter = self.types.intern(Type::Bound(kinds.len() as u32))?.0;
                kinds.push(None);
            }
        }
        let mut operands = vec![self.types.intern(Type::Declared(id, old))?];
        operands.extend(changed.iter().map(|&n| fields[n as usize]));
        Ok(Signature { kinds, operands, result })
    }

    /// A tag that is built must be present. One that is matched only needs a type.
    fn tag(&mut self, role: Role, label: Label, argument: Ty) -> Result<Option<KindId>> {
        let required = if role == Role::Term { vec![label] } else { Vec::new() };
        self.kind(
            Constraint { sort: Sort::Variant, required, allowed: None },
            vec![(label, argument)],
        )
    }

    /// `α :: (⟨Kprod, ∅, {l₁, …, lₙ}⟩, {l₁ : α₁, …, lₙ : αₙ}) ▷ α₁, …, αₙ ⇒ α`
    fn structure(&mut self, labels: &[Label], result: Ty) -> Result<Signature> {
        let operands = self.types.indices(1 + labels.len())?[1..].to_vec();
        let mut allowed = labels.to_vec();
        allowed.sort_unstable();
        let offers =
            Constraint { sort: Sort::Record, required: Vec::new(), allowed: Some(allowed) };
        let mut kinds = vec![None; 1 + labels.len()];
        kinds[0] = self.kind(offers, labels.iter().copied().zip(operands.clone()).collect())?;
        Ok(Signature { kinds, operands, result })
    }

    fn kind(
        &mut self,
        constraint: Constraint,
        relation: Vec<(Label, Ty)>,
    ) -> Result<Option<KindId>> {
        self.schemes
            .add_kind(self.certificate, self.types, Cow::Owned(constraint), relation)
            .map(Some)
    }
}

/// A constructor or record: its operands are what it holds.
fn built_from(types: &mut Types, contents: &Contents, result: Ty) -> Result<Signature> {
    types.spend(NODE * (contents.kinds.len() + contents.types.len()))?;
    let operands = contents.types.iter().map(|&(ty, _)| ty).collect();
    Ok(Signature { kinds: contents.kinds.clone(), operands, result })
}

pub fn ids(types: &[Ty]) -> List<TypeId> {
    types.iter().map(|ty| ty.0).collect()
}
