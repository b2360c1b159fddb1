//! Units: how people spell them, and the exact conversions between units of time.

use rust_decimal::Decimal;

const SPELLINGS: &[(&str, &[&str])] = &[
    ("V", &["volt", "volts", "vdc", "vac"]),
    ("A", &["amp", "amps"]),
    ("s", &["sec", "secs", "second", "seconds"]),
    ("min", &["mins", "minute", "minutes"]),
    ("h", &["hr", "hrs", "hour", "hours"]),
    ("weeks", &["week", "wk"]),
    ("°C", &["c", "degc", "℃", "ºc"]),
    ("Ω", &["ohm", "ohms"]),
    ("%", &["percent", "％"]),
];

pub fn is_spelling_of(typed: &str, unit: &str) -> bool {
    let lower = typed.to_lowercase();
    // Case is all that tells milli from mega.
    let swaps_prefix = matches!(
        (typed.chars().next(), unit.chars().next()),
        (Some('m'), Some('M')) | (Some('M'), Some('m'))
    ) && unit != "min";
    (lower == unit.to_lowercase() && !swaps_prefix)
        || SPELLINGS
            .iter()
            .any(|(known, others)| *known == unit && others.contains(&lower.as_str()))
}

/// The same quantity in another unit, where that is exact.
pub fn convert(number: Decimal, from: Option<&str>, to: Option<&str>) -> Option<Decimal> {
    if from == to {
        return Some(number);
    }
    let seconds = |unit| match unit {
        Some("s") => Some(Decimal::ONE),
        Some("min") => Some(Decimal::from(60)),
        Some("h") => Some(Decimal::from(3600)),
        _ => None,
    };
    let total = number.checked_mul(seconds(from)?)?;
    let converted = total.checked_div(seconds(to)?)?.round_dp(6).normalize();
    (converted.checked_mul(seconds(to)?)? == total).then_some(converted)
}
