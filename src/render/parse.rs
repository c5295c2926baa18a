//! From bytes to usvg's tree, with the images and fonts that it asks for.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use kurbo::Size;
use rustc_hash::FxHashMap;
use usvg::{ImageHrefResolver, ImageKind, Options, Resolvers, Tree};

use super::census::{self, Cost};
use super::convert::Converter;
use super::fonts::{self, Fonts};
use super::images::{self, Images};
use super::notes::{Notes, quoted};
use super::{links, omissions, styles};
use crate::error::{Error, ErrorKind, Result, Warning, guarded};
use crate::files;
use crate::limits::{FILE_BYTES, Limit};
use crate::paint::Group;
use crate::xml;

const TEXT_BYTES: Limit = Limit::new(FILE_BYTES.most, "bytes of SVG, decompressed");
const NESTING: Limit = Limit::new(4, "SVG images inside one another");

/// Reads one file.
pub(super) struct Parser<'a> {
    fonts: Option<&'a Fonts>,
    /// Where linked files may be.
    folder: Option<&'a Path>,
    /// What the limits on memory are divided by.
    divisor: usize,
    notes: Notes,
    state: Mutex<State>,
}

struct State {
    /// Of the file and the SVG images in it.
    cost: Cost,
    images: Images,
    linked: FxHashMap<PathBuf, ImageKind>,
    /// A limit that an image was past. usvg's callbacks cannot return it.
    refusal: Option<Error>,
}

impl<'a> Parser<'a> {
    pub(super) fn new(fonts: Option<&'a Fonts>, folder: Option<&'a Path>, divisor: usize) -> Self {
        let (cost, linked, refusal) = Default::default();
        let state = State { cost, images: Images::new(divisor), linked, refusal }.into();
        Self { fonts, folder, divisor, notes: Notes::default(), state }
    }

    /// What the file draws, with y down, and the size of its page.
    pub(super) fn read(self, bytes: &[u8]) -> Result<(Group, Size, Vec<Warning>)> {
        let tree = self.tree(bytes, 0)?;
        let page = Converter::new(&mut self.state().images, &self.notes).page(&tree)?;
        let size = Size::new(tree.size().width().into(), tree.size().height().into());
        Ok((page, size, self.notes.into_warnings()))
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// The tree of the file, or of an SVG image that is `depth` levels inside it.
    fn tree(&self, bytes: &[u8], depth: usize) -> Result<Tree> {
        NESTING.check(depth as f64)?;
        TEXT_BYTES.divided(self.divisor).check(stated_length(bytes) as f64)?;
        let (text, guess) = xml::text(bytes)?;
        guess.into_iter().for_each(|guess| self.notes.add(guess));
        if !text.trim_start().starts_with('<') {
            return Err(Error::invalid(if bytes.is_empty() {
                "it is empty"
            } else {
                "it is not SVG"
            }));
        }
        if depth > 0 {
            self.state().images.spend(text.len().saturating_sub(bytes.len()))?;
        }
        let document = xml::parse(&text)?;
        let root = document.root_element();
        if root.tag_name().name() != "svg" || !census::is_svg(root) {
            return Err(xml::locate(root, Error::invalid("the outermost element is not svg")));
        }
        // As in a browser, an SVG that is an image has no links of its own.
        let folder = self.folder.filter(|_| depth == 0);
        let mut font = fonts::Resolver::new(self.fonts, &self.notes);
        styles::font_faces(&document, folder, &mut font, &self.notes)?;
        let inlined = styles::inline(&document, &self.notes)?;
        let document = match &inlined {
            Some(text) => {
                drop(document);
                xml::parse(text)?
            }
            None => document,
        };
        omissions::name(&document, &self.notes);
        let cost = census::cost(&document)?;
        self.state().cost.spend(cost, self.divisor)?;

        let image_href = ImageHrefResolver {
            resolve_data: Box::new(|_, file, _, _| {
                self.admit("an embedded image", || self.image(file, depth))
            }),
            resolve_string: Box::new(|href, _, _| match href.get(..5) {
                // `omissions` names an element that is missing.
                _ if href.starts_with('#') => None,
                Some("data:") => {
                    self.admit("an embedded image", || Err(Error::invalid("its URL is broken")))
                }
                _ => {
                    self.admit(&format!("the image {}", quoted(href)), || self.linked(href, folder))
                }
            }),
        };
        let resolvers = Resolvers { image_href, font: &font };
        let options = Options {
            font_family: fonts::UNNAMED.into(),
            font_size: 16.0,
            max_depth: xml::DEPTH.most as u32,
            ..Options::default()
        };
        let tree = guarded("usvg", || Tree::from_xmltree(&document, &options, &resolvers))?;
        if let Some(refusal) = self.state().refusal.take() {
            return Err(refusal);
        }
        tree.map_err(|error| match error {
            usvg::Error::InvalidSize => xml::locate(
                document.root_element(),
                Error::invalid("the width and height of the page must be above zero"),
            ),
            usvg::Error::ParsingFailed(roxmltree::Error::NodesLimitReached) => {
                xml::DEPTH.exceeded()
            }
            other => Error::invalid(other.to_string()),
        })
    }

    /// An image for usvg. One that is past a limit ends the reading; any other fault is a warning.
    fn admit(&self, name: &str, read: impl FnOnce() -> Result<ImageKind>) -> Option<ImageKind> {
        if self.state().refusal.is_some() {
            return None;
        }
        read()
            .map_err(|error| match error.kind() {
                ErrorKind::Limit => self.state().refusal = Some(error),
                _ => self.notes.add(format!("{name} is left out: {error}")),
            })
            .ok()
    }

    fn linked(&self, href: &str, folder: Option<&Path>) -> Result<ImageKind> {
        let path = links::resolve(href, folder)?;
        if let Some(known) = self.state().linked.get(&path) {
            return Ok(known.clone());
        }
        let image = self.image(files::read(&path)?.into(), 0)?;
        // Each use of an SVG image costs as much as the first, and is counted by reading it again.
        if !matches!(image, ImageKind::SVG(_)) {
            self.state().linked.insert(path, image.clone());
        }
        Ok(image)
    }

    fn image(&self, file: Arc<Vec<u8>>, depth: usize) -> Result<ImageKind> {
        if images::is_bitmap(&file) {
            return self.state().images.admit(file);
        }
        self.state().images.spend(file.len())?;
        self.tree(&file, depth + 1).map(ImageKind::SVG)
    }
}

/// The length of a file or, if it is gzip, the length that its last four bytes say it unpacks to.
fn stated_length(bytes: &[u8]) -> usize {
    let trailer = bytes.last_chunk().filter(|_| bytes.starts_with(&[0x1f, 0x8b]));
    // A file that is cut short ends in any number, and deflate packs no tighter than this.
    let most = bytes.len().saturating_mul(1032);
    let stated = trailer.map(|&length| u32::from_le_bytes(length) as usize);
    stated.filter(|&length| length <= most).unwrap_or(bytes.len())
}
