//! Ticks at round dates and times.

use super::axis::Tick;
use crate::formats::TimeScale;
use crate::formats::dates::{DAY, MONTHS, civil, clock, days};

const HOUR: f64 = 3600.0;
const MONTH: f64 = 30.44 * DAY;
/// Steps of a fixed length, in seconds.
const STEPS: [f64; 30] = [
    0.001,
    0.002,
    0.005,
    0.01,
    0.02,
    0.05,
    0.1,
    0.2,
    0.5,
    1.0,
    2.0,
    5.0,
    10.0,
    15.0,
    30.0,
    60.0,
    120.0,
    300.0,
    600.0,
    900.0,
    1800.0,
    HOUR,
    2.0 * HOUR,
    3.0 * HOUR,
    6.0 * HOUR,
    12.0 * HOUR,
    DAY,
    2.0 * DAY,
    4.0 * DAY,
    7.0 * DAY,
];
/// Steps in months.
const LONG_STEPS: [i32; 14] = [1, 2, 3, 6, 12, 24, 60, 120, 240, 600, 1200, 2400, 6000, 12_000];
/// 1970-01-05 was a Monday, on which weeks start.
const MONDAY: f64 = 4.0 * DAY;

/// The ticks that cut a range into at most about `parts`, or `None` if it is too short or too long
/// for the calendar to give two.
pub(super) fn ticks(range: [f64; 2], parts: usize, scale: TimeScale) -> Option<Vec<Tick>> {
    let [low, high] = range.map(|value| value * scale.unit());
    let least = ((high - low) / parts as f64).max(if scale.has_times { 0.0 } else { DAY });
    if low.abs().max(high.abs()) > 120_000.0 * MONTH {
        return None;
    }
    let tick = |seconds: f64, label: String| Tick { value: seconds / scale.unit(), label };
    let month_name = |month: i32| &MONTHS[month as usize - 1][..3];
    let ticks: Vec<Tick> = if let Some(step) =
        STEPS.into_iter().chain([14.0 * DAY]).find(|&step| step >= least)
    {
        let origin = if scale.has_dates && step >= 7.0 * DAY { MONDAY } else { 0.0 };
        let (first, last) =
            (((low - origin) / step).ceil() as i64, ((high - origin) / step).floor() as i64);
        let label = |count: i64| {
            let seconds = origin + count as f64 * step;
            let milliseconds = (seconds * 1e3).round();
            let of_day = if scale.has_dates {
                milliseconds.rem_euclid(DAY * 1e3)
            } else {
                milliseconds.abs()
            };
            let mut time = clock(of_day);
            time.truncate(time.len() - if step >= 60.0 { 3 } else { 0 });
            let [year, month, day] = civil((seconds / DAY).floor() as i32);
            let label = match (scale.has_dates, month_name(month)) {
                (false, _) => format!("{}{time}", if milliseconds < 0.0 { "−" } else { "" }),
                (true, month) if step >= DAY => format!("{day} {month} {year}"),
                (true, month) if count == first || of_day == 0.0 || step >= 3.0 * HOUR => {
                    format!("{day} {month} {time}")
                }
                (true, _) => time,
            };
            tick(seconds, label)
        };
        (first..=last).map(label).collect()
    } else {
        let step = LONG_STEPS
            .into_iter()
            .find(|&step| scale.has_dates && f64::from(step) * MONTH >= least)?;
        let [first, last] = [low, high].map(|seconds| civil((seconds / DAY) as i32)[0]);
        let months = (12 * (first - 1)..12 * (last + 1)).filter(|month| month % step == 0);
        let label = |months: i32| {
            let (year, month) = (months.div_euclid(12), months.rem_euclid(12) + 1);
            let label =
                if step < 12 { format!("{} {year}", month_name(month)) } else { year.to_string() };
            tick(f64::from(days(year, month, 1)) * DAY, label)
        };
        months.map(label).filter(|tick| (range[0]..=range[1]).contains(&tick.value)).collect()
    };
    Some(ticks).filter(|ticks| ticks.len() >= 2)
}

#[cfg(test)]
mod tests {
    use crate::formats::TableReader;

    #[test]
    fn ticks_fall_on_round_dates_and_times() {
        for (from, to, wanted) in [
            ("2024-01-30", "2024-02-01", "30 Jan 2024|31 Jan 2024|1 Feb 2024"),
            ("2024-01-02", "2024-02-04", "8 Jan 2024|15 Jan 2024|22 Jan 2024|29 Jan 2024"),
            ("2023-11-15", "2024-10-02", "Jan 2024|Mar 2024|May 2024|Jul 2024|Sep 2024"),
            ("1999-06-01", "2024-01-01", "2000|2005|2010|2015|2020"),
            ("9:50", "12:00", "10:00|10:30|11:00|11:30|12:00"),
            ("2024-01-31 21:30", "2024-02-01 01:10", "31 Jan 22:00|23:00|1 Feb 00:00|01:00"),
        ] {
            let table =
                TableReader::new().read(format!("{from},1\n{to},2\n").as_bytes(), "in").unwrap();
            let (x, scale) =
                (table.columns()[0].values(), table.columns()[0].time_scale().unwrap());
            let ticks = super::ticks([x[0], x[1]], 6, scale).unwrap();
            assert_eq!(
                ticks.into_iter().map(|tick| tick.label).collect::<Vec<_>>().join("|"),
                wanted
            );
        }
    }
}
