//! The choice of a case. Inverting the value's derivation gives one for each variable.

use tycert_schema::{self as schema, Form, Literal, TypeAtom, TypeId};

use super::derivation::*;
use super::reduce::{Reducer, Step};
use super::substitute::{Replacement, Substitution};
use crate::eval::runtime::{Abort, Halt, Result};
use crate::stack::deep;

/// For each variable, the atoms that it is generalised over, and its value.
type Bindings = Vec<(Vec<TypeAtom>, Tree)>;

/// What the patterns are tried on.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Subject {
    Value,
    /// An exception, in a `match`.
    Raised,
}

impl Reducer<'_, '_> {
    /// `match v with cases`
    pub fn select(&mut self, scrutinee: &Claim, cases: &Cases, ty: TypeId) -> Result<Tree> {
        let outer = self.world.loose.len();
        let value = self.world.instantiate(scrutinee, &cases.arguments, Vec::new())?;
        let local = [&cases.variables[..], &self.world.loose.split_off(outer)].concat();
        let again = |cases| Term::Match(scrutinee.clone(), cases);
        let chosen = self.choose((&value, Subject::Value), cases, &local, again, ty)?;
        Ok(chosen.unwrap_or_else(|| self.failure("Match_failure", ty)))
    }

    /// `try raise v with cases`, or with the scrutinee that raised it, `match raise v with cases`.
    pub fn catch(
        &mut self,
        exception: Tree,
        scrutinee: Option<&Claim>,
        cases: &Cases,
        ty: TypeId,
    ) -> Result<Step> {
        let chosen = match scrutinee {
            None => {
                let raised = self.world.raise(exception.clone(), ty);
                let again = |cases| Term::Try(raised, cases);
                self.choose((&exception, Subject::Value), cases, &cases.variables, again, ty)?
            }
            Some(scrutinee) => {
                // Its variables have become garbage, so the new scrutinee has others.
                let nothing = node(Term::Literal(Literal::Unit), scrutinee.body.ty);
                let mut claim = Substitution::new(self.world, Vec::new())
                    .claim(&Claim { body: nothing, ..scrutinee.clone() }, 0)?;
                claim.body = self.world.raise(exception.clone(), claim.body.ty);
                let again = |cases| Term::Match(claim, cases);
                self.choose((&exception, Subject::Raised), cases, &cases.variables, again, ty)?
            }
        };
        Ok(chosen.map_or(Step::Raised(exception), |reduct| Step::To(reduct, "catch")))
    }

    /// The body of the first case that matches. Under a guard, the alternative is the same term
    /// `again`, with that guard false: without the case, a flat match would not allow its tag.
    fn choose(
        &mut self,
        (value, subject): (&Tree, Subject),
        cases: &Cases,
        local: &[TypeAtom],
        again: impl FnOnce(Cases) -> Term,
        ty: TypeId,
    ) -> Result<Option<Tree>> {
        for (n, case) in cases.cases.iter().enumerate() {
            let is_closed = matches!(
                case.guard.as_ref().map(|it| &it.term),
                Some(Term::Literal(Literal::Bool(false)))
            );
            let mut bindings = Bindings::new();
            if is_closed || !self.matches(&case.pattern, value, subject, &mut bindings)? {
                continue;
            }
            let values: Vec<_> = bindings
                .into_iter()
                .map(|(variables, body)| {
                    let garbage =
                        local.iter().copied().filter(|atom| !variables.contains(atom)).collect();
                    Replacement::Value(Claim { variables, garbage, body })
                })
                .collect();
            let body = self.world.substitute(&case.body, values.clone())?;
            let Some(guard) = &case.guard else { return Ok(Some(body)) };
            let mut rest = cases.clone();
            rest.cases[n].guard = Some(self.world.literal(Literal::Bool(false)));
            let operands = vec![self.world.substitute(guard, values)?, body, node(again(rest), ty)];
            return Ok(Some(self.world.form(Form::If, operands, ty)));
        }
        Ok(None)
    }

