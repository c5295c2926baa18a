//! What a scene is made of: colours, gradients, images, styles and groups. Nothing here draws.

mod blend;
mod color;
mod group;
mod shading;
mod shared;
mod style;

pub use blend::Blend;
pub use color::Color;
pub use group::Group;
#[allow(unused_imports)]
pub(crate) use group::{Clip, Item, Painter};
#[allow(unused_imports)]
pub(crate) use shading::{Bitmap, Gradient, Pattern, Ramp, Shading};
pub use shading::{Paint, Spread};
#[allow(unused_imports)]
pub(crate) use shared::Shared;
pub use style::{Length, Stroke, Style};
