//! Finding corners, and the warnings where a curve misbehaves.

use std::f64::consts::{PI, TAU};

use fairline::formats::{ShapeReader, TableReader};
use fairline::kurbo::{Affine, PathEl, Point, Rect, Vec2};
use fairline::{Contour, Corners};

use crate::common::Random;
use crate::{
    RECTANGLE, assert_near, assert_says, curves, ellipse, gear, read, read_with, round, rows,
    sampled, warnings,
};

fn corners(points: &[Point], rule: Corners) -> Vec<Point> {
    Contour::closed(points.iter().copied()).corners(rule).solve().unwrap().corners().collect()
}

fn arc(centre: (f64, f64), from: f64, to: f64, steps: u32) -> impl Iterator<Item = Point> {
    let angle = move |step| (from + (to - from) * f64::from(step) / f64::from(steps)).to_radians();
    (0..=steps).map(move |step| Point::from(centre) + Vec2::from_angle(angle(step)))
}

#[test]
fn a_sampled_rectangle_is_exactly_a_rectangle() {
    for step in [10.0, 5.0, 1.0, 0.5, 0.3, 0.01] {
        let mut points = sampled(&RECTANGLE, step);
        points.rotate_left(3);
        let file = read(rows(&points));
        let stats = file.stats().unwrap();
        assert_eq!(
            (stats.bounds, stats.corners.len()),
            (Rect::new(0.0, 0.0, 10.0, 1.0), 4),
            "{step}"
        );
        assert_eq!((stats.least_radius, warnings(&file)), (None, String::new()));
        assert_near(stats.area, 10.0, 1e-12);

        let turned: Vec<Point> = points.iter().map(|&point| Affine::rotate(0.4) * point).collect();
        let path = curves(&read(rows(&turned)))[0].to_path();
        assert!(!path.iter().any(|element| matches!(element, PathEl::CurveTo(..))), "{step}");
    }
}

#[test]
fn polygons_and_gears_keep_every_corner() {
    let polygon = |corners: &[(i32, i32)]| {
        corners.iter().map(|&(x, y)| Point::new(x.into(), y.into())).collect()
    };
    let star = round(10, |a| Vec2::from_angle(a) * (7.0 + 3.0 * (5.0 * a).cos()));
    for wanted in [
        gear(8),
        gear(12),
        gear(40),
        star,
        polygon(&[(0, 0), (4, 0), (0, 3)]),
        polygon(&[(0, 0), (3, 0), (3, 3), (0, 3)]),
        polygon(&[(0, 0), (4, 0), (4, 1), (1, 1), (1, 3), (0, 3)]),
        polygon(&[(0, 0), (4, 0), (4, 3), (2, 5), (0, 3)]),
        polygon(&[(1, 0), (9, 0), (10, 1), (10, 8), (9, 9), (1, 9), (0, 8), (0, 1)]),
    ] {
        assert_eq!(corners(&wanted, Corners::Auto), wanted);
        assert_eq!(corners(&sampled(&wanted, 0.2), Corners::Auto), wanted);
    }
}

#[test]
fn smooth_outlines_get_no_corner() {
    let mut random = Random(2);
    let mut outlines: Vec<Vec<Point>> = (5..12).map(|count| ellipse(count, 1.0, 1.0)).collect();
    outlines.extend([(6, 2.0), (8, 3.0), (12, 5.0), (24, 10.0)].map(|(n, a)| ellipse(n, a, 1.0)));
    outlines.push(round(16, |a| Vec2::new(4.0 * (a + 0.2).cos(), (a + 0.2).sin())));
    outlines.push(round(60, |a| Vec2::from_angle(a) * (1.0 + 0.3 * (5.0 * a).cos())));
    outlines.push(ellipse(720, 2000.0, 1500.0).into_iter().map(Point::round).collect());
    outlines.extend((0..20).map(|_| {
        let mut angles: Vec<f64> = (0..30).map(|_| random.between(0.0, TAU)).collect();
        angles.sort_by(f64::total_cmp);
        angles.into_iter().map(|angle| Vec2::from_angle(angle).to_point()).collect()
    }));
    for points in outlines {
        assert_eq!(corners(&points, Corners::Auto), [], "{points:?}");
    }
    assert_near(read(rows(&ellipse(6, 1.0, 1.0))).stats().unwrap().area, PI, 0.02);
}