    fn matches(
        &mut self,
        pattern: &Pattern,
        value: &Tree,
        subject: Subject,
        bindings: &mut Bindings,
    ) -> Result<bool> {
        let (parts, start) = (&pattern.parts, bindings.len());
        let mut part = |n: usize, value: &Tree, subject, bindings: &mut Bindings| {
            deep(|| self.matches(&parts[n], value, subject, bindings))
        };
        Ok(match (&pattern.shape, subject) {
            (Shape::Or(order), _) => {
                if part(0, value, subject, bindings)? {
                    return Ok(true);
                }
                bindings.truncate(start);
                let matched = part(1, value, subject, bindings)?;
                let mut right: Vec<_> = order.iter().zip(bindings.split_off(start)).collect();
                right.sort_by_key(|&(n, _)| n);
                bindings.extend(right.into_iter().map(|(_, binding)| binding));
                matched
            }
            (Shape::Form(Form::Raise, _), Subject::Raised) => {
                part(0, value, Subject::Value, bindings)?
            }
            (_, Subject::Raised) => false,
            (Shape::Any | Shape::Same, _) => true,
            (Shape::Var(atoms), _) => {
                bindings.push((atoms.clone(), value.clone()));
                true
            }
            (Shape::Alias(atoms), _) => {
                let matched = part(0, value, subject, bindings)?;
                if matched {
                    let named = parts
                        .get(1)
                        .map_or(Ok(value.clone()), |how| self.rebuild(&parts[0], how, value))?;
                    bindings.push((atoms.clone(), named));
                }
                matched
            }
            (Shape::Constant(constant), _) => is_constant(constant, &value.term),
            (Shape::Form(form, _), _) => {
                let data = self.world.contents(value);
                let Term::Form(own, _, operands) = &data.term else { return Ok(false) };
                let mut matched = own == form;
                for (pattern, operand) in parts.iter().zip(operands) {
                    matched =
                        matched && deep(|| self.matches(pattern, operand, subject, bindings))?;
                }
                matched
            }
        })
    }

    /// The derivation of a value that matches a pattern, at the type that the pattern rebuilds.
    fn rebuild(&mut self, pattern: &Pattern, how: &Pattern, value: &Tree) -> Result<Tree> {
        let n = match (&how.shape, &value.term) {
            _ if how.ty == value.ty => return Ok(value.clone()),
            (Shape::Form(form, at), Term::Form(.., operands)) => {
                let part = |n: usize| {
                    deep(|| self.rebuild(&pattern.parts[n], &how.parts[n], &operands[n]))
                };
                let operands = (0..operands.len()).map(part).collect::<Result<_>>()?;
                return Ok(node(Term::Form(form.clone(), at.clone(), operands), how.ty));
            }
            (Shape::Or(_), _) => usize::from(!self.matches(
                &pattern.parts[0],
                value,
                Subject::Value,
                &mut Vec::new(),
            )?),
            (Shape::Alias(_), _) => 0,
            _ => {
                return Err(Abort::Halt(Halt::Declined(
                    "a trace does not cover an alias that gives a location another type".into(),
                )));
            }
        };
        deep(|| self.rebuild(&pattern.parts[n], &how.parts[n], value))
    }
}

fn is_constant(pattern: &schema::Pattern, value: &Term) -> bool {
    match (pattern, value) {
        (schema::Pattern::Range(a, b), Term::Literal(Literal::Char(c))) => {
            a.min(b) <= c && c <= a.max(b)
        }
        (schema::Pattern::Literal(Literal::Float(x)), Term::Literal(Literal::Float(y))) => {
            f64::from_bits(x.0) == f64::from_bits(y.0)
        }
        (schema::Pattern::Literal(a), Term::Literal(b)) => a == b,
        _ => false,
    }
}
