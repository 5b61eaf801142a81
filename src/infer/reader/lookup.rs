//! What a name or a path means where it stands, and what to say when it means nothing.

use super::{Reader, Result};
use crate::diagnostic::Diagnostic;
use crate::infer::environment::scope::{Member, ModuleId, Namespace, Scope, ValueId};
use crate::infer::types::declarations::DeclId;
use crate::prelude;
use crate::source::Span;
use crate::syntax::Symbol;
use crate::syntax::ast::{ModulePathId, Name, Path};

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

    pub fn find_module(&mut self, path: ModulePathId) -> Result<ModuleId> {
        let (mut outer, ast) = (None, self.ast);
        if ast[path].names().count() <= ast[path].steps.len() {
            return Err(Diagnostic::declined(ast.span(path), "functors"));
        }
        for Name { symbol, span } in ast[path].names() {
            let meaning = self.meanings(outer, Namespace::Module, symbol).next();
            let inner = match (meaning, outer) {
                (Some(Member::Module(module)), _) => Some(module),
                (_, None | Some(ModuleId::STDLIB)) => self.modules.unit(self.env, symbol),
                _ => None,
            };
            outer =
                Some(inner.ok_or_else(|| self.unbound(outer, Namespace::Module, symbol, span))?);
        }
        Ok(outer.unwrap_or(self.home))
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
        self.scopes(module).flat_map(move |scope| scope.get(namespace, name))
    }

    /// Brings the members of a module into scope.
    pub fn open(&mut self, module: ModuleId) {
        let members = &self.env.modules[module.0 as usize].members;
        self.env.types.spend(8 * members.len());
        members.since(0).for_each(|(name, member)| self.scope.bind(name, member));
        if self.env.module(module).library {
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
        if let Some(declined) = self.missing_from_prelude(module, name, span) {
            return declined;
        }
        let (text, sort) = (self.text(name), namespace.word());
        let path = module.map_or(text.into(), |module| self.env.qualified(module, name));
        let error = Diagnostic::type_error(span, format!("unbound {sort} `{path}`"));

        let members = self.scopes(module).flat_map(|scope| scope.since(0));
        let members = members.filter(|(_, member)| member.namespace() == namespace);
        let mut known: Vec<&str> = members.map(|(name, _)| self.text(name)).collect();
        if namespace == Namespace::Module && module.is_none() {
            prelude::module_names().for_each(|name| known.push(name));
        }
        suggest(error, text, known)
    }

    /// Declines a name that OCaml's library has there, and the prelude has not.
    pub fn missing_from_prelude(
        &self,
        module: Option<ModuleId>,
        name: Symbol,
        span: Span,
    ) -> Option<Diagnostic> {
        let opened =
            self.scope.get(Namespace::Module, Symbol::OPENED).filter_map(Member::as_module);
        let places = module.map_or(opened.chain([ModuleId::STDLIB]).collect(), |only| vec![only]);
        let lacks = |&&place: &&ModuleId| {
            let module = self.env.module(place);
            let path =
                module.parent.zip(module.name).map(|(up, name)| self.env.qualified(up, name));
            let path = path.as_deref().unwrap_or("Stdlib");
            module.library && prelude::is_missing_member(path, self.text(name))
        };
        let path = self.env.qualified(*places.iter().find(lacks)?, name);
        let error = Diagnostic::declined(span, format!("`{path}`, which the prelude lacks"));
        Some(error.help("an interface given with `--env` can supply it"))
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
