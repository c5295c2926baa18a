//! The calls that prepare a drawing for a cutter.

use fairline::formats::ShapeReader;
use fairline::{Format, Offset, Resize, Result, Style, Unit};

use crate::common::project;

#[test]
fn a_file_is_resized_offset_and_written_in_every_format() -> Result<()> {
    let reader =
        ShapeReader::new().text(false).face_on(false).refit(true).drop_frame(false).gap(0.0);
    let file = reader.open(project("tests/cad/cases/inch_plate.dxf"))?;
    assert!(file.warnings_for(Format::Dxf).is_empty());
    let part = file.drawing(Style::default()).to_unit(Unit::Millimetre)?.resize("200x".parse()?)?;
    for size in [
        Resize::Factor(1.0),
        Resize::Width(200.0),
        Resize::Height(100.0),
        Resize::Within(200.0, 900.0),
    ] {
        assert!((part.clone().resize(size)?.stats()?.area - 2e4).abs() < 1e-6);
    }
    let (path, warnings) = part.offset(&Offset::kerf(2.0))?;
    assert!(warnings.is_empty() && (path.stats()?.bounds.width() - 202.0).abs() < 1e-9);
    let (unmoved, _) = part.offset(&Offset::by(5.0).engrave(["0"]))?;
    assert!((unmoved.stats()?.length - 600.0).abs() < 1e-9);
    for (format, mark) in
        [(Format::Pdf, "%PDF"), (Format::DxfR12, "AC1009"), (Format::Svg, " A1 1 ")]
    {
        let mut bytes = Vec::new();
        path.clone().over(&part).arcs(true).cut_once(true).write(format, &mut bytes)?;
        assert!(String::from_utf8_lossy(&bytes).contains(mark), "{format:?}");
    }
    let page = ShapeReader::new().svg_dpi(48.0).open(project("tests/cad/cases/px_square.svg"))?;
    assert!((page.stats()?.bounds.width() - 50.8).abs() < 1e-9);
    Ok(())
}
