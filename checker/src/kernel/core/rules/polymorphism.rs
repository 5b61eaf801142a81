//! The rules that instantiate and generalise. They are all that DM and DM' differ in.

use tycert_schema::*;

use super::Position::{self, Elsewhere, UnderBinder};
use super::{Goal, Kernel};
use crate::kernel::core::context::Context;
use crate::kernel::core::rejection::{Result, Violation, count, ensure};
use crate::kernel::core::schemes::Scheme;
use crate::kernel::core::types::{Ty, same};
use crate::kernel::core::variance::Polarity;

impl<'c> Kernel<'c> {
    /// ```text
    ///  Γ(x) = κ̄ ▷ τ    K ⊢ τ̄ :: κ̄^τ̄
    /// ─────────────────────────────── VAR (DM')
    ///         K; Γ ⊢ x : τ^τ̄
    /// ```
    pub(super) fn var(&mut self, goal: &Goal, x: &Term, arguments: &[TypeId]) -> Result {
        ensure(!self.is_dm(), Violation::WrongSystem)?;
        let scheme = self.environments.lookup(goal.context, x)?;
        same(self.instance(goal.context, scheme, arguments)?, goal.ty()?)
    }

    /// ```text
    /// ─────────────── TAUT (DM)
    /// K; Γ ⊢ x : Γ(x)
    /// ```
    pub(super) fn taut(&mut self, goal: &Goal, x: &Term) -> Result {
        ensure(self.is_dm(), Violation::WrongSystem)?;
        self.same_scheme(self.environments.lookup(goal.context, x)?, goal.scheme)
    }

    /// ```text
    ///  K; Γ ⊢ e : κ̄ ▷ τ    ∀ β̄ ∉ L.  K, β̄ :: κ̄'^β̄ ⊢ τ̄ :: κ̄^τ̄  and  τ^τ̄ = τ'^β̄
    /// ────────────────────────────────────────────────────────────────────────── INST (DM)
    ///                            K; Γ ⊢ e : κ̄' ▷ τ'
    /// ```
    pub(super) fn inst(&mut self, goal: &Goal, rule: &Instantiation) -> Result {
        ensure(self.is_dm(), Violation::WrongSystem)?;
        let general = self.premise(goal.context, goal.term, Elsewhere)?;
        let context = goal.context.avoiding(general.atoms);
        let (context, special) = self.open(context, goal.scheme, rule.fresh.as_ref())?;
        same(self.instance(context, general, &rule.arguments)?, special)
    }

    /// ```text
    ///  ∀ ᾱ ∉ L.  K, ᾱ :: κ̄^ᾱ; Γ ⊢ e : σ^ᾱ
    /// ───────────────────────────────────── GEN (DM)
    ///          K; Γ ⊢ e : κ̄ ▷ σ
    /// ```
    pub(super) fn generalise(&mut self, goal: &Goal, fresh: &Fresh<TypeAtom>) -> Result {
        ensure(self.is_dm(), Violation::WrongSystem)?;
        let kinds = goal.scheme.kinds.get(..fresh.atoms.len()).unwrap_or(goal.scheme.kinds);
        let (context, atoms) = self.introduce(goal.avoided(), fresh, kinds)?;
        let opened = self.premise(context, goal.term, UnderBinder)?;
        self.tables.schemes.opens_to(self.types, goal.scheme, &atoms, opened)
    }

    /// ```text
    ///  ∀ ᾱ ∉ L.  K, ᾱ :: κ̄^ᾱ; Γ ⊢ e : σ
    /// ─────────────────────────────────── KIND GC
    ///            K; Γ ⊢ e : σ
    /// ```
    pub(super) fn kind_gc(&mut self, goal: &Goal, rule: &Kinding, position: Position) -> Result {
        ensure(position == UnderBinder || self.is_dm(), Violation::MisplacedKindGc)?;
        let (context, _) = self.introduce(goal.avoided(), &rule.fresh, &rule.kinds)?;
        let scheme = self.premise(context, goal.term, Elsewhere)?;
        self.same_scheme(goal.scheme, scheme)
    }

