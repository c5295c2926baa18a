//! The limits on merging. Those on time hold for a whole job, since a small file can repeat one
//! costly shape thousands of times.

use crate::error::{Error, Result};
use crate::limits::Limit;

/// This one bounds the memory.
const AT_ONCE: Limit = Limit::new(2_000_000, "segments in outlines that overlap");
const SEGMENTS: Limit = Limit::new(8_000_000, "segments in all the outlines that are merged");
const CROSSINGS: Limit = Limit::new(1_000_000, "crossings in outlines that overlap");
const NEIGHBOURS: Limit =
    Limit::new(20_000_000, "pairs of nearby segments in outlines that overlap");

/// The work that a job's merges have done so far.
#[derive(Default)]
pub(crate) struct Budget {
    segments: f64,
    /// Each pair is visited twice, and is counted twice in these.
    crossings: usize,
    neighbours: usize,
    /// What to add to a refusal of too many segments.
    advice: &'static str,
}

impl Budget {
    /// For a job whose tolerance is the user's to choose.
    pub(crate) fn adjustable() -> Self {
        Self { advice: "; a larger `Drawing::tolerance` needs fewer", ..Self::default() }
    }

    /// Refuses further merges that need so many segments `in_all`, or in the `largest` of them.
    pub(super) fn allow(&self, largest: f64, in_all: f64) -> Result<()> {
        let counts = [(AT_ONCE, largest), (SEGMENTS, self.segments + in_all)];
        match counts.into_iter().find(|&(limit, count)| count > limit.most as f64) {
            Some((limit, _)) => Err(Error::limit(format!("{}{}", limit.exceeded(), self.advice))),
            None => Ok(()),
        }
    }

    pub(super) fn spend_segments(&mut self, count: f64) -> Result<()> {
        self.allow(count, count)?;
        self.segments += count;
        Ok(())
    }

    /// Counts a visit to two segments whose boxes meet.
    #[inline]
    pub(super) fn spend_pair(&mut self, cross: bool) -> Result<()> {
        self.neighbours += 1;
        self.crossings += usize::from(cross);
        if self.crossings / 2 > CROSSINGS.most {
            Err(CROSSINGS.exceeded())
        } else if self.neighbours / 2 > NEIGHBOURS.most {
            Err(NEIGHBOURS.exceeded())
        } else {
            Ok(())
        }
    }
}
