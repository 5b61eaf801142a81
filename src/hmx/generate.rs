//! The type of every term, and the constraint of every `let`.
//!
//! A parameter, and each instance of a quantifier, gets its shape with new variables at the
//! leaves. Only arguments and annotations then need subsumption.
//!
//! A `let` of a value keeps all the edges that arise in the value, even those between outer
//! variables, so the value's derivation needs no other hypothesis. The `let` counts as one more
//! use of its variable, which shows that the scheme is consistent.

use rustc_hash::{FxHashMap, FxHashSet};
use tycert_schema::{Id, Term, TermId};

use super::Result;
use super::bounds::{Bounds, bounds, pin};
use super::order::{BaseId, Order};
use super::program::{Environment, Program};
use super::shapes::Shapes;
use super::simplify::simplify;
use super::types::{Edge, Node, Range, Ty, Types};
use super::unify::{Shape, ShapeId};
use super::written::{Written, WrittenId};
use crate::source::Span;
use crate::stack::deep;

/// `∀ᾱ[D].τ`
pub(super) struct Scheme {
    pub variables: Vec<Ty>,
    pub edges: Vec<Edge>,
    pub body: Ty,
    /// The generalised variables of its shape.
    shapes: Vec<ShapeId>,
    /// No variable of its own is older.
    first: Ty,
}

/// A scheme, and a type for each of its variables.
pub(super) struct Instance {
    pub scheme: usize,
    pub arguments: Vec<Ty>,
}

/// What an item claims, and under which constraint.
pub(super) enum Root {
    /// A scheme, and its witnesses.
    General(Instance),
    /// Its term's type, under edges whose `hidden` variables occur nowhere else.
    Plain { edges: Vec<Edge>, hidden: Vec<Ty> },
}

/// All that the derivation is made from.
pub(super) struct Typing<'o> {
    pub types: Types<'o>,
    /// Those of the program's typings come first, in order.
    pub schemes: Vec<Scheme>,
    /// The type of each term, without and with its annotations.
    pub terms: Vec<(Ty, Ty)>,
    /// For each use of a polymorphic variable, its instance.
    pub uses: FxHashMap<TermId, Instance>,
    /// For each polymorphic value that a `let` binds, its scheme and its witnesses.
    pub values: FxHashMap<TermId, Instance>,
    pub roots: Vec<Root>,
    /// A solution gives each variable its lower bound.
    pub bounds: Bounds,
}

#[derive(Clone, Copy)]
enum Binding {
    Type(Ty),
    Scheme(usize),
}

struct Generation<'p> {
    program: &'p Program,
    shapes: Shapes<'p>,
    out: Typing<'p>,
    environment: Environment<Binding>,
    unknowns: Vec<Ty>,
    /// The one type of each shape in which subtyping can move nothing.
    rigid: FxHashMap<ShapeId, Ty>,
    /// The edges so far of the innermost value that is being bound, or of the item.
    edges: Vec<Edge>,
}

pub(super) fn typing<'p>(
    program: &'p Program,
    order: &'p Order,
    shapes: Shapes<'p>,
) -> Result<Typing<'p>> {
    let out = Typing {
        types: Types::new(order),
        schemes: Vec::new(),
        terms: vec![Default::default(); program.terms.len()],
        uses: FxHashMap::default(),
        values: FxHashMap::default(),
        roots: Vec::new(),
        bounds: Bounds::default(),
    };
    let (environment, rigid) = (Environment::new(), FxHashMap::default());
    let (unknowns, edges) = (Vec::new(), Vec::new());
    let mut this = Generation { program, shapes, out, environment, unknowns, rigid, edges };
    this.assumptions()?;
    for (name, term) in &program.items {
        let binding = this.item(*term)?;
        this.environment.globals.extend(name.as_ref().map(|_| binding));
    }
    this.solve()
}

impl<'p> Generation<'p> {
    fn assumptions(&mut self) -> Result {
        let unknowns = std::mem::take(&mut self.shapes.unknowns);
        self.unknowns =
            unknowns.into_iter().map(|shape| self.decorate(shape)).collect::<Result<_>>()?;
        let quantified = std::mem::take(&mut self.shapes.quantified);
        for (typing, shapes) in self.program.typings().zip(quantified) {
            let first = self.out.types.next();
            let variable = |&shape| self.out.types.make(Node::Variable(Range::Shape(shape)));
            let variables: Vec<_> = shapes.iter().map(variable).collect::<Result<_>>()?;
            let body = self.written(typing.body, &variables)?;
            self.environment.globals.push(match variables[..] {
                [] => Binding::Type(body),
                _ => Binding::Scheme(self.out.schemes.len()),
            });
            self.out.schemes.push(Scheme { variables, edges: Vec::new(), body, shapes, first });
        }
        Ok(())
    }

