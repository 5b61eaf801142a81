//! From HM(X) to B(T): the proof of Pottier's Theorem 3, run as a program.
//!
//! It walks a valid derivation under an assignment ρ that satisfies the constraint, starting
//! from the certificate's solution. The body of a `let` goes first, and says at which types it
//! uses the variable. The bound value is then derived once for each, under another ρ.

use rustc_hash::{FxHashMap, FxHashSet};
use tycert_schema::hmx::{Constraint, Goal, Inequality, Item, Law, Rule, Section, Step};
use tycert_schema::*;

use crate::prover::{Builder, Given, Result, try_map};
use crate::stack::deep;

/// Ground types for the variables of a scheme or of an existential constraint.
type Arguments = List<TypeId>;

/// `∃ᾱ.D`, by the number of its variables and its list.
type Prenex<'c> = (u32, &'c [Inequality]);

/// The instances of a variable that are used, in order.
#[derive(Default)]
struct Instances {
    numbers: FxHashMap<TypeId, u32>,
    arguments: Vec<Arguments>,
}

/// What holds as long as ρ stays the same.
#[derive(Default)]
struct Cache {
    images: FxHashMap<TypeId, TypeId>,
    learnt: FxHashSet<EntailmentId>,
}

struct Grounding<'c> {
    certificate: &'c Certificate,
    section: &'c Section,
    /// The form of each constraint that is not a proper conjunction.
    prenex: Vec<Option<Prenex<'c>>>,
    out: Builder,
    /// ρ. It takes any other atom to `unit`.
    assignment: FxHashMap<TypeAtom, TypeId>,
    cache: Cache,
    /// Why each existential constraint that has been proved holds, with ρ applied to it.
    witnesses: FxHashMap<(u32, Vec<Inequality>), Arguments>,
    locals: Vec<Instances>,
    /// Those of the variables that items define.
    globals: Vec<Instances>,
}

/// The ground form of a valid certificate, but for its terms and source.
pub(super) fn of(certificate: &Certificate, section: &Section) -> Result<Certificate> {
    let named = section.items.iter().filter(|item| item.name.is_some());
    let grounding = Grounding {
        certificate,
        section,
        prenex: prenex_forms(section),
        out: Builder::default(),
        assignment: FxHashMap::default(),
        cache: Cache::default(),
        witnesses: FxHashMap::default(),
        locals: Vec::new(),
        globals: named.map(|_| Instances::default()).collect(),
    };
    grounding.program()
}

fn prenex_forms(section: &Section) -> Vec<Option<Prenex<'_>>> {
    let mut forms = Vec::<Option<Prenex>>::new();
    for constraint in section.constraints.rows() {
        forms.push(match constraint {
            Constraint::All(list) => Some((0, list)),
            Constraint::Exists(n, d) => forms[d.index()].map(|(_, list)| (*n, list)),
            Constraint::And(c, d) => match (forms[c.index()], forms[d.index()]) {
                (Some((_, [])), other) | (other, Some((_, []))) => other,
                _ => None,
            },
            _ => None,
        });
    }
    forms
}

impl<'c> Grounding<'c> {
    fn program(mut self) -> Result<Certificate> {
        let (original, section) = (self.certificate, self.section);
        for (atom, &ty) in (0..).map(TypeAtom).zip(&section.solution) {
            let value = self.image(ty)?;
            self.assignment.insert(atom, value);
        }
        self.out.section.order = self.images(&section.order)?;

        let mut ground = Certificate::new(System::Ground, Calculus::Hmx);
        ground.declarations = original.declarations.clone();
        for Scheme { kinds, body } in original.schemes.rows() {
            ground.schemes.push(Scheme { kinds: kinds.clone(), body: self.image(*body)? });
        }
        for mut assumption in original.assumptions.rows().iter().cloned() {
            if let Polytype::Type(ty) = &mut assumption.scheme {
                *ty = self.image(*ty)?;
            }
            ground.assumptions.push(assumption);
        }

        for Item { name, term, roots, satisfied } in section.items.iter().rev() {
            let used = name.as_ref().and_then(|_| self.globals.pop());
            self.learn(*satisfied)?;
            let roots = self.definition(roots[0], used.unwrap_or_default())?;
            self.out.section.items.push(Item {
                name: name.clone(),
                term: *term,
                roots,
                satisfied: None,
            });
        }
        self.out.section.items.reverse();
        self.out.finish(&mut ground);
        Ok(ground)
    }

