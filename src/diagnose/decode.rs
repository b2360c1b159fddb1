//! Explains bus traffic frame by frame, in named values where the model is known.

use std::collections::BTreeMap;
use std::sync::Arc;

use crate::device::Identity;
use crate::input::words::{counted, join};
use crate::map::{Model, Reading, catalogue};
use crate::modbus::frame::{self, Length};
use crate::modbus::split::{Piece, Splitter};
use crate::modbus::{Exception, Image, Request, Slave, Span, function};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Request,
    Reply,
    Invalid,
}

#[derive(Debug, Clone)]
pub struct Explained {
    pub bytes: Vec<u8>,
    pub role: Role,
    pub meaning: String,
    /// For a bad CRC: the right one, in wire order.
    pub right_crc: Option<[u8; 2]>,
    /// The values that it carries, and where they belong if that is known.
    pub words: Vec<u16>,
    pub span: Option<Span>,
    pub readings: Vec<Reading>,
}

impl Explained {
    fn new(bytes: Vec<u8>, role: Role, meaning: String) -> Self {
        Self {
            bytes,
            role,
            meaning,
            right_crc: None,
            words: Vec::new(),
            span: None,
            readings: Vec::new(),
        }
    }
}

pub struct Decoder {
    splitter: Splitter,
    model: Option<Arc<Model>>,
    /// What function 17 replies in the traffic have shown.
    identified: BTreeMap<Slave, Option<Arc<Model>>>,
}

impl Decoder {
    pub fn new(model: Option<Arc<Model>>) -> Self {
        Self {
            splitter: Splitter::default(),
            model,
            identified: BTreeMap::new(),
        }
    }

    pub fn push(&mut self, bytes: &[u8]) -> Vec<Explained> {
        let pieces = self.splitter.push(bytes);
        pieces
            .into_iter()
            .flat_map(|piece| self.explain(piece))
            .collect()
    }

    pub fn flush(&mut self) -> Vec<Explained> {
        let pieces = self.splitter.flush();
        pieces
            .into_iter()
            .flat_map(|piece| self.explain(piece))
            .collect()
    }

    pub fn is_idle(&self) -> bool {
        self.splitter.is_idle()
    }

    /// Pasted lines. A frame may run over several, but damage ends with its line.
    pub fn lines(&mut self, lines: &[Vec<u8>]) -> Vec<Explained> {
        let mut pieces = self.splitter.push(&lines.concat());
        pieces.extend(self.splitter.flush());
        let mut ends = lines.iter().scan(0, |end, line| {
            *end += line.len();
            Some(*end)
        });
        let (mut explained, mut position, mut line_end) = (Vec::new(), 0, 0);
        for piece in pieces {
            let end = position + piece.bytes().len();
            if let Piece::Damaged(bytes) = &piece {
                let start = position;
                while position < end {
                    // Hex with a byte or two a line says nothing about frames.
                    while line_end < end && line_end < position + frame::MIN_LEN {
                        line_end = ends.next().unwrap_or(end);
                    }
                    explained.extend(damaged(&bytes[position - start..line_end.min(end) - start]));
                    position = line_end.min(end);
                }
            } else {
                explained.extend(self.explain(piece));
            }
            position = end;
        }
        explained
    }

    fn explain(&mut self, piece: Piece) -> Vec<Explained> {
        let slave = Slave(piece.bytes()[0]);
        let (mut explained, values) = match piece {
            Piece::Damaged(bytes) => return damaged(&bytes),
            Piece::Request(bytes, request) => (
                Explained::new(bytes, Role::Request, request.to_string()),
                request.written(),
            ),
            Piece::Reply(bytes, request) => self.reply(bytes, request.as_ref()),
        };
        let who = if slave == Slave::BROADCAST {
            "broadcast".to_owned()
        } else {
            format!("slave {slave}")
        };
        explained.meaning = format!("{who}: {}", explained.meaning);
        if let Some((span, words)) = values {
            let model = self.identified.get(&slave).unwrap_or(&self.model);
            explained.readings = model
                .as_ref()
                .map(|model| readings(model, span, &words))
                .unwrap_or_default();
            if explained
                .readings
                .iter()
                .any(|reading| reading.point.variant.is_some())
            {
                explained.meaning.push_str(
                    " (unread: the scale depends on the Device Number, and no function 17 reply has been seen)",
                );
            }
            (explained.span, explained.words) = (Some(span), words);
        }
        vec![explained]
    }

