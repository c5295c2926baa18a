//! What a browser passes over without a word, and a user who is about to cut should hear of.

use std::cell::RefCell;

use roxmltree::Node;

use crate::error::Error;
use crate::formats::decode::excerpt;
use crate::xml;

/// The first fault with its line, and how many there are.
#[derive(Default)]
pub(super) struct Faults(RefCell<Option<(String, usize)>>);

impl Faults {
    pub(super) fn add(&self, node: Node<'_, '_>, cause: impl FnOnce() -> String) {
        let first = || (xml::locate(node, Error::invalid(cause())).to_string(), 0);
        self.0.borrow_mut().get_or_insert_with(first).1 += 1;
    }

    pub(super) fn invalid(&self, node: Node<'_, '_>, name: &str, value: &str) {
        self.add(node, || format!("{name}={} is not valid here, and is ignored", excerpt(value)));
    }

    pub(super) fn note(&self) -> Option<String> {
        self.0.take().map(|(first, count)| match count {
            1 => first,
            _ => format!("{first} (the first of {count} such faults)"),
        })
    }
}
