//! Gives each frame its meaning, and its values their names.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::damage;
use super::explained::{Explained, Role};
use super::shape::{self, CRC_LEN, HEADER_LEN};
use super::transactions::{Answered, Transaction, Transactions};
use crate::device::Identity;
use crate::map::{Model, Reading, catalogue};
use crate::modbus::frame::{self, Length};
use crate::modbus::function::EXCEPTION_FLAG;
use crate::modbus::split::{Piece, Splitter};
use crate::modbus::{Exception, Image, Request, Slave, Span, Table};

pub struct Decoder {
    pub(super) splitter: Splitter,
    pub(super) transactions: Transactions,
    model: Option<Arc<Model>>,
    /// What function 17 replies in the traffic have shown.
    identified: BTreeMap<Slave, Option<Arc<Model>>>,
}

impl Decoder {
    pub fn new(model: Option<Arc<Model>>) -> Self {
        Self {
            splitter: Splitter::default(),
            transactions: Transactions::default(),
            model,
            identified: BTreeMap::new(),
        }
    }

    /// Takes the next bytes of an RTU line, and returns the frames that they complete.
    pub fn push(&mut self, bytes: &[u8]) -> Vec<Explained> {
        let pieces = self.splitter.push(bytes);
        self.explain_all(pieces)
    }

    /// Ends a burst of traffic: what is incomplete now stays so.
    pub fn flush(&mut self) -> Vec<Explained> {
        let pieces = self.splitter.flush();
        self.explain_all(pieces)
    }

    pub fn is_idle(&self) -> bool {
        self.splitter.is_idle()
    }

    fn explain_all(&mut self, pieces: Vec<Piece>) -> Vec<Explained> {
        let mut explained = Vec::new();
        for piece in pieces {
            explained.extend(self.explain_rtu(&piece));
        }
        explained
    }

    pub(super) fn explain_rtu(&mut self, piece: &Piece) -> Vec<Explained> {
        let slave = Slave(piece.bytes()[0]);
        let mut explained = match piece {
            Piece::Damaged(bytes) => return damage::explain_rtu(bytes),
            Piece::Request(bytes, request) => explain_request(bytes, request),
            Piece::Reply(bytes, request) => {
                self.explain_reply(bytes, slave, frame::pdu(bytes), request.as_ref())
            }
        };
        explained.meaning = if slave == Slave::BROADCAST {
            format!("broadcast: {}", explained.meaning)
        } else {
            format!("slave {slave}: {}", explained.meaning)
        };
        self.name_values(slave, &mut explained);
        vec![explained]
    }

    /// Takes one whole frame, whose header has been checked.
    pub(super) fn explain_tcp(&mut self, bytes: &[u8]) -> Explained {
        let slave = Slave(bytes[HEADER_LEN]);
        let pdu = &bytes[HEADER_LEN + 1..];
        let id = u16::from_be_bytes([bytes[0], bytes[1]]);
        let transaction = Transaction { id, slave };
        let mut explained = match self.transactions.close(transaction, pdu) {
            Answered::Request(request) => self.explain_reply(bytes, slave, pdu, Some(&request)),
            Answered::Nothing if is_tcp_request(bytes) => {
                let request = Request::parse(pdu);
                let explained = explain_request(bytes, &request);
                self.transactions.open(transaction, request);
                explained
            }
            _ => self.explain_reply(bytes, slave, pdu, None),
        };
        explained.transaction = Some(id);
        explained.meaning = format!("slave {slave}: {}", explained.meaning);
        self.name_values(slave, &mut explained);
        explained
    }

