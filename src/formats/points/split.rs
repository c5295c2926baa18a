//! Which rows make each contour.

use std::ops::Range;

use kurbo::Point;
use rustc_hash::FxHashMap;

use super::axes::Axes;
use crate::error::Result;
use crate::formats::table::Grid;
use crate::formats::table::header::Meaning;
use crate::limits::Limit;

const CONTOURS: Limit = Limit::new(250_000, "contours in a point file");

/// What divides the rows of a point file into contours.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Split {
    /// An id column, or else blank lines other than those in the middle of an outline.
    #[default]
    Auto,
    /// Nothing: all the rows make one contour.
    None,
    /// Every blank line.
    Blocks,
    /// The column with this name, or this number from 1.
    Column(String),
}

/// The rows of each contour. In JSON a break is the end of a list, and so beyond doubt.
pub(super) fn split(
    grid: &mut Grid,
    axes: &Axes,
    points: &[Point],
    split: &Split,
    is_json: bool,
) -> Result<Vec<Vec<usize>>> {
    let ids = match split {
        Split::Auto => id_columns(grid, axes),
        Split::Column(name) => vec![grid.find(name)?],
        Split::None | Split::Blocks => Vec::new(),
    };
    if !ids.is_empty() {
        return by_ids(grid, &ids);
    }
    let inner = grid.breaks.iter().copied().filter(|&row| row > 0 && *split != Split::None);
    let starts: Vec<usize> = [0].into_iter().chain(inner).chain([points.len()]).collect();
    let mut blocks: Vec<Range<usize>> = starts.windows(2).map(|pair| pair[0]..pair[1]).collect();
    if *split == Split::Auto && !is_json {
        blocks = join_stretches(grid, points, &blocks);
    }
    CONTOURS.check(blocks.len() as f64)?;
    Ok(blocks.into_iter().map(Range::collect).collect())
}

/// Whether a column holds whole numbers that rise now and then, as the ids of contours do.
pub(super) fn numbers_contours(grid: &Grid, column: usize) -> bool {
    let values = &grid.values[column];
    values.is_sorted()
        && values.iter().all(|value| value.fract() == 0.0)
        && values.chunk_by(|a, b| a == b).all(|run| run.len() >= 3)
}

/// The columns that say which contour a row is on.
fn id_columns(grid: &mut Grid, axes: &Axes) -> Vec<usize> {
    let mut ids = Vec::new();
    for column in grid.columns().filter(|c| !axes.columns.contains(c) && axes.corner != Some(*c)) {
        let meaning = grid.meaning(column);
        let is_nameless = meaning.is_none() && column < axes.columns[0].min(axes.columns[1]);
        if !is_nameless && !matches!(meaning, Some(Meaning::Contour | Meaning::Id)) {
            continue;
        }
        let label = grid.label(column);
        let Ok(groups) = by_ids(grid, &[column]) else {
            // Too many to be ids, unless the name insists; then the limit is reported.
            ids.extend((meaning == Some(Meaning::Contour)).then_some(column));
            continue;
        };
        let is_run = |rows: &Vec<usize>| rows[rows.len() - 1] - rows[0] + 1 == rows.len();
        let is_full = (0..grid.row_count()).all(|row| !grid.text(row, column).is_empty());
        let is_tidy = is_full && groups.iter().all(|rows| rows.len() >= 2 && is_run(rows));
        if meaning == Some(Meaning::Contour) || groups.len() > 1 && is_tidy {
            ids.push(column);
            if is_nameless {
                grid.warn(format!(
                    "{label} is taken to tell contours apart; --split none makes one"
                ));
            }
        } else if groups.len() > 1 && 3 * groups.len() <= grid.row_count() && !is_nameless {
            let number = column + 1;
            grid.warn(format!(
                "{label} is not taken to tell contours apart; --split {number} does so"
            ));
        }
    }
    ids
}

/// The rows with each id, in order of first appearance. An empty cell repeats the one above it.
fn by_ids(grid: &Grid, columns: &[usize]) -> Result<Vec<Vec<usize>>> {
    let mut known = FxHashMap::<Vec<&str>, usize>::default();
    let (mut groups, mut id) = (Vec::<Vec<usize>>::new(), vec![""; columns.len()]);
    for row in 0..grid.row_count() {
        for (part, cell) in id.iter_mut().zip(columns.iter().map(|&c| grid.text(row, c))) {
            *part = if cell.is_empty() { part } else { cell };
        }
        match known.get(&id) {
            Some(&group) => groups[group].push(row),
            None if groups.len() == CONTOURS.most => return Err(CONTOURS.exceeded()),
            None => {
                known.insert(id.clone(), groups.len());
                groups.push(vec![row]);
            }
        }
    }
    Ok(groups)
}

/// Joins the blocks between which one outline plainly goes on.
fn join_stretches(grid: &mut Grid, points: &[Point], blocks: &[Range<usize>]) -> Vec<Range<usize>> {
    if blocks.len() == 1 || blocks.iter().all(|block| block.len() == 1) {
        // A table with a blank line after every row.
        return vec![Range { start: 0, end: points.len() }];
    }
    let step = |row: usize| points[row - 1].distance(points[row]);
    let longest = |block: &Range<usize>| (block.start + 1..block.end).map(step).fold(0.0, f64::max);
    let gap = |block: &Range<usize>| points[block.start].distance(points[block.end - 1]);
    let is_whole = |block: &Range<usize>| block.len() > 2 && gap(block) <= 1.5 * longest(block);

    let (mut joined, mut doubts) = (vec![blocks[0].clone()], [None; 2]);
    for pair in blocks.windows(2) {
        let (before, after, row) = (&pair[0], &pair[1], pair[1].start);
        let last = joined.len() - 1;
        let repeats_start = gap(&joined[last]) == 0.0 && joined[last].len() > 3;
        let is_sure = repeats_start || is_whole(before) && is_whole(after);
        let has_ring = pair.iter().any(|block| block.len() > 4 && is_whole(block));
        let is_near = step(row) <= 2.0 * longest(before).max(longest(after));
        let (fewer, more) = (before.len().min(after.len()), before.len().max(after.len()));
        let is_unfinished = fewer == 2 && more > 2 || step(row) < gap(before).max(gap(after));
        let goes_on = fewer == 1 || !is_sure && !has_ring && is_near && is_unfinished;
        if goes_on {
            joined[last].end = after.end;
        } else {
            joined.push(after.clone());
        }
        if goes_on || !is_sure {
            doubts[usize::from(goes_on)].get_or_insert(row);
        }
    }
    let remedies = [
        "starts a new contour; --split none makes one of all the rows",
        "is passed over, since the outline goes on; --split blocks starts a contour there",
    ];
    for (row, remedy) in doubts.into_iter().zip(remedies) {
        if let Some(place) = row.map(|row| grid.places.name(row)) {
            grid.warn(format!("the blank line before {place} {remedy}"));
        }
    }
    joined
}
