//! The typing rules of the core language, over the syntax tree of one file.
//!
//! A rule takes a piece of syntax and the type that is expected of it, and returns the term that
//! it has added to the derivation. A term's own type is the one that its rule gave it, so that
//! a clash shows at the step that needed another.

mod application;
mod bindings;
mod calls;
mod cases;
mod coercions;
mod compatible;
mod coverage;
mod data;
mod enlarging;
mod formats;
mod functions;
mod layout;
mod local_types;
mod objects;
mod patterns;
mod records;
mod recursion;
mod rules;
mod unpacking;

use std::ops::{Deref, DerefMut};

use rustc_hash::{FxHashMap, FxHashSet};
use tycert_schema::{Form, FormId, Name, PatternStepId, Term, TermId};

use super::derivation::{Conversion, Derivation, Evidence, Typing};
use super::environment::scope::{Member, Place, ValueId};
use super::reader::{Mode, Reader, Result};
use super::types::{Scheme, Ty, Tys};
use crate::source::Span;
use crate::syntax::Symbol;
use crate::syntax::ast::{self, ExprId, ModuleExprId, TypeExprId};
use crate::syntax::recursion::RecursionCheck;
pub(super) use bindings::Clause;

/// The name of a definition that the value restriction weakened, and the term that it binds.
pub(super) type Suspect = (String, Span);

/// What an expression needs of the module language.
pub(super) trait LocalModules {
    /// Types `let module name = definition`, or with `opened`, `let open definition`, and brings
    /// it into scope. The clauses go around the body.
    fn bind(
        &self,
        typer: &mut Typer,
        name: Option<Symbol>,
        definition: ModuleExprId,
        opened: bool,
    ) -> Result<Vec<Clause>>;

    /// `(module definition)`, of which a package type is expected.
    fn pack(
        &self,
        typer: &mut Typer,
        definition: ModuleExprId,
        expected: Ty,
        span: Span,
    ) -> Result<TermId>;

    /// A term of one package type, coerced to another.
    fn repack(&self, typer: &mut Typer, term: TermId, expected: Ty, span: Span) -> Result<TermId>;

    /// Unpacks a local variable of a package type as a module, and brings that into scope. The
    /// clauses go around whatever is in its scope.
    fn unpack(
        &self,
        typer: &mut Typer,
        name: Option<ast::Name>,
        variable: ValueId,
        span: Span,
    ) -> Result<Vec<Clause>>;
}

pub(super) struct Typer<'a> {
    pub reader: Reader<'a>,
    modules: &'static dyn LocalModules,
    /// How many variables of the present item are bound around the present term.
    depth: u32,
    /// What is written on a pattern, from the inside out. An alias reads it again.
    annotated: FxHashMap<PatternStepId, Vec<TypeExprId>>,
    recursion: RecursionCheck,
    /// The type of the elements of each array, on which that check depends.
    arrays: FxHashMap<ExprId, Ty>,
    /// The form of each constructor, record and call on which it may depend too.
    notable: FxHashMap<ExprId, FormId>,
    /// The occurrences of the standard `ref`, likewise.
    references: FxHashSet<ExprId>,
    /// The modules that their signature makes OCaml copy, likewise.
    copied: FxHashSet<ModuleExprId>,
    /// The functions of the prelude that are called without their optional parameters.
    shortened: FxHashMap<ValueId, ValueId>,
    /// The uses of each variable of a `let rec` whose scheme is not final yet.
    provisional: FxHashMap<ValueId, Vec<TermId>>,
    /// The patterns of the cases that have a tag.
    tagged: Vec<PatternStepId>,
    /// The last variable used that the value restriction had weakened.
    weak_use: Option<ValueId>,
    pub out: Derivation,
}

/// A derivation that waits, with all that refers to its rows.
pub(super) struct SetAside {
    out: Derivation,
    annotated: FxHashMap<PatternStepId, Vec<TypeExprId>>,
    provisional: FxHashMap<ValueId, Vec<TermId>>,
    tagged: Vec<PatternStepId>,
}

/// What to undo on leaving a binder.
#[derive(Clone, Copy)]
pub(super) struct Mark {
    scope: usize,
    depth: u32,
}

impl<'a> Deref for Typer<'a> {
    type Target = Reader<'a>;

    fn deref(&self) -> &Reader<'a> {
        &self.reader
    }
}

impl DerefMut for Typer<'_> {
    fn deref_mut(&mut self) -> &mut Self::Target {
        &mut self.reader
    }
}

