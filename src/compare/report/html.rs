//! The report as one HTML page. The page's own files are in `page/`.
//!
//! Each entry's images are in an inert element of their own, which the page parses only when it
//! shows that entry. No name or message is ever written as markup.

use std::io::{self, Write};

use base64::prelude::{BASE64_STANDARD, Engine};
use image::ImageFormat;
use rayon::prelude::*;
use serde::Serialize;

use super::json::Document;
use super::{Report, Source};
use crate::compare::comparison::Comparison;
use crate::compare::decode::ImageFile;
use crate::compare::entry::{Entry, Status};
use crate::compare::folder::Folders;
use crate::compare::pair::Kept;
use crate::compare::panels::Panels;
use crate::compare::pixels::Pixels;
use crate::error::Result;

const MARKUP: &str = include_str!("page/report.html");
const STYLE: &str = include_str!("page/report.css");

/// Each imports only those before it.
const MODULES: [&str; 4] = [
    include_str!("page/state.js"),
    include_str!("page/accept.js"),
    include_str!("page/view.js"),
    include_str!("page/report.js"),
];

/// The page stops taking the images of failures at this size, so that a browser can open it.
const FAILURE_BYTES: usize = 192 << 20;

/// It stops taking the images that pass at this size.
const PASSING_BYTES: usize = 32 << 20;

/// A larger image file is left out.
const IMAGE_BYTES: usize = 32 << 20;

/// The most boxes that the page shows for one image.
const REGIONS: usize = 200;

/// How many entries' images are prepared at once.
const AT_ONCE: usize = 8;

impl Report {
    /// Writes one self-contained page, failures first, with the images side by side, under a
    /// slider, or blinking.
    ///
    /// The images of folders are read again, so call this before [`accept`](Self::accept). Once the
    /// page holds 192 MiB, or 32 MiB for images that pass, further entries are listed without them.
    pub fn write_html(&self, mut out: impl Write) -> Result<()> {
        let mut entries: Vec<_> = self.entries.iter().collect();
        if !self.is_of_fonts() {
            entries.sort_by_key(|entry| entry.status);
        }
        let (head, tail) = MARKUP.split_once("<!-- data -->").unwrap_or((MARKUP, ""));
        out.write_all(head.replace("/* style */", STYLE).as_bytes())?;
        embed(&mut out, "report", &Document::new(self, entries.iter().copied(), REGIONS))?;

        let kind = match self.source {
            Source::Files(_) => "images",
            Source::Folders(_) => "folders",
            #[cfg(feature = "text")]
            Source::Fonts(_) => "fonts",
        };
        embed(&mut out, "kind", &kind)?;

        let mut size = 0;
        for (chunk, first) in entries.chunks(AT_ONCE).zip((0..).step_by(AT_ONCE)) {
            let fits = |entry: &Entry, size| {
                size < if entry.status.is_failure() { FAILURE_BYTES } else { PASSING_BYTES }
            };
            let prepare = |(at, entry): (usize, &&Entry)| {
                fits(entry, size).then(|| self.images(entry, first + at)).flatten()
            };
            let prepared: Vec<_> = chunk.par_iter().enumerate().map(prepare).collect();
            for ((images, entry), index) in prepared.iter().zip(chunk).zip(first..) {
                if let Some(images) = images.as_ref().filter(|_| fits(entry, size)) {
                    size += embed(&mut out, &format!("images-{index}"), images)?;
                }
            }
        }
        Ok(out.write_all(tail.replace("/* script */", &script()).as_bytes())?)
    }

    fn images(
        &self,
        entry: &Entry,
        #[cfg_attr(not(feature = "text"), expect(unused_variables))] index: usize,
    ) -> Option<Images> {
        Some(match &self.source {
            #[cfg(feature = "text")]
            Source::Fonts(fonts) => Images::of(&fonts.comparison(index)?),
            Source::Files(Kept::Both(comparison)) => Images::of(comparison),
            Source::Files(_) => Images::default(),
            Source::Folders(_) if entry.status == Status::Error => Images::default(),
            Source::Folders(folders) => Images::in_folders(folders, entry),
        })
    }
}

impl Images {
    fn of(comparison: &Comparison<'_>) -> Self {
        let [expected, actual] = [&comparison.expected, &comparison.actual].map(encoded);
        Self { expected, actual, difference: difference(comparison) }
    }

    fn in_folders(folders: &Folders, entry: &Entry) -> Self {
        let (differs, varies) = match &entry.summary {
            Some(own) => (own.pixels() + own.ignored > 0, own.tolerated > 0),
            None => (false, true),
        };
        folders.with_pair(&entry.name, |pair, allowance| {
            // A browser would play a GIF, and cannot show a TIFF.
            let stored = |file: &Result<ImageFile>| {
                let file = file.as_ref().ok()?;
                match image::guess_format(&file.bytes).ok()? {
                    ImageFormat::Gif | ImageFormat::Tiff => encoded(&file.decode().ok()?),
                    _ => data_url(&file.bytes),
                }
            };
            Self {
                expected: if differs || varies { stored(&pair.0[0]) } else { None },
                actual: stored(&pair.0[1]),
                difference: differs.then(|| difference(&pair.compare(allowance).ok()?)).flatten(),
            }
        })
    }
}

/// The modules as one, since a page that is a single file cannot import them.
fn script() -> String {
    let mut is_import = false;
    let lines = MODULES.iter().flat_map(|module| module.split_inclusive('\n')).filter(|line| {
        let is_dropped = is_import || line.starts_with("import ");
        is_import = is_dropped && !line.contains(';');
        !is_dropped
    });
    lines.map(|line| line.trim_start_matches("export ")).collect()
}

/// As `data:` addresses. The page says so where one that it needs is left out.
#[derive(Default, Serialize)]
struct Images {
    expected: Option<String>,
    actual: Option<String>,
    difference: Option<String>,
}

fn data_url(bytes: &[u8]) -> Option<String> {
    let kind = image::guess_format(bytes).ok().filter(|_| bytes.len() <= IMAGE_BYTES)?;
    Some(format!("data:{};base64,{}", kind.to_mime_type(), BASE64_STANDARD.encode(bytes)))
}

fn encoded(image: &Pixels<'_>) -> Option<String> {
    png_url(|out| image.write_png(out))
}

fn difference(comparison: &Comparison<'_>) -> Option<String> {
    png_url(|out| Panels::new(comparison)?.write_difference(out))
}

fn png_url(write: impl FnOnce(&mut dyn Write) -> Result<()>) -> Option<String> {
    let mut png = Capped(Vec::new());
    write(&mut png).ok()?;
    data_url(&png.0)
}

/// Memory that refuses to grow past [`IMAGE_BYTES`].
struct Capped(Vec<u8>);

impl Write for Capped {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.write(&bytes[..bytes.len().min(IMAGE_BYTES - self.0.len())])
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// Writes a value as an inert element, and returns its size. Only `<` could end the element, and
/// in JSON that stands only within strings, where it can be escaped.
fn embed(out: &mut dyn Write, id: &str, value: &impl Serialize) -> Result<usize> {
    let json = serde_json::to_string(value).map_err(io::Error::from)?.replace('<', "\\u003c");
    writeln!(out, r#"<script type="application/json" id="{id}">{json}</script>"#)?;
    Ok(json.len())
}
