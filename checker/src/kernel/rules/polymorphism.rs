//! The rules that instantiate and generalise. They are all that DM and DM' differ in.

use tycert_schema::*;

use super::{Goal, Kernel};
use crate::kernel::context::Context;
use crate::kernel::rejection::{Result, Violation, count, ensure, exactly};
use crate::kernel::schemes::Scheme;
use crate::kernel::types::{Ty, same};
use crate::kernel::variance::Polarity;

impl<'c> Kernel<'c> {
    /// ```text
    ///  Γ(x) = κ̄ ▷ τ    K ⊢ τ̄ :: κ̄^τ̄
    /// ─────────────────────────────── VAR (DM')
    ///         K; Γ ⊢ x : τ^τ̄
    /// ```
    pub(super) fn var(&mut self, goal: &Goal<'c>, x: &Term, arguments: &[TypeId]) -> Result {
        self.only_in(System::DmPrime)?;
        let [] = exactly(&goal.step.premises)?;
        let scheme = self.lookup(goal.context, x)?;
        same(self.instance(goal.context, scheme, arguments)?, goal.scheme.as_type()?)
    }

    /// ```text
    /// ─────────────── TAUT (DM)
    /// K; Γ ⊢ x : Γ(x)
    /// ```
    pub(super) fn taut(&mut self, goal: &Goal<'c>, x: &Term) -> Result {
        self.only_in(System::Dm)?;
        let [] = exactly(&goal.step.premises)?;
        let scheme = self.lookup(goal.context, x)?;
        self.schemes.equal(&mut self.types, scheme, goal.scheme)
    }

    /// ```text
    ///  K; Γ ⊢ e : κ̄ ▷ τ    ∀ β̄ ∉ L.  K, β̄ :: κ̄'^β̄ ⊢ τ̄ :: κ̄^τ̄  and  τ^τ̄ = τ'^β̄
    /// ────────────────────────────────────────────────────────────────────────── INST (DM)
    ///                            K; Γ ⊢ e : κ̄' ▷ τ'
    /// ```
    pub(super) fn inst(&mut self, goal: &Goal<'c>, rule: &Instantiation) -> Result {
        self.only_in(System::Dm)?;
        let [premise] = exactly(&goal.step.premises)?;
        let general = self.scheme_of(goal.context, premise, goal.step.term)?;
        let context = goal.context.avoiding(general.atoms);
        let (context, special) = self.open(context, goal.scheme, rule.fresh.as_ref())?;
        same(self.instance(context, general, &rule.arguments)?, special)
    }

    /// ```text
    ///  ∀ ᾱ ∉ L.  K, ᾱ :: κ̄^ᾱ; Γ ⊢ e : σ^ᾱ
    /// ───────────────────────────────────── GEN (DM)
    ///          K; Γ ⊢ e : κ̄ ▷ σ
    /// ```
    pub(super) fn generalise(&mut self, goal: &Goal<'c>, fresh: &Fresh<TypeAtom>) -> Result {
        self.only_in(System::Dm)?;
        let [premise] = exactly(&goal.step.premises)?;
        let kinds = goal.scheme.kinds.get(..fresh.atoms.len()).unwrap_or(goal.scheme.kinds);
        let (context, atoms) =
            self.introduce(goal.context.avoiding(goal.scheme.atoms), fresh, kinds)?;
        let opened = self.under_binder(context, premise, goal.step.term)?;
        self.schemes.opens_to(&mut self.types, goal.scheme, &atoms, opened)
    }

    /// ```text
    ///  ∀ ᾱ ∉ L.  K, ᾱ :: κ̄^ᾱ; Γ ⊢ e : σ
    /// ─────────────────────────────────── KIND GC
    ///            K; Γ ⊢ e : σ
    /// ```
    pub(super) fn kind_gc(&mut self, goal: &Goal<'c>, rule: &Kinding) -> Result {
        ensure(goal.collects || self.certificate.system == System::Dm, Violation::MisplacedKindGc)?;
        let [premise] = exactly(&goal.step.premises)?;
        let context = goal.context.avoiding(goal.scheme.atoms);
        let (context, _) = self.introduce(context, &rule.fresh, &rule.kinds)?;
        let scheme = self.scheme_of(context, premise, goal.step.term)?;
        self.schemes.equal(&mut self.types, goal.scheme, scheme)
    }

