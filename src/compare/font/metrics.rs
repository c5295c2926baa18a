//! Comparing the heights of lines. Each system takes them from another table, so all count.

use std::sync::Arc;

use read_fonts::TableProvider;
use read_fonts::tables::os2::SelectionFlags;
use read_fonts::types::Tag;

use super::instance::{Change, Instance, Sample};
use super::shaper::Run;
use crate::font::Font;

/// The line metrics that differ most, if any do.
pub(super) fn compare(instances: &[Arc<Instance>]) -> Option<Change> {
    let found: Vec<_> = instances.iter().filter_map(difference).collect();
    let count = found.len();
    let (instance, change) =
        found.into_iter().min_by(|a, b| b.1.severity.total_cmp(&a.1.severity))?;
    Some(Change { words: change.words + &instance.place(count, instances.len()), ..change })
}

fn difference(instance: &Arc<Instance>) -> Option<(&Instance, Change)> {
    let [old, new] = instance.fonts.each_ref().map(heights);
    let (mut words, mut lines, mut most) = (Vec::new(), [Vec::new(), Vec::new()], 0.0);
    for (name, was) in old {
        let is = new.iter().find(|own| own.0 == name).map(|own| own.1);
        if let Some(is) = is.filter(|is| (is - was).abs() > instance.rounding()) {
            words.push(format!("{name} {} → {}", instance.units(was), instance.units(is)));
            lines.iter_mut().zip([was, is]).for_each(|(lines, height)| lines.push(height));
            most = f64::max(most, (is - was).abs());
        }
    }
    if words.is_empty() {
        return None;
    }
    let runs = instance.fonts.each_ref().map(|font| {
        Run::plain(font, "Hxp".chars().filter_map(|c| font.glyph(c)).map(|glyph| glyph.0 as u16))
    });
    let sample = Some(Sample { instance: instance.clone(), runs, lines });
    // They move every line of every text.
    let change = Change::new("line metrics".into(), words.join(", ") + " units", 4.0 * most);
    Some((instance, Change { sample, ..change }))
}

/// In ems. The first three are those that this library sets text with.
fn heights(font: &Font) -> Vec<(&'static str, f64)> {
    let (model, metrics) = (font.face.model(), font.metrics());
    let tables = model.tables();
    let delta = |tag| {
        let delta = tables.mvar().ok()?.metric_delta(Tag::new(tag), model.normalized_coords());
        Some(delta?.to_f64())
    };
    let varied = |value: i16, tag| f64::from(value) + delta(tag).unwrap_or(0.0);
    let mut all = vec![
        ("ascent", metrics.ascent),
        ("descent", metrics.descent),
        ("line gap", metrics.line_gap),
    ];
    all.extend(metrics.cap_height.map(|height| ("cap height", height)));
    all.extend(metrics.x_height.map(|height| ("x-height", height)));
    if let Ok(hhea) = tables.hhea() {
        all.extend([
            ("hhea ascender", hhea.ascender().to_i16().into()),
            ("hhea descender", hhea.descender().to_i16().into()),
            ("hhea line gap", hhea.line_gap().to_i16().into()),
        ]);
    }
    if let Ok(os2) = tables.os2() {
        let typo = [
            varied(os2.s_typo_ascender(), b"hasc"),
            varied(os2.s_typo_descender(), b"hdsc"),
            varied(os2.s_typo_line_gap(), b"hlgp"),
        ];
        let win = [
            varied(os2.us_win_ascent() as i16, b"hcla"),
            -varied(os2.us_win_descent() as i16, b"hcld"),
        ];
        let is_typo = os2.fs_selection().contains(SelectionFlags::USE_TYPO_METRICS);
        all.extend(["typo ascender", "typo descender", "typo line gap"].into_iter().zip(typo));
        all.extend(["win ascent", "win descent"].into_iter().zip(win));
        all.extend([
            (
                "line height on Windows",
                if is_typo { typo[0] - typo[1] + typo[2] } else { win[0] - win[1] },
            ),
            ("strikeout position", varied(os2.y_strikeout_position(), b"stro")),
            ("strikeout size", varied(os2.y_strikeout_size(), b"strs")),
        ]);
    }
    if let Ok(post) = tables.post() {
        all.extend([
            ("underline position", varied(post.underline_position().to_i16(), b"undo")),
            ("underline thickness", varied(post.underline_thickness().to_i16(), b"unds")),
        ]);
    }
    all.into_iter().map(|(name, height)| (name, height / font.units_per_em())).collect()
}
