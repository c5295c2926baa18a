//! DXF in and out.
//!
//! Reading goes from tags to a document of entities, expands its blocks to chains of exact pieces,
//! and joins those into contours.

mod bspline;
mod document;
mod entity;
mod expand;
mod figure;
mod join;
mod names;
mod space;
mod tags;
mod units;
mod write;

use encoding_rs::Encoding;
use kurbo::Point;
use rustc_hash::FxHashSet;

pub(crate) use write::write;

use super::Imported;
use super::decode::decode;
use super::wording::{counted, listed};
use crate::error::{Error, Result, Warning, positive};
use crate::outline::FillRule;
use crate::outline::exact;
use document::Document;
use expand::{Expanded, expand};
use join::Joined;

/// Reads the named `layers`, or without any those that are shown, as one even-odd shape. Loose ends
/// at most `gap` apart are joined.
pub(crate) fn read(
    bytes: &[u8],
    layers: &[String],
    encoding: Option<&'static Encoding>,
    gap: Option<f64>,
) -> Result<Imported> {
    gap.map(|gap| positive("the gap", gap)).transpose()?;
    // Only UTF-16 has zeros so early. Other files name their code page further on.
    let document = if bytes.iter().take(4).any(|&byte| byte == 0) {
        Document::parse(decode(bytes, None).0.as_bytes(), None)?
    } else {
        Document::parse(bytes, encoding)?
    };
    let mut notes = Vec::new();
    let mut expanded = drawn(&document, layers, &mut notes)?;
    let chains = std::mem::take(&mut expanded.chains);
    notes.extend(left_out(&document, &expanded));
    let unit_code = document.unit_code;
    drop(expanded);
    drop(document);

    let joined = join::join(chains, gap);
    if joined.chains.is_empty() {
        notes.insert(0, "the DXF file has no lines, arcs or splines to draw".into());
        return Err(Error::invalid(notes.join("; ")));
    }
    notes.extend(joining(&joined));
    let unit = units::unit(unit_code);
    if unit.is_none() && unit_code != 0 {
        notes.push(format!("$INSUNITS {unit_code} is not a known unit; --units sets one"));
    }
    let shapes = vec![exact::shape(joined.chains).fill_rule(FillRule::EvenOdd)];
    Ok(Imported { shapes, unit, warnings: notes.into_iter().map(Warning::new).collect() })
}

/// Model space; or paper space, if only that has anything to draw.
fn drawn<'a>(
    document: &'a Document,
    layers: &[String],
    notes: &mut Vec<String>,
) -> Result<Expanded<'a>> {
    let names = &document.layer_names;
    let chosen: FxHashSet<usize> = layers.iter().filter_map(|name| names.find(name)).collect();
    let chosen = (!layers.is_empty()).then_some(&chosen);
    let mut expanded = expand(document, &document.model, chosen)?;
    if expanded.layers.is_empty() && !document.paper.is_empty() {
        let paper = expand(document, &document.paper, chosen)?;
        if !paper.layers.is_empty() {
            notes.push("model space has nothing to draw, so paper space is drawn".into());
            expanded = paper;
        }
    } else if !document.paper.is_empty() {
        expanded.not_drawn.insert("in paper space", document.paper.len());
    }
    let holds_figures =
        |name: &&String| names.find(name).is_some_and(|l| expanded.layers.contains(&l));
    if let Some(name) = layers.iter().find(|name| !holds_figures(name)) {
        let known = listed(expanded.layers.iter().map(|&layer| format!("{:?}", names.name(layer))));
        let cause = format!("no layer {name:?} has anything to draw; those that have are {known}");
        if names.find(name).is_none() || expanded.chains.is_empty() {
            return Err(Error::invalid(cause));
        }
        notes.push(cause);
    }
    Ok(expanded)
}

fn left_out(document: &Document, expanded: &Expanded<'_>) -> Vec<String> {
    let Expanded { not_drawn, hidden, first_fault, faults, wide, .. } = expanded;
    let mut notes = Vec::new();
    if let Some((place, cause)) = first_fault {
        let all = counted(*faults, "faulty entity is", "faulty entities are");
        notes.push(format!("{place}: {cause} ({all} left out)"));
    }
    if !not_drawn.is_empty() {
        let kinds = listed(not_drawn.iter().map(|(kind, count)| format!("{count} {kind}")));
        notes.push(format!("entities not drawn: {kinds}"));
    }
    if !hidden.is_empty() {
        let name = |layer| document.layer_names.name(layer);
        let layers =
            listed(hidden.iter().map(|(&layer, count)| format!("{count} on {:?}", name(layer))));
        notes.push(format!(
            "entities on layers that are off or frozen are not drawn: {layers}; --layer draws them"
        ));
    }
    if *wide > 0 {
        let wide = counted(*wide, "polyline has", "polylines have");
        notes.push(format!("{wide} a width, and only the centre line is drawn"));
    }
    notes
}

fn joining(Joined { chains, copies, overlaps, widest_gap }: &Joined) -> Vec<String> {
    let place = |point: Point| {
        let [x, y] = [point.x, point.y].map(|value| (value * 1e6).round() / 1e6 + 0.0);
        format!("({x}, {y})")
    };
    let mut notes = Vec::new();
    if *copies > 0 {
        notes.push(format!(
            "{} left out",
            counted(*copies, "duplicate entity is", "duplicate entities are")
        ));
    }
    if *overlaps > 0 {
        notes.push(format!("{overlaps} lines overlap along their length, and are joined"));
    }
    if let Some((width, at)) = widest_gap {
        notes.push(format!(
            "gaps between ends were closed, the widest {width:.1e} at {}; --gap sets the most",
            place(*at)
        ));
    }
    let open = || chains.iter().filter(|chain| !chain.closed);
    if let Some([from, to]) = open().next().map(|chain| chain.ends().map(place)) {
        let count =
            counted(open().count(), "contour stays open and is", "contours stay open and are");
        notes.push(format!("{count} stroked, not filled; the first runs from {from} to {to}; --gap joins ends that are further apart"));
    }
    notes
}
