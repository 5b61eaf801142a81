//! The steps of a coercion's proof.

use tycert_schema::*;

use super::Emitter;
use crate::infer::derivation::{Inclusion, InclusionRule, Subtyping, label};
use crate::stack::deep;

impl Emitter<'_, '_> {
    pub(super) fn inclusion(
        &mut self,
        proof: &Subtyping,
        step: usize,
        span: Span,
    ) -> SubtypingStepId {
        let Inclusion { sub, sup, rule, premises } = &proof.steps[step];
        let (sub, sup, outer) = (self.types.ty(*sub), self.types.ty(*sup), self.types.scope());
        let mut premises = premises.clone();
        let rule = match *rule {
            InclusionRule::Equal if sub != sup && self.hypotheses.any() => {
                let (rule, premises) = (SubtypingRule::Equal, List::new());
                let equal = SubtypingStep { rule, sub: sup, sup, premises };
                let equal = self.certificate.subtyping_steps.push(equal);
                return self.rewritten(sub, sup, equal, span);
            }
            InclusionRule::Rewrite => {
                let premise = deep(|| self.inclusion(proof, premises[0], span));
                return self.rewritten(sub, sup, premise, span);
            }
            InclusionRule::Equal => SubtypingRule::Equal,
            InclusionRule::Tconstr => SubtypingRule::Tconstr,
            InclusionRule::Recursion => SubtypingRule::Recursion,
            InclusionRule::Private(hidden) => SubtypingRule::Private(self.types.list(hidden)),
            InclusionRule::InstPoly(at) => SubtypingRule::InstPoly(self.types.list(at)),
            InclusionRule::Poly(variables, at) => {
                let fresh = self.types.introduce(&[variables]);
                SubtypingRule::Poly { fresh, arguments: self.types.list(at) }
            }
            InclusionRule::Labels(sort, ref names) => {
                // The premises go in the order of their labels' rows.
                let rows = names.iter().map(|&name| self.types.rows.label(label(name)));
                let mut pairs: Vec<(Label, usize)> = rows.zip(premises).collect();
                pairs.sort_unstable();
                premises = pairs.iter().map(|&(_, premise)| premise).collect();
                let labels = pairs.iter().map(|&(label, _)| label).collect();
                if sort == Sort::Variant {
                    SubtypingRule::Variant(labels)
                } else {
                    SubtypingRule::Object(labels)
                }
            }
        };
        let premises = premises
            .into_iter()
            .map(|premise| deep(|| self.inclusion(proof, premise, span)))
            .collect();
        self.types.restore(outer);
        self.certificate.subtyping_steps.push(SubtypingStep { rule, sub, sup, premises })
    }

    /// `sub ≤ sup`, from the same for types that the hypotheses make equal to them.
    fn rewritten(
        &mut self,
        sub: TypeId,
        sup: TypeId,
        premise: SubtypingStepId,
        span: Span,
    ) -> SubtypingStepId {
        let known = &self.certificate.subtyping_steps[premise];
        let (below, above) = (known.sub, known.sup);
        if (below, above) == (sub, sup) {
            return premise;
        }
        let Some((left, right)) =
            self.equation(sub, below, span).zip(self.equation(sup, above, span))
        else {
            return premise;
        };
        let (rule, premises) = (SubtypingRule::Rewrite(left, right), [premise].into());
        self.certificate.subtyping_steps.push(SubtypingStep { rule, sub, sup, premises })
    }
}
