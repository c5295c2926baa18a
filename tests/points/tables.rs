//! The same five points, as people and programs write them.

use fairline::formats::{PointLayout, ShapeReader, TableReader};
use fairline::kurbo::Point;
use fairline::{Corners, ErrorKind, Unit};

use crate::common::{Random, project};
use crate::{assert_near, assert_says, curves, knots, read, read_with, warnings};

const POINTS: [(f64, f64); 5] = [(0.0, 0.0), (10.5, 0.0), (12.25, 4.0), (5.0, 7.5), (-1.5, 3.0)];

/// The row for each point. `@x` has a decimal point, `@X` a comma, and `@i` counts from 1.
fn table(head: &str, row: &str, tail: &str) -> String {
    let fill = |(i, (x, y)): (usize, &(f64, f64))| {
        let [x, y, i] = [x.to_string(), y.to_string(), (i + 1).to_string()];
        let row = row.replace("@X", &x.replace('.', ",")).replace("@Y", &y.replace('.', ","));
        row.replace("@x", &x).replace("@y", &y).replace("@i", &i)
    };
    format!("{head}{}{tail}", POINTS.iter().enumerate().map(fill).collect::<String>())
}

/// Checks the points, and gives the warnings.
#[track_caller]
fn reads(reader: TableReader, text: impl AsRef<[u8]>) -> String {
    let file = read_with(ShapeReader::new().table(reader).corners(Corners::All), &text);
    let found: Vec<_> = curves(&file).iter().map(knots).collect();
    assert_eq!(found, [POINTS.map(Point::from)], "{}", String::from_utf8_lossy(text.as_ref()));
    warnings(&file)
}

#[test]
fn ordinary_tables_read_without_a_word() {
    for (head, row, tail) in [
        ("", "@x,@y\n", ""),
        ("x;y\r\n", "@X;@Y\r\n", ""),
        ("sep=;\nx;y\n", "@X;@Y\n", ""),
        ("", "@x\t@y\r", ""),
        ("", "  @x    @y\n", ""),
        ("", "@X @Y\n", ""),
        ("x,y\n", "\"@X\",\"@Y\"\n", ""),
        ("", "@x,@y\n\n", ""),
        ("\"x,y\"\n", "\"@x,@y\"\n", ""),
        ("Y,X\n", "@y,@x\n", ""),
        ("n;y_m;x_m\n", "@i;@Y;@X\n", ""),
        ("", "@i,@x,@y\n", ""),
        ("id,x,y\n", "@i,@x,@y\n", ""),
        ("", "P@i @x @y\n", ""),
        ("t,x,y\n", "0.@i,@x,@y\n", ""),
        ("x_err,x,y_err,y\n", "0.1,@x,0.2,@y\n", ""),
        ("P,N,E,Z\n", "@i,@y,@x,1@i\n", ""),
        ("x,y,z\n", "@x,0,@y\n", ""),
        ("", "@xmm @ymm 0mm\n", ""),
        (",,\n,x,y\n", ",@x,@y\n", ",,\n"),
        ("Cam 7, rev 2\nDate: 2024-01-02\n\nx,y\n", "@x,@y\n", "\nMeasured on 12 May 2024\n"),
        ("# cam\n", "@x,@y # point @i\n# checked\n", ""),
        ("| x | y |\n|---|---|\n", "| @x | @y |\n", ""),
        ("", "(@x, @y)\n", ""),
        ("points = [", "(@x, @y), ", "]\n"),
        ("[[0,0],[10.5,0],[12.25,4],[5,7.5],[-1.5,3]]", "", ""),
        ("", "{\"y\": @y, \"x\": @x}\n", ""),
        ("{\"x\": [0, 10.5, 12.25, 5, -1.5], \"y\": [0, 0, 4, 7.5, 3]}", "", ""),
    ] {
        let text = table(head, row, tail);
        assert_eq!(reads(TableReader::new(), &text), "", "{text}");
    }
}

