//! Image comparison that catches a missing full stop and ignores anti-aliasing noise.
//!
//! - [`assert_reference`] checks an image in `cargo test`.
//! - [`Allowance::compare`] compares two images.
//! - [`Batch`] compares two folders, two image files or two fonts, and its [`Report`] prints, draws and accepts.
//!
//! ```
//! use fairline::compare::Allowance;
//! use fairline::{Image, PixelFormat};
//!
//! let expected = Image::new(3, 1, PixelFormat::Grey, vec![255, 128, 0])?;
//! let noisy = Image::new(3, 1, PixelFormat::Grey, vec![255, 120, 0])?;
//! assert!(Allowance::default().compare(&expected, &noisy).is_match());
//! assert_eq!(Allowance::exact().compare(&expected, &noisy).pixels(), 1);
//! # Ok::<(), fairline::Error>(())
//! ```

// Each module imports only those above it.
mod region;

mod pixels;

mod frames;

mod decode;

mod encode;

mod allowance;

mod sides;

mod patch;

mod subpixel;

mod motion;

mod cell;

mod grid;

mod comparison;

mod remedy;

mod panels;

mod picture;

mod reference;

mod entry;

mod pair;

mod folder;
#[cfg(feature = "text")]
mod font;

mod report;

mod batch;

pub use allowance::Allowance;
pub use batch::Batch;
pub use comparison::Comparison;
pub use entry::{Entry, Status};
pub use pixels::Pixels;
pub use reference::assert_reference;
pub use region::Region;
pub use report::Report;
