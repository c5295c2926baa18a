//! Big-endian numbers in a font's tables. A read past the end gives `None`.

use std::cmp::Ordering;

pub(super) trait Bytes {
    fn array<const N: usize>(&self, at: usize) -> Option<[u8; N]>;

    /// `length` bytes from `at`.
    fn part(&self, at: usize, length: usize) -> Option<&Self>;

    /// The record that `order` finds equal, among `count` sorted ones of `size` bytes from `at`.
    fn search(
        &self,
        (at, count, size): (usize, usize, usize),
        order: impl Fn(&Self) -> Option<Ordering>,
    ) -> Option<&Self> {
        let (mut low, mut high) = (0, count);
        while low < high {
            let middle = low.midpoint(high);
            let record = self.part(at.checked_add(middle.checked_mul(size)?)?, size)?;
            match order(record)? {
                Ordering::Less => low = middle + 1,
                Ordering::Greater => high = middle,
                Ordering::Equal => return Some(record),
            }
        }
        None
    }

    fn u16(&self, at: usize) -> Option<usize> {
        self.array(at).map(|bytes| u16::from_be_bytes(bytes).into())
    }

    fn u32(&self, at: usize) -> Option<usize> {
        self.array(at).map(|bytes| u32::from_be_bytes(bytes) as usize)
    }

    fn i16(&self, at: usize) -> Option<f64> {
        self.array(at).map(|bytes| i16::from_be_bytes(bytes).into())
    }
}

impl Bytes for [u8] {
    #[inline]
    fn array<const N: usize>(&self, at: usize) -> Option<[u8; N]> {
        self.get(at..)?.first_chunk().copied()
    }

    #[inline]
    fn part(&self, at: usize, length: usize) -> Option<&Self> {
        self.get(at..)?.get(..length)
    }
}

/// The tag at the start of a record.
pub(super) fn tag(record: &[u8]) -> String {
    printable(String::from_utf8_lossy(record.get(..4).unwrap_or(record)).trim_end())
}

/// Names end up in one-line messages, so they lose their control characters.
pub(super) fn printable(text: &str) -> String {
    text.chars().filter(|character| !character.is_control()).take(255).collect()
}
