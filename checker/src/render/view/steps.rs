//! The steps for terms: each one's judgement, its side conditions, and its premises' contexts.

use std::rc::Rc;
use std::slice::Iter;

use tycert_schema::*;

use super::context::Context;
use super::{Shown, Standing, View};
use crate::Place;
use crate::render::tree::{Mark, Node, NodeId};
use crate::show::rule_name;
use crate::stack::deep;

/// The premises of a step that are still to be drawn.
pub type Premises<'c> = std::iter::Copied<Iter<'c, StepId>>;

impl<'c> View<'c> {
    /// The node for a step, and the scheme that it concludes.
    pub(super) fn step(&mut self, id: StepId, context: Context) -> (NodeId, Rc<Shown>) {
        let certificate = self.certificate;
        let step = match self.reach("step", &certificate.steps, id) {
            Ok(step) => step,
            Err(remark) => return (remark, Rc::default()),
        };
        let scheme = self.concluded(step);
        let around = self.enter(id);
        let ty = self.or_blank(&scheme.text);
        let conclusion = self.judgement(context, |t, room| t.term(step.term, room), " : ", &ty);
        let mut node = Node::new(rule_name(certificate, step), conclusion, []);
        (node.row, node.subject) = (Some(("step", id.0)), Some(step.term.0));
        node.span =
            certificate.source.as_ref().and_then(|s| s.terms.get(step.term.index()).copied());

        if context.level >= self.depth {
            node.mark = Mark::Elided;
        } else {
            let is_in_doubt = self.mark(Place::Step(id)) != Mark::Plain;
            let outer = std::mem::replace(&mut self.is_in_doubt, is_in_doubt);
            deep(|| self.rule(&mut node, step, context));
            self.is_in_doubt = outer;
        }
        self.is_wanted = around;
        node.shape = self.shape(step, &node);
        (self.push(Place::Step(id), node), scheme)
    }

    fn concluded(&mut self, step: &Step) -> Rc<Shown> {
        match &step.rule {
            Rule::Gen(fresh) => self.scheme(step.ty, Some(fresh)),
            Rule::Inst(rule) => self.scheme(step.ty, rule.fresh.as_ref()),
            // The kernel has found the two equal, and they should read alike.
            Rule::Taut if matches!(self.standing, Standing::Accepted) => self.lookup(step.term),
            _ => self.scheme(step.ty, None),
        }
    }

    fn rule(&mut self, node: &mut Node, step: &'c Step, at: Context) {
        let mut rest = step.premises.iter().copied();
        let is_in_module = match step.rule {
            Rule::Functor(_) => true,
            Rule::Let(_) | Rule::Match(_) | Rule::LetModule(_) | Rule::KindGc(_) => at.is_in_module,
            Rule::Seal(_) | Rule::Apply(_) => at.is_in_module,
            Rule::Form(_) => at.is_in_module && step.premises.len() == 1,
            _ => false,
        };
        let at = Context { is_in_module, ..at };
        match (&step.rule, self.certificate.terms.get(step.term)) {
            (Rule::Var(arguments), _) => {
                let scheme = self.lookup(step.term);
                node.conditions.extend(self.substitution(&scheme, arguments));
            }
            (Rule::Inst(rule), _) => {
                let general = self.premise(node, rest.next(), at);
                if let Some(fresh) = &rule.fresh {
                    node.conditions.extend(self.quantifier("generalise ", fresh));
                    self.opened(step.ty, fresh, at);
                }
                node.conditions.extend(self.substitution(&general, &rule.arguments));
            }
            (Rule::Gen(fresh), _) => {
                node.conditions.extend(self.quantifier("generalise ", fresh));
                let at = self.opened(step.ty, fresh, at);
                self.premise(node, rest.next(), at);
            }
            (Rule::KindGc(kinding), _) => {
                let at = self.kinding(node, "discard ", Some(kinding), at);
                self.premise(node, rest.next(), at);
            }
            (Rule::Abs(x), Some(Term::Abs { name, .. })) => {
                self.abs(node, step, name, x, &mut rest, at)
            }
            (Rule::Let(rule), Some(Term::Let { name, .. })) => {
                self.let_in(node, name, rule, &mut rest, at)
            }
            (Rule::Rec(rule), Some(Term::Rec(bindings))) => {
                self.rec(node, bindings, rule, &mut rest, at)
            }
            (Rule::Match(rule), Some(Term::Match { cases, .. })) => {
                let scheme = self.claim(node, &rule.claim, rest.next(), at);
                node.conditions.extend(self.substitution(&scheme, &rule.arguments));
                self.cases(node, cases, &rule.cases, &mut rest, at);
            }
            (Rule::Function(rule), Some(Term::Function(cases))) => {
                self.cases(node, cases, rule, &mut rest, at)
            }
            (Rule::Try(rule), Some(Term::Try { cases, .. })) => {
                self.premise(node, rest.next(), at);
                self.cases(node, cases, rule, &mut rest, at);
            }
            (Rule::Object(rule), Some(Term::Object(object))) => {
                self.object(node, step, &object.name, rule, &mut rest, at);
            }
            (Rule::Coerce(proof), _) => {
                self.premise(node, rest.next(), at);
                node.premises.push(self.subtyping(*proof, at.above()));
            }
            (Rule::Cast(proof), _) => {
                self.premise(node, rest.next(), at);
                node.premises.push(self.equation(*proof, at.above()));
            }
            (Rule::Poly(fresh), _) => node.conditions.extend(self.quantifier("generalise ", fresh)),
            (Rule::Structure(claims), _) => self.structure(node, claims, &mut rest, at),
            (Rule::Seal(realisation) | Rule::Apply(realisation), _) => {
                self.realised(node, *realisation)
            }
            (Rule::Functor(x), Some(Term::Functor(functor))) => {
                self.functor(node, step, functor, x, &mut rest, at)
            }
            (Rule::LetModule(rule), Some(Term::LetModule(it))) => {
                self.let_module(node, &it.binder.name, rule, &mut rest, at)
            }
            // A form's arguments can be read off its operands and its result.
            (Rule::Form(_), _) if !self.is_nameless() => {}
            (
                Rule::Form(arguments)
                | Rule::Send(arguments)
                | Rule::Mono(arguments)
                | Rule::Component(_, arguments),
                _,
            ) => {
                node.conditions.extend(self.arguments(arguments));
            }
            _ => {}
        }
        rest.for_each(|premise| _ = self.premise(node, Some(premise), at));
    }

    /// Draws a premise, if the step has it, and returns the scheme that it concludes.
    pub(super) fn premise(
        &mut self,
        node: &mut Node,
        id: Option<StepId>,
        at: Context,
    ) -> Rc<Shown> {
        let Some(id) = id else { return Rc::default() };
        let (premise, scheme) = self.step(id, at.above());
        node.premises.push(premise);
        scheme
    }

    /// `Γ(x)`
    fn lookup(&mut self, x: TermId) -> Rc<Shown> {
        let scheme = match self.certificate.terms.get(x) {
            Some(&Term::Bound(index)) => self.locals.iter().rev().nth(index as usize).cloned(),
            Some(&Term::Free(atom)) => self.terms.scheme_of(atom).map(|s| self.assumed(s)),
            _ => None,
        };
        scheme.unwrap_or_default()
    }
}
