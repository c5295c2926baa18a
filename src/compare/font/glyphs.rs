//! Comparing the picture and the advance of each pair of glyphs.

use std::sync::Arc;

use kurbo::{BezPath, Point};
use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use super::instance::{Change, Instance};
use super::pairing::GlyphPair;
use super::shaper::Run;
use super::specimen::{PIXELS, Plan, Specimens, is_in_color};
use crate::compare::allowance::Allowance;
use crate::compare::entry::Status;
use crate::compare::grid::Threads;
use crate::error::Result;
use crate::font::{Font, GlyphId};

/// All that a glyph's picture depends on.
const PICTURE_TABLES: [&[u8; 4]; 14] = [
    b"glyf", b"CFF ", b"CFF2", b"loca", b"gvar", b"VARC", b"CPAL", b"CBLC", b"EBDT", b"EBLC",
    b"COLR", b"SVG ", b"sbix", b"CBDT",
];

#[derive(Clone)]
enum Picture {
    Same,
    /// By this share of its ink.
    Differs(f64),
    Unreadable(Arc<str>),
}

type ByGlyphs = FxHashMap<[u16; 2], Picture>;

/// The pictures compared so far, by the addresses of their tables and the units per em. The faces of a
/// collection often share all their outlines.
#[derive(Default)]
pub(super) struct Pictures(FxHashMap<(Vec<Option<usize>>, [u64; 2]), ByGlyphs>);

/// How a pair differs at one instance.
struct Difference<'a> {
    instance: &'a Arc<Instance>,
    picture: Picture,
    /// In ems, if they differ.
    advances: Option<[f64; 2]>,
    severity: f64,
}

/// One change for each pair that differs, at the instance where it differs most. `drawn` counts
/// the pixels of the pictures.
pub(super) fn compare(
    instances: &[Arc<Instance>],
    pairs: &[GlyphPair],
    allowance: &Allowance,
    known: &mut Pictures,
    drawn: &mut f64,
) -> Result<Vec<Change>> {
    let mut worst: Vec<Option<(Difference, usize)>> = pairs.iter().map(|_| None).collect();
    for (done, instance) in instances.iter().enumerate() {
        let mut unshared = FxHashMap::default();
        let pictures = if instances.len() == 1 { known.of(instance) } else { &mut unshared };
        let plans = plans(instance, pairs, allowance, pictures);
        let pixels: f64 = plans.iter().map(|(_, plan)| plan.pixels).sum();
        // The remaining instances are taken to cost as much, so that a refusal comes before the work.
        PIXELS.check(*drawn + pixels * (instances.len() - done) as f64)?;
        *drawn += pixels;
        add_pictures(instance, plans, allowance, pictures);
        for (pair, worst) in pairs.iter().zip(&mut worst) {
            let picture = pictures.get(&pair.glyphs).cloned().unwrap_or(Picture::Same);
            if let Some(found) = Difference::new(instance, pair, picture) {
                *worst = Some(match worst.take() {
                    Some((old, count)) if old.severity >= found.severity => (old, count + 1),
                    old => (found, old.map_or(1, |old| old.1 + 1)),
                });
            }
        }
    }
    let found = pairs.iter().zip(worst).filter_map(|(pair, worst)| Some((pair, worst?)));
    let found: Vec<_> = found.collect();
    // A character that has another's glyph now is most likely mapped wrongly.
    let changed: FxHashSet<_> = found.iter().map(|(pair, _)| pair.glyphs).collect();
    let sound = pairs.iter().rev().filter(|pair| !changed.contains(&pair.glyphs));
    let owners: FxHashMap<_, _> = sound.map(|pair| (pair.glyphs[1], pair)).collect();
    let change = |(pair, (worst, count)): (&GlyphPair, (Difference, usize))| {
        let mut change = worst.change(pair, count, instances.len());
        if let Some(owner) = owners.get(&pair.glyphs[1]) {
            change.words = format!("it now has the glyph of {}: {}", owner.name(), change.words);
            change.severity += 1.0;
        }
        change
    };
    Ok(found.into_iter().map(change).collect())
}

impl Pictures {
    fn of(&mut self, instance: &Instance) -> &mut ByGlyphs {
        let all = instance.fonts.iter().flat_map(tables);
        let addresses = all.map(|table| table.map(|bytes| bytes.as_ptr().addr())).collect();
        let ems = instance.fonts.each_ref().map(|font| font.units_per_em().to_bits());
        self.0.entry((addresses, ems)).or_default()
    }
}

fn tables(font: &Font) -> Vec<Option<&[u8]>> {
    // A TrueType outline is placed by its side bearing.
    let bearings = font.face.table(b"glyf").and(font.face.table(b"hmtx"));
    let tags = PICTURE_TABLES.iter();
    let mut all: Vec<_> = tags.map(|tag| font.face.table(tag)).chain([bearings]).collect();
    if all.iter().all(Option::is_none) {
        all.push(Some(font.face.bytes()));
    }
    all
}

fn runs(instance: &Instance, glyphs: [u16; 2]) -> [Run; 2] {
    [0, 1].map(|side| Run::plain(&instance.fonts[side], [glyphs[side]]))
}

