//! Dates and times of day: reading them as numbers, and writing them again.

use crate::error::{Error, Result};
use crate::formats::decode::excerpt;

pub(crate) const DAY: f64 = 86_400.0;
pub(crate) const MONTHS: [&str; 12] = [
    "January",
    "February",
    "March",
    "April",
    "May",
    "June",
    "July",
    "August",
    "September",
    "October",
    "November",
    "December",
];

/// How the numbers of a [`Column`](super::Column) stand for dates or times.
///
/// Dates alone are days since 1970-01-01, and dates with times are seconds since then. Times of day
/// alone are seconds since midnight. Times that name a zone are moved to that of the first row.
///
/// ```
/// use fairline::formats::TableReader;
///
/// let table = TableReader::new().read("day,level\n2024-02-28,1\n2024-03-01,3\n".as_bytes(), "tide")?;
/// let (days, scale) = (table.columns()[0].values(), table.columns()[0].time_scale().unwrap());
/// assert_eq!(scale.format(days[0] + 1.0), "2024-02-29");
/// assert_eq!(scale.parse("1 March 2024")?, days[1]);
/// # Ok::<(), fairline::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct TimeScale {
    pub(crate) has_dates: bool,
    pub(crate) has_times: bool,
    pub(super) day_first: Option<bool>,
    /// In seconds east of Greenwich.
    pub(super) zone: Option<f64>,
}

impl TimeScale {
    /// The seconds in a step of 1.
    pub fn unit(&self) -> f64 {
        if self.has_times { 1.0 } else { DAY }
    }

    /// The number for a date or time, in any spelling that a table may have.
    pub fn parse(&self, text: &str) -> Result<f64> {
        let moment = Moment::parse(text).filter(|moment| moment.date.is_some() == self.has_dates);
        let [day_first, month_first] = [true, false].map(|order| self.value(&moment?, order));
        let cause = match (day_first, month_first) {
            (Some(a), Some(b)) if a != b && self.day_first.is_none() => {
                "could have the day or the month first; write it as 2024-01-31"
            }
            (Some(a), Some(b)) => return Ok(if self.day_first == Some(false) { b } else { a }),
            (Some(value), None) | (None, Some(value)) => return Ok(value),
            (None, None) if self.has_dates => {
                "is not a date such as 2024-01-31 or 2024-01-31T10:30"
            }
            (None, None) => "is not a time such as 10:30",
        };
        Err(Error::invalid(format!("{} {cause}", excerpt(text))))
    }

    /// A number as ISO 8601 writes it, to the millisecond. On a scale of dates alone, midnight is left
    /// out.
    pub fn format(&self, value: f64) -> String {
        let milliseconds = (value * self.unit() * 1e3).round();
        if !self.has_dates {
            return format!(
                "{}{}",
                if milliseconds < 0.0 { "-" } else { "" },
                clock(milliseconds.abs())
            );
        }
        let (days, rest) = (milliseconds.div_euclid(DAY * 1e3), milliseconds.rem_euclid(DAY * 1e3));
        let [year, month, day] = civil(days as i32);
        let time =
            if self.has_times || rest > 0.0 { format!("T{}", clock(rest)) } else { String::new() };
        format!("{year:04}-{month:02}-{day:02}{time}")
    }

    /// `None` if there is no such day.
    pub(super) fn value(&self, moment: &Moment, day_first: bool) -> Option<f64> {
        let days = match moment.date {
            None => 0,
            Some(Date { year, month, day, may_swap }) => {
                let [month, day] = if may_swap && !day_first { [day, month] } else { [month, day] };
                Some(days(year, month, day)).filter(|&days| civil(days) == [year, month, day])?
            }
        };
        let shift = self.zone.zip(moment.zone).map_or(0.0, |(own, other)| own - other);
        Some((f64::from(days) * DAY + moment.time.unwrap_or(0.0) + shift) / self.unit())
    }
}

