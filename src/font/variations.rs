//! Variable fonts.

use std::sync::Arc;

use super::{Font, listed, simplified};
use crate::error::{Error, Result};

/// One way in which a font varies.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Axis {
    /// The short name that sets it, such as `wght`.
    pub tag: String,
    /// Its name for people, such as `Weight`.
    pub name: String,
    /// The least value.
    pub min: f64,
    /// The value that it has unless it is set.
    pub default: f64,
    /// The greatest value.
    pub max: f64,
    /// The value that it has in this [`Font`].
    pub value: f64,
}

impl Font {
    /// The axes of a variable font. A static one has none.
    pub fn axes(&self) -> Vec<Axis> {
        self.axes.as_deref().map_or_else(|| self.face.axes(), <[Axis]>::to_vec)
    }

    /// The font with one axis set, and the others as they are. A value outside the axis's range is
    /// taken as its nearer end.
    ///
    /// ```
    /// let bold = fairline::Font::open("fonts/Inter-roman.var.ttf")?.variation("wght", 700.0)?;
    /// assert_eq!(bold.weight(), 700.0);
    /// # Ok::<(), fairline::Error>(())
    /// ```
    pub fn variation(&self, tag: &str, value: f64) -> Result<Self> {
        let mut axes = self.axes();
        if !value.is_finite() {
            return Err(Error::invalid(format!("the axis {tag:?} cannot be set to {value}")));
        }
        if !axes.iter().any(|axis| axis.tag == tag.trim_end()) {
            let range = |Axis { tag, min, max, .. }: &Axis| {
                format!("{tag} {} to {}", *min as f32, *max as f32)
            };
            let known = listed(&axes.iter().map(range).collect::<Vec<_>>());
            return Err(self.refuse(format!("there is no axis {tag:?}; the font's axes: {known}")));
        }
        axes.iter_mut()
            .filter(|axis| axis.tag == tag.trim_end())
            .for_each(|axis| axis.value = value);
        self.at(axes)
    }

    /// The names of the settings that a variable font offers, such as `Semi Bold`.
    pub fn instances(&self) -> Vec<String> {
        self.face.instances().into_iter().map(|(name, _)| name).collect()
    }

    /// The font with every axis as one of its [`instances`](Self::instances) has it. Case and spaces
    /// in the name do not matter.
    pub fn instance(&self, name: &str) -> Result<Self> {
        let mut instances = self.face.instances().into_iter();
        let Some((_, values)) = instances.find(|(own, _)| simplified(own) == simplified(name))
        else {
            let known = listed(&self.instances());
            let cause = format!("there is no instance {name:?}; the font's instances: {known}");
            return Err(self.refuse(cause));
        };
        self.at(self
            .axes()
            .into_iter()
            .zip(values)
            .map(|(axis, value)| Axis { value, ..axis })
            .collect())
    }

    /// The font as near to a `weight` (400 is regular, 700 bold) and style as its axes reach. A
    /// static font stays as it is.
    pub fn styled(&self, weight: f64, italic: bool) -> Result<Self> {
        /// The slant that CSS takes for oblique text, in degrees.
        const OBLIQUE: f64 = -14.0;
        let axes = self.axes();
        let has = |tag| axes.iter().any(|axis| axis.tag == tag);
        let slant = if has("ital") { ("ital", 1.0) } else { ("slnt", OBLIQUE) };
        let settings = [("wght", weight)].into_iter().chain(italic.then_some(slant));
        settings
            .filter(|&(tag, _)| has(tag))
            .try_fold(self.clone(), |font, (tag, value)| font.variation(tag, value))
    }

    /// The weight, where 400 is regular and 700 bold.
    pub fn weight(&self) -> f64 {
        let axis = self.axes().into_iter().find(|axis| axis.tag == "wght");
        axis.map_or_else(|| self.face.weight(), |axis| axis.value)
    }

    /// Whether the font is italic or oblique.
    pub fn is_italic(&self) -> bool {
        let leans = |axis: &Axis| ["ital", "slnt"].contains(&&*axis.tag) && axis.value != 0.0;
        self.face.is_italic() || self.axes().iter().any(leans)
    }

    fn at(&self, mut axes: Vec<Axis>) -> Result<Self> {
        axes.iter_mut().for_each(|axis| axis.value = axis.value.clamp(axis.min, axis.max));
        let face = Arc::new(self.face.varied(&axes).map_err(|error| self.blame(error))?);
        Ok(Self { face, axes: Some(axes.into()), file: self.file.clone() })
    }
}
