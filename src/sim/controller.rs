//! Answers requests as the manuals say, with their limits and exceptions.

use std::collections::VecDeque;
use std::sync::Arc;

use tokio::time::Instant;

use super::machine::Machine;
use super::spec::Spec;
use crate::device::Identity;
use crate::input::Invalid;
use crate::input::document::Node;
use crate::map::{Point, Scope};
use crate::modbus::{Exception, Request, Span, Table, frame, function};

pub struct Controller {
    pub spec: Spec,
    pub machine: Machine,
    /// Acknowledged writes that the module has yet to pass on.
    pending: VecDeque<(Instant, Span, Vec<u16>)>,
}

impl Controller {
    pub fn new(spec: Spec, plausible: &Node) -> Result<Self, Invalid> {
        Ok(Self {
            machine: Machine::new(&spec, plausible)?,
            spec,
            pending: VecDeque::new(),
        })
    }

    /// A Kutai module has its own exception codes, and answers whatever it is asked.
    fn is_kutai(&self) -> bool {
        self.spec.model.identification.product_name().is_some()
    }

    /// The reply's PDU, or `None` for silence.
    pub fn answer(&mut self, request: &Request, now: Instant) -> Option<Vec<u8>> {
        while let Some((_, span, words)) =
            self.pending.front().filter(|write| write.0 <= now).cloned()
        {
            self.pending.pop_front();
            self.carry_out(span, &words);
        }
        let result = match self.spec.exception {
            Some(exception) => Err(exception),
            None if self.spec.model.supports(request.function()) => self.serve(request, now),
            None if self.spec.model.identification.fingerprint().is_none() => {
                Err(Exception::ILLEGAL_FUNCTION)
            }
            // SmartGen's manuals promise both an exception and silence. Silence is the harder case.
            None => return None,
        };
        Some(result.unwrap_or_else(|exception| {
            vec![request.function() | function::EXCEPTION_FLAG, exception.0]
        }))
    }

    fn serve(&mut self, request: &Request, now: Instant) -> Result<Vec<u8>, Exception> {
        let bad_count = if self.is_kutai() {
            Exception::BAD_COUNT
        } else {
            Exception::ILLEGAL_VALUE
        };
        let protocol = &self.spec.model.protocol;
        match request {
            Request::Read(span)
                if !span.table().holds_bits() && span.count() > protocol.max_read =>
            {
                return Err(bad_count);
            }
            Request::Read(span) => return self.read(*span),
            Request::WriteMany(span, _) if span.count() > protocol.max_write => {
                return Err(bad_count);
            }
            Request::Identify => return Ok(self.identity().to_pdu()),
            Request::Other(1..=4 | function::WRITE_REGISTERS, _) => return Err(bad_count),
            Request::Other(..) => return Err(Exception::ILLEGAL_VALUE),
            _ => {}
        }
        if let Some((span, words)) = request.written() {
            self.check_write(span, &words)?;
            self.pending.extend(
                self.spec
                    .write_delay
                    .map(|delay| (now + delay, span, words)),
            );
        }
        request.acknowledgement().ok_or(Exception::ILLEGAL_FUNCTION)
    }

    fn has(&self, table: Table, address: u16) -> bool {
        self.spec.model.listed.contains(&(table, address))
            && !self.spec.missing.contains(&Span::single(table, address))
    }

    fn read(&mut self, span: Span) -> Result<Vec<u8>, Exception> {
        let table = span.table();
        // Kutai's examples read past the last bit, and get zeros.
        let needed = if table.holds_bits() && self.is_kutai() {
            Span::single(table, span.first())
        } else {
            span
        };
        if !needed.addresses().all(|address| self.has(table, address))
            || self
                .spec
                .missing
                .iter()
                .any(|missing| missing.overlaps(span))
        {
            return Err(Exception::ILLEGAL_ADDRESS);
        }
        if table == Table::Hr {
            self.machine.tick();
        }
        let word = |address| {
            self.machine
                .image
                .get(Span::single(table, address))
                .map_or(0, |words| words[0])
        };
        let data = frame::pack(
            &span.addresses().map(word).collect::<Vec<_>>(),
            table.holds_bits(),
        );
        Ok([vec![table.read_function(), data.len() as u8], data].concat())
    }

