//! DXF in and out.
//!
//! Reading goes from tags to a document of entities, expands its blocks to chains of exact pieces,
//! and joins those into contours.

mod cost;
mod document;
mod entity;
mod expand;
mod facets;
mod figure;
mod hatch;
mod join;
mod layers;
#[cfg(feature = "text")]
mod lettering;
mod names;
mod notes;
mod plane;
mod repeats;
mod space;
mod tags;
mod text;
mod units;
mod write;
mod xclip;

use encoding_rs::Encoding;
use rustc_hash::FxHashSet;

pub(crate) use write::{write, write_r12};

use super::decode::decode;
use super::wording::{counted, listed};
use super::{Imported, sheet_frame};
use crate::error::{Error, Result, Warning};
use crate::outline::FillRule;
use crate::outline::exact::{self, Chain};
use document::Document;
use expand::{Expanded, Wanted, expand};
use space::Space;

/// What a user may say about a DXF file. See the setters of `ShapeReader`.
#[derive(Clone, Debug, Default)]
pub(crate) struct Settings {
    pub(crate) layers: Vec<String>,
    pub(crate) gap: Option<f64>,
    pub(crate) text: bool,
    pub(crate) face_on: bool,
    pub(crate) refit: bool,
    pub(crate) drop_frame: bool,
}

/// Reads the chosen layers, or without a choice those that are shown, as one even-odd shape.
pub(crate) fn read(
    bytes: &[u8],
    settings: &Settings,
    encoding: Option<&'static Encoding>,
    smooth: Option<f64>,
) -> Result<Imported> {
    if let Some(gap) = settings.gap.filter(|gap| !(0.0..f64::INFINITY).contains(gap)) {
        return Err(Error::invalid(format!(
            "the gap must be a finite number, zero or above, not {gap:?}"
        )));
    }
    // Only UTF-16 has zeros so early. Other files name their code page further on.
    let document = if bytes.iter().take(4).any(|&byte| byte == 0) {
        Document::parse(decode(bytes, None).0.as_bytes(), None)?
    } else {
        Document::parse(bytes, encoding)?
    };
    let mut notes = Vec::new();
    let expanded = drawn(&document, settings, &mut notes)?;
    notes.extend(notes::left_out(&document, &expanded));
    let Expanded { chains, boundaries, .. } = expanded;
    let (unit_code, unit) = (document.unit_code, units::unit(document.unit_code));
    drop(document);

    let mut joined = join::join(chains, settings.gap, unit)?;
    let repeated = repeats::add_boundaries(&mut joined.chains, boundaries)?;
    joined.copies += repeats::merge_twins(&mut joined.chains)?;
    if joined.chains.is_empty() {
        notes.insert(0, "the DXF file has no lines, arcs or splines to draw".into());
        return Err(Error::invalid(notes.join("; ")));
    }
    notes.extend(notes::joining(&joined, repeated));
    let mut chains = joined.chains;
    let frame = sheet_frame::find(
        &chains.iter().collect::<Vec<_>>(),
        unit,
        settings.drop_frame,
        &mut notes,
    );
    let mut places = 0..;
    chains.retain(|_| places.next().is_some_and(|at| !frame.contains(&at)));
    if settings.refit || smooth.is_some() {
        notes.extend(refit(&mut chains, smooth)?);
    }
    if unit.is_none() && unit_code != 0 {
        notes.push(format!("$INSUNITS {unit_code} is not a known unit; `Drawing::unit` sets one"));
    }
    let shapes = vec![exact::shape(chains).fill_rule(FillRule::EvenOdd)];
    Ok(Imported { shapes, unit, warnings: notes.into_iter().map(Warning::new).collect() })
}

fn refit(chains: &mut [Chain], smooth: Option<f64>) -> Result<Option<String>> {
    let lines: usize =
        chains.iter_mut().map(|chain| facets::refit(chain, smooth)).sum::<Result<_>>()?;
    Ok(match lines {
        0 => smooth.map(|_| "the drawing has no runs of short lines to smooth".into()),
        _ => Some(format!(
            "{lines} short lines are taken as facets, and replaced by curves through their ends"
        )),
    })
}

/// Model space, or else the first layout that has anything to draw; seen from above, or else face on.
fn drawn<'a>(
    document: &'a Document,
    settings: &Settings,
    notes: &mut Vec<String>,
) -> Result<Expanded<'a>> {
    let (names, layers) = (&document.layers.names, &settings.layers);
    let chosen: FxHashSet<usize> = layers.iter().filter_map(|name| names.find(name)).collect();
    let wanted = Wanted { layers: (!layers.is_empty()).then_some(&chosen), text: settings.text };
    let (mut entities, layouts) = (&document.model[..], document.layouts());
    let mut expanded = expand(document, entities, wanted, &Space::WORLD)?;
    let mut on_paper: usize = layouts.iter().map(|layout| layout.len()).sum();
    for (index, &layout) in layouts.iter().enumerate().take(document::MOST_LAYOUTS) {
        if !expanded.layers.is_empty() {
            break;
        }
        let paper = expand(document, layout, wanted, &Space::WORLD)?;
        if !paper.layers.is_empty() {
            let which =
                if index == 0 { String::new() } else { format!(", from layout {}", index + 1) };
            notes.push(format!("model space has nothing to draw, so paper space is drawn{which}"));
            (entities, expanded, on_paper) = (layout, paper, on_paper - layout.len());
        }
    }
    match expanded.scatter.normal().filter(|normal| normal[2] < 1.0) {
        Some(normal) if normal[2] == 0.0 || settings.face_on => {
            let [x, y, z] = normal.map(|part| (part * 1e3).round() / 1e3 + 0.0);
            notes.push(format!("the drawing lies in a plane that faces ({x}, {y}, {z}), and is seen from there"));
            drop(expanded);
            expanded = expand(document, entities, wanted, &plane::facing(normal))?;
        }
        Some(normal) => notes.push(format!(
            "the drawing lies in a plane tilted by {:.3}°, and is seen from above, which shortens it; \
             `ShapeReader::face_on(true)` gives its true shape",
            normal[2].acos().to_degrees()
        )),
        None if settings.face_on && expanded.scatter.normal().is_none() => {
            notes.push("the drawing lies in no one plane, so it is seen from above".into());
        }
        None => {}
    }
    expanded.not_drawn.extend((on_paper > 0).then_some(("in paper space", on_paper)));
    let holds_figures =
        |name: &&String| names.find(name).is_some_and(|l| expanded.layers.contains(&l));
    if let Some(name) = layers.iter().find(|name| !holds_figures(name)) {
        let known = listed(expanded.layers.iter().map(|&layer| format!("{:?}", names.name(layer))));
        let mut cause =
            format!("no layer {name:?} has anything to draw; those that have are {known}");
        if expanded.unset > 0 && cfg!(feature = "text") {
            let texts = counted(expanded.unset, "text", "texts");
            cause += &format!("; `ShapeReader::text(true)` draws {texts}");
        }
        if names.find(name).is_none() || expanded.chains.len() + expanded.boundaries.len() == 0 {
            return Err(Error::invalid(cause));
        }
        notes.push(cause);
    }
    Ok(expanded)
}
