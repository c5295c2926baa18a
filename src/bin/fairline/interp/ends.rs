//! `--ends`, which `interp` and `shape --open` share.

use fairline::kurbo::Vec2;
use fairline::spline::End;

use crate::values;

#[derive(Clone, Copy)]
pub enum Ends {
    Periodic,
    Open([End<f64>; 2]),
}

/// `periodic`, one condition for both ends, or `START,END`. A bare number at the end is of the same
/// kind as the start, as in `slopes:0,1`.
pub fn ends(text: &str) -> Result<Ends, String> {
    let text = text.trim().to_lowercase();
    if text == "periodic" {
        return Ok(Ends::Periodic);
    }
    let (start, end) = match (text.split_once(','), text.split_once(':')) {
        (Some((_, end)), _) if end.contains(',') => return Err("there are only two ends".into()),
        (Some(both), _) => both,
        (None, Some((kind @ ("slopes" | "angles" | "seconds"), _))) => {
            return Err(format!("it needs two numbers, as in {kind}:0,1"));
        }
        (None, _) => (&*text, &*text),
    };
    let end = match start.split_once(':') {
        Some((kind, _)) if end.trim().parse::<f64>().is_ok() => format!("{kind}:{end}"),
        _ => end.to_owned(),
    };
    Ok(Ends::Open([condition(start)?, condition(&end)?]))
}

fn condition(text: &str) -> Result<End<f64>, String> {
    let (kind, number) = text.split_once(':').map_or((text, None), |(kind, n)| (kind, Some(n)));
    match (kind.trim(), number.map(values::number)) {
        ("natural", None) => Ok(End::Natural),
        ("not-a-knot", None) => Ok(End::NotAKnot),
        ("quadratic", None) => Ok(End::Quadratic),
        ("slope" | "slopes", Some(slope)) => slope.map(End::Slope),
        ("angle" | "angles", Some(degrees)) => degrees.map(End::Angle),
        ("second" | "seconds", Some(second)) => second.map(End::SecondDerivative),
        ("periodic", None) => Err("periodic joins both ends, so it stands alone".into()),
        _ => Err(format!(
            "{text:?} is not natural, not-a-knot, quadratic, periodic, slope:S, angle:DEGREES or second:D"
        )),
    }
}

impl Ends {
    /// The conditions for an open curve. A slope is dy/dx, heading to the right.
    pub fn of_curve(self) -> Result<[End<Vec2>; 2], String> {
        let Self::Open(ends) = self else {
            return Err("--ends periodic is a closed curve: leave out --open and --ends".into());
        };
        let [start, end] = ends.map(|end| match end {
            End::Natural | End::SecondDerivative(0.0) => Ok(End::Natural),
            End::NotAKnot => Ok(End::NotAKnot),
            End::Quadratic => Ok(End::Quadratic),
            End::Angle(degrees) => Ok(End::Angle(degrees)),
            End::Slope(slope) => Ok(End::Angle(slope.atan().to_degrees())),
            _ => Err("a second derivative is for y(x), in `interp`; a curve takes angles:A,B"),
        });
        Ok([start?, end?])
    }
}
