//! A seeded generator of outlines whose truth is known, and of the points that people list for them.

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use fairline::kurbo::{Affine, Point, Vec2};

use crate::common::Random;

/// A smooth stretch of an outline, over a parameter from 0 to 1.
struct Piece {
    at: Box<dyn Fn(f64) -> Point>,
    /// The parameters of the points that are listed, from 0 and short of 1.
    stops: Vec<f64>,
}

/// An outline about 100 across.
pub struct Outline {
    pieces: Vec<Piece>,
    pub closed: bool,
    place: Affine,
}

pub struct Corner {
    pub at: Point,
    /// In degrees.
    pub turn: f64,
    /// The length of the shorter of the two pieces that meet there.
    pub arm: f64,
}

pub type Family = fn(&mut Random) -> Outline;

pub const FAMILIES: [(&str, Family); 7] = [
    ("Smooth rings", ring),
    ("Waves", wave),
    ("Polygons", polygon),
    ("Rounded plates", plate),
    ("Slots", slot),
    ("Links", link),
    ("Gears", gear),
];

pub fn whole(random: &mut Random, least: usize, most: usize) -> usize {
    random.between(least as f64, most as f64 + 1.0) as usize
}

fn even(steps: usize) -> Vec<f64> {
    (0..steps).map(|step| step as f64 / steps as f64).collect()
}

/// Stops that fall anywhere, so that one gap may be hundreds of times the next.
fn scattered(random: &mut Random, steps: usize) -> Vec<f64> {
    let mut stops: Vec<f64> = (1..steps).map(|_| random.between(0.0, 1.0)).chain([0.0]).collect();
    stops.sort_by(f64::total_cmp);
    stops
}

fn polar(radius: f64, angle: f64) -> Point {
    (radius * Vec2::from_angle(angle)).to_point()
}

fn line(from: Point, to: Point, stops: Vec<f64>) -> Piece {
    Piece { at: Box::new(move |t| from.lerp(to, t)), stops }
}

fn arc(centre: (f64, f64), radius: f64, [from, to]: [f64; 2], steps: usize) -> Piece {
    let at = move |t: f64| polar(radius, from + t * (to - from)) + Vec2::from(centre);
    Piece { at: Box::new(at), stops: even(steps) }
}

fn ring(random: &mut Random) -> Outline {
    let squash = random.between(0.45, 1.0);
    let lobes = [2.0, 3.0, 4.0, 5.0].map(|lobes: f64| {
        (lobes, random.between(-0.2, 0.2).max(0.0) * 2.0 / lobes, random.between(0.0, TAU))
    });
    let at = move |t: f64| {
        let swell = lobes.iter().map(|(n, depth, phase)| depth * (n * TAU * t + phase).cos());
        Affine::scale_non_uniform(1.0, squash) * polar(50.0 * (1.0 + swell.sum::<f64>()), TAU * t)
    };
    let steps = whole(random, 30, 120);
    let stops = scattered(random, steps);
    Outline::new(vec![Piece { at: Box::new(at), stops }], true, random)
}

fn wave(random: &mut Random) -> Outline {
    let (cycles, slope) = (random.between(0.7, 2.5), random.between(0.5, 3.0));
    let (phase, height) = (random.between(0.0, TAU), slope * 100.0 / (TAU * cycles));
    let at = move |t: f64| Point::new(100.0 * t, height * (TAU * cycles * t + phase).sin());
    let steps = (cycles * random.between(20.0, 50.0)) as usize;
    let stops = scattered(random, steps);
    Outline::new(vec![Piece { at: Box::new(at), stops }], false, random)
}

/// Three to ten corners, each of which turns by 30° to 150°.
fn polygon(random: &mut Random) -> Outline {
    let count = whole(random, 3, 10);
    let corners = loop {
        let mut corner = |i: usize| {
            let angle = TAU * (i as f64 + random.between(-0.3, 0.3)) / count as f64;
            polar(random.between(25.0, 55.0), angle)
        };
        let corners: Vec<Point> = (0..count).map(&mut corner).collect();
        let side = |i: usize| (corners[(i + 1) % count] - corners[i % count]).normalize();
        if (0..count).all(|i| side(i).dot(side(i + 1)).abs() < 0.866) {
            break corners;
        }
    };
    let (step, is_even) = (random.between(2.0, 20.0), random.between(0.0, 1.0) < 0.6);
    let mut side = |i: usize| {
        let (from, to) = (corners[i], corners[(i + 1) % count]);
        let steps = (from.distance(to) / step).ceil().max(2.0) as usize;
        line(from, to, if is_even { even(steps) } else { scattered(random, steps) })
    };
    let pieces = (0..count).map(&mut side).collect();
    Outline::new(pieces, true, random)
}

