//! `explain`: the steps by which inference finds the types, or fails to.

use tycert_checker::cli::{Exit, Failure, Outcome, check_and_save, print};

use super::program::{Subject, Typing, note};
use crate::explain::{Explanation, MAX_STEPS};
use crate::project::uncertified;
use crate::syntax::slice;
use crate::{ErrorClass, pipeline};

/// How many definitions are offered in place of one that is not there.
const OFFERED: usize = 20;

#[derive(clap::Args)]
pub(super) struct Args {
    #[command(flatten)]
    subject: Subject,

    /// Only the steps within the definitions of this name, or of a path such as M.f
    #[arg(long, value_name = "NAME")]
    def: Option<String>,

    /// Print the steps as one JSON object
    #[arg(long)]
    json: bool,

    #[command(flatten)]
    typing: Typing,
}

pub(super) fn run(Args { subject, def, json, typing }: &Args) -> Outcome {
    let (mut program, def) = (subject.program(typing)?, def.as_deref());
    let whole = program.source.clone();
    let mut inferred = crate::infer(&whole, &program.options);
    let mut explanation = pipeline::explain(&whole, &program.options, def)?;
    if let (Some(def), []) = (def, &explanation.steps[..]) {
        match (&inferred, slice(&whole, def)) {
            (Ok(_), _) => return Err(no_such_definition(def, &explanation)),
            // A fault in one definition does not keep a later one from being explained.
            (Err(error), Some(slice)) if error.class() != ErrorClass::Syntax => {
                let own = pipeline::explain(&slice, &program.options, Some(def))?;
                if !own.steps.is_empty() {
                    note(&format!("inference stops before {def}; only what it needs was typed"));
                    (inferred, explanation) = (crate::infer(&slice, &program.options), own);
                    program.source = slice;
                }
            }
            _ => {}
        }
    }
    // The steps are the inferencer's word. The types that they end in are the kernel's too.
    let signature = inferred.map_err(Failure::from).and_then(|inferred| {
        let signature = inferred.signature().to_owned();
        let certificate = program.certificate(inferred)?;
        check_and_save(&certificate, None, |rejection| uncertified(&certificate, &rejection))?;
        Ok(signature)
    });
    if *json {
        let mut fields = explanation.json(|offset| offset as usize);
        fields["signature"] = signature.as_deref().ok().into();
        print(format!("{fields:#}\n"))?;
    } else {
        print(explanation.text(&whole))?;
        if let (Ok(signature), None, false) = (&signature, def, explanation.is_cut) {
            print(format!(
                "\nThe kernel accepts the derivation that these steps give.\n{signature}"
            ))?;
        }
    }
    if explanation.is_cut {
        let limit =
            format!("only the first {MAX_STEPS} steps are listed; choose a part with --def");
        signature.inspect_err(|_| note(&limit))?;
        return Err(Failure::new(Exit::Declined, limit));
    }
    signature.map(drop)
}

fn no_such_definition(name: &str, Explanation { definitions, .. }: &Explanation) -> Failure {
    let offered = match definitions.len() {
        0 => String::new(),
        1..=OFFERED => format!("; there are {}", definitions.join(", ")),
        _ => format!("; there are {}, …", definitions[..OFFERED].join(", ")),
    };
    Failure::new(Exit::Usage, format!("no `let` defines {name}{offered}"))
}
