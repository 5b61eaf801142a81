//! The typing rules, over the syntax tree of one file.
//!
//! A rule takes a piece of syntax and the type that is expected of it, and returns the term that
//! it has added to the derivation. A term's own type is the one that its rule gave it, so that
//! a clash shows at the step that needed another.

mod aliases;
mod annotations;
mod application;
mod bindings;
mod cases;
mod choice;
mod clash;
mod closing;
mod coercions;
mod data;
mod declaring;
mod enlarging;
mod expressions;
mod library;
mod lookup;
mod objects;
mod patterns;
mod records;
mod recursion;
mod rows;
mod soundness;
mod structure;

use rustc_hash::FxHashMap;
use tycert_schema::{Calculus, Form, Name, Origin, PatternStepId, Term, TermId};

use super::declarations::DeclId;
use super::derivation::{Derivation, Evidence, Typing};
use super::environment::Environment;
use super::program::Suspect;
use super::scope::{Member, ModuleId, Place, Scope, Value, ValueId};
use super::types::{Scheme, Ty, Tys};
use crate::diagnostic::Diagnostic;
use crate::source::Span;
use crate::syntax::Symbol;
use crate::syntax::ast::{Ast, ExprId};
use crate::syntax::recursion::RecursionCheck;
pub(super) use library::read_prelude;

type Result<T = ()> = std::result::Result<T, Diagnostic>;

/// How a run treats a program. The last two serve to explain an error.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Mode {
    Strict,
    /// With no value restriction.
    Unrestricted,
    /// A clash is passed over, and its item is the last.
    Lenient,
}

pub(super) struct Typer<'a> {
    env: &'a mut Environment,
    ast: &'a Ast,
    /// Whose text this is.
    origin: Origin,
    mode: Mode,
    pub scope: Scope,
    /// The module that is being defined.
    home: ModuleId,
    /// How many variables of the present item are bound around the present term.
    depth: u32,
    annotations: annotations::Annotations<'a>,
    recursion: RecursionCheck,
    /// The type of the elements of each array, on which that check depends.
    arrays: FxHashMap<ExprId, Ty>,
    /// The uses of each variable of a `let rec` whose scheme is not final yet.
    provisional: FxHashMap<ValueId, Vec<TermId>>,
    /// The patterns of the cases that have a tag.
    tagged: Vec<PatternStepId>,
    /// The last variable used that the value restriction had weakened.
    weak_use: Option<ValueId>,
    pub clashed: bool,
    pub out: Derivation,
}

/// What to undo on leaving a binder.
#[derive(Clone, Copy)]
struct Mark {
    scope: usize,
    depth: u32,
}

impl<'a> Typer<'a> {
    pub fn new(
        env: &'a mut Environment,
        ast: &'a Ast,
        scope: Scope,
        home: ModuleId,
        origin: Origin,
    ) -> Self {
        env.types.reserve(4 * ast.size().0);
        Self {
            env,
            ast,
            origin,
            mode: Mode::Strict,
            scope,
            home,
            depth: 0,
            annotations: Default::default(),
            recursion: RecursionCheck::default(),
            arrays: FxHashMap::default(),
            provisional: FxHashMap::default(),
            tagged: Vec::new(),
            weak_use: None,
            clashed: false,
            out: Derivation::with_room(ast.size()),
        }
    }

    pub fn with_mode(self, mode: Mode) -> Self {
        Self { mode, ..self }
    }

    /// The definition to blame, if the value restriction turns out to be the cause of an error.
    pub fn suspect(&self) -> Option<Suspect> {
        let value = self.env.value(self.weak_use?);
        Some((self.text(value.name).into(), value.weakened?))
    }

    fn is_pure(&self) -> bool {
        self.env.calculus == Calculus::Pure
    }

    /// Declines a construct that only the calculus `ocaml` has.
    fn needs_ocaml(&self, span: Span, construct: &str) -> Result {
        if self.is_pure() && self.origin != Origin::Prelude {
            return Err(Diagnostic::declined(span, format!("{construct} in the calculus `pure`"))
                .help("the default calculus, `ocaml`, has state, objects and coercions"));
        }
        Ok(())
    }

    fn within_limits(&self, span: Span) -> Result {
        self.env.types.exhausted().map_or(Ok(()), |limit| Err(Diagnostic::limit(span, limit)))
    }

    fn text(&self, name: Symbol) -> &str {
        &self.env.names[name]
    }

    /// The name of a binder in the certificate.
    fn binder_name(&self, name: Option<Symbol>) -> Name {
        name.map_or("_", |name| self.text(name)).into()
    }

    fn base(&self, decl: DeclId) -> Ty {
        self.env.base(decl)
    }

    fn fresh(&mut self) -> Ty {
        self.env.types.fresh()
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

    fn mark(&self) -> Mark {
        Mark { scope: self.scope.len(), depth: self.depth }
    }

    fn restore(&mut self, mark: Mark) {
        self.scope.truncate(mark.scope);
        self.depth = mark.depth;
    }

    /// A variable that nothing can refer to yet.
    fn value(&mut self, name: Symbol, scheme: Scheme, place: Place) -> ValueId {
        self.env.add_value(Value { name, home: self.home, scheme, place, weakened: None })
    }

    /// Enters the scope of the next local variable, which may have no name.
    fn bind(&mut self, name: Option<Symbol>, scheme: Scheme) -> ValueId {
        let id = self.value(name.unwrap_or(Symbol::WILDCARD), scheme, Place::Local(self.depth));
        self.depth += 1;
        if let Some(name) = name {
            self.scope.bind(name, Member::Value(id));
        }
        id
    }

    /// Records `term : ty`.
    fn conclude(&mut self, term: Term, ty: Ty, evidence: Evidence, span: Span) -> TermId {
        let is_value = self.out.is_value_term(&term, &self.env.declarations);
        self.out.term(term, Typing { ty, evidence, is_value }, span)
    }

    /// Records a primitive form, at these arguments for its scheme.
    fn form(&mut self, form: Form, operands: &[TermId], at: Tys, ty: Ty, span: Span) -> TermId {
        let term = Term::Form(self.out.form(form), operands.into());
        self.conclude(term, ty, Evidence::Instance(at), span)
    }
}
