//! Two folders of images, pair by pair.

mod glob;
mod rules;
mod walk;

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use rayon::prelude::*;

use super::allowance::Allowance;
use super::entry::{Entry, Status, text};
use super::pair::Pair;
use crate::error::{Error, Result, Warning};
use crate::font::listed;
use glob::Glob;
use rules::Rules;
pub(super) use walk::has_image_name;

/// Which of the images are compared.
#[derive(Clone, Debug, Default)]
pub(super) struct Selection {
    pub(super) filters: Vec<String>,
    pub(super) shard: Option<(u32, u32)>,
}

/// The two folders. Their images are read again whenever they are wanted.
#[derive(Debug)]
pub(super) struct Folders {
    roots: [PathBuf; 2],
    allowance: Allowance,
    rules: Rules,
    /// Whether the actual folder has images, and all of it could be listed.
    pub(super) actual_is_whole: bool,
    /// The pictures and fonts that are in formats that are not compared.
    #[cfg_attr(not(feature = "formats"), expect(dead_code))]
    pub(super) skipped: Vec<String>,
}

/// What each folder has under one name.
type States = [Option<Result<()>>; 2];

impl Folders {
    pub(super) fn compare(
        roots: [PathBuf; 2],
        allowance: Allowance,
        selection: &Selection,
        warnings: &mut Vec<Warning>,
    ) -> Result<(Self, Vec<Entry>)> {
        let (chosen, rules) = (selection.chooser()?, Rules::of(&roots[0])?);
        let (expected, actual) =
            rayon::join(|| walk::list(&roots[0], &roots[1]), || walk::list(&roots[1], &roots[0]));
        let (expected, actual) = (expected?, actual?);
        let actual_is_whole =
            !actual.images.is_empty() && actual.images.iter().all(|(_, state)| state.is_ok());
        let (mut names, mut skipped) = (BTreeMap::<PathBuf, States>::new(), BTreeSet::new());
        for (side, listing) in [expected, actual].into_iter().enumerate() {
            for (name, state) in listing.images {
                names.entry(name).or_default()[side] = Some(state);
            }
            skipped.extend(listing.skipped.iter().map(|name| text(name)).filter(|n| chosen(n)));
        }
        let (all, file) = (Vec::from_iter(names.keys().map(|n| text(n))), rules::FILE_NAME);
        let in_file = |cause| Warning::new(format!("{}: {cause}", roots[0].join(file).display()));
        warnings.extend(rules.unused(&all).map(in_file));

        let skipped = Vec::from_iter(skipped);
        let left_out = (!skipped.is_empty())
            .then(|| format!("skipped, as formats that folders leave out: {}", listed(&skipped)));
        // A folder that cannot be read may hide images of any name.
        names.retain(|name, _| chosen(&text(name)) || !has_image_name(name));
        if names.is_empty() {
            return Err(selection.nothing_found(&roots, left_out));
        }
        warnings.extend(left_out.map(Warning::new));
        let folders = Self { roots, allowance, rules, actual_is_whole, skipped };
        let mine =
            Vec::from_iter(names.into_iter().filter(|(name, _)| selection.is_in_shard(name)));
        let entries = mine.into_par_iter().map(|(name, states)| folders.judge(&name, states));
        let entries = entries.collect();
        Ok((folders, entries))
    }

    fn judge(&self, name: &Path, states: States) -> Entry {
        match states {
            [Some(Err(error)), _] | [_, Some(Err(error))] => Entry::failed(name, error),
            [_, None] => Entry::new(name, Status::Missing),
            [Some(_), Some(_)] => self.with_pair(name, |pair, allowed| pair.judge(name, allowed)),
            [None, Some(_)] => self.with_pair(name, |Pair([_, actual]), _| {
                match actual.and_then(|file| file.decode()) {
                    Ok(_) => Entry::new(name, Status::New),
                    Err(error) => Entry::failed(name, error),
                }
            }),
        }
    }

    /// Gives `work` an image's two files and its allowance. See [`Pair::in_turn`].
    pub(super) fn with_pair<T>(&self, name: &Path, work: impl FnOnce(Pair, &Allowance) -> T) -> T {
        let allowance = self.rules.apply(&text(name), &self.allowance);
        let [expected, actual] = self.roots.each_ref().map(|root| root.join(name));
        Pair::in_turn([&expected, &actual], |pair| work(pair, &allowance))
    }
}

impl Selection {
    pub(super) fn is_everything(&self) -> bool {
        self.filters.is_empty() && self.shard.is_none()
    }

    fn chooser(&self) -> Result<impl Fn(&str) -> bool + use<>> {
        if let Some((number, count)) = self.shard.filter(|&(i, n)| i == 0 || i > n) {
            let cause = format!("there is no shard {number} of {count}: count from 1");
            return Err(Error::invalid(cause));
        }
        let globs: Vec<_> = self.filters.iter().map(|own| Glob::new(own)).collect::<Result<_>>()?;
        Ok(move |name: &str| globs.is_empty() || globs.iter().any(|glob| glob.matches(name)))
    }

    /// FNV-1a, which is fixed for good, unlike the standard hasher. Its low bits are its weak ones.
    fn is_in_shard(&self, name: &Path) -> bool {
        let step = |hash: u64, byte| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3);
        self.shard.is_none_or(|(number, count)| {
            let hash = text(name).bytes().fold(0xcbf2_9ce4_8422_2325, step);
            (hash >> 32) as u32 % count + 1 == number
        })
    }

    fn nothing_found(&self, roots: &[PathBuf; 2], left_out: Option<String>) -> Error {
        let [expected, actual] = roots.each_ref().map(|root| root.display());
        let kind = match &self.filters[..] {
            [] => "(PNG, JPEG, WebP, BMP, GIF or TIFF)".into(),
            filters => format!("that match {}", filters.join(" or ")),
        };
        let more = left_out.map(|files| format!("; {files}")).unwrap_or_default();
        Error::invalid(format!("no images {kind} in {expected} or {actual}{more}"))
    }
}
