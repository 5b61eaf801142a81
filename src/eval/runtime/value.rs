//! The values that the three semantics share.
//!
//! The store is the heap: a location is a shared block or byte sequence that can be written.

use std::cell::RefCell;
use std::rc::Rc;

use tycert_schema::Literal;

use super::environment::Environment;
use super::function::Primitive;
use super::head::{Head, Sort};
use super::hole::Hole;
use super::release::release;
use super::term::Term;
use super::{Abort, Channel, Reduct, Result, Runtime};

#[derive(Clone, Default)]
pub(in crate::eval) enum Value {
    #[default]
    Unit,
    Bool(bool),
    /// Within 63 bits.
    Int(i64),
    Int32(i32),
    Int64(i64),
    Nativeint(i64),
    Float(f64),
    Char(u8),
    /// Also a format.
    String(Rc<RefCell<Vec<u8>>>),
    Bytes(Rc<RefCell<Vec<u8>>>),
    Channel(Channel),
    Block(Rc<Block>),
    Closure(Rc<Closure>),
    Primitive(&'static Primitive),
    Partial(Rc<Partial>),
    /// The rest of a primitive that has called back into the program.
    Continuation(Rc<Continuation>),
    Hole(Rc<Hole>),
}

/// A tuple, a constructor with its arguments, a record, an array or an object.
pub(in crate::eval) struct Block {
    pub head: Rc<Head>,
    pub fields: RefCell<Vec<Value>>,
}

/// `⟨λ. e, Δ⟩`, or the function `index` of `⟨rec f̄. λ. ē, Δ⟩`.
pub(in crate::eval) struct Closure {
    pub code: Term,
    pub index: usize,
    pub environment: Environment,
}

/// A primitive with fewer arguments than its δ-rule needs.
pub(in crate::eval) struct Partial {
    pub primitive: &'static Primitive,
    pub arguments: Vec<Value>,
}

type Resume = dyn Fn(&mut Runtime, Value) -> Result<Reduct>;

pub(in crate::eval) struct Continuation(pub Box<Resume>);

impl Drop for Block {
    fn drop(&mut self) {
        release(self.fields.take());
    }
}

impl Drop for Partial {
    fn drop(&mut self) {
        release(std::mem::take(&mut self.arguments));
    }
}

impl Value {
    pub fn of_literal(literal: &Literal) -> Option<Self> {
        Some(match literal {
            Literal::Unit => Self::Unit,
            Literal::Bool(b) => Self::Bool(*b),
            Literal::Int(n) => Self::from(*n),
            Literal::Int32(n) => Self::Int32(*n),
            Literal::Int64(n) => Self::Int64(*n),
            Literal::Nativeint(n) => Self::Nativeint(*n),
            Literal::Float(x) => Self::Float(f64::from_bits(x.0)),
            Literal::Char(c) => Self::Char(*c),
            Literal::String(s) => Self::from(&*s.0),
            _ => return None,
        })
    }

    pub fn to_literal(&self) -> Option<Literal> {
        Some(match self {
            Self::Unit => Literal::Unit,
            Self::Bool(b) => Literal::Bool(*b),
            Self::Int(n) => Literal::Int(*n),
            Self::Int32(n) => Literal::Int32(*n),
            Self::Int64(n) => Literal::Int64(*n),
            Self::Nativeint(n) => Literal::Nativeint(*n),
            Self::Float(x) => Literal::Float(tycert_schema::Float(x.to_bits())),
            Self::Char(c) => Literal::Char(*c),
            Self::String(s) => Literal::String(tycert_schema::Bytes(s.borrow()[..].into())),
            _ => return None,
        })
    }

    pub fn block(head: Rc<Head>, fields: Vec<Self>) -> Self {
        Self::Block(Rc::new(Block { head, fields: RefCell::new(fields) }))
    }

    pub fn bytes(bytes: Vec<u8>) -> Self {
        Self::Bytes(Rc::new(RefCell::new(bytes)))
    }

    pub fn closure(code: Term, index: usize, environment: Environment) -> Self {
        Self::Closure(Rc::new(Closure { code, index, environment }))
    }

