//! Several contours in a file, and holes.

use fairline::formats::{ShapeReader, Split};
use fairline::kurbo::{Point, Rect, Vec2};
use fairline::{FillRule, Style};

use crate::{assert_near, assert_says, curves, ellipse, read, read_with, rows, sampled, warnings};

fn square(low: f64, high: f64) -> Vec<Point> {
    sampled(&[(low, low), (high, low), (high, high), (low, high)], 1.0)
}

fn with_id(id: &str, points: &[Point]) -> String {
    rows(points).lines().map(|row| format!("{id},{row}\n")).collect()
}

#[test]
fn an_inner_contour_is_a_hole_whichever_way_it_winds() {
    for flips in 0..8 {
        let mut rings = [square(2.0, 8.0), square(0.0, 10.0), square(4.0, 6.0)];
        (0..3).filter(|ring| flips >> ring & 1 == 1).for_each(|ring| rings[ring].reverse());
        let file = read(rings.map(|ring| rows(&ring)).join("\n"));
        assert_eq!((file.stats().unwrap().area, warnings(&file)), (68.0, String::new()));

        let drawing = file.drawing(Style::default()).view(Rect::new(0.0, 5.0, 10.0, 6.0));
        let image = drawing.scale(1.0).render().unwrap();
        let greys: Vec<u8> =
            image.data().iter().step_by(image.format().channels()).copied().collect();
        assert_eq!(greys, [0, 0, 255, 255, 0, 0, 255, 255, 0, 0]);
    }
}

#[test]
fn a_fill_rule_takes_the_windings_as_they_are() {
    let text = rows(&square(0.0, 10.0)) + "\n" + &rows(&square(2.0, 8.0));
    let area = |rule| read_with(ShapeReader::new().fill_rule(rule), &text).stats().unwrap().area;
    assert_eq!([area(FillRule::NonZero), area(FillRule::EvenOdd)], [100.0, 64.0]);
}

#[test]
fn ways_to_tell_contours_apart() {
    let (outer, inner) = (square(0.0, 10.0), square(2.0, 8.0));
    let (a, b) = (rows(&outer), rows(&inner));
    let ids = with_id("1", &outer) + &with_id("2", &inner);
    let merged_cells = with_id("rim", &outer[..1])
        + &with_id("", &outer[1..])
        + &with_id("bore", &inner[..1])
        + &with_id("", &inner[1..]);
    let counted = |text: &str| -> String {
        text.lines().enumerate().map(|(i, row)| format!("{i},{row}\n")).collect()
    };
    let list =
        |points: &[Point]| format!("{:?}", points.iter().map(|p| [p.x, p.y]).collect::<Vec<_>>());
    for (text, is_guess) in [
        (format!("id,x,y\n{ids}"), false),
        (format!("Shape_ID,x,y\n{ids}"), false),
        (format!("contour,x,y\n{merged_cells}"), false),
        (format!("x,y\n{a},\n{b}"), false),
        (format!("x,y\n{a}x,y\n{b}"), false),
        (format!("[{}, {}]", list(&outer), list(&inner)), false),
        (format!("island,x,y\n{ids}"), true),
        (format!("# rim\n{a}# bore\n{b}"), true),
        (format!("n,x,y\n{}{}", counted(&a), counted(&b)), true),
        (ids, true),
    ] {
        let file = read(&text);
        assert_eq!(file.stats().unwrap().area, 64.0, "{text}");
        assert_eq!(warnings(&file).contains("Split::None"), is_guess, "{text}");
    }
}

#[test]
fn a_break_in_the_middle_of_an_outline_is_passed_over() {
    let ring = ellipse(24, 3.0, 2.0);
    let count = |split, text: &str| curves(&read_with(ShapeReader::new().split(split), text)).len();
    for at in 1..ring.len() {
        let file = read(rows(&ring[..at]) + "\n" + &rows(&ring[at..]));
        assert_eq!(curves(&file), curves(&read(rows(&ring))), "{at}");
        assert_says(&warnings(&file), &[&format!("line {}", at + 2), "Split::Blocks"]);
    }
    let uneven = crate::round(60, |a| Vec2::from_angle(a - 0.7 * a.sin()));
    assert_eq!(count(Split::Auto, &(rows(&uneven[..2]) + "\n" + &rows(&uneven[2..]))), 1);
    let halves = rows(&ring[..12]) + "\n" + &rows(&ring[12..]);
    assert_eq!([count(Split::Blocks, &halves), count(Split::None, &halves)], [2, 1]);

    let phases =
        format!("phase,x,y\n{}{}", with_id("rise", &ring[..12]), with_id("fall", &ring[12..]));
    assert_says(&warnings(&read(&phases)), &["\"phase\" is not taken", "split(1)"]);
    assert_eq!(
        [count(Split::Auto, &phases), count(Split::Column("phase".into()), &phases)],
        [1, 2]
    );
}

#[test]
fn contours_that_overlap_are_filled_as_one() {
    let moved: Vec<Point> =
        square(0.0, 4.0).iter().rev().map(|&p| p + Vec2::new(2.5, 2.5)).collect();
    let file = read(rows(&square(0.0, 4.0)) + "\n" + &rows(&moved));
    assert_near(file.stats().unwrap().area, 32.0 - 2.25, 1e-9);
    assert_says(&warnings(&file), &["line 1 and line 18", "Color::TRANSPARENT"]);
}

#[test]
fn the_area_of_contours_that_share_edges() {
    let plate = "0,0\n4,0\n4,3\n0,3\n";
    for (other, area) in [
        (plate, 12.0),
        ("2,0\n6,0\n6,3\n2,3\n", 18.0),
        ("4,0\n8,0\n8,3\n4,3\n", 24.0),
        ("0,0\n2,0\n2,1\n0,1\n", 10.0),
        ("1,1\n2,2\n", 12.0),
    ] {
        assert_near(read(format!("{plate}\n{other}")).stats().unwrap().area, area, 1e-6);
    }
}

#[test]
fn a_mistyped_id_names_its_line() {
    let text = "contour,x,y\nrim,0,0\nrim,4,0\nrin,4,4\nrim,0,4\n";
    let error = ShapeReader::new().read(text.as_bytes(), "in").unwrap_err();
    assert_says(&error.to_string(), &["line 4", "alone"]);
}
