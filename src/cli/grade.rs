//! `grade`: the marks for derivations that people have written.

use std::fmt::Write;
use std::path::{Path, PathBuf};

use serde_json::{Value, json};
use tycert_checker::cli::{Exit, Failure, Input, Outcome, display_name, print};
use tycert_checker::grade::{Exercise, Grade, Mark, Report};
use tycert_schema::text;

use super::program::{Given, Subject, Typing};
use super::render::infer_for;

#[derive(clap::Args)]
#[command(override_usage = "tycert grade [OPTIONS] <ANSWER>... <FILE|--expr <EXPR>>")]
pub(super) struct Args {
    /// The answers, each an outline, and then the exercise's file unless -e is given; `-` is standard input
    #[arg(value_name = "ANSWER", required = true)]
    files: Vec<PathBuf>,

    /// The exercise, as an expression
    #[arg(short, long = "expr", value_name = "EXPR", allow_hyphen_values = true)]
    expression: Option<String>,

    /// The exercise is only this definition, as for `render`
    #[arg(long, value_name = "NAME")]
    def: Option<String>,

    /// Print a JSON array, with the grade of each answer and a mark for each of its lines
    #[arg(long)]
    json: bool,

    #[command(flatten)]
    typing: Typing,
}

pub(super) fn run(Args { files, expression, def, json, typing }: &Args) -> Outcome {
    let (answers, file) = match (expression, &files[..]) {
        (Some(_), answers) => (answers, None),
        (None, [answers @ .., file]) if !answers.is_empty() => (answers, Some(file.clone())),
        _ => {
            return Err(Failure::new(
                Exit::Usage,
                "give the exercise after the answers: a file, or -e EXPR",
            ));
        }
    };
    let subject = Subject { file, expression: expression.clone() };
    let exercise = exercise(&subject, def.as_deref(), typing).map_err(|mut failure| {
        // A script takes 1 for a wrong answer.
        if failure.exit == Exit::No {
            failure.exit = Exit::Usage;
        }
        failure
    })?;

    let (mut worst, mut reports) = (None, Vec::new());
    for path in answers {
        let (name, graded) = (display_name(path), read(path).map(|text| exercise.grade(&text)));
        worst = worst.max(match &graded {
            Ok(Report { grade: Grade::Right, .. }) => None,
            Ok(Report { grade: Grade::Declined { .. }, .. }) => Some(Exit::Declined),
            Ok(_) => Some(Exit::No),
            Err(failure) => Some(failure.exit),
        });
        match graded {
            graded if *json => reports.push(as_json(&name, graded)),
            Ok(report) => print(in_words(&name, &report))?,
            Err(failure) => failure.report(),
        }
    }
    if *json {
        print(format!("{:#}\n", Value::from(reports)))?;
    }
    worst.map_or(Ok(()), |exit| Err(Failure::silent(exit)))
}

fn exercise(subject: &Subject, def: Option<&str>, typing: &Typing) -> Outcome<Exercise> {
    let certificate = match subject.given(typing)? {
        Given::Certificate(_, certificate) => *certificate,
        Given::Program(mut program) => {
            let inferred = infer_for(&mut program, def.filter(|_| subject.file.is_some()))?;
            program.certificate(inferred)?
        }
    };
    Ok(Exercise::new(&certificate, def)?)
}

fn read(path: &Path) -> Outcome<String> {
    let Input { name, bytes } = Input::read(path)?;
    let (text, _) =
        text::decode(&bytes).map_err(|why| Failure::new(Exit::Usage, format!("{name}: {why}")))?;
    Ok(text.into_owned())
}

fn as_json(name: &str, graded: Outcome<Report>) -> Value {
    let mut object = match graded {
        Ok(report) => report.to_json(),
        Err(failure) => json!({ "grade": "unreadable", "reason": failure.message() }),
    };
    object["answer"] = name.into();
    object
}

fn in_words(name: &str, Report { grade, lines, notes }: &Report) -> String {
    let count = |is_it: fn(&Mark) -> bool| lines.iter().filter(|(_, mark)| is_it(mark)).count();
    let mut out = match grade {
        Grade::Right => format!("{name}: right\n"),
        Grade::Wrong { line, reason } => format!("{name}:{line}: wrong: {reason}\n"),
        Grade::Declined { line, reason } => {
            format!("{name}:{line}: declined: this cannot be graded: {reason}\n")
        }
        Grade::Unfinished { line } => match count(|mark| *mark == Mark::Blank) {
            1 => format!("{name}:{line}: unfinished: this line lacks a type or its rule\n"),
            all => format!(
                "{name}:{line}: unfinished: this is the first of {all} lines that lack a type or a rule\n"
            ),
        },
    };
    notes.iter().for_each(|note| _ = writeln!(out, "{name}: note: {note}"));
    out
}
