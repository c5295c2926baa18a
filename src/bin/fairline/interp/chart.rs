//! The flags for `interp`'s chart.

use fairline::chart::Chart;

use super::report::{Series, primed};
use super::x::X;
use crate::console::Failure;
use crate::draw::with;
use crate::font::{self, FaceArgs};

#[derive(clap::Args, Default, PartialEq)]
#[command(next_help_heading = "Chart")]
pub struct ChartArgs {
    /// A title above the chart
    #[arg(long, value_name = "TEXT")]
    title: Option<String>,
    /// The name of the x axis [default: from the header]
    #[arg(long, value_name = "TEXT")]
    x_label: Option<String>,
    /// The name of the y axis [default: from the header]
    #[arg(long, value_name = "TEXT")]
    y_label: Option<String>,
    /// The width [default: 1600, or 8/5 of the height]
    #[arg(long, value_name = "PX", allow_hyphen_values = true)]
    width: Option<u32>,
    /// The height [default: 5/8 of the width]
    #[arg(long, value_name = "PX", allow_hyphen_values = true)]
    height: Option<u32>,
    /// A font file or installed family; repeat it for fallbacks [default: DejaVu Sans]
    #[arg(long, value_name = "FILE|FAMILY")]
    pub font: Vec<String>,
}

impl ChartArgs {
    pub fn of<'a>(&self, x: X, all: &'a [Series], order: usize) -> Result<Chart<'a>, Failure> {
        let names: Vec<String> = all.iter().map(|s| primed(s.name, order)).collect();
        let mut chart = Chart::new()
            .typesetter(font::typesetter(&FaceArgs::default().open(&self.font)?))
            .derivative(order)
            .title(self.title.as_deref().unwrap_or_default())
            .x_label(self.x_label.as_deref().unwrap_or(x.name))
            .y_label(self.y_label.clone().unwrap_or_else(|| y_label(&names)));
        chart = with(chart, x.scale, Chart::time_scale);
        let other = |side: u32, ratio: f64| (f64::from(side) * ratio).ceil() as u32;
        chart = match (self.width, self.height) {
            (Some(width), Some(height)) => chart.size(width, height),
            (Some(width), None) => chart.size(width, other(width, 0.625)),
            (None, Some(height)) => chart.size(other(height, 1.6), height),
            (None, None) => chart,
        };
        Ok(all.iter().zip(names).fold(chart, |chart, (s, name)| chart.series(name, &s.spline)))
    }
}

/// The names in a row if that is brief, and a unit that they share once: `In, Out (°C)`.
fn y_label(names: &[String]) -> String {
    const BRIEF: usize = 45;
    let first = &names[0];
    let unit = first.rfind(['(', '[']).map(|start| &first[start..]).filter(|unit| {
        unit.ends_with([')', ']']) && names.iter().all(|name| name.ends_with(&format!(" {unit}")))
    });
    let unit = unit.unwrap_or_default();
    let bare: Vec<&str> = names.iter().map(|name| name[..name.len() - unit.len()].trim()).collect();
    let row = bare.join(", ");
    let row = if names.len() == 1 || row.chars().count() <= BRIEF { &row } else { "" };
    format!("{row} {unit}").trim().into()
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_y_label_has_a_shared_unit_once() {
        let label = |names: &str| super::y_label(&Vec::from_iter(names.split(';').map(Into::into)));
        assert_eq!(label("In (°C);Out (°C)"), "In, Out (°C)");
        assert_eq!(label("Lift [mm];Force [N]"), "Lift [mm], Force [N]");
        assert_eq!(label("sin(x);cos(x)"), "sin(x), cos(x)");
        assert_eq!(label(&["Strain gauge [µm]"; 9].join(";")), "[µm]");
    }
}
