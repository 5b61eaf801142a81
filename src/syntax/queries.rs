//! Questions about patterns that both the typer and the check of `let rec` ask.

use super::ast::{Ast, Binding, Pattern, PatternId};
use crate::stack::deep;

impl Ast {
    /// Whether some part of a pattern passes a test.
    pub fn mentions(&self, id: PatternId, test: fn(&Pattern) -> bool) -> bool {
        let within = |&part: &PatternId| deep(|| self.mentions(part, test));
        test(&self[id])
            || match &self[id] {
                Pattern::Tuple(parts) | Pattern::List(parts) | Pattern::Array(parts) => {
                    parts.iter().any(within)
                }
                Pattern::Construct(_, part) | Pattern::Tag(_, part) => part.iter().any(within),
                Pattern::Record(fields) => fields.iter().any(|(_, part)| within(part)),
                Pattern::Or(left, right) => within(right) || within(left),
                Pattern::Alias(part, _) | Pattern::Annotated(part, _) | Pattern::Open(_, part) => {
                    within(part)
                }
                Pattern::ConstructNaming(_, _, part)
                | Pattern::Lazy(part)
                | Pattern::Exception(part) => within(part),
                _ => false,
            }
    }

    /// The one binding of a `let` that OCaml reads as a `match`, for the constructor on its left.
    pub fn as_match(&self, recursive: bool, bindings: &[Binding]) -> Option<Binding> {
        let is_constructor = |it: &Pattern| {
            matches!(it, Pattern::Construct(..) | Pattern::ConstructNaming(..) | Pattern::List(_))
        };
        match *bindings {
            [only] if !recursive && self.mentions(only.pattern, is_constructor) => Some(only),
            _ => None,
        }
    }
}
