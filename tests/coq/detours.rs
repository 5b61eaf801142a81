//! DM derivations that go the long way round: GEN, INST and Kind GC at random steps.
//!
//! A detour needs atoms above those of its context and below those that its premise avoids.
//! So the atoms of the certificate are first spread out, and detours fill the gaps downwards.

use fastrand::Rng;
use tycert_schema::*;

const GAP: u32 = 1 << 12;

/// The same claims as a DM certificate, by longer derivations.
pub fn with_detours(seed: u64, original: &Certificate) -> Certificate {
    let mut c = original.clone();
    c.steps = Table::default();
    for id in (0..c.types.len() as u32).map(TypeId) {
        if let Type::Free(atom) = &mut c.types[id] {
            spread(atom);
        }
    }
    for id in (0..c.pattern_steps.len() as u32).map(PatternStepId) {
        if let PatternRule::Var(atoms) | PatternRule::Alias(atoms) = &mut c.pattern_steps[id].rule {
            atoms.iter_mut().for_each(spread);
        }
    }
    let mut items = std::mem::take(&mut c.items);
    let label = c.labels.push("Detour".into());
    let mut copy = Detours { original, c, label, rng: Rng::with_seed(seed) };
    for item in &mut items {
        item.root = copy.step(item.root).step;
        if let Binder::Pattern(left) = &mut item.binder {
            left.kinding.iter_mut().for_each(|kinding| spread_all(&mut kinding.fresh));
        }
    }
    copy.c.items = items;
    assert!(copy.c.steps.len() > original.steps.len());
    copy.c
}

fn spread(atom: &mut TypeAtom) {
    atom.0 = (atom.0 + 1) * GAP;
}

fn spread_all(fresh: &mut Fresh<TypeAtom>) {
    fresh.avoid = (fresh.avoid + 1) * GAP;
    fresh.atoms.iter_mut().for_each(spread);
}

fn type_binder(rule: &mut Rule) -> Option<&mut Fresh<TypeAtom>> {
    match rule {
        Rule::Gen(fresh) => Some(fresh),
        Rule::Inst(rule) => rule.fresh.as_mut(),
        Rule::KindGc(kinding) => Some(&mut kinding.fresh),
        Rule::Match(rule) => rule.cases.kinding.as_mut().map(|kinding| &mut kinding.fresh),
        Rule::Function(cases) => cases.kinding.as_mut().map(|kinding| &mut kinding.fresh),
        _ => None,
    }
}

/// A derivation, all of whose binders avoid the type atoms below `floor`.
#[derive(Clone, Copy)]
struct Derivation {
    step: StepId,
    floor: u32,
}

struct Detours<'c> {
    original: &'c Certificate,
    c: Certificate,
    label: Label,
    rng: Rng,
}

