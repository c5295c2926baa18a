//! A workbook's XML, as a stream of tags. It is too large to be held as a tree.

use quick_xml::Reader;
use quick_xml::escape::unescape;
use quick_xml::events::{BytesStart, Event};

use super::sheet::damaged;
use crate::error::Result;

pub(super) struct Tags<'a>(pub(super) Reader<&'a [u8]>);

/// The start of an element.
pub(super) struct Tag<'a>(pub(super) BytesStart<'a>);

impl Tag<'_> {
    /// Whether this is its name, without any prefix.
    pub(super) fn is(&self, name: &str) -> bool {
        self.0.local_name().as_ref() == name
    }

    pub(super) fn attribute(&self, name: &str) -> Option<String> {
        let mut all = self.0.attributes();
        let found = all
            .with_checks(false)
            .map_while(Result::ok)
            .find(|found| found.key.local_name().as_ref() == name)?;
        Some(unescape(&found.value).ok()?.into_owned())
    }

    pub(super) fn parsed<T: std::str::FromStr>(&self, attribute: &str) -> Option<T> {
        self.attribute(attribute)?.trim().parse().ok()
    }
}

impl<'a> Tags<'a> {
    pub(super) fn new(xml: &'a str) -> Self {
        let mut reader = Reader::from_str(xml);
        reader.config_mut().expand_empty_elements = true;
        Self(reader)
    }

    /// The next element to start, at any depth, or `None` at the end of the text or of the element
    /// that it must be `within`.
    pub(super) fn next(&mut self, within: Option<&Tag>) -> Result<Option<Tag<'a>>> {
        loop {
            match (self.0.read_event().map_err(damaged)?, within) {
                (Event::Start(tag), _) => return Ok(Some(Tag(tag))),
                (Event::End(end), Some(outer)) if end.name() == outer.0.name() => return Ok(None),
                (Event::Eof, None) => return Ok(None),
                (Event::Eof, Some(_)) => return Err(damaged("its XML ends early")),
                _ => {}
            }
        }
    }

    /// The text of an element that has just started, without that of the elements in it which are
    /// `skipped`. Those that are `spaced` start with a space.
    pub(super) fn text(&mut self, of: &Tag, skipped: &[&str], spaced: &[&str]) -> Result<String> {
        let mut text = String::new();
        loop {
            match self.0.read_event().map_err(damaged)? {
                Event::Start(tag) if skipped.contains(&tag.local_name().as_ref()) => {
                    self.0.read_to_end(tag.name()).map_err(damaged)?;
                }
                Event::Start(tag) if spaced.contains(&tag.local_name().as_ref()) => text.push(' '),
                Event::Text(part) => text += &part,
                Event::CData(part) => text += &part,
                Event::GeneralRef(name) => {
                    text += &unescape(&format!("&{};", &*name)).unwrap_or_default();
                }
                Event::End(tag) if tag.name() == of.0.name() => return Ok(text),
                Event::Eof => return Err(damaged("its XML ends early")),
                _ => {}
            }
        }
    }
}
