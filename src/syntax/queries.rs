//! Questions about the tree that several passes ask.

use super::ast::{Ast, Binding, ObjectField, Pattern, PatternId, RowField, TypeExpr, TypeExprId};
use crate::stack::deep;

impl Pattern {
    /// The patterns that it is made of, from left to right.
    pub fn parts(&self) -> impl Iterator<Item = PatternId> {
        let (mut listed, mut fields, mut few): (&[_], &[_], _) = (&[], &[], [None; 2]);
        match *self {
            Self::Tuple(ref parts) | Self::List(ref parts) | Self::Array(ref parts) => {
                listed = parts
            }
            Self::Record(ref parts) => fields = parts,
            Self::Or(left, right) => few = [Some(left), Some(right)],
            Self::Construct(_, part) | Self::Tag(_, part) => few[0] = part,
            Self::ConstructNaming(_, _, part)
            | Self::Alias(part, _)
            | Self::Annotated(part, _)
            | Self::Lazy(part)
            | Self::Exception(part)
            | Self::Open(_, part) => few[0] = Some(part),
            Self::Any | Self::Var(_) | Self::Unpack(_) => {}
            Self::Literal(_) | Self::Range(..) | Self::TagsOf(_) => {}
        }
        let fields = fields.iter().map(|(_, part)| part);
        listed.iter().chain(fields).copied().chain(few.into_iter().flatten())
    }
}

impl TypeExpr {
    /// The types that it is made of, from left to right.
    pub fn parts_mut(&mut self) -> Vec<&mut TypeExprId> {
        match self {
            Self::Any | Self::Var(_) => Vec::new(),
            Self::Arrow(_, domain, codomain) => vec![domain, codomain],
            Self::Tuple(parts) | Self::Apply(_, parts) => parts.iter_mut().collect(),
            Self::Alias(part, _) | Self::Poly(_, part) => vec![part],
            Self::Variant(fields, _) => (fields.iter_mut())
                .flat_map(|field| match field {
                    RowField::Tag { arguments, .. } => arguments,
                    RowField::Inherit(part) => std::slice::from_mut(part),
                })
                .collect(),
            Self::Object { fields, .. } => (fields.iter_mut())
                .map(|(ObjectField::Method(_, part) | ObjectField::Inherit(part))| part)
                .collect(),
            Self::Package(_, equations) => equations.iter_mut().map(|(_, part)| part).collect(),
        }
    }
}

impl Ast {
    /// Whether some part of a pattern passes a test.
    pub fn mentions(&self, id: PatternId, test: fn(&Pattern) -> bool) -> bool {
        test(&self[id]) || deep(|| self[id].parts().any(|part| self.mentions(part, test)))
    }

    /// Whether a pattern names a constructor of a declared type.
    pub fn has_constructor(&self, pattern: PatternId) -> bool {
        self.mentions(pattern, |it| {
            matches!(it, Pattern::Construct(..) | Pattern::ConstructNaming(..) | Pattern::List(_))
        })
    }

    /// The one binding of a `let` that OCaml reads as a `match`, for the constructor on its left.
    pub fn as_match(&self, recursive: bool, bindings: &[Binding]) -> Option<Binding> {
        match *bindings {
            [only] if recursive || self.attributed.contains(&only.pattern) => None,
            [only] => self.has_constructor(only.pattern).then_some(only),
            _ => None,
        }
    }
}
