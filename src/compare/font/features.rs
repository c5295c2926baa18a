//! When a font's lookups apply: under which feature, script and language.

use std::collections::{BTreeMap, BTreeSet};

use read_fonts::tables::layout::{FeatureList, FeatureVariations, LangSys, ScriptList};
use read_fonts::types::Tag;

use crate::error::Result;
use crate::limits::Limit;

const STEPS: Limit = Limit::new(1 << 25, "steps to read a font's layout rules");

/// The features that a shaper applies to all horizontal text.
const ALWAYS: [&[u8; 4]; 17] = [
    b"rvrn", b"ltra", b"ltrm", b"abvm", b"blwm", b"ccmp", b"locl", b"mark", b"mkmk", b"rlig",
    b"calt", b"clig", b"curs", b"dist", b"kern", b"liga", b"rclt",
];

/// Counts the work of reading, since a few bytes of a table can stand for thousands of glyphs.
#[derive(Default)]
pub(super) struct Steps(usize);

impl Steps {
    pub(super) fn spend(&mut self, steps: usize) -> Result<()> {
        self.0 += steps;
        if self.0 > STEPS.most { Err(STEPS.exceeded()) } else { Ok(()) }
    }
}

/// One way to turn a lookup on.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Trigger {
    /// None if it is on without being asked for.
    pub(super) feature: Option<Tag>,
    /// A script and one of its languages, if the feature is not the same there as for the rest.
    pub(super) language: Option<(Tag, Tag)>,
}

/// How a lookup is reached.
#[derive(Clone, Default)]
pub(super) struct Uses {
    pub(super) triggers: BTreeSet<Trigger>,
    pub(super) scripts: BTreeSet<Tag>,
}

impl Uses {
    pub(super) fn always() -> Self {
        Self { triggers: [Trigger { feature: None, language: None }].into(), ..Self::default() }
    }
}

/// The uses of each lookup that some feature has, at any setting of the axes.
pub(super) fn uses(
    scripts: &ScriptList<'_>,
    features: &FeatureList<'_>,
    variations: Option<FeatureVariations<'_>>,
    steps: &mut Steps,
) -> Result<BTreeMap<u16, Uses>> {
    let lookups = lookups_of_features(features, variations, steps)?;
    let mut found = BTreeMap::<u16, Uses>::new();
    for record in scripts.script_records() {
        let (tag, Ok(script)) = (record.script_tag(), record.script(scripts.offset_data())) else {
            continue;
        };
        let mut offered = |system: Option<LangSys<'_>>| -> Result<BTreeSet<(Tag, u16)>> {
            let mut offered = BTreeSet::new();
            for system in system.iter() {
                let listed = system.feature_indices().iter().map(|index| index.get());
                for index in listed.chain([system.required_feature_index()]) {
                    let (tag, own) = lookups.get(usize::from(index)).map(|(a, b)| (*a, b)).unzip();
                    steps.spend(1 + own.map_or(0, Vec::len))?;
                    offered.extend(own.into_iter().flatten().filter_map(|&at| Some((tag?, at))));
                }
            }
            Ok(offered)
        };
        let mut add = |&(feature, lookup): &(Tag, u16), language| {
            let feature = Some(feature).filter(|tag| !ALWAYS.contains(&&tag.to_be_bytes()));
            let uses = found.entry(lookup).or_default();
            uses.triggers.insert(Trigger { feature, language });
            uses.scripts.insert(tag);
        };
        let usual = offered(script.default_lang_sys().and_then(|system| system.ok()))?;
        usual.iter().for_each(|offer| add(offer, None));
        for language in script.lang_sys_records() {
            // What a language lacks matters as much as what it adds.
            let own = offered(language.lang_sys(script.offset_data()).ok())?;
            let differing = own.symmetric_difference(&usual);
            differing.for_each(|offer| add(offer, Some((tag, language.lang_sys_tag()))));
        }
    }
    Ok(found)
}

/// The tag of each feature, and its lookups with those of its variations.
fn lookups_of_features(
    features: &FeatureList<'_>,
    variations: Option<FeatureVariations<'_>>,
    steps: &mut Steps,
) -> Result<Vec<(Tag, Vec<u16>)>> {
    let records = features.feature_records();
    let mut all = Vec::from_iter(records.iter().map(|record| (record.feature_tag(), Vec::new())));
    let plain = records.iter().map(|record| record.feature(features.offset_data())).enumerate();
    let substitutions = variations.iter().flat_map(|table| {
        let records = table.feature_variation_records().iter();
        records.filter_map(|record| record.feature_table_substitution(table.offset_data())?.ok())
    });
    let varied = substitutions.flat_map(|table| {
        table.substitutions().iter().map(move |record| {
            (record.feature_index().into(), record.alternate_feature(table.offset_data()))
        })
    });
    for (index, feature) in plain.chain(varied) {
        let indices = feature.map(|feature| feature.lookup_list_indices()).unwrap_or_default();
        steps.spend(1 + indices.len())?;
        if let Some((_, lookups)) = all.get_mut(index) {
            lookups.extend(indices.iter().map(|index| index.get()));
        }
    }
    Ok(all)
}
