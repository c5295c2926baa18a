//! The frame of a drawing sheet, which taken as a contour turns every part into a hole.

use kurbo::{Rect, Size};

use super::wording::rounded;
use crate::drawing::Unit;
use crate::outline::exact::{Chain, Piece};
use crate::outline::nesting::Nesting;

/// In millimetres, the longer side first: A5 to A0, and ANSI A to E.
const PAPERS: [(f64, f64); 11] = [
    (210.0, 148.0),
    (297.0, 210.0),
    (420.0, 297.0),
    (594.0, 420.0),
    (841.0, 594.0),
    (1189.0, 841.0),
    (279.4, 215.9),
    (431.8, 279.4),
    (558.8, 431.8),
    (863.6, 558.8),
    (1117.6, 863.6),
];
/// What the usual margins take from the two sides.
const MARGINS: [(f64, f64); 6] =
    [(0.0, 0.0), (10.0, 10.0), (20.0, 20.0), (30.0, 20.0), (20.0, 30.0), (25.4, 25.4)];
const NAMES: [&str; 5] = ["frame", "border", "sheet", "title", "rahmen"];

/// The inner line of a double frame is at least this share of the outer one each way.
const INNER_LINE: f64 = 0.85;

/// The search for a part with a hole tries this many of the largest contours, and as many in each.
const TRIES: usize = 8;

/// The places of the chains that are to be left out, if `drop` is set. `notes` is told of any frame.
pub(super) fn find(
    chains: &[&Chain],
    unit: Option<Unit>,
    drop: bool,
    notes: &mut Vec<String>,
) -> Vec<usize> {
    let closed = chains.iter().enumerate().filter(|(_, chain)| chain.closed);
    let mut rings: Vec<(usize, Rect)> = closed.map(|(at, chain)| (at, chain.hull())).collect();
    rings.sort_by(|a, b| b.1.area().total_cmp(&a.1.area()));
    let is_frame = |rank: usize| {
        let Some(&(at, bounds)) = rings.get(rank) else { return false };
        let inside = &rings[rank + 1..];
        is_rectangle(chains[at], bounds)
            && (!inside.is_empty() || drop && chains.len() > rank + 1)
            && inside.iter().all(|&(at, _)| holds(bounds, chains[at]))
    };
    if !is_frame(0) {
        notes.extend(drop.then(|| {
            "no rectangle goes round the whole drawing, so there is no frame to leave out".into()
        }));
        return Vec::new();
    }
    let (outer, size) = (rings[0].0, rings[0].1.size());
    let [width, height] = [size.width, size.height].map(|side| rounded(side, 5, side));
    if drop {
        let is_double = is_frame(1) && rings.len() > 2 && {
            let inner = rings[1].1.size();
            inner.width > INNER_LINE * size.width && inner.height > INNER_LINE * size.height
        };
        notes.push(format!("the frame of {width} x {height} is left out"));
        return rings[..1 + usize::from(is_double)].iter().map(|&(at, _)| at).collect();
    }
    let layer = chains[outer].labels(0).all().first().map(|label| label.layer.to_lowercase());
    let is_named = layer.is_some_and(|layer| NAMES.iter().any(|name| layer.contains(name)));
    if is_named || is_paper(size, unit) || has_island(chains, &rings[1..]) {
        notes.push(format!(
            "the rectangle of {width} x {height} round everything may be a sheet's frame, which \
             turns the parts into holes; `ShapeReader::drop_frame(true)` leaves it out"
        ));
    }
    Vec::new()
}

fn holds(bounds: Rect, chain: &Chain) -> bool {
    let slack = 1e-3 * bounds.size().min_side();
    bounds.inflate(slack, slack).contains_rect(chain.hull()) || bounds.contains_rect(chain.bounds())
}

fn is_rectangle(chain: &Chain, bounds: Rect) -> bool {
    let from_corner = |piece: &Piece, u| piece.point(u) - bounds.origin();
    let twice: f64 =
        chain.pieces.iter().map(|p| from_corner(p, 0.0).cross(from_corner(p, 1.0))).sum();
    chain.pieces.iter().all(Piece::is_line) && 0.5 * twice.abs() > 0.999 * bounds.area()
}

/// Many files state the wrong unit, so millimetres and inches are always tried.
fn is_paper(size: Size, unit: Option<Unit>) -> bool {
    [Unit::Millimetre, Unit::Inch].into_iter().chain(unit).any(|unit| {
        let size = size * unit.millimetres();
        PAPERS.iter().any(|(long, short)| {
            MARGINS
                .iter()
                .any(|(a, b)| (long - a - size.max_side()).hypot(short - b - size.min_side()) < 0.6)
        })
    })
}

/// Whether one of the rings holds another. In a plate's hole that would be a loose island, so it is
/// more likely a hole in a part.
fn has_island(chains: &[&Chain], rings: &[(usize, Rect)]) -> bool {
    rings.iter().enumerate().take(TRIES).any(|(rank, &(outer, bounds))| {
        let inside = rings[rank + 1..].iter().filter(|(_, inner)| bounds.contains_rect(*inner));
        inside.take(TRIES).any(|&(inner, _)| {
            let curves =
                [outer, inner].map(|at| chains[at].curve(1e-4 * bounds.size().max_side(), &mut 0));
            let [Ok(outer), Ok(inner)] = curves else { return false };
            Nesting::new(&[outer, inner]).is_ok_and(|nesting| nesting.outermost().count() == 1)
        })
    })
}
