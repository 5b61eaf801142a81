//! A line on the terminal that says what long work is doing. Quick work shows nothing.

use std::io::{self, IsTerminal, Write};
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

const QUIET: Duration = Duration::from_millis(400);
const TICK: Duration = Duration::from_millis(100);

/// Shows progress until it is dropped, which must come before anything else is printed.
pub struct Progress(Option<(Sender<String>, JoinHandle<()>)>);

impl Progress {
    /// Starts on a first stage, such as "inferring".
    pub fn start(stage: impl Into<String>) -> Self {
        if !io::stderr().is_terminal() {
            return Self(None);
        }
        let (sender, stages) = mpsc::channel();
        let (mut stage, start, mut shown) = (stage.into(), Instant::now(), 0);
        let show = move || {
            loop {
                match stages.recv_timeout(TICK) {
                    Ok(next) => stage = next,
                    Err(RecvTimeoutError::Timeout) => {}
                    Err(RecvTimeoutError::Disconnected) => break,
                }
                if start.elapsed() >= QUIET {
                    let line = format!("{stage}... {:.1} s", start.elapsed().as_secs_f32());
                    shown = line.len().max(shown);
                    let _ = write!(io::stderr(), "\r{line:shown$}");
                }
            }
            if shown > 0 {
                let _ = write!(io::stderr(), "\r{:shown$}\r", "");
            }
        };
        Self(Some((sender, thread::spawn(show))))
    }

    /// Goes on to another stage.
    pub fn stage(&self, stage: impl Into<String>) {
        if let Some((sender, _)) = &self.0 {
            let _ = sender.send(stage.into());
        }
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        if let Some((sender, thread)) = self.0.take() {
            drop(sender);
            let _ = thread.join();
        }
    }
}
