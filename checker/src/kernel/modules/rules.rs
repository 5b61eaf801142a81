//! The typing rules for modules. `S` is the present scope, and `τ[φ] ≡ τ'` is the comparison.

use tycert_schema::*;

use super::Modules;
use super::closures::{Closure, FREE, Frame, Meaning, Valuation};
use super::comparison::{Comparison, Task};
use crate::kernel::core::context::Context;
use crate::kernel::core::rejection::{Place, Result, Violation, count, distinct, ensure, row};
use crate::kernel::core::rules::{Goal, Kernel, Position};
use crate::kernel::core::schemes::Scheme;
use crate::kernel::core::syntax::exceptions;
use crate::kernel::core::types::{Ty, same};

impl<'c> Modules<'c> {
    pub fn step(&mut self, k: &mut Kernel<'c>, goal: &Goal, rule: &Rule, term: &Term) -> Result {
        match (rule, term) {
            (Rule::Structure(claims), Term::Structure(it)) => self.structure(k, goal, claims, it),
            (Rule::Component(n, at), &Term::Component(m, l)) => component(k, goal, (m, l), *n, at),
            (Rule::Seal(phi), Term::Seal(m)) => self.seal(k, goal, *phi, *m),
            (Rule::Functor(x), Term::Functor(it)) => self.functor(k, goal, x, it),
            (Rule::Apply(phi), &Term::App(f, m)) => self.apply(k, goal, *phi, f, m),
            (Rule::LetModule(rule), Term::LetModule(it)) => self.let_module(k, goal, rule, it),
            _ => Err(Violation::WrongRule),
        }
    }

    /// ```text
    ///     Γ ⊢ eᵢ : σᵢ    each Eⱼ is usable, and holds τ̄ⱼ
    /// ────────────────────────────────────────────────────── STRUCTURE
    ///  Γ ⊢ struct lᵢ = eᵢ; lⱼ = Eⱼ end : {lᵢ : σᵢ; lⱼ of τ̄ⱼ}
    /// ```
    fn structure(
        &self,
        k: &mut Kernel<'c>,
        goal: &Goal,
        claims: &[Claim],
        it: &Structure,
    ) -> Result {
        let signature = open_signature(k, goal.ty()?)?;
        count("claims", it.values.len(), claims.len())?;
        let mut proved = Vec::new();
        for (&(label, e), claim) in it.values.iter().zip(claims) {
            k.claim(goal.avoided(), claim, e)?;
            proved.push((label, claim.scheme));
        }
        it.exceptions.iter().try_for_each(|&(_, id)| k.exception(goal.context, id).map(drop))?;
        let found = Signature { hides: None, values: proved, exceptions: it.exceptions.clone() };
        let mut comparison = Comparison::new(k, &self.names, goal.context, None);
        comparison.components([signature, &found], [FREE; 2])?;
        comparison.finish()
    }

    /// ```text
    ///  S; Γ ⊢ m : τ'    φ seals names of S    τ ≡ τ', knowing φ
    /// ────────────────────────────────────────────────────────── SEAL
    ///                    S; Γ ⊢ seal m : τ
    /// ```
    fn seal(&mut self, k: &mut Kernel<'c>, goal: &Goal, phi: RealisationId, m: TermId) -> Result {
        let (ty, found) = (goal.ty()?, k.type_of(goal.context, m)?);
        if let (Some(package), Ok(contents)) = (package(k, ty), open_signature(k, found)) {
            return self.pack(k, goal.context, phi, package, contents);
        }
        let written = row("realisations", k.certificate.realisations.rows(), phi)?;
        if !written.types.is_empty() {
            let first = std::mem::take(&mut self.uncited[phi.index()]);
            ensure(first, Violation::WrongRealisation(phi, "a sealing that no other step cites"))?;
            let here = self.names.scopes.number(written.scope) == goal.context.scope;
            ensure(here, Violation::OutOfScope)?;
        }
        let mut comparison = Comparison::new(k, &self.names, goal.context, Some(phi));
        comparison.types([ty, found], [FREE; 2])?;
        comparison.finish()
    }

