//! On a terminal, a wait of over a second says what it is for.

use std::collections::BTreeSet;
use std::io::{self, IsTerminal};
use std::sync::{Mutex, PoisonError};

use tokio::time::Instant;

use crate::bus::{LONG_WAIT, WaitListener, WaitNotice};
use crate::link::Port;
use crate::output;

/// `None` for a file or a pipe, where nobody is waiting.
pub fn listener() -> Option<WaitListener> {
    if io::stderr().is_terminal() {
        Some(tell_once)
    } else {
        None
    }
}

fn tell_once(awaited: &str) {
    static TOLD: Mutex<BTreeSet<String>> = Mutex::new(BTreeSet::new());
    let mut told = TOLD.lock().unwrap_or_else(PoisonError::into_inner);
    if told.insert(awaited.to_owned()) {
        output::note(&format!("Waiting for {awaited}."));
    }
}

pub fn notice_of_opening(port: &Port) -> Option<WaitNotice> {
    let awaited = if port.is_gateway() {
        format!("{port} to connect, or to be free of another kmb's write")
    } else {
        format!("{port}, which another program is using")
    };
    Some(WaitNotice {
        listener: listener()?,
        due: Instant::now() + LONG_WAIT,
        awaited,
    })
}
