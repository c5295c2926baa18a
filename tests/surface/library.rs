//! Each public entry point, called once. What they compute is tested with each stage.

use std::io::sink;
use std::path::PathBuf;

use fairline::chart::Chart;
use fairline::compare::{
    self, Allowance, Batch, Comparison, Entry, Pixels, Region, Report, Status,
};
use fairline::editor::Editor;
use fairline::formats::{
    Column, PointLayout, ShapeFile, ShapeReader, Split, Stats, Table, TableReader,
};
use fairline::kurbo::{BezPath, Cap, CubicBez, Join, Point, Rect, Vec2};
use fairline::spline::{Builder, CubicSpline, End, Extrapolation, Extremum, Solver, Value};
use fairline::text::{
    self, Align, Atlas, AtlasBuilder, Direction, Layout, PlacedGlyph, Typesetter,
};
use fairline::{
    Axis, Color, Contour, Corners, Curve, Drawing, Error, ErrorKind, FillRule, Font, Format,
    GlyphId, GlyphRasterizer, Image, Length, Mask, Metrics, OutlineMode, Parameterization,
    PixelFormat, Rasterizer, Result, Shape, Stroke, Style, Unit, Warning,
};

use crate::common::{Sandbox, project};

const SQUARE: [(f64, f64); 4] = [(0.0, 0.0), (2.0, 0.0), (2.0, 2.0), (0.0, 2.0)];

/// These hold if they compile.
const _: () = {
    const fn shared<T: Send + Sync + std::fmt::Debug>() {}
    const fn copied<T: Copy + PartialEq + Send + Sync + std::fmt::Debug>() {}
    const fn interpolated<V: Value>() {}
    shared::<(Error, Warning, Font, GlyphRasterizer, Mask, Image, Contour, Curve, Shape, Drawing)>(
    );
    shared::<(Style, Stroke, CubicSpline, Typesetter, Layout, Atlas, Table, ShapeFile, Report)>();
    copied::<(Color, Length, Unit, Format, Rasterizer, FillRule, OutlineMode, Corners, GlyphId)>();
    copied::<(ErrorKind, PixelFormat, Parameterization, Solver, Extrapolation, Region, Status)>();
    interpolated::<f64>();
    interpolated::<[f64; 3]>();
    interpolated::<Point>();
    interpolated::<Vec2>();

    {
        use Unit::*;
        let _ = [Nanometre, Micrometre, Millimetre, Centimetre, Decimetre, Metre, Kilometre];
        let _ = [Mil, Inch, Foot, SurveyFoot, Yard, Mile, Unit::Point, Pixel];
    }
    let _ = [ErrorKind::Io(std::io::ErrorKind::Other), ErrorKind::Unsupported, ErrorKind::Limit];
    let _ = [End::Natural, End::Slope(1.0), End::SecondDerivative(1.0), End::Angle(9.0)];
    let _ =
        [Extrapolation::Extend, Extrapolation::Clamp, Extrapolation::Wrap, Extrapolation::Refuse];
    let _ = [Parameterization::Chord, Parameterization::Centripetal, Parameterization::Uniform];
    let _ = [Corners::Auto, Corners::None, Corners::All, Corners::Angle(30.0)];
    let _ = [OutlineMode::Spline, OutlineMode::Exact, OutlineMode::Points];
    let _ = [PixelFormat::Grey, PixelFormat::GreyAlpha, PixelFormat::Rgb, PixelFormat::Rgba];
    let _ = [PointLayout::Xy, PointLayout::Airfoil, PointLayout::Polar, PointLayout::PolarRadians];
    let _ = [Status::Error, Status::Changed, Status::New, Status::Missing, Status::Accepted];
    let _ = [Status::Removed, Status::Same];
    let _ = [Align::Start, Align::Left, Align::Center, Align::Right];
    let _ = [Direction::Auto, Direction::LeftToRight, Direction::RightToLeft];
    let _ = (Solver::Banded, Rasterizer::TinySkia, FillRule::NonZero);
    let _ = (&Split::Auto, &Split::None, &Split::Blocks, Split::Column);
};

