//! Unhinted outlines in font units.
//!
//! ttf-parser draws the simple TrueType glyphs of a font whose axes are at their defaults. skrifa
//! draws the others, each for a reason:
//!
//! | Glyph | What ttf-parser would do |
//! |---|---|
//! | Composite | Misplace scaled offsets and matched points, and follow any number of components |
//! | Varied | Ignore version 2 of avar, and take time quadratic in the points |
//! | CFF and CFF2 | Ignore font matrices, stop at 64 regions, and follow subroutines without end |
//! | VARC, cubic glyf, Type 1, placed by bytecode | Not read it |

use kurbo::{Affine, BezPath, Shape as _, Vec2};
use read_fonts::model::glyph::outline::{DrawOptions, OutlineGlyph, OutlineGlyphs};
use read_fonts::model::{self, Error as Fault};
use read_fonts::tables::glyf::outline::{Buffers, PathContourStart, ScaleF32};
use read_fonts::{TableProvider, limits, mem, ps};
use skrifa::{DrawMemory, GlyphSource, GlyphSourceOrder, OutlineSource, ScalerFont};
use ttf_parser::GlyphId;

use super::bytes::Bytes;
use super::charstring::Charstrings;
use super::pen::{CharstringSink, Ends, PathSink};
use super::sfnt::{Sfnt, broken_table};
use super::{Face, color, strikes};
use crate::error::{Error, Result};

pub(super) struct Outlines<'a> {
    pub(super) order: GlyphSourceOrder,
    glyphs: OutlineGlyphs<'a>,
    /// Only if ttf-parser may draw the font's simple glyphs.
    simple: Option<SimpleGlyphs<'a>>,
    /// Only for CFF and CFF2.
    charstrings: Option<Charstrings<'a>>,
    /// Only for a font whose bytecode puts the strokes in their places, as in some Chinese fonts.
    /// It runs at one pixel to the font unit.
    interpreter: Option<Box<ScalerFont>>,
    has_color: bool,
    has_strikes: bool,
}

struct SimpleGlyphs<'a> {
    glyf: &'a [u8],
    loca: &'a [u8],
    long_offsets: bool,
}

impl<'a> Outlines<'a> {
    pub(super) fn parse(
        model: &'a model::Font,
        sfnt: Option<&Sfnt<'a>>,
        (file, index): (&'a [u8], u32),
    ) -> Result<Self> {
        let order = sfnt.map_or(GlyphSourceOrder::OUTLINES, source_order);
        let glyphs = model.outline_glyphs_with(order);
        let has_any = |tags: &[_]| sfnt.is_some_and(|sfnt| sfnt.has_any(tags));
        let (has_color, has_strikes) = (has_any(&color::TABLES), has_any(&strikes::TABLES));
        if glyphs.is_empty() && order.contains(GlyphSource::Cff) {
            return Err(broken_table("CFF"));
        }
        if glyphs.is_empty() && order.contains(GlyphSource::Glyf) {
            return Err(broken_table("loca"));
        }
        if glyphs.is_empty() && !has_color && !has_strikes {
            return Err(Error::invalid("the font has no glyf, CFF or CFF2 table of outlines"));
        }
        let is_varied = !model.normalized_coords().is_empty();
        if is_varied && has_any(&[b"gvar"]) && model.tables().gvar().is_err() {
            return Err(broken_table("gvar"));
        }
        let is_glyf = glyphs.source() == Some(OutlineSource::Glyf);
        let interpreter = (is_glyf && model.is_hint_reliant()).then(|| {
            Box::new(ScalerFont::unhinted(model.clone(), Some(model.units_per_em().into())))
        });
        let simple = sfnt.filter(|_| is_glyf && !is_varied).and_then(SimpleGlyphs::parse);
        let cff = match (glyphs.underlying_source(), sfnt) {
            (Some(OutlineSource::Cff), None) => Some((file, index)),
            (Some(OutlineSource::Cff), Some(sfnt)) => sfnt.table(b"CFF ").zip(Some(0)),
            (Some(OutlineSource::Cff2), Some(sfnt)) => sfnt.table(b"CFF2").zip(Some(0)),
            _ => None,
        };
        let parse =
            |(table, index)| Charstrings::parse(table, index).ok_or_else(|| broken_table("CFF"));
        let charstrings = cff.map(parse).transpose()?;
        Ok(Self { order, glyphs, simple, charstrings, interpreter, has_color, has_strikes })
    }
}

/// The tables that a face's outlines come from.
fn source_order(sfnt: &Sfnt) -> GlyphSourceOrder {
    use GlyphSource::{Cff, Cff2, Glyf, Varc};
    let has_cff = sfnt.has_any(&[b"CFF2", b"CFF "]);
    // Bitmap fonts often carry an empty glyf table.
    let has_glyf = match sfnt.table(b"GLYF").or_else(|| sfnt.table(b"glyf")) {
        Some([]) => !has_cff && !sfnt.has_any(&strikes::TABLES) && !sfnt.has_any(&color::TABLES),
        glyf => glyf.is_some(),
    };
    if has_cff && (sfnt.prefers_cff || !has_glyf) {
        GlyphSourceOrder::new(&[Varc, Cff2, Cff])
    } else if has_glyf {
        GlyphSourceOrder::new(&[Varc, Glyf])
    } else {
        GlyphSourceOrder::EMPTY
    }
}

impl Face {
    pub(in crate::font) fn format(&self) -> &'static str {
        match self.tables().outlines.glyphs.underlying_source() {
            Some(OutlineSource::Glyf | OutlineSource::Varc) => "TrueType",
            Some(OutlineSource::Cff2) => "CFF2",
            Some(OutlineSource::Cff) => "CFF",
            Some(OutlineSource::Type1) => "Type 1",
            None => "bitmap",
        }
    }

