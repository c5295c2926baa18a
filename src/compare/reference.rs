//! Checking an image against its reference in `cargo test`.

use std::collections::BTreeSet;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};
use std::{env, fs, thread};

use super::allowance::Allowance;
use super::encode::write_anywhere;
use super::pixels::Pixels;
use crate::error::{ErrorKind, Result};

/// Checks an image against a reference, with the default [`Allowance`].
///
/// `reference` is a PNG file, named from the package's root. `.png` may be left out.
///
/// With `FAIRLINE_UPDATE=1` in the environment, a reference that is missing or differs is replaced.
/// That is refused when `CI` is set. Tests may run in parallel, and may share a reference.
///
/// ```no_run
/// # let image = fairline::Image::new(1, 1, fairline::PixelFormat::Grey, vec![0]).unwrap();
/// fairline::compare::assert_reference(&image, "tests/references/logo.png");
/// ```
///
/// # Panics
///
/// If the reference differs, or is missing or unreadable. The image and a picture of the difference
/// are then written under `target/fairline/`, and the message says where, and how to accept.
#[track_caller]
pub fn assert_reference<'a>(image: impl Into<Pixels<'a>>, reference: impl AsRef<Path>) {
    Allowance::default().assert_reference(image, reference);
}

impl Allowance {
    /// [`assert_reference`] with this allowance.
    #[track_caller]
    pub fn assert_reference<'a>(&self, image: impl Into<Pixels<'a>>, reference: impl AsRef<Path>) {
        let check = Check::new(self, image.into(), reference.as_ref());
        if let Err(message) = check.run() {
            panic!("{message}");
        }
    }
}

struct Check<'a> {
    allowance: &'a Allowance,
    image: Pixels<'a>,
    reference: PathBuf,
    /// Where a failure leaves the image, and the picture of the difference.
    evidence: [PathBuf; 2],
}

impl<'a> Check<'a> {
    fn new(allowance: &'a Allowance, image: Pixels<'a>, name: &Path) -> Self {
        let root = env::var_os("CARGO_MANIFEST_DIR").map(PathBuf::from).unwrap_or_default();
        let mut reference = root.join(name);
        if !reference.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("png")) {
            reference.add_extension("png");
        }
        // The test harness names each thread for its test, so no two tests share these files.
        let mut hasher = DefaultHasher::new();
        (&reference, thread::current().name()).hash(&mut hasher);
        let stem = reference.file_stem().unwrap_or_default().to_string_lossy();
        let (folder, tag) = (target_folder().join("fairline"), hasher.finish() as u32);
        let evidence =
            ["actual", "diff"].map(|role| folder.join(format!("{stem}-{tag:08x}.{role}.png")));
        Self { allowance, image, reference, evidence }
    }

    fn run(&self) -> Result<(), String> {
        /// The references that this process has accepted, or found right while accepting.
        static SETTLED: Mutex<BTreeSet<PathBuf>> = Mutex::new(BTreeSet::new());
        for stale in &self.evidence {
            let _ = fs::remove_file(stale); // there is usually none
        }
        if env::var_os("FAIRLINE_UPDATE").is_none_or(|value| value != "1") {
            return self.verify("To accept the image, run the test with FAIRLINE_UPDATE=1.");
        }
        if env::var_os("CI").is_some_and(|value| !value.is_empty()) {
            return Err("FAIRLINE_UPDATE=1 is refused because CI is set: accept references on \
                        your own machine, and commit them"
                .into());
        }
        let mut settled = SETTLED.lock().unwrap_or_else(PoisonError::into_inner);
        if settled.insert(self.reference.clone()) {
            self.accept().map_err(|error| error.to_string())
        } else {
            self.verify("Another check has just accepted this reference: give each its own name.")
        }
    }

    /// A reference that still matches is left alone, so that noise stays out of version control.
    fn accept(&self) -> Result<()> {
        let matches = |old| self.allowance.compare(old, &self.image).is_match();
        if !Pixels::open(&self.reference).is_ok_and(matches) {
            write_anywhere(&self.reference, |out| self.image.write_png(out))?;
            // Unlike `eprintln!`, this is not swallowed when the test passes.
            let _ = writeln!(io::stderr(), "accepted {}", self.reference.display());
        }
        Ok(())
    }

    fn verify(&self, advice: &str) -> Result<(), String> {
        let comparison =
            Pixels::open(&self.reference).map(|old| self.allowance.compare(old, &self.image));
        let problem = match &comparison {
            Ok(comparison) if comparison.is_match() => return Ok(()),
            Ok(comparison) => format!("the image differs from its reference: {comparison}"),
            Err(error) if error.kind() == ErrorKind::Io(io::ErrorKind::NotFound) => {
                "the reference image is missing".into()
            }
            Err(error) => format!("the reference image cannot be read: {error}"),
        };
        let [actual, difference] = &self.evidence;
        let mut lines = vec![problem, format!("  reference:  {}", self.reference.display())];
        lines.push(format!("  actual:     {}", leave(actual, |out| self.image.write_png(out))));
        if let Ok(comparison) = &comparison {
            let place = leave(difference, |out| comparison.write_picture(out));
            lines.push(format!("  difference: {place}"));
            lines.extend(comparison.advice().map(|cause| format!("  cause:      {cause}")));
        }
        lines.push(advice.into());
        Err(lines.join("\n"))
    }
}

/// Writes a file, and says where it is or why it is not.
fn leave(path: &Path, content: impl FnOnce(&mut dyn Write) -> Result<()>) -> String {
    match write_anywhere(path, content) {
        Ok(()) => path.display().to_string(),
        Err(error) => format!("not written: {error}"),
    }
}

/// Cargo's build folder. A test program is in `PROFILE/deps` there, and an example in
/// `PROFILE/examples`.
fn target_folder() -> PathBuf {
    let program = env::current_exe().unwrap_or_default();
    let is_cargo = |folder: &&Path| folder.ends_with("deps") || folder.ends_with("examples");
    let found = program.parent().filter(is_cargo).and_then(|folder| folder.ancestors().nth(2));
    found.map_or_else(|| "target".into(), Path::to_owned)
}
