//! The properties of an element, from its attributes, the style sheets and its `style`.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use roxmltree::{Document, Node};
use simplecss::{AttributeOperator, Declaration, PseudoClass, Selector};

use super::css;
use super::faults::Faults;
use crate::error::Result;
use crate::formats::decode::excerpt;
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
const PAINTING: [&str; 17] = [
    "display",
    "visibility",
    "overflow",
    "opacity",
    "fill",
    "fill-opacity",
    "fill-rule",
    "stroke",
    "stroke-opacity",
    "stroke-width",
    "stroke-linecap",
    "stroke-dasharray",
    "color",
    "transform",
    "font",
    "font-size",
    GEOMETRY,
];

/// Stands for the properties by which CSS may override a shape's own attributes.
pub(super) const GEOMETRY: &str = "geometry in CSS";
const OF_GEOMETRY: [&str; 12] =
    ["x", "y", "cx", "cy", "r", "rx", "ry", "d", "width", "height", "rotate", "scale"];

/// A declaration that matters, with its name in lower case.
fn known(declaration: Declaration<'_>, in_css: bool) -> Option<Declaration<'_>> {
    let is_named = |name: &&&str| declaration.name.eq_ignore_ascii_case(name);
    let name = match PAINTING.iter().chain(&EFFECTS).find(is_named) {
        Some(name) => name,
        None if in_css && OF_GEOMETRY.iter().any(|name| is_named(&name)) => GEOMETRY,
        None if in_css && declaration.name.starts_with("--") => declaration.name,
        None => return None,
    };
    Some(Declaration { name, ..declaration })
}

/// The style sheets of a document.
pub(super) struct Sheets<'a> {
    /// From the weakest to the strongest. A rule without a selector is for `:root`.
    rules: Vec<(Option<Selector<'a>>, Rc<[Declaration<'a>]>)>,
    steps: Cell<usize>,
    /// The custom properties of the elements that are being drawn, outermost first.
    pub(super) variables: Vec<Declaration<'a>>,
}

/// The declarations that apply to one element, from the weakest to the strongest.
pub(super) struct Properties<'a> {
    declarations: Vec<Declaration<'a>>,
    /// The names and values of those that were asked for, and are not valid.
    pub(super) invalid: RefCell<Vec<(&'a str, &'a str)>>,
}

