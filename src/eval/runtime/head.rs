//! The heads of blocks: what tells one constructor from another, and how it is printed.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use rustc_hash::FxHashMap;
use tycert_schema::{Field, Label, Name};

pub(in crate::eval) struct Head {
    pub sort: Sort,
    pub name: Name,
    /// What patterns compare: a constructor's place in its type, or the identity of a tag or
    /// of an exception.
    pub index: i64,
    /// The number by which OCaml orders the constructor. For an exception it is negative if
    /// OCaml predefines it, 0 if the library does, and 1 if the program does.
    pub rank: i64,
    /// Whether it is the representation of an abstract type.
    pub hidden: bool,
    pub layout: Layout,
}

/// How OCaml lays a block out, which its hash shows.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::eval) enum Layout {
    Fields,
    /// A record of floats.
    Flat,
    /// A constructor that is one block with the record that it holds.
    Inline,
    Unknown,
}

/// OCaml's own exceptions, which it numbers downwards from −1.
const PREDEFINED: &str = "Out_of_memory Sys_error Failure Invalid_argument End_of_file \
    Division_by_zero Not_found Match_failure Stack_overflow Sys_blocked_io Assert_failure \
    Undefined_recursive_module";

#[derive(PartialEq, Eq)]
pub(in crate::eval) enum Sort {
    Tuple,
    Array,
    Constructor,
    Exception,
    Tag,
    /// A declared record, with the names of its fields.
    Record(Box<[Name]>),
    /// An undeclared record, with its labels in the order of their names.
    Structure(Box<[(Name, Label)]>),
    /// The fields are a function of self for each method, and then an identity.
    Object(Box<[Label]>),
    /// A structure, with the field of each member.
    Module(FxHashMap<Member, usize>),
    /// The fields are `false` and a function of `()`, or `true` and its result.
    Lazy,
}

/// The name of a value or an exception of a structure. Unlike a label, it means the same in the
/// program and in the library.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(in crate::eval) struct Member(usize);

impl Member {
    pub fn new(name: &str, is_exception: bool) -> Self {
        MEMBERS.with_borrow_mut(|known| {
            let next = Self(known.len());
            *known.entry((name.into(), is_exception)).or_insert(next)
        })
    }
}

/// The heads of the data that primitives build.
pub(in crate::eval) struct Builtin {
    pub tuple: Rc<Head>,
    pub array: Rc<Head>,
    pub lazy: Rc<Head>,
}

thread_local! {
    static BUILTIN: Builtin = {
        Builtin {
            tuple: Head::new(Sort::Tuple, "").into(),
            array: Head::new(Sort::Array, "").into(),
            lazy: Head::new(Sort::Lazy, "").into(),
        }
    };
    static STANDARD: RefCell<FxHashMap<Name, Rc<Head>>> = RefCell::default();
    static MEMBERS: RefCell<FxHashMap<(Name, bool), Member>> = RefCell::default();
    static IDENTITIES: Cell<i64> = const { Cell::new(0) };
}

/// A number that no other exception or object has.
pub(in crate::eval) fn identity() -> i64 {
    IDENTITIES.replace(IDENTITIES.get() + 1)
}

impl Head {
    pub fn new(sort: Sort, name: &str) -> Self {
        Self { sort, name: name.into(), index: 0, rank: 0, hidden: false, layout: Layout::Fields }
    }

    pub fn builtin(pick: impl FnOnce(&Builtin) -> &Rc<Self>) -> Rc<Self> {
        BUILTIN.with(|heads| pick(heads).clone())
    }

    /// The heads of a variant type, given the name, arity and layout of each constructor. Those
    /// with arguments and those without are ranked apart.
    pub fn constructors<'c>(
        all: impl Iterator<Item = (&'c str, usize, Layout)>,
        hidden: bool,
    ) -> Vec<Rc<Self>> {
        let mut ranks = [0, 0];
        let head = |(index, (name, arity, layout))| {
            let next = &mut ranks[usize::from(arity == 0)];
            let rank = std::mem::replace(next, *next + 1);
            Rc::new(Self { index, rank, hidden, layout, ..Self::new(Sort::Constructor, name) })
        };
        (0..).zip(all).map(head).collect()
    }

    pub fn record(fields: &[Field], hidden: bool, layout: Layout) -> Rc<Self> {
        let sort = Sort::Record(fields.iter().map(|field| field.name.clone()).collect());
        Rc::new(Self { hidden, layout, ..Self::new(sort, "") })
    }

    pub fn tag(label: Label, name: &str) -> Rc<Self> {
        let hash = name.bytes().fold(0i32, |h, c| h.wrapping_mul(223).wrapping_add(c.into()));
        let rank = (hash << 1 >> 1).into();
        Rc::new(Self { index: label.0.into(), rank, ..Self::new(Sort::Tag, name) })
    }

    /// An exception that is different from all others.
    pub fn exception(name: &str) -> Rc<Self> {
        Rc::new(Self { index: identity(), rank: 1, ..Self::new(Sort::Exception, name) })
    }

    /// The exception of the standard library with this name.
    pub fn standard(name: &str) -> Rc<Self> {
        STANDARD.with_borrow_mut(|known| match known.get(name) {
            Some(head) => head.clone(),
            None => {
                let place = PREDEFINED.split(' ').position(|it| it == name);
                let rank = place.map_or(0, |place| -1 - place as i64);
                let head = Self { index: identity(), rank, ..Self::new(Sort::Exception, name) };
                known.entry(name.into()).or_insert(head.into()).clone()
            }
        })
    }
}
