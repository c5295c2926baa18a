//! Pairs whose right verdict is known from how they were made.

use fairline::compare::Allowance;
use fairline::kurbo::{Circle, Shape};
use fairline::{Color, Font, Length, Rasterizer, Stroke, Style};

use crate::common::{Random, Sandbox, project};
use crate::coverage::{Coverage, SCHEMES, TEXT, fonts_and_sizes};

/// The strictest preset that passes a pair.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Passes {
    Default,
    Loose,
    Neither,
}

/// Checks the verdicts in every scheme of colours. The images take turns at being the reference.
#[track_caller]
fn check(label: &str, mut pair: [&Coverage; 2], right: &[Passes]) {
    for scheme in SCHEMES {
        let [expected, actual] = &pair.map(|coverage| coverage.paint(scheme));
        let default = Allowance::default().compare(expected, actual);
        let loose = Allowance::loose().compare(expected, actual);
        let verdict = match (default.is_match(), loose.is_match()) {
            (true, true) => Passes::Default,
            (false, true) => Passes::Loose,
            (false, false) => Passes::Neither,
            (true, false) => panic!("{label}: the loose preset is the stricter"),
        };
        assert!(right.contains(&verdict), "{label} {scheme:?}: {default}; loosely, {loose}");
        pair.reverse();
    }
}

#[test]
fn the_eleven_cases_get_the_verdicts_in_their_names() {
    let files = std::fs::read_dir(project("tests/compare/cases")).unwrap();
    let names = files.map(|file| file.unwrap().file_name().into_string().unwrap());
    let names: Vec<_> =
        names.filter_map(|name| Some(name.strip_suffix(".actual.png")?.to_owned())).collect();
    assert_eq!(names.len(), 11);
    for name in names {
        let run = Sandbox::new().diff(&crate::case(&name), &[]);
        assert_eq!(run.code, Some(name.starts_with("differs").into()), "{name}: {run:?}");
    }
}

#[test]
fn text_gets_the_same_verdicts_in_other_fonts_sizes_and_colours() {
    let mut random = Random(1);
    for (font, size, label) in fonts_and_sizes() {
        let draw = |text: &str| Coverage::text(&font, size, text, Rasterizer::Exact);
        let (whole, no_stop) = (draw(TEXT), draw(TEXT.trim_end_matches('.')));
        let mut hairline = whole.clone();
        hairline.ink[2..whole.width - 2].fill(0.15);
        let mut moved = whole.clone();
        moved.ink.rotate_right(1);
        let changes = [
            ("noise", whole.noisy(&mut random), Passes::Default),
            ("10 levels bolder", whole.on_edges(|| 10.0), Passes::Loose),
            ("no stop, amid noise", no_stop.noisy(&mut random), Passes::Neither),
            ("no stop", no_stop, Passes::Neither),
            ("comma for stop", draw(&TEXT.replace('.', ",")), Passes::Neither),
            ("hairline", hairline, Passes::Neither),
            ("moved", moved, Passes::Neither),
        ];
        for (kind, changed, right) in changes {
            check(&format!("{label}, {kind}"), [&whole, &changed], &[right]);
        }
    }
}

#[test]
fn the_loose_preset_accepts_tiny_skia_against_exact_but_not_lost_punctuation() {
    for (font, size, label) in fonts_and_sizes() {
        let exact = Coverage::text(&font, size, TEXT, Rasterizer::Exact);
        let skia = |text: &str| Coverage::text(&font, size, text, Rasterizer::TinySkia);
        check(&label, [&exact, &skia(TEXT)], &[Passes::Default, Passes::Loose]);
        check(&label, [&exact, &skia(TEXT.trim_end_matches('.'))], &[Passes::Neither]);
        check(&label, [&exact, &skia(&TEXT.replace('.', ","))], &[Passes::Neither]);
    }
}

#[test]
fn the_loose_preset_accepts_tiny_skia_against_exact_for_lines_thinner_than_a_pixel() {
    for width in [0.1, 0.15, 0.22, 0.4] {
        let stroke = Stroke::new(Color::BLACK).width(Length::Pixels(width));
        let style = Style::fill(Color::TRANSPARENT).stroke(stroke);
        let draw = |text, by| {
            Coverage::styled(&Font::builtin(), 40.0, text, by, style.clone(), (0.0, 0.0))
        };
        let (exact, label) = (draw(TEXT, Rasterizer::Exact), format!("{width} px"));
        let skia = draw(TEXT, Rasterizer::TinySkia);
        check(&label, [&exact, &skia], &[Passes::Default, Passes::Loose]);
    }
}

#[test]
fn an_outline_that_grows_by_less_than_the_edge_allowance_is_caught() {
    let mut random = Random(2);
    for radius in [6.0, 11.5, 20.0, 57.0] {
        let disc = |growth| Coverage::disc(radius + growth, 2 * radius as usize + 12);
        let (plain, label) = (disc(0.0), format!("radius {radius}"));
        check(&label, [&plain, &plain.noisy(&mut random)], &[Passes::Default]);
        check(&label, [&plain, &disc(0.005)], &[Passes::Default]);
        check(&label, [&plain, &disc(0.04)], &[Passes::Loose]);
        check(&label, [&plain, &disc(-0.04)], &[Passes::Loose]);
        check(&label, [&plain, &disc(0.3)], &[Passes::Neither]);
    }
}

#[test]
fn the_loose_preset_accepts_tiny_skia_without_oversampling() {
    for radius in [6.0, 20.0, 57.0] {
        let width = 2 * radius as usize + 12;
        let circle = Circle::new(Coverage::centre(width), radius).to_path(1e-4);
        let pair = [&Coverage::disc(radius, width), &Coverage::plain_skia(&circle, width, width)];
        check(&format!("radius {radius}"), pair, &[Passes::Default, Passes::Loose]);
    }
}

#[test]
fn the_loose_preset_accepts_resvg_against_librsvg_and_chrome() {
    for pair in [["line1-resvg", "line1-rsvg"], ["star-chrome", "star-resvg"]] {
        let pair = pair.map(|name| project(&format!("tests/compare/rasterizers/{name}.png")));
        let code = |flags| Sandbox::new().diff(&pair, flags).code;
        assert_eq!([code(&[]), code(&["--loose"])], [Some(1), Some(0)], "{pair:?}");
    }
}
