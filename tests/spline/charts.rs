//! Charts, read back from their pixels.

use fairline::chart::Chart;
use fairline::kurbo::Point;
use fairline::spline::{CubicSpline, End};
use fairline::{ErrorKind, Format};
use image::RgbImage;

use crate::common::{Random, Sandbox, project};
use crate::spread;

const FIRST: [u8; 3] = [0, 114, 178];
const SECOND: [u8; 3] = [213, 94, 0];

fn picture(chart: Chart) -> RgbImage {
    let mut png = Vec::new();
    chart.size(800, 500).draw().unwrap().0.write(Format::Png, &mut png).unwrap();
    image::load_from_memory(&png).unwrap().to_rgb8()
}

/// The pixels below the legend that are mostly of one colour.
fn inked(picture: &RgbImage, color: [u8; 3]) -> Vec<(f64, f64)> {
    let near = |found: [u8; 3]| found.iter().zip(color).all(|(a, b)| a.abs_diff(b) < 70);
    let found = picture.enumerate_pixels().filter(|(_, y, pixel)| *y > 38 && near(pixel.0));
    found.map(|(x, y, _)| (x.into(), y.into())).collect()
}

fn range(values: impl Iterator<Item = f64>) -> (f64, f64) {
    values.fold((f64::MAX, f64::MIN), |(low, high), v| (low.min(v), high.max(v)))
}

#[test]
fn the_line_is_the_spline_at_any_range() {
    let x = spread(-1.0, 1.0, 8);
    for (scale, offset) in [(1.0, 0.0), (1e-200, 0.0), (1e250, -3e250), (1e-3, 1e8)] {
        let moved: Vec<f64> = x.iter().map(|x| x * scale + offset).collect();
        let y: Vec<f64> = x.iter().map(|x| x * x * scale + offset).collect();
        let end = End::Quadratic;
        let spline = CubicSpline::through(&moved, &y).ends(end, end).solve().unwrap();
        let pixels = inked(&picture(Chart::new().series("y", &spline)), FIRST);
        // The marks reach 3 pixels past the parabola.
        let (left, right) = range(pixels.iter().map(|pixel| pixel.0));
        let (top, bottom) = range(pixels.iter().map(|pixel| pixel.1));
        assert!(right - left > 550.0 && bottom - top > 280.0);
        for x in spread(-0.9, 0.9, 50) {
            let across = 0.5 * (left + right) + x * (0.5 * (right - left) - 3.0);
            let up = bottom - 3.0 - x * x * (bottom - top - 6.0);
            assert!(pixels.iter().any(|(x, y)| (x - across).hypot(y - up) < 2.0), "{scale} {x}");
        }
    }
}

#[test]
fn a_long_series_keeps_its_one_spike_in_a_small_drawing() {
    let (mut random, x) = (Random(7), spread(0.0, 1.0, 100_000));
    let mut y: Vec<f64> = x.iter().map(|_| random.between(-0.01, 0.01)).collect();
    y[75_000] = 1.0;
    let spline = CubicSpline::through(&x, &y).solve().unwrap();
    let chart = Chart::new().series("y", &spline);
    let mut svg = Vec::new();
    chart.draw().unwrap().0.write(Format::Svg, &mut svg).unwrap();
    assert!(svg.len() < 300_000, "{}", svg.len());

    let pixels = inked(&picture(chart), FIRST);
    let (left, right) = range(pixels.iter().map(|pixel| pixel.0));
    let (from, to) = range(pixels.iter().filter(|pixel| pixel.1 < 150.0).map(|pixel| pixel.0));
    assert!((from - (left + 0.75 * (right - left))).abs() < 3.0 && to - from < 4.0);
}

#[test]
fn what_cannot_be_shown_is_said() {
    let flat = CubicSpline::through(&[0.0, 1.0], &[5.0, 5.0]).solve().unwrap();
    let many = |count| (0..count).fold(Chart::new(), |c, i| c.series(format!("s{i}"), &flat));
    let warnings = |chart: Chart| format!("{:?}", chart.draw().unwrap().1);
    assert_eq!(warnings(many(30).title("long ".repeat(10_000)).x_label("a\nb")), "[]");
    assert_eq!(warnings(many(1)), "[]");
    assert!(warnings(many(100)).contains("legend"));
    assert!(warnings(many(1).y_label("温度")).contains("U+6E29"));
    assert_eq!(many(101).draw().unwrap_err().kind(), ErrorKind::Limit);
    assert!(many(0).draw().is_err());
}

