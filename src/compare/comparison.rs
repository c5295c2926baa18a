//! The result of comparing two images.

use std::fmt;

use super::allowance::Allowance;
use super::cell::Past;
use super::grid::{Cluster, Grid, Threads};
use super::pixels::Pixels;
use super::region::Region;
use super::sides::{Sides, size_gap};

/// How two images differ. It prints as one line.
#[must_use]
pub struct Comparison<'a> {
    pub(super) expected: Pixels<'a>,
    pub(super) actual: Pixels<'a>,
    pub(super) allowance: Allowance,
    threads: Threads,
    pub(super) grid: Grid,
    pub(super) summary: Summary,
}

impl Allowance {
    /// Compares two images. Images of different sizes are lined up at the top left, and do not
    /// match unless the [`shift`](Self::shift) forgives them.
    pub fn compare<'a>(
        &self,
        expected: impl Into<Pixels<'a>>,
        actual: impl Into<Pixels<'a>>,
    ) -> Comparison<'a> {
        self.compare_on(Threads::All, [expected.into(), actual.into()])
    }

    pub(super) fn compare_on<'a>(
        &self,
        threads: Threads,
        images: [Pixels<'a>; 2],
    ) -> Comparison<'a> {
        let (grid, summary) = self.measure(threads, images.each_ref());
        let [expected, actual] = images;
        Comparison { expected, actual, allowance: self.clone(), threads, grid, summary }
    }

    fn measure(&self, threads: Threads, images: [&Pixels<'_>; 2]) -> (Grid, Summary) {
        let grid = Grid::new(&Sides::new(images, self.shift), self, threads);
        let (mut clusters, counts) = (grid.clusters(), grid.counts());
        let tolerated = counts.changed - clusters.iter().map(|part| part.pixels).sum::<u64>();
        let (sizes, [expected, actual]) = (images.map(Pixels::size), images.map(Pixels::bounds));
        let sizes_fit = size_gap(sizes) <= self.shift;
        if !sizes_fit {
            clusters.extend(overhang(expected, actual).chain(overhang(actual, expected)));
        }
        let (ignored, past, budget) = (counts.ignored, counts.past, self.budget_for(expected));
        (grid, Summary { sizes, sizes_fit, clusters, tolerated, ignored, past, budget })
    }
}

/// The strips of `image` that lie to the right of `other`, and below it.
fn overhang(image: Region, other: Region) -> impl Iterator<Item = Cluster> {
    let beside = Region::new(other.width, 0, u32::MAX, u32::MAX);
    let below = Region::new(0, other.height, other.width, u32::MAX);
    let strips = [beside, below].into_iter().filter_map(move |strip| strip.intersection(image));
    strips.map(|region| Cluster { region, pixels: region.area(), largest: 255.0 })
}

impl Comparison<'_> {
    /// Whether the sizes agree, and no more pixels differ than the budget allows.
    pub fn is_match(&self) -> bool {
        self.summary.is_match()
    }

    /// The number of pixels that differ by more than is allowed, or that only one image has.
    pub fn pixels(&self) -> u64 {
        self.summary.pixels()
    }

    /// The largest difference among those pixels, in levels of 255. It is 0 if there are none.
    pub fn largest(&self) -> f64 {
        self.summary.largest().into()
    }

    /// The boxes around those pixels. Pixels within 16 of each other always share a box.
    pub fn regions(&self) -> impl ExactSizeIterator<Item = Region> {
        self.summary.clusters.iter().map(|cluster| cluster.region)
    }

    /// The result for the same images under another allowance.
    pub(super) fn under(&self, allowance: &Allowance) -> Summary {
        allowance.measure(self.threads, [&self.expected, &self.actual]).1
    }
}

impl fmt::Display for Comparison<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.summary.fmt(f)
    }
}

impl fmt::Debug for Comparison<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Comparison({self})")
    }
}

/// What is left of a comparison without its images.
#[derive(Clone, Default)]
pub(super) struct Summary {
    /// Of the expected and the actual image.
    pub(super) sizes: [(u32, u32); 2],
    /// Whether they are equal, or within the shift.
    pub(super) sizes_fit: bool,
    pub(super) clusters: Vec<Cluster>,
    /// The pixels that changed within their allowance.
    pub(super) tolerated: u64,
    /// The pixels that changed inside ignored boxes.
    pub(super) ignored: u64,
    pub(super) past: Past,
    pub(super) budget: u64,
}

impl Summary {
    /// For an image against itself.
    pub(super) fn identical(image: &Pixels<'_>) -> Self {
        Self { sizes: [image.size(); 2], sizes_fit: true, ..Self::default() }
    }

    pub(super) fn is_match(&self) -> bool {
        self.sizes_fit && self.pixels() <= self.budget
    }

    pub(super) fn pixels(&self) -> u64 {
        self.clusters.iter().map(|cluster| cluster.pixels).sum()
    }

    /// The pixels that count only because they lean one way, if the sizes fit.
    pub(super) fn drifted(&self) -> u64 {
        self.pixels() - self.past.pixels
    }

    pub(super) fn largest(&self) -> f32 {
        self.clusters.iter().map(|cluster| cluster.largest).fold(0.0, f32::max)
    }
}

impl fmt::Display for Summary {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [expected, actual] = self.sizes.map(|(width, height)| format!("{width}x{height}"));
        if expected != actual {
            write!(f, "sizes differ (expected {expected}, actual {actual}); ")?;
        }
        if self.ignored == 0 || self.pixels() + self.tolerated > 0 {
            self.write_differences(f)?;
            f.write_str(if self.ignored > 0 { "; " } else { "" })?;
        }
        match self.ignored {
            0 => Ok(()),
            1 => f.write_str("1 changed pixel is ignored"),
            many => write!(f, "{many} changed pixels are ignored"),
        }
    }
}

impl Summary {
    fn write_differences(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const LISTED: usize = 4;
        match (self.pixels(), self.tolerated) {
            (0, 0) => return f.write_str("no pixels differ"),
            (0, 1) => return f.write_str("1 pixel varies within the allowance"),
            (0, many) => return write!(f, "{many} pixels vary within the allowance"),
            (1, _) => f.write_str("1 pixel differs by")?,
            (many, _) => write!(f, "{many} pixels differ by up to")?,
        }
        write!(f, " {} of 255 levels, in ", rounded(self.largest()))?;
        for (index, cluster) in self.clusters.iter().take(LISTED).enumerate() {
            write!(f, "{}{}", if index == 0 { "" } else { "; " }, cluster.region)?;
        }
        if self.clusters.len() > LISTED {
            write!(f, "; and {} more", self.clusters.len() - LISTED)?;
        }
        if self.budget > 0 {
            write!(f, " (the budget is {})", self.budget)?;
        }
        Ok(())
    }
}

/// Levels to three figures, so that one step of 16 bits does not print as 0.
pub(super) fn rounded(levels: f32) -> f64 {
    format!("{levels:.2e}").parse().unwrap_or(levels.into())
}
