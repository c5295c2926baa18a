//! Fairline's rasterizers beside their peers: time, and error against true area.
//!
//!     cargo bench --bench raster -- [warm] [cold] [pictures] [FONT NAME]...

mod engines;
mod fonts;
mod glyphs;
mod pictures;
mod timing;
#[allow(dead_code, reason = "the tests use the rest")]
#[path = "../../tests/common/truth.rs"]
mod truth;

use std::error::Error;

type Result<T> = std::result::Result<T, Box<dyn Error>>;

const PARTS: [&str; 3] = ["warm", "cold", "pictures"];

fn main() -> Result<()> {
    let words: Vec<String> = std::env::args().skip(1).filter(|word| word != "--bench").collect();
    if let [first, scene] = &words[..]
        && first == "tiny-skia-pipeline"
    {
        return pictures::tiny_skia_pipeline(scene);
    }
    let names = fonts::CASES.map(|case| case.name);
    if let Some(word) = words.iter().find(|w| !PARTS.iter().chain(&names).any(|known| known == w)) {
        return Err(format!("{word} is not one of {PARTS:?} or {names:?}").into());
    }
    let named = |name: &str| words.iter().any(|word| word == name);
    let wanted = |name: &str, all: &[&str]| named(name) || !all.iter().any(|name| named(name));

    for case in fonts::CASES.iter().filter(|case| wanted(case.name, &names)) {
        if wanted("warm", &PARTS) {
            glyphs::warm(&case.load()?)?;
        }
        if wanted("cold", &PARTS) {
            glyphs::cold(&case.load()?)?;
        }
    }
    if wanted("pictures", &PARTS) {
        pictures::run()?;
    }
    Ok(())
}
