//! Drawing glyphs of both fonts in one frame, so that their pictures can be compared.

use kurbo::{Rect, Vec2};

use super::instance::{Instance, Sample};
use super::shaper::{Placed, Run};
use crate::compare::pixels::{Pixels, scaled};
use crate::error::Result;
use crate::font::{Font, GlyphId};
use crate::limits::Limit;
use crate::outline::OutlineMode;
use crate::paint::{Color, Style};
use crate::raster::{GlyphRasterizer, Mask};
use crate::text::Typesetter;

const PIXELS: Limit = Limit::new(1 << 24, "pixels in the picture of a glyph");

/// The pixels per em at which glyphs are compared. The default allowance then notices an edge that
/// has moved by a thousandth of an em.
const COMPARED_SIZE: f64 = 64.0;

/// The pixels per em of the pictures in a report.
const SHOWN_SIZE: f64 = 128.0;

/// How far the lines at a sample's origin and advance reach below and above the baseline, in ems.
const BOX: [f64; 2] = [-0.25, 0.875];

/// The coverage of those lines, and of a level one.
const ADVANCE_INK: f64 = 80.0;
const LINE_INK: f64 = 160.0;

/// Both white and black ink show on the paper of colour glyphs.
const COLOR_PAPER: u8 = 216;

/// The tables that hold glyphs in other forms than outlines.
pub(super) const COLOR_TABLES: [&[u8; 4]; 4] = [b"COLR", b"SVG ", b"sbix", b"CBDT"];

pub(super) fn has_color(font: &Font) -> bool {
    font.format() == "bitmap" || COLOR_TABLES.iter().any(|tag| font.face.table(tag).is_some())
}

/// Draws with the two fonts of an instance.
pub(super) struct Painter<'a> {
    instance: &'a Instance,
    rasterizers: [GlyphRasterizer; 2],
    in_color: bool,
}

/// Opaque pixels, grey or RGB. The frame is in whole pixels from the origin, with y up.
struct Sheet {
    frame: Rect,
    channels: usize,
    data: Vec<u8>,
}

impl<'a> Painter<'a> {
    pub(super) fn new(instance: &'a Instance) -> Self {
        let rasterizer =
            |font| GlyphRasterizer::new(font).outline(OutlineMode::Exact).cache_bytes(0);
        let rasterizers = instance.fonts.each_ref().map(rasterizer);
        Self { instance, rasterizers, in_color: instance.fonts.iter().any(has_color) }
    }

