//! The proofs about patterns: what they match, and what an alias rebuilds.

use tycert_schema::{Kinding, Pattern, PatternRule, PatternStep, PatternStepId, TypeAtom, TypeId};

use super::proof::Proof;
use super::{Result, declined, layout, names};

impl Proof<'_, '_> {
    /// Proves that the patterns of some cases match the scrutinee's scheme at `arguments`.
    pub fn patterns(
        &mut self,
        kinding: Option<&Kinding>,
        arguments: &[TypeId],
        roots: &[PatternStepId],
    ) -> Result<()> {
        let kinds = self.printer.quantifiers(kinding.map_or(&[], |kinding| &kinding.kinds))?;
        let matched = self.printer.certificate.pattern_steps[roots[0]].ty;
        let fresh = kinding.map(|kinding| &kinding.fresh);
        self.for_all_types(&format!("PATTERNS {kinds}."), fresh, |it| {
            let matched = it.printer.ty(matched)?;
            it.line(&format!("SCRUTINEE {matched}."));
            it.at(arguments)?;
            roots.iter().try_for_each(|root| it.matches(*root))
        })
    }

    fn matches(&mut self, id: PatternStepId) -> Result<()> {
        let step = &self.printer.certificate.pattern_steps[id];
        let tactics = match &step.rule {
            PatternRule::Any => "P_ANY.".into(),
            PatternRule::Const => "P_CONST.".into(),
            PatternRule::Or => "P_OR.".into(),
            PatternRule::Var(atoms) => variable(atoms),
            PatternRule::Form(_) => {
                format!("P_FORM {}. {}", self.operands(step)?, self.pattern_form(step)?)
            }
            PatternRule::Alias(atoms) => return self.alias(step, atoms),
            _ => return Err(declined("this rule for patterns")),
        };
        self.line(&tactics);
        self.premises(|it| step.premises.iter().try_for_each(|premise| it.matches(*premise)))
    }

    fn alias(&mut self, step: &PatternStep, atoms: &[TypeAtom]) -> Result<()> {
        let steps = &self.printer.certificate.pattern_steps;
        let (matched, rebuilt) = (step.premises[0], step.premises.get(1).copied());
        let ty = self.printer.ty(steps[rebuilt.unwrap_or(matched)].ty)?;
        self.line(&format!("P_ALIAS {ty}. {}", variable(atoms)));
        self.premises(|it| {
            it.matches(matched)?;
            match rebuilt {
                Some(rebuilt) => it.rebuilds(matched, rebuilt),
                None => {
                    it.line("R_SAME.");
                    Ok(())
                }
            }
        })
    }

    /// Follows the two derivations of one pattern side by side.
    fn rebuilds(&mut self, matched: PatternStepId, rebuilt: PatternStepId) -> Result<()> {
        let steps = &self.printer.certificate.pattern_steps;
        let (matched, rebuilt) = (&steps[matched], &steps[rebuilt]);
        let tactics = match &rebuilt.rule {
            PatternRule::Same => "R_SAME.".into(),
            PatternRule::Alias(_) => "R_ALIAS.".into(),
            PatternRule::Or => "R_OR.".into(),
            _ => {
                let (from, to) = (self.operands(matched)?, self.operands(rebuilt)?);
                let (split, built) = (self.pattern_form(matched)?, self.pattern_form(rebuilt)?);
                format!("R_FORM {from} to {to}. {split} {built}")
            }
        };
        self.line(&tactics);
        let mut pairs = matched.premises.iter().zip(&rebuilt.premises);
        self.premises(|it| pairs.try_for_each(|(matched, rebuilt)| it.rebuilds(*matched, *rebuilt)))
    }

    fn operands(&mut self, step: &PatternStep) -> Result<String> {
        let steps = &self.printer.certificate.pattern_steps;
        let types: Vec<_> = step.premises.iter().map(|premise| steps[*premise].ty).collect();
        self.printer.types(&types)
    }

    fn pattern_form(&mut self, step: &PatternStep) -> Result<String> {
        match (&step.rule, &self.printer.certificate.patterns[step.pattern]) {
            (PatternRule::Form(arguments), Pattern::Form(form, _)) => {
                self.primitive(*form, arguments)
            }
            _ => Err(declined("this rule for patterns")),
        }
    }
}

fn variable(atoms: &[TypeAtom]) -> String {
    format!("P_VAR {}.", layout::list(atoms.iter().copied().map(names::type_variable)))
}
