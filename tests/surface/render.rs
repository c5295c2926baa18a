//! The calls that draw SVG pictures.

use fairline::kurbo::Size;
use fairline::render::{Svg, SvgReader, files_in};
use fairline::{Drawing, Font, Format, Result};

use crate::common::project;

#[test]
fn a_picture_is_found_read_and_placed() -> Result<()> {
    let names =
        files_in(project("tests/render/samples"))?.into_iter().collect::<Result<Vec<_>>>()?;
    assert!(names.contains(&"effects.svg".into()));
    let path = project("tests/render/samples/effects.svg");
    let (reader, bytes) = (SvgReader::new().font(&Font::builtin()), std::fs::read(&path)?);
    for svg in
        [Svg::open(&path)?, Svg::from_bytes(&bytes)?, reader.open(&path)?, reader.read(&bytes[..])?]
    {
        assert_eq!((svg.size(), svg.warnings()), (Size::new(96.0, 64.0), &[][..]));
        assert_eq!(svg.drawing().width(24).render()?.height(), 16);
    }
    assert!(reader.divide_limits(4).open(&path).is_ok());
    let mut outlines = Vec::new();
    Drawing::new().group(Svg::open(&path)?.group()).write(Format::Dxf, &mut outlines)?;
    assert!(String::from_utf8_lossy(&outlines).contains("POLYLINE"));
    Ok(())
}
