//! One run over a project: which files to redo, and redoing them on several threads.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::io;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Mutex, OnceLock};
use std::thread;

use tycert_checker::cli::{Exit, Failure, Outcome, Progress, colour_on, convert};
use tycert_checker::{Rejection, Violation, explain};
use tycert_schema::{Certificate, Encoding, System};

use super::freshness::Hashes;
use super::journal::{Hash, Journal, Record, hash};
use super::report::{Attempt, Fault, Report};
use super::{Output, Project, Unit};
use crate::diagnostic::{Error, ErrorClass};
use crate::pipeline::{Inferred, Worker};

pub(crate) struct Settings<'o> {
    pub system: Option<System>,
    pub jobs: usize,
    /// With none, the certificates are checked and not kept.
    pub output: Option<&'o Output>,
}

/// Certifies each file that is not fresh. A certificate that cannot be written ends the run.
pub(crate) fn certify<'p>(project: &'p Project, settings: &Settings) -> Outcome<Report<'p>> {
    let mut run = Run {
        project,
        settings,
        progress: Progress::start("reading"),
        imports: Mutex::default(),
        unwritten: OnceLock::new(),
    };
    let Some(output) = settings.output else {
        let attempts = run.redo(project.members().collect());
        return Ok(Report::new(project, attempts, &run.take_imports()));
    };
    let (mut journal, mut hashes) = (output.found.clone(), Hashes::new(project, settings.system));
    let is_intact = |unit: &&'p Unit| {
        journal.records.get(&unit.name).is_some_and(|record| {
            hashes.inputs(unit) == Some(record.inputs)
                && (!unit.is_to_certify() || output.contents(unit) == record.certificate)
        })
    };
    // Those that changed go first: an implementation may keep its signature, and spare its users.
    let (mut fresh, mut stale): (Vec<_>, Vec<_>) = project.members().partition(is_intact);
    let (mut attempts, mut interfaces_read) = (Vec::new(), 0);
    loop {
        for attempt in run.redo(stale) {
            note(&attempt, hashes.inputs(attempt.unit), &mut journal);
            attempts.push(attempt);
        }
        let imports = run.take_imports();
        interfaces_read += imports.len();
        journal.imports.extend(imports);
        hashes.refresh();
        (fresh, stale) = fresh.into_iter().partition(|unit| {
            let Record { imports, context, .. } = &journal.records[&unit.name];
            context.is_some() && hashes.context(imports, &journal) == *context
        });
        if stale.is_empty() {
            break;
        }
    }

    let redone = Vec::from_iter(attempts.iter().map(|attempt| attempt.unit));
    let unchanged = |unit: &'p Unit| Attempt::unchanged(unit, &journal.records[&unit.name].imports);
    attempts.extend(fresh.into_iter().map(unchanged));
    let mut report = Report::new(project, attempts, &journal.imports);
    report.interfaces_read = interfaces_read;
    report.failures().for_each(|unit| _ = journal.records.remove(&unit.name));
    hashes.refresh();
    for unit in redone {
        let Some(record) = journal.records.get(&unit.name) else { continue };
        let context = hashes.context(&record.imports, &journal);
        journal.records.entry(unit.name.clone()).and_modify(|record| record.context = context);
    }
    let closed = output.close(project, journal);
    report.remarks = run.unwritten.into_inner().map_or(closed, Err)?;
    Ok(report)
}

/// Records what came of an attempt. Its context waits until all others are done.
fn note(attempt: &Attempt, inputs: Option<Hash>, journal: &mut Journal) {
    let (name, imports) = (attempt.unit.name.clone(), attempt.imports.clone());
    match (&attempt.outcome, inputs) {
        (Ok(Some(done)), Some(inputs)) => {
            let (signature, certificate) = (done.signature, done.certificate);
            let record = Record { inputs, imports, context: None, signature, certificate };
            journal.records.insert(name, record)
        }
        _ => journal.records.remove(&name),
    };
}

struct Run<'p, 's> {
    project: &'p Project,
    settings: &'s Settings<'s>,
    progress: Progress,
    /// What the interfaces that have been read went through.
    imports: Mutex<BTreeMap<String, Vec<String>>>,
    /// Why a certificate could not be written.
    unwritten: OnceLock<Failure>,
}

/// What is kept of a unit that has just been found right.
#[derive(Default)]
pub(super) struct Done {
    signature: Option<Hash>,
    certificate: Option<Hash>,
    pub warnings: Vec<String>,
}

