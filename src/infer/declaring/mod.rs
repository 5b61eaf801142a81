//! Declarations of types and exceptions.
//!
//! The variables of a whole group are generalised together, once all of it is read.

mod closing;
mod constraints;
mod constructors;
mod externals;
pub(super) mod inclusion;
mod layout;
mod renaming;
mod soundness;
mod variance;

use std::ops::{Deref, DerefMut};

use tycert_schema::Origin;

use self::constructors::Owner;
use super::reader::annotations::{Pending, Variables};
use super::reader::{Reader, Result};
use crate::diagnostic::Diagnostic;
use crate::infer::environment::scope::Member;
use crate::infer::types::declarations::*;
use crate::infer::types::layout::Layout;
use crate::infer::types::{Head, Level, Rank, Shape, Ty};
use crate::source::Span;
use crate::syntax::Symbol;
use crate::syntax::ast::{self, FieldDecl, Name, TypeDecl, TypeExpr, TypeExprId, TypeParam};

/// The reading of one group of types, or of one exception.
pub(super) struct Declarer<'r, 'a> {
    reader: &'r mut Reader<'a>,
    /// Its declarations, in order. Others may come between them: a path in one may read a unit, or
    /// apply a functor.
    present: Vec<DeclId>,
    /// A type of a signature, and the one that `with type` says it is.
    identified: Option<(DeclId, DeclId)>,
}

impl<'a> Deref for Declarer<'_, 'a> {
    type Target = Reader<'a>;

    fn deref(&self) -> &Reader<'a> {
        self.reader
    }
}

impl DerefMut for Declarer<'_, '_> {
    fn deref_mut(&mut self) -> &mut Self::Target {
        self.reader
    }
}

impl<'r, 'a> Declarer<'r, 'a> {
    pub fn new(reader: &'r mut Reader<'a>) -> Self {
        Self { present: Vec::new(), identified: None, reader }
    }

    /// Runs `read` with these type variables alone.
    fn naming<T>(
        &mut self,
        variables: Variables,
        read: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        let outer = std::mem::replace(&mut self.annotations.variables, variables);
        let result = read(self)?;
        self.annotations.variables = outer;
        Ok(result)
    }

    /// Declares a group of types. They and their members are not yet in scope.
    pub fn types(mut self, recursive: bool, written: &'a [TypeDecl]) -> Result<Vec<DeclId>> {
        self.group(recursive, written, None)
    }

    /// The declaration that `with type` puts in the place of a signature's. It keeps that one's
    /// constraint and definition, in which the recursive uses still name the original.
    pub fn constrained(mut self, original: DeclId, written: &'a TypeDecl) -> Result<DeclId> {
        let fits = self.env.declarations[original].arity() == written.params.len();
        let id = self.group(false, std::slice::from_ref(written), fits.then_some(original))?[0];
        let env = &mut *self.reader.env;
        let (old, new) = (env.declarations[original].clone(), &mut env.declarations[id]);
        let Some(manifest) = new.manifest.filter(|_| fits && !old.is_abstract()) else {
            return Ok(id);
        };
        if new.parameters.len() != old.parameters.len() {
            return Err(Diagnostic::type_error(
                written.span,
                "this changes the type's constraints",
            ));
        }
        let variables = old.variables();
        let quantifiers = env.types.open(manifest.quantifiers, &variables);
        let types = env.types.copy_all(manifest.types);
        let result = env.types.make(Head::Declared(id), &variables);
        new.manifest = Some(Contents { quantifiers, types, result, indexed: false });
        for (parameter, old) in new.parameters.iter_mut().zip(&old.parameters) {
            *parameter = Parameter { written: parameter.written, ..*old };
        }
        (new.definition, new.members, new.constraint) =
            (old.definition, old.members, old.constraint);
        new.layout = Layout { marked: new.layout.marked, ..old.layout };
        new.private |= old.private;
        self.identified = env.types.as_declared(env.types[types][0]).map(|it| (original, it));
        self.reexport(id, written)?;
        Ok(id)
    }

