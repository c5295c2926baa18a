//! A column of dates or times as x.

use super::dates::{Moment, TimeScale};
use super::grid::Grid;
use super::number;
use crate::error::{Error, Result};
use crate::formats::decode::excerpt;

const CHOICE: &str = "`TableReader::day_first(true)` or `TableReader::day_first(false)`";

/// The dates or times in a column, which may be followed by one with their times of day.
pub(super) struct Timeline {
    pub(super) column: usize,
    pub(super) times: Option<usize>,
}

impl Timeline {
    /// The first moment of a column, if that is what it holds.
    fn first(grid: &Grid, column: usize) -> Option<Moment> {
        let cell = grid.text(0, column);
        Moment::parse(cell).filter(|_| grid.layout.dates && number::parse(cell, None).is_none())
    }

    pub(super) fn at(grid: &Grid, column: usize) -> Option<Self> {
        let is_date = Self::first(grid, column)?.time.is_none();
        let has_times =
            is_date && Self::first(grid, column + 1).is_some_and(|next| next.date.is_none());
        Some(Self { column, times: has_times.then_some(column + 1) })
    }

    /// Gives the column its numbers, which must rise, and says what they stand for.
    pub(super) fn read(&self, grid: &mut Grid, day_first: Option<bool>) -> Result<TimeScale> {
        let has_dates = Self::first(grid, self.column).is_some_and(|first| first.date.is_some());
        let moments = (0..grid.row_count()).map(|row| {
            let moment = Moment::parse(&self.text(grid, row))
                .filter(|moment| moment.date.is_some() == has_dates);
            moment
                .ok_or_else(|| self.fault(grid, row, "is not a date or time like the first row's"))
        });
        let moments = moments.collect::<Result<Vec<_>>>()?;
        let has_times =
            !has_dates || moments.iter().any(|moment| moment.time.is_some_and(|time| time != 0.0));
        let scale = TimeScale { has_dates, has_times, day_first, zone: moments[0].zone };

        // Each order of day and month gives all the values, or the first row that it cannot read.
        let read = |order: bool| {
            let values = moments
                .iter()
                .enumerate()
                .map(|(row, moment)| scale.value(moment, order).ok_or(row));
            values.collect::<Result<Vec<f64>, usize>>()
        };
        let falls = |values: &[f64]| values.windows(2).position(|pair| pair[1] <= pair[0]);
        let (values, day_first) = match (
            read(day_first.unwrap_or(true)),
            read(day_first.unwrap_or(false)),
        ) {
            (Err(a), Err(b)) => {
                return Err(self.fault(grid, a.max(b), "is no day of the calendar"));
            }
            (Ok(values), Err(_)) => (values, Some(true)),
            (Err(_), Ok(values)) => (values, Some(false)),
            (Ok(a), Ok(b)) => match a.iter().zip(&b).position(|(a, b)| a != b) {
                None => (a, day_first),
                Some(row) => {
                    // Points between the figures are not used where the month comes first.
                    let is_dotted = self
                        .text(grid, row)
                        .split(' ')
                        .next()
                        .is_some_and(|date| date.contains('.'));
                    let order = is_dotted || falls(&b).is_some();
                    if !is_dotted && falls(&a).is_none() && falls(&b).is_none() {
                        return Err(self.fault(
                            grid,
                            row,
                            &format!("could be day-first or month-first; choose with {CHOICE}"),
                        ));
                    }
                    let (place, text) = (grid.places.name(row), excerpt(&self.text(grid, row)));
                    let (own, other) = if order { ("day", "month") } else { ("month", "day") };
                    grid.warn(format!("{place}: {text} is read as {own}-first; `TableReader::day_first({})` reads it as {other}-first", !order));
                    (if order { a } else { b }, Some(order))
                }
            },
        };
        if let Some(row) = falls(&values) {
            let advice = if has_dates { "" } else { "; past midnight, times need their dates" };
            return Err(self.fault(
                grid,
                row + 1,
                &format!("is not later than the row before, and x must increase{advice}"),
            ));
        }
        grid.values[self.column] = values;
        Ok(TimeScale { day_first, ..scale })
    }

    fn text(&self, grid: &Grid, row: usize) -> String {
        let cells = [Some(self.column), self.times]
            .into_iter()
            .flatten()
            .map(|column| grid.text(row, column));
        cells.collect::<Vec<_>>().join(" ")
    }

    fn fault(&self, grid: &Grid, row: usize, cause: &str) -> Error {
        let (text, label) = (excerpt(&self.text(grid, row)), grid.label(self.column));
        grid.places.locate(Error::invalid(format!("{text} in {label} {cause}")), row)
    }
}