impl<'a> Typer<'a> {
    pub fn new(reader: Reader<'a>, modules: &'static dyn LocalModules) -> Self {
        reader.env.types.reserve(4 * reader.ast.size().0);
        Self {
            out: Derivation::with_room(reader.ast.size()),
            reader,
            modules,
            depth: 0,
            annotated: FxHashMap::default(),
            recursion: RecursionCheck::default(),
            arrays: FxHashMap::default(),
            notable: FxHashMap::default(),
            references: FxHashSet::default(),
            copied: FxHashSet::default(),
            shortened: FxHashMap::default(),
            provisional: FxHashMap::default(),
            tagged: Vec::new(),
            weak_use: None,
        }
    }

    /// Types a program that is one expression.
    pub fn lone_expression(&mut self, expr: ExprId) -> Result {
        let definition = self.unnamed_definition(expr)?;
        self.out.items.push(definition);
        self.check_tags()
    }

    /// Runs `read` with type variables of its own, which only this item can generalise.
    pub fn as_item<T>(&mut self, read: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        let outer = std::mem::take(&mut self.annotations.variables);
        let result = read(self)?;
        self.annotations.variables = outer;
        Ok(result)
    }

    /// Starts another derivation, until [`Self::take_back`].
    pub fn set_aside(&mut self) -> SetAside {
        SetAside {
            out: std::mem::take(&mut self.out),
            annotated: std::mem::take(&mut self.annotated),
            provisional: std::mem::take(&mut self.provisional),
            tagged: std::mem::take(&mut self.tagged),
        }
    }

    pub fn take_back(&mut self, SetAside { out, annotated, provisional, tagged }: SetAside) {
        (self.out, self.annotated, self.provisional, self.tagged) =
            (out, annotated, provisional, tagged);
    }

    /// The definition to blame, if the value restriction turns out to be the cause of an error.
    pub fn suspect(&self) -> Option<Suspect> {
        let value = self.env.value(self.weak_use?);
        Some((self.text(value.name).into(), value.weakened?))
    }

    /// The name of a binder in the certificate.
    fn binder_name(&self, name: Option<Symbol>) -> Name {
        name.map_or("_", |name| self.text(name)).into()
    }

    /// A fresh variable for a part of a kinded type that is about to be `whole`. Were it
    /// younger, each level of a nest of them would have to age all the levels within.
    fn fresh_within(&mut self, whole: Ty) -> Ty {
        let types = &mut self.env.types;
        let whole = types.expand(whole);
        if types.is_variable(whole) {
            types.variable(None, types.rank(whole))
        } else {
            types.fresh()
        }
    }

    pub fn mark(&self) -> Mark {
        Mark { scope: self.scope.len(), depth: self.depth }
    }

    pub fn restore(&mut self, mark: Mark) {
        self.scope.truncate(mark.scope);
        self.depth = mark.depth;
    }

    /// Enters the scope of the next local variable, which may have no name.
    pub fn bind(&mut self, name: Option<Symbol>, scheme: Scheme) -> ValueId {
        let id =
            self.reader.value(name.unwrap_or(Symbol::WILDCARD), scheme, Place::Local(self.depth));
        self.depth += 1;
        if let Some(name) = name {
            self.scope.bind(name, Member::Value(id));
        }
        id
    }

    /// Records `term : ty`.
    pub fn conclude(&mut self, term: Term, ty: Ty, evidence: Evidence, span: Span) -> TermId {
        let is_value = self.out.is_value_term(&term, &self.env.declarations);
        self.out.term(term, Typing { ty, evidence, is_value }, span)
    }

    /// Uses a term at a type that has been unified with its own.
    #[inline]
    pub fn demand(&mut self, term: TermId, ty: Ty) -> TermId {
        if self.env.types.has_equations() && self.out.type_of(term) != ty {
            self.out.convert(term, Conversion::Cast, ty);
        }
        term
    }

    /// Unifies the type of a term with another, and uses it at that one.
    pub fn fit(&mut self, term: TermId, expected: Ty, span: Span) -> Result<TermId> {
        self.reader.expect(self.out.type_of(term), expected, span)?;
        Ok(self.demand(term, expected))
    }

    /// Records a primitive form, at these arguments for its scheme.
    fn form(&mut self, form: Form, operands: &[TermId], at: Tys, ty: Ty, span: Span) -> TermId {
        let term = Term::Form(self.out.form(form), operands.into());
        self.conclude(term, ty, Evidence::Instance(at), span)
    }
}
