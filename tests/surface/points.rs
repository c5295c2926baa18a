//! Workbooks, unordered points, cams and dates.

use fairline::chart::Chart;
use fairline::formats::{ShapeReader, TableReader, TimeScale};
use fairline::spline::CubicSpline;

use crate::common::project;

#[test]
fn sorted_points_and_cams() -> fairline::Result<()> {
    let plate = ShapeReader::new().sort(true).read("0,0\n9,4\n9,0\n0,4\n".as_bytes(), "plate")?;
    assert_eq!(plate.stats()?.area, 36.0);
    let cam =
        ShapeReader::new().base_radius(20.0).open(project("tests/points/samples/lift.csv"))?;
    assert!((cam.stats()?.bounds.width() - 47.0).abs() < 1e-3);
    Ok(())
}

#[test]
fn a_chart_of_a_sheet_with_dates() -> fairline::Result<()> {
    let reader = TableReader::new().sheet("Days").day_first(true);
    let table = reader.open(project("tests/points/samples/book.xlsx"))?;
    let (days, levels) = (&table.columns()[0], &table.columns()[1]);
    let scale: TimeScale = days.time_scale().expect("the first column has dates");
    let level = CubicSpline::through(days.values(), levels.values()).solve()?;
    assert_eq!((level.value(scale.parse("29/02/2024")?)?, scale.unit()), (3.0, 86_400.0));
    assert_eq!(scale.format(days.values()[0]), "2024-02-28");

    let (drawing, _) =
        Chart::new().series("Level", &level).time_scale(scale).size(400, 250).draw()?;
    assert_eq!(drawing.render()?.width(), 400);
    Ok(())
}
