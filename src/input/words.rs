//! Small things that people type: numbers, durations, yes and no, and names that are nearly right.

use std::fmt::Display;
use std::time::Duration;

use rust_decimal::Decimal;
use rust_decimal::prelude::ToPrimitive;

use super::{Invalid, invalid};

/// Lower case without punctuation, so that `GCU5K` is `gcu-5k`.
pub fn squash(text: &str) -> String {
    text.chars()
        .filter(|c| c.is_alphanumeric())
        .flat_map(char::to_lowercase)
        .collect()
}

/// Replaces what could steer a terminal or break a line.
pub fn printable(text: &str) -> String {
    let steers =
        |c: char| c.is_control() || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    text.replace(steers, "\u{fffd}")
}

pub fn join<T: Display>(items: impl IntoIterator<Item = T>, separator: &str) -> String {
    items
        .into_iter()
        .map(|item| item.to_string())
        .collect::<Vec<_>>()
        .join(separator)
}

/// `1 byte`, `2 bytes`.
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// ` Did you mean a or b?`, or nothing when no name is close.
pub fn did_you_mean<'a>(word: &str, names: impl IntoIterator<Item = &'a str>) -> String {
    let word: String = word.chars().take(80).collect::<String>().to_lowercase();
    let likeness = |name: &str| {
        let whole = strsim::normalized_damerau_levenshtein(&word, name);
        let parts = name
            .split('.')
            .map(|part| strsim::normalized_damerau_levenshtein(&word, part) * 0.8);
        let inside = if word.len() > 2 && name.contains(&word) {
            0.7
        } else {
            0.0
        };
        parts.fold(whole.max(inside), f64::max)
    };
    let mut close: Vec<_> = names
        .into_iter()
        .map(|name| (likeness(name), name))
        .filter(|pair| pair.0 >= 0.5)
        .collect();
    close.sort_by(|a, b| b.0.total_cmp(&a.0));
    close.dedup();
    match close.first() {
        None => String::new(),
        Some(&(best, _)) => {
            let names = close
                .iter()
                .take(3)
                .filter(|pair| pair.0 > best - 0.15)
                .map(|pair| pair.1);
            format!(" Did you mean {}?", join(names, " or "))
        }
    }
}

/// Finds a word in a table of names, whatever its case and punctuation.
pub fn one_of<T: Copy>(what: &str, word: &str, table: &[(&str, T)]) -> Result<T, Invalid> {
    let wanted = squash(word);
    let found = table
        .iter()
        .find(|(name, _)| squash(name) == wanted)
        .map(|&(_, value)| value);
    found.ok_or_else(|| {
        invalid!(
            "'{word}' is not {what}. Use one of: {}.",
            join(table.iter().map(|pair| pair.0), ", ")
        )
    })
}

pub fn boolean(text: &str) -> Result<bool, Invalid> {
    match text.trim().to_lowercase().as_str() {
        "on" | "true" | "yes" | "enabled" | "enable" | "1" => Ok(true),
        "off" | "false" | "no" | "disabled" | "disable" | "0" => Ok(false),
        _ => Err(invalid!(
            "'{text}' is neither on nor off. Use on, true or yes; or off, false or no."
        )),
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
    let (min, max) = (min.into(), max.into());
    number
        .ok()
        .filter(|number| (min..=max).contains(number))
        .and_then(|number| T::try_from(number).ok())
        .ok_or_else(|| invalid!("'{plain}' is not a whole number from {min} to {max}"))
}

/// A duration with its unit, up to a year.
pub fn duration(text: &str) -> Result<Duration, Invalid> {
    const YEAR_MS: u64 = 366 * 86_400_000;
    let plain = text.trim().to_lowercase();
    let (number, unit) = plain.split_at(
        plain
            .find(|c: char| c.is_alphabetic())
            .unwrap_or(plain.len()),
    );
    let milliseconds: Option<u64> = match unit {
        "ms" => Some(1),
        "s" | "sec" => Some(1000),
        "m" | "min" => Some(60_000),
        "h" => Some(3_600_000),
        "d" => Some(86_400_000),
        "" if number == "0" => Some(0),
        _ => None,
    };
    let micros = || {
        Decimal::from_str_exact(number.trim())
            .ok()?
            .checked_mul((milliseconds? * 1000).into())?
            .to_u64()
    };
    micros().filter(|&micros| micros <= YEAR_MS * 1000).map(Duration::from_micros).ok_or_else(|| {
        invalid!(
            "'{text}' is not a duration. Give a number and a unit, such as 300ms, 1.5s, 10min or 2h (a year at most)."
        )
    })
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
