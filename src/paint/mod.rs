//! What a scene is made of: colours, gradients, images, styles and groups. Nothing here draws.
//!
//! A scene is a recursive type: a [`Group`] holds styles, a [`Style`] holds paints, and the [`Paint`]
//! of a pattern holds a group.

mod blend;
mod color;
mod group;
mod names;
mod outlines;
mod shading;
mod shared;
pub(crate) mod skia;
mod style;

pub use blend::Blend;
pub use color::Color;
pub(crate) use color::linear_light;
pub use group::Group;
pub(crate) use group::{Clip, Item, MaskChannel, Painter};
pub(crate) use shading::{Bitmap, Gradient, Pattern, Shading};
pub use shading::{Paint, Spread};
pub(crate) use shared::Shared;
pub use style::{Length, Stroke, Style};
