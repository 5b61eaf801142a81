//! First-class modules, and modules of an abstract module type, which to the kernel are packed too.
//!
//! Package types with equivalent signatures are one type, so all but the first abbreviate it: see
//! [`super::conversion`].

use tycert_schema::TermId;

use super::copy::Names;
use super::terms::{Computed, Packed};
use super::{Elaborator, Site};
use crate::diagnostic::Diagnostic;
use crate::infer::environment::abstraction::{Interface, Package};
use crate::infer::environment::modules::{Definition, ModuleTypeId, Shape, Specification};
use crate::infer::environment::scope::{ModuleId, ValueId};
use crate::infer::expressions::Clause;
use crate::infer::reader::Result;
use crate::infer::types::declarations::{Contents, DeclId};
use crate::infer::types::{self, Head, Ty};
use crate::source::Span;
use crate::stack::deep;
use crate::syntax::Symbol;
use crate::syntax::ast::ModuleExprId;

impl Elaborator<'_, '_> {
    /// `(module S with type t = _ and …)`, for paths in alphabetical order.
    pub(super) fn package_type(
        &mut self,
        id: ModuleTypeId,
        shared: Vec<Symbol>,
        span: Span,
    ) -> Result<DeclId> {
        let module_type = self.env.module_type(id);
        let (name, home, scope, birth) =
            (module_type.name, module_type.home, module_type.scope, module_type.birth);
        let signature = match module_type.definition {
            Definition::Is(signature) => signature,
            Definition::Abstract(decl) if shared.is_empty() => return Ok(decl),
            Definition::Abstract(_) => {
                return Err(Diagnostic::type_error(span, "an abstract module type has no types"));
            }
        };
        if let Some(&known) = self.env.abstraction.package_types.get(&(id, shared.clone())) {
            return Ok(known);
        }
        let outer = self.env.set_scope(scope);
        let (package, same) = match self.env.module(signature).shape {
            Shape::Abstract(other, _) => {
                let same = self.package_type(other, shared.clone(), span)?;
                (None, Some((same, vec![None; shared.len()])))
            }
            _ => {
                let package = self.packed_signature(signature, &shared, span)?;
                let same = self.earlier_package(package.0, &shared, span);
                (Some(package), same)
            }
        };
        self.env.set_scope(scope);
        let decl = self.env.add_abstract(name, home, shared.len(), birth);
        self.env.declarations[decl]
            .parameters
            .iter_mut()
            .for_each(|it| it.variance.injective = true);
        let mut own = None;
        match (same, package) {
            (Some((same, fixed)), _) => {
                let parameters = self.env.declarations[decl].variables();
                let mut own = parameters.iter().copied();
                let arguments =
                    Vec::from_iter(fixed.iter().filter_map(|it| it.or_else(|| own.next())));
                let ty = self.apply_type(same, &arguments, span)?;
                let types = &mut self.env.types;
                let (quantifiers, result) =
                    (types.list(&parameters), types.make(Head::Declared(decl), &parameters));
                let manifest =
                    Contents { quantifiers, types: types.list(&[ty]), result, indexed: false };
                self.env.declarations[decl].manifest = Some(manifest);
            }
            (None, Some((module, types, interface))) => {
                self.env.abstraction.interfaces.insert(decl, interface);
                own = Some((module, types));
            }
            (None, None) => {}
        }
        self.env.set_scope(outer);
        self.env.abstraction.package_types.insert((id, shared.clone()), decl);
        self.env
            .abstraction
            .packages
            .insert(decl, Package { module_type: id, shared, signature: own });
        Ok(decl)
    }

    /// A copy of a signature whose names are hidden, the shared ones first.
    fn packed_signature(
        &mut self,
        signature: ModuleId,
        shared: &[Symbol],
        span: Span,
    ) -> Result<(ModuleId, Vec<DeclId>, Interface)> {
        // Each unpacking copies a functor's type, and only an opening compares the copy with it.
        let (components, env) = (self.env.components(signature), &*self.env);
        let is_functor = |&(_, id): &(Symbol, ValueId)| {
            let decl = env.types.as_declared(env.value(id).scheme.body);
            matches!(
                decl.and_then(|it| env.abstraction.interfaces.get(&it)),
                Some(Interface::Functor { .. })
            )
        };
        let is_plain = env.names_of(signature).is_empty()
            && components.exceptions.is_empty()
            && !components.values.iter().any(is_functor);
        let hides = (!is_plain).then(|| self.env.enter_scope());
        let module = self.copy(signature, Site::ANONYMOUS, Names::Fresh, span)?;
        let types: Vec<DeclId> = shared
            .iter()
            .map(|&path| self.shared_type(module, path, span))
            .collect::<Result<_>>()?;
        if let Some(hides) = hides {
            let others = self.env.names_of(module).into_iter().filter(|it| !types.contains(it));
            self.env.abstraction.scopes[hides].formals =
                types.iter().copied().chain(others).collect();
        }
        Ok((module, types, self.env.signature_of(module, hides)))
    }

