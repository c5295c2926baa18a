//! How a path is painted: its attributes, and the gradients and patterns that they refer to.

use std::fmt::{self, Write as _};
use std::sync::Arc;

use kurbo::{Affine, Cap, Circle, Join, Rect};
use rustc_hash::FxHashMap;

use super::{Space, Writer};
use crate::drawing::Layer;
use crate::error::Result;
use crate::flatten::Pen;
use crate::formats::csv::Number;
use crate::outline::FillRule;
use crate::paint::{Color, Gradient, Length, Pattern, Shading, Spread, Stroke};

/// What has been defined. Layers cannot have an `id` with a full stop in it, and these all do.
#[derive(Default)]
pub(super) struct Defs {
    count: usize,
    /// By a paint's address and the origin of its user. Holding it keeps the address.
    paints: FxHashMap<(usize, u64, u64), (String, Arc<Shading>)>,
    /// By the address of a caller's bitmap.
    pub(super) bitmaps: FxHashMap<usize, String>,
    /// The pixels that have been drawn in place of what SVG cannot say.
    pub(super) drawn: f64,
}

impl Defs {
    pub(super) fn id(&mut self, kind: &str) -> String {
        self.count += 1;
        format!("{kind}.{}", self.count)
    }
}

/// Whether SVG has a paint server that draws the same.
pub(super) fn has_server(shading: &Shading) -> bool {
    match &shading.pattern {
        Pattern::Gradient(Gradient::Linear([start, end]), _) => start != end,
        // Viewers disagree about the cone between circles of which neither holds the other.
        Pattern::Gradient(Gradient::Radial([start, end]), _) => {
            start.center.distance(end.center) < (start.radius - end.radius).abs()
                && start.radius.min(end.radius) >= 0.0
        }
        Pattern::Gradient(Gradient::Sweep(..), _) => false,
        Pattern::Bitmap { .. } | Pattern::Tiles(..) => shading.spread == Spread::Repeat,
    }
}

