//! Strokes, against the areas of the figures that they should cover.

use std::f64::consts::PI;

use fairline::kurbo::{Affine, BezPath, Cap, Circle, Ellipse, Join, Point, Shape as _, Vec2};
use fairline::{Color, Length, OutlineMode, Rasterizer, Shape, Stroke, Style};

use crate::common::Random;
use crate::support::{
    self, assert_true, distance_to_segment, mask_of, off_in_pixels, path_of, window,
};
use crate::truth;

fn pen(width: f64) -> Stroke {
    Stroke::new(Color::BLACK).width(Length::Pixels(width))
}

fn drawing(path: &BezPath, stroke: Stroke) -> fairline::Drawing {
    let shape = Shape::from_path(path, OutlineMode::Exact).unwrap();
    support::drawing(shape, Style::fill(Color::TRANSPARENT).stroke(stroke), window(100, 100))
}

/// The inked area in pixels.
fn area(path: &str, stroke: Stroke) -> f64 {
    let drawing = drawing(&BezPath::from_svg(path).unwrap(), stroke).rasterizer(Rasterizer::Exact);
    support::ink(&drawing.render().unwrap()).into_iter().map(f64::from).sum::<f64>() / 255.0
}

#[track_caller]
fn assert_near(found: f64, right: f64) {
    assert!((found - right).abs() < 0.25, "{found} is not {right}");
}

/// 50 px long.
const LINE: &str = "M20.3,20.1 l30,40";

#[test]
fn a_thin_line_keeps_its_weight() {
    for width in [0.05, 0.2, 0.5, 1.0, 3.0] {
        assert_near(area(LINE, pen(width).cap(Cap::Butt)), 50.0 * width);
    }
}

#[test]
fn a_level_hairline_keeps_its_weight_by_default() {
    for width in [0.02, 0.05, 0.2, 0.3, 0.9] {
        let line = BezPath::from_svg("M0,50.5 h100").unwrap();
        let darkest = support::ink(&drawing(&line, pen(width)).render().unwrap()).into_iter().max();
        assert!((f64::from(darkest.unwrap()) - 255.0 * width).abs() <= 1.0, "{width}: {darkest:?}");
    }
}

#[test]
fn caps_add_their_area() {
    for (cap, extra) in [(Cap::Butt, 0.0), (Cap::Square, 100.0), (Cap::Round, 25.0 * PI)] {
        assert_near(area(LINE, pen(10.0).cap(cap)), 500.0 + extra);
    }
}

#[test]
fn joins_add_their_area() {
    for (join, corner) in [(Join::Miter, 25.0), (Join::Bevel, 12.5), (Join::Round, 6.25 * PI)] {
        let elbow = area("M50,10 l30,40 l-40,30", pen(10.0).cap(Cap::Butt).join(join));
        assert_near(elbow, 1000.0 - 25.0 + corner);
    }
}

#[test]
fn dashes_cover_their_share() {
    let dashes = |lengths: [f64; 2]| lengths.map(Length::Pixels);
    assert_near(area(LINE, pen(2.0).cap(Cap::Butt).dashes(dashes([7.0, 3.0]))), 70.0);
    assert_near(area(LINE, pen(4.0).cap(Cap::Round).dashes(dashes([0.0, 12.0]))), 5.0 * 4.0 * PI);
}

#[test]
fn a_stroked_circle_is_a_ring_and_a_tight_one_a_disc() {
    let circle = |radius: f64| Circle::new(Point::new(50.2, 49.7), radius).to_path(1e-6);
    for (radius, width) in [(40.0, 0.3), (30.0, 12.0), (3.0, 40.0)] {
        let sides =
            [radius + 0.5 * width, radius - 0.5 * width].into_iter().filter(|&side| side > 0.0);
        let polygons: Vec<_> = sides.flat_map(|side| truth::polygons(&circle(side))).collect();
        let truth = truth::coverage(&polygons, truth::even_odd, window(100, 100));
        assert_true(&drawing(&circle(radius), pen(width)), &truth, (radius, width));
    }
}

#[test]
fn the_miter_limit_decides_between_miter_and_bevel() {
    for (limit, corner) in [(1.42, 25.0), (1.41, 12.5)] {
        assert_near(area("M50,10 l30,40 l-40,30", pen(10.0).miter_limit(limit)), 975.0 + corner);
    }
}

#[test]
fn an_offset_moves_the_dashes_and_a_ring_joins_its_first_and_last() {
    let dashed = |offset| {
        pen(2.0).dashes([30.0, 10.0].map(Length::Pixels)).dash_offset(Length::Pixels(offset))
    };
    for (offset, inked) in [(0.0, 40.0), (25.0, 35.0), (-5.0, 35.0), (4030.0, 30.0)] {
        assert_near(area(LINE, dashed(offset)), 2.0 * inked);
    }
    // Each dash turns a corner, and a right-angled miter gains what its inner side loses.
    assert_near(area("M20,20 h40 v40 h-40 z", dashed(15.0)), 2.0 * 120.0);
}

