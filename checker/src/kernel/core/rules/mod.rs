//! The typing rules: a function for each, under its figure.
//!
//! A rule takes the premises of its step in order. Taking one gives the type that it states,
//! and leaves it to be checked in its turn, under the context that the rule gave it.

mod cases;
mod exceptions;
mod fields;
mod forms;
mod items;
mod objects;
mod patterns;
mod polymorphism;
mod terms;

use tycert_schema::*;

#[cfg(feature = "tools")]
pub use self::forms::built_in;
pub use self::forms::literal;
pub use self::items::program;
pub use self::patterns::{Judgement, Walk};
use super::context::{Context, Environments};
use super::derivation::Derivation;
use super::rejection::{Place, Result, Violation, ensure, present, row};
use super::schemes::{Kind, Scheme};
use super::tables::Tables;
use super::types::{Ty, Types, same};

/// The places where the core calls the layers above it.
pub trait Layers<'c> {
    /// Checks the layers' own tables, in the initial context.
    fn begin(&mut self, k: &mut Kernel<'c>, context: Context) -> Result;

    /// Checks a step whose rule is not one of the core's for this term.
    fn step(&mut self, k: &mut Kernel<'c>, goal: &Goal<'c>, rule: &'c Rule, term: &Term) -> Result;

    /// Likewise for a step of a pattern.
    fn pattern(
        &mut self,
        k: &mut Kernel<'c>,
        walk: &mut Walk<'c>,
        step: &'c PatternStep,
        judgement: Judgement<'c>,
    ) -> Result;

    /// For an item whose binder is not one of the core's, and whose claim is `scheme`: the context
    /// of the later items, and the scheme of the variable that it defines.
    fn item(
        &mut self,
        k: &mut Kernel<'c>,
        context: Context,
        binder: &'c Binder,
        scheme: Scheme<'c>,
    ) -> Result<(Context, Scheme<'c>)>;

    /// Checks what is left once the last item has given this context.
    fn end(&mut self, k: &mut Kernel<'c>, context: Context) -> Result;
}

/// Is told of each step and of its fault, if any, and says whether to go on past that fault.
/// That of `check` never does.
pub type Judge<'j> = dyn FnMut(Place, Option<&Violation>) -> bool + 'j;

pub struct Kernel<'c> {
    pub certificate: &'c Certificate,
    pub tables: &'c Tables<'c>,
    pub types: &'c mut Types,
    /// What is being checked.
    pub place: &'c mut Place,
    judge: &'c mut Judge<'c>,
    /// The scope of the present item.
    item_scope: u32,
    /// The root of the last item, for `read_ahead`.
    fetched: usize,
    pub environments: Environments<'c>,
    steps: Derivation<'c, StepId, Step, (Context, Position)>,
    pattern_steps: Derivation<'c, PatternStepId, PatternStep, (Judgement<'c>, usize)>,
}

/// Where a premise stands. A canonical derivation has Kind GC only under a binder: an
/// abstraction, a generalisation, a case or an item.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Position {
    UnderBinder,
    Elsewhere,
}

/// The conclusion `context ⊢ term : scheme` of the present step.
pub struct Goal<'c> {
    pub context: Context,
    pub term: TermId,
    pub scheme: Scheme<'c>,
}

impl Goal<'_> {
    pub fn ty(&self) -> Result<Ty> {
        self.scheme.as_type()
    }

    /// The context for a binder whose atoms must not occur in the conclusion.
    pub fn avoided(&self) -> Context {
        self.context.avoiding(self.scheme.atoms)
    }
}

impl<'c> Kernel<'c> {
    /// Checks the step that has been relied on, and all those above it.
    fn derivation(&mut self, layers: &mut dyn Layers<'c>) -> Result {
        while let Some((id, step, (context, position))) = self.steps.advance()? {
            *self.place = Place::Step(id);
            let goal = Goal { context, term: step.term, scheme: self.conclusion(step)? };
            context.sees(goal.scheme.region)?;
            self.value_restriction(goal.term, goal.scheme)?;
            let outcome = self.step(&goal, &step.rule, position, layers);
            let outcome = outcome.inspect_err(|_| self.steps.give_up());
            self.report(outcome)?;
        }
        Ok(())
    }

    /// Tells the judge of the present step's outcome.
    #[inline(always)]
    pub fn report(&mut self, outcome: Result) -> Result {
        let goes_on = (self.judge)(*self.place, outcome.as_ref().err());
        outcome.or_else(|fault| if goes_on { Ok(()) } else { Err(fault) })
    }

    /// `same`, in a rule that has more premises to take.
    #[inline(always)]
    pub fn agree(&mut self, expected: Ty, found: Ty) -> Result {
        same(expected, found).or_else(|fault| self.report(Err(fault)))
    }

