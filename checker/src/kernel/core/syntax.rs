//! Well-formed forms, patterns and terms, and what the rules need to know of each.
//!
//! Parts are earlier rows, so one pass over each table finds it all.

use tycert_schema::*;

use super::rejection::{Result, Violation, distinct, ensure, increasing, only_in, row};
use super::types::Types;

#[derive(Clone, Copy, Default)]
pub struct PatternFacts {
    /// How many variables it binds.
    pub variables: usize,
    /// Whether it catches an exception.
    catches: bool,
}

#[derive(Default)]
pub struct Syntax {
    /// For a form that can be a value, the first operand that must then be one. Those before
    /// it are evaluated for their effects, and leave nothing in the result.
    forms: Vec<Option<usize>>,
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
        match *form {
            Tuple(components) => ensure(components >= 2, Violation::TooFew("components"))?,
            Construct(id, n) => ensure((n as usize) < constructors(c, id)?, Violation::WrongForm)?,
            Exception(id) | LetException(id) => _ = row("exceptions", c.exceptions.rows(), id)?,
            Record(id) => types.spend(fields(c, id)?.len())?,
            Field(id, n) => _ = mutable(c, id, n)?,
            Assign(id, n) => ensure(mutable(c, id, n)?, Violation::Immutable)?,
            Update(_, ref changed) => {
                ensure(!changed.is_empty(), Violation::TooFew("fields"))?;
                increasing("fields", changed)?;
            }
            Array(_) => only_in(c, Ocaml, "array")?,
            Tag(tag) => labels(c, &[tag])?,
            ConstantTag(tag) => only_in(c, Ocaml, "tag without argument").and(labels(c, &[tag]))?,
            Get(field) => only_in(c, Pure, "undeclared record").and(labels(c, &[field]))?,
            Structure(ref all) => only_in(c, Pure, "undeclared record").and(labels(c, all))?,
            Labelled(parameter) => labels(c, &[parameter.label])?,
            Call(ref arguments) => {
                ensure(!arguments.is_empty(), Violation::TooFew("arguments"))?;
                let mut given = arguments.iter().filter_map(|argument| argument.parameter);
                given.try_for_each(|parameter| labels(c, &[parameter.label]))?;
            }
            _ => {}
        }
        self.forms.push(match *form {
            Tuple(_) | Construct(..) | Exception(_) | Tag(_) | ConstantTag(_) | Structure(_)
            | Field(..) | Get(_) | Array(0) | Lazy | Raise | Assert | AssertFalse => Some(0),
            Labelled(_) | Unreachable => Some(0),
            Call(ref arguments) => arguments[0].later.then_some(0),
            If | When | Sequence => Some(1),
            Record(id) => fields(c, id)?.iter().all(|field| !field.mutable).then_some(0),
            Update(id, ref changed) => all(changed, |&n| Ok(!mutable(c, id, n)?))?.then_some(0),
            _ => None,
        });
        Ok(())
    }

    pub fn read_pattern(&mut self, c: &Certificate, pattern: &Pattern) -> Result {
        use Form::*;
        let (variables, catches) = match pattern {
            Pattern::Any | Pattern::Literal(_) | Pattern::Range(..) => (0, false),
            Pattern::Var => (1, false),
            Pattern::Alias(inner) => (self.variables(&[*inner])?.saturating_add(1), false),
            Pattern::Or { left, right, order } => {
                let (left, right) = (self.pattern(*left)?, self.pattern(*right)?);
                let mut sorted = order.to_vec();
                sorted.sort_unstable();
                let permutes = sorted.iter().map(|&n| n as usize).eq(0..left.variables);
                ensure(permutes && left.variables == right.variables, Violation::OrPattern)?;
                (left.variables, left.catches || right.catches)
            }
            Pattern::Form(form, operands) => match row("forms", c.forms.rows(), *form)? {
                form @ (Tuple(_) | Construct(..) | Exception(_) | Record(_) | Array(_) | Lazy
                | Tag(_) | ConstantTag(_) | Raise) => (self.variables(operands)?, *form == Raise),
                _ => return Err(Violation::WrongForm),
            },
            _ => return Err(Violation::WrongCalculus("pattern")),
        };
        self.patterns.push(PatternFacts { variables, catches });
        Ok(())
    }

    /// How many variables these parts of a pattern bind. None of them may catch an exception:
    /// it has no value of their type to name.
    fn variables(&self, parts: &[PatternId]) -> Result<usize> {
        parts.iter().try_fold(0, |sum, &part| {
            let PatternFacts { variables, catches } = self.pattern(part)?;
            ensure(!catches, Violation::WrongForm).map(|()| variables.saturating_add(sum))
        })
    }

    pub fn read_term(&mut self, c: &Certificate, term: &Term) -> Result {
        let values = |terms: &[TermId]| all(terms, |&term| self.is_value(term));
        let ocaml = |construct| only_in(c, Calculus::Ocaml, construct);
        // Every part is looked up, even where the answer does not depend on it.
        let value = match *term {
            Term::Bound(_) | Term::Free(_) | Term::Literal(_) => true,
            Term::Abs { body, .. } => values(&[body]).map(|_| true)?,
            Term::Function(ref cases) => self.cases(cases).map(|_| true)?,
            Term::App(function, argument) => values(&[function, argument]).map(|_| false)?,
            Term::Try { body, ref cases } => {
                values(&[body]).and(self.cases(cases)).map(|_| false)?
            }
            Term::Let { bound, body, .. } => values(&[bound, body])?,
            Term::Match { scrutinee, ref cases } => values(&[scrutinee])? & self.cases(cases)?,
            Term::Rec(ref bindings) => {
                ensure(!bindings.is_empty(), Violation::TooFew("bindings"))?;
                all(bindings, |binding| self.is_value(binding.body))?
            }
            Term::Form(form, ref operands) => {
                let first = *row("forms", &self.forms, form)?;
                let (effects, kept) = operands.split_at(first.unwrap_or(0).min(operands.len()));
                values(effects).and(values(kept))? && first.is_some()
            }
            Term::Object(ref object) => {
                let (methods, bodies): (Vec<_>, Vec<_>) = object.methods.iter().copied().unzip();
                ocaml("object").and(labels(c, &methods)).and(values(&bodies)).map(|_| true)?
            }
            Term::Send(object, method) => {
                ocaml("object").and(labels(c, &[method])).and(values(&[object])).map(|_| false)?
            }
            Term::Coerce(inner) => ocaml("coercion").and(values(&[inner]))?,
            Term::Structure(ref it) => {
                let (names, parts): (Vec<_>, Vec<_>) = it.values.iter().copied().unzip();
                labels(c, &names).and(exceptions(c, &it.exceptions)).and(values(&parts))?
            }
            Term::Component(module, label) => labels(c, &[label]).and(values(&[module]))?,
            Term::Seal(module) => values(&[module])?,
            Term::Functor(ref it) => {
                exceptions(c, &it.parameter.exceptions).and(values(&[it.body])).map(|_| true)?
            }
            Term::LetModule(ref it) => {
                exceptions(c, &it.binder.exceptions).and(values(&[it.bound, it.body]))?
            }
            _ => return Err(Violation::WrongCalculus("term")),
        };
        self.values.push(value);
        Ok(())
    }

    /// Whether the cases keep a match on a value a value.
    fn cases(&self, cases: &[Case]) -> Result<bool> {
        ensure(!cases.is_empty(), Violation::TooFew("cases"))?;
        all(cases, |case| {
            let guard = case.guard.map_or(Ok(true), |guard| self.is_value(guard))?;
            Ok(guard & self.is_value(case.body)? & !self.pattern(case.pattern)?.catches)
        })
    }
}