    fn shared_type(&self, module: ModuleId, path: Symbol, span: Span) -> Result<DeclId> {
        let (id, path) = (self.env.type_at(module, path), self.text(path));
        let lacking =
            || Diagnostic::type_error(span, format!("this signature has no type `{path}`"));
        let id = id.ok_or_else(lacking)?;
        match &self.env.declarations[id] {
            decl if decl.manifest.is_none() && decl.is_abstract() && decl.parameters.is_empty() => {
                Ok(id)
            }
            _ => Err(Diagnostic::type_error(
                span,
                format!(
                    "a package can share only an abstract type with no parameter, and `{path}` is not one"
                ),
            )),
        }
    }

    /// The signature of a package type, and its shared types with what they are.
    pub(super) fn package(&self, ty: Ty) -> Option<(DeclId, &Package, Vec<Ty>)> {
        let types::Shape::Compound(Head::Declared(decl), arguments) = self.env.types.view(ty)
        else {
            return None;
        };
        Some((decl, self.env.abstraction.packages.get(&decl)?, self.env.types[arguments].to_vec()))
    }

    pub(super) fn is_abstract_package(&self, ty: Ty) -> bool {
        self.package(ty).is_some_and(|(_, package, _)| package.signature.is_none())
    }

    fn hides(&self, package: DeclId) -> bool {
        matches!(
            self.env.abstraction.interfaces.get(&package),
            Some(Interface::Signature { hides: Some(_), .. })
        )
    }

    /// `(module definition)`
    pub(super) fn pack(
        &mut self,
        definition: ModuleExprId,
        expected: Ty,
        span: Span,
    ) -> Result<TermId> {
        let expected = self.revealed("packed module", expected, span)?;
        if self.package(expected).is_none() {
            let message = match self.env.types.is_variable(expected) {
                true => "the signature of this packed module is not known".into(),
                false => format!(
                    "this is a packed module, but {} was expected",
                    self.excerpts().ty(expected)
                ),
            };
            return Err(Diagnostic::type_error(span, message).help("give it one: `(module M : S)`"));
        }
        let (mark, mut clauses) = (self.mark(), Vec::new());
        let module = self.bound(definition, Site::ANONYMOUS, &mut clauses)?.module;
        if let Some((wanted, _)) = self.package(expected).and_then(|it| it.1.signature.clone()) {
            self.note_sealing(definition, module, wanted);
        }
        let term = self.pack_as(module, expected, span)?;
        self.restore(mark);
        Ok(self.wrap(clauses, term, span))
    }

    pub(super) fn pack_as(&mut self, module: ModuleId, ty: Ty, span: Span) -> Result<TermId> {
        let (decl, package, arguments) = self.package(ty).expect("it was found to be a package");
        let Some((wanted, shared)) = package.signature.clone() else {
            let own = self
                .env
                .as_value(module)
                .filter(|&it| self.env.types.equal(self.env.value(it).scheme.body, ty));
            let message = "this module does not have the abstract module type that is expected";
            return own
                .map(|it| self.variable(it, span))
                .ok_or_else(|| Diagnostic::type_error(span, message));
        };
        let mut matching = self.matching(span);
        let (term, substitution, realised) =
            (matching.boxed(module, wanted)?, matching.substitution, matching.realised);
        let own = shared.iter().map(|name| self.apply_type(substitution.types[name], &[], span));
        let own: Vec<Ty> = own.collect::<Result<_>>()?;
        let found =
            if arguments.is_empty() { ty } else { self.env.types.make(Head::Declared(decl), &own) };
        self.agree("packed module", found, ty, span)?;
        Ok(self.seal_term(term, realised, found, span))
    }