#[test]
fn a_header_need_not_be_divided_as_its_rows_are() {
    for (head, row) in [
        ("Point ID   Northing   Easting", "@i   @y   @x"),
        ("Point No  Y (mm)  X (mm)", "@i @y @x"),
        ("Point No. Y X", "@i @y @x"),
        ("Y coord X coord", "@y @x"),
        ("Y in mm X in mm", "@y @x"),
        ("# Local Y  Local X", "@y @x"),
        ("Y, X", "@y\t@x"),
        ("Y;X", "@y,@x"),
        ("Y X", "@Y;@X"),
        ("Y mm\tX mm", "@y,@x"),
        ("Radius of cam\nY|X", "@y @x"),
    ] {
        let text = table(&format!("{head}\n"), &format!("{row}\n"), "");
        assert_eq!(reads(TableReader::new(), &text), "", "{text}");
    }
    for (head, row) in [("Local Y Local X\n", "@y @x\n"), ("Y X Remark\n", "@y,@x\n")] {
        let text = table(head, row, "");
        assert_says(
            &warnings(&read(&text)),
            &["line 1", "looks like a header", "TableReader::columns"],
        );
        assert_eq!(reads(TableReader::new().columns(["2", "1"]), text), "");
    }
}

#[test]
fn closing_notes_that_could_be_rows_are_told() {
    for note in ["Measured by J. Smith, 2024", "Scale,1", "5,points", "2024-01-02", "End\nRev,3"] {
        let text = table("x,y\n", "@x,@y\n", &format!("\n{note}\n"));
        let line = format!("line {}", 7 + note.lines().count());
        assert_says(&reads(TableReader::new(), text), &[&line, "left out"]);
    }
    for tail in ["Scale,1\n", "\nScale,1\n7,7\n", "\n5,points\n7,7\n", "\n5,NaN\n"] {
        let text = table("x,y\n", "@x,@y\n", tail);
        assert!(ShapeReader::new().read(text.as_bytes(), "in").is_err(), "{text}");
    }
}

#[test]
fn binary_files_are_called_so() {
    let font = |name| std::fs::read(project(&format!("fonts/{name}"))).unwrap();
    for (bytes, words) in [
        (font("Cantarell-Regular.otf"), "binary file (a font)"),
        (font("RobotoFlex-latin.woff2"), "binary file (a font)"),
        ((0..=255).collect(), "binary file (such as"),
    ] {
        let shape = ShapeReader::new().read(bytes.as_slice(), "in").unwrap_err();
        let table = TableReader::new().read(bytes.as_slice(), "in").unwrap_err();
        assert_says(&shape.to_string(), &[words, "not a table"]);
        assert_eq!(shape.to_string(), table.to_string());
    }
    assert_eq!(reads(TableReader::new(), table("OTTO\n", "@x,@y\n", "\u{1a}")), "");
}

#[test]
fn encodings() {
    let text = table("Nocke für Prüfstand\nX [µm];Y [µm]\n", "@X;@Y\n", "");
    let wide = |bytes: fn(u16) -> [u8; 2], mark: &str| -> Vec<u8> {
        format!("{mark}{text}").encode_utf16().flat_map(bytes).collect()
    };
    let western: Vec<u8> = text.chars().map(|c| c as u8).collect();
    let marked = format!("\u{feff}{text}").into_bytes();
    let utf16 = [
        wide(u16::to_le_bytes, "\u{feff}"),
        wide(u16::to_be_bytes, "\u{feff}"),
        wide(u16::to_le_bytes, ""),
    ];
    for bytes in utf16.iter().chain([&western, &marked]) {
        reads(TableReader::new(), bytes);
        assert_eq!(read(bytes).unit(), Some(Unit::Micrometre));
    }
    let cyrillic = b"\xf5,\xf3\n1,2\n3,4\n".as_slice();
    let table = TableReader::new().encoding("windows-1251").read(cyrillic, "in").unwrap();
    assert_eq!(table.columns()[1].name(), "у");
}

