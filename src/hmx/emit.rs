//! Writes the derivation.
//!
//! Its constraint changes only at a polymorphic value, which is derived under its own scheme's
//! constraint, and at a use of one. Atoms go to the weak variables first, and then upwards with
//! the nesting of the values. A variable that no scheme or claim mentions gets its value in
//! the solution.

use rustc_hash::{FxHashMap, FxHashSet};
use tycert_checker::prover::{Builder, Limit};
use tycert_schema::hmx::{Inequality, Item, REF, Rule, Scheme};
use tycert_schema::*;

use super::generate::{Instance, Root, Typing};
use super::order::{BUILT_IN, BaseId, Order};
use super::past_limit;
use super::program::{PRIMITIVES, Program};
use super::types::{Edge, Node, Ty};
use crate::stack::deep;

type Result<T> = std::result::Result<T, Limit>;

/// A constraint, or none for `true`.
type Given = Option<ConstraintId>;

struct Emitter<'e> {
    program: &'e Program,
    typing: Typing<'e>,
    out: Builder,
    /// The row of each type that has one yet. A variable has an atom only by being put here.
    rows: FxHashMap<Ty, TypeId>,
    schemes: FxHashMap<usize, Scheme>,
    /// The first atom that is not in scope.
    fresh: u32,
}

/// The certificate, but for its terms and source.
pub(super) fn certificate<'e>(
    program: &'e Program,
    order: &Order,
    mut typing: Typing<'e>,
) -> super::Result<Certificate> {
    let weak = weak_variables(program, &mut typing)?;
    let (rows, schemes) = Default::default();
    let mut this = Emitter { program, typing, out: Builder::default(), rows, schemes, fresh: 0 };
    let located = |at| move |Limit(name, limit)| past_limit(at, name, limit);
    let mut certificate = this.context(order, &weak).map_err(located(Default::default()))?;
    let solution = this.solution(&weak).map_err(located(Default::default()))?;
    for ((name, term), root) in program.items.iter().zip(std::mem::take(&mut this.typing.roots)) {
        let (root, satisfied) =
            this.root(*term, &root, solution).map_err(located(program.span(*term)))?;
        let item = Item { name: name.clone(), term: *term, roots: [root].into(), satisfied };
        this.out.section.items.push(item);
    }
    this.out.finish(&mut certificate);
    Ok(certificate)
}

/// The variables that are free in an assumption, in a claim or in the constraint of one.
fn weak_variables(program: &Program, typing: &mut Typing) -> super::Result<Vec<Ty>> {
    let Typing { types, schemes, terms, roots, .. } = typing;
    let of_scheme = |id: usize| (schemes[id].body, &schemes[id].edges, &schemes[id].variables);
    let claims = program.items.iter().zip(&*roots).map(|((_, term), root)| match root {
        Root::General(witnesses) => of_scheme(witnesses.scheme),
        Root::Plain { edges, hidden } => (terms[term.index()].1, edges, hidden),
    });
    let (mut weak, mut seen) = (Vec::new(), FxHashSet::<Ty>::default());
    for (body, edges, bound) in (0..program.typings().count()).map(of_scheme).chain(claims) {
        seen.extend(bound);
        for ty in [body].into_iter().chain(edges.iter().flat_map(|edge| [edge.below, edge.above])) {
            let variables = types.variables(ty, Ty::from(BaseId(1)))?.into_iter();
            weak.extend(variables.map(|(variable, _)| variable).filter(|&it| seen.insert(it)));
        }
    }
    Ok(weak)
}