#[test]
fn splines_and_charts() -> Result<()> {
    let (x, y) = ([0.0, 1.0, 2.0, 3.0], [0.0, 1.0, -1.0, 0.0]);
    let builder = || -> Builder<'_, f64> { CubicSpline::through(&x, &y) };
    let ends = builder().ends(End::Quadratic, End::NotAKnot).solver(Solver::Gauss);
    let spline: CubicSpline = ends.extrapolation(Extrapolation::Clamp).solve()?;
    assert_eq!(spline.knots(), x);
    assert_eq!(builder().periodic().solve()?.values(&[1.0])?, [1.0]);
    assert_eq!(builder().monotone().solve()?.derivative(1.0, 1)?, 0.0);
    assert_eq!(spline.derivatives(&[0.5], 0)?, [spline.value(0.5)?]);
    assert!(spline.integral(0.0, 1.0)? > 0.0 && !spline.roots().is_empty());
    assert_eq!(
        spline.coefficients().chain(spline.power_coefficients()).collect::<Vec<[f64; 4]>>().len(),
        6
    );
    let Extremum { x: at, y: peak, is_maximum, .. } = spline.extrema()[0];
    assert!(at < 1.0 && peak > 1.0 && is_maximum);

    let chart = Chart::new().series("y", &spline).title("T").x_label("x").y_label("y");
    let (drawing, warnings): (Drawing, Vec<Warning>) = chart.derivative(1).size(400, 300).draw()?;
    assert_eq!((drawing.render()?.width(), warnings), (400, Vec::new()));

    let error: Error = CubicSpline::through(&[0.0, 0.0], &[1.0, 2.0]).solve().unwrap_err();
    assert_eq!((error.kind(), error.index()), (ErrorKind::Invalid, Some(1)));
    Ok(())
}

#[test]
fn contours_curves_and_shapes() -> Result<()> {
    let open =
        Contour::open(SQUARE).parameterization(Parameterization::Uniform).solver(Solver::Banded);
    assert!(!open.ends(End::Angle(0.0), End::Natural).solve()?.is_closed());
    let mixed = Contour::closed(SQUARE).corner(0).straight(0).tangents(
        2,
        Vec2::new(0.0, 1.0),
        Vec2::new(-1.0, 1.0),
    );
    assert_eq!(mixed.solve()?.span_count(), 4);
    assert!(Contour::closed(SQUARE).smooth(0.1)?.is_closed());

    let square: Curve = Contour::closed(SQUARE).corners("all".parse()?).solve()?;
    assert_eq!((square.bounds(), square.corners().count()), (Rect::new(0.0, 0.0, 2.0, 2.0), 4));
    assert_eq!((square.area().round(), square.length().round()), (4.0, 8.0));
    assert_eq!((square.tangent(0.1), square.curvature(0.1)), (Vec2::new(1.0, 0.0), 0.0));
    assert_eq!(square.point(square.nearest((1.0, -1.0))).round(), Point::new(1.0, 0.0));
    assert_eq!((square.flatten(0.1)?.len(), square.resample(8)?.len()), (5, 8));
    assert_eq!(square.least_radius(), None::<(f64, Point)>);
    assert_eq!(square.beziers().collect::<Vec<CubicBez>>().len(), 4);

    let path: BezPath = square.to_path();
    let mut shape = Shape::from_path(&path, OutlineMode::default())?.fill_rule(FillRule::EvenOdd);
    shape.append(&Shape::from(square.clone()), (3.0, 0.0));
    shape.append(&Shape::from_iter([square]), Vec2::ZERO);
    assert_eq!((shape.bounds().unwrap().width(), shape.curves(0.1)?.len()), (5.0, 3));
    assert_eq!(Shape::default().bounds(), None);
    Ok(())
}

#[test]
fn drawings_and_images() -> Result<()> {
    let sandbox = Sandbox::new();
    assert_eq!("#00ff0080".parse::<Color>()?.to_rgba(), Color::rgba(0, 255, 0, 128).to_rgba());
    assert_eq!(("in".parse::<Unit>()?.millimetres(), Unit::Inch.to_string()), (25.4, "in".into()));
    let stroke =
        Stroke::new(Color::BLACK).width(Length::Units(0.1)).cap(Cap::Round).join(Join::Bevel);
    let style = Style::fill(Color::rgb(1, 2, 3)).stroke(stroke.dashes([Length::Pixels(3.0)]));
    let drawing = Drawing::new().layer(Contour::closed(SQUARE).solve()?, style);
    let drawing = drawing.background(Color::WHITE).rasterizer(Rasterizer::Exact).tolerance(0.01);
    let drawing = drawing.view(Rect::new(0.0, 0.0, 2.0, 2.0)).unit(Unit::Inch).dpi(9.0).scale(9.0);
    let drawing = drawing.show_knots(true).show_curvature(true).polyline(true).merge_overlaps(true);
    let drawing = drawing.small_png(true).width(20).height(10);

    drawing.save(sandbox.path("a.svg"))?;
    for format in [Format::Svg, Format::Dxf, Format::Csv] {
        fairline::write_file(sandbox.path("b"), |out| drawing.write(format, out))?;
    }
    let mut progress = (0, 0);
    drawing
        .write_with_progress(Format::Png, sink(), |done: u64, all: u64| progress = (done, all))?;
    assert_eq!((progress, Format::from_path("a.png")?), ((10, 10), Format::Png));

    let image: Image = drawing.render()?;
    assert_eq!(
        Image::new(image.width(), image.height(), image.format(), image.data().to_vec())?,
        image
    );
    assert_eq!(image.format().channels(), 3);
    image.write_png(sink())?;
    image.save(sandbox.path("c.png"))
}

