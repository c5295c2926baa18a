//! Images, and what SVG cannot say, which is drawn and embedded as an image.

use std::sync::Arc;

use base64::prelude::BASE64_STANDARD;
use base64::write::EncoderWriter;
use kurbo::{Affine, Rect};

use super::Writer;
use super::paint::has_server;
use crate::drawing::{Drawing, Layer, Rasterizer};
use crate::error::Result;
use crate::limits::Limit;
use crate::outline::Shape;
use crate::paint::{
    Bitmap, Color, Group, MaskChannel, Paint, Pattern, Shading, Shared, Spread, Stroke, Style,
};
use crate::raster::{Image, PixelFormat};

const DRAWN: Limit = Limit::new(1 << 30, "pixels that stand in for paints in an SVG file");

/// The least and the most pixels on the longer side of such an image. Between them it has twice the
/// picture's resolution, so that it bears some enlarging.
const SIDES: [f64; 2] = [256.0, 4096.0];

const XLINK: &str = r#"xmlns:xlink="http://www.w3.org/1999/xlink" xlink:href"#;

impl Writer<'_> {
    /// Writes a layer, if it has a paint for which SVG has no server: that is then an image, seen
    /// through the fill or the stroke.
    pub(super) fn layer_with_bitmaps(&mut self, layer: &Layer) -> Result<bool> {
        let style = &layer.style;
        let lacking = |color: Color, shading: &Option<Arc<Shading>>| {
            shading.clone().filter(|own| color.is_visible() && !own.is_void() && !has_server(own))
        };
        let has_open = !style.fills_open && layer.curves().any(|(curve, _)| !curve.is_closed());
        let stroke = style.open_stroke();
        let is_stroked = style.stroke.is_some() || has_open;
        let of_fill = lacking(style.fill, &style.shading);
        let of_stroke = lacking(stroke.color, &stroke.shading).filter(|_| is_stroked);
        if of_fill.is_none() && of_stroke.is_none() {
            return Ok(false);
        }
        let hulls = layer.curves().map(|(curve, offset)| curve.hull() + offset);
        let Some(hull) = hulls.reduce(|a, b| a.union(b)) else { return Ok(true) };
        let painted =
            |style| Layer { placed: layer.placed.clone(), fill_rule: layer.fill_rule, style };
        // Without a stroke of its own, only the open curves get one.
        let stroked = |own: Stroke| match style.stroke {
            Some(_) => {
                painted(Style { fill: Color::TRANSPARENT, stroke: Some(own), ..style.clone() })
            }
            None => {
                let mut lines = painted(Style::fill(Color::TRANSPARENT).stroke(own));
                for part in &mut lines.placed {
                    part.curves =
                        part.curves.iter().filter(|own| !own.is_closed()).cloned().collect();
                }
                lines
            }
        };
        for is_fill in [!style.stroke_behind, style.stroke_behind] {
            match (is_fill, &of_fill, &of_stroke) {
                (true, Some(shading), _) => {
                    let clip = self.clip_to(layer, style.fills_open)?;
                    self.shade(shading, hull, &clip)?;
                }
                (true, None, _) => {
                    let none = Some(Stroke::new(Color::TRANSPARENT));
                    self.layer(&painted(Style { stroke: none, ..style.clone() }))?;
                }
                (false, _, Some(shading)) => {
                    let white = stroked(stroke.clone().paint(Color::WHITE));
                    let mask = self.mask(MaskChannel::Luminance, |own| own.layer(&white))?;
                    let [units, pixels] = stroke.reach();
                    let reach = units + pixels / self.space.scale;
                    self.shade(shading, hull.inflate(reach, reach), &mask)?;
                }
                (false, _, None) if is_stroked => self.layer(&stroked(stroke.clone()))?,
                (false, ..) => {}
            }
        }
        Ok(true)
    }

    /// Covers `area` with a paint, in a group that has the attribute `clip`.
    fn shade(&mut self, shading: &Arc<Shading>, area: Rect, clip: &str) -> Result<()> {
        /// In an image's pixels: what rounding may add to a box of the image's own size.
        const SLACK: f64 = 1e-3;
        writeln!(self.out, "<g{clip}>")?;
        let shown = shading.transform.inverse().transform_rect_bbox(area).inflate(-SLACK, -SLACK);
        match &shading.pattern {
            Pattern::Bitmap { bitmap, smooth }
                if shading.spread != Spread::Repeat && bitmap.area().contains_rect(shown) =>
            {
                writeln!(self.out, "<defs>")?;
                let image = self.shared_bitmap(bitmap, *smooth)?;
                let transform = self.space.transform("transform", shading.transform);
                writeln!(
                    self.out,
                    r#"</defs><use{image}{transform} opacity="{:.4}"/>"#,
                    shading.opacity
                )?;
            }
            _ => {
                let margin = 2.0 / self.space.scale;
                let paint = Paint { color: Color::BLACK, shading: Some(shading.clone()) };
                self.draw(
                    Group::new()
                        .layer(Shape::of_box(area.inflate(margin, margin)), Style::paint(paint)),
                )?;
            }
        }
        Ok(writeln!(self.out, "</g>")?)
    }

    /// Draws what can be seen of a group, and writes that as an image.
    pub(super) fn draw(&mut self, group: Group) -> Result<()> {
        let Some(bounds) = group.bounds()? else { return Ok(()) };
        let margin = 2.0 / self.space.scale;
        let area =
            bounds.inflate(margin, margin).intersect(self.space.view.inflate(margin, margin));
        if area.area() == 0.0 {
            return Ok(());
        }
        let side = area.size().max_side();
        let scale = (2.0 * self.space.scale * side).clamp(SIDES[0], SIDES[1]) / side;
        self.defs.drawn += area.area() * scale * scale;
        DRAWN.check(self.defs.drawn)?;
        let drawing = Drawing::new().group(group).view(area).scale(scale);
        let image =
            drawing.background(Color::TRANSPARENT).rasterizer(Rasterizer::Exact).render()?;
        let map = Affine::new([1.0 / scale, 0.0, 0.0, -1.0 / scale, area.x0, area.y1]);
        self.image(&image, &self.space.transform("transform", map))
    }

    /// Writes a bitmap, unless that has been done, and gives the attributes of a `use` of it.
    pub(super) fn shared_bitmap(
        &mut self,
        bitmap: &Shared<Bitmap>,
        smooth: bool,
    ) -> Result<String> {
        if !self.defs.bitmaps.contains_key(&bitmap.id()) {
            let straight = |pixel @ [.., alpha]: [u8; 4]| {
                let alpha = u32::from(alpha);
                let [red, green, blue, _] =
                    pixel.map(|own| ((255 * u32::from(own) + alpha / 2) / alpha.max(1)) as u8);
                [red, green, blue, alpha as u8]
            };
            let data = bitmap.data.as_chunks().0.iter().copied().flat_map(straight).collect();
            let image = Image::new(bitmap.width, bitmap.height, PixelFormat::Rgba, data)?;
            let id = self.defs.id("image");
            self.image(&image, &format!(r#" id="{id}""#))?;
            self.defs.bitmaps.insert(bitmap.id(), id);
        }
        let sharp = if smooth {
            ""
        } else {
            r#" image-rendering="optimizeSpeed" style="image-rendering:pixelated""#
        };
        Ok(format!(r##" {XLINK}="#{}"{sharp}"##, self.defs.bitmaps[&bitmap.id()]))
    }

    /// The same for a tile, with a border of the pixels from its far sides. A viewer smooths each
    /// tile on its own, and would otherwise show seams.
    pub(super) fn bordered_bitmap(&mut self, tile: &Bitmap, smooth: bool) -> Result<String> {
        let (width, height) = (tile.width as usize, tile.height as usize);
        let around = |side: usize| (side - 1..=2 * side).map(move |index| index % side);
        let pixel = |x: usize, y: usize| tile.data.as_chunks::<4>().0[y * width + x];
        let data =
            around(height).flat_map(|y| around(width).flat_map(move |x| pixel(x, y))).collect();
        let bordered = Shared::new(Bitmap { width: tile.width + 2, height: tile.height + 2, data });
        let attributes = self.shared_bitmap(&bordered, smooth)?;
        self.defs.bitmaps.remove(&bordered.id());
        Ok(attributes)
    }

    fn image(&mut self, image: &Image, attributes: &str) -> Result<()> {
        let (width, height) = (image.width(), image.height());
        write!(self.out, r#"<image{attributes} width="{width}" height="{height}" "#)?;
        write!(self.out, r#"{XLINK}="data:image/png;base64,"#)?;
        let mut encoder = EncoderWriter::new(&mut *self.out, &BASE64_STANDARD);
        image.write_png(&mut encoder)?;
        Ok(writeln!(encoder.finish()?, r#""/>"#)?)
    }
}
