//! Answers requests as the manuals say, with their limits and exceptions.

use std::collections::VecDeque;
use std::sync::Arc;

use tokio::time::Instant;

use super::machine::Machine;
use super::spec::Spec;
use crate::device::Identity;
use crate::input::Invalid;
use crate::input::document::Node;
use crate::map::exceptions::Refused;
use crate::map::role::Role;
use crate::map::{Mode, Point, Reading, Scope};
use crate::modbus::{Exception, Image, Request, Span, Table, frame, function};

/// An acknowledged write that the module has yet to pass on.
struct PendingWrite {
    due: Instant,
    span: Span,
    words: Vec<u16>,
}

pub struct Controller {
    pub spec: Spec,
    pub machine: Machine,
    manufacturer: String,
    pending: VecDeque<PendingWrite>,
}

impl Controller {
    pub fn new(spec: Spec, simulation: &Node) -> Result<Self, Invalid> {
        Ok(Self {
            machine: Machine::new(&spec, simulation)?,
            spec,
            manufacturer: simulation.require("manufacturer")?.text()?,
            pending: VecDeque::new(),
        })
    }

    /// The reply's PDU, or `None` for silence.
    pub fn answer(&mut self, request: &Request, now: Instant) -> Option<Vec<u8>> {
        let is_due = |write: &&PendingWrite| write.due <= now;
        let due = self.pending.iter().take_while(is_due).count();
        for write in self.pending.drain(..due).collect::<Vec<_>>() {
            self.machine.advance(write.due);
            self.carry_out(write.span, &write.words);
            self.machine.settle();
        }
        self.machine.advance(now);
        let model = &self.spec.model;
        let result = if let Some(exception) = self.spec.exception {
            Err(exception)
        } else if model.supports(request.function()) {
            self.serve(request, now)
        } else if model.identification.fingerprint().is_some() {
            // Such a controller may give an exception or stay silent. Silence is the harder case.
            return None;
        } else {
            Err(Exception::ILLEGAL_FUNCTION)
        };
        match result {
            Ok(pdu) => Some(pdu),
            Err(code) => Some(vec![request.function() | function::EXCEPTION_FLAG, code.0]),
        }
    }

    fn refusal(&self, refused: Refused) -> Exception {
        self.spec.model.exceptions.code_for(refused)
    }

    fn serve(&mut self, request: &Request, now: Instant) -> Result<Vec<u8>, Exception> {
        if self.has_bad_count(request) {
            return Err(self.refusal(Refused::Count));
        }
        match request {
            Request::Read(span) => return self.read(*span),
            Request::Identify => return Ok(self.identity().to_pdu()),
            Request::Other(..) => return Err(Exception::ILLEGAL_VALUE),
            _ => {}
        }
        if let Some((span, words)) = request.written() {
            self.check_write(span, &words)?;
            if let Some(delay) = self.spec.write_delay {
                let due = now + delay;
                self.pending.push_back(PendingWrite { due, span, words });
            }
        }
        request.acknowledgement().ok_or(Exception::ILLEGAL_FUNCTION)
    }

    fn has_bad_count(&self, request: &Request) -> bool {
        let protocol = &self.spec.model.protocol;
        match request {
            Request::Read(span) => !span.table().holds_bits() && span.count() > protocol.max_read,
            Request::WriteMany(span, _) => span.count() > protocol.max_write,
            // A read or write whose count is not legal in Modbus at all.
            Request::Other(1..=4 | function::WRITE_REGISTERS, _) => true,
            _ => false,
        }
    }

    fn is_listed(&self, table: Table, address: u16) -> bool {
        self.spec.model.listed.contains(&(table, address))
    }

    fn lacks_part_of(&self, span: Span) -> bool {
        self.spec
            .missing
            .iter()
            .any(|missing| missing.overlaps(span))
    }

