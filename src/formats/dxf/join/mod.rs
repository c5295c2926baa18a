//! Joining loose lines, arcs and splines into contours, in time about proportional to their number.
//!
//! Ends that coincide become the nodes of a graph, whose edges are the open chains. Loose ends are
//! then bridged, nearest first. The rings of the graph are contours, and the rest stays open.
//! If lines overlap in that rest, they are laid end to end and it is joined again.

mod nodes;
mod overlaps;
mod rings;

use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};

use kurbo::{Point, Rect, Vec2};
use rustc_hash::FxHashSet;

use crate::outline::exact::{Chain, Piece};
use nodes::Nodes;

/// The widest gap that is closed by default, as a share of the drawing's size.
const GAP: f64 = 1e-4;

pub(super) struct Joined {
    pub(super) chains: Vec<Chain>,
    /// How many chains were copies of another. Copies would cancel out in an even-odd fill.
    pub(super) copies: usize,
    /// How many lines overlapped others along their length.
    pub(super) overlaps: usize,
    /// The widest gap that was closed, and where, if any was wider than files are usually rounded to.
    pub(super) widest_gap: Option<(f64, Point)>,
}

/// An edge of the graph: an open chain, or without one a bridge over a gap.
struct Edge {
    nodes: [usize; 2],
    chain: Option<Chain>,
    /// Its place among the chains of the file.
    order: usize,
}

/// An edge from one of its ends: twice its index, and one more if it is followed backwards.
type Step = usize;

/// Joins the chains. The results keep the order and direction of their earliest chains.
pub(super) fn join(chains: Vec<Chain>, gap: Option<f64>) -> Joined {
    let scales = Scales::new(&chains);
    let gap = gap.map_or(GAP * scales.size, |gap| gap.min(scales.extent));
    // Only what stays open is searched, since parts that touch along an edge each need that edge.
    let mut first = join_ends(chains, &scales, gap);
    let overlaps = overlaps::resolve(&mut first.chains, gap);
    if overlaps == 0 {
        return first;
    }
    let Joined { chains, copies, widest_gap, .. } = join_ends(first.chains, &scales, gap);
    let widest_gap =
        first.widest_gap.into_iter().chain(widest_gap).max_by(|a, b| a.0.total_cmp(&b.0));
    Joined { chains, copies: first.copies + copies, overlaps, widest_gap }
}

fn join_ends(chains: Vec<Chain>, &Scales { rounding, size, .. }: &Scales, gap: f64) -> Joined {
    let mut nodes = Nodes::new(rounding);
    let (mut edges, mut done) = (Vec::new(), Vec::new());
    let (mut seen, total) = (FxHashSet::default(), chains.len());
    for (order, chain) in chains.into_iter().enumerate() {
        if !seen.insert(fingerprint(&chain, rounding)) {
            continue;
        } else if chain.closed {
            done.push((order, chain));
        } else {
            edges.push(Edge {
                nodes: chain.ends().map(|end| nodes.at(end)),
                chain: Some(chain),
                order,
            });
        }
    }
    let mut copies = total - seen.len();
    // A speck whose ends are one node is only rounding.
    let is_speck = |edge: &Edge| edge.nodes[0] == edge.nodes[1] && edge.length() <= 4.0 * rounding;
    edges.retain(|edge| !is_speck(edge));

    let widest_gap = nodes.bridge(&mut edges, gap).filter(|&(width, _)| width > 0.1 * GAP * size);
    for (steps, closed) in rings::paths(&edges, nodes.points()) {
        let parts = steps.iter().filter(|&step| edges[step / 2].chain.is_some()).count();
        let Some((order, chain)) = assemble(&mut edges, &steps, closed) else { continue };
        // Exploding a polyline may leave both it and its lines.
        if parts == 1 || seen.insert(fingerprint(&chain, rounding)) {
            done.push((order, chain));
        } else {
            copies += parts;
        }
    }
    done.sort_by_key(|&(order, _)| order);
    Joined {
        chains: done.into_iter().map(|(_, chain)| chain).collect(),
        copies,
        overlaps: 0,
        widest_gap,
    }
}

struct Scales {
    /// The distance below which two points are one point, computed twice.
    rounding: f64,
    /// The drawing's diagonal.
    extent: f64,
    /// That, or the length of its lines if that is less because some are strays.
    size: f64,
}

impl Scales {
    fn new(chains: &[Chain]) -> Self {
        let all = chains.iter().map(Chain::hull).reduce(|a, b| a.union(b)).unwrap_or_default();
        let magnitude = all.x0.hypot(all.y0) + diagonal(all);
        let mut sizes: Vec<f64> = chains.iter().map(|chain| diagonal(chain.hull())).collect();
        sizes.sort_by(f64::total_cmp);
        let median = sizes.get(sizes.len().saturating_sub(1) / 2).copied().unwrap_or(0.0);
        let rounding = (1e-7 * median).max(1e-14 * magnitude).max(f64::MIN_POSITIVE);
        let extent = diagonal(all);
        Self { rounding, extent, size: extent.min(chains.iter().map(length).sum()) }
    }
}

/// Without squares, which underflow in a tiny drawing.
fn diagonal(rect: Rect) -> f64 {
    rect.width().hypot(rect.height())
}

/// Roughly.
fn length(chain: &Chain) -> f64 {
    chain.pieces.iter().map(|piece| diagonal(piece.hull())).sum()
}

impl Edge {
    fn length(&self) -> f64 {
        self.chain.as_ref().map_or(0.0, length)
    }
}

/// A number that is the same for copies of a chain, whichever way they run and wherever they start.
fn fingerprint(chain: &Chain, rounding: f64) -> u64 {
    let cell = |point: Point| {
        // The shift keeps round numbers away from the edges of cells.
        let Vec2 { x, y } = (point.to_vec2() / rounding + Vec2::new(0.382, 0.382)).floor();
        [x as i64, y as i64]
    };
    let of_piece = |piece: &Piece| {
        let lean = if let Piece::Arc(arc) = piece { arc.lean() } else { None };
        let Rect { x0, y0, x1, y1 } = piece.hull();
        let mut cells = match lean {
            Some(lean) => [(x0, y0), (x1, y1), (lean, 0.0), (0.0, 0.0)].map(|p| cell(p.into())),
            None => [0.0, 0.25, 0.75, 1.0].map(|u| cell(piece.point(u))),
        };
        if lean.is_none() && (cells[3], cells[2]) < (cells[0], cells[1]) {
            cells.reverse();
        }
        BuildHasherDefault::<DefaultHasher>::default().hash_one(cells)
    };
    chain.pieces.iter().map(of_piece).fold(0, u64::wrapping_add)
}

/// Takes the chains along a path out of their edges, and makes them one.
fn assemble(edges: &mut [Edge], steps: &[Step], closed: bool) -> Option<(usize, Chain)> {
    let earliest = *steps.iter().min_by_key(|&&step| edges[step / 2].order)?;
    let mut steps: Vec<Step> = match earliest % 2 {
        0 => steps.to_vec(),
        _ => steps.iter().rev().map(|step| step ^ 1).collect(),
    };
    if closed {
        let first = steps.iter().position(|step| step / 2 == earliest / 2)?;
        steps.rotate_left(first);
    }
    let mut pieces = Vec::new();
    for step in steps {
        let Some(mut chain) = edges[step / 2].chain.take() else { continue };
        if step % 2 == 1 {
            chain.reverse();
        }
        pieces.append(&mut chain.pieces);
    }
    Some((edges[earliest / 2].order, Chain::new(pieces, closed)?))
}
