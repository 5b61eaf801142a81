//! Expressions that build data: tuples, constructors, lists, arrays, suspensions and tags.

use tycert_schema::{DeclarationId, ExceptionId, Form, List, Literal, Sort, Term, TermId};

use super::{Result, Typer};
use crate::diagnostic::Diagnostic;
use crate::infer::derivation::{Evidence, label};
use crate::infer::reader::annotations::arity;
use crate::infer::reader::observer::Event;
use crate::infer::types::declarations::{ConstructorId, Contents, DeclId};
use crate::infer::types::{Head, Presence, Ty, Tys};
use crate::source::Span;
use crate::syntax::Symbol;
use crate::syntax::ast::{Expr, ExprId, Path};

/// An instance of a constructor or a record.
#[derive(Clone, Copy)]
pub(super) struct Instance {
    /// The arguments for its scheme.
    pub at: Tys,
    /// Its arguments, or its fields.
    pub held: Tys,
    pub ty: Ty,
}

/// What a constructor is in a certificate, where `()`, `false` and `true` are literals.
pub(super) enum Constant {
    Literal(Literal),
    Form(Form),
}

impl Typer<'_> {
    pub(super) fn tuple(&mut self, parts: &[ExprId], expected: Ty, span: Span) -> Result<TermId> {
        let (ty, at) = self.shaped("expression", (Head::Tuple, parts.len()), expected, span)?;
        let operands = self.operands(parts, |types, n| types[at][n])?;
        Ok(self.form(Form::Tuple(parts.len() as u32), &operands, at, ty, span))
    }

    pub(super) fn array(
        &mut self,
        id: ExprId,
        elements: &[ExprId],
        expected: Ty,
        span: Span,
    ) -> Result<TermId> {
        self.needs_ocaml(span, "state (an array)")?;
        let (ty, at) =
            self.shaped("expression", (Head::Declared(DeclId::ARRAY), 1), expected, span)?;
        self.arrays.insert(id, self.env.types[at][0]);
        let operands = self.operands(elements, |types, _| types[at][0])?;
        Ok(self.form(Form::Array(elements.len() as u32), &operands, at, ty, span))
    }

    pub(super) fn lazy(&mut self, inner: ExprId, expected: Ty, span: Span) -> Result<TermId> {
        let (ty, at) =
            self.shaped("expression", (Head::Declared(DeclId::LAZY), 1), expected, span)?;
        let inner = self.expr(inner, self.env.types[at][0])?;
        Ok(self.form(Form::Lazy, &[inner], at, ty, span))
    }

    fn operands(
        &mut self,
        exprs: &[ExprId],
        expected: impl Fn(&crate::infer::types::Types, usize) -> Ty,
    ) -> Result<List<TermId>> {
        exprs
            .iter()
            .enumerate()
            .map(|(n, &expr)| self.expr(expr, expected(&self.env.types, n)))
            .collect()
    }

    /// An instance of what a declaration holds, whose type is the expected one.
    pub(super) fn instance(
        &mut self,
        subject: &str,
        (owner, contents): (DeclId, Contents),
        expected: Ty,
        span: Span,
    ) -> Result<Instance> {
        let expected = self.revealed(subject, expected, span)?;
        let (types, nominal) =
            (&mut self.reader.env.types, self.reader.env.declarations[owner].nominal);
        if let Some(arguments) = types.parts_under(Head::Declared(nominal), expected)
            && nominal == owner
            && !contents.indexed
        {
            let at = types.open_at(contents.quantifiers, arguments);
            let held = types.copy_all(contents.types);
            self.observe(Event::Fits(subject, expected), span);
            return Ok(Instance { at, held, ty: expected });
        }
        let at = types.open(contents.quantifiers, &[]);
        let (held, mut ty) = (types.copy_all(contents.types), types.copy(contents.result));
        if self.reader.env.declarations[owner].constraint.is_some() && !contents.indexed {
            let arguments = types.arguments(ty).to_vec();
            self.constrained_arguments(owner, arguments, span)?;
        }
        if nominal != owner {
            // A type that is re-exported keeps the name under which its member was found.
            let arguments = self.env.types.arguments(ty).to_vec();
            ty = self.apply_type(owner, &arguments, span)?;
        }
        self.agree(subject, ty, expected, span).map(|()| Instance { at, held, ty })
    }

    /// The constructor that a path means at the expected type, and its instance there.
    pub(super) fn constructor_at(
        &mut self,
        subject: &str,
        path: Path,
        expected: Ty,
        span: Span,
    ) -> Result<(ConstructorId, Instance)> {
        let id = self.choose_constructor(path, expected)?;
        let owner = self.env.owner(id);
        self.offered_type(owner, path.span)?;
        let contents = self.env.declarations.contents(id);
        Ok((id, self.instance(subject, (owner, contents), expected, span)?))
    }

    pub(super) fn constant(&self, id: ConstructorId) -> Constant {
        match id {
            ConstructorId::Exception(n) => Constant::Form(Form::Exception(ExceptionId(n))),
            ConstructorId::Variant(decl, n) => match self.env.declarations[decl].nominal {
                DeclId::UNIT => Constant::Literal(Literal::Unit),
                DeclId::BOOL => Constant::Literal(Literal::Bool(n == 1)),
                decl => Constant::Form(Form::Construct(DeclarationId(decl.0), n)),
            },
        }
    }

    pub(super) fn check_arity(
        &self,
        path: Path,
        instance: Instance,
        found: usize,
        span: Span,
    ) -> Result {
        let expected = instance.held.len();
        if expected == found {
            return Ok(());
        }
        Err(arity(span, &format!("the constructor `{}`", self.text(path.symbol)), expected, found))
    }

    /// Refuses to build or change a value of a private type.
    pub(super) fn check_public(&self, id: DeclId, span: Span) -> Result {
        let decl = &self.env.declarations[id];
        if !decl.private {
            return Ok(());
        }
        let message =
            format!("the type `{}` is private: its values can only be read", self.text(decl.name));
        Err(Diagnostic::type_error(span, message))
    }

    pub(super) fn construct(
        &mut self,
        path: Path,
        argument: Option<ExprId>,
        expected: Ty,
        span: Span,
    ) -> Result<TermId> {
        let (ast, (id, instance)) =
            (self.ast, self.constructor_at("expression", path, expected, span)?);
        let arguments = match argument.map(|argument| &ast[argument]) {
            Some(Expr::Tuple(parts)) if instance.held.len() > 1 => parts,
            _ => argument.as_slice(),
        };
        self.check_arity(path, instance, arguments.len(), span)?;
        let operands: List<TermId> =
            match self.env.inline_record(self.env.declarations.contents(id)) {
                Some(_) => {
                    [self.inline_argument(arguments[0], self.env.types[instance.held][0])?].into()
                }
                None => (arguments.iter().enumerate())
                    .map(|(n, &argument)| self.argument(argument, self.env.types[instance.held][n]))
                    .collect::<Result<_>>()?,
            };
        self.built(id, instance, &operands, span)
    }

    fn built(
        &mut self,
        id: ConstructorId,
        instance: Instance,
        operands: &[TermId],
        span: Span,
    ) -> Result<TermId> {
        match id {
            ConstructorId::Variant(owner, _) => self.check_public(owner, span)?,
            _ if self.env.is_private(id) => {
                let message = "this constructor is private: it can only be matched";
                return Err(Diagnostic::type_error(span, message));
            }
            _ => {}
        }
        Ok(match self.constant(id) {
            Constant::Literal(literal) => {
                self.conclude(Term::Literal(literal), instance.ty, Evidence::None, span)
            }
            Constant::Form(form) => self.form(form, operands, instance.at, instance.ty, span),
        })
    }

    /// `[a; b]` is `a :: b :: []`, for whichever constructors those are.
    pub(super) fn list(
        &mut self,
        elements: &[ExprId],
        mut expected: Ty,
        span: Span,
    ) -> Result<TermId> {
        let (mut cells, mut rest) = (Vec::with_capacity(elements.len()), span);
        for &element in elements {
            let cons = Path { module: None, symbol: Symbol::CONS, span: rest };
            let (id, instance) = self.constructor_at("expression", cons, expected, rest)?;
            let [head, tail] = self.cell(cons, instance, rest)?;
            cells.push((id, instance, self.argument(element, head)?, rest));
            (expected, rest) = (tail, Span { start: self.ast.span(element).end, ..span });
        }
        let nil = Path { module: None, symbol: Symbol::NIL, span: rest };
        let mut list = self.construct(nil, None, expected, rest)?;
        for (id, instance, head, span) in cells.into_iter().rev() {
            list = self.built(id, instance, &[head, list], span)?;
        }
        Ok(list)
    }

    /// The types of the head and the tail of a `::` in a list literal.
    pub(super) fn cell(&self, cons: Path, instance: Instance, span: Span) -> Result<[Ty; 2]> {
        if instance.held.len() == 1 {
            return Err(Diagnostic::declined(span, "a list literal whose `::` takes one argument"));
        }
        self.check_arity(cons, instance, 2, span)?;
        Ok([0, 1].map(|n| self.env.types[instance.held][n]))
    }

    pub(super) fn tag(
        &mut self,
        tag: Symbol,
        argument: Option<ExprId>,
        expected: Ty,
        span: Span,
    ) -> Result<TermId> {
        let present = self
            .env
            .types
            .as_kind(self.env.types.unfold(expected))
            .filter(|kind| kind.sort == Sort::Variant);
        let known =
            present.and_then(|kind| kind.get(tag)).filter(|it| it.presence == Presence::Required);
        let (operand, held) = match (argument, known) {
            (Some(argument), Some(known)) if !self.env.types.is_nothing(known.ty) => {
                (Some(self.argument(argument, known.ty)?), known.ty)
            }
            (Some(argument), _) => {
                self.infer_within(argument, expected).map(|(term, ty)| (Some(term), ty))?
            }
            (None, _) => {
                let ty = self.no_argument();
                let unit = || Term::Literal(Literal::Unit);
                (self.is_pure().then(|| self.conclude(unit(), ty, Evidence::None, span)), ty)
            }
        };
        let ty = self.having(Sort::Variant, tag, Presence::Required, held);
        self.expect(ty, expected, span)?;
        let (form, at) = self.tag_form(tag, ty, operand.map(|_| held));
        Ok(self.form(form, operand.as_slice(), at, ty, span))
    }

    /// The form of a tag of this variant, and the arguments for its scheme.
    pub(super) fn tag_form(
        &mut self,
        tag: Symbol,
        variant: Ty,
        argument: Option<Ty>,
    ) -> (Form, Tys) {
        match argument {
            Some(argument) => (Form::Tag(label(tag)), self.env.types.list(&[variant, argument])),
            None => (Form::ConstantTag(label(tag)), self.env.types.list(&[variant])),
        }
    }
}
