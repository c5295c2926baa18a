//! [Unicode's text rendering tests](https://github.com/unicode-org/text-rendering-tests), through
//! the splines.

use std::collections::BTreeMap;

use fairline::Font;
use fairline::kurbo::{Affine, BezPath};
use fairline::text::Typesetter;
use roxmltree::{Document, Node};

use crate::common::corpus;
use crate::support::{distance, path};

const SUITE: &str = "https://github.com/OpenType/fonttest";
const XLINK: &str = "http://www.w3.org/1999/xlink";

/// In units, 1000 to the em. The expected coordinates are whole numbers.
const ALLOWED: f64 = 3.0;

/// The table in `docs/text.md`: each group, the cases that pass, and all its cases.
fn documented() -> BTreeMap<String, (usize, usize)> {
    let row = |line: &str| {
        let cells: Vec<_> = line.split('|').map(str::trim).collect();
        let (passed, all) = cells.get(3)?.split_once(" of ")?;
        Some((cells[1].to_owned(), (passed.parse().ok()?, all.parse().ok()?)))
    };
    include_str!("../../docs/text.md").lines().filter_map(row).collect()
}

fn expected(case: Node) -> BezPath {
    let placed = |copy: Node| {
        let id = copy.attribute((XLINK, "href")).unwrap().strip_prefix('#');
        let symbol = case.descendants().find(|node| node.attribute("id") == id).unwrap();
        let outline = symbol.descendants().find_map(|node| node.attribute("d")).unwrap_or_default();
        let [x, y] = ["x", "y"].map(|name| copy.attribute(name).unwrap().parse::<f64>().unwrap());
        Affine::translate((x, y)) * BezPath::from_svg(outline).unwrap()
    };
    case.descendants().filter(|node| node.has_tag_name("use")).flat_map(placed).collect()
}

fn observed(case: Node) -> fairline::Result<BezPath> {
    let field = |name| case.attribute((SUITE, name)).unwrap_or_default();
    let mut font = Font::open(corpus("text-rendering-tests/fonts").join(field("font")))?;
    for (tag, value) in field("var").split(';').filter_map(|setting| setting.split_once(':')) {
        font = font.variation(tag, value.parse().unwrap())?;
    }
    Ok(path(&Typesetter::new(&font).size(1000.0).layout(field("render"))?.shape(), 0.01))
}

#[test]
#[ignore = "reads FAIRLINE_CORPUS"]
fn the_score_by_group_is_as_documented() {
    let mut score = BTreeMap::<String, (usize, usize)>::new();
    for entry in corpus("text-rendering-tests/testcases").read_dir().unwrap() {
        let name = entry.as_ref().unwrap().file_name().into_string().unwrap();
        let Some((group, _)) = name.split_once('-') else { continue };
        let source = std::fs::read_to_string(entry.unwrap().path()).unwrap();
        let page = Document::parse(&source).unwrap();
        for case in page.descendants().filter(|node| node.attribute("class") == Some("expected")) {
            let apart = observed(case).map(|drawn| distance(&drawn, &expected(case), ALLOWED));
            let passed = apart.as_ref().is_ok_and(|&apart| apart <= ALLOWED);
            if !passed {
                println!("{} fails: {apart:?}", case.attribute((SUITE, "id")).unwrap());
            }
            let tally = score.entry(group.into()).or_default();
            *tally = (tally.0 + usize::from(passed), tally.1 + 1);
        }
    }
    let (passed, all) = score.values().fold((0, 0), |sum, own| (sum.0 + own.0, sum.1 + own.1));
    println!("{passed} of {all}: {score:?}");
    assert!(passed >= 645 && all == 741);
    for group in ["GLYF", "GVAR", "AVAR", "CVAR", "HVAR", "CFF", "CFF2"] {
        assert_eq!(score[group].0, score[group].1, "{group}");
    }
    score.insert("All".into(), (passed, all));
    assert_eq!(score, documented());
}
