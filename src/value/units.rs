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
    // Case is all that tells milli from mega.
    let swaps_prefix = (typed.starts_with('m') && unit.starts_with('M'))
        || (typed.starts_with('M') && unit.starts_with('m') && unit != "min");
    let typed = typed.to_lowercase();
    if typed == unit.to_lowercase() {
        return !swaps_prefix;
    }
    match SPELLINGS.iter().find(|(known, _)| *known == unit) {
        Some((_, others)) => others.contains(&typed.as_str()),
        None => false,
    }
}

/// The same quantity in another unit, where that is exact.
pub fn convert(number: Decimal, from: Option<&str>, to: Option<&str>) -> Option<Decimal> {
    if from == to {
        return Some(number);
    }
    let from = seconds_in(from?)?;
    let to = seconds_in(to?)?;
    let seconds = number.checked_mul(from)?;
    let converted = seconds.checked_div(to)?.round_dp(6).normalize();
    if converted.checked_mul(to)? != seconds {
        return None;
    }
    Some(converted)
}

fn seconds_in(unit: &str) -> Option<Decimal> {
    match unit {
        "s" => Some(Decimal::ONE),
        "min" => Some(Decimal::from(60)),
        "h" => Some(Decimal::from(3600)),
        _ => None,
    }
}
