//! Which column is x and which are series, where the user has not said.

use super::grid::Grid;
use super::header::{self, Meaning};
use super::number;
use crate::error::Result;
use crate::formats::decode::excerpt;

/// The x column, then each series.
pub(super) fn choose(grid: &mut Grid) -> Result<Vec<usize>> {
    // A column that is mostly gaps is still a series, so that its gaps are reported.
    let has_numbers = |&column: &usize| {
        let numbers = grid.values[column].iter().filter(|value| !value.is_nan()).count();
        grid.is_numeric(column) || numbers > 1 && !grid.name(column).is_empty()
    };
    let (mut chosen, text): (Vec<usize>, Vec<usize>) = grid.columns().partition(has_numbers);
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
    let rises = |&column: &usize| grid.values[column].is_sorted_by(|a, b| a < b);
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
    // Dates were probably meant as x, so they are the fault if no other column will do.
    let dates = (0..first).find(|&column| number::is_date(grid.text(0, column)));
    if let Some(dates) = dates.filter(|_| named.is_none() && !rises(&x)) {
        return Err(grid.bad_cell(0, dates));
    }

    let is_row_number = grid.name(x).is_empty() && is_label(&x) && chosen.len() > 2;
    let other =
        if is_row_number { Some(chosen[1]) } else { (x != first && could_be_x).then_some(first) };
    if let Some(other) = other {
        let (x, other) = (grid.label(x), grid.label(other));
        grid.warn(format!(
            "{x} is taken as x, not {other}; `TableReader::columns` chooses otherwise"
        ));
    }
    warn_of_text(grid, &text, x);
    chosen.sort_by_key(|&column| column != x);
    Ok(chosen)
}

/// Says that columns of text are left out, and what is x if it could have been one of them.
fn warn_of_text(grid: &mut Grid, columns: &[usize], x: usize) {
    /// Each cell is cut out of its row again, so only so many rows and columns are looked at.
    const MOST: usize = 20;
    for &column in columns.iter().take(MOST) {
        let mut cells = (0..grid.row_count().min(MOST)).map(|row| (row, grid.text(row, column)));
        let is_text = |cell: &str| !cell.is_empty() && number::parse(cell, None).is_none();
        let Some((row, cell)) = cells.find(|(_, cell)| is_text(cell)) else { continue };
        let (place, label) = (grid.places.name(row), grid.label(column));
        let instead =
            if column < x { format!(" and {} is x", grid.label(x)) } else { String::new() };
        let (cell, fault) = (excerpt(cell), number::fault(cell));
        grid.warn(format!("{place}: {cell} {fault}, so {label} is left out{instead}"));
    }
}
