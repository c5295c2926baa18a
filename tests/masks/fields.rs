//! Distance fields, against distances in closed form and against exact masks.

use fairline::kurbo::{Affine, BezPath, Circle, Point, Shape as _};
use fairline::{
    ErrorKind, FillRule, Font, GlyphRasterizer, Mask, MaskKind, MaskOptions, OutlineMode, Shape,
};

use crate::common::project;
use crate::support::*;

fn sdf(range: f64) -> MaskOptions {
    MaskOptions::new().kind(MaskKind::Sdf).range(range)
}

/// Checks every pixel of a field, and a ring of pixels round it, which must be 0.
#[track_caller]
fn assert_field(field: &Mask, range: f64, distance: impl Fn(Point) -> f64) {
    let (width, height) = (field.width() as i32, field.height() as i32);
    for (x, y) in (-1..=height).flat_map(|y| (-1..=width).map(move |x| (x, y))) {
        let is_held = (0..width).contains(&x) && (0..height).contains(&y);
        let level = if is_held { field.data()[(y * width + x) as usize] } else { 0 };
        let centre =
            Point::new(f64::from(field.left() + x) + 0.5, f64::from(field.top() - y) - 0.5);
        assert_near(
            level.into(),
            (255.0 * (0.5 + distance(centre) / range)).clamp(0.0, 255.0),
            1.0,
        );
    }
}

fn from_box([x0, y0, x1, y1]: [f64; 4], p: Point) -> f64 {
    let (dx, dy) = ((x0 - p.x).max(p.x - x1), (y0 - p.y).max(p.y - y1));
    -(dx.max(0.0).hypot(dy.max(0.0)) + dx.max(dy).min(0.0))
}

#[test]
fn a_ring_is_within_one_level_at_every_range() {
    let centre = Point::new(-1.63, 2.11);
    let circles: BezPath =
        [5.0, 2.0].iter().flat_map(|&r| Circle::new(centre, r).to_path(1e-7)).collect();
    let ring =
        Shape::from_path(&circles, OutlineMode::Spline).unwrap().fill_rule(FillRule::EvenOdd);
    for range in [0.5, 2.0, 7.3, 64.0] {
        assert_field(&ring.mask(3.0, sdf(range)).unwrap(), range, |p| {
            let radius = p.distance(Affine::scale(3.0) * centre);
            (15.0 - radius).min(radius - 6.0)
        });
    }
}

#[test]
fn edges_that_overlap_touch_or_lie_inside_leave_no_trace() {
    let whole = [0.3, 0.2, 20.4, 9.7];
    let overlapping = [[0.3, 0.2, 12.0, 9.7], [7.0, 0.2, 20.4, 9.7], [2.0, 2.0, 5.0, 5.0]];
    let touching = [[0.3, 0.2, 10.5, 9.7], [10.5, 0.2, 20.4, 4.5], [10.5, 4.5, 20.4, 9.7]];
    for parts in [overlapping, touching] {
        assert_field(&boxes(&parts).mask(1.0, sdf(8.0)).unwrap(), 8.0, |p| from_box(whole, p));
        let turn = Affine::rotate(0.4);
        let turned = boxes(&parts).transformed(turn).unwrap().mask(1.0, sdf(8.0)).unwrap();
        assert_field(&turned, 8.0, |p| from_box(whole, turn.inverse() * p));
    }
}

#[test]
fn a_glyph_has_the_field_of_its_outline_at_its_offset() {
    let font = open("two-cmaps.ttf");
    let mut fields = GlyphRasterizer::new(&font).options(sdf(6.0));
    let field = fields.rasterize_glyph(font.glyph('A').unwrap(), 30.0, (0.25, 0.5)).unwrap();
    assert_field(&field, 6.0, |p| from_box([3.25, 0.5, 18.25, 21.5], p));
    assert_eq!(dejavu(' ', 30.0, sdf(6.0)), Mask::default());
}

/// Whether the median of the interpolated channels is above half at a point, y up.
fn is_inside(field: &Mask, at: Point) -> bool {
    let (x, y) = (at.x - f64::from(field.left()) - 0.5, f64::from(field.top()) - at.y - 0.5);
    let channels = field.channels();
    let channel = |channel: usize| {
        let level = |right: usize, down: usize| {
            let pixel = (y as usize + down) * field.width() as usize + x as usize + right;
            f64::from(field.data()[pixel * channels + channel])
        };
        let row = |down| level(0, down) + (level(1, down) - level(0, down)) * x.fract();
        row(0) + (row(1) - row(0)) * y.fract()
    };
    2 * (0..channels).filter(|&own| channel(own) > 127.5).count() > channels
}

#[test]
fn three_channels_keep_the_corners_that_one_rounds() {
    // Thirteen times, so that no sample is one of those that the field was corrected by.
    const TIMES: f64 = 13.0;
    let font =
        Font::open(project("fonts/Inter-roman.var.ttf")).unwrap().variation("wght", 700.0).unwrap();
    let wrong = |kind| {
        let mut fields = GlyphRasterizer::new(&font).options(MaskOptions::new().kind(kind));
        let mut count = 0;
        for character in "EK4#t".chars() {
            let field = fields.rasterize(character, 24.0).unwrap();
            let exact = GlyphRasterizer::new(&font).rasterize(character, 24.0 * TIMES).unwrap();
            for (y, row) in (0..).zip(exact.data().chunks(exact.width() as usize)) {
                for (x, &level) in (0..).zip(row).filter(|(_, level)| [0, 255].contains(level)) {
                    let (x, y) =
                        (f64::from(exact.left() + x) + 0.5, f64::from(exact.top() - y) - 0.5);
                    count += u32::from(
                        is_inside(&field, Point::new(x / TIMES, y / TIMES)) != (level == 255),
                    );
                }
            }
        }
        count
    };
    let (single, multiple) = (wrong(MaskKind::Sdf), wrong(MaskKind::Msdf));
    assert!(single > 500 && 10 * multiple < single, "{single} and {multiple}");
}

#[test]
fn a_field_past_its_limits_is_refused() {
    let square = boxes(&[[0.0, 0.0, 1.0, 1.0]]);
    for range in [0.0, -4.0, f64::NAN, 1e9] {
        assert_mentions(square.mask(8.0, sdf(range)).unwrap_err(), &["range", "0.5 to 1024"]);
    }
    for scale in [5000.0, 1e30] {
        assert_eq!(square.mask(scale, sdf(4.0)).unwrap_err().kind(), ErrorKind::Limit);
    }
    assert_mentions(square.mask(8.0, sdf(4.0).gamma(2.0)).unwrap_err(), &["gamma", "coverage"]);
    let fan =
        (0..4000).map(|i| [0.0, 0.0, 100.0 + f64::from(i) * 0.01, 100.0 - f64::from(i) * 0.01]);
    let tangled = boxes(&fan.collect::<Vec<_>>()).mask(1.0, sdf(4.0));
    assert_mentions(tangled.unwrap_err(), &["limit", "segments"]);
}
