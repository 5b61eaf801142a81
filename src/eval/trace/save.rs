//! From a derivation back to a certificate. Atoms are numbered anew, upwards from the root.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};
use tycert_schema::{self as schema, *};

use super::derivation::{self as tree, Shape, Tree};
use super::world::{Atoms, Relocate, World};
use crate::eval::runtime::Result;
use crate::stack::deep;

struct Saver<'w> {
    world: &'w World,
    used: Atoms,
    out: Certificate,
    types: IndexSet<Type, FxBuildHasher>,
    forms: IndexSet<Form, FxBuildHasher>,
    /// What each atom is at present: numbered, or bound by the scheme that is being written.
    atoms: FxHashMap<TypeAtom, Type>,
    images: FxHashMap<TypeId, TypeId>,
    /// The first atom of each sort that is not in use.
    type_atoms: u32,
    term_atoms: u32,
}

/// The certificate whose one item is this claim.
pub(super) fn certificate(world: &mut World, claim: &tree::Claim) -> Result<Certificate> {
    let mut used = Atoms::default();
    world.atoms_bound_by(claim, &mut used);
    world.atoms_of(&claim.body, &mut used)?;
    for global in used.globals.clone().into_iter().map(|global| &world.globals[global]) {
        used.bound.extend(&global.variables);
        world.atoms_of_type(global.ty, &mut used);
    }
    let free: Vec<TypeAtom> =
        used.all.iter().copied().filter(|atom| !used.bound.contains(atom)).collect();
    let (types, forms, atoms, images) = Default::default();
    let (out, term_atoms) =
        (Certificate::new(System::DmPrime, world.tables.calculus), used.globals.len() as u32);
    let mut saver =
        Saver { world, used, out, types, forms, atoms, images, type_atoms: 0, term_atoms };
    saver.tables(&free);
    let (claim, root) = saver.claim(claim);
    let Saver { mut out, types, forms, .. } = saver;
    out.items.push(Item { binder: Binder::Nothing, term: out.steps[root].term, claim, root });
    (out.types, out.forms) = (types.into_iter().collect(), forms.into_iter().collect());
    Ok(out)
}

