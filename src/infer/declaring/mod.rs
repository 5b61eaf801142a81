//! Declarations of types and exceptions.
//!
//! The variables of a whole group are generalised together, once all of it is read.

mod constructors;
pub(super) mod inclusion;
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
use crate::infer::types::{Head, Level, Rank, Shape, Ty};
use crate::source::Span;
use crate::syntax::Symbol;
use crate::syntax::ast::{self, FieldDecl, Name, TypeDecl, TypeExpr, TypeParam};

/// The reading of one group of types, or of one exception.
pub(super) struct Declarer<'r, 'a> {
    reader: &'r mut Reader<'a>,
    /// The first of its declarations.
    first: usize,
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
        Self { first: reader.env.declarations.types.len(), reader }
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
        let (birth, first) = (self.birth(), self.first);
        let (level, outer) = (self.env.types.enter(), self.scope.len());
        let mut group = Vec::new();
        for written in written {
            if let (ast::Definition::Variant(all), false) = (&written.definition, recursive)
                && let Some(indexed) = all.iter().find(|it| it.result.is_some())
            {
                let message = "a constructor of a `nonrec` type cannot have a result";
                return Err(Diagnostic::type_error(indexed.span, message));
            }
            let id = self.announce(written, birth)?;
            if recursive {
                self.scope.bind(written.name.symbol, Member::Type(id));
                let is_private =
                    written.private && matches!(written.definition, ast::Definition::Abstract);
                if written.manifest.is_some() && !is_private {
                    let pending = Pending { written, instances: Vec::new(), busy: false };
                    self.annotations.pending.insert(id, pending);
                }
            }
            group.push(id);
        }
        for (&id, written) in group.iter().zip(written) {
            let variables = named(&self.env.declarations[id].parameters);
            self.naming(variables, |this| this.define(id, written))?;
        }
        self.annotations.pending.clear();
        self.scope.truncate(outer);
        self.complete(first, level)?;
        group.iter().try_for_each(|&id| self.check_founded(id))?;
        self.find_variances()?;
        group.iter().zip(written).try_for_each(|(&id, written)| self.reexport(id, written))?;
        Ok(group)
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
        (decl.private, decl.representation) = (written.private, written.attributes.clone());
        Ok(id)
    }

    fn parameters(&mut self, written: &[TypeParam]) -> Result<Vec<Parameter>> {
        let names = written.iter().filter_map(|it| Some(Name { symbol: it.name?, span: it.span }));
        self.numbered("type parameter", names.clone())?;
        names.into_iter().try_for_each(|name| self.check_variable_name(name))?;
        let parameter = |&written: &TypeParam| {
            let rank = self.env.types.tick();
            Parameter { written, ..Parameter::unknown(self.env.types.variable(written.name, rank)) }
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
        id
    }

    fn define(&mut self, id: DeclId, written: &TypeDecl) -> Result {
        if let Some(constraint) = written.constraints.first() {
            return Err(Diagnostic::declined(constraint.span, "constraints on type parameters"));
        }
        if written.private
            && written.manifest.is_some_and(|it| {
                matches!(
                    self.ast[it],
                    TypeExpr::Object { open: true, .. }
                        | TypeExpr::Variant(
                            _,
                            ast::RowBound::AtLeast | ast::RowBound::AtMost { .. }
                        )
                )
            })
        {
            return Err(Diagnostic::declined(written.span, "private rows"));
        }
        let parameters = self.env.declarations[id].variables();
        let manifest = match written.manifest {
            Some(_) if self.annotations.pending.contains_key(&id) => {
                let named = self.apply_type(id, &parameters, written.span)?;
                let Shape::Compound(_, parts) = self.env.types.shape(named) else {
                    return Err(Diagnostic::type_error(
                        written.span,
                        "this abbreviation is cyclic",
                    ));
                };
                Some(self.env.types[parts][parameters.len()])
            }
            manifest => manifest.map(|manifest| self.annotation(manifest)).transpose()?,
        };
        let result = self.env.types.make(Head::Declared(id), &parameters);
        let manifest = manifest.map(|ty| self.contents(&parameters, &[ty], result));
        self.env.declarations[id].manifest = manifest;
        if let Some(manifest) = manifest {
            self.reader
                .env
                .types
                .note_abbreviation(&parameters, self.reader.env.types[manifest.types][0]);
        }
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
        written.iter().map(|field| self.annotation(field.ty)).collect()
    }

    fn define_record(&mut self, id: DeclId, written: &[FieldDecl], held: &[Ty]) -> Result {
        let members = self.numbered("field", written.iter().map(|field| field.name))?;
        let parameters = self.env.declarations[id].variables();
        let result = self.env.types.make(Head::Declared(id), &parameters);
        let contents = self.contents(&parameters, held, result);
        let fields = written.iter().map(|it| Field { name: it.name.symbol, mutable: it.mutable });
        let decl = &mut self.env.declarations[id];
        (decl.definition, decl.members) = (Definition::Record(fields.collect(), contents), members);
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

    /// Generalises the declarations from the `first` on.
    fn complete(&mut self, first: usize, level: Level) -> Result {
        for id in self.env.declarations.since(first) {
            let span = self.env.declarations[id].span;
            let mut all: Vec<Contents> =
                self.env.declarations[id].contents_mut().map(|it| *it).collect();
            let parameters = self.env.declarations[id].variables();
            self.env.types.generalise_all(level, parameters);
            all.iter_mut()
                .try_for_each(|contents| self.generalise_contents(contents, level, span))?;
            self.env.declarations[id].contents_mut().zip(all).for_each(|(old, new)| *old = new);
        }
        self.env.types.leave(level);
        Ok(())
    }

    /// Finds the hidden variables. Each must be exact, so that it stands for one type.
    fn generalise_contents(&mut self, contents: &mut Contents, level: Level, span: Span) -> Result {
        let types = &mut self.reader.env.types;
        if contents.indexed {
            let roots = [&[contents.result], &types[contents.types]].concat();
            contents.quantifiers = types.generalise_all(level, roots);
            return Ok(());
        }
        let parameters = types[contents.quantifiers].to_vec();
        let roots = [&parameters, &types[contents.types], &[contents.result][..]].concat();
        contents.quantifiers = types.generalise_all(level, roots);
        let quantifiers = &types[contents.quantifiers];
        let is_inline = types
            .as_declared(contents.result)
            .is_some_and(|id| self.reader.env.declarations[id].inline);
        let is_plain = |&ty: &Ty| is_inline || matches!(types.shape(ty), Shape::Var(_));
        if quantifiers.len() < parameters.len()
            || !parameters
                .iter()
                .zip(quantifiers)
                .all(|(&a, b)| types.resolve(a) == *b && is_plain(b))
        {
            return Err(Diagnostic::declined(span, "constraints on type parameters"));
        }
        let parts =
            types[contents.types].iter().flat_map(|&ty| types.parts_where(ty, true, |_, _| true));
        // Those that the user's interfaces leave free are never quantified.
        let free = parts.take(if self.reader.origin == Origin::Given { usize::MAX } else { 0 });
        let others = free
            .filter(|&ty| types.rank(ty) == Rank::FREE)
            .chain(quantifiers[parameters.len()..].iter().copied());
        let Some(stray) = others.into_iter().find(|&ty| types.is_variable(ty)) else {
            return Ok(());
        };
        let message = format!("this declaration leaves {} unbound", self.excerpts().ty(stray));
        Err(Diagnostic::type_error(span, message).note("each variable must be a parameter"))
    }
}

/// The type variables that some parameters name.
fn named(parameters: &[Parameter]) -> Variables {
    let named = parameters.iter().filter_map(|it| Some((it.written.name?, it.variable))).collect();
    Variables { named, rank: None }
}
