//! `render`: a picture of a certificate, and the options of every command that draws.

use std::io::{self, IsTerminal, Write};
use std::path::{Path, PathBuf};

use clap::builder::{PossibleValuesParser, TypedValueParser};
use tycert_schema::Certificate;

use super::{Exit, Failure, Input, Outcome, Progress, Replacement, colour_on, is_stdout, print};
use crate::{Blanks, Format, Layout, Picture, RenderError, RenderOptions, render};

const OTHER_LAYOUT: &str = "note: this is Graphviz's graph; --layout tree draws the proof tree";
const TOO_LARGE: &str = "warning: the picture is too large to read; choose one definition with \
    --def, abbreviate it with --compact, or explore it as html";

/// The arguments of `render` in the binary that reads only certificates.
#[derive(clap::Args, Debug)]
pub struct Args {
    /// The certificate, in either encoding, or a project's folder of them; `-` is standard input
    #[arg(value_name = "CERT")]
    certificate: PathBuf,

    #[command(flatten)]
    picture: PictureArgs,

    #[command(flatten)]
    view: ViewArgs,
}

/// How to draw a tree, and where to put it.
#[derive(clap::Args, Debug)]
#[command(next_help_heading = "Picture")]
pub struct PictureArgs {
    /// The kind of picture [default: by the extension of OUT, or else text]
    #[arg(long, value_parser = formats())]
    format: Option<Format>,

    /// How the steps are arranged [default: graph for dot, png and pdf, or else tree]
    #[arg(long)]
    layout: Option<LayoutName>,

    /// Where to write it [default: standard output]
    #[arg(short, long, value_name = "OUT")]
    pub output: Option<PathBuf>,

    /// Cut trees to this many characters, from 30 to 1000 [default: the terminal's; 90 for a fragment; or else 100]
    #[arg(long, value_name = "COLUMNS", value_parser = clap::value_parser!(u32).range(30..))]
    width: Option<u32>,

    /// Draw only this many levels of steps
    #[arg(long, value_name = "N")]
    depth: Option<usize>,

    /// Write mathematics in ASCII
    #[arg(long)]
    ascii: bool,

    /// Make LaTeX and Typst a whole document, and not a fragment
    #[arg(long)]
    standalone: bool,
}

#[derive(clap::ValueEnum, Clone, Copy, Debug)]
enum LayoutName {
    /// A proof tree with bars, which needs no other tool
    Tree,
    /// Boxes and arrows, drawn by Graphviz
    Graph,
}

/// What to show of a certificate.
#[derive(clap::Args, Debug)]
#[command(next_help_heading = "Picture")]
pub struct ViewArgs {
    /// Draw only this definition, such as f or M.f: the last at top level, or else the first local one
    #[arg(long, value_name = "NAME")]
    pub def: Option<String>,

    /// Abbreviate as a textbook would: a call, an operator, a list or a pattern is one step
    #[arg(long, conflicts_with_all = ["nameless", "kinds"])]
    compact: bool,

    /// Make it an exercise, by leaving something out [default: types]
    #[arg(long, value_name = "WHAT", num_args = 0..=1, require_equals = true)]
    #[arg(default_missing_value = "types", conflicts_with_all = ["nameless", "kinds"])]
    blanks: Option<Blanks>,

    /// Show the certificate as it is: indices, atoms and avoidance sets
    #[arg(long)]
    nameless: bool,

    /// Draw each type with its kinds as a graph, in place of its derivation
    #[arg(long, conflicts_with = "depth")]
    kinds: bool,
}

fn formats() -> impl TypedValueParser<Value = Format> {
    PossibleValuesParser::new(Format::ALL.iter().map(|format| format.name()))
        .try_map(|name| name.parse::<Format>())
}

impl PictureArgs {
    /// The options that these arguments mean.
    pub fn options(&self) -> Outcome<RenderOptions> {
        let (format, to_stdout) = (self.format()?, self.file().is_none());
        if format.is_binary() && to_stdout && io::stdout().is_terminal() {
            let advice = format!("{format} is not for a terminal: name a file with -o");
            return Err(Failure::new(Exit::Usage, advice));
        }
        let options = RenderOptions::new()
            .format(format)
            .ascii(self.ascii)
            .standalone(self.standalone)
            .colour(to_stdout && colour_on(&io::stdout()));
        let terminal = terminal_columns().filter(|_| to_stdout && format == Format::Text);
        let options = match self.width.or(terminal.map(Into::into)) {
            Some(columns) => options.width(columns as usize),
            None => options,
        };
        let options = match self.layout {
            Some(LayoutName::Tree) => options.layout(Layout::Tree),
            Some(LayoutName::Graph) => options.layout(Layout::Graph),
            None => options,
        };
        if let Some(why) = options.conflict() {
            return Err(Failure::new(Exit::Usage, format!("--layout: {why}")));
        }
        Ok(self.depth.into_iter().fold(options, RenderOptions::depth))
    }

