//! The shapes of modules, which are terms, and of labelled functions and their calls.

use tycert_schema::*;

use super::shape::{Level, Part, Shape};
use super::sugar::{term, under};
use super::terms::Terms;
use super::{Style, Text, names};

impl<'c> Terms<'c> {
    pub(super) fn structure(&self, structure: &Structure, room: usize) -> Shape<'c> {
        let exceptions = structure.exceptions.iter().map(|&(label, _)| (label, None));
        let values = structure.values.iter().map(|&(label, value)| (label, Some(value)));
        let shape = Shape::new(Level::Atom).keyword("struct ");
        let shape = shape.list(exceptions.chain(values), room / 4, " ", |shape, (label, value)| {
            let name = names::component(self.certificate, label);
            match value {
                Some(value) => {
                    shape.keyword("let ").text(name).symbol(" = ").hole(term(value), Level::Open)
                }
                None => shape.keyword("exception ").text(name),
            }
        });
        let is_empty = structure.values.is_empty() && structure.exceptions.is_empty();
        shape.keyword(if is_empty { "end" } else { " end" })
    }

    pub(super) fn component(&self, module: TermId, label: Label) -> Shape<'c> {
        let name = names::component(self.certificate, label);
        Shape::new(Level::Projection).hole(term(module), Level::Projection).symbol(".").text(name)
    }

    pub(super) fn functor(&mut self, functor: &'c Functor) -> Shape<'c> {
        let x = self.scope.fresh([&*functor.parameter.name]);
        let shape =
            Shape::new(Level::Open).keyword("functor ").symbol("(").text(self.binder(&x[0]));
        shape.symbol(self.sign(") -> ", ") → ")).hole(under(&x, functor.body), Level::Open)
    }

    pub(super) fn let_module(&mut self, it: &'c LetModule) -> Shape<'c> {
        let x = self.scope.fresh([&*it.binder.name]);
        let shape = Shape::new(Level::Open).keyword("let module ").text(self.binder(&x[0]));
        let shape = shape.symbol(if self.is_sugared() { " = " } else { "" });
        shape
            .hole(term(it.bound), Level::Open)
            .keyword(" in ")
            .hole(under(&x, it.body), Level::Open)
    }

    /// `fun ~l:x -> e`, or `fun ~l -> e` where the variable has the label's name.
    pub(super) fn labelled(&mut self, parameter: Parameter, function: TermId) -> Shape<'c> {
        let label = self.label(parameter);
        let arrow = self.sign(" -> ", ". ");
        match self.certificate.terms.get(function) {
            Some(Term::Abs { name, body }) if self.is_sugared() => {
                let x = self.scope.fresh([&**name]);
                let (name, label) = (self.binder(&x[0]), label.as_str());
                let is_punned = [label, &label[1..]].contains(&name.as_str());
                let label = Text::of(Style::Constant, label);
                let shape = self.lambda().text(label);
                let shape = if is_punned { shape } else { shape.symbol(":").text(name) };
                shape.symbol(arrow).hole(under(&x, *body), Level::Open)
            }
            Some(Term::Function(cases))
                if self.is_sugared() && matches!(**cases, [Case { guard: None, .. }]) =>
            {
                let locals = self.locals(&cases[0].names);
                let pattern = Part::Pattern(cases[0].pattern, locals.clone().into());
                let shape = self.lambda().text(label).symbol(":").hole(pattern, Level::Atom);
                shape.symbol(arrow).hole(under(&locals, cases[0].body), Level::Open)
            }
            _ => Shape::new(Level::Open).text(label).symbol(": ").hole(term(function), Level::Open),
        }
    }

    /// `f ~l:a b`, with `_` for an argument that is left for later.
    pub(super) fn call(
        &self,
        arguments: &[Argument],
        function: TermId,
        given: &[TermId],
        room: usize,
    ) -> Shape<'c> {
        let mut given = given.iter();
        let shape = Shape::new(Level::Application).hole(term(function), Level::Application);
        shape.symbol(" ").list(arguments, room / 2, " ", |mut shape, argument| {
            if let Some(parameter) = argument.parameter {
                shape = shape.text(self.label(parameter)).symbol(":");
            }
            match if argument.later { None } else { given.next() } {
                Some(&operand) => shape.hole(term(operand), Level::Projection),
                None => shape.symbol("_"),
            }
        })
    }

    fn label(&self, Parameter { label, optional }: Parameter) -> Text {
        Text::of(Style::Constant, if optional { "?" } else { "~" })
            .then(&names::label(self.certificate, label))
    }
}
