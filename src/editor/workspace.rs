//! The files on the command line, which are the only ones that the editor touches.

use std::collections::BTreeMap;
use std::fs;
use std::hash::{DefaultHasher, Hasher};
use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use serde::{Deserialize, Serialize};

use super::sketch::Sketch;
use super::{fit, saved};
use crate::drawing::Unit;
use crate::error::{Error, Result, Warning};
use crate::files;
use crate::font::Font;
use crate::formats::ShapeReader;
use crate::outline::OutlineMode;

/// A table of points must not be written under a name that promises one of these.
const OTHER_FORMATS: [&str; 10] =
    ["dxf", "svg", "svgz", "json", "geojson", "wkt", "png", "xlsx", "xls", "ods"];

#[derive(Debug, Default)]
pub(super) struct Workspace {
    pub(super) file: Option<PathBuf>,
    pub(super) output: Option<PathBuf>,
    pub(super) reader: ShapeReader,
    pub(super) font: Option<Font>,
    pub(super) reword: Option<fn(&str) -> String>,
    /// Whether Save has written. It is held while it does, so that two saves cannot interleave.
    has_saved: Mutex<bool>,
    /// The picture being traced, kept for a reload.
    picture: Mutex<Vec<u8>>,
}

/// A sketch, with a name for its point file.
#[derive(Serialize)]
pub(super) struct Opened {
    sketch: Sketch,
    name: String,
    pub(super) warnings: Vec<String>,
}

/// What a page needs to begin.
#[derive(Serialize)]
pub(super) struct Start {
    #[serde(flatten)]
    opened: Opened,
    file: Option<Target>,
    font: String,
    /// The millimetres in each unit.
    units: BTreeMap<String, f64>,
}

/// The file that Save writes, with its revision if the sketch is from it.
#[derive(Serialize)]
struct Target {
    name: String,
    revision: Option<String>,
}

/// What the page knows of the file that it asks to write.
#[derive(Deserialize)]
pub(super) struct Claim {
    revision: Option<String>,
    /// Whether the points were opened from somewhere else.
    #[serde(default)]
    unrelated: bool,
    /// Whether the user has agreed to lose what the file holds.
    #[serde(default)]
    replace: bool,
}

/// How a save ended: with the file's new revision, or untouched and with what would be lost.
#[derive(Serialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum Saved {
    Revision(String),
    Question(String),
}

impl Opened {
    fn new(sketch: Sketch, source: &Path, warnings: &[Warning]) -> Self {
        let name = source.with_extension("csv");
        let name = name.file_name().unwrap_or_default().to_string_lossy().into();
        Self { sketch, name, warnings: warnings.iter().map(Warning::to_string).collect() }
    }

    fn blank(warnings: &[Warning]) -> Self {
        Self::new(Sketch::default(), Path::new("points"), warnings)
    }

    /// The sketch in the bytes of a file. The name is never opened.
    pub(super) fn read(bytes: &[u8], name: &Path, reader: &ShapeReader) -> Result<Self> {
        let (sketch, warnings) = Sketch::from_file(bytes, name, reader)?;
        Ok(Self::new(sketch, name, &warnings))
    }
}

impl Workspace {
    fn target(&self) -> Option<&Path> {
        self.output.as_deref().or(self.file.as_deref().filter(|file| !is_other_format(file)))
    }

    fn font(&self) -> Font {
        self.font.clone().unwrap_or_else(Font::builtin)
    }

    pub(super) fn reworded(&self, message: &str) -> String {
        self.reword.map_or_else(|| message.into(), |reword| reword(message))
    }

    pub(super) fn reword_all(&self, messages: &mut [String]) {
        messages.iter_mut().for_each(|message| *message = self.reworded(message));
    }

