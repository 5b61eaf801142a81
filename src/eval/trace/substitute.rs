//! The two substitution lemmas, as programs.
//!
//! If `K; Γ ⊢ e : τ` and θ is well kinded, then `Kθ; Γθ ⊢ e : τθ`. If `Γ, x : σ ⊢ e : τ` and
//! `Γ ⊢ v : σ`, then `Γ ⊢ e[v/x] : τ`: each VAR for `x` becomes `v`'s derivation, under the
//! substitution that the VAR's arguments make.

use std::rc::Rc;

use rustc_hash::FxHashMap;
use tycert_schema::{ExceptionId, Form, Kind, Type, TypeAtom, TypeId};

use super::derivation::*;
use super::world::World;
use crate::eval::runtime::Result;
use crate::stack::deep;

/// What a term variable is replaced by.
#[derive(Clone)]
pub(super) enum Replacement {
    Value(Claim),
    /// The n-th function of a `rec`.
    Member(Vec<Member>, usize),
}

pub(super) struct Substitution<'w> {
    world: &'w mut World,
    atoms: FxHashMap<TypeAtom, TypeId>,
    /// The images of types, under the present `atoms`.
    types: FxHashMap<TypeId, TypeId>,
    /// For the free indices, the last being 0.
    values: Vec<Replacement>,
    /// An exception, and the one that takes its place.
    pub exception: Option<(ExceptionId, ExceptionId)>,
}

impl World {
    /// `e[v̄/x̄]`
    pub fn substitute(&mut self, body: &Tree, values: Vec<Replacement>) -> Result<Tree> {
        Substitution::new(self, values).tree(body, 0)
    }

    /// A claim's term at these arguments, with `values` for its free variables. Its garbage is
    /// renamed, and left to the enclosing claim.
    pub fn instantiate(
        &mut self,
        claim: &Claim,
        at: &[TypeId],
        values: Vec<Replacement>,
    ) -> Result<Tree> {
        if claim.variables.is_empty() && claim.garbage.is_empty() && values.is_empty() {
            return Ok(claim.body.clone());
        }
        let mut substitution = Substitution::new(self, values);
        substitution.atoms.extend(claim.variables.iter().copied().zip(at.iter().copied()));
        let (garbage, body) =
            substitution.renaming(&claim.garbage, |this| this.tree(&claim.body, 0))?;
        self.loose.extend(garbage);
        Ok(body)
    }

    /// `rec f̄. ē`, at the type that the members' arguments give it.
    pub fn rec(&mut self, members: Vec<Member>) -> Tree {
        let types: Vec<TypeId> = members.iter().map(|member| self.instance_type(member)).collect();
        let ty =
            if let [only] = types[..] { only } else { self.intern(Type::Tuple(types[..].into())) };
        node(Term::Rec(members), ty)
    }

    fn instance_type(&mut self, Member { claim, arguments, .. }: &Member) -> TypeId {
        let mut substitution = Substitution::new(self, Vec::new());
        substitution.atoms.extend(claim.variables.iter().copied().zip(arguments.iter().copied()));
        substitution.ty(claim.body.ty)
    }

    /// The n-th function of a `rec`: the whole, or `match rec … with (_, f, _) → f`.
    fn member(&mut self, mut members: Vec<Member>, n: usize, at: Arguments, ty: TypeId) -> Tree {
        members[n].arguments = at;
        let (name, count) = (members[n].name.clone(), members.len());
        let group = self.rec(members);
        let (Type::Tuple(types), 2..) = (self.shape(group.ty), count) else { return group };
        let part = |(index, &ty)| {
            let shape = if index == n { Shape::Var(Vec::new()) } else { Shape::Any };
            Rc::new(Pattern { shape, ty, parts: Vec::new() })
        };
        let shape = Shape::Form(Form::Tuple(count as u32), types.to_vec());
        let pattern = Rc::new(Pattern {
            shape,
            ty: group.ty,
            parts: types.iter().enumerate().map(part).collect(),
        });
        let case = Case {
            names: vec![name],
            pattern,
            guard: None,
            body: node(Term::Bound(0, Vec::new()), ty),
        };
        node(
            Term::Match(
                group.into(),
                Cases {
                    variables: Vec::new(),
                    arguments: Vec::new(),
                    cases: vec![case],
                    order: Order::FromRight,
                },
            ),
            ty,
        )
    }
}

