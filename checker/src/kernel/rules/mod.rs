//! The typing rules: a function for each, under its figure.
//!
//! Every step states its conclusion, so a rule is checked against what its premises state.
//! It then leaves them on an agenda, each with its context, to be checked in their turn.

mod cases;
mod items;
mod objects;
mod patterns;
mod polymorphism;
mod subtyping;
mod terms;

use std::rc::Rc;

use tycert_schema::*;

use super::context::{Context, Environments};
use super::declarations::Contents;
use super::forms::Signature;
use super::rejection::{Place, Rejection, Result, Violation, ensure, row};
use super::schemes::{Scheme, Schemes};
use super::syntax::Syntax;
use super::types::{Ty, Types};
use super::variance::Variances;

pub struct Kernel<'c> {
    certificate: &'c Certificate,
    /// What is being checked.
    place: Place,
    types: Types,
    schemes: Schemes<'c>,
    declarations: Vec<Vec<Contents>>,
    exceptions: Vec<Contents>,
    variances: Variances,
    syntax: Syntax,
    /// The signature of each form as a term and as a pattern, once it is needed.
    signatures: Vec<[Option<Rc<Signature>>; 2]>,
    environments: Environments<'c>,
    agenda: Vec<Goal<'c>>,
    steps: Uses,
    pattern_steps: Uses,
    subtyping_steps: Uses,
}

/// A step whose conclusion `context ⊢ step.term : scheme` has been relied on.
#[derive(Clone, Copy)]
struct Goal<'c> {
    id: StepId,
    step: &'c Step,
    scheme: Scheme<'c>,
    context: Context,
    /// Whether a canonical derivation may have Kind GC here.
    collects: bool,
}

impl<'c> Kernel<'c> {
    pub fn new(certificate: &'c Certificate) -> Self {
        Self {
            certificate,
            place: Place::Item(0),
            types: Types::default(),
            schemes: Schemes::default(),
            declarations: Vec::new(),
            exceptions: Vec::new(),
            variances: Variances::default(),
            syntax: Syntax::default(),
            signatures: vec![[None, None]; certificate.forms.len()],
            environments: Environments::default(),
            agenda: Vec::new(),
            steps: Uses::new("steps", certificate.steps.len()),
            pattern_steps: Uses::new("pattern_steps", certificate.pattern_steps.len()),
            subtyping_steps: Uses::new("subtyping_steps", certificate.subtyping_steps.len()),
        }
    }

    pub fn reject(self, violation: Violation) -> Rejection {
        Rejection { place: self.place, violation, types: self.types.into_table() }
    }

    /// Checks every step on the agenda, and those that they put there, left to right.
    fn clear_agenda(&mut self) -> Result {
        while let Some(goal) = self.agenda.pop() {
            let older = self.agenda.len();
            self.place = Place::Step(goal.id);
            self.step(&goal)?;
            self.agenda[older..].reverse();
        }
        Ok(())
    }

    fn step(&mut self, goal: &Goal<'c>) -> Result {
        let Step { rule, term, premises, .. } = goal.step;
        earlier("steps", premises, goal.id)?;
        self.value_restriction(*term, goal.scheme)?;
        match (rule, row("terms", self.certificate.terms.rows(), *term)?) {
            (Rule::Var(arguments), variable) => self.var(goal, variable, arguments),
            (Rule::Taut, variable) => self.taut(goal, variable),
            (Rule::Inst(instantiation), _) => self.inst(goal, instantiation),
            (Rule::Gen(fresh), _) => self.generalise(goal, fresh),
            (Rule::KindGc(kinding), _) => self.kind_gc(goal, kinding),
            (Rule::Const, Term::Literal(literal)) => self.constant(goal, literal),
            (Rule::Abs(x), Term::Abs { body, .. }) => self.abs(goal, x, *body),
            (Rule::App, Term::App(f, x)) => self.app(goal, *f, *x),
            (Rule::Let(rule), Term::Let { bound, body, .. }) => {
                self.let_in(goal, rule, *bound, *body)
            }
            (Rule::Rec(rule), Term::Rec(bindings)) => self.rec(goal, rule, bindings),
            (Rule::Form(arguments), Term::Form(form, operands)) => {
                self.form(goal, *form, arguments, operands)
            }
            (Rule::Match(rule), Term::Match { scrutinee, cases }) => {
                self.match_with(goal, rule, *scrutinee, cases)
            }
            (Rule::Function(rule), Term::Function(cases)) => self.function(goal, rule, cases),
            (Rule::Try(rule), Term::Try { body, cases }) => self.try_with(goal, rule, *body, cases),
            (Rule::Object(rule), Term::Object(object)) => self.object(goal, rule, object),
            (Rule::Send(arguments), Term::Send(object, label)) => {
                self.send(goal, *object, *label, arguments)
            }
            (Rule::Coerce(proof), Term::Coerce(inner)) => self.coerce(goal, *inner, *proof),
            _ => Err(Violation::WrongRule),
        }
    }

    /// Relies on the premise `context ⊢ term : σ`, and returns the `σ` that it states.
    fn scheme_of(&mut self, context: Context, id: StepId, term: TermId) -> Result<Scheme<'c>> {
        self.rely_on(context, id, term, false)
    }

    /// The same for a premise that must state a type.
    fn type_of(&mut self, context: Context, id: StepId, term: TermId) -> Result<Ty> {
        self.scheme_of(context, id, term)?.as_type()
    }

    /// The same for the premise of an abstraction or a generalisation, where Kind GC may stand.
    fn under_binder(&mut self, context: Context, id: StepId, term: TermId) -> Result<Scheme<'c>> {
        self.rely_on(context, id, term, true)
    }

    fn rely_on(
        &mut self,
        context: Context,
        id: StepId,
        term: TermId,
        collects: bool,
    ) -> Result<Scheme<'c>> {
        let step = self.steps.take(&self.certificate.steps, id)?;
        ensure(step.term == term, Violation::WrongTerm { expected: term, found: step.term })?;
        let scheme = self.scheme(step.ty)?;
        if !scheme.kinds.is_empty() {
            self.only_in(System::Dm)?;
        }
        self.agenda.push(Goal { id, step, scheme, context, collects });
        Ok(scheme)
    }

    fn only_in(&self, system: System) -> Result {
        ensure(self.certificate.system == system, Violation::WrongSystem)
    }

    fn scheme(&self, polytype: Polytype) -> Result<Scheme<'c>> {
        self.schemes.get(&self.types, polytype)
    }

    fn base(&mut self, base: Base) -> Result<Ty> {
        self.types.intern(Type::Base(base))
    }
}

fn earlier<I: Id>(table: &'static str, premises: &[I], step: I) -> Result {
    match premises.iter().find(|&&premise| premise >= step) {
        Some(premise) => Err(Violation::Dangling(table, premise.number())),
        None => Ok(()),
    }
}

/// Which steps of a table have been relied on. A step's context comes from the one place
/// that uses it, so it may not have two.
struct Uses {
    table: &'static str,
    used: Vec<bool>,
}

impl Uses {
    fn new(table: &'static str, steps: usize) -> Self {
        Self { table, used: vec![false; steps] }
    }

    fn take<'c, I: Id, S>(&mut self, steps: &'c Table<I, S>, id: I) -> Result<&'c S> {
        let step = row(self.table, steps.rows(), id)?;
        let again = std::mem::replace(&mut self.used[id.index()], true);
        ensure(!again, Violation::Reused(id.number())).map(|()| step)
    }

    fn unused<I: Id>(&self) -> Option<I> {
        self.used.iter().position(|used| !used).map(|id| I::new(id as u32))
    }
}