    pub(super) fn picture(&self) -> MutexGuard<'_, Vec<u8>> {
        lock(&self.picture)
    }

    /// Finds what is wrong with the files before any work is done on them.
    pub(super) fn check(&self) -> Result<()> {
        if let Some(target) = self.target() {
            let folder = target.parent().filter(|folder| *folder != Path::new(""));
            if is_other_format(target) {
                let cause =
                    "Save writes a table of points, so name a .csv file; the page exports the rest";
                return Err(Error::invalid(cause).in_file(target));
            } else if existing(target)?.is_none() && folder.is_some_and(|folder| !folder.is_dir()) {
                return Err(Error::invalid("its folder does not exist").in_file(target));
            }
        }
        self.open().map(drop)
    }

    /// The sketch on disk, and its revision if it is in the file that Save writes.
    fn open(&self) -> Result<(Opened, Option<String>)> {
        let source = if *lock(&self.has_saved) { self.target() } else { self.file.as_deref() };
        let Some(path) = source else { return Ok((Opened::blank(&[]), None)) };
        let is_target = self.target() == Some(path);
        let bytes = match existing(path)? {
            Some(bytes) => bytes,
            None if is_target => Vec::new(),
            None => return Err(Error::invalid("there is no such file").in_file(path)),
        };
        if is_target && bytes.trim_ascii().is_empty() {
            return Ok((Opened::blank(&[]), None));
        }
        Ok((Opened::read(&bytes, path, &self.reader)?, is_target.then(|| revision(&bytes))))
    }

    pub(super) fn start(&self) -> Start {
        let unreadable = |error: Error| (Opened::blank(&[Warning::new(error.to_string())]), None);
        let (mut opened, revision) = self.open().unwrap_or_else(unreadable);
        self.reword_all(&mut opened.warnings);
        let file = self.target().map(|path| Target { name: path.display().to_string(), revision });
        if let Some(file) = &file {
            opened.name.clone_from(&file.name);
        }
        let units = Unit::all().map(|unit| (unit.to_string(), unit.millimetres())).collect();
        Start { opened, file, font: self.font().name(), units }
    }

    /// The knots of a glyph, given as a character or by name, in font units.
    pub(super) fn glyph(&self, text: &str) -> Result<Opened> {
        let font = self.font();
        let glyph =
            text.parse().map_or_else(|_| font.glyph_named(text.trim()), |one| font.glyph(one));
        let glyph = glyph
            .ok_or_else(|| Error::invalid(format!("{} has no glyph {text:?}", font.name())))?;
        let shape = font.shape(glyph, font.units_per_em(), OutlineMode::Spline)?;
        let (contours, _) = fit::drafts(&[shape]).map_err(|error| font.in_glyph(glyph, &error))?;
        let sketch = Sketch { contours, ..Sketch::default() }.checked()?;
        let name = font.glyph_name(glyph).filter(|name| name.chars().all(char::is_alphanumeric));
        Ok(Opened::new(sketch, Path::new(name.unwrap_or("glyph")), &[]))
    }

    pub(super) fn save(&self, sketch: &Sketch, claim: &Claim) -> Result<Saved> {
        let path = self.target().ok_or_else(|| Error::invalid("no file was named to save to"))?;
        let (bytes, mut has_saved) = (sketch.to_file()?, lock(&self.has_saved));
        if !claim.replace
            && let Some(loss) = self.loss(path, &bytes, claim)?
        {
            return Ok(Saved::Question(format!("{} {loss}", path.display())));
        }
        files::write(path, |out| Ok(out.write_all(&bytes)?))?;
        *has_saved = true;
        Ok(Saved::Revision(revision(&bytes)))
    }

    /// What replacing the file would lose, besides the points that were edited.
    fn loss(&self, path: &Path, new: &[u8], claim: &Claim) -> Result<Option<&'static str>> {
        let Some(old) = existing(path)? else { return Ok(None) };
        Ok(if old == new || old.trim_ascii().is_empty() {
            None
        } else if claim.unrelated || claim.revision.is_none() {
            Some("exists, and these points did not come from it. What it holds now would be lost.")
        } else if claim.revision != Some(revision(&old)) {
            Some("has changed since it was opened here. Those changes would be lost.")
        } else if !saved::is_only_points(&old, &self.reader) {
            Some(
                "holds more than plain points: other columns, titles, comments or a layout of its \
                 own. Only the points would be kept.",
            )
        } else {
            fs::metadata(path)?.permissions().readonly().then_some("is marked read-only.")
        })
    }
}

fn is_other_format(path: &Path) -> bool {
    let extension = path.extension().unwrap_or_default();
    OTHER_FORMATS.iter().any(|other| extension.eq_ignore_ascii_case(other))
}

/// The content of a file, if there is one. A pipe or device could not be read a second time.
fn existing(path: &Path) -> Result<Option<Vec<u8>>> {
    match fs::metadata(path) {
        Ok(found) if found.is_file() => files::read(path).map(Some),
        Ok(_) => Err(Error::invalid("it is not a regular file").in_file(path)),
        Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(None),
        Err(error) => Err(Error::from(error).in_file(path)),
    }
}

/// Tells one content of a file from another.
fn revision(bytes: &[u8]) -> String {
    let mut hasher = DefaultHasher::new();
    hasher.write(bytes);
    format!("{:016x}", hasher.finish())
}

/// What these locks guard is only ever replaced whole, so a panic cannot leave it broken.
fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
