//! Checks a glyph's [Type 2 charstring](https://learn.microsoft.com/typography/opentype/spec/cff2charstr)
//! before skrifa draws it.
//!
//! As FreeType does, skrifa skips an unknown operator, takes a missing operand as zero, and stops
//! wherever the bytes do. A damaged glyph would come out bent, cut short or blank, with no error.
//! So the program is first walked here, counting its operands and drawing nothing.
//!
//! The walk also bounds the work. Subroutines let a few bytes stand for a million operations, which
//! skrifa allows anew each time that any glyph is read.

use std::sync::OnceLock;

use read_fonts::ps::cff::dict::{Entry, entries};
use read_fonts::ps::cff::{CffFontRef, blend::BlendState, index::Index};
use read_fonts::ps::charstring::{CharstringContext, NESTING_DEPTH_LIMIT};
use read_fonts::tables::{cff::Cff, cff2::Cff2};
use read_fonts::{FontData, FontRead};

use crate::error::{Error, Result};
use crate::limits::Limit;

const NESTING: Limit = Limit::new(NESTING_DEPTH_LIMIT as usize, "levels of nested subroutines");

/// skrifa reads the dictionary again for each glyph.
const PRIVATE_BYTES: Limit = Limit::new(16_384, "bytes in a private dictionary");

/// The operations, counting each operand as one, that a glyph may take without drawing anything.
const FREE_OPERATIONS: usize = 8192;

/// The operations that each line or curve earns: enough to blend a curve among 169 regions.
const OPERATIONS_PER_SPAN: usize = 1024;

/// What all the glyphs of a font may earn, in equal shares, besides one for each of their own bytes.
const FONT_OPERATIONS: usize = 1 << 30;

/// The charstrings of a CFF or CFF2 table.
pub(super) struct Charstrings<'a> {
    font: CffFontRef<'a>,
    top_dictionary: &'a [u8],
    /// One for each font dictionary.
    privates: Box<[OnceLock<Option<Private>>]>,
}

/// What a private dictionary says about the charstrings that use it.
#[derive(Clone, Copy, Default)]
struct Private {
    bytes: usize,
    subroutines_at: Option<usize>,
    blend_index: u16,
}

impl<'a> Charstrings<'a> {
    /// `index` chooses among the fonts of a bare CFF file.
    pub(super) fn parse(table: &'a [u8], index: u32) -> Option<Self> {
        let font = CffFontRef::new(table, index, None).ok()?;
        let top_dictionary = match font.version() {
            1 => Cff::read(FontData::new(table)).ok()?.top_dicts().get(index as usize)?,
            _ => Cff2::read(FontData::new(table)).ok()?.top_dict_data(),
        };
        let privates = (0..font.num_subfonts()).map(|_| OnceLock::new()).collect();
        Some(Self { font, top_dictionary, privates })
    }

    pub(super) fn check(&self, glyph: u16) -> Result<()> {
        let (font, is_cff2) = (&self.font, self.font.version() == 2);
        let private = font.subfont_index(glyph.into()).and_then(|index| {
            *self.privates.get(usize::from(index))?.get_or_init(|| self.private(index))
        });
        let private = private.ok_or_else(|| broken("a bad private dictionary"))?;
        PRIVATE_BYTES.check(private.bytes as f64)?;
        let local = match private.subroutines_at {
            Some(at) => font.data().get(at..).and_then(|data| Index::new(data, is_cff2).ok()),
            None => Some(Index::Empty),
        };
        let local = local.ok_or_else(|| broken("a bad list of subroutines"))?;
        let program = font.charstrings().get(glyph.into());
        let program = program.ok_or_else(|| broken("no charstring"))?;
        let mut walk = Walk {
            context: (font.data(), font.charstrings(), font.global_subrs(), &local),
            font,
            blend_index: private.blend_index,
            stack: Vec::with_capacity(48),
            stems: 0,
            has_moved: false,
            is_component: false,
            operations: 0,
            allowed: FREE_OPERATIONS,
            most: FREE_OPERATIONS + program.len() + FONT_OPERATIONS / font.num_glyphs() as usize,
        };
        walk.glyph(program, 0)
    }

