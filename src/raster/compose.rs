//! Painting a scene into one window.
//!
//! The nodes are gone through twice. From the top down, each fill's coverage is found, less the tiles
//! that an opaque fill above it hides, and a node that is wholly hidden is passed over. Then what is
//! left is painted from the bottom up.

use std::cell::Cell;

use kurbo::Rect;

use super::bits;
use super::coverage::Wanted;
use super::exact::budget::Budget;
use super::fill::Filler;
use super::scene::{Clip, Content, Ink, Layer, Node, Painted, Pass};
use super::shader::{self, Shader};
use super::surface::{LINE, Source, Surface};
use super::tiles::{Area, Cover, TILE_HEIGHT};
use crate::error::Result;
use crate::paint::Blend;

/// The most rows of a window.
pub(super) const TALLEST: usize = 256;

/// The most columns of a window of RGBA pixels, which then fits the second-level cache.
pub(super) const WIDEST: usize = 512;

/// The coverage that may wait to be painted. Below that, fills are painted as they come.
const WAITING_BYTES: usize = 256 << 10;

/// One thread's memory for painting.
#[derive(Default)]
pub(super) struct Compositor {
    pub(super) filler: Filler,
    /// The nodes that wait to be painted, the lowest last, each with its area and its coverage.
    waiting: Vec<(usize, Area, Option<Cover>)>,
    spare: Vec<Vec<u8>>,
}

impl Compositor {
    /// Lends this thread's compositor, which keeps its memory for the next picture.
    pub(super) fn with<T>(work: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        thread_local!(static KEPT: Cell<Option<Box<Compositor>>> = const { Cell::new(None) });
        /// A job with more points than this in a window leaves too much memory behind.
        const ORDINARY: usize = 1 << 18;
        let mut own = KEPT.try_with(Cell::take).ok().flatten().unwrap_or_default();
        let done = work(&mut own)?;
        let Filler { coverage, subpaths, .. } = &own.filler;
        if coverage.polygons.points.capacity().max(subpaths.spans.capacity()) <= ORDINARY {
            let _ = KEPT.try_with(|kept| kept.set(Some(own)));
        }
        Ok(done)
    }

    /// Lends transparent pixels, as many as a box holds.
    pub(super) fn with_pixels<T>(
        &mut self,
        area: Rect,
        work: impl FnOnce(&mut Self, &mut [u8]) -> Result<T>,
    ) -> Result<T> {
        let (mut memory, length) = (self.spare.pop().unwrap_or_default(), 4 * area.area() as usize);
        memory.clear();
        memory.resize(length + LINE, 0);
        let start = memory.as_ptr().align_offset(LINE) % LINE;
        let done = work(self, &mut memory[start..start + length]);
        self.spare.push(memory);
        done
    }

    pub(super) fn paint<N: AsRef<Node>>(
        &mut self,
        nodes: &[N],
        surface: &mut Surface,
    ) -> Result<()> {
        let (window, all, base) = (surface.window, surface.area(), self.waiting.len());
        let mut hidden = [0; TALLEST / TILE_HEIGHT];
        let bottom = self.filler.coverage.tiles.begin(all);
        let shown = |node: &Node, hidden: &[u64]| Area::under(node.bounds, window)?.shown(hidden);
        let mut rest = nodes.len();
        while rest > 0 && self.filler.coverage.tiles.bytes_since(bottom) < WAITING_BYTES {
            rest -= 1;
            let node = nodes[rest].as_ref();
            let Some(area) = shown(node, &hidden) else { continue };
            let Content::Pass(pass) = &node.content else {
                self.waiting.push((rest, area, None));
                continue;
            };
            let cover = self.cover(pass, Wanted { window, area, hidden: &hidden })?;
            self.waiting.push((rest, area, Some(cover)));
            if matches!(pass.ink, Ink::Color(color) if color.to_rgba()[3] == 255) {
                let (rows, _) = self.filler.coverage.tiles.get(cover);
                hidden[area.top..].iter_mut().zip(rows).for_each(|(all, row)| *all |= row.solid);
            }
        }
        for node in nodes[..rest].iter().map(AsRef::as_ref) {
            if let Some(area) = shown(node, &hidden) {
                self.paint_node(node, Wanted { window, area, hidden: &hidden }, None, surface)?;
            }
        }
        while self.waiting.len() > base
            && let Some((index, area, cover)) = self.waiting.pop()
        {
            self.paint_node(
                nodes[index].as_ref(),
                Wanted { window, area, hidden: &[] },
                cover,
                surface,
            )?;
        }
        Ok(())
    }

