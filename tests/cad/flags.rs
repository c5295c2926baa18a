//! The drawing flags that `text` and `shape` share.

use std::f64::consts::PI;
use std::io::BufReader;

use image::RgbaImage;

use crate::common::Sandbox;
use crate::support::*;

const BAR: &str = "0=LWPOLYLINE 70=1 10=0 20=0 10=40 20=0 10=40 20=20 10=0 20=20";

/// One unit to a pixel, with the origin at pixel (10, 30).
const FRAMED: &str = "--view -10,-10,50,30 --scale 1 --raster exact";

fn drawn(entities: &str, flags: &str) -> RgbaImage {
    picture(&holding("in.dxf", dxf(entities)), &format!("shape in.dxf {flags}"))
}

#[test]
fn the_size_of_a_picture_follows_the_flags() {
    for (flags, size) in [
        ("", (1024, 512)),
        ("--scale 2.5", (100, 50)),
        ("--width 200", (200, 100)),
        ("--height 200", (400, 200)),
        ("--width 200 --height 200", (200, 200)),
        ("--dpi 254", (400, 200)),
        ("--dpi 10 --units in", (400, 200)),
        ("--dpi 300 --width 80", (80, 40)),
    ] {
        assert_eq!(drawn(BAR, &format!("--view=0,0,40,20 {flags}")).dimensions(), size, "{flags}");
    }
}

#[test]
fn the_default_view_has_a_margin_and_a_given_one_has_none() {
    let whole = drawn(BAR, "--stroke-width 6");
    let (width, height) = whole.dimensions();
    let mut edge =
        whole.enumerate_pixels().filter(|&(x, y, _)| x % (width - 1) == 0 || y % (height - 1) == 0);
    assert!(width == 1024 && edge.all(|(.., pixel)| pixel[0] == 255));

    // y is up, so the bar's corner fills the top right quarter.
    let corner = drawn(BAR, "--view -1,-1,1,1 --scale 1");
    assert_eq!(corner.pixels().map(|pixel| pixel[0]).collect::<Vec<_>>(), [255, 0, 255, 255]);
}

#[test]
fn a_png_records_its_resolution_and_prints_to_scale() {
    let sandbox = holding("in.dxf", sample("curves.dxf"));
    assert_eq!(picture(&sandbox, "shape in.dxf --view 0,0,2,1 --dpi 127").width(), 254);
    let file = BufReader::new(std::fs::File::open(sandbox.path("out.png")).unwrap());
    let reader = png::Decoder::new(file).read_info().unwrap();
    let png::PixelDimensions { xppu, yppu, unit } = reader.info().pixel_dims.unwrap();
    assert_eq!((xppu, yppu, unit), (5000, 5000, png::Unit::Meter));
    assert_eq!(reader.info().color_type, png::ColorType::Grayscale);
}

#[test]
fn colours_fill_stroke_and_background() {
    let probes = |flags: &str| {
        let picture = drawn(BAR, &format!("{FRAMED} {flags}"));
        [(30, 20), (10, 20), (2, 2)].map(|(x, y)| picture.get_pixel(x, y).0)
    };
    let [black, white, red] = [[0, 0, 0, 255], [255; 4], [255, 0, 0, 255]];
    assert_eq!(probes(""), [black, black, white]);
    assert_eq!(
        probes("--fill red --stroke white --stroke-width 2 --background #000"),
        [red, white, black]
    );
    assert_eq!(probes("--fill none --stroke-width 2"), [white, black, white]);
    assert_eq!(probes("--fill #00000033")[0], [204, 204, 204, 255]);
    assert_eq!(probes("--background none").map(|pixel| pixel[3]), [255, 255, 0]);
}

#[test]
fn strokes_have_the_area_of_their_width_caps_joins_and_dashes() {
    let rule = line((0.0, 0.0), (40.0, 0.0));
    for (entities, flags, area) in [
        (&*rule, "", 60.0),
        (&rule, "--stroke-width 0.2", 8.0),
        (&rule, "--stroke-width 4 --cap square", 176.0),
        (&rule, "--stroke-width 4 --cap round", 160.0 + 4.0 * PI),
        (&rule, "--stroke-width 4 --dash 6,4", 96.0),
        (BAR, "--fill none --stroke-width 4 --join miter", 480.0),
        (BAR, "--fill none --stroke-width 4 --join bevel", 472.0),
        (BAR, "--fill none --stroke-width 4 --join round", 464.0 + 4.0 * PI),
    ] {
        within(0.2, [ink(&drawn(entities, &format!("{FRAMED} {flags}")))], [area]);
    }
    let scaled = |width| ink(&drawn(&rule, &format!("--scale 3 --stroke-width {width}")));
    within(0.5, [scaled("2"), scaled("2px")], [720.0, 240.0]);
}

