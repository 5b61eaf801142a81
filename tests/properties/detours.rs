//! Random detours in a DM derivation. Each is tried at a random step, and kept if the
//! kernel accepts the result, so none needs to know its side conditions.

use std::collections::HashMap;

use fastrand::Rng;
use tycert_checker::check;
use tycert_schema::*;

/// A derivation as a tree, which is easier to rearrange than a table.
#[derive(Clone)]
pub struct Tree {
    rule: Rule,
    term: TermId,
    ty: Polytype,
    premises: Vec<Tree>,
}

/// Another derivation of the same judgement. The number is an atom above the inferencer's,
/// and above those of the detours nearer the root.
type Detour = fn(&mut Certificate, &Tree, u32, &mut Rng) -> Option<Tree>;

pub const ALL: [(&str, Detour); 6] = [
    ("GEN then INST", gen_then_inst),
    ("GEN in two halves", split_gen),
    ("INST between schemes", inst_through_scheme),
    ("INST below LET", inst_below_let),
    ("vacuous GEN", vacuous_gen),
    ("vacuous Kind GC", vacuous_kind_gc),
];

pub fn add(mut c: Certificate, rng: &mut Rng, taken: &mut HashMap<&str, usize>) -> Certificate {
    // The first is the most telling, so it is tried everywhere before the others get in its way.
    let everywhere = (0..c.steps.len() as u32).rev().map(|step| (ALL[0], Some(StepId(step))));
    let others: Vec<_> =
        (0..3 * c.steps.len()).map(|_| (*rng.choice(&ALL[1..]).unwrap(), None)).collect();
    for ((name, detour), step) in everywhere.chain(others) {
        let step = step.unwrap_or_else(|| StepId(rng.u32(..c.steps.len() as u32)));
        let (mut changed, mut applied) = (c.clone(), false);
        let tree = tree(&c, c.items[0].root, 0, &mut |id, depth, tree| {
            let atom = 10_000 + 100 * depth;
            let other = (id == step).then(|| detour(&mut changed, &tree, atom, rng)).flatten();
            applied |= other.is_some();
            other.unwrap_or(tree)
        });
        changed.steps = Table::default();
        changed.items[0].root = flatten(tree, &mut changed.steps);
        if applied && check(&changed).is_ok() {
            *taken.entry(name).or_default() += 1;
            c = changed;
        }
    }
    c
}

fn tree(
    c: &Certificate,
    id: StepId,
    depth: u32,
    change: &mut dyn FnMut(StepId, u32, Tree) -> Tree,
) -> Tree {
    let Step { rule, term, ty, premises } = c.steps[id].clone();
    let premises = premises.iter().map(|&premise| tree(c, premise, depth + 1, change)).collect();
    change(id, depth, Tree { rule, term, ty, premises })
}

fn flatten(Tree { rule, term, ty, premises }: Tree, steps: &mut Table<StepId, Step>) -> StepId {
    let premises: List<StepId> =
        premises.into_iter().map(|premise| flatten(premise, steps)).collect();
    steps.push(Step::new(rule, term, ty, premises))
}

impl Tree {
    /// One more step, for the same term.
    fn then(self, rule: Rule, ty: Polytype) -> Tree {
        Tree { rule, term: self.term, ty, premises: vec![self] }
    }

    fn inst(self, fresh: Option<Fresh<TypeAtom>>, arguments: List<TypeId>, ty: Polytype) -> Tree {
        self.then(Rule::Inst(Box::new(Instantiation { fresh, arguments })), ty)
    }

    /// The same derivation, for an equal term in another row.
    fn about(mut self, term: TermId) -> Tree {
        if matches!(self.rule, Rule::Gen(_) | Rule::Inst(_) | Rule::KindGc(_)) {
            self.premises[0] = self.premises[0].clone().about(term);
        }
        Tree { term, ..self }
    }
}

/// From `let detour = e in detour` to `e`, which is generalised and instantiated in place.
fn gen_then_inst(c: &mut Certificate, step: &Tree, _: u32, _: &mut Rng) -> Option<Tree> {
    let (Rule::Let(_), Term::Let { bound, body, .. }) = (&step.rule, c.terms[step.term].clone())
    else {
        return None;
    };
    if c.terms[body] != Term::Bound(0) {
        return None;
    }
    c.terms[step.term] = c.terms[bound].clone();
    let general = step.premises[0].clone().about(step.term);
    Some(match &step.premises[1].rule {
        Rule::Taut => general,
        inst => general.then(inst.clone(), step.ty),
    })
}

