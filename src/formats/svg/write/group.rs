//! Groups, with their clips, masks and blend modes.

use kurbo::{Affine, Vec2};

use super::paint::rule;
use super::{Space, Writer};
use crate::drawing::{Drawing, Layer};
use crate::error::Result;
use crate::formats::csv::Number;
use crate::limits::GROUP_DEPTH;
use crate::outline::{Shape, stretches};
use crate::paint::{Blend, Clip, Color, Group, Item, MaskChannel, Style};

/// The drawing as one group that holds its background, if a group in it blends with what is below.
pub(super) fn with_background(drawing: &Drawing) -> Result<Option<Drawing>> {
    let mut groups = drawing.layers.iter().filter_map(|(_, style)| style.group.as_ref());
    if groups.all(|group| group.blend == Blend::Normal) {
        return Ok(None);
    }
    let page = drawing.page(&drawing.frame()?);
    let mut whole = Group::new().layer(Shape::of_box(page), Style::fill(drawing.background));
    let mut drawing = drawing.clone().view(page).background(Color::TRANSPARENT);
    for (shape, style) in drawing.layers.drain(..) {
        whole = match &style.group {
            Some(group) => whole.group(Group::clone(group)),
            None => whole.layer(shape, style),
        };
    }
    Ok(Some(drawing.group(whole)))
}

impl Space {
    /// The coordinates that `map` takes to these.
    pub(super) fn under(&self, map: Affine) -> Result<Self> {
        let [stretch, _] = stretches(map);
        Ok(Self {
            origin: Vec2::ZERO,
            view: map.inverse().transform_rect_bbox(self.view),
            scale: self.scale * stretch,
            tolerance: self.tolerance / stretch,
            depth: GROUP_DEPTH.check(self.depth as f64 + 1.0)?,
        })
    }
}

