//! What the playground asks of tycert: a request in JSON, and its reply.
//!
//! `playground/web/engine.js` describes both. Nothing is kept between requests, so the page may
//! stop one at any time, and nothing here touches a file, a clock or a thread.

mod subject;

use std::fmt::Display;

use serde_json::{Value, json};
use tycert_checker::cli::{Exit, Input};
use tycert_checker::grade::Exercise;
use tycert_checker::{Blanks, Format, RenderOptions, render, show};
use tycert_schema::Encoding;

use crate::source::Span;
use crate::{ErrorClass, Source, cli, pipeline};
use subject::{Fault, Subject};

/// The longest program, in bytes.
const MAX_SOURCE_BYTES: usize = 256 << 10;

/// The longest text that the page is given to lay out, and the largest explorer.
const MAX_TEXT_BYTES: usize = 100 << 10;
const MAX_EXPLORER_BYTES: usize = 8 << 20;

/// How many warnings are shown.
const MAX_WARNINGS: usize = 20;

/// A reply, or why there is none.
type Reply<T = Value> = Result<T, String>;

fn words(error: impl Display) -> String {
    error.to_string()
}

/// A request, whose absent fields are empty.
#[derive(Clone, Copy)]
struct Request<'a>(&'a Value);

impl<'a> Request<'a> {
    fn get(self, field: &str) -> &'a str {
        self.0[field].as_str().unwrap_or_default()
    }

    fn def(self) -> Option<&'a str> {
        Some(self.get("def")).filter(|name| !name.is_empty())
    }

    fn picture(self, format: Format) -> RenderOptions {
        self.def().into_iter().fold(RenderOptions::new().format(format), RenderOptions::def)
    }
}

/// The reply to a request. `file` holds what the task `open` is about.
pub fn reply(request: &str, file: Vec<u8>) -> String {
    let request = serde_json::from_str(request).map_err(words);
    let reply = request.and_then(|request| serve(Request(&request), file));
    reply.unwrap_or_else(|failure| json!({ "failure": cut(failure) })).to_string()
}

fn serve(request: Request, file: Vec<u8>) -> Reply {
    let subject = || Subject::read(request);
    match request.get("task") {
        "open" => open(Input { name: request.get("name").into(), bytes: file }),
        "types" => Ok(types(&subject()?)),
        "steps" => {
            let subject = subject()?;
            let steps = pipeline::explain(&subject.source, &subject.options, request.def());
            Ok(steps.map_err(words)?.json(subject.offsets()))
        }
        "explorer" => {
            let html = explorer(subject()?.draw(&request.picture(Format::Html).in_one_system())?)?;
            Ok(json!({ "html": html }))
        }
        "exercise" => {
            let blanks = match request.get("blanks") {
                "rules" => Blanks::Rules,
                "both" => Blanks::Both,
                _ => Blanks::Types,
            };
            let outline = exercise(&subject()?, request)?.blank(blanks, false).map_err(words)?;
            if outline.len() > MAX_TEXT_BYTES {
                return Err(
                    "This derivation is too long for an exercise. Choose one definition.".into()
                );
            }
            Ok(json!({ "outline": outline }))
        }
        "grade" => Ok(exercise(&subject()?, request)?.grade(request.get("answer")).to_json()),
        "download" => download(&subject()?, request),
        task => Err(format!("there is no task `{task}`")),
    }
}

/// The signature, once the kernel has accepted its derivation, or else what is wrong.
fn types(subject: &Subject) -> Value {
    let (source, offset) = (&subject.source, subject.offsets());
    let mark = |span: Span| json!([offset(span.start), offset(span.end)]);
    let mut reply = json!({
        "notes": subject.notes,
        "rewritten": subject.is_rewritten.then(|| source.text()),
        "errors": [],
        "warnings": [],
    });
    let (status, report) = match subject.certify() {
        Ok(mut certified) => {
            let warnings = &mut certified.warnings;
            warnings.sort_by_key(|warning| warning.span().start);
            warnings.truncate(MAX_WARNINGS);
            reply["warnings"] = warnings.iter().map(|warning| mark(warning.span())).collect();
            let names = show::claims(&certified.certificate).filter_map(|(name, _)| name);
            reply["definitions"] = names.collect();
            let warnings = warnings.iter().map(|it| format!("warning, {}", it.in_brief(source)));
            let report = [certified.signature].into_iter().chain(warnings);
            ("certified", Vec::from_iter(report).join("\n"))
        }
        Err(Fault::Program(error)) => {
            let status = match error.class() {
                ErrorClass::Syntax => "syntax",
                ErrorClass::Type => "type",
                ErrorClass::Declined => "unsupported",
                _ => "declined",
            };
            if error.is_in(source) {
                let error = error.into_diagnostic();
                reply["errors"] = json!([mark(error.span())]);
                reply["warnings"] = error.secondary_spans().map(mark).collect();
                (status, error.in_brief(source))
            } else {
                (status, error.render(false))
            }
        }
        Err(Fault::Uncertified(why)) => ("declined", why),
    };
    (reply["status"], reply["report"]) = (status.into(), cut(report).into());
    reply
}

fn exercise(subject: &Subject, request: Request) -> Reply<Exercise> {
    Exercise::new(&subject.certificate()?, request.def()).map_err(words)
}

fn download(subject: &Subject, request: Request) -> Reply {
    let bytes = match request.get("format") {
        "certificate" => subject.certificate()?.encode(Encoding::Json),
        format => subject.draw(&request.picture(format.parse()?).standalone(true))?,
    };
    Ok(json!({ "content": String::from_utf8(bytes).map_err(words)? }))
}

/// The verdict on a certificate, and its explorer; or the text of any other file.
fn open(input: Input) -> Reply {
    let name = input.name.clone();
    // A damaged certificate is better reported as that than as a syntax error.
    if !input.is_certificate() && !name.ends_with(".tyc") && !name.ends_with(".json") {
        within_limit(input.bytes.len())?;
        let source = Source::from_bytes(&name, &input.bytes).map_err(words)?;
        return Ok(json!({ "source": source.text() }));
    }
    let certificate = input.certificate().map_err(|failure| failure.message().to_owned())?;
    let (status, report) = match cli::check::verdict(&name, &certificate) {
        Ok(statement) => ("certified", format!("{name}: valid, {statement}")),
        Err(failure) if failure.exit == Exit::No => ("rejected", failure.message().into()),
        Err(failure) => ("declined", failure.message().into()),
    };
    let picture = render(&certificate, &RenderOptions::new().format(Format::Html));
    let html = picture.ok().and_then(|picture| explorer(picture.into_bytes()).ok());
    Ok(json!({ "status": status, "report": cut(report), "html": html }))
}

fn explorer(bytes: Vec<u8>) -> Reply<String> {
    if bytes.len() > MAX_EXPLORER_BYTES {
        return Err("This derivation is too large for the page. Choose one definition.".into());
    }
    String::from_utf8(bytes).map_err(words)
}

fn within_limit(bytes: usize) -> Reply<()> {
    if bytes > MAX_SOURCE_BYTES {
        let most = MAX_SOURCE_BYTES >> 10;
        return Err(format!(
            "This program is too long for the page, which takes {most} KB. The command line takes it."
        ));
    }
    Ok(())
}

fn cut(mut text: String) -> String {
    if let Some((end, _)) = text.char_indices().find(|&(at, _)| at >= MAX_TEXT_BYTES) {
        text.replace_range(end.., "\n… The rest is too long for the page.");
    }
    text
}
