//! JSON to a table with tabs, in which a blank line ends each list of points.

use std::fmt::{self, Write};

use serde::de::{self, Deserialize, Deserializer, MapAccess, SeqAccess, Visitor};

use super::records;
use crate::error::{Error, Result};
use crate::limits::{Limit, POINTS};

const VALUES: Limit = Limit::new(12_000_000, "values in a JSON file");

/// The table that a text holds as JSON, or `None` if it is some other kind of text.
pub(super) fn to_table(text: &str) -> Result<Option<String>> {
    let (body, skipped_lines) = body(text);
    let mut start = body.chars().filter(|c| !c.is_whitespace());
    let (Some('[' | '{'), Some(second)) = (start.next(), start.next()) else { return Ok(None) };
    VALUES.check(body.bytes().filter(|byte| b",[{".contains(byte)).count() as f64)?;
    let documents = serde_json::Deserializer::from_str(body).into_iter::<Node>();
    // Values with only spaces between them have not been counted yet.
    let nodes = match documents.take(POINTS.most + 1).collect::<Result<Vec<Node>, _>>() {
        Ok(nodes) if nodes.len() > POINTS.most => return Err(POINTS.exceeded()),
        Ok(nodes) => nodes,
        // Python, NumPy and C print lists that are nearly JSON.
        Err(error) if !error.is_eof() && records::is_pairs(text) => return Ok(None),
        Err(error) if error.is_eof() || "[{\"".contains(second) => {
            let cause = error.to_string();
            let cause = cause.split(" at line").next().unwrap_or_default();
            let line = error.line() + skipped_lines;
            return Err(Error::invalid(format!("this is not valid JSON: {cause}")).at_line(line));
        }
        Err(_) => return Ok(None),
    };
    let mut table = Writer::default();
    match nodes.as_slice() {
        [only] => table.collect(only)?,
        // Blank lines between pairs on lines of their own matter.
        [Node::List(first), ..] if first.iter().all(Node::is_scalar) => return Ok(None),
        _ => table.list(&nodes)?,
    }
    if table.rows == 0 {
        return Err(Error::invalid("no points: this JSON has no list such as [[0, 0], [1, 2]]"));
    }
    Ok(Some(table.names.join("\t") + "\n" + &table.text))
}

/// The text without comment lines before it and a code fence round it, and how many lines went.
fn body(text: &str) -> (&str, usize) {
    let (mut body, mut lines) = (text, 0);
    while let Some((line, rest)) = body.split_once('\n')
        && (line.trim().is_empty() || line.starts_with("//") || line.starts_with("```"))
    {
        (body, lines) = (rest, lines + 1);
    }
    (body.trim_end().trim_end_matches('`'), lines)
}

/// A JSON value whose keys keep their order.
enum Node {
    Number(f64),
    Text(Box<str>),
    List(Box<[Node]>),
    Object(Box<[(Box<str>, Node)]>),
}

impl Node {
    fn is_scalar(&self) -> bool {
        matches!(self, Self::Number(_) | Self::Text(_))
    }

    fn as_scalars(&self) -> Option<&[Self]> {
        match self {
            Self::List(items) if !items.is_empty() && items.iter().all(Self::is_scalar) => {
                Some(items)
            }
            _ => None,
        }
    }

    /// OpenCV wraps each point of a contour in a list of its own.
    fn unwrapped(&self) -> &Self {
        match self {
            Self::List(items) if matches!(&**items, [only] if only.as_scalars().is_some()) => {
                &items[0]
            }
            other => other,
        }
    }

    fn is_point(&self) -> bool {
        match self {
            Self::Object(fields) => fields.len() > 1 && fields.iter().all(|f| f.1.is_scalar()),
            other => other.as_scalars().is_some(),
        }
    }
}

#[derive(Default)]
struct Writer {
    names: Vec<String>,
    text: String,
    rows: usize,
}

impl Writer {
    fn collect(&mut self, node: &Node) -> Result<()> {
        match node {
            Node::List(items) => self.list(items),
            Node::Object(fields) => self.object(fields),
            Node::Number(_) | Node::Text(_) => Ok(()),
        }
    }

    fn list(&mut self, items: &[Node]) -> Result<()> {
        if !(items.iter().any(Node::is_point)
            || items.iter().all(|item| item.unwrapped().is_point()))
        {
            return items.iter().try_for_each(|item| self.collect(item));
        }
        self.text.push('\n');
        for item in items.iter().map(Node::unwrapped) {
            match item {
                Node::List(cells) if item.is_point() => self.row(cells.iter().map(Some))?,
                Node::Object(fields) => {
                    self.record(fields.iter().map(|(key, node)| (&**key, node)))?
                }
                _ => return Err(Error::invalid("this is not a point").at_index(self.rows)),
            }
        }
        Ok(())
    }

