//! Marks the numbers in a line that are times, dates, addresses or amounts.

use std::ops::Range;

use super::token::Token;

/// A number before one of these is an amount.
const UNITS: [&str; 6] = ["byte", "bytes", "ms", "us", "s", "more"];
const MONTHS: [&str; 12] = [
    "Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec",
];

pub fn mark(tokens: &mut [Token]) {
    join_bytes(tokens);
    for chain in chains(tokens, ":") {
        if is_short_time(tokens, &chain) {
            mark_all(&mut tokens[chain]);
            continue;
        }
        if let Some(time) = time_in(tokens, chain) {
            mark_all(&mut tokens[time]);
        }
    }
    for chain in chains(tokens, "-") {
        if is_date(tokens, &chain) {
            mark_all(&mut tokens[chain]);
        }
    }
    // Fractions, IP addresses, paths, and dates with dots or slashes.
    for joint in [".", "/"] {
        for mut chain in chains(tokens, joint) {
            let is_ip_address = joint == "." && chain.len() == 4;
            if is_ip_address && gap_at(tokens, chain.end) == ":" {
                chain.end += 1;
            }
            mark_all(&mut tokens[chain]);
        }
    }
    for index in 1..tokens.len() {
        let (before, token) = (&tokens[index - 1], &tokens[index]);
        if token.gap != " " {
            continue;
        }
        if before.is_decimal() && UNITS.contains(&token.text.to_lowercase().as_str()) {
            tokens[index - 1].is_stamp = true;
        } else if MONTHS.contains(&before.text) && token.is_decimal() {
            mark_all(&mut tokens[index - 1..=index]);
        }
    }
}

/// `01.03.00.26.00` is too long for a date or an IP address, so its dots are separators.
fn join_bytes(tokens: &mut [Token]) {
    for joint in [".", "|", " | ", "$", " $"] {
        for chain in chains(tokens, joint) {
            if chain.len() <= 4 || !tokens[chain.clone()].iter().all(Token::is_byte) {
                continue;
            }
            for token in &mut tokens[chain.start + 1..chain.end] {
                token.gap = " ";
            }
        }
    }
}

/// `[14:25]` at the start of a line. Without the brackets it could be an address and a function.
fn is_short_time(tokens: &[Token], chain: &Range<usize>) -> bool {
    let [hour, minute, next, ..] = tokens else {
        return false;
    };
    let is_bracketed = hour.punctuation() == "[" && next.gap.starts_with(']');
    *chain == (0..2) && is_bracketed && is_hour(hour.text) && is_below_sixty(minute.text)
}

fn mark_all(tokens: &mut [Token]) {
    for token in tokens {
        token.is_stamp = true;
    }
}

fn gap_at<'a>(tokens: &[Token<'a>], index: usize) -> &'a str {
    match tokens.get(index) {
        Some(token) => token.gap,
        None => "",
    }
}

/// Each stretch of two or more tokens that have only `joint` between them.
fn chains(tokens: &[Token], joint: &str) -> Vec<Range<usize>> {
    let mut chains = Vec::new();
    let mut start = 0;
    for end in 1..=tokens.len() {
        if gap_at(tokens, end) == joint {
            continue;
        }
        if end - start > 1 {
            chains.push(start..end);
        }
        start = end;
    }
    chains
}

/// The tokens of `14:25:31`, with any fraction and time zone. A longer chain of colons is bytes.
fn time_in(tokens: &[Token], chain: Range<usize>) -> Option<Range<usize>> {
    let mut start = chain.start;
    // A label may be part of the chain, as in `TX:14:25:31`.
    while start < chain.end && tokens[start].is_word() && !is_hour(tokens[start].text) {
        start += 1;
    }
    let [hour, minute, second, rest @ ..] = &tokens[start..chain.end] else {
        return None;
    };
    let second = second.text.trim_end_matches('Z');
    if !is_hour(hour.text) || !is_below_sixty(minute.text) || !is_below_sixty(second) {
        return None;
    }
    let mut end = start + 3;
    if is_fraction(tokens, end) {
        end += 1;
    } else if rest.len() > 1 && rest[0].is_hex() {
        return None;
    }
    Some(start..end + zone_length(&tokens[end..]))
}

/// In ISO 8601, the day and the hour are one token: `04T14`.
fn is_hour(text: &str) -> bool {
    let hour = text.rsplit('T').next().unwrap_or(text);
    hour.len() <= 2 && matches!(hour.parse::<u8>(), Ok(0..=24))
}

fn is_below_sixty(text: &str) -> bool {
    text.len() == 2 && matches!(text.parse::<u8>(), Ok(0..=60))
}

fn is_fraction(tokens: &[Token], index: usize) -> bool {
    let Some(token) = tokens.get(index) else {
        return false;
    };
    match token.gap {
        "." => true,
        "," | ":" => token.is_decimal() && matches!(token.text.len(), 3 | 6 | 9),
        _ => false,
    }
}

/// The tokens in `+08:00` or `-0500`.
fn zone_length(tokens: &[Token]) -> usize {
    let [first, rest @ ..] = tokens else {
        return 0;
    };
    if !matches!(first.gap, "+" | "-" | " +" | " -") || !first.is_decimal() {
        return 0;
    }
    match (first.text.len(), rest) {
        (4, _) => 1,
        (2, [minutes, later @ ..]) if minutes.gap == ":" && gap_at(later, 0) != ":" => 2,
        _ => 0,
    }
}

/// `2026-05-04` and `04-05-2026` anywhere, and `05-04` or `26-05-04` just before a time.
fn is_date(tokens: &[Token], chain: &Range<usize>) -> bool {
    let is_year = |token: &Token| token.text.len() == 4 && token.text.starts_with("20");
    let is_part = |token: &Token| token.is_stamp || (token.is_decimal() && token.text.len() <= 2);
    let parts = &tokens[chain.clone()];
    match parts {
        [year, month, day] | [day, month, year]
            if is_year(year) && is_part(month) && is_part(day) =>
        {
            true
        }
        [year, month, day, ..] if is_year(year) && is_part(month) && day.is_stamp => {
            parts.iter().skip(3).all(|token| token.is_stamp)
        }
        [_, _] | [_, _, _] => match tokens.get(chain.end) {
            Some(next) => next.is_stamp && parts.iter().all(is_part),
            None => false,
        },
        _ => false,
    }
}