    /// ```text
    ///  Γ ⊢ m : Σ'    φ realises t̄ ū    t̄[φ] ≡ τ̄    Σ[φ] ≡ Σ'
    /// ──────────────────────────────────────────────────────── PACK
    ///           Γ ⊢ seal m : (λt̄. ∃ū. Σ) τ̄
    /// ```
    fn pack(
        &self,
        k: &mut Kernel<'c>,
        context: Context,
        phi: RealisationId,
        package: Package,
        found: &Signature,
    ) -> Result {
        let (mut comparison, realised) = self.realise(k, context, phi, package.hides)?;
        let none = comparison.closures.list(Vec::new())?;
        for (&formal, &ty) in
            self.names.scopes.formals(package.hides).iter().zip(&package.arguments)
        {
            let argument = comparison.closures.close(Ty(ty), FREE);
            comparison
                .require(Task::Types([argument, Closure::Applied((formal, realised), none)]))?;
        }
        comparison.components([package.signature, found], [realised, FREE])?;
        comparison.finish()
    }

    /// ```text
    ///        S, t̄; Γ, X : P ⊢ m : R
    /// ──────────────────────────────────── FUNCTOR
    ///  S; Γ ⊢ functor X → m : ∀t̄. P → R
    /// ```
    fn functor(
        &self,
        k: &mut Kernel<'c>,
        goal: &Goal,
        x: &Fresh<TermAtom>,
        it: &Functor,
    ) -> Result {
        let (binds, [parameter, result]) = functor_type(k, goal.ty()?)?;
        let inside = self.enter(k, goal.avoided(), binds)?;
        let (inside, scheme) = self.module(k, inside, &it.parameter, parameter)?;
        let inside = k.environments.bind(inside, x, &[scheme])?;
        same(result, k.premise(inside, it.body, Position::UnderBinder)?.as_type()?)
    }

    /// ```text
    ///  Γ ⊢ f : ∀t̄. P → R    Γ ⊢ m : P'    φ realises t̄    P[φ] ≡ P'    R[φ] ≡ τ
    /// ────────────────────────────────────────────────────────────────────────── APPLY
    ///                               Γ ⊢ f m : τ
    /// ```
    fn apply(
        &self,
        k: &mut Kernel<'c>,
        goal: &Goal,
        phi: RealisationId,
        f: TermId,
        m: TermId,
    ) -> Result {
        let (functor, argument) = (k.type_of(goal.context, f)?, k.type_of(goal.context, m)?);
        let (binds, [parameter, result]) = functor_type(k, functor)?;
        let (mut comparison, realised) = self.realise(k, goal.context, phi, binds)?;
        comparison.types([result, goal.ty()?], [realised, FREE])?;
        comparison.types([parameter, argument], [realised, FREE])?;
        comparison.finish()
    }

    /// ```text
    ///  Γ ⊢ m : τ₀    τ₀ opens to Σ in S'    S'; Γ, X : Σ ⊢ e : τ
    /// ─────────────────────────────────────────────────────────── LET MODULE
    ///             S; Γ ⊢ let module X = m in e : τ
    /// ```
    /// Like every conclusion, `τ` stands in `S`, so no name of `S'` escapes.
    fn let_module(
        &self,
        k: &mut Kernel<'c>,
        goal: &Goal,
        rule: &Binding,
        it: &LetModule,
    ) -> Result {
        let bound = k.type_of(goal.context, it.bound)?;
        let (inside, ty) = self.open(k, goal.avoided(), bound, rule.opening)?;
        let (inside, scheme) = self.module(k, inside, &it.binder, ty)?;
        let inside = k.environments.bind(inside, &rule.fresh, &[scheme])?;
        same(k.premise(inside, it.body, Position::UnderBinder)?.as_type()?, goal.ty()?)
    }