    /// A derivation for each instance that is used. A polytype is never empty, so if there is
    /// none, one that the scheme's consistency provides will do (Lemma 3).
    fn definition(&mut self, bound: StepId, used: Instances) -> Result<List<StepId>> {
        if used.arguments.is_empty() {
            return Ok([self.derive(bound, None)?].into());
        }
        used.arguments.into_iter().map(|at| self.derive(bound, Some(at))).collect()
    }

    /// A ground derivation for the step's scheme at these arguments, or else at any.
    fn derive(&mut self, id: StepId, at: Option<Arguments>) -> Result<StepId> {
        self.out.spend(1)?;
        deep(|| self.step(&self.section.steps[id], at))
    }

    fn step(&mut self, step: &'c Step, at: Option<Arguments>) -> Result<StepId> {
        let premise = |n: usize| step.premises[n];
        let premises = match &step.rule {
            Rule::Abs => [self.under_binder(premise(0))?.0].into(),
            Rule::App => [self.derive(premise(0), None)?, self.derive(premise(1), None)?].into(),
            Rule::Let => {
                let (body, used) = self.under_binder(premise(1))?;
                let mut premises = self.definition(premise(0), used)?;
                premises.push(body);
                premises
            }
            Rule::Sub(_) => {
                let (below, above) =
                    (self.derive(premise(0), None)?, self.image(step.scheme.body)?);
                return self.out.subsume(below, above);
            }
            Rule::Weaken(proof) => {
                self.learn(Some(*proof))?;
                return self.derive(premise(0), at);
            }
            Rule::ForallIntro { fresh, .. } => {
                let at = self.instance(step.scheme, at)?;
                return self.assigning(&fresh.atoms, &at, |this| this.derive(premise(0), None));
            }
            Rule::ForallElim(arguments) => {
                let at = self.arguments(arguments)?;
                return self.derive(premise(0), Some(at));
            }
            Rule::ExistsIntro(fresh) => {
                let witnesses = self.witnesses_of(self.form(step.constraint))?;
                return self
                    .assigning(&fresh.atoms, &witnesses, |this| this.derive(premise(0), at));
            }
            _ => return self.leaf(step, at),
        };
        let ty = self.image(step.scheme.body)?;
        self.out.step(step.rule.clone(), (None, step.term, ty), &premises)
    }

    /// A variable or a constant.
    fn leaf(&mut self, step: &Step, at: Option<Arguments>) -> Result<StepId> {
        if let Rule::Var(proof) = step.rule {
            self.learn(proof)?;
        }
        let (at, body) = (self.instance(step.scheme, at)?, self.image(step.scheme.body)?);
        let ty = self.out.open(body, &at)?;
        let assumptions = self.certificate.assumptions.len();
        let rule = match self.certificate.terms[step.term] {
            Term::Literal(_) => Rule::Const,
            Term::Bound(n) => {
                let depth = self.locals.len() - 1 - n as usize;
                self.locals[depth].member(ty, at)
            }
            Term::Free(x) if x.index() >= assumptions => {
                self.globals[x.index() - assumptions].member(ty, at)
            }
            _ => Rule::Instance(at),
        };
        self.out.step(rule, (None, step.term, ty), &[])
    }

    fn under_binder(&mut self, body: StepId) -> Result<(StepId, Instances)> {
        self.locals.push(Instances::default());
        let body = self.derive(body, None)?;
        Ok((body, self.locals.pop().unwrap_or_default()))
    }

