//! Sends a read to a device whose line setting is not known.

use super::line_search::{SHORT_WINDOW, gains_by_short_windows};
use crate::bus::{Bus, BusError, Fault, Reply};
use crate::link::Line;
use crate::modbus::{Request, Slave};

/// Tries the request itself at each line setting, since an unknown device may answer nothing else.
/// Each gets a short window first, unless the user wants no request repeated.
pub async fn call_at_any_line(
    bus: &mut Bus,
    slave: Slave,
    request: &Request,
    lines: &[Line],
) -> Result<Reply, BusError> {
    let patience = bus.patience();
    if patience.retries > 0 && gains_by_short_windows(lines, patience) {
        let short = patience.once().with_timeout(SHORT_WINDOW);
        for &line in lines {
            bus.set_line(line)?;
            match bus.call_with(slave, request, short).await {
                Err(error) if error.is_unanswered() => {}
                // A single try does not wait for a module that is still starting up.
                Err(error) if error.is_not_ready() => return bus.call(slave, request).await,
                result => return result,
            }
        }
    }
    call_at_each_line(bus, slave, request, lines).await
}

async fn call_at_each_line(
    bus: &mut Bus,
    slave: Slave,
    request: &Request,
    lines: &[Line],
) -> Result<Reply, BusError> {
    let Some((&last, earlier)) = lines.split_last() else {
        return bus.call(slave, request).await;
    };
    for &line in earlier {
        bus.set_line(line)?;
        match bus.call(slave, request).await {
            Err(error) if suggests_other_line(&error) => {}
            result => return result,
        }
    }
    bus.set_line(last)?;
    let mut result = bus.call(slave, request).await;
    if let Err(BusError::NoReply {
        lines: tried,
        faults,
        ..
    }) = &mut result
        && faults.iter().all(|fault| fault.is_silence())
    {
        tried.splice(..0, earlier.iter().copied());
    }
    result
}

fn suggests_other_line(error: &BusError) -> bool {
    match error.fault() {
        Some(fault) => fault.is_silence() || fault == Fault::Garbled,
        None => false,
    }
}
