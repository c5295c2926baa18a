//! What a reader of DXF has to tell: what it left out, and what it joined.

use kurbo::Point;

use super::document::Document;
use super::expand::Expanded;
use super::join::Joined;
use super::layers::Hidden;
use crate::formats::wording::{counted, listed};
use crate::outline::exact::Chain;

pub(super) fn left_out(document: &Document, expanded: &Expanded<'_>) -> Vec<String> {
    let Expanded {
        not_drawn, hidden, first_fault, faults, wide, clipped, unclipped, of_text, ..
    } = expanded;
    let mut notes = Vec::new();
    if let Some((place, cause)) = first_fault {
        let all = counted(*faults, "faulty entity is", "faulty entities are");
        notes.push(format!("{place}: {cause} ({all} left out)"));
    }
    if !not_drawn.is_empty() {
        let kinds = listed(not_drawn.iter().map(|(kind, count)| format!("{count} {kind}")));
        let is_offered = expanded.unset > 0 && cfg!(feature = "text");
        let offer = if is_offered { "; `ShapeReader::text(true)` draws the text" } else { "" };
        notes.push(format!("entities not drawn: {kinds}{offer}"));
    }
    for (plots, which) in [(true, "are off or frozen"), (false, "do not plot")] {
        let layers = &document.layers;
        let these = hidden
            .iter()
            .filter(|(layer, _)| (layers.hidden(**layer) != Some(Hidden::NotPlotted)) == plots);
        let these: Vec<_> = these
            .map(|(&layer, count)| format!("{count} on {:?}", layers.names.name(layer)))
            .collect();
        if !these.is_empty() {
            let these = listed(these.into_iter());
            notes.push(format!("entities on layers that {which} are not drawn: {these}; `ShapeReader::layers` draws them"));
        }
    }
    if *clipped > 0 {
        notes.push(format!("{} clipped by XCLIP", counted(*clipped, "block is", "blocks are")));
    }
    if *unclipped > 0 {
        let blocks = counted(*unclipped, "block is", "blocks are");
        notes.push(format!(
            "{blocks} drawn whole, since only a rectangular XCLIP boundary is applied"
        ));
    }
    if document.lost_objects {
        notes.push("the OBJECTS section is damaged, so any XCLIP boundary is not applied".into());
    }
    notes.extend(of_text.iter().take(5).cloned());
    if *wide > 0 {
        let wide = counted(*wide, "polyline has", "polylines have");
        notes.push(format!("{wide} a width, and only the centre line is drawn"));
    }
    notes
}

pub(super) fn joining(
    Joined { chains, copies, overlaps, widest_gap, tabs }: &Joined,
    repeated: usize,
) -> Vec<String> {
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
    if repeated > 0 {
        let boundaries = counted(
            repeated,
            "boundary of a filled area repeats",
            "boundaries of filled areas repeat",
        );
        notes.push(format!("{boundaries} an outline, which counts once"));
    }
    if let Some((count, at)) = tabs {
        let (gaps, at) = (counted(*count, "gap is", "gaps are"), place(*at));
        notes.push(format!("{gaps} taken for holding tabs and left open, the first at {at}; `ShapeReader::gap` closes gaps"));
    }
    if *overlaps > 0 {
        notes.push(format!("{overlaps} lines overlap along their length, and are joined"));
    }
    if let Some((width, at)) = widest_gap {
        notes.push(format!(
            "gaps between ends were closed, the widest {width:.1e} at {}; `ShapeReader::gap` sets the most",
            place(*at)
        ));
    }
    let open = || chains.iter().filter(|chain| !chain.closed);
    if let Some(first) = open().next() {
        let count =
            counted(open().count(), "contour stays open and is", "contours stay open and are");
        let [from, to] = first.ends().map(place);
        let mut note = format!("{count} stroked, not filled; the first runs from {from} to {to}");
        let mut advice = "`ShapeReader::gap` joins ends that are further apart".to_owned();
        if let Some(own) = layer(first)
            && chains.iter().any(|chain| layer(chain) != Some(own))
        {
            note += &format!(" on the layer {own:?}");
            advice += ", and `ShapeReader::layers` chooses the layers to draw";
        }
        notes.push(format!("{note}; {advice}"));
    }
    notes
}

fn layer(chain: &Chain) -> Option<&str> {
    chain.labels(0).all().first().map(|label| &*label.layer)
}
