//! Shapes, and their unification. A shape is a type in which all the base types of one
//! component of the order count as the same.
//!
//! Variables have levels, as in Rémy's algorithm. Every other node has a level that is at
//! least that of its variables, so that a walk skips what it cannot affect.

use rustc_hash::FxHashMap;

use super::order::{BaseId, Order};
use super::{Result, Work};
use crate::stack::deep;

/// The level of a generalised variable.
const GENERIC: u32 = u32::MAX;

/// The nodes of a shape that a message shows.
const SHOWN: usize = 60;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct ShapeId(u32);

#[derive(Clone, Copy)]
pub(super) enum Shape {
    Variable,
    /// The component of this type.
    Base(BaseId),
    Arrow(ShapeId, ShapeId),
    Ref(ShapeId),
}

impl Shape {
    fn parts(self) -> impl Iterator<Item = ShapeId> {
        let parts = match self {
            Self::Variable | Self::Base(_) => [None, None],
            Self::Arrow(from, to) => [Some(from), Some(to)],
            Self::Ref(contents) => [Some(contents), None],
        };
        parts.into_iter().flatten()
    }
}

struct Node {
    shape: Shape,
    /// The node itself, or one with which it has been unified.
    link: ShapeId,
    level: u32,
    /// The last walk that met it.
    walk: u64,
}

/// Why two shapes are not one.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Clash {
    Different,
    Cyclic,
}

pub(super) struct Unifier<'o> {
    pub order: &'o Order,
    pub work: Work,
    nodes: Vec<Node>,
    walks: u64,
}

impl<'o> Unifier<'o> {
    pub fn new(order: &'o Order) -> Self {
        Self { order, work: Work::default(), nodes: Vec::new(), walks: 0 }
    }

    /// A new variable, at a level above 0.
    pub fn variable(&mut self, level: u32) -> ShapeId {
        let id = ShapeId(self.nodes.len() as u32);
        self.nodes.push(Node { shape: Shape::Variable, link: id, level, walk: 0 });
        id
    }

    pub fn generic(&mut self) -> ShapeId {
        self.variable(GENERIC)
    }

    pub fn make(&mut self, shape: Shape) -> ShapeId {
        let level = self.level_of_parts(shape);
        let id = self.variable(level);
        self.node(id).shape = shape;
        id
    }

    fn node(&mut self, id: ShapeId) -> &mut Node {
        &mut self.nodes[id.0 as usize]
    }

    /// The node that stands for all those unified with this one, and what it is.
    pub fn find(&mut self, mut id: ShapeId) -> (ShapeId, Shape) {
        loop {
            let parent = self.node(id).link;
            if parent == id {
                return (id, self.node(id).shape);
            }
            self.node(id).link = self.node(parent).link;
            id = parent;
        }
    }

    fn level(&mut self, id: ShapeId) -> u32 {
        let (id, _) = self.find(id);
        self.node(id).level
    }

    fn level_of_parts(&mut self, shape: Shape) -> u32 {
        shape.parts().map(|part| self.level(part)).max().unwrap_or(0)
    }

    pub fn is_generic(&mut self, id: ShapeId) -> bool {
        self.level(id) == GENERIC
    }

    pub fn unify(&mut self, a: ShapeId, b: ShapeId) -> Result<Option<Clash>> {
        self.work.spend(1)?;
        let ((a, left), (b, right)) = (self.find(a), self.find(b));
        match (left, right) {
            _ if a == b => return Ok(None),
            (Shape::Variable, _) => return self.bind(a, b),
            (_, Shape::Variable) => return self.bind(b, a),
            // They are left apart, so that messages keep the type that the program has.
            (Shape::Base(a), Shape::Base(b))
                if self.order.component(a) == self.order.component(b) =>
            {
                return Ok(None);
            }
            (Shape::Arrow(..), Shape::Arrow(..)) | (Shape::Ref(_), Shape::Ref(_)) => {}
            _ => return Ok(Some(Clash::Different)),
        }
        for (left, right) in left.parts().zip(right.parts()) {
            if let Some(clash) = deep(|| self.unify(left, right))? {
                return Ok(Some(clash));
            }
        }
        self.node(a).link = b;
        Ok(None)
    }

