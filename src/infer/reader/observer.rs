//! What inference tells whoever watches it. With no observer, an event is one test of a pointer.

use super::Reader;
use crate::infer::environment::Environment;
use crate::infer::environment::scope::{ModuleId, Scope};
use crate::infer::types::{Clash, Level, Scheme, Ty, Tys};
use crate::source::Span;
use crate::syntax::Symbol;
use crate::syntax::ast::{Ast, ExprId, PatternId};

/// Is told of each event, while the types are as that event left them.
pub(crate) trait Observer {
    fn observe(&mut self, scene: Scene, event: Event, span: Span);
}

/// Where inference stands.
#[derive(Clone, Copy)]
pub(crate) struct Scene<'a> {
    pub env: &'a Environment,
    pub ast: &'a Ast,
    pub scope: &'a Scope,
    pub home: ModuleId,
}

#[derive(Clone, Copy)]
pub(crate) enum Event<'a> {
    /// A binding of a `let` begins, with what is known of its type.
    Definition { pattern: PatternId, expr: ExprId, ty: Ty, recursive: bool },
    /// Nothing is expected of an expression, so a fresh variable stands for its type.
    Unknown(Ty),
    /// A variable is used at an instance of its scheme.
    Use { name: Symbol, scheme: Scheme, arguments: Tys, ty: Ty },
    /// The type found and the type expected are about to be unified.
    Equation(Demand<'a>, Ty, Ty),
    /// How that went.
    Unified(Result<(), Clash>),
    /// The type expected already has the shape of what this word names, so there is no equation.
    Fits(&'a str, Ty),
    /// The value restriction is about to be applied to the type of a bound term.
    Restriction { level: Level, ty: Ty, is_value: bool },
    /// A name gets its scheme, or an expression that has no name.
    Bound(Binder, Option<Symbol>, Scheme),
}

/// Why two types must be equal.
#[derive(Clone, Copy)]
pub(crate) enum Demand<'a> {
    /// An expression, a pattern or whatever else this word names must fit its place.
    Fit(&'a str),
    /// What is applied to this argument must be a function.
    Call(ExprId),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Binder {
    Fun,
    Rec,
    Let,
    Pattern,
}

impl Reader<'_> {
    #[inline]
    pub fn observe(&mut self, event: Event, span: Span) {
        if let Some(observer) = &mut self.observer {
            let scene = Scene { env: self.env, ast: self.ast, scope: &self.scope, home: self.home };
            observer.observe(scene, event, span);
        }
    }

    /// Unifies the type found with the type expected. `posed` are the same two, in the nodes that
    /// the rule had them in, which tell the observer where they come from.
    #[inline]
    pub fn solve(
        &mut self,
        why: Demand,
        posed: [Ty; 2],
        [a, b]: [Ty; 2],
        span: Span,
    ) -> Result<(), Clash> {
        if self.observer.is_none() {
            return self.env.types.unify(a, b);
        }
        self.solve_observed(Event::Equation(why, posed[0], posed[1]), [a, b], span)
    }

    #[cold]
    fn solve_observed(&mut self, event: Event, [a, b]: [Ty; 2], span: Span) -> Result<(), Clash> {
        self.observe(event, span);
        let outcome = self.env.types.unify(a, b);
        self.observe(Event::Unified(outcome), span);
        outcome
    }
}
