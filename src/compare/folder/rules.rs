//! The allowances of single images, which are kept in a file beside the references.
//!
//! ```ini
//! [clock.png]
//! ignore = 0,0,200,20
//! ```

use std::io;
use std::path::Path;

use rustc_hash::FxHashMap;

use super::glob::{Glob, keys};
use crate::compare::allowance::{Allowance, MOST_SHIFT};
use crate::compare::region::Region;
use crate::error::{Error, ErrorKind, Result};
use crate::files;
use crate::limits::Limit;

pub(in crate::compare) const FILE_NAME: &str = "allowances.ini";

const BYTES: Limit = Limit::new(1 << 20, "bytes in a file of allowances");

/// The sections of the file, in order.
#[derive(Debug, Default)]
pub(in crate::compare) struct Rules {
    sections: Vec<Section>,
    /// The places of those without wildcards, by their text, since each image may have its own.
    literal: FxHashMap<String, Vec<usize>>,
    /// The places of the others.
    wild: Vec<usize>,
}

#[derive(Debug)]
struct Section {
    line: usize,
    pattern: String,
    glob: Glob,
    settings: Vec<Setting>,
}

#[derive(Debug)]
enum Setting {
    Preset(Allowance),
    Number(fn(Allowance, f64) -> Allowance, f64),
    Ignore(Region),
}

impl Rules {
    /// A folder without the file has no rules.
    pub(in crate::compare) fn of(folder: &Path) -> Result<Self> {
        let path = folder.join(FILE_NAME);
        // Opening a pipe would wait for ever.
        if path.exists() && !path.is_file() {
            return Err(Error::invalid("not a regular file").in_file(path));
        }
        match files::read(&path) {
            Err(error) if error.kind() == ErrorKind::Io(io::ErrorKind::NotFound) => {
                Ok(Self::default())
            }
            bytes => Self::parse(&bytes?).map_err(|error| error.in_file(path)),
        }
    }

    fn parse(bytes: &[u8]) -> Result<Self> {
        BYTES.check(bytes.len() as f64)?;
        let text = str::from_utf8(bytes).map_err(|_| Error::invalid("it is not UTF-8 text"))?;
        let text = text.replace("\r\n", "\n").replace('\r', "\n");
        let mut rules = Self::default();
        for (line, number) in text.trim_start_matches('\u{feff}').lines().zip(1..) {
            rules.add(line.trim(), number).map_err(|error| error.at_line(number))?;
        }
        Ok(rules)
    }

    fn add(&mut self, line: &str, number: usize) -> Result<()> {
        if let Some((pattern, rest)) = line.strip_prefix('[').and_then(|l| l.rsplit_once(']'))
            && uncommented(rest).is_empty()
        {
            let (glob, pattern) = (Glob::new(pattern.trim())?, pattern.into());
            match glob.literal() {
                Some(text) => self.literal.entry(text).or_default().push(self.sections.len()),
                None => self.wild.push(self.sections.len()),
            }
            self.sections.push(Section { line: number, pattern, glob, settings: Vec::new() });
        } else if !uncommented(line).is_empty() {
            let (Some(section), Some((key, value))) =
                (self.sections.last_mut(), uncommented(line).split_once('='))
            else {
                return Err(Error::invalid(
                    "expected [PATTERN], and below it lines of KEY = VALUE",
                ));
            };
            section
                .settings
                .push(Setting::parse(&key.trim().to_lowercase(), value.trim().trim_matches('"'))?);
        }
        Ok(())
    }

    /// The places of the sections that match, in order.
    fn matching(&self, name: &str) -> Vec<usize> {
        let literal = keys(name).filter_map(|key| self.literal.get(key)).flatten();
        let mut places: Vec<usize> = literal.chain(&self.wild).copied().collect();
        places.sort_unstable();
        places.dedup();
        places.retain(|&at| self.sections[at].glob.matches(name));
        places
    }

    /// An allowance with the settings of each section that matches, from first to last.
    pub(in crate::compare) fn apply(&self, name: &str, allowance: &Allowance) -> Allowance {
        let sections = self.matching(name).into_iter().map(|at| &self.sections[at]);
        let settings = sections.flat_map(|section| &section.settings);
        settings.fold(allowance.clone(), |allowance, setting| match *setting {
            Setting::Preset(Allowance { flat, edge, drift, .. }) => {
                Allowance { flat, edge, drift, ..allowance }
            }
            Setting::Number(set, value) => set(allowance, value),
            Setting::Ignore(region) => allowance.ignore(region),
        })
    }

    /// Says which sections match none of the names, since that is most likely a slip.
    pub(in crate::compare) fn unused(&self, names: &[String]) -> impl Iterator<Item = String> {
        let mut is_used = vec![false; self.sections.len()];
        names.iter().flat_map(|name| self.matching(name)).for_each(|at| is_used[at] = true);
        let unused = self.sections.iter().zip(is_used).filter(|(_, is_used)| !is_used);
        unused.map(|(own, _)| format!("line {}: [{}] matches no image", own.line, own.pattern))
    }
}

fn uncommented(line: &str) -> &str {
    line.split(['#', ';']).next().unwrap_or_default().trim()
}

impl Setting {
    fn parse(key: &str, value: &str) -> Result<Self> {
        let number = |text: &str, most: f64, set| {
            let number = text.trim().parse().ok().filter(|number| (0.0..=most).contains(number));
            Some(Self::Number(set, number?))
        };
        let whole = |most, set| value.parse::<u64>().ok().and(number(value, most, set));
        let levels = |set| (number(value, 255.0, set), "levels from 0 to 255".into());
        let (setting, wanted): (_, String) = match key {
            "flat" => levels(Allowance::flat),
            "edge" => levels(Allowance::edge),
            "drift" => levels(Allowance::drift),
            "shift" => (
                whole(MOST_SHIFT.into(), |own, pixels| own.shift(pixels as u32)),
                format!("whole pixels up to the limit of {MOST_SHIFT}"),
            ),
            "budget" => (
                match value.strip_suffix('%') {
                    Some(share) => number(share, 100.0, Allowance::budget_percent),
                    None => whole(f64::MAX, |own, pixels| own.budget(pixels as u64)),
                },
                "a number of pixels, or a percentage such as 0.1%".into(),
            ),
            "ignore" => (region(value).map(Self::Ignore), "X,Y,W,H in whole pixels".into()),
            "preset" => (preset(value).map(Self::Preset), "default, loose or exact".into()),
            _ => {
                return Err(Error::invalid(format!(
                    "{key:?} is not one of preset, flat, edge, drift, shift, budget and ignore"
                )));
            }
        };
        setting.ok_or_else(|| Error::invalid(format!("{key} needs {wanted}, not {value:?}")))
    }
}

fn preset(name: &str) -> Option<Allowance> {
    match name {
        "default" => Some(Allowance::default()),
        "loose" => Some(Allowance::loose()),
        "exact" => Some(Allowance::exact()),
        _ => None,
    }
}

fn region(text: &str) -> Option<Region> {
    let numbers: Option<Vec<u32>> = text.split(',').map(|part| part.trim().parse().ok()).collect();
    let [x, y, width, height] = numbers?.try_into().ok()?;
    Some(Region::new(x, y, width, height)).filter(|region| region.area() > 0)
}
