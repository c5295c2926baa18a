//! The properties of an element, from its attributes, the style sheets and its `style`.

use std::cell::Cell;

use roxmltree::{Document, Node};
use simplecss::{
    AttributeOperator, Declaration, DeclarationTokenizer, PseudoClass, Rule, StyleSheet,
};

use crate::error::Result;
use crate::limits::Limit;

const MATCHES: Limit = Limit::new(100_000_000, "steps in matching CSS rules to SVG elements");
const RULES: Limit = Limit::new(50_000, "CSS rules in an SVG file");
const RULE_BYTES: Limit = Limit::new(1 << 14, "bytes in a CSS rule");

/// Effects that change what a shape looks like, and are left out.
pub(super) const EFFECTS: [&str; 8] = [
    "clip-path",
    "mask",
    "filter",
    "marker",
    "marker-start",
    "marker-mid",
    "marker-end",
    "transform-origin",
];
const PAINTING: [&str; 9] = [
    "display",
    "visibility",
    "opacity",
    "fill",
    "fill-opacity",
    "fill-rule",
    "stroke",
    "color",
    "transform",
];

fn matters(name: &str) -> bool {
    PAINTING.contains(&name) || EFFECTS.contains(&name)
}

/// The style sheets of a document.
pub(super) struct Sheets<'a> {
    /// From the weakest to the strongest.
    rules: Vec<Rule<'a>>,
    steps: Cell<usize>,
}

/// The declarations that apply to one element, from the weakest to the strongest.
pub(super) struct Properties<'a>(Vec<Declaration<'a>>);

impl<'a> Properties<'a> {
    /// A property's value, unless it is inherited.
    pub(super) fn get(&self, name: &str) -> Option<&'a str> {
        let strongest =
            self.0.iter().filter(|found| found.name == name).max_by_key(|found| found.important);
        strongest.map(|found| found.value.trim()).filter(|&value| value != "inherit")
    }
}

impl<'a> Sheets<'a> {
    pub(super) fn new(document: &'a Document<'_>) -> Result<Self> {
        let sheets = document.descendants().filter(|node| node.tag_name().name() == "style");
        let mut rules = Vec::new();
        for text in sheets
            .flat_map(|sheet| sheet.children())
            .filter(Node::is_text)
            .filter_map(|node| node.text())
        {
            // The parser's time for a fault grows with the text before it, so it gets a rule at a time.
            for rule in statements(text).filter(|rule| !rule.trim_start().starts_with("@font-face"))
            {
                RULE_BYTES.check(rule.len() as f64)?;
                rules.extend(StyleSheet::parse(rule).rules.into_iter().filter_map(|mut rule| {
                    rule.declarations.retain(|declaration| matters(declaration.name));
                    rule.declarations.shrink_to_fit();
                    (!rule.declarations.is_empty()).then_some(rule)
                }));
                RULES.check(rules.len() as f64)?;
            }
        }
        rules.sort_by_key(|rule| rule.selector.specificity());
        Ok(Self { rules, steps: Cell::new(0) })
    }

    pub(super) fn properties(&self, node: Node<'a, '_>) -> Result<Properties<'a>> {
        let attributes =
            node.attributes().filter(|found| found.namespace().is_none() && matters(found.name()));
        let mut all: Vec<_> = attributes
            .map(|found| Declaration { name: found.name(), value: found.value(), important: false })
            .collect();
        for rule in &self.rules {
            let element = Element { node, steps: &self.steps };
            if element.step(Some(node)).is_some() && rule.selector.matches(&element) {
                all.extend(&rule.declarations);
            }
        }
        // One at a time, since the parser stops at the first that it does not know.
        let style = node.attribute("style").unwrap_or_default().split(';');
        all.extend(style.flat_map(DeclarationTokenizer::from).filter(|found| matters(found.name)));
        self.steps.set(self.steps.get() + all.len());
        if self.steps.get() > MATCHES.most { Err(MATCHES.exceeded()) } else { Ok(Properties(all)) }
    }
}

/// A style sheet in parts that each end with an outermost `}`.
fn statements(text: &str) -> impl Iterator<Item = &str> {
    let mut rest = text;
    std::iter::from_fn(move || {
        let (mut depth, mut in_comment) = (0, false);
        let bytes = rest.as_bytes();
        let end = (0..bytes.len()).find(|&at| {
            match bytes[at..] {
                [b'/', b'*', ..] => in_comment = true,
                [b'*', b'/', ..] => in_comment = false,
                [b'{', ..] if !in_comment => depth += 1,
                [b'}', ..] if !in_comment => depth -= 1,
                _ => {}
            }
            bytes[at] == b'}' && !in_comment && depth <= 0
        })?;
        let statement;
        (statement, rest) = rest.split_at(end + 1);
        Some(statement)
    })
}

/// An element that counts the steps a selector takes, and leads nowhere once they are too many.
struct Element<'a, 'input, 'count> {
    node: Node<'a, 'input>,
    steps: &'count Cell<usize>,
}

impl<'a, 'input> Element<'a, 'input, '_> {
    fn step(&self, to: Option<Node<'a, 'input>>) -> Option<Self> {
        self.steps.set(self.steps.get() + 1);
        to.filter(|_| self.steps.get() <= MATCHES.most).map(|node| Self { node, steps: self.steps })
    }
}

impl simplecss::Element for Element<'_, '_, '_> {
    fn parent_element(&self) -> Option<Self> {
        self.step(self.node.parent_element())
    }

    fn prev_sibling_element(&self) -> Option<Self> {
        self.step(self.node.prev_sibling_element())
    }

    fn has_local_name(&self, name: &str) -> bool {
        self.node.tag_name().name() == name
    }

    fn attribute_matches(&self, name: &str, operator: AttributeOperator<'_>) -> bool {
        self.node.attribute(name).is_some_and(|value| {
            self.steps.set(self.steps.get() + value.len() / 64);
            self.steps.get() <= MATCHES.most && operator.matches(value)
        })
    }

    fn pseudo_class_matches(&self, class: PseudoClass<'_>) -> bool {
        class == PseudoClass::FirstChild && self.prev_sibling_element().is_none()
    }
}