    pub fn continuation(resume: impl Fn(&mut Runtime, Self) -> Result<Reduct> + 'static) -> Self {
        Self::Continuation(Rc::new(Continuation(Box::new(resume))))
    }

    pub fn tuple(components: Vec<Self>) -> Self {
        Self::block(Head::builtin(|heads| &heads.tuple), components)
    }

    pub fn array(elements: Vec<Self>) -> Self {
        Self::block(Head::builtin(|heads| &heads.array), elements)
    }

    /// The first element and the rest of a list that is not empty.
    pub fn uncons(&self) -> Result<Option<(Self, Self)>> {
        match &self.as_block()?.fields.borrow()[..] {
            [] => Ok(None),
            [first, rest] => Ok(Some((first.clone(), rest.clone()))),
            _ => Err(Abort::stuck("a list is expected")),
        }
    }

    pub fn as_block(&self) -> Result<&Block> {
        match self {
            Self::Block(block) => Ok(block),
            _ => self.behind("data is expected")?.as_block(),
        }
    }

    pub fn as_bool(&self) -> Result<bool> {
        match self {
            Self::Bool(b) => Ok(*b),
            _ => self.behind("a boolean is expected")?.as_bool(),
        }
    }

    pub fn field(&self, n: usize) -> Result<Self> {
        self.as_block()?.fields.borrow().get(n).cloned().ok_or(NO_FIELD)
    }

    pub fn set_field(&self, n: usize, value: Self) -> Result<()> {
        let mut fields = self.as_block()?.fields.borrow_mut();
        fields.get_mut(n).map(|field| *field = value).ok_or(NO_FIELD)
    }

    /// Whether both are one allocation. The functions of a `rec` are made anew at each call,
    /// so their code and their environment tell.
    pub fn is_shared_with(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Closure(f), Self::Closure(g)) if f.code.is_mutual() => {
                f.code.is(&g.code) && f.index == g.index && f.environment.is(&g.environment)
            }
            _ => self.address().is_some() && self.address() == other.address(),
        }
    }

    /// What `==` compares, if the value is boxed.
    pub fn address(&self) -> Option<*const ()> {
        Some(match self {
            Self::String(text) | Self::Bytes(text) => Rc::as_ptr(text).cast(),
            Self::Block(block) if !block.is_immediate() => Rc::as_ptr(block).cast(),
            Self::Closure(closure) => Rc::as_ptr(closure).cast(),
            Self::Primitive(primitive) => std::ptr::from_ref(*primitive).cast(),
            Self::Partial(partial) => Rc::as_ptr(partial).cast(),
            Self::Continuation(continuation) => Rc::as_ptr(continuation).cast(),
            _ => return None,
        })
    }
}

const NO_FIELD: Abort = Abort::stuck("a field is missing");

impl Block {
    /// Whether it has no fields, and so no identity.
    pub fn is_immediate(&self) -> bool {
        self.fields.borrow().is_empty()
    }

    /// The result of a lazy value that has been forced.
    pub fn forced(&self) -> Option<Value> {
        match (&self.head.sort, &self.fields.borrow()[..]) {
            (Sort::Lazy, [Value::Bool(true), result]) => Some(result.filled()),
            _ => None,
        }
    }
}

macro_rules! conversions {
    ($($x:tt: $ty:ty => $value:expr,)*) => {$(
        impl From<$ty> for Value {
            #[inline]
            fn from($x: $ty) -> Self {
                $value
            }
        }
    )*};
}

conversions! {
    _: () => Self::Unit,
    b: bool => Self::Bool(b),
    n: i64 => Self::Int(n << 1 >> 1),
    n: usize => Self::from(n as i64),
    order: std::cmp::Ordering => Self::Int(order as i64),
    x: f64 => Self::Float(x),
    c: u8 => Self::Char(c),
    text: Vec<u8> => Self::String(Rc::new(RefCell::new(text))),
    text: &[u8] => Self::from(text.to_vec()),
    text: String => Self::from(text.into_bytes()),
    text: &str => Self::from(text.as_bytes()),
    value: &Value => value.clone(),
}