    /// LET MODULE, whose body is the rest of the program.
    pub fn item(
        &self,
        k: &mut Kernel<'c>,
        context: Context,
        it: &ModuleItem,
        claim: Scheme,
    ) -> Result<(Context, Scheme<'c>)> {
        exceptions(k.certificate, &it.binder.exceptions)?;
        let (inside, ty) = self.open(k, context, claim.as_type()?, it.opening)?;
        self.module(k, inside, &it.binder, ty)
    }

    /// ```text
    ///                      the formals v̄ of S' promise what ū do    Σ[t̄ := τ̄, ū := v̄] ≡ Σ'
    /// ─────────────────    ──────────────────────────────────────────────────────────────────
    ///  τ opens to τ in S                    (λt̄. ∃ū. Σ) τ̄ opens to Σ' in S'
    /// ```
    fn open(
        &self,
        k: &mut Kernel<'c>,
        context: Context,
        ty: Ty,
        opening: Option<Opening>,
    ) -> Result<(Context, Ty)> {
        let Some(opening) = opening else { return Ok((context, k.types.not_poly(ty)?)) };
        let package =
            package(k, ty).ok_or(Violation::Shape { expected: "a package", found: ty.0 })?;
        let (inside, opened) =
            (self.enter(k, context, opening.scope)?, k.types.under(0, opening.ty)?);
        inside.sees(k.types.ceilings(opened).region)?;
        let found = open_signature(k, opened)?;
        let hidden = &self.names.scopes.formals(package.hides)[package.arguments.len()..];
        let new = self.names.scopes.formals(opening.scope);
        count("formals", hidden.len(), new.len())?;

        let mut comparison = Comparison::new(k, &self.names, context, None);
        let given = package
            .arguments
            .iter()
            .map(|&ty| Meaning::Type(comparison.closures.close(Ty(ty), FREE)));
        let meanings = given.chain(new.iter().map(|&name| Meaning::Name((name, FREE)))).collect();
        let renamed = comparison.closures.push(FREE, Frame::Bound(package.hides, meanings))?;
        for (&hidden, &new) in hidden.iter().zip(new) {
            comparison.require(Task::Formals([(hidden, renamed), (new, FREE)]))?;
        }
        comparison.components([package.signature, found], [renamed, FREE])?;
        comparison.finish().map(|()| (inside, opened))
    }

    /// The context within a scope. Nothing in it mentions the scope yet, so its formals are fresh.
    fn enter(&self, k: &mut Kernel, mut context: Context, scope: ScopeId) -> Result<Context> {
        let scopes = &self.names.scopes;
        scopes.child(context.scope, scope)?;
        context.scope = scopes.number(Some(scope));
        k.types.spend(scopes.formals(scope).len())?;
        let atoms = scopes.formals(scope).iter().map(|id| k.types.names[id.index()].atoms);
        Ok(atoms.fold(context, Context::avoiding))
    }

    /// The scheme of a module's variable, and the context in which its exceptions are usable.
    fn module(
        &self,
        k: &mut Kernel<'c>,
        context: Context,
        x: &ModuleBinder,
        ty: Ty,
    ) -> Result<(Context, Scheme<'c>)> {
        let unopened = Violation::Shape { expected: "a type that hides nothing", found: ty.0 };
        ensure(package(k, ty).is_none(), unopened)?;
        let wanted = signature(k, ty).map_or(&[][..], |it| &it.exceptions);
        let mut comparison = Comparison::new(k, &self.names, context, None);
        comparison.exceptions([wanted, &x.exceptions], [FREE; 2])?;
        comparison.finish()?;
        let inside =
            x.exceptions.iter().try_fold(context, |it, &(_, id)| k.bind_exception(it, id))?;
        Ok((inside, Scheme::of(k.types, ty)))
    }