    /// Replaces `path` with a glyph's outline. One that has only bitmaps gives the best for `size`.
    pub(in crate::font) fn read_outline(
        &self,
        glyph: u16,
        size: f64,
        ends: Ends,
        path: &mut BezPath,
    ) -> Result<()> {
        let outlines = &self.tables().outlines;
        self.draw(glyph, &mut PathSink::new(path, ends))?;
        if outlines.has_color && path.area() == 0.0 {
            if let Some(form) = self.color_form(glyph) {
                let cause = format!("it has no plain outline, only {form}");
                return Err(Error::unsupported(cause));
            }
            if self.layer_records(glyph).is_some() {
                let cause = "it has no plain outline, only COLRv0 colour layers";
                return Err(Error::unsupported(cause));
            }
        }
        if outlines.has_strikes
            && path.elements().is_empty()
            && let Some(bitmap) = self.bitmap(glyph, size)?
        {
            bitmap.trace(self.units_per_em(), path);
        }
        Ok(())
    }

    #[cfg(feature = "text")]
    pub(crate) fn has_strikes(&self) -> bool {
        self.tables().outlines.has_strikes
    }

    /// Whether a glyph has no outline in a font that has strikes, so that its shape may depend on the
    /// size.
    #[inline]
    pub(crate) fn is_bitmap(&self, glyph: u16) -> bool {
        let Outlines { glyphs, has_strikes, .. } = &self.tables().outlines;
        let is_empty = |outline| match outline {
            OutlineGlyph::Glyf(own) => own.plan().num_contours == 0,
            _ => {
                let mut path = BezPath::new();
                self.draw(glyph, &mut PathSink::new(&mut path, Ends::Closed)).is_ok()
                    && path.is_empty()
            }
        };
        *has_strikes && (glyphs.is_empty() || glyphs.get(glyph.into()).is_some_and(is_empty))
    }

    /// Refuses a CFF glyph that skrifa would draw in spite of damage, or would be slow to draw.
    pub(super) fn check_charstring(&self, glyph: u16) -> Result<()> {
        self.tables().outlines.charstrings.as_ref().map_or(Ok(()), |all| all.check(glyph))
    }

    fn draw(&self, glyph: u16, sink: &mut PathSink) -> Result<()> {
        let Outlines { glyphs, simple, interpreter, .. } = &self.tables().outlines;
        let Some(source) = glyphs.source() else { return Ok(()) };
        if let Some(scaler) = interpreter
            && let Some(outline) = scaler.outline(glyph.into())
        {
            let drawn = outline.draw(DrawMemory::Scratch, sink);
            return drawn.map(drop).map_err(|error| explain(error.kind(), source));
        }
        // ttf-parser draws the closing line itself, so it cannot leave a contour open.
        if let (Some(simple), Some(face), Ends::Closed) = (simple, self.parsed(), sink.ends)
            && let Some(data) = simple.data(glyph)
        {
            return draw_simple(face, GlyphId(glyph), data, sink)
                .ok_or_else(|| explain(Fault::Malformed, source));
        }
        self.check_charstring(glyph)?;
        let outline = glyphs.get(glyph.into()).ok_or_else(|| self.fault(glyph));
        let drawn = outline.and_then(|outline| draw_unrounded(self.model(), &outline, sink));
        drawn.map_err(|fault| explain(fault, source))
    }

    /// Why skrifa found no outline, which it does not tell at first.
    #[cold]
    fn fault(&self, glyph: u16) -> Fault {
        let plan = read_fonts::tables::glyf::outline::OutlinePlan::new(&self.model(), glyph.into());
        plan.err().unwrap_or(Fault::Malformed)
    }
}

impl<'a> SimpleGlyphs<'a> {
    fn parse(sfnt: &Sfnt<'a>) -> Option<Self> {
        // ttf-parser cannot read the loca table of a font with all 65,535 glyphs.
        sfnt.parsed.as_ref()?.tables().glyf?;
        let head = sfnt.table(b"head")?;
        let (long_offsets, has_cubics) = (head.u16(50)? == 1, head.u16(52)? == 1);
        let (glyf, loca) = sfnt.table(b"glyf").zip(sfnt.table(b"loca"))?;
        (!has_cubics).then_some(Self { glyf, loca, long_offsets })
    }

