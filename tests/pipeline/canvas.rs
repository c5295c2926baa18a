//! Any path, into the caller's pixels.

use fairline::kurbo::{Affine, BezPath, Circle, Point, Rect, RoundedRect, Shape as _};
use fairline::{Canvas, Color, ErrorKind, FillRule, Length, Rasterizer, Stroke, tiny_skia};

use crate::common::Random;
use crate::support::{RULES, mask_of, off_in_pixels};
use crate::truth;

const ANYWHERE: Affine = Affine::IDENTITY;

#[test]
fn shapes_under_transforms_have_true_area() {
    let shape = RoundedRect::new(-20.0, -9.0, 20.0, 9.0, 6.0);
    let maps = [Affine::rotate(0.4), Affine::skew(0.7, 0.0), Affine::FLIP_Y.then_scale(4.5)];
    for map in maps.map(|map| map.then_translate((30.3, 20.6).into())) {
        for (rasterizer, promised) in crate::support::PROMISES {
            let mask = mask_of([61, 43], |canvas| {
                canvas.rasterizer(rasterizer).fill(&shape, Color::BLACK, FillRule::NonZero, map)
            });
            let off = off_in_pixels(&mask, 61, &(map * shape.to_path(1e-6)), truth::non_zero);
            assert!(off <= promised, "{rasterizer:?}, {map:?}: {off}");
        }
    }
}

/// Wavy rings, each wound either way. Many are nested or apart, and so are proven simple. The others
/// cross, some by very little.
#[test]
fn rings_that_nest_or_cross_have_true_area() {
    let mut random = Random(11);
    for _ in 0..150 {
        let mut path = BezPath::new();
        for ring in 0..random.between(1.0, 5.0) as u32 {
            let centre = Point::new(random.between(18.0, 22.0), random.between(18.0, 22.0));
            let (radius, sense) = (3.0 + 5.0 * f64::from(ring), random.between(-1.0, 1.0).signum());
            let point = |i: u32| {
                let along = fairline::kurbo::Vec2::from_angle(sense * 1.2 * f64::from(i));
                centre + radius * random.between(0.75, 1.15) * along
            };
            path.extend(fairline::Contour::closed((0..5).map(point)).solve().unwrap().to_path());
        }
        for (rule, is_ink) in RULES {
            let mask =
                mask_of([40, 40], |mut canvas| canvas.fill(&path, Color::BLACK, rule, ANYWHERE));
            let off = off_in_pixels(&mask, 40, &path, is_ink);
            assert!(off <= 2.0, "{rule:?} is {off} off for {}", path.to_svg());
        }
    }
}

#[test]
fn loops_and_cusps_have_true_area() {
    let mut random = Random(12);
    for _ in 0..150 {
        let mut point = || Point::new(random.between(-4.0, 28.0), random.between(-4.0, 28.0));
        let mut path = BezPath::new();
        path.move_to(point());
        (0..3).for_each(|_| path.curve_to(point(), point(), point()));
        let mask = mask_of([24, 24], |mut canvas| {
            canvas.fill(&path, Color::BLACK, FillRule::NonZero, ANYWHERE)
        });
        // The fill closed it.
        path.close_path();
        let off = off_in_pixels(&mask, 24, &path, truth::non_zero);
        assert!(off <= 2.0, "{off} off for {}", path.to_svg());
    }
}

#[test]
fn shapes_far_larger_than_a_window_have_true_area() {
    for radius in [1500.0, 9000.0] {
        let disc = Circle::new((500.2, 150.0 + radius), radius);
        let mask = mask_of([1100, 270], |mut canvas| {
            canvas.fill(&disc, Color::BLACK, FillRule::NonZero, ANYWHERE)
        });
        let off = off_in_pixels(&mask, 1100, &disc.to_path(1e-5), truth::non_zero);
        assert!(off <= 2.0, "{radius}: {off}");
    }
}

#[test]
fn bytes_between_and_after_the_rows_are_left_alone() {
    let (width, height, stride) = (21, 7, 101);
    let mut data = vec![7; stride * height + 9];
    let mut canvas = Canvas::from_rgba(&mut data, width as u32, height as u32, stride).unwrap();
    canvas.clear(Color::WHITE);
    let all = Rect::new(-5.0, -5.0, 99.0, 99.0);
    canvas.fill(&all, Color::rgba(255, 0, 0, 51), FillRule::NonZero, ANYWHERE).unwrap();
    assert_eq!(canvas.to_image().into_data(), [255, 204, 204, 255].repeat(width * height));
    for (index, &byte) in data.iter().enumerate() {
        assert_eq!(byte == 7, index % stride >= 4 * width || index / stride >= height, "{index}");
    }
}

