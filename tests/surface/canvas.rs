//! The canvas, and what goes in and out of it.

use fairline::kurbo::{Affine, Circle, Rect};
use fairline::{
    Canvas, Color, FillRule, Font, GlyphRasterizer, Group, Length, OutlineMode, Rasterizer, Stroke,
    Style, tiny_skia,
};

#[test]
fn a_canvas_draws_into_any_pixels() -> fairline::Result<()> {
    let (square, pen) = (Rect::new(0.0, 0.0, 2.0, 2.0), Stroke::new(Color::BLACK));
    let mut own: Canvas<'static> = Canvas::new(4, 3)?.rasterizer(Rasterizer::Exact);
    own.clear(Color::WHITE);
    own.fill(&square, Color::BLACK, FillRule::NonZero, Affine::IDENTITY)?;
    own.stroke(
        &Circle::new((9.0, 9.0), 1.0),
        &pen.miter_limit(2.0).dash_offset(Length::Pixels(1.0)),
        Affine::IDENTITY,
    )?;
    assert_eq!((own.width(), own.height(), &own.data()[..4]), (4, 3, &[0, 0, 0, 255][..]));
    assert_eq!(image::DynamicImage::from(own.to_image()).into_bytes(), own.to_image().into_data());

    let (mut rgba, mut mask) = ([0; 16], [0; 4]);
    Canvas::from_rgba(&mut rgba, 2, 2, 8)?.fill(
        &square,
        Color::WHITE,
        FillRule::EvenOdd,
        Affine::IDENTITY,
    )?;
    let shape = fairline::Shape::from_path(
        &fairline::kurbo::Shape::to_path(&square, 0.1),
        OutlineMode::Exact,
    )?;
    let group = Group::new().layer(shape.transformed(Affine::scale(2.0))?, Style::default());
    Canvas::from_mask(&mut mask, 2, 2, 2)?.draw(&group, Affine::scale(0.5))?;
    assert_eq!((rgba, mask), ([255; 16], [255; 4]));

    let mut pixmap = tiny_skia::Pixmap::new(4, 4).unwrap();
    let path = tiny_skia::PathBuilder::from_circle(2.0, 2.0, 9.0).unwrap();
    let (paint, map) = (tiny_skia::Paint::default(), tiny_skia::Transform::identity());
    let mut canvas = Canvas::from_pixmap(&mut pixmap);
    canvas.fill_path(&path, &paint, tiny_skia::FillRule::Winding, map)?;
    canvas.stroke_path(&path, &paint, &tiny_skia::Stroke::default(), map)?;
    assert!(pixmap.pixels().iter().all(|pixel| pixel.alpha() == 255));
    Ok(())
}

#[test]
fn a_mask_is_transformed_and_taken_by_value() -> fairline::Result<()> {
    let font = Font::builtin();
    let glyph = font.glyph('L').unwrap();
    let mask =
        GlyphRasterizer::new(&font).rasterize_transformed(glyph, 20.0, Affine::rotate(1.0))?;
    assert_eq!(image::GrayImage::from(mask.clone()).into_raw(), mask.into_data());
    Ok(())
}
