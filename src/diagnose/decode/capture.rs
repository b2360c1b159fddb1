//! Finds the frames in pasted lines, RTU or Modbus TCP, holding only a few lines at a time.
//!
//! A frame may run over several lines, but damage ends with its line. Modbus TCP has no CRC, so a
//! frame of it counts only if a line's end or another header follows it. Otherwise one that was cut
//! short would take its values from the next.

use std::collections::VecDeque;
use std::sync::Arc;

use super::damage;
use super::decoder::Decoder;
use super::explained::Explained;
use super::shape::{self, CRC_LEN, HEADER_LEN, TcpStart};
use crate::map::Model;
use crate::modbus::split::{Piece, Splitter};
use crate::modbus::{frame, function};

/// The length of the commonest RTU requests, which can also pass for a Modbus TCP frame.
const SHORT_REQUEST: usize = 8;
/// Enough to see the longest Modbus TCP frame, and the header after it.
const LOOKAHEAD: usize = 2 * frame::MAX_LEN;

/// Which way a log says that bytes went.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Side {
    Sent,
    Received,
}

/// Bytes that stood together in a paste.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Run {
    pub bytes: Vec<u8>,
    pub side: Option<Side>,
    /// True for a part of a long line or dump, whose end says nothing about frames.
    pub is_continued: bool,
}

impl Run {
    pub fn new(bytes: Vec<u8>) -> Self {
        Self {
            bytes,
            side: None,
            is_continued: false,
        }
    }
}

/// What to do with the bytes at the front.
enum Next {
    Rtu,
    Tcp(usize),
    DamagedTcp(usize),
    /// More bytes will tell.
    Wait,
}

/// The kind of the last valid frame.
#[derive(PartialEq, Eq)]
enum Framing {
    Unknown,
    Rtu,
    Tcp,
}

pub struct Capture {
    decoder: Decoder,
    framing: Framing,
    /// Bytes that are not yet known to be RTU or Modbus TCP.
    held: VecDeque<u8>,
    /// The position in the whole paste of the first held byte.
    held_from: usize,
    /// The position of the first byte that has not been explained.
    explained_to: usize,
    /// The positions, from there on, at which lines end.
    line_ends: VecDeque<usize>,
    previous: Option<Run>,
    is_ending: bool,
}

impl Capture {
    pub fn new(model: Option<Arc<Model>>) -> Self {
        Self {
            decoder: Decoder::new(model),
            framing: Framing::Unknown,
            held: VecDeque::new(),
            held_from: 0,
            explained_to: 0,
            line_ends: VecDeque::new(),
            previous: None,
            is_ending: false,
        }
    }

    /// Returns the frames that this run completes.
    pub fn push(&mut self, run: Run) -> Vec<Explained> {
        let mut frames = Vec::new();
        if self.is_sent_again(&run) {
            frames = self.finish();
            self.decoder.splitter = Splitter::default();
            self.decoder.transactions.forget();
        }
        self.held.extend(&run.bytes);
        if !run.is_continued {
            self.line_ends.push_back(self.held_from + self.held.len());
        }
        self.previous = Some(run);
        self.explain_held(&mut frames);
        frames
    }

    /// Returns the frames that were still waiting for more bytes.
    pub fn finish(&mut self) -> Vec<Explained> {
        let mut frames = Vec::new();
        self.is_ending = true;
        self.explain_held(&mut frames);
        self.is_ending = false;
        self.flush_rtu(&mut frames);
        frames
    }

    /// Some replies repeat their request. Where a log shows that both were sent, the second is a
    /// retry, and must not pass for an acknowledgement. A log that only listens receives both.
    fn is_sent_again(&self, run: &Run) -> bool {
        if run.side != Some(Side::Sent) || self.previous.as_ref() != Some(run) {
            return false;
        }
        let index = match self.framing {
            Framing::Tcp => HEADER_LEN + 1,
            _ => 1,
        };
        let is_repeated_by_reply = matches!(
            run.bytes.get(index),
            Some(&(function::WRITE_COIL | function::WRITE_REGISTER | function::DIAGNOSTIC))
        );
        is_repeated_by_reply && shape::are_whole_frames(&run.bytes)
    }

    fn explain_held(&mut self, frames: &mut Vec<Explained>) {
        while !self.held.is_empty() {
            match self.next() {
                Next::Wait => return,
                Next::Rtu => {
                    let bytes = self.take(self.first_line_length());
                    let pieces = self.decoder.splitter.push(&bytes);
                    self.explain_rtu(pieces, frames);
                }
                Next::Tcp(length) => {
                    self.flush_rtu(frames);
                    let bytes = self.take(length);
                    frames.push(self.decoder.explain_tcp(&bytes));
                    self.framing = Framing::Tcp;
                    self.advance(length);
                }
                Next::DamagedTcp(length) => {
                    self.flush_rtu(frames);
                    frames.push(damage::explain_tcp(&self.take(length)));
                    // It may have been a request, whose reply would pair with an earlier one.
                    self.decoder.transactions.forget();
                    self.advance(length);
                }
            }
        }
    }

    fn take(&mut self, length: usize) -> Vec<u8> {
        self.held_from += length;
        self.held.drain(..length).collect()
    }

