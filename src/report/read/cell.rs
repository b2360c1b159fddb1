//! A CSV cell's value, as kmb writes it or as a spreadsheet rewrites it.

use rust_decimal::Decimal;

use crate::input::{Invalid, invalid};
use crate::value::Value;

/// Spreadsheets translate these.
const TRUE: [&str; 6] = ["true", "wahr", "vrai", "verdadero", "verdadeiro", "vero"];
const FALSE: [&str; 4] = ["false", "falsch", "faux", "falso"];
/// What stands between thousands, besides a comma or a point.
const GROUPING: [char; 5] = [' ', '\u{a0}', '\u{202f}', '\'', '’'];

/// Reads the cells of one file. A number such as 27,4 settles what 1,800 means after it.
pub struct CellReader {
    has_commas_between_cells: bool,
    has_decimal_points: bool,
    has_decimal_commas: bool,
}

impl CellReader {
    pub fn new(delimiter: u8) -> Self {
        Self {
            has_commas_between_cells: delimiter == b',',
            has_decimal_points: false,
            has_decimal_commas: false,
        }
    }

    pub fn read(&mut self, cell: &[u8]) -> Result<Option<Value>, Invalid> {
        if let Some(number) = plain_number(cell) {
            self.has_decimal_points |= number.scale() > 0;
            return Ok(Some(Value::Number(number)));
        }
        let text = String::from_utf8_lossy(cell);
        let text = text.trim();
        if text.is_empty() {
            return Ok(None);
        }
        if let Some(number) = self.number(text)? {
            return Ok(Some(Value::Number(number)));
        }
        if let Some(number) = scientific_number(text) {
            return Ok(Some(Value::Number(number)));
        }
        Ok(Some(word(text)))
    }

    fn number(&mut self, text: &str) -> Result<Option<Decimal>, Invalid> {
        let digits = text.strip_prefix(['-', '−', '+']).unwrap_or(text);
        let is_part = |c: char| c.is_ascii_digit() || c == '.' || c == ',' || GROUPING.contains(&c);
        if !digits.starts_with(|c: char| c.is_ascii_digit()) || !digits.chars().all(is_part) {
            return Ok(None);
        }
        let (whole, fraction) = match self.decimal_mark(digits)? {
            Some(at) => (&digits[..at], &digits[at + 1..]),
            None => (digits, ""),
        };
        let Some(mut number) = join_digits(whole, fraction) else {
            return Ok(None);
        };
        if text.starts_with(['-', '−']) {
            number = -number;
        }
        Ok(Some(number))
    }

    /// Where the decimal point or comma is, if there is one.
    fn decimal_mark(&mut self, digits: &str) -> Result<Option<usize>, Invalid> {
        let Some(at) = digits.rfind(['.', ',']) else {
            return Ok(None);
        };
        let mark = char::from(digits.as_bytes()[at]);
        if digits[..at].contains(mark) {
            return Ok(None);
        }
        let may_group = at <= 3 && digits.len() - at == 4 && !digits.starts_with('0');
        if !may_group {
            match mark {
                '.' => self.has_decimal_points = true,
                _ => self.has_decimal_commas = true,
            }
            return Ok(Some(at));
        }
        let decimal = match (self.has_decimal_points, self.has_decimal_commas) {
            (true, false) => '.',
            (false, true) => ',',
            (false, false) if self.has_commas_between_cells && mark == '.' => '.',
            _ => {
                let error = invalid!("the '{mark}' in '{digits}' could mark decimals or thousands");
                return Err(error.advise("Save the log again without thousands separators."));
            }
        };
        Ok(if mark == decimal { Some(at) } else { None })
    }
}

/// The quick way to most numbers: digits, and perhaps a point that can't be one of thousands.
fn plain_number(cell: &[u8]) -> Option<Decimal> {
    const MOST_DIGITS: usize = 18;
    if cell.len() > MOST_DIGITS || !cell.first()?.is_ascii_digit() {
        return None;
    }
    let mut mantissa = 0;
    let mut decimals = None;
    for (index, &byte) in cell.iter().enumerate() {
        match byte {
            b'0'..=b'9' => mantissa = mantissa * 10 + i64::from(byte - b'0'),
            b'.' if decimals.is_none() => decimals = Some(cell.len() - index - 1),
            _ => return None,
        }
    }
    match decimals.unwrap_or(0) {
        3 => None,
        decimals => Decimal::try_new(mantissa, decimals as u32).ok(),
    }
}

/// Such as 2.206E+02. With an exponent there are no thousands, so a comma marks decimals.
fn scientific_number(text: &str) -> Option<Decimal> {
    // Far beyond any reading, and small enough that no sum overflows.
    const LIMIT: i64 = 1_000_000_000_000;
    if !text.contains("E+") && !text.contains("E-") {
        return None;
    }
    let number = Decimal::from_scientific(&text.replace(',', ".")).ok()?;
    if number.abs() > Decimal::from(LIMIT) {
        return None;
    }
    Some(number)
}

/// `None` unless each group after the first has three digits.
fn join_digits(whole: &str, fraction: &str) -> Option<Decimal> {
    let mut mantissa: i64 = 0;
    for (index, group) in whole.split(|c: char| !c.is_ascii_digit()).enumerate() {
        if index > 0 && group.len() != 3 {
            return None;
        }
        mantissa = append_digits(mantissa, group)?;
    }
    mantissa = append_digits(mantissa, fraction)?;
    Decimal::try_new(mantissa, fraction.len().try_into().ok()?).ok()
}

fn append_digits(mut number: i64, digits: &str) -> Option<i64> {
    for digit in digits.chars() {
        let digit = i64::from(digit.to_digit(10)?);
        number = number.checked_mul(10)?.checked_add(digit)?;
    }
    Some(number)
}

fn word(text: &str) -> Value {
    if TRUE.iter().any(|word| text.eq_ignore_ascii_case(word)) {
        return Value::Bool(true);
    }
    if FALSE.iter().any(|word| text.eq_ignore_ascii_case(word)) {
        return Value::Bool(false);
    }
    if let Some(code) = text.strip_prefix("code ")
        && let Ok(code) = code.parse()
    {
        return Value::Code(code);
    }
    Value::Name(text.to_owned())
}