impl Writer<'_> {
    /// Those of the path of a layer's `closed` curves, or of its open ones.
    pub(super) fn attributes(&mut self, layer: &Layer, closed: bool) -> Result<String> {
        let style = &layer.style;
        let mut all = Flat("fill", Color::TRANSPARENT).to_string();
        if closed {
            all = self.paint("fill", style.fill, &style.shading)?;
            all += &format!(r#" fill-rule="{}""#, rule(layer.fill_rule));
        }
        if !closed || style.stroke.is_some() {
            all += &self.stroke(&style.open_stroke())?;
            if closed && style.stroke_behind {
                all += r#" paint-order="stroke""#;
            }
        }
        Ok(all + if style.is_crisp { r#" shape-rendering="crispEdges""# } else { "" })
    }

    fn stroke(&mut self, stroke: &Stroke) -> Result<String> {
        stroke.pen(self.space.scale)?;
        let mut all = self.paint("stroke", stroke.color, &stroke.shading)?;
        let units = |length: &Length| Number(length.units(self.space.scale)).to_string();
        let mut add = |name: &str, value: &str, default: &str| {
            if value != default {
                let _ = write!(all, r#" stroke-{name}="{value}""#);
            }
        };
        let cap = match stroke.cap {
            Cap::Butt => "butt",
            Cap::Round => "round",
            Cap::Square => "square",
        };
        let join = match stroke.join {
            Join::Miter if stroke.clips_miters => "miter-clip",
            Join::Miter => "miter",
            Join::Round => "round",
            Join::Bevel => "bevel",
        };
        add("width", &units(&stroke.width), "");
        add("linecap", cap, "butt");
        add("linejoin", join, "miter");
        add(
            "miterlimit",
            &Number(stroke.miter_limit).to_string(),
            &Number(Pen::MITER_LIMIT).to_string(),
        );
        add("dasharray", &stroke.dashes.iter().map(units).collect::<Vec<_>>().join(" "), "");
        add("dashoffset", &units(&stroke.dash_offset), "0");
        Ok(all)
    }

    /// The attributes that give `fill` or `stroke` a paint, which is defined first if need be.
    fn paint(
        &mut self,
        name: &'static str,
        color: Color,
        shading: &Option<Arc<Shading>>,
    ) -> Result<String> {
        let Some(shading) = shading.as_ref().filter(|_| color.is_visible()) else {
            return Ok(Flat(name, color).to_string());
        };
        if shading.is_void() {
            return Ok(Flat(name, Color::TRANSPARENT).to_string());
        }
        let key = (
            Arc::as_ptr(shading).addr(),
            self.space.origin.x.to_bits(),
            self.space.origin.y.to_bits(),
        );
        if !self.defs.paints.contains_key(&key) {
            let id = self.server(shading)?;
            self.defs.paints.insert(key, (id, shading.clone()));
        }
        let url = format!(r#" {name}="url(#{})""#, self.defs.paints[&key].0);
        Ok(match shading.opacity {
            1.0 => url,
            opacity => format!(r#"{url} {name}-opacity="{opacity:.4}""#),
        })
    }

    /// Defines a paint of which [`has_server`] holds.
    fn server(&mut self, shading: &Shading) -> Result<String> {
        let id = self.defs.id("paint");
        writeln!(self.out, "<defs>")?;
        match &shading.pattern {
            Pattern::Gradient(gradient, stops) => self.gradient(&id, *gradient, stops, shading)?,
            Pattern::Tiles(group, tile) => {
                // A tile's contents are placed from its top left corner.
                let map = shading.transform.pre_translate((tile.x0, tile.y1).into());
                self.start_pattern(&id, *tile, map * Affine::FLIP_Y)?;
                let inner = self.space.under(shading.transform)?;
                let origin = (tile.x0, tile.y1).into();
                self.within(Space { origin, view: *tile, ..inner }, |own| own.group(group))?;
                writeln!(self.out, "</pattern>")?;
            }
            Pattern::Bitmap { bitmap, smooth } => {
                let image = self.bordered_bitmap(bitmap, *smooth)?;
                self.start_pattern(&id, bitmap.area(), shading.transform)?;
                writeln!(self.out, r#"<use{image} x="-1" y="-1"/></pattern>"#)?;
            }
        }
        writeln!(self.out, "</defs>")?;
        Ok(id)
    }

    fn start_pattern(&mut self, id: &str, tile: Rect, map: Affine) -> Result<()> {
        let [width, height] = [tile.width(), tile.height()].map(Number);
        let transform = self.space.transform("patternTransform", map);
        write!(self.out, r#"<pattern id="{id}" patternUnits="userSpaceOnUse" "#)?;
        Ok(writeln!(self.out, r#"width="{width}" height="{height}"{transform}>"#)?)
    }

    fn gradient(
        &mut self,
        id: &str,
        gradient: Gradient,
        stops: &[(f64, Color)],
        shading: &Shading,
    ) -> Result<()> {
        let mut stops = stops.to_vec();
        // Its numbers are small where the origin is its own.
        let (element, origin, place) = match gradient {
            Gradient::Linear([start, end]) => {
                let [x, y] = [end.x - start.x, end.y - start.y].map(Number);
                ("linearGradient", start, format!(r#"x1="0" y1="0" x2="{x}" y2="{y}""#))
            }
            Gradient::Radial(mut circles) => {
                if circles[0].radius > circles[1].radius {
                    circles.reverse();
                    stops = stops.iter().rev().map(|&(at, color)| (1.0 - at, color)).collect();
                }
                let [Circle { center: focus, radius }, end] = circles;
                let [x, y, from, to] =
                    [focus.x - end.center.x, focus.y - end.center.y, radius, end.radius]
                        .map(Number);
                (
                    "radialGradient",
                    end.center,
                    format!(r#"cx="0" cy="0" r="{to}" fx="{x}" fy="{y}" fr="{from}""#),
                )
            }
            Gradient::Sweep(..) => unreachable!("a sweep has no server"),
        };
        let spread = match shading.spread {
            Spread::Pad => "",
            Spread::Repeat => r#" spreadMethod="repeat""#,
            Spread::Reflect => r#" spreadMethod="reflect""#,
        };
        let transform = self
            .space
            .transform("gradientTransform", shading.transform.pre_translate(origin.to_vec2()));
        writeln!(
            self.out,
            r#"<{element} id="{id}" gradientUnits="userSpaceOnUse" {place}{spread}{transform}>"#
        )?;
        for (at, color) in stops {
            let ([red, green, blue, alpha], at) = (color.to_rgba(), Number(at));
            write!(
                self.out,
                r##"<stop offset="{at}" stop-color="#{red:02x}{green:02x}{blue:02x}""##
            )?;
            if alpha < 255 {
                write!(self.out, r#" stop-opacity="{:.4}""#, f64::from(alpha) / 255.0)?;
            }
            writeln!(self.out, "/>")?;
        }
        Ok(writeln!(self.out, "</{element}>")?)
    }
}

pub(super) fn rule(rule: FillRule) -> &'static str {
    if rule == FillRule::EvenOdd { "evenodd" } else { "nonzero" }
}

/// The attributes that give `fill` or `stroke` a colour.
pub(super) struct Flat(pub(super) &'static str, pub(super) Color);

impl fmt::Display for Flat {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (name, [red, green, blue, alpha]) = (self.0, self.1.to_rgba());
        if alpha == 0 {
            return write!(f, r#" {name}="none""#);
        }
        write!(f, r##" {name}="#{red:02x}{green:02x}{blue:02x}""##)?;
        if alpha < 255 {
            write!(f, r#" {name}-opacity="{:.4}""#, f64::from(alpha) / 255.0)?;
        }
        Ok(())
    }
}
