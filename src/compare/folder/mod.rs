//! Two folders of images, pair by pair.

mod accept;
pub(super) mod batch;
pub(super) mod entry;
pub(super) mod pair;
mod walk;