impl<'w> Substitution<'w> {
    pub fn new(world: &'w mut World, values: Vec<Replacement>) -> Self {
        Self {
            world,
            atoms: FxHashMap::default(),
            types: FxHashMap::default(),
            values,
            exception: None,
        }
    }

    fn ty(&mut self, ty: TypeId) -> TypeId {
        if let Some(&known) = self.types.get(&ty) {
            return known;
        }
        let image = match self.world.shape(ty).clone() {
            _ if self.atoms.is_empty() => return ty,
            Type::Free(atom) => self.atoms.get(&atom).copied().unwrap_or(ty),
            other => {
                let image = other.map(|part| deep(|| self.ty(part)));
                self.world.intern(image)
            }
        };
        *self.types.entry(ty).or_insert(image)
    }

    fn list(&mut self, types: &[TypeId]) -> Arguments {
        types.iter().map(|&ty| self.ty(ty)).collect()
    }

    /// Copies a binder: runs `copy` with new atoms for these, whose kinds are substituted too.
    fn renaming<T>(
        &mut self,
        atoms: &[TypeAtom],
        copy: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<(Vec<TypeAtom>, T)> {
        let old: Vec<TypeAtom> =
            atoms.iter().copied().filter(|atom| !self.world.stored.contains(atom)).collect();
        if old.is_empty() {
            return Ok((old, copy(self)?));
        }
        let (mut new, mut shadowed) = (Vec::new(), Vec::new());
        for &atom in &old {
            let renamed = self.world.kinds.push(None);
            shadowed.push(self.atoms.insert(atom, self.world.intern(Type::Free(renamed))));
            new.push(renamed);
        }
        let outer = std::mem::take(&mut self.types);
        for (&atom, &renamed) in old.iter().zip(&new) {
            self.world.kinds[renamed] =
                self.world.kinds[atom].clone().map(|Kind { constraint, relation }| Kind {
                    constraint,
                    relation: relation
                        .into_iter()
                        .map(|(label, ty)| (label, self.ty(ty)))
                        .collect(),
                });
        }
        let copied = copy(self)?;
        for (atom, before) in old.into_iter().zip(shadowed) {
            match before {
                Some(before) => self.atoms.insert(atom, before),
                None => self.atoms.remove(&atom),
            };
        }
        self.types = outer;
        Ok((new, copied))
    }

    pub fn claim(&mut self, claim: &Claim, depth: u32) -> Result<Claim> {
        let outer = self.world.loose.len();
        let (variables, (mut garbage, body)) = self.renaming(&claim.variables, |this| {
            this.renaming(&claim.garbage, |this| this.tree(&claim.body, depth))
        })?;
        garbage.extend(self.world.loose.drain(outer..));
        Ok(Claim { variables, garbage, body })
    }

    /// A derivation that stands under `depth` binders of its own.
    pub fn tree(&mut self, tree: &Tree, depth: u32) -> Result<Tree> {
        self.world.count()?;
        let ty = self.ty(tree.ty);
        let Term::Bound(index, at) = &tree.term else {
            return Ok(node(deep(|| self.term(&tree.term, depth))?, ty));
        };
        let (at, free) = (self.list(at), index.checked_sub(depth));
        match free.and_then(|index| self.values.iter().nth_back(index as usize)) {
            Some(Replacement::Value(value)) => self.world.instantiate(value, &at, Vec::new()),
            Some(Replacement::Member(members, n)) => {
                Ok(self.world.member(members.clone(), *n, at, ty))
            }
            None => Ok(node(Term::Bound(*index, at), ty)),
        }
    }

    fn term(&mut self, term: &Term, depth: u32) -> Result<Term> {
        Ok(match term {
            Term::Bound(..) | Term::Literal(_) => term.clone(),
            Term::Global(global, at) => Term::Global(*global, self.list(at)),
            Term::Abs(name, body) => Term::Abs(name.clone(), self.tree(body, depth + 1)?),
            Term::App(function, argument, order) => {
                Term::App(self.tree(function, depth)?, self.tree(argument, depth)?, *order)
            }
            Term::Let(name, bound, body) => {
                Term::Let(name.clone(), self.claim(bound, depth)?, self.tree(body, depth + 1)?)
            }
            Term::Rec(members) => {
                let member = |member: &Member| {
                    let claim = self.claim(&member.claim, depth + members.len() as u32)?;
                    Ok(Member { claim, arguments: self.list(&member.arguments), ..member.clone() })
                };
                Term::Rec(members.iter().map(member).collect::<Result<_>>()?)
            }
            Term::Match(scrutinee, cases) => {
                Term::Match(self.claim(scrutinee, depth)?, self.cases(cases, depth)?)
            }
            Term::Function(cases) => Term::Function(self.cases(cases, depth)?),
            Term::Try(body, cases) => Term::Try(self.tree(body, depth)?, self.cases(cases, depth)?),
            Term::Form(form, at, operands) => {
                let operands = operands
                    .iter()
                    .map(|operand| self.tree(operand, depth))
                    .collect::<Result<_>>()?;
                Term::Form(self.form(form), self.list(at), operands)
            }
            Term::Object(name, methods) => {
                let method =
                    |(label, body): &(_, Claim)| Ok((*label, self.claim(body, depth + 1)?));
                Term::Object(name.clone(), methods.iter().map(method).collect::<Result<_>>()?)
            }
            Term::Send(object, label, at) => {
                Term::Send(self.tree(object, depth)?, *label, self.list(at))
            }
        })
    }

    fn form(&self, form: &Form) -> Form {
        match (form, self.exception) {
            (&Form::Exception(id), Some((old, new))) if id == old => Form::Exception(new),
            (&Form::LetException(id), Some((old, new))) if id == old => Form::LetException(new),
            _ => form.clone(),
        }
    }

    fn cases(&mut self, cases: &Cases, depth: u32) -> Result<Cases> {
        let (variables, (arguments, patterns)) = self.renaming(&cases.variables, |this| {
            Ok((
                this.list(&cases.arguments),
                Vec::from_iter(cases.cases.iter().map(|case| this.pattern(&case.pattern))),
            ))
        })?;
        let case = |(case, pattern): (&Case, _)| {
            let depth = depth + case.names.len() as u32;
            let guard = case.guard.as_ref().map(|guard| self.tree(guard, depth)).transpose()?;
            Ok(Case {
                names: case.names.clone(),
                pattern,
                guard,
                body: self.tree(&case.body, depth)?,
            })
        };
        Ok(Cases {
            order: cases.order,
            variables,
            arguments,
            cases: cases.cases.iter().zip(patterns).map(case).collect::<Result<_>>()?,
        })
    }

    fn pattern(&mut self, pattern: &Pattern) -> Rc<Pattern> {
        let renamed = |atom: &TypeAtom| match self.atoms.get(atom).map(|&ty| self.world.shape(ty)) {
            Some(Type::Free(renamed)) => *renamed,
            _ => *atom,
        };
        let shape = match &pattern.shape {
            Shape::Var(atoms) => Shape::Var(atoms.iter().map(renamed).collect()),
            Shape::Alias(atoms) => Shape::Alias(atoms.iter().map(renamed).collect()),
            Shape::Form(form, at) => Shape::Form(self.form(form), self.list(at)),
            other => other.clone(),
        };
        let parts = pattern.parts.iter().map(|part| deep(|| self.pattern(part))).collect();
        Rc::new(Pattern { shape, ty: self.ty(pattern.ty), parts })
    }
}
