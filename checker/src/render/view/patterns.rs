//! The steps for patterns: `K ⊢ pat p : τ`, and `K ⊢ pat p ⇝ τ` for the type that an alias rebuilds.

use tycert_schema::*;

use super::View;
use super::context::Context;
use crate::Place;
use crate::render::tree::{Mark, Node, NodeId, Shape, Style, Text};
use crate::show::{PatternNames, pattern_rule_name};
use crate::stack::deep;

impl<'c> View<'c> {
    /// The node for a step. Its context is left with what its GADT constructors bring.
    pub(super) fn pattern(
        &mut self,
        id: PatternStepId,
        names: PatternNames<'c>,
        rebuilding: bool,
        at: &mut Context,
    ) -> NodeId {
        let certificate = self.certificate;
        let step = match self.reach("pattern step", &certificate.pattern_steps, id) {
            Ok(step) => step,
            Err(remark) => return remark,
        };
        let (ty, relation) = (self.printer.ty(step.ty), if rebuilding { " ⇝ " } else { " : " });
        let ty = self.or_blank(&ty);
        let conclusion = self.judgement(
            at.without_variables(),
            |terms, room| {
                let pattern = terms.pattern(step.pattern, names.clone(), room.saturating_sub(4));
                Text::of(Style::Keyword, "pat ").then(&pattern)
            },
            relation,
            &ty,
        );
        let mut node = Node::new(pattern_rule_name(&step.rule), conclusion, []);
        node.shape = Shape::Pattern;
        node.row = Some(("pattern step", id.0));
        let source = certificate.source.as_ref();
        node.span = source.and_then(|source| source.patterns.get(step.pattern.index()).copied());
        let is_in_doubt = self.mark(Place::PatternStep(id)) != Mark::Plain;
        let outer = std::mem::replace(&mut self.is_in_doubt, is_in_doubt);
        let mut inner = at.above();
        match &step.rule {
            PatternRule::Form(arguments) if self.is_nameless() => {
                node.conditions.extend(self.arguments(arguments))
            }
            PatternRule::Mono(arguments) => node.conditions.extend(self.arguments(arguments)),
            PatternRule::Cast(proof) => node.premises.push(self.equation(*proof, inner)),
            PatternRule::Refine(fresh) => inner = self.refined(&mut node, step, fresh, inner),
            _ => {}
        }
        self.is_in_doubt = outer;

        let is_of_the_whole = matches!(step.rule, PatternRule::Cast(_) | PatternRule::Mono(_));
        let parts = self.terms.subpatterns(step.pattern, &names);
        let parts = parts.take(if is_of_the_whole { 0 } else { step.premises.len() });
        let mut parts = Vec::from_iter(parts.map(|(_, names)| names)).into_iter();
        for (n, &premise) in step.premises.iter().enumerate() {
            let rebuilding = rebuilding || (n > 0 && matches!(step.rule, PatternRule::Alias(_)));
            let names = parts.next().unwrap_or_else(|| names.clone());
            let before = inner;
            node.premises.push(deep(|| self.pattern(premise, names, rebuilding, &mut inner)));
            if step.rule == PatternRule::Or {
                inner = before;
            }
        }
        *at = Context { level: at.level, ..inner };
        self.push(Place::PatternStep(id), node)
    }
}
