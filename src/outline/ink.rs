//! The colour of a line in a CAD file, and AutoCAD's palette.

/// A colour as a file gives it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Ink {
    /// An AutoCAD Color Index, from 1 to 255.
    Indexed(u8),
    Rgb([u8; 3]),
}

impl Ink {
    /// White on a dark screen, and black on paper.
    pub(crate) const BLACK: Self = Self::Indexed(7);

    /// The colour on paper.
    pub(crate) fn rgb(self) -> [u8; 3] {
        let index = match self {
            Self::Rgb(rgb) => return rgb,
            Self::Indexed(index) => usize::from(index),
        };
        match index {
            0 | 7 => [0; 3],
            1..=6 => Self::Indexed(40 * index as u8 - 30).rgb(),
            8 => [128; 3],
            9 => [192; 3],
            250.. => [[51, 91, 132, 173, 214, 255][index - 250]; 3],
            // 24 hues, each in five shades that are full and then pale.
            _ => [5.0, 3.0, 1.0].map(|channel: f64| {
                let shade = [255.0, 165.0, 127.0, 76.0, 38.0][index % 10 / 2];
                let sector = (channel + (index / 10 - 1) as f64 / 4.0) % 6.0;
                let lack = sector.min(4.0 - sector).clamp(0.0, 1.0);
                (shade * (1.0 - if index % 2 == 0 { lack } else { 0.5 * lack })) as u8
            }),
        }
    }

    /// The index of the nearest colour in the palette.
    pub(crate) fn index(self) -> u8 {
        let distance = |index: &u8| -> u32 {
            let channels = Self::Indexed(*index).rgb().into_iter().zip(self.rgb());
            channels.map(|(a, b)| u32::from(a.abs_diff(b)).pow(2)).sum()
        };
        match self {
            Self::Indexed(index) => index,
            Self::Rgb(_) => (1..=u8::MAX).min_by_key(distance).unwrap_or(7),
        }
    }
}
