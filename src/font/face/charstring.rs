//! Writes a glyph's program out as plain CFF2: no subroutines, hints, width or old operators.

use kurbo::Vec2;

use super::cff::{Cff, Subfont};
use super::dict::{self, Index};
use crate::error::{Error, Result};
use crate::limits::Limit;

const PROGRAM_BYTES: Limit = Limit::new(1 << 18, "bytes in a glyph with its subroutines");
const NESTING: Limit = Limit::new(16, "levels of nested subroutines");

const VERTICAL_MOVE: u8 = 4;
const CALL_LOCAL: u8 = 10;
const RETURN: u8 = 11;
const ESCAPE: u8 = 12;
const END: u8 = 14;
const BLEND_INDEX: u8 = 15;
const BLEND: u8 = 16;
const HINT_MASK: u8 = 19;
const COUNTER_MASK: u8 = 20;
const MOVE: u8 = 21;
const HORIZONTAL_MOVE: u8 = 22;
const SHORT: u8 = 28;
const CALL_GLOBAL: u8 = 29;
const FIXED: u8 = 255;

// After `ESCAPE`.
const DOT_SECTION: u8 = 0;
const DIVIDE: u8 = 12;

pub(super) enum Ending {
    Plain,
    /// Two more glyphs, by their standard codes, are part of this one.
    Accented {
        base: u8,
        accent: u8,
        offset: Vec2,
    },
}

pub(super) fn broken(cause: &str) -> Error {
    Error::invalid(format!("its CFF outline is broken: {cause}"))
}

/// Appends the plain form of `program` to `out`.
pub(super) fn expand(
    cff: &Cff,
    subfont: &Subfont,
    program: &[u8],
    out: &mut Vec<u8>,
) -> Result<Ending> {
    let start = out.len();
    out.extend([SHORT, 0, 0, BLEND_INDEX]);
    let mut expander = Expander {
        cff,
        subfont,
        out,
        operands: Vec::with_capacity(48),
        blended: 0,
        blend_index: subfont.blend_index,
        has_blend: false,
        stems: 0,
        bytes: 0,
    };
    let ending = expander.run(program, 0)?;
    let blend_index = (expander.blend_index as u16).to_be_bytes();
    out[start + 1..start + 3].copy_from_slice(&blend_index);
    ending.or(cff.is_cff2.then_some(Ending::Plain)).ok_or_else(|| broken("no end"))
}

struct Expander<'a> {
    cff: &'a Cff<'a>,
    subfont: &'a Subfont<'a>,
    out: &'a mut Vec<u8>,
    /// Where each operand on the stack begins in `out`.
    operands: Vec<usize>,
    /// How many operands at the bottom of the stack have values that only a blend will give.
    blended: usize,
    blend_index: usize,
    has_blend: bool,
    stems: usize,
    bytes: usize,
}