    /// The ink of two runs, and the share of it that differs.
    pub(super) fn ink(&mut self, runs: &[Run; 2]) -> Result<([Pixels<'static>; 2], f64)> {
        let sheets = self.draw(runs, COMPARED_SIZE, None)?;
        let paper = if self.in_color { COLOR_PAPER } else { 255 };
        let (mut apart, mut ink) = (0, 1);
        for (&old, &new) in sheets[0].data.iter().zip(&sheets[1].data) {
            apart += u64::from(old.abs_diff(new));
            ink += u64::from(old.abs_diff(paper).max(new.abs_diff(paper)));
        }
        Ok((sheets.map(Sheet::into_pixels), apart as f64 / ink as f64))
    }

    /// A sample's runs between lines at their origins and advances, with its level lines.
    pub(super) fn sample(sample: &Sample) -> Result<[Pixels<'static>; 2]> {
        let sheets =
            Painter::new(&sample.instance).draw(&sample.runs, SHOWN_SIZE, Some(&sample.lines));
        Ok(sheets?.map(Sheet::into_pixels))
    }

    fn draw(
        &mut self,
        runs: &[Run; 2],
        size: f64,
        lines: Option<&[Vec<f64>; 2]>,
    ) -> Result<[Sheet; 2]> {
        let boxes = runs
            .each_ref()
            .map(|run| Rect::new(0.0, BOX[0], run.advance, BOX[1]).scale_from_origin(size));
        let mut masks = [Vec::new(), Vec::new()];
        let mut frame = Rect::ZERO;
        for side in [0, 1] {
            for placed in &runs[side].glyphs {
                match self.mask(side, placed, size) {
                    Ok((mask, place)) => {
                        frame = frame.union(place);
                        masks[side].push((mask, place));
                    }
                    // It may have no outline.
                    Err(_) if self.in_color => {}
                    Err(error) => return Err(self.instance.blame(side, error)),
                }
            }
            if self.in_color || lines.is_some() {
                frame = frame.union(boxes[side].inflate(size / 4.0, size / 4.0));
            }
            for height in lines.iter().flat_map(|lines| &lines[side]) {
                frame = frame.union(Rect::new(0.0, height * size - 4.0, 0.0, height * size + 4.0));
            }
        }
        let frame = frame.inflate(1.0, 1.0).expand();
        let pixels = PIXELS.check(frame.area()).map_err(|error| self.instance.blame(1, error))?;
        let (channels, paper) = if self.in_color { (3, COLOR_PAPER) } else { (1, 255) };
        let [old, new] = [0, 1].map(|side| -> Result<Sheet> {
            let mut sheet = Sheet { frame, channels, data: vec![paper; pixels * channels] };
            if let Some(lines) = lines {
                for x in [0.0, boxes[side].x1] {
                    sheet.shade(Rect { x0: x - 0.5, x1: x + 0.5, ..boxes[side] }, ADVANCE_INK);
                }
                let line = |y: &f64| Rect::new(frame.x0, y * size - 0.5, frame.x1, y * size + 0.5);
                lines[side].iter().for_each(|height| sheet.shade(line(height), LINE_INK));
            }
            if self.in_color {
                let drawn = runs[side]
                    .glyphs
                    .iter()
                    .try_for_each(|own| self.color(side, own, size, &mut sheet));
                drawn.map_err(|error| self.instance.blame(side, error))?;
            } else {
                masks[side].iter().for_each(|(mask, place)| sheet.stamp(mask, *place));
            }
            Ok(sheet)
        });
        Ok([old?, new?])
    }

    fn mask(&mut self, side: usize, placed: &Placed, size: f64) -> Result<(Mask, Rect)> {
        let (origin, glyph) = (placed.origin.to_vec2() * size, GlyphId(placed.glyph.into()));
        let mask = self.rasterizers[side].rasterize_glyph(glyph, size, origin - origin.floor())?;
        let corner = origin.floor() + Vec2::new(mask.left().into(), mask.top().into());
        let (width, height) = (f64::from(mask.width()), f64::from(mask.height()));
        Ok((mask, Rect::new(corner.x, corner.y - height, corner.x + width, corner.y)))
    }

    fn color(&self, side: usize, placed: &Placed, size: f64, sheet: &mut Sheet) -> Result<()> {
        let typesetter = Typesetter::new(&self.instance.fonts[side]).outline(OutlineMode::Exact);
        let typesetter = typesetter.palette(Some(self.instance.palette));
        let layout = typesetter.glyph_row(&[GlyphId(placed.glyph.into())], &[size])?;
        let view = sheet.frame - placed.origin.to_vec2() * size;
        let drawing = layout.drawing(Style::default()).background(Color::TRANSPARENT);
        let image = drawing.view(view).scale(1.0).render()?;
        let (image, width) = (Pixels::from(&image), sheet.frame.width() as usize);
        for (row, y) in sheet.data.chunks_mut(3 * width).zip(0..image.height) {
            for (pixel, x) in row.chunks_mut(3).zip(0..image.width) {
                let ink: [u8; 4] = image.pixel(x, y);
                for (under, over) in pixel.iter_mut().zip(ink) {
                    *under = scaled(over, ink[3]).saturating_add(scaled(*under, 255 - ink[3]));
                }
            }
        }
        Ok(())
    }
}

impl Sheet {
    /// Only grey sheets have masks.
    fn stamp(&mut self, mask: &Mask, place: Rect) {
        let (left, top) =
            ((place.x0 - self.frame.x0) as usize, (self.frame.y1 - place.y1) as usize);
        let rows = self.data.chunks_mut(self.frame.width() as usize).skip(top);
        for (row, coverage) in rows.zip(mask.data().chunks(mask.width().max(1) as usize)) {
            for (pixel, covered) in row[left..].iter_mut().zip(coverage) {
                *pixel = scaled(*pixel, 255 - covered);
            }
        }
    }

    fn shade(&mut self, area: Rect, ink: f64) {
        let (frame, width) = (self.frame, self.frame.width() as usize);
        let overlap = |at: f64, from: f64, to: f64| (to.min(at + 1.0) - from.max(at)).max(0.0);
        for (y, row) in self.data.chunks_mut(width * self.channels).enumerate() {
            let share = overlap(frame.y1 - 1.0 - y as f64, area.y0, area.y1);
            for (x, pixel) in row.chunks_mut(self.channels).enumerate().filter(|_| share > 0.0) {
                let covered = (ink * share * overlap(frame.x0 + x as f64, area.x0, area.x1)) as u8;
                pixel.iter_mut().for_each(|level| *level = scaled(*level, 255 - covered));
            }
        }
    }

    fn into_pixels(self) -> Pixels<'static> {
        let Self { frame, channels, data } = self;
        Pixels::eight_bit(frame.width() as u32, frame.height() as u32, channels, data)
    }
}
