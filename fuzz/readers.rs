//! Feeds libFuzzer's bytes to the reader that `FAIRLINE_READER` names, and draws what it reads.
//! Errors are fine. A panic, a hang or runaway memory is a finding.

#![no_main]

use std::io::sink;
use std::path::PathBuf;
use std::sync::LazyLock;

use fairline::compare::{Allowance, Batch, Pixels};
use fairline::editor::Editor;
use fairline::formats::{PointLayout, ShapeReader, TableReader};
use fairline::render::Svg;
use fairline::spline::CubicSpline;
use fairline::text::{Align, Typesetter};
use fairline::{
    Font, Format, GlyphId, GlyphRasterizer, Offset, OutlineMode, Rasterizer, Resize, Result, Style,
};

static READER: LazyLock<String> = LazyLock::new(|| std::env::var("FAIRLINE_READER").unwrap());

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let _ = match READER.as_str() {
        "points" => shape(ShapeReader::new().sort(true), bytes, "in.csv")
            .and(shape(ShapeReader::new().smooth(0.5), bytes, "in.csv"))
            .and(shape(ShapeReader::new().base_radius(20.0), bytes, "in.csv")),
        "table" | "workbook" => {
            table(bytes).and_then(|()| shape(ShapeReader::new(), bytes, "in.csv"))
        }
        "airfoil" => shape(ShapeReader::new().layout(PointLayout::Airfoil), bytes, "in.dat"),
        "dxf" => shape(
            ShapeReader::new().text(true).refit(bytes.len().is_multiple_of(7)),
            bytes,
            "in.dxf",
        ),
        "svg" => shape(ShapeReader::new(), bytes, "in.svg"),
        "render" => render(bytes),
        "editor" => editor(bytes),
        "font" => font(bytes),
        "text" => text(bytes),
        "image" => image(bytes),
        "fonts" => fonts(bytes),
        "allowances" => allowances(bytes),
        other => panic!("there is no reader {other}"),
    };
});

fn table(bytes: &[u8]) -> Result<()> {
    if let Ok(table) = TableReader::new().read(bytes, "in.csv")
        && let [x, y, ..] = table.columns()
        && let Ok(spline) = CubicSpline::through(x.values(), y.values()).solve()
    {
        spline.roots();
    }
    Ok(())
}

/// The length of the input picks the output, so that each run makes only one.
fn shape(reader: ShapeReader, bytes: &[u8], name: &str) -> Result<()> {
    let file = reader.read(bytes, name)?;
    let drawing = file.drawing(Style::default()).width(48).height(48);
    match bytes.len() % 10 {
        0 => drawing.render().map(drop),
        1 | 2 => drawing.rasterizer(Rasterizer::Exact).render().map(drop),
        3 => drawing.merge_overlaps(true).write(Format::Dxf, sink()),
        4 => drawing.write(Format::Svg, sink()),
        5 => drawing.tolerance(0.01).offset(&Offset::kerf(0.7))?.0.write(Format::Dxf, sink()),
        6 => drawing.tolerance(0.01).write(Format::DxfR12, sink()),
        7 => drawing.cut_once(true).write(Format::Svg, sink()),
        8 => drawing.resize(Resize::Within(90.0, 90.0))?.write(Format::Pdf, sink()),
        _ => file.stats().map(drop),
    }
}

fn render(bytes: &[u8]) -> Result<()> {
    let drawing = Svg::from_bytes(bytes)?.drawing().width(48).height(48);
    match bytes.len() % 8 {
        0 => drawing.write(Format::Svg, sink()),
        1 => drawing.rasterizer(Rasterizer::TinySkia).render().map(drop),
        _ => drawing.render().map(drop),
    }
}

