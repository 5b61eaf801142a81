//! The δ-rules of the primitive forms: what each does once its operands are values.

use std::rc::Rc;

use tycert_schema::{Label, Name};

use super::cases::{Case, Cases, Parts, Pattern};
use super::head::{Head, Member, Sort, identity};
use super::term::Expr;
use super::value::Value;
use super::{Abort, Reduct, Result};

#[derive(Clone)]
pub(in crate::eval) enum Operation {
    /// A block of the operands.
    Build(Rc<Head>),
    /// The block of the operands, which are constants. As in OCaml, there is only one.
    Constant(Value),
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
    Member(Member),
    /// A new exception with this name. With no arguments, it stands for its constructor.
    Generate(Name),
    /// The constructor that is the first operand, with the others as its arguments.
    Construct,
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
            (Self::Constant(block), _) => block.into(),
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
            (Self::Raise, [exception]) => return Err(Abort::Raise(exception.known()?.clone())),
            (Self::Force, [lazy]) => force(lazy)?,
            (Self::Member(member), [module]) => module.member(*member)?.into(),
            (Self::Generate(name), []) => Value::block(Head::exception(name), Vec::new()).into(),
            (Self::Construct, [constructor, arguments @ ..]) => {
                Value::block(constructor.as_block()?.head.clone(), arguments.into()).into()
            }
            (Self::Hole, []) => Value::Hole(Rc::default()).into(),
            (Self::Tie, all) => tie(all.split_at(all.len() / 2))?.into(),
            _ => return Err(Abort::stuck("a form has the wrong operands")),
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
    value.field(position.ok_or(Abort::stuck("a label is missing"))?)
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
    let case = |pattern, next| Case::plain(pattern, 1, Expr::app(next, Expr::Bound(0)));
    let cases =
        [case(Pattern::Var, remember), case(Pattern::Raise(Parts(vec![Pattern::Var])), fail)];
    let call = Expr::app(thunk, Value::Unit);
    Ok(Reduct::closed(Expr::Match(call.into(), Cases::new(cases.into(), Value::Unit))))
}

/// Closes the cycles of a `let rec`.
fn tie((holes, values): (&[Value], &[Value])) -> Result<Value> {
    for (hole, value) in holes.iter().zip(values) {
        let Value::Hole(hole) = hole else { return Err(Abort::stuck("a hole is filled twice")) };
        hole.fill(value)?;
    }
    Ok(match values {
        [only] => only.filled(),
        _ => Value::tuple(values.iter().map(Value::filled).collect()),
    })
}