    /// The premise `K; Γ ⊢ e : σ` of a `let`, `rec`, `match` or item. DM derives it like any
    /// other. In DM' it stands for GEN over a type:
    ///
    /// ```text
    /// ∀ ᾱ ∉ L.  K, ᾱ :: κ̄^ᾱ; Γ ⊢ e : τ^ᾱ        where σ = κ̄ ▷ τ
    /// ```
    pub fn claim(&mut self, context: Context, claim: &Claim, e: TermId) -> Result<Scheme<'c>> {
        let scheme = self.scheme(claim.scheme)?;
        if self.is_dm() {
            ensure(claim.generalise.is_none(), Violation::WrongSystem)?;
            let derived = self.premise(context, e, UnderBinder)?;
            self.same_scheme(scheme, derived)?;
        } else {
            let (context, opened) = self.open(context, scheme, claim.generalise.as_ref())?;
            let derived = self.premise(context, e, UnderBinder)?.as_type()?;
            self.agree(opened, derived)?;
            self.value_restriction(e, scheme)?;
        }
        Ok(scheme)
    }

    /// The relaxed value restriction, a condition on every judgement `e : σ` of either
    /// system: unless `e` is a value, the variables of `σ` are strictly positive in it.
    #[inline]
    pub(super) fn value_restriction(&mut self, e: TermId, scheme: Scheme) -> Result {
        let free = scheme.kinds.is_empty() || self.certificate.calculus == Calculus::Pure;
        if free || self.tables.syntax.is_value(e)? { Ok(()) } else { self.relaxed(e, scheme) }
    }

    /// Each binding of a `rec` answers for its own component.
    fn relaxed(&mut self, e: TermId, scheme: Scheme) -> Result {
        let (c, tables, mut computed) = (self.certificate, self.tables, Vec::new());
        match (&c.terms[e], self.types.node(scheme.body).clone()) {
            (Term::Rec(bindings), Type::Tuple(parts)) if bindings.len() == parts.len() => {
                self.types.spend(parts.len())?;
                for (binding, &part) in bindings.iter().zip(&parts) {
                    if !tables.syntax.is_value(binding.body)? {
                        computed.push((Ty(part), Polarity::COVARIANT));
                    }
                }
            }
            _ => computed.push((scheme.body, Polarity::COVARIANT)),
        }
        let (variances, schemes) = (&tables.declarations.variances, &tables.schemes);
        let positions = variances.of_variables(self.types, schemes, scheme.kinds, computed)?;
        let weak = positions.iter().position(|position| position.weak);
        weak.map_or(Ok(()), |variable| Err(Violation::ValueRestriction(variable)))
    }

    /// `∀ ᾱ ∉ L. K, ᾱ :: κ̄^ᾱ`, with `ᾱ` as types.
    pub fn introduce(
        &mut self,
        context: Context,
        fresh: &Fresh<TypeAtom>,
        kinds: &[Option<KindId>],
    ) -> Result<(Context, List<Ty>)> {
        count("fresh atoms", kinds.len(), fresh.atoms.len())?;
        let (schemes, atoms) = (&self.tables.schemes, self.types.atoms(&fresh.atoms)?);
        let ceilings = schemes.ceilings_of(kinds, kinds.len())?;
        context.sees(ceilings.region)?;
        let context = context.avoiding(ceilings.atoms);
        let opened = kinds.iter().map(|&kind| schemes.open(self.types, kind, &atoms));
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
    pub fn well_kinded(&mut self, k: Context, kinds: &[Option<KindId>], at: &[Ty]) -> Result {
        count("arguments", kinds.len(), at.len())?;
        for (&kind, &argument) in kinds.iter().zip(at) {
            if let Some(demanded) = self.tables.schemes.open(self.types, kind, at)? {
                let kind = self.kind_of(k, argument)?;
                kind.entails(demanded.constraint, &demanded.relation)?;
            }
        }
        Ok(())
    }

    /// The instance of a scheme at well-kinded arguments.
    pub fn instance(&mut self, context: Context, scheme: Scheme, at: &[TypeId]) -> Result<Ty> {
        let arguments = self.types.arguments(at)?;
        self.well_kinded(context, scheme.kinds, &arguments)?;
        self.types.open(scheme.body, &arguments)
    }
}
