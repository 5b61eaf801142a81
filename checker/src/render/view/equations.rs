//! The equations that GADT patterns bring, and the steps that use them: `K; E ⊢ τ = τ'`.

use tycert_schema::*;

use super::View;
use super::context::Context;
use crate::Place;
use crate::render::tree::{Node, NodeId, Shape, Style, Text};
use crate::show::{equation_rule_name, names};
use crate::stack::deep;

impl<'c> View<'c> {
    pub(super) fn equation(&mut self, id: EquationStepId, at: Context) -> NodeId {
        let certificate = self.certificate;
        let step = match self.reach("equation step", &certificate.equation_steps, id) {
            Ok(step) => step,
            Err(remark) => return remark,
        };
        let [left, right] = [step.left, step.right].map(|ty| self.printer.ty(ty));
        let conclusion = self.judgement(at.without_variables(), |_, _| left.clone(), " = ", &right);
        let mut node = Node::new(equation_rule_name(&step.rule), conclusion, []);
        (node.row, node.shape) = (Some(("equation step", id.0)), Shape::Equation);
        if let EquationRule::Entry(label) = step.rule {
            node.conditions
                .push(Text::of(Style::Prose, "for ").then(&names::label(certificate, label)));
        }
        for &premise in &step.premises {
            node.premises.push(deep(|| self.equation(premise, at.above())));
        }
        self.push(Place::Row("equation_steps", id.index()), node)
    }

    /// `K, ᾱ :: κ̄; E, result = τ`: the context after a pattern has met an indexed constructor.
    pub(super) fn refined(
        &mut self,
        node: &mut Node,
        step: &PatternStep,
        fresh: &Fresh<TypeAtom>,
        at: Context,
    ) -> Context {
        let Some((kinds, result)) = self.indexed(step.pattern) else { return at };
        node.conditions.extend(self.quantifier("new ", fresh));
        self.printer.bind(&fresh.atoms, kinds);
        let at = self.with_kinds(at, fresh.atoms.iter().copied());
        let (result, matched) =
            (self.printer.ty_at(result, &fresh.atoms), self.printer.ty(step.ty));
        let equation = self.entry(result, " = ", &matched);
        let equation = Text::of(Style::Symbol, "(").then(&equation).with(Style::Symbol, ")");
        self.legend.with_equations(at, vec![equation])
    }

    /// The quantifiers and the result of the constructor at the head of a pattern.
    fn indexed(&self, pattern: PatternId) -> Option<(&'c Quantifiers, TypeId)> {
        let Certificate { patterns, forms, declarations, extensions, .. } = self.certificate;
        let Pattern::Form(form, _) = patterns.get(pattern)? else { return None };
        match *forms.get(*form)? {
            Form::Construct(ty, n) => match &declarations.get(ty)?.definition {
                Definition::Indexed(all) => all.get(n as usize).map(|it| (&it.kinds, it.result)),
                _ => None,
            },
            Form::Exception(id) => {
                let n = extensions.binary_search_by_key(&id, |it| it.exception).ok()?;
                Some((&extensions[n].kinds, extensions[n].result))
            }
            _ => None,
        }
    }
}
