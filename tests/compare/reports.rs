//! JSON, JUnit XML and HTML. `tests/browser` tries the page in Chromium and Firefox.

use serde_json::{Value, json};

use crate::common::Sandbox;
use crate::{SIDES, STOP};

fn with_every_failure() -> Sandbox {
    let sandbox = Sandbox::mixed();
    sandbox.write("actual/empty.png", "");
    sandbox.add("taller.png", "differs-one-more-row");
    sandbox
}

fn test_cases<'a>(
    xml: &'a roxmltree::Document<'a>,
) -> impl Iterator<Item = roxmltree::Node<'a, 'a>> {
    xml.descendants().filter(|node| node.has_tag_name("testcase"))
}

#[test]
#[cfg(unix)]
fn json_keeps_every_field_that_version_1_stored() {
    let stored: Value = serde_json::from_str(include_str!("report-v1.json")).unwrap();
    let mut today = with_every_failure().diff(&SIDES, &["--json"]).json();
    let stop = &today["images"][4];
    assert_eq!(stop["failed"], json!(["pixel"]));
    assert_eq!(stop["passes_with"], json!([{ "budget": 6 }]));
    for image in today["images"].as_array_mut().unwrap() {
        let added = ["failed", "passes_with", "ignored"];
        image.as_object_mut().unwrap().retain(|field, _| !added.contains(&field.as_str()));
    }
    assert_eq!(today, stored);
}

#[test]
fn junit_has_a_test_case_for_each_image() {
    let text = with_every_failure().diff(&SIDES, &["--junit", "-"]).stdout;
    let xml = roxmltree::Document::parse(&text).unwrap();
    let suite = xml.root_element().first_element_child().unwrap();
    let counts = ["tests", "failures", "errors"].map(|count| suite.attribute(count).unwrap());
    assert_eq!(counts, ["6", "4", "1"]);
    let outcome = |case: roxmltree::Node<'_, '_>| match case.first_element_child() {
        Some(child) => format!("{} {}", child.tag_name().name(), child.attribute("type").unwrap()),
        None => "pass".into(),
    };
    let outcomes = [
        "failure missing",
        "error error",
        "pass",
        "failure new",
        "failure changed",
        "failure changed",
    ];
    assert_eq!(Vec::from_iter(test_cases(&xml).map(outcome)), outcomes);
}

#[test]
#[cfg(unix)]
fn file_names_stay_text() {
    let names =
        ["\u{1b}[2J\n.png", "\"a\" & 'b' ]]> \\ é.png", "<!--<script>.png", "</script><b>.png"];
    let sandbox = Sandbox::new();
    names.iter().for_each(|name| sandbox.add(name, STOP));
    let run = sandbox.diff(&SIDES, &["--json", "--junit", "junit.xml", "--report", "report.html"]);
    let mut found = run.each("name");
    assert!(names.iter().all(|name| found.contains(&name.to_string())), "{found:?}");

    let html = sandbox.read("report.html");
    let data = html.split_once(r#"id="report">"#).unwrap().1.split_once('<').unwrap().0;
    assert_eq!(serde_json::from_str::<Value>(data).unwrap(), run.json());

    // XML has no way to hold an escape character, and a terminal would obey it.
    found[0] = r"\u{1b}[2J\n.png".into();
    let text = sandbox.read("junit.xml");
    let xml = roxmltree::Document::parse(&text).unwrap();
    assert_eq!(Vec::from_iter(test_cases(&xml).map(|case| case.attribute("name").unwrap())), found);
    assert!(sandbox.diff(&SIDES, &[]).stdout.starts_with(&format!("changed  {}: ", found[0])));
}

#[test]
fn the_page_holds_the_references_as_they_were_before_accepting() {
    use base64::prelude::{BASE64_STANDARD, Engine};
    let sandbox = Sandbox::mixed();
    let images =
        SIDES.map(|side| BASE64_STANDARD.encode(sandbox.bytes(&format!("{side}/serif/stop.png"))));
    sandbox.diff(&SIDES, &["--filter", "serif", "--accept", "--report", "report.html"]);
    assert!(images.iter().all(|image| sandbox.read("report.html").contains(image)));
}