    /// The premise `K; Γ ⊢ e : σ` of a `let`, `rec`, `match` or item. DM derives it like any
    /// other. In DM' it stands for GEN over a type:
    ///
    /// ```text
    /// ∀ ᾱ ∉ L.  K, ᾱ :: κ̄^ᾱ; Γ ⊢ e : τ^ᾱ        where σ = κ̄ ▷ τ
    /// ```
    pub(super) fn claim(
        &mut self,
        context: Context,
        claim: &Claim,
        premise: StepId,
        term: TermId,
    ) -> Result<Scheme<'c>> {
        let scheme = self.scheme(claim.scheme)?;
        if self.certificate.system == System::Dm {
            ensure(claim.generalise.is_none(), Violation::WrongSystem)?;
            let derived = self.under_binder(context, premise, term)?;
            self.schemes.equal(&mut self.types, scheme, derived)?;
        } else {
            let (context, opened) = self.open(context, scheme, claim.generalise.as_ref())?;
            same(opened, self.under_binder(context, premise, term)?.as_type()?)?;
            self.value_restriction(term, scheme)?;
        }
        Ok(scheme)
    }

    /// The relaxed value restriction, a condition on every judgement `e : σ` of either
    /// system: unless `e` is a value, the variables of `σ` are strictly positive in it.
    /// Each binding of a `rec` answers for its own component.
    pub(super) fn value_restriction(&mut self, term: TermId, scheme: Scheme) -> Result {
        if scheme.kinds.is_empty()
            || self.certificate.calculus == Calculus::Pure
            || self.syntax.is_value(term)?
        {
            return Ok(());
        }
        let mut computed = Vec::new();
        match (&self.certificate.terms[term], self.types.node(scheme.body).clone()) {
            (Term::Rec(bindings), Type::Tuple(parts)) if bindings.len() == parts.len() => {
                self.types.spend(parts.len())?;
                for (binding, &part) in bindings.iter().zip(&parts) {
                    if !self.syntax.is_value(binding.body)? {
                        computed.push((Ty(part), Polarity::COVARIANT));
                    }
                }
            }
            _ => computed.push((scheme.body, Polarity::COVARIANT)),
        }
        let (types, schemes) = (&mut self.types, &self.schemes);
        let positions = self.variances.of_variables(types, schemes, scheme.kinds, computed)?;
        let weak = positions.iter().position(|position| position.weak);
        weak.map_or(Ok(()), |variable| Err(Violation::ValueRestriction(variable)))
    }

    /// `Γ(x)`
    fn lookup(&self, context: Context, x: &Term) -> Result<Scheme<'c>> {
        match *x {
            Term::Bound(index) => self.environments.local(context, index),
            Term::Free(atom) => self.environments.global(atom),
            _ => Err(Violation::WrongRule),
        }
    }

    /// `∀ ᾱ ∉ L. K, ᾱ :: κ̄^ᾱ`, with `ᾱ` as types.
    pub(super) fn introduce(
        &mut self,
        context: Context,
        fresh: &Fresh<TypeAtom>,
        kinds: &[Option<KindId>],
    ) -> Result<(Context, List<Ty>)> {
        count("fresh atoms", kinds.len(), fresh.atoms.len())?;
        let context = context.avoiding(self.schemes.quantifiers(self.certificate, kinds)?);
        let atoms = self.types.atoms(&fresh.atoms)?;
        let opened =
            kinds.iter().map(|&kind| self.schemes.open_kind(&mut self.types, kind, &atoms));
        Ok((self.environments.introduce(context, fresh, opened.collect::<Result<_>>()?)?, atoms))
    }

    /// The body of a scheme at fresh atoms, and the context that has them.
    fn open(
        &mut self,
        context: Context,
        scheme: Scheme,
        fresh: Option<&Fresh<TypeAtom>>,
    ) -> Result<(Context, Ty)> {
        let Some(fresh) = fresh else {
            return count("fresh atoms", scheme.kinds.len(), 0).map(|()| (context, scheme.body));
        };
        let (context, atoms) =
            self.introduce(context.avoiding(scheme.atoms), fresh, scheme.kinds)?;
        Ok((context, self.types.open(scheme.body, &atoms)?))
    }

    /// `K ⊢ τ̄ :: κ̄^τ̄`: where a kind is not `•`, the argument is a variable whose kind entails it.
    pub(super) fn well_kinded(
        &mut self,
        context: Context,
        kinds: &[Option<KindId>],
        arguments: &[Ty],
    ) -> Result {
        count("arguments", kinds.len(), arguments.len())?;
        for (&kind, &argument) in kinds.iter().zip(arguments) {
            if let Some(demanded) = self.schemes.open_kind(&mut self.types, kind, arguments)? {
                self.environments.kind_of(&self.types, context, argument)?.entails(&demanded)?;
            }
        }
        Ok(())
    }

    /// The instance of a scheme at well-kinded arguments.
    pub(super) fn instance(
        &mut self,
        context: Context,
        scheme: Scheme,
        at: &[TypeId],
    ) -> Result<Ty> {
        let arguments = self.types.arguments(at)?;
        self.well_kinded(context, scheme.kinds, &arguments)?;
        self.types.open(scheme.body, &arguments)
    }
}
