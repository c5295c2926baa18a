//! Other people's point files.

use fairline::formats::ShapeReader;

use crate::airfoils::is_untwisted;
use crate::common::corpus;
use crate::{assert_near, assert_says, curves, knots, warnings};

#[test]
#[ignore = "needs FAIRLINE_CORPUS"]
fn every_file_gives_its_outline() {
    // The points in each contour, the corners of an airfoil, and what the warnings must say.
    let files: [(&str, &[usize], Option<usize>, &str); 11] = [
        ("AV-1.7-8.dat", &[111], Some(2), ""),
        ("e387.dat", &[60], Some(1), ""),
        ("e850.dat", &[66], Some(1), "line 2: the counts are 33 and 35"),
        ("n642415.dat", &[50], Some(1), ""),
        ("naca0012.dat", &[69], Some(2), ""),
        ("naca2412.dat", &[35], Some(2), "line 39: \"100.00 0.0000\" is a stray point"),
        ("nasasc2-0714.dat", &[97], Some(2), ""),
        ("ex_curve3d.cpt", &[50], None, "TableReader::columns"),
        ("highway_map.csv", &[181], None, "TableReader::columns"),
        ("mosquito_wings_excerpt.csv", &[100, 100, 100], None, "filled as one"),
        ("points-1k-hull2.json", &[39], None, ""),
    ];
    for (name, counts, corners, told) in files {
        let file = ShapeReader::new().open(corpus("points").join(name)).unwrap();
        let curves = curves(&file);
        assert_eq!(
            curves.iter().map(|curve| curve.span_count()).collect::<Vec<_>>(),
            counts,
            "{name}"
        );
        assert_says(&warnings(&file), &[told]);
        assert_eq!(file.warnings().is_empty(), told.is_empty(), "{name}");
        for curve in &curves {
            let points = knots(curve);
            let sides = points.iter().zip(points.iter().cycle().skip(1));
            let polygon: f64 =
                sides.map(|(&a, &b)| (a - points[0]).cross(b - points[0]) / 2.0).sum();
            assert_near(curve.area() / polygon, 1.0, 0.02);
        }
        if let Some(corners) = corners {
            assert_eq!(curves[0].corners().count(), corners, "{name}");
            assert!(is_untwisted(&curves[0]), "{name}");
        }
    }
}
