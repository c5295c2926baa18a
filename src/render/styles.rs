//! The CSS of a document, resolved before usvg sees it.
//!
//! usvg knows no variables, `:root`, `@media` or newer colours, and has no limit on matching rules.
//! So a document with any of them is rewritten with all its styles in `style` attributes.

use std::borrow::Cow;
use std::cell::Cell;
use std::fmt::Write;
use std::path::Path;

use base64::prelude::{BASE64_STANDARD, Engine};
use roxmltree::{Document, Node};
use simplecss::{Declaration, DeclarationTokenizer};

use super::fonts::Resolver;
use super::links;
use super::notes::{Notes, quoted};
use crate::error::{Error, Result, excerpt};
use crate::font::Font;
use crate::limits::{FILE_BYTES, Limit};
use crate::paint::Color;
use crate::xml::cascade::{self, Sheets};
use crate::xml::{self, css};

const FONT_FACES: Limit = Limit::new(256, "@font-face rules in an SVG file");
const FONT_BYTES: Limit = Limit::new(256 << 20, "bytes in the fonts of an SVG file");

/// The functions of CSS that usvg does not know. `lab` and `lch` also end their `ok` kin.
const FUNCTIONS: [&str; 6] = ["var", "light-dark", "color", "hwb", "lab", "lch"];

/// The text of a document without style sheets that looks the same and has the same lines, if it
/// needs rewriting.
pub(super) fn inline(document: &Document, notes: &Notes) -> Result<Option<String>> {
    let text = document.input_text();
    let is_unknown = |(at, _)| FUNCTIONS.iter().any(|name| text[..at].ends_with(name));
    let has_css = |node: Node| {
        node.tag_name().name() == "style"
            || node.attribute("style").is_some_and(|own| own.contains("--"))
    };
    if !text.match_indices('(').any(is_unknown) && !document.descendants().any(has_css) {
        return Ok(None);
    }
    // Finding a line takes time, so only the first few faults are told.
    let faults = Cell::new(0);
    let fault =
        |node: Node<'_, '_>, cause: &dyn Fn() -> String| match faults.replace(faults.get() + 1) {
            0..3 => notes.add(xml::locate(node, Error::invalid(cause())).to_string()),
            3 => notes.add("more CSS is not applied".into()),
            _ => {}
        };
    let sheets = Sheets::new(document, known, &fault)?;
    let mut rewriter = Rewriter { text, copied: 0, out: String::new(), sheets, fault: &fault };
    rewriter.element(document.root_element())?;
    Ok(Some(rewriter.out + &text[rewriter.copied..]))
}

/// All CSS, and the attributes that usvg would not understand.
fn known(declaration: Declaration<'_>, in_css: bool) -> Option<Declaration<'_>> {
    (in_css || has_unknown_function(declaration.value)).then_some(declaration)
}

fn has_unknown_function(value: &str) -> bool {
    let value = value.trim_start_matches("ok");
    FUNCTIONS.iter().any(|name| value.strip_prefix(name).is_some_and(|rest| rest.starts_with('(')))
}

struct Rewriter<'a> {
    text: &'a str,
    /// How much of `text` is in `out`.
    copied: usize,
    out: String,
    sheets: Sheets<'a>,
    fault: &'a dyn Fn(Node<'_, '_>, &dyn Fn() -> String),
}

