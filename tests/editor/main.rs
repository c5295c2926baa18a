//! `fairline edit` without a browser: its guards, its requests and its files.

#![cfg(feature = "editor")]

#[path = "../common/mod.rs"]
mod common;

mod client;
mod command;
mod curves;
mod cutting;
mod files;
mod guards;
mod opening;
