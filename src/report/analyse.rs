//! Reads a whole log, and sorts its records by controller.

use std::sync::Arc;

use super::cadence::{Cadence, Entry};
use super::channel::Channels;
use super::derived::Derived;
use super::events::Events;
use super::findings::{Findings, Span, Test};
use super::known::Known;
use super::load::Rated;
use super::read::Log;
use super::readings::Readings;
use super::record::{Columns, Record, Status};
use super::tally::Tally;
use super::time::{self, MINUTE, Millis, Moment, Time};
use super::timing::Timings;
use crate::input::{FileError, Invalid, invalid};
use crate::link::Origin;
use crate::map::Model;
use crate::modbus::Slave;

/// Each slave of a full line, and a few that were replaced.
const MOST_CONTROLLERS: usize = 300;

/// What the user asks of a log.
#[derive(Default)]
pub struct Request {
    pub rated: Option<Rated>,
    pub step: Option<Millis>,
    pub max_gap: Option<Millis>,
    pub from: Option<Time>,
    pub to: Option<Time>,
    /// Empty for all.
    pub slaves: Vec<Slave>,
    /// The user's own map, if the log was made by one.
    pub map: Option<Arc<Model>>,
}

impl Request {
    fn covers(&self, record: &Record) -> bool {
        let time = record.stamp.time;
        let is_early = matches!(self.from, Some(from) if time.since(from) < 0);
        let is_late = matches!(self.to, Some(to) if time.since(to) > 0);
        !is_early && !is_late && (self.slaves.is_empty() || self.slaves.contains(&record.slave))
    }
}

pub fn analyse(mut log: Log, request: &Request) -> Result<Findings, FileError> {
    let name = log.name.clone();
    let about_log = |error: Invalid| error.in_file(&name, None);
    let mut controllers: Vec<Controller> = Vec::new();
    let mut whole_log: Option<[Time; 2]> = None;
    while let Some(record) = log.next_record()? {
        let time = record.stamp.time;
        whole_log.get_or_insert([time, time])[1] = time;
        if !request.covers(&record) {
            continue;
        }
        let place = match controllers.iter().rposition(|known| known.made(&record)) {
            Some(place) => place,
            None if controllers.len() < MOST_CONTROLLERS => {
                controllers.push(Controller::new(&record, request));
                controllers.len() - 1
            }
            None => {
                return Err(about_log(invalid!(
                    "has over {MOST_CONTROLLERS} controllers"
                )));
            }
        };
        let line = record.line;
        let taken = controllers[place].take(record, &mut log.columns, request);
        taken.map_err(|error| error.in_file(&name, Some(line)))?;
        while controllers[place].cadence.is_full() {
            controllers[place].tally_next().map_err(about_log)?;
        }
    }
    if controllers.is_empty() {
        return Err(about_log(nothing_found(whole_log)));
    }
    let mut tests = Vec::new();
    for controller in controllers {
        tests.push(controller.finish().map_err(about_log)?);
    }
    tests.sort_by_key(|test| test.slave);
    Ok(Findings {
        rated: request.rated,
        max_gap: request.max_gap,
        cut_line: log.cut_line(),
        tests,
    })
}

fn nothing_found(whole_log: Option<[Time; 2]>) -> Invalid {
    let Some(ends) = whole_log else {
        return invalid!("has no whole record").advise("Record a test with `kmb log report`.");
    };
    let [first, last] = ends.map(|time| time.format("%Y-%m-%dT%H:%M:%S"));
    invalid!("has no record that --slave, --from and --to select")
        .advise(format!("It runs from {first} to {last}."))
}

/// What a controller's columns mean, once its model is known.
struct Meaning {
    channels: Channels,
    derived: Derived,
}

/// One controller. Another model or serial number at the same address is another controller.
struct Controller {
    meaning: Option<Meaning>,
    cadence: Cadence,
    tally: Tally,
    latest: Option<Moment>,
    /// Whether the last two records had the same whole minute for their time.
    repeats_a_minute: bool,
}

impl Controller {
    fn new(first: &Record, request: &Request) -> Self {
        let start = Moment {
            time: first.stamp.time,
            elapsed: 0,
        };
        let test = Test {
            slave: first.slave,
            model_id: None,
            model_name: None,
            serial_number: None,
            firmware: None,
            origin: Origin::Real,
            whole: Span { start, end: start },
            sessions: Vec::new(),
            setbacks: Vec::new(),
            gaps: Vec::new(),
            has_silences: false,
            period: None,
            records: 0,
            unread_records: 0,
            partial_records: 0,
            running: None,
            hour_meter: None,
            series: Vec::new(),
            load: None,
            readings: Readings::new(request.step),
            events: Events::new(),
            unlogged_alarms: 0,
            timings: Timings::default(),
        };
        Self {
            meaning: None,
            cadence: Cadence::new(request.max_gap),
            tally: Tally::new(test, request.rated, request.max_gap),
            latest: None,
            repeats_a_minute: false,
        }
    }