    /// Takes the next premise as `context ⊢ term : ty`.
    #[inline]
    pub fn has_type(&mut self, context: Context, term: TermId, ty: Ty) -> Result {
        let found = self.type_of(context, term)?;
        self.agree(ty, found)
    }

    fn step(
        &mut self,
        goal: &Goal<'c>,
        rule: &'c Rule,
        position: Position,
        layers: &mut dyn Layers<'c>,
    ) -> Result {
        match (rule, row("terms", self.certificate.terms.rows(), goal.term)?) {
            (Rule::Var(arguments), x) => self.var(goal, x, arguments),
            (Rule::Taut, x) => self.taut(goal, x),
            (Rule::Inst(rule), _) => self.inst(goal, rule),
            (Rule::Gen(fresh), _) => self.generalise(goal, fresh),
            (Rule::KindGc(rule), _) => self.kind_gc(goal, rule, position),
            (Rule::Poly(fresh), _) => self.poly(goal, fresh),
            (Rule::Mono(at), _) => self.mono(goal, at),
            (Rule::Const, Term::Literal(c)) => self.constant(goal, c),
            (Rule::Abs(x), Term::Abs { body, .. }) => self.abs(goal, x, *body),
            (Rule::App, Term::App(f, x)) => self.app(goal, *f, *x),
            (Rule::Let(rule), Term::Let { bound, body, .. }) => {
                self.let_in(goal, rule, *bound, *body)
            }
            (Rule::Rec(rule), Term::Rec(bindings)) => self.rec(goal, rule, bindings),
            (Rule::Form(at), Term::Form(c, operands)) => self.form(goal, *c, at, operands),
            (Rule::Match(rule), Term::Match { scrutinee, cases }) => {
                self.match_with(goal, rule, *scrutinee, cases, layers)
            }
            (Rule::Function(rule), Term::Function(cases)) => {
                self.function(goal, rule, cases, layers)
            }
            (Rule::Try(rule), Term::Try { body, cases }) => {
                self.try_with(goal, rule, *body, cases, layers)
            }
            (Rule::Object(rule), Term::Object(object)) => self.object(goal, rule, object),
            (Rule::Send(at), Term::Send(object, method)) => self.send(goal, *object, *method, at),
            (rule, term) => layers.step(self, goal, rule, term),
        }
    }

    /// Takes the next premise as `context ⊢ term : σ`, and returns the `σ` that it states.
    #[inline(always)]
    pub fn premise(&mut self, context: Context, term: TermId, at: Position) -> Result<Scheme<'c>> {
        let step = self.steps.premise((context, at))?;
        ensure(step.term == term, Violation::WrongTerm { expected: term, found: step.term })?;
        let scheme = self.conclusion(step)?;
        ensure(scheme.kinds.is_empty() || self.is_dm(), Violation::WrongSystem).map(|()| scheme)
    }

    /// The same for a premise that must state a type, and is not under a binder.
    #[inline]
    pub fn type_of(&mut self, context: Context, term: TermId) -> Result<Ty> {
        self.premise(context, term, Position::Elsewhere)?.as_type()
    }

    /// What a step states. Only the rules that make or pass on a field's `Poly` type state one.
    #[inline(always)]
    fn conclusion(&self, step: &Step) -> Result<Scheme<'c>> {
        match (&step.rule, step.ty) {
            (
                Rule::Poly(_) | Rule::Form(_) | Rule::Cast(_) | Rule::KindGc(_),
                Polytype::Type(id),
            ) => Ok(Scheme::of(self.types, self.types.stated(id)?)),
            _ => self.scheme(step.ty),
        }
    }

    /// The kind of a type that must be a kinded variable or a private row.
    pub fn kind_of(&mut self, context: Context, ty: Ty) -> Result<Kind<'c>> {
        let kind = match self.types.node(ty) {
            Type::Free(atom) => self.environments.kind(context, *atom).cloned(),
            Type::Declared(id, at) => match self.certificate.declarations[*id].definition {
                Definition::Row(kind) => {
                    let at = Vec::from_iter(at.iter().copied().map(Ty));
                    self.types.spend(at.len())?;
                    self.tables.schemes.open(self.types, Some(kind), &at)?
                }
                _ => None,
            },
            _ => None,
        };
        present(kind, Violation::Shape { expected: "a kinded variable", found: ty.0 })
    }

    fn is_dm(&self) -> bool {
        self.certificate.system == System::Dm
    }

    #[inline(always)]
    pub fn scheme(&self, polytype: Polytype) -> Result<Scheme<'c>> {
        self.tables.schemes.get(self.types, polytype)
    }

    fn same_scheme(&mut self, expected: Scheme, found: Scheme) -> Result {
        self.tables.schemes.opens_to(self.types, expected, &[], found)
    }
}
