//! usvg names the values that it cannot use through the `log` crate. They are kept for the thread
//! that reads the file.

use std::cell::RefCell;

use log::{Level, LevelFilter, Log, Metadata, Record};

/// The most that are told of one file.
const MOST: usize = 10;

thread_local!(static FAULTS: RefCell<Vec<String>> = const { RefCell::new(Vec::new()) });

struct Listener;

impl Log for Listener {
    fn enabled(&self, metadata: &Metadata) -> bool {
        metadata.level() <= Level::Warn && metadata.target().starts_with("usvg")
    }

    fn log(&self, record: &Record) {
        FAULTS.with_borrow_mut(|faults| {
            if self.enabled(record.metadata()) && faults.len() <= MOST {
                let fault: String = record.args().to_string().chars().take(200).collect();
                let fault = fault.replace(" '' ", " ");
                if faults.len() == MOST {
                    faults.push("there are more such faults".into());
                } else if !faults.contains(&fault) && !fault.starts_with("No fonts with") {
                    faults.push(fault);
                }
            }
        });
    }

    fn flush(&self) {}
}

pub fn listen() {
    if log::set_logger(&Listener).is_ok() {
        log::set_max_level(LevelFilter::Warn);
    }
}

/// Those of this thread since it last asked.
pub fn take() -> Vec<String> {
    FAULTS.take()
}
