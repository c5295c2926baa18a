//! Any scale: a window on a glyph a billion pixels tall, and a picture of many bands.

use fairline::kurbo::{ParamCurve, ParamCurveDeriv, PathSeg, Point, Rect, Vec2};
use fairline::{Drawing, Format, OutlineMode, Style};

use crate::support::{self, CFF, Fonts, PROMISES, TRUETYPE, assert_true, window};
use crate::truth::{self, Window};

const SIDE: usize = 48;

/// The ink beside `segment` round its parameter `t`, and the window there, whose corner is the origin.
fn beside(segment: PathSeg, t: f64, ink_on_left: bool) -> (Vec<Point>, Rect) {
    let (cubic, side) = (segment.to_cubic(), SIDE as f64);
    let (corner, velocity) =
        (cubic.eval(t).round() - Vec2::splat(0.5 * side), cubic.deriv().eval(t).to_vec2());
    let sample =
        |step: i32| (cubic.eval(t + f64::from(step) * 0.2 / velocity.length()) - corner).to_point();
    let mut polygon: Vec<_> = (-400..=400).map(sample).collect();
    let inward = velocity.normalize().turn_90() * if ink_on_left { 100.0 } else { -100.0 };
    polygon.extend([polygon[800] + inward, polygon[0] + inward]);
    (polygon, Rect::from_origin_size(corner, (side, side)))
}

#[test]
fn an_edge_is_true_up_to_a_billion_pixels_per_em() {
    for (name, ink_on_left) in [(TRUETYPE, false), (CFF, true)] {
        let fonts = Fonts::named(name);
        let glyph = fonts.ours.glyph('a').unwrap();
        for size in [1e5, 1e7, 1e9] {
            let shape = fonts.ours.shape(glyph, size, OutlineMode::Spline).unwrap();
            for segment in fonts.true_path(glyph, size).segments().step_by(5) {
                let (polygon, view) = beside(segment, 0.37, ink_on_left);
                let truth = truth::coverage(&[polygon], truth::non_zero, window(SIDE, SIDE));
                let drawing =
                    Drawing::new().layer(shape.clone(), Style::default()).view(view).scale(1.0);
                assert_true(&drawing, &truth, (name, size, view));
            }
        }
    }
}

fn poster() -> (Drawing, Vec<f32>) {
    let fonts = Fonts::named(TRUETYPE);
    let glyph = fonts.ours.glyph('∞').unwrap();
    let path = fonts.true_path(glyph, 3500.0);
    let at = Window::round(&path, 1.0);
    let shape = fonts.ours.shape(glyph, 3500.0, OutlineMode::Spline).unwrap();
    let truth = truth::coverage(&truth::polygons(&path), truth::non_zero, at);
    (support::drawing(shape, Style::default(), at), truth)
}

#[test]
fn bands_and_tiles_leave_no_seam() {
    let (drawing, truth) = poster();
    assert_true(&drawing, &truth, "the poster");
}

#[test]
fn a_streamed_png_is_the_same_on_any_number_of_threads() {
    for (rasterizer, _) in PROMISES {
        let drawing = poster().0.rasterizer(rasterizer);
        let [one, five] = [1, 5].map(|threads| {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
            let mut file = Vec::new();
            pool.install(|| drawing.write(Format::Png, &mut file)).unwrap();
            file
        });
        assert!(one == five);
        assert!(
            image::load_from_memory(&one).unwrap().as_bytes() == drawing.render().unwrap().data()
        );
    }
}