/// Arcs joined by lines. In two outlines of three, only the ends of each line are listed.
fn joined(arcs: Vec<Piece>, random: &mut Random) -> Outline {
    let step = if random.between(0.0, 3.0) < 2.0 { 1e9 } else { random.between(3.0, 20.0) };
    let starts: Vec<Point> = arcs.iter().map(|arc| (arc.at)(0.0)).collect();
    let with_line = |(i, arc): (usize, Piece)| {
        let (from, to) = ((arc.at)(1.0), starts[(i + 1) % starts.len()]);
        [arc, line(from, to, even((from.distance(to) / step).ceil() as usize))]
    };
    Outline::new(arcs.into_iter().enumerate().flat_map(with_line).collect(), true, random)
}

fn plate(random: &mut Random) -> Outline {
    let (x, y) = (random.between(30.0, 45.0), random.between(10.0, 35.0));
    let (radius, steps) = (random.between(3.0, 15.0), whole(random, 3, 10));
    let corner = |(i, centre): (u8, (f64, f64))| {
        arc(centre, radius, [i, i + 1].map(|quarter| FRAC_PI_2 * f64::from(quarter)), steps)
    };
    joined((0..).zip([(x, y), (-x, y), (-x, -y), (x, -y)]).map(corner).collect(), random)
}

fn slot(random: &mut Random) -> Outline {
    let (radius, steps) = (random.between(4.0, 25.0), whole(random, 4, 18));
    let end = |x: f64, from: f64| arc((x, 0.0), radius, [from, from + PI], steps);
    joined(vec![end(50.0 - radius, -FRAC_PI_2), end(radius - 50.0, FRAC_PI_2)], random)
}

/// Two arcs of different radii. The lines are their tangents, or else join two half circles.
fn link(random: &mut Random) -> Outline {
    let (large, small) = (random.between(15.0, 25.0), random.between(5.0, 10.0));
    let apart = 100.0 - large - small;
    let is_tangent = random.between(0.0, 1.0) < 0.5;
    let half = if is_tangent { ((large - small) / apart).acos() } else { FRAC_PI_2 };
    let steps = [whole(random, 4, 16), whole(random, 4, 16)];
    let arcs = vec![
        arc((apart, 0.0), small, [-half, half], steps[0]),
        arc((0.0, 0.0), large, [half, TAU - half], steps[1]),
    ];
    joined(arcs, random)
}

/// Teeth with straight flanks or involute ones, whose tips and roots are lines or arcs.
fn gear(random: &mut Random) -> Outline {
    let teeth = whole(random, 8, 24);
    let pitch = TAU / teeth as f64;
    let (root, tip) = (50.0 - random.between(0.4, 0.6) * 50.0 * pitch.min(0.3), 50.0);
    let is_involute = random.between(0.0, 1.0) < 0.5;
    let flank_steps = if is_involute { whole(random, 4, 8) } else { whole(random, 1, 3) };
    let land_steps = if is_involute || flank_steps > 1 { whole(random, 1, 4) } else { 1 };
    let base = random.between(0.96, 0.995) * root;
    let involute = move |radius: f64| (base / radius).acos().tan() - (base / radius).acos();
    let lean =
        if is_involute { involute(tip) - involute(root) } else { random.between(0.1, 0.2) * pitch };
    let land = (pitch - 2.0 * lean) * random.between(0.4, 0.6);
    let flank = |[(r0, a0), (r1, a1)]: [(f64, f64); 2]| {
        let at = move |t: f64| {
            let radius = r0 + t * (r1 - r0);
            let share = (involute(radius) - involute(r0)) / (involute(r1) - involute(r0));
            polar(radius, a0 + share * (a1 - a0))
        };
        let straight = line(polar(r0, a0), polar(r1, a1), even(flank_steps));
        if is_involute { Piece { at: Box::new(at), ..straight } } else { straight }
    };
    let across = |radius: f64, [from, to]: [f64; 2]| match land_steps {
        1 => line(polar(radius, from), polar(radius, to), even(1)),
        steps => arc((0.0, 0.0), radius, [from, to], steps),
    };
    let tooth = |i: usize| {
        let [a, b, c, d, e] = [0.0, lean, lean + land, 2.0 * lean + land, pitch]
            .map(|angle| angle + pitch * i as f64);
        [
            flank([(root, a), (tip, b)]),
            across(tip, [b, c]),
            flank([(tip, c), (root, d)]),
            across(root, [d, e]),
        ]
    };
    Outline::new((0..teeth).flat_map(tooth).collect(), true, random)
}

