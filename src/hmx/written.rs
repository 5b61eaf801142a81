//! The types that are written down: in assumptions, in the prelude and in annotations.

use std::ops::Index;

use rustc_hash::FxHashMap;

use super::order::{BaseId, CONSTRUCTORS, Order};
use super::{Result, outside};
use crate::diagnostic::Diagnostic;
use crate::stack::deep;
use crate::syntax::ast::{Ast, Label, Path, TypeExpr, TypeExprId};
use crate::syntax::{Interner, Symbol};

#[derive(Clone, Copy, Debug)]
pub(super) struct WrittenId(usize);

#[derive(Clone, Copy)]
pub(super) enum Written {
    /// The n-th `'a` of its typing.
    Quantified(usize),
    /// The n-th `'_a` of all the assumptions: one type, which inference may determine.
    Unknown(usize),
    Base(BaseId),
    Arrow(WrittenId, WrittenId),
    Ref(WrittenId),
}

/// `∀ᾱ. τ`
#[derive(Clone, Copy)]
pub(super) struct Typing {
    pub variables: usize,
    pub body: WrittenId,
}

pub(super) struct WrittenTypes {
    nodes: Vec<Written>,
    unknowns: FxHashMap<Symbol, usize>,
    /// The typings of `ref`, `:=` and `!`.
    pub primitives: [Typing; 3],
}

impl Default for WrittenTypes {
    fn default() -> Self {
        let mut nodes = Vec::new();
        let mut push = |node| {
            nodes.push(node);
            WrittenId(nodes.len() - 1)
        };
        let a = push(Written::Quantified(0));
        let (cell, same) = (push(Written::Ref(a)), push(Written::Arrow(a, a)));
        let primitives = [(a, cell), (cell, same), (cell, a)]
            .map(|(from, to)| Typing { variables: 1, body: push(Written::Arrow(from, to)) });
        Self { nodes, unknowns: FxHashMap::default(), primitives }
    }
}

impl Index<WrittenId> for WrittenTypes {
    type Output = Written;

    fn index(&self, id: WrittenId) -> &Written {
        &self.nodes[id.0]
    }
}

impl WrittenTypes {
    pub fn push(&mut self, node: Written) -> WrittenId {
        self.nodes.push(node);
        WrittenId(self.nodes.len() - 1)
    }

    pub fn unknowns(&self) -> usize {
        self.unknowns.len()
    }
}

/// Reads one type.
pub(super) struct Reader<'r> {
    pub ast: &'r Ast,
    pub names: &'r Interner,
    pub order: &'r Order,
    pub types: &'r mut WrittenTypes,
    /// The variables so far, or none in an annotation, which can have no variable.
    pub variables: Option<FxHashMap<Symbol, usize>>,
}

impl Reader<'_> {
    pub fn typing(mut self, ty: TypeExprId) -> Result<Typing> {
        let body = self.ty(ty)?;
        Ok(Typing { variables: self.variables.map_or(0, |variables| variables.len()), body })
    }

    fn ty(&mut self, id: TypeExprId) -> Result<WrittenId> {
        let span = self.ast.span(id);
        let node = deep(|| match (&self.ast[id], &mut self.variables) {
            (&TypeExpr::Var(name), Some(_)) if self.names[name].starts_with('_') => {
                Ok(Written::Unknown(number(&mut self.types.unknowns, name)))
            }
            (&TypeExpr::Var(name), Some(all)) => Ok(Written::Quantified(number(all, name))),
            (&TypeExpr::Arrow(Label::None, from, to), _) => {
                Ok(Written::Arrow(self.ty(from)?, self.ty(to)?))
            }
            (TypeExpr::Arrow(..), _) => Err(outside(span, "labelled arguments")),
            (TypeExpr::Package(..), _) => Err(outside(span, "first-class modules")),
            (TypeExpr::Apply(path, arguments), _) => self.constructor(*path, arguments),
            (TypeExpr::Var(_), None) => Err(outside(span, "type variables in annotations")),
            (TypeExpr::Any, _) => Err(outside(span, "wildcards in types")),
            (TypeExpr::Tuple(_), _) => Err(outside(span, "tuples")),
            (TypeExpr::Alias(..), _) => Err(outside(span, "type aliases")),
            (TypeExpr::Poly(..), _) => Err(outside(span, "explicit polymorphism")),
            (TypeExpr::Variant(..), _) => Err(outside(span, "polymorphic variants")),
            (TypeExpr::Object { .. }, _) => Err(outside(span, "objects")),
        })?;
        Ok(self.types.push(node))
    }

    fn constructor(&mut self, path: Path, arguments: &[TypeExprId]) -> Result<Written> {
        let name = &self.names[path.symbol];
        let wrong = |message| Err(Diagnostic::type_error(path.span, message));
        match (self.order.named(name), arguments) {
            _ if path.module.is_some() => Err(outside(path.span, "the types of modules")),
            (Some(base), []) => Ok(Written::Base(base)),
            (Some(_), _) => wrong(format!("the type `{name}` takes no argument")),
            (None, &[contents]) if name == "ref" => Ok(Written::Ref(self.ty(contents)?)),
            _ if name == "ref" => wrong("the type `ref` takes one argument".into()),
            _ if CONSTRUCTORS.contains(&name) => {
                Err(outside(path.span, &format!("the type `{name}`")))
            }
            _ => wrong(format!("unbound type `{name}`"))
                .map_err(|fault| fault.help("naming a base type in --subtype declares it")),
        }
    }
}

/// The number of a name, which is the next one if it is new.
fn number(numbers: &mut FxHashMap<Symbol, usize>, name: Symbol) -> usize {
    let next = numbers.len();
    *numbers.entry(name).or_insert(next)
}
