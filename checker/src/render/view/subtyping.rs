//! The steps that justify a coercion: `K ⊢ τ ≤ τ'`.

use tycert_schema::*;

use super::View;
use super::context::Context;
use crate::Place;
use crate::render::tree::{Node, NodeId, Style, Text};
use crate::show::{names, subtyping_rule_name};
use crate::stack::deep;

impl View<'_> {
    pub(super) fn subtyping(&mut self, id: SubtypingStepId, at: Context) -> NodeId {
        let certificate = self.certificate;
        let step = match self.reach("subtyping step", &certificate.subtyping_steps, id) {
            Ok(step) => step,
            Err(remark) => return remark,
        };
        let [sub, sup] = [step.sub, step.sup].map(|ty| self.printer.ty(ty));
        let conclusion = self.judgement(at.without_variables(), |_, _| sub.clone(), " ≤ ", &sup);
        let mut node = Node::new(subtyping_rule_name(&step.rule), conclusion, []);
        node.row = Some(("subtyping step", id.0));

        let mut each = |labels: &[Label], name: fn(&Certificate, Label) -> Text| {
            let labels = self.listed(labels, |_, &label| name(certificate, label))?;
            Some(Text::of(Style::Prose, "for ").then(&labels))
        };
        match &step.rule {
            SubtypingRule::Variant(tags) => node.conditions.extend(each(tags, names::tag)),
            SubtypingRule::Object(methods) => node.conditions.extend(each(methods, names::label)),
            SubtypingRule::Poly { fresh, arguments } => {
                node.conditions.extend(self.quantifier("for any ", fresh));
                node.conditions.extend(self.arguments(arguments));
            }
            SubtypingRule::InstPoly(arguments) => node.conditions.extend(self.arguments(arguments)),
            &SubtypingRule::Rewrite(sub, sup) => {
                node.premises.extend([sub, sup].map(|proof| self.equation(proof, at.above())));
            }
            _ => {}
        }
        for &premise in &step.premises {
            node.premises.push(deep(|| self.subtyping(premise, at.above())));
        }
        self.push(Place::SubtypingStep(id), node)
    }
}
