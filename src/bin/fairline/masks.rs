//! The flags for hinting and the kinds of mask, which `text` and `atlas` share.

use fairline::{Format, Hinting, MaskKind, MaskOptions};

use crate::console::Failure;
use crate::draw::{DrawArgs, with};
use crate::values::choice;

const HINTINGS: &[(&str, Hinting)] =
    &[("none", Hinting::None), ("light", Hinting::Light), ("full", Hinting::Full)];
const STRIPES: &[(&str, MaskKind)] = &[("rgb", MaskKind::LcdRgb), ("bgr", MaskKind::LcdBgr)];

#[derive(clap::Args)]
#[command(next_help_heading = "Small text and styles")]
pub struct MaskArgs {
    /// Fit small text to the pixels: none, light or full
    #[arg(long, value_name = "MODE", value_parser = choice(HINTINGS), default_value = "none", hide_possible_values = true)]
    hinting: Hinting,
    /// Artificial bold: thicken stems by a share of the em, such as 0.04
    #[arg(long, value_name = "EMS", allow_hyphen_values = true)]
    embolden: Option<f64>,
    /// Artificial slant, such as 12
    #[arg(long, value_name = "DEGREES", allow_hyphen_values = true)]
    slant: Option<f64>,
    /// Above 1, partial coverage is heavier; 1.8 suits light text on dark
    #[arg(long, value_name = "G", allow_hyphen_values = true, conflicts_with = "mono")]
    gamma: Option<f64>,
    /// Coverage for each stripe of an LCD: rgb or bgr
    #[arg(long, value_name = "ORDER", value_parser = choice(STRIPES), hide_possible_values = true)]
    lcd: Option<MaskKind>,
    /// One bit a pixel, keeping thin stems
    #[arg(long, conflicts_with = "lcd")]
    mono: bool,
    /// Use the font's own bitmaps at the sizes that have them
    #[arg(long)]
    strikes: bool,
}

impl MaskArgs {
    /// Refuses the flags that make pixels, where the output cannot show those.
    pub fn check(&self, draw: &DrawArgs) -> Result<(), Failure> {
        let flags = [
            ("--lcd", self.lcd.is_some()),
            ("--mono", self.mono),
            ("--gamma", self.gamma.is_some()),
        ];
        let Some((flag, _)) = flags.iter().find(|(_, is_given)| *is_given) else { return Ok(()) };
        let format = draw.output.as_deref().map(|path| draw.format(path)).transpose()?;
        if format.is_some_and(|format| format != Format::Png) {
            return Err(format!("{flag} changes pixels, so it is only for PNG").into());
        }
        if self.lcd.is_some() && draw.background.to_rgba()[3] < 255 {
            return Err(
                "--lcd needs an opaque --background, since a pixel has only one alpha".into()
            );
        }
        Ok(())
    }

    pub fn options(&self) -> MaskOptions {
        let options = MaskOptions::new().hinting(self.hinting).strikes(self.strikes);
        let options = with(options, self.embolden, MaskOptions::embolden);
        let options = with(options, self.slant, MaskOptions::slant);
        let options = with(options, self.gamma, MaskOptions::gamma);
        with(options, self.lcd.or(self.mono.then_some(MaskKind::Mono)), MaskOptions::kind)
    }
}
