//! The steps for patterns: `K ⊢ p : τ`, and `K ⊢ p ⇝ τ` for the type that an alias rebuilds.

use tycert_schema::*;

use super::View;
use super::context::Context;
use crate::Place;
use crate::render::tree::{Node, NodeId};
use crate::show::{PatternNames, pattern_rule_name};
use crate::stack::deep;

impl<'c> View<'c> {
    pub(super) fn pattern(
        &mut self,
        id: PatternStepId,
        names: PatternNames<'c>,
        rebuilding: bool,
        at: Context,
    ) -> NodeId {
        let certificate = self.certificate;
        let step = match self.reach("pattern step", &certificate.pattern_steps, id) {
            Ok(step) => step,
            Err(remark) => return remark,
        };
        let (ty, relation) = (self.printer.ty(step.ty), if rebuilding { " ⇝ " } else { " : " });
        let conclusion = self.judgement(
            at.without_variables(),
            |terms, room| terms.pattern(step.pattern, names.clone(), room),
            relation,
            &ty,
        );
        let mut node = Node::new(pattern_rule_name(&step.rule), conclusion, []);
        node.row = Some(("pattern step", id.0));
        let source = certificate.source.as_ref();
        node.span = source.and_then(|source| source.patterns.get(step.pattern.index()).copied());
        if let (PatternRule::Form(arguments), true) = (&step.rule, self.is_nameless()) {
            node.conditions.extend(self.arguments(arguments));
        }

        let parts = self.terms.subpatterns(step.pattern, &names).take(step.premises.len());
        let mut parts = Vec::from_iter(parts.map(|(_, names)| names)).into_iter();
        for (n, &premise) in step.premises.iter().enumerate() {
            let rebuilding = rebuilding || (n > 0 && matches!(step.rule, PatternRule::Alias(_)));
            let names = parts.next().unwrap_or_else(|| names.clone());
            node.premises.push(deep(|| self.pattern(premise, names, rebuilding, at.above())));
        }
        self.push(Place::PatternStep(id), node)
    }
}
