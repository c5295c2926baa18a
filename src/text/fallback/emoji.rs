//! Whether a character is meant as a colour emoji or as text, by
//! [Unicode's rules](https://www.unicode.org/reports/tr51/#Presentation_Style).

use unicode_properties::{EmojiStatus, UnicodeEmoji};

use crate::font::Font;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Presentation {
    Color,
    Plain,
    /// As the first font that has it draws it.
    Either,
}

impl Presentation {
    /// What a cluster asks for: a character with its selector, modifier or joined characters.
    pub(super) fn of(cluster: &str) -> Self {
        const KEYCAP: char = '\u{20e3}';
        if cluster.is_ascii() {
            Self::Either
        } else if cluster.contains('\u{fe0e}') {
            Self::Plain
        } else if cluster.starts_with(char::is_emoji_char)
            && cluster.contains(|c| c == '\u{fe0f}' || c == KEYCAP || defaults_to_color(c))
        {
            Self::Color
        } else {
            Self::Either
        }
    }
}

fn defaults_to_color(character: char) -> bool {
    matches!(
        character.emoji_status(),
        EmojiStatus::EmojiPresentation
            | EmojiStatus::EmojiPresentationAndModifierBase
            | EmojiStatus::EmojiPresentationAndEmojiComponent
            | EmojiStatus::EmojiPresentationAndModifierAndEmojiComponent
    )
}

/// Whether a font has emoji and no letters. Its digits are then only parts of keycaps, and its space
/// is as wide as an emoji.
pub(super) fn is_emoji_font(font: &Font) -> bool {
    let has = |character| font.glyph(character).is_some();
    let mut blocks = ('\u{2300}'..'\u{2c00}').chain('\u{1f000}'..'\u{1fb00}');
    !has('a') && !has('A') && blocks.any(|c| has(c) && defaults_to_color(c))
}
