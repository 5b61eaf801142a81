//! `render`: a picture of a derivation, or of where one fails.

use tycert_checker::cli::render::{PictureArgs, ViewArgs};
use tycert_checker::cli::{Exit, Failure, Outcome, render_folder};
use tycert_checker::{Clash, RenderError, RenderOptions, render_clash};
use tycert_schema::Certificate;

use super::program::{Given, Program, Subject, Typing, note};
use crate::syntax::slice;
use crate::{Error, ErrorClass, Inferred, Source, pipeline};

#[derive(clap::Args)]
pub(super) struct Args {
    #[command(flatten)]
    subject: Subject,

    #[command(flatten)]
    picture: PictureArgs,

    #[command(flatten)]
    view: ViewArgs,

    #[command(flatten)]
    typing: Typing,
}

pub(super) fn run(args @ Args { subject, picture, view, typing }: &Args) -> Outcome {
    if let Some(folder) = subject.file.as_deref().filter(|path| path.is_dir()) {
        if typing.assumes() || typing.system().is_some() || typing.calculus().is_some() {
            let fixed = "a folder holds certificates, so the options of typing do not apply";
            return Err(Failure::new(Exit::Usage, fixed));
        }
        return render_folder::run(folder, picture, view);
    }
    let options = view.options(picture)?;
    match subject.given(typing)? {
        Given::Certificate(name, certificate) => picture.draw(&name, &certificate, &options),
        Given::Program(program) => args.draw_program(program, &options),
    }
}

impl Args {
    fn draw_program(&self, mut program: Program, options: &RenderOptions) -> Outcome {
        let whole = program.source.clone();
        let def = self.view.def.as_deref().filter(|_| self.subject.file.is_some());
        let inferred = infer_for(&mut program, def);
        match inferred {
            Ok(inferred) => {
                let certificate = with_text(program.certificate(inferred)?, &whole);
                self.picture.draw(whole.name(), &certificate, options)
            }
            Err(error) => {
                // The error in the program is the answer, even if its picture cannot be made.
                if let Err(failure) = self.draw_attempt(&program, &whole, &error, options) {
                    failure.report();
                }
                Err(Failure::from(error))
            }
        }
    }

    /// Draws how far inference got, if the error is a clash of types.
    fn draw_attempt(
        &self,
        program: &Program,
        whole: &Source,
        error: &Error,
        options: &RenderOptions,
    ) -> Outcome {
        let Some(attempt) = pipeline::attempt(&program.source, &program.options) else {
            return Ok(());
        };
        let (attempt, place) = (with_text(attempt, whole), place(whole, error));
        let clash = Clash { place: &place, offset: error.span().start, words: error.message() };
        let picture = match render_clash(&attempt, &clash, options) {
            // Inference has stopped before it, at something that it needs.
            Err(RenderError::NoSuchDefinition(_)) if self.is_defined(whole) => {
                render_clash(&attempt, &clash, &options.clone().whole())
            }
            picture => picture,
        };
        self.picture.write(&picture?)
    }

    fn is_defined(&self, source: &Source) -> bool {
        self.view.def.as_ref().is_some_and(|def| slice(source, def).is_some())
    }
}

/// Infers a program. A fault in one definition does not keep another from being used: the program
/// is then cut down to what `def` needs.
pub(super) fn infer_for(program: &mut Program, def: Option<&str>) -> Result<Inferred, Error> {
    let mut inferred = crate::infer(&program.source, &program.options);
    if let (Err(error), Some(def)) = (&inferred, def)
        && error.class() != ErrorClass::Syntax
        && let Some(slice) = slice(&program.source, def)
    {
        let elsewhere = place(&program.source, error);
        match crate::infer(&slice, &program.options) {
            Err(own) if own.class() == ErrorClass::Syntax => {}
            own => (program.source, inferred) = (slice, own),
        }
        if inferred.is_ok() {
            note(&format!(
                "the file is not certified, because of {elsewhere}; only what {def} needs was typed"
            ));
        }
    }
    inferred
}

/// `file:line:column`
fn place(source: &Source, error: &Error) -> String {
    crate::diagnostic::place(source.name(), source.text(), error.span().start as usize)
}

/// A slice has the offsets of its file, so a picture can show the file.
fn with_text(mut certificate: Certificate, whole: &Source) -> Certificate {
    if let Some(source) =
        certificate.source.as_mut().filter(|it| it.text.len() == whole.text().len())
    {
        whole.text().clone_into(&mut source.text);
    }
    certificate
}