    fn cover(&mut self, pass: &Pass, wanted: Wanted) -> Result<Cover> {
        let own = pass.fill.cover(wanted, &mut self.filler)?;
        let Some(within) = &pass.within else { return Ok(own) };
        let other = within.cover(wanted, &mut self.filler)?;
        let (tiles, size) = (&mut self.filler.coverage.tiles, wanted.area.size());
        let mut mask = Vec::with_capacity(size[0] * size[1]);
        tiles.rows(own, size, |_, levels| mask.extend_from_slice(levels));
        tiles.rows(other, size, |y, levels| {
            mask[y * size[0]..].iter_mut().zip(levels).for_each(|(a, &b)| *a = b.min(*a));
        });
        tiles.release(own);
        Ok(tiles.push_mask(wanted.area, wanted.hidden, &mask))
    }

    /// Paints a node, and releases its `cover`.
    fn paint_node(
        &mut self,
        node: &Node,
        wanted: Wanted,
        cover: Option<Cover>,
        surface: &mut Surface,
    ) -> Result<()> {
        match &node.content {
            Content::Pass(pass) => {
                let cover = cover.map_or_else(|| self.cover(pass, wanted), Ok)?;
                self.ink(&pass.ink, cover, surface)?;
                self.filler.coverage.tiles.release(cover);
                Ok(())
            }
            Content::Layer(layer) => self.with_pixels(wanted.pixels(), |own, pixels| {
                own.paint(&layer.nodes, &mut Surface::new(pixels, wanted.pixels()))?;
                own.lay(layer, pixels, wanted.area, surface)
            }),
            Content::Painted(painted) => self.painted(painted, node.bounds, wanted, surface),
        }
    }

    pub(super) fn ink(&mut self, ink: &Ink, cover: Cover, surface: &mut Surface) -> Result<()> {
        match ink {
            Ink::Color(color) => surface.paint(&self.filler.coverage.tiles, cover, *color),
            Ink::Shader(shader) => self.shade(shader, cover, surface)?,
        }
        Ok(())
    }

    /// Shades a few rows of tiles at a time, and only as far across as they are inked.
    fn shade(&mut self, shader: &Shader, cover: Cover, surface: &mut Surface) -> Result<()> {
        const ROWS: usize = 8;
        let mut rest = Some(cover);
        while let Some(cover) = rest {
            let (part, inked);
            (part, rest, inked) = self.filler.coverage.tiles.split(cover, ROWS);
            let Some(area) = inked else { continue };
            self.with_pixels(area.pixels(surface.window), |own, data| {
                shader.shade(area.pixels(surface.window), data);
                surface.draw(&own.filler.coverage.tiles, part, Source { data, area }, 255);
                Ok(())
            })?;
        }
        Ok(())
    }

    /// Clips a layer's `pixels`, and blends them into their `area` of the surface.
    fn lay(
        &mut self,
        layer: &Layer,
        pixels: &mut [u8],
        area: Area,
        surface: &mut Surface,
    ) -> Result<()> {
        let (window, place) = (surface.window, area.pixels(surface.window));
        // The last clip of a plain layer is applied on the way to the surface.
        let is_plain = layer.blend == Blend::Normal;
        let (last, earlier) = match layer.clips.split_last() {
            Some((last, earlier)) if is_plain => (Some(last), earlier),
            _ => (None, &layer.clips[..]),
        };
        for clip in earlier {
            self.with_pixels(place, |own, kept| {
                let mut clipped = Surface::new(kept, place);
                let (area, hidden) = (clipped.area(), &[]);
                let cover = own.clip(Some(clip), Wanted { window: place, area, hidden })?;
                clipped.replace(&own.filler.coverage.tiles, cover, Source { data: pixels, area });
                own.filler.coverage.tiles.release(cover);
                pixels.copy_from_slice(kept);
                Ok(())
            })?;
        }
        let cover = self.clip(last, Wanted { window, area, hidden: &[] })?;
        if is_plain {
            let (source, opacity) =
                (Source { data: pixels, area }, (255.0 * layer.opacity).round());
            surface.draw(&self.filler.coverage.tiles, cover, source, opacity as u8);
        } else {
            let opacity = layer.opacity as f32;
            self.repaint(cover, surface, |under| {
                shader::blend(under, pixels, place, layer.blend, opacity)
            })?;
        }
        self.filler.coverage.tiles.release(cover);
        Ok(())
    }

