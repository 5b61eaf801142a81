//! The steps for patterns, and the schemes of their variables.

use rustc_hash::FxHashMap;
use tycert_schema::*;

use super::Emitter;
use crate::infer::derivation::{Matching, MatchingRule, Patterns};
use crate::infer::types as graph;
use crate::stack::deep;
use crate::syntax::Symbol;

/// The scheme of each variable of a pattern, where that may matter to its step.
type Schemes = FxHashMap<Symbol, graph::Scheme>;

impl Emitter<'_, '_> {
    /// The instance of the matched scheme, and the typing of the patterns at it. What each pattern
    /// brings is in scope while `case` is called with its number and the atoms of its variables.
    pub(super) fn patterns(
        &mut self,
        patterns: &Patterns,
        mut case: impl FnMut(&mut Self, usize, &Fresh<TermAtom>),
    ) -> (List<TypeId>, Cases) {
        let (env, outer, known) = (self.env, self.types.scope(), self.hypotheses.mark());
        let is_needed = patterns.kinding.iter().any(|list| !list.is_empty());
        let kinding = is_needed.then(|| self.types.kinding(&patterns.kinding));
        let (arguments, inner) = (self.types.list(patterns.arguments), self.types.scope());
        let may_cast = !self.derivation.refinements.is_empty();
        let bindings = patterns.cases.iter().enumerate().map(|(n, (root, variables))| {
            if may_cast {
                // The last body has used these atoms for variables of its own.
                self.types.restore(outer);
                self.types.introduce(&patterns.kinding);
            }
            self.types.restore(inner);
            let values = variables.iter().map(|&id| env.value(id));
            let notable = values.clone().filter(|it| may_cast || !it.scheme.quantifiers.is_empty());
            let schemes = notable.map(|value| (value.name, value.scheme)).collect();
            let bindings = Bindings {
                root: self.pattern_step(*root, None, &schemes),
                types: values.map(|value| self.types.scheme(value.scheme)).collect(),
                fresh: self.fresh_variables(variables.len()),
            };
            if self.types.scope() == inner {
                self.types.restore(outer);
            }
            case(self, n, &bindings.fresh);
            self.hypotheses.restore(known);
            bindings
        });
        let cases = Cases { kinding, patterns: bindings.collect() };
        self.types.restore(outer);
        (arguments, cases)
    }

    /// The step for a pattern, cast if its own type is not the one that is wanted of it.
    fn pattern_step(
        &mut self,
        id: PatternStepId,
        wanted: Option<TypeId>,
        schemes: &Schemes,
    ) -> PatternStepId {
        let derivation = self.derivation;
        let Matching { pattern, ty, rule, ref premises } = derivation.matchings[id];
        let mut ty = self.types.ty(ty);
        if !self.hypotheses.any() && derivation.refinements.is_empty() {
            return self.own_pattern_step(id, ty, premises, schemes);
        }
        let wanted = wanted
            .or_else(|| derivation.demands.get(&id).map(|&it| self.types.ty(it)))
            .unwrap_or(ty);
        // The sides of an or-pattern may give a variable types that are only equal.
        if let (MatchingRule::Var(name) | MatchingRule::Alias(Some(name)), 0 | 1) =
            (rule, premises.len())
        {
            ty = schemes.get(&name).map_or(ty, |scheme| self.types.ty(scheme.body));
        }
        let span = derivation.pattern_spans[pattern.index()];
        let proof = (wanted != ty).then(|| self.equation(wanted, ty, span)).flatten();
        let step = self.own_pattern_step(id, ty, premises, schemes);
        let Some(proof) = proof else { return step };
        let (rule, premises) = (PatternRule::Cast(proof), [step].into());
        self.certificate.pattern_steps.push(PatternStep { rule, pattern, ty: wanted, premises })
    }

    fn own_pattern_step(
        &mut self,
        id: PatternStepId,
        ty: TypeId,
        premises: &[PatternStepId],
        schemes: &Schemes,
    ) -> PatternStepId {
        let (env, matching, mut operands) = (self.env, &self.derivation.matchings[id], List::new());
        let mut atoms = |name: Option<Symbol>| -> List<TypeAtom> {
            let quantifiers = name.and_then(|it| schemes.get(&it)).map(|it| it.quantifiers);
            env.types[quantifiers.unwrap_or_default()]
                .iter()
                .map(|&it| self.types.atom(it))
                .collect()
        };
        let rule = match matching.rule {
            MatchingRule::Any => PatternRule::Any,
            MatchingRule::Var(name) => PatternRule::Var(atoms(Some(name))),
            MatchingRule::Const => PatternRule::Const,
            MatchingRule::Form(_, at) => PatternRule::Form(self.types.list(at)),
            MatchingRule::Alias(name) => {
                let (atoms, scheme) = (atoms(name), name.and_then(|it| schemes.get(&it)));
                operands =
                    [ty].into_iter().chain(scheme.map(|it| self.types.ty(it.body))).collect();
                PatternRule::Alias(atoms)
            }
            MatchingRule::Or => PatternRule::Or,
            MatchingRule::Same => PatternRule::Same,
            MatchingRule::Mono(at) => PatternRule::Mono(self.types.list(at)),
            MatchingRule::Refine(_, n) => {
                let refinement = self.derivation.refinements[n as usize];
                let fresh = self.types.introduce(&[refinement.atoms]);
                let result = self.types.ty(refinement.result);
                self.hypotheses.assume(&mut self.types, result, ty);
                operands = self.types.list(refinement.held);
                PatternRule::Refine(fresh)
            }
        };
        let known = self.hypotheses.mark();
        let premises = premises.iter().enumerate().map(|(n, &part)| {
            let step = deep(|| self.pattern_step(part, operands.get(n).copied(), schemes));
            if rule == PatternRule::Or {
                self.hypotheses.restore(known);
            }
            step
        });
        let premises = premises.collect();
        self.certificate.pattern_steps.push(PatternStep {
            rule,
            pattern: matching.pattern,
            ty,
            premises,
        })
    }
}