/// `10:30:00`, with any fraction of a second.
pub(crate) fn clock(milliseconds: f64) -> String {
    let (minutes, seconds) = ((milliseconds / 60e3).floor(), milliseconds % 60e3 / 1e3);
    let zero = if seconds < 10.0 { "0" } else { "" };
    format!("{:02}:{:02}:{zero}{seconds}", (minutes / 60.0).floor(), minutes % 60.0)
}

/// The days from 1970-01-01 to a date. This and [`civil`] count years from March, so that a leap day
/// comes last.
pub(crate) fn days(year: i32, month: i32, day: i32) -> i32 {
    let (year, month) = if month <= 2 { (year - 1, month + 9) } else { (year, month - 3) };
    let leap_days = year.div_euclid(4) - year.div_euclid(100) + year.div_euclid(400);
    365 * year + leap_days + (153 * month + 2) / 5 + day - 719_469
}

/// The year, month and day that are so many days from 1970-01-01.
pub(crate) fn civil(count: i32) -> [i32; 3] {
    let count = count.clamp(-1 << 28, 1 << 28);
    let guess = 1970 + (f64::from(count) / 365.2425).floor() as i32;
    let year = (guess - 2..=guess).rfind(|&year| days(year, 3, 1) <= count).unwrap_or(guess);
    let of_year = count - days(year, 3, 1);
    let month = (5 * of_year + 2) / 153;
    let day = of_year - (153 * month + 2) / 5 + 1;
    if month < 10 { [year, month + 3, day] } else { [year + 1, month - 9, day] }
}

/// A date, a time of day or both, as it is written.
#[derive(Clone, Copy, Default)]
pub(super) struct Moment {
    pub(super) date: Option<Date>,
    /// In seconds.
    pub(super) time: Option<f64>,
    pub(super) zone: Option<f64>,
}

#[derive(Clone, Copy)]
pub(super) struct Date {
    year: i32,
    month: i32,
    day: i32,
    /// Whether the day was taken to come first, although the month could.
    may_swap: bool,
}

impl Moment {
    pub(super) fn parse(text: &str) -> Option<Self> {
        let text = Some(text.trim()).filter(|text| text.len() < 60)?;
        let Some(colon) = text.find(':') else {
            return Some(Self { date: Some(Date::parse(text)?), ..Self::default() });
        };
        let (date, time) =
            text.split_at(text[..colon].trim_end_matches(|c: char| c.is_ascii_digit()).len());
        let date = match date.strip_suffix(['T', ' ', '_']) {
            Some(date) => Some(Date::parse(date.trim_end_matches([',', ' ']))?),
            None if date.is_empty() => None,
            None => return None,
        };
        let (digits, suffix) = time.split_at(
            time.find(|c: char| !c.is_ascii_digit() && !":.,".contains(c)).unwrap_or(time.len()),
        );
        let mut time = seconds(digits)?;
        let mut zone = None;
        match suffix.trim().to_ascii_lowercase().as_str() {
            "" => {}
            half @ ("am" | "pm") if time < 13.0 * 3600.0 => {
                time = time % (DAY / 2.0) + if half == "pm" { DAY / 2.0 } else { 0.0 };
            }
            "z" | "utc" | "gmt" => zone = Some(0.0),
            offset => {
                let digits = offset.strip_prefix(['+', '-'])?.replace(':', "");
                let east = whole(&format!("{digits:0<4}"), 4..=4)?;
                let sign = if offset.starts_with('-') { -60.0 } else { 60.0 };
                zone = Some(sign * f64::from(east / 100 * 60 + east % 100));
            }
        }
        (date.is_none() || time <= DAY).then_some(Self { date, time: Some(time), zone })
    }
}

fn whole(text: &str, digits: std::ops::RangeInclusive<usize>) -> Option<i32> {
    text.parse()
        .ok()
        .filter(|_| digits.contains(&text.len()) && text.bytes().all(|byte| byte.is_ascii_digit()))
}