    fn advance(&mut self, length: usize) {
        self.explained_to += length;
        let passed = self
            .line_ends
            .partition_point(|&end| end <= self.explained_to);
        self.line_ends.drain(..passed);
    }

    /// Where lines end among the held bytes.
    fn held_line_ends(&self) -> impl Iterator<Item = usize> {
        let first = self.line_ends.partition_point(|&end| end <= self.held_from);
        self.line_ends
            .range(first..)
            .map(|end| end - self.held_from)
    }

    fn first_line_length(&self) -> usize {
        self.held_line_ends().next().unwrap_or(self.held.len())
    }

    fn next(&self) -> Next {
        let bytes: Vec<u8> = self.held.iter().take(LOOKAHEAD).copied().collect();
        let line = &bytes[..self.first_line_length().min(bytes.len())];
        let is_tcp = self.framing == Framing::Tcp;
        let start = shape::tcp_start(&bytes);
        if is_tcp && start == TcpStart::Frame(line.len()) {
            return Next::Tcp(line.len());
        }
        let is_within_rtu = self.framing == Framing::Rtu && !self.decoder.is_idle();

        if is_within_rtu || shape::intact_rtu_length(&bytes).is_some() {
            return Next::Rtu;
        }
        let is_short_request = line.len() <= SHORT_REQUEST && has_rtu_length(line);
        if is_short_request && !is_tcp {
            return Next::Rtu;
        }

        let length = match start {
            TcpStart::Frame(length) => Some(length),
            TcpStart::OtherFunction(length) if is_tcp => Some(length),
            TcpStart::OtherFunction(length) if length == line.len() && !has_rtu_length(line) => {
                Some(length)
            }
            TcpStart::Incomplete if !self.is_ending => return Next::Wait,
            _ => None,
        };
        if let Some(length) = length
            && let Some(next) = self.check_tcp_end(&bytes, length)
        {
            return next;
        }
        if is_tcp || has_wrong_length_field(line) {
            return Next::DamagedTcp(length_to_next_header(line));
        }
        Next::Rtu
    }

    /// `None` if a frame can't end where its header says.
    fn check_tcp_end(&self, bytes: &[u8], length: usize) -> Option<Next> {
        let mut is_wrapped = false;
        for end in self.held_line_ends() {
            if end == length {
                return Some(Next::Tcp(length));
            }
            if end > length {
                break;
            }
            if matches!(shape::tcp_start(&bytes[end..]), TcpStart::Frame(_)) {
                return None;
            }
            is_wrapped = true;
        }
        if bytes.len() <= length {
            if !self.is_ending {
                return Some(Next::Wait);
            }
            if bytes.len() < length {
                return None;
            }
            return Some(Next::Tcp(length));
        }
        match shape::tcp_start(&bytes[length..]) {
            TcpStart::Frame(_) => Some(Next::Tcp(length)),
            TcpStart::Incomplete if !self.is_ending => Some(Next::Wait),
            // The paste ends within the next frame's header.
            TcpStart::Incomplete if !is_wrapped && bytes.len() >= length + HEADER_LEN => {
                Some(Next::Tcp(length))
            }
            TcpStart::OtherFunction(_) if self.framing == Framing::Tcp && !is_wrapped => {
                Some(Next::Tcp(length))
            }
            _ => None,
        }
    }

    fn flush_rtu(&mut self, frames: &mut Vec<Explained>) {
        let pieces = self.decoder.splitter.flush();
        self.explain_rtu(pieces, frames);
    }

    fn explain_rtu(&mut self, pieces: Vec<Piece>, frames: &mut Vec<Explained>) {
        for piece in pieces {
            let Piece::Damaged(bytes) = &piece else {
                frames.extend(self.decoder.explain_rtu(&piece));
                self.framing = Framing::Rtu;
                self.advance(piece.bytes().len());
                continue;
            };
            let mut rest = bytes.as_slice();
            while !rest.is_empty() {
                let (line, later) = rest.split_at(self.damage_length().min(rest.len()));
                frames.extend(damage::explain_rtu(line));
                self.advance(line.len());
                rest = later;
            }
        }
    }

    /// How far it is to the end of the line. A line of a byte or two says nothing about frames.
    fn damage_length(&self) -> usize {
        for end in &self.line_ends {
            let length = end - self.explained_to;
            if length >= frame::MIN_LEN {
                return length;
            }
        }
        usize::MAX
    }
}

/// Whether a line is as long as an RTU frame with its function code, with or without the CRC.
fn has_rtu_length(line: &[u8]) -> bool {
    let lengths = shape::rtu_lengths(line);
    lengths.contains(&line.len()) || lengths.contains(&(line.len() + CRC_LEN))
}

/// Whether a line would be a Modbus TCP frame, but for the length in its header.
fn has_wrong_length_field(line: &[u8]) -> bool {
    if !matches!(line, [_, _, 0, 0, 0, _, _, 1..=16, _, _, _, ..]) || has_rtu_length(line) {
        return false;
    }
    let body = shape::as_rtu(line);
    shape::rtu_lengths(&body).contains(&(body.len() + CRC_LEN))
}

fn length_to_next_header(line: &[u8]) -> usize {
    for start in 1..line.len() {
        if matches!(shape::tcp_start(&line[start..]), TcpStart::Frame(_)) {
            return start;
        }
    }
    line.len()
}
