//! Airfoils, made from the formula of the NACA four-digit sections.

use std::f64::consts::PI;

use fairline::formats::{PointLayout, ShapeReader};
use fairline::kurbo::Point;
use fairline::{Contour, Corners, Curve};

use crate::{assert_near, assert_says, curves, ellipse, knots, read, read_with, rows, warnings};

const SHARP: f64 = 0.1036;
const BLUNT: f64 = 0.1015;

/// One surface of NACA 0012 from the nose, with the given last coefficient.
fn surface(last: f64, scale: f64, side: f64) -> Vec<Point> {
    let point = |step| {
        let x = 0.5 - 0.5 * (PI * f64::from(step) / 30.0).cos();
        let y = 0.6 * (0.2969 * x.sqrt() - x * (0.126 + x * (0.3516 - x * (0.2843 - x * last))));
        Point::new((x * 1e6).round() / 1e6 * scale, (side * y * 1e6).round() / 1e6 * scale)
    };
    (0..=30).map(point).collect()
}

fn selig(last: f64, scale: f64) -> Vec<Point> {
    let lower = surface(last, scale, -1.0).into_iter().skip(1);
    surface(last, scale, 1.0).into_iter().rev().chain(lower).collect()
}

fn dat(points: &[Point]) -> String {
    rows(points).replace(',', "  ")
}

/// Whether the first surface is nowhere below the second, over the last tenth of the chord.
pub(crate) fn is_untwisted(curve: &Curve) -> bool {
    let (spans, bounds) = (curve.span_count() as f64, curve.bounds());
    let nose = curve.nearest((bounds.x0 - bounds.width(), 0.0));
    let height = |x: f64, mut ahead: f64, mut behind: f64| {
        for _ in 0..60 {
            let middle = 0.5 * (ahead + behind);
            *(if curve.point(middle).x < x { &mut ahead } else { &mut behind }) = middle;
        }
        curve.point(ahead).y
    };
    let stations = (0..200).map(|i| bounds.x1 - 0.1 * bounds.width() * 0.95_f64.powi(i));
    stations.into_iter().all(|x| height(x, nose, 0.0) >= height(x, nose, spans) - 1e-12)
}

#[test]
fn the_nose_is_smooth_and_the_tail_a_corner_or_a_cut() {
    for scale in [1.0, 100.0] {
        let sharp = read("Wing\n".to_owned() + &dat(&selig(SHARP, scale))).stats().unwrap();
        assert_eq!(sharp.corners, [Point::new(scale, 0.0)]);

        let points = selig(BLUNT, scale);
        let file = read("Wing\n".to_owned() + &dat(&points));
        let blunt = file.stats().unwrap();
        assert_eq!((blunt.corners, blunt.bounds.x1), (vec![points[0], points[60]], scale));
        assert_eq!(warnings(&file), "");
        // The integral of the formula, and its radius at the nose, 1.1019 t².
        let area = 1.2 * (0.2969 / 1.5 - 0.126 / 2.0 - 0.3516 / 3.0 + 0.2843 / 4.0 - BLUNT / 5.0);
        assert_near(blunt.area / scale / scale, area, 1e-6);
        assert_near(blunt.least_radius.unwrap().0 / scale, 1.1019 * 0.0144, 0.003);
    }
}

#[test]
fn every_layout_gives_the_same_curve() {
    for scale in [1.0, 100.0] {
        let [upper, lower] = [1.0, -1.0].map(|side| dat(&surface(BLUNT, scale, side)));
        let points = selig(BLUNT, scale);
        let wanted = curves(&read(format!("Wing\n{}", dat(&points))));
        let noted = |note: &str| format!("Wing\n{}\n{note}\n", dat(&points));
        for (text, told) in [
            (noted("from a club's list\n25/09/2007"), "line 65: \"25/09/2007\""),
            (noted("86 - designed in 1986;\n137 - its thickness"), "closing notes"),
            (noted("0.99976 -0.00015 -> 0.99976 -0.000149"), "closing notes"),
            (format!("x,y\n{}", rows(&points)), ""),
            (
                format!("Wing\nfrom a report\nof 1935\n{}\nChanged on 02/06/2013\n", dat(&points)),
                "",
            ),
            (format!("Wing\n31. 31.\n\n{upper}\n{lower}"), ""),
            (format!("Wing\n31 31\n{upper}{lower}"), ""),
            (format!("Upper surface\n{upper}Lower surface\n{lower}"), ""),
            (format!("Wing\n29. 33.\n\n{upper}\n{lower}"), "line 2: the counts are 29 and 33"),
        ] {
            let file = read(&text);
            assert_eq!(curves(&file), wanted, "{text}");
            assert!(
                warnings(&file).contains(told) && file.warnings().is_empty() == told.is_empty()
            );
        }
    }
}