/// The points turned about the origin, and written to four decimals.
fn turned(points: &[Point], degrees: f64) -> Vec<Point> {
    let turn = |&point: &Point| Affine::rotate(degrees.to_radians()) * point;
    points.iter().map(turn).map(|p| ((p.to_vec2() * 1e4).round() / 1e4).to_point()).collect()
}

#[test]
fn few_points_on_a_circle_an_ellipse_or_a_flower_stay_smooth() {
    let at = |degrees: &[f64], a: f64| -> Vec<Point> {
        let unit = degrees.iter().map(|degrees| Vec2::from_angle(degrees.to_radians()));
        unit.map(|unit| Point::new(a * unit.x, 10.0 * unit.y)).collect()
    };
    let mut outlines = vec![
        at(&[0.0, 10.0, 20.0, 30.0, 120.0, 210.0, 300.0], 10.0),
        at(&[0.0, 20.0, 40.0, 90.0, 180.0, 270.0], 10.0),
        at(&[0.0, 30.0, 60.0, 90.0, 180.0, 270.0], 10.0),
        at(&[0.0, 15.0, 30.0, 45.0, 60.0, 75.0, 90.0, 180.0, 270.0], 10.0),
    ];
    let mut random = Random(3);
    for count in 5..=16 {
        for a in [10.0, 20.0, 30.0, 50.0, 100.0] {
            outlines.push(ellipse(count, a, 10.0));
            let step = 360.0 / count as f64;
            let uneven = (0..count).map(|i| step * (i as f64 + random.between(-0.4, 0.4)));
            outlines.extend((count > 5).then(|| at(&uneven.collect::<Vec<_>>(), a)));
        }
    }
    for (count, lobes) in [(16, 3.0), (24, 3.0), (24, 5.0), (36, 5.0), (48, 8.0)] {
        for depth in [1.0, 2.0, 3.0] {
            outlines
                .push(round(count, |a| Vec2::from_angle(a) * (10.0 + depth * (lobes * a).cos())));
        }
    }
    for (count, lobes) in [(24, 3.0), (36, 5.0), (160, 8.0)] {
        let uneven = |a: f64| a + (0.4 * count as f64 * a).sin() / count as f64;
        let flower = |a: f64| Vec2::from_angle(a) * (10.0 + 2.0 * (lobes * a).cos());
        outlines.push(round(count, |a| flower(uneven(a))));
    }
    for points in outlines.iter().flat_map(|points| [turned(points, 0.0), turned(points, 17.0)]) {
        assert_eq!(corners(&points, Corners::Auto), [], "{points:?}");
    }
}

#[test]
fn a_sine_of_few_points_a_cycle_is_not_teeth() {
    let found = |step: f64, y: &dyn Fn(f64) -> f64| {
        let points: Vec<Point> =
            (0..25).map(|i| f64::from(i) * step).map(|x| Point::new(x, y(x))).collect();
        let contour = Contour::open(turned(&points, 17.0)).corners(Corners::Auto);
        contour.solve().unwrap().corners().count()
    };
    for in_cycle in [5.0, 6.0, 7.3, 9.0, 10.0] {
        for (height, phase) in [(1.0, 0.0), (1.0, 0.3), (3.0, 0.0), (3.0, 0.5)] {
            assert_eq!(found(TAU / in_cycle, &|x| height * (x + phase).sin()), 0, "{in_cycle}");
        }
    }
    // A zigzag has six tips in three cycles, and twelve in six.
    let zigzag = |x: f64| x.sin().asin();
    assert_eq!([8.0, 4.0].map(|in_cycle| found(TAU / in_cycle, &zigzag)), [6, 12]);
}