    fn reply(
        &mut self,
        bytes: Vec<u8>,
        request: Option<&Request>,
    ) -> (Explained, Option<(Span, Vec<u16>)>) {
        let (slave, pdu) = (Slave(bytes[0]), frame::pdu(&bytes).to_vec());
        let mut explained = Explained::new(bytes, Role::Reply, String::new());
        let mut values = None;
        explained.meaning = match (&pdu[..], request, Identity::parse(&pdu)) {
            ([code @ function::EXCEPTION_FLAG..=0xFF, exception], ..) => {
                format!(
                    "{} to function {:02}",
                    Exception(*exception),
                    code & !function::EXCEPTION_FLAG
                )
            }
            (_, _, Some(identity)) => {
                self.learn(slave, &identity);
                let parts = [
                    ("", identity.product),
                    ("serial ", identity.serial_number),
                    ("firmware ", identity.firmware),
                ];
                format!(
                    "identity: {}",
                    join(
                        parts
                            .into_iter()
                            .filter_map(|(what, text)| Some(format!("{what}{}", text?))),
                        ", "
                    )
                )
            }
            ([_, _, data @ ..], Some(request @ Request::Read(span)), _) => {
                let mut words = frame::unpack(data, span.table().holds_bits());
                words.truncate(span.count().into());
                values = Some((*span, words));
                request.describe_reply(&pdu)
            }
            (_, Some(request), _) => request.describe_reply(&pdu),
            ([code @ 1..=4, _, data @ ..], None, _) => {
                explained.words = frame::unpack(data, *code <= 2);
                format!(
                    "reply to function {code:02}; without its request the addresses are unknown"
                )
            }
            (other, ..) => format!(
                "reply to function {:02}, whose request was not seen",
                other.first().unwrap_or(&0)
            ),
        };
        (explained, values)
    }

    /// A slave's own word outranks --model, which on a mixed bus fits only some.
    fn learn(&mut self, slave: Slave, identity: &Identity) {
        let product = identity.product.as_deref().unwrap_or_default();
        let known = catalogue::by_product(product);
        let model = match (&self.model, &known[..]) {
            (Some(named), _)
                if named.identification.has_product(product)
                    || (known.is_empty() && named.identification.fingerprint().is_none()) =>
            {
                Some(named.clone())
            }
            (_, [only]) => Some(only.clone()),
            (_, several) => catalogue::stand_in(several),
        };
        self.identified.insert(
            slave,
            model.map(|model| model.for_device_number(identity.device_number)),
        );
    }
}

fn readings(model: &Model, span: Span, words: &[u16]) -> Vec<Reading> {
    let mut image = Image::default();
    image.put(span, words);
    let inside = model
        .points
        .iter()
        .chain(&model.unnamed_alarms)
        .filter(|point| span.contains(point.span));
    inside
        .map(|point| {
            if point.variant.is_some() {
                Reading::unread(point)
            } else {
                point.read(&image)
            }
        })
        .filter(Reading::is_shown)
        .collect()
}

/// Says what is wrong with bytes that hold no intact frame.
fn damaged(mut bytes: &[u8]) -> Vec<Explained> {
    let mut explained = Vec::new();
    while !bytes.is_empty() {
        let lengths: Vec<usize> = [frame::request_length(bytes), frame::reply_length(bytes)]
            .into_iter()
            .filter_map(|length| {
                if let Length::Known(length) = length {
                    Some(length)
                } else {
                    None
                }
            })
            .collect();
        let swapped = lengths
            .iter()
            .copied()
            .find(|&length| bytes.get(..length).is_some_and(has_swapped_crc));
        let (first, rest) = bytes.split_at(swapped.unwrap_or(bytes.len()));
        explained.push(one_damaged(first, &lengths));
        bytes = rest;
    }
    explained
}

fn has_swapped_crc(bytes: &[u8]) -> bool {
    bytes
        .split_last_chunk()
        .is_some_and(|(body, &[first, second])| frame::crc(body) == [second, first])
}

fn one_damaged(bytes: &[u8], lengths: &[usize]) -> Explained {
    let invalid = |meaning, right_crc| Explained {
        right_crc,
        ..Explained::new(bytes.to_vec(), Role::Invalid, meaning)
    };
    let (body, sent) = bytes.split_at(bytes.len().saturating_sub(2));
    let right = frame::crc(body);
    if frame::is_intact(bytes) && lengths.is_empty() {
        Explained::new(
            bytes.to_vec(),
            Role::Request,
            format!(
                "slave {}: function {:02}, which kmb does not decode; the CRC is right",
                bytes[0], bytes[1]
            ),
        )
    } else if lengths.contains(&(bytes.len() + 2)) && !lengths.contains(&bytes.len()) {
        let missing = frame::crc(bytes);
        invalid(
            format!(
                "incomplete frame: the CRC is missing, and would be {}",
                frame::hex(&missing)
            ),
            Some(missing),
        )
    } else if bytes.len() < frame::MIN_LEN || bytes.len() > frame::MAX_LEN {
        invalid(
            format!("{}, which no frame has", counted(bytes.len(), "stray byte")),
            None,
        )
    } else if !lengths.is_empty() && !lengths.contains(&bytes.len()) {
        let fitting = join(lengths, " or ");
        invalid(
            format!(
                "wrong length: {} bytes, where its function code calls for {fitting}",
                bytes.len()
            ),
            None,
        )
    } else {
        let swapped = if has_swapped_crc(bytes) {
            ". Its two bytes are swapped: the low byte goes first"
        } else {
            ""
        };
        invalid(
            format!(
                "bad CRC: it is {} and should be {}{swapped}",
                frame::hex(sent),
                frame::hex(&right)
            ),
            Some(right),
        )
    }
}
