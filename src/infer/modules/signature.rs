//! Module types. Each that is read is a signature of its own, with new names.

use super::body::Body;
use super::copy::Names;
use super::{Elaborator, Site};
use crate::diagnostic::Diagnostic;
use crate::infer::declaring::Declarer;
use crate::infer::environment::modules::{self, Definition, Functor, Shape, Specification};
use crate::infer::environment::scope::{Member, ModuleId, Place};
use crate::infer::reader::Result;
use crate::infer::types::Scheme;
use crate::infer::types::declarations::DeclId;
use crate::source::Span;
use crate::stack::deep;
use crate::syntax::ast::{self, *};

impl<'a> Elaborator<'_, 'a> {
    pub(super) fn signature(&mut self, id: ModuleTypeId, site: Site) -> Result<ModuleId> {
        let (ast, span) = (self.ast, self.ast.span(id));
        self.within_limits(span)?;
        deep(|| match &ast[id] {
            ModuleType::Path(path) => {
                let module_type = self.find_module_type(*path)?;
                self.instantiate(module_type, site, span)
            }
            ModuleType::Signature(specs) => {
                let birth = self.birth();
                let module = self.new_module(site, birth);
                self.specifications(specs, module, site, span)
            }
            ModuleType::Functor(parameter, result) => self.functor_type(*parameter, *result, site),
            ModuleType::With(base, constraints) => {
                let base = self.signature(*base, site)?;
                constraints.iter().try_fold(base, |module, with| self.constrain(module, with, site))
            }
            ModuleType::TypeOf(expr) => self.type_of(*expr, site),
            ModuleType::Alias(path) => {
                let module = self.find_module(*path)?;
                self.copy(module, site, Names::Same, span)
            }
        })
    }

    /// A signature of this module type.
    pub(super) fn instantiate(
        &mut self,
        id: modules::ModuleTypeId,
        site: Site,
        span: Span,
    ) -> Result<ModuleId> {
        let module = match self.env.module_type(id).definition {
            Definition::Abstract(_) => self.opaque(id, site),
            Definition::Is(signature) => self.copy(signature, site, Names::Fresh, span)?,
        };
        let module = self.expand_known(module, site, span)?;
        self.env.module_mut(module).written = Some(id);
        Ok(module)
    }

    /// A module of an abstract module type.
    pub(super) fn opaque(&mut self, id: modules::ModuleTypeId, site: Site) -> ModuleId {
        let Definition::Abstract(decl) = self.env.module_type(id).definition else {
            unreachable!("it was found to be abstract")
        };
        let (birth, ty) = (self.birth(), self.env.types.constant(decl));
        let module = self.new_module(site, birth);
        let value = self.module_value(module, ty.into(), Place::Specified);
        self.env.module_mut(module).shape = Shape::Abstract(id, value);
        module
    }

    fn functor_type(
        &mut self,
        written: FunctorParameter,
        result: ModuleTypeId,
        site: Site,
    ) -> Result<ModuleId> {
        let (birth, names, outer) = (self.birth(), self.scope.len(), self.env.scope());
        let (id, binds) = (self.new_module(site, birth), self.env.enter_scope());
        let parameter = self.read_parameter(written)?;
        let hides = parameter.is_none().then(|| self.env.enter_scope());
        let result = self.signature(result, Site::within(id))?;
        self.env.bind_names(hides.unwrap_or(binds), parameter.unwrap_or(result));
        self.env.set_scope(outer);
        self.scope.truncate(names);
        let value = self.module_value(id, Scheme::from(self.base(DeclId::UNIT)), Place::Specified);
        let functor = Functor { parameter, result, binds, hides, value, same_as: None };
        self.env.module_mut(id).shape = Shape::Functor(functor);
        self.type_functor(id);
        Ok(id)
    }

    /// `module type of`. A path keeps its abstract types only if it is an alias.
    fn type_of(&mut self, expr: ModuleExprId, site: Site) -> Result<ModuleId> {
        let span = self.ast.span(expr);
        let module = match self.ast[expr] {
            ModuleExpr::Path(path) => match self.find_module_or_alias(path)? {
                (module, true) => self.copy(self.env.resolve(module), site, Names::Same, span)?,
                (module, false) => module,
            },
            _ => self.quietly(|this| this.bound(expr, site, &mut Vec::new()))?.module,
        };
        self.check_generalised(module, span)?;
        self.copy(module, site, Names::Fresh, span)
    }

    pub(super) fn specifications(
        &mut self,
        specs: &'a [Spec],
        module: ModuleId,
        site: Site,
        span: Span,
    ) -> Result<ModuleId> {
        let mut body = self.begin(module);
        for spec in specs {
            self.within_limits(spec.span)?;
            self.tolerating(&mut body, spec.span, |this, body| {
                deep(|| this.specification(spec, body))
            })?;
        }
        Ok(self.end(body, site, span)?.unwrap_or(module))
    }

    fn specification(&mut self, &Spec { ref kind, span }: &'a Spec, body: &mut Body) -> Result {
        let home = self.home;
        let item = match kind {
            SpecKind::Val(name, ty) => {
                let scheme = self.declared_scheme(*ty)?;
                Specification::Value(name.symbol, self.value(name.symbol, scheme, Place::Specified))
            }
            SpecKind::External(written) => return self.external(written, body, span),
            SpecKind::Types { recursive, decls } => Specification::Types {
                recursive: *recursive,
                decls: Declarer::new(self).types(*recursive, decls)?,
            },
            SpecKind::Exception(written) => {
                let (name, n) = Declarer::new(self).exception(written)?;
                Specification::Exception(name.symbol, n)
            }
            SpecKind::Extension(written) => {
                let mut constructors = Declarer::new(self).extension(written, true)?.into_iter();
                return constructors.try_for_each(|(name, n)| {
                    self.add(body, Specification::Exception(name.symbol, n), name.span)
                });
            }
            SpecKind::Module(None, written) => {
                return self.signature(*written, Site::ANONYMOUS).map(drop);
            }
            SpecKind::Module(Some(name), written) => match self.ast[*written] {
                ModuleType::Alias(path) if self.is_aliasable(path) => {
                    self.written_alias(name.symbol, path)?
                }
                ModuleType::Alias(_) => {
                    return Err(Diagnostic::type_error(
                        span,
                        "a functor's parameter or a recursive module cannot have an alias",
                    ));
                }
                _ => Specification::Module(
                    name.symbol,
                    self.signature(*written, Site::named(name.symbol, home))?,
                ),
            },
            SpecKind::RecursiveModules(group) => {
                let group = self.recursive_signatures(group, span)?;
                let items = self.env.module(group).signature.clone();
                return items.into_iter().try_for_each(|item| self.add(body, item, span));
            }
            SpecKind::ModuleType(name, written) => self.define_module_type(*name, *written)?,
            SpecKind::Include(written) => {
                let module = self.signature(*written, Site::within(home))?;
                return self.include(body, module, span);
            }
            SpecKind::Declined(why) => return Err(why.clone()),
            SpecKind::Open(path) => {
                let module = self.find_module(*path)?;
                return self.check_structure(module, span).map(|()| self.open(module));
            }
            SpecKind::TypeSubstitutions(_)
            | SpecKind::ModuleSubstitution(..)
            | SpecKind::ModuleTypeSubstitution(..) => {
                return self.local_substitution(kind, body, span);
            }
        };
        self.add(body, item, span)
    }

    /// An item with `:=` is in scope for the rest of the signature, and is no part of it.
    fn local_substitution(&mut self, kind: &'a SpecKind, body: &mut Body, span: Span) -> Result {
        let item = match kind {
            SpecKind::TypeSubstitutions(written) => {
                if written.iter().any(|it| !matches!(it.definition, ast::Definition::Abstract)) {
                    return Err(Diagnostic::type_error(
                        span,
                        "only an abbreviation can be substituted",
                    ));
                }
                let decls = Declarer::new(self).types(false, written)?;
                decls.iter().try_for_each(|&id| self.check_substitutable(id, span))?;
                body.hidden.types.extend(&decls);
                Specification::Types { recursive: false, decls }
            }
            SpecKind::ModuleSubstitution(name, path) => {
                Specification::Module(name.symbol, self.find_module(*path)?)
            }
            SpecKind::ModuleTypeSubstitution(name, written) => {
                self.define_module_type(*name, Some(*written))?
            }
            _ => return Ok(()),
        };
        item.members(&self.typer.reader.env.declarations, |_, member| {
            body.hidden.module_types.extend(Member::as_module_type(member));
        });
        self.add(body, item, span).map(|()| _ = body.items.pop())
    }
}
