//! A group as plain outlines, for formats that have no paints.

use std::sync::{Arc, OnceLock};

use kurbo::{Affine, Rect};

use super::group::{Clip, Group, Item};
use super::shared::Shared;
use crate::error::Result;
use crate::limits::GROUP_DEPTH;
use crate::outline::{Curve, Shape, Source};

/// Outlines that are gathered when first asked for, which for a picture is never.
#[derive(Debug)]
struct LazyOutlines(Shared<Group>, OnceLock<Shape>);

impl LazyOutlines {
    fn shape(&self) -> Result<&Shape> {
        match self.1.get() {
            Some(known) => Ok(known),
            None => self.0.outlines().map(|shape| self.1.get_or_init(|| shape)),
        }
    }
}

impl Source for LazyOutlines {
    /// A group that is past a limit is refused when its curves are asked for.
    fn bounds(&self) -> Option<Rect> {
        self.shape().ok()?.bounds()
    }

    fn curves(&self, tolerance: f64) -> Result<Arc<[Curve]>> {
        Ok(self.shape()?.curves(tolerance)?.into())
    }
}

impl Shared<Group> {
    /// The same as [`Group::outlines`], at no cost until they are used.
    pub(crate) fn lazy_outlines(&self) -> Shape {
        Shape::from_source(LazyOutlines(self.clone(), OnceLock::new()))
    }
}

impl Group {
    /// The group's outlines as one shape, for formats that have no paints. A clip stands for
    /// contents that fill it.
    pub(crate) fn outlines(&self) -> Result<Shape> {
        let mut all = Shape::default();
        self.add_outlines(Affine::IDENTITY, 0, &mut all)?;
        Ok(all)
    }

    fn add_outlines(&self, outer: Affine, depth: usize, all: &mut Shape) -> Result<()> {
        GROUP_DEPTH.check(depth as f64)?;
        let Some(transform) = self.placed(outer) else { return Ok(()) };
        let add = |shape: &Shape, all: &mut Shape| {
            shape.transformed(transform).map(|shape| all.append(&shape, (0.0, 0.0)))
        };
        if let ([Item::Shape(content, _)], [Clip::Coverage(clip)]) =
            (&self.items[..], &self.clips[..])
            && content.bounds().zip(clip.bounds()).is_some_and(|(a, b)| a.contains_rect(b))
        {
            return add(clip, all);
        }
        self.items.iter().try_for_each(|item| match item {
            Item::Shape(shape, _) => add(shape, all),
            Item::Group(group) => group.add_outlines(transform, depth + 1, all),
            Item::Painted(_) => Ok(()),
        })
    }
}
