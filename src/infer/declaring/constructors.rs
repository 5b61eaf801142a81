//! Constructors: those of variants, exceptions, and those that extend a type.

use super::{Declarer, Result, named};
use crate::diagnostic::Diagnostic;
use crate::infer::reader::annotations::{Variables, arity};
use crate::infer::types::declarations::*;
use crate::infer::types::{Head, Rank, Shape, Ty};
use crate::syntax::ast::{Arguments, ConstructorDecl, ExtensionDecl, FieldDecl, Name, Path};
use crate::syntax::ast::{TypeExprId, TypeExtension};

/// The type that some constructors are being read for.
#[derive(Clone, Copy)]
pub(super) struct Owner<'o> {
    pub id: DeclId,
    pub parameters: &'o [Parameter],
    /// The type at those parameters.
    pub result: Ty,
    /// Whether the constructors are private.
    pub private: bool,
}

impl Declarer<'_, '_> {
    pub(super) fn constructor(
        &mut self,
        owner: Owner,
        written: &ConstructorDecl,
    ) -> Result<Constructor> {
        let read = |this: &mut Self| {
            let held = this.arguments(owner, written)?;
            let Some(result) = written.result else {
                let variables: Vec<Ty> = owner.parameters.iter().map(|it| it.variable).collect();
                return Ok(this.contents(&variables, &held, owner.result));
            };
            let result = this.indices(owner.id, result)?;
            Ok(Contents { indexed: true, ..this.contents(&[], &held, result) })
        };
        let contents = match written.result {
            Some(_) => self.naming(Variables::default(), read),
            None => read(self),
        }?;
        Ok(Constructor { name: written.name.symbol, contents })
    }

    fn arguments(&mut self, owner: Owner, written: &ConstructorDecl) -> Result<Vec<Ty>> {
        match &written.arguments {
            Arguments::Tuple(arguments) => self.annotations(arguments),
            Arguments::Record(fields) => Ok(vec![self.inline_record(owner, written, fields)?]),
        }
    }

    /// An inline record is a declaration of its own. Its parameters are those of its owner, or
    /// in an indexed constructor the variables that it mentions.
    fn inline_record(
        &mut self,
        owner: Owner,
        written: &ConstructorDecl,
        fields: &[FieldDecl],
    ) -> Result<Ty> {
        let held = self.field_types(fields)?;
        let parameters = match written.result {
            None => owner.parameters.to_vec(),
            Some(_) => {
                let variables = self.env.types.written_variables(&held);
                variables.into_iter().map(Parameter::unknown).collect()
            }
        };
        let Name { symbol, span } = written.name;
        let name = [self.env.declarations[owner.id].name, symbol].map(|it| self.text(it)).join(".");
        let name = self.env.names.intern(&name);
        let id = self.add_declaration(name, parameters, Rank::default(), span);
        let decl = &mut self.env.declarations[id];
        (decl.inline, decl.private) = (true, owner.private);
        let variables = decl.variables();
        self.define_record(id, fields, &held)?;
        Ok(self.env.types.make(Head::Declared(id), &variables))
    }

    /// The result of an indexed constructor, which must be its type under that very name.
    fn indices(&mut self, owner: DeclId, written: TypeExprId) -> Result<Ty> {
        let result = self.annotation(written)?;
        match self.env.types.shape(result) {
            Shape::Compound(Head::Declared(id) | Head::Named(id), _) if id == owner => Ok(result),
            _ => {
                let (found, name) = (self.excerpts().ty(result), self.env.declarations[owner].name);
                let message =
                    format!("a constructor of `{}` cannot build {found}", self.text(name));
                Err(Diagnostic::type_error(self.ast.span(written), message))
            }
        }
    }

    /// Declares an exception, or another name for one. It is not yet in scope.
    pub fn exception(mut self, written: &ExtensionDecl) -> Result<(Name, u32)> {
        if let ExtensionDecl::Rebind(name, path) = *written {
            let n = self.rebound(DeclId::EXN, path, false)?;
            if self.env.declarations.exceptions[n as usize].extension.is_none() {
                return Ok((name, n));
            }
        }
        self.extend(DeclId::EXN, None, written)
    }

