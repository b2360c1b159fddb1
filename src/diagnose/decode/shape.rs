//! Tells by their shape whether bytes are RTU frames or Modbus TCP frames.

use crate::modbus::frame::{self, Length};
use crate::modbus::function::EXCEPTION_FLAG;

/// A Modbus TCP frame's transaction id, protocol id and length. The slave's address follows.
pub const HEADER_LEN: usize = 6;
pub const CRC_LEN: usize = 2;
/// What the length field counts at most: an address and the longest PDU.
const LONGEST_BODY: usize = frame::MAX_LEN - CRC_LEN;

/// The lengths that an RTU frame which begins so could have, as a request and as a reply.
pub fn rtu_lengths(bytes: &[u8]) -> Vec<usize> {
    let mut lengths = Vec::new();
    for length in [frame::request_length(bytes), frame::reply_length(bytes)] {
        if let Length::Known(length) = length {
            lengths.push(length);
        }
    }
    lengths
}

pub fn has_known_function(bytes: &[u8]) -> bool {
    matches!(frame::request_length(bytes), Length::Known(_))
}

/// The length of the intact RTU frame at the start.
pub fn intact_rtu_length(bytes: &[u8]) -> Option<usize> {
    rtu_lengths(bytes)
        .into_iter()
        .find(|&length| length <= bytes.len() && frame::is_intact(&bytes[..length]))
}

/// What the start of some bytes is, if they are Modbus TCP.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum TcpStart {
    /// A frame of this length, whose header agrees with its function code. It may not all be here.
    Frame(usize),
    /// A header for this length, with a function code that kmb has no length rule for.
    OtherFunction(usize),
    /// Too few bytes to tell.
    Incomplete,
    No,
}

pub fn tcp_start(bytes: &[u8]) -> TcpStart {
    // The protocol id is 0, and so is the high byte of the length.
    if bytes.iter().skip(2).take(3).any(|&byte| byte != 0) {
        return TcpStart::No;
    }
    let [_, _, _, _, _, body_length, _, function, ..] = *bytes else {
        return TcpStart::Incomplete;
    };
    let body_length = usize::from(body_length);
    if !(2..=LONGEST_BODY).contains(&body_length) || function & !EXCEPTION_FLAG == 0 {
        return TcpStart::No;
    }
    let length = HEADER_LEN + body_length;
    if frame::request_length(&[1, function & !EXCEPTION_FLAG]) == Length::Unknown {
        return TcpStart::OtherFunction(length);
    }
    let body = as_rtu(bytes);
    if rtu_lengths(&body).contains(&(body_length + CRC_LEN)) {
        return TcpStart::Frame(length);
    }
    let lacks_count = frame::request_length(&body) == Length::Incomplete
        || frame::reply_length(&body) == Length::Incomplete;
    if lacks_count && bytes.len() < length {
        return TcpStart::Incomplete;
    }
    TcpStart::No
}

/// A Modbus TCP frame's PDU behind an ordinary address, so that the RTU length rules apply to it.
pub fn as_rtu(tcp_frame: &[u8]) -> Vec<u8> {
    let mut body = vec![1];
    body.extend(tcp_frame.iter().skip(HEADER_LEN + 1).take(LONGEST_BODY));
    body
}

/// Whether these bytes are one or more valid frames, with nothing before, between or after them.
pub fn are_whole_frames(bytes: &[u8]) -> bool {
    if bytes.is_empty() {
        return false;
    }
    if rtu_lengths(bytes).is_empty() && frame::is_intact(bytes) {
        return true;
    }
    let mut rest = bytes;
    while !rest.is_empty() {
        let length = match (intact_rtu_length(rest), tcp_start(rest)) {
            (Some(length), _) => length,
            (None, TcpStart::Frame(length)) if length <= rest.len() => length,
            _ => return false,
        };
        rest = &rest[length..];
    }
    true
}