#[test]
fn an_inner_contour_is_a_hole_unless_the_fill_rule_says_otherwise() {
    let plate = format!("{BAR} 0=CIRCLE 10=20 20=10 40=5");
    let areas = ["", "--fill-rule evenodd", "--fill-rule nonzero"]
        .map(|flags| ink(&drawn(&plate, &format!("{FRAMED} {flags}"))));
    within(0.2, areas, [800.0 - 25.0 * PI, 800.0 - 25.0 * PI, 800.0]);
}

#[test]
fn the_tolerance_is_in_pixels_for_a_png_and_in_units_otherwise() {
    const DISC: &str = "0=CIRCLE 40=1";
    let lost = |flags| (ink(&drawn(DISC, &format!("--scale 100 {flags}"))) - 1e4 * PI).abs();
    assert!(lost("--raster exact") < 200.0 * PI * 0.004);
    assert!(lost("--raster tiny-skia") < 200.0 * PI * 0.05);
    assert!(lost("--raster exact --tolerance 1") < 200.0 * PI);
    assert_ne!(drawn(DISC, "--tolerance 1"), drawn(DISC, ""));

    let sandbox = holding("in.dxf", dxf(DISC));
    let count = |t| csv(&sandbox, &format!("shape in.dxf --tolerance {t}")).points().count() as f64;
    within(2.0, [count(1e-6) / count(1e-4)], [10.0]);
}

#[test]
fn a_small_png_has_the_same_pixels() {
    let sandbox = holding("in.dxf", bracket());
    let [plain, small] = ["", "--small-png"].map(|flag| {
        let pixels = picture(&sandbox, &format!("shape in.dxf {flag}"));
        (pixels, sandbox.path("out.png").metadata().unwrap().len())
    });
    assert!(plain.0 == small.0 && small.1 < plain.1);
}

#[test]
fn knots_are_marked_in_pictures_only() {
    let marked = drawn(BAR, &format!("{FRAMED} --show-knots"));
    assert_eq!([(10, 30), (50, 10)].map(|(x, y)| marked.get_pixel(x, y).0), [[213, 60, 0, 255]; 2]);
    let unmarked = traced(dxf(BAR), "--show-knots");
    unmarked.says("only in PNG and SVG");
    assert_eq!(unmarked.contours, traced(dxf(BAR), "").contours);
}

#[test]
fn the_teeth_of_a_comb_point_outwards_in_proportion_to_curvature() {
    let sandbox = holding("in.dxf", dxf("0=CIRCLE 40=1 0=CIRCLE 40=2"));
    let run = sandbox.ok(&words("shape in.dxf --show-curvature -o - --format svg"));
    let teeth = crate::export::paths(&run.stdout).remove(1);
    let radii = |tooth: fairline::kurbo::PathSeg| {
        let tooth = tooth.to_cubic();
        [tooth.p0, tooth.p3].map(|point| point.to_vec2().length())
    };
    let products: Vec<f64> =
        teeth.segments().map(radii).map(|[foot, tip]| (tip - foot) * foot).collect();
    assert!(products.len() > 100 && products[0] > 0.1);
    within(0.005, &products, vec![products[0]; products.len()]);
    let combed = picture(&sandbox, "shape in.dxf --show-curvature");
    assert!(combed.pixels().any(|pixel| pixel[2] > pixel[0].saturating_add(50)));
}

#[test]
fn wrong_values_are_refused_in_one_line() {
    let sandbox = Sandbox::new();
    for (flags, cause) in [
        ("--view 1,0,0,1", "X0 < X1"),
        ("--view 0,0,1", "4 numbers"),
        ("--scale nan", "finite"),
        ("--scale -1", "above zero"),
        ("--scale 1e9", "limit"),
        ("--width 0", "above zero"),
        ("--height -5", "--height"),
        ("--dpi 0", "above zero"),
        ("--units cubit", "mm"),
        ("--tolerance 0", "above zero"),
        ("--fill blurple", "CSS colour"),
        ("--stroke-width -1", "above zero"),
        ("--dash 0,0", "dash"),
        ("--dash 1e-9,1e-9", "limit"),
    ] {
        sandbox.fails(&words(&format!("text A {flags} -o a.png")), &[cause]);
    }
    sandbox.fails(&["text", "A"], &["-o"]);
}
