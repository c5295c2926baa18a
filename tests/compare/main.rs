//! Image comparison: the library, `fairline diff`, and checks against references.

#![cfg(feature = "cli")]

#[path = "../common/mod.rs"]
mod common;

mod allowance;
mod coverage;
mod files;
mod folders;
mod fonts;
mod formats;
mod manual;
mod picture;
mod reference;
mod reports;
mod shift;
mod verdicts;
mod writing;

use std::fs;

use common::{Run, Sandbox, project};
use serde_json::Value;

const SIDES: [&str; 2] = ["expected", "actual"];

/// A page of 320×48 pixels that has lost the 3×2 pixels at 222,19.
const STOP: &str = "differs-full-stop-gone";

/// The same page, with up to 12 levels of noise on 870 pixels of its edges.
const NOISE: &str = "same-edge-noise-text";

/// The expected and the actual file of a pair in `cases/`.
fn case(name: &str) -> [String; 2] {
    SIDES.map(|side| project(&format!("tests/compare/cases/{name}.{side}.png")))
}

fn open(path: impl AsRef<std::path::Path>) -> image::DynamicImage {
    image::open(path).unwrap()
}

impl Sandbox {
    fn copy(&self, source: &str, name: &str) {
        self.write(name, fs::read(source).unwrap());
    }

    fn bytes(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap()
    }

    /// Puts a case in the folders `expected` and `actual`.
    fn add(&self, name: &str, source: &str) {
        for (side, file) in SIDES.iter().zip(case(source)) {
            self.copy(&file, &format!("{side}/{name}"));
        }
    }

    /// Two folders with an image that has changed, is new, is missing, and is the same.
    fn mixed() -> Self {
        let sandbox = Self::new();
        sandbox.add("serif/stop.png", STOP);
        sandbox.add("noise.png", NOISE);
        sandbox.copy(&case(STOP)[0], "actual/sans/added.png");
        sandbox.copy(&case(STOP)[0], "expected/dropped.png");
        sandbox
    }

    fn diff(&self, [expected, actual]: &[impl AsRef<str>; 2], flags: &[&str]) -> Run {
        self.run(&[&["diff", expected.as_ref(), actual.as_ref()], flags].concat())
    }
}

impl Run {
    fn json(&self) -> Value {
        serde_json::from_str(&self.stdout).unwrap_or_else(|_| panic!("{self:?}"))
    }

    /// One text field of each image in the JSON.
    fn each(&self, field: &str) -> Vec<String> {
        let text = |image: &Value| image[field].as_str().unwrap().to_owned();
        self.json()["images"].as_array().unwrap().iter().map(text).collect()
    }
}
