//! Which layer answers each of the core's calls.

use tycert_schema::*;

use super::core::context::Context;
use super::core::rejection::{Result, Violation};
use super::core::rules::{Goal, Judgement, Kernel, Layers, Walk};
use super::core::schemes::Scheme;
use super::equations::Equations;
use super::modules::{Modules, Scopes};
use super::subtyping::coercions::Coercions;

/// The state of every layer above the core.
pub struct All<'c> {
    scopes: Scopes<'c>,
    coercions: Coercions<'c>,
    equations: Equations<'c>,
    modules: Modules<'c>,
}

impl<'c> All<'c> {
    pub fn new(c: &'c Certificate, scopes: Scopes<'c>) -> Self {
        let (coercions, equations) = (Coercions::new(c), Equations::new(c));
        Self { scopes, coercions, equations, modules: Modules::default() }
    }
}

impl<'c> Layers<'c> for All<'c> {
    fn begin(&mut self, k: &mut Kernel<'c>, context: Context) -> Result {
        Modules::read(k, context, std::mem::take(&mut self.scopes)).map(|it| self.modules = it)
    }

    fn step(&mut self, k: &mut Kernel<'c>, goal: &Goal<'c>, rule: &'c Rule, term: &Term) -> Result {
        match (rule, term) {
            (Rule::Coerce(proof), Term::Coerce(e)) => {
                self.coercions.coerce(k, &mut self.equations, goal, *e, proof)
            }
            (Rule::Cast(proof), _) => self.equations.cast(k, goal, proof),
            _ => self.modules.step(k, goal, rule, term),
        }
    }

    fn pattern(
        &mut self,
        k: &mut Kernel<'c>,
        walk: &mut Walk<'c>,
        step: &'c PatternStep,
        judgement: Judgement<'c>,
    ) -> Result {
        self.equations.pattern(k, walk, step, judgement)
    }

    fn item(
        &mut self,
        k: &mut Kernel<'c>,
        context: Context,
        binder: &'c Binder,
        scheme: Scheme<'c>,
    ) -> Result<(Context, Scheme<'c>)> {
        match binder {
            Binder::Module(it) => self.modules.item(k, context, it, scheme),
            _ => Err(Violation::WrongCalculus("item")),
        }
    }

    fn end(&mut self, k: &mut Kernel<'c>, context: Context) -> Result {
        k.none_unused(
            self.coercions.unused().or(self.equations.unused()).or(self.modules.unused()),
        )?;
        k.certificate.unit.as_ref().map_or(Ok(()), |unit| self.modules.unit(k, context, unit))
    }
}

/// The layers on which an accepted certificate's claims rest. It has no step that is not used.
pub fn used(c: &Certificate) -> Vec<&'static str> {
    let is_module = |it: &Declaration| matches!(it.definition, Definition::Signature(_));
    let modules = !(c.scopes.is_empty() && c.realisations.is_empty())
        || c.declarations.rows().iter().any(is_module)
        || c.steps.rows().iter().any(|step| matches!(step.rule, Rule::LetModule(_)))
        || c.items.iter().any(|item| matches!(item.binder, Binder::Module(_)));
    let refines = c.pattern_steps.rows().iter().any(|it| matches!(it.rule, PatternRule::Refine(_)));
    let layers = [
        ("core", true),
        ("subtyping", c.hmx.is_some() || !c.subtyping_steps.is_empty()),
        ("modules", modules),
        ("equations", refines || !c.equation_steps.is_empty()),
    ];
    layers.into_iter().filter(|&(_, used)| used).map(|(name, _)| name).collect()
}
