//! The steps for patterns, and the schemes of their variables.

use rustc_hash::FxHashMap;
use tycert_schema::*;

use super::Emitter;
use crate::infer::derivation::{MatchingRule, Patterns};
use crate::stack::deep;
use crate::syntax::Symbol;

/// The atoms that each polymorphic variable of a pattern is generalised over.
type Generalised = FxHashMap<Symbol, List<TypeAtom>>;

impl Emitter<'_, '_> {
    /// The instance of the matched scheme, and the typing of the patterns at it.
    pub(super) fn patterns(&mut self, patterns: &Patterns) -> (List<TypeId>, Cases) {
        let (env, outer) = (self.env, self.types.scope());
        let is_needed = patterns.kinding.iter().any(|list| !list.is_empty());
        let kinding = is_needed.then(|| self.types.kinding(&patterns.kinding));
        let arguments = self.types.list(patterns.arguments);
        let bindings = patterns.cases.iter().map(|(root, variables)| {
            let (values, mut generalised) =
                (variables.iter().map(|&id| env.value(id)), Generalised::default());
            for value in values.clone().filter(|value| !value.scheme.quantifiers.is_empty()) {
                let atoms =
                    env.types[value.scheme.quantifiers].iter().map(|&it| self.types.atom(it));
                generalised.insert(value.name, atoms.collect());
            }
            Bindings {
                root: self.pattern_step(*root, &generalised),
                types: values.map(|value| self.types.scheme(value.scheme)).collect(),
                fresh: self.fresh_variables(variables.len()),
            }
        });
        let cases = Cases { kinding, patterns: bindings.collect() };
        self.types.restore(outer);
        (arguments, cases)
    }

    fn pattern_step(&mut self, id: PatternStepId, generalised: &Generalised) -> PatternStepId {
        let matching = &self.derivation.matchings[id];
        let atoms = |name: Option<Symbol>| {
            name.and_then(|it| generalised.get(&it)).cloned().unwrap_or_default()
        };
        let rule = match matching.rule {
            MatchingRule::Any => PatternRule::Any,
            MatchingRule::Var(name) => PatternRule::Var(atoms(Some(name))),
            MatchingRule::Const => PatternRule::Const,
            MatchingRule::Form(_, at) => PatternRule::Form(self.types.list(at)),
            MatchingRule::Alias(name) => PatternRule::Alias(atoms(name)),
            MatchingRule::Or => PatternRule::Or,
            MatchingRule::Same => PatternRule::Same,
        };
        let premises = matching
            .premises
            .iter()
            .map(|&part| deep(|| self.pattern_step(part, generalised)))
            .collect();
        let ty = self.types.ty(matching.ty);
        self.certificate.pattern_steps.push(PatternStep {
            rule,
            pattern: matching.pattern,
            ty,
            premises,
        })
    }
}
