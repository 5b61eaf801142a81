//! `let rec` and `rec f x. e`. A group of bindings is one term, the tuple of their values.

use tycert_schema::{self as schema, Form, Recursive, Term, TermId};

use super::bindings::Promise;
use super::patterns::Typed;
use super::{Result, Typer};
use crate::diagnostic::Diagnostic;
use crate::infer::derivation::{Definition, Evidence, Left, MatchingRule, Recursion};
use crate::infer::environment::scope::{Place, ValueId};
use crate::infer::reader::observer::{Binder, Event};
use crate::infer::types::{Claim, Head, Level, Scheme, Ty, Tys};
use crate::source::Span;
use crate::stack::deep;
use crate::syntax::ast::*;

/// A binding of a group, once its term is typed.
struct Member {
    id: ValueId,
    expr: ExprId,
    body: TermId,
    promise: Promise,
}

impl Typer<'_> {
    pub(super) fn rec(
        &mut self,
        name: Name,
        body: ExprId,
        expected: Ty,
        span: Span,
    ) -> Result<TermId> {
        let outer = self.mark();
        self.bind(Some(name.symbol), expected.into());
        self.observe(Event::Bound(Binder::Rec, Some(name.symbol), expected.into()), span);
        let body = self.expr(body, expected)?;
        self.restore(outer);
        let binding =
            Recursive { name: self.binder_name(Some(name.symbol)), polymorphic: false, body };
        let recursion = Recursion { claims: vec![expected.into()], arguments: Tys::default() };
        Ok(self.conclude(
            Term::Rec(vec![binding]),
            expected,
            Evidence::Rec(Box::new(recursion)),
            span,
        ))
    }

    pub(super) fn recursive_definition(
        &mut self,
        level: Level,
        bindings: &[Binding],
    ) -> Result<Definition> {
        let heads = bindings.iter().map(|binding| self.recursive_head(binding));
        let heads: Vec<(Name, Scheme, bool)> = heads.collect::<Result<_>>()?;
        if heads.len() > 1 {
            self.numbered("variable", heads.iter().map(|head| head.0))?;
        }
        let annotated = heads.iter().any(|&(.., annotated)| annotated);
        let ids: Vec<ValueId> =
            heads.iter().map(|&(name, scheme, _)| self.bind(Some(name.symbol), scheme)).collect();
        if annotated {
            self.provisional.extend(ids.iter().map(|&id| (id, Vec::new())));
        }
        let mut members = Vec::with_capacity(bindings.len());
        let modules =
            bindings.iter().zip(&ids).filter(|(it, _)| self.lone_module(it.pattern).is_some());
        let modules: Vec<ValueId> = modules.map(|(_, &id)| id).collect();
        for ((binding, &(name, scheme, _)), id) in bindings.iter().zip(&heads).zip(ids) {
            let (promise, Binding { pattern, expr }) = (self.promise(scheme), *binding);
            let ty = promise.ty;
            self.observe(Event::Definition { pattern, expr, ty, recursive: true }, name.span);
            members.push(Member {
                id,
                expr: binding.expr,
                body: self.unpacking((&modules, name.span), binding.expr, promise.ty)?,
                promise,
            });
        }
        self.check_recursion(bindings)?;
        for member in &members {
            self.restrict(level, member.body, member.promise.ty);
        }
        let claims = match annotated {
            true => self.polymorphic_claims(level, &members)?,
            false => members.iter().map(|member| member.promise.ty.into()).collect(),
        };

        let (mut group, mut arguments, mut variables) = (Vec::new(), Vec::new(), Vec::new());
        for ((&(name, ..), member), claim) in heads.iter().zip(&members).zip(&claims) {
            let (instance, own) = (self.promise(claim.scheme), self.binder_name(Some(name.symbol)));
            group.push(Recursive { name: own, polymorphic: annotated, body: member.body });
            arguments.extend(&self.env.types[instance.arguments]);
            variables.push((name, instance.ty));
        }
        let span = self
            .ast
            .span(bindings[0].pattern)
            .hull(self.ast.span(bindings[bindings.len() - 1].expr));
        let components = self.env.types.list(&Vec::from_iter(variables.iter().map(|&(_, ty)| ty)));
        let ty = if let [(_, only)] = variables[..] {
            only
        } else {
            self.env.types.compound(Head::Tuple, components)
        };
        let recursion = Recursion { claims, arguments: self.env.types.list(&arguments) };
        let term = self.conclude(Term::Rec(group), ty, Evidence::Rec(Box::new(recursion)), span);
        let (left, claim) = if let [(name, _)] = variables[..] {
            let claim = self.env.types.claim(level, ty, []);
            self.observe(Event::Bound(Binder::Let, Some(name.symbol), claim.scheme), name.span);
            (Left::Name(self.value(name.symbol, claim.scheme, Place::Global)), claim)
        } else {
            let parts = variables.iter().map(|&(name, ty)| {
                self.matching(
                    schema::Pattern::Var,
                    MatchingRule::Var(name.symbol),
                    &[],
                    ty,
                    name.span,
                )
            });
            let parts: Vec<_> = parts.collect();
            let root =
                self.form_pattern(Form::Tuple(parts.len() as u32), &parts, components, ty, span);
            self.destructuring(level, Typed { root, variables, learnt: None }, ty, &[])
        };
        Ok(Definition { left, term, claim, span })
    }

    /// The variable of a binding, its scheme within the group, and whether that is annotated.
    fn recursive_head(
        &mut self,
        &Binding { pattern, expr }: &Binding,
    ) -> Result<(Name, Scheme, bool)> {
        let span = self.ast.span(pattern);
        let module = || self.lone_module(pattern).map(|name| name.symbol);
        let Some(symbol) = self.lone_variable(pattern).flatten().or_else(module) else {
            return Err(Diagnostic::type_error(
                span,
                "only a variable may stand on the left of `let rec`",
            ));
        };
        if let Some(scheme) = self.scheme_annotation(pattern)? {
            return Ok((Name { symbol, span }, scheme, true));
        }
        let outline = self.approximate(expr)?;
        Ok((Name { symbol, span }, self.annotate_variable(pattern, outline)?.into(), false))
    }

    /// The schemes of a group in which some binding has an annotated one. OCaml lets its variables
    /// flow into the other bindings, so all are generalised, and each use of one is made an
    /// instance at the variables that it already has.
    fn polymorphic_claims(&mut self, level: Level, members: &[Member]) -> Result<Vec<Claim>> {
        let promised = members.iter().map(|it| self.keep(level, &it.promise, it.expr));
        let promised: Vec<Tys> = promised.collect::<Result<_>>()?;
        let named = self.annotations.variables.named.values().copied();
        let shared: Vec<Ty> = members.iter().map(|it| it.promise.ty).chain(named).collect();
        let (types, mut claims) = (&mut self.reader.env.types, Vec::new());
        for (member, first) in members.iter().zip(promised) {
            let claim = types.claim_as(level, first, member.promise.ty, shared.iter().copied());
            for term in self.provisional.remove(&member.id).unwrap_or_default() {
                if let Evidence::Instance(at) = &mut self.out.typings[term.0 as usize].evidence {
                    *at = types.list(
                        &[&types[*at], &types[claim.scheme.quantifiers][first.len()..]].concat(),
                    );
                }
            }
            claims.push(claim);
        }
        self.leave(level);
        Ok(claims)
    }

    /// What the shape and the annotations of an expression tell of its type, before it is typed.
    /// A recursive call may need that to choose a constructor or a field.
    pub(super) fn approximate(&mut self, id: ExprId) -> Result<Ty> {
        let ast = self.ast;
        let mut of = |inner: ExprId| deep(|| self.approximate(inner));
        let (label, result) = match &ast[id] {
            Expr::Let { body: last, .. } | Expr::Sequence(_, last) => return of(*last),
            Expr::Try(first, _) | Expr::If(_, first, _) => return of(*first),
            Expr::Match(_, cases) => return of(cases[0].body),
            Expr::Fun(parameter, body) => (parameter.label, of(*body)?),
            Expr::Function(cases) => (Label::None, of(cases[0].body)?),
            Expr::Tuple(parts) => {
                let parts: Vec<Ty> = parts.iter().map(|&part| of(part)).collect::<Result<_>>()?;
                return Ok(self.env.types.make(Head::Tuple, &parts));
            }
            Expr::Annotated(inner, written) => {
                let (found, ty) = (of(*inner)?, self.approximate_type(*written)?);
                return self.expect(found, ty, ast.span(id)).map(|()| ty);
            }
            Expr::Coerce { to, .. } => return self.approximate_type(*to),
            _ => return Ok(self.fresh()),
        };
        Ok(self.approximate_arrow(label, result))
    }

    fn approximate_arrow(&mut self, label: Label, result: Ty) -> Ty {
        let parameter = self.env.types.fresh_parameter(label);
        self.env.types.make(Head::arrow(label), &[parameter, result])
    }

    fn approximate_type(&mut self, id: TypeExprId) -> Result<Ty> {
        let ast = self.ast;
        let mut all = |parts: &[TypeExprId]| -> Result<Vec<Ty>> {
            parts.iter().map(|&part| deep(|| self.approximate_type(part))).collect()
        };
        Ok(match &ast[id] {
            TypeExpr::Arrow(label, _, result) => {
                let result = all(&[*result])?[0];
                self.approximate_arrow(*label, result)
            }
            TypeExpr::Tuple(parts) => {
                let parts = all(parts)?;
                self.env.types.make(Head::Tuple, &parts)
            }
            TypeExpr::Apply(path, arguments) => {
                let (arguments, decl) = (all(arguments)?, self.find_type(*path)?);
                if arguments.len() == self.env.declarations[decl].parameters.len() {
                    self.apply_type(decl, &arguments, path.span)?
                } else {
                    self.fresh()
                }
            }
            _ => self.fresh(),
        })
    }
}
