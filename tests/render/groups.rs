//! Opacity, clips, masks and blend modes against their definitions.

use std::f64::consts::PI;

use fairline::kurbo::{Affine, Circle, Shape as _};
use fairline::{Blend, Color, Group, OutlineMode, Shape, Style};

use crate::support::{BLUE, Pixel, RED, all, assert_shows, framed, pixels, rect};

/// The share of the pixel round `centre` that lies between two lines.
fn between(centre: f64, from: f64, to: f64) -> f64 {
    (to.min(centre + 0.5) - from.max(centre - 0.5)).max(0.0)
}

fn red(alpha: f64) -> Option<Pixel> {
    Some([255.0 * alpha, 0.0, 0.0, 255.0 * alpha])
}

fn flat(color: Color) -> Group {
    Group::new().layer(all(), Style::fill(color))
}

#[test]
fn a_group_fades_as_one() {
    let pair = flat(BLUE).layer(rect(0.0, 0.0, 16.0, 32.0), Style::fill(RED)).opacity(0.4);
    assert_shows(
        pair,
        0.5,
        |x, _| if x < 16.0 { red(0.4) } else { Some([0.0, 0.0, 102.0, 102.0]) },
    );
    assert_shows(Group::new().group(flat(RED).opacity(0.5)).opacity(0.4), 1.0, |_, _| red(0.2));
}

#[test]
fn clips_have_exact_coverage_and_move_with_their_group() {
    let clipped = flat(RED).clip(rect(2.3, -9.0, 20.6, 99.0)).clip(rect(-9.0, 4.25, 99.0, 17.9));
    assert_shows(clipped.transform(Affine::translate((3.0, 1.0))), 1.0, |x, y| {
        red(between(x, 5.3, 23.6) * between(y, 5.25, 18.9))
    });
    let disc = Shape::from_path(&Circle::new((15.2, 16.7), 11.0).to_path(1e-9), OutlineMode::Exact);
    let image = framed(flat(RED).clip(disc.unwrap())).render().unwrap();
    let area: f64 = pixels(&image).iter().map(|pixel| pixel[3] / 255.0).sum();
    assert!((area - 121.0 * PI).abs() < 0.1, "{area}");
}

#[test]
fn a_clip_along_the_edge_of_its_contents_takes_nothing() {
    let own = || rect(2.5, 0.0, 20.5, 32.0);
    let group = Group::new().layer(own(), Style::fill(RED)).clip(own());
    assert_shows(group, 1.0, |x, _| red(between(x, 2.5, 20.5)));
}

#[test]
fn masks_take_alpha_or_luminance() {
    let mask = || {
        Group::new().layer(rect(0.0, 0.0, 20.5, 32.0), Style::fill(Color::rgba(200, 100, 50, 153)))
    };
    let luminance = (0.2125 * 200.0 + 0.7154 * 100.0 + 0.0721 * 50.0) / 255.0;
    assert_shows(flat(RED).alpha_mask(mask()), 1.0, |x, _| red(0.6 * between(x, 0.0, 20.5)));
    assert_shows(flat(RED).luminance_mask(mask()), 1.0, |x, _| {
        red(0.6 * luminance * between(x, 0.0, 20.5))
    });
    assert_shows(flat(RED).alpha_mask(Group::new()), 0.0, |_, _| red(0.0));
}

type Rgb = [f64; 3];

fn luminosity([red, green, blue]: Rgb) -> f64 {
    0.3 * red + 0.59 * green + 0.11 * blue
}

fn range(color: Rgb) -> [f64; 2] {
    [color.into_iter().fold(9.0, f64::min), color.into_iter().fold(-9.0, f64::max)]
}

fn with_luminosity(color: Rgb, level: f64) -> Rgb {
    let color = color.map(|own| own + level - luminosity(color));
    let [least, most] = range(color);
    let shrink = (level / (level - least)).min((1.0 - level) / (most - level)).min(1.0);
    color.map(|own| level + (own - level) * shrink)
}

fn with_saturation(color: Rgb, of: Rgb) -> Rgb {
    let ([least, most], [low, high]) = (range(color), range(of));
    color.map(|own| (own - least) * (high - low) / (most - least))
}

