//! Substitutions of modules for modules, and what they make of types and paths.

use rustc_hash::{FxHashMap, FxHashSet};

use super::copy::Copier;
use crate::infer::environment::Environment;
use crate::infer::environment::modules::{self, ModuleTypeId, Specification};
use crate::infer::environment::scope::{Member, ModuleId, Namespace};
use crate::infer::reader::Result;
use crate::infer::types::declarations::{Contents, DeclId};
use crate::infer::types::{Head, Scheme, Shape, Ty};
use crate::stack::deep;

/// How many names such as `F(A).t` are kept, each within the definition of the one before.
const DEEPEST_RENAMING: u32 = 2;

#[derive(Default)]
pub(super) struct Substitution {
    pub types: FxHashMap<DeclId, DeclId>,
    pub modules: FxHashMap<ModuleId, ModuleId>,
    pub module_types: FxHashMap<ModuleTypeId, ModuleTypeId>,
    /// The modules whose members are paired with those of an alias only when one is met.
    deferred: FxHashSet<ModuleId>,
}

impl Substitution {
    pub fn defer(&mut self, from: ModuleId, to: ModuleId) {
        self.modules.insert(from, to);
        self.deferred.insert(from);
    }

    /// Replaces a module by another, and each of its members by the other's namesake, if any.
    pub fn pair(&mut self, env: &Environment, from: ModuleId, to: ModuleId) {
        if [from, to].iter().any(|&it| matches!(env.module(it).shape, modules::Shape::Unread)) {
            return self.defer(from, to);
        }
        self.modules.insert(from, to);
        for item in &env.module(from).signature {
            match *item {
                Specification::Types { ref decls, .. } => {
                    for &id in decls {
                        let decl = &env.declarations[id];
                        let namesake =
                            env.member(to, Namespace::Type, decl.name).and_then(Member::as_type);
                        let fits = |it: &DeclId| {
                            env.declarations[*it].parameters.len() == decl.parameters.len()
                        };
                        self.types.extend(namesake.filter(fits).map(|it| (id, it)));
                    }
                }
                Specification::Module(name, id) | Specification::Alias(name, id)
                    if env.module(id).parent != Some(ModuleId::STDLIB) =>
                {
                    if let Some(namesake) =
                        env.member(to, Namespace::Module, name).and_then(Member::as_module)
                    {
                        deep(|| self.pair(env, id, namesake));
                    }
                }
                Specification::ModuleType(name, id) => {
                    let namesake = env.member(to, Namespace::ModuleType, name);
                    self.module_types
                        .extend(namesake.and_then(Member::as_module_type).map(|it| (id, it)));
                }
                _ => {}
            }
        }
    }
}

/// The copy of each node of one scheme.
type Images = FxHashMap<Ty, Ty>;

