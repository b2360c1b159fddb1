//! A record's time, as kmb writes it or as a spreadsheet rewrites it.

use jiff::SignedDuration;
use jiff::civil::{self, DateTime};

use crate::input::{Invalid, invalid};

/// Lengths of time are whole milliseconds, as a log's are.
pub type Millis = i64;
pub const SECOND: Millis = 1000;
pub const MINUTE: Millis = 60 * SECOND;
pub const HOUR: Millis = 60 * MINUTE;
pub const DAY: Millis = 24 * HOUR;

const EPOCH: DateTime = civil::datetime(1970, 1, 1, 0, 0, 0, 0);
const USE_THE_ORIGINAL: &str = "Use the log as kmb wrote it, or format the time column as \
                                yyyy-mm-dd hh:mm:ss and save it again.";

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Time {
    /// What the clock on the wall showed, counted from 1970.
    pub wall: Millis,
    /// Ahead of UTC. `None` once a spreadsheet has dropped it.
    pub offset: Option<Millis>,
}

impl Time {
    /// Negative if the clock was put back.
    pub fn since(self, earlier: Self) -> Millis {
        match (self.offset, earlier.offset) {
            (Some(now), Some(then)) => (self.wall - now) - (earlier.wall - then),
            _ => self.wall - earlier.wall,
        }
    }

    /// In `strftime`'s notation.
    pub fn format(self, pattern: &str) -> String {
        let time = EPOCH.saturating_add(SignedDuration::from_millis(self.wall));
        time.strftime(pattern).to_string()
    }

    /// As in `+08:00`, or empty.
    pub fn offset_text(self) -> String {
        let Some(offset) = self.offset else {
            return String::new();
        };
        let sign = if offset < 0 { '-' } else { '+' };
        let minutes = offset.abs() / MINUTE;
        format!("{sign}{:02}:{:02}", minutes / 60, minutes % 60)
    }

    /// As kmb writes it in a log.
    pub fn timestamp(self) -> String {
        self.format("%Y-%m-%dT%H:%M:%S%.3f") + &self.offset_text()
    }

    /// Reads `--from` or `--to`: a date, with or without a time of day.
    pub fn typed(text: &str) -> Result<Self, Invalid> {
        let mut whole = text.to_owned();
        if !text.contains(':') {
            whole += " 00:00";
        }
        match TimeReader::default().read(&whole) {
            Ok(stamp) => Ok(stamp.time),
            Err(_) => Err(invalid!("'{text}' is not a date and time")
                .advise("Write it as 2026-12-20T09:30, or as 2026-12-20 for midnight.")),
        }
    }
}

/// A time in a slave's log, with its distance from the first record. Unlike the clock, that
/// distance never runs backwards.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Moment {
    pub time: Time,
    pub elapsed: Millis,
}

#[derive(Debug, Clone, Copy)]
pub struct Stamp {
    pub time: Time,
    pub has_seconds: bool,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum DateOrder {
    DayFirst,
    MonthFirst,
}

/// Reads the times of one file. A date such as 20/12/2026 settles the order of those after it.
#[derive(Default)]
pub struct TimeReader {
    order: Option<DateOrder>,
}

impl TimeReader {
    pub fn read(&mut self, text: &str) -> Result<Stamp, Invalid> {
        let unreadable = || invalid!("'{text}' is not a date and time").advise(USE_THE_ORIGINAL);
        let Some(parts) = Parts::of(text) else {
            return Err(unreadable());
        };
        let [first, second, third] = parts.date;
        let [year, month, day] = if first > 999 {
            [first, second, third]
        } else if third <= 999 {
            return Err(invalid!("'{text}' has no year of four digits").advise(USE_THE_ORIGINAL));
        } else if self.order_of(text, &parts)? == DateOrder::DayFirst {
            [third, second, first]
        } else {
            [third, first, second]
        };
        let Some(midnight) = midnight(year, month, day) else {
            return Err(unreadable());
        };
        let time = Time {
            wall: midnight + parts.time_of_day,
            offset: parts.offset,
        };
        Ok(Stamp {
            time,
            has_seconds: parts.has_seconds,
        })
    }