#[test]
fn fonts_and_masks() -> Result<()> {
    let file = project("fonts/Inter-roman.var.ttf");
    let font = Font::open(&file)?.face(0)?;
    assert_eq!(
        Font::from_bytes(std::fs::read(&file)?)?.face_named(&font.faces()[0])?.name(),
        font.name()
    );
    assert!(font.family().starts_with("Inter") && font.format().contains("TrueType"));
    assert!(font.features().contains(&"kern".into()) && font.characters().contains(&'a'));
    let Metrics { ascent, descent, line_gap, cap_height, x_height, .. } = font.metrics();
    assert!(ascent - descent + line_gap > font.units_per_em() && cap_height > x_height);
    let Axis { tag, name, min, default, max, value, .. } = font.axes().remove(0);
    assert_eq!(
        (&*tag, &*name, min, default, max, value),
        ("wght", "Weight", 100.0, 400.0, 900.0, 400.0)
    );
    assert_eq!(font.variation("wght", 700.0)?.weight(), font.styled(700.0, false)?.weight());
    assert!(!font.instance(&font.instances()[0])?.is_italic() && font.palette_count() == 0);
    let family = "No Such Family";
    assert!(
        Font::installed(family, 400.0, false).is_err()
            && !Font::installed_families().contains(&family.into())
    );

    let font = Font::builtin();
    let glyph @ GlyphId(id) = font.glyph('g').unwrap();
    assert!(id < font.glyph_count() && font.advance(glyph) > 0.0);
    assert_eq!(font.glyph_name(glyph).and_then(|name| font.glyph_named(name)), Some(glyph));
    assert!(font.shape(glyph, 16.0, OutlineMode::Exact)?.bounds().is_some());
    let mut glyphs = GlyphRasterizer::new(&font).outline(OutlineMode::Exact).cache_bytes(1 << 20);
    let mask: Mask = glyphs.rasterize('g', 16.0)?;
    assert_eq!(
        (mask.left(), mask.top(), mask.width(), mask.height()),
        (0_i32, 9_i32, 9_u32, 13_u32)
    );
    assert_eq!(glyphs.rasterize_glyph(glyph, 16.0, (0.0, 0.0))?.data(), mask.data());
    Ok(())
}

#[test]
fn text_and_atlases() -> Result<()> {
    let (sandbox, font) = (Sandbox::new(), Font::open(project("tests/text/fonts/cff2.otf"))?);
    sandbox.write("words", "ab");
    assert_eq!(text::open(sandbox.path("words"))?, text::read(&b"ab"[..])?);
    Typesetter::new(&font)
        .save_glyphs(sandbox.path("all"), |layout| layout.drawing(Style::default()))?;

    let setter =
        Typesetter::new(&Font::builtin()).fallback(&font).size(12.0).outline(OutlineMode::Exact);
    let setter = setter.fill_rule(FillRule::NonZero).features("-liga").language("de").palette(None);
    let setter =
        setter.direction(Direction::Auto).align(Align::Left).line_height(1.2).letter_spacing(0.0);
    let layout: Layout = setter.layout("ab")?;
    let PlacedGlyph { font, glyph, size, origin, .. } = layout.glyphs()[0];
    assert_eq!((font, size, origin), (0, 12.0, Point::ZERO));
    assert!(
        layout.width() > 0.0 && layout.warnings().is_empty() && layout.shape().bounds().is_some()
    );
    assert_eq!(setter.waterfall("a", &[8.0, 9.0])?.glyphs().len(), 2);
    assert_eq!(setter.glyph_row(&[glyph], &[8.0])?.glyphs().len(), 1);

    let builder =
        AtlasBuilder::new(&setter).padding(1).page_size(64).subpixels(2).kerning(true).alpha(true);
    let atlas: Atlas = builder.build('a'..='c')?;
    let written: Vec<PathBuf> = atlas.save(sandbox.path("atlas"))?;
    assert_eq!((written.len(), atlas.warnings().len()), (3, 0));
    Ok(())
}