/// Whether it holds of all. It looks at each, so that no error is passed over.
fn all<T>(list: &[T], holds: impl Fn(&T) -> Result<bool>) -> Result<bool> {
    list.iter().try_fold(true, |so_far, member| Ok(holds(member)? && so_far))
}

/// The labels exist and are distinct.
pub fn labels(c: &Certificate, labels: &[Label]) -> Result {
    labels.iter().try_for_each(|&label| row("labels", c.labels.rows(), label).map(drop))?;
    distinct("labels", labels.iter()).map(drop)
}

/// The rows exist, under distinct labels.
pub fn exceptions(c: &Certificate, list: &[(Label, ExceptionId)]) -> Result {
    list.iter().try_for_each(|&(_, id)| row("exceptions", c.exceptions.rows(), id).map(drop))?;
    labels(c, &Vec::from_iter(list.iter().map(|&(label, _)| label)))
}

fn constructors(c: &Certificate, id: DeclarationId) -> Result<usize> {
    match &row("declarations", c.declarations.rows(), id)?.definition {
        Definition::Variant(constructors) => Ok(constructors.len()),
        Definition::Indexed(constructors) => Ok(constructors.len()),
        _ => Err(Violation::WrongForm),
    }
}

fn fields(c: &Certificate, id: DeclarationId) -> Result<&[Field]> {
    match &row("declarations", c.declarations.rows(), id)?.definition {
        Definition::Record { fields, .. } => Ok(fields),
        _ => Err(Violation::WrongForm),
    }
}

/// Whether the n-th field of a record can be assigned.
pub fn mutable(c: &Certificate, id: DeclarationId, n: u32) -> Result<bool> {
    fields(c, id)?.get(n as usize).map(|field| field.mutable).ok_or(Violation::WrongForm)
}
