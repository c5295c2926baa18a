//! An axis: its range, and ticks at round numbers.

/// The narrowest range, as a share of its values' size, across which `f64` can still place ticks.
const RESOLUTION: f64 = 1e-13;
/// The narrowest range whose ticks are normal numbers.
const NARROWEST: f64 = 1e-300;

pub(super) struct Tick {
    pub(super) value: f64,
    pub(super) label: String,
}

pub(super) struct Axis {
    low: f64,
    high: f64,
    pub(super) ticks: Vec<Tick>,
}

impl Axis {
    /// An axis just round the range, cut into at most about `parts` of at least `least_step`.
    pub(super) fn tight([low, high]: [f64; 2], parts: usize, least_step: f64) -> Self {
        let least = (RESOLUTION * low.abs().max(high.abs())).max(NARROWEST);
        let air = (0.025 * (high - low)).max(least);
        let (low, high) = (low - air, high + air);
        let step = Step::at_least(((high - low) / parts as f64).max(least_step));
        let ticks = step.ticks((low / step.times(1)).ceil(), (high / step.times(1)).floor());
        Self { low, high, ticks }
    }

    /// Like [`tight`](Self::tight), but with the ticks that enclose the range, where they are near.
    /// A range that is only rounding is drawn as a constant.
    pub(super) fn enclosing([low, high]: [f64; 2], parts: usize) -> Self {
        let size = low.abs().max(high.abs());
        if high - low <= (RESOLUTION * size).max(NARROWEST) {
            let air = if size > 100.0 * NARROWEST { 0.1 * size } else { 1.0 };
            return Self::tight([low - air, high + air], parts, 0.0);
        }
        let step = Step::at_least((high - low) / parts as f64).times(1);
        let (below, above) = ((low / step).floor() * step, (high / step).ceil() * step);
        let near = |tick: f64, end: f64| if (tick - end).abs() < 0.7 * step { tick } else { end };
        Self::tight([near(below, low), near(above, high)], parts + 2, 0.0)
    }

    /// The axis with other ticks, if there are any for its range.
    pub(super) fn with_ticks(self, ticks: impl FnOnce([f64; 2]) -> Option<Vec<Tick>>) -> Self {
        Self { ticks: ticks([self.low, self.high]).unwrap_or(self.ticks), ..self }
    }

    /// Where a value lies, from 0 at the low end to 1 at the high end.
    pub(super) fn share(&self, value: f64) -> f64 {
        self.extent(value - self.low)
    }

    /// A difference of values, as a share of the axis.
    pub(super) fn extent(&self, difference: f64) -> f64 {
        difference / (self.high - self.low)
    }
}

/// `digit` × 10^`exponent`. Labels are spelled from integers, so that none shows rounding.
#[derive(Clone, Copy)]
struct Step {
    digit: i64,
    exponent: i32,
}

impl Step {
    fn at_least(size: f64) -> Self {
        let exponent = size.log10().floor() as i32;
        let mut steps = [1, 2, 5].into_iter().map(|digit| Self { digit, exponent });
        steps
            .find(|step| step.times(1) >= size)
            .unwrap_or(Self { digit: 1, exponent: exponent + 1 })
    }

    fn times(self, count: i64) -> f64 {
        format!("{}e{}", count * self.digit, self.exponent).parse().unwrap_or(f64::NAN)
    }

    fn ticks(self, first: f64, last: f64) -> Vec<Tick> {
        let (first, last) = (first as i64, last as i64);
        let places =
            (first.abs().max(last.abs()) * self.digit).checked_ilog10().unwrap_or(0) as i32;
        let leading = self.exponent + places;
        // A power of ten is set apart where it saves more zeros than it takes room.
        let power = if self.exponent > 5 || leading < -4 { leading } else { 0 };
        let tick = |count: i64| Tick {
            value: self.times(count),
            label: label(count * self.digit, self.exponent - power, power),
        };
        (first..=last).map(tick).collect()
    }
}

/// `digits` × 10^`shift` in decimals, followed by ×10^`power` unless that is 1.
fn label(digits: i64, shift: i32, power: i32) -> String {
    const RAISED: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];
    if digits == 0 && (shift >= 0 || power != 0) {
        return "0".into();
    }
    let decimals = (-shift).max(0) as usize;
    let mut text = format!("{:01$}", digits.unsigned_abs(), decimals + 1);
    if decimals > 0 {
        text.insert(text.len() - decimals, '.');
    }
    text += &"0".repeat(shift.max(0) as usize);
    if power != 0 {
        let raise = |c: char| c.to_digit(10).map_or('⁻', |digit| RAISED[digit as usize]);
        text += "×10";
        text.extend(power.to_string().chars().map(raise));
    }
    if digits < 0 { format!("−{text}") } else { text }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn labels(axis: Axis) -> String {
        axis.ticks.into_iter().map(|tick| tick.label).collect::<Vec<_>>().join(" ")
    }

    #[test]
    fn ticks_are_round_and_spelled_exactly() {
        for (range, expected) in [
            ([0.0, 0.3], "0.0 0.1 0.2 0.3"),
            ([-20.0, 45.0], "−20 0 20 40"),
            ([1e5, 100_000.03], "100000.00 100000.01 100000.02 100000.03"),
            ([0.0, 1.5e-7], "0 0.5×10⁻⁷ 1.0×10⁻⁷ 1.5×10⁻⁷"),
            ([-3e200, 0.0], "−3×10²⁰⁰ −2×10²⁰⁰ −1×10²⁰⁰ 0"),
        ] {
            assert_eq!(labels(Axis::tight(range, 5, 0.0)), expected);
        }
        assert_eq!(labels(Axis::tight([2018.0, 2020.0], 10, 1.0)), "2018 2019 2020");
        assert_eq!(labels(Axis::enclosing([0.4, 9.3], 5)), "0 2 4 6 8 10");
        assert_eq!(labels(Axis::enclosing([0.0, 0.0], 5)), "−1.0 −0.5 0.0 0.5 1.0");
    }

    #[test]
    fn any_range_lies_on_its_axis_with_a_few_ticks() {
        for exponent in (-310..300).step_by(7) {
            for width in [0.0, 3e-16, 2e-13, 1e-9, 0.37, 1.0, 2.6] {
                let high = format!("1.7e{exponent}").parse::<f64>().unwrap();
                let range = [high - width * high, high];
                for axis in [Axis::tight(range, 6, 0.0), Axis::enclosing(range, 6)] {
                    assert!((2..=9).contains(&axis.ticks.len()), "{range:?}");
                    assert!(axis.ticks.is_sorted_by(|a, b| a.value < b.value), "{range:?}");
                    let mut shown = axis.ticks.iter().map(|tick| tick.value).chain(range);
                    assert!(shown.all(|v| (-0.01..1.01).contains(&axis.share(v))), "{range:?}");
                }
            }
        }
    }
}
