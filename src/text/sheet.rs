//! A picture of every glyph of a font, for comparing one version of it with another.

use std::fmt::Write as _;
use std::path::Path;
use std::sync::atomic::{AtomicUsize, Ordering};

use kurbo::Rect;
use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Layout, REFUSED_GLYPHS, Typesetter};
use crate::drawing::Drawing;
use crate::error::{Error, ErrorKind, Result, Warning};
use crate::font::{Font, GlyphId, check_size};

/// The most bytes of a file's name that come from the glyph's.
const LONGEST_NAME: usize = 200;

impl Typesetter {
    /// Writes each glyph of the first font to a PNG file of its own in `folder`, on all cores.
    /// `draw` turns a glyph into its drawing, as [`Layout::drawing`] does.
    ///
    /// Files are named for the glyphs, and are distinct even where case is ignored. A picture's frame
    /// grows in steps of half an em, so that a small change to a glyph seldom changes it. A glyph
    /// that cannot be read gets a warning and no file. Other PNG files in the folder are left alone,
    /// with a warning, since a comparison would take them for glyphs.
    pub fn save_glyphs(
        &self,
        folder: impl AsRef<Path>,
        draw: impl Fn(&Layout) -> Drawing + Sync,
    ) -> Result<Vec<Warning>> {
        let (folder, size) = (folder.as_ref(), check_size(self.size)?);
        self.glyph_row(&[], &[size])?; // so that a wrong setting is not blamed on every glyph
        std::fs::create_dir_all(folder).map_err(|error| Error::from(error).in_file(folder))?;
        let refused = AtomicUsize::new(0);
        let save =
            |(id, name): (usize, &String)| match self.glyph_row(&[GlyphId(id as u32)], &[size]) {
                Ok(mut layout) => {
                    layout.area = frame(&layout, size);
                    draw(&layout).save(folder.join(format!("{name}.png")))?;
                    Ok(Ok(layout.warnings().to_vec()))
                }
                Err(error)
                    if error.kind() == ErrorKind::Limit
                        && refused.fetch_add(1, Ordering::Relaxed) >= REFUSED_GLYPHS.most =>
                {
                    Err(self.font(0).blame(REFUSED_GLYPHS.exceeded()))
                }
                Err(unreadable) => Ok(Err(unreadable)),
            };
        let names = file_names(self.font(0));
        let mut outcomes: Vec<_> = names.par_iter().enumerate().map(save).collect::<Result<_>>()?;
        if outcomes.iter().all(Result::is_err) {
            return outcomes.swap_remove(0);
        }
        let written = names.iter().zip(&outcomes).filter(|(_, outcome)| outcome.is_ok());
        let stale = stale(folder, &written.map(|(name, _)| format!("{name}.png")).collect());
        let left_out = |error| vec![Warning::new(format!("{error}; it has no picture"))];
        let warnings = outcomes.into_iter().flat_map(|outcome| outcome.unwrap_or_else(left_out));
        // What concerns the font or the settings comes with every glyph.
        let mut told = FxHashSet::default();
        Ok(warnings.filter(|own| told.insert(own.to_string())).chain(stale).collect())
    }
}

/// A warning of the pictures in `folder` that were not just `written`, if there are any.
fn stale(folder: &Path, written: &FxHashSet<String>) -> Option<Warning> {
    let files = std::fs::read_dir(folder).ok()?.flatten();
    let names = files.map(|file| file.file_name().to_string_lossy().into_owned());
    let others: Vec<_> = names.filter(|n| n.ends_with(".png") && !written.contains(n)).collect();
    let (first, count) = (others.iter().min()?, others.len());
    let files = if count == 1 { "file" } else { "files" };
    Some(Warning::new(format!(
        "{} also holds {count} PNG {files} not from this font, such as {first}; a comparison \
         would miss dropped glyphs, so use an empty folder",
        folder.display()
    )))
}

/// A box that holds most glyphs, grown in steps to hold this one's ink.
fn frame(layout: &Layout, size: f64) -> Rect {
    let usual = Rect::new(-0.25, -0.375, 1.25, 1.125).scale_from_origin(size);
    let ink = layout.bounds().map_or(usual, |ink| ink.union(usual));
    let steps = |past: f64| (past / (0.5 * size)).ceil() * 0.5 * size;
    Rect::new(
        usual.x0 - steps(usual.x0 - ink.x0),
        usual.y0 - steps(usual.y0 - ink.y0),
        usual.x1 + steps(ink.x1 - usual.x1),
        usual.y1 + steps(ink.y1 - usual.y1),
    )
}

/// Ids change between versions of a font, so a glyph goes by its name, or else by its character.
fn file_names(font: &Font) -> Vec<String> {
    let characters = font.characters().into_iter().rev();
    let first: FxHashMap<_, _> = characters.filter_map(|c| Some((font.glyph(c)?, c))).collect();
    let mut taken = FxHashSet::default();
    let name = |id| {
        let name = match (font.glyph_name(GlyphId(id)), first.get(&GlyphId(id))) {
            (Some(name), _) => escaped(name),
            (None, Some(&character)) => format!("U+{:04X}", u32::from(character)),
            (None, None) => format!("{id:05}"),
        };
        if taken.insert(name.to_lowercase()) { name } else { format!("{name}~{id}") }
    };
    (0..font.glyph_count()).map(name).collect()
}

/// A name that is safe on any disk. As in UFO sources, an underscore follows each capital.
fn escaped(name: &str) -> String {
    let stem = name.split('.').next().unwrap_or_default().as_bytes();
    let is_device = matches!(stem, b"con" | b"prn" | b"aux" | b"nul")
        || matches!(stem, [b'c', b'o', b'm', b'0'..=b'9'] | [b'l', b'p', b't', b'0'..=b'9']);
    let mut out = String::from(if is_device { "_" } else { "" });
    for (at, byte) in name.bytes().enumerate() {
        match byte {
            b'.' | b'-' if at == 0 => out.push('_'),
            b'A'..=b'Z' => out.extend([byte.into(), '_']),
            b'a'..=b'z' | b'0'..=b'9' | b'.' | b'-' | b'_' => out.push(byte.into()),
            _ => _ = write!(out, "%{byte:02X}"),
        }
    }
    out.truncate(LONGEST_NAME);
    out
}
