//! `render`: a picture of a derivation, or of where one fails.

use tycert_checker::cli::render::{PictureArgs, ViewArgs};
use tycert_checker::cli::{Failure, Outcome};
use tycert_checker::{RenderOptions, render_attempt};

use super::program::{Given, Program, Subject, Typing};
use crate::Error;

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

pub(super) fn run(Args { subject, picture, view, typing }: &Args) -> Outcome {
    let options = view.options(picture)?;
    match subject.given(typing)? {
        Given::Certificate(name, certificate) => picture.draw(&name, &certificate, &options),
        Given::Program(program) => match crate::infer(&program.source, &program.options) {
            Ok(inferred) => {
                picture.draw(program.source.name(), &program.certificate(inferred)?, &options)
            }
            Err(error) => {
                // The error in the program is the answer, even if its picture cannot be made.
                if let Err(failure) = draw_attempt(&program, &error, picture, &options) {
                    failure.report();
                }
                Err(Failure::from(error))
            }
        },
    }
}

/// Draws how far inference got, if the error is a clash of types.
fn draw_attempt(
    program: &Program,
    error: &Error,
    picture: &PictureArgs,
    options: &RenderOptions,
) -> Outcome {
    let Some(attempt) = crate::pipeline::attempt(&program.source, &program.options) else {
        return Ok(());
    };
    picture.write(&render_attempt(&attempt, error.message(), options)?)
}