#[test]
fn a_guess_is_told_with_the_flag_that_settles_it() {
    let says = |text: &str, words| assert_says(&reads(TableReader::new(), text), words);
    says(&table("", "@x @y 0.@i\n", ""), &["not column 3", "TableReader::columns"]);
    says(&table("", "0.@i @x @y\n", ""), &["not column 1", "TableReader::columns"]);
    says(&table("x,y,z\n", "@x,@y,@i\n", ""), &["not column \"z\"", "TableReader::columns"]);
    says("[[0, 10.5, 12.25, 5, -1.5], [0, 0, 4, 7.5, 3]]", &["two rows", "TableReader::columns"]);
    says("y,0,0,4,7.5,3\nx,0,10.5,12.25,5,-1.5\n", &["two rows"]);

    assert_says(&warnings(&read("10,5,0,25\n3,75,8,5\n-1,5,2,0\n")), &["decimal commas"]);
    assert_says(&warnings(&read("index,x\n0,0.5\n1,2.5\n")), &["\"index\" is drawn"]);
    let grouped = "1,250;2,500\n3,750;1,000\n";
    assert_says(&warnings(&read(grouped)), &["line 1", "decimal('.')"]);
    for (mark, x) in [(',', 1.25), ('.', 1250.0)] {
        let file = read_with(ShapeReader::new().table(TableReader::new().decimal(mark)), grouped);
        assert_eq!((file.stats().unwrap().bounds.x0, warnings(&file)), (x, String::new()));
    }
}

#[test]
fn settings_override_what_would_be_guessed() {
    let text = table("x,y,b,a [mm]\n", "@i,7,@y,@x\n", "");
    assert_eq!(reads(TableReader::new().columns(["A", "3"]), text), "");
    assert_eq!(reads(TableReader::new().delimiter(':'), table("", "@x:@y\n", "")), "");
}

#[test]
fn a_second_unit_is_converted() {
    let file = read("x [mm],y [cm]\n0,0\n30,4\n");
    assert_eq!(file.unit(), Some(Unit::Millimetre));
    assert_near(file.stats().unwrap().length, 50.0, 1e-12);
    assert_says(&warnings(&file), &["from cm to mm"]);
}

#[test]
fn angles_and_radii_make_a_cam() {
    let cam = |head: &str, per_degree: f64| {
        let row = |step| format!("{},10\n", f64::from(step) * 10.0 * per_degree);
        head.to_owned() + &(0..=36).map(row).collect::<String>()
    };
    let radians = 1_f64.to_radians();
    let unsure = read(cam("theta,r\n", radians));
    assert_says(&warnings(&unsure), &["radians", "PointLayout::Polar"]);
    for file in [
        read(cam("Angle (deg),Radius (mm)\n", 1.0)),
        read_with(ShapeReader::new().layout(PointLayout::Polar), cam("", 1.0)),
        read_with(ShapeReader::new().layout(PointLayout::PolarRadians), cam("", radians)),
        unsure,
    ] {
        assert_near(file.stats().unwrap().area, 100.0 * std::f64::consts::PI, 1e-2);
    }
}

