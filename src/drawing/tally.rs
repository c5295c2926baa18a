//! Which lines an offset moves, and what the user is told of it.

use std::collections::BTreeSet;

use kurbo::Point;

use crate::error::{Error, Result, Warning};
use crate::outline::Curve;
use crate::outline::exact::Chain;
use crate::outline::label::{Label, Labels, Purpose};
use crate::outline::nesting::Nesting;
use crate::outline::offset::Loss;

/// A warning lists this many places, and this many layers.
const MOST_PLACES: usize = 10;
const MOST_NAMES: usize = 30;

/// What there is to tell of an offset.
#[derive(Default)]
pub(super) struct Tally {
    moved: BTreeSet<String>,
    engraved: BTreeSet<String>,
    /// Whether any layer is moved that the user did not ask for by name.
    moves_unchosen: bool,
    open: usize,
    pub(super) meetings: Vec<Point>,
    pub(super) losses: Vec<(Loss, Point)>,
}

fn labels(curve: &Curve) -> impl Iterator<Item = &Label> {
    (0..curve.span_count()).flat_map(|span| curve.origin(span).labels.all()).map(|label| &**label)
}

/// The test of whether a label is that of a cut line.
pub(super) fn cut_layers(
    engraved: Option<&[String]>,
    fitted: &[Vec<Curve>],
) -> Result<impl Fn(&Label) -> bool + use<>> {
    let curves = || fitted.iter().flatten();
    let named = engraved.map(|all| all.iter().map(|name| name.trim().to_lowercase()));
    let named: Option<BTreeSet<String>> = named.map(Iterator::collect);
    let layers: BTreeSet<&str> = curves().flat_map(labels).map(|label| &*label.layer).collect();
    let known: BTreeSet<String> = layers.iter().map(|name| name.to_lowercase()).collect();
    if let Some(name) = named.iter().flatten().find(|name| !known.contains(*name)) {
        let known = listed(layers.into_iter());
        return Err(Error::invalid(format!(
            "there is no layer {name:?} to engrave; the layers are {known}"
        )));
    }
    // A colour is cut if it goes round the outside of a part.
    let mut outermost = BTreeSet::new();
    let is_unknown = |label: &Label| label.purpose == Purpose::Unknown;
    if named.is_none() && layers.len() > 1 && curves().flat_map(labels).any(is_unknown) {
        let may_cut = |c: &&Curve| labels(c).any(|label| label.purpose != Purpose::Engrave);
        let all: Vec<Curve> = curves().filter(may_cut).cloned().collect();
        let outer =
            Nesting::new(&all)?.outermost().flat_map(|at| labels(&all[at])).collect::<Vec<_>>();
        outermost.extend(outer.into_iter().map(|label| label.layer.clone()));
    }
    Ok(move |label: &Label| match (&named, label.purpose) {
        (Some(named), _) => !named.contains(&label.layer.to_lowercase()),
        (None, Purpose::Unknown) => outermost.is_empty() || outermost.contains(&label.layer),
        (None, purpose) => purpose == Purpose::Cut,
    })
}

fn listed<'a>(names: impl ExactSizeIterator<Item = &'a str>) -> String {
    let more = (names.len() > MOST_NAMES).then(|| format!("and {} more", names.len() - MOST_NAMES));
    let names: Vec<String> =
        names.take(MOST_NAMES).map(|name| format!("{name:?}")).chain(more).collect();
    if names.is_empty() { "none".into() } else { names.join(", ") }
}

