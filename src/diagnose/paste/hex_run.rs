//! Finds the run of hex bytes among the words and numbers of a line.

use std::ops::Range;

use super::token::{self, Token};
use crate::diagnose::decode::{Run, are_whole_frames, has_known_function};
use crate::diagnose::hex;
use crate::input::Problem;
use crate::modbus::frame;

/// How many numbers, such as a counter and a length, may stand right before a frame.
const MOST_LEADING: usize = 3;

/// Hex tokens with only separators between them.
type Stretch = Range<usize>;

pub struct Search<'a> {
    tokens: &'a [Token<'a>],
    /// True if the line is hex and separators alone.
    is_plain: bool,
    /// The bytes of the last labelled lines, which this one may quote.
    earlier: &'a [u8],
    /// How many numbers stood before the last valid frame that had any. A search may change it.
    pub counters: usize,
}

impl<'a> Search<'a> {
    pub fn new(tokens: &'a [Token<'a>], earlier: &'a [u8], counters: usize) -> Self {
        Self {
            tokens,
            earlier,
            is_plain: tokens
                .iter()
                .all(|token| token.is_hex() && token.is_joined()),
            counters,
        }
    }

    /// Nothing, if the line is only words.
    pub fn runs(&mut self) -> Result<Vec<Run>, Problem> {
        let mut whole = Vec::new();
        let mut others = Vec::new();
        for stretch in self.stretches() {
            match self.whole_frames_in(&stretch) {
                Some(frames) => whole.push(frames),
                None => others.push(stretch),
            }
        }
        if whole.len() + others.len() > 1 {
            others.retain(|other| !self.is_quotation(other));
        }
        if whole.is_empty() {
            return self.damaged_run(&others);
        }
        for other in &others {
            if other.len() >= frame::MIN_LEN && self.looks_like_bytes(other) {
                return Err(two_runs());
            }
        }
        Ok(whole.into_iter().map(|frames| self.run(frames)).collect())
    }

    /// Whether a stretch only repeats earlier bytes, as in `recv: 0x7c 0xad old_data: 0x2 0x4`.
    fn is_quotation(&self, stretch: &Stretch) -> bool {
        !self.follows_label(stretch) && is_part_of(&self.bytes(stretch), self.earlier)
    }

    fn run(&self, stretch: Stretch) -> Run {
        let mut run = Run::new(self.bytes(&stretch));
        run.side = token::last_side(&self.tokens[..=stretch.start]);
        run
    }

    fn bytes(&self, stretch: &Stretch) -> Vec<u8> {
        token::bytes_of(&self.tokens[stretch.clone()])
    }

    fn stretches(&self) -> Vec<Stretch> {
        let mut stretches: Vec<Stretch> = Vec::new();
        for (index, token) in self.tokens.iter().enumerate() {
            if !token.is_hex() {
                continue;
            }
            match stretches.last_mut() {
                Some(last) if last.end == index && token.is_joined() => last.end += 1,
                _ => stretches.push(index..index + 1),
            }
        }
        stretches
    }

    /// The valid frames in a stretch, if all else in it is numbers that are set apart from them.
    /// A byte that is written like the others always stays, since junk on the line is a finding.
    fn whole_frames_in(&mut self, stretch: &Stretch) -> Option<Stretch> {
        for leading in 0..=MOST_LEADING {
            for trailing in 0..=1 {
                if leading + trailing >= stretch.len() {
                    continue;
                }
                let frames = stretch.start + leading..stretch.end - trailing;
                if leading > 0 && !self.is_prefix(stretch.start, &frames) {
                    continue;
                }
                if trailing > 0
                    && !self.is_followed_by_number(&frames)
                    && !self.could_be_word(&self.tokens[frames.end])
                {
                    continue;
                }
                if are_whole_frames(&self.bytes(&frames)) {
                    if leading > 0 {
                        self.counters = leading;
                    }
                    return Some(frames);
                }
            }
        }
        None
    }

    /// Whether the tokens from `start` up to the frames are numbers, and not bytes.
    fn is_prefix(&self, start: usize, frames: &Stretch) -> bool {
        let numbers = &self.tokens[start..frames.start];
        if numbers.iter().all(|token| self.could_be_word(token)) {
            return true;
        }
        if !numbers.iter().all(could_be_number) {
            return false;
        }
        let last = &self.tokens[frames.start - 1];
        let is_bytewise = self.tokens[frames.clone()].iter().all(Token::is_byte);
        // A lone 0 is a byte from a program that prints no leading zeros.
        let is_unlike_byte = last.text.len() != 2 && last.text != "0";
        let is_other_width = is_unlike_byte && (is_bytewise || !self.is_plain);
        let is_length = !self.is_plain && self.is_length_of(last, frames);
        let is_time = numbers.len() > 1 && last.gap == ":" && self.tokens[frames.start].gap != ":";
        is_other_width || is_length || is_time || self.is_set_off(frames)
    }

    /// Whether punctuation stands before a stretch that does not stand within it: `12: 01 03`.
    fn is_set_off(&self, stretch: &Stretch) -> bool {
        let before = self.tokens[stretch.start].punctuation();
        let within = &self.tokens[stretch.start + 1..stretch.end];
        before.contains([':', '-', ']', ')', '>'])
            && within.iter().all(|token| token.punctuation() != before)
    }

    /// As in `01 11 C0 2C (4)`.
    fn is_followed_by_number(&self, frames: &Stretch) -> bool {
        let number = &self.tokens[frames.end];
        let last_byte = &self.tokens[frames.end - 1];
        let is_set_off =
            !number.punctuation().is_empty() && number.punctuation() != last_byte.punctuation();
        let is_unlike_byte = number.text.len() != 2 || self.is_length_of(number, frames);
        could_be_number(number) && is_set_off && is_unlike_byte
    }

    /// In a sentence, `a` and `dead` are words.
    fn could_be_word(&self, token: &Token) -> bool {
        let is_letters = token
            .text
            .bytes()
            .all(|letter| letter.is_ascii_alphabetic());
        !self.is_plain && is_letters && token.text.len() != 2
    }

    fn is_length_of(&self, number: &Token, frames: &Stretch) -> bool {
        number.text.parse() == Ok(self.bytes(frames).len())
    }

    /// The bytes of a line with no valid frame: a damaged one, or a part of one.
    fn damaged_run(&self, stretches: &[Stretch]) -> Result<Vec<Run>, Problem> {
        if self.is_hex_with_slip()
            && let Some(slip) = self.tokens.iter().find(|token| token.is_word())
        {
            return Err(Problem::without_advice(hex::complaint(slip.text)));
        }
        let mut candidates = Vec::new();
        for stretch in stretches {
            let is_alone = stretches.len() == 1 && !self.has_words();
            let stretch = self.without_counters(stretch);
            if is_alone || self.is_labelled_rest(&stretch) || self.looks_like_bytes(&stretch) {
                candidates.push(stretch);
            }
        }
        for candidate in &candidates {
            self.check_edges(candidate)?;
        }
        match &candidates[..] {
            [] => Ok(Vec::new()),
            [only] => Ok(vec![self.run(only.clone())]),
            _ => Err(two_runs()),
        }
    }

    fn has_words(&self) -> bool {
        self.tokens
            .iter()
            .any(|token| token.is_word() || token.gap.contains(char::is_alphabetic))
    }

    /// Whether the line would be all bytes and stamps, but for a slip of the finger.
    fn is_hex_with_slip(&self) -> bool {
        let mut has_slip = false;
        for token in self.tokens {
            if token.is_word() && !(token.is_mistyped() && token.is_joined()) {
                return false;
            }
            has_slip |= token.is_word();
        }
        has_slip
    }

    /// Drops first numbers that are plainly no bytes, as in `000120-01 03 00`.
    fn without_counters(&self, stretch: &Stretch) -> Stretch {
        for leading in 1..=MOST_LEADING.min(stretch.len() - 1) {
            let rest = stretch.start + leading..stretch.end;
            let last = &self.tokens[rest.start - 1];
            if !could_be_number(last) {
                break;
            }
            if !self.tokens[rest.clone()].iter().all(Token::is_byte) {
                continue;
            }
            let is_certain = last.text.len() > 2 && self.is_set_off(&rest);
            let is_likely = rest.len() > 1 && !self.is_plain && self.is_set_off(&rest);
            let is_as_before = leading == self.counters && self.is_prefix(stretch.start, &rest);
            if is_certain || is_likely || (is_as_before && rest.len() > 1) {
                return rest;
            }
        }
        stretch.clone()
    }

    /// Whether a stretch is all that follows a label such as `RX:`, or is plainly hex after it.
    fn is_labelled_rest(&self, stretch: &Stretch) -> bool {
        let is_prefixed = self.tokens[stretch.start].text.starts_with("0x");
        self.follows_label(stretch) && (stretch.end == self.tokens.len() || is_prefixed)
    }

    fn follows_label(&self, stretch: &Stretch) -> bool {
        if self.tokens[stretch.start].side_before().is_some() {
            return true;
        }
        match self.tokens[..stretch.start].last() {
            Some(before) => token::side_of(before.text).is_some(),
            None => false,
        }
    }

    /// Whether a stretch among words is written as bytes are, and not as a sentence's numbers.
    fn looks_like_bytes(&self, stretch: &Stretch) -> bool {
        let tokens = &self.tokens[stretch.clone()];
        let is_labelled = token::last_side(&self.tokens[..=stretch.start]).is_some();
        if let [only] = tokens {
            let bytes = self.bytes(stretch);
            let is_number = could_be_number(only) || only.text.starts_with("0x");
            return bytes.len() >= frame::MIN_LEN && has_known_function(&bytes) && !is_number;
        }
        let mut count = 0;
        let mut is_unlike_numbers = false;
        for token in tokens {
            if token.is_byte() {
                count += 1;
                is_unlike_numbers |= !token.is_decimal() || token.text.starts_with('0');
            }
        }
        let is_at_edge = stretch.start == 0 || stretch.end == self.tokens.len();
        if tokens.len() >= frame::MIN_LEN {
            count >= 2 && (is_unlike_numbers || is_labelled)
        } else {
            count == tokens.len() && is_unlike_numbers && (is_at_edge || is_labelled)
        }
    }

    /// Refuses a damaged run if it is not clear where it begins and ends.
    fn check_edges(&self, stretch: &Stretch) -> Result<(), Problem> {
        let tokens = &self.tokens[stretch.clone()];
        let (first, rest) = (&tokens[0], &tokens[1..]);
        let Some(second) = rest.first() else {
            return Ok(());
        };
        let is_slip = |neighbour: &Token, gap: &str| {
            let is_short_word = neighbour.is_word() && neighbour.text.len() == 2;
            let is_label = token::side_of(neighbour.text).is_some();
            gap == second.gap && !is_label && (neighbour.is_mistyped() || is_short_word)
        };
        if let Some(before) = self.tokens[..stretch.start].last()
            && is_slip(before, first.gap)
            && !matches!(before.text, "AM" | "PM")
        {
            return Err(Problem::without_advice(hex::complaint(before.text)));
        }
        if let Some(after) = self.tokens.get(stretch.end)
            && is_slip(after, after.gap)
        {
            return Err(Problem::without_advice(hex::complaint(after.text)));
        }
        // One token that is written unlike all the others.
        let odd_one = match tokens {
            [first, rest @ ..] if rest.iter().all(Token::is_byte) => first,
            [rest @ .., last] if rest.iter().all(Token::is_byte) && self.could_be_word(last) => {
                last
            }
            _ => return Ok(()),
        };
        let is_number = could_be_number(odd_one) && odd_one.text.len() != 2 && !self.is_plain;
        if is_number || self.could_be_word(odd_one) {
            return Err(Problem::new(
                format!(
                    "cannot tell whether {} belongs to the bytes beside it",
                    odd_one.text
                ),
                "Paste the bytes alone.",
            ));
        }
        Ok(())
    }
}

/// A frame without spaces can be all digits too, as `010300260003` is.
fn could_be_number(token: &Token) -> bool {
    let is_like_frame = match &token.bytes {
        Some(bytes) => bytes.len() >= frame::MIN_LEN && has_known_function(bytes),
        None => false,
    };
    token.is_decimal() && !(is_like_frame && token.text.starts_with('0'))
}

/// `part` must not be empty.
pub fn is_part_of(part: &[u8], whole: &[u8]) -> bool {
    whole.windows(part.len()).any(|window| window == part)
}

fn two_runs() -> Problem {
    Problem::new(
        "this line has several runs of hex, and not all are valid frames",
        "Put each frame on a line of its own, without the other numbers.",
    )
}