impl Expander<'_> {
    /// Runs a program or subroutine, and tells whether it ended the glyph.
    fn run(&mut self, program: &[u8], depth: usize) -> Result<Option<Ending>> {
        self.bytes += program.len();
        if self.bytes > PROGRAM_BYTES.most {
            return Err(PROGRAM_BYTES.exceeded());
        }
        let mut bytes = program.iter().copied();
        let cut_short = || broken("it is cut short");
        while let Some(byte) = bytes.next() {
            match byte {
                32..=246 => self.push(byte),
                SHORT | 247.. => {
                    self.push(byte);
                    for _ in 0..if byte == FIXED { 4 } else { 1 + usize::from(byte == SHORT) } {
                        self.out.push(bytes.next().ok_or_else(cut_short)?);
                    }
                }
                5..=8 | 24..=27 | 30 | 31 => self.draw(&[byte]),
                MOVE | HORIZONTAL_MOVE | VERTICAL_MOVE => self.move_to(byte),
                1 | 3 | 18 | 23 => self.hints(),
                HINT_MASK | COUNTER_MASK => {
                    self.hints();
                    if let Some(last) = self.stems.div_ceil(8).checked_sub(1) {
                        bytes.nth(last).ok_or_else(cut_short)?;
                    }
                }
                CALL_LOCAL | CALL_GLOBAL => {
                    let Self { cff, subfont, .. } = *self;
                    let local = byte == CALL_LOCAL;
                    let all = if local { &subfont.subroutines } else { &cff.global_subroutines };
                    if let Some(ending) = self.call(all, depth + 1)? {
                        return Ok(Some(ending));
                    }
                }
                RETURN => break,
                END => return self.end().map(Some),
                ESCAPE => self.escaped(bytes.next().ok_or_else(cut_short)?)?,
                BLEND_INDEX if self.cff.is_cff2 && !self.has_blend => {
                    self.blend_index = usize::from(self.pop()? as u16);
                }
                BLEND if self.cff.is_cff2 => self.blend()?,
                _ => return Err(broken(&format!("the unknown operator {byte}"))),
            }
        }
        Ok(None)
    }

    #[inline]
    fn push(&mut self, first_byte: u8) {
        self.operands.push(self.out.len());
        self.out.push(first_byte);
    }

    /// The value of the top operand, and its place.
    fn top(&self) -> Result<(f64, usize)> {
        let at = self.operands.last().filter(|_| self.operands.len() > self.blended);
        let top = at.and_then(|&at| Some((dict::number(&self.out[at..])?.0, at)));
        top.ok_or_else(|| broken("a missing operand"))
    }

    fn pop(&mut self) -> Result<f64> {
        let (value, at) = self.top()?;
        self.operands.pop();
        self.out.truncate(at);
        Ok(value)
    }

    fn draw(&mut self, operator: &[u8]) {
        self.out.extend_from_slice(operator);
        self.operands.clear();
        self.blended = 0;
    }

    fn discard_operands(&mut self) {
        self.out.truncate(self.operands.first().copied().unwrap_or(self.out.len()));
        self.draw(&[]);
    }

    fn hints(&mut self) {
        self.stems += self.operands.len() / 2;
        self.discard_operands();
    }

    /// In CFF, the glyph's width may come before the operands.
    fn move_to(&mut self, operator: u8) {
        if !self.cff.is_cff2 && self.operands.len() == 2 + usize::from(operator == MOVE) {
            self.out.drain(self.operands[0]..self.operands[1]);
        }
        self.draw(&[operator]);
    }

    fn call(&mut self, subroutines: &Index, depth: usize) -> Result<Option<Ending>> {
        if depth > NESTING.most {
            return Err(NESTING.exceeded());
        }
        let bias = match subroutines.count {
            ..1240 => 107,
            1240..33900 => 1131,
            _ => 32768,
        };
        let number = usize::try_from(self.pop()? as i32 + bias).ok();
        let program = number.and_then(|number| subroutines.get(number));
        self.run(program.ok_or_else(|| broken("a missing subroutine"))?, depth)
    }

    fn end(&mut self) -> Result<Ending> {
        let ending = if self.operands.len() < 4 {
            Ending::Plain
        } else {
            let [accent, base, y, x] = [self.pop()?, self.pop()?, self.pop()?, self.pop()?];
            Ending::Accented { base: base as u8, accent: accent as u8, offset: Vec2::new(x, y) }
        };
        self.discard_operands();
        Ok(ending)
    }

    fn escaped(&mut self, operator: u8) -> Result<()> {
        match operator {
            DOT_SECTION => self.discard_operands(),
            DIVIDE => {
                let (divisor, dividend) = (self.pop()?, self.pop()?);
                self.push(FIXED);
                self.out.extend(((dividend / divisor * 65536.0).round() as i32).to_be_bytes());
            }
            34..=37 => self.draw(&[ESCAPE, operator]),
            _ => {
                let cause = format!("its CFF outline uses the arithmetic operator 12 {operator}");
                return Err(Error::unsupported(cause));
            }
        }
        Ok(())
    }

    /// A blend takes a count, that many values and their deltas, and leaves the values.
    fn blend(&mut self) -> Result<()> {
        let count = usize::from(self.top()?.0 as u16);
        let regions = self.cff.regions(self.blend_index).ok_or_else(|| broken("a bad blend"))?;
        let left = self.operands.len().checked_sub(1 + count * regions);
        let left = left.filter(|&left| left >= count && count > 0);
        self.blended = left.ok_or_else(|| broken("a missing operand"))?;
        self.operands.truncate(self.blended);
        self.out.push(BLEND);
        self.has_blend = true;
        Ok(())
    }
}
