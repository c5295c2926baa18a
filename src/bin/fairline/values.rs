//! Parsers for the values of flags that several subcommands share.

use clap::builder::{PossibleValuesParser, TypedValueParser};
use fairline::Length;
use fairline::kurbo::Rect;

/// One of some named values, which `--help` and completions list.
pub fn choice<T: Copy + Send + Sync + 'static>(
    choices: &'static [(&'static str, T)],
) -> impl TypedValueParser<Value = T> {
    PossibleValuesParser::new(choices.iter().map(|&(name, _)| name)).try_map(|given| {
        let found = choices.iter().find(|(name, _)| *name == given);
        found.map(|&(_, value)| value).ok_or("not one of the possible values")
    })
}

pub fn number(text: &str) -> Result<f64, String> {
    let parse = |text: &str| text.trim().parse::<f64>().ok().filter(|number| number.is_finite());
    parse(text).ok_or_else(|| match parse(text.trim_end_matches(char::is_alphabetic)) {
        Some(_) => "give the number without a unit; --help says what it is measured in".into(),
        None => format!("{text:?} is not a finite number"),
    })
}

pub fn positive(text: &str) -> Result<f64, String> {
    Some(number(text)?).filter(|&number| number > 0.0).ok_or_else(|| "it must be above zero".into())
}

/// Exactly `N` numbers with commas between.
pub fn numbers<const N: usize>(text: &str) -> Result<[f64; N], String> {
    let numbers = text.split(',').map(number).collect::<Result<Vec<_>, _>>()?;
    numbers.try_into().map_err(|_| format!("it needs {N} numbers with commas between"))
}

/// `X0,Y0,X1,Y1`
pub fn rect(text: &str) -> Result<Rect, String> {
    let [x0, y0, x1, y1] = numbers(text)?;
    if x0 < x1 && y0 < y1 {
        Ok(Rect::new(x0, y0, x1, y1))
    } else {
        Err("it needs X0 < X1 and Y0 < Y1".into())
    }
}

/// A number of drawing units, or of pixels if `px` follows.
pub fn length(text: &str) -> Result<Length, String> {
    match text.trim().strip_suffix("px") {
        Some(pixels) => number(pixels).map(Length::Pixels),
        None => number(text).map(Length::Units),
    }
}
