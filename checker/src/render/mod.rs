//! Pictures of derivations.
//!
//! | module | from | to |
//! | --- | --- | --- |
//! | `faults` | a certificate that is no proof | what the kernel says of each step |
//! | `view` | a certificate, checked or not | a `Tree` of judgements as text, with a legend |
//! | `compact` | a `Tree` | its abbreviation |
//! | `part` | a `Tree` | the `Part` of it within a depth |
//! | `sheet` | a `Part` | a `Sheet` of figures that fit a width |
//! | `formats` | a `Sheet`; for a graph, a page or an outline, `Part`s | bytes |
//! | `kinds` | a certificate's claims | graphs of types, in the same formats |
//! | `project` | several certificates | their units, and what each assumes from which |

mod compact;
mod faults;
mod formats;
mod kinds;
mod options;
mod part;
mod project;
mod sheet;
pub mod tree;
mod view;

use tycert_schema::{Certificate, System};

use crate::show::system_name;
use crate::{Verdict, Violation, check, convert, explain};
use faults::Faults;
use formats::html::Version;
pub use options::{Blanks, Format, Layout, RenderOptions};
use part::Part;
pub use project::{Project, Status, render_project};
use sheet::Sheet;
pub(crate) use sheet::ascii;
use tree::Tree;
pub use view::Clash;
use view::Standing;
pub(crate) use view::{defined, no_such_definition, select};

/// The pages that one image may take, the pages of a PDF, and the leaves side by side in a graph,
/// before it is too large to read.
const IMAGE_PAGES: usize = 3;
const PDF_PAGES: usize = 20;
const GRAPH_LEAVES: usize = 20;

/// A picture, in the format that was asked for.
#[derive(Clone, Debug)]
pub struct Picture {
    bytes: Vec<u8>,
    failure: Option<String>,
    is_too_large: bool,
}

impl Picture {
    /// The contents of its file.
    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// The same, without a copy.
    pub fn into_bytes(self) -> Vec<u8> {
        self.bytes
    }

    /// Whether the kernel accepts what it shows.
    pub fn is_proof(&self) -> bool {
        self.failure.is_none()
    }

    /// Why it is no proof, in the words that the picture has too.
    pub fn failure(&self) -> Option<&str> {
        self.failure.as_deref()
    }

    /// Whether it is an image with too much in it to be read.
    pub fn is_too_large(&self) -> bool {
        self.is_too_large
    }
}

/// Why there is no picture.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum RenderError {
    /// [`RenderOptions::def`] names nothing. The message lists what it could name.
    #[error("{0}")]
    NoSuchDefinition(String),
    /// The graph needs Graphviz.
    #[error(
        "the graph is drawn by Graphviz, and `dot` is not installed; --layout tree needs no tool"
    )]
    NoGraphviz,
    /// Graphviz failed.
    #[error("Graphviz's `dot` failed: {0}")]
    Graphviz(std::io::Error),
    /// The options do not apply to each other, or to the certificate's calculus.
    #[error("{0}")]
    NotApplicable(&'static str),
    /// A stated limit was reached.
    #[error("{0}")]
    Limit(String),
}

/// Draws the derivations of a certificate. If the kernel rejects it, the picture says that it
/// is no proof, and marks the step that fails.
pub fn render(certificate: &Certificate, options: &RenderOptions) -> Result<Picture, RenderError> {
    match check(certificate) {
        Ok(verdict) => picture(certificate, Standing::Accepted, Some(verdict), options),
        Err(rejection) => {
            let words = explain(certificate, &rejection);
            if let Violation::Limit(..) = rejection.violation {
                return Err(RenderError::Limit(words));
            }
            picture(
                certificate,
                Standing::Rejected(&Faults::of(certificate, false), &words),
                None,
                options,
            )
        }
    }
}

/// Draws the derivation that inference attempted for an ill-typed program. Its last item has
/// the clash that `words` describe, and perhaps more.
pub fn render_attempt(
    attempt: &Certificate,
    words: &str,
    options: &RenderOptions,
) -> Result<Picture, RenderError> {
    render_clash(attempt, &Clash { words, ..Clash::default() }, options)
}

/// The same, for a clash whose place is known.
pub fn render_clash(
    attempt: &Certificate,
    clash: &Clash,
    options: &RenderOptions,
) -> Result<Picture, RenderError> {
    picture(attempt, Standing::Attempt(&Faults::of(attempt, true), clash), None, options)
}

