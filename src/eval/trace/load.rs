//! From a checked certificate in DM' to derivations that can be transformed.
//!
//! The items become nested `let`s. Kind GC moves down to the nearest claim, which is sound since
//! a kind mentions no term variable.

use std::rc::Rc;

use rustc_hash::FxHashMap;
use tycert_schema::{self as schema, *};

use super::derivation::{self as tree, Case, Cases, Claim, Member, Order, Shape, Term, Tree, node};
use super::world::{Global, Relocate, World};
use crate::eval::library::definitions;
use crate::eval::link::order::{applies_from_left, matches_from_left};
use crate::eval::runtime::{Abort, Halt, Result};
use crate::stack::deep;

/// The type variables that a match generalises, its scrutinee's arguments, and its patterns.
type Patterns = (Vec<TypeAtom>, Vec<TypeId>, Vec<Rc<tree::Pattern>>);

pub(super) struct Loader<'w, 'c> {
    world: &'w mut World,
    certificate: &'c Certificate,
    /// The module of the library that the certificate is, if it is not the program.
    module: Option<&'c str>,
    /// The world's atom for each of the certificate's that is in scope, innermost last.
    atoms: FxHashMap<TypeAtom, Vec<TypeAtom>>,
    /// What the bound variables stand for. With none, they stay as they are.
    opened: Vec<TypeAtom>,
    types: FxHashMap<TypeId, TypeId>,
    declarations: FxHashMap<DeclarationId, DeclarationId>,
    exceptions: FxHashMap<ExceptionId, ExceptionId>,
    /// How many variables the earlier items bind, and how many the present one does around here.
    defined: u32,
    depth: u32,
}

fn declined<T>(construct: &str) -> Result<T> {
    Err(Abort::Halt(Halt::Declined(format!("a trace does not cover {construct}"))))
}

impl<'w, 'c> Loader<'w, 'c> {
    pub fn new(
        world: &'w mut World,
        certificate: &'c Certificate,
        module: Option<&'c str>,
    ) -> Self {
        let (atoms, opened, types, declarations, exceptions) = Default::default();
        Self {
            world,
            certificate,
            module,
            atoms,
            opened,
            types,
            declarations,
            exceptions,
            defined: 0,
            depth: 0,
        }
    }

    /// The whole program as one term: that of a last item with no name, or else `()`.
    pub fn program(mut self) -> Result<Claim> {
        let c = self.certificate;
        for (id, label) in c.labels.iter() {
            debug_assert_eq!(id.index(), self.world.tables.labels.len());
            self.world.tables.labels.push(label.clone());
        }
        c.declarations.iter().for_each(|(id, _)| _ = self.declaration_id(id));
        c.exceptions.iter().for_each(|(id, _)| _ = self.exception_id(id));
        for &(atom, kind) in &c.kinding {
            let (atom, kind) = (self.atom(atom), self.kind_at(kind, &[]));
            self.world.kinds[atom] = Some(kind);
        }
        let mut items = Vec::new();
        for (n, item) in c.items.iter().enumerate() {
            let claim = self.claim(&item.claim, item.root)?;
            let (variables, cases) = match &item.binder {
                Binder::Pattern(it) => {
                    let (variables, arguments, mut patterns) =
                        self.patterns(it.kinding.as_ref(), &it.arguments, [it.root])?;
                    (
                        it.names.len(),
                        Some((variables, arguments, patterns.remove(0), it.names.clone())),
                    )
                }
                Binder::Name(_) => (1, None),
                _ => (0, None),
            };
            if variables == 1 && cases.is_none() {
                self.check_let(&claim)?;
            }
            self.defined += variables as u32;
            items.push((&c.items[n].binder, claim, cases));
        }
        let last = items
            .pop_if(|(binder, ..)| matches!(binder, Binder::Nothing))
            .map(|(_, claim, _)| claim);
        let mut whole = last.unwrap_or_else(|| self.world.literal(Literal::Unit).into());
        for (binder, claim, cases) in items.into_iter().rev() {
            let (body, ty) = (whole.body.clone(), whole.body.ty);
            let (variables, arguments, pattern, names) = match (binder, cases) {
                (Binder::Name(name), _) => {
                    whole.body = node(Term::Let(name.clone(), claim, body), ty);
                    continue;
                }
                (_, Some(cases)) => cases,
                // An expression is only run, so its variables need no generalising.
                _ => {
                    whole.garbage.extend(claim.variables.iter().chain(&claim.garbage));
                    whole.body = self.world.sequence(claim.body, body);
                    continue;
                }
            };
            let cases = vec![Case { names, pattern, guard: None, body }];
            whole.body = node(
                Term::Match(claim, Cases { variables, arguments, cases, order: Order::FromRight }),
                ty,
            );
        }
        // A location's type may mention the variables of the whole, unless that is a value.
        if c.calculus == Calculus::Ocaml && !is_value(self.world, &whole.body) {
            whole.variables.clear();
        }
        Ok(whole)
    }

