//! Workbooks, sections in space, airfoil tables, WKT, OpenCV's contours, labels, cams and unordered
//! points.

use std::f64::consts::{PI, TAU};
use std::io::{Cursor, Write};

use fairline::formats::{PointLayout, ShapeFile, ShapeReader, TableReader};
use fairline::kurbo::{Point, Vec2};
use fairline::{ErrorKind, Unit};

use crate::common::Random;
use crate::{
    assert_near, assert_says, curves, ellipse, gear, knots, read, read_with, round, rows, sample,
    sampled, warnings,
};

#[track_caller]
fn refusal(reader: ShapeReader, text: impl AsRef<[u8]>) -> String {
    reader.read(text.as_ref(), "in").unwrap_err().to_string()
}

#[track_caller]
fn assert_is_the_ellipse(file: &ShapeFile) {
    let stats = file.stats().unwrap();
    assert_near(stats.bounds.width(), 60.0, 0.01);
    assert_near(stats.bounds.height(), 40.0, 0.01);
    assert_near(stats.area, 600.0 * PI, 0.3);
    assert_eq!(stats.corners, []);
}

fn zipped(name: &str, content: &str) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    archive.start_file(name, zip::write::SimpleFileOptions::default()).unwrap();
    archive.write_all(content.as_bytes()).unwrap();
    archive.finish().unwrap().into_inner()
}

#[test]
fn a_workbook_gives_its_first_table_or_the_sheet_that_is_named() {
    let bare = read(sample("points.xlsx"));
    assert_is_the_ellipse(&bare);
    assert_eq!(warnings(&bare), "");

    for name in ["book.xlsx", "book.xls", "book.ods"] {
        let sheet = |sheet: &str| TableReader::new().sheet(sheet);
        let file = read(sample(name));
        assert_eq!(
            (file.stats().unwrap().area, file.unit()),
            (710.0, Some(Unit::Millimetre)),
            "{name}"
        );
        assert_says(&warnings(&file), &["sheet \"Plate & bore\" is read", "TableReader::sheet"]);
        for wanted in ["plate & bore", "2"] {
            let chosen = read_with(ShapeReader::new().table(sheet(wanted)), sample(name));
            assert_eq!((curves(&chosen), warnings(&chosen)), (curves(&file), String::new()));
        }
        assert_says(
            &refusal(ShapeReader::new().table(sheet("6")), sample(name)),
            &["\"Notes\"", "1 to 5"],
        );

        for (wanted, last) in
            [("Days", "2024-03-01"), ("Log", "2024-02-29T01:00:00"), ("Clock", "11:30:00")]
        {
            let table = sheet(wanted).read(sample(name).as_slice(), name).unwrap();
            let [x, y] = table.columns() else { panic!("{table:?}") };
            assert_eq!(
                (x.time_scale().unwrap().format(x.values()[1]), y.values()),
                (last.into(), &[1.0, 5.0][..])
            );
            assert_eq!(table.line(1), 3);
        }
    }
}

#[test]
fn a_workbook_that_is_damaged_or_too_large_is_refused() {
    let cells = r#"<table-cell number-columns-repeated="999999999"/><table-cell value="1"/>"#;
    let far = format!("<spreadsheet><table><table-row>{cells}</table-row></table></spreadsheet>");
    let mut large = zipped("content.xml", "<spreadsheet/>");
    let entry = large.windows(4).position(|bytes| bytes == b"PK\x01\x02").unwrap();
    large[entry + 27] = 0x40;
    for bytes in [zipped("content.xml", &far), large] {
        assert_eq!(
            ShapeReader::new().read(bytes.as_slice(), "in").unwrap_err().kind(),
            ErrorKind::Limit
        );
    }
    assert_says(&refusal(ShapeReader::new(), zipped("a.txt", "1,2")), &["not a workbook"]);
    for name in ["book.xlsx", "book.xls", "book.ods"] {
        assert_says(&refusal(ShapeReader::new(), &sample(name)[..700]), &["cannot be read"]);
    }
}

#[test]
fn a_flat_section_is_drawn_in_its_own_plane() {
    // The ellipse along two directions of unit length that are at right angles.
    let (u, v) = ([2.0 / 3.0, 2.0 / 3.0, 1.0 / 3.0], [-2.0 / 3.0, 1.0 / 3.0, 2.0 / 3.0]);
    let row = |p: &Point, wave: f64| {
        let [x, y, z] = [0, 1, 2].map(|i| 500.0 + p.x * u[i] + p.y * v[i]);
        format!("{x} {y} {}\n", z + wave * p.x * p.y)
    };
    let section = |wave| ellipse(36, 30.0, 20.0).iter().map(|p| row(p, wave)).collect::<String>();
    for text in [sample("xyz_cmm.csv"), sample("xyz_tilted.csv"), section(0.0).into_bytes()] {
        let file = read(text);
        assert_is_the_ellipse(&file);
        assert_says(&warnings(&file), &["the points lie in a", "plane"]);
    }
    assert_says(&warnings(&read(section(0.03))), &["not flat", "TableReader::columns"]);
    let from_above = ShapeReader::new().table(TableReader::new().columns(["x", "y"]));
    assert_near(
        read_with(from_above, sample("xyz_tilted.csv")).stats().unwrap().bounds.height(),
        20.0,
        1e-3,
    );
}

