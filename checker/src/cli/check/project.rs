//! `check` on a folder: each certificate, and then the links between them.

use std::path::Path;
use std::sync::Mutex;

use serde_json::{Value, json};

use super::summary::{Checked, Summary};
use super::{Args, Demands, failure_entry};
use crate::Linker;
use crate::cli::cores::on_all_cores;
use crate::cli::review::{Reviewer, Sources};
use crate::cli::{Failure, Input, Outcome, accept, display_name, folder, print};
use crate::explain::link::{Breach, breaches};
use crate::kernel::link::Units;
use crate::show::linked::Assumed;

/// Checks and links the certificates of a folder, and prints what they assume together.
///
/// `library` reviews one certificate, with no items, that has those assumptions.
pub fn run_folder(
    args: &Args,
    folder: &Path,
    demands: Demands,
    library: &dyn Reviewer,
    sources: Option<&dyn Sources>,
) -> Outcome {
    let (name, paths) = (display_name(folder), folder::certificates(folder)?);
    let linker = Mutex::new(Linker::default());
    let outcomes = on_all_cores(&paths, args.jobs, |path| {
        let (file, certificate) = (display_name(path), Input::read(path)?.certificate()?);
        let verdict = accept(&file, &certificate)?;
        demands.enforce(&file, &certificate)?;
        let caveats = sources.map_or(Ok(Vec::new()), |it| it.tie(&file, &certificate))?;
        linker.lock().expect("linking does not panic").add(&file, &verdict);
        Ok(Checked::new(file, &verdict, caveats))
    });
    let entries = paths.iter().zip(&outcomes).map(|(path, outcome)| match outcome {
        Ok(checked) => checked.json(),
        Err(failure) => failure_entry(path, failure),
    });
    let entries = Value::from_iter(entries.filter(|_| args.json));
    let refuse = |failures: Vec<Failure>, faults: Vec<Value>| {
        if args.json {
            let all = json!({ "valid": false, "folder": name, "certificates": entries, "faults": faults });
            print(format!("{all:#}\n"))?;
        } else {
            failures.iter().for_each(Failure::report);
        }
        Err(Failure::silent(failures.iter().map(|it| it.exit).max().expect("there is a reason")))
    };

    let (mut units, mut failures) = (Vec::new(), Vec::new());
    for outcome in outcomes {
        outcome.map_or_else(|failure| failures.push(failure), |checked| units.push(checked));
    }
    if let Some(exit) = failures.iter().map(|it| it.exit).max() {
        let (refused, all) = (failures.len(), paths.len());
        let words = format!("{name} is not linked: {refused} of {all} certificates not accepted");
        let fault = json!({ "about": "certificate", "reason": words });
        failures.push(Failure::new(exit, words));
        return refuse(failures, vec![fault]);
    }
    let linked = match linker.into_inner().expect("linking does not panic").link() {
        Ok(linked) => linked,
        Err(unlinked) => {
            let all = breaches(&unlinked);
            let faults = all.iter().map(|it| fault_entry(&unlinked.units, it)).collect();
            return refuse(all.iter().map(Failure::from).collect(), faults);
        }
    };
    let caveats = match sources.map_or(Ok(Vec::new()), Sources::finish) {
        Ok(caveats) => caveats,
        Err(failure) => {
            let fault = json!({ "about": "source", "reason": failure.message() });
            return refuse(vec![failure], vec![fault]);
        }
    };

    let assumed = Assumed::of(&linked);
    let mut review = library.review(&name, &assumed.certificate)?;
    review.caveats.extend(caveats);
    let (summary, source) =
        (Summary::of(&linked, units, &assumed, review), sources.map(Sources::name));
    if args.json {
        let mut all = summary.json();
        (all["valid"], all["folder"], all["source"]) = (json!(true), json!(name), json!(source));
        print(format!("{all:#}\n"))
    } else {
        let about = source.map(|source| format!(" for {source}")).unwrap_or_default();
        print(format!("{name}: valid{about}, {summary}"))
    }
}

fn fault_entry(units: &Units, breach: &Breach) -> Value {
    let concerned = || breach.units.iter().map(|&n| &units.all[n]);
    json!({
        "about": breach.about,
        "units": Value::from_iter(concerned().map(|unit| json!(unit.name))),
        "files": Value::from_iter(concerned().map(|unit| &*unit.file)),
        "item": breach.item,
        "assumed": breach.assumed,
        "found": breach.found,
        "reason": breach.words,
    })
}