#[test]
fn labels_come_from_the_header_or_the_flags_in_any_font() {
    let sandbox = Sandbox::new();
    sandbox.write("named.csv", "Hour,समय\n0,0\n1,1\n2,4\n");
    sandbox.write("other.csv", "x,समय\n0,0\n1,1\n2,4\n");
    let [sans, lohit] =
        ["DejaVuSans", "Lohit-Devanagari"].map(|f| project(&format!("fonts/{f}.ttf")));
    let chart = |flags: &[&str]| {
        let fonts = ["--font", &sans, "--font", &lohit];
        let run = sandbox.ok(&[&["interp", "-o", "-", "--format", "svg"], flags, &fonts].concat());
        assert_eq!(run.stderr, "");
        run.stdout
    };
    let named = chart(&["named.csv"]);
    assert!(named == chart(&["other.csv", "--x-label", "Hour", "--y-label", "समय"]));
    assert!(named != chart(&["other.csv"]) && named != chart(&["named.csv", "--y-label", "y"]));
    assert!(sandbox.ok(&["interp", "named.csv", "-o", "c.svg"]).stderr.contains("U+0938"));
}

#[test]
fn a_derivative_is_charted_in_place_of_the_values() {
    // The parabola falls and rises; its derivative only rises.
    let (x, end) = ([-1.0, 0.0, 1.0], End::Quadratic);
    let parabola = CubicSpline::through(&x, &[1.0, 0.0, 1.0]).ends(end, end).solve().unwrap();
    let pixels = inked(&picture(Chart::new().series("y'", &parabola).derivative(1)), FIRST);
    let (top, bottom) = (Point::from(pixels[0]), Point::from(pixels[pixels.len() - 1]));
    assert!(top.x > 700.0 && bottom.x < 150.0);
    let along = (top - bottom).normalize();
    assert!(pixels.iter().all(|&pixel| (Point::from(pixel) - bottom).cross(along).abs() < 3.0));
}

#[test]
fn any_size_of_picture_works() {
    let spline = CubicSpline::through(&[1e9, 1e9 + 1e-3, 1e9 + 4e-3], &[1.0, 3.0, 2.0]);
    let spline = spline.solve().unwrap();
    let chart = (0..20).fold(Chart::new().title("T"), |c, i| c.series(format!("s{i}"), &spline));
    for (width, height) in [(1, 1), (3, 700), (2000, 9), (333, 777)] {
        let image = chart.clone().size(width, height).draw().unwrap().0.render().unwrap();
        assert_eq!((image.width(), image.height()), (width, height));
    }
}

#[test]
fn the_command_charts_each_series_and_prints_only_if_asked() {
    let sandbox = Sandbox::new();
    sandbox.write("t.csv", "t,<up>,down & out\n0,0,5\n1,1,3\n2,4,2\n3,5,0\n");
    assert_eq!(sandbox.ok(&["interp", "t.csv", "-o", "c.png", "--width", "800"]).stdout, "");
    let chart = image::open(sandbox.path("c.png")).unwrap().to_rgb8();
    assert_eq!(chart.dimensions(), (800, 500));
    let [rising, falling] = [FIRST, SECOND].map(|color| inked(&chart, color)[0]);
    assert!(rising.0 > 700.0 && falling.0 < 150.0, "their tops are {rising:?} and {falling:?}");

    let run = sandbox.ok(&["interp", "t.csv", "-o", "c.svg", "--at", "1"]);
    assert_eq!(run.stdout, "t,<up>,down & out\n1,1,3\n");
    let svg = sandbox.read("c.svg");
    let document = roxmltree::Document::parse(&svg).unwrap();
    let strokes = document.descendants().filter_map(|node| node.attribute("stroke"));
    assert!(strokes.filter(|color| ["#0072b2", "#d55e00"].contains(color)).count() >= 4);
}