#[test]
fn an_airfoil_may_have_its_surfaces_side_by_side() {
    for name in ["foil_3col.csv", "foil_4col.csv"] {
        let text = String::from_utf8(sample(name)).unwrap();
        let file = read(&text);
        let stats = file.stats().unwrap();
        assert_eq!(
            (stats.corners, warnings(&file)),
            (vec![Point::new(100.0, 0.126), Point::new(100.0, -0.126)], String::new())
        );
        // The integral of the thickness of a NACA four-digit section of 12%.
        assert_near(stats.area, 822.1, 1.5);

        let mut lines: Vec<&str> = text.lines().skip(1).collect();
        lines.reverse();
        let unnamed = read(lines.join("\n"));
        assert_eq!(curves(&unnamed), curves(&file));
        assert_says(&warnings(&unnamed), &["two surfaces of an airfoil"]);
    }
    let ragged = String::from_utf8(sample("foil_4col.csv")).unwrap().replace("95.000,-0.807", ",");
    assert_eq!(curves(&read(ragged))[0].span_count(), 32);
    let bad = String::from_utf8(sample("foil_3col.csv")).unwrap().replace("-3.242", "nan");
    assert_says(&refusal(ShapeReader::new(), bad), &["line 5", "Lower"]);
}

#[test]
fn well_known_text_has_straight_sides() {
    let pentagon = "((0 0, 4 0, 5 3, 2 5, -1 3, 0 0))";
    for (text, area) in [
        (String::from_utf8(sample("poly.wkt")).unwrap(), 700.0),
        (format!("SRID=4326;polygon{pentagon}"), 21.0),
        (format!("MULTIPOLYGON (EMPTY,\n{pentagon},\n((10 0, 12 0,\n 10 2, 10 0)))"), 23.0),
        (
            format!(
                "WKT,name\n\"POLYGON {pentagon}\",a (1)\n\"POLYGON ((10 0,12 0,10 2,10 0))\",b\n"
            ),
            23.0,
        ),
        (format!("GEOMETRYCOLLECTION (POLYGON {pentagon}, LINESTRING (9 0, 9 5, 12 5))"), 21.0),
        ("POLYGON Z ((0 0 7, 4 0 7, 0 3 7, 0 0 7))".into(), 6.0),
        ("POLYGON M ((0 0 1, 4 0 2, 0 3 9, 0 0 4))".into(), 6.0),
    ] {
        let file = read(&text);
        assert_eq!((file.stats().unwrap().area, warnings(&file)), (area, String::new()), "{text}");
    }
    for (text, words) in [
        ("POLYGON ((0 0, 4 0,\n4 x, 0 0))", ["line 2", "\"4 x\""]),
        ("\nPOLYGON ((0 0, 4 0, 4 3, 0 0)", ["line 2", "never closed"]),
        ("CURVEPOLYGON (CIRCULARSTRING (0 0, 4 0, 0 0))", ["line 1", "arcs"]),
    ] {
        assert_says(&refusal(ShapeReader::new(), text), &words);
    }
}

#[test]
fn opencv_wraps_each_point_in_a_list() {
    let one = read(sample("cv.json"));
    assert_eq!((curves(&one)[0].span_count(), one.stats().unwrap().corners.len()), (24, 0));
    let several =
        read("[[[[0,0]],[[9,0]],[[9,4]],[[0,4]]], [[[20,20]]], [[[1,1]],[[4,1]],[[4,2]],[[1,2]]]]");
    assert_eq!(several.stats().unwrap().area, 33.0);
    assert_says(&warnings(&several), &["point 5 is alone", "left out"]);
}

#[test]
fn coordinates_may_carry_their_labels() {
    let listed = read(sample("acad_list.txt"));
    assert_is_the_ellipse(&listed);
    assert_eq!(warnings(&listed), "");
    let corners = [(0.0, 0.0), (10.5, 0.0), (10.5, -4.0), (0.0, -4.0)];
    for (head, row) in [
        (
            "LWPOLYLINE  Layer: \"0\"\nHandle = 2f\narea 42.0\n\n",
            "  at point  X=@x  Y=@y  Z=   0.0000\n",
        ),
        ("", "P1: y: @y, x: @x\n"),
        ("", "x=@x,y=@y\r\n"),
        ("", "X = @x mm; Y = @y mm\n"),
        ("[", "{'x': @x, 'y': @y}, "),
    ] {
        let rows = corners.map(|(x, y): (f64, f64)| {
            row.replace("@x", &x.to_string()).replace("@y", &y.to_string())
        });
        let file = read(head.to_owned() + &rows.concat());
        assert_eq!(
            (knots(&curves(&file)[0]), warnings(&file)),
            (corners.map(Point::from).to_vec(), String::new()),
            "{row}"
        );
    }
    let text = "X=0 Y=0\nX=9 Y=0\nbulge 1.0\ncenter X=9 Y=2\nX=9 Y=4\nX=0 Y=4\n";
    assert_says(&warnings(&read(text)), &["line 3", "bulge", "left out"]);
    assert_says(
        &refusal(ShapeReader::new(), text.replace("X=9 Y=4", "X=9 Y=?")),
        &["line 5", "\"?\""],
    );
}