impl Copier<'_, '_, '_> {
    /// Pairs the members of a module, if that or the same for one around it was put off.
    fn enter(&mut self, module: ModuleId) -> Result {
        if self.substitution.deferred.is_empty() {
            return Ok(());
        }
        for outer in Vec::from_iter(self.elaborator.env.ancestors(module)).into_iter().rev() {
            if self.substitution.deferred.remove(&outer) {
                let image = self.substitution.modules[&outer];
                self.elaborator.read(image, self.span)?;
                self.substitution.pair(self.elaborator.env, outer, image);
            }
        }
        Ok(())
    }

    /// What a path becomes. `F(A)` is applied again if `F` or `A` is replaced.
    pub(super) fn module_path(&mut self, id: ModuleId) -> Result<ModuleId> {
        let id = self.forward.modules.get(&id).copied().unwrap_or(id);
        self.elaborator.env.module(id).parent.map(|it| self.enter(it)).transpose()?;
        let module = self.elaborator.env.module(id);
        if self.moves_paths && module.in_application && !self.substitution.modules.contains_key(&id)
        {
            match (module.applied, module.parent) {
                (Some((functor, argument)), _) => {
                    let moved =
                        deep(|| Ok((self.module_path(functor)?, self.module_path(argument)?)));
                    match moved? {
                        same if same == (functor, argument) => {
                            _ = self.substitution.modules.insert(id, id)
                        }
                        (functor, argument) => {
                            let applied = self.application(functor, argument)?;
                            self.substitution.pair(self.elaborator.env, id, applied);
                        }
                    }
                }
                (_, Some(parent)) => _ = self.module_path(parent)?,
                _ => {}
            }
        }
        Ok(self.substitution.modules.get(&id).copied().unwrap_or(id))
    }

    pub(super) fn module_type(&mut self, id: ModuleTypeId) -> Result<ModuleTypeId> {
        let id = self.forward.module_types.get(&id).copied().unwrap_or(id);
        let home = self.elaborator.env.module_type(id).home;
        self.enter(home).and_then(|()| self.module_path(home))?;
        Ok(self.substitution.module_types.get(&id).copied().unwrap_or(id))
    }

    fn type_name(&mut self, id: DeclId) -> Result<DeclId> {
        let id = self.forward.types.get(&id).copied().unwrap_or(id);
        if let Some(&image) = self.substitution.types.get(&id) {
            return Ok(image);
        }
        let env = &*self.elaborator.env;
        if let Some(package) = env.abstraction.packages.get(&id).cloned() {
            let module_type = self.module_type(package.module_type)?;
            if module_type == package.module_type {
                return Ok(id);
            }
            return self.elaborator.package_type(module_type, package.shared, self.span);
        }
        let home = env.declarations[id].home;
        if env.module(home).in_application {
            self.module_path(home)?;
        }
        self.enter(home)?;
        Ok(self.substitution.types.get(&id).copied().unwrap_or(id))
    }

    pub fn scheme(&mut self, scheme: Scheme) -> Result<Scheme> {
        let (level, mut images) = (self.elaborator.env.types.enter(), Images::default());
        let roots = [&self.elaborator.env.types[scheme.quantifiers], &[scheme.body]].concat();
        let roots = self.all(&roots, &mut images)?;
        let (types, body) = (&mut self.elaborator.env.types, roots[roots.len() - 1]);
        let quantifiers = types.generalise_all(level, roots);
        types.leave(level);
        Ok(Scheme { quantifiers, body })
    }

    /// New generic variables, with the names of these.
    pub(super) fn parameters(&mut self, old: &[Ty]) -> Vec<Ty> {
        if old.is_empty() {
            return Vec::new();
        }
        let types = &mut self.elaborator.env.types;
        let level = types.enter();
        let new: Vec<Ty> = old.iter().map(|&it| types.fresh_like(it)).collect();
        types.generalise_all(level, new.iter().copied());
        types.leave(level);
        new
    }

    /// What a declaration holds, at its new parameters. Its result stays headed by its `owner`.
    pub(super) fn contents(
        &mut self,
        contents: Contents,
        renamed: &[(Ty, Ty)],
        owner: Option<DeclId>,
    ) -> Result<Contents> {
        let types = &mut self.elaborator.env.types;
        let level = types.enter();
        let mut images: Images =
            renamed.iter().map(|&(old, new)| (types.resolve(old), new)).collect();
        let (quantifiers, held) =
            (types[contents.quantifiers].to_vec(), types[contents.types].to_vec());
        let (quantifiers, held) =
            (self.all(&quantifiers, &mut images)?, self.all(&held, &mut images)?);
        let result = match (owner, self.elaborator.env.types.view(contents.result)) {
            (Some(owner), Shape::Compound(_, indices)) => {
                let indices = self.elaborator.env.types[indices].to_vec();
                let indices = self.all(&indices, &mut images)?;
                self.elaborator.env.types.make(Head::Declared(owner), &indices)
            }
            _ => self.ty(contents.result, &mut images)?,
        };
        let types = &mut self.elaborator.env.types;
        let quantifiers =
            types.generalise_all(level, [&quantifiers, &held, &[result][..]].concat());
        types.leave(level);
        Ok(Contents { quantifiers, types: types.list(&held), result, ..contents })
    }

    fn all(&mut self, types: &[Ty], images: &mut Images) -> Result<Vec<Ty>> {
        types.iter().map(|&ty| deep(|| self.ty(ty, images))).collect()
    }

    /// A type under the substitution, with new variables for the generic ones.
    fn ty(&mut self, ty: Ty, images: &mut Images) -> Result<Ty> {
        let types = &mut self.elaborator.env.types;
        let ty = types.find(ty);
        if let Some(&image) = images.get(&ty) {
            return Ok(image);
        }
        types.spend(8);
        if let Some(&(_, name)) = self.folds.iter().find(|it| types.equal(it.0, ty)) {
            return Ok(types.constant(self.substitution.types[&name]));
        }
        let image = match types.shape(ty) {
            Shape::Compound(head, parts) => {
                let parts = types[parts].to_vec();
                self.elaborator.within_limits(self.span)?;
                self.compound(ty, head, &parts, images)?
            }
            _ if !(types.rank(ty).is_generic() || self.quantifies_exact && types.is_exact(ty)) => {
                ty
            }
            Shape::Kinded(kind) => {
                let mut kind = types[kind].clone();
                let image = types.kinded(kind.clone());
                images.insert(ty, image);
                for entry in &mut kind.entries {
                    entry.ty = deep(|| self.ty(entry.ty, images))?;
                }
                kind.name = kind.name.map(|name| deep(|| self.ty(name, images))).transpose()?;
                self.elaborator.env.types.set_kind(image, kind);
                image
            }
            _ => types.fresh_like(ty),
        };
        Ok(*images.entry(ty).or_insert(image))
    }

    fn compound(&mut self, ty: Ty, head: Head, parts: &[Ty], images: &mut Images) -> Result<Ty> {
        let (env, abstraction) = (&*self.elaborator.env, &self.elaborator.env.abstraction);
        let needs_application = matches!(head, Head::Named(id)
            if env.module(env.declarations[id].home).in_application
                && !self.substitution.types.contains_key(&id));
        if !needs_application {
            return self.rebuilt(ty, head, parts, images);
        }
        // Applying each path again for the sake of a mere name can take exponential time.
        if abstraction.renaming == DEEPEST_RENAMING {
            return deep(|| self.ty(parts[parts.len() - 1], images));
        }
        self.elaborator.env.abstraction.renaming += 1;
        let image = self.rebuilt(ty, head, parts, images);
        self.elaborator.env.abstraction.renaming -= 1;
        image
    }

    fn rebuilt(&mut self, ty: Ty, head: Head, parts: &[Ty], images: &mut Images) -> Result<Ty> {
        let new_head = match head {
            Head::Named(id) => match self.type_name(id)? {
                image if self.elaborator.env.declarations[image].is_abbreviation() => {
                    Head::Named(image)
                }
                image => {
                    let arguments = self.all(&parts[..parts.len() - 1], images)?;
                    return self.elaborator.apply_type(image, &arguments, self.span);
                }
            },
            Head::Declared(id) => match self.type_name(id)? {
                image if image == id && !self.elaborator.env.declarations[id].is_abbreviation() => {
                    head
                }
                image => {
                    let arguments = self.all(parts, images)?;
                    if self.elaborator.env.declarations[image].is_abbreviation() {
                        deep(|| self.fill_type(image))?;
                    }
                    return self.elaborator.apply_type(image, &arguments, self.span);
                }
            },
            _ => head,
        };
        let new_parts = self.all(parts, images)?;
        let types = &mut self.elaborator.env.types;
        if new_head == head && parts.iter().zip(&new_parts).all(|(&a, &b)| types.resolve(a) == b) {
            return Ok(ty);
        }
        let image = types.make(new_head, &new_parts);
        Ok(types.freeze(image))
    }
}
