//! The induction on the steps for terms.

use tycert_schema::*;

use super::evidence::any_refines;
use super::{Pass, Result, Site};
use crate::stack::deep;

/// The instance of a step's conclusion that is to be derived, in the types of the result.
#[derive(Clone, Copy, Default)]
struct Wanted<'a> {
    /// `τ̄`
    arguments: &'a [TypeId],
    /// `S(τ)^τ̄`, once a step below has stated it.
    ty: Option<TypeId>,
}

/// For each step, how many atoms Kind GC binds between it and the sites above it.
pub(super) fn collected(original: &Certificate, refines: &[bool]) -> Vec<u32> {
    let mut atoms: Vec<u32> = Vec::with_capacity(original.steps.len());
    for Step { rule, premises, .. } in original.steps.rows() {
        let (own, same_site) = match rule {
            Rule::Abs(_) | Rule::Rec(_) | Rule::Object(_) => (0, &[][..]),
            Rule::Poly(_) | Rule::Structure(_) | Rule::Functor(_) => (0, &[][..]),
            Rule::Match(rule) if any_refines(&rule.cases, refines) => (0, &[][..]),
            Rule::Function(cases) if any_refines(cases, refines) => (0, &[][..]),
            Rule::Try(cases) if any_refines(cases, refines) => (0, &premises[..1]),
            Rule::LetModule(_) => (0, &premises[..1]),
            Rule::Let(_) | Rule::Match(_) => (0, &premises[1..]),
            Rule::KindGc(kinding) => (kinding.kinds.len() as u32, &premises[..]),
            _ => (0, &premises[..]),
        };
        atoms.push(same_site.iter().fold(own, |sum, step| sum.saturating_add(atoms[step.index()])));
    }
    atoms
}

