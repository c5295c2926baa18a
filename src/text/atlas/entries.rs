//! Which glyph of which font each character of an atlas has.

use std::collections::BTreeSet;

use kurbo::Vec2;

use crate::error::{Error, Result, Warning};
use crate::font::{GlyphId, PixelGrid};
use crate::text::Typesetter;
use crate::text::fallback::FontChain;
use crate::text::member::Form;
use crate::text::runs::{self, Run};
use crate::text::shaper::Shaped;

#[derive(Clone, Copy, Debug)]
pub(super) struct Entry {
    pub(super) character: char,
    pub(super) shaped: Shaped,
    /// In pixels, after hinting and emboldening.
    pub(super) advance: f64,
    pub(super) offset: Vec2,
    pub(super) is_color: bool,
    pub(super) first_mask: usize,
}

/// The glyph that each character has when it stands alone. The typesetter gains the installed fonts
/// that they need.
pub(super) fn find(
    typesetter: &mut Typesetter,
    characters: &BTreeSet<char>,
) -> Result<(Vec<Entry>, Vec<Warning>)> {
    let (text, size) = (String::from_iter(characters), typesetter.size);
    let mut chain = FontChain::new(typesetter, &text, size, false)?;
    let (mut entries, mut warnings) = (Vec::new(), Vec::new());
    for &character in characters {
        let Some(shaped) = alone(&mut chain, character)? else {
            chain.shaper.missing.insert(character);
            continue;
        };
        let mut fitted = shaped;
        chain.fit(size, [&mut fitted].into_iter())?;
        let member = &chain.shaper.fonts[shaped.font];
        let grid = PixelGrid::new(&member.font, size, &typesetter.options);
        let (advance, offset) =
            (grid.across(fitted.advance * size), grid.snap(fitted.offset * size));
        match member.form(typesetter.form_options(), shaped.glyph, size) {
            Ok(form) => {
                let is_color = form.is_color();
                entries.push(Entry { character, shaped, advance, offset, is_color, first_mask: 0 });
                if let Form::StandIn(_, error) = form {
                    warnings.push(Warning::new(format!("{error}; its plain outline stands in")));
                }
            }
            Err(error) => warnings.push(Warning::new(format!("{error}; it is left out"))),
        }
    }
    warnings.extend(chain.shaper.warnings("left out"));
    if entries.is_empty() {
        let why = warnings.first().map_or("no characters were given".into(), Warning::to_string);
        return Err(Error::invalid(format!("the atlas would be empty: {why}")));
    }
    *typesetter = chain.finish(entries.iter_mut().map(|entry| &mut entry.shaped));
    typesetter.check_palette()?;
    Ok((entries, warnings))
}

/// A character's one glyph, from the font that draws it best.
fn alone(chain: &mut FontChain, character: char) -> Result<Option<Shaped>> {
    let text = character.to_string();
    let run = Run { range: 0..text.len(), right_to_left: false, script: runs::script(character) };
    let Some(index) = chain.font_for(character, &run)? else { return Ok(None) };
    Ok(Some(match chain.shaper.with_font(index, &text, &run)?[..] {
        [one] if one.glyph != GlyphId(0) => one,
        // A font may split a character into several glyphs, or hide it.
        _ => {
            let font = &chain.shaper.fonts[index].font;
            let glyph = font.glyph(character).unwrap_or_default();
            let advance = font.advance(glyph) / font.units_per_em();
            Shaped { font: index, glyph, advance, ..Shaped::default() }
        }
    }))
}