/// `10:30` or `10:30:15.5`, or a stopwatch's minutes and seconds: `30:15.5`.
fn seconds(text: &str) -> Option<f64> {
    let (text, fraction) =
        text.split_once(['.', ',']).map_or((text, None), |(text, digits)| (text, Some(digits)));
    let mut parts = text.split(':');
    let first = f64::from(whole(parts.next()?, 1..=5)?);
    let rest: Vec<f64> = parts
        .map(|part| whole(part, 2..=2).filter(|&part| part <= 60).map(f64::from))
        .collect::<Option<_>>()?;
    let part = fraction.map_or(Ok(0.0), |digits| format!("0.{digits}").parse()).ok()?;
    match (rest.as_slice(), fraction) {
        (&[minutes], None) => Some(3600.0 * first + 60.0 * minutes),
        (&[seconds], Some(_)) => Some(60.0 * first + seconds + part),
        (&[minutes, seconds], _) => Some(3600.0 * first + 60.0 * minutes + seconds + part),
        _ => None,
    }
}

impl Date {
    fn parse(text: &str) -> Option<Self> {
        /// A year of two digits from here on is in the 1900s, as in POSIX.
        const PIVOT: i32 = 69;
        let named = |part: &str| {
            let is_it = |name: &&str| {
                part.len() >= 3
                    && name.get(..part.len()).is_some_and(|start| start.eq_ignore_ascii_case(part))
            };
            MONTHS.iter().position(is_it).map(|at| at as i32 + 1)
        };
        let (short, long) = (|part| whole(part, 1..=2), |part| whole(part, 4..=4));
        let year = |part| {
            long(part)
                .or(whole(part, 2..=2).map(|year| year + if year < PIVOT { 2000 } else { 1900 }))
        };
        let parts: Vec<&str> =
            text.split(['-', '/', '.', ' ', ',']).filter(|part| !part.is_empty()).collect();
        // Figures alone make a date only with one kind of mark between them.
        let is_marked = |marks: &[char]| {
            marks.iter().any(|&mark| text.split(mark).map(str::trim).eq(parts.iter().copied()))
        };
        let (year, month, day, may_swap) = match *parts.as_slice() {
            [a, b, c] if named(a).is_some() => (year(c)?, named(a)?, short(b)?, false),
            [a, b, c] if named(b).is_some() && long(a).is_some() => {
                (long(a)?, named(b)?, short(c)?, false)
            }
            [a, b, c] if named(b).is_some() => (year(c)?, named(b)?, short(a)?, false),
            [a, b] if named(a).is_some() => (long(b)?, named(a)?, 1, false),
            [a, b] if is_marked(&['-', '/']) && long(a).is_some() => {
                (long(a)?, whole(b, 2..=2)?, 1, false)
            }
            [a, b] if is_marked(&['/']) => (long(b)?, short(a)?, 1, false),
            _ if !is_marked(&['-', '/', '.']) => return None,
            [a, b, c] if long(a).is_some() => (long(a)?, short(b)?, short(c)?, false),
            [a, b, c] => (year(c)?, short(b)?, short(a)?, true),
            _ => return None,
        };
        (may_swap || (1..=12).contains(&month)).then_some(Self { year, month, day, may_swap })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_calendar_agrees_with_python() {
        // datetime.date(...).toordinal() - 719163
        for (date, count) in [
            ([1970, 1, 1], 0),
            ([2000, 2, 29], 11_016),
            ([1900, 3, 1], -25_508),
            ([2024, 12, 31], 20_088),
        ] {
            assert_eq!((days(date[0], date[1], date[2]), civil(count)), (count, date));
        }
        for count in -150_000..150_000 {
            let [year, month, day] = civil(count);
            assert!(days(year, month, day) == count && (1..=12).contains(&month) && day <= 31);
        }
    }
}