    /// The bytes of a glyph that is simple or blank.
    fn data(&self, glyph: u16) -> Option<&[u8]> {
        let Self { glyf, loca, long_offsets } = *self;
        let offset = |i| if long_offsets { loca.u32(4 * i) } else { Some(2 * loca.u16(2 * i)?) };
        let range = offset(glyph.into())?..offset(usize::from(glyph) + 1)?;
        if range.start == range.end {
            return Some(&[]);
        }
        glyf.get(range).filter(|data| data.i16(0) >= Some(0.0))
    }
}

/// Gives `None` if the glyph is broken.
fn draw_simple(
    face: &ttf_parser::Face,
    glyph: GlyphId,
    data: &[u8],
    sink: &mut PathSink,
) -> Option<()> {
    let contours = if data.is_empty() { 0 } else { data.u16(0)? };
    // ttf-parser is silent about a glyph of one point.
    if contours == 0 || data.u16(8 + 2 * contours)? == 0 {
        return Some(());
    }
    // The side bearing in hmtx, and not the coordinates in glyf, says where the origin is.
    let (left, bearing) = (data.i16(2)?, face.tables().hmtx?.side_bearing(glyph));
    sink.shift = Vec2::new(bearing.map_or(0.0, |bearing| f64::from(bearing) - left), 0.0);
    // What this returns does not tell a broken glyph from a whole one. The contours do.
    face.tables().glyf?.outline(glyph, sink);
    (sink.finished == contours).then_some(())
}

/// Left to itself, skrifa rounds to whole font units, as FreeType does.
fn draw_unrounded(
    model: &model::Font,
    outline: &OutlineGlyph,
    sink: &mut PathSink,
) -> Result<(), Fault> {
    match outline {
        OutlineGlyph::Glyf(glyph) => {
            let lengths = glyph.plan().buffer_lengths::<ScaleF32>();
            let scale = ScaleF32::new(None, model.units_per_em());
            mem::with_scratch(lengths.packed_len::<ScaleF32>(), |memory| {
                let buffers = Buffers::from_bytes(memory, &lengths)?;
                let points = glyph.plan().load(&model, &scale, buffers, None)?;
                let is_whole = points.to_path(PathContourStart::ScanForward, sink);
                is_whole.then_some(()).ok_or(Fault::Malformed)
            })
        }
        OutlineGlyph::Cff(glyph) => {
            let (cff, subfont) = (glyph.cff_font(), glyph.subfont());
            let mut sink = CharstringSink { sink, matrix: matrix(cff.transform(subfont, None)) };
            cff.evaluate_charstring(subfont, glyph.glyph(), glyph.normalized_coords(), &mut sink)
                .map(drop)
        }
        OutlineGlyph::Type1(glyph) if model.normalized_coords().is_empty() => {
            let (font, id) = (glyph.type1_font(), glyph.glyph());
            let subfont = font.subfont_index(id).and_then(|index| font.subfont(index));
            let matrix = matrix(subfont.ok_or(Fault::Malformed)?.transform(None, font.upem()));
            font.evaluate_charstring(id, &mut CharstringSink { sink, matrix }).map(drop)
        }
        // At one pixel to the unit, these keep 64ths of a unit.
        OutlineGlyph::Type1(_) | OutlineGlyph::Varc(_) => {
            let options = DrawOptions::new().with_ppem(Some(model.units_per_em().into()));
            outline.draw(&options, DrawMemory::Scratch, sink).map(drop)
        }
    }
}

/// From the units of a charstring to font units. skrifa keeps the offsets as plain integers, and
/// the scale in 64ths.
fn matrix(ps::Transform { matrix, scale }: ps::Transform) -> Affine {
    let [a, b, c, d] = [matrix.xx, matrix.yx, matrix.xy, matrix.yy].map(|entry| entry.to_f64());
    let [x, y] = [matrix.dx, matrix.dy].map(|offset| f64::from(offset.to_bits()));
    scale.map_or(1.0, |scale| scale.to_f64() / 64.0) * Affine::new([a, b, c, d, x, y])
}

#[cold]
pub(super) fn explain(fault: Fault, source: OutlineSource) -> Error {
    let is_truetype = matches!(source, OutlineSource::Glyf | OutlineSource::Varc);
    let place = match source {
        OutlineSource::Glyf => "the glyf table",
        OutlineSource::Varc => "the VARC table",
        OutlineSource::Cff => "the CFF table",
        OutlineSource::Cff2 => "the CFF2 table",
        OutlineSource::Type1 => "the Type 1 font",
    };
    match fault {
        Fault::LimitExceeded if is_truetype => Error::limit(format!(
            "past the limit of {} points, {} components or {} levels of nested components",
            limits::MAX_OUTLINE_POINTS,
            limits::MAX_COMPOSITE_EDGES,
            limits::MAX_RECURSION_DEPTH
        )),
        Fault::LimitExceeded => Error::limit(format!(
            "past the limit of 1000000 operations or {} levels of nested subroutines",
            ps::charstring::NESTING_DEPTH_LIMIT
        )),
        _ => Error::invalid(format!("its outline in {place} is broken")),
    }
}
