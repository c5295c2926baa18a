//! The test fonts, and ways to measure masks.

use fairline::{Font, Mask};

use crate::common::project;

/// The path of one of the small fonts beside these tests.
pub fn small(name: &str) -> String {
    project(&format!("tests/masks/fonts/{name}"))
}

pub fn open(name: &str) -> Font {
    Font::open(small(name)).unwrap()
}

/// The area of the ink, in pixels.
pub fn ink(mask: &Mask) -> f64 {
    mask.data().iter().map(|&level| f64::from(level)).sum::<f64>() / 255.0
}

#[track_caller]
pub fn assert_near(value: f64, right: f64, allowed: f64) {
    assert!((value - right).abs() <= allowed, "{value} should be {right}, within {allowed}");
}

#[track_caller]
pub fn assert_mentions(message: impl ToString, words: &[&str]) {
    let message = message.to_string();
    assert!(words.iter().all(|word| message.contains(word)), "{message}");
}
