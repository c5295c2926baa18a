//! The result of comparing two images.

use std::fmt;

use super::allowance::Allowance;
use super::grid::{Cluster, Grid, Threads};
use super::pixels::Pixels;
use super::region::Region;

/// How two images differ. It prints as one line.
#[must_use]
pub struct Comparison<'a> {
    pub(super) expected: Pixels<'a>,
    pub(super) actual: Pixels<'a>,
    pub(super) ignored: Vec<Region>,
    pub(super) grid: Grid,
    pub(super) summary: Summary,
}

impl Allowance {
    /// Compares two images. Images of different sizes are lined up at the top left, and never match.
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
        let grid = Grid::new(images.each_ref(), self, threads);
        let [expected, actual] = images;
        let mut clusters = grid.clusters();
        let tolerated = grid.changed() - clusters.iter().map(|part| part.pixels).sum::<u64>();
        clusters.extend(overhang(expected.bounds(), actual.bounds()));
        clusters.extend(overhang(actual.bounds(), expected.bounds()));
        let sizes = [&expected, &actual].map(|image| (image.width, image.height));
        let summary = Summary { sizes, clusters, tolerated, budget: self.budget };
        Comparison { expected, actual, ignored: self.ignored.clone(), grid, summary }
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
    /// Whether the images are the same size, and no more pixels differ than the budget allows.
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
#[derive(Clone)]
pub(super) struct Summary {
    /// Of the expected and the actual image.
    pub(super) sizes: [(u32, u32); 2],
    pub(super) clusters: Vec<Cluster>,
    /// The pixels that changed within their allowance.
    pub(super) tolerated: u64,
    budget: u64,
}

impl Summary {
    /// For an image against itself.
    pub(super) fn identical(image: &Pixels<'_>) -> Self {
        let sizes = [(image.width, image.height); 2];
        Self { sizes, clusters: Vec::new(), tolerated: 0, budget: 0 }
    }

    pub(super) fn is_match(&self) -> bool {
        self.sizes[0] == self.sizes[1] && self.pixels() <= self.budget
    }

    pub(super) fn pixels(&self) -> u64 {
        self.clusters.iter().map(|cluster| cluster.pixels).sum()
    }

    pub(super) fn largest(&self) -> f32 {
        self.clusters.iter().map(|cluster| cluster.largest).fold(0.0, f32::max)
    }
}

impl fmt::Display for Summary {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const LISTED: usize = 4;
        let [expected, actual] = self.sizes.map(|(width, height)| format!("{width}x{height}"));
        if expected != actual {
            write!(f, "sizes differ (expected {expected}, actual {actual}); ")?;
        }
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
