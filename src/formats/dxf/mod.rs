//! DXF in and out.

use super::Imported;
use crate::error::{Error, Result};

pub(crate) fn read(
    _bytes: &[u8],
    _layers: &[String],
    _encoding: Option<&'static encoding_rs::Encoding>,
) -> Result<Imported> {
    Err(Error::unsupported("DXF is not read yet"))
}