fn split_gen(c: &mut Certificate, step: &Tree, _: u32, _: &mut Rng) -> Option<Tree> {
    let Rule::Gen(Fresh { avoid, atoms }) = &step.rule else { return None };
    let (&[first], rest @ [_, ..]) = atoms.split_at_checked(1)? else { return None };
    let Scheme { kinds, body } = scheme(c, step.ty);
    let variable = |n: usize| n.checked_sub(1).map_or(Type::Free(first), |n| Type::Bound(n as u32));
    let images = types(c, (0..kinds.len()).map(variable));
    let opened = substituted(c, &kinds[1..], body, &images);
    let inner = Fresh { avoid: first.0 + 1, atoms: rest.iter().copied().collect() };
    let outer = Fresh { avoid: *avoid, atoms: [first].into() };
    Some(step.premises[0].clone().then(Rule::Gen(inner), opened).then(Rule::Gen(outer), step.ty))
}

/// Goes through the scheme with its quantifiers in reverse order.
fn inst_through_scheme(c: &mut Certificate, step: &Tree, atom: u32, _: &mut Rng) -> Option<Tree> {
    let Scheme { mut kinds, body } = scheme(c, step.ty);
    let count = Some(kinds.len() as u32).filter(|&count| count > 0)?;
    kinds.reverse();
    let indices = types(c, (0..count).rev().map(Type::Bound));
    let reversed = substituted(c, &kinds, body, &indices);
    let atoms = types(c, (atom..atom + count).rev().map(|atom| Type::Free(TypeAtom(atom))));
    let fresh = Some(Fresh::above(atom, count));
    Some(step.clone().inst(fresh.clone(), atoms.clone(), reversed).inst(fresh, atoms, step.ty))
}

/// Makes a `let` conclude a scheme.
fn inst_below_let(_: &mut Certificate, step: &Tree, _: u32, _: &mut Rng) -> Option<Tree> {
    let (Rule::Let(_), [bound, body]) = (&step.rule, &step.premises[..]) else { return None };
    let (Rule::Inst(_), [general]) = (&body.rule, &body.premises[..]) else { return None };
    let premises = vec![bound.clone(), general.clone()];
    Some(Tree { ty: general.ty, premises, ..step.clone() }.then(body.rule.clone(), step.ty))
}

fn vacuous_gen(c: &mut Certificate, step: &Tree, atom: u32, _: &mut Rng) -> Option<Tree> {
    let Polytype::Type(body) = step.ty else { return None };
    let scheme = c.schemes.push(Scheme { kinds: vec![None], body });
    let general = step.clone().then(Rule::Gen(Fresh::above(atom, 1)), scheme.into());
    Some(general.inst(None, [body].into(), step.ty))
}

/// Binds a recursive variant that nothing uses.
fn vacuous_kind_gc(c: &mut Certificate, step: &Tree, atom: u32, rng: &mut Rng) -> Option<Tree> {
    let tag = c.labels.push(format!("Unused{}", rng.u32(..)).into());
    let constraint = Constraint { sort: Sort::Variant, required: vec![tag], allowed: None };
    let parts = types(c, [Type::Bound(0)].into_iter());
    let argument = match step.ty {
        Polytype::Type(ty) => c.types.push(Type::Arrow(ty, parts[0])),
        Polytype::Scheme { .. } => parts[0],
    };
    let kinds = vec![Some(c.kinds.push(Kind { constraint, relation: vec![(tag, argument)] }))];
    let kinding = Kinding { fresh: Fresh::above(atom, 1), kinds };
    Some(step.clone().then(Rule::KindGc(Box::new(kinding)), step.ty))
}

fn scheme(c: &Certificate, ty: Polytype) -> Scheme {
    match ty {
        Polytype::Type(body) => Scheme { kinds: Vec::new(), body },
        Polytype::Scheme { scheme } => c.schemes[scheme].clone(),
    }
}

fn types(c: &mut Certificate, types: impl Iterator<Item = Type>) -> List<TypeId> {
    types.map(|ty| c.types.push(ty)).collect()
}

/// The scheme `kinds ▷ body`, with `images[i]` for each `Bound(i)` in it.
fn substituted(
    c: &mut Certificate,
    kinds: &[Option<KindId>],
    body: TypeId,
    images: &[TypeId],
) -> Polytype {
    let mut kind = |id: KindId| {
        let mut kind = c.kinds[id].clone();
        kind.relation.iter_mut().for_each(|(_, ty)| *ty = replace(c, *ty, images));
        c.kinds.push(kind)
    };
    let kinds = kinds.iter().map(|id| id.map(&mut kind)).collect();
    let body = replace(c, body, images);
    c.schemes.push(Scheme { kinds, body }).into()
}

fn replace(c: &mut Certificate, ty: TypeId, images: &[TypeId]) -> TypeId {
    match c.types[ty].clone() {
        Type::Bound(index) => images[index as usize],
        node => {
            let node = node.map(|part| replace(c, part, images));
            c.types.push(node)
        }
    }
}
