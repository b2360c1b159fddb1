//! Small things that people type: numbers, durations, yes and no, and names that are nearly right.

use std::fmt::Display;
use std::time::Duration;

use rust_decimal::Decimal;
use rust_decimal::prelude::ToPrimitive;

use super::error::{Invalid, invalid};

/// Lower case without punctuation, so that `GCU5K` is `gcu-5k`.
pub fn squash(text: &str) -> String {
    text.chars()
        .filter(|c| c.is_alphanumeric())
        .flat_map(char::to_lowercase)
        .collect()
}

/// Replaces what could steer a terminal or break a line.
pub fn printable(text: &str) -> String {
    // Every label of a map and every cell of a table passes here, and most are plain.
    if text.bytes().all(|byte| matches!(byte, b' '..=b'~')) {
        return text.to_owned();
    }
    let steers =
        |c: char| c.is_control() || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    text.replace(steers, "\u{fffd}")
}

pub fn join<T: Display>(items: impl IntoIterator<Item = T>, separator: &str) -> String {
    let items: Vec<String> = items.into_iter().map(|item| item.to_string()).collect();
    items.join(separator)
}

/// `1 byte`, `2 bytes`.
pub fn counted(count: usize, noun: &str) -> String {
    if count == 1 {
        format!("1 {noun}")
    } else {
        format!("{count} {noun}s")
    }
}

/// ` Did you mean a or b?`, or nothing when no name is close.
pub fn did_you_mean<'a>(word: &str, names: impl IntoIterator<Item = &'a str>) -> String {
    let word = word.chars().take(80).collect::<String>().to_lowercase();
    let mut close: Vec<(f64, &str)> = Vec::new();
    for name in names {
        let score = likeness(&word, name);
        if score >= 0.5 {
            close.push((score, name));
        }
    }
    close.sort_by(|(one, _), (other, _)| other.total_cmp(one));
    let Some(&(best, _)) = close.first() else {
        return String::new();
    };
    let mut nearest = Vec::new();
    for (score, name) in close {
        if nearest.len() == 3 || score <= best - 0.15 {
            break;
        }
        if !nearest.contains(&name) {
            nearest.push(name);
        }
    }
    format!(" Did you mean {}?", nearest.join(" or "))
}

/// From 0 to 1. A word may be like the whole name, like one of its parts, or stand inside it.
fn likeness(word: &str, name: &str) -> f64 {
    let mut best = strsim::normalized_damerau_levenshtein(word, name);
    for part in name.split('.') {
        best = best.max(0.8 * strsim::normalized_damerau_levenshtein(word, part));
    }
    if word.len() > 2 && name.contains(word) {
        best = best.max(0.7);
    }
    best
}

/// Finds a word in a table of names, whatever its case and punctuation.
pub fn one_of<T: Copy>(what: &str, word: &str, table: &[(&str, T)]) -> Result<T, Invalid> {
    // Maps spell their words exactly, and squashing every name is slow.
    if let Some(&(_, value)) = table.iter().find(|(name, _)| *name == word) {
        return Ok(value);
    }
    let wanted = squash(word);
    for &(name, value) in table {
        if squash(name) == wanted {
            return Ok(value);
        }
    }
    let names = join(table.iter().map(|(name, _)| name), ", ");
    Err(invalid!("'{word}' is not {what}").advise(format!("Use one of: {names}.")))
}

pub fn boolean(text: &str) -> Result<bool, Invalid> {
    match text.trim().to_lowercase().as_str() {
        "on" | "true" | "yes" | "enabled" | "enable" | "1" => Ok(true),
        "off" | "false" | "no" | "disabled" | "disable" | "0" => Ok(false),
        _ => Err(invalid!("'{text}' is neither on nor off")
            .advise("Use on, true or yes; or off, false or no.")),
    }
}

/// A whole number in decimal, or in hex after `0x`.
pub fn integer<T: TryFrom<i64> + Into<i64> + Copy>(
    text: &str,
    min: T,
    max: T,
) -> Result<T, Invalid> {
    let plain = text.trim().to_lowercase().replace('−', "-");
    let number = match plain.strip_prefix("0x") {
        Some(digits) if digits.bytes().all(|digit| digit.is_ascii_hexdigit()) => {
            i64::from_str_radix(digits, 16)
        }
        _ => plain.parse(),
    };
    let (min, max): (i64, i64) = (min.into(), max.into());
    if let Ok(number) = number
        && (min..=max).contains(&number)
        && let Ok(number) = T::try_from(number)
    {
        return Ok(number);
    }
    Err(invalid!(
        "'{plain}' is not a whole number from {min} to {max}"
    ))
}

/// A duration with its unit, up to a year.
pub fn duration(text: &str) -> Result<Duration, Invalid> {
    const YEAR: Duration = Duration::from_secs(366 * 86_400);
    match any_duration(&text.trim().to_lowercase()) {
        Some(duration) if duration <= YEAR => Ok(duration),
        _ => Err(invalid!("'{text}' is not a duration").advise(
            "Give a number and a unit, such as 300ms, 1.5s, 10min or 2h (a year at most).",
        )),
    }
}

fn any_duration(text: &str) -> Option<Duration> {
    let unit_start = text.find(char::is_alphabetic).unwrap_or(text.len());
    let (number, unit) = text.split_at(unit_start);
    let milliseconds: u64 = match unit {
        "ms" => 1,
        "s" | "sec" => 1000,
        "m" | "min" => 60_000,
        "h" => 3_600_000,
        "d" => 86_400_000,
        "" if number == "0" => 0,
        _ => return None,
    };
    let number = Decimal::from_str_exact(number.trim()).ok()?;
    let microseconds = number.checked_mul(Decimal::from(milliseconds * 1000))?;
    Some(Duration::from_micros(microseconds.to_u64()?))
}

/// A duration as [`duration`] reads it.
pub fn show_duration(duration: Duration) -> String {
    match duration.as_millis() {
        millis if millis > 0 && millis % 1000 == 0 => format!("{}s", millis / 1000),
        millis => format!("{millis}ms"),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn durations_need_a_unit() {
        assert_eq!(duration("300ms").unwrap(), Duration::from_millis(300));
        assert_eq!(duration("1.5 S").unwrap(), Duration::from_millis(1500));
        assert_eq!(duration("0s").unwrap(), Duration::ZERO);
        for bad in [
            "5",
            "1,5s",
            "-1s",
            "s",
            "",
            "999999999999999999999999999d",
            "400d",
        ] {
            assert!(duration(bad).is_err(), "{bad}");
        }
    }

    #[test]
    fn integers_are_decimal_or_hex() {
        assert_eq!(integer("0x1F", 0u8, 255), Ok(31));
        assert_eq!(integer("010", 0u8, 255), Ok(10));
        assert_eq!(integer("−3", -5i16, 5), Ok(-3));
        assert!(integer("256", 0u8, 255).is_err());
        assert!(integer("0x-1", -5i16, 5).is_err());
    }

    #[test]
    fn near_names_are_suggested() {
        let names = ["battery.voltage", "gen.frequency"];
        assert_eq!(
            did_you_mean("batery.voltage", names),
            " Did you mean battery.voltage?"
        );
        assert_eq!(
            did_you_mean("frequncy", names),
            " Did you mean gen.frequency?"
        );
        assert_eq!(did_you_mean("zzz", names), "");
    }
}