    /// `φ realises t̄`, the formals of a scope, by functions that stand in the present one.
    fn realise<'a>(
        &'a self,
        k: &'a mut Kernel<'c>,
        context: Context,
        phi: RealisationId,
        scope: ScopeId,
    ) -> Result<(Comparison<'a, 'c>, Valuation)> {
        let scopes = &self.names.scopes;
        let functions = self.names.of_formals(k, phi, scopes.parent(scope))?;
        let needed = functions.ceilings(k, scopes.formals(scope))?;
        context.sees(
            needed.ok_or(Violation::WrongRealisation(phi, "one of all the formals"))?.region,
        )?;
        let mut comparison = Comparison::new(k, &self.names, context, None);
        let realised = comparison.closures.push(FREE, Frame::Realised(phi))?;
        Ok((comparison, realised))
    }

    /// All that the certificate offers to others is there after its last item.
    pub fn unit(&self, k: &mut Kernel<'c>, context: Context, unit: &'c Unit) -> Result {
        *k.place = Place::Row("unit", 0);
        distinct("types", unit.types.iter().map(|it| &it.0))?;
        distinct("values", unit.values.iter().map(|it| &it.0))?;
        distinct("exceptions", unit.exceptions.iter().map(|it| &it.0))?;
        for (_, parameters, function) in &unit.types {
            context
                .sees(self.names.function(k, *parameters as usize, function)?.ceilings.region)?;
        }
        for &(_, x, label) in &unit.values {
            let scheme = k.environments.lookup(context, &Term::Free(x))?;
            context.sees(scheme.region)?;
            if let Some(label) = label {
                let values = &open_signature(k, scheme.as_type()?)?.values;
                k.types.spend(values.len())?;
                ensure(values.iter().any(|it| it.0 == label), Violation::MissingComponent(label))?;
            }
        }
        unit.exceptions.iter().try_for_each(|&(_, id)| k.exception(context, id).map(drop))
    }
}

/// ```text
///  Γ ⊢ m : {…; l : σ; …}    σ ≻ τ
/// ──────────────────────────────── COMPONENT
///           Γ ⊢ m.l : τ
/// ```
fn component(
    k: &mut Kernel,
    goal: &Goal,
    (m, l): (TermId, Label),
    n: u32,
    at: &[TypeId],
) -> Result {
    let module = k.type_of(goal.context, m)?;
    let value = open_signature(k, module)?.values.get(n as usize).filter(|it| it.0 == l);
    let scheme = k.scheme(value.ok_or(Violation::MissingComponent(l))?.1)?;
    same(k.instance(goal.context, scheme, at)?, goal.ty()?)
}

/// A signature that hides a scope, at its arguments.
struct Package<'c> {
    signature: &'c Signature,
    hides: ScopeId,
    arguments: List<TypeId>,
}

fn definition<'c>(k: &Kernel<'c>, ty: Ty) -> Option<&'c Definition> {
    let Type::Declared(id, _) = k.types.node(ty) else { return None };
    Some(&k.certificate.declarations[*id].definition)
}

fn signature<'c>(k: &Kernel<'c>, ty: Ty) -> Option<&'c Signature> {
    if let Definition::Signature(it) = definition(k, ty)? { Some(it) } else { None }
}

fn package<'c>(k: &Kernel<'c>, ty: Ty) -> Option<Package<'c>> {
    let signature = signature(k, ty)?;
    Some(Package { signature, hides: signature.hides?, arguments: k.types.node(ty).parts() })
}

fn open_signature<'c>(k: &Kernel<'c>, ty: Ty) -> Result<&'c Signature> {
    let wrong = Violation::Shape { expected: "a signature that hides nothing", found: ty.0 };
    signature(k, ty).filter(|it| it.hides.is_none()).ok_or(wrong)
}

/// The scope that a functor type binds, its parameter and its result.
fn functor_type(k: &Kernel, ty: Ty) -> Result<(ScopeId, [Ty; 2])> {
    let Some(Definition::Functor(it)) = definition(k, ty) else {
        return Err(Violation::Shape { expected: "a functor type", found: ty.0 });
    };
    Ok((it.binds, [k.types.row(it.parameter)?, k.types.row(it.result)?]))
}
