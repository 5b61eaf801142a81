//! Which steps the compact view may join, shorten or leave out.

use tycert_schema::*;

use super::View;
use crate::render::tree::{Node, Shape};
use crate::show::names;

impl View<'_> {
    /// The shape of a step, whose premises have been drawn.
    pub(super) fn shape(&self, step: &Step, node: &Node) -> Shape {
        let certificate = self.certificate;
        let premise = node.premises.first().map(|it| self.tree.nodes[it.0].shape);
        match (&step.rule, certificate.terms.get(step.term)) {
            (Rule::Const, _) => Shape::Constant,
            (Rule::Var(_) | Rule::Taut, _) if self.library_name(step.term).is_some() => {
                Shape::Library
            }
            (Rule::Inst(_), _) if premise == Some(Shape::Library) => Shape::Library,
            (Rule::Var(arguments), _) if arguments.is_empty() => Shape::Variable,
            (Rule::Taut, _) if matches!(step.ty, Polytype::Type(_)) => Shape::Variable,
            (Rule::Var(_) | Rule::Taut, _) => Shape::Instance,
            (Rule::Inst(_) | Rule::Gen(_), _) if premise == Some(Shape::Instance) => {
                Shape::Instance
            }
            (Rule::Component(..), _) if premise == Some(Shape::Library) => Shape::Library,
            (Rule::Component(_, arguments), _) if premise == Some(Shape::Variable) => {
                if arguments.is_empty() { Shape::Variable } else { Shape::Path }
            }
            (Rule::Structure(_), _) => Shape::Structure,
            (Rule::App, Some(&Term::App(function, _))) => {
                Shape::Application { is_operator: self.is_operator(function) }
            }
            (Rule::Abs(_) | Rule::Let(_), _) => Shape::Chain,
            (Rule::Form(_), Some(Term::Form(form, operands))) => match certificate.forms.get(*form)
            {
                Some(Form::If | Form::When | Form::Sequence | Form::And | Form::Or) => Shape::Chain,
                Some(&Form::Construct(variant, n)) => match self.constructor(variant, n) {
                    Some("::") => Shape::Cons,
                    Some("[]") if operands.is_empty() => Shape::Nil,
                    _ if operands.is_empty() => Shape::Constant,
                    _ => Shape::Other,
                },
                Some(Form::Exception(_)) if operands.is_empty() => Shape::Constant,
                _ => Shape::Other,
            },
            _ => Shape::Other,
        }
    }

    /// The name of a term that the program takes from the library. What the user assumes, the
    /// user wants to see.
    fn library_name(&self, term: TermId) -> Option<&str> {
        let &Term::Free(atom) = self.certificate.terms.get(term)? else { return None };
        let assumption = self.certificate.assumptions.get(atom)?;
        matches!(assumption.origin, Origin::Prelude | Origin::Format(_))
            .then_some(&*assumption.name)
    }

    /// Whether this function and one more argument are written as an operator of the library.
    fn is_operator(&self, function: TermId) -> bool {
        let is_prefix = |name: &str| name.starts_with(['!', '~']) && name != "!=";
        let operator = |term| self.library_name(term).filter(|name| names::is_operator(name));
        match self.certificate.terms.get(function) {
            Some(&Term::App(head, _)) => operator(head).is_some_and(|name| !is_prefix(name)),
            _ => operator(function).is_some_and(is_prefix),
        }
    }

    fn constructor(&self, variant: DeclarationId, n: u32) -> Option<&str> {
        match &self.certificate.declarations.get(variant)?.definition {
            Definition::Variant(constructors) => Some(&constructors.get(n as usize)?.name),
            _ => None,
        }
    }
}
