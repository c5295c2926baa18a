//! A whole picture, drawn in windows. They are independent, so any number of threads gives the same
//! pixels, and each fits the processor's cache, so a group costs little memory.

use std::io::Write;

use kurbo::Rect;
use rayon::prelude::*;

use super::build::Builder;
use super::compose::{self, Compositor, windows};
use super::coverage::Wanted;
use super::exact::budget::Budget;
use super::image::{Image, PixelFormat};
use super::png::{self, Header};
use super::scene::{self, Content, Ink, Node, Pass};
use super::store::{Palette, store_row};
use super::surface::Surface;
use super::tiles::{self, Area};
use crate::drawing::{Drawing, Layer};
use crate::error::{Error, Result, positive};
use crate::limits::{IMAGE_PIXELS, Limit, PICTURE_SIDE, STREAMED_PIXELS};
use crate::outline::check_tolerance;
use crate::paint::Color;

/// In pixels. An edge that is off by this much changes a pixel by about one level.
pub(super) const DEFAULT_TOLERANCE: f64 = 0.004;

/// In pixels. Finer segments than this cannot change a pixel.
const FINEST_TOLERANCE: f64 = 1e-5;

/// About how many bytes of a streamed picture are drawn while as many are compressed.
const BATCH_BYTES: usize = 16 << 20;

impl Drawing {
    /// Compresses a PNG harder, which takes several times as long.
    pub fn small_png(mut self, small_png: bool) -> Self {
        self.small_png = small_png;
        self
    }

    /// Draws the picture in memory, on all of rayon's threads. It is grey if all its colours are.
    pub fn render(&self) -> Result<Image> {
        let picture = Picture::new(self, IMAGE_PIXELS)?;
        let mut data = zeros(picture.row_bytes() * picture.height);
        picture.draw(0, &mut data)?;
        Image::new(picture.width as u32, picture.height as u32, picture.format, data)
    }

    /// Draws the picture and writes it as PNG a few bands at a time, so that it may be far larger
    /// than memory. `progress` is told the rows done and the rows in all.
    pub(crate) fn write_png(
        &self,
        out: &mut dyn Write,
        progress: &mut dyn FnMut(u64, u64),
    ) -> Result<()> {
        let picture = Picture::new(self, STREAMED_PIXELS)?;
        let Picture { width, height, format, .. } = picture;
        let header = Header {
            dpi: self.dpi,
            small: self.small_png,
            ..Header::new(width as u32, height as u32, format)
        };
        let batch = picture.band() * (BATCH_BYTES / (picture.band() * picture.row_bytes())).max(1);
        png::write(out, &header, |rows| {
            let (mut drawn, mut next) =
                (vec![0; batch.min(height) * picture.row_bytes()], Vec::new());
            picture.draw(0, &mut drawn)?;
            for top in (batch..height).step_by(batch) {
                scene::release_above(&picture.nodes, top as f64);
                next.resize(batch.min(height - top) * picture.row_bytes(), 0);
                let mut drawing = Ok(());
                let written = rayon::in_place_scope(|scope| {
                    scope.spawn(|_| drawing = picture.draw(top, &mut next));
                    rows.write_all(&drawn)
                });
                written?;
                drawing?;
                progress(top as u64, height as u64);
                std::mem::swap(&mut drawn, &mut next);
            }
            rows.write_all(&drawn)?;
            progress(height as u64, height as u64);
            Ok(())
        })
    }
}

/// Clears memory on all threads. On one, that takes a tenth of the time of a plain picture.
fn zeros(count: usize) -> Vec<u8> {
    const PAGE: usize = 4096;
    if count < 1 << 20 {
        return vec![0; count];
    }
    let pages =
        rayon::iter::repeat_n((), count.div_ceil(PAGE)).with_min_len(64).map(|()| [0; PAGE]);
    let mut zeros = pages.collect::<Vec<_>>().into_flattened();
    zeros.truncate(count);
    zeros
}

struct Picture {
    width: usize,
    height: usize,
    format: PixelFormat,
    background: Color,
    nodes: Vec<Node>,
    /// Present if the scene is one pass of a plain colour.
    palette: Option<Palette>,
}