#[test]
fn corners_alone_make_a_polygon_where_its_sides_are_square() {
    let polygons: [&[(i32, i32)]; 9] = [
        &[(0, 0), (30, 0), (30, 30), (0, 30)],
        &[(0, 0), (40, 0), (40, 30), (0, 30)],
        &[(0, 0), (40, 0), (35, 30), (5, 30)],
        &[(0, 0), (40, 0), (50, 30), (10, 30)],
        &[(0, 0), (40, 0), (40, 30), (20, 45), (0, 30)],
        &[(0, 0), (50, 0), (50, 25), (45, 30), (0, 30)],
        &[(0, 0), (40, 0), (50, 10), (50, 30), (10, 30), (0, 20)],
        &[(5, 0), (45, 0), (50, 5), (50, 25), (45, 30), (5, 30), (0, 25), (0, 5)],
        &[(8, 0), (22, 0), (30, 8), (30, 22), (22, 30), (8, 30), (0, 22), (0, 8)],
    ];
    for polygon in polygons {
        let points: Vec<Point> =
            polygon.iter().map(|&(x, y)| Point::new(x.into(), y.into())).collect();
        for wanted in [0.0, 10.0, 30.0, 77.0].map(|degrees| turned(&points, degrees)) {
            assert_eq!(corners(&wanted, Corners::Auto), wanted);
        }
    }
    let unsure = read("0,0\n40,0\n52,22\n40,41\n5,41\n-9,25\n");
    assert_says(&warnings(&unsure), &["swings", "Corners::All"]);
    let cam = rows(&round(24, |a| Vec2::from_angle(a) * (30.0 + 6.0 * (3.0 * a).cos())));
    assert_says(&warnings(&read(&cam)), &["lines between its points", "Corners::None"]);
    let meant = read_with(ShapeReader::new().corners(Corners::None), &cam);
    assert_eq!((curves(&meant), warnings(&meant)), (curves(&read(&cam)), String::new()));
    assert_eq!(warnings(&read(rows(&ellipse(24, 3.0, 1.0)))), "");
}

#[test]
fn shallow_teeth_flats_and_cusps_are_corners() {
    for (teeth, root) in [(6, 9.5), (6, 9.0), (12, 9.5), (24, 9.5)] {
        let sink = |point: Point| if point.to_vec2().length() < 9.0 { root / 8.0 } else { 1.0 };
        let wanted: Vec<Point> = gear(teeth).iter().map(|&p| Affine::scale(sink(p)) * p).collect();
        for step in [0.1, 0.5] {
            let points = sampled(&wanted, step);
            let has_runs = |pair: &[Point]| pair[0].distance(pair[1]) > step;
            assert!(wanted.windows(2).all(has_runs));
            assert_eq!(corners(&points, Corners::Auto), wanted, "{teeth} {root} {step}");
        }
    }
    for wanted in [gear(8), gear(20)] {
        let flank = |ends: &[Point]| [ends[0], ends[0].midpoint(ends[1]), ends[1]];
        let points: Vec<Point> = wanted.chunks(2).flat_map(flank).collect();
        assert_eq!(corners(&points, Corners::Auto), wanted);
    }
    let dome = (-5..=5).map(|x| Point::new(x.into(), f64::from(25 - x * x).sqrt()));
    let arch = (-5..=5).map(|x| Point::new(x.into(), f64::from(25 - x * x) / 5.0));
    for points in [dome.collect::<Vec<_>>(), arch.collect()] {
        assert_eq!(corners(&points, Corners::Auto), [points[0], points[10]]);
    }
    let drop = round(18, |a| Vec2::new(a.cos(), a.sin() * (a / 2.0).sin()));
    assert_eq!(corners(&drop, Corners::Auto), [drop[0]]);
    let astroid = round(32, |a| Vec2::new(a.cos().powi(3), a.sin().powi(3)));
    assert_eq!(corners(&astroid, Corners::Auto), [0, 8, 16, 24].map(|i| astroid[i]));
}

