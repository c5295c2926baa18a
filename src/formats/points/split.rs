//! Which rows make each contour.

use std::ops::Range;

use kurbo::Point;
use rustc_hash::{FxHashMap, FxHashSet};

use super::axes::Axes;
use super::settings::Split;
use crate::error::Result;
use crate::formats::table::Grid;
use crate::formats::table::header::Meaning;
use crate::limits::Limit;

const CONTOURS: Limit = Limit::new(250_000, "contours in a point file");

/// The rows of each contour.
pub(super) fn split(
    grid: &mut Grid,
    axes: &Axes,
    points: &[Point],
    split: &Split,
) -> Result<Vec<Vec<usize>>> {
    let ids = match split {
        Split::Auto => id_columns(grid, axes, points),
        Split::Column(name) => vec![grid.find(name)?],
        Split::None | Split::Blocks => Vec::new(),
    };
    if !ids.is_empty() {
        return by_ids(grid, &ids);
    }
    let mut blocks = blocks(if *split == Split::None { &[] } else { &grid.breaks }, points.len());
    if *split == Split::Auto && !grid.form.has_lists() {
        blocks = match blocks.len() {
            1 => hinted_rings(grid, points).unwrap_or(blocks),
            _ => join_stretches(grid, points, &blocks),
        };
    }
    CONTOURS.check(blocks.len() as f64)?;
    Ok(blocks.into_iter().map(Range::collect).collect())
}

fn blocks(breaks: &[usize], rows: usize) -> Vec<Range<usize>> {
    let ends = breaks.iter().copied().filter(|&row| row > 0).chain([rows]);
    ends.scan(0, |start, end| Some(std::mem::replace(start, end)..end)).collect()
}

fn longest_step(points: &[Point]) -> f64 {
    points.windows(2).map(|pair| pair[0].distance(pair[1])).fold(0.0, f64::max)
}

/// The distance from the last point back to the first.
fn gap(points: &[Point]) -> f64 {
    points[0].distance(points[points.len() - 1])
}

/// Whether points come back to about a step from where they started.
fn is_ring(points: &[Point]) -> bool {
    points.len() > 2 && gap(points) <= 1.5 * longest_step(points)
}

/// The blocks between comments, or between the restarts of an index, if each is a ring.
fn hinted_rings(grid: &mut Grid, points: &[Point]) -> Option<Vec<Range<usize>>> {
    let restarts = |column: usize| {
        let values = &grid.values[column];
        (1..values.len()).filter(|&row| values[row] == values[0]).collect()
    };
    let counters = grid.columns().filter(|&column| grid.is_counter(column)).map(restarts);
    let mut hints =
        counters.chain([grid.remarks.clone()]).map(|hint: Vec<_>| blocks(&hint, points.len()));
    let is_long_ring = |block: &Range<usize>| block.len() > 3 && is_ring(&points[block.clone()]);
    let rings = hints.find(|blocks| blocks.len() > 1 && blocks.iter().all(is_long_ring))?;
    let place = grid.places.name(rings[1].start);
    grid.warn(format!(
        "{place} is taken to start a new contour; `ShapeReader::split(Split::None)` makes one of all the rows"
    ));
    Some(rings)
}

/// The columns that say which contour a row is on.
fn id_columns(grid: &mut Grid, axes: &Axes, points: &[Point]) -> Vec<usize> {
    let mut ids = Vec::new();
    let marks = [axes.corner, super::circle::column(grid)];
    for column in grid.columns().filter(|c| !axes.uses(*c) && !marks.contains(&Some(*c))) {
        let meaning = grid.meaning(column);
        if meaning == Some(Meaning::Contour) {
            ids.push(column);
        }
        if !matches!(meaning, None | Some(Meaning::Id)) {
            continue;
        }
        let (label, number) = (grid.label(column), column + 1);
        let Some(runs) = runs(grid, column).filter(|runs| runs.len() > 1) else { continue };
        let mut seen = FxHashSet::default();
        let is_id = |run: &Range<usize>| {
            let id = grid.text(run.start, column);
            // With no name to go by, the column could as well give the phases of a cam.
            !id.is_empty()
                && seen.insert(id)
                && (meaning.is_some() || is_ring(&points[run.clone()]))
        };
        let is_id = runs.iter().all(is_id);
        ids.extend(is_id.then_some(column));
        if is_id && meaning.is_none() {
            grid.warn(format!("{label} is taken to tell contours apart; `ShapeReader::split(Split::None)` makes one"));
        } else if !is_id && (meaning.is_some() || column < axes.columns[0]) {
            grid.warn(format!(
                "{label} is not taken to tell contours apart; `ShapeReader::split({number})` does so"
            ));
        }
    }
    ids
}

/// The stretches of rows over which a column stays the same, unless one is a single row.
fn runs(grid: &Grid, column: usize) -> Option<Vec<Range<usize>>> {
    let (mut breaks, mut last) = (vec![0], grid.text(0, column));
    for row in 1..grid.row_count() {
        let cell = grid.text(row, column);
        if cell != std::mem::replace(&mut last, cell) {
            if breaks.last() == Some(&(row - 1)) {
                return None;
            }
            breaks.push(row);
        }
    }
    Some(blocks(&breaks, grid.row_count())).filter(|runs| runs.iter().all(|run| run.len() > 1))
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
    if blocks.iter().all(|block| block.len() == 1) {
        // A table with a blank line after every row.
        return self::blocks(&[], points.len());
    }
    let (mut joined, mut doubts) = (vec![blocks[0].clone()], [None; 2]);
    for pair in blocks.windows(2) {
        let (row, last) = (pair[1].start, joined.len() - 1);
        let both @ [before, after] = [0, 1].map(|at| &points[pair[at].clone()]);
        let so_far = &points[joined[last].clone()];
        let is_sure = so_far.len() > 3 && gap(so_far) == 0.0 || both.into_iter().all(is_ring);
        let has_ring = both.into_iter().any(|block| block.len() > 3 && is_ring(block));
        let step = points[row - 1].distance(points[row]);
        let is_near = step <= 2.0 * longest_step(before).max(longest_step(after));
        let (fewer, more) = (before.len().min(after.len()), before.len().max(after.len()));
        let is_unfinished = fewer == 2 && more > 2 || step < gap(before).max(gap(after));
        // Uneven points look like a ring even without their first or last few.
        let joined_gaps = step + before[0].distance(after[after.len() - 1]);
        let completes = 8 * fewer < more && joined_gaps < gap(before) + gap(after);
        let goes_on =
            fewer == 1 || !is_sure && is_near && (completes || !has_ring && is_unfinished);
        if goes_on {
            joined[last].end = pair[1].end;
        } else {
            joined.push(pair[1].clone());
        }
        if goes_on || !is_sure {
            doubts[usize::from(goes_on)].get_or_insert(row);
        }
    }
    let remedies = [
        "starts a new contour; `ShapeReader::split(Split::None)` makes one of all the rows",
        "is passed over, since the outline goes on; `ShapeReader::split(Split::Blocks)` starts a contour there",
    ];
    for (row, remedy) in doubts.into_iter().zip(remedies) {
        if let Some(place) = row.map(|row| grid.places.name(row)) {
            grid.warn(format!("the blank line before {place} {remedy}"));
        }
    }
    joined
}