impl<'a> Properties<'a> {
    /// The strongest value of a property that `parse` accepts, unless the property is inherited.
    pub(super) fn get<T>(&self, name: &str, parse: impl Fn(&'a str) -> Option<T>) -> Option<T> {
        let own = self.declarations.iter().rev().filter(|found| found.name == name);
        let mut own = own.take_while(|found| !["inherit", "unset"].contains(&found.value));
        own.find_map(|found| {
            let value = parse(found.value);
            self.invalid.borrow_mut().extend(value.is_none().then_some((found.name, found.value)));
            value
        })
    }

    /// The same for a property that is of little account, so that a fault in it is none.
    pub(super) fn quiet<T>(&self, name: &str, parse: impl Fn(&'a str) -> Option<T>) -> Option<T> {
        self.get(name, |text| Some(parse(text))).flatten()
    }

    pub(super) fn keyword<T: Copy>(&self, name: &str, words: &[(&str, T)]) -> Option<T> {
        let find = |text: &str| words.iter().find(|(word, _)| text.eq_ignore_ascii_case(word));
        self.get(name, |text| find(text).map(|&(_, value)| value))
    }
}

impl<'a> Sheets<'a> {
    pub(super) fn new(document: &'a Document<'_>, faults: &Faults) -> Result<Self> {
        let mut sheets = Self { rules: Vec::new(), steps: Cell::new(0), variables: Vec::new() };
        for sheet in document.descendants().filter(|node| node.tag_name().name() == "style") {
            for text in sheet.children().filter(Node::is_text).filter_map(|node| node.text()) {
                let unknown = |what: &str| {
                    faults.add(sheet, || format!("the CSS rule {} is not applied", excerpt(what)))
                };
                sheets.add(text, false, &unknown)?;
            }
        }
        sheets.rules.sort_by_key(|(selector, _)| {
            selector.as_ref().map_or([0, 1, 0], Selector::specificity)
        });
        Ok(sheets)
    }

    /// `unknown` is told of each rule that might have mattered, and is not understood.
    fn add(&mut self, text: &'a str, is_nested: bool, unknown: &dyn Fn(&str)) -> Result<()> {
        for (prelude, block) in css::rules(text) {
            if let Some(at_rule) = prelude.strip_prefix('@') {
                let words: Vec<&str> = at_rule.split_whitespace().take(3).collect();
                match words[..] {
                    ["media", "screen" | "all"] | ["layer", ..] if !is_nested => {
                        self.add(block, true, unknown)?
                    }
                    ["media", "print"] => {}
                    [first, ..]
                        if ["media", "supports", "layer"]
                            .iter()
                            .any(|name| first.starts_with(name)) =>
                    {
                        unknown(prelude)
                    }
                    _ => {}
                }
                continue;
            }
            RULE_BYTES.check((prelude.len() + block.len()) as f64)?;
            let declarations: Rc<[_]> =
                css::declarations(block).filter_map(|found| known(found, true)).collect();
            for selector in css::split(prelude, b',').filter(|_| !declarations.is_empty()) {
                match selector {
                    ":root" | "svg:root" => self.rules.push((None, declarations.clone())),
                    _ => match Selector::parse(selector) {
                        Some(parsed) => self.rules.push((Some(parsed), declarations.clone())),
                        None => unknown(selector),
                    },
                }
                RULES.check(self.rules.len() as f64)?;
            }
        }
        Ok(())
    }

    /// Those of an element, whose custom properties are added to `variables`.
    pub(super) fn properties(&mut self, node: Node<'a, '_>) -> Result<Properties<'a>> {
        let attributes = node.attributes().filter(|found| found.namespace().is_none());
        let attributes = attributes.map(|found| Declaration {
            name: found.name(),
            value: found.value().trim(),
            important: false,
        });
        let mut all: Vec<_> = attributes.filter_map(|found| known(found, false)).collect();
        for (selector, declarations) in &self.rules {
            let element = Element { node, steps: &self.steps };
            let matches = |selector: &Selector<'_>| selector.matches(&element);
            if element.step(Some(node)).is_some()
                && selector.as_ref().map_or(node.parent_element().is_none(), matches)
            {
                all.extend(&declarations[..]);
                self.steps.set(self.steps.get() + declarations.len());
            }
        }
        all.extend(
            css::declarations(node.attribute("style").unwrap_or_default())
                .filter_map(|found| known(found, true)),
        );
        all.sort_by_key(|found| found.important);
        self.variables.extend(all.iter().filter(|found| found.name.starts_with("--")));
        all.iter_mut().for_each(|found| found.value = self.substituted(found.value));
        self.steps.set(
            self.steps.get() + all.iter().map(|found| 1 + found.value.len() / 16).sum::<usize>(),
        );
        if self.steps.get() > MATCHES.most {
            return Err(MATCHES.exceeded());
        }
        Ok(Properties { declarations: all, invalid: RefCell::default() })
    }

    /// Follows a value that is all `var(…)`. One that leads nowhere is inherited.
    fn substituted(&self, mut value: &'a str) -> &'a str {
        const MOST_LINKS: usize = 16;
        for _ in 0..MOST_LINKS {
            let Some(inside) = value.strip_prefix("var(").and_then(|rest| rest.strip_suffix(')'))
            else {
                return value;
            };
            self.steps.set(self.steps.get() + self.variables.len());
            if self.steps.get() > MATCHES.most {
                break;
            }
            let (name, fallback) = inside.split_once(',').unwrap_or((inside, "inherit"));
            let found = self.variables.iter().rfind(|found| found.name == name.trim());
            value = found.map_or(fallback.trim(), |found| found.value);
        }
        "inherit"
    }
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
