//! The units that Chipfit knows, and their size in the units it computes in.

use super::lexicon::fold;

/// What a unit measures. Each variant names the unit that sizes are given in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Dimension {
    MetresPerMinute,
    Rpm,
    MmPerRev,
    MmPerTooth,
    Mm,
    Newtons,
    Minutes,
    Watts,
    Kilojoules,
    Degrees,
    Temperature,
    Other,
}

const INCH: f64 = 25.4;

#[rustfmt::skip]
const UNITS: &[(Dimension, f64, &[&str])] = &[
    (Dimension::MetresPerMinute, 1.0, &["m/min", "mpm", "smm", "m/minute"]),
    (Dimension::MetresPerMinute, 60.0, &["m/s", "m/sec"]),
    (Dimension::MetresPerMinute, 0.3048, &["sfm", "sfpm", "fpm", "ft/min"]),
    (Dimension::MetresPerMinute, 0.001, &["mm/min"]),
    (Dimension::MetresPerMinute, 0.06, &["mm/s", "mm/sec"]),
    (Dimension::MetresPerMinute, INCH / 1000.0, &["ipm", "in/min", "inch/min"]),
    (Dimension::Rpm, 1.0, &["rpm", "1/min", "/min", "min-1", "rev/min", "r/min", "u/min", "rot/min", "tr/min"]),
    (Dimension::MmPerRev, 1.0, &["mm/rev", "mm/r", "mm/u", "mm/rot", "mm/volta", "mm/vuelta", "mm/tr", "mmpr", "mm/umdr"]),
    (Dimension::MmPerRev, 0.001, &["um/rev"]),
    (Dimension::MmPerRev, INCH, &["ipr", "in/rev", "inch/rev"]),
    (Dimension::MmPerTooth, 1.0, &["mm/tooth", "mm/t", "mm/z", "mm/zahn", "mm/diente", "mm/dente", "mm/flute", "mm/th"]),
    (Dimension::MmPerTooth, 0.001, &["um/tooth", "um/z"]),
    (Dimension::MmPerTooth, INCH, &["ipt", "in/tooth", "inch/tooth"]),
    (Dimension::Mm, 1.0, &["mm"]),
    (Dimension::Mm, 10.0, &["cm"]),
    (Dimension::Mm, 0.001, &["um", "micron", "microns"]),
    (Dimension::Mm, 1e-6, &["nm"]),
    (Dimension::Mm, INCH, &["in", "inch", "inches"]),
    (Dimension::Mm, INCH / 1000.0, &["thou", "mil"]),
    (Dimension::Mm, INCH / 1e6, &["uin"]),
    (Dimension::Newtons, 1.0, &["n", "newton", "newtons"]),
    (Dimension::Newtons, 10.0, &["dan"]),
    (Dimension::Newtons, 1000.0, &["kn"]),
    (Dimension::Newtons, 9.80665, &["kgf", "kp"]),
    (Dimension::Newtons, 4.448_221_615_260_5, &["lbf", "lb", "lbs"]),
    (Dimension::Minutes, 1.0, &["min", "mins", "minutes"]),
    (Dimension::Minutes, 1.0 / 60.0, &["s", "sec"]),
    (Dimension::Minutes, 60.0, &["h", "hr"]),
    (Dimension::Watts, 1.0, &["w"]),
    (Dimension::Watts, 1000.0, &["kw"]),
    (Dimension::Watts, 745.699_871_582_27, &["hp"]),
    (Dimension::Kilojoules, 1.0, &["kj"]),
    (Dimension::Kilojoules, 0.001, &["j"]),
    (Dimension::Kilojoules, 3.6, &["wh"]),
    (Dimension::Kilojoules, 3600.0, &["kwh"]),
    (Dimension::Degrees, 1.0, &["°", "deg", "degrees", "grad"]),
    (Dimension::Temperature, 1.0, &["°c", "degc", "℃", "°f", "k"]),
    (Dimension::Other, 1.0, &[
        "%", "db", "hz", "khz", "mpa", "gpa", "bar", "hrc", "hv", "hb", "n/mm2", "j/mm3", "mm3/s", "mm3/min", "cm3/min",
        "in3/min", "l/min", "ml/h", "ml/min", "n·m", "n.m", "m/s2",
    ]),
];

/// What `unit` measures, and its size.
pub(crate) fn lookup(unit: &str) -> Option<(Dimension, f64)> {
    // Letter case alone tells a torque from a nanometre, and a millinewton is not worth a wrong guess.
    if unit == "Nm" {
        return Some((Dimension::Other, 1.0));
    }
    if unit.len() > 24 {
        return None;
    }
    let mut key = fold(unit).replace([' ', '^'], "").replace(['µ', 'μ'], "u").replace('º', "°").replace("⁻¹", "-1");
    key = key.replace('−', "-").replace('²', "2").replace('³', "3").trim_end_matches('.').to_string();
    // m·min⁻¹ is m/min.
    for per in ["min", "rev", "s"] {
        if let Some(top) = key.strip_suffix(&format!("{per}-1")).filter(|top| !top.is_empty()) {
            key = format!("{}/{per}", top.trim_end_matches(['·', '.', '*', '⋅']));
        }
    }
    UNITS.iter().find(|(_, _, names)| names.contains(&key.as_str())).map(|&(dimension, size, _)| (dimension, size))
}

pub(crate) fn is_unit(text: &str) -> bool {
    lookup(text).is_some()
}
