//! Drawing glyphs of both fonts in one frame, so that their pictures can be compared.

use kurbo::{Rect, Vec2};

use super::instance::{Instance, Sample};
use super::shaper::{Placed, Run};
use crate::compare::pixels::{Pixels, Rgba8, scaled};
use crate::error::Result;
use crate::font::{Font, GlyphId};
use crate::limits::Limit;
use crate::outline::OutlineMode;
use crate::paint::{Color, Style};
use crate::raster::{GlyphRasterizer, Mask};
use crate::text::Typesetter;

pub(super) const PIXELS: Limit =
    Limit::new(1 << 33, "pixels in the pictures that compare two fonts");

/// One damaged number can make a glyph thousands of ems wide. So a run is drawn smaller if its frame
/// would have more square ems than this, in itself or counted once for each glyph, or a longer side.
const LARGEST_FRAME: f64 = 16.0;
const LARGEST_RUN: f64 = 256.0;
const LONGEST_SIDE: f64 = 32.0;

/// The room that colour glyphs and samples get round their advance, in ems.
const MARGIN: f64 = 0.25;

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

/// Whether a glyph may be more than its outline. Drawing one in colour takes far longer.
pub(super) fn is_in_color(font: &Font, glyph: u16) -> bool {
    let face = &font.face;
    let has_form = || {
        // An sbix image of an unknown type has no form, and must be reported when it is drawn.
        face.table(b"sbix").is_some()
            || face.color_form(glyph).is_some()
            || !face.layers(glyph, 0).is_ok_and(|layers| layers.is_empty())
    };
    font.format() == "bitmap" || face.has_color() && has_form()
}

/// How a run of each font is to be drawn, and what that costs.
#[derive(Clone, Copy)]
pub(super) struct Plan {
    /// In pixels per em.
    size: f64,
    in_color: bool,
    /// About how many pixels are painted for each font.
    pub(super) pixels: f64,
}

impl Plan {
    pub(super) fn new(fonts: &[Font; 2], runs: &[Run; 2]) -> Self {
        Self::at(COMPARED_SIZE, fonts, runs, &Default::default())
    }

    fn at(size: f64, fonts: &[Font; 2], runs: &[Run; 2], lines: &[Vec<f64>; 2]) -> Self {
        let (mut frame, mut in_color) = (Rect::ZERO, false);
        for ((font, run), lines) in fonts.iter().zip(runs).zip(lines) {
            frame = frame.union(Rect::new(0.0, BOX[0], run.advance, BOX[1]).abs());
            frame = lines.iter().fold(frame, |frame, &height| frame.union_pt((0.0, height)));
            for placed in &run.glyphs {
                let path = font.path(GlyphId(placed.glyph.into()), 1.0).unwrap_or_default();
                frame = frame.union(path.control_box() + placed.origin.to_vec2());
                in_color |= is_in_color(font, placed.glyph);
            }
        }
        let glyphs = runs[0].glyphs.len().max(runs[1].glyphs.len()).max(1) as f64;
        let frame = frame.inflate(MARGIN, MARGIN).size();
        let area = frame.area().min(LARGEST_FRAME).min(LARGEST_RUN / glyphs);
        let shrink = (area / frame.area()).sqrt().min(LONGEST_SIDE / frame.max_side());
        // However small a glyph is drawn, its outline has to be read.
        let pixels = glyphs * area.max(1.0) * size * size;
        Self { size: shrink * size, in_color, pixels }
    }
}

/// Draws with the two fonts of an instance.
pub(super) struct Specimens<'a> {
    instance: &'a Instance,
    rasterizers: [GlyphRasterizer; 2],
}

/// Opaque pixels, grey or RGB. The frame is in whole pixels from the origin, with y up.
struct Sheet {
    frame: Rect,
    channels: usize,
    data: Vec<u8>,
}

