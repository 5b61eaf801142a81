//! The shapes of terms, with the sugar that the certificate has lost put back.
//!
//! The nameless notation restores none that would hide a binder or a variable.

use tycert_schema::*;

use super::scope::{Local, Locals, clipped};
use super::shape::{Level, Part, Piece, Shape, infix};
use super::terms::Terms;
use super::{Notation, Style, Text, names};

pub(super) fn term<'c>(term: TermId) -> Part<'c> {
    Part::Term(term, None)
}

pub(super) fn under<'c>(locals: &Locals<'c>, term: TermId) -> Part<'c> {
    Part::Term(term, Some(locals.clone()))
}

impl<'c> Terms<'c> {
    /// The shape of a term. No list in it is much longer than `room`.
    pub(super) fn term_shape(&mut self, id: TermId, room: usize) -> Shape<'c> {
        let certificate = self.certificate;
        let open = Shape::new;
        match certificate.terms.get(id) {
            Some(&Term::Bound(index)) => Shape::atom(self.bound(index)),
            Some(&Term::Free(atom)) => Shape::atom(self.free(atom, room.max(8) - 3)),
            Some(Term::Literal(literal)) => Shape::atom(names::literal(literal, room.max(8) - 3)),
            Some(&Term::Primitive(primitive)) => {
                Shape::atom(names::value(Style::Keyword, super::hmx::primitive(primitive)))
            }
            Some(Term::Abs { name, body }) => {
                let x = self.scope.fresh([&**name]);
                let shape = self.lambda().text(self.binder(&x[0]));
                shape.symbol(self.sign(" -> ", ". ")).hole(under(&x, *body), Level::Open)
            }
            Some(&Term::App(function, argument)) => self.application(function, argument),
            Some(Term::Let { name, bound, body }) => self.let_in(name, *bound, *body, room),
            Some(Term::Rec(bindings)) => self.recursion(bindings, room),
            Some(Term::Match { scrutinee, cases }) => self.matching(*scrutinee, cases, room),
            Some(Term::Function(cases)) => self.function(cases, room),
            Some(Term::Try { body, cases }) => {
                let shape = open(Level::Open).keyword("try ").hole(term(*body), Level::Open);
                self.cases(shape.keyword(" with "), cases, room)
            }
            Some(Term::Form(form, operands)) => self.term_form(*form, operands, room),
            Some(Term::Object(object)) => self.object(object, room),
            Some(&Term::Send(object, label)) => open(Level::Projection)
                .hole(term(object), Level::Projection)
                .symbol("#")
                .text(names::label(certificate, label)),
            Some(&Term::Coerce(inner)) => {
                open(Level::Atom).symbol("(").hole(term(inner), Level::If).symbol(" :> _)")
            }
            Some(Term::Structure(structure)) => self.structure(structure, room),
            Some(&Term::Component(module, label)) => self.component(module, label),
            Some(&Term::Seal(inner)) => {
                open(Level::Atom).symbol("(").hole(term(inner), Level::If).symbol(" : _)")
            }
            Some(Term::Functor(functor)) => self.functor(functor),
            Some(Term::LetModule(binding)) => self.let_module(binding),
            _ => Shape::atom(names::missing("term", id.0)),
        }
    }

    fn bound(&self, index: u32) -> Text {
        match self.scope.bound(index) {
            Some(local) if self.is_sugared() || local.atom.is_some() => local.text(self.notation),
            _ => Text::of(Style::Symbol, &format!("#{index}")),
        }
    }

    /// A variable where it is bound.
    pub(super) fn binder(&self, local: &Local) -> Text {
        if self.is_sugared() { local.text(self.notation) } else { Text::default() }
    }

    pub(super) fn is_sugared(&self) -> bool {
        self.notation != Notation::Nameless
    }

    pub(super) fn sign(&self, ocaml: &'static str, paper: &'static str) -> &'static str {
        if self.notation == Notation::Ocaml { ocaml } else { paper }
    }

    pub(super) fn lambda(&self) -> Shape<'c> {
        Shape::new(Level::Open).keyword(self.sign("fun ", "")).symbol(self.sign("", "λ"))
    }

    fn application(&self, function: TermId, argument: TermId) -> Shape<'c> {
        if let Some(&Term::App(head, left)) = self.certificate.terms.get(function)
            && let Some(operator) = self.operator(head)
            && let Some(levels) = infix(operator)
        {
            return binary(term(left), operator, term(argument), levels);
        }
        let prefix = |level, operator, operand| {
            Shape::new(level).text(Text::of(Style::Code, operator)).hole(term(argument), operand)
        };
        match self.operator(function) {
            Some(minus @ ("~-" | "~-.")) => {
                prefix(Level::Negation, &minus[1..], Level::Application)
            }
            Some(bang) if bang.starts_with('!') && bang != "!=" => {
                prefix(Level::Projection, bang, Level::Atom)
            }
            _ => Shape::new(Level::Application)
                .hole(term(function), Level::Application)
                .symbol(" ")
                .hole(term(argument), Level::Projection),
        }
    }

    /// The name of the term, if it is an operator that shadows no other.
    fn operator(&self, id: TermId) -> Option<&'c str> {
        let variable = match *self.certificate.terms.get(id)? {
            Term::Bound(index) => self.scope.bound(index)?,
            Term::Free(atom) => self.global(atom)?,
            Term::Primitive(primitive) => return Some(super::hmx::primitive(primitive)),
            _ => return None,
        };
        let plain = self.is_sugared() && variable.shadows == 0;
        (plain && names::is_operator(variable.name)).then_some(variable.name)
    }

    fn let_in(&mut self, name: &'c str, bound: TermId, body: TermId, room: usize) -> Shape<'c> {
        let x = self.scope.fresh([name]);
        let shape = Shape::new(Level::Open).keyword("let ");
        let shape = match self.certificate.terms.get(bound) {
            _ if !self.is_sugared() => shape.hole(term(bound), Level::Open),
            Some(Term::Rec(bindings)) if same_names(bindings, [name]) => {
                self.bindings(shape, bindings, room)
            }
            _ => shape.text(self.binder(&x[0])).symbol(" = ").hole(term(bound), Level::Open),
        };
        shape.keyword(" in ").hole(under(&x, body), Level::Open)
    }

    /// Dubois's `rec f x. e`, or `rec f. e`, or `rec f = … and g = …`.
    fn recursion(&mut self, bindings: &'c [Recursive], room: usize) -> Shape<'c> {
        let shape = Shape::new(Level::Open);
        let [Recursive { name, body, .. }] = bindings else {
            return self.bindings(shape, bindings, room);
        };
        let (locals, body) = match self.certificate.terms.get(*body) {
            _ if !self.is_sugared() => {
                let f = self.scope.fresh([&**name]);
                return shape.keyword("rec").symbol(". ").hole(under(&f, *body), Level::Open);
            }
            Some(Term::Abs { name: x, body }) => (self.scope.fresh([&**name, x]), *body),
            _ => (self.scope.fresh([&**name]), *body),
        };
        let names: Vec<_> = locals.iter().map(|local| self.binder(local)).collect();
        let shape = shape.keyword("rec ").text(Text::join(&names, " "));
        shape.symbol(". ").hole(under(&locals, body), Level::Open)
    }

    fn bindings(&mut self, shape: Shape<'c>, bindings: &'c [Recursive], room: usize) -> Shape<'c> {
        let locals = self.scope.fresh(bindings.iter().map(|binding| &*binding.name));
        shape.list(bindings.iter().enumerate(), room, " ", |shape, (n, binding)| {
            shape
                .keyword(if n == 0 { "rec " } else { "and " })
                .text(locals[n].text(self.notation))
                .symbol(" = ")
                .hole(under(&locals, binding.body), Level::Open)
        })
    }

    fn matching(&mut self, scrutinee: TermId, cases: &'c [Case], room: usize) -> Shape<'c> {
        let shape = Shape::new(Level::Open);
        let ([case @ Case { guard: None, .. }], true) = (cases, self.is_sugared()) else {
            let shape = shape.keyword("match ").hole(term(scrutinee), Level::Open);
            return self.cases(shape.keyword(" with "), cases, room);
        };
        let locals = self.locals(&case.names);
        let shape = match self.certificate.terms.get(scrutinee) {
            Some(Term::Rec(bindings))
                if same_names(bindings, case.names.iter().map(|name| &**name))
                    && self.is_tuple_of_variables(case.pattern, bindings.len()) =>
            {
                self.bindings(shape.keyword("let "), bindings, room)
            }
            _ => shape
                .keyword("let ")
                .hole(Part::Pattern(case.pattern, locals.clone().into()), Level::Open)
                .symbol(" = ")
                .hole(term(scrutinee), Level::Open),
        };
        shape.keyword(" in ").hole(under(&locals, case.body), Level::Open)
    }

    fn is_tuple_of_variables(&self, pattern: PatternId, count: usize) -> bool {
        let Certificate { patterns, forms, .. } = self.certificate;
        matches!(patterns.get(pattern), Some(Pattern::Form(form, parts))
            if matches!(forms.get(*form), Some(Form::Tuple(_)))
                && parts.len() == count
                && parts.iter().all(|&part| patterns.get(part) == Some(&Pattern::Var)))
    }

    fn function(&mut self, cases: &'c [Case], room: usize) -> Shape<'c> {
        let ([case @ Case { guard: None, .. }], true) = (cases, self.is_sugared()) else {
            return self.cases(Shape::new(Level::Open).keyword("function "), cases, room);
        };
        let locals = self.locals(&case.names);
        self.lambda()
            .hole(Part::Pattern(case.pattern, locals.clone().into()), Level::Atom)
            .symbol(self.sign(" -> ", ". "))
            .hole(under(&locals, case.body), Level::Open)
    }

    fn cases(&mut self, shape: Shape<'c>, cases: &'c [Case], room: usize) -> Shape<'c> {
        let shape = Shape { has_cases: true, ..shape };
        shape.list(cases.iter().enumerate(), room / 4, " | ", |shape, (n, case)| {
            let locals = self.locals(&case.names);
            let pattern = Part::Pattern(case.pattern, locals.clone().into());
            let mut shape = shape.hole(pattern, Level::Open);
            if let Some(guard) = case.guard {
                shape = shape.keyword(" when ").hole(under(&locals, guard), Level::Or);
            }
            let (shape, body) = (shape.symbol(self.sign(" -> ", " → ")), under(&locals, case.body));
            let last = n + 1 == cases.len();
            if last { shape.hole(body, Level::Open) } else { shape.piece(Piece::Arm(body)) }
        })
    }

    fn object(&mut self, object: &'c Object, room: usize) -> Shape<'c> {
        let this = self.scope.fresh([&*object.name]);
        let mut shape = Shape::new(Level::Application).keyword("object ");
        if self.is_sugared() && this[0].name != "_" {
            shape = shape.symbol("(").text(self.binder(&this[0])).symbol(") ");
        }
        let shape = shape.list(&object.methods, room / 4, " ", |shape, &(label, body)| {
            let shape = shape.keyword("method ").text(names::label(self.certificate, label));
            shape.symbol(" = ").hole(under(&this, body), Level::Open)
        });
        shape.keyword(if object.methods.is_empty() { "end" } else { " end" })
    }
}

pub(super) fn binary<'c>(
    left: Part<'c>,
    operator: &str,
    right: Part<'c>,
    [level, left_level, right_level]: [Level; 3],
) -> Shape<'c> {
    let style = if names::is_identifier(operator) { Style::Keyword } else { Style::Code };
    let operator = Text::of(Style::Symbol, " ").with(style, operator).with(Style::Symbol, " ");
    Shape::new(level).hole(left, left_level).text(operator).hole(right, right_level)
}

fn same_names<'n>(bindings: &[Recursive], names: impl IntoIterator<Item = &'n str>) -> bool {
    bindings.iter().map(|binding| clipped(&binding.name)).eq(names.into_iter().map(clipped))
}