    fn item(&mut self, term: TermId) -> Result<Binding> {
        let (scheme, visible) = self.simplified(term)?;
        if self.program.is_value(term) && !scheme.variables.is_empty() {
            let witnesses = self.generalise(term, scheme)?;
            let binding = Binding::Scheme(witnesses.scheme);
            self.out.roots.push(Root::General(witnesses));
            return Ok(binding);
        }
        let Scheme { variables, edges, body, .. } = scheme;
        self.edges.extend(&edges);
        self.out.roots.push(Root::Plain { edges, hidden: variables[visible..].to_vec() });
        Ok(Binding::Type(body))
    }

    /// Solves the constraints of all the items together, since they share weak variables.
    fn solve(mut self) -> Result<Typing<'p>> {
        self.out.bounds = bounds(&mut self.out.types, &self.edges)?;
        let mut hidden = FxHashSet::<Ty>::default();
        for root in &self.out.roots {
            if let Root::Plain { hidden: own, .. } = root {
                hidden.extend(own);
            }
        }
        pin(&mut self.out.types, &self.out.bounds, |_, variable| !hidden.contains(&variable));
        Ok(self.out)
    }

    fn definition(&mut self, term: TermId) -> Result<Binding> {
        if !self.program.is_value(term) {
            return self.term(term).map(Binding::Type);
        }
        let (scheme, _) = self.simplified(term)?;
        if scheme.variables.is_empty() {
            self.edges.extend(scheme.edges);
            return Ok(Binding::Type(scheme.body));
        }
        let witnesses = self.generalise(term, scheme)?;
        let binding = Binding::Scheme(witnesses.scheme);
        self.out.values.insert(term, witnesses);
        Ok(binding)
    }

    /// The type of a term and its simplified edges, with the variables that arose in it and are
    /// left. Those of the type come first, and their number is returned too.
    fn simplified(&mut self, term: TermId) -> Result<(Scheme, usize)> {
        let (first, outer) = (self.out.types.next(), std::mem::take(&mut self.edges));
        let shapes = self.shapes.generalised.remove(&term).unwrap_or_default();
        for &shape in shapes.iter().filter(|_| self.shapes.unifier.order.is_discrete()) {
            self.rigid.insert(shape, self.out.types.make(Node::Variable(Range::Shape(shape)))?);
        }
        let (body, types) = (self.term(term)?, &mut self.out.types);
        let edges = simplify(types, &std::mem::replace(&mut self.edges, outer), first, body)?;

        let in_type = types.variables(body, first)?;
        let mut seen = FxHashSet::default();
        let mut own = |leaf: &Ty| types.is_owned(*leaf, first) && seen.insert(*leaf);
        let mut variables: Vec<_> =
            in_type.iter().map(|&(leaf, _)| leaf).filter(&mut own).collect();
        let visible = variables.len();
        variables.extend(edges.iter().flat_map(|edge| [edge.below, edge.above]).filter(own));
        Ok((Scheme { variables, edges, body, shapes, first }, visible))
    }

    /// Keeps a scheme, and uses it once with `unit` for each variable of its shape.
    fn generalise(&mut self, term: TermId, scheme: Scheme) -> Result<Instance> {
        let unit = self.shapes.unifier.make(Shape::Base(BaseId::UNIT));
        let shapes = vec![unit; scheme.shapes.len()];
        self.out.schemes.push(scheme);
        let (witnesses, _) = self.instance(self.out.schemes.len() - 1, &shapes, term)?;
        Ok(witnesses)
    }

    /// An instance of a scheme whose shape has these arguments, and its type.
    fn instance(&mut self, id: usize, shapes: &[ShapeId], term: TermId) -> Result<(Instance, Ty)> {
        let scheme = &self.out.schemes[id];
        let shapes: FxHashMap<_, _> = scheme.shapes.iter().copied().zip(shapes).collect();
        let (mut arguments, mut images) = (Vec::new(), FxHashMap::default());
        for variable in scheme.variables.clone() {
            let argument = match self.out.types.find(variable).1 {
                Node::Variable(Range::Shape(shape)) if shapes.contains_key(&shape) => {
                    self.decorate(*shapes[&shape])?
                }
                like => self.out.types.make(like)?,
            };
            arguments.push(argument);
            images.insert(variable, argument);
        }
        let (Scheme { edges, body, first, .. }, types) =
            (&self.out.schemes[id], &mut self.out.types);
        let origin = self.program.span(term);
        for edge in edges {
            let below = types.substitute(edge.below, *first, &mut images)?;
            let above = types.substitute(edge.above, *first, &mut images)?;
            types.constrain(Edge { below, above, origin }, &mut self.edges)?;
        }
        Ok((Instance { scheme: id, arguments }, types.substitute(*body, *first, &mut images)?))
    }

    fn term(&mut self, term: TermId) -> Result<Ty> {
        let bare = deep(|| self.bare(term))?;
        let mut ty = bare;
        for &annotation in self.program.annotations(term) {
            let written = self.written(annotation, &[])?;
            self.subsume(std::mem::replace(&mut ty, written), written, self.program.span(term))?;
        }
        self.out.terms[term.index()] = (bare, ty);
        Ok(ty)
    }

    /// The type of a term without its annotations.
    fn bare(&mut self, term: TermId) -> Result<Ty> {
        self.out.types.work.at = self.program.span(term);
        match self.program.terms[term] {
            Term::Abs { body, .. } => {
                let from = match self.program.parameters.get(&term) {
                    Some(&written) => self.written(written, &[])?,
                    None => self.decorate(self.shapes.parameters[&term])?,
                };
                let to = self.under(Binding::Type(from), body)?;
                self.out.types.make(Node::Arrow(from, to))
            }
            Term::App(function, argument) => {
                let (function, found) = (self.term(function)?, self.term(argument)?);
                let (from, to) = self.out.types.as_arrow(function);
                self.subsume(found, from, self.program.span(argument)).map(|()| to)
            }
            Term::Let { bound, body, .. } => {
                let x = self.definition(bound)?;
                self.under(x, body)
            }
            ref leaf => match self.environment.get(leaf).copied() {
                None => Ok(self.program.literals[&term].into()),
                Some(Binding::Type(ty)) => Ok(ty),
                Some(Binding::Scheme(scheme)) => {
                    let shapes = self.shapes.instances.remove(&term).unwrap_or_default();
                    let (instance, ty) = self.instance(scheme, &shapes, term)?;
                    self.out.uses.insert(term, instance);
                    Ok(ty)
                }
            },
        }
    }

    fn under(&mut self, x: Binding, body: TermId) -> Result<Ty> {
        self.environment.locals.push(x);
        let ty = self.term(body);
        self.environment.locals.pop();
        ty
    }

    fn subsume(&mut self, below: Ty, above: Ty, origin: Span) -> Result {
        self.out.types.constrain(Edge { below, above, origin }, &mut self.edges)
    }

    /// A type of this shape, with a new variable at each leaf that subtyping can move. A shape
    /// variable that is never generalised may as well be a type with no subtype.
    fn decorate(&mut self, shape: ShapeId) -> Result<Ty> {
        self.out.types.work.spend(1)?;
        let (id, shape) = self.shapes.unifier.find(shape);
        if let Some(&ty) = self.rigid.get(&id) {
            return Ok(ty);
        }
        let mut rigid = true;
        let mut part = |this: &mut Self, part| {
            let ty = deep(|| this.decorate(part));
            rigid &= this.rigid.contains_key(&this.shapes.unifier.find(part).0);
            ty
        };
        let node = match shape {
            Shape::Arrow(from, to) => Node::Arrow(part(self, from)?, part(self, to)?),
            Shape::Ref(contents) => Node::Ref(part(self, contents)?),
            Shape::Variable if self.shapes.unifier.is_generic(id) => {
                return self.out.types.make(Node::Variable(Range::Shape(id)));
            }
            Shape::Variable => Node::Variable(Range::Free),
            Shape::Base(base) => match self.shapes.unifier.order.component(base) {
                all if all.bottom == all.top => Node::Base(base),
                _ => return self.out.types.make(Node::Variable(Range::Component(base))),
            },
        };
        let ty = self.out.types.make(node)?;
        self.rigid.extend(rigid.then_some((id, ty)));
        Ok(ty)
    }

    fn written(&mut self, id: WrittenId, variables: &[Ty]) -> Result<Ty> {
        let node = self.program.written[id];
        let mut part = |part| deep(|| self.written(part, variables));
        let node = match node {
            Written::Quantified(n) => return Ok(variables[n]),
            Written::Unknown(n) => return Ok(self.unknowns[n]),
            Written::Base(base) => Node::Base(base),
            Written::Arrow(from, to) => Node::Arrow(part(from)?, part(to)?),
            Written::Ref(contents) => Node::Ref(part(contents)?),
        };
        self.out.types.make(node)
    }
}