/// The pairs that have to be drawn. Those with the same outline are added to `pictures`.
fn plans(
    instance: &Instance,
    pairs: &[GlyphPair],
    allowance: &Allowance,
    pictures: &mut ByGlyphs,
) -> Vec<([u16; 2], Plan)> {
    let [old, new] = &instance.fonts;
    let stored_alike = tables(old) == tables(new)
        && old.units_per_em() == new.units_per_em()
        && old.face.model().normalized_coords() == new.face.model().normalized_coords();
    let is_open = |glyphs: &[u16; 2]| {
        !(stored_alike && glyphs[0] == glyphs[1] || pictures.contains_key(glyphs))
    };
    let open: Vec<_> = pairs.iter().map(|pair| pair.glyphs).filter(is_open).collect();
    // Saving a TrueType font again may round a glyph's box otherwise, which moves it by a unit.
    let slack = if allowance.edge > 0.0 { 1.0 / old.units_per_em() } else { 0.0 };
    let plan = |&glyphs: &[u16; 2]| {
        let path = |side: usize| instance.fonts[side].path(GlyphId(glyphs[side].into()), 1.0).ok();
        let is_plain = !is_in_color(old, glyphs[0]) && !is_in_color(new, glyphs[1]);
        let is_alike =
            is_plain && path(0).zip(path(1)).is_some_and(|(old, new)| is_same(&old, &new, slack));
        (!is_alike).then(|| (glyphs, Plan::new(&instance.fonts, &runs(instance, glyphs))))
    };
    let plans = open.par_iter().filter_map(plan).collect();
    // Those that are drawn are then put right.
    pictures.extend(open.into_iter().map(|glyphs| (glyphs, Picture::Same)));
    plans
}

fn add_pictures(
    instance: &Instance,
    plans: Vec<([u16; 2], Plan)>,
    allowance: &Allowance,
    pictures: &mut ByGlyphs,
) {
    let judge = |specimens: &mut Specimens, (glyphs, plan)| {
        let picture = match specimens.ink(&runs(instance, glyphs), plan) {
            Err(error) => Picture::Unreadable(error.to_string().into()),
            Ok((images, share)) => match allowance.compare_on(Threads::One, images).is_match() {
                true => Picture::Same,
                false => Picture::Differs(share),
            },
        };
        (glyphs, picture)
    };
    pictures.par_extend(plans.into_par_iter().map_init(|| Specimens::new(instance), judge));
}

/// Whether two outlines are the same, but for a move sideways of at most `slack`.
fn is_same(old: &BezPath, new: &BezPath, slack: f64) -> bool {
    /// Far above the rounding of a length in ems, and far below any font's unit.
    const EPSILON: f64 = 1e-9;
    let points = |path: &BezPath| {
        let cubics = path.segments().map(|segment| segment.to_cubic());
        Vec::from_iter(cubics.flat_map(|cubic| [cubic.p0, cubic.p1, cubic.p2, cubic.p3]))
    };
    old == new || {
        let (old, new) = (points(old), points(new));
        let by = old.first().zip(new.first()).map_or(0.0, |(old, new)| new.x - old.x);
        let is_moved = |(old, new): (&Point, &Point)| new.distance(*old + (by, 0.0)) < EPSILON;
        by.abs() < slack + EPSILON && old.len() == new.len() && old.iter().zip(&new).all(is_moved)
    }
}

impl<'a> Difference<'a> {
    fn new(instance: &'a Arc<Instance>, pair: &GlyphPair, picture: Picture) -> Option<Self> {
        let [old, new] = [0, 1].map(|side| {
            let font = &instance.fonts[side];
            font.advance(GlyphId(pair.glyphs[side].into())) / font.units_per_em()
        });
        let advances = ((new - old).abs() > instance.rounding()).then_some([old, new]);
        let ink = match picture {
            Picture::Same => advances.map(|_| 0.0)?,
            Picture::Differs(share) => share,
            Picture::Unreadable(_) => f64::INFINITY,
        };
        // A letter is about half an em wide.
        Some(Self { instance, picture, advances, severity: ink + 2.0 * (new - old).abs() })
    }

    fn change(self, pair: &GlyphPair, count: usize, settings: usize) -> Change {
        let Self { instance, picture, advances, severity } = self;
        let (name, place) = (format!("glyph {}", pair.name()), instance.place(count, settings));
        let mut parts = Vec::new();
        match picture {
            Picture::Same => {}
            Picture::Differs(share) => {
                parts.push(format!("{:.1}% of its ink differs", 100.0 * share))
            }
            Picture::Unreadable(cause) => {
                let change = Change::new(name, format!("{cause}{place}"), severity);
                return Change { status: Status::Error, ..change };
            }
        }
        let advances = advances.map(|both| both.map(|ems| instance.units(ems)));
        parts.extend(
            advances.map(|[old, new]| format!("its advance goes from {old} to {new} units")),
        );
        let runs = runs(instance, pair.glyphs);
        Change::new(name, parts.join(", and ") + &place, severity).shown(instance, runs)
    }
}