impl Emitter<'_> {
    /// The declarations, the order and the assumptions.
    fn context(&mut self, order: &Order, weak: &[Ty]) -> Result<Certificate> {
        let mut c = Certificate::new(System::Hmx, Calculus::Hmx);
        let declare = |name: &str, origin, parameters: Vec<Name>| {
            let definition = Definition::Abstract(vec![Variance::Invariant; parameters.len()]);
            Declaration { name: name.into(), origin, parameters, definition }
        };
        c.declarations.push(declare("ref", Origin::Prelude, vec!["a".into()]));
        for name in &order.names[BUILT_IN.len()..] {
            c.declarations.push(declare(name, Origin::Given, Vec::new()));
        }
        for &(below, above) in &order.given {
            let pair = Inequality(self.ty(below.into())?, self.ty(above.into())?);
            self.out.section.order.push(pair);
        }
        self.fresh += self.atoms(weak)?.atoms.len() as u32;
        for (n, (name, origin, _)) in self.program.assumptions.iter().enumerate() {
            let scheme = match self.scheme(PRIMITIVES.len() + n)? {
                Scheme { variables: 0, body, .. } => body.into(),
                Scheme { variables, body, .. } => {
                    let kinds = vec![None; variables as usize];
                    c.schemes.push(tycert_schema::Scheme { kinds, body }).into()
                }
            };
            c.assumptions.push(Assumption { name: name.clone(), origin: origin.clone(), scheme });
        }
        Ok(c)
    }

    /// Writes the solution, and returns it as a constraint.
    fn solution(&mut self, weak: &[Ty]) -> Result<Given> {
        let mut equations = Vec::new();
        for &variable in weak {
            let (atom, value) = (self.ty(variable)?, self.value(variable)?);
            self.out.section.solution.push(value);
            equations.extend([Inequality(atom, value), Inequality(value, atom)]);
        }
        Ok(self.out.list(equations))
    }

    /// The derivation of an item, and the proof that the solution satisfies its constraint.
    fn root(
        &mut self,
        term: TermId,
        root: &Root,
        solution: Given,
    ) -> Result<(StepId, Option<EntailmentId>)> {
        let (step, scheme, witnesses) = match root {
            Root::General(Instance { scheme, arguments }) => {
                let step = self.generalise(term, *scheme, None)?;
                (step, self.scheme(*scheme)?, self.arguments(arguments)?)
            }
            Root::Plain { edges, hidden } => {
                let fresh = self.atoms(hidden)?;
                let (c, count) = (self.list(edges)?, hidden.len() as u32);
                let mut step = self.above(count, term, c)?;
                let ty = self.out.section.steps[step].scheme.body;
                let scheme = self.out.close(self.fresh, count, c, ty)?;
                if count > 0 {
                    let conclusion = (self.out.exists(scheme), term, ty);
                    step = self.out.step(Rule::ExistsIntro(fresh), conclusion, &[step])?;
                }
                (step, scheme, hidden.iter().map(|&it| self.value(it)).collect::<Result<_>>()?)
            }
        };
        Ok((step, self.out.consistent(solution, scheme, &witnesses)?))
    }

    /// ∀Intro. It concludes under `∃ᾱ.D`, or if `D` is `true` under `c`.
    fn generalise(&mut self, term: TermId, id: usize, c: Given) -> Result<StepId> {
        let scheme = self.scheme(id)?;
        let d = self.list(&self.typing.schemes[id].edges.clone())?;
        let outer = c.filter(|_| d.is_none());
        let premise = self.above(scheme.variables, term, d.or(outer))?;
        let rule = Rule::ForallIntro { outer, fresh: Fresh::above(self.fresh, scheme.variables) };
        let conclusion = (self.out.exists(scheme).or(outer), term, scheme);
        self.out.step(rule, conclusion, &[premise])
    }

    /// Derives a term with this many more atoms in scope.
    fn above(&mut self, atoms: u32, term: TermId, c: Given) -> Result<StepId> {
        self.fresh += atoms;
        let step = self.term(term, c);
        self.fresh -= atoms;
        step
    }

    fn term(&mut self, term: TermId, c: Given) -> Result<StepId> {
        let (bare, annotated) = self.typing.terms[term.index()];
        let (bare, annotated) = (self.ty(bare)?, self.ty(annotated)?);
        let step = deep(|| self.bare(term, c, bare))?;
        self.out.subsume(step, annotated)
    }

    /// Derives a term without its annotations.
    fn bare(&mut self, term: TermId, c: Given, ty: TypeId) -> Result<StepId> {
        if let Some(instance) = self.typing.uses.remove(&term) {
            return self.instantiate(term, c, &instance, ty);
        }
        let (rule, premises) = match self.program.terms[term] {
            Term::Abs { body, .. } => (Rule::Abs, vec![self.term(body, c)?]),
            Term::App(function, argument) => {
                let (from, _) = self.typing.types.as_arrow(self.typing.terms[function.index()].1);
                let (function, argument) = (self.term(function, c)?, self.term(argument, c)?);
                let from = self.ty(from)?;
                (Rule::App, vec![function, self.out.subsume(argument, from)?])
            }
            Term::Let { bound, body, .. } => {
                (Rule::Let, vec![self.definition(bound, c)?, self.term(body, c)?])
            }
            Term::Literal(_) => (Rule::Const, Vec::new()),
            _ => (Rule::Var(None), Vec::new()),
        };
        self.out.step(rule, (c, term, ty), &premises)
    }

    fn definition(&mut self, term: TermId, c: Given) -> Result<StepId> {
        let Some(Instance { scheme, arguments }) = self.typing.values.remove(&term) else {
            return self.term(term, c);
        };
        let (step, scheme) = (self.generalise(term, scheme, c)?, self.scheme(scheme)?);
        let witnesses = self.arguments(&arguments)?;
        match self.out.consistent(c, scheme, &witnesses)? {
            Some(proof) => self.out.step(Rule::Weaken(proof), (c, term, scheme), &[step]),
            None => Ok(step),
        }
    }

    /// Var or a primitive's rule, ∀Elim, and Weaken back to `c`.
    fn instantiate(&mut self, term: TermId, c: Given, at: &Instance, ty: TypeId) -> Result<StepId> {
        let (scheme, arguments) = (self.scheme(at.scheme)?, self.arguments(&at.arguments)?);
        let rule = match self.program.terms[term] {
            Term::Primitive(_) => Rule::Const,
            _ => Rule::Var(self.out.consistent(c, scheme, &arguments)?),
        };
        let general = self.out.step(rule, (c, term, scheme), &[])?;
        let d = self.out.open_list(scheme.constraint, &arguments)?;
        let both = self.out.and(c, d);
        let instance = self.out.step(Rule::ForallElim(arguments), (both, term, ty), &[general])?;
        if d.is_none() {
            return Ok(instance);
        }
        let proof = self.out.holds(c, both)?;
        self.out.step(Rule::Weaken(proof), (c, term, ty), &[instance])
    }

    /// A scheme, whose variables take the next atoms when it is first asked for.
    fn scheme(&mut self, id: usize) -> Result<Scheme> {
        if let Some(&known) = self.schemes.get(&id) {
            return Ok(known);
        }
        let scheme = &self.typing.schemes[id];
        let (variables, edges, body) =
            (scheme.variables.clone(), scheme.edges.clone(), scheme.body);
        self.atoms(&variables)?;
        let (d, body) = (self.list(&edges)?, self.ty(body)?);
        let scheme = self.out.close(self.fresh, variables.len() as u32, d, body)?;
        self.schemes.insert(id, scheme);
        Ok(scheme)
    }

    fn atoms(&mut self, variables: &[Ty]) -> Result<Fresh<TypeAtom>> {
        let fresh = Fresh::above(self.fresh, variables.len() as u32);
        for (&variable, &atom) in variables.iter().zip(&fresh.atoms) {
            self.rows.insert(variable, self.out.ty(Type::Free(atom))?);
        }
        Ok(fresh)
    }

    fn list(&mut self, edges: &[Edge]) -> Result<Given> {
        let edges = self.typing.types.normalise(edges).into_iter();
        let list = edges.map(|edge| Ok(Inequality(self.ty(edge.below)?, self.ty(edge.above)?)));
        let list = list.collect::<Result<_>>()?;
        Ok(self.out.list(list))
    }

    fn arguments(&mut self, types: &[Ty]) -> Result<List<TypeId>> {
        types.iter().map(|&ty| self.ty(ty)).collect()
    }

    /// The least type that a variable can be.
    fn value(&mut self, variable: Ty) -> Result<TypeId> {
        let bounds = self.typing.bounds.get(&variable).copied();
        let bounds = bounds.or_else(|| self.typing.types.interval(variable));
        self.ty(bounds.map_or(BaseId::UNIT, |bounds| bounds.bottom).into())
    }

    fn ty(&mut self, ty: Ty) -> Result<TypeId> {
        let (ty, node) = self.typing.types.find(ty);
        if let Some(&row) = self.rows.get(&ty) {
            return Ok(row);
        }
        let mut part = |part| deep(|| self.ty(part));
        let node = match node {
            Node::Variable(_) => return self.value(ty),
            Node::Arrow(from, to) => Type::Arrow(part(from)?, part(to)?),
            Node::Ref(contents) => Type::Declared(REF, [part(contents)?].into()),
            Node::Base(BaseId(n)) => match BUILT_IN.get(n) {
                Some(&(_, base)) => Type::Base(base),
                None => Type::Declared(DeclarationId((1 + n - BUILT_IN.len()) as u32), List::new()),
            },
        };
        let row = self.out.ty(node)?;
        self.rows.insert(ty, row);
        Ok(row)
    }
}