impl Outline {
    /// One outline in three stays square to the axes, where rounding leaves its sides exact.
    fn new(pieces: Vec<Piece>, closed: bool, random: &mut Random) -> Self {
        let shift = Vec2::new(random.between(0.0, 100.0), random.between(0.0, 100.0));
        let place = Affine::rotate(random.between(-PI, TAU).max(0.0)).then_translate(shift);
        Self { pieces, closed, place }
    }

    fn at(&self, stops: impl Fn(&Piece) -> Vec<f64>) -> Vec<Point> {
        let each =
            |piece: &Piece| stops(piece).into_iter().map(|t| (piece.at)(t)).collect::<Vec<_>>();
        let end = self.pieces.last().filter(|_| !self.closed).map(|piece| (piece.at)(1.0));
        self.pieces.iter().flat_map(each).chain(end).map(|point| self.place * point).collect()
    }

    /// Whether it is one smooth piece.
    pub fn is_smooth(&self) -> bool {
        self.pieces.len() == 1
    }

    /// The points that a person or a CAD program would list.
    pub fn listed(&self) -> Vec<Point> {
        self.at(|piece| piece.stops.clone())
    }

    /// Points about `step` apart, the ends of the pieces among them.
    pub fn truth(&self, step: f64) -> Vec<Point> {
        self.at(|piece| {
            let chord = |t: &f64| (piece.at)(*t).distance((piece.at)(t + 1.0 / 32.0));
            even((even(32).iter().map(chord).sum::<f64>() / step).ceil() as usize)
        })
    }

    /// Points `step` apart that pay no heed to the corners, as a scanner's do.
    pub fn scanned(&self, step: f64) -> Vec<Point> {
        let truth = self.truth(step / 8.0);
        truth.into_iter().skip(3).step_by(8).collect()
    }

    pub fn corners(&self) -> Vec<Corner> {
        let pairs = self.pieces.iter().zip(self.pieces.iter().cycle().skip(1));
        let joint = |(before, after): (&Piece, &Piece)| {
            let corner = (after.at)(0.0);
            let (arrive, leave) = (corner - (before.at)(1.0 - 1e-6), (after.at)(1e-6) - corner);
            let turn = arrive.cross(leave).atan2(arrive.dot(leave)).abs().to_degrees();
            let arm = corner.distance((before.at)(0.0)).min(corner.distance((after.at)(1.0)));
            Corner { at: self.place * corner, turn, arm }
        };
        pairs.map(joint).filter(|corner| self.closed && corner.turn > 0.1).collect()
    }

    /// The boundary pixels of the outline drawn `scale` times as large, by Moore's method as in
    /// OpenCV's `findContours`. With `simple`, only those at which the boundary turns.
    pub fn traced(&self, scale: f64, simple: bool) -> Vec<Point> {
        const WAYS: [(f64, f64); 8] = [
            (1.0, 0.0),
            (1.0, 1.0),
            (0.0, 1.0),
            (-1.0, 1.0),
            (-1.0, 0.0),
            (-1.0, -1.0),
            (0.0, -1.0),
            (1.0, -1.0),
        ];
        let ring: Vec<Point> = self.truth(0.5).iter().map(|&p| Affine::scale(scale) * p).collect();
        let mut rows = std::collections::BTreeMap::<i64, Vec<f64>>::new();
        for (a, b) in ring.iter().zip(ring.iter().cycle().skip(1)) {
            for y in a.y.min(b.y).ceil() as i64..a.y.max(b.y).ceil() as i64 {
                rows.entry(y).or_default().push(a.lerp(*b, (y as f64 - a.y) / (b.y - a.y)).x);
            }
        }
        let is_inside = |p: Point| {
            rows.get(&(p.y as i64))
                .is_some_and(|row| row.iter().filter(|&&x| x < p.x).count() % 2 == 1)
        };
        let firsts = rows.iter().map(|(&y, row)| {
            Point::new(row.iter().copied().fold(f64::MAX, f64::min).ceil(), y as f64)
        });
        let start = firsts.into_iter().find(|&pixel| is_inside(pixel)).unwrap();
        let (mut pixel, mut way, mut pixels) = (start, 7, Vec::new());
        while pixels.is_empty() || pixel != start {
            let ways = (way + 6..way + 14).map(|way| way % 8);
            let next =
                ways.into_iter().find(|&way| is_inside(pixel + Vec2::from(WAYS[way]))).unwrap();
            pixels.extend((!simple || next != way || pixels.is_empty()).then_some(pixel));
            (pixel, way) = (pixel + Vec2::from(WAYS[next]), next);
        }
        pixels
    }
}
