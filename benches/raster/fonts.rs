//! The fonts and characters that are drawn.

use fairline::kurbo::BezPath;
use skrifa::{FontRef, MetadataProvider};

use crate::{Result, truth};

pub struct Case {
    pub name: &'static str,
    /// Below the folder in `FAIRLINE_FONTS`, which is Debian's by default.
    file: &'static str,
    first: char,
    /// 94 characters are taken, this many code points apart.
    step: usize,
}

pub const CASES: [Case; 4] = [
    Case { name: "truetype", file: "truetype/dejavu/DejaVuSerif.ttf", first: '!', step: 1 },
    Case { name: "cff", file: "opentype/ebgaramond/EBGaramond12-Regular.otf", first: '!', step: 1 },
    Case { name: "cjk", file: "opentype/noto/NotoSansCJK-Regular.ttc", first: '一', step: 211 },
    Case { name: "overlaps", file: "truetype/inter-vf/Inter-roman.var.ttf", first: '!', step: 1 },
];

pub struct Sample {
    pub title: String,
    pub bytes: &'static [u8],
    /// Each character with its glyph id.
    pub glyphs: Vec<(char, u16)>,
}

impl Case {
    pub fn load(&self) -> Result<Sample> {
        self.load_spaced(94, self.step)
    }

    /// So many characters, `step` code points apart.
    pub fn load_spaced(&self, count: usize, step: usize) -> Result<Sample> {
        let folder = std::env::var("FAIRLINE_FONTS").unwrap_or("/usr/share/fonts".into());
        let path = format!("{folder}/{}", self.file);
        let bytes = std::fs::read(&path).map_err(|error| format!("{path}: {error}"))?.leak();
        let charmap = FontRef::from_index(bytes, 0)?.charmap();
        let glyph = |c: char| charmap.map(c).map(|id| (c, id.to_u32() as u16));
        let glyphs = (self.first..).step_by(step).take(count).map(glyph).collect::<Option<_>>();
        let title = format!("{} ({})", self.name, self.file.rsplit('/').next().unwrap_or_default());
        Ok(Sample { title, bytes, glyphs: glyphs.ok_or("the font lacks a character")? })
    }
}

impl Sample {
    /// The outlines at `size` pixels per em, y up.
    pub fn paths(&self, size: f64) -> Vec<BezPath> {
        let font = FontRef::from_index(self.bytes, 0).expect("it was read before");
        let path =
            |&(_, id): &(char, u16)| truth::glyph_path(&font, id.into(), size, Default::default());
        self.glyphs.iter().map(path).collect()
    }
}
