//! The definitions that inference is in the middle of, and whether they are asked for.

use crate::infer::types::Ty;
use crate::source::Span;

pub(super) struct Definition {
    /// Its variable, or else its pattern.
    pub name: String,
    /// Its name, after those of the modules and the definitions around it.
    pub path: String,
    /// From its pattern to the end of its term.
    pub span: Span,
    pub ty: Option<Ty>,
    /// Its position among those that are not local.
    pub position: Option<usize>,
}

pub(super) struct Definitions {
    wanted: Option<String>,
    /// All that have begun, in that order.
    begun: Vec<Definition>,
    /// The paths of all that are not local.
    pub listed: Vec<String>,
}

impl Definitions {
    pub fn new(wanted: Option<&str>) -> Self {
        Self { wanted: wanted.map(Into::into), begun: Vec::new(), listed: Vec::new() }
    }

    /// Adds a definition, whose path is so far that within its module.
    pub fn begin(&mut self, mut definition: Definition, is_local: bool) {
        if let Some(outer) = self.around(definition.span).last() {
            definition.path = format!("{}.{}", outer.path, definition.name);
        } else if !is_local {
            definition.position = Some(self.listed.len());
            self.listed.push(definition.path.clone());
        }
        self.begun.push(definition);
    }

    /// The definitions that a place is in, outermost first.
    pub fn around(&self, span: Span) -> impl Iterator<Item = &Definition> {
        self.begun.iter().filter(move |definition| definition.span.contains(span))
    }

    pub fn is_wanted(&self, span: Span) -> bool {
        let Some(wanted) = &self.wanted else { return true };
        self.around(span).any(|it| format!(".{}.", it.path).contains(&format!(".{wanted}.")))
    }
}
