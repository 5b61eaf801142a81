//! Two different claims never print alike.
//!
//! Random claims are drawn from a small world, so that many are nearly alike. Each gets a normal
//! form here, in which variables are numbered as they are met, and no text may have two.

use std::collections::HashMap;

use fastrand::Rng;
use tycert_checker::check;
use tycert_checker::show::{Listing, Notation, Printer};
use tycert_schema::*;

use crate::{CALCULI, seeds};

/// The weak variables, and the quantifiers of a scheme.
const VARIABLES: u32 = 2;

struct World {
    rng: Rng,
    c: Certificate,
}

impl World {
    fn new(seed: u64, calculus: Calculus) -> Self {
        let mut c = Certificate::new(System::DmPrime, calculus);
        c.labels = ["a", "_"].into_iter().map(Name::from).collect();
        for name in ["int", "_", "t", "t"] {
            let definition = Definition::Abstract(Vec::new());
            let origin = Origin::Given;
            c.declarations.push(Declaration {
                name: name.into(),
                origin,
                parameters: Vec::new(),
                definition,
            });
        }
        Self { rng: Rng::with_seed(seed), c }
    }

    fn ty(&mut self, depth: u32, quantified: bool) -> TypeId {
        let ty = match self.rng.u32(..if depth == 0 { 8 } else { 11 }) {
            0 => Type::Base(Base::Int),
            1 => Type::Declared(DeclarationId(self.rng.u32(..4)), List::new()),
            2..5 if quantified => Type::Bound(self.rng.u32(..VARIABLES)),
            2..8 => Type::Free(TypeAtom(self.rng.u32(..VARIABLES))),
            8 => {
                Type::Tuple([self.ty(depth - 1, quantified), self.ty(depth - 1, quantified)].into())
            }
            _ => Type::Arrow(self.ty(depth - 1, quantified), self.ty(depth - 1, quantified)),
        };
        self.c.types.push(ty)
    }

    fn labels(&mut self) -> Vec<Label> {
        [Label(0), Label(1)]
            .into_iter()
            .filter(|label| self.rng.u32(..2 + 6 * label.0) == 0)
            .collect()
    }

    fn kind(&mut self, quantified: bool) -> Option<KindId> {
        let other = if self.c.calculus == Calculus::Pure { Sort::Record } else { Sort::Object };
        let sort = [None, Some(Sort::Variant), Some(other)][self.rng.usize(..3)]?;
        let required = self.labels();
        let mut allowed = self.rng.bool().then(|| required.clone());
        if let Some(allowed) = allowed.as_mut().filter(|_| sort != Sort::Object) {
            allowed.extend(self.labels());
            allowed.sort();
            allowed.dedup();
        }
        let mut relation = Vec::new();
        for label in
            [self.labels(), if self.rng.u8(..4) == 0 { self.labels() } else { Vec::new() }].concat()
        {
            let ty = match self.rng.u8(..4) {
                0 => self.c.types.push(Type::Tuple(List::new())),
                _ => self.ty(0, quantified),
            };
            relation.push((label, ty));
        }
        Some(
            self.c
                .kinds
                .push(Kind { constraint: Constraint { sort, required, allowed }, relation }),
        )
    }

    /// One or two claims. They are assumed, so that the kernel says whether they are well formed.
    fn claims(mut self) -> Option<Certificate> {
        for atom in (0..VARIABLES).map(TypeAtom) {
            let kind = self.kind(false);
            self.c.kinding.extend(kind.map(|kind| (atom, kind)));
        }
        for _ in 0..self.rng.u32(1..3) {
            let (quantified, depth) = (self.rng.bool(), self.rng.u32(..3));
            let body = self.ty(depth, quantified);
            let kinds = (0..VARIABLES).map(|_| self.kind(quantified)).collect();
            let scheme = if quantified {
                self.c.schemes.push(Scheme { kinds, body }).into()
            } else {
                body.into()
            };
            self.c.assumptions.push(Assumption { name: "x".into(), origin: Origin::Given, scheme });
        }
        check(&self.c).is_ok().then_some(self.c)
    }
}

/// The variables that have been met: the weak ones of all the claims, and the bound ones of one.
struct Normal<'c> {
    c: &'c Certificate,
    met: [Vec<u32>; 2],
    quantifiers: &'c [Option<KindId>],
}

impl Normal<'_> {
    fn claim(&mut self, claim: Polytype) -> String {
        self.met[1].clear();
        match claim {
            Polytype::Type(ty) => self.ty(ty),
            Polytype::Scheme { scheme } => {
                self.quantifiers = &self.c.schemes[scheme].kinds;
                self.ty(self.c.schemes[scheme].body)
            }
        }
    }

    fn ty(&mut self, ty: TypeId) -> String {
        let (sort, variable, kind) = match &self.c.types[ty] {
            Type::Free(atom) => {
                (0, atom.0, self.c.kinding.iter().find(|it| it.0 == *atom).map(|it| it.1))
            }
            Type::Bound(n) => (1, *n, self.quantifiers[*n as usize]),
            other => {
                let parts: Vec<_> = other.parts().iter().map(|&part| self.ty(part)).collect();
                return format!("{:?}{parts:?}", other.map(|_| TypeId(0)));
            }
        };
        if let Some(n) = self.met[sort].iter().position(|&it| it == variable) {
            return format!("variable {sort} {n}");
        }
        self.met[sort].push(variable);
        format!("new variable {sort} {:?}", kind.map(|kind| self.kind(&self.c.kinds[kind])))
    }

    /// A relation is a set, and in `ocaml` it forgets the tags that are not allowed.
    fn kind(&mut self, Kind { constraint, relation }: &Kind) -> String {
        let counts = |label: &Label| {
            self.c.calculus == Calculus::Pure
                || constraint.allowed.as_ref().is_none_or(|it| it.contains(label))
        };
        let is_constant = |ty: TypeId| self.c.types[ty] == Type::Tuple(List::new());
        let mut entries: Vec<_> = relation.iter().filter(|(label, _)| counts(label)).collect();
        entries.sort_by_key(|&&(label, ty)| (label, !is_constant(ty)));
        let mut entries: Vec<_> =
            entries.into_iter().map(|&(label, ty)| (label, self.ty(ty))).collect();
        entries.dedup();
        format!("{constraint:?} {entries:?}")
    }
}

#[test]
fn two_different_claims_never_print_alike() {
    for calculus in CALCULI {
        let (mut meanings, mut alike) = (HashMap::new(), 0);
        for c in seeds(12_000).filter_map(|seed| World::new(seed, calculus).claims()) {
            let claims: Vec<_> = c.assumptions.rows().iter().map(|it| it.scheme).collect();
            let text = Printer::new(&c, Notation::Ocaml).verdict(&Listing::of(&c, []), |printer| {
                printer
                    .claims(claims.clone())
                    .iter()
                    .map(|it| format!("{it}\n"))
                    .collect::<String>()
            });
            let mut normal = Normal { c: &c, met: Default::default(), quantifiers: &[] };
            let meaning: Vec<_> = claims.iter().map(|&claim| normal.claim(claim)).collect();
            if let Some(earlier) = meanings.insert(text.clone(), meaning.clone()) {
                assert_eq!(earlier, meaning, "both print as {text}");
                alike += 1;
            }
        }
        assert!(meanings.len() > 1000 && alike > 1000, "{} texts, {alike} again", meanings.len());
    }
}
