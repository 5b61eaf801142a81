//! Work on many files, spread over threads.

use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread;

use super::Progress;

/// The result of checking each file, in order. With no number of `jobs`, each core takes one.
pub(super) fn on_all_cores<T: Send>(
    files: &[PathBuf],
    jobs: Option<NonZeroUsize>,
    work: impl Fn(&Path) -> T + Sync,
) -> Vec<T> {
    let progress = Progress::start("checking");
    if let [file] = files {
        return vec![work(file)];
    }
    let next = AtomicUsize::new(0);
    let worker = || {
        let mut done = Vec::new();
        while let n = next.fetch_add(1, Ordering::Relaxed)
            && let Some(file) = files.get(n)
        {
            progress.stage(format!("checking {} of {}", n + 1, files.len()));
            done.push((n, work(file)));
        }
        done
    };
    let jobs = jobs.or_else(|| thread::available_parallelism().ok()).map_or(1, usize::from);
    let mut done: Vec<(usize, T)> = thread::scope(|scope| {
        // A thread that cannot be started leaves its share to the others.
        let start = |_| thread::Builder::new().spawn_scoped(scope, worker).ok();
        let others = Vec::from_iter((1..jobs.min(files.len())).map_while(start));
        let theirs = others.into_iter().flat_map(|it| it.join().expect("checking does not panic"));
        worker().into_iter().chain(theirs).collect()
    });
    done.sort_unstable_by_key(|&(n, _)| n);
    done.into_iter().map(|(_, result)| result).collect()
}