    /// Declares the constructors of `type t += …`. They are not yet in scope. A signature may
    /// specify some for a private type.
    pub fn extension(
        mut self,
        written: &TypeExtension,
        in_signature: bool,
    ) -> Result<Vec<(Name, u32)>> {
        let (id, span) = (self.find_type(written.path)?, written.path.span);
        let (decl, name) = (&self.env.declarations[id], self.text(written.path.symbol));
        let refuse = |why| Err(Diagnostic::type_error(span, format!("the type `{name}` {why}")));
        let is_new = |it: &ExtensionDecl| matches!(it, ExtensionDecl::New(_));
        if !matches!(decl.definition, Definition::Extensible) {
            return refuse("is not extensible");
        }
        if decl.private && !in_signature && written.constructors.iter().any(is_new) {
            return refuse("is private, and cannot be extended");
        }
        if decl.arity() != written.params.len() {
            let (expected, found) = (decl.arity(), written.params.len());
            return Err(arity(span, &format!("the type `{name}`"), expected, found));
        }
        let agrees = |(own, &written): (&Parameter, _)| {
            own.variance.is_within(Parameter { written, ..*own }.declared())
        };
        if !decl.parameters.iter().zip(&written.params).all(agrees) {
            return refuse("does not have this variance");
        }
        let constructors = written.constructors.iter().enumerate();
        constructors.map(|(n, it)| self.extend(id, Some((written, n)), it)).collect()
    }

    /// Adds a constructor to a type: an exception, or the n-th of an extension.
    fn extend(
        &mut self,
        id: DeclId,
        within: Option<(&TypeExtension, usize)>,
        written: &ExtensionDecl,
    ) -> Result<(Name, u32)> {
        let (params, private) = within.map_or((&[][..], false), |(it, _)| (&it.params, it.private));
        self.present.clear();
        let level = self.env.types.enter();
        let parameters = self.parameters(params)?;
        let (name, contents, rebinds) = match *written {
            ExtensionDecl::New(ref written) => {
                let variables: Vec<Ty> = parameters.iter().map(|it| it.variable).collect();
                let arguments = self.constrained_arguments(id, variables.clone(), written.span)?;
                let result = self.apply_type(id, &arguments, written.span)?;
                let owner = Owner { id, parameters: &parameters, result, private };
                let read = |this: &mut Self| this.constructor(owner, written);
                let mut contents = self.naming(named(&parameters), read)?.contents;
                if !contents.indexed {
                    let held = self.env.types[contents.types].to_vec();
                    self.check_bound(&variables, &held, level, written.span)?;
                    self.release_extension(id, &variables, written.span)?;
                }
                self.env.types.generalise_contents(level, &mut contents);
                (written.name, contents, None)
            }
            ExtensionDecl::Rebind(name, path) => {
                let n = self.rebound(id, path, private)?;
                let old = &self.env.declarations.exceptions[n as usize];
                let (contents, n) = (old.constructor.contents, old.rebinds.unwrap_or(n));
                let arguments = self.env.types.arguments(contents.result).to_vec();
                let result = self.apply_type(id, &arguments, name.span)?;
                (name, Contents { result, ..contents }, Some(n))
            }
        };
        self.complete(&[], &[], level)?;
        self.check_extension(id, contents, name.span)?;
        let extension = within.map(|(_, n)| Extension {
            parameters: params.iter().map(|it| it.name).collect(),
            continues: n > 0,
        });
        let (home, origin) = (self.home, self.origin.clone());
        let constructor = Constructor { name: name.symbol, contents };
        let exceptions = &mut self.env.declarations.exceptions;
        exceptions.push(Exception { constructor, home, origin, private, extension, rebinds });
        Ok((name, exceptions.len() as u32 - 1))
    }

    /// The constructor that is to have another name in the type `owner`.
    fn rebound(&mut self, owner: DeclId, path: Path, private: bool) -> Result<u32> {
        let unknown = self.fresh();
        let (id, decl) = (self.choose_constructor(path, unknown)?, &self.env.declarations[owner]);
        let message = match id {
            ConstructorId::Exception(n) if self.env.owner(id) == decl.nominal => {
                if private || !self.env.is_private(id) {
                    return Ok(n);
                }
                "this constructor is private".into()
            }
            _ if owner == DeclId::EXN => "this is not an exception".into(),
            _ => format!("this constructor does not extend the type `{}`", self.text(decl.name)),
        };
        Err(Diagnostic::type_error(path.span, message))
    }
}