    fn private(&self, subfont: u16) -> Option<Private> {
        let (data, is_cff2) = (self.font.data(), self.font.version() == 2);
        let array = entries(self.top_dictionary, None).find_map(|entry| match entry {
            Ok(Entry::FdArrayOffset(at)) => Some(at),
            _ => None,
        });
        let dictionary = match array {
            Some(at) => Index::new(data.get(at..)?, is_cff2).ok()?.get(subfont.into())?,
            None => self.top_dictionary,
        };
        let range = entries(dictionary, None).find_map(|entry| match entry {
            Ok(Entry::PrivateDictRange(range)) => Some(range),
            _ => None,
        });
        let range = range.unwrap_or_default();
        let mut private = Private { bytes: range.len(), ..Private::default() };
        let blend = self.font.var_store().and_then(|all| BlendState::new(all.clone(), &[], 0).ok());
        for entry in entries(data.get(range.clone())?, blend).flatten() {
            match entry {
                Entry::SubrsOffset(at) => {
                    private.subroutines_at = Some(range.start.checked_add(at)?);
                }
                Entry::VariationStoreIndex(index) => private.blend_index = index,
                _ => {}
            }
        }
        Some(private)
    }
}

#[cold]
fn broken(cause: &str) -> Error {
    Error::invalid(format!("its CFF outline is broken: {cause}"))
}

struct Walk<'a> {
    /// What skrifa finds subroutines and accents in.
    context: (&'a [u8], &'a Index<'a>, &'a Index<'a>, &'a Index<'a>),
    font: &'a CffFontRef<'a>,
    blend_index: u16,
    /// Only the operands that were written as integers have their values here.
    stack: Vec<Option<i16>>,
    stems: usize,
    has_moved: bool,
    /// Whether this is the base or the accent of an accented letter.
    is_component: bool,
    operations: usize,
    /// How many operations it has earned so far, and the most that it can earn.
    allowed: usize,
    most: usize,
}