impl<'a> Specimens<'a> {
    pub(super) fn new(instance: &'a Instance) -> Self {
        let rasterizer =
            |font| GlyphRasterizer::new(font).outline(OutlineMode::Exact).cache_bytes(0);
        let rasterizers = instance.fonts.each_ref().map(rasterizer);
        Self { instance, rasterizers }
    }

    /// The ink of two runs, and the share of it that differs.
    pub(super) fn ink(
        &mut self,
        runs: &[Run; 2],
        plan: Plan,
    ) -> Result<([Pixels<'static>; 2], f64)> {
        let sheets = self.draw(runs, plan, None)?;
        let paper = if plan.in_color { COLOR_PAPER } else { 255 };
        let (mut apart, mut ink) = (0, 1);
        for (&old, &new) in sheets[0].data.iter().zip(&sheets[1].data) {
            apart += u64::from(old.abs_diff(new));
            ink += u64::from(old.abs_diff(paper).max(new.abs_diff(paper)));
        }
        Ok((sheets.map(Sheet::into_pixels), apart as f64 / ink as f64))
    }

    /// A sample's runs between lines at their origins and advances, with its level lines.
    pub(super) fn sample(sample: &Sample) -> Result<[Pixels<'static>; 2]> {
        let Sample { instance, runs, lines } = sample;
        let plan = Plan::at(SHOWN_SIZE, &instance.fonts, runs, lines);
        let sheets = Specimens::new(instance).draw(runs, plan, Some(lines));
        Ok(sheets?.map(Sheet::into_pixels))
    }

    fn draw(
        &mut self,
        runs: &[Run; 2],
        Plan { size, in_color, .. }: Plan,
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
                    Err(_) if in_color => {}
                    Err(error) => return Err(self.instance.blame(side, error)),
                }
            }
            if in_color || lines.is_some() {
                frame = frame.union(boxes[side].abs().inflate(MARGIN * size, MARGIN * size));
            }
            for height in lines.iter().flat_map(|lines| &lines[side]) {
                frame = frame.union(Rect::new(0.0, height * size - 4.0, 0.0, height * size + 4.0));
            }
        }
        let frame = frame.inflate(1.0, 1.0).expand();
        let pixels = frame.area() as usize;
        let (channels, paper) = if in_color { (3, COLOR_PAPER) } else { (1, 255) };
        let [old, new] = [0, 1].map(|side| -> Result<Sheet> {
            let mut sheet = Sheet { frame, channels, data: vec![paper; pixels * channels] };
            if let Some(lines) = lines {
                for x in [0.0, boxes[side].x1] {
                    sheet.shade(Rect { x0: x - 0.5, x1: x + 0.5, ..boxes[side] }, ADVANCE_INK);
                }
                let line = |y: &f64| Rect::new(frame.x0, y * size - 0.5, frame.x1, y * size + 0.5);
                lines[side].iter().for_each(|height| sheet.shade(line(height), LINE_INK));
            }
            if in_color {
                let drawn = runs[side]
                    .glyphs
                    .iter()
                    .try_for_each(|own| self.color(side, own, size, &mut sheet));
                drawn.map_err(|error| self.instance.blame(side, error))?;
            } else {
                masks[side].iter().for_each(|(mask, place)| sheet.paint_mask(mask, *place));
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
        let mut inks = vec![Rgba8::default(); image.width as usize];
        for (row, y) in sheet.data.chunks_mut(3 * width).zip(0..image.height) {
            image.load(0, y, &mut inks);
            for (pixel, &ink) in row.chunks_mut(3).zip(&inks).filter(|(_, ink)| ink[3] > 0) {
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
    fn paint_mask(&mut self, mask: &Mask, place: Rect) {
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
            let end = if share > 0.0 { (area.x1 - frame.x0).ceil() as usize } else { 0 };
            let pixels = row.chunks_mut(self.channels).enumerate().take(end);
            for (x, pixel) in pixels.skip((area.x0 - frame.x0) as usize) {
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
