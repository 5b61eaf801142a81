//! Two different claims never print alike.
//!
//! Random claims are drawn from a small world, so that many are nearly alike. Each gets a normal
//! form here, in which variables are numbered as they are met, and no text may have two.

use std::collections::HashMap;

use fastrand::Rng;
use tycert_checker::check;
use tycert_checker::show::{Listing, Notation, Printer, Row};
use tycert_schema::*;

use crate::{CALCULI, seeds};

/// The weak variables, and the quantifiers of a scheme.
const VARIABLES: u32 = 2;

const OPTION: DeclarationId = DeclarationId(4);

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
        let (parameters, definition) =
            (vec!["a".into()], Definition::Abstract(vec![Variance::Covariant]));
        c.declarations.push(Declaration {
            name: "option".into(),
            origin: Origin::Prelude,
            parameters,
            definition,
        });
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
            9 if self.c.calculus == Calculus::Ocaml => self.newer(depth - 1, quantified),
            _ => Type::Arrow(self.ty(depth - 1, quantified), self.ty(depth - 1, quantified)),
        };
        self.c.types.push(ty)
    }

    /// A type that needs version 2: a labelled arrow, a signature, a package or a functor's type.
    fn newer(&mut self, depth: u32, quantified: bool) -> Type {
        let label = Label(self.rng.u32(..2));
        let definition = match self.rng.u8(..4) {
            0 | 1 => {
                let mut from = self.ty(depth, quantified);
                if self.rng.bool() {
                    from = self.c.types.push(Type::Declared(OPTION, [from].into()));
                }
                return Type::Labelled(
                    Parameter { label, optional: self.rng.bool() },
                    from,
                    self.ty(depth, quantified),
                );
            }
            2 => self.signature(label),
            _ => {
                let [parameter, result] = [(); 2].map(|()| {
                    let signature = self.signature(label);
                    let ty = self.declared(signature);
                    self.c.types.push(ty)
                });
                Definition::Functor(FunctorType { binds: self.scope(), parameter, result })
            }
        };
        self.declared(definition)
    }

    fn scope(&mut self) -> ScopeId {
        self.c.scopes.push(Scope { parent: None, formals: Vec::new() })
    }

    fn signature(&mut self, label: Label) -> Definition {
        let hides = (self.rng.u8(..3) == 0).then(|| self.scope());
        let values = (0..self.rng.u8(..2)).map(|_| (label, self.scheme(0))).collect();
        Definition::Signature(Signature { hides, values, exceptions: Vec::new() })
    }

    fn declared(&mut self, definition: Definition) -> Type {
        let (name, origin, parameters) = ("t".into(), Origin::Given, Vec::new());
        let declaration =
            self.c.declarations.push(Declaration { name, origin, parameters, definition });
        let (instance, variance, injective) = Default::default();
        self.c.details.push(Detail {
            declaration,
            scope: None,
            atoms: VARIABLES,
            instance,
            variance,
            injective,
        });
        Type::Declared(declaration, List::new())
    }

    fn scheme(&mut self, depth: u32) -> Polytype {
        let quantified = self.rng.bool();
        let body = self.ty(depth, quantified);
        let kinds = (0..VARIABLES).map(|_| self.kind(quantified)).collect();
        if quantified { self.c.schemes.push(Scheme { kinds, body }).into() } else { body.into() }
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
            let depth = self.rng.u32(..3);
            let scheme = self.scheme(depth);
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
            Type::Declared(id, _) if *id > OPTION => {
                return self.module(&self.c.declarations[*id].definition);
            }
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

    /// Equal signatures are one, whatever their rows.
    fn module(&mut self, definition: &Definition) -> String {
        let outer = (std::mem::take(&mut self.met[1]), self.quantifiers);
        let form = match definition {
            Definition::Signature(Signature { hides, values, .. }) => {
                let values: Vec<_> =
                    values.iter().map(|&(label, it)| (label, self.claim(it))).collect();
                format!("signature {} {values:?}", hides.is_some())
            }
            Definition::Functor(it) => {
                format!("functor {:?}", [it.parameter, it.result].map(|ty| self.ty(ty)))
            }
            _ => unreachable!("no other is made"),
        };
        (self.met[1], self.quantifiers) = outer;
        form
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
        let (mut meanings, mut alike, mut newer) = (HashMap::new(), 0, 0);
        for c in seeds(12_000).filter_map(|seed| World::new(seed, calculus).claims()) {
            let claims: Vec<_> = c.assumptions.rows().iter().map(|it| it.scheme).collect();
            let listing = Listing::of(&c, []);
            let text = Printer::new(&c, Notation::Ocaml).verdict(&listing, |printer| {
                let modules = listing
                    .rows
                    .iter()
                    .filter(|it| matches!(it, Row::Declaration(id) if *id > OPTION));
                let mut lines: Vec<_> =
                    modules.map(|&row| printer.listed(row).to_string()).collect();
                lines.extend(printer.claims(claims.clone()).iter().map(ToString::to_string));
                lines.join("\n")
            });
            newer += usize::from(c.version() == 2);
            let mut normal = Normal { c: &c, met: Default::default(), quantifiers: &[] };
            let meaning: Vec<_> = claims.iter().map(|&claim| normal.claim(claim)).collect();
            if let Some(earlier) = meanings.insert(text.clone(), meaning.clone()) {
                assert_eq!(earlier, meaning, "both print as {text}");
                alike += 1;
            }
        }
        assert!(newer > 300 || calculus == Calculus::Pure, "{newer} of version 2");
        assert!(meanings.len() > 1000 && alike > 1000, "{} texts, {alike} again", meanings.len());
    }
}