/// Draws any tree. The options that choose what a certificate shows have no effect.
pub fn draw(tree: &Tree, options: &RenderOptions) -> Result<Picture, RenderError> {
    options.conflict().map_or(Ok(()), |why| Err(RenderError::NotApplicable(why)))?;
    let (bytes, is_too_large) = match options.format {
        Format::Html => {
            let only = Version::of(tree, "", false, options.depth);
            (formats::html::page(tree, &[only], options), false)
        }
        Format::Dot => (formats::dot::graph(&Part::of(tree, options.depth), options).into(), false),
        Format::Outline => {
            (formats::outline::lines(&Part::of(tree, options.depth), options)?.into(), false)
        }
        format if options.is_graph() => {
            let part = Part::for_graphviz(tree, options.depth)?;
            let is_too_large =
                part.breadth() > GRAPH_LEAVES || part.steps.len() > 10 * GRAPH_LEAVES;
            (formats::graphviz::run(formats::dot::graph(&part, options), format)?, is_too_large)
        }
        format => {
            let sheet = Sheet::of(&Part::of(tree, options.depth), options);
            let is_too_large = match format {
                Format::Svg | Format::Png => sheet.exceeds(IMAGE_PAGES),
                Format::Pdf => sheet.exceeds(PDF_PAGES),
                _ => false,
            };
            (formats::write(&sheet, options)?, is_too_large)
        }
    };
    Ok(Picture { bytes, failure: tree.failure.clone(), is_too_large })
}

fn picture(
    certificate: &Certificate,
    standing: Standing,
    verdict: Option<Verdict>,
    options: &RenderOptions,
) -> Result<Picture, RenderError> {
    options.conflict().map_or(Ok(()), |why| Err(RenderError::NotApplicable(why)))?;
    if let Some(why) = options.blanks.and_then(|_| no_exercise(certificate, standing, options)) {
        return Err(RenderError::NotApplicable(why));
    }
    let bytes = if options.kinds && certificate.hmx.is_some() {
        return Err(RenderError::NotApplicable("the calculus hmx has no kinds to draw"));
    } else if options.kinds {
        kinds::draw(certificate, standing, options)?
    } else if options.format == Format::Html {
        page(certificate, standing, verdict, options)?
    } else {
        let tree = view::tree(certificate, standing, options)?;
        let mut tree = if options.compact { compact::abbreviated(tree) } else { tree };
        if matches!(options.blanks, Some(Blanks::Rules | Blanks::Both)) {
            let named = tree.nodes.iter_mut().filter(|node| !node.rule.is_empty());
            named.for_each(|node| node.rule = tree::BLANK_RULE);
        }
        return draw(&tree, options);
    };
    Ok(Picture { bytes, failure: standing.failure(), is_too_large: false })
}

/// Why there can be no blanks in this picture, if there cannot.
fn no_exercise(
    certificate: &Certificate,
    standing: Standing,
    options: &RenderOptions,
) -> Option<&'static str> {
    Some(match standing {
        Standing::Rejected(..) | Standing::Attempt(..) => "only a proof can be made an exercise",
        _ if certificate.hmx.is_some() => "the calculus hmx has no exercises",
        _ if options.format == Format::Html => "a page has no blanks: use outline, latex or typst",
        _ if options.kinds || options.nameless => "only a derivation with names can have blanks",
        _ => return None,
    })
}

/// A page holds the derivation in each view and, where it converts, in both systems.
fn page(
    certificate: &Certificate,
    standing: Standing,
    verdict: Option<Verdict>,
    options: &RenderOptions,
) -> Result<Vec<u8>, RenderError> {
    let other = if certificate.system == System::Dm { System::DmPrime } else { System::Dm };
    let converted =
        verdict.filter(|_| !options.one_system).and_then(|verdict| convert(&verdict, other).ok());
    let converted = converted.as_ref().filter(|converted| check(converted).is_ok());
    let (mut versions, mut first) = (Vec::new(), None);
    for certificate in [certificate].into_iter().chain(converted) {
        let system = system_name(certificate.system);
        let mut add = |tree: Tree, nameless| {
            versions.push(Version::of(&tree, system, nameless, options.depth));
            tree
        };
        let view =
            |nameless| view::tree(certificate, standing, &options.clone().nameless(nameless));
        add(view(true)?, true);
        let full = add(view(false)?, false);
        // The rules of HM(X) have nothing to abbreviate.
        let tree =
            if certificate.hmx.is_some() { full } else { add(compact::abbreviated(full), false) };
        first.get_or_insert(tree);
    }
    Ok(formats::html::page(&first.unwrap_or_default(), &versions, options))
}