impl Saver<'_> {
    fn tables(&mut self, free: &[TypeAtom]) {
        let (world, tables) = (self.world, &self.world.tables);
        self.out.labels = tables.labels.clone();
        self.out.declarations =
            tables.declarations.rows().iter().map(|it| self.declaration(it)).collect();
        self.out.exceptions =
            tables.exceptions.rows().iter().map(|it| self.exception(it)).collect();
        for (&atom, &number) in free.iter().zip(&self.number(free).atoms) {
            let kind = world.kinds[atom].as_ref().map(|kind| (number, self.add_kind(kind)));
            self.out.kinding.extend(kind);
        }
        for global in self.used.globals.clone().into_iter().map(|global| &world.globals[global]) {
            let scheme = self.scheme(&global.variables, global.ty);
            self.out.assumptions.push(Assumption {
                name: global.name.clone(),
                origin: global.origin.clone(),
                scheme,
            });
        }
    }

    /// Gives some atoms the next numbers.
    fn number(&mut self, atoms: &[TypeAtom]) -> Fresh<TypeAtom> {
        let fresh = Fresh::above(self.type_atoms, atoms.len() as u32);
        self.atoms.extend(
            atoms.iter().zip(&fresh.atoms).map(|(&atom, &number)| (atom, Type::Free(number))),
        );
        self.type_atoms += atoms.len() as u32;
        if !atoms.is_empty() {
            self.images.clear();
        }
        fresh
    }

    /// Runs `save` with some atoms numbered, and then gives them their old meaning back.
    fn under<T>(
        &mut self,
        atoms: &[TypeAtom],
        save: impl FnOnce(&mut Self, Fresh<TypeAtom>) -> T,
    ) -> T {
        let outer: Vec<_> =
            atoms.iter().filter_map(|atom| Some((*atom, self.atoms.get(atom)?.clone()))).collect();
        let fresh = self.number(atoms);
        let (avoid, saved) = (fresh.avoid, save(self, fresh));
        self.type_atoms = avoid;
        self.atoms.extend(outer);
        if !atoms.is_empty() {
            self.images.clear();
        }
        saved
    }

    /// The kinds of some atoms and some types, with the atoms as bound variables.
    fn close(&mut self, atoms: &[TypeAtom], body: Option<TypeId>) -> (Quantifiers, Option<TypeId>) {
        self.under(atoms, |this, _| {
            this.atoms
                .extend(atoms.iter().zip(0..).map(|(&atom, index)| (atom, Type::Bound(index))));
            let kinds = atoms
                .iter()
                .map(|&atom| this.world.kinds[atom].as_ref().map(|kind| this.add_kind(kind)));
            (kinds.collect(), body.map(|body| this.ty(body)))
        })
    }

    fn scheme(&mut self, atoms: &[TypeAtom], body: TypeId) -> Polytype {
        match self.close(atoms, Some(body)) {
            (kinds, Some(body)) if !kinds.is_empty() => {
                self.out.schemes.push(Scheme { kinds, body }).into()
            }
            _ => self.ty(body).into(),
        }
    }

    fn add_kind(&mut self, kind: &Kind) -> KindId {
        let relation = kind.relation.iter().map(|&(label, ty)| (label, self.ty(ty))).collect();
        self.out.kinds.push(Kind { constraint: kind.constraint.clone(), relation })
    }

    fn list(&mut self, types: &[TypeId]) -> List<TypeId> {
        types.iter().map(|&ty| self.ty(ty)).collect()
    }

    /// Runs `save` under a binder for those of some atoms that are still of use.
    fn kinding<T>(
        &mut self,
        atoms: &[TypeAtom],
        save: impl FnOnce(&mut Self) -> T,
    ) -> (Option<Kinding>, T) {
        let is_used =
            |atom: &TypeAtom| self.used.all.contains(atom) && !self.world.stored.contains(atom);
        let atoms: Vec<TypeAtom> =
            IndexSet::<_, FxBuildHasher>::from_iter(atoms.iter().copied().filter(is_used))
                .into_iter()
                .collect();
        let kinds = self.close(&atoms, None).0;
        self.under(&atoms, |this, fresh| {
            ((!kinds.is_empty()).then_some(Kinding { fresh, kinds }), save(this))
        })
    }

    fn claim(&mut self, claim: &tree::Claim) -> (Claim, StepId) {
        let scheme = self.scheme(&claim.variables, claim.body.ty);
        self.under(&claim.variables, |this, fresh| {
            let (garbage, mut root) = this.kinding(&claim.garbage, |this| this.step(&claim.body));
            if let Some(garbage) =
                garbage.filter(|garbage| garbage.kinds.iter().any(Option::is_some))
            {
                let Step { term, ty, .. } = this.out.steps[root];
                root = this.out.steps.push(Step::new(
                    Rule::KindGc(Box::new(garbage)),
                    term,
                    ty,
                    [root],
                ));
            }
            (Claim { scheme, generalise: (!fresh.atoms.is_empty()).then_some(fresh) }, root)
        })
    }

    /// Runs `save` in the scope of this many more term variables.
    fn binding<T>(
        &mut self,
        count: usize,
        save: impl FnOnce(&mut Self) -> T,
    ) -> (Fresh<TermAtom>, T) {
        let fresh = Fresh::above(self.term_atoms, count as u32);
        self.term_atoms += count as u32;
        let saved = save(self);
        self.term_atoms = fresh.avoid;
        (fresh, saved)
    }

    fn step(&mut self, tree: &Tree) -> StepId {
        let (term, rule, premises) = deep(|| self.rule(&tree.term));
        let (term, ty) = (self.out.terms.push(term), self.ty(tree.ty));
        self.out.steps.push(Step::new(rule, term, ty, &premises[..]))
    }

    fn term(&self, step: StepId) -> TermId {
        self.out.steps[step].term
    }

    fn form(&mut self, form: &Form) -> FormId {
        FormId(self.forms.insert_full(form.clone()).0 as u32)
    }

    fn rule(&mut self, term: &tree::Term) -> (Term, Rule, Vec<StepId>) {
        use tree::Term::*;
        match term {
            Bound(index, at) => (Term::Bound(*index), Rule::Var(self.list(at)), Vec::new()),
            Global(global, at) => {
                let atom = TermAtom(self.used.globals.insert_full(*global).0 as u32);
                (Term::Free(atom), Rule::Var(self.list(at)), Vec::new())
            }
            Literal(literal) => (Term::Literal(literal.clone()), Rule::Const, Vec::new()),
            Abs(name, body) => {
                let (fresh, body) = self.binding(1, |this| this.step(body));
                (
                    Term::Abs { name: name.clone(), body: self.term(body) },
                    Rule::Abs(fresh),
                    vec![body],
                )
            }
            App(function, argument, _) => {
                let (function, argument) = (self.step(function), self.step(argument));
                (
                    Term::App(self.term(function), self.term(argument)),
                    Rule::App,
                    vec![function, argument],
                )
            }
            Let(name, bound, body) => {
                let ((claim, bound), (fresh, body)) =
                    (self.claim(bound), self.binding(1, |this| this.step(body)));
                let term = Term::Let {
                    name: name.clone(),
                    bound: self.term(bound),
                    body: self.term(body),
                };
                (term, Rule::Let(Box::new(schema::Let { claim, fresh })), vec![bound, body])
            }
            Rec(members) => {
                let (fresh, (claims, premises)): (_, (_, Vec<_>)) = self
                    .binding(members.len(), |this| {
                        members.iter().map(|it| this.claim(&it.claim)).unzip()
                    });
                let arguments =
                    self.list(&Vec::from_iter(members.iter().flat_map(|it| it.arguments.clone())));
                let binding = |(it, &step): (&tree::Member, _)| Recursive {
                    name: it.name.clone(),
                    polymorphic: it.polymorphic,
                    body: self.term(step),
                };
                let term = Term::Rec(members.iter().zip(&premises).map(binding).collect());
                (term, Rule::Rec(Box::new(schema::Rec { fresh, claims, arguments })), premises)
            }
            Match(scrutinee, cases) => {
                let (claim, first) = self.claim(scrutinee);
                let (terms, arguments, cases, premises) = self.cases(cases, vec![first]);
                let term = Term::Match { scrutinee: self.term(first), cases: terms };
                (term, Rule::Match(Box::new(schema::Match { claim, arguments, cases })), premises)
            }
            Function(cases) => {
                let (terms, _, cases, premises) = self.cases(cases, Vec::new());
                (Term::Function(terms), Rule::Function(Box::new(cases)), premises)
            }
            Try(body, cases) => {
                let first = self.step(body);
                let (terms, _, cases, premises) = self.cases(cases, vec![first]);
                (
                    Term::Try { body: self.term(first), cases: terms },
                    Rule::Try(Box::new(cases)),
                    premises,
                )
            }
            Form(form, at, operands) => {
                let premises: Vec<StepId> =
                    operands.iter().map(|operand| self.step(operand)).collect();
                let term = Term::Form(
                    self.form(form),
                    premises.iter().map(|&step| self.term(step)).collect(),
                );
                (term, Rule::Form(self.list(at)), premises)
            }
            Object(name, methods) => {
                let opened = |(claim, step): (Claim, StepId)| (claim.generalise, step);
                let (fresh, (opened, premises)): (_, (_, Vec<_>)) = self.binding(1, |this| {
                    methods.iter().map(|(_, claim)| opened(this.claim(claim))).unzip()
                });
                let methods = methods
                    .iter()
                    .zip(&premises)
                    .map(|(it, &step)| (it.0, self.term(step)))
                    .collect();
                let term = Term::Object(Box::new(schema::Object { name: name.clone(), methods }));
                (term, Rule::Object(Box::new(Methods { fresh, opened })), premises)
            }
            Send(object, label, at) => {
                let object = self.step(object);
                (Term::Send(self.term(object), *label), Rule::Send(self.list(at)), vec![object])
            }
        }
    }

    fn cases(
        &mut self,
        cases: &tree::Cases,
        mut premises: Vec<StepId>,
    ) -> (Box<[Case]>, List<TypeId>, Cases, Vec<StepId>) {
        let (kinding, (arguments, roots)) = self.kinding(&cases.variables, |this| {
            let root = |this: &mut Self, case: &tree::Case| {
                let mut types = Vec::new();
                (this.pattern(&case.pattern, None, &mut types), types)
            };
            (
                this.list(&cases.arguments),
                Vec::from_iter(cases.cases.iter().map(|case| root(this, case))),
            )
        });
        let (mut terms, mut patterns) = (Vec::new(), Vec::new());
        for (case, (root, types)) in cases.cases.iter().zip(roots) {
            let (fresh, (guard, body)) = self.binding(case.names.len(), |this| {
                (case.guard.as_ref().map(|it| this.step(it)), this.step(&case.body))
            });
            premises.extend(guard.into_iter().chain([body]));
            let (pattern, guard) =
                (self.out.pattern_steps[root].pattern, guard.map(|step| self.term(step)));
            terms.push(Case { names: case.names.clone(), pattern, guard, body: self.term(body) });
            patterns.push(Bindings { root, types, fresh });
        }
        (terms.into(), arguments, Cases { kinding, patterns }, premises)
    }

    /// A step for a pattern, which adds the schemes of its variables. A rebuilding is for a
    /// pattern that has its row already: that of the `original` step.
    fn pattern(
        &mut self,
        pattern: &tree::Pattern,
        original: Option<PatternStepId>,
        schemes: &mut Vec<Polytype>,
    ) -> PatternStepId {
        let mut premises = List::new();
        for (n, part) in pattern.parts.iter().enumerate() {
            let (before, earlier) =
                (schemes.len(), original.map(|step| self.out.pattern_steps[step].premises[n]));
            let rebuilt =
                premises.first().copied().filter(|_| matches!(pattern.shape, Shape::Alias(_)));
            premises.push(deep(|| self.pattern(part, earlier.or(rebuilt), schemes)));
            if n == 1 && matches!(pattern.shape, Shape::Or(_)) {
                schemes.truncate(before);
            }
        }
        let parts: List<PatternId> =
            premises.iter().map(|&step| self.out.pattern_steps[step].pattern).collect();
        let mut variable = |this: &mut Self, atoms: &[TypeAtom]| -> List<TypeAtom> {
            let ty = pattern.parts.get(1).map_or(pattern.ty, |rebuilt| rebuilt.ty);
            schemes.extend(original.is_none().then(|| this.scheme(atoms, ty)));
            atoms
                .iter()
                .filter_map(
                    |atom| if let Type::Free(it) = this.atoms[atom] { Some(it) } else { None },
                )
                .collect()
        };
        let (row, rule) = match &pattern.shape {
            Shape::Any => (Pattern::Any, PatternRule::Any),
            Shape::Same => (Pattern::Any, PatternRule::Same),
            Shape::Var(atoms) => (Pattern::Var, PatternRule::Var(variable(self, atoms))),
            Shape::Alias(atoms) => {
                (Pattern::Alias(parts[0]), PatternRule::Alias(variable(self, atoms)))
            }
            Shape::Constant(constant) => (constant.clone(), PatternRule::Const),
            Shape::Form(form, at) => {
                (Pattern::Form(self.form(form), parts), PatternRule::Form(self.list(at)))
            }
            Shape::Or(order) => (
                Pattern::Or { left: parts[0], right: parts[1], order: order[..].into() },
                PatternRule::Or,
            ),
        };
        let row = original.map_or_else(
            || self.out.patterns.push(row),
            |step| self.out.pattern_steps[step].pattern,
        );
        let ty = self.ty(pattern.ty);
        self.out.pattern_steps.push(PatternStep { rule, pattern: row, ty, premises })
    }
}

impl Relocate for Saver<'_> {
    fn ty(&mut self, id: TypeId) -> TypeId {
        if let Some(&known) = self.images.get(&id) {
            return known;
        }
        let ty = match self.world.shape(id) {
            Type::Free(atom) => self.atoms[atom].clone(),
            other => other.map(|part| deep(|| self.ty(part))),
        };
        *self.images.entry(id).or_insert(TypeId(self.types.insert_full(ty).0 as u32))
    }

    fn kind(&mut self, id: KindId) -> KindId {
        self.add_kind(&self.world.tables.kinds[id])
    }
}
