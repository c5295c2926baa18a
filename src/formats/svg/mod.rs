//! SVG in and out.

mod write;

pub(crate) use write::write;

use super::Imported;
use crate::error::{Error, Result};

pub(crate) fn read(_bytes: &[u8]) -> Result<Imported> {
    Err(Error::unsupported("SVG is not read yet"))
}
