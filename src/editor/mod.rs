//! The editor behind `fairline edit`: a page in the browser, and the local server that gives it curves.

// Each imports only those above it.
mod sketch;

mod crossings;

mod fit;
mod geometry;
mod saved;

mod workspace;

mod http;

mod page;
mod requests;

mod server;

pub use server::Editor;
