//! The derivations for patterns and for subtyping. They are the same in both systems, so
//! they are only copied under the substitution.

use tycert_schema::*;

use super::{Pass, Result};
use crate::stack::deep;

impl Pass<'_> {
    /// The typing of some cases, and the instance of the scrutinee at which it is.
    pub(super) fn cases(&mut self, cases: &Cases, at: &[TypeId]) -> Result<(Cases, List<TypeId>)> {
        let (kinding, (patterns, at)) = self.with_kinding(cases.kinding.as_ref(), |pass| {
            let patterns = cases.patterns.iter().map(|bindings| {
                let (root, types) = pass.bindings(bindings.root, &bindings.types)?;
                Ok(Bindings { root, types, fresh: bindings.fresh.clone() })
            });
            Ok((patterns.collect::<Result<_>>()?, pass.substitution.types(at)?))
        })?;
        Ok((Cases { kinding, patterns }, at))
    }

    pub(super) fn destructuring(&mut self, item: &Destructuring) -> Result<Destructuring> {
        let (kinding, ((root, types), arguments)) =
            self.with_kinding(item.kinding.as_ref(), |pass| {
                Ok((
                    pass.bindings(item.root, &item.types)?,
                    pass.substitution.types(&item.arguments)?,
                ))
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

    /// The derivation for a pattern, and the schemes of its variables.
    fn bindings(
        &mut self,
        root: PatternStepId,
        types: &[Polytype],
    ) -> Result<(PatternStepId, Vec<Polytype>)> {
        let types = types.iter().map(|&scheme| self.substitution.polytype(scheme));
        let types = types.collect::<Result<_>>()?;
        Ok((self.pattern(root)?, types))
    }

    fn pattern(&mut self, id: PatternStepId) -> Result<PatternStepId> {
        let mut step = self.original.pattern_steps[id].clone();
        step.ty = self.substitution.ty(step.ty)?;
        match &mut step.rule {
            PatternRule::Form(arguments) => *arguments = self.substitution.types(arguments)?,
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
            _ => above(self, &mut List::new())?,
        }
        Ok(self.result.subtyping_steps.push(step))
    }
}