    fn bind(&mut self, variable: ShapeId, shape: ShapeId) -> Result<Option<Clash>> {
        let level = self.node(variable).level;
        if self.relevel(shape, level, level)?.contains(&variable) {
            return Ok(Some(Clash::Cyclic));
        }
        self.node(variable).link = shape;
        Ok(None)
    }

    /// Generalises the variables of a shape that are above a level, and returns them.
    pub fn generalise(&mut self, shape: ShapeId, level: u32) -> Result<Vec<ShapeId>> {
        self.relevel(shape, level + 1, GENERIC)
    }

    /// Moves the variables of level `from` or more to the level `to`, and returns them.
    fn relevel(&mut self, shape: ShapeId, from: u32, to: u32) -> Result<Vec<ShapeId>> {
        self.walks += 1;
        let mut moved = Vec::new();
        self.walk(shape, (from, to), &mut moved).map(|()| moved)
    }

    fn walk(&mut self, id: ShapeId, (from, to): (u32, u32), moved: &mut Vec<ShapeId>) -> Result {
        self.work.spend(1)?;
        let ((id, shape), walk) = (self.find(id), self.walks);
        if self.node(id).level < from || std::mem::replace(&mut self.node(id).walk, walk) == walk {
            return Ok(());
        }
        shape.parts().try_for_each(|part| deep(|| self.walk(part, (from, to), moved)))?;
        self.node(id).level = match shape {
            Shape::Variable => {
                moved.push(id);
                to
            }
            _ => self.level_of_parts(shape),
        };
        Ok(())
    }

    /// A shape with its generalised variables replaced as `copies` says.
    pub fn copy(
        &mut self,
        id: ShapeId,
        copies: &mut FxHashMap<ShapeId, ShapeId>,
    ) -> Result<ShapeId> {
        self.work.spend(1)?;
        let (id, shape) = self.find(id);
        if let Some(&copy) = copies.get(&id) {
            return Ok(copy);
        }
        let generic = self.is_generic(id);
        let mut copy = |part| deep(|| self.copy(part, copies));
        let shape = match shape {
            Shape::Arrow(from, to) if generic => Shape::Arrow(copy(from)?, copy(to)?),
            Shape::Ref(contents) if generic => Shape::Ref(copy(contents)?),
            _ => return Ok(id),
        };
        let copy = self.make(shape);
        copies.insert(id, copy);
        Ok(copy)
    }

    /// Some shapes as OCaml would write them, cut short if they are large.
    pub fn show<const N: usize>(&mut self, shapes: [ShapeId; N]) -> [String; N] {
        let mut variables = Vec::new();
        shapes.map(|shape| self.write(shape, false, &mut variables, &mut { SHOWN }))
    }

    fn write(
        &mut self,
        id: ShapeId,
        tight: bool,
        seen: &mut Vec<ShapeId>,
        room: &mut usize,
    ) -> String {
        if *room == 0 {
            return "...".into();
        }
        *room -= 1;
        match self.find(id) {
            (id, Shape::Variable) => {
                let n = seen.iter().position(|&other| other == id).unwrap_or(seen.len());
                seen.extend((n == seen.len()).then_some(id));
                let letter = char::from(b'a' + (n % 26) as u8);
                if n < 26 { format!("'{letter}") } else { format!("'{letter}{}", n / 26) }
            }
            (_, Shape::Base(base)) => self.order.name(base).into(),
            (_, Shape::Ref(contents)) => self.write(contents, true, seen, room) + " ref",
            (_, Shape::Arrow(from, to)) => {
                let (from, to) =
                    (self.write(from, true, seen, room), self.write(to, false, seen, room));
                if tight { format!("({from} -> {to})") } else { format!("{from} -> {to}") }
            }
        }
    }
}