    fn object(&mut self, fields: &[(Box<str>, Node)]) -> Result<()> {
        if let Some((_, geometry)) = fields.iter().find(|(key, _)| &**key == "coordinates") {
            return match geometry.as_scalars() {
                Some(position) => self.row(position.iter().map(Some)),
                None => self.collect(geometry),
            };
        }
        let fields = || fields.iter().filter(|(key, _)| !["properties", "bbox"].contains(&&**key));
        let columns: Vec<(&str, &[Node])> =
            fields().filter_map(|(key, node)| Some((&**key, node.as_scalars()?))).collect();
        let rows_before = self.rows;
        fields().try_for_each(|(_, node)| self.collect(node))?;
        if columns.len() > 1 && self.rows == rows_before {
            self.text.push('\n');
            for row in 0..columns.iter().map(|column| column.1.len()).max().unwrap_or(0) {
                self.record(
                    columns.iter().filter_map(|&(key, cells)| Some((key, cells.get(row)?))),
                )?;
            }
        }
        Ok(())
    }

    /// Writes a row of named cells. A name not seen before adds a column.
    fn record<'a>(&mut self, fields: impl Iterator<Item = (&'a str, &'a Node)>) -> Result<()> {
        const KEYS: Limit = Limit::new(64, "keys in JSON points");
        let mut cells = vec![None; self.names.len()];
        for (key, node) in fields {
            let key = cell(key);
            match self.names.iter().position(|name| *name == key) {
                Some(column) => cells[column] = Some(node),
                None => {
                    KEYS.check(cells.len() as f64 + 1.0)?;
                    self.names.push(key);
                    cells.push(Some(node));
                }
            }
        }
        self.row(cells.into_iter())
    }

    fn row<'a>(&mut self, cells: impl Iterator<Item = Option<&'a Node>>) -> Result<()> {
        let mut numbers = 0;
        for node in cells {
            match node {
                Some(Node::Number(number)) => _ = write!(self.text, "{number:?}"),
                Some(Node::Text(text)) => self.text += &cell(text),
                _ => {}
            }
            let last = self.text.rsplit(['\t', '\n']).next().unwrap_or("");
            numbers += usize::from(super::number::parse(last, None).is_some());
            self.text.push('\t');
        }
        if numbers < 2 {
            let row = self.text.rsplit('\n').next().unwrap_or("").trim().replace('\t', ", ");
            let cause =
                format!("{} is not two finite numbers", crate::formats::decode::excerpt(&row));
            return Err(Error::invalid(cause).at_index(self.rows));
        }
        self.text.push('\n');
        self.rows += 1;
        Ok(())
    }
}

/// Text without the characters that mean something in a table.
fn cell(text: &str) -> String {
    text.replace(|c: char| c.is_control() || "\"#%!`".contains(c), " ")
}

impl<'de> Deserialize<'de> for Node {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(NodeVisitor)
    }
}

struct NodeVisitor;

impl<'de> Visitor<'de> for NodeVisitor {
    type Value = Node;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("a JSON value")
    }

    fn visit_f64<E: de::Error>(self, number: f64) -> Result<Node, E> {
        Ok(Node::Number(number))
    }

    fn visit_i64<E: de::Error>(self, number: i64) -> Result<Node, E> {
        Ok(Node::Number(number as f64))
    }

    fn visit_u64<E: de::Error>(self, number: u64) -> Result<Node, E> {
        Ok(Node::Number(number as f64))
    }

    fn visit_bool<E: de::Error>(self, truth: bool) -> Result<Node, E> {
        self.visit_str(if truth { "true" } else { "false" })
    }

    fn visit_unit<E: de::Error>(self) -> Result<Node, E> {
        self.visit_str("null")
    }

    fn visit_str<E: de::Error>(self, text: &str) -> Result<Node, E> {
        Ok(Node::Text(text.into()))
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<Node, A::Error> {
        std::iter::from_fn(|| items.next_element().transpose())
            .collect::<Result<_, _>>()
            .map(Node::List)
    }

    fn visit_map<A: MapAccess<'de>>(self, mut fields: A) -> Result<Node, A::Error> {
        std::iter::from_fn(|| fields.next_entry().transpose())
            .collect::<Result<_, _>>()
            .map(Node::Object)
    }
}