impl Walk<'_> {
    fn glyph(&mut self, program: &[u8], depth: usize) -> Result<()> {
        (self.stems, self.has_moved) = (0, false);
        let has_ended = self.run(program, depth)?;
        // CFF2 has no operator for the end.
        let is_whole = has_ended || self.is_cff2() && self.stack.is_empty();
        if is_whole { Ok(()) } else { Err(broken("it is cut short")) }
    }

    fn is_cff2(&self) -> bool {
        self.font.version() == 2
    }

    /// Walks a program or a subroutine, and tells whether it ended the glyph.
    fn run(&mut self, mut program: &[u8], depth: usize) -> Result<bool> {
        NESTING.check(depth as f64)?;
        let context = self.context;
        while let Some(&byte) = program.split_off_first() {
            self.operations += 1;
            if self.operations > self.allowed {
                return Err(Limit::new(self.allowed, "operations for this glyph").exceeded());
            }
            let mut take = |n| program.split_off(..n).ok_or_else(|| broken("it is cut short"));
            let first = i16::from(byte);
            match byte {
                32..=246 => self.stack.push(Some(first - 139)),
                247..=250 => self.stack.push(Some((first - 247) * 256 + 108 + take(1)?[0] as i16)),
                251..=254 => self.stack.push(Some((251 - first) * 256 - 108 - take(1)?[0] as i16)),
                28 => self.stack.push(take(2)?.try_into().ok().map(i16::from_be_bytes)),
                255 => self.stack.push(take(4).map(|_| None)?),
                // The stems, and the masks that have a bit for each.
                1 | 3 | 18 | 23 | 19 | 20 => {
                    self.stems += self.stack.drain(..).len() / 2;
                    take(if matches!(byte, 19 | 20) { self.stems.div_ceil(8) } else { 0 })?;
                }
                // callsubr and callgsubr
                10 | 29 => {
                    let number = self.integer()?.into();
                    let found =
                        if byte == 10 { context.subr(number) } else { context.global_subr(number) };
                    if self.run(found.map_err(|_| broken("a missing subroutine"))?, depth + 1)? {
                        // skrifa would go on with whatever follows, unless that ends it too.
                        let stops = matches!(program, [] | [11 | 14, ..]);
                        return if stops { Ok(true) } else { Err(broken("it ends too soon")) };
                    }
                }
                11 => break, // return
                12 => self.escaped(take(1)?[0])?,
                14 => return self.end(depth).map(|()| true),
                15 if self.is_cff2() => self.blend_index = self.integer()? as u16, // vsindex
                16 if self.is_cff2() => self.blend()?,
                21 => self.start_contour(2)?,
                4 | 22 => self.start_contour(1)?,
                _ => self.path(byte)?,
            }
        }
        Ok(false)
    }

    fn integer(&mut self) -> Result<i16> {
        self.stack.pop().flatten().ok_or_else(|| broken("a missing operand"))
    }

    /// In CFF, the glyph's width may come before the operands of a move.
    fn start_contour(&mut self, operands: usize) -> Result<()> {
        let (count, most) = (self.stack.len(), operands + usize::from(!self.is_cff2()));
        self.has_moved = true;
        self.draw((operands..=most).contains(&count), 0)
    }

    fn path(&mut self, operator: u8) -> Result<()> {
        let n = self.stack.len();
        match operator {
            5 => self.draw(n.is_multiple_of(2), n / 2), // rlineto
            6 | 7 => self.draw(n > 0, n),               // hlineto, vlineto
            8 => self.draw(n.is_multiple_of(6), n / 6), // rrcurveto
            24 => self.draw(n >= 8 && n % 6 == 2, n / 6 + 1), // rcurveline
            25 => self.draw(n >= 8 && n.is_multiple_of(2), n.saturating_sub(4) / 2), // rlinecurve
            26 | 27 => self.draw(n % 4 < 2, n / 4),     // vvcurveto, hhcurveto
            30 | 31 => self.draw(n >= 4 && n % 4 < 2, n / 4), // vhcurveto, hvcurveto
            _ => Err(broken(&format!("the unknown operator {operator}"))),
        }
    }

    /// Takes all the operands, which make so many lines and curves if their number `is_right`.
    fn draw(&mut self, is_right: bool, spans: usize) -> Result<()> {
        if !self.has_moved {
            return Err(broken("a contour with no start"));
        } else if !is_right {
            return Err(broken("a wrong number of operands"));
        }
        self.allowed = self.most.min(self.allowed + spans * OPERATIONS_PER_SPAN);
        self.stack.clear();
        Ok(())
    }

    /// The operators of two bytes: flexes, and arithmetic.
    fn escaped(&mut self, operator: u8) -> Result<()> {
        let count = self.stack.len();
        let (takes, gives) = match operator {
            34..=37 => return self.draw(count == [7, 13, 9, 11][usize::from(operator - 34)], 2),
            0 => (0, 0),                            // dotsection
            5 | 9 | 14 | 21 | 26 | 29 => (1, 1),    // not, abs, neg, get, sqrt, index
            3 | 4 | 10..=12 | 15 | 24 => (2, 1),    // and, or, add, sub, div, eq, mul
            18 => (1, 0),                           // drop
            20 => (2, 0),                           // put
            22 => (4, 1),                           // ifelse
            27 => (1, 2),                           // dup
            28 => (2, 2),                           // exch
            30 => (count.max(2), count.max(2) - 2), // roll, which may move any operand
            _ => return Err(broken(&format!("the unknown operator 12 {operator}"))),
        };
        self.replace(takes, gives)
    }

    /// A blend takes a count, that many values and their deltas, and leaves the values.
    fn blend(&mut self) -> Result<()> {
        let count = usize::from(self.integer()? as u16);
        let data = self
            .font
            .var_store()
            .and_then(|store| store.item_variation_data().get(self.blend_index.into())?.ok());
        let regions =
            data.filter(|_| count > 0).ok_or_else(|| broken("a bad blend"))?.region_index_count();
        self.replace(count * (1 + usize::from(regions)), count)
    }

    /// Takes operands off the stack, and puts computed ones on.
    fn replace(&mut self, takes: usize, gives: usize) -> Result<()> {
        let kept = self.stack.len().checked_sub(takes);
        self.stack.truncate(kept.ok_or_else(|| broken("a missing operand"))?);
        self.stack.resize(self.stack.len() + gives, None);
        self.operations += gives;
        Ok(())
    }

    /// The end may follow a width, and the offset and the two codes of an accented letter.
    fn end(&mut self, depth: usize) -> Result<()> {
        let codes = match self.stack.len() {
            0 | 1 => None,
            4 | 5 => Some([self.integer()?, self.integer()?].map(i32::from)),
            _ => return Err(broken("a wrong number of operands")),
        };
        self.stack.clear();
        let Some([accent, base]) = codes else { return Ok(()) };
        if std::mem::replace(&mut self.is_component, true) {
            return Err(broken("nested accents"));
        }
        let context = self.context;
        let parts = context.seac_components(base, accent);
        let parts = parts.map_err(|_| broken("a missing accent or base"))?;
        parts.into_iter().try_for_each(|part| self.glyph(part, depth + 1))
    }
}
