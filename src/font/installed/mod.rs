//! Finding the fonts that are installed, by the names that the system knows them by.

mod aliases;
mod catalog;
mod entry;
mod others;

use std::collections::BTreeSet;

pub(crate) use catalog::CATALOG;
use catalog::{Found, Route};
pub(crate) use entry::Entry;

use super::{Font, listed, simplified};
use crate::error::{Error, Result};

/// How many families an unknown name is answered with.
const SUGGESTIONS: usize = 5;

impl Font {
    /// The installed font of a family that is nearest to a `weight` (400 is regular, 700 bold) and
    /// style. A variable font has its axes set to them.
    ///
    /// Case, spaces and hyphens in the name do not matter. It may also be the full or PostScript
    /// name of one face, a generic name such as `serif`, or an alias of the system's, as `Arial`
    /// often is for Liberation Sans. [`is_installed`](Self::is_installed) tells aliases apart.
    pub fn installed(family: &str, weight: f64, italic: bool) -> Result<Self> {
        let found = CATALOG.find(family, weight, italic);
        if found.as_ref().is_none_or(|found| found.by == Route::Alias)
            && let Some(font) = others::find(family, weight, italic)
        {
            return Ok(font);
        }
        let Found { entry, by } = found.ok_or_else(|| unknown(family))?;
        let font = entry.open()?;
        match by {
            Route::Family | Route::Alias => font.styled(weight, italic),
            Route::Face(None) => Ok(font),
            Route::Face(Some(index)) => match font.instances().get(index) {
                Some(instance) => font.instance(instance),
                None => Ok(font),
            },
        }
    }

    /// Whether an installed font has this family, full or PostScript name as its own.
    pub fn is_installed(name: &str) -> bool {
        CATALOG.find(name, 400.0, false).is_some_and(|found| found.by != Route::Alias)
            || others::find(name, 400.0, false).is_some()
    }

    /// The names of the installed families, in order.
    pub fn installed_families() -> Vec<String> {
        let names = CATALOG.entries.iter().flat_map(|entry| entry.families.clone());
        names
            .chain(others::all().map(|font| font.family()))
            .collect::<BTreeSet<_>>()
            .into_iter()
            .collect()
    }
}

/// Suggests the families that are most like a name, by Dice's coefficient of their pairs of letters.
fn unknown(name: &str) -> Error {
    let pairs = |name: &str| {
        let letters: Vec<_> = format!(" {} ", simplified(name)).chars().collect();
        letters.windows(2).map(|pair| (pair[0], pair[1])).collect::<BTreeSet<_>>()
    };
    let wanted = pairs(name);
    let likeness = |family: String| {
        let own = pairs(&family);
        (own.intersection(&wanted).count() as f64 / (own.len() + wanted.len()) as f64, family)
    };
    let mut families: Vec<_> = Font::installed_families().into_iter().map(likeness).collect();
    families.sort_by(|a, b| b.0.total_cmp(&a.0));
    let nearest: Vec<_> = families.into_iter().take(SUGGESTIONS).map(|own| own.1).collect();
    Error::invalid(format!(
        "no font file or installed family is named {name:?}; the nearest installed: {}",
        listed(&nearest)
    ))
}