#[test]
fn a_stray_point_is_left_out_and_its_line_told() {
    let points = selig(BLUNT, 1.0);
    let strays = [
        (0, 10.0, 0.0),
        (1, 0.998, 0.3),
        (12, 0.068, 0.04),
        (12, 0.68, -0.04),
        (45, 0.47, -0.55),
        (61, 100.0, 0.0),
    ];
    for (at, x, y) in strays {
        let mut damaged = points.clone();
        damaged.insert(at, Point::new(x, y));
        let file = read(format!("Wing\n{}", dat(&damaged)));
        assert_eq!(knots(&curves(&file)[0]), points, "{at}");
        assert_says(&warnings(&file), &[&format!("line {}: \"{x} {y}\" is a stray point", at + 2)]);
    }
}

#[test]
fn the_dots_and_brackets_of_naca_tables() {
    let points = selig(BLUNT, 1.0);
    let text = format!("Wing\n1.0 ......\n1.0 (0.00126)\n{}1.0 (-0.00126)\n", dat(&points[1..60]));
    let file = read(&text);
    assert_eq!(knots(&curves(&file)[0]), points);
    assert_says(&warnings(&file), &["line 2", "no ordinate"]);
    assert!(ShapeReader::new().read(text.replace("......", "nan").as_bytes(), "in").is_err());
}

#[test]
fn the_surfaces_never_cross_at_the_tail() {
    let cusp = |above: f64, below: f64| {
        let upper =
            [(1.0, 0.0), (0.9, above), (0.8, 0.02), (0.6, 0.05), (0.3, 0.06), (0.05, 0.035)];
        let lower = [
            (0.0, 0.0),
            (0.05, -0.03),
            (0.3, -0.05),
            (0.6, -0.04),
            (0.8, -0.015),
            (0.9, below),
            (1.0, 0.0),
        ];
        upper.into_iter().chain(lower).map(Point::from).collect::<Vec<_>>()
    };
    for (above, below) in [(0.001, 0.0), (0.002, -0.001), (0.0001, -0.0001)] {
        let points = cusp(above, below);
        assert!(!is_untwisted(&Contour::closed(points.clone()).corner(0).solve().unwrap()));
        let file = read(format!("Wing\n{}", dat(&points)));
        assert!(is_untwisted(&curves(&file)[0]), "{above}");
        assert_eq!(
            (knots(&curves(&file)[0]), warnings(&file)),
            (points[..12].to_vec(), String::new())
        );
    }
    let twisted = read(format!("Wing\n{}", dat(&cusp(-0.0005, 0.0005))));
    assert!(is_untwisted(&curves(&twisted)[0]));
    assert_says(&warnings(&twisted), &["the surfaces cross"]);
}

#[test]
fn other_outlines_are_not_taken_for_airfoils() {
    let slim = read(format!("Ellipse\n{}", dat(&ellipse(40, 0.5, 0.06))));
    assert_eq!(slim.stats().unwrap().corners, []);
    let wedge = read("100,0\n75,2\n50,4\n25,6\n0,8\n0,0\n0,-8\n25,-6\n50,-4\n75,-2\n");
    assert_eq!(wedge.stats().unwrap().area, 800.0);

    let forced = ShapeReader::new().layout(PointLayout::Airfoil);
    let error = forced.read(rows(&crate::gear(9)).as_bytes(), "in").unwrap_err();
    assert_says(&error.to_string(), &["Selig"]);
    let plain = read_with(ShapeReader::new().corners(Corners::None), dat(&selig(SHARP, 1.0)));
    assert_eq!(plain.stats().unwrap().corners, []);
}
