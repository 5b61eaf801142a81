//! Well-formed forms, patterns and terms, and what the rules need to know of each.
//!
//! Parts are earlier rows, so one pass over each table finds it all.

use tycert_schema::*;

use super::rejection::{Result, Violation, distinct, ensure, increasing, row};
use super::types::Types;

/// Which operands of a form must be values for it to be one.
#[derive(Clone, Copy)]
enum Value {
    Never,
    /// The others are evaluated for their effects, and leave nothing in the result.
    From(usize),
}

#[derive(Clone, Copy, Default)]
pub struct PatternFacts {
    /// How many variables it binds.
    pub variables: usize,
    /// Whether it is a tag, or a choice of tags.
    pub only_tags: bool,
    /// Whether it catches an exception.
    catches: bool,
}

#[derive(Default)]
pub struct Syntax {
    forms: Vec<Value>,
    patterns: Vec<PatternFacts>,
    values: Vec<bool>,
}

impl Syntax {
    pub fn pattern(&self, id: PatternId) -> Result<PatternFacts> {
        row("patterns", &self.patterns, id).copied()
    }

    /// Whether evaluating the term creates no state that its result can reach: OCaml's
    /// nonexpansive terms.
    pub fn is_value(&self, id: TermId) -> Result<bool> {
        row("terms", &self.values, id).copied()
    }

    pub fn read_form(&mut self, c: &Certificate, types: &mut Types, form: &Form) -> Result {
        use {Calculus::*, Form::*};
        match form {
            Array(_) => only_in(c, Ocaml, "array")?,
            ConstantTag(_) => only_in(c, Ocaml, "tag without argument")?,
            Structure(_) | Get(_) => only_in(c, Pure, "undeclared record")?,
            _ => {}
        }
        match form {
            Tuple(components) => ensure(*components >= 2, Violation::TooFew("components"))?,
            Construct(id, n) => constructor(c, *id, *n).map(drop)?,
            Exception(id) | LetException(id) => {
                row("exceptions", c.exceptions.rows(), *id).map(drop)?
            }
            Field(id, n) => field(c, *id, *n).map(drop)?,
            Assign(id, n) => ensure(field(c, *id, *n)?.mutable, Violation::Immutable)?,
            Update(_, changed) => {
                ensure(!changed.is_empty(), Violation::TooFew("fields"))?;
                increasing("fields", changed)?;
            }
            Tag(label) | ConstantTag(label) | Get(label) => labels(c, [*label])?,
            Structure(fields) => labels(c, fields.iter().copied())?,
            _ => {}
        }
        let immutable = |mutable: bool| if mutable { Value::Never } else { Value::From(0) };
        self.forms.push(match form {
            Tuple(_) | Construct(..) | Exception(_) | Tag(_) | ConstantTag(_) | Structure(_)
            | Field(..) | Get(_) | Array(0) | Lazy | Raise | Assert | AssertFalse => Value::From(0),
            If | When | Sequence => Value::From(1),
            Record(id) => {
                let fields = fields(c, *id)?;
                types.spend(fields.len())?;
                immutable(fields.iter().any(|field| field.mutable))
            }
            Update(id, changed) => {
                immutable(!all(changed.iter().map(|&n| Ok(!field(c, *id, n)?.mutable)))?)
            }
            _ => Value::Never,
        });
        Ok(())
    }

    pub fn read_pattern(&mut self, c: &Certificate, pattern: &Pattern) -> Result {
        let none = PatternFacts::default();
        let facts = match pattern {
            Pattern::Any | Pattern::Literal(_) | Pattern::Range(..) => none,
            Pattern::Var => PatternFacts { variables: 1, ..none },
            Pattern::Alias(inner) => {
                let inner = self.pattern(*inner)?;
                PatternFacts { variables: inner.variables.saturating_add(1), ..inner }
            }
            Pattern::Or { left, right, order } => {
                let (left, right) = (self.pattern(*left)?, self.pattern(*right)?);
                let mut sorted = order.to_vec();
                sorted.sort_unstable();
                let permutes = sorted.iter().map(|&n| n as usize).eq(0..left.variables);
                ensure(permutes && left.variables == right.variables, Violation::OrPattern)?;
                let only_tags = left.only_tags && right.only_tags;
                PatternFacts { only_tags, catches: left.catches || right.catches, ..left }
            }
            Pattern::Form(form, operands) => {
                use Form::*;
                let mut facts = match row("forms", c.forms.rows(), *form)? {
                    Tuple(_) | Construct(..) | Exception(_) | Record(_) | Array(_) | Lazy => none,
                    Tag(_) | ConstantTag(_) => PatternFacts { only_tags: true, ..none },
                    Raise => PatternFacts { catches: true, ..none },
                    _ => return Err(Violation::WrongForm),
                };
                for &operand in operands {
                    let variables = self.pattern(operand)?.variables;
                    facts.variables = facts.variables.saturating_add(variables);
                }
                facts
            }
            _ => return Err(Violation::WrongCalculus("pattern")),
        };
        self.patterns.push(facts);
        Ok(())
    }