#[test]
fn arcs_meet_lines() {
    let shaft: Vec<Point> = arc((0.0, 0.0), 40.0, 320.0, 28).collect();
    assert_eq!(corners(&shaft, Corners::Auto), [shaft[0], shaft[28]]);

    let slot: Vec<Point> =
        arc((5.0, 0.0), -90.0, 90.0, 8).chain(arc((0.0, 0.0), 90.0, 270.0, 8)).collect();
    let stats = read(rows(&slot)).stats().unwrap();
    assert_eq!(stats.corners, []);
    assert_near(stats.area, 10.0 + PI, 1e-3);
}

#[test]
fn each_rule_for_corners() {
    let house = [(0.0, 0.0), (4.0, 0.0), (4.0, 3.0), (2.0, 4.0), (0.0, 3.0)].map(Point::from);
    let count = |rule: &str| corners(&house, rule.parse().unwrap()).len();
    assert_eq!(["none", "91", "90", "60", "all"].map(count), [0, 0, 2, 4, 5]);
    assert!(["-1", "181", "nan", "some"].iter().all(|text| text.parse::<Corners>().is_err()));
    assert!(Contour::closed(house).corners(Corners::Angle(f64::NAN)).solve().is_err());
}

#[test]
fn a_column_marks_the_corners_and_no_others() {
    let wanted = [Point::new(0.0, 0.0), Point::new(10.0, 1.0)];
    for text in [
        "x,y,corner\n0,0,1\n10,0,0\n10,1,1\n0,1,0\n",
        "Corner;X;Y\nx;0;0\n;10;0\nyes;10;1\n;0;1\n",
        "0 0 corner\n10 0\n10 1 corner\n0 1\n",
        r#"[{"x":0,"y":0,"corner":true},{"x":10,"y":0},{"x":10,"y":1,"corner":true},{"x":0,"y":1}]"#,
    ] {
        assert_eq!(read(text).stats().unwrap().corners, wanted, "{text}");
    }
    let third = ShapeReader::new().table(TableReader::new().columns(["1", "2", "3"]));
    assert_eq!(read_with(third, "0,0,1\n10,0,0\n10,1,1\n0,1,0\n").stats().unwrap().corners, wanted);
}

#[test]
fn a_swing_or_crossing_is_told_with_its_place_and_a_remedy() {
    let unaided = || ShapeReader::new().corners(Corners::None);
    let file = read_with(unaided(), rows(&RECTANGLE.map(Point::from)));
    assert_near(file.stats().unwrap().bounds.y0, -2.4, 0.05);
    assert_says(&warnings(&file), &["in: line ", "swings 2.4", "at (5, ", "Corners::All"]);

    let neck = "0,0\n3,0\n3.5,0.9\n6.5,0.9\n7,0\n10,0\n10,1\n7,1\n5,1\n3,1\n0,1\n";
    assert_says(&warnings(&read_with(unaided(), neck)), &["crosses itself at (", "mark a corner"]);

    let bow_tie = "0,0\n4,4\n4,0\n0,4\n";
    assert_says(&warnings(&read(bow_tie)), &["crosses itself at (2, 2)", "check their order"]);
    assert_eq!(warnings(&read_with(ShapeReader::new().closed(false), bow_tie)), "");
}

#[test]
fn points_that_could_be_meant_otherwise_are_told() {
    assert_says(&warnings(&read(rows(&ellipse(4, 1.0, 1.0)))), &["polygon", "Corners::None"]);
    assert_says(
        &warnings(&read("0,0\n1,3\n2,4\n3,4.5\n4,4\n")),
        &["x only rises", "closed(false)"],
    );
}
