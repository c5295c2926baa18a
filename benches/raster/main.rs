//! Fairline's rasterizers beside their peers: time, and error against true area.
//!
//!     cargo bench --bench raster -- [seen] [unseen] [hinted] [pictures] [FONT or SCENE]...
//!     cargo bench --bench raster -- profile FONT first|exact|again SIZE
//!     cargo bench --bench raster -- profile SCENE ENGINE

mod engines;
mod fonts;
mod glyphs;
mod hinted;
mod pictures;
mod scenes;
mod timing;
#[allow(dead_code, reason = "the tests use the rest")]
#[path = "../../tests/common/truth.rs"]
mod truth;

use std::error::Error;

use fonts::CASES;
use scenes::SCENES;

type Result<T> = std::result::Result<T, Box<dyn Error>>;

const PARTS: [&str; 4] = ["seen", "unseen", "hinted", "pictures"];

fn main() -> Result<()> {
    let words: Vec<String> = std::env::args().skip(1).filter(|word| word != "--bench").collect();
    let words: Vec<&str> = words.iter().map(String::as_str).collect();
    let (fonts, scenes) = (CASES.map(|case| case.name), SCENES.map(|(name, _)| name));
    let find = |names: &[&str], name| {
        names
            .iter()
            .position(|known| *known == name)
            .ok_or(format!("{name} is not one of {names:?}"))
    };
    match words[..] {
        ["profile", font, job, size] => {
            glyphs::profile(&CASES[find(&fonts, font)?].load()?, job, size.parse()?);
            return Ok(());
        }
        ["profile", scene, engine] => {
            return pictures::profile(&SCENES[find(&scenes, scene)?].1()?, engine);
        }
        _ => words
            .iter()
            .try_for_each(|word| find(&[&PARTS[..], &fonts, &scenes].concat(), word).map(drop))?,
    }
    let wanted = |name: &str, all: &[&str]| {
        words.contains(&name) || !all.iter().any(|name| words.contains(name))
    };

    for case in CASES.iter().filter(|case| wanted(case.name, &fonts)) {
        if wanted("seen", &PARTS) {
            glyphs::seen(&case.load()?)?;
        }
        if wanted("unseen", &PARTS) {
            glyphs::unseen(&case.load()?)?;
        }
        if wanted("hinted", &PARTS) {
            hinted::measure(&case.load()?);
        }
    }
    for (_, make) in
        SCENES.iter().filter(|(name, _)| wanted("pictures", &PARTS) && wanted(name, &scenes))
    {
        pictures::measure(&make()?)?;
    }
    Ok(())
}
