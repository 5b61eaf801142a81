//! Contexts by name: each is defined once, in the legend, as another with some more entries.

use crate::render::tree::{Definition, Style, Text, subscripted};

/// Where a step stands: `K; E; Γ` by their numbers, none being empty, and the steps below it.
#[derive(Clone, Copy, Default)]
pub struct Context {
    pub kinds: Option<usize>,
    pub equations: Option<usize>,
    pub variables: Option<usize>,
    pub level: usize,
    /// Whether a `let` here is an item of a module.
    pub is_in_module: bool,
}

impl Context {
    /// The same context, for a premise.
    pub fn above(self) -> Self {
        Self { level: self.level + 1, ..self }
    }

    /// K and E alone, for a pattern or a subtyping.
    pub fn without_variables(self) -> Self {
        Self { variables: None, ..self }
    }

    /// `Γ₂`, unless it is empty.
    pub fn variables_name(self) -> Option<Text> {
        self.variables.map(|n| name(VARIABLES, n))
    }

    /// `K₁; E₀; Γ₂ ⊢ `
    pub fn turnstile(self) -> Text {
        let names = [
            self.kinds.map(|n| name(KINDS, n)),
            self.equations.map(|n| name(EQUATIONS, n)),
            self.variables_name(),
        ];
        let names = Text::join(names.iter().flatten(), "; ");
        let sign = if names.is_empty() { "⊢ " } else { " ⊢ " };
        names.with(Style::Relation, sign)
    }
}

const KINDS: &str = "K";
const EQUATIONS: &str = "E";
const VARIABLES: &str = "Γ";

fn name(letter: &str, number: usize) -> Text {
    Text::of(Style::Defined, &subscripted(letter, number))
}

/// The contexts of one item.
#[derive(Default)]
pub struct Legend {
    kinds: Vec<Definition>,
    equations: Vec<Definition>,
    variables: Vec<Definition>,
}

impl Legend {
    /// `K, entries`
    pub fn with_kinds(&mut self, context: Context, entries: Vec<Text>) -> Context {
        Context { kinds: extend(&mut self.kinds, KINDS, context.kinds, entries), ..context }
    }

    /// `E, entries`
    pub fn with_equations(&mut self, context: Context, entries: Vec<Text>) -> Context {
        let equations = extend(&mut self.equations, EQUATIONS, context.equations, entries);
        Context { equations, ..context }
    }

    /// Whether a defined name is that of a context, and not of a type.
    pub fn is_context(name: &str) -> bool {
        [KINDS, EQUATIONS, VARIABLES].iter().any(|letter| name.starts_with(letter))
    }

    /// `Γ, entries`
    pub fn with_variables(&mut self, context: Context, entries: Vec<Text>) -> Context {
        let variables = extend(&mut self.variables, VARIABLES, context.variables, entries);
        Context { variables, ..context }
    }

    /// All that has been defined, and then these abbreviations of types.
    pub fn finish(self, types: Vec<(String, Text)>) -> Vec<Definition> {
        let types = types.into_iter().map(|(name, ty)| Definition { name, entries: vec![ty] });
        self.kinds.into_iter().chain(self.equations).chain(self.variables).chain(types).collect()
    }
}

fn extend(
    defined: &mut Vec<Definition>,
    letter: &str,
    outer: Option<usize>,
    entries: Vec<Text>,
) -> Option<usize> {
    if entries.is_empty() {
        return outer;
    }
    let entries = outer.map(|outer| name(letter, outer)).into_iter().chain(entries).collect();
    defined.push(Definition { name: subscripted(letter, defined.len()), entries });
    Some(defined.len() - 1)
}
