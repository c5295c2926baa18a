//! Shifts, advice and fonts in a comparison.

use fairline::compare::{Allowance, Batch, Region, Report};
use fairline::{Image, PixelFormat, Result, Warning};

use crate::common::project;

#[test]
fn an_allowance_forgives_a_shift_and_advises_a_caller() -> Result<()> {
    let row = |greys: [u8; 5]| Image::new(5, 1, PixelFormat::Grey, greys.into());
    let (here, there) = (row([255, 0, 255, 255, 255])?, row([255, 255, 0, 255, 255])?);
    assert!(Allowance::default().shift(1).compare(&here, &there).is_match());
    assert!(Allowance::default().budget_percent(40.0).compare(&here, &there).is_match());
    let advice: Option<String> = Allowance::default().compare(&here, &there).advice();
    assert!(advice.is_some_and(|advice| advice.contains("`Allowance::budget(2)`")));
    Ok(())
}

#[test]
fn a_batch_takes_two_images_or_two_fonts() -> Result<()> {
    let [old, new] = ["expected", "actual"]
        .map(|side| project(&format!("tests/compare/cases/differs-full-stop-gone.{side}.png")));
    let allowance = Allowance::default().ignore(Region::new(222, 19, 1, 2));
    let images: Report = Batch::new(old, new).allowance(allowance).run()?;
    let entry = &images.entries()[0];
    assert!(!images.is_of_fonts() && entry.ignored() == 2 && entry.advice().is_some());

    let [old, new] =
        ["base", "pair"].map(|name| project(&format!("tests/compare/fonts/{name}.ttf")));
    let fonts = Batch::new(old, new).run()?;
    let warnings: &[Warning] = fonts.warnings();
    assert!(fonts.is_of_fonts() && warnings.is_empty() && fonts.comparison().is_some());
    assert_eq!(fonts.entries()[0].name().to_str(), Some("kerning AV"));
    Ok(())
}
