//! The properties of an element, from its attributes, the style sheets and its `style`.

use std::cell::RefCell;

use simplecss::Declaration;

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
pub(super) fn known(declaration: Declaration<'_>, in_css: bool) -> Option<Declaration<'_>> {
    let is_named = |name: &&&str| declaration.name.eq_ignore_ascii_case(name);
    let name = match PAINTING.iter().chain(&EFFECTS).find(is_named) {
        Some(name) => name,
        None if in_css && OF_GEOMETRY.iter().any(|name| is_named(&name)) => GEOMETRY,
        None if in_css && declaration.name.starts_with("--") => declaration.name,
        None => return None,
    };
    Some(Declaration { name, ..declaration })
}

/// The declarations that apply to one element, from the weakest to the strongest.
pub(super) struct Properties<'a> {
    declarations: Vec<Declaration<'a>>,
    /// The names and values of those that were asked for, and are not valid.
    pub(super) invalid: RefCell<Vec<(&'a str, &'a str)>>,
}

impl<'a> Properties<'a> {
    pub(super) fn new(declarations: Vec<Declaration<'a>>) -> Self {
        Self { declarations, invalid: RefCell::default() }
    }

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
