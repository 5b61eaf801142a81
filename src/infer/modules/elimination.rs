//! Taking out of a signature what has no name outside it: a functor's anonymous argument, an
//! `open struct … end`, an included type that is shadowed, and whatever `:=` removes.
//!
//! Their abbreviations are expanded. A type that needs one of their other types becomes abstract,
//! and a value that needs one is an error.

use rustc_hash::{FxHashMap, FxHashSet};

use super::copy::{Change, Names};
use super::substitution::Substitution;
use super::{Elaborator, Site};
use crate::diagnostic::Diagnostic;
use crate::infer::environment::Environment;
use crate::infer::environment::modules::{Definition, ModuleTypeId, Shape, Specification};
use crate::infer::environment::scope::ModuleId;
use crate::infer::reader::Result;
use crate::infer::types::declarations::{Contents, DeclId};
use crate::infer::types::{self, Head, Ty};
use crate::source::Span;
use crate::stack::deep;
use crate::syntax::Symbol;

#[derive(Default)]
pub(super) struct Hidden {
    pub types: FxHashSet<DeclId>,
    pub modules: FxHashSet<ModuleId>,
    pub module_types: FxHashSet<ModuleTypeId>,
}

impl Hidden {
    fn is_empty(&self) -> bool {
        self.types.is_empty() && self.modules.is_empty() && self.module_types.is_empty()
    }

    fn module(&self, env: &Environment, id: ModuleId) -> bool {
        env.ancestors(id).any(|id| {
            let is_part = |(f, a)| deep(|| self.module(env, f) || self.module(env, a));
            self.modules.contains(&id) || env.module(id).applied.is_some_and(is_part)
        })
    }

    fn module_type(&self, env: &Environment, id: ModuleTypeId) -> bool {
        self.module_types.contains(&id) || self.module(env, env.module_type(id).home)
    }

    fn decl(&self, env: &Environment, id: DeclId) -> bool {
        match env.abstraction.packages.get(&id) {
            Some(package) => self.module_type(env, package.module_type),
            None => self.types.contains(&id) || self.module(env, env.declarations[id].home),
        }
    }
}

struct Elimination<'e, 't, 'a> {
    elaborator: &'e mut Elaborator<'t, 'a>,
    hidden: &'e Hidden,
    /// The nodes that have been found to need nothing hidden.
    clean: FxHashSet<Ty>,
    changes: FxHashMap<DeclId, Change>,
    span: Span,
}

impl Elaborator<'_, '_> {
    /// If some of the module's types have to become abstract, gives the signature to seal it with.
    pub(super) fn eliminate(
        &mut self,
        module: ModuleId,
        hidden: &Hidden,
        site: Site,
        span: Span,
    ) -> Result<Option<ModuleId>> {
        if hidden.is_empty() {
            return Ok(None);
        }
        let (clean, changes) = Default::default();
        let mut elimination = Elimination { elaborator: self, hidden, clean, changes, span };
        elimination.module(module, true)?;
        let (changes, mut substitution) = (elimination.changes, Substitution::default());
        if changes.is_empty() {
            return Ok(None);
        }
        let mut copier = self.copier(&mut substitution, span);
        copier.changes = changes;
        copier.module(module, site, Names::Fresh).map(Some)
    }
}

