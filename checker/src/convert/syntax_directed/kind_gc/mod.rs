//! DM' without Kind GC (Garrigue, section 5): `checker/proofs/systems/KindGC.v`, run as a program.
//!
//! The kinds that a step discards move towards the root. The first generalisation on the way takes
//! them as further quantifiers, and each use of that scheme then needs kinds of its own, which move
//! likewise. What reaches the root joins the certificate's kinding.

mod needs;

use rustc_hash::FxHashMap;
use tycert_schema::*;

use self::needs::Needs;
use super::{Pass, Result, Site};
use crate::stack::deep;

/// The typing of a valid DM' certificate of format version 1, with no Kind GC.
pub(in crate::convert) fn of(original: &Certificate) -> Result<Certificate> {
    let (mut pass, needs) = (Pass::new(original), Needs::of(original)?);
    pass.declarations()?;
    pass.initial_context()?;
    pass.next_atom = pass.substitution.free_atoms();
    let first = pass.reserve(needs.at_root)?.avoid;
    let above_kinding = pass.next_atom;
    let site = Site { first, kinds: Vec::new() };
    let mut it = Elimination { pass, needs, site, schemes: FxHashMap::default() };
    for item in &original.items {
        it.pass.next_atom = above_kinding;
        let item = it.item(item)?;
        it.pass.result.items.push(item);
    }
    let Elimination { mut pass, site, .. } = it;
    let kinded = (first..).zip(site.kinds).filter_map(|(atom, kind)| Some((TypeAtom(atom), kind?)));
    pass.result.kinding.extend(kinded);
    pass.substitution.store.finish(&mut pass.result);
    Ok(pass.result)
}

struct Elimination<'c> {
    pass: Pass<'c>,
    needs: Needs,
    /// The nearest generalisation, or the root.
    site: Site,
    /// The new scheme of each generalisation, by its premise in the original.
    schemes: FxHashMap<StepId, Polytype>,
}

