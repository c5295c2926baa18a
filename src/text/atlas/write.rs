//! An atlas's files: PNG pages, JSON, and [BMFont's text format](https://www.angelcode.com/products/bmfont/doc/file_format.html).

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use serde::Serialize;

use super::pack::Place;
use super::{Atlas, AtlasJson, Entry, msdf_atlas_gen};
use crate::error::{Error, Result};
use crate::files;
use crate::font::MaskKind;
use crate::raster::{Image, Mask, PixelFormat};

#[derive(Serialize)]
struct Json<'a> {
    /// 1 while the pages hold plain coverage, so that no reader of that version mistakes another kind.
    version: u32,
    #[serde(skip_serializing_if = "Option::is_none")]
    kind: Option<&'static str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    range: Option<f64>,
    font: String,
    size: f64,
    ascent: f64,
    descent: f64,
    line_height: f64,
    padding: u32,
    subpixels: u32,
    page_size: u32,
    pages: &'a [String],
    glyphs: Vec<Glyph>,
    kerning: Vec<Kerning>,
}

#[derive(Serialize)]
struct Glyph {
    character: char,
    codepoint: u32,
    advance: f64,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    color: bool,
    #[serde(flatten)]
    cell: Cell,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    shifted: Vec<Cell>,
}

#[derive(Serialize)]
struct Cell {
    page: usize,
    x: u32,
    y: u32,
    width: u32,
    height: u32,
    left: i32,
    top: i32,
}

#[derive(Serialize)]
struct Kerning {
    left: u32,
    right: u32,
    amount: f64,
}

impl Cell {
    fn new((mask, Place { page, x, y }): (&Mask, Place)) -> Self {
        let (width, height) = (mask.width(), mask.height());
        Self { page, x, y, width, height, left: mask.left(), top: mask.top() }
    }
}