    fn group(
        &mut self,
        recursive: bool,
        written: &'a [TypeDecl],
        original: Option<DeclId>,
    ) -> Result<Vec<DeclId>> {
        let (birth, level, outer) = (self.birth(), self.env.types.enter(), self.scope.len());
        let group = written.iter().map(|it| self.announce(it, birth));
        let group: Vec<DeclId> = group.collect::<Result<_>>()?;
        let members = || group.iter().copied().zip(written);
        members().try_for_each(|(id, written)| self.enter(id, written, recursive))?;
        for (id, written) in members() {
            let decl = &self.env.declarations[id];
            let (names, variables) = (named(&decl.parameters), decl.variables());
            if let Some(original) = original {
                self.constrained_arguments(original, variables, written.span)?;
            }
            self.naming(names, |this| this.define(id, written))?;
        }
        let expanded = !std::mem::take(&mut self.annotations.pending).is_empty();
        let is_constrained =
            |&id: &DeclId| self.are_constrained(&self.env.declarations[id].variables());
        let constrained: Vec<DeclId> = group.iter().copied().filter(is_constrained).collect();
        for (id, written) in members().filter(|(id, _)| expanded && constrained.contains(id)) {
            self.check_own_constraints(id, written)?;
        }
        self.scope.truncate(outer);
        self.complete(&group, &constrained, level)?;
        members().try_for_each(|(id, written)| self.reexport(id, written))?;
        Ok(group)
    }

    /// Makes a type known to its own group, if that is recursive.
    fn enter(&mut self, id: DeclId, written: &'a TypeDecl, recursive: bool) -> Result {
        match &written.definition {
            _ if recursive => self.scope.bind(written.name.symbol, Member::Type(id)),
            ast::Definition::Variant(all) if all.iter().any(|it| it.result.is_some()) => {
                let message = "a constructor of a `nonrec` type cannot have a result";
                return Err(Diagnostic::type_error(written.span, message));
            }
            _ => return Ok(()),
        }
        let is_private = written.private && matches!(written.definition, ast::Definition::Abstract);
        if written.manifest.is_some() && !is_private {
            let pending = Pending { written, instances: Vec::new(), busy: false };
            self.annotations.pending.insert(id, pending);
        }
        Ok(())
    }

    /// Checks the present declarations, finds their properties, and generalises them.
    fn complete(&mut self, group: &[DeclId], constrained: &[DeclId], level: Level) -> Result {
        let mut uses = Vec::new();
        for id in self.present.clone() {
            self.check_founded(id)?;
            self.check_closed(id, level)?;
            if !constrained.is_empty() {
                let roots = self.roots(id);
                uses.extend(self.constrained_uses(&roots, self.env.declarations[id].span)?);
            }
        }
        self.find_variances()?;
        self.find_layouts(group)?;
        self.separate_constraints(constrained, uses);
        self.certify_variances()?;
        self.generalise(level)
    }

    /// No variable that is older than a type of the program may stand for it.
    fn birth(&mut self) -> Rank {
        if self.origin == Origin::Program { self.env.types.tick() } else { Rank::default() }
    }

    /// A declaration that has only its name and parameters so far.
    fn announce(&mut self, written: &TypeDecl, birth: Rank) -> Result<DeclId> {
        let parameters = self.parameters(&written.params)?;
        let id = self.add_declaration(written.name.symbol, parameters, birth, written.span);
        let decl = &mut self.env.declarations[id];
        (decl.private, decl.layout) = (written.private, layout::requested(written)?);
        Ok(id)
    }

    fn parameters(&mut self, written: &[TypeParam]) -> Result<Vec<Parameter>> {
        let names = written.iter().filter_map(|it| Some(Name { symbol: it.name?, span: it.span }));
        self.numbered("type parameter", names.clone())?;
        names.into_iter().try_for_each(|name| self.check_variable_name(name))?;
        let parameter = |&written: &TypeParam| {
            let rank = self.env.types.tick();
            let variable = self.env.types.variable(written.name, rank);
            Parameter { written, separability: Default::default(), ..Parameter::unknown(variable) }
        };
        Ok(written.iter().map(parameter).collect())
    }

    fn add_declaration(
        &mut self,
        name: Symbol,
        parameters: Vec<Parameter>,
        birth: Rank,
        span: Span,
    ) -> DeclId {
        let id = DeclId(self.env.declarations.types.len() as u32);
        let decl = Decl::new(name, self.home, self.origin.clone(), span, parameters, id);
        self.env.types.declare(birth);
        self.env.declarations.types.push(decl);
        self.present.push(id);
        id
    }

