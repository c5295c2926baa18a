//! SVG in and out. Reading takes the geometry, in `f64`, and says what else it leaves out.

mod context;
mod faults;
mod ink;
mod layers;
mod lengths;
mod page;
mod servers;
mod shapes;
mod style;
mod tone;
mod walk;
mod write;

pub(crate) use write::write;

use super::wording::{counted, listed};
use super::{Imported, sheet_frame};
use crate::error::{Error, Result, Warning, positive};
use crate::paint::Color;
use crate::xml;
use faults::Faults;
use page::Page;
use walk::{Figure, Walker};

/// The paint that the shapes of an SVG file have lost.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct LostPaint {
    coloured: usize,
    stroked: usize,
}

impl LostPaint {
    fn of(figures: &[Figure<'_>]) -> Self {
        let is_coloured = |color: Color| tone::is_ink(color) && color != Color::BLACK;
        Self {
            coloured: figures
                .iter()
                .filter(|f| is_coloured(f.fill) || is_coloured(f.stroke))
                .count(),
            stroked: figures.iter().filter(|figure| figure.stroke.is_visible()).count(),
        }
    }

    /// What to say for an output that keeps colours and dashes as `layers`, or does not.
    pub(crate) fn notes(self, layers: bool) -> impl Iterator<Item = String> {
        let lost = match layers {
            true => [(0, ""), (self.stroked, "stroke widths")],
            false => [
                (self.coloured, "colours, gradients and patterns"),
                (self.stroked, "stroke widths and dashes"),
            ],
        };
        let note =
            |(count, what)| format!("{what} are left out of {}", counted(count, "shape", "shapes"));
        lost.into_iter().filter(|&(count, _)| count > 0).map(note)
    }
}

/// A soft shadow or a highlight becomes as solid as any other shape, and a cutter would follow it.
fn taken_as_solid(figures: &[Figure<'_>], document: &roxmltree::Document<'_>) -> Option<String> {
    let is_soft = |(color, is_server): (Color, bool)| {
        color.is_visible() && color.to_rgba()[3] < u8::MAX || is_server && tone::is_ink(color)
    };
    let mut soft =
        figures.iter().filter(|f| [f.fill, f.stroke].into_iter().zip(f.servers).any(is_soft));
    let roxmltree::TextPos { row, col } = document.text_pos_at(soft.next()?.start);
    Some(format!(
        "{} a gradient, a pattern or translucent paint, which is taken as solid; the first is at \
         line {row}, column {col}",
        counted(1 + soft.count(), "shape has", "shapes have")
    ))
}

/// Reads a shape for each element that is drawn, in order. `dpi` is the number of pixels in an inch.
pub(crate) fn read(
    bytes: &[u8],
    dpi: Option<f64>,
    drop_frame: bool,
) -> Result<(Imported, LostPaint)> {
    dpi.map(|dpi| positive("the SVG's pixels per inch", dpi)).transpose()?;
    let (text, guess) = xml::text(bytes)?;
    let document = xml::parse(&text)?;
    let root = document.root_element();
    if root.tag_name().name() != "svg" {
        return Err(xml::locate(root, Error::invalid("the outermost element is not svg")));
    }
    let (page, faults) = (Page::new(root, dpi), Faults::default());
    let Walker { mut figures, mut left_out, .. } = Walker::walk(&document, &page, &faults)?;
    let mut notes: Vec<String> = guess.into_iter().chain(faults.note()).collect();
    let papered = ink::sift(&mut figures, page.area, &mut left_out);
    if papered > 0 {
        let fills = counted(papered, "pale fill is", "pale fills are");
        notes.push(format!("{fills} taken as paper, which erases the darker shapes under it"));
    }
    if drop_frame || figures.iter().all(|figure| !tone::is_ink(figure.fill)) {
        let chains: Vec<_> = figures.iter().flat_map(|figure| &figure.chains).collect();
        let (frame, mut places) =
            (sheet_frame::find(&chains, Some(page.unit), drop_frame, &mut notes), 0..);
        for figure in &mut figures {
            figure.chains.retain(|_| places.next().is_some_and(|at| !frame.contains(&at)));
        }
        figures.retain(|figure| !figure.chains.is_empty());
    }
    notes.extend(taken_as_solid(&figures, &document));
    let lost = LostPaint::of(&figures);
    let shapes = ink::shapes(figures, &mut left_out);
    if !left_out.is_empty() {
        let kinds = listed(left_out.iter().map(|(kind, count)| format!("{kind} ({count})")));
        notes.push(format!("these parts of the file are left out: {kinds}"));
    }
    if shapes.is_empty() {
        notes.insert(0, "the SVG file has no paths or shapes to draw".into());
        return Err(Error::invalid(notes.join("; ")));
    }
    notes.extend(page.notes(&document, &shapes, dpi));
    let warnings = notes.into_iter().map(Warning::new).collect();
    Ok((Imported { shapes, unit: Some(page.unit), warnings }, lost))
}