impl Atlas {
    /// Writes `NAME.json`, `NAME.fnt`, and the pages `NAME.png`, `NAME-1.png` and so on, and returns
    /// their paths. `path` is `NAME`, with or without one of those extensions.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<Vec<PathBuf>> {
        let path = path.as_ref();
        let stem = stem(path)?;
        let name =
            |page| if page == 0 { format!("{stem}.png") } else { format!("{stem}-{page}.png") };
        let pages: Vec<_> = (0..self.packing.pages).map(name).collect();
        let [json, fnt] = ["json", "fnt"].map(|kind| path.with_file_name(format!("{stem}.{kind}")));
        let mut written: Vec<_> = pages.iter().map(|name| path.with_file_name(name)).collect();
        let mut cells = vec![Vec::new(); pages.len()];
        for (mask, &place) in self.masks.iter().zip(&self.packing.places) {
            cells[place.page].push((mask, place));
        }
        for (cells, path) in cells.iter().zip(&written) {
            self.page(cells)?.save(path)?;
        }
        files::write(&json, |out| {
            let written = match self.settings.json {
                AtlasJson::Fairline => serde_json::to_writer_pretty(&mut *out, &self.json(&pages)),
                AtlasJson::MsdfAtlasGen => {
                    serde_json::to_writer_pretty(&mut *out, &msdf_atlas_gen::Json::new(self))
                }
            };
            written.map_err(io::Error::from)?;
            Ok(writeln!(out)?)
        })?;
        files::write(&fnt, |out| Ok(self.write_fnt(&pages, out)?))?;
        written.extend([json, fnt]);
        Ok(written)
    }

    fn page(&self, cells: &[(&Mask, Place)]) -> Result<Image> {
        let (format, blank): (_, &[u8]) = match self.settings.typesetter.options.kind.channels() {
            _ if self.settings.alpha => (PixelFormat::Rgba, &[255, 255, 255, 0]),
            1 => (PixelFormat::Grey, &[0]),
            _ => (PixelFormat::Rgb, &[0; 3]),
        };
        let (side, channels) = (self.packing.side, blank.len());
        let mut pixels = blank.repeat((side as usize).pow(2));
        for (mask, place) in cells.iter().filter(|(mask, _)| mask.width() > 0) {
            // Coverage on an RGBA page goes to the last channel.
            let own = mask.channels();
            for (y, row) in (place.y..).zip(mask.data().chunks(own * mask.width() as usize)) {
                let targets =
                    pixels[channels * (y * side + place.x) as usize..].chunks_mut(channels);
                for (target, pixel) in targets.zip(row.chunks(own)) {
                    target[channels - own..].copy_from_slice(pixel);
                }
            }
        }
        Image::new(side, side, format, pixels)
    }

    fn glyph(&self, entry: &Entry) -> Glyph {
        let mut shifted: Vec<_> = self.cells(entry).map(Cell::new).collect();
        Glyph {
            character: entry.character,
            codepoint: entry.character.into(),
            advance: entry.advance,
            color: entry.is_color,
            cell: shifted.remove(0),
            shifted,
        }
    }

    /// What the pages hold, unless that is coverage in one channel.
    fn kind(&self) -> Option<&'static str> {
        match self.settings.typesetter.options.kind {
            MaskKind::Grey | MaskKind::Mono => self.has_color().then_some("color"),
            MaskKind::LcdRgb => Some("lcd-rgb"),
            MaskKind::LcdBgr => Some("lcd-bgr"),
            MaskKind::Sdf => Some("sdf"),
            MaskKind::Msdf => Some("msdf"),
        }
    }

    fn json<'a>(&self, pages: &'a [String]) -> Json<'a> {
        let [ascent, descent, line_height] = self.heights;
        let kerning = self.kerning.iter().map(|pair| Kerning {
            left: pair.left.into(),
            right: pair.right.into(),
            amount: pair.amount,
        });
        let (kind, options) = (self.kind(), self.settings.typesetter.options);
        Json {
            version: if kind.is_some() { 2 } else { 1 },
            kind,
            range: options.kind.is_field().then_some(options.range),
            font: self.settings.typesetter.font(0).name(),
            size: self.settings.typesetter.size,
            ascent,
            descent,
            line_height,
            padding: self.settings.padding,
            subpixels: self.settings.subpixels,
            page_size: self.packing.side,
            pages,
            glyphs: self.entries.iter().map(|entry| self.glyph(entry)).collect(),
            kerning: kerning.collect(),
        }
    }

    /// The format has only whole pixels, and no way to escape a quote.
    fn write_fnt(&self, pages: &[String], out: &mut dyn Write) -> io::Result<()> {
        let whole = |pixels: f64| pixels.round() as i64;
        let (typesetter, side) = (&self.settings.typesetter, self.packing.side);
        let (font, options, base) =
            (typesetter.font(0), typesetter.options, whole(self.heights[0]));
        writeln!(
            out,
            "info face=\"{}\" size={} bold={} italic={} charset=\"\" unicode=1 stretchH=100 smooth={} \
             aa=1 padding=0,0,0,0 spacing={gap},{gap} outline=0",
            font.name().replace('"', "'"),
            whole(typesetter.size),
            u8::from(font.weight() >= 600.0 || options.embolden > 0.0),
            u8::from(font.is_italic() || options.slant != 0.0),
            u8::from(options.kind != MaskKind::Mono),
            gap = 2 * u64::from(self.settings.padding),
        )?;
        // A channel's 0 means that it holds the glyph, and 4 that it is all ones.
        let alpha = if self.settings.alpha { 0 } else { 4 };
        let color = if self.has_color() { 0 } else { 4 - alpha };
        writeln!(
            out,
            "common lineHeight={} base={base} scaleW={side} scaleH={side} pages={} packed=0 \
             alphaChnl={alpha} redChnl={color} greenChnl={color} blueChnl={color}",
            whole(self.heights[2]),
            pages.len(),
        )?;
        for (id, file) in pages.iter().enumerate() {
            writeln!(out, "page id={id} file=\"{file}\"")?;
        }
        if let Some(kind) = self.kind().filter(|_| options.kind.is_field()) {
            // As msdf-bmfont-xml writes it.
            writeln!(out, "distanceField fieldType={kind} distanceRange={}", options.range)?;
        }
        writeln!(out, "chars count={}", self.entries.len())?;
        for Glyph { codepoint, advance, cell, .. } in self.entries.iter().map(|e| self.glyph(e)) {
            let Cell { page, x, y, width, height, left, top } = cell;
            writeln!(
                out,
                "char id={codepoint} x={x} y={y} width={width} height={height} xoffset={left} \
                 yoffset={} xadvance={} page={page} chnl=15",
                base - i64::from(top),
                whole(advance),
            )?;
        }
        let pairs = self.kerning.iter().filter(|pair| whole(pair.amount) != 0);
        writeln!(out, "kernings count={}", pairs.clone().count())?;
        for pair in pairs {
            let (first, second) = (u32::from(pair.left), u32::from(pair.right));
            writeln!(out, "kerning first={first} second={second} amount={}", whole(pair.amount))?;
        }
        Ok(())
    }
}

/// The name that the files share.
fn stem(path: &Path) -> Result<&str> {
    let is_ours =
        |kind: &str| ["png", "json", "fnt"].iter().any(|own| kind.eq_ignore_ascii_case(own));
    let name = path.file_name().and_then(|name| name.to_str()).unwrap_or_default();
    let stem =
        name.rsplit_once('.').filter(|(_, kind)| is_ours(kind)).map_or(name, |(stem, _)| stem);
    if stem.is_empty() || stem.contains(|c: char| c == '"' || c.is_control()) {
        let cause = "an atlas needs a name without quotes or control characters, for its .fnt file";
        return Err(Error::invalid(cause).in_file(path));
    }
    Ok(stem)
}
