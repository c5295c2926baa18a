//! A progress bar on standard error, if that is a terminal and the job is not quick.

use std::path::Path;
use std::time::{Duration, Instant};

use fairline::{Drawing, Format};
use indicatif::{ProgressBar, ProgressDrawTarget};

use crate::console::{self, Failure};

/// A job that is done sooner shows no bar.
const PATIENCE: Duration = Duration::from_millis(300);

/// It is cleared when dropped.
pub struct Progress(ProgressBar, Instant);

impl Progress {
    pub fn start() -> Self {
        Self(ProgressBar::hidden(), Instant::now())
    }

    pub fn set(&self, done: u64, all: u64) {
        if self.0.is_hidden() && self.1.elapsed() > PATIENCE {
            self.0.set_draw_target(ProgressDrawTarget::stderr());
        }
        self.0.set_length(all);
        self.0.set_position(done);
    }

    /// Takes the bar away while something is printed. Only one thread prints at a time.
    pub fn aside(&self, print: impl FnOnce()) {
        self.0.suspend(print);
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        self.0.finish_and_clear();
    }
}

pub fn write_with_progress(drawing: &Drawing, format: Format, path: &Path) -> Result<(), Failure> {
    let progress = Progress::start();
    console::write(path, |out| {
        drawing.write_with_progress(format, out, |done, all| progress.set(done, all))
    })
}
