//! Fallback, paragraphs, single-line fonts and colour glyphs.

use fairline::text::{self, Align, AtlasBuilder, GlyphImage, Typesetter};
use fairline::{Color, Font, Warning};

#[test]
fn text_wraps_and_names_its_fonts() -> fairline::Result<()> {
    let (words, guess): (String, Option<Warning>) = text::decode(&b"caf\xe9 au lait"[..])?;
    assert!(guess.is_some());
    let typesetter = Typesetter::new(&Font::builtin())
        .installed_fallback(true)
        .outlines_only(true)
        .single_line(false)
        .wrap(260.0)
        .align(Align::Justify);
    let layout = typesetter.layout(&words)?;
    let fonts: Vec<Font> = layout.fonts();
    assert_eq!((fonts.len(), layout.width().round()), (1, 260.0));
    assert!(!layout.has_bitmaps());
    assert_eq!(AtlasBuilder::new(&typesetter).build(['a'])?.fonts().len(), 1);
    assert!(!Font::is_installed("No Such Family"));
    Ok(())
}

#[test]
fn a_glyph_becomes_rgba_pixels() -> fairline::Result<()> {
    let font = Font::builtin();
    let (typesetter, glyph) = (Typesetter::new(&font).size(16.0), font.glyph('g').unwrap());
    let image: GlyphImage = typesetter.glyph_image(glyph, (0.0, 0.0), Color::rgb(255, 0, 0))?;
    assert_eq!((image.left(), image.top(), image.width(), image.height()), (0, 9, 9, 13));
    assert!(image.data().chunks(4).any(|pixel| pixel == [255, 0, 0, 255]));
    Ok(())
}
