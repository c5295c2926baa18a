//! The calls of a tiny-skia program, with true coverage.

use tiny_skia::{BlendMode, ColorSpace, Path, Pixmap, Shader, Transform};

use super::path::Job;
use super::pixels::Pixels;
use super::{Canvas, TOLERANCES, scale_of};
use crate::error::Result;
use crate::outline::FillRule;
use crate::paint::skia::{double, elements, single};
use crate::paint::{Color, Length, Stroke};
use crate::raster::compose::Compositor;
use crate::raster::coverage::Sampling;
use crate::raster::shader;

impl<'a> Canvas<'a> {
    /// A canvas on the pixels of a tiny-skia pixmap.
    pub fn from_pixmap(pixmap: &'a mut Pixmap) -> Self {
        let size = [pixmap.width(), pixmap.height()];
        Self::over(Pixels::packed(pixmap.data_mut(), size))
    }

    /// Does what [`Pixmap::fill_path`] does without a mask, with this canvas's coverage.
    pub fn fill_path(
        &mut self,
        path: &Path,
        paint: &tiny_skia::Paint,
        rule: tiny_skia::FillRule,
        transform: Transform,
    ) -> Result<()> {
        if scale_of(double(transform))?.is_none() {
            return Ok(());
        }
        let rule = match rule {
            tiny_skia::FillRule::Winding => FillRule::NonZero,
            tiny_skia::FillRule::EvenOdd => FillRule::EvenOdd,
        };
        let sampling = Sampling::of(self.rasterizer, None);
        self.paint_skia(
            path,
            Job { transform: double(transform), pen: None, rule, sampling },
            paint,
        )
    }

    /// Does what [`Pixmap::stroke_path`] does without a mask, with this canvas's coverage. As there,
    /// a width of zero is one pixel. Dashes are cut by tiny-skia, which allocates.
    pub fn stroke_path(
        &mut self,
        path: &Path,
        paint: &tiny_skia::Paint,
        stroke: &tiny_skia::Stroke,
        transform: Transform,
    ) -> Result<()> {
        /// tiny-skia measures a path to half a pixel, divided by this.
        const FINENESS: f64 = 64.0;
        let Some(scale) = scale_of(double(transform))? else { return Ok(()) };
        let width = if stroke.width == 0.0 {
            Length::Pixels(1.0)
        } else {
            Length::Units(stroke.width.into())
        };
        let own = Stroke::new(Color::BLACK).width(width).with_skia_style(stroke);
        let pen = own.pen(scale)?;
        let dashes = stroke.dash.as_ref().map(|dash| path.dash(dash, (FINENESS * scale) as f32));
        let Some(path) = dashes.as_ref().map_or(Some(path), Option::as_ref) else { return Ok(()) };
        self.paint_skia(path, self.stroke_job(&pen, double(transform)), paint)
    }

    fn paint_skia(&mut self, path: &Path, mut job: Job, paint: &tiny_skia::Paint) -> Result<()> {
        if !paint.anti_alias {
            job.sampling = Sampling::Centre;
        }
        if let (Shader::SolidColor(color), BlendMode::SourceOver, ColorSpace::Linear) =
            (&paint.shader, paint.blend_mode, paint.colorspace)
        {
            let color = color.to_color_u8();
            let color = Color::rgba(color.red(), color.green(), color.blue(), color.alpha());
            return self.paint(elements(path), job, color, None);
        }
        Compositor::with(|compositor| {
            job.draw(
                elements(path),
                TOLERANCES[1],
                &mut self.pixels,
                compositor,
                &mut |compositor, cover, surface| {
                    let (area, mut paint) = (cover.area.pixels(surface.window), paint.clone());
                    paint.anti_alias = false;
                    paint
                        .shader
                        .transform(single(job.transform.then_translate(-area.origin().to_vec2())));
                    compositor.repaint(cover, surface, |pixels| shader::fill(pixels, area, &paint))
                },
            )
        })
    }
}
