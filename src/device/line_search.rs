//! Finds the line setting on which a slave answers.

use std::time::Duration;

use crate::bus::{Bus, BusError, Fault, Patience};
use crate::link::Line;
use crate::modbus::{Request, Slave};

/// Most devices answer well within this, even through a USB adapter. A slower one is found by the
/// tries that follow.
pub const SHORT_WINDOW: Duration = Duration::from_millis(100);

/// Like [`find_line`], after function 17 has met silence for a short window at the present setting.
/// Each of the others gets a short window too, before any gets a long one.
pub async fn find_line_quickly(
    bus: &mut Bus,
    slave: Slave,
    lines: &[Line],
    patience: Patience,
) -> Result<(), BusError> {
    let first = bus.line();
    let names_before = bus.identity_replies(slave);
    let mut others = lines.to_vec();
    others.retain(|&line| line != first);
    if answers_soon(bus, slave, &others, patience).await? {
        return Ok(());
    }
    bus.set_line(first)?;
    if answers(bus, slave, patience).await? {
        return Ok(());
    }
    if bus.identity_replies(slave) > names_before {
        // It is here, but so slow that a probe is still queued. Nothing must queue behind that.
        bus.listen_for(patience.timeout).await?;
        return Ok(());
    }
    find_line(bus, slave, lines, patience).await
}

/// Like [`find_line`], but each setting gets a short window before any gets a long one.
pub async fn find_line_short_first(
    bus: &mut Bus,
    slave: Slave,
    lines: &[Line],
    patience: Patience,
) -> Result<(), BusError> {
    if !gains_by_short_windows(lines, patience) {
        return find_line(bus, slave, lines, patience).await;
    }
    let before = bus.counters(slave);
    let answered = answers_soon(bus, slave, lines, patience).await;
    bus.excuse_timeouts_since(slave, before);
    if answered? {
        return Ok(());
    }
    find_line(bus, slave, lines, patience).await?;
    // That reply may have been a late one to another setting, and more may be queued behind it.
    bus.listen_for(patience.timeout).await?;
    let mut likeliest_first = lines.to_vec();
    likeliest_first.sort_by_key(|&line| line != bus.line());
    find_line(bus, slave, &likeliest_first, patience).await
}

pub fn gains_by_short_windows(lines: &[Line], patience: Patience) -> bool {
    lines.len() > 1 && patience.timeout > SHORT_WINDOW
}

/// Leaves the bus at the first setting on which the slave answers within a short window, if any.
async fn answers_soon(
    bus: &mut Bus,
    slave: Slave,
    lines: &[Line],
    patience: Patience,
) -> Result<bool, BusError> {
    for &line in lines {
        bus.set_line(line)?;
        if answers(bus, slave, patience.with_timeout(SHORT_WINDOW)).await? {
            return Ok(true);
        }
    }
    Ok(false)
}

/// Whether the slave answers at the present setting. Where the reply may be a late one to a probe
/// at another setting, it must answer twice.
async fn answers(bus: &mut Bus, slave: Slave, patience: Patience) -> Result<bool, BusError> {
    let may_be_late = bus.awaits(slave, &Request::probe());
    let replies_needed = if may_be_late { 2 } else { 1 };
    for _ in 0..replies_needed {
        match bus.probe(slave, patience).await {
            Ok(_) => {}
            Err(BusError::NoReply { .. }) => return Ok(false),
            Err(error) => return Err(error),
        }
    }
    Ok(true)
}

/// The tries at one line setting.
struct Attempt {
    line: Line,
    faults: Vec<Fault>,
}

impl Attempt {
    fn worst_fault(&self) -> Option<Fault> {
        self.faults.iter().copied().max()
    }
}

/// Leaves the bus at the first of the line settings on which the slave answers.
pub async fn find_line(
    bus: &mut Bus,
    slave: Slave,
    lines: &[Line],
    patience: Patience,
) -> Result<(), BusError> {
    let mut attempts = Vec::new();
    for &line in lines {
        let faults = Vec::new();
        attempts.push(Attempt { line, faults });
    }
    for retries_left in (0..=patience.retries).rev() {
        for attempt in &mut attempts {
            bus.set_line(attempt.line)?;
            match bus.probe(slave, patience).await {
                Ok(_) => {
                    excuse_other_lines(bus, slave, &attempts);
                    return Ok(());
                }
                Err(BusError::NoReply { faults, .. }) => attempt.faults.extend(faults),
                // This is how a gateway tells of a lost reply.
                Err(error) if error.is_unanswered() && retries_left > 0 => {}
                Err(error) => return Err(error),
            }
        }
    }
    // A setting that brought bytes says more than those that brought none.
    let worst = attempts.iter().filter_map(Attempt::worst_fault).max();
    let mut lines = Vec::new();
    let mut faults = Vec::new();
    for attempt in attempts {
        if attempt.worst_fault() != worst {
            continue;
        }
        if bus.port().has_line_settings() {
            lines.push(attempt.line);
        }
        faults.extend(attempt.faults);
    }
    Err(BusError::NoReply {
        slave,
        faults,
        timeout: patience.timeout,
        lines,
        other_framing: bus.other_framing(),
        reason: bus.port().reason_for_silence(),
    })
}

/// Silence at the wrong setting is no fault of the line.
fn excuse_other_lines(bus: &mut Bus, slave: Slave, attempts: &[Attempt]) {
    for attempt in attempts {
        if attempt.line != bus.line() {
            let silences = attempt.faults.iter().filter(|fault| fault.is_silence());
            bus.excuse_timeouts(slave, silences.count() as u64);
        }
    }
}