/// An input is a whole request, or else a route and on the next line its body.
fn editor(bytes: &[u8]) -> Result<()> {
    let request = match bytes.iter().position(|&byte| byte == b'\n') {
        Some(end) if !bytes[..end].contains(&b' ') => {
            let (route, body) = (String::from_utf8_lossy(&bytes[..end]), &bytes[end..]);
            let headers = format!("Host: 127.0.0.1:1\r\nContent-Length: {}", body.len());
            [format!("POST /token/{route} HTTP/1.1\r\n{headers}\r\n\r\n").as_bytes(), body].concat()
        }
        _ => bytes.to_vec(),
    };
    Editor::new().respond(&request);
    Ok(())
}

fn font(bytes: &[u8]) -> Result<()> {
    let mut font = Font::from_bytes(bytes.to_vec())?;
    if let Some(axis) = font.axes().first() {
        font = font.variation(&axis.tag, axis.max)?;
    }
    for mode in [OutlineMode::Spline, OutlineMode::Exact] {
        let mut glyphs = GlyphRasterizer::new(&font).outline(mode);
        for glyph in (0..font.glyph_count().min(16)).map(GlyphId) {
            let _ = glyphs.rasterize_glyph(glyph, 12.0, (0.3, 0.0));
        }
    }
    let plain = fairline::MaskOptions::new();
    for options in [
        plain.hinting(fairline::Hinting::Light).embolden(0.04).kind(fairline::MaskKind::Msdf),
        plain.hinting(fairline::Hinting::Full).strikes(true).kind(fairline::MaskKind::Mono),
        plain.stroke(1.5).kind(fairline::MaskKind::LcdRgb),
    ] {
        let _ = GlyphRasterizer::new(&font).options(options).rasterize('A', 12.0);
    }
    let typesetter = Typesetter::new(&font).size(12.0).single_line(bytes.len() % 8 == 1);
    for glyph in (0..font.glyph_count().min(64)).map(GlyphId).skip(bytes.len() % 4).step_by(4) {
        if let Ok(row) = typesetter.glyph_row(&[glyph], &[12.0]) {
            let _ = row.drawing(Style::default()).width(16).height(16).render();
        }
    }
    let layout = typesetter.wrap(30.0).layout("ABC a\u{ad}b 1😀")?;
    layout.drawing(Style::default()).width(48).height(16).render().map(drop)
}

fn text(bytes: &[u8]) -> Result<()> {
    static SANS: LazyLock<Typesetter> = LazyLock::new(|| Typesetter::new(&Font::builtin()));
    let typesetter = SANS.clone().wrap(1.0 + (bytes.len() * 37 % 500) as f64).align(Align::Justify);
    typesetter.layout(&fairline::text::read(bytes)?).map(drop)
}

fn image(bytes: &[u8]) -> Result<()> {
    let pixels = Pixels::from_bytes(bytes)?;
    assert!(Allowance::exact().compare(pixels.clone(), pixels).is_match());
    Ok(())
}

/// Comparisons read files, so each process has a folder with an image and a font on either side.
static SCRATCH: LazyLock<PathBuf> = LazyLock::new(|| {
    let folder = std::env::temp_dir().join(format!("fairline-fuzz-{}", std::process::id()));
    for (side, at) in [("expected", 5), ("actual", 6)] {
        std::fs::create_dir_all(folder.join(side).join("sub")).unwrap();
        let greys = (0..64).map(|index| if index % 8 == at { 0 } else { 255 }).collect();
        let image = fairline::Image::new(8, 8, fairline::PixelFormat::Grey, greys).unwrap();
        image.save(folder.join(side).join("sub/a.png")).unwrap();
    }
    std::fs::write(folder.join("old.ttf"), include_bytes!("../tests/compare/fonts/base.ttf"))
        .unwrap();
    folder
});

fn fonts(bytes: &[u8]) -> Result<()> {
    std::fs::write(SCRATCH.join("new.ttf"), bytes)?;
    Batch::new(SCRATCH.join("old.ttf"), SCRATCH.join("new.ttf")).run().map(drop)
}

fn allowances(bytes: &[u8]) -> Result<()> {
    std::fs::write(SCRATCH.join("expected/allowances.ini"), bytes)?;
    Batch::new(SCRATCH.join("expected"), SCRATCH.join("actual")).run().map(drop)
}
