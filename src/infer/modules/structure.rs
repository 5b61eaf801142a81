//! Structures, item by item.

use super::body::Body;
use super::copy::{Change, Names};
use super::substitution::Substitution;
use super::{Elaborator, Site};
use crate::diagnostic::Diagnostic;
use crate::infer::declaring::Declarer;
use crate::infer::environment::modules::Specification;
use crate::infer::environment::scope::{Member, ModuleId, Namespace, Place};
use crate::infer::expressions::Clause;
use crate::infer::reader::Result;
use crate::infer::types::declarations::DeclId;
use crate::source::Span;
use crate::stack::deep;
use crate::syntax::Symbol;
use crate::syntax::ast::*;

impl<'a> Elaborator<'_, 'a> {
    pub(super) fn structure(
        &mut self,
        items: &'a [Item],
        site: Site,
        clauses: &mut Vec<Clause>,
        span: Span,
    ) -> Result<ModuleId> {
        let birth = self.birth();
        let module = self.new_module(site, birth);
        let (mut body, anchor) = (self.begin(module), self.anchor);
        for item in items {
            if self.clashed && self.is_global {
                break;
            }
            self.within_limits(item.span)?;
            self.anchor = None;
            self.tolerating(&mut body, item.span, |this, body| {
                deep(|| this.item(item, anchor, body, clauses))
            })?;
        }
        let Some(erased) = self.end(body, site, span)? else { return Ok(module) };
        let sealed = self.seal(module, erased, span)?;
        self.bind(sealed, site, clauses, span)
    }

    /// The `anchor` is what the structure is known as within a `module rec`.
    fn item(
        &mut self,
        item: &'a Item,
        anchor: Option<ModuleId>,
        body: &mut Body,
        clauses: &mut Vec<Clause>,
    ) -> Result {
        let (span, home, first) = (item.span, self.home, self.env.declarations.types.len());
        match &item.kind {
            ItemKind::Let { recursive, bindings } => {
                let (before, is_global) = (self.scope.len(), self.is_global);
                self.as_item(|this| this.definitions(*recursive, bindings, is_global, clauses))?;
                let reader = &mut self.typer.reader;
                for (name, id) in
                    reader.scope.since(before).filter_map(|(name, it)| Some((name, it.as_value()?)))
                {
                    reader.env.items.insert(id, span);
                    body.items.push(Specification::Value(name, id));
                }
            }
            ItemKind::Expr(expr) if self.is_global => {
                clauses.push(Clause::Let(self.unnamed_definition(*expr)?))
            }
            ItemKind::Expr(expr) => {
                let (term, _) = self.as_item(|this| {
                    this.enter_let();
                    this.infer(*expr)
                })?;
                clauses.push(Clause::Effect(term));
            }
            ItemKind::External(written) => self.external(written, body, span)?,
            ItemKind::Types { recursive, decls } => {
                let mut decls = Declarer::new(self).types(*recursive, decls)?;
                self.check_unequated(&decls)?;
                match anchor {
                    Some(anchor) => decls = self.anchored(decls, anchor, span)?,
                    None => self.note_declared(first),
                }
                self.add(body, Specification::Types { recursive: *recursive, decls }, span)?;
            }
            ItemKind::Exception(written) => {
                let count = self.env.declarations.exceptions.len();
                let (name, n) = Declarer::new(self).exception(written)?;
                self.constructor(name, n, n as usize >= count, body, clauses, span)?;
                self.note_declared(first);
            }
            ItemKind::Extension(written) => {
                for (name, n) in Declarer::new(self).extension(written, false)? {
                    self.constructor(name, n, true, body, clauses, span)?;
                }
                self.note_declared(first);
            }
            ItemKind::Module(None, definition) => {
                _ = self.bound(*definition, Site::ANONYMOUS, clauses)?
            }
            ItemKind::Module(Some(Name { symbol: name, span }), definition) => {
                let inner = anchor.and_then(|it| self.env.member(it, Namespace::Module, *name));
                self.anchor = inner.and_then(Member::as_module);
                let item = self.named_module(*name, *definition, clauses)?;
                self.add(body, item, *span)?;
            }
            ItemKind::RecursiveModules(group) => {
                let group = self.recursive_modules(group, clauses, span)?;
                for item in self.env.module(group).signature.clone() {
                    self.add(body, item, span)?;
                }
            }
            ItemKind::ModuleType(name, written) => {
                let item = self.define_module_type(*name, *written)?;
                self.add(body, item, name.span)?;
            }
            ItemKind::Open(definition) => {
                let module = self.open_module(*definition, clauses)?;
                if !matches!(self.ast[*definition], ModuleExpr::Path(_)) {
                    body.hidden.modules.insert(module);
                }
            }
            ItemKind::Include(definition) => {
                let module = self.included(*definition, Site::within(home), clauses)?;
                self.include(body, module, span)?;
            }
            ItemKind::Declined(why) => return Err(why.clone()),
        }
        Ok(())
    }

    /// `module name = definition`, which is an alias if it can be.
    pub(super) fn named_module(
        &mut self,
        name: Symbol,
        definition: ModuleExprId,
        clauses: &mut Vec<Clause>,
    ) -> Result<Specification> {
        match self.ast[definition] {
            ModuleExpr::Path(path) if self.is_aliasable(path) => self.written_alias(name, path),
            _ => {
                let site = Site::named(name, self.home);
                let module = self.whole(|this| this.renamed(definition, site, clauses))?;
                Ok(Specification::Module(name, module))
            }
        }
    }

    /// Types a module whose weak variables may not become its own types afterwards.
    fn whole<T>(&mut self, work: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        let before = self.env.types.begin_module();
        work(self).inspect(|_| self.env.types.end_module(before))
    }

    pub(super) fn open_module(
        &mut self,
        definition: ModuleExprId,
        clauses: &mut Vec<Clause>,
    ) -> Result<ModuleId> {
        let site = Site::within(self.home);
        let module = self.whole(|this| this.bound(definition, site, clauses))?.module;
        self.check_structure(module, self.ast.span(definition))?;
        self.open(module);
        Ok(module)
    }

    /// The submodules of a path that is included are aliases, if they can be.
    fn included(
        &mut self,
        definition: ModuleExprId,
        site: Site,
        clauses: &mut Vec<Clause>,
    ) -> Result<ModuleId> {
        match self.ast[definition] {
            ModuleExpr::Path(path) if self.is_aliasable(path) => {
                let (source, mut substitution) = (self.find_module(path)?, Substitution::default());
                let (source, span) = (self.env.resolve(source), self.ast.span(definition));
                let mut copier = self.copier(&mut substitution, span);
                copier.aliases_within = Some(source);
                copier.module(source, site, Names::Same)
            }
            _ => self.whole(|this| this.renamed(definition, site, clauses)),
        }
    }

    pub(super) fn external(
        &mut self,
        written: &'a External,
        body: &mut Body,
        span: Span,
    ) -> Result {
        let (scheme, assumed) = Declarer::new(self).external(written)?;
        let id = self.value(written.name.symbol, scheme, Place::Assumed(Box::new(assumed)));
        self.env.items.insert(id, span);
        self.add(body, Specification::Value(written.name.symbol, id), span)
    }

    fn constructor(
        &mut self,
        name: Name,
        n: u32,
        is_new: bool,
        body: &mut Body,
        clauses: &mut Vec<Clause>,
        span: Span,
    ) -> Result {
        if is_new && self.env.declarations.exceptions[n as usize].rebinds.is_none() {
            self.env.abstraction.exceptions.push(n);
            clauses.push(Clause::Exception(n, span));
        }
        self.add(body, Specification::Exception(name.symbol, n), name.span)
    }

    /// OCaml takes such an abbreviation for ambiguous or not by when it happens to expand it.
    fn check_unequated(&mut self, group: &[DeclId]) -> Result {
        let env = &mut *self.env;
        for &id in if env.types.has_equations() { group } else { &[] } {
            let Some(ty) = env.declarations[id].manifest.map(|it| env.types[it.types][0]) else {
                continue;
            };
            if env.types.unfold(ty) != ty {
                let construct = "abbreviating a type while a GADT pattern gives it an equation";
                return Err(Diagnostic::declined(env.declarations[id].span, construct));
            }
        }
        Ok(())
    }

    /// What the program declares has a row in its certificate, even if nothing uses it.
    fn note_declared(&mut self, first: usize) {
        let (home, env) = (self.home, &mut *self.env);
        let own = env.declarations.since(first).filter(|&id| env.declarations[id].home == home);
        env.abstraction.declared.extend(own);
    }

    /// In the body of a recursive module, a new type is the one that its signature has for it.
    fn anchored(
        &mut self,
        group: Vec<DeclId>,
        anchor: ModuleId,
        span: Span,
    ) -> Result<Vec<DeclId>> {
        let env = &*self.env;
        let namesake = |&id: &DeclId| {
            let (decl, other) = (
                &env.declarations[id],
                env.member(anchor, Namespace::Type, env.declarations[id].name)?.as_type()?,
            );
            let known = &env.declarations[other];
            let fits = known.parameters.len() == decl.parameters.len()
                && (known.manifest.is_none() || !known.is_abstract());
            (fits && decl.manifest.is_none()).then_some((id, other))
        };
        let (pairs, mut substitution) =
            (Vec::from_iter(group.iter().filter_map(namesake)), Substitution::default());
        let mut copier = self.copier(&mut substitution, span);
        copier.changes.extend(pairs.iter().map(|&(id, other)| (id, Change::Reexports(other))));
        let copies = copier.types(&group)?;
        for (id, other) in pairs {
            self.reveal(other, substitution.types[&id], span)?;
        }
        Ok(copies)
    }
}