    /// What a clip lets through. Without one, that is everything.
    fn clip(&mut self, clip: Option<&Clip>, wanted: Wanted) -> Result<Cover> {
        match clip {
            Some(Clip::Coverage(fill)) => fill.cover(wanted, &mut self.filler),
            Some(Clip::Mask(nodes, level)) => self.with_pixels(wanted.pixels(), |own, pixels| {
                own.paint(nodes, &mut Surface::new(pixels, wanted.pixels()))?;
                for index in 0..pixels.len() / 4 {
                    pixels[index] = level(pixels.as_chunks().0[index]);
                }
                let mask = &pixels[..pixels.len() / 4];
                Ok(own.filler.coverage.tiles.push_mask(wanted.area, &[], mask))
            }),
            None => {
                let (tiles, area) = (&mut self.filler.coverage.tiles, wanted.area);
                let cover = tiles.begin(area);
                (area.top..area.bottom)
                    .for_each(|_| tiles.push_row(bits::range(area.left, area.right), 0));
                Ok(cover)
            }
        }
    }

    /// Has `change` work on a copy of a cover's area, and takes the result where it is covered.
    pub(super) fn repaint(
        &mut self,
        cover: Cover,
        surface: &mut Surface,
        change: impl FnOnce(&mut [u8]),
    ) -> Result<()> {
        let area = cover.area;
        self.with_pixels(area.pixels(surface.window), |own, data| {
            for (row, copy) in surface.rows(area).zip(data.chunks_mut(4 * area.size()[0])) {
                copy[..row.len()].copy_from_slice(row);
            }
            change(data);
            surface.replace(&own.filler.coverage.tiles, cover, Source { data, area });
            Ok(())
        })
    }

    fn painted(
        &mut self,
        painted: &Painted,
        bounds: Rect,
        wanted: Wanted,
        surface: &mut Surface,
    ) -> Result<()> {
        let (bitmap, place) = (painted.pixels(bounds)?, wanted.pixels());
        let common = place.intersect(bounds);
        let start = |of: Rect, y: f64| 4 * ((y - of.y0) * of.width() + common.x0 - of.x0) as usize;
        self.with_pixels(place, |own, data| {
            for y in (0..common.height() as u32).map(|row| common.y0 + f64::from(row)) {
                let row = &bitmap.data[start(bounds, y)..][..4 * common.width() as usize];
                data[start(place, y)..][..row.len()].copy_from_slice(row);
            }
            let (cover, area) = (own.clip(None, wanted)?, wanted.area);
            surface.draw(&own.filler.coverage.tiles, cover, Source { data, area }, 255);
            own.filler.coverage.tiles.release(cover);
            Ok(())
        })
    }
}

/// Refuses nodes whose outlines cross too often in `view`.
pub(super) fn check_crossings(nodes: &[Node], view: Rect, budget: &mut Budget) -> Result<()> {
    nodes.iter().try_for_each(|node| match &node.content {
        Content::Pass(pass) => pass.fill.region.spend(budget, view),
        Content::Layer(layer) => {
            check_crossings(&layer.nodes, view, budget)?;
            layer.clips.iter().try_for_each(|clip| match clip {
                Clip::Coverage(fill) => fill.region.spend(budget, view),
                Clip::Mask(nodes, _) => check_crossings(nodes, view, budget),
            })
        }
        Content::Painted(_) => Ok(()),
    })
}

impl AsRef<Self> for Node {
    fn as_ref(&self) -> &Self {
        self
    }
}

/// The windows, each at most `widest` across, that a box of whole pixels is painted in.
pub(super) fn windows(area: Rect, widest: usize, tallest: usize) -> impl Iterator<Item = Rect> {
    let (width, height) = (area.width() as usize, area.height() as usize);
    let across = width.div_ceil(width.div_ceil(widest).max(1)).next_multiple_of(LINE / 4).max(1);
    (0..height).step_by(tallest).flat_map(move |top| {
        (0..width).step_by(across).map(move |left| {
            let [x0, y0, x1, y1] = [left, top, width.min(left + across), height.min(top + tallest)];
            Rect::new(x0 as f64, y0 as f64, x1 as f64, y1 as f64) + area.origin().to_vec2()
        })
    })
}
