//! Splines stay within the tolerance of the Béziers that they are fitted to.

use fairline::kurbo::{BezPath, CubicBez, ParamCurve, ParamCurveDeriv, PathEl, PathSeg, Point};
use fairline::{Curve, OutlineMode, Shape};

use crate::common::Random;
use crate::support::{CFF, Fonts, OVERLAPPING, TRUETYPE, distance_to_segment};
use crate::truth;

/// The largest distance from 12 samples on each segment of `from` to the polygons of `to`.
fn deviation(from: &BezPath, to: &BezPath) -> f64 {
    let polygons = truth::polygons(to);
    let edges: Vec<&[Point]> = polygons.iter().flat_map(|polygon| polygon.windows(2)).collect();
    let (mut most, mut last) = (0.0_f64, 0);
    for segment in from.segments() {
        for point in (0..12).map(|i| segment.eval(f64::from(i) / 12.0)) {
            // An edge nearer than the largest so far settles it, and one is usually just ahead.
            let mut nearest = f64::INFINITY;
            for index in (last..edges.len()).chain(0..last) {
                let distance = distance_to_segment(point, edges[index][0], edges[index][1]);
                if distance < nearest {
                    (nearest, last) = (distance, index);
                }
                if nearest <= most {
                    break;
                }
            }
            most = most.max(nearest);
        }
    }
    most
}

fn joined(curves: &[Curve]) -> BezPath {
    curves.iter().flat_map(Curve::to_path).collect()
}

/// The larger of the distances each way, less the error of the oracle's own chords.
fn distance(a: &BezPath, b: &BezPath) -> f64 {
    deviation(a, b).max(deviation(b, a)) - truth::CHORD_ERROR
}

fn fitted(fonts: &Fonts, character: char, mode: OutlineMode) -> Vec<Curve> {
    let glyph = fonts.ours.glyph(character).unwrap();
    fonts.ours.shape(glyph, 128.0, mode).unwrap().curves(0.01).unwrap()
}

#[test]
fn glyphs_are_within_the_tolerance_of_the_font() {
    for name in [TRUETYPE, CFF, OVERLAPPING] {
        let fonts = Fonts::named(name);
        for (size, tolerance) in [(16.0, 0.1), (128.0, 0.01), (512.0, 0.004)] {
            for glyph in fonts.glyphs('!'..='~') {
                let shape = fonts.ours.shape(glyph, size, OutlineMode::Spline).unwrap();
                let ours = joined(&shape.curves(tolerance).unwrap());
                let off = distance(&ours, &fonts.true_path(glyph, size));
                assert!(off <= tolerance, "{name} {glyph:?} at {size} px: {off}");
            }
        }
    }
}

#[test]
fn random_paths_are_within_the_tolerance() {
    let mut random = Random(2);
    for _ in 0..1000 {
        let tolerance = 10_f64.powf(random.between(-2.5, 0.0));
        let mut point = || Point::new(random.between(0.0, 40.0), random.between(0.0, 40.0));
        let (joint, handle) = (point(), point());
        let mut path = BezPath::from_iter([PathEl::MoveTo(point())]);
        path.curve_to(point(), handle, joint);
        path.curve_to(joint.lerp(handle, -0.3), point(), point());
        let shape = Shape::from_path(&path, OutlineMode::Spline).unwrap();
        let off = distance(&joined(&shape.curves(tolerance).unwrap()), &path);
        assert!(off <= tolerance, "{}: {off} at {tolerance}", path.to_svg());
    }
}

/// Whether the unit tangent and the curvature both agree where `a` meets `b`.
fn is_smooth(a: CubicBez, b: CubicBez) -> bool {
    let [(before, bend_before), (after, bend_after)] = [(a, 1.0), (b, 0.0)].map(|(cubic, t)| {
        let (first, second) = (cubic.deriv().eval(t).to_vec2(), cubic.deriv().deriv().eval(t));
        (first.normalize(), first.cross(second.to_vec2()) / first.length().powi(3))
    });
    (before - after).length() < 1e-9 && (bend_before - bend_after).abs() < 1e-9
}

#[test]
fn an_o_is_two_periodic_splines() {
    let fonts = Fonts::named(TRUETYPE);
    let all_smooth = |curve: &Curve| {
        let spans: Vec<_> = curve.beziers().collect();
        (0..spans.len()).all(|i| is_smooth(spans[i], spans[(i + 1) % spans.len()]))
    };
    let rings = fitted(&fonts, 'O', OutlineMode::Spline);
    assert!(rings.len() == 2 && rings.iter().all(|ring| ring.is_closed() && all_smooth(ring)));
    assert!(!fitted(&fonts, 'O', OutlineMode::Exact).iter().any(all_smooth));
}

#[test]
fn stems_stay_straight_and_corners_sharp() {
    let fonts = Fonts::named(TRUETYPE);
    let lines = |path: &BezPath| {
        let line = |segment| if let PathSeg::Line(line) = segment { Some(line) } else { None };
        let mut lines: Vec<_> = path.segments().filter_map(line).collect();
        lines.sort_by(|a, b| (a.p0.x, a.p0.y).partial_cmp(&(b.p0.x, b.p0.y)).unwrap());
        lines
    };
    for character in ['H', 'D', 'n'] {
        let right = lines(&fonts.true_path(fonts.ours.glyph(character).unwrap(), 128.0));
        assert!(!right.is_empty());
        assert_eq!(lines(&joined(&fitted(&fonts, character, OutlineMode::Spline))), right);
    }
}

#[test]
fn exact_is_the_fonts_own_curve_and_points_is_a_blob() {
    let fonts = Fonts::named(CFF);
    let right = fonts.true_path(fonts.ours.glyph('R').unwrap(), 128.0);
    assert!(distance(&joined(&fitted(&fonts, 'R', OutlineMode::Exact)), &right) < 1e-9);
    let blob = joined(&fitted(&fonts, 'R', OutlineMode::Points));
    assert!(distance(&blob, &right) > 2.0);
    let passes = |knot: Point| blob.segments().any(|span| span.start().distance(knot) < 1e-9);
    assert!(right.segments().all(|segment| passes(segment.start())));
}
