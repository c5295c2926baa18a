//! Joining loose lines, arcs and splines into contours, in time about proportional to their number.
//!
//! Ends that coincide become the nodes of a graph, whose edges are the open chains. Loose ends are
//! then bridged, nearest first. The rings of the graph are contours, and the rest stays open.
//! If lines overlap in that rest, they are laid end to end and it is joined again.

mod copies;
mod edge;
mod grid;
mod nodes;
mod overlaps;
mod rings;

use kurbo::Point;

use crate::drawing::Unit;
use crate::error::Result;
use crate::outline::bounding_box;
use crate::outline::exact::Chain;
use edge::{Edge, Step, diagonal, length};
use nodes::{Gaps, Nodes};

/// The widest gap that is closed by default, as a share of the drawing's size.
const GAP: f64 = 1e-4;

/// In millimetres. No cutter leaves a narrower tab, and no sheet is larger; a drawing that is has the
/// wrong unit, or is not for cutting.
const NARROWEST_TAB: f64 = 0.08;
const LARGEST_SHEET: f64 = 20_000.0;

pub(super) struct Joined {
    pub(super) chains: Vec<Chain>,
    /// How many chains were copies of another on the same layer.
    pub(super) copies: usize,
    /// How many lines overlapped others along their length.
    pub(super) overlaps: usize,
    /// The widest gap that was closed, and where, if any was wider than files are usually rounded to.
    pub(super) widest_gap: Option<(f64, Point)>,
    /// How many gaps were left open as holding tabs, and where the first is.
    pub(super) tabs: Option<(usize, Point)>,
}

/// Joins the chains. The results keep the order and direction of their earliest chains.
pub(super) fn join(chains: Vec<Chain>, gap: Option<f64>, unit: Option<Unit>) -> Result<Joined> {
    let scales = Scales::new(&chains);
    let millimetres = unit.map_or(1.0, Unit::millimetres);
    let is_sheet = scales.size * millimetres <= LARGEST_SHEET;
    let tab = NARROWEST_TAB / if is_sheet { millimetres } else { millimetres.min(1.0) };
    let gaps = match gap {
        Some(gap) => Gaps { widest: gap.min(scales.extent), tab: f64::INFINITY },
        None => Gaps { widest: GAP * scales.size, tab },
    };
    // Only what stays open is searched, since parts that touch along an edge each need that edge.
    let mut first = join_ends(chains, &scales, gaps)?;
    let overlaps = overlaps::resolve(&mut first.chains, gaps.widest.max(scales.rounding));
    if overlaps == 0 {
        return Ok(first);
    }
    let second = join_ends(first.chains, &scales, gaps)?;
    let widest_gap =
        first.widest_gap.into_iter().chain(second.widest_gap).max_by(|a, b| a.0.total_cmp(&b.0));
    Ok(Joined { copies: first.copies + second.copies, overlaps, widest_gap, ..second })
}

fn join_ends(
    chains: Vec<Chain>,
    &Scales { rounding, size, .. }: &Scales,
    gaps: Gaps,
) -> Result<Joined> {
    let mut chains: Vec<(Chain, usize)> = chains.into_iter().zip(0..).collect();
    let mut copies = copies::merge(&mut chains, rounding, |_| 1);
    let (mut open, mut done) = (Vec::with_capacity(chains.len()), Vec::new());
    for (chain, order) in chains {
        if chain.closed {
            done.push((chain, (order, 1)));
        } else {
            open.push((chain.ends(), Edge::new(chain, order)));
        }
    }
    sort_by_place(&mut open);
    let mut nodes = Nodes::new(rounding, open.len());
    let linked =
        |(ends, edge): ([Point; 2], Edge)| Edge { nodes: ends.map(|end| nodes.at(end)), ..edge };
    let mut edges: Vec<Edge> = open.into_iter().map(linked).collect();
    // A speck whose ends are one node is only rounding.
    edges.retain(|edge| edge.nodes[0] != edge.nodes[1] || edge.length > 4.0 * rounding);
    let bridged = nodes.bridge(&mut edges, gaps);
    copies += copies::merge_runs(&mut edges, nodes.points().len())?;
    for (steps, closed) in rings::paths(&edges, nodes.points()) {
        let parts = steps.iter().filter(|&step| edges[step / 2].chain.is_some()).count();
        done.extend(
            assemble(&mut edges, &steps, closed).map(|(order, chain)| (chain, (order, parts))),
        );
    }
    // Exploding a polyline may leave both it and its lines.
    done.sort_by_key(|&(_, (order, parts))| (parts > 1, order));
    copies += copies::merge(&mut done, rounding, |&(_, parts)| parts);
    done.sort_by_key(|&(_, (order, _))| order);
    Ok(Joined {
        chains: done.into_iter().map(|(chain, _)| chain).collect(),
        copies,
        overlaps: 0,
        widest_gap: bridged.widest.filter(|&(width, _)| width > 0.1 * GAP * size),
        tabs: bridged.tabs.first().map(|&first| (bridged.tabs.len(), first)),
    })
}

/// Makes edges that are near one another in the drawing near in memory too. In a large file of lines
/// in no order, each step along a ring would otherwise miss the processor's cache.
fn sort_by_place(edges: &mut [([Point; 2], Edge)]) {
    /// The edges in each square of the grid, on average.
    const SHARE: usize = 256;
    let across = (edges.len() / SHARE).isqrt();
    if across > 1 {
        let all = bounding_box(edges.iter().map(|(ends, _)| ends[0]));
        let side = all.size().max_side() / across as f64;
        edges.sort_by_cached_key(|(ends, _)| {
            let square = (ends[0] - all.origin()) / side;
            (square.y as u32, square.x as u32)
        });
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
        pieces.extend(chain.into_labelled());
    }
    Some((edges[earliest / 2].order, Chain::of(pieces, closed)?))
}