#[test]
fn g_code_is_called_so() {
    for text in [sample("path.nc"), b"%\nN10 g00x0y0 (start)\nN20 X5.Y.5\nN30 X9Y3\n".to_vec()] {
        assert_says(&refusal(ShapeReader::new(), text), &["G-code"]);
    }
    assert_eq!(read("G1 0 0\nG2 4 0\nG3 4 3\nG4 0 3\n").stats().unwrap().area, 12.0);
}

#[test]
fn a_cam_is_its_lift_over_a_base_circle() {
    assert_says(&refusal(ShapeReader::new(), sample("lift.csv")), &["ShapeReader::base_radius"]);
    let whole = String::from_utf8(sample("lift.csv")).unwrap();
    let is_lobe = |line: &&str| {
        !line.contains("e-32")
            || ["100,", "110,", "250,", "260,"].iter().any(|angle| line.starts_with(angle))
    };
    let lobe = whole.lines().filter(is_lobe).collect::<Vec<_>>().join("\n");
    for text in [&whole, &lobe, whole.split_once('\n').unwrap().1] {
        let file = read_with(ShapeReader::new().base_radius(20.0), text);
        let stats = file.stats().unwrap();
        assert_eq!((stats.corners, warnings(&file)), (vec![], String::new()));
        // The lift is 3.5 (1 + cos) over 140°, so the area is π R² + ½ ∫ (2 R lift + lift²).
        assert_near(
            stats.area,
            400.0 * PI + 0.5 * (140.0 + 1.5 * 3.5 * 3.5) * 140_f64.to_radians(),
            0.5,
        );
        assert_near(stats.bounds.width(), 47.0, 1e-3);
    }
    assert_says(
        &refusal(ShapeReader::new().base_radius(2.0), "0,0\n120,-3\n240,1\n"),
        &["line 2", "centre"],
    );
    assert_near(
        read_with(ShapeReader::new().layout(PointLayout::Xy).closed(false), &whole)
            .stats()
            .unwrap()
            .bounds
            .x1,
        350.0,
        1e-9,
    );
}

#[test]
fn points_in_no_order_are_sorted() {
    assert_says(
        &warnings(&read(sample("unordered.csv"))),
        &["crosses itself", "ShapeReader::sort"],
    );
    let sorted = read_with(ShapeReader::new().sort(true), sample("unordered.csv"));
    assert_is_the_ellipse(&sorted);
    assert_eq!(warnings(&sorted), "");

    let mut random = Random(1);
    let letter_c = [(0, 0), (30, 0), (30, 6), (6, 6), (6, 24), (30, 24), (30, 30), (0, 30)]
        .map(|(x, y)| (f64::from(x), f64::from(y)));
    let mut angles: Vec<f64> = (0..400).map(|_| random.between(0.0, TAU)).collect();
    angles.sort_by(f64::total_cmp);
    let bean = angles
        .iter()
        .map(|a| Point::new(30.0 * a.cos(), 9.0 * a.sin() + 25.0 * a.cos().powi(2)))
        .collect();
    let spiral = (0..150)
        .map(|i| f64::from(i) / 10.0)
        .map(|t| ((3.0 + t) * Vec2::from_angle(t)).to_point())
        .rev()
        .collect();
    for (wanted, closed) in [
        (ellipse(40, 100.0, 2.0), true),
        (sampled(&letter_c, 2.0), true),
        (sampled(&gear(12), 0.4), true),
        (round(300, |a| Vec2::from_angle(a) * (10.0 + 6.0 * (5.0 * a).cos())), true),
        (bean, true),
        (spiral, false),
    ] {
        let mut shuffled: Vec<Point> = wanted.clone();
        (2..wanted.len())
            .for_each(|i| shuffled.swap(i, random.between(1.0, i as f64 + 1.0) as usize));
        let file = read_with(ShapeReader::new().sort(true).closed(closed), rows(&shuffled));
        assert_eq!(knots(&curves(&file)[0]), wanted[..wanted.len() - usize::from(!closed)]);
    }
}

#[test]
fn a_workbook_that_trips_its_parser_is_an_error() {
    let error = TableReader::new().read(&sample("damaged.xls")[..], "in.xls").unwrap_err();
    assert!(error.to_string().contains("the workbook cannot be read"), "{error}");
}
