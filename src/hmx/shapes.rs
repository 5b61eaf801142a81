//! The shape of every term, by Algorithm W under the strict value restriction.
//!
//! With no order, shapes are types, and this is all of inference.

use rustc_hash::FxHashMap;
use tycert_schema::{Term, TermId};

use super::Result;
use super::order::Order;
use super::program::{Environment, Program};
use super::unify::{Clash, Shape, ShapeId, Unifier};
use super::written::{Written, WrittenId};
use crate::diagnostic::Diagnostic;
use crate::stack::deep;

/// The level of the variables that no `let` generalises.
const TOP: u32 = 1;

/// What the next pass needs.
pub(super) struct Shapes<'o> {
    pub unifier: Unifier<'o>,
    /// The shape of each `'_a` of the assumptions.
    pub unknowns: Vec<ShapeId>,
    /// The variables of each typing of the program, in order.
    pub quantified: Vec<Vec<ShapeId>>,
    /// The shape of the parameter of each abstraction.
    pub parameters: FxHashMap<TermId, ShapeId>,
    /// The variables that are generalised for each value that is bound.
    pub generalised: FxHashMap<TermId, Vec<ShapeId>>,
    /// What those of a variable's scheme become at each use.
    pub instances: FxHashMap<TermId, Vec<ShapeId>>,
}

#[derive(Clone)]
struct Scheme {
    variables: Vec<ShapeId>,
    body: ShapeId,
}

struct Inference<'p> {
    program: &'p Program,
    shapes: Shapes<'p>,
    environment: Environment<Scheme>,
    level: u32,
}

pub(super) fn infer<'p>(program: &'p Program, order: &'p Order) -> Result<Shapes<'p>> {
    let mut unifier = Unifier::new(order);
    let shapes = Shapes {
        unknowns: (0..program.written.unknowns()).map(|_| unifier.variable(TOP)).collect(),
        unifier,
        quantified: Vec::new(),
        parameters: FxHashMap::default(),
        generalised: FxHashMap::default(),
        instances: FxHashMap::default(),
    };
    let mut this = Inference { program, shapes, environment: Environment::new(), level: TOP };
    for typing in program.typings() {
        let variables: Vec<_> =
            (0..typing.variables).map(|_| this.shapes.unifier.generic()).collect();
        let body = this.written(typing.body, &variables);
        this.shapes.quantified.push(variables.clone());
        this.environment.globals.push(Scheme { variables, body });
    }
    for (name, term) in &program.items {
        let scheme = this.definition(*term)?;
        this.environment.globals.extend(name.as_ref().map(|_| scheme));
    }
    Ok(this.shapes)
}

impl Inference<'_> {
    fn definition(&mut self, term: TermId) -> Result<Scheme> {
        if !self.program.is_value(term) {
            return Ok(Scheme { variables: Vec::new(), body: self.term(term)? });
        }
        self.level += 1;
        let body = self.term(term)?;
        self.level -= 1;
        let variables = self.shapes.unifier.generalise(body, self.level)?;
        self.shapes.generalised.insert(term, variables.clone());
        Ok(Scheme { variables, body })
    }

    fn term(&mut self, term: TermId) -> Result<ShapeId> {
        let mut shape = deep(|| self.bare(term))?;
        for &annotation in self.program.annotations(term) {
            let written = self.written(annotation, &[]);
            self.expect(term, shape, written)?;
            shape = written;
        }
        Ok(shape)
    }

    /// The shape of a term without its annotations.
    fn bare(&mut self, term: TermId) -> Result<ShapeId> {
        self.shapes.unifier.work.at = self.program.span(term);
        match self.program.terms[term] {
            Term::Abs { body, .. } => {
                let from = match self.program.parameters.get(&term) {
                    Some(&written) => self.written(written, &[]),
                    None => self.shapes.unifier.variable(self.level),
                };
                self.shapes.parameters.insert(term, from);
                let to = self.under(Scheme { variables: Vec::new(), body: from }, body)?;
                Ok(self.shapes.unifier.make(Shape::Arrow(from, to)))
            }
            Term::App(function, argument) => {
                let (from, to) = self.function(function)?;
                let found = self.term(argument)?;
                self.expect(argument, found, from).map(|()| to)
            }
            Term::Let { bound, body, .. } => {
                let scheme = self.definition(bound)?;
                self.under(scheme, body)
            }
            ref leaf => match self.environment.get(leaf).cloned() {
                Some(scheme) => self.instance(term, &scheme),
                None => Ok(self.shapes.unifier.make(Shape::Base(self.program.literals[&term]))),
            },
        }
    }

    fn under(&mut self, x: Scheme, body: TermId) -> Result<ShapeId> {
        self.environment.locals.push(x);
        let shape = self.term(body);
        self.environment.locals.pop();
        shape
    }

    fn instance(&mut self, term: TermId, Scheme { variables, body }: &Scheme) -> Result<ShapeId> {
        let unifier = &mut self.shapes.unifier;
        let fresh: Vec<_> = variables.iter().map(|_| unifier.variable(self.level)).collect();
        let mut copies = variables.iter().copied().zip(fresh.iter().copied()).collect();
        self.shapes.instances.insert(term, fresh);
        unifier.copy(*body, &mut copies)
    }

    /// The two sides of the shape of a term that is applied.
    fn function(&mut self, term: TermId) -> Result<(ShapeId, ShapeId)> {
        let (shape, unifier) = (self.term(term)?, &mut self.shapes.unifier);
        if let (_, Shape::Arrow(from, to)) = unifier.find(shape) {
            return Ok((from, to));
        }
        let (from, to) = (unifier.variable(self.level), unifier.variable(self.level));
        let arrow = unifier.make(Shape::Arrow(from, to));
        if unifier.unify(shape, arrow)?.is_none() {
            return Ok((from, to));
        }
        let [found] = unifier.show([shape]);
        let message = "this expression is not a function, and cannot be applied";
        Err(Diagnostic::type_error(self.program.span(term), message)
            .label(format!("it has type `{found}`")))
    }

    fn expect(&mut self, term: TermId, found: ShapeId, expected: ShapeId) -> Result {
        let unifier = &mut self.shapes.unifier;
        let Some(clash) = unifier.unify(found, expected)? else { return Ok(()) };
        let [found, expected] = unifier.show([found, expected]);
        let message = format!("this expression has type `{found}`, but `{expected}` is expected");
        let fault = Diagnostic::type_error(self.program.span(term), message);
        Err(match clash {
            Clash::Cyclic => fault.note("a type would have to contain itself"),
            Clash::Different if unifier.order.is_discrete() => fault,
            Clash::Different => fault.note("no subtype of the one is a subtype of the other"),
        })
    }

    fn written(&mut self, id: WrittenId, variables: &[ShapeId]) -> ShapeId {
        let node = self.program.written[id];
        let mut part = |part| deep(|| self.written(part, variables));
        let shape = match node {
            Written::Quantified(n) => return variables[n],
            Written::Unknown(n) => return self.shapes.unknowns[n],
            Written::Base(base) => Shape::Base(base),
            Written::Arrow(from, to) => Shape::Arrow(part(from), part(to)),
            Written::Ref(contents) => Shape::Ref(part(contents)),
        };
        self.shapes.unifier.make(shape)
    }
}