    /// `(val term)`
    pub(super) fn unpacked(&mut self, term: TermId, ty: Ty, span: Span) -> Result<Computed> {
        let ty = self.revealed("packed module", ty, span)?;
        self.demand(term, ty);
        let Some((.., arguments)) = self.package(ty) else {
            let message = match self.env.types.is_variable(ty) {
                true => "the signature of this packed module is not known".into(),
                false => format!(
                    "this expression has type {}, but a packed module was expected",
                    self.excerpts().ty(ty)
                ),
            };
            return Err(Diagnostic::type_error(span, message));
        };
        if !arguments.iter().all(|&it| self.env.types.is_ground(it)) {
            let message =
                format!("the type of this packed module has variables: {}", self.excerpts().ty(ty));
            return Err(Diagnostic::type_error(span, message));
        }
        self.contents_of(term, ty, span)
    }

    /// The module in a term of a package type, whose arguments may have variables.
    pub(super) fn contents_of(&mut self, term: TermId, ty: Ty, span: Span) -> Result<Computed> {
        let (decl, package, arguments) = self.package(ty).expect("it was found to be a package");
        let (module_type, signature) = (package.module_type, package.signature.clone());
        let (module, shared) =
            signature.unwrap_or_else(|| (self.opaque(module_type, Site::ANONYMOUS), Vec::new()));
        if self.env.names_of(module).len() > shared.len() || self.is_abstract_package(ty) {
            self.check_generative(span)?;
        }
        let named = match self.env.types.shape(ty) {
            types::Shape::Compound(Head::Named(id), _) => self.env.abstraction.packages.get(&id),
            _ => None,
        };
        self.env.module_mut(module).written = match named {
            Some(named) => named.shared.is_empty().then_some(named.module_type),
            None => shared.is_empty().then_some(module_type),
        };
        let packed =
            Packed { hides: self.hides(decl), shared: shared.into_iter().zip(arguments).collect() };
        Ok(Computed { term, module, packed: Some(packed) })
    }

    /// The module type of a module that was specified by an abstract one, if that is now known.
    fn known_type(&self, module: ModuleId) -> Option<ModuleTypeId> {
        let Shape::Abstract(id, _) = self.env.module(module).shape else { return None };
        let mut last = id;
        while let Definition::Is(signature) = self.env.module_type(last).definition {
            let Shape::Abstract(next, _) = self.env.module(signature).shape else {
                return Some(id);
            };
            last = next;
        }
        None
    }

    pub(super) fn has_packed_members(&self, module: ModuleId) -> bool {
        let is_packed = |item: &Specification| matches!(*item, Specification::Module(_, inner) if deep(|| self.has_packed_members(inner)));
        self.known_type(module).is_some() || self.env.module(module).signature.iter().any(is_packed)
    }

    /// Unpacks the submodules whose abstract module type an application has made known.
    pub(super) fn unpack_members(
        &mut self,
        module: ModuleId,
        site: Site,
        clauses: &mut Vec<Clause>,
        span: Span,
    ) -> Result<ModuleId> {
        if let (Some(_), Some(value)) = (self.known_type(module), self.env.as_value(module)) {
            let (term, ty) = self.occurrence(value, span);
            let is_applicative = std::mem::take(&mut self.is_applicative);
            let computed = self.unpacked(term, ty, span)?;
            self.is_applicative = is_applicative;
            // The name of its module type may be that of a functor's argument.
            self.env.module_mut(computed.module).written = None;
            return self.bind(computed, site, clauses, span);
        }
        if self.has_packed_members(module) {
            self.replace_members(module, |this, inner, site| {
                this.unpack_members(inner, site, clauses, span)
            })?;
        }
        Ok(module)
    }

    fn replace_members(
        &mut self,
        module: ModuleId,
        mut replace: impl FnMut(&mut Self, ModuleId, Site) -> Result<ModuleId>,
    ) -> Result {
        let mut items = self.env.module(module).signature.clone();
        for item in &mut items {
            if let Specification::Module(name, inner) = item {
                *inner = deep(|| replace(self, *inner, Site::named(*name, module)))?;
            }
        }
        self.env.specify(module, items);
        Ok(())
    }

    /// In a signature that was just made, gives such submodules the signature of that module type.
    pub(super) fn expand_known(
        &mut self,
        module: ModuleId,
        site: Site,
        span: Span,
    ) -> Result<ModuleId> {
        if let Some(known) = self.known_type(module) {
            return self.instantiate(known, site, span);
        }
        if self.has_packed_members(module) {
            self.replace_members(module, |this, inner, site| this.expand_known(inner, site, span))?;
        }
        Ok(module)
    }
}