#[test]
fn a_stroked_ellipse_lies_between_its_parallel_curves() {
    let (a, b, centre) = (40.0, 17.0, Point::new(50.2, 25.4));
    for width in [0.4, 2.0, 11.0] {
        let parallel = |distance: f64| {
            let point = |step: u32| {
                let (sine, cosine) = (f64::from(step) * PI / 2000.0).sin_cos();
                centre
                    + Vec2::new(a * cosine, b * sine)
                    + distance * Vec2::new(b * cosine, a * sine).normalize()
            };
            (0..4000).map(point).collect()
        };
        let ellipse = Ellipse::new(centre, (a, b), 0.0);
        let mask =
            mask_of([100, 50], |mut canvas| canvas.stroke(&ellipse, &pen(width), Affine::IDENTITY));
        let ring = path_of(&[parallel(0.5 * width), parallel(-0.5 * width)]);
        let off = off_in_pixels(&mask, 100, &ring, truth::even_odd);
        assert!(off <= 2.0, "{width}: {off}");
    }
}

#[test]
fn an_uneven_transform_squashes_the_pen() {
    let map = Affine::new([9.0, 2.0, -1.0, 3.0, 50.0, 25.0]);
    let circle = |radius| Circle::new(Point::ZERO, radius).to_path(1e-7);
    let stroke = Stroke::new(Color::BLACK).width(Length::Units(1.0));
    let mask = mask_of([100, 50], |mut canvas| canvas.stroke(&circle(4.0), &stroke, map));
    let ring = map * BezPath::from_iter(circle(3.5).into_iter().chain(circle(4.5)));
    assert!(off_in_pixels(&mask, 100, &ring, truth::even_odd) <= 2.0);
}

/// With round caps and joins, a stroke is every point within half its width of the curve.
#[test]
fn wild_curves_leave_no_holes_and_no_spikes() {
    let mut random = Random(13);
    for _ in 0..400 {
        let (width, mut path) = (random.between(2.0, 14.0), BezPath::new());
        let mut point = || Point::new(random.between(4.0, 20.0), random.between(4.0, 20.0));
        let (start, joint) = (point(), point());
        path.move_to(start);
        path.curve_to(start, point(), joint);
        path.curve_to(point(), point(), point());
        let round = pen(width).cap(Cap::Round).join(Join::Round);
        let mask = mask_of([24, 24], |mut canvas| canvas.stroke(&path, &round, Affine::IDENTITY));
        let line = truth::polygons(&path).concat();
        for (index, &level) in mask.iter().enumerate() {
            let pixel = Point::new((index % 24) as f64 + 0.5, (index / 24) as f64 + 0.5);
            let distances =
                line.windows(2).map(|ends| distance_to_segment(pixel, ends[0], ends[1]));
            let depth = 0.5 * width - distances.fold(f64::MAX, f64::min);
            assert!(
                depth.abs() < 0.72 || level == if depth > 0.0 { 255 } else { 0 },
                "{}",
                path.to_svg()
            );
        }
    }
}

#[test]
fn a_subpath_of_no_length_gets_its_caps() {
    let dot = BezPath::from_svg("M10,10 Z").unwrap();
    for (cap, right) in [(Cap::Butt, 0.0), (Cap::Square, 100.0), (Cap::Round, 25.0 * PI)] {
        let mask = mask_of([20, 20], |mut canvas| {
            canvas.stroke(&dot, &pen(10.0).cap(cap), Affine::IDENTITY)
        });
        assert_near(mask.into_iter().map(f64::from).sum::<f64>() / 255.0, right);
    }
}

/// An arc's normals fan out to both sides of its centre.
#[test]
fn a_stroke_wider_than_its_arc_covers_two_sectors() {
    for radius in [4.0, 10.0, 19.9, 20.0, 20.1] {
        let arc =
            fairline::kurbo::Arc::new((50.0, 50.0), (radius, radius), 0.3, 1.0, 0.0).to_path(1e-7);
        for path in [arc.reverse_subpaths(), arc] {
            let mask = mask_of([100, 100], |mut canvas| {
                canvas.stroke(&path, &pen(40.0), Affine::IDENTITY)
            });
            let inner: f64 = 20.0 - radius;
            let right = 0.5 * ((radius + 20.0).powi(2) + inner * inner.abs());
            assert_near(mask.into_iter().map(f64::from).sum::<f64>() / 255.0, right);
        }
    }
}
