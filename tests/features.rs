//! No feature changes a picture. `.ci/run` runs this with only `text`, as well as with everything.

#![cfg(feature = "text")]

use fairline::kurbo::Rect;
use fairline::text::Typesetter;
use fairline::{Color, Font, Result, Stroke, Style};

#[test]
fn the_stroke_of_text_follows_its_merged_outline() -> Result<()> {
    // At 2048 px, the first H's right stem runs from x = 1137 to 1339. The second H begins at 1331.
    let typesetter = Typesetter::new(&Font::builtin()).size(2048.0).letter_spacing(-410.0);
    let outline = Style::fill(Color::TRANSPARENT).stroke(Stroke::new(Color::BLACK));
    let stroked =
        typesetter.layout("HH")?.drawing(outline).view(Rect::new(1326.0, 200.0, 1336.0, 210.0));
    let is_blank = |image: fairline::Image| image.data().iter().all(|&level| level == 255);
    assert!(is_blank(stroked.render()?));
    assert!(!is_blank(stroked.merge_overlaps(false).render()?));
    Ok(())
}