impl Elimination<'_> {
    fn item(&mut self, item: &Item) -> Result<Item> {
        let (claim, root) = self.claim(&item.claim, item.root)?;
        let binder = match &item.binder {
            Binder::Pattern(pattern) => {
                let mut it = self.pass.destructuring(pattern)?;
                self.widen(claim.scheme, &mut it.kinding, &mut it.arguments)?;
                Binder::Pattern(Box::new(it))
            }
            other => other.clone(),
        };
        Ok(Item { binder, term: item.term, claim, root })
    }

    fn claim(&mut self, claim: &Claim, premise: StepId) -> Result<(Claim, StepId)> {
        let scheme = self.pass.substitution.polytype(claim.scheme)?;
        let Some(atoms) = needs::generalised(claim) else {
            return Ok((Claim { scheme, generalise: None }, self.step(premise)?));
        };
        let (fresh, images) = self.pass.fresh(atoms.len() + self.needs.of_step(premise))?;
        let site = Site { first: fresh.avoid + atoms.len() as u32, kinds: Vec::new() };
        let outer = std::mem::replace(&mut self.site, site);
        let derived = self.under(atoms, &images, premise)?;
        let taken = std::mem::replace(&mut self.site, outer).kinds;

        let store = &mut self.pass.substitution.store;
        let taken = store.close_kinds(&taken, fresh.avoid)?;
        let (kinds, body) = store.scheme(scheme);
        let scheme = store.intern_scheme(Scheme { kinds: [kinds, &taken].concat(), body }).into();
        self.schemes.insert(premise, scheme);
        Ok((Claim { scheme, generalise: Some(fresh) }, derived))
    }

    fn under(&mut self, atoms: &[TypeAtom], images: &[TypeId], step: StepId) -> Result<StepId> {
        self.pass.substitution.bind(atoms, images);
        let converted = self.step(step);
        self.pass.substitution.unbind(atoms.len());
        converted
    }

    fn step(&mut self, id: StepId) -> Result<StepId> {
        let step = &self.pass.original.steps[id];
        if let Rule::KindGc(kinding) = &step.rule {
            let (kinds, mut images) =
                (self.pass.substitution.quantifiers(&kinding.kinds)?, List::new());
            self.hoist(&kinds, &mut images)?;
            return self.under(&kinding.fresh.atoms, &images, step.premises[0]);
        }
        let mut premises = List::new();
        let rule = deep(|| self.rule(id, &mut premises))?;
        for &premise in &step.premises[premises.len()..] {
            premises.push(deep(|| self.step(premise))?);
        }
        let ty = self.pass.substitution.polytype(step.ty)?;
        Ok(self.pass.result.steps.push(Step::new(rule, step.term, ty, premises)))
    }

    /// The rule of a step, with those of its first premises that stand under type atoms.
    fn rule(&mut self, id: StepId, premises: &mut List<StepId>) -> Result<Rule> {
        let step = &self.pass.original.steps[id];
        let mut claim = |it: &mut Self, claim| {
            let (claim, premise) = it.claim(claim, step.premises[premises.len()])?;
            premises.push(premise);
            Result::Ok(claim)
        };
        Ok(match &step.rule {
            Rule::Var(arguments) => {
                let mut arguments = self.pass.substitution.types(arguments)?;
                if let Some(premise) = self.needs.generalisation_of(id) {
                    let kinds = self.further(self.schemes[&premise], arguments.len());
                    self.hoist(&kinds, &mut arguments)?;
                }
                Rule::Var(arguments)
            }
            Rule::Let(rule) => Rule::Let(Box::new(Let {
                claim: claim(self, &rule.claim)?,
                fresh: rule.fresh.clone(),
            })),
            Rule::Rec(rule) => {
                let claims =
                    rule.claims.iter().map(|each| claim(self, each)).collect::<Result<_>>()?;
                let arguments = self.pass.substitution.types(&rule.arguments)?;
                Rule::Rec(Box::new(Rec { fresh: rule.fresh.clone(), claims, arguments }))
            }
            Rule::Match(rule) => {
                let claim = claim(self, &rule.claim)?;
                let (mut cases, mut arguments) =
                    self.pass.cases(step, &rule.cases, &rule.arguments, premises)?;
                self.widen(claim.scheme, &mut cases.kinding, &mut arguments)?;
                Rule::Match(Box::new(Match { claim, arguments, cases }))
            }
            Rule::Object(rule) => {
                let mut opened = Vec::new();
                for (binder, &body) in rule.opened.iter().zip(&step.premises) {
                    let atoms = binder.as_ref().map_or(&[][..], |binder| &binder.atoms);
                    let (fresh, images) = self.pass.fresh(atoms.len())?;
                    opened.push(binder.is_some().then_some(fresh));
                    premises.push(self.under(atoms, &images, body)?);
                }
                Rule::Object(Box::new(Methods { fresh: rule.fresh.clone(), opened }))
            }
            Rule::Function(cases) => {
                Rule::Function(Box::new(self.pass.cases(step, cases, &[], premises)?.0))
            }
            Rule::Try(cases) => Rule::Try(Box::new(self.pass.cases(step, cases, &[], premises)?.0)),
            Rule::Form(arguments) => Rule::Form(self.pass.substitution.types(arguments)?),
            Rule::Send(arguments) => Rule::Send(self.pass.substitution.types(arguments)?),
            Rule::Coerce(proof) => Rule::Coerce(self.pass.subtyping(*proof)?),
            untyped => untyped.clone(),
        })
    }

    /// The kinds of a scheme's quantifiers, after those that it had in the original.
    fn further(&self, scheme: Polytype, had: usize) -> Quantifiers {
        self.pass.substitution.store.scheme(scheme).0[had..].to_vec()
    }

    /// Adds atoms of the site to `arguments`, with `kinds` opened at them all.
    fn hoist(&mut self, kinds: &[Option<KindId>], arguments: &mut List<TypeId>) -> Result<()> {
        let atoms =
            Fresh::above(self.site.first + self.site.kinds.len() as u32, kinds.len() as u32);
        let store = &mut self.pass.substitution.store;
        store.atoms(&atoms.atoms)?.iter().for_each(|&atom| arguments.push(atom));
        self.site.kinds.extend(store.open_kinds(kinds, arguments)?);
        Ok(())
    }

    /// Patterns take a scheme's further quantifiers at atoms of their own kinding, whose other
    /// atoms are the last that were reserved.
    fn widen(
        &mut self,
        scheme: Polytype,
        kinding: &mut Option<Kinding>,
        arguments: &mut List<TypeId>,
    ) -> Result<()> {
        let kinds = self.further(scheme, arguments.len());
        if kinds.is_empty() {
            return Ok(());
        }
        let mut own = kinding.take().map_or_else(Vec::new, |kinding| kinding.kinds);
        let first = self.pass.next_atom - own.len() as u32;
        self.pass.fresh(kinds.len())?.1.iter().for_each(|&atom| arguments.push(atom));
        let store = &mut self.pass.substitution.store;
        let opened = store.open_kinds(&kinds, arguments)?;
        own.extend(store.close_kinds(&opened, first)?);
        *kinding = Some(Kinding { fresh: Fresh::above(first, own.len() as u32), kinds: own });
        Ok(())
    }
}
