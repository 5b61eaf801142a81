//! The shapes of primitive forms and of patterns, which share the forms that build data.

use tycert_schema::*;

use super::scope::clipped;
use super::shape::{Level, Part, PatternNames, Shape};
use super::sugar::{binary, term, under};
use super::terms::Terms;
use super::{Style, Text, names, rules};

impl<'c> Terms<'c> {
    pub(super) fn term_form(&mut self, id: FormId, operands: &[TermId], room: usize) -> Shape<'c> {
        use Level::*;
        let Some(form) = self.certificate.forms.get(id) else {
            return Shape::atom(names::missing("form", id.0));
        };
        let new = Shape::new;
        let prefix = |word, e| new(Application).keyword(word).hole(term(e), Projection);
        let test = |c, a| {
            new(If).keyword("if ").hole(term(c), Open).keyword(" then ").hole(term(a), Assignment)
        };
        let project =
            |level, r, field| new(level).hole(term(r), Projection).symbol(".").text(field);
        match (form, operands) {
            (Form::If, &[c, a, b]) => test(c, a).keyword(" else ").hole(term(b), If),
            (Form::When, &[c, a]) => test(c, a),
            (Form::And, &[a, b]) => binary(term(a), "&&", term(b), [And, Comparison, And]),
            (Form::Or, &[a, b]) => binary(term(a), "||", term(b), [Or, And, Or]),
            (Form::Sequence, &[a, b]) => {
                new(Sequence).hole(term(a), If).symbol("; ").hole(term(b), Open)
            }
            (Form::While, &[c, e]) => {
                let shape = new(If).keyword("while ").hole(term(c), Open);
                shape.keyword(" do ").hole(term(e), Open).keyword(" done")
            }
            (Form::ForUp, &[a, b, e]) => self.for_loop(a, " to ", b, e),
            (Form::ForDown, &[a, b, e]) => self.for_loop(a, " downto ", b, e),
            (&Form::Labelled(parameter), &[f]) => self.labelled(parameter, f),
            (Form::Call(arguments), [f, given @ ..]) => self.call(arguments, *f, given, room),
            (Form::Unreachable, []) => new(Atom).symbol("."),
            (Form::Raise, &[e]) => prefix("raise ", e),
            (Form::Assert, &[e]) => prefix("assert ", e),
            (Form::AssertFalse, []) => new(Application).keyword("assert false"),
            (&Form::LetException(exception), &[e]) => {
                let shape = new(Open).keyword("let exception ").text(self.exception(exception));
                shape.keyword(" in ").hole(term(e), Open)
            }
            (&Form::Field(record, n), &[r]) => project(Projection, r, self.field(record, n)),
            (&Form::Get(l), &[r]) => project(Projection, r, names::label(self.certificate, l)),
            (&Form::Assign(record, n), &[r, e]) => project(Assignment, r, self.field(record, n))
                .symbol(self.sign(" <- ", " ← "))
                .hole(term(e), Assignment),
            (Form::Update(record, fields), [r, values @ ..]) => {
                let shape = new(Atom).symbol("{").hole(term(*r), Projection).keyword(" with ");
                let names = fields.iter().map(|&n| self.field(*record, n));
                record_fields(shape, names.zip(values.iter().copied().map(term)), room)
            }
            _ => self.data(form, operands.iter().copied().map(term).take(room + 2).collect(), room),
        }
    }

    fn for_loop(&mut self, from: TermId, way: &'static str, to: TermId, body: TermId) -> Shape<'c> {
        let shape = Shape::new(Level::If).keyword("for ");
        let (shape, body) = match self.certificate.terms.get(body) {
            Some(Term::Abs { name, body }) if self.is_sugared() => {
                let i = self.scope.fresh([&**name]);
                (shape.text(self.binder(&i[0])).symbol(" = "), under(&i, *body))
            }
            _ => (shape, term(body)),
        };
        let shape = shape.hole(term(from), Level::Open).keyword(way).hole(term(to), Level::Open);
        shape.keyword(" do ").hole(body, Level::Open).keyword(" done")
    }

    pub(super) fn pattern_shape(
        &self,
        id: PatternId,
        names: &PatternNames<'c>,
        room: usize,
    ) -> Shape<'c> {
        let variable = |n: usize| match names.locals.get(names.first.saturating_add(n)) {
            Some(local) if self.is_sugared() || local.atom.is_some() => local.text(self.notation),
            _ => Text::of(Style::Symbol, "□"),
        };
        let character = |code| names::literal(&Literal::Char(code), 0);
        let parts = self.subpatterns(id, names).take(room + 2);
        let parts: Vec<_> = parts.map(|(part, names)| Part::Pattern(part, names)).collect();
        match (self.certificate.patterns.get(id), &parts[..]) {
            (Some(Pattern::Any), _) => Shape::new(Level::Atom).symbol("_"),
            (Some(Pattern::Var), _) => Shape::atom(variable(0)),
            (Some(Pattern::Literal(value)), _) => {
                Shape::atom(names::literal(value, room.max(8) - 3))
            }
            (Some(&Pattern::Range(low, high)), _) => {
                Shape::new(Level::Sum).text(character(low)).symbol(" .. ").text(character(high))
            }
            (Some(&Pattern::Alias(aliased)), [inner]) => Shape::new(Level::Open)
                .hole(inner.clone(), Level::Open)
                .keyword(" as ")
                .text(variable(self.variables(aliased))),
            (Some(Pattern::Or { .. }), [left, right]) => Shape::new(Level::Alternative)
                .hole(left.clone(), Level::Alternative)
                .symbol(" | ")
                .hole(right.clone(), Level::Or),
            (Some(&Pattern::Form(form, _)), _) => match self.certificate.forms.get(form) {
                Some(form) => self.data(form, parts, room),
                None => Shape::atom(names::missing("form", form.0)),
            },
            _ => Shape::atom(names::missing("pattern", id.0)),
        }
    }

    /// The parts of a pattern, each with its variables.
    pub fn subpatterns(
        &self,
        id: PatternId,
        names: &PatternNames<'c>,
    ) -> Box<dyn Iterator<Item = (PatternId, PatternNames<'c>)> + '_> {
        let mut names = names.clone();
        match self.certificate.patterns.get(id) {
            Some(&Pattern::Alias(inner)) => Box::new([(inner, names)].into_iter()),
            Some(Pattern::Or { left, right, order }) => {
                let of_left = |&n: &u32| names.locals.get(names.first.saturating_add(n as usize));
                let locals: super::Locals =
                    order.iter().take(names.locals.len()).map_while(of_left).copied().collect();
                Box::new([(*left, names), (*right, locals.into())].into_iter())
            }
            Some(Pattern::Form(_, parts)) => Box::new(parts.iter().map(move |&part| {
                let own = names.clone();
                names.first = names.first.saturating_add(self.variables(part));
                (part, own)
            })),
            _ => Box::new(std::iter::empty()),
        }
    }

    /// A form that is both a term and a pattern, or one with the wrong number of operands.
    fn data(&self, form: &Form, operands: Vec<Part<'c>>, room: usize) -> Shape<'c> {
        let certificate = self.certificate;
        let atom = |open| Shape::new(Level::Atom).symbol(open);
        match (form, &operands[..]) {
            (Form::Tuple(_), _) => items(atom("("), operands, ", ", room).symbol(")"),
            (Form::Array(_), _) => items(atom("[|"), operands, "; ", room).symbol("|]"),
            (Form::Lazy | Form::Raise, [operand]) => Shape::new(Level::Application)
                .keyword(if *form == Form::Lazy { "lazy " } else { "exception " })
                .hole(operand.clone(), Level::Projection),
            (Form::Construct(..), [head, tail]) if self.constructor(form) == Some("::") => {
                self.cons(head, tail, room)
            }
            (Form::Construct(..), _) => {
                let name = self.constructor(form).unwrap_or_default();
                construct(names::value(Style::Constant, name), operands, room)
            }
            (&Form::Exception(exception), _) => {
                construct(self.exception(exception), operands, room)
            }
            (&Form::Tag(tag) | &Form::ConstantTag(tag), _) => {
                construct(names::tag(certificate, tag), operands, room)
            }
            (&Form::Record(record), _) => {
                record_fields(atom("{"), (0..).map(|n| self.field(record, n)).zip(operands), room)
            }
            (Form::Structure(labels), _) => {
                let names = labels.iter().map(|&label| names::label(certificate, label));
                record_fields(atom("{"), names.zip(operands), room)
            }
            _ => construct(Text::of(Style::Keyword, rules::form_name(form)), operands, room),
        }
    }

    /// `[a; b]` if the list ends in `[]`, and `a :: b` if it is seen not to.
    fn cons(&self, head: &Part<'c>, tail: &Part<'c>, room: usize) -> Shape<'c> {
        let (mut elements, mut rest) = (vec![head.clone()], tail.clone());
        while elements.len() <= room / 2 {
            match self.constructed(&rest) {
                Some(("::", mut operands)) if operands.len() == 2 => {
                    rest = operands.swap_remove(1);
                    elements.append(&mut operands);
                }
                Some(("[]", operands)) if operands.is_empty() => {
                    let shape = Shape::new(Level::Atom).symbol("[");
                    return items(shape, elements, "; ", room).symbol("]");
                }
                _ => break,
            }
        }
        let shape = Shape::new(Level::Cons).hole(head.clone(), Level::Sum);
        shape.symbol(" :: ").hole(tail.clone(), Level::Cons)
    }

    /// The constructor at the head of a part, and its first operands.
    fn constructed(&self, part: &Part<'c>) -> Option<(&'c str, Vec<Part<'c>>)> {
        let (form, operands) = match part {
            Part::Term(id, _) => match self.certificate.terms.get(*id)? {
                Term::Form(form, parts) => (form, parts.iter().take(3).map(|&e| term(e)).collect()),
                _ => return None,
            },
            Part::Pattern(id, names) => match self.certificate.patterns.get(*id)? {
                Pattern::Form(form, _) => {
                    let parts = self.subpatterns(*id, names).take(3);
                    (form, parts.map(|(part, names)| Part::Pattern(part, names)).collect())
                }
                _ => return None,
            },
        };
        Some((self.constructor(self.certificate.forms.get(*form)?)?, operands))
    }

    fn constructor(&self, form: &Form) -> Option<&'c str> {
        let &Form::Construct(variant, n) = form else { return None };
        match &self.certificate.declarations.get(variant)?.definition {
            Definition::Variant(constructors) => Some(clipped(&constructors.get(n as usize)?.name)),
            Definition::Indexed(constructors) => Some(clipped(&constructors.get(n as usize)?.name)),
            _ => None,
        }
    }

    fn exception(&self, id: ExceptionId) -> Text {
        match self.certificate.exceptions.get(id) {
            Some(exception) => names::value(Style::Constant, clipped(&exception.constructor.name)),
            None => names::missing("exception", id.0),
        }
    }

    fn field(&self, record: DeclarationId, n: u32) -> Text {
        let field = match self.certificate.declarations.get(record).map(|d| &d.definition) {
            Some(Definition::Record { fields, .. }) => fields.get(n as usize),
            _ => None,
        };
        let name = |field: &Field| names::identifier(Style::Constant, clipped(&field.name));
        field.map_or_else(|| names::missing("field", n), name)
    }
}

fn items<'c>(
    shape: Shape<'c>,
    items: Vec<Part<'c>>,
    between: &'static str,
    room: usize,
) -> Shape<'c> {
    shape.list(items, room / 2, between, |shape, item| shape.hole(item, Level::Or))
}

fn construct<'c>(name: Text, operands: Vec<Part<'c>>, room: usize) -> Shape<'c> {
    let applied = |name| Shape::new(Level::Negation).text(name).symbol(" ");
    match &operands[..] {
        [] => Shape::atom(name),
        [operand] => applied(name).hole(operand.clone(), Level::Projection),
        _ => items(applied(name).symbol("("), operands, ", ", room).symbol(")"),
    }
}

fn record_fields<'c>(
    shape: Shape<'c>,
    fields: impl Iterator<Item = (Text, Part<'c>)>,
    room: usize,
) -> Shape<'c> {
    let field =
        |shape: Shape<'c>, (name, value)| shape.text(name).symbol(" = ").hole(value, Level::Or);
    shape.list(fields, room / 4, "; ", field).symbol("}")
}
