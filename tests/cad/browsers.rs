//! What is read from an SVG file is what a browser paints, or comes with a warning.

use std::f64::consts::PI;

use crate::results::*;
use crate::support::*;

#[test]
fn each_case_has_the_area_and_length_that_a_browser_paints() {
    let hypotenuse = 40.0 * 2_f64.sqrt();
    for (name, area, length, said) in [
        ("bad-transform", 2000.0, 240.0, "line 1: transform="),
        ("collinear", 0.0, 80.0, "stroke widths"),
        ("dot", 400.0 + 200.0 * PI, 80.0 + 40.0 * PI, ""),
        ("em", 1600.0, 160.0, ""),
        ("faint-hitbox", 400.0, 80.0, "nearly transparent"),
        ("fill-open-line", 400.0, 80.0, "no area"),
        ("id-background", 6400.0 - 400.0 * PI, 320.0 + 40.0 * PI, ""),
        ("ink-then-white-open", 16.0, 16.0 + 80.0 * 5_f64.sqrt(), "stroke widths"),
        ("nested-clip", 306.25 * PI, 70.0 + 17.5 * PI, "viewport"),
        ("pale-bg", 400.0, 80.0, "background"),
        ("path-error", 2000.0, 240.0, "drawn up to there"),
        ("points-odd", 1200.0, 160.0 + hypotenuse, "drawn up to there"),
        ("rem", 1424.0, 208.0, ""),
        ("stroke-opacity0", 400.0, 80.0, "hidden"),
        ("switch-lang", 400.0, 80.0, ""),
        ("url-none", 400.0, 80.0, "missing"),
        ("white-opacity", 400.0, 80.0, "nearly transparent"),
    ] {
        let found = measured_case(&format!("{name}.svg"), "");
        within(1e-3, [found.says(said).area, found.length], [area, length]);
        assert_eq!(found.said.is_empty(), said.is_empty(), "{name}: {}", found.said);
    }
}

#[test]
fn one_fault_in_css_loses_nothing_else() {
    for name in ["css-custom", "css-fontfam", "css-import2", "css-root", "invalid-fill"] {
        let line = format!("shape {name}.svg --scale 1 --stroke-width 2 --raster exact");
        within(1.0, [ink(&picture(&case(&format!("{name}.svg")), &line))], [320.0]);
    }
    for (sheet, style, shown) in [
        ("a:not(b), .x { display: none }", "", false),
        (".x { content: '};'; /* } */ DISPLAY : none }", "", false),
        (":root { --d: none } .x { display: var(--d) }", "", false),
        (".x { fill: var(--absent, none) }", "", false),
        ("@media screen { .x { fill: none } }", "", false),
        ("@media print { .x { fill: none } }", "", true),
        (".x { fill: none !important }", "fill: red", false),
        (".x { fill: none }", "fill: blurple", false),
        (".x { fill: none }", "background: url(data:a;b); fill: red", true),
    ] {
        let file = svg(&format!(
            r#"<style>{sheet}</style><circle r="1"/><circle class="x" cx="5" r="1" style="{style}"/>"#
        ));
        measured(file, "").has_area(if shown { 2.0 * PI } else { PI });
    }
    measured(svg("<style>a:not(b) { fill: none }</style><circle r='1'/>"), "")
        .says("is not applied");
}

#[test]
fn a_white_stroke_shows_on_the_ink_under_it() {
    let drawn =
        picture(&case("white-stroke.svg"), "shape white-stroke.svg --view 0,-100,100,0 --scale 1");
    assert!(drawn.get_pixel(37, 57)[0] > 200 && drawn.get_pixel(50, 30)[0] == 0);
}

#[test]
fn a_fill_does_not_close_a_stroke_of_another_colour() {
    let file = svg("<path d='M0 0h4v3' fill='blue' stroke='red'/>");
    let written = written_dxf(&holding("in", file), "shape in");
    let closed: Vec<_> =
        written.entities.iter().map(|entity| (entity.text(8), entity.text(70))).collect();
    assert_eq!(closed, [("red", "0"), ("blue", "1")]);
}

#[test]
fn pale_paint_is_paper_only_against_darker_ink() {
    let square = |x: u32, fill: &str| format!("<rect x='{x}' width='2' height='2' fill='{fill}'/>");
    measured(svg(&square(0, "#eee")), "").has_area(4.0);
    measured(svg(&(square(0, "#eee") + &square(5, "black"))), "").has_area(8.0);
    measured(svg(&(square(0, "black") + &square(1, "#eee"))), "").has_area(2.0).says("pale fill");
    let page = "<svg viewBox='0 0 9 9'><rect width='100%' height='100%' fill='skyblue'/><circle cx='4' cy='4' r='1'/></svg>";
    measured(page, "").has_area(PI).says("background");
}

#[test]
fn lengths_conditions_and_viewports_follow_the_specification() {
    for (content, area) in [
        (
            "<g font-size='4'><g style='font-size:50%'><rect width='1em' height='3em'/></g></g>",
            12.0,
        ),
        ("<rect style='font: bold 700 3px/2 serif' width='1em' height='1'/>", 3.0),
        (
            "<switch><desc/><rect systemLanguage='fr, en-GB' width='2' height='1'/><rect width='9' height='9'/></switch>",
            2.0,
        ),
        ("<rect systemLanguage='fr' width='9' height='9'/><rect width='1' height='1'/>", 1.0),
        ("<svg width='2' height='2' overflow='visible'><rect width='3' height='3'/></svg>", 9.0),
        ("<g transform='rotate(30)'><svg width='2' height='2'><path d='M1 1h5v5'/></svg></g>", 0.5),
        (
            "<symbol id='s' viewBox='0 0 1 1'><circle r='1'/></symbol><use href='#s' width='2' height='2'/>",
            PI,
        ),
    ] {
        measured(svg(content), "").has_area(area);
    }
    measured("<svg viewBox='0 0 1 1'><circle r='1'/></svg>", "")
        .has_area(PI)
        .says("outside the page");
}
