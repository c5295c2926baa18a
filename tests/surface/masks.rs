//! Fonts over shared bytes, glyph paths, hinting, and the kinds of mask.

use std::sync::Arc;

use fairline::kurbo::BezPath;
use fairline::text::{AtlasBuilder, AtlasJson, Typesetter};
use fairline::{Font, GlyphRasterizer, Hinting, Mask, MaskKind, MaskOptions, OutlineMode, Shape};

use crate::common::{Sandbox, project};

#[test]
fn a_game_prepares_its_glyphs() -> fairline::Result<()> {
    let bytes: Arc<dyn AsRef<[u8]> + Send + Sync> =
        Arc::new(std::fs::read(project("fonts/DejaVuSans.ttf"))?);
    let font = Font::from_shared(bytes)?;
    let glyph = font.glyph('o').unwrap();
    let (closed, open): (BezPath, BezPath) =
        (font.path(glyph, 20.0)?, font.open_path(glyph, 20.0)?);
    assert_eq!(closed.segments().count(), open.segments().count());

    let styled =
        MaskOptions::default().strikes(true).embolden(0.04).slant(12.0).stroke(1.0).gamma(1.8);
    for hinting in [Hinting::None, Hinting::Light, Hinting::Full] {
        let mask: Mask =
            GlyphRasterizer::new(&font).options(styled.hinting(hinting)).rasterize('o', 13.0)?;
        assert_eq!(mask.to_bits().len() as u32, mask.width().div_ceil(8) * mask.height());
    }
    let shape = Shape::from_path(&closed, OutlineMode::Spline)?;
    for kind in [
        MaskKind::Grey,
        MaskKind::Mono,
        MaskKind::LcdRgb,
        MaskKind::LcdBgr,
        MaskKind::Sdf,
        MaskKind::Msdf,
    ] {
        let mask = shape.mask(2.0, MaskOptions::new().kind(kind).range(6.0))?;
        assert_eq!(mask.channels(), kind.channels());
    }

    let typesetter = Typesetter::new(&font).options(MaskOptions::new().kind(MaskKind::Msdf));
    for json in [AtlasJson::Fairline, AtlasJson::MsdfAtlasGen] {
        let atlas = AtlasBuilder::new(&typesetter).json(json).build(['o'])?;
        assert_eq!(atlas.save(Sandbox::new().path("atlas"))?.len(), 3);
    }
    Ok(())
}

/// A program may use these inside `catch_unwind`.
const _: () = {
    const fn survives_a_panic<T: std::panic::UnwindSafe + std::panic::RefUnwindSafe>() {}
    survives_a_panic::<fairline::Font>();
    survives_a_panic::<fairline::GlyphRasterizer>();
    survives_a_panic::<fairline::compare::Report>();
    survives_a_panic::<fairline::editor::Editor>();
};
