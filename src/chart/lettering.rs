//! A chart's text.

use kurbo::{Affine, Point, Vec2};

use crate::error::{Result, Warning};
use crate::outline::{OutlineMode, Shape};
use crate::text::Typesetter;

/// One line of text, from the left end of its baseline.
pub(super) struct Label {
    shape: Shape,
    pub(super) width: f64,
    size: f64,
    pub(super) is_cut: bool,
}

/// Sets labels, and gathers those that are placed into one shape.
pub(super) struct Lettering {
    typesetter: Typesetter,
    pub(super) ink: Shape,
    pub(super) warnings: Vec<Warning>,
}

impl Lettering {
    pub(super) fn new(typesetter: Typesetter) -> Self {
        // The font's own curves make the smallest SVG.
        let typesetter = typesetter.outline(OutlineMode::Exact).outlines_only(true);
        Self { typesetter, ink: Shape::default(), warnings: Vec::new() }
    }

    /// The text on one line. If that is wider than `room`, its middle gives way to an ellipsis, since
    /// long names tend to differ, and to have their units, at the end.
    pub(super) fn set(&mut self, text: &str, size: f64, room: f64) -> Result<Label> {
        /// More characters than fit across any chart.
        const LONGEST: usize = 400;
        let words = text.split(|c: char| c.is_whitespace() || c.is_control());
        let words: Vec<&str> = words.filter(|word| !word.is_empty()).collect();
        let characters: Vec<char> = words.join(" ").chars().collect();
        let mut kept = characters.len().min(LONGEST);
        loop {
            let (head, tail) = (&characters[..kept - kept / 3], characters.len() - kept / 3);
            let ellipsis = (kept < characters.len()).then_some(&'…');
            let text: String = head.iter().chain(ellipsis).chain(&characters[tail..]).collect();
            let layout = self.typesetter.clone().size(size).layout(&text)?;
            if layout.width() <= room || kept == 0 {
                for warning in layout.warnings().iter().filter(|_| !text.is_empty()) {
                    if !self.warnings.contains(warning) {
                        self.warnings.push(warning.clone());
                    }
                }
                let is_cut = ellipsis.is_some();
                return Ok(Label { shape: layout.shape(), width: layout.width(), size, is_cut });
            }
            kept = ((kept as f64 * room / layout.width()) as usize).min(kept - 1);
        }
    }

    /// A label for each name. If any does not fit, the words that all start and end with go first,
    /// so that what tells them apart is kept.
    pub(super) fn set_apart(&mut self, names: &[&str], size: f64, room: f64) -> Result<Vec<Label>> {
        let labels = names.iter().map(|name| self.set(name, size, room));
        let labels = labels.collect::<Result<Vec<_>>>()?;
        if !labels.iter().any(|label| label.is_cut) {
            return Ok(labels);
        }
        differences(names).iter().map(|name| self.set(name, size, room)).collect()
    }

    /// Places a label with the point `along` its width, from 0 to 1, and half way up its digits, `at`.
    pub(super) fn place(&mut self, label: &Label, along: f64, at: impl Into<Point>) {
        self.ink.append(&label.shape, at.into().to_vec2() - label.anchor(along));
    }

    /// Places a label that reads upwards, with its centre `at`.
    pub(super) fn place_upright(&mut self, label: &Label, at: impl Into<Point>) -> Result<()> {
        const TOLERANCE: f64 = 1e-3;
        let turn = Affine::new([0.0, 1.0, -1.0, 0.0, 0.0, 0.0]).pre_translate(-label.anchor(0.5));
        let curves = label.shape.curves(TOLERANCE)?;
        let turned = curves.iter().map(|curve| curve.transformed(turn)).collect();
        self.ink.append(&turned, at.into().to_vec2());
        Ok(())
    }
}

impl Label {
    fn anchor(&self, along: f64) -> Vec2 {
        const HALF_DIGIT: f64 = 0.36;
        Vec2::new(along * self.width, HALF_DIGIT * self.size)
    }
}

/// The names, with an ellipsis for the words that all share at the start and at the end. One shared
/// word stays at the start, to say what the rest is.
fn differences(names: &[&str]) -> Vec<String> {
    let all: Vec<Vec<&str>> =
        names.iter().map(|name| name.split_inclusive([' ', '_', '/']).collect()).collect();
    if all.iter().all(|words| *words == all[0]) {
        return names.iter().map(|&name| name.into()).collect();
    }
    let shortest = all.iter().map(Vec::len).min().unwrap_or(0);
    let shared = |place: &dyn Fn(usize) -> usize| {
        all.iter().all(|words| words[place(words.len())] == all[0][place(all[0].len())])
    };
    let head = (0..shortest).take_while(|&i| shared(&|_| i)).count();
    let tail = (1..shortest - head).take_while(|&i| shared(&|count| count - i)).count();
    let head = head.saturating_sub(1);
    let [before, after] = [head, tail].map(|dropped| if dropped > 0 { "…" } else { "" });
    let middle = |words: &[&str]| words[head..words.len() - tail].concat();
    all.iter().map(|words| format!("{before}{}{after}", middle(words).trim())).collect()
}

#[cfg(test)]
mod tests {
    use super::differences;

    #[test]
    fn long_names_keep_what_tells_them_apart() {
        let sensors = ["Old sensor 1 in the hall", "Old sensor 12 in the hall"];
        assert_eq!(differences(&sensors), ["…sensor 1…", "…sensor 12…"]);
        assert_eq!(differences(&["run_a_left", "run_a_right"]), ["…a_left", "…a_right"]);
        for whole in [&["a b", "a b c"][..], &["", "x"], &["only one"], &["up", "down"]] {
            assert_eq!(differences(whole), whole);
        }
    }
}