    fn identity(&self) -> Identity {
        let serial = |prefix| Some(format!("{prefix}{:03}", self.spec.slave.0));
        Identity {
            manufacturer: Some("KUTAI Electronics".to_owned()),
            product: self.spec.product.clone(),
            serial_number: serial("SIMULATED"),
            firmware: Some("02.30".to_owned()),
            module_serial_number: serial("SIMMODULE"),
            module_firmware: Some("01.01".to_owned()),
            device_type: 0x11,
            device_number: self.spec.device_number,
            running: Some(true),
        }
    }

    fn writable_in(&self, span: Span) -> Vec<Arc<Point>> {
        self.machine
            .model
            .points
            .iter()
            .filter(|point| point.span.overlaps(span) && point.access.can_write())
            .cloned()
            .collect()
    }

    fn check_write(&mut self, span: Span, words: &[u16]) -> Result<(), Exception> {
        let model = self.machine.model.clone();
        let points = self.writable_in(span);
        let is_writable = |address| {
            self.has(span.table(), address)
                && points
                    .iter()
                    .any(|point| point.span.addresses().contains(&address))
        };
        if !span.addresses().all(is_writable) {
            return Err(Exception::ILLEGAL_ADDRESS);
        }
        let mut after = self.machine.image.clone();
        after.put(span, words);
        for point in &points {
            let is_mode_key = point.command.is_none() && model.mode_of_key(point).is_some();
            let (scope, refusal) = match &point.command {
                _ if is_mode_key || point.name == "mode" => (Scope::Mode, Exception::MODE_REFUSED),
                Some(_) if span.table() == Table::Do => (Scope::Commands, Exception::WRITE_REFUSED),
                _ => (Scope::Settings, Exception::WRITE_REFUSED),
            };
            let conditions = model
                .conditions
                .iter()
                .filter(|condition| condition.scopes.contains(&scope))
                .map(|condition| &condition.needs);
            let own = point
                .command
                .iter()
                .filter(|_| words != [0])
                .map(|command| &command.needs);
            if conditions
                .chain(own)
                .any(|needs| needs.unmet(&model, &self.machine.image).is_some())
            {
                return Err(if self.is_kutai() {
                    refusal
                } else {
                    Exception::ILLEGAL_VALUE
                });
            }
            let is_allowed = point
                .read(&after)
                .value()
                .is_some_and(|value| point.limits.check(value, &point.format).is_ok());
            if !is_allowed || (is_mode_key && words == [0]) {
                return Err(Exception::ILLEGAL_VALUE);
            }
        }
        model
            .rules
            .iter()
            .try_for_each(|rule| rule.check(&self.machine.image, &after))
            .map_err(|_| Exception::ILLEGAL_VALUE)
    }

    fn carry_out(&mut self, span: Span, words: &[u16]) {
        let model = self.machine.model.clone();
        self.machine.tick();
        let mut after = self.machine.image.clone();
        after.put(span, words);
        let points = self.writable_in(span);
        if points.iter().all(|point| point.command.is_none()) {
            let before = std::mem::replace(&mut self.machine.image, after.clone());
            // A real-time clock drops a date that doesn't exist.
            if points.iter().any(|point| point.is_under("clock")) && !self.machine.follow_clock() {
                self.machine.image = before;
            }
        }
        for point in points {
            let reading = point.read(&after);
            let by_register = reading
                .value()
                .filter(|_| point.name == "mode")
                .and_then(|value| value.to_string().parse().ok());
            if let Some(mode) =
                by_register.or(model.mode_of_key(&point).filter(|_| reading.is_on()))
            {
                self.machine.enter(mode);
            }
            self.machine.press(&point, reading.is_on());
        }
    }
}
