//! What a recursive definition stands for while it is being built, unless it is of functions.
//!
//! A hole stays where it was put, and is read through once it is filled.

use std::cell::{OnceCell, RefCell};
use std::rc::Rc;

use super::head::{Member, Sort};
use super::value::Value;
use super::{Abort, Halt, Result};
use crate::stack::deep;

#[derive(Default)]
pub(in crate::eval) struct Hole {
    content: OnceCell<Value>,
    /// The holes for the members that have been taken from it, if it is a recursive module.
    members: RefCell<Vec<(Member, Rc<Hole>)>>,
    is_member: bool,
}

impl Hole {
    /// Closes a cycle. One that is made of holes alone has no value.
    pub fn fill(self: &Rc<Self>, value: &Value) -> Result<()> {
        match value.through() {
            // OCaml lets a member be itself, for as long as it is not used.
            Value::Hole(same) if Rc::ptr_eq(self, same) && self.is_member => return Ok(()),
            Value::Hole(same) if Rc::ptr_eq(self, same) => {
                return Err(Abort::Halt(Halt::Unfounded));
            }
            value => _ = self.content.get_or_init(|| value.clone()),
        }
        let fill = |(member, hole): (Member, Rc<Self>)| deep(|| hole.fill(&value.member(member)?));
        self.members.take().into_iter().try_for_each(fill)
    }
}

impl Value {
    /// The value, or what fills it if it is a hole.
    #[inline]
    pub fn through(&self) -> &Self {
        let mut value = self;
        while let Self::Hole(hole) = value
            && let Some(content) = hole.content.get()
        {
            value = content;
        }
        value
    }

    /// A copy of the same.
    #[inline]
    pub fn filled(&self) -> Self {
        self.through().clone()
    }

    /// The same, for a rule that looks at the value, and so cannot wait for it.
    #[inline]
    pub fn known(&self) -> Result<&Self> {
        match self.through() {
            Self::Hole(hole) if hole.is_member => {
                Err(Abort::declined("the use of a recursive module while it is being defined"))
            }
            Self::Hole(_) => Err(Abort::Halt(Halt::Unfounded)),
            value => Ok(value),
        }
    }

    /// For a rule that has not found what it `expected`: it may be behind a hole.
    #[cold]
    pub fn behind(&self, expected: &'static str) -> Result<&Self> {
        if let Self::Hole(_) = self { self.known() } else { Err(Abort::stuck(expected)) }
    }

    /// `m.l`, or a hole for it if the module is still one.
    pub fn member(&self, member: Member) -> Result<Self> {
        if let Self::Hole(module) = self.through() {
            let hole = Rc::new(Hole { is_member: true, ..Hole::default() });
            module.members.borrow_mut().push((member, hole.clone()));
            return Ok(Self::Hole(hole));
        }
        match &self.as_block()?.head.sort {
            Sort::Module(places) => self.field(places.get(&member).copied().unwrap_or(usize::MAX)),
            _ => Err(Abort::stuck("a module is expected")),
        }
    }
}
