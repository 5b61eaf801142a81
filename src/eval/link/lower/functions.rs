//! Functions, their recursion, and their labels.
//!
//! ```text
//! function cases     =  λx. match x with cases
//! ```
//! A label is erased. A function takes its arguments in the order of its type.

use tycert_schema::{Argument, Definition, Form, Literal, Pattern, PatternId};

use super::*;
use crate::eval::runtime::cases::{Case, Cases};

/// An argument of a call, or its function.
#[derive(Clone, Copy)]
enum Operand {
    Written(TermId),
    /// The variable at this depth.
    Level(u32),
}

/// `let x = match ?x with …`, which waits for the function's other parameters.
#[derive(Clone, Copy)]
struct Deferred {
    /// The place in `levels` of its first variable.
    place: usize,
    bound: TermId,
    /// If it binds a pattern: that, and how many variables it has.
    pattern: Option<(PatternId, usize)>,
}

impl<'c> Lowering<'_, 'c> {
    /// The abstraction or `function` that a term is, but for a label.
    pub(super) fn as_function(&self, id: TermId) -> Option<TermId> {
        match &self.certificate.terms[id] {
            schema::Term::Abs { .. } | schema::Term::Function(_) => Some(id),
            schema::Term::Form(form, operands)
                if matches!(self.certificate.forms[*form], Form::Labelled(_)) =>
            {
                deep(|| self.as_function(operands[0]))
            }
            _ => None,
        }
    }

    pub(super) fn labelled(&mut self, operand: TermId) -> Expr {
        match self.as_function(operand) {
            Some(function) => Expr::Abs(self.function_body(function)),
            None => Expr::Let(self.term(operand), Expr::Bound(0).into()),
        }
    }

    /// The body of an abstraction or a `function`, under its parameter.
    pub(super) fn function_body(&mut self, id: TermId) -> Term {
        self.body_after(id, Vec::new())
    }

    /// OCaml evaluates defaults only when the parameters that are written after them have come,
    /// up to the first that has a pattern to match.
    fn body_after(&mut self, id: TermId, deferred: Vec<Deferred>) -> Term {
        match &self.certificate.terms[id] {
            schema::Term::Abs { name, body } => {
                self.under([Some(name)], |this| this.rest(*body, name.starts_with('?'), deferred))
            }
            schema::Term::Function(cases) => self.under([None], |this| {
                let (parameter, place) = (this.depth - 1, this.unit.places.of_term(id));
                if let [only @ schema::Case { guard: None, .. }] = &cases[..]
                    && (deferred.is_empty() || this.is_trivial(only.pattern))
                {
                    let case =
                        this.case(only, |it| it, |this, body| this.rest(body, false, deferred));
                    return Expr::Match(this.level(parameter), Cases::new([case].into(), place))
                        .into();
                }
                this.defaults(&deferred, |this| {
                    Expr::Match(this.level(parameter), this.cases(id, cases)).into()
                })
            }),
            _ => self.linker.unknown("function").into(),
        }
    }

    fn is_trivial(&self, pattern: PatternId) -> bool {
        let c = self.certificate;
        match &c.patterns[pattern] {
            Pattern::Any | Pattern::Var | Pattern::Literal(Literal::Unit) => true,
            Pattern::Form(form, parts) if matches!(c.forms[*form], Form::Tuple(_)) => {
                parts.iter().all(|&part| deep(|| self.is_trivial(part)))
            }
            Pattern::Form(form, parts) if parts.is_empty() => {
                matches!(c.forms[*form], Form::Construct(id, _)
                if matches!(&c.declarations[id].definition, Definition::Variant(all) if all.len() == 1))
            }
            _ => false,
        }
    }

    /// OCaml reads a `let` with such a pattern as a `match`, and a default then does not wait.
    fn has_constructor(&self, pattern: PatternId) -> bool {
        let inner = |&part: &PatternId| deep(|| self.has_constructor(part));
        match &self.certificate.patterns[pattern] {
            Pattern::Literal(literal) => matches!(literal, Literal::Unit | Literal::Bool(_)),
            Pattern::Form(form, parts) => {
                matches!(self.certificate.forms[*form], Form::Construct(..) | Form::Exception(_))
                    || parts.iter().any(inner)
            }
            Pattern::Alias(part) => inner(part),
            Pattern::Or { left, right, .. } => inner(left) || inner(right),
            _ => false,
        }
    }

    /// What follows a parameter.
    fn rest(&mut self, id: TermId, is_optional: bool, mut deferred: Vec<Deferred>) -> Term {
        if let Some((default, body)) = self.as_default(id).filter(|_| is_optional) {
            deferred.push(default);
            self.linker.program.defers = true;
            self.levels
                .resize(default.place + default.pattern.map_or(1, |(_, variables)| variables), 0);
            let rest = self.rest(body, false, deferred);
            self.levels.truncate(default.place);
            return rest;
        }
        match self.as_function(id) {
            Some(function) if !deferred.is_empty() => {
                Expr::Abs(deep(|| self.body_after(function, deferred))).into()
            }
            _ => self.defaults(&deferred, |this| this.term(id)),
        }
    }

    /// A term that binds a match of the innermost variable around a function, and that function.
    fn as_default(&self, id: TermId) -> Option<(Deferred, TermId)> {
        use schema::Term::{Bound, Let, Match};
        let terms = &self.certificate.terms;
        let (bound, pattern, body) = match &terms[id] {
            Let { bound, body, .. } => (*bound, None, *body),
            Match { scrutinee, cases } => match &cases[..] {
                [only @ schema::Case { guard: None, .. }]
                    if !self.has_constructor(only.pattern) =>
                {
                    (*scrutinee, Some((only.pattern, only.names.len())), only.body)
                }
                _ => return None,
            },
            _ => return None,
        };
        let is_default =
            matches!(terms[bound], Match { scrutinee, .. } if terms[scrutinee] == Bound(0));
        let default = Deferred { place: self.levels.len(), bound, pattern };
        (is_default && self.as_function(body).is_some()).then_some((default, body))
    }

    fn defaults(&mut self, deferred: &[Deferred], last: impl FnOnce(&mut Self) -> Term) -> Term {
        let Some((&Deferred { place, bound, pattern }, rest)) = deferred.split_first() else {
            return last(self);
        };
        let later = self.levels.split_off(place);
        let bound = self.term(bound);
        self.levels.extend(later);
        let variables = pattern.map_or(1, |(_, variables)| variables);
        self.levels[place..][..variables]
            .iter_mut()
            .zip(self.depth..)
            .for_each(|(level, depth)| *level = depth);
        let body = self.under(vec![None; variables], |this| deep(|| this.defaults(rest, last)));
        let Some((pattern, _)) = pattern else { return Expr::Let(bound, body).into() };
        let case = Case { body, ..self.bare_case(pattern, variables as u32) };
        Expr::Match(bound, Cases::new([case].into(), self.unit.places.of_pattern(pattern))).into()
    }

    pub(super) fn call(
        &mut self,
        function: TermId,
        arguments: &[Argument],
        given: &[TermId],
    ) -> Expr {
        let mut given = given.iter().copied().map(Operand::Written);
        let operand = |it: &Argument| {
            (if it.later { None } else { given.next() }, it.parameter.is_some_and(|it| it.optional))
        };
        self.call_with(Operand::Written(function), arguments.iter().map(operand).collect())
    }

    /// A call whose arguments are each there or not, and optional or not. As in OCaml, the
    /// function is applied at once to those before the first gap, unless all of them are
    /// optional. Then those after the gap are evaluated, from left to right.
    fn call_with(
        &mut self,
        function: Operand,
        mut arguments: Vec<(Option<Operand>, bool)>,
    ) -> Expr {
        let gap = arguments.iter().position(|(operand, _)| operand.is_none());
        let count = match gap {
            Some(gap) if arguments[..gap].iter().all(|&(_, optional)| optional) => 0,
            _ => gap.unwrap_or(arguments.len()),
        };
        let function = self.operand(function);
        let early = arguments.drain(..count).filter_map(|(operand, _)| operand);
        let call = early.fold(function, |f, operand| Expr::app(f, self.operand(operand)).into());
        let Some(gap) = gap.map(|gap| gap - count) else { return (*call).clone() };
        let rest = |this: &mut Self| {
            let (function, mut written) = (Operand::Level(this.depth - 1), Vec::new());
            for operand in arguments[gap..].iter_mut().filter_map(|(operand, _)| operand.as_mut()) {
                if let Operand::Written(term) = *operand {
                    *operand = Operand::Level(this.depth + written.len() as u32);
                    written.push(term);
                }
            }
            this.in_order(&written, |this| {
                arguments[gap].0 = Some(Operand::Level(this.depth));
                Expr::Abs(
                    this.under([None], |this| deep(|| this.call_with(function, arguments))).into(),
                )
            })
        };
        Expr::Let(call, self.under([None], rest).into())
    }

    fn operand(&mut self, operand: Operand) -> Term {
        match operand {
            Operand::Written(term) => self.term(term),
            Operand::Level(level) => self.level(level),
        }
    }

    /// Functions are recursive closures. Anything else is built around holes, filled afterwards.
    pub(super) fn recursion(&mut self, bindings: &'c [schema::Recursive]) -> Expr {
        let (first, names) = (self.depth, bindings.iter().map(|binding| Some(&binding.name)));
        let functions: Option<Vec<_>> =
            bindings.iter().map(|it| self.as_function(it.body)).collect();
        if let Some(functions) = functions {
            let bodies =
                |this: &mut Self| functions.iter().map(|&it| this.function_body(it)).collect();
            return Expr::Rec(self.under(names, bodies));
        }
        let mut turns: Vec<usize> = (0..bindings.len()).collect();
        turns.sort_by_cached_key(|&n| order::has_static_size(self.certificate, bindings[n].body));
        let bodies: Vec<_> = turns.iter().map(|&n| bindings[n].body).collect();
        let tie = |this: &mut Self| {
            let mut all: Box<[Term]> = (first..this.depth).map(|n| this.level(n)).collect();
            let values = all[turns.len()..].to_vec();
            turns.iter().zip(values).for_each(|(n, value)| all[turns.len() + n] = value);
            Expr::Operation(Operation::Tie, all)
        };
        let tied = self.under(names, |this| this.in_order(&bodies, tie));
        let hole = || Expr::operation(Operation::Hole, []).into();
        bindings.iter().fold(tied, |body, _| Expr::Let(hole(), body.into()))
    }
}
