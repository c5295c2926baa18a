//! Polygons that overlap, coincide, cross themselves and wind against each other.

use std::f64::consts::TAU;

use fairline::kurbo::{Point, Vec2};
use fairline::{OutlineMode, Rasterizer, Shape, Style};

use crate::common::Random;
use crate::support::{
    self, Fonts, OVERLAPPING, PROMISES, RULES, assert_true, shape_of, window, worst,
};
use crate::truth::{self, Window};

#[track_caller]
fn assert_exact(polygons: &[Vec<Point>], at: Window) {
    for (rule, is_ink) in RULES {
        let drawing = support::drawing(shape_of(polygons).fill_rule(rule), Style::default(), at);
        let image = drawing.rasterizer(Rasterizer::Exact).render().unwrap();
        let off = worst(&image, &truth::coverage(polygons, is_ink, at));
        assert!(
            off <= 2.0,
            "{rule:?} is {off} levels off for {:?}",
            &polygons[..polygons.len().min(6)]
        );
    }
}

/// A few polygons whose corners, each passed through `snap`, reach a little outside the window.
fn scatter(
    random: &mut Random,
    at: Window,
    snap: impl Fn(f64, &mut Random) -> f64,
) -> Vec<Vec<Point>> {
    let mut polygons = vec![Vec::new(); random.between(1.0, 6.0) as usize];
    for polygon in &mut polygons {
        for _ in 0..random.between(3.0, 12.0) as usize {
            let [x, y] = [at.width, at.height]
                .map(|side| snap(side as f64 * random.between(-0.2, 1.2), random));
            polygon.push(Point::new(x, y));
        }
    }
    polygons
}

#[test]
fn random_polygons_have_true_area() {
    let mut random = Random(4);
    for (at, rounds) in [(window(9, 7), 300), (window(150, 140), 30), (window(4500, 70), 3)] {
        (0..rounds).for_each(|_| assert_exact(&scatter(&mut random, at, |value, _| value), at));
    }
}

#[test]
fn shared_corners_and_edges_have_true_area() {
    let (mut random, at) = (Random(5), window(8, 8));
    for jitter in [0.0, 1e-14, 1e-9, 1e-7, 1e-6, 1e-4] {
        let snap = |value: f64, random: &mut Random| {
            (value / 2.5).round() * 2.5 + jitter * random.between(-1.0, 1.0)
        };
        (0..200).for_each(|_| assert_exact(&scatter(&mut random, at, snap), at));
    }
}

#[test]
fn copies_and_reversed_copies_have_true_area() {
    let (mut random, at) = (Random(6), window(20, 20));
    for _ in 0..60 {
        let mut polygons = scatter(&mut random, at, |value, _| value);
        polygons.push(polygons[0].clone());
        polygons.push(polygons[1].iter().rev().copied().collect());
        assert_exact(&polygons, at);
    }
}

fn ring(count: usize, radius: impl Fn(usize) -> f64) -> Vec<Point> {
    let direction = |i: usize| Vec2::from_angle(TAU * i as f64 / count as f64);
    (0..count).map(|i| Point::new(40.3, 39.6) + radius(i) * direction(i)).collect()
}

#[test]
fn crowds_of_edges_have_true_area() {
    let (mut random, at) = (Random(7), window(80, 80));
    assert_exact(&[ring(2000, |i| if i % 2 == 0 { 50.0 } else { 5.0 })], at);
    assert_exact(&Vec::from_iter((1..200).map(|size| ring(12, |_| 0.23 * f64::from(size)))), at);
    assert_exact(&[ring(100_000, |_| 1.7)], at);
    let mut anywhere = || Point::new(random.between(0.0, 80.0), random.between(0.0, 80.0));
    assert_exact(&[Vec::from_iter((0..150).map(|_| anywhere()))], at);
}

#[test]
fn both_rasterizers_follow_both_rules() {
    let (mut random, at) = (Random(8), window(300, 100));
    for _ in 0..15 {
        let polygons = scatter(&mut random, at, |value, _| value);
        for (rule, is_ink) in RULES {
            let drawing =
                support::drawing(shape_of(&polygons).fill_rule(rule), Style::default(), at);
            assert_true(&drawing, &truth::coverage(&polygons, is_ink, at), (rule, &polygons));
        }
    }
}

#[test]
fn a_bar_of_a_fifth_of_a_pixel_never_vanishes() {
    for position in (0..40).map(|step| 1.0 + f64::from(step) / 40.0) {
        let level =
            [(0.0, position), (4.0, position), (4.0, position + 0.2), (0.0, position + 0.2)];
        for bar in [level.map(Point::from), level.map(|(x, y)| Point::new(y, x))] {
            let drawing =
                support::drawing(shape_of(&[bar.to_vec()]), Style::default(), window(4, 4));
            for (rasterizer, promised) in PROMISES {
                let ink = support::ink(&drawing.clone().rasterizer(rasterizer).render().unwrap());
                let across = ink.into_iter().map(f32::from).sum::<f32>() / 4.0;
                assert!((across - 51.0).abs() <= promised, "{rasterizer:?}, {bar:?}: {across}");
            }
        }
    }
}

/// Glyphs repeat at fractional positions. Some stand alone, some overlap, and some are cut by a
/// band, a tile or the picture's edge.
#[test]
fn a_page_of_repeated_glyphs_has_true_area() {
    let (fonts, mut random, at) = (Fonts::named(OVERLAPPING), Random(9), window(2200, 150));
    let glyphs = fonts.glyphs("4&gW".chars());
    let shape = |&glyph| fonts.ours.shape(glyph, 30.0, OutlineMode::Spline).unwrap();
    let shapes: Vec<_> = glyphs.iter().map(shape).collect();
    let (mut page, mut polygons) = (Shape::default(), Vec::new());
    for index in (0..glyphs.len()).cycle().take(240) {
        let offset = Vec2::new(random.between(-30.0, 2200.0), random.between(-25.0, 155.0));
        page.append(&shapes[index], offset);
        let path =
            fairline::kurbo::Affine::translate(offset) * fonts.true_path(glyphs[index], 30.0);
        polygons.extend(truth::polygons(&path));
    }
    let truth = truth::coverage(&polygons, truth::non_zero, at);
    assert_true(&support::drawing(page, Style::default(), at), &truth, "the page");
}
