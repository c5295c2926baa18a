//! From painted elements to shapes: which are ink, which are paper, and which layer each is on.

use std::collections::BTreeMap;

use kurbo::Rect;
use rstar::RTree;
use rstar::primitives::{GeomWithData, Rectangle};

use super::layers::Labeller;
use super::shapes::{closed, is_flat};
use super::tone::{LIGHT, PALE, WHITE, is_ink, level, rgb};
use super::walk::Figure;
use crate::outline::exact::{self, Chain};
use crate::outline::label::Labels;
use crate::outline::{Shape, envelope};
use crate::paint::Color;

fn hull(chains: &[Chain]) -> Rect {
    chains.iter().map(Chain::hull).reduce(|a, b| a.union(b)).unwrap_or_default()
}

/// Takes away the paint that is only a background or hardly shows, and turns pale paint over ink
/// into paper. A drawing that has nothing darker is left as it is. Returns how many fills became paper.
pub(super) fn sift(
    figures: &mut Vec<Figure<'_>>,
    page: Option<Rect>,
    left_out: &mut BTreeMap<&str, usize>,
) -> usize {
    let darkest = |figure: &Figure<'_>| level(figure.fill).min(level(figure.stroke));
    let Some(dark) = figures.iter().map(darkest).min().filter(|&dark| dark < WHITE) else {
        return 0;
    };
    let pale = if dark < PALE { PALE } else { WHITE };
    let inks = figures.iter().filter(|figure| darkest(figure) < pale);
    let inks = RTree::bulk_load(
        inks.map(|figure| Rectangle::from(envelope(hull(&figure.chains)))).collect(),
    );
    let (mut count, mut kept) = (|kind| *left_out.entry(kind).or_default() += 1, 0);
    let mut papered = 0;
    figures.retain_mut(|figure| {
        let (bounds, was_seen) =
            (hull(&figure.chains), figure.fill.is_visible() || figure.stroke.is_visible());
        for color in [&mut figure.fill, &mut figure.stroke] {
            if level(*color) >= pale && color.to_rgba()[3] < LIGHT {
                *color = Color::TRANSPARENT;
            }
        }
        if was_seen && !figure.fill.is_visible() && !figure.stroke.is_visible() {
            count("nearly transparent shapes");
            return false;
        }
        let meets_ink = || inks.locate_in_envelope_intersecting(envelope(bounds)).next().is_some();
        let slack = 1e-3 * bounds.size().max_side();
        let is_page =
            kept == 0 && page.is_some_and(|page| bounds.inflate(slack, slack).contains_rect(page));
        let [red, green, blue] = rgb(figure.fill).map(u32::from);
        let is_light = (3 * red + 6 * green + blue) / 10 >= LIGHT.into()
            && dark < level(figure.fill).saturating_sub(LIGHT / 2);
        if figure.fill.is_visible()
            && !is_ink(figure.stroke)
            && (is_page && is_light || level(figure.fill) >= pale && meets_ink())
        {
            papered += usize::from(kept > 0 && is_ink(figure.fill));
            figure.fill = Color::WHITE;
        }
        // White is the paper: it shows only over ink.
        let shows = kept > 0 || is_ink(figure.fill) || is_ink(figure.stroke);
        if shows {
            kept += 1
        } else {
            count("backgrounds")
        }
        shows
    });
    papered
}

/// The chains of a shape, and how it is painted.
struct Painted {
    chains: Vec<Chain>,
    labels: Labels,
    style: Shape,
}

/// The shapes of the figures, in order.
pub(super) fn shapes(figures: Vec<Figure<'_>>, left_out: &mut BTreeMap<&str, usize>) -> Vec<Shape> {
    let has_ink = figures.iter().any(|figure| is_ink(figure.fill) || is_ink(figure.stroke));
    let is_paper = |color: Color| has_ink && color.is_visible() && !is_ink(color);
    let has_paper = figures.iter().any(|figure| is_paper(figure.fill) || is_paper(figure.stroke));
    let mut labeller = Labeller::new(&figures);
    let (mut all, mut under) =
        (Vec::<Painted>::new(), RTree::<GeomWithData<Rectangle<_>, usize>>::new());
    let mut is_inked = false;
    for figure in figures {
        let (fill, stroke, bounds) = (figure.fill, figure.stroke, envelope(hull(&figure.chains)));
        // Of the first few shapes that white paint may cover, the top one.
        let covered = (is_paper(fill) || is_paper(stroke))
            .then(|| under.locate_in_envelope_intersecting(bounds));
        let covered = covered.and_then(|found| found.take(64).map(|found| found.data).max());
        let is_filled = fill.is_visible() && (!is_paper(fill) || is_inked && covered.is_some());
        let is_stroked = stroke.is_visible() && !is_paper(stroke);
        let labels = match covered.filter(|_| is_paper(fill) && !is_stroked) {
            Some(at) => all[at].labels.clone(),
            None => labeller.labels(&figure, is_stroked, is_filled && !is_paper(fill)),
        };
        let mut add = |chains: Vec<Chain>, labels: &Labels, hollow, blank| {
            let mut style = Shape::default().fill_rule(figure.fill_rule);
            (style.hollow, style.blank) = (hollow, blank);
            if has_paper && (hollow || !blank) && !chains.is_empty() {
                under.insert(GeomWithData::new(bounds.into(), all.len()));
            }
            all.extend((!chains.is_empty()).then(|| Painted {
                chains,
                labels: labels.clone(),
                style,
            }));
        };
        is_inked |= is_ink(fill);
        let is_open = figure.chains.iter().any(|chain| !chain.closed && !is_flat(chain));
        if is_filled && is_stroked && is_open && rgb(fill) != rgb(stroke) {
            // A fill closes its outline, but not its stroke.
            let of_fill =
                if is_paper(fill) { labels.clone() } else { labeller.labels(&figure, false, true) };
            add(closed(figure.chains.clone(), false), &of_fill, false, is_paper(fill));
            add(figure.chains, &labels, true, false);
        } else if is_filled {
            let chains = closed(figure.chains, is_stroked);
            if chains.is_empty() {
                *left_out.entry("fills with no area").or_default() += 1;
            }
            add(chains, &labels, is_paper(fill) && is_stroked, is_paper(fill));
        } else if is_stroked {
            add(figure.chains, &labels, true, false);
        } else if let Some(at) = covered.filter(|&at| is_paper(stroke) && !all[at].style.hollow) {
            // An open line shows as paper on the fill of its own shape.
            all[at].chains.extend(figure.chains.into_iter().map(Chain::opened));
        } else {
            *left_out.entry("white shapes with no ink under them").or_default() += 1;
        }
    }
    let shape = |Painted { chains, labels, mut style }| {
        let chains = chains.into_iter().map(|chain| chain.labelled(&labels));
        style.append(&exact::shape(chains.collect()), (0.0, 0.0));
        style
    };
    all.into_iter().map(shape).collect()
}
