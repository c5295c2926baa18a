//! The x of `interp`, which may be numbers, dates or times.

use fairline::formats::{Column, TimeScale};

use crate::values;

#[derive(Clone, Copy)]
pub struct X<'a> {
    pub name: &'a str,
    pub scale: Option<TimeScale>,
}

impl<'a> X<'a> {
    pub fn of(column: &'a Column) -> Self {
        Self { name: column.name(), scale: column.time_scale() }
    }

    /// The values of a flag, which are written as the table's x is.
    pub fn parse(&self, flag: &str, given: &[String]) -> Result<Vec<f64>, String> {
        let parse = |text: &String| match self.scale {
            Some(scale) => scale.parse(text).map_err(|error| error.to_string()),
            None => values::number(text),
        };
        given
            .iter()
            .map(parse)
            .collect::<Result<_, _>>()
            .map_err(|cause| format!("{flag}: {cause}"))
    }

    pub fn format(&self, x: f64) -> String {
        self.scale.map_or_else(|| format!("{x:?}"), |scale| scale.format(x))
    }

    /// What slopes and integrals count dates or times in.
    pub fn unit(&self) -> Option<&'static str> {
        self.scale.map(|scale| if scale.unit() == 1.0 { "seconds" } else { "days" })
    }
}