#[test]
fn tables_and_shape_files() -> Result<()> {
    const TEXT: &[u8] = b"x;y\n0;0\n2,5;0\n2;2\n0;2\n";
    let reader =
        TableReader::new().columns(["x", "y"]).delimiter(';').decimal(',').encoding("utf-8");
    let table: Table = reader.read(TEXT, "a.csv")?;
    let column: &Column = &table.columns()[0];
    assert_eq!((column.name(), column.values()[1], table.line(0)), ("x", 2.5, 2));
    let unsorted = CubicSpline::through(column.values(), column.values()).solve().unwrap_err();
    assert!(table.locate(unsorted).to_string().contains("line 4") && table.warnings().is_empty());
    assert!(TableReader::new().open(project("examples/data/spring.csv"))?.columns().len() > 1);

    let points =
        ShapeReader::new().table(reader).layout(PointLayout::Xy).split(Split::None).closed(false);
    let points =
        points.corners(Corners::None).parameterization(Parameterization::Chord).smooth(0.01);
    let file: ShapeFile =
        points.ends(End::Natural, End::Natural).read(TEXT, "a.csv")?.resample(9)?;
    assert_eq!((file.shapes().len(), file.unit()), (1, None));

    let cad = ShapeReader::new().layers(["HOLES"]).gap(0.01).fill_rule(FillRule::EvenOdd);
    let file = cad.open(project("examples/data/bracket.dxf"))?;
    let stats: Stats = file.stats()?;
    let Stats {
        bounds,
        area,
        length,
        least_radius,
        ref corners,
        contours,
        open_contours,
        spans,
        ..
    } = stats;
    assert!(area < bounds.area() && length > least_radius.unwrap().0 && file.warnings().is_empty());
    assert!(open_contours < contours && corners.len() < spans);
    stats.write_text(file.unit(), sink())?;
    stats.write_json(file.unit(), sink())?;
    file.drawing(Style::default()).write(Format::Dxf, sink())
}

#[test]
fn comparisons() -> Result<()> {
    let sandbox = Sandbox::new();
    let grey = |level| Image::new(2, 1, PixelFormat::Grey, vec![level, 0]);
    let (expected, actual, dark, light) =
        (sandbox.path("e"), sandbox.path("a"), grey(0)?, grey(200)?);
    for (folder, image) in [(&expected, &dark), (&actual, &light)] {
        std::fs::create_dir(folder)?;
        image.save(folder.join("one.png"))?;
    }
    let reference = expected.join("one.png");
    compare::assert_reference(&dark, &reference);
    Allowance::loose().budget(2).assert_reference(&dark, &reference);
    let pixels: Pixels = Pixels::from_bytes(&std::fs::read(&reference)?)?;
    assert_eq!((pixels.width(), Pixels::open(&reference)?.height()), (2, 1));
    assert_eq!(Pixels::from(&image::GrayImage::new(3, 1)).width(), 3);
    assert_eq!(Pixels::from(&image::DynamicImage::new_rgb8(3, 1)).width(), 3);
    assert_eq!(Pixels::from(&tiny_skia::Pixmap::new(3, 1).unwrap()).width(), 3);
    assert_eq!(
        Pixels::from(&GlyphRasterizer::new(&Font::builtin()).rasterize('g', 16.0)?).width(),
        9
    );

    let allowance =
        Allowance::exact().flat(1.0).edge(2.0).drift(3.0).ignore(Region::new(1, 0, 1, 1));
    let comparison: Comparison = allowance.compare(&pixels, &light);
    assert_eq!(
        (comparison.is_match(), comparison.pixels(), comparison.largest()),
        (false, 1, 200.0)
    );
    assert!(comparison.regions().eq([Region { x: 0, y: 0, width: 1, height: 1 }]));
    comparison.write_picture(sink())?;

    let batch =
        Batch::new(expected, actual).allowance(Allowance::default()).filter("*").shard(1, 1);
    let mut report: Report = batch.run()?;
    let entry: &Entry = &report.entries()[0];
    assert!(
        entry.status().is_failure()
            && entry.name().ends_with("one.png")
            && !entry.message().is_empty()
    );
    assert!(report.comparison().is_none() && report.to_string() == "1 image: 1 changed");
    report.write_json(sink())?;
    report.write_junit(sink())?;
    report.write_html(sink())?;
    report.write_pictures(sandbox.path("pictures"))?;
    report.accept();
    report.remove_orphans()?;
    assert!(report.is_match());
    Ok(())
}

#[test]
fn the_editor() -> Result<()> {
    let (sandbox, taken) = (Sandbox::new(), std::net::TcpListener::bind("127.0.0.1:0")?);
    let editor =
        Editor::new().file(project("examples/data/cam.csv")).output(sandbox.path("cam.csv"));
    let editor = editor.reader(ShapeReader::new()).font(&Font::builtin());
    let Err(error) = editor.serve(taken.local_addr()?.port(), |address: &str| panic!("{address}"));
    assert!(error.to_string().contains("port"), "{error}");
    Ok(())
}
