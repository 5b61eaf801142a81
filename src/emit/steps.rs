//! A step for each term, and one of Kind GC under each claim that has kinded garbage.

use tycert_schema::*;

use super::Emitter;
use crate::infer::derivation::{Conversion, Evidence, Patterns, Recursion};
use crate::infer::types as graph;
use crate::stack::deep;

impl Emitter<'_, '_> {
    /// The claim of a bound term, and the premise that proves it.
    pub(super) fn claim(&mut self, claim: &graph::Claim, term: TermId) -> (Claim, StepId) {
        let outer = self.types.scope();
        let fresh = self.types.introduce(&[claim.scheme.quantifiers]);
        let scheme = self.types.scheme(claim.scheme);
        let root = self.collecting(claim.garbage, term);
        self.types.restore(outer);
        (Claim { scheme, generalise: (!fresh.atoms.is_empty()).then_some(fresh) }, root)
    }

    /// A term whose derivation has variables of its own. Those of kind `•` need no binder.
    pub(super) fn collecting(&mut self, garbage: graph::Tys, term: TermId) -> StepId {
        if garbage.is_empty() {
            return self.step(term);
        }
        self.collected(garbage, term, |this| this.step(term))
    }

    fn collected(
        &mut self,
        garbage: graph::Tys,
        term: TermId,
        premise: impl FnOnce(&mut Self) -> StepId,
    ) -> StepId {
        let outer = self.types.scope();
        let (kinding, premise) = (self.types.kinding(&[garbage]), premise(self));
        self.types.restore(outer);
        if kinding.kinds.iter().all(Option::is_none) {
            return premise;
        }
        let ty = self.certificate.steps[premise].ty;
        self.certificate.steps.push(Step::new(Rule::KindGc(Box::new(kinding)), term, ty, [premise]))
    }

    pub(super) fn step(&mut self, id: TermId) -> StepId {
        self.converted(id, self.derivation.conversions_of(id))
    }

    /// A term's own step, and then one for each of some conversions.
    #[inline]
    fn converted(&mut self, id: TermId, conversions: &[(Conversion, graph::Ty)]) -> StepId {
        match conversions.split_last() {
            None => self.own_step(id),
            Some((last, earlier)) => deep(|| self.conversion(id, last, earlier)),
        }
    }

    fn conversion(
        &mut self,
        id: TermId,
        (conversion, ty): &(Conversion, graph::Ty),
        earlier: &[(Conversion, graph::Ty)],
    ) -> StepId {
        let ty = self.types.ty(*ty);
        let (rule, premise) = match *conversion {
            Conversion::Collect(garbage) => {
                return self.collected(garbage, id, |this| this.converted(id, earlier));
            }
            Conversion::Mono(at) => (Rule::Mono(self.types.list(at)), self.converted(id, earlier)),
            Conversion::Poly(claim) => {
                let outer = self.types.scope();
                let fresh = self.types.introduce(&[claim.scheme.quantifiers]);
                let premise = self.collected(claim.garbage, id, |this| this.converted(id, earlier));
                self.types.restore(outer);
                (Rule::Poly(fresh), premise)
            }
            Conversion::Cast => {
                let own = earlier.last().map_or(self.derivation.typings[id.index()].ty, |it| it.1);
                let (own, premise) = (self.types.ty(own), self.converted(id, earlier));
                if own == ty {
                    return premise;
                }
                let Some(proof) = self.equation(own, ty, self.derivation.term_spans[id.index()])
                else {
                    return premise;
                };
                (Rule::Cast(proof), premise)
            }
        };
        self.certificate.steps.push(Step::new(rule, id, ty, [premise]))
    }

    /// Lists and `let`s nest in their last premise, so that one is reached by a loop.
    fn own_step(&mut self, mut id: TermId) -> StepId {
        let (derivation, waiting, term_atoms) =
            (self.derivation, self.waiting.len(), self.term_atoms);
        let mut done = loop {
            let ty = self.types.ty(derivation.typings[id.index()].ty);
            let (rule, premises, last) =
                match (&derivation.terms[id.index()], &derivation.typings[id.index()].evidence) {
                    (Term::Form(_, operands), &Evidence::Instance(at)) if !operands.is_empty() => {
                        let (last, at) = (operands.len() - 1, self.types.list(at));
                        let premises =
                            operands[..last].iter().map(|&operand| deep(|| self.step(operand)));
                        (Rule::Form(at), premises.collect(), operands[last])
                    }
                    (&Term::Let { bound, body, .. }, Evidence::Let(claim)) => {
                        let ((claim, bound), fresh) =
                            (deep(|| self.claim(claim, bound)), self.fresh_variables(1));
                        self.term_atoms += 1;
                        (Rule::Let(Box::new(Let { claim, fresh })), [bound].into(), body)
                    }
                    _ => {
                        let (rule, premises) =
                            deep(|| self.module_rule(id).unwrap_or_else(|| self.rule(id)));
                        break self.certificate.steps.push(Step::new(rule, id, ty, premises));
                    }
                };
            self.waiting.push(Step { rule, term: id, ty: ty.into(), premises });
            id = last;
            if !derivation.conversions_of(id).is_empty() {
                break self.step(id);
            }
        };
        for mut step in self.waiting.drain(waiting..).rev() {
            step.premises.push(done);
            done = self.certificate.steps.push(step);
        }
        self.term_atoms = term_atoms;
        done
    }