/// On whole pixels both have full coverage, so the paints must agree.
#[test]
fn a_tiny_skia_program_keeps_its_paints() {
    use tiny_skia::{
        BlendMode, GradientStop, LinearGradient, Paint, PathBuilder, Pixmap, SpreadMode, Transform,
    };
    let stops =
        [(0.0, tiny_skia::Color::BLACK), (1.0, tiny_skia::Color::from_rgba8(9, 200, 90, 99))];
    let stops = stops.map(|(at, color)| GradientStop::new(at, color)).into();
    let shader = LinearGradient::new(
        (0.0, 0.0).into(),
        (20.0, 9.0).into(),
        stops,
        SpreadMode::Reflect,
        Transform::identity(),
    );
    let mut plain = Paint::default();
    plain.set_color_rgba8(200, 30, 0, 180);
    let blended =
        Paint { shader: shader.unwrap(), blend_mode: BlendMode::Multiply, ..Paint::default() };
    let path = PathBuilder::from_rect(tiny_skia::Rect::from_xywh(10.0, 2.0, 20.0, 9.0).unwrap());
    let (map, rule) = (Transform::from_scale(2.0, 3.0), tiny_skia::FillRule::Winding);
    let pen = tiny_skia::Stroke { width: 2.0, ..Default::default() };

    let mut theirs = Pixmap::new(70, 40).unwrap();
    theirs.fill(tiny_skia::Color::from_rgba8(250, 240, 100, 255));
    let mut ours = theirs.clone();
    theirs.fill_path(&path, &blended, rule, map, None);
    theirs.stroke_path(&path, &plain, &pen, map, None);
    let mut canvas = Canvas::from_pixmap(&mut ours);
    canvas.fill_path(&path, &blended, rule, map).unwrap();
    canvas.stroke_path(&path, &plain, &pen, map).unwrap();
    let worst = ours.data().iter().zip(theirs.data()).map(|(a, b)| a.abs_diff(*b)).max();
    assert!(worst <= Some(2), "{worst:?}");
}

#[test]
fn bad_buffers_are_refused() {
    let mut data = [0; 100];
    for (width, height, stride) in [(0, 1, 4), (5, 5, 19), (5, 6, 20), (2, 3, usize::MAX)] {
        let error = Canvas::from_rgba(&mut data, width, height, stride).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Invalid, "{error}");
    }
    assert!(Canvas::from_mask(&mut data, 10, 10, 10).is_ok());
    assert_eq!(Canvas::new(100_000, 100_000).unwrap_err().kind(), ErrorKind::Limit);
}

#[test]
fn bad_numbers_are_errors_and_a_singular_transform_draws_nothing() {
    let (disc, pen) = (Circle::new((4.0, 4.0), 3.0), Stroke::new(Color::BLACK));
    let mut canvas = Canvas::new(9, 9).unwrap();
    for bad in [f64::NAN, f64::INFINITY, 1e200] {
        let path = BezPath::from_iter(Rect::new(1.0, 1.0, 5.0, bad).path_elements(0.1));
        assert!(canvas.fill(&path, Color::BLACK, FillRule::NonZero, ANYWHERE).is_err());
        assert!(canvas.stroke(&path, &pen, ANYWHERE).is_err());
        assert!(
            canvas
                .fill(&Circle::new((0.0, 0.0), bad), Color::BLACK, FillRule::NonZero, ANYWHERE)
                .is_err()
        );
        assert!(canvas.stroke(&disc, &pen.clone().width(Length::Units(bad)), ANYWHERE).is_err());
    }
    assert!(canvas.stroke(&disc, &pen, Affine::scale(f64::NAN)).is_err());
    canvas.stroke(&disc, &pen, Affine::scale_non_uniform(1.0, 0.0)).unwrap();
    canvas.fill(&BezPath::new(), Color::BLACK, FillRule::NonZero, ANYWHERE).unwrap();
    assert!(canvas.data().iter().all(|&byte| byte == 0));
}

#[test]
fn no_scale_makes_it_panic() {
    let path = BezPath::from_svg("M0,0 C9,1 -3,7 6,6 L1,5 L1,5 Q0,0 0,0 Z M3,3 Z").unwrap();
    let pen = Stroke::new(Color::BLACK).width(Length::Units(0.5));
    for rasterizer in [Rasterizer::Exact, Rasterizer::TinySkia] {
        let mut canvas = Canvas::new(20, 5).unwrap().rasterizer(rasterizer);
        let scales = [1e-300, 1e-150, 1e-30, 1e-6, 1.0, 1e6, 1e11, 1e30, 1e150, 1e300];
        for (x, y) in scales.into_iter().flat_map(|x| scales.map(|y| (x, y))) {
            let map = Affine::scale_non_uniform(x, y);
            let done = [
                canvas.fill(&path, Color::BLACK, FillRule::EvenOdd, map),
                canvas.stroke(&path, &pen, map),
            ];
            assert!(
                done.iter().all(|done| done.is_ok() || x.max(y) > 1e6 || x.min(y) < 1e-100),
                "{x}, {y}: {done:?}"
            );
        }
    }
}

#[test]
fn a_warm_canvas_allocates_nothing() {
    let star = BezPath::from_svg("M20,2 L31,36 L2,14 L38,14 L9,36 Z").unwrap();
    let dashed = Stroke::new(Color::BLACK).dashes([3.0, 2.0].map(Length::Pixels));
    let mut data = vec![0; 4 * 40 * 40];
    let mut draw = || {
        for channels in [1, 4] {
            let open = if channels == 1 { Canvas::from_mask } else { Canvas::from_rgba };
            let mut canvas = open(&mut data, 40, 40, 40 * channels).unwrap();
            for map in [ANYWHERE, Affine::scale(300.0)] {
                canvas.fill(&star, Color::rgba(1, 2, 3, 99), FillRule::EvenOdd, map).unwrap();
                canvas
                    .fill(&Circle::new((0.0, 0.0), 15.0), Color::WHITE, FillRule::NonZero, map)
                    .unwrap();
            }
            canvas.stroke(&star, &dashed, ANYWHERE).unwrap();
        }
    };
    (0..2).for_each(|_| draw());
    assert_eq!(allocation_counter::measure(draw).count_total, 0);
}