impl Picture {
    fn new(drawing: &Drawing, most_pixels: Limit) -> Result<Self> {
        let frame = drawing.frame()?;
        let too_large = |error| {
            Error::limit(format!("the picture is too large: {error}; {}", drawing.advice_on_size()))
        };
        let width = PICTURE_SIDE.check(frame.size.width).map_err(too_large)?;
        let height = PICTURE_SIDE.check(frame.size.height).map_err(too_large)?;
        most_pixels.check(frame.size.area()).map_err(too_large)?;

        let asked = drawing.tolerance.unwrap_or(DEFAULT_TOLERANCE);
        positive("the tolerance", asked)?;
        check_tolerance(asked / frame.scale, Some(frame.view()))?;
        let (mut layers, tolerance) =
            drawing.picture_layers(asked.max(FINEST_TOLERANCE), &frame)?;
        let (background, tolerances) =
            (drawing.background, [asked.max(FINEST_TOLERANCE) - tolerance, tolerance]);
        let build = |layers: &mut [Layer]| {
            Compositor::with(|compositor| {
                let (view, mut nodes) = (frame.size.to_rect(), Vec::with_capacity(layers.len()));
                let mut builder = Builder::new(compositor, view, tolerances, drawing.rasterizer);
                builder.paper = if background.is_visible() { background } else { Color::WHITE };
                for Layer { placed, fill_rule, style, .. } in layers {
                    builder.shape(
                        std::mem::take(placed),
                        (*fill_rule, style),
                        frame.to_pixels(),
                        &mut nodes,
                    )?;
                }
                Ok((nodes, builder.is_colored, builder.erases))
            })
        };
        /// Fewer layers than this are not worth a second thread.
        const SHARED: usize = 256;
        // Layers with paints share one builder, and with it their bitmaps and the limit on those.
        let is_plain = |Layer { style, .. }: &Layer| {
            style.group.is_none()
                && style.shading.is_none()
                && style.stroke.iter().all(|s| s.shading.is_none())
        };
        let parts: Vec<_> = match layers.len() > SHARED && layers.iter().all(is_plain) {
            true => layers.par_chunks_mut(SHARED).map(build).collect::<Result<_>>()?,
            false => vec![build(&mut layers)?],
        };
        let (mut nodes, mut is_colored, mut erases) = (Vec::new(), false, false);
        for part in parts {
            nodes.extend(part.0);
            (is_colored, erases) = (is_colored | part.1, erases | part.2);
        }
        compose::check_crossings(&nodes, frame.size.to_rect(), &mut Budget::default())?;

        let is_grey = !is_colored && (background.is_grey() || !background.is_visible());
        let format = match (is_grey, background.to_rgba()[3] == 255 && !erases) {
            (true, true) => PixelFormat::Grey,
            (true, false) => PixelFormat::GreyAlpha,
            (false, true) => PixelFormat::Rgb,
            (false, false) => PixelFormat::Rgba,
        };
        let palette = only_pass(&nodes).map(|(_, ink)| Palette::new(ink, background, format));
        Ok(Self { width, height, format, background, nodes, palette })
    }

    fn row_bytes(&self) -> usize {
        self.width * self.format.channels()
    }

    /// The rows of a window. A very wide picture has fewer, so that a band of them stays small.
    fn band(&self) -> usize {
        if self.width <= 1 << 15 { compose::TALLEST } else { compose::TALLEST / 8 }
    }

    /// Draws as many rows as `out` holds, from row `top`, which is the first of a band.
    fn draw(&self, top: usize, out: &mut [u8]) -> Result<()> {
        let widest = if self.palette.is_some() { tiles::WIDEST } else { compose::WIDEST };
        let band_box = |index: usize, out: &[u8]| {
            let (top, rows) = (top + index * self.band(), out.len() / self.row_bytes());
            Rect::new(0.0, top as f64, self.width as f64, (top + rows) as f64)
        };
        let bands = out.chunks_mut(self.band() * self.row_bytes()).enumerate();
        let bands: Vec<_> = bands.map(|(index, out)| (band_box(index, out), out)).collect();
        let in_band = |band: Rect| self.nodes.iter().filter(move |node| node.bounds.overlaps(band));
        let nodes: Vec<Vec<&Node>> =
            bands.iter().map(|(band, _)| in_band(*band).collect()).collect();
        let mut jobs = Vec::new();
        for ((band, out), nodes) in bands.into_iter().zip(&nodes) {
            let mut rows: Vec<_> = out.chunks_mut(self.row_bytes()).collect();
            for window in windows(band, widest, self.band()) {
                let length = window.width() as usize * self.format.channels();
                let own = rows.iter_mut().filter_map(|row| row.split_off_mut(..length));
                jobs.push((window, nodes, own.collect::<Vec<_>>()));
            }
        }
        let is_small = jobs.len() == 1;
        let draw = |(window, nodes, mut rows): (Rect, &Vec<&Node>, Vec<&mut [u8]>)| {
            Compositor::with(|compositor| self.draw_window(window, nodes, compositor, &mut rows))
        };
        // The middle is usually the slowest, so starting there leaves quick windows for the end.
        let middle = jobs.len() / 3;
        jobs.rotate_left(middle);
        match is_small {
            true => jobs.into_iter().try_for_each(draw),
            false => jobs.into_iter().par_bridge().try_for_each(draw),
        }
    }

    fn draw_window(
        &self,
        window: Rect,
        nodes: &[&Node],
        compositor: &mut Compositor,
        rows: &mut [&mut [u8]],
    ) -> Result<()> {
        let size = [window.width() as usize, window.height() as usize];
        let area = Area::of(size[0], size[1]);
        if let Some((palette, (pass, _))) = self.palette.as_ref().zip(only_pass(&self.nodes)) {
            let cover =
                pass.fill.cover(Wanted { window, area, hidden: &[] }, &mut compositor.filler)?;
            let tiles = &mut compositor.filler.coverage.tiles;
            tiles.rows(cover, size, |y, levels| palette.paint(levels, rows[y]));
            tiles.release(cover);
            return Ok(());
        }
        compositor.with_pixels(area.pixels(window), |compositor, pixels| {
            let mut surface = Surface::new(pixels, area.pixels(window));
            if self.background.is_visible() {
                surface.clear(self.background);
            }
            compositor.paint(nodes, &mut surface)?;
            surface.rows(area).zip(rows).for_each(|(row, out)| store_row(row, self.format, out));
            Ok(())
        })
    }
}

/// The pass and the colour of a scene that has nothing else.
fn only_pass(nodes: &[Node]) -> Option<(&Pass, Color)> {
    let [Node { content: Content::Pass(pass), .. }] = nodes else { return None };
    match **pass {
        Pass { ink: Ink::Color(color), within: None, .. } => Some((pass, color)),
        _ => None,
    }
}
