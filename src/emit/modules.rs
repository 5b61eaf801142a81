//! The steps for modules, and what a unit offers to others.

use rustc_hash::FxHashSet;
use tycert_schema::*;

use super::Emitter;
use crate::infer::derivation::Evidence;
use crate::infer::environment::Environment;
use crate::infer::environment::modules::Shape;
use crate::infer::environment::scope::{ModuleId, Place, ValueId};
use crate::infer::types::{Column, Ty};

impl Emitter<'_, '_> {
    /// The rule for a term of the module language, or nothing for any other.
    pub(super) fn module_rule(&mut self, id: TermId) -> Option<(Rule, List<StepId>)> {
        let derivation = self.derivation;
        Some(match (&derivation.terms[id.index()], &derivation.typings[id.index()].evidence) {
            (Term::Structure(structure), Evidence::Structure(claims)) => {
                let values = structure.values.iter().zip(claims);
                let (claims, premises): (Vec<_>, Vec<_>) =
                    values.map(|(&(_, term), claim)| self.claim(claim, term)).unzip();
                (Rule::Structure(claims.into()), premises[..].into())
            }
            (&Term::Component(module, _), &Evidence::Instance(at)) => (
                Rule::Component(derivation.positions[&id], self.types.list(at)),
                [self.step(module)].into(),
            ),
            (&Term::Seal(module), &Evidence::Realised(realisation)) => {
                (Rule::Seal(self.types.rows.realisation(realisation)), [self.step(module)].into())
            }
            (&Term::App(functor, argument), &Evidence::Realised(realisation)) => {
                let premises = [self.step(functor), self.step(argument)];
                (Rule::Apply(self.types.rows.realisation(realisation)), premises.into())
            }
            (Term::Functor(functor), &Evidence::Module(_, garbage)) => {
                let fresh = self.fresh_variables(1);
                let body = self.under(&fresh, |this| this.collecting(garbage, functor.body));
                (Rule::Functor(fresh), [body].into())
            }
            (Term::LetModule(binding), Evidence::Module(opening, garbage)) => {
                let (bound, fresh) = (self.step(binding.bound), self.fresh_variables(1));
                let opening = self.opening(opening.as_deref().copied());
                let body = self.under(&fresh, |this| this.collecting(*garbage, binding.body));
                (Rule::LetModule(Box::new(Binding { fresh, opening })), [bound, body].into())
            }
            _ => return None,
        })
    }

    pub(super) fn opening(&mut self, opening: Option<(ScopeId, Ty)>) -> Option<Opening> {
        opening.map(|(scope, ty)| Opening {
            scope: self.types.scope_row(scope),
            ty: self.types.ty(ty),
        })
    }

    /// What a module offers, given the atom of each variable.
    pub(super) fn unit(
        &mut self,
        name: String,
        offer: &Offer,
        atoms: &Column<Option<TermAtom>>,
    ) -> Unit {
        let env = self.env;
        let mut paths = FxHashSet::default();
        let types = env.placed_names_of(offer.module).into_iter().filter_map(|(home, id)| {
            let decl = &env.declarations[id];
            let path =
                Some(env.qualified(home, decl.name)).filter(|it| paths.insert(it.clone()))?;
            let binds = |module| match env.module(module).shape {
                Shape::Functor(functor) => Some(functor.binds),
                _ => None,
            };
            let mut under = Vec::from_iter(env.ancestors(home).filter_map(binds));
            under.reverse();
            Some((path.into(), decl.parameters.len() as u32, self.types.function(id, &under)))
        });
        let types = types.collect();
        let values = offer.values.iter().map(|&(ref path, id)| {
            let (variable, label) = variable_of(env, id);
            let label = label.map(|it| self.types.rows.label(it));
            (path.clone(), atoms[variable.0 as usize].expect("each was given an atom"), label)
        });
        let values = values.collect();
        let exceptions =
            offer.exceptions.iter().map(|(path, n)| (path.clone(), self.types.rows.exception(*n)));
        Unit { name: name.into(), types, values, exceptions: exceptions.collect() }
    }
}

/// The components of the module that a unit is.
pub(super) struct Offer {
    module: ModuleId,
    values: Vec<(Name, ValueId)>,
    exceptions: Vec<(Name, u32)>,
}

impl Offer {
    pub fn of(env: &mut Environment, module: ModuleId) -> Self {
        let components = env.components(module);
        let values = components.values.iter().map(|&(path, id)| (env.names[path].into(), id));
        let exceptions = components.exceptions.iter().map(|&(path, n)| (env.names[path].into(), n));
        Self { module, values: values.collect(), exceptions: exceptions.collect() }
    }

    pub fn variables(&self, env: &Environment) -> Vec<ValueId> {
        self.values.iter().map(|&(_, id)| variable_of(env, id).0).collect()
    }
}

/// The variable that a value is, or is a component of.
fn variable_of(env: &Environment, id: ValueId) -> (ValueId, Option<Label>) {
    let id = env.original(id);
    match env.value(id).place {
        Place::Component(module, _, name) => (module, Some(crate::infer::derivation::label(name))),
        _ => (id, None),
    }
}
