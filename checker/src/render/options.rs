//! What to draw, and how.

use std::fmt;
use std::str::FromStr;

/// A kind of picture.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// A proof tree in characters.
    #[default]
    Text,
    /// A proof tree that needs no other tool.
    Svg,
    /// A graph for Graphviz.
    Dot,
    /// That graph, drawn by Graphviz's `dot`; or with [`Layout::Tree`], the proof tree.
    Png,
    /// The same, as PDF.
    Pdf,
    /// A proof tree for the package ebproof.
    Latex,
    /// A proof tree for Typst, with no package.
    Typst,
    /// A page to explore, which works offline.
    Html,
    /// A judgement and its rule on each line, with its premises indented: what `tycert grade` reads.
    Outline,
}

impl Format {
    /// Every format.
    pub const ALL: &[Self] = &[
        Self::Text,
        Self::Svg,
        Self::Dot,
        Self::Png,
        Self::Pdf,
        Self::Latex,
        Self::Typst,
        Self::Html,
        Self::Outline,
    ];

    /// Its name, which `from_str` reads.
    pub fn name(self) -> &'static str {
        match self {
            Self::Text => "text",
            Self::Svg => "svg",
            Self::Dot => "dot",
            Self::Png => "png",
            Self::Pdf => "pdf",
            Self::Latex => "latex",
            Self::Typst => "typst",
            Self::Html => "html",
            Self::Outline => "outline",
        }
    }

    /// The format of files with this extension, given without its dot.
    pub fn from_extension(extension: &str) -> Option<Self> {
        match extension.to_ascii_lowercase().as_str() {
            "txt" => Some(Self::Text),
            "gv" => Some(Self::Dot),
            "tex" => Some(Self::Latex),
            "typ" => Some(Self::Typst),
            "htm" => Some(Self::Html),
            name => name.parse().ok(),
        }
    }

    /// Whether its pictures are not text.
    pub fn is_binary(self) -> bool {
        matches!(self, Self::Png | Self::Pdf)
    }
}

impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(self.name())
    }
}

impl FromStr for Format {
    type Err = String;

    fn from_str(name: &str) -> Result<Self, String> {
        Self::ALL.iter().copied().find(|format| format.name() == name).ok_or_else(|| {
            let names: Vec<_> = Self::ALL.iter().map(|format| format.name()).collect();
            format!("the formats are {}", names.join(", "))
        })
    }
}

/// How the steps of a picture are arranged, in a format that has the choice: SVG, PNG and PDF.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Layout {
    /// A proof tree with bars, which needs no other tool. It is the default for SVG.
    Tree,
    /// Boxes and arrows, drawn by Graphviz. It is the default for PNG and PDF.
    Graph,
}

/// What an exercise leaves out.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, clap::ValueEnum)]
pub enum Blanks {
    /// The types, in the judgements and in the contexts
    Types,
    /// The names of the rules
    Rules,
    /// Both of them
    Both,
}

/// The options of [`render`](super::render). By default: all of the certificate, as text.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct RenderOptions {
    pub(super) format: Format,
    pub(super) layout: Option<Layout>,
    pub(super) compact: bool,
    pub(super) blanks: Option<Blanks>,
    /// For the page of a unit, the address of its project's.
    pub(super) project: Option<String>,
    width: Option<usize>,
    pub(super) def: Option<String>,
    pub(super) depth: Option<usize>,
    pub(super) nameless: bool,
    pub(super) kinds: bool,
    pub(super) ascii: bool,
    pub(super) colour: bool,
    pub(super) standalone: bool,
    pub(super) one_system: bool,
}

impl RenderOptions {
    /// The default options.
    pub fn new() -> Self {
        Self::default()
    }

    /// The kind of picture.
    pub fn format(self, format: Format) -> Self {
        Self { format, ..self }
    }

    /// A tree or a graph. A format that has only one of the two refuses the other.
    pub fn layout(self, layout: Layout) -> Self {
        Self { layout: Some(layout), ..self }
    }

    /// Abbreviates the derivation as a textbook would: a call, an operator, a list or a pattern is
    /// one step, and constants and library names have none.
    pub fn compact(self, compact: bool) -> Self {
        Self { compact, ..self }
    }

    /// Makes the derivation an exercise.
    #[doc(hidden)]
    pub fn blanks(self, blanks: Blanks) -> Self {
        Self { blanks: Some(blanks), ..self }
    }

    /// The width to fit, in characters: at least 30. By default it is 100, and 90 for a fragment of
    /// LaTeX or Typst.
    pub fn width(self, columns: usize) -> Self {
        Self { width: Some(columns), ..self }
    }

    /// Draws only the last top-level definition of this name, or else the first local one. A path
    /// such as `M.f` names a definition within another.
    pub fn def(self, name: impl Into<String>) -> Self {
        Self { def: Some(name.into()), ..self }
    }

    /// Gives a page a link to that of its project, at this address.
    #[doc(hidden)]
    pub fn within_project(self, address: String) -> Self {
        Self { project: Some(address), ..self }
    }

    /// Leaves the other system out of a page, whose host has that choice.
    #[doc(hidden)]
    pub fn in_one_system(self) -> Self {
        Self { one_system: true, ..self }
    }

    /// Undoes [`Self::def`].
    #[doc(hidden)]
    pub fn whole(self) -> Self {
        Self { def: None, ..self }
    }

    /// Draws only this many levels of steps, and the way to a step that fails.
    pub fn depth(self, levels: usize) -> Self {
        Self { depth: Some(levels), ..self }
    }

    /// Shows the certificate as it is: indices, atoms and avoidance sets.
    pub fn nameless(self, nameless: bool) -> Self {
        Self { nameless, ..self }
    }

    /// Draws each claimed type with its kinds, as a graph, in place of its derivation.
    pub fn kinds(self, kinds: bool) -> Self {
        Self { kinds, ..self }
    }

    /// Keeps text to ASCII.
    pub fn ascii(self, ascii: bool) -> Self {
        Self { ascii, ..self }
    }

    /// Colours text with a terminal's escape sequences.
    pub fn colour(self, colour: bool) -> Self {
        Self { colour, ..self }
    }

    /// Makes LaTeX and Typst a whole document, and not a fragment.
    pub fn standalone(self, standalone: bool) -> Self {
        Self { standalone, ..self }
    }

    /// The width, within the bounds at which a judgement is legible and its printing quick.
    #[doc(hidden)]
    pub fn columns(&self) -> usize {
        let is_typeset = matches!(self.format, Format::Latex | Format::Typst) && !self.standalone;
        self.width.unwrap_or(if is_typeset { 90 } else { 100 }).clamp(30, 1000)
    }

    /// Whether the picture is one for Graphviz.
    pub(super) fn is_graph(&self) -> bool {
        let by_default = matches!(self.format, Format::Dot | Format::Png | Format::Pdf);
        self.layout.map_or(by_default, |layout| layout == Layout::Graph)
    }

    /// Why the format cannot have the layout, if it cannot.
    #[doc(hidden)]
    pub fn conflict(&self) -> Option<&'static str> {
        match (self.format, self.is_graph()) {
            (Format::Dot, false) => {
                Some("dot is always a graph; the tree is drawn as svg, png or pdf")
            }
            (Format::Dot | Format::Svg | Format::Png | Format::Pdf, _) | (_, false) => None,
            _ => Some("the graph is drawn as dot, svg, png or pdf"),
        }
    }
}