impl Writer<'_> {
    pub(super) fn within(
        &mut self,
        space: Space,
        write: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Result<()> {
        let outer = std::mem::replace(&mut self.space, space);
        write(self)?;
        self.space = outer;
        Ok(())
    }

    pub(super) fn group(&mut self, group: &Group) -> Result<()> {
        let Some(map) = group.placed(Affine::IDENTITY) else { return Ok(()) };
        let mut attributes = self.space.transform("transform", map * Affine::FLIP_Y);
        if group.opacity < 1.0 {
            attributes += &format!(r#" opacity="{:.4}""#, group.opacity);
        }
        let blends = |item: &Item| matches!(item, Item::Group(inner) if inner.blend != Blend::Normal || !inner.isolated);
        match css_name(group.blend).filter(|_| group.blend != Blend::Normal) {
            Some(name) => attributes += &format!(r#" style="mix-blend-mode:{name}""#),
            None if group.isolated && group.items.iter().any(blends) => {
                attributes += r#" style="isolation:isolate""#;
            }
            None => {}
        }
        self.within(self.space.under(map)?, |own| {
            // An element has only one clip and one mask, so each further one gets an element.
            let mut open = 0;
            for clip in &group.clips {
                let clip = own.clip(clip)?;
                writeln!(own.out, "<g{}{clip}>", std::mem::take(&mut attributes))?;
                open += 1;
            }
            if !attributes.is_empty() {
                writeln!(own.out, "<g{attributes}>")?;
                open += 1;
            }
            own.items(&group.items)?;
            Ok(own.out.write_all("</g>\n".repeat(open).as_bytes())?)
        })
    }

    /// SVG has no Porter-Duff operators. The last one says how all before it is written: in
    /// another order, through a mask, or else as a bitmap.
    fn items(&mut self, items: &[Item]) -> Result<()> {
        let is_operator =
            |item: &Item| matches!(item, Item::Group(group) if css_name(group.blend).is_none());
        let (operated, plain) =
            items.split_at(items.iter().rposition(is_operator).map_or(0, |at| at + 1));
        if let [under @ .., Item::Group(source)] = operated {
            let of = |items: &[Item]| Group { items: items.to_vec(), ..Group::new() };
            let (under, over) = (of(under), source.clone().blend(Blend::Normal));
            // Each operator in a row is one more group round those before it.
            let has_room = self.space.depth < 32;
            match source.blend {
                Blend::Clear => {}
                Blend::Source => self.group(&over)?,
                Blend::Destination if has_room => self.group(&under)?,
                Blend::DestinationOver if has_room => {
                    self.group(&Group::new().group(over).group(under))?
                }
                Blend::SourceIn if has_room => {
                    self.group(&Group::new().group(over).alpha_mask(under))?
                }
                Blend::DestinationIn if has_room => self.group(&under.alpha_mask(over))?,
                _ => self.draw(of(operated))?,
            }
        }
        plain.iter().try_for_each(|item| match item {
            Item::Shape(shape, style) => {
                let placed = shape.fit(self.space.tolerance)?;
                self.layer(&Layer { placed, fill_rule: shape.fill_rule, style: style.of(shape) })
            }
            Item::Group(group) => self.group(group),
            Item::Painted(_) => self.draw(Group { items: vec![item.clone()], ..Group::new() }),
        })
    }

    /// Defines a clip, and gives the attribute that applies it.
    fn clip(&mut self, clip: &Clip) -> Result<String> {
        match clip {
            Clip::Coverage(shape) => self.clip_path(shape),
            Clip::Page(page) => self.clip_path(&Shape::of_box(*page)),
            Clip::Mask(mask, level) => self.mask(*level, |own| own.group(mask)),
        }
    }

    fn clip_path(&mut self, shape: &Shape) -> Result<String> {
        let placed = shape.fit(self.space.tolerance)?;
        self.clip_to(&Layer { placed, fill_rule: shape.fill_rule, style: Style::default() }, true)
    }

    /// Defines the clip of a layer's closed curves, and of its `open` ones too.
    pub(super) fn clip_to(&mut self, layer: &Layer, open: bool) -> Result<String> {
        let id = self.defs.id("clip");
        write!(self.out, r#"<clipPath id="{id}"><path clip-rule="{}""#, rule(layer.fill_rule))?;
        self.path_data(layer.curves().filter(|(curve, _)| open || curve.is_closed()))?;
        writeln!(self.out, "</clipPath>")?;
        Ok(format!(r#" clip-path="url(#{id})""#))
    }

    pub(super) fn mask(
        &mut self,
        level: MaskChannel,
        content: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Result<String> {
        let (id, view) = (self.defs.id("mask"), self.space.view - self.space.origin);
        let view = view.inflate(2.0 / self.space.scale, 2.0 / self.space.scale);
        let [x, y, width, height] = [view.x0, -view.y1, view.width(), view.height()].map(Number);
        let kind = match level {
            MaskChannel::Alpha => r#" style="mask-type:alpha""#,
            MaskChannel::Luminance => "",
            MaskChannel::LinearLuminance => r#" color-interpolation="linearRGB""#,
        };
        write!(self.out, r#"<mask id="{id}" maskUnits="userSpaceOnUse" x="{x}" y="{y}" "#)?;
        writeln!(self.out, r#"width="{width}" height="{height}"{kind}>"#)?;
        content(self)?;
        writeln!(self.out, "</mask>")?;
        Ok(format!(r#" mask="url(#{id})""#))
    }
}

/// The value of `mix-blend-mode`, if there is one.
fn css_name(blend: Blend) -> Option<&'static str> {
    Some(match blend {
        Blend::Normal => "normal",
        Blend::Plus => "plus-lighter",
        Blend::Multiply => "multiply",
        Blend::Screen => "screen",
        Blend::Overlay => "overlay",
        Blend::Darken => "darken",
        Blend::Lighten => "lighten",
        Blend::ColorDodge => "color-dodge",
        Blend::ColorBurn => "color-burn",
        Blend::HardLight => "hard-light",
        Blend::SoftLight => "soft-light",
        Blend::Difference => "difference",
        Blend::Exclusion => "exclusion",
        Blend::Hue => "hue",
        Blend::Saturation => "saturation",
        Blend::Color => "color",
        Blend::Luminosity => "luminosity",
        _ => return None,
    })
}