impl<'a> Rewriter<'a> {
    fn element(&mut self, node: Node<'a, '_>) -> Result<()> {
        let parent = node.parent().map_or(0, |parent| parent.range().start);
        if node.range().start < self.copied.max(parent) {
            (self.fault)(node, &|| "CSS is not applied to what an XML entity holds".into());
            return Ok(());
        } else if node.tag_name().name() == "style" {
            self.replace(node.range(), "");
            return Ok(());
        }
        let (variables, mut style) = (self.sheets.variables.len(), String::new());
        for Declaration { name, value, .. } in self.sheets.declarations(node)? {
            let declaration =
                plain(value).map(|value| format!("{}:{value};", name.to_ascii_lowercase()));
            match declaration {
                _ if name.starts_with("--") && node.tag_name().name() == "use" => {
                    (self.fault)(node, &|| {
                        "a CSS variable on <use> does not reach what it copies".into()
                    })
                }
                _ if name.starts_with('-') => {}
                // usvg reads no further than one that it cannot parse.
                Some(own)
                    if DeclarationTokenizer::from(&*own).count() == 1 && !own.contains("var(") =>
                {
                    style += &own
                }
                _ => (self.fault)(node, &|| {
                    format!("the CSS {} is not applied", excerpt(&format!("{name}: {value}")))
                }),
            }
        }
        let old = node.attributes().find(|own| own.name() == "style" && own.namespace().is_none());
        if old.is_some() || !style.is_empty() {
            let start = node.range().start;
            let after_name = self.text[start..]
                .find([' ', '\t', '\r', '\n', '/', '>'])
                .map_or(start, |at| start + at);
            let style = style.replace('&', "&amp;").replace('<', "&lt;").replace('"', "&quot;");
            let style = format!(r#" style="{}""#, style.replace('\n', " "));
            self.replace(old.map_or(after_name..after_name, |old| old.range()), &style);
            FILE_BYTES.check(self.out.len() as f64)?;
        }
        node.children().filter(Node::is_element).try_for_each(|child| self.element(child))?;
        self.sheets.variables.truncate(variables);
        Ok(())
    }

    /// Puts `new` in place of a part of the text, and keeps that part's line breaks.
    fn replace(&mut self, part: std::ops::Range<usize>, new: &str) {
        let _ = write!(self.out, "{}{new}", &self.text[self.copied..part.start]);
        self.out.extend(self.text[part.clone()].matches('\n'));
        self.copied = part.end;
    }
}

/// A value in terms that usvg knows, if there are any. The picture is that of a light theme.
fn plain(mut value: &str) -> Option<Cow<'_, str>> {
    if let Some(both) = value.strip_prefix("light-dark(").and_then(|rest| rest.strip_suffix(')')) {
        value = css::split(both, b',').next()?;
    }
    if !has_unknown_function(value) {
        return Some(value.into());
    }
    let [red, green, blue, alpha] = value.parse::<Color>().ok()?.to_rgba();
    Some(format!("rgba({red},{green},{blue},{:.4})", f64::from(alpha) / 255.0).into())
}

/// Adds the fonts of the `@font-face` rules, and names the at-rules that are left out.
pub(super) fn font_faces(
    document: &Document,
    folder: Option<&Path>,
    fonts: &mut Resolver,
    notes: &Notes,
) -> Result<()> {
    let (mut count, mut bytes) = (0.0, 0.0);
    for (prelude, block) in cascade::texts(document).flat_map(|(_, text)| css::rules(text)) {
        if prelude.starts_with("@import") {
            notes.add(format!("{} is left out: no style sheet is fetched", quoted(prelude)));
        } else if prelude.starts_with("@keyframes") {
            notes.add("@keyframes is left out: the picture is the one before any animation".into());
        } else if prelude == "@font-face" {
            count += 1.0;
            FONT_FACES.check(count)?;
            let get =
                |name| css::declarations(block).find(|own| own.name == name).map(|own| own.value);
            let family = get("font-family").unwrap_or_default().trim_matches(['"', '\'']);
            let urls = css::split(get("src").unwrap_or_default(), b',')
                .filter_map(|source| Some(source.strip_prefix("url(")?.split_once(')')?.0));
            let mut failure = None;
            let mut read = |url: &str| {
                font(url.trim().trim_matches(['"', '\'']), folder)
                    .map_err(|error| failure = Some(error))
                    .ok()
            };
            match (urls.take(8).find_map(&mut read), failure) {
                (Some(font), _) => {
                    bytes += font.face.bytes().len() as f64;
                    FONT_BYTES.check(bytes)?;
                    let weight =
                        get("font-weight").and_then(|own| own.replace("bold", "700").parse().ok());
                    fonts.embed(
                        &font,
                        family,
                        weight,
                        get("font-style").map(|own| own != "normal"),
                    );
                }
                (None, Some(error)) => {
                    notes.add(format!("the web font {} is left out: {error}", quoted(family)))
                }
                (None, None) => {}
            }
        }
    }
    Ok(())
}

fn font(url: &str, folder: Option<&Path>) -> Result<Font> {
    let Some(data) = url.strip_prefix("data:") else {
        return Font::open(links::resolve(url, folder)?);
    };
    let digits = data
        .split_once("base64,")
        .map_or("", |(_, digits)| digits)
        .replace(char::is_whitespace, "");
    Font::from_bytes(
        BASE64_STANDARD.decode(digits).map_err(|_| Error::invalid("its URL is broken"))?,
    )
}
