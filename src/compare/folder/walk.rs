//! Finding the images in a folder.

use std::path::Path;

use crate::error::Result;
use crate::files::walk::{self, Kinds, Listing, has_extension};

/// The extensions of the images that are compared.
const COMPARED: &str = "png jpg jpeg webp bmp gif tif tiff";

/// The extensions of other files that a user may take to be compared too.
const SKIPPED: &str = "apng avif cur dds dib dng emf eps exr ff hdr heic heif icns ico j2k jfif \
    jp2 jpe jxl jxr ktx ktx2 otf pam pbm pcx pdf pfm pgm pnm ppm psd qoi sgi svg svgz tga ttc ttf \
    wmf woff woff2 xbm xcf xpm";

pub(in crate::compare) fn has_image_name(path: &Path) -> bool {
    has_extension(path, COMPARED)
}

/// Lists the images under `root`, leaving out the folder `other`.
pub(super) fn list(root: &Path, other: &Path) -> Result<Listing> {
    walk::list(root, Some(other), Kinds { images: COMPARED, skipped: SKIPPED })
}