    /// Runs `derive` under `ρ[atoms ↦ types]`.
    fn assigning(
        &mut self,
        atoms: &[TypeAtom],
        types: &[TypeId],
        derive: impl FnOnce(&mut Self) -> Result<StepId>,
    ) -> Result<StepId> {
        self.out.spend(atoms.len())?;
        let assign = |(&atom, &ty)| (atom, self.assignment.insert(atom, ty));
        let before: Vec<_> = atoms.iter().zip(types).map(assign).collect();
        let cache = std::mem::take(&mut self.cache);
        let step = derive(self);
        self.cache = cache;
        for (atom, ty) in before {
            match ty {
                Some(ty) => self.assignment.insert(atom, ty),
                None => self.assignment.remove(&atom),
            };
        }
        step
    }

    /// Notes the witnesses that a proof gives. Its hypothesis holds under ρ.
    fn learn(&mut self, proof: Option<EntailmentId>) -> Result<()> {
        let mut pending = Vec::from_iter(proof);
        while let Some(id) = pending.pop() {
            self.out.spend(1)?;
            let entailment = &self.section.entailments[id];
            let Goal::Holds(goal) = entailment.goal else { continue };
            if !self.cache.learnt.insert(id) {
                continue;
            }
            if let Law::Witness(types) = &entailment.rule {
                let (variables, list) = self.form(goal);
                let (list, types) = (self.images(list)?, self.arguments(types)?);
                self.witnesses.entry((variables, list)).or_insert(types);
            } else {
                pending.extend(&entailment.premises);
            }
        }
        Ok(())
    }

    /// The arguments that are asked for, or else some that satisfy the scheme's constraint.
    fn instance(&mut self, scheme: hmx::Scheme, at: Option<Arguments>) -> Result<Arguments> {
        at.map_or_else(|| self.witnesses_of((scheme.variables, self.form(scheme.constraint).1)), Ok)
    }

    fn witnesses_of(&mut self, (variables, list): Prenex) -> Result<Arguments> {
        self.out.spend(variables as usize)?;
        if variables == 0 || list.is_empty() {
            return (0..variables).map(|_| self.out.ty(Type::Base(Base::Unit))).collect();
        }
        let constraint = (variables, self.images(list)?);
        Ok(self.witnesses.get(&constraint).expect("a proof from the root gives a witness").clone())
    }

    fn form(&self, constraint: Given) -> Prenex<'c> {
        constraint.and_then(|id| self.prenex[id.index()]).unwrap_or_default()
    }

    fn arguments(&mut self, types: &[TypeId]) -> Result<Arguments> {
        types.iter().map(|&ty| self.image(ty)).collect()
    }

    fn images(&mut self, list: &[Inequality]) -> Result<Vec<Inequality>> {
        list.iter().map(|pair| Ok(Inequality(self.image(pair.0)?, self.image(pair.1)?))).collect()
    }

    /// `ρ(τ)`
    fn image(&mut self, ty: TypeId) -> Result<TypeId> {
        self.out.spend(1)?;
        if let Some(&image) = self.cache.images.get(&ty) {
            return Ok(image);
        }
        let node = match &self.certificate.types[ty] {
            Type::Free(atom) => match self.assignment.get(atom) {
                Some(&value) => return Ok(value),
                None => Type::Base(Base::Unit),
            },
            node => try_map(node, |part| self.image(part))?,
        };
        let image = self.out.ty(node)?;
        self.cache.images.insert(ty, image);
        Ok(image)
    }
}

impl Instances {
    /// B-Var at a type, which joins the set if it is new.
    fn member(&mut self, ty: TypeId, at: Arguments) -> Rule {
        Rule::Member(*self.numbers.entry(ty).or_insert_with(|| {
            self.arguments.push(at);
            self.arguments.len() as u32 - 1
        }))
    }
}
