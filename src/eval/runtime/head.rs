//! The heads of blocks: what tells one constructor from another, and how it is printed.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use rustc_hash::FxHashMap;
use tycert_schema::{Constructor, Field, Label, Name};

pub(in crate::eval) struct Head {
    pub sort: Sort,
    pub name: Name,
    /// What patterns compare: a constructor's place in its type, or the identity of a tag or
    /// of an exception.
    pub index: i64,
    /// The number by which OCaml orders the constructor.
    pub rank: i64,
    /// Whether it is the representation of an abstract type.
    pub hidden: bool,
}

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
    /// The fields are `false` and a function of `()`, or `true` and its result.
    Lazy,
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
    static IDENTITIES: Cell<i64> = const { Cell::new(0) };
}

/// A number that no other exception or object has.
pub(in crate::eval) fn identity() -> i64 {
    IDENTITIES.replace(IDENTITIES.get() + 1)
}

impl Head {
    pub fn new(sort: Sort, name: &str) -> Self {
        Self { sort, name: name.into(), index: 0, rank: 0, hidden: false }
    }

    pub fn builtin(pick: impl FnOnce(&Builtin) -> &Rc<Self>) -> Rc<Self> {
        BUILTIN.with(|heads| pick(heads).clone())
    }

    /// The heads of a variant type. Those with arguments and those without are ranked apart.
    pub fn constructors(constructors: &[Constructor], hidden: bool) -> Vec<Rc<Self>> {
        let mut ranks = [0, 0];
        let head = |(index, Constructor { name, arguments, .. }): (i64, &Constructor)| {
            let next = &mut ranks[usize::from(arguments.is_empty())];
            let rank = std::mem::replace(next, *next + 1);
            Rc::new(Self { index, rank, hidden, ..Self::new(Sort::Constructor, name) })
        };
        (0..).zip(constructors).map(head).collect()
    }

    pub fn record(fields: &[Field], hidden: bool) -> Rc<Self> {
        let sort = Sort::Record(fields.iter().map(|field| field.name.clone()).collect());
        Rc::new(Self { hidden, ..Self::new(sort, "") })
    }

    pub fn tag(label: Label, name: &str) -> Rc<Self> {
        let hash = name.bytes().fold(0i32, |h, c| h.wrapping_mul(223).wrapping_add(c.into()));
        let rank = (hash << 1 >> 1).into();
        Rc::new(Self { index: label.0.into(), rank, ..Self::new(Sort::Tag, name) })
    }

    /// An exception that is different from all others.
    pub fn exception(name: &str) -> Rc<Self> {
        Rc::new(Self { index: identity(), ..Self::new(Sort::Exception, name) })
    }

    /// The exception of the standard library with this name.
    pub fn standard(name: &str) -> Rc<Self> {
        STANDARD.with_borrow_mut(|known| match known.get(name) {
            Some(head) => head.clone(),
            None => known.entry(name.into()).or_insert(Self::exception(name)).clone(),
        })
    }
}
