//! The type constructors and exceptions that are known, those of the prelude included.

use std::ops::{Index, IndexMut};

use rustc_hash::FxHashMap;
use tycert_schema::{Base, Origin};

use super::layout::{Layout, Separability};
use super::{Arena, Level, Polarity, Ty, Types, Tys};
use crate::source::Span;
use crate::syntax::Symbol;
use crate::syntax::ast::{TypeParam, VarianceMark};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct DeclId(pub u32);

/// The built-in types are the first declarations, in the order of `predefined.mli`.
impl DeclId {
    pub const UNIT: Self = Self(0);
    pub const BOOL: Self = Self(1);
    pub const INT: Self = Self(2);
    pub const INT32: Self = Self(3);
    pub const INT64: Self = Self(4);
    pub const NATIVEINT: Self = Self(5);
    pub const FLOAT: Self = Self(6);
    pub const CHAR: Self = Self(7);
    pub const STRING: Self = Self(8);
    pub const BYTES: Self = Self(9);
    pub const EXN: Self = Self(10);
    pub const ARRAY: Self = Self(11);
    pub const LAZY: Self = Self(12);
    pub const OPTION: Self = Self(14);

    /// The types with no argument that a certificate does not declare.
    pub const BASES: [Base; 11] = {
        use Base::*;
        [Unit, Bool, Int, Int32, Int64, Nativeint, Float, Char, String, Bytes, Exn]
    };

    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// The module that something is declared in.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct ModuleId(pub u32);

impl ModuleId {
    /// The built-in types and exceptions.
    pub const PREDEFINED: Self = Self(0);
    pub const STDLIB: Self = Self(1);
}

/// `type parameters name = manifest = private definition`
#[derive(Clone, Debug)]
pub(crate) struct Decl {
    pub name: Symbol,
    pub home: ModuleId,
    pub origin: Origin,
    pub span: Span,
    pub parameters: Vec<Parameter>,
    /// What it abbreviates or re-exports, or if it is private and abstract, its representation.
    pub manifest: Option<Contents>,
    pub private: bool,
    pub definition: Definition,
    /// The declaration whose constructors or fields these are: itself, unless it re-exports them.
    pub nominal: DeclId,
    /// The number of each constructor or field.
    pub members: FxHashMap<Symbol, u32>,
    /// Whether it is the inline record of a constructor.
    pub inline: bool,
    /// Whether it is a private row. Its manifest is then a variable of the kind that it has.
    pub open: bool,
    /// What each parameter must be equal to.
    pub constraint: Option<Contents>,
    pub layout: Layout,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Parameter {
    pub written: TypeParam,
    pub variable: Ty,
    /// What a program may rely on.
    pub variance: Polarity,
    /// What the kernel will find. It sees through a private variant or record.
    pub certified: Polarity,
    pub separability: Separability,
    /// Whether it is a variable of the constraint, which comes after those that are written.
    pub implicit: bool,
}

impl Parameter {
    /// One of which nothing is known.
    pub fn unknown(variable: Ty) -> Self {
        let written =
            TypeParam { name: None, variance: None, injective: false, span: Span::default() };
        let (variance, separability) = (Polarity::BOTH, Separability::Deep);
        Self { written, variable, variance, certified: variance, separability, implicit: false }
    }

    /// Keeps what an abstract type can say of it, once its definition is forgotten.
    pub fn make_abstract(&mut self) {
        let Polarity { covariant, contravariant, injective, weak, .. } = self.variance;
        let (covariant, none) = (covariant || !contravariant, Polarity::default());
        self.certified = Polarity { covariant, contravariant, weak: contravariant, ..none };
        self.variance = Polarity { injective, weak, ..self.certified };
    }

    /// Whether it is unused, and yet has a variance in a certificate.
    pub fn is_overstated(&self) -> bool {
        self.certified.occurs() && !self.variance.occurs()
    }

