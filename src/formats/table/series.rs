//! Which column is x and which are series, where the user has not said.

use super::grid::Grid;
use super::header::{self, Meaning};
use super::timeline::Timeline;
use super::{TableReader, TimeScale, number, units};
use crate::error::{Error, Result};
use crate::formats::decode::excerpt;

/// The x column, then each series; and what x stands for, if it is dates or times.
pub(super) fn choose(
    grid: &mut Grid,
    reader: &TableReader,
) -> Result<(Vec<usize>, Option<TimeScale>)> {
    if reader.columns.len() == 1 {
        return Err(Error::invalid("`TableReader::columns` needs x and at least one more column"));
    } else if !reader.columns.is_empty() {
        let chosen =
            reader.columns.iter().map(|name| grid.find(name)).collect::<Result<Vec<_>>>()?;
        let timeline = Timeline::at(grid, chosen[0]);
        return Ok((
            chosen,
            timeline.map(|timeline| timeline.read(grid, reader.day_first)).transpose()?,
        ));
    }
    // A column that is mostly gaps is still a series, so that its gaps are reported.
    let has_numbers = |&column: &usize| {
        let numbers = grid.values[column].iter().filter(|value| !value.is_nan()).count();
        Timeline::at(grid, column).is_none()
            && (grid.is_numeric(column) || numbers > 1 && !grid.name(column).is_empty())
    };
    let (mut chosen, mut text): (Vec<usize>, Vec<usize>) = grid.columns().partition(has_numbers);
    let timeline = text.iter().find_map(|&column| Timeline::at(grid, column));
    let Some(timeline) = timeline.filter(|timeline| is_x(grid, timeline, &chosen)) else {
        return Ok((among_numbers(grid, chosen, &text), None));
    };
    chosen.retain(|&column| column > timeline.column || !is_row_number(grid, column));
    if chosen.is_empty() {
        return Err(Error::invalid(
            "no points: the table has dates or times, but no numbers beside them",
        ));
    }
    let scale = timeline.read(grid, reader.day_first)?;
    text.retain(|&column| column != timeline.column && Some(column) != timeline.times);
    warn_of_text(grid, &text, timeline.column);
    chosen.insert(0, timeline.column);
    Ok((chosen, Some(scale)))
}

fn rises(grid: &Grid, column: usize) -> bool {
    grid.values[column].is_sorted_by(|a, b| a < b)
}

fn is_row_number(grid: &Grid, column: usize) -> bool {
    matches!(grid.meaning(column), Some(Meaning::Index | Meaning::Id)) && grid.is_counter(column)
}

/// Dates are x unless a column of numbers has a better claim: by its name, by coming first, or
/// because the dates repeat.
fn is_x(grid: &Grid, timeline: &Timeline, numbers: &[usize]) -> bool {
    let numbers: Vec<usize> =
        numbers.iter().copied().filter(|&column| !is_row_number(grid, column)).collect();
    let is_named = |column: usize| {
        matches!(header::meaning(grid.name(column)), Some((Meaning::Time | Meaning::X, true)))
    };
    // `T` is as often a temperature.
    let is_named = |&column: &usize| {
        is_named(column) && !grid.name(column).starts_with("T ") && grid.name(column) != "T"
    };
    let repeats = timeline.times.is_none()
        && (1..grid.row_count())
            .any(|row| grid.text(row, timeline.column) == grid.text(row - 1, timeline.column));
    numbers.len() < 2
        || !(numbers.iter().any(|column| is_named(column) && rises(grid, *column))
            || rises(grid, numbers[0]) && (numbers[0] < timeline.column || repeats))
}

/// The x column, then each series, among two or more columns of numbers.
fn among_numbers(grid: &mut Grid, mut chosen: Vec<usize>, text: &[usize]) -> Vec<usize> {
    let called = |meaning| {
        let is = |&column: &usize| header::meaning(grid.name(column)) == Some((meaning, true));
        chosen.iter().copied().find(is)
    };
    let [time, x, y] = [Meaning::Time, Meaning::X, Meaning::Y].map(called);
    let is_label =
        |&column: &usize| matches!(grid.meaning(column), Some(Meaning::Index | Meaning::Id));
    if time.or(x).is_some() && chosen.len() > 2 {
        let index = chosen.iter().copied().find(|c| is_label(c) && grid.is_counter(*c));
        chosen.retain(|&column| Some(column) != index);
    }

    let first = chosen[0];
    let rises = |&column: &usize| rises(grid, column);
    let could_be_x = rises(&first) && grid.meaning(first) != Some(Meaning::Y);
    let named = match x {
        // In `x,T` the second is a temperature, not a time.
        Some(x) if x == first && could_be_x => Some(x),
        // `s,x,y` is a position along a path, as `t,x,y` is over time.
        Some(_) if y.is_some() && could_be_x && !is_label(&first) => {
            time.filter(rises).or(Some(first))
        }
        _ => time.filter(rises).or(x),
    };
    let x = named.filter(|named| rises(named) || !could_be_x).unwrap_or(first);

    let is_row_number = grid.name(x).is_empty() && is_label(&x) && chosen.len() > 2;
    let other =
        if is_row_number { Some(chosen[1]) } else { (x != first && could_be_x).then_some(first) };
    if let Some(other) = other {
        let (x, other) = (grid.label(x), grid.label(other));
        grid.warn(format!(
            "{x} is taken as x, not {other}; `TableReader::columns` chooses otherwise"
        ));
    }
    warn_of_text(grid, text, x);
    chosen.sort_by_key(|&column| column != x);
    chosen
}

/// Says that columns of text are left out, and what is x if it could have been one of them.
fn warn_of_text(grid: &mut Grid, columns: &[usize], x: usize) {
    /// Each cell is cut out of its row again, so only so many rows and columns are looked at.
    const MOST: usize = 20;
    for &column in columns.iter().take(MOST) {
        let mut cells = (0..grid.row_count().min(MOST)).map(|row| (row, grid.text(row, column)));
        let is_text = |cell: &str| !cell.is_empty() && number::parse(cell, None).is_none();
        // Where spaces divide the cells, a unit after each number is a column of its own.
        let is_unit = |cell| column > 0 && grid.is_numeric(column - 1) && units::is_symbol(cell);
        let Some((row, cell)) = cells.find(|(_, cell)| is_text(cell) && !is_unit(cell)) else {
            continue;
        };
        let (place, label) = (grid.places.name(row), grid.label(column));
        let instead =
            if column < x { format!(" and {} is x", grid.label(x)) } else { String::new() };
        let fault = if number::is_date(cell) { "is a date or a time" } else { number::fault(cell) };
        let cell = excerpt(cell);
        grid.warn(format!("{place}: {cell} {fault}, so {label} is left out{instead}"));
    }
}