    /// The step for a term in the scope of the variables that `fresh` is for.
    fn step_under(&mut self, fresh: &Fresh<TermAtom>, id: TermId) -> StepId {
        self.under(fresh, |this| this.step(id))
    }

    pub(super) fn under<T>(
        &mut self,
        fresh: &Fresh<TermAtom>,
        emit: impl FnOnce(&mut Self) -> T,
    ) -> T {
        self.term_atoms += fresh.atoms.len() as u32;
        let emitted = emit(self);
        self.term_atoms = fresh.avoid;
        emitted
    }

    pub(super) fn fresh_variables(&self, count: usize) -> Fresh<TermAtom> {
        Fresh::above(self.term_atoms, count as u32)
    }

    fn rule(&mut self, id: TermId) -> (Rule, List<StepId>) {
        let derivation = self.derivation;
        match (&derivation.terms[id.index()], &derivation.typings[id.index()].evidence) {
            (Term::Literal(_), _) => (Rule::Const, List::new()),
            (Term::Bound(_) | Term::Free(_), &Evidence::Instance(at)) => {
                (Rule::Var(self.types.list(at)), List::new())
            }
            (&Term::Abs { body, .. }, _) => {
                let fresh = self.fresh_variables(1);
                let body = self.step_under(&fresh, body);
                (Rule::Abs(fresh), [body].into())
            }
            (&Term::App(function, argument), _) => {
                (Rule::App, [self.step(function), self.step(argument)].into())
            }
            (Term::Form(..), &Evidence::Instance(at)) => {
                (Rule::Form(self.types.list(at)), List::new())
            }
            (Term::Rec(bindings), Evidence::Rec(recursion)) => self.rec(bindings, recursion),
            (Term::Match { scrutinee, cases }, Evidence::Cases(Some(claim), patterns)) => {
                let (claim, scrutinee) = self.claim(claim, *scrutinee);
                let (arguments, cases, premises) = self.cases(Some(scrutinee), cases, patterns);
                (Rule::Match(Box::new(Match { claim, arguments, cases })), premises)
            }
            (Term::Function(cases), Evidence::Cases(_, patterns)) => {
                let (_, cases, premises) = self.cases(None, cases, patterns);
                (Rule::Function(Box::new(cases)), premises)
            }
            (Term::Try { body, cases }, Evidence::Cases(_, patterns)) => {
                let body = self.step(*body);
                let (_, cases, premises) = self.cases(Some(body), cases, patterns);
                (Rule::Try(Box::new(cases)), premises)
            }
            (Term::Object(object), Evidence::Methods(claims)) => self.object(object, claims),
            (&Term::Send(object, _), &Evidence::Instance(at)) => {
                (Rule::Send(self.types.list(at)), [self.step(object)].into())
            }
            (&Term::Coerce(inner), Evidence::Coercion(proof)) => (
                Rule::Coerce(self.inclusion(
                    proof,
                    proof.steps.len() - 1,
                    derivation.term_spans[id.index()],
                )),
                [self.step(inner)].into(),
            ),
            _ => unreachable!("each rule records the evidence that its term needs"),
        }
    }

    fn rec(&mut self, bindings: &[Recursive], recursion: &Recursion) -> (Rule, List<StepId>) {
        let (fresh, arguments) =
            (self.fresh_variables(bindings.len()), self.types.list(recursion.arguments));
        let (claims, premises): (_, Vec<_>) = self.under(&fresh, |this| {
            bindings
                .iter()
                .zip(&recursion.claims)
                .map(|(binding, claim)| this.claim(claim, binding.body))
                .unzip()
        });
        (Rule::Rec(Box::new(Rec { fresh, claims, arguments })), premises[..].into())
    }

    /// The instance at which the patterns are typed, their typing, and all the premises.
    fn cases(
        &mut self,
        first: Option<StepId>,
        cases: &[Case],
        patterns: &Patterns,
    ) -> (List<TypeId>, Cases, List<StepId>) {
        let mut premises = List::from_iter(first);
        let (arguments, typing) = self.patterns(patterns, |this, n, fresh| {
            for term in cases[n].guard.into_iter().chain([cases[n].body]) {
                premises.push(this.step_under(fresh, term));
            }
        });
        (arguments, typing, premises)
    }

    fn object(&mut self, object: &Object, claims: &[Option<graph::Claim>]) -> (Rule, List<StepId>) {
        let fresh = self.fresh_variables(1);
        let (opened, premises): (_, Vec<_>) = self.under(&fresh, |this| {
            let method = |(&(_, body), claim): (_, &Option<graph::Claim>)| {
                let Some(claim) = claim else { return (None, this.step(body)) };
                let outer = this.types.scope();
                let opened = this.types.introduce(&[claim.scheme.quantifiers]);
                let premise = this.collecting(claim.garbage, body);
                this.types.restore(outer);
                (Some(opened), premise)
            };
            object.methods.iter().zip(claims).map(method).unzip()
        });
        (Rule::Object(Box::new(Methods { fresh, opened })), premises[..].into())
    }
}
