//! The library's advice names its own settings, as in `ShapeReader::corners(Corners::All)` between
//! backticks. The command says the flag in their place: `--corners all`.

/// The types whose setters have flags.
const BUILDERS: &[&str] = &[
    "Allowance",
    "AtlasBuilder",
    "MaskOptions",
    "Batch",
    "Drawing",
    "Offset",
    "ShapeReader",
    "SvgReader",
    "TableReader",
    "Typesetter",
];

/// The settings, whole or without their argument, whose flag is not simply their name.
const RENAMED: &[(&str, &str)] = &[
    ("Drawing::merge_overlaps(false)", "--overlaps keep"),
    ("Drawing::unit", "--units"),
    ("render::Svg", "`fairline render`"),
    ("ShapeReader", "`fairline shape`"),
    ("ShapeReader::closed", "--open"),
    ("ShapeReader::closed(false)", "--open"),
    ("ShapeReader::layers", "--layer"),
    ("ShapeReader::parameterization", "--param"),
    ("ShapeReader::layout(PointLayout::PolarRadians)", "--layout polar-radians"),
    ("TableReader::day_first(false)", "--month-first"),
    ("TableReader::decimal('.')", "--decimal point"),
    ("TableReader::decimal(',')", "--decimal comma"),
    ("Style::fill(Color::TRANSPARENT)", "--fill none"),
];

/// A message with a flag for each setting that it names.
pub fn with_flags(message: &str) -> String {
    let (mut out, mut rest) = (String::new(), message);
    while let Some((before, after)) = rest.split_once('`') {
        out += before;
        let named = after.split_once('`').and_then(|(setting, tail)| Some((flag(setting)?, tail)));
        let (said, tail) = named.unwrap_or(("`".into(), after));
        out += &said;
        rest = tail;
    }
    out + rest
}

fn flag(setting: &str) -> Option<String> {
    let renamed =
        |name| RENAMED.iter().find(|(own, _)| *own == name).map(|(_, flag)| (*flag).into());
    renamed(setting).or_else(|| {
        let (name, argument) =
            setting.trim_end_matches(')').split_once('(').unwrap_or((setting, ""));
        let flag = renamed(name).or_else(|| {
            let (builder, setter) = name.split_once("::")?;
            BUILDERS.contains(&builder).then(|| format!("--{}", setter.replace('_', "-")))
        })?;
        Some(match argument.rsplit_once("::") {
            Some((_, variant)) => format!("{flag} {}", variant.to_lowercase()),
            None if matches!(argument, "" | "true") => flag,
            None => format!("{flag} {argument}"),
        })
    })
}

#[cfg(test)]
mod tests {
    use super::with_flags;

    #[test]
    fn settings_become_flags_and_other_text_stays() {
        for (message, said) in [
            ("try `ShapeReader::corners(Corners::All)`", "try --corners all"),
            ("`ShapeReader::smooth(0.5)` or `Drawing::unit`", "--smooth 0.5 or --units"),
            ("`Drawing::merge_overlaps(false)`", "--overlaps keep"),
            ("a`b.csv: `Drawing::small_png(true)`, `x::y`", "a`b.csv: --small-png, `x::y`"),
        ] {
            assert_eq!(with_flags(message), said);
        }
    }
}