impl<'p> Run<'p, '_> {
    fn take_imports(&mut self) -> BTreeMap<String, Vec<String>> {
        std::mem::take(self.imports.get_mut().expect("no thread panics"))
    }

    fn redo(&self, mut units: Vec<&'p Unit>) -> Vec<Attempt<'p>> {
        if units.is_empty() {
            return Vec::new();
        }
        // The largest go first, so that the threads end together.
        let size =
            |unit: &Unit| unit.files().flat_map(|it| it.text()).map(|it| it.text().len()).sum();
        units.sort_by_cached_key(|unit| Reverse::<usize>(size(unit)));
        let (shared, next) = (self.project.read_ahead(&units), AtomicUsize::new(0));
        let work = || {
            let (mut worker, mut attempts) = (shared.worker(), Vec::new());
            while let n = next.fetch_add(1, Ordering::Relaxed)
                && let Some(unit) = units.get(n)
            {
                self.progress.stage(format!("certifying {} of {}", n + 1, units.len()));
                attempts.push(self.attempt(unit, &mut worker));
            }
            attempts
        };
        thread::scope(|scope| {
            // A thread that the system refuses leaves its share to the others.
            let spawn = |_| thread::Builder::new().spawn_scoped(scope, work).ok();
            let others = Vec::from_iter((1..self.settings.jobs.min(units.len())).map_while(spawn));
            let joined = others.into_iter().flat_map(|it| it.join().expect("no thread panics"));
            work().into_iter().chain(joined).collect()
        })
    }

    fn attempt(&self, unit: &'p Unit, worker: &mut Worker) -> Attempt<'p> {
        if self.unwritten.get().is_some() {
            return Attempt { unit, imports: Vec::new(), outcome: Err(Fault::unwritten()) };
        }
        let (source, options) = match unit.program(&self.project.options) {
            Ok(program) => program,
            Err(error) => return Attempt { unit, imports: Vec::new(), outcome: Err(error.into()) },
        };
        let (inferred, imports) = worker.infer(&source, &options);
        self.learn(&imports, worker);
        let outcome = inferred.map_err(Fault::from).and_then(|mut inferred| {
            if !unit.is_to_certify() {
                return Ok(Done::default());
            }
            let warnings = inferred.take_warnings(&source, colour_on(&io::stderr()));
            let signature = options.seal.is_none().then(|| hash(inferred.signature()));
            Ok(Done { signature, certificate: self.save(unit, inferred)?, warnings })
        });
        Attempt { unit, imports, outcome: outcome.map(Some) }
    }

    /// Notes what these units went through, and so on down.
    fn learn(&self, units: &[String], worker: &Worker) {
        let (mut known, mut pending) =
            (self.imports.lock().expect("no thread panics"), units.to_vec());
        while let Some(unit) = pending.pop() {
            if !known.contains_key(&unit)
                && let Some(imports) = worker.imports_of(&unit)
            {
                pending.extend(imports.iter().cloned());
                known.insert(unit, imports);
            }
        }
    }

    /// Writes the certificate once the kernel has accepted it, and returns its hash.
    fn save(&self, unit: &Unit, inferred: Inferred) -> Result<Option<Hash>, Fault> {
        let (mut certificate, name) = (inferred.into_certificate(), unit.path().display());
        if let Some(system) = self.settings.system.filter(|&asked| asked != certificate.system) {
            certificate = convert::into_system(&name.to_string(), certificate, system)?;
        }
        tycert_checker::check(&certificate).map_err(|rejection| {
            let failure = uncertified(&certificate, &rejection);
            Failure::new(failure.exit, format!("{name}: {}", failure.message()))
        })?;
        let write = |output: &Output| output.write(unit, &certificate.encode(Encoding::Binary));
        self.settings.output.map(write).transpose().map_err(|failure| {
            _ = self.unwritten.set(failure);
            Fault::unwritten()
        })
    }
}

/// The kernel has not accepted the inferencer's own derivation, so no type is reported.
pub(crate) fn uncertified(certificate: &Certificate, rejection: &Rejection) -> Failure {
    let why = explain(certificate, rejection);
    // Neither says anything about the program.
    Failure::new(
        Exit::Declined,
        match rejection.violation {
            Violation::Limit(..) => format!("the derivation is {why}"),
            _ => format!("internal error: the inferred derivation is {why}"),
        },
    )
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        let exit = match error.class() {
            ErrorClass::Syntax | ErrorClass::Type => Exit::No,
            ErrorClass::Declined | ErrorClass::Limit => Exit::Declined,
            ErrorClass::Unreadable => Exit::Usage,
        };
        Self::verbatim(exit, error.render(colour_on(&io::stderr())))
    }
}
