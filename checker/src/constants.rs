//! Garrigue's Tconst as the kernel has it, for tools that write derivations.

use tycert_schema::{Base, Form, Literal, Type, TypeId};

use crate::kernel::{Ty, Types, built_in, literal};

/// `∀ᾱ. τ₁, …, τₙ ⇒ τ`, with `Bound(i)` for `αᵢ`.
pub struct Signature {
    /// The table of the other fields.
    pub types: Vec<Type>,
    pub variables: usize,
    pub operands: Vec<TypeId>,
    pub result: TypeId,
}

fn with_bases() -> Option<Types> {
    let mut types = Types::default();
    types.intern_bases().ok().map(|()| types)
}

/// The type of a literal.
pub fn of_literal(constant: &Literal) -> Option<Base> {
    match with_bases()?.node(literal(constant).ok()?) {
        Type::Base(base) => Some(*base),
        _ => None,
    }
}

/// The signature of a form that names no declaration and no label, with this many operands.
pub fn of_form(form: &Form, operands: usize) -> Option<Signature> {
    let (mut types, mut at) = (with_bases()?, Vec::<Ty>::new());
    // No form has more variables than one for each operand and one for its result.
    for next in 0..=operands as u32 + 1 {
        if let Ok((operands, result)) = built_in(&mut types, form, operands, &at) {
            let (operands, types) = (operands.iter().map(|ty| ty.0).collect(), types.into_table());
            return Some(Signature { types, variables: at.len(), operands, result: result.0 });
        }
        at.push(types.intern(Type::Bound(next)).ok()?);
    }
    None
}