    fn define(&mut self, id: DeclId, written: &TypeDecl) -> Result {
        let is_pending = self.annotations.pending.contains_key(&id);
        // Expanding an abbreviation reads its constraints.
        let is_expanded = is_pending && matches!(written.definition, ast::Definition::Abstract);
        self.type_constraints(if is_expanded { &[] } else { &written.constraints })?;
        let parameters = self.env.declarations[id].variables();
        let manifest = match written.manifest {
            Some(_) if is_pending => {
                let named = self.apply_type(id, &parameters, written.span)?;
                let Shape::Compound(_, parts) = self.env.types.shape(named) else {
                    let message = "this abbreviation is cyclic";
                    return Err(Diagnostic::type_error(written.span, message));
                };
                Some(self.env.types[parts][parameters.len()])
            }
            Some(manifest) if self.is_private_row(written, manifest) => {
                let manifest = self.annotation(manifest)?;
                Some(self.private_row(id, manifest, written.span)?)
            }
            manifest => manifest.map(|manifest| self.annotation(manifest)).transpose()?,
        };
        let result = self.env.types.make(Head::Declared(id), &parameters);
        let manifest = manifest.map(|ty| self.contents(&parameters, &[ty], result));
        self.env.declarations[id].manifest = manifest;
        self.define_members(id, written, result)?;
        self.check_named(written.span)
    }

    /// Whether a declaration is `private` of something that is written with an open row.
    fn is_private_row(&self, written: &TypeDecl, mut manifest: TypeExprId) -> bool {
        while let TypeExpr::Alias(inner, _) = self.ast[manifest] {
            manifest = inner;
        }
        let is_open = match &self.ast[manifest] {
            TypeExpr::Object { open, .. } => *open,
            TypeExpr::Variant(_, bound) => !matches!(bound, ast::RowBound::Exact),
            _ => false,
        };
        is_open && written.private && matches!(written.definition, ast::Definition::Abstract)
    }

    fn define_members(&mut self, id: DeclId, written: &TypeDecl, result: Ty) -> Result {
        match &written.definition {
            ast::Definition::Abstract => Ok(()),
            ast::Definition::Extensible => {
                self.env.declarations[id].definition = Definition::Extensible;
                Ok(())
            }
            ast::Definition::Record(fields) => {
                let held = self.field_types(fields)?;
                self.define_record(id, fields, &held)
            }
            ast::Definition::Variant(written) => {
                let members = self.numbered("constructor", written.iter().map(|it| it.name))?;
                let decl = &self.env.declarations[id];
                let (parameters, private) = (decl.parameters.clone(), decl.private);
                let owner = Owner { id, parameters: &parameters, result, private };
                let constructors = written.iter().map(|it| self.constructor(owner, it));
                let definition = Definition::Variant(constructors.collect::<Result<_>>()?);
                let decl = &mut self.env.declarations[id];
                (decl.definition, decl.members) = (definition, members);
                Ok(())
            }
        }
    }

    fn field_types(&mut self, written: &[FieldDecl]) -> Result<Vec<Ty>> {
        if let Some(field) = written.iter().find(|field| field.mutable) {
            self.needs_ocaml(field.name.span, "state (a mutable field)")?;
        }
        written.iter().map(|field| self.member_type(field.ty, true)).collect()
    }

    fn define_record(&mut self, id: DeclId, written: &[FieldDecl], held: &[Ty]) -> Result {
        let members = self.numbered("field", written.iter().map(|field| field.name))?;
        let parameters = self.env.declarations[id].variables();
        let result = self.env.types.make(Head::Declared(id), &parameters);
        let contents = self.contents(&parameters, held, result);
        let env = &mut *self.reader.env;
        let field = |(written, &ty): (&FieldDecl, &Ty)| {
            let universals = env.types.written_universals(ty);
            let universals = env.types.list(&universals);
            Field { name: written.name.symbol, mutable: written.mutable, universals }
        };
        let fields = written.iter().zip(held).map(field).collect();
        env.types.forget_phantoms(&env.declarations, held);
        let decl = &mut env.declarations[id];
        (decl.definition, decl.members) = (Definition::Record(fields, contents), members);
        Ok(())
    }

    /// Contents whose hidden variables are not yet known.
    fn contents(&mut self, parameters: &[Ty], held: &[Ty], result: Ty) -> Contents {
        let types = &mut self.env.types;
        Contents {
            quantifiers: types.list(parameters),
            types: types.list(held),
            result,
            indexed: false,
        }
    }
}

/// The type variables that some parameters name.
fn named(parameters: &[Parameter]) -> Variables {
    let named = parameters.iter().filter_map(|it| Some((it.written.name?, it.variable))).collect();
    Variables { named, ..Variables::default() }
}
