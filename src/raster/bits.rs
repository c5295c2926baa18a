//! Sets of lanes or tiles, held as the bits of a word.

/// The positions of the ones, from the lowest.
pub(super) struct Ones(pub(super) u64);

impl Iterator for Ones {
    type Item = usize;

    #[inline(always)]
    fn next(&mut self) -> Option<usize> {
        let lowest = std::num::NonZero::new(self.0)?.trailing_zeros();
        self.0 &= self.0 - 1;
        Some(lowest as usize)
    }
}

/// Ones at the positions from `start` up to `end`, which is below 64.
#[inline(always)]
pub(super) fn range(start: usize, end: usize) -> u64 {
    (1 << end) - (1 << start)
}
