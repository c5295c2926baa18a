//! The raw offset of a ring: each piece moved sideways, and joined to the next, loops and all.
//!
//! ```text
//!      convex corner              concave corner            an arc that is too tight
//!     ┄┄┄┄┄┄┄╮                  │ ┊                           ╲┊   ┊╱
//!     ─────┐ ┊  an arc about    │┄┼┄┄┄  the sides are cut      ╲╲ ╱╱   the path goes by
//!          │ ┊  the corner      └─┴───  where they cross        ╰─╯    way of its centre
//! ```
//!
//! Where two sides are too short to cross, the path goes by way of the corner. So it winds as the
//! ring does, and once more round the strip that each piece sweeps, whichever way it is moved.

use std::f64::consts::PI;

use kurbo::{Point, Vec2};

use crate::outline::arc::Arc;
use crate::outline::arcs::angle;
use crate::outline::exact::{Chain, Piece};

/// A line or a circular arc, and what becomes of it.
struct Side<'a> {
    piece: &'a Piece,
    curvature: f64,
    /// It is `None` for an arc whose radius is used up.
    moved: Option<Piece>,
    /// The shares of `moved` that are left once its corners are cut.
    kept: [f64; 2],
}

/// Moves a ring of lines and circular arcs `distance` to its right. Gaps of up to `weld` are left for
/// [`Chain::curve`] to close.
pub(super) fn raw(ring: &Chain, distance: f64, weld: f64) -> Option<Chain> {
    let mut sides: Vec<Side<'_>> = ring.pieces.iter().map(|p| Side::new(p, distance)).collect();
    let count = sides.len();
    let mut joins = Vec::with_capacity(count);
    for before in 0..count {
        let after = (before + 1) % count;
        let (a, b) = (&sides[before], &sides[after]);
        let (from, to, turn) = (a.beside(1.0, distance), b.beside(0.0, distance), a.turn_to(b));
        let corner = b.piece.point(0.0);
        let is_concave = turn * distance < 0.0;
        joins.push(
            if is_concave
                && count > 1
                && let Some([u, v]) = a.crossing(b, turn, distance)
            {
                (sides[before].kept[1], sides[after].kept[0]) = (u, v);
                [None, None]
            } else if from.distance(to) <= weld || turn == 0.0 {
                [None, None]
            } else if is_concave {
                [Piece::line(from, corner), Piece::line(corner, to)]
            } else {
                [Some(Piece::Arc(Arc::bulged(from, to, (0.25 * turn).tan()))), None]
            },
        );
    }
    let pieces = sides.iter().zip(joins).enumerate().flat_map(|(index, (side, join))| {
        let pieces = side.pieces(distance).into_iter().chain(join).flatten();
        pieces.map(move |piece| (piece, ring.labels(index).clone()))
    });
    Chain::of(pieces, true)
}

/// The derivative of a line or an arc, by a parameter from 0 to 1.
fn velocity(piece: &Piece, u: f64) -> Vec2 {
    match piece {
        Piece::Arc(arc) => arc.derivative(u),
        line => line.point(1.0) - line.point(0.0),
    }
}

impl<'a> Side<'a> {
    fn new(piece: &'a Piece, distance: f64) -> Self {
        /// An arc that shrinks to this share of its radius is a point.
        const USED_UP: f64 = 1e-9;
        let mut side = Self { piece, curvature: 0.0, moved: None, kept: [0.0, 1.0] };
        let [start, end] = [0.0, 1.0].map(|u| side.beside(u, distance));
        if let Piece::Arc(arc) = piece {
            side.curvature = arc.turn().signum() / arc.radius();
            let factor = 1.0 + distance * side.curvature;
            let end = if arc.is_whole() { start } else { end };
            side.moved =
                (factor > USED_UP).then(|| Piece::Arc(arc.grown(factor).between(start, end)));
        } else {
            side.moved = Piece::line(start, end);
        }
        side
    }

    fn beside(&self, u: f64, distance: f64) -> Point {
        self.piece.point(u) - distance * velocity(self.piece, u).normalize().turn_90()
    }

    fn turn_to(&self, next: &Self) -> f64 {
        /// In radians.
        const ROUNDING: f64 = 1e-7;
        let turn = angle(velocity(self.piece, 1.0), velocity(next.piece, 0.0));
        if turn.abs() < 0.01 * ROUNDING {
            return 0.0;
        }
        // At a cusp, only the way that the sides part tells a horn from a notch.
        if turn.abs() > PI - ROUNDING {
            PI.copysign(-self.curvature - next.curvature)
        } else {
            turn
        }
    }

    /// The parameters at which the moved sides cross, by Newton's method, if that is within the half
    /// of each that is next to their corner.
    fn crossing(&self, next: &Self, turn: f64, distance: f64) -> Option<[f64; 2]> {
        const STEPS: usize = 8;
        let (a, b) = (self.moved.as_ref()?, next.moved.as_ref()?);
        // This is exact for two lines.
        let cut = (distance * (0.5 * turn).tan()).abs();
        let (mut u, mut v) =
            (1.0 - cut / velocity(a, 1.0).length(), cut / velocity(b, 0.0).length());
        let rounding =
            1e-12 * distance.abs() + 8.0 * f64::EPSILON * b.point(0.0).to_vec2().length();
        for _ in 0..STEPS {
            let (apart, along_a, along_b) =
                (b.point(v) - a.point(u), velocity(a, u), velocity(b, v));
            if apart.length() <= rounding {
                return (0.5 < u && u <= 1.0 && (0.0..0.5).contains(&v)).then_some([u, v]);
            }
            u += apart.cross(along_b) / along_a.cross(along_b);
            v += apart.cross(along_a) / along_a.cross(along_b);
        }
        None
    }

    fn pieces(&self, distance: f64) -> [Option<Piece>; 2] {
        let [from, to] = self.kept;
        match (&self.moved, self.piece) {
            (Some(whole), _) if self.kept == [0.0, 1.0] => [Some(whole.clone()), None],
            (Some(Piece::Arc(arc)), _) => [Some(Piece::Arc(arc.part(from, to))), None],
            (Some(line), _) => [Piece::line(line.point(from), line.point(to)), None],
            (None, Piece::Arc(arc)) => {
                let [start, end] = [0.0, 1.0].map(|u| self.beside(u, distance));
                [Piece::line(start, arc.centre()), Piece::line(arc.centre(), end)]
            }
            (None, _) => [None, None],
        }
    }
}