    pub fn read_term(&mut self, c: &Certificate, term: &Term) -> Result {
        let values = |terms: &[TermId]| all(terms.iter().map(|&term| self.is_value(term)));
        // `&` and not `&&`, so that every part is looked up.
        let value = match term {
            Term::Bound(_) | Term::Free(_) | Term::Literal(_) => true,
            Term::Abs { body, .. } => values(&[*body]).map(|_| true)?,
            Term::Function(cases) => self.cases(cases).map(|_| true)?,
            Term::App(function, argument) => values(&[*function, *argument]).map(|_| false)?,
            Term::Try { body, cases } => values(&[*body]).and(self.cases(cases)).map(|_| false)?,
            Term::Let { bound, body, .. } => values(&[*bound, *body])?,
            Term::Match { scrutinee, cases } => values(&[*scrutinee])? & self.cases(cases)?,
            Term::Rec(bindings) => {
                ensure(!bindings.is_empty(), Violation::TooFew("bindings"))?;
                all(bindings.iter().map(|binding| self.is_value(binding.body)))?
            }
            Term::Form(form, operands) => {
                match (row("forms", &self.forms, *form)?, values(operands)?) {
                    (Value::From(0), all_values) => all_values,
                    (Value::From(first), _) => values(operands.get(*first..).unwrap_or_default())?,
                    (Value::Never, _) => false,
                }
            }
            Term::Object(object) => {
                only_in(c, Calculus::Ocaml, "object")?;
                labels(c, object.methods.iter().map(|&(label, _)| label))?;
                all(object.methods.iter().map(|&(_, body)| self.is_value(body))).map(|_| true)?
            }
            Term::Send(object, label) => {
                only_in(c, Calculus::Ocaml, "object")?;
                labels(c, [*label]).and(values(&[*object])).map(|_| false)?
            }
            Term::Coerce(inner) => {
                only_in(c, Calculus::Ocaml, "coercion").and(values(&[*inner]))?
            }
            _ => return Err(Violation::WrongCalculus("term")),
        };
        self.values.push(value);
        Ok(())
    }

    /// Whether the cases keep a match on a value a value.
    fn cases(&self, cases: &[Case]) -> Result<bool> {
        ensure(!cases.is_empty(), Violation::TooFew("cases"))?;
        all(cases.iter().map(|case| {
            let guard = case.guard.map_or(Ok(true), |guard| self.is_value(guard))?;
            Ok(guard & self.is_value(case.body)? & !self.pattern(case.pattern)?.catches)
        }))
    }
}

/// Whether all hold. It looks at each, so that no error is passed over.
fn all(mut answers: impl Iterator<Item = Result<bool>>) -> Result<bool> {
    answers.try_fold(true, |so_far, answer| Ok(answer? && so_far))
}

fn only_in(c: &Certificate, calculus: Calculus, construct: &'static str) -> Result {
    ensure(c.calculus == calculus, Violation::WrongCalculus(construct))
}

/// The labels exist and are distinct.
fn labels(c: &Certificate, labels: impl IntoIterator<Item = Label>) -> Result {
    let sorted = distinct("labels", labels.into_iter())?;
    sorted.last().map(|&last| row("labels", c.labels.rows(), last)).transpose().map(drop)
}

fn constructor(c: &Certificate, id: DeclarationId, n: u32) -> Result<&Constructor> {
    match &row("declarations", c.declarations.rows(), id)?.definition {
        Definition::Variant(all) => all.get(n as usize).ok_or(Violation::WrongForm),
        _ => Err(Violation::WrongForm),
    }
}

pub fn fields(c: &Certificate, id: DeclarationId) -> Result<&[Field]> {
    match &row("declarations", c.declarations.rows(), id)?.definition {
        Definition::Record { fields, .. } => Ok(fields),
        _ => Err(Violation::WrongForm),
    }
}

fn field(c: &Certificate, id: DeclarationId, n: u32) -> Result<&Field> {
    fields(c, id)?.get(n as usize).ok_or(Violation::WrongForm)
}
