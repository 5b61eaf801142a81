//! `check OUT --source DIR`: each certificate is tied to the file of its unit.

use std::path::Path;
use std::sync::Mutex;

use rustc_hash::FxHashSet;
use tycert_checker::cli::review::{About, Caveat, Sources};
use tycert_checker::cli::{Exit, Failure, Outcome, display_name};
use tycert_checker::show;
use tycert_schema::Certificate;

use super::library;
use super::program::Program;
use super::tie::tie;
use crate::pipeline::{Shared, Worker};
use crate::project::Project;

pub(super) struct Folder<'p> {
    name: String,
    project: &'p Project,
    shared: &'p Shared,
    /// Those that no thread is using.
    workers: Mutex<Vec<Worker<'p>>>,
    tied: Mutex<FxHashSet<&'p str>>,
}

impl<'p> Folder<'p> {
    pub fn new(path: &Path, project: &'p Project, shared: &'p Shared) -> Self {
        let (workers, tied) = Default::default();
        Self { name: display_name(path), project, shared, workers, tied }
    }
}

impl Sources for Folder<'_> {
    fn name(&self) -> &str {
        &self.name
    }

    fn tie(&self, file: &str, certificate: &Certificate) -> Outcome<Vec<Caveat>> {
        let stranger = |why: String| {
            Failure::new(Exit::No, format!("{file} is not a certificate for {}: {why}", self.name))
        };
        let name =
            &certificate.unit.as_ref().ok_or_else(|| stranger("it names no unit".into()))?.name;
        let unit = (self.project.unit(name).filter(|unit| unit.is_to_certify()))
            .ok_or_else(|| stranger(format!("no file there implements {}", show::name(name))))?;
        self.tied.lock().expect("no thread panics").insert(&unit.name);

        let (source, options) = unit.program(self.project.options())?;
        let inferred = if certificate.calculus == options.calculus {
            let idle = self.workers.lock().expect("no thread panics").pop();
            let mut worker = idle.unwrap_or_else(|| self.shared.worker());
            let (inferred, _) = worker.infer(&source, &options);
            self.workers.lock().expect("no thread panics").push(worker);
            inferred
        } else {
            crate::infer(&source, &options.clone().calculus(certificate.calculus))
        };
        let audit = library::audit(certificate, &options.units.prelude);
        tie(file, certificate, &audit, &Program::new(source, options), inferred)
    }

    fn finish(&self) -> Outcome<Vec<Caveat>> {
        let tied = self.tied.lock().expect("no thread panics");
        let sources = self.project.members().filter(|unit| unit.is_to_certify());
        let missing = sources.filter(|unit| !tied.contains(&*unit.name)).map(|unit| Caveat {
            about: About::Missing,
            text: format!("{} has no certificate", display_name(unit.path())),
        });
        let remark = |text: &String| Caveat { about: About::Unchecked, text: text.clone() };
        Ok(missing.chain(self.project.remark.iter().map(remark)).collect())
    }
}
