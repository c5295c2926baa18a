//! Each paint against its definition.

use fairline::kurbo::{Affine, BezPath, Circle, Join, Rect};
use fairline::{
    Color, Group, Image, Length, OutlineMode, Paint, PixelFormat, Shape, Spread, Stroke, Style,
};

use crate::support::{BLUE, Pixel, RED, all, assert_shows, framed, pixels, premultiplied, rect};

const STOPS: [(f64, Color); 2] = [(0.0, RED), (1.0, Color::rgba(0, 0, 255, 51))];
const SPREADS: [Spread; 3] = [Spread::Pad, Spread::Repeat, Spread::Reflect];
const NOTHING: Pixel = [0.0; 4];

fn filled(paint: Paint) -> Group {
    Group::new().layer(all(), Style::paint(paint))
}

/// The colour of `STOPS` at `t`, except just where it jumps.
fn ramp(t: f64, spread: Spread) -> Option<Pixel> {
    let t = match spread {
        Spread::Repeat if (t - t.round()).abs() < 1e-3 => return None,
        Spread::Repeat => t.rem_euclid(1.0),
        Spread::Reflect => 1.0 - (t.rem_euclid(2.0) - 1.0).abs(),
        _ => t.clamp(0.0, 1.0),
    };
    Some(premultiplied([255.0 * (1.0 - t), 0.0, 255.0 * t, 255.0 - 204.0 * t]))
}

#[test]
fn a_linear_gradient_is_the_projection_on_its_line() {
    for spread in SPREADS {
        let paint = Paint::linear((8.0, 4.0), (16.0, 10.0), STOPS).spread(spread);
        assert_shows(filled(paint), 1.5, |x, y| {
            ramp((8.0 * (x - 8.0) + 6.0 * (y - 4.0)) / 100.0, spread)
        });
    }
}

#[test]
fn a_paint_moves_and_fades_at_any_scale() {
    for size in [1e-9, 1.0, 1e9] {
        let paint = Paint::linear((0.0, 0.0), (size, 0.0), STOPS).opacity(0.5);
        let turned = paint
            .transform(Affine::scale(32.0 / size))
            .transform(Affine::rotate(90_f64.to_radians()));
        assert_shows(filled(turned), 1.5, |_, y| {
            ramp(y / 32.0, Spread::Pad).map(|own| own.map(|level| level / 2.0))
        });
    }
}

/// A point takes the last circle through it whose radius is not negative.
#[test]
fn a_radial_gradient_runs_through_its_circles() {
    let circle = |x, y, radius| Circle::new((x, y), radius);
    for [start, end] in [
        [circle(16.0, 16.0, 0.0), circle(16.0, 16.0, 9.0)],
        [circle(13.0, 14.0, 2.0), circle(16.0, 16.0, 12.0)],
        [circle(16.0, 16.0, 12.0), circle(13.0, 14.0, 2.0)],
        [circle(6.0, 9.0, 2.0), circle(22.0, 19.0, 7.0)],
    ] {
        for spread in SPREADS {
            assert_shows(filled(Paint::radial(start, end, STOPS).spread(spread)), 2.0, |x, y| {
                let (along, growth) = (end.center - start.center, end.radius - start.radius);
                let from = fairline::kurbo::Point::new(x, y) - start.center;
                let a = along.hypot2() - growth * growth;
                let b = from.dot(along) + start.radius * growth;
                let square = b * b - a * (from.hypot2() - start.radius.powi(2));
                let roots = [-1.0, 1.0].map(|sign| (b + sign * square.sqrt()) / a);
                let real = roots.into_iter().filter(|t| start.radius + t * growth >= 0.0);
                real.reduce(f64::max).map_or(Some(NOTHING), |t| ramp(t, spread))
            });
        }
    }
}

#[test]
fn a_sweep_turns_from_the_x_axis_to_the_y_axis() {
    for (start, end) in [(0.0, 360.0), (40.0, 150.0), (200.0, 70.0), (-90.0, 500.0)] {
        for spread in SPREADS {
            assert_shows(
                filled(Paint::sweep((16.0, 16.0), start, end, STOPS).spread(spread)),
                2.0,
                |x, y| {
                    let angle = (y - 16.0).atan2(x - 16.0).to_degrees().rem_euclid(360.0);
                    ramp((angle - start) / (end - start), spread)
                },
            );
        }
    }
}