    /// Whether any of them is given.
    pub fn is_given(&self) -> bool {
        let Self { format, layout, output, width, depth, ascii, standalone } = self;
        format.is_some()
            || layout.is_some()
            || output.is_some()
            || width.is_some()
            || depth.is_some()
            || *ascii
            || *standalone
    }

    /// The file that the picture goes to, unless that is standard output.
    pub fn file(&self) -> Option<&Path> {
        self.output.as_deref().filter(|path| !is_stdout(path))
    }

    pub(super) fn format(&self) -> Outcome<Format> {
        match (self.format, self.file().and_then(Path::extension)) {
            (Some(format), _) => Ok(format),
            (None, None) => Ok(Format::Text),
            (None, Some(extension)) => {
                let extension = extension.to_string_lossy();
                Format::from_extension(&extension).ok_or_else(|| {
                    let known = ".txt, .svg, .dot, .png, .pdf, .tex, .typ or .html";
                    let extension = extension.escape_debug();
                    let words =
                        format!("no picture ends in .{extension}: use {known}, or give --format");
                    Failure::new(Exit::Usage, words)
                })
            }
        }
    }

    /// Writes a picture where it was asked for, and says how a better one might be had.
    pub fn write(&self, picture: &Picture) -> Outcome {
        match self.file() {
            Some(path) => Replacement::write(path, picture.bytes())?,
            None => print(picture.bytes())?,
        }
        let remarks = [
            (self.layout.is_none() && self.format()?.is_binary(), OTHER_LAYOUT),
            (picture.is_too_large(), TOO_LARGE),
        ];
        for (_, remark) in remarks.into_iter().filter(|&(applies, _)| applies) {
            let _ = writeln!(io::stderr(), "{remark}");
        }
        Ok(())
    }

    /// Draws the certificate that messages call `name`. If it is no proof, the picture is
    /// still written, and the answer is no.
    pub fn draw(&self, name: &str, certificate: &Certificate, options: &RenderOptions) -> Outcome {
        let progress = Progress::start("drawing");
        let picture = render(certificate, options)?;
        drop(progress);
        self.write(&picture)?;
        picture
            .failure()
            .map_or(Ok(()), |why| Err(Failure::new(Exit::No, format!("{name}: {why}"))))
    }
}

impl ViewArgs {
    /// Whether any of them is given.
    pub(super) fn is_given(&self) -> bool {
        self.def.is_some() || self.compact || self.blanks.is_some() || self.nameless || self.kinds
    }

    /// The options for a picture of a certificate.
    pub fn options(&self, picture: &PictureArgs) -> Outcome<RenderOptions> {
        let options =
            picture.options()?.nameless(self.nameless).kinds(self.kinds).compact(self.compact);
        let options = self.blanks.into_iter().fold(options, RenderOptions::blanks);
        Ok(self.def.iter().fold(options, RenderOptions::def))
    }
}

impl From<RenderError> for Failure {
    fn from(error: RenderError) -> Self {
        let exit = if let RenderError::Limit(_) | RenderError::NotApplicable(_) = error {
            Exit::Declined
        } else {
            Exit::Usage
        };
        Self::new(exit, error)
    }
}

/// Draws a certificate, valid or not.
pub fn run(Args { certificate, picture, view }: &Args) -> Outcome {
    if certificate.is_dir() {
        return super::render_folder::run(certificate, picture, view);
    }
    let options = view.options(picture)?;
    let input = Input::read(certificate)?;
    let name = input.name.clone();
    picture.draw(&name, &input.certificate()?, &options)
}

/// The width of standard output, if it is a terminal.
fn terminal_columns() -> Option<u16> {
    #[cfg(not(target_family = "wasm"))]
    return terminal_size::terminal_size_of(io::stdout()).map(|(columns, _)| columns.0);
    #[cfg(target_family = "wasm")]
    None
}
