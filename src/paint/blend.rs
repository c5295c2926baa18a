//! The modes of <https://www.w3.org/TR/compositing-1/>.

/// How a [`Group`](super::Group), the source, is combined with what lies under it, the destination.
///
/// The first thirteen are Porter and Duff's operators. Those that keep nothing of the destination
/// where the source is transparent, such as `SourceIn`, act on the whole of the enclosing group.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Blend {
    /// The source over the destination.
    #[default]
    Normal,
    /// Neither.
    Clear,
    /// The source alone.
    Source,
    /// The destination alone.
    Destination,
    /// The destination over the source.
    DestinationOver,
    /// The source, where the destination is.
    SourceIn,
    /// The destination, where the source is.
    DestinationIn,
    /// The source, where the destination is not.
    SourceOut,
    /// The destination, where the source is not.
    DestinationOut,
    /// The source over the destination, only where the destination is.
    SourceAtop,
    /// The destination over the source, only where the source is.
    DestinationAtop,
    /// Each, where the other is not.
    Xor,
    /// Their sum.
    Plus,
    /// Their product, which darkens.
    Multiply,
    /// The complement of the product of their complements, which lightens.
    Screen,
    /// `Multiply` on a dark destination, and `Screen` on a light one.
    Overlay,
    /// The darker, channel by channel.
    Darken,
    /// The lighter, channel by channel.
    Lighten,
    /// The destination, brightened by the source.
    ColorDodge,
    /// The destination, darkened by the source.
    ColorBurn,
    /// `Multiply` under a dark source, and `Screen` under a light one.
    HardLight,
    /// A gentler `HardLight`.
    SoftLight,
    /// The lighter less the darker.
    Difference,
    /// A `Difference` of less contrast.
    Exclusion,
    /// The destination with the source's hue.
    Hue,
    /// The destination with the source's saturation.
    Saturation,
    /// The destination with the source's hue and saturation.
    Color,
    /// The destination with the source's luminosity.
    Luminosity,
}

impl Blend {
    /// Whether it changes the destination even where the source is transparent.
    pub(crate) fn is_unbounded(self) -> bool {
        use Blend::{Clear, DestinationAtop, DestinationIn, Source, SourceIn, SourceOut};
        matches!(self, Clear | Source | SourceIn | DestinationIn | SourceOut | DestinationAtop)
    }

    /// Whether it can make an opaque destination transparent.
    pub(crate) fn erases(self) -> bool {
        self.is_unbounded() || matches!(self, Self::DestinationOut | Self::Xor)
    }
}