    fn read(&mut self, span: Span) -> Result<Vec<u8>, Exception> {
        let table = span.table();
        let is_listed = if table.holds_bits() && self.spec.model.protocol.pads_bits {
            self.is_listed(table, span.first())
        } else {
            span.addresses()
                .all(|address| self.is_listed(table, address))
        };
        if !is_listed || self.lacks_part_of(span) {
            return Err(Exception::ILLEGAL_ADDRESS);
        }
        if table == Table::Hr {
            self.machine.tick();
        }
        let mut words = Vec::new();
        for address in span.addresses() {
            let known = self.machine.image.get(Span::single(table, address));
            words.extend(known.unwrap_or(vec![0]));
        }
        let data = frame::pack(&words, table);
        Ok([vec![table.read_function(), data.len() as u8], data].concat())
    }

    fn identity(&self) -> Identity {
        let serial = |prefix| Some(format!("{prefix}{:03}", self.spec.slave.0));
        Identity {
            manufacturer: Some(self.manufacturer.clone()),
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
        let points = self.machine.model.points.iter();
        let is_written =
            |point: &&Arc<Point>| point.span.overlaps(span) && point.access.can_write();
        points.filter(is_written).cloned().collect()
    }

    fn image_after(&self, span: Span, words: &[u16]) -> Image {
        let mut after = self.machine.image.clone();
        after.put(span, words);
        after
    }

    fn check_write(&self, span: Span, words: &[u16]) -> Result<(), Exception> {
        let points = self.writable_in(span);
        let is_owned = |address| {
            points
                .iter()
                .any(|point| point.span.addresses().contains(&address))
        };
        if !span.addresses().all(is_owned) || self.lacks_part_of(span) {
            return Err(Exception::ILLEGAL_ADDRESS);
        }
        let after = self.image_after(span, words);
        let is_release = words == [0];
        for point in &points {
            self.check_state(point, is_release)?;
            let is_allowed = match point.read(&after).value() {
                Some(value) => point.limits.check(value, &point.format).is_ok(),
                None => false,
            };
            // A mode is left only by selecting another.
            if !is_allowed || (is_release && self.is_mode_key(point)) {
                return Err(Exception::ILLEGAL_VALUE);
            }
        }
        for rule in &self.machine.model.rules {
            if rule.check(&self.machine.image, &after).is_err() {
                return Err(Exception::ILLEGAL_VALUE);
            }
        }
        Ok(())
    }

    fn is_mode_key(&self, point: &Point) -> bool {
        point.command.is_none() && self.machine.model.mode_of_key(point).is_some()
    }

    /// Refuses a write that the controller's present state does not allow.
    fn check_state(&self, point: &Point, is_release: bool) -> Result<(), Exception> {
        let model = &self.machine.model;
        let scope = if point.role == Role::Mode || self.is_mode_key(point) {
            Scope::Mode
        } else if point.command.is_some() && point.span.table() == Table::Do {
            Scope::Commands
        } else {
            Scope::Settings
        };
        let mut all_needs = Vec::new();
        for condition in &model.conditions {
            if condition.scopes.contains(&scope) {
                all_needs.push(&condition.needs);
            }
        }
        if let Some(command) = &point.command
            && !is_release
        {
            all_needs.push(&command.needs);
        }
        if all_needs
            .iter()
            .all(|needs| needs.unmet(model, &self.machine.image).is_none())
        {
            return Ok(());
        }
        match scope {
            Scope::Mode => Err(self.refusal(Refused::Mode)),
            Scope::Commands | Scope::Settings => Err(self.refusal(Refused::Write)),
        }
    }

    fn carry_out(&mut self, span: Span, words: &[u16]) {
        self.machine.tick();
        let after = self.image_after(span, words);
        let points = self.writable_in(span);
        if points.iter().all(|point| point.command.is_none()) {
            let before = std::mem::replace(&mut self.machine.image, after.clone());
            // A real-time clock drops a date that doesn't exist.
            let sets_clock = points.iter().any(|point| point.role.is_clock());
            if sets_clock && !self.machine.follow_clock() {
                self.machine.image = before;
            }
        }
        for point in points {
            let written = point.read(&after);
            if let Some(mode) = self.mode_selected_by(&written) {
                self.machine.enter(mode);
            }
            self.machine.press(&point, written.is_on());
        }
    }

    fn mode_selected_by(&self, written: &Reading) -> Option<Mode> {
        if written.point.role == Role::Mode {
            written.value()?.to_string().parse().ok()
        } else if written.is_on() {
            self.machine.model.mode_of_key(&written.point)
        } else {
            None
        }
    }
}