impl Detours<'_> {
    fn step(&mut self, id: StepId) -> Derivation {
        let mut step = self.original.steps[id].clone();
        let mut floor = 1 << 30;
        if let Some(fresh) = type_binder(&mut step.rule) {
            spread_all(fresh);
            floor = fresh.avoid;
        }
        for premise in step.premises.iter_mut() {
            let copied = self.step(*premise);
            (*premise, floor) = (copied.step, floor.min(copied.floor));
        }
        let ty = step.ty;
        let direct = Derivation { step: self.c.steps.push(step), floor };
        match (ty, self.rng.u32(..8)) {
            (_, 0) => self.collect_a_kind(direct),
            (Polytype::Type(ty), 1) => self.generalise_nothing(direct, ty),
            (Polytype::Scheme { scheme }, 1..) => self.generalise_again(direct, scheme),
            _ => direct,
        }
    }

    /// A step that concludes `ty` from `premise`, and binds no atom below `floor`.
    fn then(&mut self, premise: Derivation, rule: Rule, ty: Polytype, floor: u32) -> Derivation {
        let term = self.c.steps[premise.step].term;
        Derivation { step: self.c.steps.push(Step::new(rule, term, ty, [premise.step])), floor }
    }

    /// Kind GC of a recursive kind that nothing uses.
    fn collect_a_kind(&mut self, premise: Derivation) -> Derivation {
        let constraint =
            Constraint { sort: Sort::Record, required: vec![self.label], allowed: None };
        let relation = vec![(self.label, self.c.types.push(Type::Bound(0)))];
        let kinds = vec![Some(self.c.kinds.push(Kind { constraint, relation }))];
        let floor = premise.floor - 1;
        let rule = Rule::KindGc(Box::new(Kinding { fresh: Fresh::above(floor, 1), kinds }));
        self.then(premise, rule, self.c.steps[premise.step].ty, floor)
    }

    /// From `τ` to `∀α. τ`, and back.
    fn generalise_nothing(&mut self, premise: Derivation, ty: TypeId) -> Derivation {
        let scheme = self.c.schemes.push(Scheme { kinds: vec![None], body: ty });
        let floor = premise.floor - 1;
        let general = self.then(premise, Rule::Gen(Fresh::above(floor, 1)), scheme.into(), floor);
        let back = Instantiation { fresh: None, arguments: [ty].into() };
        self.then(general, Rule::Inst(Box::new(back)), ty.into(), floor)
    }

    /// From `∀ᾱ β̄. τ` to `∀β̄. τ`, and back.
    fn generalise_again(&mut self, premise: Derivation, id: SchemeId) -> Derivation {
        let scheme = self.c.schemes[id].clone();
        let all = scheme.kinds.len() as u32;
        let drawn = self.rng.u32(1..=all);
        let opened = (drawn..all).find(|&n| self.is_closed(&scheme.kinds[..n as usize]));
        let opened = opened.unwrap_or(all);
        let floor = premise.floor - all;
        let arguments: List<_> = (floor..premise.floor)
            .map(|atom| self.c.types.push(Type::Free(TypeAtom(atom))))
            .collect();
        let rest = self.open_scheme(&scheme, &arguments[..opened as usize]);
        let fresh = (opened < all).then(|| Fresh::above(floor + opened, all - opened));
        let rule = Rule::Inst(Box::new(Instantiation { fresh, arguments }));
        let special = self.then(premise, rule, rest, floor);
        self.then(special, Rule::Gen(Fresh::above(floor, opened)), id.into(), floor)
    }

    /// Whether these first kinds of a scheme mention none of its later variables.
    fn is_closed(&self, kinds: &[Option<KindId>]) -> bool {
        let entries = kinds.iter().flatten().flat_map(|&kind| &self.c.kinds[kind].relation);
        let mut pending: Vec<_> = entries.map(|&(_, ty)| ty).collect();
        while let Some(ty) = pending.pop() {
            match &self.c.types[ty] {
                Type::Bound(index) if *index as usize >= kinds.len() => return false,
                other => pending.extend(&other.parts()),
            }
        }
        true
    }

    fn open_scheme(&mut self, scheme: &Scheme, first: &[TypeId]) -> Polytype {
        let body = self.open(scheme.body, first);
        let kinds = scheme.kinds[first.len()..].iter().map(|kind| {
            let mut kind = self.c.kinds[(*kind)?].clone();
            kind.relation.iter_mut().for_each(|(_, ty)| *ty = self.open(*ty, first));
            Some(self.c.kinds.push(kind))
        });
        let kinds: Quantifiers = kinds.collect();
        if kinds.is_empty() {
            body.into()
        } else {
            self.c.schemes.push(Scheme { kinds, body }).into()
        }
    }

    fn open(&mut self, ty: TypeId, first: &[TypeId]) -> TypeId {
        let opened = match self.c.types[ty].clone() {
            Type::Bound(index) => match index.checked_sub(first.len() as u32) {
                Some(moved) => Type::Bound(moved),
                None => return first[index as usize],
            },
            other => other.map(|part| self.open(part, first)),
        };
        self.c.types.push(opened)
    }
}
