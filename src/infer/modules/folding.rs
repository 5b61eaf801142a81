//! Keeping the types of a functor's result small.
//!
//! Abbreviations are expanded, so a chain of functors that each apply the one before twice would
//! double a type at every link. Past a depth that no program writes, the result is sealed instead,
//! and only printed with its equation. A type error after that is declined, since it may be for want
//! of that equation.

use rustc_hash::{FxHashMap, FxHashSet};

use super::copy::{Change, Names};
use super::substitution::Substitution;
use super::terms::Computed;
use super::{Elaborator, Site};
use crate::infer::environment::Environment;
use crate::infer::environment::modules::Specification;
use crate::infer::environment::scope::ModuleId;
use crate::infer::expressions::Clause;
use crate::infer::reader::Result;
use crate::infer::types::declarations::DeclId;
use crate::infer::types::{Head, Shape};
use crate::source::Span;

/// The most applications in the path of a type, and the most constructors around a part of one.
const LONGEST_PATH: usize = 6;
const DEEPEST_TYPE: usize = 48;

impl Elaborator<'_, '_> {
    pub(super) fn folded(
        &mut self,
        result: Computed,
        site: Site,
        clauses: &mut Vec<Clause>,
        span: Span,
    ) -> Result<Computed> {
        let (env, mut pending, mut changes) =
            (&*self.env, vec![result.module], FxHashMap::default());
        while let Some(module) = pending.pop() {
            for item in &env.module(module).signature {
                match item {
                    Specification::Module(_, inner) => pending.push(*inner),
                    Specification::Types { decls, .. } => {
                        let deep = decls.iter().filter(|&&id| is_too_deep(env, id));
                        changes.extend(
                            deep.map(|&id| (id, Change::Abstracted { keeps_definition: false })),
                        );
                    }
                    _ => {}
                }
            }
        }
        if changes.is_empty() {
            return Ok(result);
        }
        let (module, mut substitution) =
            (self.bind(result, site, clauses, span)?, Substitution::default());
        let mut copier = self.copier(&mut substitution, span);
        let (env, mut names) = (&*copier.elaborator.env, Vec::from_iter(changes.keys().copied()));
        names.sort_unstable();
        let manifest = |id: DeclId| Some((env.types[env.declarations[id].manifest?.types][0], id));
        let constants = names.into_iter().filter(|&id| env.declarations[id].parameters.is_empty());
        (copier.folds, copier.changes) = (constants.filter_map(manifest).collect(), changes);
        let folded = copier.module(module, site, Names::Fresh)?;
        self.env.abstraction.folded.insert(folded, module);
        self.seal(module, folded, span)
    }
}

fn is_too_deep(env: &Environment, id: DeclId) -> bool {
    let (types, decl) = (&env.types, &env.declarations[id]);
    let Some(manifest) = decl.manifest.filter(|_| decl.is_abbreviation()) else { return false };
    let (mut pending, mut seen) = (vec![(types[manifest.types][0], 0)], FxHashSet::default());
    while let Some((ty, depth)) = pending.pop() {
        let Shape::Compound(head, parts) = types.view(ty) else { continue };
        let is_long = matches!(head, Head::Declared(name) if applications(env, env.declarations[name].home) > LONGEST_PATH);
        if depth > DEEPEST_TYPE || is_long {
            return true;
        }
        if seen.insert(types.expand(ty)) {
            pending.extend(types[parts].iter().map(|&part| (part, depth + 1)));
        }
    }
    false
}

/// How deeply functors are applied in the path of a module.
fn applications(env: &Environment, module: ModuleId) -> usize {
    let argument =
        |id: &ModuleId| env.ancestors(*id).find_map(|it| env.module(it).applied).map(|it| it.1);
    std::iter::successors(argument(&module), argument).count()
}