    fn made(&self, record: &Record) -> bool {
        let agree = |known: &Option<String>, given: &Option<String>| match (known, given) {
            (Some(known), Some(given)) => known.eq_ignore_ascii_case(given),
            _ => true,
        };
        let test = &self.tally.test;
        test.slave == record.slave
            && agree(&test.model_id, &record.model)
            && agree(&test.serial_number, &record.serial_number)
    }

    fn take(
        &mut self,
        mut record: Record,
        columns: &mut Columns,
        request: &Request,
    ) -> Result<(), Invalid> {
        self.identify(&mut record, columns, request);
        if record.status != Status::Unread {
            let Some(Meaning { channels, derived }) = &mut self.meaning else {
                return Err(invalid!("the record has values but no model")
                    .advise("Use the log as kmb wrote it."));
            };
            if channels.admit(&record, columns) {
                *derived = Derived::new(channels, columns);
            }
            channels.clean(&mut record)?;
            derived.fill(&mut record);
            channels.admit(&record, columns);
        }
        let entry = self.place_in_time(record)?;
        self.latest = Some(entry.moment);
        self.cadence.push(entry);
        Ok(())
    }

    fn identify(&mut self, record: &mut Record, columns: &mut Columns, request: &Request) {
        let test = &mut self.tally.test;
        test.origin = test.origin.max(record.origin);
        test.serial_number = test.serial_number.take().or(record.serial_number.take());
        test.firmware = record.firmware.take().or(test.firmware.take());
        if let (None, Some(id)) = (&test.model_id, record.model.take()) {
            let known = Known::find(&id, request.map.as_ref());
            if let Some(model) = known.model() {
                let name = format!("{} {}", model.vendor, model.name);
                test.model_name = Some(name.trim().to_owned());
            }
            test.model_id = Some(id);
            let channels = Channels::new(known);
            let derived = Derived::new(&channels, columns);
            self.meaning = Some(Meaning { channels, derived });
        }
    }

    fn place_in_time(&mut self, record: Record) -> Result<Entry, Invalid> {
        let time = record.stamp.time;
        let mut entry = Entry {
            record,
            moment: Moment { time, elapsed: 0 },
            interval: None,
        };
        let Some(latest) = self.latest else {
            return Ok(entry);
        };
        let interval = time.since(latest.time);
        let is_whole_minute = time.wall % MINUTE == 0;
        let is_repeat = interval == 0;
        let jumps_a_minute = self.repeats_a_minute && is_whole_minute && !is_repeat;
        if jumps_a_minute || (is_repeat && !entry.record.stamp.has_seconds) {
            return Err(time::lost_seconds());
        }
        self.repeats_a_minute = is_repeat && is_whole_minute;
        entry.moment.elapsed = latest.elapsed + interval.max(0);
        if interval >= 0 {
            entry.interval = Some(interval);
        } else {
            self.tally.test.setbacks.push(entry.moment);
        }
        Ok(entry)
    }

    /// False once no record is waiting.
    fn tally_next(&mut self) -> Result<bool, Invalid> {
        let Some(entry) = self.cadence.pop() else {
            return Ok(false);
        };
        self.tally.pass(&entry);
        if let Some(Meaning { channels, derived }) = &self.meaning
            && entry.record.status != Status::Unread
        {
            self.tally.add(&entry, channels, derived)?;
        }
        Ok(true)
    }

    fn finish(mut self) -> Result<Test, Invalid> {
        while self.tally_next()? {}
        let channels = self.meaning.as_ref().map(|meaning| &meaning.channels);
        let mut test = self.tally.finish(channels);
        if let Some(channels) = channels {
            test.unlogged_alarms = channels.unlogged_alarms();
        }
        test.period = self.cadence.period();
        // A clock is put back now and then, but not at every few records.
        let setbacks = test.setbacks.len();
        if setbacks > 1 && 4 * setbacks > test.records {
            return Err(invalid!("the records are not in order of time")
                .advise("Use the log as kmb wrote it, or sort it by time, oldest first."));
        }
        Ok(test)
    }
}