    /// A definition of the library.
    pub fn definition(mut self, atom: TermAtom) -> Result<Claim> {
        let c = self.certificate;
        if c.declarations.rows().iter().any(|declaration| declaration.origin == Origin::Program) {
            return declined(&format!("the module {}", self.module.unwrap_or_default()));
        }
        let found = definitions(c).nth(atom.index() - c.assumptions.len());
        let item = &c.items[found.ok_or(Abort::stuck("a definition is missing"))?.0];
        self.claim(&item.claim, item.root)
    }

    fn check_let(&self, claim: &Claim) -> Result<()> {
        let is_relaxed = !claim.variables.is_empty() && !is_value(self.world, &claim.body);
        if is_relaxed && self.module.is_none() && self.certificate.calculus == Calculus::Ocaml {
            return declined(
                "a `let` that generalises a term that is not a value: no store typing would do for all its instances",
            );
        }
        Ok(())
    }

    fn atom(&mut self, atom: TypeAtom) -> TypeAtom {
        let known = self.atoms.entry(atom).or_default();
        if known.is_empty() {
            known.push(self.world.kinds.push(None));
        }
        known[known.len() - 1]
    }

    /// Runs `load` with new atoms of these kinds in scope.
    fn under<T>(
        &mut self,
        binder: Option<(&Fresh<TypeAtom>, &[Option<KindId>])>,
        load: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<(Vec<TypeAtom>, T)> {
        let Some((fresh, kinds)) = binder else { return Ok((Vec::new(), load(self)?)) };
        let new = self.variables(kinds);
        fresh
            .atoms
            .iter()
            .zip(&new)
            .for_each(|(&atom, &new)| self.atoms.entry(atom).or_default().push(new));
        self.types.clear();
        let loaded = load(self)?;
        fresh.atoms.iter().for_each(|atom| _ = self.atoms.get_mut(atom).and_then(Vec::pop));
        self.types.clear();
        Ok((new, loaded))
    }

    /// A new atom for each quantifier.
    fn variables(&mut self, kinds: &[Option<KindId>]) -> Vec<TypeAtom> {
        let new: Vec<TypeAtom> = kinds.iter().map(|_| self.world.kinds.push(None)).collect();
        for (&atom, kind) in new.iter().zip(kinds) {
            self.world.kinds[atom] = kind.map(|kind| self.kind_at(kind, &new));
        }
        new
    }

    fn opening<T>(&mut self, atoms: &[TypeAtom], load: impl FnOnce(&mut Self) -> T) -> T {
        let outer =
            (std::mem::replace(&mut self.opened, atoms.into()), std::mem::take(&mut self.types));
        let loaded = load(self);
        (self.opened, self.types) = outer;
        loaded
    }

    fn kind_at(&mut self, id: KindId, atoms: &[TypeAtom]) -> Kind {
        let Kind { constraint, relation } = &self.certificate.kinds[id];
        let relation = self.opening(atoms, |this| {
            relation.iter().map(|&(label, ty)| (label, this.ty(ty))).collect()
        });
        Kind { constraint: constraint.clone(), relation }
    }

    fn list(&mut self, types: &[TypeId]) -> Vec<TypeId> {
        types.iter().map(|&ty| self.ty(ty)).collect()
    }

    /// The library shares the prelude's declarations with the program.
    fn declaration_id(&mut self, id: DeclarationId) -> DeclarationId {
        if let Some(&known) = self.declarations.get(&id) {
            return known;
        }
        let (written, table) =
            (&self.certificate.declarations[id], &mut self.world.tables.declarations);
        let is_same = |it: &Declaration| {
            self.module.is_some() && (&it.name, &it.origin) == (&written.name, &written.origin)
        };
        let known = table.iter().find(|(_, it)| is_same(it)).map(|(row, _)| row);
        let row = known.unwrap_or_else(|| table.push(written.clone()));
        self.declarations.insert(id, row);
        if known.is_none() {
            self.world.tables.declarations[row] =
                self.opening(&[], |this| this.declaration(written));
        }
        row
    }

    fn exception_id(&mut self, id: ExceptionId) -> ExceptionId {
        if let Some(&known) = self.exceptions.get(&id) {
            return known;
        }
        let exception = self.exception(&self.certificate.exceptions[id]);
        let table = &mut self.world.tables.exceptions;
        let known = table
            .iter()
            .find(|(_, it)| self.module.is_some() && **it == exception)
            .map(|(row, _)| row);
        *self.exceptions.entry(id).or_insert(known.unwrap_or_else(|| table.push(exception)))
    }

    fn form(&mut self, id: FormId) -> Result<Form> {
        use Form::*;
        let mut form = self.certificate.forms[id].clone();
        match &mut form {
            Construct(id, _) | Record(id) | Update(id, _) | Field(id, _) | Assign(id, _) => {
                *id = self.declaration_id(*id)
            }
            Exception(id) | LetException(id) => *id = self.exception_id(*id),
            Lazy => return declined("`lazy`"),
            _ => {}
        }
        Ok(form)
    }

    fn variable(&mut self, atom: TermAtom, at: Vec<TypeId>) -> Term {
        let c = self.certificate;
        let Some(n) = atom.index().checked_sub(c.assumptions.len()) else {
            let Assumption { name, origin, scheme } = &c.assumptions[atom];
            return Term::Global(self.global(name, origin, *scheme), at);
        };
        let (Some(module), Some((item, _, name))) =
            (self.module, definitions(c).nth(n).filter(|_| self.module.is_some()))
        else {
            return Term::Bound(self.depth + self.defined - 1 - n as u32, at);
        };
        let name = if module == "Stdlib" { name.into() } else { format!("{module}.{name}") };
        Term::Global(self.global(&name, &Origin::Prelude, c.items[item].claim.scheme), at)
    }

    fn global(&mut self, name: &str, origin: &Origin, scheme: Polytype) -> usize {
        if let Some(known) =
            self.world.globals.iter().position(|it| (&*it.name, &it.origin) == (name, origin))
        {
            return known;
        }
        let (kinds, body) = self.scheme(scheme);
        let variables = self.variables(kinds);
        let ty = self.opening(&variables, |this| this.ty(body));
        self.world.globals.push(Global {
            name: name.into(),
            origin: origin.clone(),
            variables,
            ty,
        });
        self.world.globals.len() - 1
    }

    fn scheme(&self, scheme: Polytype) -> (&'c [Option<KindId>], TypeId) {
        match scheme {
            Polytype::Type(ty) => (&[], ty),
            Polytype::Scheme { scheme } => {
                (&self.certificate.schemes[scheme].kinds, self.certificate.schemes[scheme].body)
            }
        }
    }

    fn claim(&mut self, claim: &schema::Claim, root: StepId) -> Result<Claim> {
        let kinds = self.scheme(claim.scheme).0;
        self.generalised(claim.generalise.as_ref().map(|fresh| (fresh, kinds)), root)
    }

    fn generalised(
        &mut self,
        binder: Option<(&Fresh<TypeAtom>, &[Option<KindId>])>,
        root: StepId,
    ) -> Result<Claim> {
        let outer = self.world.loose.len();
        let (variables, body) = self.under(binder, |this| this.step(root, 0))?;
        Ok(Claim { variables, garbage: self.world.loose.split_off(outer), body })
    }

    /// A step, under this many more variables.
    fn step(&mut self, id: StepId, binders: usize) -> Result<Tree> {
        self.world.count()?;
        let step = &self.certificate.steps[id];
        self.depth += binders as u32;
        let tree = if let Rule::KindGc(kinding) = &step.rule {
            let (garbage, tree) = self.under(Some((&kinding.fresh, &kinding.kinds)), |this| {
                this.step(step.premises[0], 0)
            })?;
            self.world.loose.extend(garbage);
            tree
        } else {
            node(deep(|| self.term(step))?, self.ty(self.scheme(step.ty).1))
        };
        self.depth -= binders as u32;
        Ok(tree)
    }

    fn term(&mut self, step: &Step) -> Result<Term> {
        use schema::Term::*;
        let premises = &step.premises[..];
        let order = |from_left| if from_left { Order::FromLeft } else { Order::FromRight };
        Ok(match (&self.certificate.terms[step.term], &step.rule) {
            (Bound(index), Rule::Var(at)) => Term::Bound(*index, self.list(at)),
            (Free(atom), Rule::Var(at)) => {
                let at = self.list(at);
                self.variable(*atom, at)
            }
            (Literal(literal), _) => Term::Literal(literal.clone()),
            (Abs { name, .. }, _) => Term::Abs(name.clone(), self.step(premises[0], 1)?),
            (App(function, _), _) => {
                let order = order(applies_from_left(self.certificate, *function).is_some());
                Term::App(self.step(premises[0], 0)?, self.step(premises[1], 0)?, order)
            }
            (Let { name, .. }, Rule::Let(rule)) => {
                let claim = self.claim(&rule.claim, premises[0])?;
                self.check_let(&claim)?;
                Term::Let(name.clone(), claim, self.step(premises[1], 1)?)
            }
            (Rec(bindings), Rule::Rec(rule)) => self.rec(bindings, rule, premises)?,
            (Match { scrutinee, cases }, Rule::Match(rule)) => Term::Match(
                self.claim(&rule.claim, premises[0])?,
                Cases {
                    order: order(matches_from_left(self.certificate, *scrutinee, cases)),
                    ..self.cases(cases, &rule.cases, &rule.arguments, &premises[1..])?
                },
            ),
            (Function(cases), Rule::Function(rule)) => {
                Term::Function(self.cases(cases, rule, &[], premises)?)
            }
            (Try { cases, .. }, Rule::Try(rule)) => {
                Term::Try(self.step(premises[0], 0)?, self.cases(cases, rule, &[], &premises[1..])?)
            }
            (Form(form, _), Rule::Form(at)) => {
                let operands =
                    premises.iter().map(|&premise| self.step(premise, 0)).collect::<Result<_>>()?;
                Term::Form(self.form(*form)?, self.list(at), operands)
            }
            (Object(object), Rule::Object(rule)) => {
                self.depth += 1;
                let mut methods = Vec::new();
                for ((&(label, _), fresh), &premise) in
                    object.methods.iter().zip(&rule.opened).zip(premises)
                {
                    let kinds = vec![None; fresh.as_ref().map_or(0, |fresh| fresh.atoms.len())];
                    methods.push((
                        label,
                        self.generalised(fresh.as_ref().map(|fresh| (fresh, &kinds[..])), premise)?,
                    ));
                }
                self.depth -= 1;
                Term::Object(object.name.clone(), methods)
            }
            (Send(_, label), Rule::Send(at)) => {
                Term::Send(self.step(premises[0], 0)?, *label, self.list(at))
            }
            _ => {
                return declined(
                    "coercions: after one, a value no longer has the type that it is used at",
                );
            }
        })
    }

    fn rec(&mut self, bindings: &[Recursive], rule: &Rec, premises: &[StepId]) -> Result<Term> {
        let (mut arguments, mut members) = (self.list(&rule.arguments), Vec::new());
        self.depth += bindings.len() as u32;
        for ((binding, claim), &premise) in bindings.iter().zip(&rule.claims).zip(premises) {
            let claim = self.claim(claim, premise)?;
            if !matches!(claim.body.term, Term::Abs(..) | Term::Function(_)) {
                return declined("a `let rec` that binds something other than a function");
            }
            let arguments = arguments.drain(..claim.variables.len()).collect();
            members.push(Member {
                name: binding.name.clone(),
                polymorphic: binding.polymorphic,
                claim,
                arguments,
            });
        }
        self.depth -= bindings.len() as u32;
        Ok(Term::Rec(members))
    }

    fn cases(
        &mut self,
        cases: &[schema::Case],
        rule: &schema::Cases,
        at: &[TypeId],
        premises: &[StepId],
    ) -> Result<Cases> {
        let roots = rule.patterns.iter().map(|bindings| bindings.root);
        let (variables, arguments, patterns) = self.patterns(rule.kinding.as_ref(), at, roots)?;
        let (mut next, mut loaded) = (0, Vec::new());
        for (case, pattern) in cases.iter().zip(patterns) {
            let mut premise = || {
                next += 1;
                self.step(premises[next - 1], case.names.len())
            };
            let guard = case.guard.map(|_| premise()).transpose()?;
            loaded.push(Case { names: case.names.clone(), pattern, guard, body: premise()? });
        }
        Ok(Cases { variables, arguments, cases: loaded, order: Order::FromRight })
    }

    fn patterns(
        &mut self,
        kinding: Option<&Kinding>,
        at: &[TypeId],
        roots: impl IntoIterator<Item = PatternStepId>,
    ) -> Result<Patterns> {
        let binder = kinding.map(|kinding| (&kinding.fresh, &kinding.kinds[..]));
        let (variables, (arguments, patterns)) = self.under(binder, |this| {
            Ok((
                this.list(at),
                roots.into_iter().map(|root| this.pattern(root)).collect::<Result<_>>()?,
            ))
        })?;
        Ok((variables, arguments, patterns))
    }

    fn pattern(&mut self, id: PatternStepId) -> Result<Rc<tree::Pattern>> {
        let step = &self.certificate.pattern_steps[id];
        let shape = match (&step.rule, &self.certificate.patterns[step.pattern]) {
            (PatternRule::Same, _) => Shape::Same,
            (PatternRule::Var(atoms), _) => {
                Shape::Var(atoms.iter().map(|&atom| self.atom(atom)).collect())
            }
            (PatternRule::Alias(atoms), _) => {
                Shape::Alias(atoms.iter().map(|&atom| self.atom(atom)).collect())
            }
            (PatternRule::Form(at), Pattern::Form(form, _)) => {
                Shape::Form(self.form(*form)?, self.list(at))
            }
            (_, Pattern::Or { order, .. }) => Shape::Or(order.to_vec()),
            (_, Pattern::Any) => Shape::Any,
            (_, constant) => Shape::Constant(constant.clone()),
        };
        let parts =
            step.premises.iter().map(|&part| deep(|| self.pattern(part))).collect::<Result<_>>()?;
        Ok(Rc::new(tree::Pattern { shape, ty: self.ty(step.ty), parts }))
    }
}

impl Relocate for Loader<'_, '_> {
    fn ty(&mut self, id: TypeId) -> TypeId {
        if let Some(&known) = self.types.get(&id) {
            return known;
        }
        let ty = match self.certificate.types[id].map(|part| deep(|| self.ty(part))) {
            Type::Free(atom) => Type::Free(self.atom(atom)),
            Type::Bound(n) => {
                self.opened.get(n as usize).map_or(Type::Bound(n), |&atom| Type::Free(atom))
            }
            Type::Declared(id, arguments) => {
                Type::Declared(deep(|| self.declaration_id(id)), arguments)
            }
            other => other,
        };
        *self.types.entry(id).or_insert(self.world.intern(ty))
    }

    fn kind(&mut self, id: KindId) -> KindId {
        let kind = self.kind_at(id, &[]);
        self.world.tables.kinds.push(kind)
    }
}

/// Whether a term is a value in the textbook's sense, or `let`s and matches of such.
fn is_value(world: &World, tree: &Tree) -> bool {
    let is_inert = match &tree.term {
        Term::Abs(..) | Term::Function(_) | Term::Object(..) => return true,
        Term::App(..) | Term::Try(..) | Term::Send(..) => false,
        Term::Form(form, ..) => world.builds(form) && !world.allocates(form),
        _ => true,
    };
    is_inert && tree.term.parts().into_iter().all(|part| deep(|| is_value(world, part)))
}