    fn order_of(&mut self, text: &str, parts: &Parts) -> Result<DateOrder, Invalid> {
        let [first, second, _] = parts.date;
        let shown = if first > 12 || parts.is_dotted {
            DateOrder::DayFirst
        } else if second > 12 {
            DateOrder::MonthFirst
        } else if let Some(order) = self.order {
            order
        } else if first == second {
            return Ok(DateOrder::DayFirst);
        } else {
            let error = invalid!("the date in '{text}' could have its day or its month first");
            return Err(error.advise(USE_THE_ORIGINAL));
        };
        Ok(*self.order.get_or_insert(shown))
    }
}

/// The error for a log whose records can't be told apart by their times.
pub fn lost_seconds() -> Invalid {
    invalid!("the times have lost their seconds, as when a spreadsheet saves a log")
        .advise(USE_THE_ORIGINAL)
}

fn midnight(year: i64, month: i64, day: i64) -> Option<Millis> {
    let (year, month, day) = (year.try_into(), month.try_into(), day.try_into());
    let date = DateTime::new(year.ok()?, month.ok()?, day.ok()?, 0, 0, 0, 0).ok()?;
    date.duration_since(EPOCH).as_millis().try_into().ok()
}

/// A date and time whose day, month and year are yet to be told apart.
struct Parts {
    date: [i64; 3],
    /// Wherever dates have dots, the day comes before the month.
    is_dotted: bool,
    time_of_day: Millis,
    has_seconds: bool,
    offset: Option<Millis>,
}

impl Parts {
    fn of(text: &str) -> Option<Self> {
        let mut rest = Cursor(text.trim());
        let first = rest.number()?;
        let is_dotted = rest.0.starts_with('.');
        rest.skip_any(&["-", "/", ".", "年"])?;
        let second = rest.number()?;
        rest.skip_any(&["-", "/", ".", "月"])?;
        let third = rest.number()?;
        rest.skip_any(&["T", "t", "日", ",", " "])?;

        let mut half_day = rest.half_day();
        let mut hour = rest.number()?;
        rest.skip_any(&[":"])?;
        let minute = rest.number()?;
        let has_seconds = rest.skip_any(&[":"]).is_some();
        let seconds = if has_seconds { rest.seconds()? } else { 0 };
        half_day = half_day.or(rest.half_day());
        if let Some(first_hour) = half_day {
            hour = hour % 12 + first_hour;
        }
        let offset = match rest.0.trim() {
            "" => None,
            zone => Some(offset(zone)?),
        };
        if hour > 23 || minute > 59 || seconds >= MINUTE {
            return None;
        }
        Some(Self {
            date: [first, second, third],
            is_dotted,
            time_of_day: hour * HOUR + minute * MINUTE + seconds,
            has_seconds,
            offset,
        })
    }
}

/// `Z`, `+08:00`, `-0500` and the like.
fn offset(zone: &str) -> Option<Millis> {
    let mut rest = Cursor(zone);
    if rest.skip_any(&["Z", "z", "UTC", "GMT"]).is_some() && rest.0.is_empty() {
        return Some(0);
    }
    let sign = if rest.0.starts_with('-') { -1 } else { 1 };
    rest.skip_any(&["+", "-"])?;
    let is_packed = rest.0.len() == 4 && !rest.0.contains(':');
    let mut hours = rest.number()?;
    let mut minutes = 0;
    if is_packed {
        minutes = hours % 100;
        hours /= 100;
    } else if rest.skip_any(&[":"]).is_some() {
        minutes = rest.number()?;
    }
    if !rest.0.is_empty() || hours > 23 || minutes > 59 {
        return None;
    }
    Some(sign * (hours * HOUR + minutes * MINUTE))
}

/// The text that is still to be read.
struct Cursor<'a>(&'a str);

impl<'a> Cursor<'a> {
    fn digits(&mut self) -> &'a str {
        let count = self.0.bytes().take_while(u8::is_ascii_digit).count();
        let (digits, rest) = self.0.split_at(count);
        self.0 = rest;
        digits
    }

    fn number(&mut self) -> Option<i64> {
        let number: u16 = self.digits().parse().ok()?;
        Some(number.into())
    }

    /// Passes one of these words, and any spaces after it.
    fn skip_any(&mut self, words: &[&str]) -> Option<()> {
        for word in words {
            if let Some(rest) = self.0.strip_prefix(word) {
                self.0 = rest.trim_start();
                return Some(());
            }
        }
        None
    }

    fn seconds(&mut self) -> Option<Millis> {
        let mut millis = self.number()? * SECOND;
        if self.skip_any(&[".", ","]).is_some() {
            for (digit, weight) in self.digits().bytes().zip([100, 10, 1]) {
                millis += Millis::from(digit - b'0') * weight;
            }
        }
        Some(millis)
    }

    /// The first hour of the half day that is named next.
    fn half_day(&mut self) -> Option<i64> {
        self.0 = self.0.trim_start();
        if self.skip_any(&["AM", "am", "上午"]).is_some() {
            return Some(0);
        }
        self.skip_any(&["PM", "pm", "下午"])?;
        Some(12)
    }
}