#[test]
fn a_bad_table_is_refused_with_its_line() {
    let cases: [(&[u8], &[&str]); 12] = [
        (b"0 0\n1 1\n2 0\n\n5\n6 6\n7 5\n8 8\n", &["line 5", "empty"]),
        (b"", &["empty"]),
        (b"x,y\n", &["no rows"]),
        (b"x,y\n1,2\n", &["line 2", "too few points"]),
        (b"x,y\n0,0\n1,NaN\n2,0\n", &["line 3", "NaN"]),
        (b"x,y\n0,0\n1,\n2,0\n3,3\n", &["line 3", "\"y\" is empty"]),
        (b"x,y\n0,0\n1,1\noops\n2,0\n", &["line 4", "oops"]),
        (b"x,y\n0,0\n1e200,1\n2,0\n", &["line 3", "limit"]),
        (b"x,y,corner\n0,0,1\n1,1,perhaps\n2,0,0\n", &["line 3", "perhaps"]),
        (b"0 0 1 0 1 1 0 1\n", &["one line"]),
        (b"[[0, 0], [1, 1], [2,", &["JSON"]),
        (b"PK\x03\x04", &["save the sheet as CSV"]),
    ];
    for (text, words) in cases {
        let message = ShapeReader::new().read(text, "in.csv").unwrap_err().to_string();
        assert!(message.starts_with("in.csv: "), "{message}");
        assert_says(&message, words);
    }
}

#[test]
fn too_many_contours_or_columns_are_past_a_limit() {
    let ids: String = (0..250_001).map(|id| format!("{id},1,2\n")).collect();
    let nested: String = (1..=3300)
        .map(|size| format!("-{size},-{size}\n{size},-{size}\n{size},{size}\n-{size},{size}\n\n"))
        .collect();
    for text in [format!("contour,x,y\n{ids}"), nested, "1,".repeat(20_000)] {
        let error = ShapeReader::new().read(text.as_bytes(), "in").unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Limit, "{error}");
    }
}

#[test]
fn damaged_files_give_finite_curves_or_one_line_of_error() {
    const SCRAPS: [&str; 12] =
        ["", "\n", "\n\n", ",", " ", "-", "9", "e99", "\"", "(", "#", "0,0\n"];
    let mut random = Random(1);
    let mut below = |count: usize| random.between(0.0, count as f64) as usize;
    for name in ["cam.csv", "plate.csv", "hook.csv", "naca4412.dat"] {
        let sound = std::fs::read_to_string(project(&format!("examples/data/{name}"))).unwrap();
        for round in 0..250 {
            let mut text = sound.clone();
            for _ in 0..=below(4) {
                let at = below(text.len());
                text.replace_range(
                    at..(at + below(12)).min(text.len()),
                    SCRAPS[below(SCRAPS.len())],
                );
            }
            let reader =
                if round % 4 == 0 { ShapeReader::new().smooth(0.2) } else { ShapeReader::new() };
            match reader.read(text.as_bytes(), name) {
                Ok(file) => assert!(file.shapes()[0].bounds().unwrap().is_finite(), "{text}"),
                Err(error) => assert_eq!(error.to_string().lines().count(), 1, "{text}"),
            }
        }
    }
}

#[test]
fn a_table_of_nothing_but_headings_and_summaries_is_refused() {
    for text in
        ["name,x,y\ntotal,0,0\nsum,60,20\nmean,52,34\n", "a,x,y,b\ntotal,0,0,yes\ntotal,6,2,yes\n"]
    {
        let error =
            fairline::formats::ShapeReader::new().read(text.as_bytes(), "a.csv").unwrap_err();
        assert!(error.to_string().starts_with("a.csv: no points"), "{error}");
    }
}

#[test]
fn the_far_columns_of_a_wide_table_are_read_like_the_near_ones() {
    let mut text = format!("x,y,{}contour,corner\n", "spare,".repeat(3000));
    for (id, left) in [("\"é, a\"", 0), (" b ", 9)] {
        for (x, y, corner) in [(0, 0, "yes"), (4, 0, ""), (4, 3, ""), (0, 3, "")] {
            text += &format!("{},{y},{}{id},{corner}\n", left + x, "1,".repeat(3000));
        }
    }
    let corners = |curve: &fairline::Curve| Vec::from_iter(curve.corners());
    let found: Vec<_> = curves(&read(text)).iter().map(corners).collect();
    assert_eq!(found, [[Point::new(0.0, 0.0)], [Point::new(9.0, 0.0)]]);
}
