//! Single-line fonts, whose glyphs are strokes for a pen or an engraver and not outlines to fill.
//!
//! Font formats close every contour. Such a font either retraces each stroke back to its start, or
//! relies on the reader to leave the closing line out. Only the first can be recognized.

use kurbo::{BezPath, Line, ParamCurve, PathEl, PathSeg, Point};
use rustc_hash::FxHashSet;

use crate::error::Result;
use crate::font::{Font, GlyphId};

/// Letters with no loop, which a single-line font can draw only by retracing or leaving open.
const OPEN_LETTERS: &str = "ILHTlvx1一";

/// A contour of more segments than this is not searched for lines that pass through its points.
const SHORT_CONTOUR: usize = 256;

/// How many of a font's letters are retraced strokes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Retraced {
    None,
    Some,
    All,
}

impl Retraced {
    /// Judges by the [`OPEN_LETTERS`], or in a font with none of them by its first glyphs.
    pub(super) fn of(font: &Font) -> Self {
        let mut sample: Vec<_> = OPEN_LETTERS.chars().filter_map(|c| font.glyph(c)).collect();
        if sample.is_empty() {
            let spaces = [' ', '\u{a0}'].map(|space| font.glyph(space));
            let first = (1..font.glyph_count().min(16)).map(GlyphId);
            sample.extend(first.filter(|&glyph| !spaces.contains(&Some(glyph))));
        }
        let paths = sample.iter().filter_map(|&glyph| font.path(glyph, font.units_per_em()).ok());
        let all: Vec<_> = paths.filter(|p| !p.is_empty()).map(|p| is_retraced(&p)).collect();
        match all.iter().filter(|&&retraced| retraced).count() {
            0 => Self::None,
            count if count == all.len() => Self::All,
            _ => Self::Some,
        }
    }
}

/// Whether every contour of a glyph comes back the way that it went.
pub(super) fn is_retraced(path: &BezPath) -> bool {
    contours(path).all(|contour| once(contour).is_some())
}

/// A glyph as strokes, in font units. A retraced contour is drawn once. Any other is left open if
/// `stays_open`, unless it ends where it began.
pub(super) fn strokes(font: &Font, glyph: GlyphId, stays_open: bool) -> Result<BezPath> {
    let closed = font.path(glyph, font.units_per_em())?;
    let other = if stays_open { &font.open_path(glyph, font.units_per_em())? } else { &closed };
    let stroke = |(closed, other): (_, &[PathEl])| {
        once(closed).unwrap_or_else(|| other.iter().copied().collect())
    };
    Ok(contours(&closed).zip(contours(other)).flat_map(stroke).collect())
}

fn contours(path: &BezPath) -> impl Iterator<Item = &[PathEl]> {
    path.elements().chunk_by(|_, next| !matches!(next, PathEl::MoveTo(_)))
}

/// A closed contour without the way back, if it has each of its segments in both directions.
fn once(contour: &[PathEl]) -> Option<BezPath> {
    let key = |segment: PathSeg| {
        let points = [0.0, 0.5, 1.0].map(|t| segment.eval(t));
        // To a 64th of a font unit, since the two directions round differently. The steps lie at
        // 0.7 of a 64th, away from the whole and half values that coordinates mostly have.
        points.map(|point| [point.x, point.y].map(|value| (value * 64.0 + 0.3).floor() as i64))
    };
    let mut segments = split_at_points(kurbo::segments(contour.iter().copied()).collect());
    let all: FxHashSet<_> = segments.iter().copied().map(key).collect();
    if !segments.iter().all(|segment| all.contains(&key(segment.reverse()))) {
        return None;
    }
    // From a free end, a stroke without branches is drawn in one piece.
    let count = segments.len();
    let turns =
        |&at: &usize| key(segments[(at + count - 1) % count].reverse()) == key(segments[at]);
    let free_end = (0..count).find(turns).unwrap_or(0);
    segments.rotate_left(free_end);
    let mut drawn = FxHashSet::default();
    segments.retain(|&own| !drawn.contains(&key(own.reverse())) && drawn.insert(key(own)));
    Some(BezPath::from_path_segments(segments.into_iter()))
}

/// Cuts each line at the contour's points that lie on it, as where the stem of a `T` meets its bar,
/// so that the way out and the way back have the same segments. Lines of no length are dropped.
fn split_at_points(segments: Vec<PathSeg>) -> Vec<PathSeg> {
    let is_short = segments.len() <= SHORT_CONTOUR;
    let points: Vec<_> = segments.iter().filter(|_| is_short).map(PathSeg::start).collect();
    let split = |segment: PathSeg| {
        let PathSeg::Line(Line { p0, p1 }) = segment else { return vec![segment] };
        let is_on = |&point: &Point| {
            (point - p0).cross(p1 - p0) == 0.0 && (point - p0).dot(point - p1) < 0.0
        };
        let mut stops: Vec<_> = points.iter().copied().filter(is_on).chain([p0, p1]).collect();
        stops.sort_by(|a, b| a.distance_squared(p0).total_cmp(&b.distance_squared(p0)));
        stops.dedup();
        stops.windows(2).map(|ends| Line::new(ends[0], ends[1]).into()).collect()
    };
    segments.into_iter().flat_map(split).collect()
}
