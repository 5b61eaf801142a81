//! A proof tree of any kind of judgement, ready to be drawn in any format.
//!
//! ```
//! use tycert_checker::RenderOptions;
//! use tycert_checker::tree::{Node, Proof, Style, Text, Tree, draw};
//!
//! let evaluates = |term, value| {
//!     Text::of(Style::Code, term).with(Style::Relation, " ↪ ").with(Style::Code, value)
//! };
//! let mut tree = Tree::new("Big-step evaluation");
//! let one = tree.push(Node::new("Const", evaluates("1", "1"), []));
//! let root = tree.push(Node::new("Succ", evaluates("succ 1", "2"), [one]));
//! tree.proofs.push(Proof::new(Text::default(), root));
//!
//! let picture = draw(&tree, &RenderOptions::new())?;
//! assert!(str::from_utf8(picture.bytes()).unwrap().contains("────────── Succ\nsucc 1 ↪ 2"));
//! # Ok::<(), tycert_checker::RenderError>(())
//! ```

use tycert_schema::Span;

pub use super::draw;
pub use crate::show::{Style, Text, subscripted};

/// The line on which an exercise's rule is to be named.
pub(super) const BLANK_RULE: &str = "_______";

/// Some proofs, and the nodes of which they are made. Nodes may be pushed in any order; one
/// that is reached a second time is left out.
#[derive(Clone, Debug, Default)]
pub struct Tree {
    /// What the picture shows: `Typing derivation in DM'`.
    pub title: String,
    /// Why this is no proof, if it is none. Every format shows it first, line by line.
    pub failure: Option<String>,
    /// A remark on the notation, shown last.
    pub note: Option<Text>,
    /// The text to which the nodes' spans refer.
    pub source: Option<String>,
    /// The nodes.
    pub nodes: Vec<Node>,
    /// The proofs, in order.
    pub proofs: Vec<Proof>,
    /// The rules in general, which a page shows beside the chosen step.
    pub figures: &'static [Figure],
    /// Whether it is the abbreviation of another.
    pub is_compact: bool,
}

/// A rule in general.
#[derive(Clone, Copy, Debug)]
pub struct Figure {
    /// The rule's name, as in `Node::rule`.
    pub rule: &'static str,
    /// Its premises and side conditions.
    pub premises: &'static [&'static str],
    /// Its conclusion.
    pub conclusion: &'static str,
    /// What it says, in a sentence.
    pub words: &'static str,
}

/// A node, by its place in `Tree::nodes`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct NodeId(pub usize);

/// A conclusion, by a rule from premises.
#[derive(Clone, Debug, Default)]
pub struct Node {
    /// The rule's name, such as `App`. With none, the node is drawn without a bar.
    pub rule: &'static str,
    /// The judgement.
    pub conclusion: Text,
    /// The side conditions, which stand above the bar after the premises.
    pub conditions: Vec<Text>,
    /// The premises, left to right.
    pub premises: Vec<NodeId>,
    /// Whether the step stands.
    pub mark: Mark,
    /// Its piece of `Tree::source`.
    pub span: Option<Span>,
    /// The table and row that it shows, such as `("step", 7)`: what a link to it says.
    pub row: Option<(&'static str, u32)>,
    /// The row of its term, by which a page finds it again in another derivation.
    pub subject: Option<u32>,
    /// What the compact view may do with it.
    pub shape: Shape,
    /// Whether it starts a row, where its conclusion's premises take several.
    pub leads: bool,
    /// For a `let`, its variable.
    pub binds: Option<Text>,
    /// `f : σ`, if it derives a definition of a module. A page lists those.
    pub title: Option<Text>,
}

/// The steps that the compact view joins, shortens or leaves out.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Shape {
    /// One that it keeps as it is.
    #[default]
    Other,
    /// A literal, or a constructor with no argument.
    Constant,
    /// A name that the program assumes, at any instance.
    Library,
    /// A variable or a module's value, at the very type that Γ gives it.
    Variable,
    /// A function and one argument.
    Application {
        /// Whether it is written as an infix or prefix operator.
        is_operator: bool,
    },
    /// `[]`
    Nil,
    /// `head :: tail`
    Cons,
    /// One that is joined to its last premise, if that has the same rule.
    Chain,
    /// A step for a pattern.
    Pattern,
    /// A step for an equation between types.
    Equation,
    /// `X.f` at an instance of its scheme, from the module `X`.
    Path,
    /// A structure, from its values.
    Structure,
    /// A mention of a variable, at an instance of its scheme.
    Instance,
}

/// The standing of a step.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Mark {
    /// An ordinary step.
    #[default]
    Plain,
    /// A step that fails. It is never hidden by a limit on depth.
    Failed,
    /// A judgement whose derivation is not shown, or was never finished.
    Elided,
    /// A step that a failure kept the kernel from judging.
    Unchecked,
}

impl Mark {
    /// Whether the step is shown, and is not known to follow its rule.
    pub fn is_doubtful(self) -> bool {
        matches!(self, Self::Failed | Self::Unchecked)
    }
}

/// One derivation.
#[derive(Clone, Debug)]
pub struct Proof {
    /// What it is the proof of. It may be empty.
    pub heading: Text,
    /// Its last step.
    pub root: NodeId,
    /// The meaning of each `Style::Defined` name in it. A picture shows those that it uses.
    pub legend: Vec<Definition>,
}

/// `name = entry, entry, …`. A context that extends another has that one's name as its
/// first entry.
#[derive(Clone, Debug)]
pub struct Definition {
    /// `Γ₁`
    pub name: String,
    /// `Γ₀`, then `x : τ`.
    pub entries: Vec<Text>,
}

impl Tree {
    /// A tree with no proof yet.
    pub fn new(title: impl Into<String>) -> Self {
        Self { title: title.into(), ..Self::default() }
    }

    /// Adds a node.
    pub fn push(&mut self, node: Node) -> NodeId {
        self.nodes.push(node);
        NodeId(self.nodes.len() - 1)
    }
}

impl Node {
    /// A plain step with no side condition.
    pub fn new(rule: &'static str, conclusion: Text, premises: impl Into<Vec<NodeId>>) -> Self {
        Self { rule, conclusion, premises: premises.into(), ..Self::default() }
    }
}

impl Proof {
    /// A proof with an empty legend.
    pub fn new(heading: Text, root: NodeId) -> Self {
        Self { heading, root, legend: Vec::new() }
    }
}
