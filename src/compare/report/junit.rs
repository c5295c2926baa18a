//! The report as JUnit XML, which most CI servers display.

use std::io::Write;

use super::Report;
use crate::compare::entry::{Status, printable, text};
use crate::error::Result;

impl Report {
    /// Writes JUnit XML, with a test case for each entry.
    pub fn write_junit(&self, mut out: impl Write) -> Result<()> {
        let (tests, errors) = (self.entries.len(), self.count(Status::Error));
        let failures =
            self.entries.iter().filter(|entry| entry.status.is_failure()).count() - errors;
        let counts = format!(r#"tests="{tests}" failures="{failures}" errors="{errors}""#);
        let suite = escape(&text(&self.expected));
        writeln!(out, r#"<?xml version="1.0" encoding="UTF-8"?>"#)?;
        writeln!(out, r#"<testsuites name="fairline diff" {counts}>"#)?;
        writeln!(out, r#"  <testsuite name="{suite}" {counts} skipped="0">"#)?;
        for entry in &self.entries {
            let (name, status) = (escape(&text(&entry.name)), entry.status);
            write!(out, r#"    <testcase classname="{suite}" name="{name}""#)?;
            if !status.is_failure() {
                writeln!(out, "/>")?;
                continue;
            }
            let tag = if status == Status::Error { "error" } else { "failure" };
            let message = escape(&entry.message());
            let spell = |(name, value)| match value {
                Some(value) => format!("{name} = {value}"),
                None => format!("preset = {name}"),
            };
            let advice = entry.remedy.iter().map(|remedy| format!("; {}", remedy.line(spell)));
            let text = message.clone() + &String::from_iter(advice);
            writeln!(out, ">")?;
            writeln!(out, r#"      <{tag} type="{status}" message="{message}">{text}</{tag}>"#)?;
            writeln!(out, "    </testcase>")?;
        }
        Ok(writeln!(out, "  </testsuite>\n</testsuites>")?)
    }
}

fn escape(text: &str) -> String {
    let entities = [('&', "&amp;"), ('<', "&lt;"), ('>', "&gt;"), ('"', "&quot;")];
    entities.iter().fold(printable(text), |text, (raw, entity)| text.replace(*raw, entity))
}
