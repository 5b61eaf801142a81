//! The δ-rules of the primitive forms: what each does once its operands are values.

use std::rc::Rc;

use rustc_hash::FxHashSet;
use tycert_schema::Label;

use super::cases::{Case, Cases, Parts, Pattern};
use super::head::{Head, Sort, identity};
use super::term::{Expr, Term};
use super::value::Value;
use super::{Abort, Reduct, Result};

#[derive(Clone)]
pub(in crate::eval) enum Operation {
    /// A block of the operands.
    Build(Rc<Head>),
    /// A block of the operands, of which the n-th goes to the n-th of these fields.
    Arrange(Rc<Head>, Rc<[usize]>),
    /// A copy of the last operand, with the others in these fields.
    Update(Rc<[u32]>),
    Field(u32),
    Assign(u32),
    Get(Label),
    Send(Label),
    Raise,
    Force,
    /// Calls its operand, with a new exception in place of this one.
    LetException(Rc<Head>),
    /// A hole for a variable of a `let rec` that builds data.
    Hole,
    /// Fills the first half of the operands with the second, which is the result.
    Tie,
}

impl Operation {
    pub fn perform(&self, mut operands: Vec<Value>) -> Result<Reduct> {
        Ok(match (self, &operands[..]) {
            (Self::Build(head), _) => {
                if let Sort::Object(_) = head.sort {
                    operands.push(identity().into());
                }
                Value::block(head.clone(), operands).into()
            }
            (Self::Arrange(head, places), _) => {
                let mut fields = operands.clone();
                places.iter().zip(operands).for_each(|(&place, value)| fields[place] = value);
                Value::block(head.clone(), fields).into()
            }
            (Self::Update(changed), [values @ .., record]) => {
                let record = record.as_block()?;
                let copy = Value::block(record.head.clone(), record.fields.borrow().clone());
                for (&n, value) in changed.iter().zip(values) {
                    copy.set_field(n as usize, value.clone())?;
                }
                copy.into()
            }
            (Self::Field(n), [record]) => record.field(*n as usize)?.into(),
            (Self::Assign(n), [record, value]) => {
                record.set_field(*n as usize, value.clone())?.into()
            }
            (Self::Get(label), [record]) => member(record, *label)?.into(),
            (Self::Send(label), [object]) => {
                Reduct::closed(Expr::app(member(object, *label)?, object.clone()))
            }
            (Self::Raise, [exception]) => return Err(Abort::Raise(exception.clone())),
            (Self::Force, [lazy]) => force(lazy)?,
            (Self::LetException(old), [Value::Closure(scope)]) => {
                let (body, environment) = scope.enter(Value::Unit)?;
                Reduct::Term(body.rename(old, &Head::exception(&old.name)), environment)
            }
            (Self::Hole, []) => Value::Hole(Rc::default()).into(),
            (Self::Tie, all) => tie(all.split_at(all.len() / 2)).into(),
            _ => return Err(Abort::Stuck("a form has the wrong operands")),
        })
    }
}

/// A field of an undeclared record, or a method as a function of self.
fn member(value: &Value, label: Label) -> Result<Value> {
    let position = match &value.as_block()?.head.sort {
        Sort::Structure(fields) => fields.iter().position(|(_, field)| *field == label),
        Sort::Object(methods) => methods.iter().position(|method| *method == label),
        _ => None,
    };
    value.field(position.ok_or(Abort::Stuck("a label is missing"))?)
}

/// `force l ⟶ match f () with v → (l ← v; v) | exception x → (l ← λ_. raise x; raise x)`
pub(in crate::eval) fn force(lazy: &Value) -> Result<Reduct> {
    if let Some(result) = lazy.as_block()?.forced() {
        return Ok(result.into());
    }
    let thunk = lazy.field(1)?;
    lazy.set_field(1, Value::continuation(|_, _| Err(Abort::standard("Lazy.Undefined", []))))?;

    let (done, failed) = (lazy.clone(), lazy.clone());
    let remember = Value::continuation(move |_, result| {
        done.set_field(0, true.into())?;
        done.set_field(1, result.clone()).map(|()| result.into())
    });
    let fail = Value::continuation(move |_, exception| {
        let again = exception.clone();
        failed.set_field(1, Value::continuation(move |_, _| Err(Abort::Raise(again.clone()))))?;
        Err(Abort::Raise(exception))
    });
    let case = |pattern, next| {
        let body = Term::from(Expr::app(next, Expr::Bound(0)));
        Case { pattern: Rc::new(pattern), variables: 1, guard: None, body }
    };
    let cases =
        [case(Pattern::Var, remember), case(Pattern::Raise(Parts(vec![Pattern::Var])), fail)];
    let call = Expr::app(thunk, Value::Unit);
    Ok(Reduct::closed(Expr::Match(call.into(), Cases::new(cases.into(), Value::Unit))))
}

/// Closes the cycles of a `let rec`. A hole in an environment is read through; one in a block
/// is overwritten.
fn tie((holes, values): (&[Value], &[Value])) -> Value {
    for (hole, value) in holes.iter().zip(values) {
        if let Value::Hole(hole) = hole {
            hole.get_or_init(|| value.filled());
        }
    }
    let (mut pending, mut seen) = (values.to_vec(), FxHashSet::default());
    while let Some(value) = pending.pop() {
        if let Value::Block(block) = &value
            && seen.insert(Rc::as_ptr(block))
        {
            for field in block.fields.borrow_mut().iter_mut() {
                *field = field.filled();
                pending.push(field.clone());
            }
        }
    }
    match values {
        [only] => only.filled(),
        _ => Value::tuple(values.iter().map(Value::filled).collect()),
    }
}
