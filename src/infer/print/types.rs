//! Type expressions, by precedence: aliases, arrows, tuples, and the rest.

use super::Printer;
use super::layout::Breaks::{Filling, Structural};
use super::variables::quote;
use crate::infer::environment::scope::Member;
use crate::infer::types::declarations::DeclId;
use crate::infer::types::{Head, Shape, Ty};
use crate::stack::deep;
use crate::syntax::ast::Attribute;

/// The loosest construct that may stand in some place without parentheses.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Precedence {
    Alias,
    Arrow,
    Tuple,
    Simple,
}

impl Printer<'_> {
    pub(super) fn ty(&mut self, ty: Ty) {
        self.ty_at(Precedence::Alias, ty);
    }

    pub(super) fn ty_at(&mut self, place: Precedence, ty: Ty) {
        let ty = self.env.types.resolve(ty);
        if !self.marks.aliased.contains(&ty) {
            return deep(|| self.node(place, ty));
        }
        let name = self.variables.name(self.env, ty);
        if !self.marks.defined.insert(ty) {
            self.layout.text(&name);
            return;
        }
        self.enclosed(place > Precedence::Alias, |this| {
            this.layout.open(Structural, 0);
            deep(|| this.node(Precedence::Alias, ty));
            this.layout.space().text("as ").text(&name).close();
        });
    }

    fn enclosed(&mut self, parentheses: bool, print: impl FnOnce(&mut Self)) {
        if parentheses {
            self.layout.open(Structural, 1).text("(");
        }
        print(self);
        if parentheses {
            self.layout.text(")").close();
        }
    }

    pub(super) fn node(&mut self, place: Precedence, ty: Ty) {
        let types = &self.env.types;
        match types.shape(ty) {
            Shape::Compound(head @ (Head::Arrow | Head::Labelled { .. }), parts) => {
                self.enclosed(place > Precedence::Arrow, |this| {
                    this.layout.open(Structural, 0);
                    this.domain(head, types[parts][0], None);
                    this.layout.text(" ->").space();
                    this.ty_at(Precedence::Arrow, types[parts][1]);
                    this.layout.close();
                })
            }
            Shape::Compound(Head::Tuple, parts) => {
                self.enclosed(place > Precedence::Tuple, |this| {
                    this.layout.open(Structural, 0);
                    this.separated(Precedence::Simple, " *", &types[parts]);
                    this.layout.close();
                })
            }
            Shape::Compound(Head::Declared(decl), parts) => self.applied(decl, &types[parts]),
            Shape::Compound(Head::Named(decl), parts) => self.applied(decl, &types[parts.init()]),
            Shape::Compound(Head::Poly(_), _) => {
                let universals = types.written_universals(ty);
                self.enclosed(place > Precedence::Alias, |this| this.poly(&universals, ty));
            }
            Shape::Kinded(kind) => self.row(ty, &types[kind]),
            Shape::Universal(n, name) => {
                let name =
                    self.universals.get(n as usize).map_or(&self.env.names[name], String::as_str);
                self.layout.text(&quote(false, name));
            }
            Shape::Var(_) | Shape::Link(_) => {
                _ = self.layout.text(&self.variables.name(self.env, ty))
            }
        }
    }

    /// The left of an arrow. An optional parameter is written without its `option`.
    fn domain(&mut self, arrow: Head, mut ty: Ty, mark: Option<Attribute>) {
        if let Head::Labelled { label, optional } = arrow {
            self.layout
                .text(if optional { "?" } else { "" })
                .text(&self.env.names[label])
                .text(":");
            ty = self.env.types.as_option(ty).filter(|_| optional).unwrap_or(ty);
        }
        self.with_mark(Precedence::Tuple, ty, mark);
    }

    /// The type of an `external`, with a mark or none for each argument and for the result.
    pub(super) fn marked(&mut self, ty: Ty, marks: &[Option<Attribute>]) {
        let types = &self.env.types;
        match (types.shape(ty), marks) {
            (Shape::Compound(head, parts), &[mark, _, ..]) => {
                self.layout.open(Structural, 0);
                self.domain(head, types[parts][0], mark);
                self.layout.text(" ->").space();
                deep(|| self.marked(types[parts][1], &marks[1..]));
                self.layout.close();
            }
            _ => self.with_mark(Precedence::Arrow, ty, marks[0]),
        }
    }

    fn with_mark(&mut self, place: Precedence, ty: Ty, mark: Option<Attribute>) {
        let Some(mark) = mark else { return self.ty_at(place, ty) };
        self.enclosed(true, |this| {
            this.ty(ty);
            this.layout.text(" [@").text(mark.name()).text("]");
        });
    }

    pub(super) fn separated(&mut self, place: Precedence, separator: &str, types: &[Ty]) {
        for (n, &ty) in types.iter().enumerate() {
            if n > 0 {
                self.layout.text(separator).space();
            }
            self.ty_at(place, ty);
        }
    }

    /// `(arguments) decl`
    pub(super) fn applied(&mut self, id: DeclId, arguments: &[Ty]) {
        if let Some(package) = self.env.abstraction.packages.get(&id) {
            return self.package(package, arguments);
        }
        let arguments = &arguments[..self.env.declarations[id].arity()];
        self.layout.open(Structural, 0);
        match arguments {
            [] => {}
            [only] => self.ty_at(Precedence::Simple, *only),
            _ => self.enclosed(true, |this| this.separated(Precedence::Alias, ",", arguments)),
        }
        if !arguments.is_empty() {
            self.layout.space();
        }
        let decl = &self.env.declarations[id];
        self.layout.text(&self.paths.of(decl.home, decl.name, Member::Type(id))).close();
    }

    /// The type of a method or a field, after these variables if it has any.
    pub(super) fn poly(&mut self, universals: &[Ty], ty: Ty) {
        let types = &self.env.types;
        let Shape::Compound(Head::Poly(count), body) = types.shape(ty) else { return self.ty(ty) };
        let (mut names, mut left) = (vec![String::new(); count as usize], count);
        self.layout.open(Filling, 2);
        for &part in universals {
            if let Shape::Universal(n, name) = types.shape(part)
                && names[n as usize].is_empty()
            {
                let name = self.variables.take(Some(&self.env.names[name]));
                left -= 1;
                self.layout
                    .text(&quote(false, &name))
                    .text(if left == 0 { "." } else { "" })
                    .space();
                names[n as usize] = name;
            }
        }
        let outer = std::mem::replace(&mut self.universals, names);
        self.ty(types[body][0]);
        self.layout.close();
        std::mem::replace(&mut self.universals, outer)
            .iter()
            .for_each(|name| self.variables.release(name));
    }
}