impl Pass<'_> {
    /// The claim with its generalisation, and the derivation of its scheme at those atoms.
    pub(super) fn claim(&mut self, claim: &Claim, premise: StepId) -> Result<(Claim, StepId)> {
        let scheme = self.substitution.polytype(claim.scheme)?;
        let (fresh, arguments) = self.fresh(self.substitution.store.scheme(scheme).0.len())?;
        let generalise = (!arguments.is_empty()).then_some(fresh);
        Ok((Claim { scheme, generalise }, self.at_site(premise, &arguments)?))
    }

    /// Converts a step where Kind GC may stand, and puts there all that are met above it.
    pub(super) fn at_site(&mut self, id: StepId, arguments: &[TypeId]) -> Result<StepId> {
        let wanted = Wanted { arguments, ty: None };
        if self.collected[id.index()] == 0 {
            return self.step(id, wanted);
        }
        let fresh = self.reserve(self.collected[id.index()] as usize)?;
        let site = Site { first: fresh.avoid, kinds: Vec::new() };
        let outer = std::mem::replace(&mut self.site, site);
        let premise = self.step(id, wanted)?;
        let Site { first, kinds } = std::mem::replace(&mut self.site, outer);
        let kinds = self.substitution.store.close_kinds(&kinds, first)?;
        let Step { term, ty, .. } = self.result.steps[premise];
        let rule = Rule::KindGc(Box::new(Kinding { fresh, kinds }));
        Ok(self.result.steps.push(Step::new(rule, term, ty, [premise])))
    }

    fn step(&mut self, id: StepId, wanted: Wanted) -> Result<StepId> {
        let step = &self.original.steps[id];
        let ty = match (wanted.ty, step.ty) {
            (None, Polytype::Type(ty)) => Some(self.substitution.ty(ty)?),
            (known, _) => known,
        };
        let wanted = Wanted { ty, ..wanted };
        if step.premises.is_empty() {
            self.rule(step, wanted)
        } else {
            deep(|| self.rule(step, wanted))
        }
    }

    /// The rules whose conclusion may be a scheme.
    fn rule(&mut self, step: &Step, wanted: Wanted) -> Result<StepId> {
        let Wanted { arguments, ty } = wanted;
        let (rule, premises) = match &step.rule {
            Rule::Inst(rule) => {
                let opened = rule.fresh.as_ref().map_or(&[][..], |fresh| &fresh.atoms);
                let arguments =
                    self.under(opened, arguments, |pass| pass.substitution.types(&rule.arguments))?;
                return self.step(step.premises[0], Wanted { arguments: &arguments, ty });
            }
            Rule::Gen(Fresh { atoms, .. }) => {
                let (images, arguments) = arguments.split_at(atoms.len());
                let wanted = Wanted { arguments, ty };
                return self.under(atoms, images, |pass| pass.step(step.premises[0], wanted));
            }
            Rule::KindGc(kinding) => {
                let Kinding { fresh, kinds } = &**kinding;
                let images = self.move_to_site(kinds)?;
                return self
                    .under(&fresh.atoms, &images, |pass| pass.step(step.premises[0], wanted));
            }
            Rule::Taut => (Rule::Var(arguments.iter().copied().collect()), List::new()),
            Rule::Let(rule) => {
                let (claim, bound) = self.claim(&rule.claim, step.premises[0])?;
                let body = self.step(step.premises[1], wanted)?;
                let rule = Rule::Let(Box::new(Let { claim, fresh: rule.fresh.clone() }));
                let ty = self.result.steps[body].ty;
                return Ok(self.result.steps.push(Step::new(rule, step.term, ty, [bound, body])));
            }
            _ => self.monomorphic_rule(step)?,
        };
        let ty = match ty {
            Some(ty) => ty,
            None => self.substitution.instance(step.ty, arguments)?,
        };
        Ok(self.result.steps.push(Step::new(rule, step.term, ty, premises)))
    }

    /// The rules that conclude a type. Each stays what it is.
    fn monomorphic_rule(&mut self, step: &Step) -> Result<(Rule, List<StepId>)> {
        let mut premises = List::new();
        let rule = match &step.rule {
            Rule::Abs(_) | Rule::Functor(_) => {
                premises.push(self.at_site(step.premises[0], &[])?);
                step.rule.clone()
            }
            Rule::Poly(fresh) => {
                let (fresh, premise) =
                    self.renaming(fresh, |pass| pass.at_site(step.premises[0], &[]))?;
                premises.push(premise);
                Rule::Poly(fresh)
            }
            Rule::LetModule(rule) => {
                premises.push(self.step(step.premises[0], Wanted::default())?);
                premises.push(self.at_site(step.premises[1], &[])?);
                let opening = self.opening(rule.opening)?;
                Rule::LetModule(Box::new(Binding { fresh: rule.fresh.clone(), opening }))
            }
            Rule::Structure(claims) => {
                Rule::Structure(self.claims(step, claims, &mut premises)?.into())
            }
            Rule::Rec(rule) => {
                let claims = self.claims(step, &rule.claims, &mut premises)?;
                let arguments = self.substitution.types(&rule.arguments)?;
                Rule::Rec(Box::new(Rec { fresh: rule.fresh.clone(), claims, arguments }))
            }
            Rule::Match(rule) => {
                let (claim, scrutinee) = self.claim(&rule.claim, step.premises[0])?;
                premises.push(scrutinee);
                let (cases, arguments) =
                    self.cases(step, &rule.cases, &rule.arguments, &mut premises)?;
                Rule::Match(Box::new(Match { claim, arguments, cases }))
            }
            Rule::Object(rule) => {
                let mut opened = Vec::new();
                for (binder, &body) in rule.opened.iter().zip(&step.premises) {
                    let binder = binder.clone().unwrap_or_default();
                    let (fresh, body) = self.renaming(&binder, |pass| pass.at_site(body, &[]))?;
                    opened.push((!fresh.atoms.is_empty()).then_some(fresh));
                    premises.push(body);
                }
                Rule::Object(Box::new(Methods { fresh: rule.fresh.clone(), opened }))
            }
            Rule::Function(cases) => {
                Rule::Function(Box::new(self.cases(step, cases, &[], &mut premises)?.0))
            }
            Rule::Try(cases) => {
                premises.push(self.step(step.premises[0], Wanted::default())?);
                Rule::Try(Box::new(self.cases(step, cases, &[], &mut premises)?.0))
            }
            Rule::Form(arguments) => Rule::Form(self.substitution.types(arguments)?),
            Rule::Send(arguments) => Rule::Send(self.substitution.types(arguments)?),
            Rule::Coerce(proof) => Rule::Coerce(self.subtyping(*proof)?),
            Rule::Mono(arguments) => Rule::Mono(self.substitution.types(arguments)?),
            Rule::Component(n, arguments) => {
                Rule::Component(*n, self.substitution.types(arguments)?)
            }
            Rule::Cast(proof) => Rule::Cast(self.equation(*proof)?),
            Rule::App | Rule::Const | Rule::Seal(_) | Rule::Apply(_) => step.rule.clone(),
            other => unreachable!("{other:?} is not a rule of DM that concludes a type"),
        };
        for &premise in &step.premises[premises.len()..] {
            premises.push(self.step(premise, Wanted::default())?);
        }
        Ok((rule, premises))
    }

    /// The claims of a step that has one for each premise.
    fn claims(
        &mut self,
        step: &Step,
        claims: &[Claim],
        premises: &mut List<StepId>,
    ) -> Result<Vec<Claim>> {
        let convert = |(claim, &premise)| {
            let (claim, premise) = self.claim(claim, premise)?;
            premises.push(premise);
            Ok(claim)
        };
        claims.iter().zip(&step.premises).map(convert).collect()
    }

    /// Gives the kinds of a Kind GC step to the next atoms of the site, and returns those.
    fn move_to_site(&mut self, kinds: &[Option<KindId>]) -> Result<List<TypeId>> {
        let atoms =
            Fresh::above(self.site.first + self.site.kinds.len() as u32, kinds.len() as u32);
        let images = self.substitution.store.atoms(&atoms.atoms)?;
        let kinds = self.substitution.quantifiers(kinds)?;
        self.site.kinds.extend(self.substitution.store.open_kinds(&kinds, &images)?);
        Ok(images)
    }
}
