//! DXF in and out.

mod bspline;
mod units;
mod write;

pub(crate) use write::write;

use super::Imported;
use crate::error::{Error, Result};

pub(crate) fn read(
    _bytes: &[u8],
    _layers: &[String],
    _encoding: Option<&'static encoding_rs::Encoding>,
) -> Result<Imported> {
    Err(Error::unsupported("DXF is not read yet"))
}