#[test]
fn a_paint_that_makes_no_sense_draws_nothing() {
    let line = |stops: &[(f64, Color)]| Paint::linear((0.0, 0.0), (9.0, 0.0), stops.to_vec());
    for paint in [
        line(&[]),
        line(&[(f64::NAN, RED)]),
        line(&STOPS).transform(Affine::scale(0.0)),
        Paint::sweep((f64::INFINITY, 0.0), 0.0, 9.0, STOPS),
        Paint::pattern(filled(RED.into()), Rect::ZERO),
    ] {
        assert_shows(filled(paint), 0.0, |_, _| Some(NOTHING));
    }
    assert_shows(filled(line(&[(0.5, RED)])), 0.0, |_, _| Some([255.0, 0.0, 0.0, 255.0]));
}

#[test]
fn an_image_is_spread_past_its_edges() {
    let image = Image::new(2, 2, PixelFormat::Grey, vec![10, 80, 150, 220]).unwrap();
    let place = Affine::scale(4.0).then_translate((12.0, 12.0).into());
    for spread in SPREADS {
        let paint = Paint::image(&image).pixelated().spread(spread).transform(place);
        assert_shows(filled(paint), 0.0, |x, y| {
            let [column, row] = [x, y].map(|own| match (spread, ((own - 12.0) / 4.0).floor()) {
                (Spread::Repeat, cell) => cell.rem_euclid(2.0),
                (Spread::Reflect, cell) => [0.0, 1.0, 1.0, 0.0][cell.rem_euclid(4.0) as usize],
                (_, cell) => cell.clamp(0.0, 1.0),
            });
            let level = 10.0 + 70.0 * column + 140.0 * row;
            Some([level, level, level, 255.0])
        });
    }
}

#[test]
fn a_reduced_image_is_the_mean_of_its_pixels() {
    // One column in eight is opaque white. The others are red, but transparent.
    let pixel = |index| if index % 8 == 3 { [255; 4] } else { [255, 0, 0, 0] };
    let image =
        Image::new(256, 256, PixelFormat::Rgba, (0..256 * 256).flat_map(pixel).collect()).unwrap();
    let paint = Paint::image(&image).transform(Affine::scale(0.125));
    assert_shows(filled(paint), 1.0, |_, _| Some([255.0 / 8.0; 4]));
}

#[test]
fn a_pattern_repeats_what_is_inside_its_tile() {
    let tile = Group::new().layer(rect(-9.0, 2.0, 4.0, 5.0), Style::fill(BLUE));
    let paint = Paint::pattern(tile, Rect::new(1.0, 2.0, 9.0, 8.0));
    assert_shows(filled(paint), 0.0, |x, y| {
        let is_inked = (x - 1.0).rem_euclid(8.0) < 3.0 && (y - 2.0).rem_euclid(6.0) < 3.0;
        Some(if is_inked { [0.0, 0.0, 255.0, 255.0] } else { NOTHING })
    });
}

#[test]
fn vast_tiles_meet_without_a_seam() {
    let tile = Group::new().layer(rect(-2e6, -2e6, 2e6, 2e6), Style::fill(BLUE));
    let paint = Paint::pattern(tile, Rect::new(10.3, 20.5, 1e6, 1e6));
    assert_shows(filled(paint), 1.0, |_, _| Some([0.0, 0.0, 255.0, 255.0]));
}

fn stroked(path: &str, stroke: Stroke) -> Group {
    let shape = Shape::from_path(&BezPath::from_svg(path).unwrap(), OutlineMode::Exact).unwrap();
    Group::new().layer(shape, Style::fill(Color::TRANSPARENT).stroke(stroke))
}

#[test]
fn dashes_start_at_their_offset_and_take_a_paint() {
    let stroke = Stroke::new(RED).paint(Paint::linear((0.0, 0.0), (32.0, 0.0), STOPS));
    let stroke = stroke.width(Length::Units(8.0)).dashes([5.0, 3.0].map(Length::Units));
    assert_shows(stroked("M0 16H32", stroke.dash_offset(Length::Units(2.0))), 1.5, |x, y| {
        let is_inked = (y - 16.0).abs() < 4.0 && (x + 2.0) % 8.0 < 5.0;
        if is_inked { ramp(x / 32.0, Spread::Pad) } else { Some(NOTHING) }
    });
}

#[test]
fn a_right_angle_is_bevelled_below_a_miter_limit_of_root_two() {
    for (limit, area) in [(1.42, 320.0), (1.41, 312.0)] {
        let stroke =
            Stroke::new(RED).width(Length::Units(8.0)).join(Join::Miter).miter_limit(limit);
        let image = framed(stroked("M4 8H24V28", stroke)).render().unwrap();
        let inked: f64 = pixels(&image).iter().map(|pixel| pixel[3] / 255.0).sum();
        assert!((inked - area).abs() < 0.05, "{limit}: {inked}");
    }
}
