//! Sections in space, airfoil tables, WKT, OpenCV's contours, labels, cams and unordered points.

use std::f64::consts::{PI, TAU};

use fairline::ErrorKind;
use fairline::formats::{PointLayout, ShapeReader, TableReader};
use fairline::kurbo::{Point, Vec2};

use crate::common::Random;
use crate::{
    assert_is_the_ellipse, assert_near, assert_says, curves, ellipse, gear, knots, read, read_with,
    refusal, round, rows, sample, sampled, warnings,
};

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
fn too_many_points_are_refused_in_every_form() {
    let dwells = |id| (0..16).map(move |step| format!("{id},{},1\n", step / 2 * 351 + step % 2));
    let cams = format!("contour,angle,lift\n{}", (0..9000).flat_map(dwells).collect::<String>());
    let plain = ShapeReader::new;
    for (reader, text, what) in [
        (plain(), format!("LINESTRING({}1 1)", "0 0,".repeat(4_000_000)), "line 1: past"),
        (plain(), "x=1 y=1\n".repeat(4_000_001), "line 4000001: past"),
        (plain(), format!("[1]{}", " 1".repeat(4_000_000)), "4000000 points"),
        (plain(), format!(r#"{{"coordinates":[{}"#, "[0,0],".repeat(4_000_001)), "values"),
        (plain().sort(true), "1,2\n".repeat(1_000_001), "points to sort"),
        (plain().base_radius(5.0), cams, "4000000 points"),
    ] {
        let error = reader.read(text.as_bytes(), "in").unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Limit, "{error}");
        assert_says(&error.to_string(), &[what]);
    }
}
