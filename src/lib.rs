//! An outline rasterizer: glyphs and CAD shapes go through closed periodic cubic splines, are
//! flattened to line segments at any scale, rasterized, and compared with reference images.
//!
//! ```
//! use fairline::compare::Allowance;
//! use fairline::{Contour, Drawing, Rasterizer, Style};
//!
//! // Knots, then the spline through them, then line segments within 0.01 of it.
//! let knots = Contour::closed([(0.0, 0.0), (2.0, 1.5), (0.0, 5.0), (-2.0, 1.5)]);
//! let curve = knots.solve()?;
//! assert!(curve.flatten(0.01)?.len() > curve.span_count());
//!
//! // A drawing frames shapes and turns them into pixels, or saves them with `save("egg.png")`.
//! let drawing = Drawing::new().layer(curve, Style::default()).width(200);
//! let sampled = drawing.render()?;
//! let exact = drawing.rasterizer(Rasterizer::Exact).render()?;
//! assert!(Allowance::loose().compare(&exact, &sampled).is_match());
//! # Ok::<(), fairline::Error>(())
//! ```
//!
//! | To | Start with | Feature |
//! |---|---|---|
//! | Get a glyph's mask | [`Font`], [`GlyphRasterizer`] | |
//! | Fill and stroke paths in your own pixels | [`Canvas`], [`Paint`], [`Group`] | |
//! | Pass a curve through points | [`Contour`], [`Curve`] | |
//! | Interpolate a function | [`spline::CubicSpline`] | |
//! | Draw and save shapes | [`Shape`], [`Drawing`] | `formats` for SVG, DXF and CSV |
//! | Check an image in a test | [`compare::assert_reference`] | |
//! | Draw an SVG file as a browser does | `render::Svg` | `render` |
//! | Set text, or pack an atlas | `text::Typesetter` | `text` |
//! | Read tables, airfoils, DXF and SVG | `formats::ShapeReader` | `formats` |
//!
//! Geometry is `f64` with y up, in the types of [`kurbo`]. Pixels run from the top row down, and
//! so does y on a [`Canvas`].

// The stages, in the order that data flows. Each imports only those above it.
mod error;

mod limits;

mod files;

#[cfg(any(feature = "render", feature = "formats"))]
mod xml;

pub mod spline;

mod outline;

mod points;

mod font;

mod flatten;

#[cfg_attr(not(feature = "text"), allow(dead_code, reason = "glyphs and SVG files use the rest"))]
mod paint;

mod drawing;

mod raster;

#[cfg(feature = "render")]
pub mod render;

#[cfg(feature = "text")]
pub mod text;

pub mod compare;

#[cfg(feature = "formats")]
pub mod formats;

mod output;

#[cfg(all(feature = "text", feature = "formats"))]
pub mod chart;

#[cfg(feature = "editor")]
pub mod editor;

pub use kurbo;
pub use tiny_skia;

#[cfg(feature = "formats")]
pub use drawing::Offset;
pub use drawing::{Drawing, Rasterizer, Resize, Unit};
pub use error::{Error, ErrorKind, Result, Warning};
pub use font::{Axis, Font, GlyphId, Hinting, MaskKind, MaskOptions, Metrics};
pub use outline::{Contour, Corners, Curve, FillRule, OutlineMode, Parameterization, Shape};
pub use output::{Format, write_file};
pub use paint::{Blend, Color, Group, Length, Paint, Spread, Stroke, Style};
pub use raster::{Canvas, GlyphRasterizer, Image, Mask, PixelFormat};