impl Tally {
    /// The curve on its cut layers, if it is to be moved. What stays is added to `kept`, as lines.
    pub(super) fn sort_out(
        &mut self,
        curve: &Curve,
        is_cut: impl Fn(&Label) -> bool,
        kept: &mut Vec<Chain>,
    ) -> Option<Curve> {
        let note = |layers: &mut BTreeSet<String>, label: &Label| {
            if !layers.contains(&label.layer) {
                layers.insert(label.layer.clone());
            }
        };
        let is_plain = labels(curve).next().is_none();
        let cuts = |span| curve.origin(span).labels.all().iter().any(|label| is_cut(label));
        if !curve.is_closed() || !(is_plain || (0..curve.span_count()).all(cuts)) {
            labels(curve).filter(|l| !is_cut(l)).for_each(|label| note(&mut self.engraved, label));
            self.open += usize::from(is_plain || labels(curve).any(&is_cut));
            kept.push(Chain::from_curve(curve).opened());
            return None;
        }
        for label in labels(curve) {
            self.moves_unchosen |= !label.is_chosen;
            note(if is_cut(label) { &mut self.moved } else { &mut self.engraved }, label);
        }
        // A line that is both cut and engraved is moved as the one, and stays as the other.
        let split = |all: &Labels| [true, false].map(|cut| all.only(|label| is_cut(label) == cut));
        let is_both = |span| split(&curve.origin(span).labels).iter().all(|l| !l.all().is_empty());
        for (_, copy) in curve.chunks(|span| is_both(span).then_some(())) {
            let copy = copy.relabelled(|all| all.only(|label| !is_cut(label)));
            kept.push(Chain::from_curve(&copy).opened());
        }
        Some(
            curve.relabelled(
                |all| if all.all().len() > 1 { all.only(&is_cut) } else { all.clone() },
            ),
        )
    }

    /// `guessed` says whether the engraved layers were.
    pub(super) fn warnings(&self, guessed: bool, distance: f64, tolerance: f64) -> Vec<Warning> {
        let decimals = (-(100.0 * tolerance).log10()).clamp(0.0, 12.0).ceil() as i32;
        let places = |points: Vec<Point>| {
            let round =
                |at: f64| (at * 10_f64.powi(decimals)).round() / 10_f64.powi(decimals) + 0.0;
            let place = |point: &Point| format!("({}, {})", round(point.x), round(point.y));
            let first: Vec<String> = points.iter().take(MOST_PLACES).map(place).collect();
            let more = (points.len() > MOST_PLACES)
                .then(|| format!(" and {} more places", points.len() - MOST_PLACES));
            (!points.is_empty()).then(|| first.join(", ") + &more.unwrap_or_default())
        };
        let mut notes = Vec::new();
        let [moved, engraved] =
            [&self.moved, &self.engraved].map(|all| listed(all.iter().map(|name| &**name)));
        if guessed && self.engraved.is_empty() && self.moved.len() > 1 && self.moves_unchosen {
            notes.push(format!("the layers {moved} are all taken as cut, and moved; `Offset::engrave` names any that should stay"));
        } else if guessed && !self.engraved.is_empty() {
            notes.push(format!("layers taken as cut, and moved: {moved}; taken as engraved, and not moved: {engraved}; `Offset::engrave` names the engraved ones"));
        }
        notes.extend(
            (self.open > 0)
                .then(|| format!("open lines have no inside, and are not moved: {}", self.open)),
        );
        notes.extend(places(self.meetings.clone()).map(|at| {
            format!("contours touch or cross at {at}, and are moved as one outline; an edge that they share stays in its place")
        }));
        let kinds = match distance > 0.0 {
            true => [
                "a hole vanishes",
                "a neck or gap vanishes, so that outlines join,",
                "a narrow slot vanishes",
            ],
            false => [
                "a part vanishes",
                "a neck vanishes, so that the material parts,",
                "a narrow tip vanishes",
            ],
        };
        for (kind, what) in [Loss::Ring, Loss::Neck, Loss::DeadEnd].into_iter().zip(kinds) {
            let found = self.losses.iter().filter(|(loss, _)| *loss == kind).map(|&(_, at)| at);
            notes
                .extend(places(found.collect()).map(|at| format!("in the offset, {what} at {at}")));
        }
        notes.into_iter().map(Warning::new).collect()
    }
}
