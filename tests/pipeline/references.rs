//! Reference images.
//!
//! Those in `true/` are known to be right: fontTools read each outline and shapely measured its area
//! in each pixel. Their names give the font, the code point, the size and the box. Those in
//! `recorded/` only record what Fairline draws.

use fairline::compare::{Allowance, Pixels, assert_reference};
use fairline::kurbo::{Cap, Join};
use fairline::{Color, Contour, Drawing, GlyphRasterizer, Length, OutlineMode, Stroke, Style};

use crate::common::project;
use crate::support::{self, Fonts, PROMISES, TRUETYPE, mask_worst};
use crate::truth::{self, Window};

#[test]
fn pictures_masks_and_the_oracle_match_the_true_references() {
    let files: Vec<_> = std::fs::read_dir(project("tests/pipeline/true")).unwrap().collect();
    assert_eq!(files.len(), 6);
    for file in files.into_iter().map(|entry| entry.unwrap().path()) {
        let name: Vec<_> = file.file_stem().unwrap().to_str().unwrap().split('_').collect();
        let fonts = Fonts::named(name[0]);
        let character = char::from_u32(u32::from_str_radix(name[1], 16).unwrap()).unwrap();
        let (glyph, size) = (fonts.ours.glyph(character).unwrap(), name[2].parse().unwrap());
        let edges: Vec<i32> = name[3].split(',').map(|edge| edge.parse().unwrap()).collect();
        let (width, height) = ((edges[2] - edges[0]) as usize, (edges[3] - edges[1]) as usize);
        let at = Window { left: edges[0], top: edges[3], width, height };

        let shape = fonts.ours.shape(glyph, size, OutlineMode::Spline).unwrap();
        let expected = Pixels::open(&file).unwrap();
        for (rasterizer, promised) in PROMISES {
            let drawing =
                support::drawing(shape.clone(), Style::default(), at).rasterizer(rasterizer);
            let image = drawing.render().unwrap();
            let off = Allowance::exact().compare(expected.clone(), &image).largest();
            assert!(off <= promised.into(), "{name:?}: {rasterizer:?} is {off} levels off");
        }

        let grey = image::open(&file).unwrap().into_luma8();
        let right: Vec<_> = grey.iter().map(|&grey| f32::from(255 - grey)).collect();
        let mask = GlyphRasterizer::new(&fonts.ours).rasterize(character, size).unwrap();
        assert!(mask_worst(&mask, &right, at) <= 2.0, "{name:?}");

        let polygons = truth::polygons(&fonts.true_path(glyph, size));
        let oracle = truth::coverage(&polygons, truth::non_zero, at);
        assert!(oracle.iter().zip(&right).all(|(a, b)| (a - b).abs() < 0.65), "{name:?}");
    }
}

#[test]
fn the_knots_of_each_outline_mode_look_as_recorded() {
    let font = Fonts::named(TRUETYPE).ours;
    let mut row = fairline::Shape::default();
    for (mode, x) in
        [(OutlineMode::Spline, 0.0), (OutlineMode::Exact, 140.0), (OutlineMode::Points, 300.0)]
    {
        row.append(&font.shape(font.glyph('a').unwrap(), 220.0, mode).unwrap(), (x, 0.0));
    }
    let drawing = Drawing::new().layer(row, Style::fill(Color::rgb(210, 210, 210))).scale(1.0);
    let image = drawing.tolerance(0.1).show_knots(true).render().unwrap();
    assert_reference(&image, project("tests/pipeline/recorded/modes"));
}

#[test]
fn a_dashed_translucent_stroke_looks_as_recorded() {
    let points = [(0.0, 0.0), (4.0, -1.0), (6.0, 3.0), (2.0, 1.0), (1.0, 4.0), (5.0, 5.0)];
    let stroke = Stroke::new(Color::rgba(200, 40, 0, 160)).width(Length::Pixels(9.0));
    let stroke = stroke.cap(Cap::Round).join(Join::Round).dashes([30.0, 16.0].map(Length::Pixels));
    let style = Style::fill(Color::rgb(150, 200, 240)).stroke(stroke);
    let drawing = Drawing::new().layer(Contour::closed(points).solve().unwrap(), style);
    assert_reference(
        &drawing.width(240).render().unwrap(),
        project("tests/pipeline/recorded/dashes"),
    );
}
