//! The walk down a derivation, and the rules that HM(X) and B(T) have in common. B(T) reads
//! them with `true` for `C`, as B-ABS, B-APP, B-LET and B-SUB.
//!
//! The walk is depth first, so Γ is a stack, which each step cuts back to its own depth.

use tycert_schema::hmx::{Primitive, REF, Rule, Step};
use tycert_schema::{EntailmentId, Id, System, Term, TermId, Type};

use super::Kernel;
use super::constraints::{Constraint, Scheme, same_constraint, same_scheme};
use super::entailment::Fact;
use crate::kernel::core::rejection::{Place, Result, Violation, ensure, row};
use crate::kernel::core::rules::literal;
use crate::kernel::core::types::{Ty, same};

/// Γ: how many local variables it has, and a number above its atoms.
#[derive(Clone, Copy, Default)]
pub struct Context {
    depth: usize,
    pub atoms: u64,
}

impl Context {
    pub fn mentioning<'s>(self, schemes: impl IntoIterator<Item = &'s Scheme>) -> Self {
        Self { atoms: schemes.into_iter().map(|x| x.atoms).fold(self.atoms, u64::max), ..self }
    }
}

/// The context of a premise: that of the conclusion, and perhaps one more variable.
pub type Extension = (Context, Option<Vec<Scheme>>);

/// The conclusion `constraint, context ⊢ term : scheme` of the present step.
pub struct Goal {
    pub constraint: Constraint,
    pub context: Context,
    pub term: TermId,
    pub scheme: Scheme,
}

impl Goal {
    /// ```text
    /// ────────────────────── CONST, REF, ASSIGN, DEREF
    ///  C, Γ ⊢ c : Tconst(c)
    /// ```
    pub fn axiom(&self, scheme: Scheme) -> Result {
        same(scheme.body, self.scheme.body).and(same_scheme(scheme, self.scheme))
    }
}

