//! SVG in and out. Reading takes the geometry, in `f64`, and says what else it leaves out.

mod lengths;
mod shapes;
mod style;
mod walk;
mod write;
mod xml;

pub(crate) use write::write;

use super::Imported;
use super::wording::{counted, listed};
use crate::error::{Error, Result, Warning};
use crate::outline::Shape;
use crate::outline::exact::{self, Chain, Piece};
use crate::paint::Color;
use lengths::Page;
use walk::{Figure, Walker};

/// Reads a shape for each element that is drawn, in order.
pub(crate) fn read(bytes: &[u8]) -> Result<Imported> {
    let text = xml::text(bytes)?;
    let document = xml::parse(&text)?;
    let root = document.root_element();
    if root.tag_name().name() != "svg" {
        return Err(xml::locate(root, Error::invalid("the outermost element is not svg")));
    }
    let page = Page::new(root);
    let Walker { mut figures, mut left_out, .. } = Walker::walk(&document, &page)?;

    // White is the paper: it shows only over ink, unless the whole drawing is white.
    let first_ink = figures.iter().position(|figure| is_ink(figure.fill) || is_ink(figure.stroke));
    if let Some(paper @ 1..) = first_ink {
        figures.drain(..paper);
        *left_out.entry("background").or_default() += paper;
    }
    let mut notes = Vec::new();
    if !left_out.is_empty() {
        let kinds = listed(left_out.iter().map(|(kind, count)| format!("{count} {kind}")));
        notes.push(format!("left out of the SVG: {kinds}"));
    }
    if figures.is_empty() {
        notes.insert(0, "the SVG file has no paths or shapes to draw".into());
        return Err(Error::invalid(notes.join("; ")));
    }
    notes.extend(paint_notes(&figures));
    let (mut shapes, mut inked) = (Vec::new(), false);
    for figure in figures {
        inked |= is_ink(figure.fill);
        add_shapes(figure, first_ink.is_some(), inked, &mut shapes);
    }
    let warnings = notes.into_iter().map(Warning::new).collect();
    Ok(Imported { shapes, unit: Some(page.unit), warnings })
}

fn is_white(color: Color) -> bool {
    /// Whites that come from CMYK are a little off.
    const LEAST: u8 = 250;
    color.to_rgba().iter().all(|&channel| channel >= LEAST)
}

fn is_ink(color: Color) -> bool {
    color.is_visible() && !is_white(color)
}

fn paint_notes(figures: &[Figure]) -> Vec<String> {
    let is_coloured = |color: Color| is_ink(color) && color != Color::BLACK;
    let coloured = figures.iter().filter(|f| is_coloured(f.fill) || is_coloured(f.stroke)).count();
    let stroked = figures.iter().filter(|figure| figure.stroke.is_visible()).count();
    [(coloured, "colours, gradients and patterns"), (stroked, "stroke widths and dashes")]
        .into_iter()
        .filter(|&(count, _)| count > 0)
        .map(|(count, what)| {
            format!("{what} are left out of {}", counted(count, "shape", "shapes"))
        })
        .collect()
}

/// Adds a figure's shape. With `has_ink` in the drawing white is paper, and needs painting only once
/// something is `inked`.
fn add_shapes(figure: Figure, has_ink: bool, inked: bool, shapes: &mut Vec<Shape>) {
    let Figure { mut chains, fill, stroke, fill_rule } = figure;
    let paper = has_ink && is_white(fill);
    let filled = fill.is_visible() && (!paper || inked);
    if filled {
        chains.iter_mut().for_each(close);
    }
    let mut shape = exact::shape(chains).fill_rule(fill_rule);
    shape.hollow = !filled || (paper && is_ink(stroke));
    shape.blank = paper && filled;
    if filled || stroke.is_visible() {
        shapes.push(shape);
    }
}

/// A fill closes a subpath with a line, unless the subpath is only that line.
fn close(chain: &mut Chain) {
    let is_line = matches!(&chain.pieces[..], [Piece::Cubic(only)] if only.is_line());
    if !chain.closed && !is_line {
        let [start, end] = chain.ends();
        chain.pieces.extend(Piece::line(end, start));
        chain.closed = true;
    }
}