impl Elimination<'_, '_, '_> {
    /// Only where a signature `may_forget` can a type become abstract.
    fn module(&mut self, id: ModuleId, may_forget: bool) -> Result {
        let env = &mut *self.elaborator.env;
        let written = env.module(id).written.filter(|&it| !self.hidden.module_type(env, it));
        env.module_mut(id).written = written;
        match env.module(id).shape {
            Shape::Functor(functor) => {
                functor.parameter.map(|it| deep(|| self.module(it, false))).transpose()?;
                return deep(|| self.module(functor.result, may_forget));
            }
            Shape::Abstract(module_type, _) => {
                let (name, definition) =
                    (env.module_type(module_type).name, env.module_type(module_type).definition);
                return match definition {
                    Definition::Abstract(decl) if self.hidden.module_type(env, module_type) => {
                        Err(self.needs("module", name, decl))
                    }
                    _ => Ok(()),
                };
            }
            _ => {}
        }
        let (mut signature, mut has_changed) = (env.module(id).signature.clone(), false);
        for item in &mut signature {
            if let Specification::Alias(name, alias) = *item
                && let Some(target) = self.retarget(alias)
            {
                self.elaborator.read(target, self.span)?;
                let own =
                    self.elaborator.copy(target, Site::named(name, id), Names::Same, self.span)?;
                (*item, has_changed) = (Specification::Module(name, own), true);
            }
            deep(|| self.item(item, may_forget))?;
        }
        if has_changed {
            self.elaborator.env.specify(id, signature);
        }
        Ok(())
    }

    /// Has an alias skip the hidden aliases that it goes through. Gives its target if that is hidden.
    fn retarget(&mut self, alias: ModuleId) -> Option<ModuleId> {
        let env = &mut *self.elaborator.env;
        let mut targets =
            std::iter::successors(env.module(alias).alias_of, |&it| env.module(it).alias_of);
        match targets.find(|&it| !self.hidden.module(env, it)) {
            Some(visible) => env.module_mut(alias).alias_of = Some(visible),
            None => return env.module(alias).alias_of.map(|it| env.resolve(it)),
        }
        None
    }

    fn item(&mut self, item: &Specification, may_forget: bool) -> Result {
        let env = &*self.elaborator.env;
        match *item {
            Specification::Value(name, id) => self
                .needed(env.value(id).scheme.body)
                .map_or(Ok(()), |it| Err(self.needs("value", name, it))),
            Specification::Exception(name, n) => {
                let contents = env.declarations.exceptions[n as usize].constructor.contents;
                let needed = self.needed_by(contents).or_else(|| self.needed(contents.result));
                needed.map_or(Ok(()), |it| Err(self.needs("constructor", name, it)))
            }
            Specification::Types { ref decls, .. } => {
                decls.iter().try_for_each(|&id| self.declaration(id, may_forget))
            }
            Specification::Module(_, id) => self.module(id, may_forget),
            Specification::ModuleType(_, id) => match env.module_type(id).definition {
                Definition::Is(signature) => self.module(signature, false).map_err(|error| {
                    let construct = "making a module type abstract, for a type that it cannot name";
                    if may_forget { error.declining(construct) } else { error }
                }),
                Definition::Abstract(_) => Ok(()),
            },
            Specification::Alias(..) => Ok(()),
        }
    }

    fn declaration(&mut self, id: DeclId, may_forget: bool) -> Result {
        let decl = &mut self.elaborator.env.declarations[id];
        let (name, manifest) = (decl.name, decl.manifest);
        let rest =
            Vec::from_iter(decl.contents_mut().skip(usize::from(manifest.is_some())).map(|it| *it));
        let in_manifest = manifest.and_then(|it| self.needed_by(it));
        let in_definition = rest.into_iter().fold(None, |found, it| self.needed_by(it).or(found));
        match in_manifest.or(in_definition) {
            Some(needed) if !may_forget => return Err(self.needs("type", name, needed)),
            Some(_) => {
                _ = self
                    .changes
                    .insert(id, Change::Abstracted { keeps_definition: in_definition.is_none() })
            }
            None => {}
        }
        Ok(())
    }

    fn needed_by(&mut self, contents: Contents) -> Option<DeclId> {
        let env = &*self.elaborator.env;
        let contents =
            env.inline_record(contents).map_or(contents, |it| env.declarations.record(it));
        let held = env.types[contents.types].to_vec();
        held.into_iter().fold(None, |found, ty| self.needed(ty).or(found))
    }

    /// Expands the hidden abbreviations in a type, and finds a hidden type that is left.
    fn needed(&mut self, root: Ty) -> Option<DeclId> {
        let (env, mut pending, mut seen) =
            (&mut *self.elaborator.env, vec![root], FxHashSet::default());
        while let Some(ty) = pending.pop().map(|ty| env.types.find(ty)) {
            if self.clean.contains(&ty) || !seen.insert(ty) {
                continue;
            }
            match env.types.shape(ty) {
                types::Shape::Compound(Head::Named(id), _) if self.hidden.decl(env, id) => {
                    pending.push(env.types.forget_name(ty));
                }
                types::Shape::Compound(Head::Named(_), parts) => {
                    pending.extend(&env.types[parts.init()])
                }
                types::Shape::Compound(Head::Declared(id), _) if self.hidden.decl(env, id) => {
                    return Some(id);
                }
                types::Shape::Compound(_, parts) => pending.extend(&env.types[parts]),
                types::Shape::Kinded(kind) => {
                    pending.extend(
                        env.types[kind].entries.iter().map(|it| it.ty).chain(env.types[kind].name),
                    );
                }
                _ => {}
            }
        }
        self.clean.extend(seen);
        None
    }

    fn needs(&self, sort: &str, name: Symbol, hidden: DeclId) -> Diagnostic {
        let text = |name| self.elaborator.text(name);
        let hidden = text(self.elaborator.env.declarations[hidden].name);
        let message = format!(
            "the {sort} `{}` needs a type `{hidden}` that has no name in this signature",
            text(name)
        );
        Diagnostic::type_error(self.span, message)
    }
}