impl Kernel<'_> {
    /// Checks the step that has been relied on, and all those above it.
    pub(super) fn derivation(&mut self) -> Result {
        while let Some((id, step, (outer, x))) = self.steps.advance()? {
            *self.place = Place::Row("hmx.steps", id.index());
            let atoms = outer.mentioning(x.iter().flatten()).atoms;
            self.locals.truncate(outer.depth);
            self.locals.extend(x);
            let context = Context { depth: self.locals.len(), atoms };
            let (constraint, scheme) = self.stated(step)?;
            self.step(&Goal { constraint, context, term: step.term, scheme }, step)?;
        }
        Ok(())
    }

    fn step(&mut self, goal: &Goal, Step { rule, premises, .. }: &Step) -> Result {
        let ground = self.is_ground();
        if ground {
            self.ground_judgement(goal)?;
        }
        match (rule, row("terms", self.certificate.terms.rows(), goal.term)?) {
            (Rule::Const, Term::Literal(c)) => {
                goal.axiom(Scheme::plain(self.types, 0, literal(c)?))
            }
            (Rule::Abs, &Term::Abs { body, .. }) => self.abs(goal, body),
            (Rule::App, &Term::App(f, x)) => self.app(goal, f, x),
            (Rule::Let, &Term::Let { bound, body, .. }) => {
                self.let_in(goal, premises.len().saturating_sub(1), bound, body)
            }
            (Rule::Sub(proof), _) => self.sub(goal, *proof),
            (Rule::Abs | Rule::App | Rule::Let, _) => Err(Violation::WrongRule),
            (_, term) if ground => self.ground_step(goal, rule, term),
            (_, term) => self.constrained_step(goal, rule, term),
        }
    }

    /// ```text
    ///   C, (Γ; x : a) ⊢ e : b
    /// ───────────────────────── ABS
    ///   C, Γ ⊢ λx. e : a → b
    /// ```
    fn abs(&mut self, goal: &Goal, e: TermId) -> Result {
        let (from, to) = self.types.as_arrow(goal.scheme.as_type()?)?;
        let x = vec![Scheme::plain(self.types, 0, from)];
        same(to, self.type_of(goal, Some(x), e)?)
    }

    /// ```text
    ///  C, Γ ⊢ f : a → b    C, Γ ⊢ x : a
    /// ────────────────────────────────── APP
    ///          C, Γ ⊢ f x : b
    /// ```
    fn app(&mut self, goal: &Goal, f: TermId, x: TermId) -> Result {
        let function = self.type_of(goal, None, f)?;
        let (from, to) = self.types.as_arrow(function)?;
        same(from, self.type_of(goal, None, x)?)?;
        same(to, goal.scheme.as_type()?)
    }

    /// ```text
    ///  C, Γ ⊢ v : σ    C, (Γ; x : σ) ⊢ e : τ        Γ ⊨ v : t' for each t' in s    Γ[x ↦ s] ⊨ e : t
    /// ─────────────────────────────────────── LET  ───────────────────────────────────────────────── B-LET
    ///       C, Γ ⊢ let x = v in e : τ                         Γ ⊨ let x = v in e : t
    /// ```
    fn let_in(&mut self, goal: &Goal, instances: usize, v: TermId, e: TermId) -> Result {
        self.may_bind(v, instances)?;
        let x = (0..instances).map(|_| self.scheme_of(goal, None, v)).collect::<Result<_>>()?;
        same(self.type_of(goal, Some(x), e)?, goal.scheme.as_type()?)
    }

    /// A term that is not a value may stand for `v`, as in `(λx. e) v`. It then has one type:
    /// no rule of HM(X) gives it a scheme, and only a value has several instances in B(T).
    pub(super) fn may_bind(&self, v: TermId, instances: usize) -> Result {
        match instances {
            0 => Err(Violation::TooFew("premises")),
            1 => Ok(()),
            _ if self.is_ground() => ensure(self.is_value(v)?, Violation::NotAValue),
            _ => Err(Violation::WrongSystem),
        }
    }

    /// ```text
    ///  C, Γ ⊢ e : τ    C ⊩ τ ≤ τ'
    /// ──────────────────────────── SUB
    ///        C, Γ ⊢ e : τ'
    /// ```
    fn sub(&mut self, goal: &Goal, proof: EntailmentId) -> Result {
        let below = self.type_of(goal, None, goal.term)?;
        self.follow(&[proof], goal.constraint, &[Fact::Subtype(below, goal.scheme.as_type()?)])
    }

    /// `Γ(x)`
    pub(super) fn lookup(&self, variable: &Term) -> Result<&[Scheme]> {
        let found = match *variable {
            Term::Bound(n) => self.locals.iter().nth_back(n as usize).ok_or(Violation::Unbound(n)),
            Term::Free(x) => self.globals.get(x.index()).ok_or(Violation::Undefined(x)),
            _ => Err(Violation::WrongRule),
        };
        found.map(Vec::as_slice)
    }

    /// `ref : ∀α. α → α ref`, `:= : ∀α. α ref → α → α` and `! : ∀α. α ref → α`
    pub(super) fn primitive(&mut self, primitive: Primitive) -> Result<Scheme> {
        let mut intern = |node| self.types.intern(node).map(|ty| ty.0);
        let alpha = intern(Type::Bound(0))?;
        let reference = intern(Type::Declared(REF, [alpha].into()))?;
        let node = match primitive {
            Primitive::Ref => Type::Arrow(alpha, reference),
            Primitive::Assign => Type::Arrow(reference, intern(Type::Arrow(alpha, alpha))?),
            Primitive::Deref => Type::Arrow(reference, alpha),
        };
        let body = Ty(intern(node)?);
        Ok(Scheme::plain(self.types, 1, body))
    }

    fn is_ground(&self) -> bool {
        self.certificate.system == System::Ground
    }

    /// Takes the next premise as `C, (Γ; x) ⊢ term : σ`, and returns its `C` and `σ`.
    pub(super) fn premise(
        &mut self,
        context: Context,
        x: Option<Vec<Scheme>>,
        term: TermId,
    ) -> Result<(Constraint, Scheme)> {
        let step = self.steps.premise((context, x))?;
        ensure(step.term == term, Violation::WrongTerm { expected: term, found: step.term })?;
        self.stated(step)
    }

    /// The same for a premise that has the goal's constraint.
    fn scheme_of(&mut self, goal: &Goal, x: Option<Vec<Scheme>>, term: TermId) -> Result<Scheme> {
        let (constraint, scheme) = self.premise(goal.context, x, term)?;
        same_constraint(goal.constraint, constraint).map(|()| scheme)
    }

    fn type_of(&mut self, goal: &Goal, x: Option<Vec<Scheme>>, term: TermId) -> Result<Ty> {
        self.scheme_of(goal, x, term)?.as_type()
    }

    fn stated(&self, step: &Step) -> Result<(Constraint, Scheme)> {
        let constraint = self.constraints.closed(step.constraint)?;
        Ok((constraint, self.constraints.scheme(self.types, step.scheme)?))
    }
}
