//! The [cascade](https://www.w3.org/TR/css-cascade-4/): which declarations apply to an element.

use std::cell::Cell;
use std::rc::Rc;

use roxmltree::{Document, Node};
use rustc_hash::FxHashMap;
use simplecss::{AttributeOperator, Declaration, PseudoClass, Selector};

use super::css;
use crate::error::{Result, excerpt};
use crate::limits::Limit;

const MATCHES: Limit = Limit::new(100_000_000, "steps in matching CSS rules to SVG elements");
const RULES: Limit = Limit::new(50_000, "CSS rules in an SVG file");
const RULE_BYTES: Limit = Limit::new(1 << 14, "bytes in a CSS rule");

/// Keeps the declarations that matter to a reader. It is told whether one is CSS, or an attribute.
pub(crate) type Known = fn(Declaration<'_>, bool) -> Option<Declaration<'_>>;

/// The style sheets of a document.
pub(crate) struct Sheets<'a> {
    known: Known,
    /// A rule without a selector is for `:root`.
    rules: Vec<(Option<Selector<'a>>, Rc<[Declaration<'a>]>)>,
    /// The rules whose selector is one class, as most are, by its name. The others are under "".
    by_class: FxHashMap<&'a str, Vec<usize>>,
    steps: Cell<usize>,
    /// The custom properties of the elements that are being drawn, outermost first.
    pub(crate) variables: Vec<Declaration<'a>>,
}

impl<'a> Sheets<'a> {
    /// `fault` is told what is not applied, and in which element it stands.
    pub(crate) fn new(
        document: &'a Document<'_>,
        known: Known,
        fault: &dyn Fn(Node<'a, '_>, &dyn Fn() -> String),
    ) -> Result<Self> {
        let (rules, by_class, steps, variables) = Default::default();
        let mut sheets = Self { known, rules, by_class, steps, variables };
        for (sheet, text) in texts(document) {
            let unknown = |what: &str| {
                fault(sheet, &|| format!("the CSS rule {} is not applied", excerpt(what)))
            };
            sheets.add(text, false, &unknown)?;
        }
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
                css::declarations(block).filter_map(|found| (self.known)(found, true)).collect();
            for selector in css::split(prelude, b',').filter(|_| !declarations.is_empty()) {
                let parsed = Selector::parse(selector).filter(|_| !selector.ends_with(":root"));
                if parsed.is_none() && !matches!(selector, ":root" | "svg:root") {
                    unknown(selector);
                    continue;
                }
                let is_word =
                    |name: &&str| name.chars().all(|c| c.is_alphanumeric() || "-_".contains(c));
                let class = selector.strip_prefix('.').filter(is_word).unwrap_or_default();
                self.by_class.entry(class).or_default().push(self.rules.len());
                self.rules.push((parsed, declarations.clone()));
                RULES.check(self.rules.len() as f64)?;
            }
        }
        Ok(())
    }

    /// Those of an element, from the weakest to the strongest. Its custom properties are added to
    /// `variables`.
    pub(crate) fn declarations(&mut self, node: Node<'a, '_>) -> Result<Vec<Declaration<'a>>> {
        let attributes = node.attributes().filter(|found| found.namespace().is_none());
        let attributes = attributes.map(|found| Declaration {
            name: found.name(),
            value: found.value().trim(),
            important: false,
        });
        let mut all: Vec<_> = attributes.filter_map(|found| (self.known)(found, false)).collect();
        for index in self.matching(node) {
            all.extend(&self.rules[index].1[..]);
            self.steps.set(self.steps.get() + self.rules[index].1.len());
            if self.steps.get() > MATCHES.most {
                return Err(MATCHES.exceeded());
            }
        }
        all.extend(
            css::declarations(node.attribute("style").unwrap_or_default())
                .filter_map(|found| (self.known)(found, true)),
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
        Ok(all)
    }

    /// The rules that apply to an element, from the weakest to the strongest.
    fn matching(&self, node: Node<'a, '_>) -> Vec<usize> {
        let element = Element { node, steps: &self.steps };
        let mut classes: Vec<_> =
            node.attribute("class").unwrap_or_default().split_whitespace().collect();
        classes.sort_unstable();
        classes.dedup();
        let of_class = |class| self.by_class.get(class).into_iter().flatten().copied();
        let matches = |&index: &usize| match &self.rules[index].0 {
            _ if element.step(Some(node)).is_none() => false,
            Some(selector) => selector.matches(&element),
            None => node.parent_element().is_none(),
        };
        let mut found: Vec<_> =
            of_class("").filter(matches).chain(classes.into_iter().flat_map(of_class)).collect();
        let specificity =
            |index: usize| self.rules[index].0.as_ref().map_or([0, 1, 0], Selector::specificity);
        found.sort_by_cached_key(|&index| (specificity(index), index));
        found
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

/// The text of each CSS style sheet, with its element.
pub(crate) fn texts<'a, 'i>(
    document: &'a Document<'i>,
) -> impl Iterator<Item = (Node<'a, 'i>, &'a str)> {
    let is_css = |kind: &str| kind.is_empty() || kind.eq_ignore_ascii_case("text/css");
    let sheets = document.descendants().filter(|node| node.tag_name().name() == "style");
    sheets.filter(move |sheet| sheet.attribute("type").is_none_or(is_css)).flat_map(|sheet| {
        sheet.children().filter(Node::is_text).filter_map(move |node| Some((sheet, node.text()?)))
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