    /// What its mark promises.
    pub fn declared(&self) -> Polarity {
        match self.written.variance {
            Some(VarianceMark::Covariant) => Polarity::POSITIVE.bounds(),
            Some(VarianceMark::Contravariant) => Polarity::NEGATIVE.bounds(),
            None => Polarity::BOTH,
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) enum Definition {
    Abstract,
    Variant(Vec<Constructor>),
    Record(Vec<Field>, Contents),
    /// Its constructors are among the exceptions.
    Extensible,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Constructor {
    pub name: Symbol,
    pub contents: Contents,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Field {
    pub name: Symbol,
    pub mutable: bool,
    /// The variables that it is written with. Its type may have dropped some.
    pub universals: Tys,
}

/// What a constructor, a record or an abbreviation holds.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Contents {
    /// The parameters, then the variants and objects that are written in `types`.
    pub quantifiers: Tys,
    pub types: Tys,
    /// The declared type at its parameters, or at a constructor's indices.
    pub result: Ty,
    /// Whether it is of a constructor that is written with its result. The quantifiers are then
    /// its own variables, those of the result first.
    pub indexed: bool,
}

/// A constructor of `exn`, or of another extensible type.
#[derive(Clone, Debug)]
pub(crate) struct Exception {
    pub constructor: Constructor,
    pub home: ModuleId,
    pub origin: Origin,
    pub private: bool,
    /// How it is written, unless that is with `exception`.
    pub extension: Option<Extension>,
    /// The one that it is another name for.
    pub rebinds: Option<u32>,
}

impl Exception {
    /// Whether it is printed with the constructor before it.
    pub fn continues(&self) -> bool {
        self.extension.as_ref().is_some_and(|it| it.continues)
    }
}

/// `type parameters t += …`
#[derive(Clone, Debug)]
pub(crate) struct Extension {
    pub parameters: Box<[Option<Symbol>]>,
    /// Whether another constructor comes before it there.
    pub continues: bool,
}

/// A constructor of a variant or of an extensible type.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ConstructorId {
    Variant(DeclId, u32),
    Exception(u32),
}

#[derive(Default)]
pub(crate) struct Declarations {
    pub types: Arena<Decl>,
    pub exceptions: Arena<Exception>,
}

impl Index<DeclId> for Declarations {
    type Output = Decl;

    fn index(&self, decl: DeclId) -> &Decl {
        &self.types[decl.index()]
    }
}

impl IndexMut<DeclId> for Declarations {
    fn index_mut(&mut self, decl: DeclId) -> &mut Decl {
        &mut self.types[decl.index()]
    }
}

impl Declarations {
    /// What a constructor holds, as the declaration that first defined it says.
    pub fn contents(&self, id: ConstructorId) -> Contents {
        match id {
            ConstructorId::Variant(decl, n) => {
                self[self[decl].nominal].constructors()[n as usize].contents
            }
            ConstructorId::Exception(n) => self.exceptions[n as usize].constructor.contents,
        }
    }

    /// The same for a type that is known to be a record.
    pub fn record(&self, decl: DeclId) -> Contents {
        let Definition::Record(_, contents) = self[self[decl].nominal].definition else {
            unreachable!("only a record has fields")
        };
        contents
    }

    /// The declarations from the `first` on.
    pub fn since(&self, first: usize) -> impl Iterator<Item = DeclId> + use<> {
        (first as u32..self.types.len() as u32).map(DeclId)
    }
}

impl Types {
    /// Finds the quantifiers: the parameters or the result's variables, and then the others.
    pub fn generalise_contents(&mut self, level: Level, contents: &mut Contents) {
        let roots = [&self[contents.quantifiers], &[contents.result][..], &self[contents.types]];
        contents.quantifiers = self.generalise_all(level, roots.concat());
    }
}

impl Decl {
    /// An abstract type, which is to be the declaration `id`.
    pub fn new(
        name: Symbol,
        home: ModuleId,
        origin: Origin,
        span: Span,
        parameters: Vec<Parameter>,
        id: DeclId,
    ) -> Self {
        Self {
            name,
            home,
            origin,
            span,
            parameters,
            manifest: None,
            private: false,
            definition: Definition::Abstract,
            nominal: id,
            members: FxHashMap::default(),
            inline: false,
            open: false,
            constraint: None,
            layout: Layout::default(),
        }
    }

    /// Its parameters, as types.
    pub fn variables(&self) -> Vec<Ty> {
        self.parameters.iter().map(|parameter| parameter.variable).collect()
    }

    pub fn contents_mut(&mut self) -> impl Iterator<Item = &mut Contents> {
        let (constructors, record) = match &mut self.definition {
            Definition::Variant(constructors) => (&mut constructors[..], None),
            Definition::Record(_, contents) => (&mut [][..], Some(contents)),
            Definition::Abstract | Definition::Extensible => (&mut [][..], None),
        };
        let constructors = constructors.iter_mut().map(|constructor| &mut constructor.contents);
        self.manifest.iter_mut().chain(constructors).chain(record).chain(&mut self.constraint)
    }

    pub fn constructors_mut(&mut self) -> impl Iterator<Item = &mut Contents> {
        let constructors = match &mut self.definition {
            Definition::Variant(constructors) => &mut constructors[..],
            _ => &mut [],
        };
        constructors.iter_mut().map(|constructor| &mut constructor.contents)
    }

    /// How many parameters it is written with.
    pub fn arity(&self) -> usize {
        self.parameters.partition_point(|it| !it.implicit)
    }

    /// Its manifest, if it is a private row. An alias of one is not private.
    pub fn row(&self) -> Option<Contents> {
        self.manifest.filter(|_| self.open && self.private)
    }

    /// Whether it is only another name for its manifest.
    pub fn is_abbreviation(&self) -> bool {
        self.manifest.is_some() && !self.is_private_abbreviation()
    }

    /// Whether it has no constructors or fields, and can have none.
    pub fn is_abstract(&self) -> bool {
        matches!(self.definition, Definition::Abstract)
    }

    pub fn is_private_abbreviation(&self) -> bool {
        self.private && self.is_abstract()
    }

    /// Whether it is a GADT.
    pub fn is_indexed(&self) -> bool {
        self.constructors().iter().any(|it| it.contents.indexed)
    }

    /// Whether a parameter is weak to the kernel alone, unless a certificate states its variance.
    pub fn needs_promise(&self) -> bool {
        self.parameters.iter().any(|it| it.certified.weak && !it.variance.weak)
    }

    pub fn constructors(&self) -> &[Constructor] {
        match &self.definition {
            Definition::Variant(constructors) => constructors,
            _ => &[],
        }
    }

    pub fn fields(&self) -> &[Field] {
        match &self.definition {
            Definition::Record(fields, _) => fields,
            _ => &[],
        }
    }

    /// Each type that its values hold, and whether it can be assigned.
    pub fn held(&self, types: &Types) -> Vec<(Ty, bool)> {
        let constant = |contents: Contents| types[contents.types].iter().map(|&ty| (ty, false));
        let mut held: Vec<_> = self.manifest.into_iter().flat_map(constant).collect();
        held.extend(self.constructors().iter().flat_map(|of| constant(of.contents)));
        if let Definition::Record(fields, contents) = &self.definition {
            held.extend(types[contents.types].iter().zip(fields).map(|(&ty, f)| (ty, f.mutable)));
        }
        held
    }
}
