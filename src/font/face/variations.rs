//! [Axes and named instances](https://learn.microsoft.com/typography/opentype/spec/fvar).

use read_fonts::TableProvider;
use read_fonts::model::Variation;

use super::bytes::tag;
use super::sfnt::broken_table;
use super::{Face, Source};
use crate::error::Result;
use crate::font::Axis;

impl Face {
    /// The axes, each at its default.
    pub(crate) fn axes(&self) -> Vec<Axis> {
        let axes = self.model().axes().iter().map(|axis| {
            let (tag, default) = (tag(&axis.tag().to_be_bytes()), f64::from(axis.default_value()));
            let name = self.string(axis.name().to_u16()).unwrap_or_else(|| tag.clone());
            let (min, max) =
                (default.min(axis.min_value().into()), default.max(axis.max_value().into()));
            Axis { tag, name, min, default, max, value: default }
        });
        axes.collect()
    }

    /// The name of each instance, and its value on each axis.
    pub(crate) fn instances(&self) -> Vec<(String, Vec<f64>)> {
        let instances = self.model().named_instances().iter().filter_map(|instance| {
            let name = self.string(instance.subfamily_name().to_u16())?;
            Some((name, instance.user_coords().map(f64::from).collect()))
        });
        instances.collect()
    }

    /// The same face with each of its axes at the `value` given.
    pub(crate) fn varied(&self, axes: &[Axis]) -> Result<Self> {
        let model = self.model();
        if self.table(b"avar").is_some() && model.tables().avar().is_err() {
            return Err(broken_table("avar"));
        }
        let tags = model.axes().iter().map(|axis| axis.tag());
        let settings = tags.zip(axes).map(|(tag, axis)| Variation::new(tag, axis.value as f32));
        let model = Some(model.instance_builder().variations(settings).build());
        Self::new(Source { bytes: self.bytes().clone(), model }, self.index)
    }
}
