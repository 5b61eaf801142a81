//! `S with type`, `with module` and `with module type`, with `=` and with `:=`.
//!
//! The signature is one that was just made, so the item is replaced in place. A copy then puts the
//! new item wherever the old one was mentioned.

use super::copy::Names;
use super::elimination::Hidden;
use super::substitution::Substitution;
use super::{Elaborator, Site};
use crate::diagnostic::Diagnostic;
use crate::infer::declaring::Declarer;
use crate::infer::environment::modules::{Definition, Specification};
use crate::infer::environment::scope::{Member, ModuleId, Namespace};
use crate::infer::reader::Result;
use crate::infer::types::declarations::DeclId;
use crate::infer::types::{self, Head};
use crate::source::Span;
use crate::syntax::Symbol;
use crate::syntax::ast::{self, ModulePathId, TypeDecl, With, WithKind};

/// A constraint, with the submodule that holds its item.
#[derive(Clone, Copy)]
struct Target {
    whole: ModuleId,
    holder: ModuleId,
    name: Symbol,
    removes: bool,
    site: Site,
    span: Span,
}

impl<'a> Elaborator<'_, 'a> {
    pub(super) fn constrain(
        &mut self,
        whole: ModuleId,
        with: &'a With,
        site: Site,
    ) -> Result<ModuleId> {
        let namespace = match with.kind {
            WithKind::Type(_) => Namespace::Type,
            WithKind::Module(_) => Namespace::Module,
            WithKind::ModuleType(_) => Namespace::ModuleType,
        };
        let (holder, member, alias) = self.component(whole, with, namespace)?;
        let target = Target {
            whole: alias.unwrap_or(whole),
            holder,
            name: with.target.symbol,
            removes: with.destructive,
            site,
            span: with.span,
        };
        let constrained = match (&with.kind, member) {
            (WithKind::Type(written), Member::Type(id)) => self.with_type(target, id, written),
            (&WithKind::Module(path), _) => self.with_module(target, member, path),
            (&WithKind::ModuleType(written), _) => self.with_module_type(target, member, written),
            _ => unreachable!("a namespace has one sort of member"),
        }?;
        // An alias stays as it is, once the constraint is found to hold of it.
        Ok(if alias.is_some() { whole } else { constrained })
    }

    /// An item of a signature, and the submodule that it is in. Those on the way lose their names.
    /// If one is an alias, the item is in a copy of its target, which is given last.
    fn component(
        &mut self,
        mut holder: ModuleId,
        &With { target: path, destructive, .. }: &With,
        namespace: Namespace,
    ) -> Result<(ModuleId, Member, Option<ModuleId>)> {
        let (ast, text) = (self.ast, self.text(path.symbol));
        let lacking = Diagnostic::type_error(
            path.span,
            format!("this signature has no {} `{text}`", namespace.word()),
        );
        let mut alias = None;
        self.env.module_mut(holder).written = None;
        for name in path.module.iter().flat_map(|&it| ast[it].names()) {
            holder = match self.env.member(holder, Namespace::Module, name.symbol) {
                Some(Member::Module(inner)) => inner,
                Some(Member::Alias(inner)) if !destructive && namespace == Namespace::Type => {
                    let (target, site) =
                        (self.env.resolve(inner), Site::named(name.symbol, holder));
                    self.read(target, path.span)?;
                    *alias.insert(self.copy(target, site, Names::Same, path.span)?)
                }
                Some(_) => {
                    let construct =
                        "a constraint inside a module alias, other than `with type … =`";
                    return Err(Diagnostic::declined(path.span, construct));
                }
                None => return Err(self.env.gap(holder).unwrap_or(lacking)),
            };
            self.env.module_mut(holder).written = None;
        }
        let member = self.env.member(holder, namespace, path.symbol);
        Ok((holder, member.ok_or_else(|| self.env.gap(holder).unwrap_or(lacking))?, alias))
    }

    fn replace(&mut self, holder: ModuleId, mut change: impl FnMut(&mut Specification) -> bool) {
        let mut items = std::mem::take(&mut self.env.module_mut(holder).signature);
        items.retain_mut(&mut change);
        self.env.specify(holder, items);
    }

    fn with_type(
        &mut self,
        target: Target,
        old: DeclId,
        written: &'a TypeDecl,
    ) -> Result<ModuleId> {
        let Target { whole, holder, site, span, .. } = target;
        let new = Declarer::new(self).constrained(old, written)?;
        self.replace(holder, |item| {
            if let Specification::Types { decls, .. } = item {
                decls.iter_mut().filter(|it| **it == old).for_each(|it| *it = new);
            }
            true
        });
        let (mut substitution, first) =
            (Substitution::default(), self.env.declarations.types.len());
        let mut copier = self.copier(&mut substitution, span);
        copier.forward.types.insert(old, new);
        let module = copier.module(whole, site, Names::Fresh)?;
        let (holder, new) = (copier.substitution.modules[&holder], copier.substitution.types[&new]);
        let wanted = copier.declaration(old)?;
        if let Err(why) = Declarer::new(self).implements(new, wanted) {
            let message =
                format!("this does not match the signature's type `{}`", self.text(target.name));
            let error = Diagnostic::type_error(span, message)
                .note(format!("the signature has {}", self.excerpts().declaration(old)));
            return Err(why.explaining(error, span));
        }
        self.recheck(module, first, span)?;
        // As in OCaml, the variables of the constructors that it keeps lose their names.
        let env = &mut *self.env;
        for constructor in
            env.declarations[new].constructors().iter().filter(|it| it.contents.indexed)
        {
            env.types.forget_variable_names(constructor.contents.quantifiers);
        }
        if !target.removes {
            return Ok(module);
        }
        self.check_substitutable(new, span)?;
        self.replace(holder, |item| match item {
            Specification::Types { decls, .. } => {
                decls.retain(|&it| it != new);
                !decls.is_empty()
            }
            _ => true,
        });
        let hidden = Hidden { types: [new].into_iter().collect(), ..Hidden::default() };
        Ok(self.eliminate(module, &hidden, site, span)?.unwrap_or(module))
    }

    /// `:=` takes an abbreviation, which has no constraint unless it only renames a type.
    pub(super) fn check_substitutable(&self, id: DeclId, span: Span) -> Result {
        let (types, decl) = (&self.env.types, &self.env.declarations[id]);
        let Some(manifest) = decl.manifest.filter(|_| decl.is_abbreviation()) else {
            return Err(Diagnostic::type_error(span, "only an abbreviation can be substituted"));
        };
        let renames = match types.shape(types[manifest.types][0]) {
            types::Shape::Compound(Head::Declared(other) | Head::Named(other), parts) => {
                let own = decl.variables();
                self.env.declarations[other].arity() == decl.arity()
                    && own
                        .iter()
                        .zip(&types[parts])
                        .take(decl.arity())
                        .all(|(&a, &b)| types.equal(a, b))
            }
            _ => false,
        };
        if decl.constraint.is_some() && !renames {
            return Err(Diagnostic::type_error(
                span,
                "a type with constraints can only be substituted by another name",
            ));
        }
        Ok(())
    }

    fn with_module(
        &mut self,
        target: Target,
        member: Member,
        path: ModulePathId,
    ) -> Result<ModuleId> {
        let Target { whole, holder, name, removes, site, span } = target;
        let (actual, old) = (self.find_module(path)?, member.as_module().unwrap_or(whole));
        self.read(old, span)?;
        if member == Member::Alias(old) && self.env.resolve(actual) != self.env.resolve(old) {
            return Err(Diagnostic::type_error(
                span,
                format!("the signature's `{}` is another module", self.text(name)),
            ));
        }
        self.check_match(actual, old, span)?;
        let new = match member {
            _ if removes => actual,
            Member::Alias(_) => {
                let message =
                    format!("`{}` is an alias, which only `:=` can replace", self.text(name));
                return Err(Diagnostic::type_error(span, message));
            }
            _ => self
                .copier(&mut Substitution::default(), span)
                .described(actual, Site::named(name, holder))?,
        };
        self.replace(holder, |item| match *item {
            Specification::Module(own, _) | Specification::Alias(own, _) if own == name => {
                *item = Specification::Module(name, new);
                !removes
            }
            _ => true,
        });
        let (mut forward, mut substitution) = (Substitution::default(), Substitution::default());
        forward.pair(self.env, old, new);
        let mut copier = self.copier(&mut substitution, span);
        copier.forward = forward;
        copier.module(whole, site, Names::Fresh)
    }

    fn with_module_type(
        &mut self,
        target: Target,
        member: Member,
        written: ast::ModuleTypeId,
    ) -> Result<ModuleId> {
        let Target { whole, holder, name, removes, site, span } = target;
        let Member::ModuleType(id) = member else {
            unreachable!("a namespace has one sort of member")
        };
        let new = self.signature(written, Site::within(holder))?;
        if let Definition::Is(old) = self.env.module_type(id).definition {
            self.check_equivalent(new, old, span)?;
        }
        let (birth, mut substitution) = (self.birth(), Substitution::default());
        let own = self.new_module_type(name, holder, Definition::Is(new), birth);
        // Removing `S := T` puts the name `T` for `S`.
        let named = self.env.module(new).written.filter(|_| removes);
        self.replace(holder, |item| match *item {
            Specification::ModuleType(_, old) if old == id => {
                *item = Specification::ModuleType(name, own);
                !removes
            }
            _ => true,
        });
        let mut copier = self.copier(&mut substitution, span);
        copier.forward.module_types.insert(id, named.unwrap_or(own));
        let module = copier.module(whole, site, Names::Fresh)?;
        let module = self.expand_known(module, site, span)?;
        let hidden = Hidden {
            module_types: removes.then_some(own).into_iter().collect(),
            ..Hidden::default()
        };
        Ok(self.eliminate(module, &hidden, site, span)?.unwrap_or(module))
    }

    /// The declarations of a signature from the `first` on are still well formed.
    pub(super) fn recheck(&mut self, module: ModuleId, first: usize, span: Span) -> Result {
        let is_own = |&id: &DeclId| {
            self.env.ancestors(self.env.declarations[id].home).any(|it| it == module)
        };
        let copies = Vec::from_iter(self.env.declarations.since(first).filter(is_own));
        Declarer::new(self).recheck(&copies).map_err(|error| error.moved(span))
    }
}
