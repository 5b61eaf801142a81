//! Pictures of derivations.
//!
//! | module | from | to |
//! | --- | --- | --- |
//! | `view` | a certificate, checked or not | a `Tree` of judgements as text, with a legend |
//! | `part` | a `Tree` | the `Part` of it within a depth |
//! | `sheet` | a `Part` | a `Sheet` of figures that fit a width |
//! | `formats` | a `Sheet`; for a page, some `Part`s | bytes |
//! | `kinds` | a certificate's claims | graphs of types, in the same formats |

mod formats;
mod kinds;
mod options;
mod part;
mod sheet;
pub mod tree;
mod view;

use tycert_schema::{Certificate, System};

use crate::show::system_name;
use crate::{Verdict, Violation, check, convert, explain};
use formats::html::Version;
pub use options::{Format, RenderOptions};
use part::Part;
use sheet::Sheet;
use tree::Tree;
use view::Standing;

/// A picture, in the format that was asked for.
#[derive(Clone, Debug)]
pub struct Picture {
    bytes: Vec<u8>,
    failure: Option<String>,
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
}

/// Why there is no picture.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum RenderError {
    /// [`RenderOptions::def`] names nothing. The message lists what it could name.
    #[error("{0}")]
    NoSuchDefinition(String),
    /// PNG and PDF need Graphviz.
    #[error("png and pdf are drawn by Graphviz, and `dot` is not installed; svg needs no tool")]
    NoGraphviz,
    /// Graphviz failed.
    #[error("Graphviz's `dot` failed: {0}")]
    Graphviz(std::io::Error),
    /// The options do not apply to the certificate's calculus.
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
            picture(certificate, Standing::Rejected(rejection.place, &words), None, options)
        }
    }
}

/// Draws the derivation that inference attempted for an ill-typed program. Its last item has
/// the clash that `words` describe, at the step where the kernel stops.
pub fn render_attempt(
    attempt: &Certificate,
    words: &str,
    options: &RenderOptions,
) -> Result<Picture, RenderError> {
    let clash = check(attempt).err().map(|rejection| rejection.place);
    picture(attempt, Standing::Attempt(clash, words), None, options)
}

/// Draws any tree. The options that choose what a certificate shows have no effect.
pub fn draw(tree: &Tree, options: &RenderOptions) -> Result<Picture, RenderError> {
    let bytes = match options.format {
        Format::Html => formats::html::page(tree, &[Version::of(tree, "", false, options.depth)]),
        Format::Png | Format::Pdf => {
            let sheet = Sheet::of(&Part::for_graphviz(tree, options.depth)?, options);
            formats::graphviz::run(formats::dot::graph(&sheet), options.format)?
        }
        _ => formats::write(&Sheet::of(&Part::of(tree, options.depth), options), options),
    };
    Ok(Picture { bytes, failure: tree.failure.clone() })
}

fn picture(
    certificate: &Certificate,
    standing: Standing,
    verdict: Option<Verdict>,
    options: &RenderOptions,
) -> Result<Picture, RenderError> {
    let bytes = if options.kinds && certificate.hmx.is_some() {
        return Err(RenderError::NotApplicable("the calculus hmx has no kinds to draw"));
    } else if options.kinds {
        kinds::draw(certificate, standing, options)?
    } else if options.format == Format::Html {
        page(certificate, standing, verdict, options)?
    } else {
        return draw(&view::tree(certificate, standing, options)?, options);
    };
    Ok(Picture { bytes, failure: standing.failure() })
}

/// A page holds the derivation in both notations and, where it converts, in both systems.
fn page(
    certificate: &Certificate,
    standing: Standing,
    verdict: Option<Verdict>,
    options: &RenderOptions,
) -> Result<Vec<u8>, RenderError> {
    let version = |tree: &Tree, certificate: &Certificate, nameless| {
        Version::of(tree, system_name(certificate.system), nameless, options.depth)
    };
    let first = view::tree(certificate, standing, options)?;
    let mut versions = vec![version(&first, certificate, options.nameless)];

    let other = if certificate.system == System::Dm { System::DmPrime } else { System::Dm };
    let converted = verdict.and_then(|verdict| convert(&verdict, other).ok());
    let converted = converted.as_ref().filter(|converted| check(converted).is_ok());
    let others = converted.into_iter().flat_map(|c| [(c, false), (c, true)]);
    for (certificate, nameless) in [(certificate, !options.nameless)].into_iter().chain(others) {
        let tree = view::tree(certificate, standing, &options.clone().nameless(nameless))?;
        versions.push(version(&tree, certificate, nameless));
    }
    Ok(formats::html::page(&first, &versions))
}
