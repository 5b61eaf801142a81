//! What a name or a path means where it stands, and what to say when it means nothing.

use super::{Reader, Result};
use crate::diagnostic::Diagnostic;
use crate::infer::environment::modules::ModuleTypeId;
use crate::infer::environment::scope::{Member, ModuleId, Namespace, Scope, ValueId};
use crate::infer::types::declarations::DeclId;
use crate::prelude;
use crate::source::Span;
use crate::stack::deep;
use crate::syntax::Symbol;
use crate::syntax::ast::{ModulePath, ModulePathId, Name, Path, PathStep};
use tycert_schema::Origin;

impl Reader<'_> {
    pub fn find_value(&mut self, path: Path) -> Result<ValueId> {
        let Member::Value(id) = self.find(Namespace::Value, path)? else { unreachable!() };
        self.offered_value(id, path.span).map(|()| id)
    }

    pub fn find_type(&mut self, path: Path) -> Result<DeclId> {
        let Member::Type(decl) = self.find(Namespace::Type, path)? else { unreachable!() };
        self.offered_type(decl, path.span).map(|()| decl)
    }

    fn find(&mut self, namespace: Namespace, path: Path) -> Result<Member> {
        let module = self.qualifier(path)?;
        let meaning = self.meanings(module, namespace, path.symbol).next();
        meaning.ok_or_else(|| self.unbound(module, namespace, path.symbol, path.span))
    }

    /// The module in front of a path's last name, if there is one.
    #[inline]
    pub fn qualifier(&mut self, path: Path) -> Result<Option<ModuleId>> {
        path.module.map(|module| self.find_module(module)).transpose()
    }

    pub fn find_module_type(&mut self, path: Path) -> Result<ModuleTypeId> {
        let Member::ModuleType(id) = self.find(Namespace::ModuleType, path)? else {
            unreachable!()
        };
        Ok(id)
    }

    pub fn find_module(&mut self, path: ModulePathId) -> Result<ModuleId> {
        self.find_module_or_alias(path).map(|found| found.0)
    }

    /// A module, and whether its last name is an alias.
    pub fn find_module_or_alias(&mut self, path: ModulePathId) -> Result<(ModuleId, bool)> {
        let found = self.follow(path)?;
        self.modules.read(self.env, found.0, self.ast.span(path)).map(|()| found)
    }

    /// The module that an alias is for. If it is a unit, it need not be read yet.
    pub fn alias_target(&mut self, path: ModulePathId) -> Result<ModuleId> {
        self.follow(path).map(|found| found.0)
    }

    /// Whether a type is a member of a module that is complete, and so has a path with a dot.
    pub fn is_qualified(&self, decl: DeclId) -> bool {
        let env = &*self.env;
        let is_complete = |id: &ModuleId| env.ancestors(self.home).all(|it| it != *id);
        let mut outer = env.ancestors(env.declarations[decl].home).take_while(is_complete);
        outer.any(|id| env.module(id).has_path())
    }

    /// Whether a path means one module whatever the arguments of the functors around it.
    pub fn is_aliasable(&self, path: ModulePathId) -> bool {
        let ModulePath { root, steps } = &self.ast[path];
        let root =
            self.scope.get(Namespace::Module, root.symbol).next().and_then(Member::as_module);
        !root.is_some_and(|it| self.env.module(it).is_parameter)
            && steps.iter().all(|step| matches!(step, PathStep::Dot(_)))
    }

    fn follow(&mut self, path: ModulePathId) -> Result<(ModuleId, bool)> {
        let (ast, span, modules) = (self.ast, self.ast.span(path), self.modules);
        let mut found = self.submodule(None, ast[path].root)?;
        for &step in &ast[path].steps {
            modules.read(self.env, found.0, span)?;
            found = match step {
                PathStep::Dot(name) => self.submodule(Some(found.0), name)?,
                PathStep::Apply(argument) => {
                    let argument = deep(|| self.find_module(argument))?;
                    (modules.apply(self, found.0, argument, span)?, false)
                }
            };
        }
        Ok(found)
    }

    /// As in OCaml, a unit of the user's hides a module of the library.
    pub fn submodule(
        &mut self,
        outer: Option<ModuleId>,
        Name { symbol, span }: Name,
    ) -> Result<(ModuleId, bool)> {
        let is_free = outer.is_none() && self.scope.get(Namespace::Module, symbol).next().is_none();
        if is_free
            && self.origin != Origin::Prelude
            && let Some(unit) = self.env.unit(symbol)
        {
            return Ok((unit, false));
        }
        let member = self.meanings(outer, Namespace::Module, symbol).next();
        match member {
            Some(Member::Module(id)) => Some((id, false)),
            Some(Member::Alias(id)) => Some((id, true)),
            _ if is_free => self.env.library_unit(symbol).map(|id| (id, false)),
            _ => None,
        }
        .ok_or_else(|| self.unbound(outer, Namespace::Module, symbol, span))
    }

    /// Where to look for a member of a module, or for a name that has no qualifier.
    #[inline]
    fn scopes(&self, module: Option<ModuleId>) -> impl Iterator<Item = &Scope> + Clone {
        let members = |module| &self.env.module(module).members;
        let nearest = module.map_or(&self.scope, members);
        let opened =
            if module.is_none() { &[ModuleId::STDLIB, ModuleId::PREDEFINED][..] } else { &[] };
        [nearest].into_iter().chain(opened.iter().copied().map(members))
    }

    /// All that a name can mean, latest first.
    #[inline]
    pub fn meanings(
        &self,
        module: Option<ModuleId>,
        namespace: Namespace,
        name: Symbol,
    ) -> impl Iterator<Item = Member> + Clone {
        self.scopes(module)
            .flat_map(move |scope| scope.get(namespace, name))
            .take_while(Member::is_known)
    }

    /// Brings the members of a module into scope.
    pub fn open(&mut self, module: ModuleId) {
        let members = &self.env.modules[module.0 as usize].members;
        self.env.types.spend(8 * members.len());
        members.since(0).for_each(|(name, member)| self.scope.bind(name, member));
        if self.env.module(module).gap.is_some() {
            self.scope.bind(Symbol::OPENED, Member::Module(module));
        }
    }

    #[cold]
    pub fn unbound(
        &self,
        module: Option<ModuleId>,
        namespace: Namespace,
        name: Symbol,
        span: Span,
    ) -> Diagnostic {
        if let Some(declined) = self.left_out(module, namespace, name, span) {
            return declined;
        }
        let (text, sort) = (self.text(name), namespace.word());
        let path = module.map_or(text.into(), |module| self.env.qualified(module, name));
        let error = Diagnostic::type_error(span, format!("unbound {sort} `{path}`"));

        let members = self.scopes(module).flat_map(|scope| scope.since(0));
        let members = members.filter(|(_, member)| member.namespace() == namespace);
        let mut known: Vec<&str> = members.map(|(name, _)| self.text(name)).collect();
        if namespace == Namespace::Module && module.is_none() {
            known.extend(self.env.sources.names());
        }
        suggest(error, text, known)
    }

    /// Declines a name that may be in what was left out of a unit, or in a unit that OCaml ships.
    fn left_out(
        &self,
        module: Option<ModuleId>,
        namespace: Namespace,
        name: Symbol,
        span: Span,
    ) -> Option<Diagnostic> {
        if (module, namespace) == (None, Namespace::Module)
            && prelude::is_missing_module(self.text(name))
        {
            let error = Diagnostic::declined(
                span,
                format!("`{}`, which the prelude lacks", self.text(name)),
            );
            return Some(error.help("`-I` can name a folder that has its interface"));
        }
        let opened =
            self.scope.get(Namespace::Module, Symbol::OPENED).filter_map(Member::as_module);
        let places = module.map_or(opened.collect(), |only| vec![only]);
        let gap = places.into_iter().find_map(|place| self.env.gap(place))?;
        Some(
            gap.note(format!(
                "the program needs `{}`, which may be defined there",
                self.text(name)
            )),
        )
    }
}

/// Adds the nearest known name, if one is near enough to be a misspelling.
pub fn suggest(error: Diagnostic, name: &str, known: Vec<&str>) -> Diagnostic {
    let tolerance = match name.len() {
        0..=2 | 100.. => return error,
        3..=4 => 1,
        5..=6 => 2,
        _ => 3,
    };
    let plausible = known.into_iter().filter(|other| other.len().abs_diff(name.len()) <= tolerance);
    match plausible.map(|other| (strsim::osa_distance(name, other), other)).min() {
        Some((distance, other)) if distance <= tolerance => {
            error.help(format!("did you mean `{other}`?"))
        }
        _ => error,
    }
}
