//! The derivations for patterns, subtyping and equations. They are the same in both systems, so
//! they are only copied under the substitution.

use tycert_schema::*;

use super::{Pass, Result};
use crate::stack::deep;

/// For each pattern step, whether it or one above it is REFINE.
pub(super) fn refines(original: &Certificate) -> Vec<bool> {
    let mut refines: Vec<bool> = Vec::with_capacity(original.pattern_steps.len());
    for PatternStep { rule, premises, .. } in original.pattern_steps.rows() {
        refines.push(
            matches!(rule, PatternRule::Refine(_)) || premises.iter().any(|it| refines[it.index()]),
        );
    }
    refines
}

/// Whether any of some cases refines.
pub(super) fn any_refines(cases: &Cases, refines: &[bool]) -> bool {
    cases.patterns.iter().any(|case| refines[case.root.index()])
}

impl Pass<'_> {
    /// The typing of the cases of a step, and the instance of the scrutinee at which it is. If
    /// any refines, their guards and bodies join the `premises` that are converted so far.
    pub(super) fn cases(
        &mut self,
        step: &Step,
        cases: &Cases,
        at: &[TypeId],
        premises: &mut List<StepId>,
    ) -> Result<(Cases, List<TypeId>)> {
        if any_refines(cases, &self.refines) {
            return self.refining_cases(step, cases, at, premises);
        }
        let (kinding, (patterns, at)) = self.with_kinding(cases.kinding.as_ref(), |pass| {
            let patterns = cases.patterns.iter().map(|bindings| {
                let (root, types) = pass.bindings(bindings.root, &bindings.types)?;
                Ok(Bindings { root, types, fresh: bindings.fresh.clone() })
            });
            Ok((patterns.collect::<Result<_>>()?, pass.substitution.types(at)?))
        })?;
        Ok((Cases { kinding, patterns }, at))
    }

    /// The atoms of a pattern that refines, and those of the cases' kinding, stay in scope for
    /// its guard and body. So Kind GC cannot move out of those.
    fn refining_cases(
        &mut self,
        step: &Step,
        cases: &Cases,
        at: &[TypeId],
        premises: &mut List<StepId>,
    ) -> Result<(Cases, List<TypeId>)> {
        let (Term::Match { cases: written, .. }
        | Term::Try { cases: written, .. }
        | Term::Function(written)) = &self.original.terms[step.term]
        else {
            unreachable!("a rule with cases concludes for a term with cases")
        };
        let (kinding, at) =
            self.with_kinding(cases.kinding.as_ref(), |pass| pass.substitution.types(at))?;
        let [old, new] =
            [&cases.kinding, &kinding].map(|it| it.as_ref().map_or(&[][..], |it| &it.fresh.atoms));
        let (images, outer) = (self.substitution.store.atoms(new)?, self.substitution.depth());
        let mut patterns = Vec::new();
        for (case, Bindings { root, types, fresh }) in written.iter().zip(&cases.patterns) {
            self.substitution.bind(old, &images);
            let (converted, types) = self.bindings(*root, types)?;
            patterns.push(Bindings { root: converted, types, fresh: fresh.clone() });
            if !self.refines[root.index()] {
                self.substitution.unbind(old.len());
            }
            for _ in 0..=usize::from(case.guard.is_some()) {
                premises.push(self.at_site(step.premises[premises.len()], &[])?);
            }
            self.substitution.unbind(self.substitution.depth() - outer);
        }
        Ok((Cases { kinding, patterns }, at))
    }

    pub(super) fn destructuring(&mut self, item: &Destructuring) -> Result<Destructuring> {
        let (kinding, ((root, types), arguments)) =
            self.with_kinding(item.kinding.as_ref(), |pass| {
                let (outer, arguments) =
                    (pass.substitution.depth(), pass.substitution.types(&item.arguments)?);
                let bindings = pass.bindings(item.root, &item.types)?;
                pass.substitution.unbind(pass.substitution.depth() - outer);
                Ok((bindings, arguments))
            })?;
        let names = item.names.clone();
        Ok(Destructuring { names, pattern: item.pattern, kinding, arguments, root, types })
    }

    fn with_kinding<T>(
        &mut self,
        kinding: Option<&Kinding>,
        convert: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<(Option<Kinding>, T)> {
        let Some(Kinding { fresh, kinds }) = kinding else {
            return Ok((None, convert(self)?));
        };
        let kinds = self.substitution.quantifiers(kinds)?;
        let (fresh, converted) = self.renaming(fresh, convert)?;
        Ok((Some(Kinding { fresh, kinds }), converted))
    }

    /// The derivation for a pattern, and the schemes of its variables. The atoms of REFINE
    /// are left bound.
    fn bindings(
        &mut self,
        root: PatternStepId,
        types: &[Polytype],
    ) -> Result<(PatternStepId, Vec<Polytype>)> {
        let root = self.pattern(root)?;
        let types = types.iter().map(|&scheme| self.substitution.polytype(scheme));
        Ok((root, types.collect::<Result<_>>()?))
    }

    fn pattern(&mut self, id: PatternStepId) -> Result<PatternStepId> {
        let mut step = self.original.pattern_steps[id].clone();
        step.ty = self.substitution.ty(step.ty)?;
        match &mut step.rule {
            PatternRule::Form(arguments) | PatternRule::Mono(arguments) => {
                *arguments = self.substitution.types(arguments)?
            }
            PatternRule::Cast(proof) => *proof = self.equation(*proof)?,
            PatternRule::Refine(fresh) => {
                let (new, images) = self.fresh(fresh.atoms.len())?;
                self.substitution.bind(&fresh.atoms, &images);
                *fresh = new;
            }
            PatternRule::Var(atoms) | PatternRule::Alias(atoms) => {
                for atom in atoms.iter_mut() {
                    *atom = self.substitution.renamed(*atom)?;
                }
            }
            _ => {}
        }
        for premise in step.premises.iter_mut() {
            *premise = deep(|| self.pattern(*premise))?;
        }
        Ok(self.result.pattern_steps.push(step))
    }

    pub(super) fn equation(&mut self, id: EquationStepId) -> Result<EquationStepId> {
        let mut step = self.original.equation_steps[id].clone();
        (step.left, step.right) =
            (self.substitution.ty(step.left)?, self.substitution.ty(step.right)?);
        for premise in step.premises.iter_mut() {
            *premise = deep(|| self.equation(*premise))?;
        }
        Ok(self.result.equation_steps.push(step))
    }

    pub(super) fn subtyping(&mut self, id: SubtypingStepId) -> Result<SubtypingStepId> {
        let mut step = self.original.subtyping_steps[id].clone();
        (step.sub, step.sup) = (self.substitution.ty(step.sub)?, self.substitution.ty(step.sup)?);
        let mut above = |pass: &mut Self, arguments: &mut List<TypeId>| {
            *arguments = pass.substitution.types(arguments)?;
            for premise in step.premises.iter_mut() {
                *premise = deep(|| pass.subtyping(*premise))?;
            }
            Ok(())
        };
        match &mut step.rule {
            SubtypingRule::Poly { fresh, arguments } => {
                *fresh = self.renaming(fresh, |pass| above(pass, arguments))?.0;
            }
            SubtypingRule::Private(types) | SubtypingRule::InstPoly(types) => above(self, types)?,
            SubtypingRule::Rewrite(sub, sup) => {
                (*sub, *sup) = (self.equation(*sub)?, self.equation(*sup)?);
                above(self, &mut List::new())?
            }
            _ => above(self, &mut List::new())?,
        }
        Ok(self.result.subtyping_steps.push(step))
    }
}