/// B(Cb, Cs) of <https://www.w3.org/TR/compositing-1/#blending>.
fn mixed(blend: Blend, under: Rgb, over: Rgb) -> Rgb {
    let hard =
        |b: f64, s: f64| if s <= 0.5 { 2.0 * b * s } else { 1.0 - 2.0 * (1.0 - b) * (1.0 - s) };
    let each = |b: f64, s: f64| match blend {
        Blend::Multiply => b * s,
        Blend::Screen => b + s - b * s,
        Blend::Overlay => hard(s, b),
        Blend::Darken => b.min(s),
        Blend::Lighten => b.max(s),
        Blend::ColorDodge => (b / (1.0 - s)).min(1.0),
        Blend::ColorBurn => 1.0 - ((1.0 - b) / s).min(1.0),
        Blend::HardLight => hard(b, s),
        Blend::SoftLight if s <= 0.5 => b - (1.0 - 2.0 * s) * b * (1.0 - b),
        Blend::SoftLight if b <= 0.25 => {
            b + (2.0 * s - 1.0) * (((16.0 * b - 12.0) * b + 4.0) * b - b)
        }
        Blend::SoftLight => b + (2.0 * s - 1.0) * (b.sqrt() - b),
        Blend::Difference => (b - s).abs(),
        Blend::Exclusion => b + s - 2.0 * b * s,
        _ => s,
    };
    match blend {
        Blend::Hue => with_luminosity(with_saturation(over, under), luminosity(under)),
        Blend::Saturation => with_luminosity(with_saturation(under, over), luminosity(under)),
        Blend::Color => with_luminosity(over, luminosity(under)),
        Blend::Luminosity => with_luminosity(under, luminosity(over)),
        _ => [0, 1, 2].map(|channel| each(under[channel], over[channel])),
    }
}

/// Porter and Duff's shares of the source and the destination, whose alphas are given.
fn shares(blend: Blend, source: f64, destination: f64) -> [f64; 2] {
    match blend {
        Blend::Clear => [0.0, 0.0],
        Blend::Source => [1.0, 0.0],
        Blend::Destination => [0.0, 1.0],
        Blend::DestinationOver => [1.0 - destination, 1.0],
        Blend::SourceIn => [destination, 0.0],
        Blend::DestinationIn => [0.0, source],
        Blend::SourceOut => [1.0 - destination, 0.0],
        Blend::DestinationOut => [0.0, 1.0 - source],
        Blend::SourceAtop => [destination, 1.0 - source],
        Blend::DestinationAtop => [1.0 - destination, source],
        Blend::Xor => [1.0 - destination, 1.0 - source],
        Blend::Plus => [1.0, 1.0],
        _ => [1.0, 1.0 - source],
    }
}

pub const BLENDS: [Blend; 28] = {
    use Blend::*;
    [
        Normal,
        Clear,
        Source,
        Destination,
        DestinationOver,
        SourceIn,
        DestinationIn,
        SourceOut,
        DestinationOut,
        SourceAtop,
        DestinationAtop,
        Xor,
        Plus,
        Multiply,
        Screen,
        Overlay,
        Darken,
        Lighten,
        ColorDodge,
        ColorBurn,
        HardLight,
        SoftLight,
        Difference,
        Exclusion,
        Hue,
        Saturation,
        Color,
        Luminosity,
    ]
};

/// An upright bar, and over it a level one.
pub fn blended(blend: Blend) -> Group {
    let under =
        Group::new().layer(rect(4.0, 0.0, 20.0, 32.0), Style::fill(Color::rgba(50, 150, 220, 204)));
    let over =
        Group::new().layer(rect(0.0, 8.0, 32.0, 24.0), Style::fill(Color::rgb(180, 70, 110)));
    under.group(over.opacity(0.6).blend(blend))
}

#[test]
fn every_blend_mode_follows_its_formula() {
    let [under, over] =
        [[50.0, 150.0, 220.0], [180.0, 70.0, 110.0]].map(|own: Rgb| own.map(|level| level / 255.0));
    for blend in BLENDS {
        println!("{blend:?}");
        assert_shows(blended(blend), 2.0, |x, y| {
            let (below, above) = (0.8 * between(x, 4.0, 20.0), 0.6 * between(y, 8.0, 24.0));
            let ([a, b], mix) = (shares(blend, above, below), mixed(blend, under, over));
            let source = |at: usize| (1.0 - below) * over[at] + below * mix[at];
            let sum =
                |source: f64, under: f64| 255.0 * (a * above * source + b * below * under).min(1.0);
            Some(
                [0, 1, 2, 3]
                    .map(|at| if at < 3 { sum(source(at), under[at]) } else { sum(1.0, 1.0) }),
            )
        });
    }
}

#[test]
fn colours_that_leave_the_gamut_are_drawn_back() {
    for blend in [Blend::Hue, Blend::Saturation, Blend::Color, Blend::Luminosity] {
        let pair = flat(Color::rgb(0, 102, 0)).group(flat(Color::rgb(255, 255, 0)).blend(blend));
        let [red, green, blue] = mixed(blend, [0.0, 0.4, 0.0], [1.0, 1.0, 0.0]);
        assert_shows(pair, 1.0, |_, _| Some([red, green, blue, 1.0].map(|own| 255.0 * own)));
    }
}

#[test]
fn a_blend_mode_sees_only_its_own_group() {
    let inner = Group::new().group(flat(BLUE).blend(Blend::Clear));
    assert_shows(flat(RED).group(inner), 0.0, |_, _| red(1.0));
}