    fn explain_reply(
        &mut self,
        bytes: &[u8],
        slave: Slave,
        pdu: &[u8],
        request: Option<&Request>,
    ) -> Explained {
        let mut reply = Explained::new(bytes, Role::Reply, String::new());
        if let [function @ EXCEPTION_FLAG..=0xFF, code] = *pdu {
            let function = function & !EXCEPTION_FLAG;
            let exceptions = match &self.model {
                Some(model) => model.exceptions.clone(),
                None => catalogue::unidentified_exceptions(),
            };
            let meaning = exceptions.explain(Exception(code));
            reply.meaning = format!("{meaning} to function {function:02}");
            return reply;
        }
        if let Some(identity) = Identity::parse(pdu) {
            self.learn_model(slave, &identity);
            reply.meaning = describe_identity(&identity);
            return reply;
        }
        let function = pdu.first().copied().unwrap_or(0);
        // What follows the function code and the byte count.
        let data = pdu.get(2..).unwrap_or_default();
        match request {
            Some(request) => {
                reply.meaning = request.describe_reply(pdu);
                if let Request::Read(span) = request {
                    reply.span = Some(*span);
                    reply.words = frame::unpack(data, span.table());
                    reply.words.truncate(span.count().into());
                }
            }
            None if (1..=4).contains(&function) => {
                // Both tables of bits are packed alike, and so are both of registers.
                let table = if function <= 2 { Table::Do } else { Table::Hr };
                reply.words = frame::unpack(data, table);
                reply.meaning = format!(
                    "reply to function {function:02}; without its request the addresses are unknown"
                );
            }
            None => {
                reply.meaning =
                    format!("reply to function {function:02}, whose request was not seen");
            }
        }
        reply
    }

    fn model_of(&self, slave: Slave) -> Option<&Arc<Model>> {
        self.identified.get(&slave).unwrap_or(&self.model).as_ref()
    }

    fn name_values(&self, slave: Slave, explained: &mut Explained) {
        let (Some(model), Some(span)) = (self.model_of(slave), explained.span) else {
            return;
        };
        let readings = readings(model, span, &explained.words);
        if readings
            .iter()
            .any(|reading| reading.point.variant.is_some())
        {
            explained.meaning += " (unread: the scale depends on the Device Number, and no \
                                  function 17 reply has been seen)";
        }
        explained.readings = readings;
    }

    /// A slave's own word outranks --model, which on a mixed bus fits only some.
    fn learn_model(&mut self, slave: Slave, identity: &Identity) {
        let product = identity.product.as_deref().unwrap_or_default();
        let known = catalogue::by_product(product);
        let model = match (&self.model, known.as_slice()) {
            (Some(named), _) if named.identification.has_product(product) => Some(named.clone()),
            (Some(named), []) if named.identification.fingerprint().is_none() => {
                Some(named.clone())
            }
            (_, [only]) => Some(only.clone()),
            (_, several) => catalogue::stand_in(several),
        };
        let model = model.map(|model| model.for_device_number(identity.device_number));
        self.identified.insert(slave, model);
    }
}

fn is_tcp_request(bytes: &[u8]) -> bool {
    let body = shape::as_rtu(bytes);
    match frame::request_length(&body) {
        Length::Known(length) => length == body.len() + CRC_LEN,
        Length::Incomplete => false,
        Length::Unknown => body[1] < EXCEPTION_FLAG,
    }
}

fn explain_request(bytes: &[u8], request: &Request) -> Explained {
    let mut explained = Explained::new(bytes, Role::Request, request.to_string());
    if let Some((span, words)) = request.written() {
        explained.span = Some(span);
        explained.words = words;
    }
    explained
}

fn describe_identity(identity: &Identity) -> String {
    let mut parts = Vec::new();
    if let Some(product) = &identity.product {
        parts.push(product.clone());
    }
    if let Some(serial_number) = &identity.serial_number {
        parts.push(format!("serial {serial_number}"));
    }
    if let Some(firmware) = &identity.firmware {
        parts.push(format!("firmware {firmware}"));
    }
    format!("identity: {}", parts.join(", "))
}

fn readings(model: &Model, span: Span, words: &[u16]) -> Vec<Reading> {
    let mut image = Image::default();
    image.put(span, words);
    let mut readings = Vec::new();
    for point in model.points.iter().chain(&model.unnamed_alarms) {
        if !span.contains(point.span) {
            continue;
        }
        let reading = match point.variant {
            Some(_) => Reading::unread(point),
            None => point.read(&image),
        };
        if reading.is_shown() {
            readings.push(reading);
        }
    }
    readings
}
