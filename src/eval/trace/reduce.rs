//! One step of reduction, on a derivation: the evaluation contexts, and the rules for binders.
//!
//! A reduct has the type of its redex, so the steps of the context stay as they are.

use tycert_schema::{Form, Literal, TypeAtom, TypeId};

use super::derivation::*;
use super::substitute::Replacement;
use super::world::World;
use crate::eval::runtime::{Abort, Result, Runtime};
use crate::stack::deep;

/// What becomes of a closed term.
pub(super) enum Step {
    Value,
    /// It reduces, by the named rule.
    To(Tree, &'static str),
    /// It is `E[raise v]`, where E has no handler.
    Raised(Tree),
}

pub(super) struct Reducer<'a, 'io> {
    pub world: &'a mut World,
    pub runtime: &'a mut Runtime<'io>,
    /// The variables that the context generalises.
    pub generalised: Vec<TypeAtom>,
}

/// Goes on only if a part is a value. If it reduces, the whole is rebuilt around its reduct.
macro_rules! within {
    ($step:expr, $whole:expr, |$reduct:pat_param| $term:expr) => {
        match $step? {
            Step::Value => {}
            Step::To($reduct, rule) => return Ok(Step::To(node($term, $whole.ty), rule)),
            raised => return Ok(raised),
        }
    };
}

impl Reducer<'_, '_> {
    pub fn step(&mut self, tree: &Tree) -> Result<Step> {
        deep(|| self.step_as(tree, false))
    }

    /// A step under a claim. If there is one, the claim is what it has become.
    pub fn step_under(&mut self, claim: &mut Claim, in_order: bool) -> Result<Step> {
        let outer = (self.world.loose.len(), self.generalised.len());
        self.generalised.extend(&claim.variables);
        let step = match &claim.body.term {
            Term::Form(form, at, parts) if in_order => {
                self.operands(&claim.body, (form, at, parts), 0..parts.len())?
            }
            _ => self.step(&claim.body)?,
        };
        self.generalised.truncate(outer.1);
        match &step {
            Step::To(reduct, _) => {
                claim.body = reduct.clone();
                claim.garbage.extend(self.world.loose.drain(outer.0..));
            }
            Step::Raised(_) => {
                self.world.loose.extend(claim.variables.iter().chain(&claim.garbage))
            }
            Step::Value => {}
        }
        Ok(step)
    }

    /// If it is `applied`, more arguments follow it.
    fn step_as(&mut self, tree: &Tree, applied: bool) -> Result<Step> {
        let (reduct, rule) = match &tree.term {
            Term::Literal(_) | Term::Abs(..) | Term::Function(_) | Term::Object(..) => {
                return Ok(Step::Value);
            }
            Term::Bound(..) => return Err(Abort::stuck("a variable is unbound")),
            Term::Global(global, _) => return self.constant(*global, tree.ty),
            Term::App(function, argument, order) => {
                if let (Order::FromLeft, Term::App(operator, left, own)) = (order, &function.term) {
                    within!(self.step(left), tree, |reduct| {
                        let function = node(Term::App(operator.clone(), reduct, *own), function.ty);
                        Term::App(function, argument.clone(), *order)
                    });
                }
                let whole = |function, argument| Term::App(function, argument, *order);
                within!(self.step(argument), tree, |reduct| whole(function.clone(), reduct));
                within!(deep(|| self.step_as(function, true)), tree, |reduct| whole(
                    reduct,
                    argument.clone()
                ));
                match &function.term {
                    Term::Abs(_, body) => (
                        self.world
                            .substitute(body, vec![Replacement::Value(argument.clone().into())])?,
                        "β",
                    ),
                    Term::Function(cases) => {
                        (node(Term::Match(argument.clone().into(), cases.clone()), tree.ty), "β")
                    }
                    _ => return self.call(tree, applied),
                }
            }
            Term::Let(name, bound, body) => {
                let mut bound = bound.clone();
                within!(self.step_under(&mut bound, false), tree, |_| Term::Let(
                    name.clone(),
                    bound,
                    body.clone()
                ));
                (self.world.substitute(body, vec![Replacement::Value(bound)])?, "let")
            }
            Term::Rec(members) => (self.unfold(members)?, "rec"),
            Term::Match(scrutinee, cases) => {
                let mut scrutinee = scrutinee.clone();
                let in_order = cases.order == Order::FromLeft;
                match self.step_under(&mut scrutinee, in_order)? {
                    Step::To(_, rule) => {
                        (node(Term::Match(scrutinee, cases.clone()), tree.ty), rule)
                    }
                    Step::Value => (self.select(&scrutinee, cases, tree.ty)?, "match"),
                    Step::Raised(exception) => {
                        return self.catch(exception, Some(&scrutinee), cases, tree.ty);
                    }
                }
            }
            Term::Try(body, cases) => match self.step(body)? {
                Step::To(reduct, rule) => (node(Term::Try(reduct, cases.clone()), tree.ty), rule),
                Step::Value => (body.clone(), "try"),
                Step::Raised(exception) => return self.catch(exception, None, cases, tree.ty),
            },
            Term::Form(form, at, operands) => return self.form(tree, (form, at, operands)),
            Term::Send(object, label, at) => {
                within!(self.step(object), tree, |reduct| Term::Send(reduct, *label, at.clone()));
                let Term::Object(_, methods) = &object.term else {
                    return Err(Abort::stuck("an object is expected"));
                };
                let (_, method) = methods
                    .iter()
                    .find(|it| it.0 == *label)
                    .ok_or(Abort::stuck("a method is missing"))?;
                (
                    self.world.instantiate(
                        method,
                        at,
                        vec![Replacement::Value(object.clone().into())],
                    )?,
                    "send",
                )
            }
        };
        Ok(Step::To(reduct, rule))
    }

    /// `rec f̄. ē ⟶ ē[rec f̄. ē / f̄]`
    fn unfold(&mut self, members: &[Member]) -> Result<Tree> {
        let all: Vec<_> =
            (0..members.len()).map(|n| Replacement::Member(members.into(), n)).collect();
        let functions =
            members.iter().map(|it| self.world.instantiate(&it.claim, &it.arguments, all.clone()));
        let mut functions: Vec<Tree> = functions.collect::<Result<_>>()?;
        Ok(if functions.len() == 1 { functions.remove(0) } else { self.world.tuple(functions) })
    }

    /// A step in the first of these operands, in this order, that is not a value.
    pub fn operands(
        &mut self,
        whole: &Tree,
        (form, at, operands): (&Form, &Arguments, &Vec<Tree>),
        order: impl IntoIterator<Item = usize>,
    ) -> Result<Step> {
        for n in order {
            within!(self.step(&operands[n]), whole, |reduct| {
                let mut operands = operands.clone();
                operands[n] = reduct;
                Term::Form(form.clone(), at.clone(), operands)
            });
        }
        Ok(Step::Value)
    }

    /// `raise (name place)`, where nothing tells the place.
    pub fn failure(&mut self, name: &str, ty: TypeId) -> Tree {
        let place =
            [Literal::String(tycert_schema::Bytes([].into())), Literal::Int(0), Literal::Int(0)];
        let place = place.map(|literal| self.world.literal(literal));
        let place = self.world.tuple(place.into());
        self.world.raise_standard(name, vec![place], ty)
    }
}
