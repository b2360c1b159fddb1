//! What a test run needs from the program around it.

use std::time::Duration;

use super::ending::Reason;
use crate::bus::Bus;
use crate::device::{Device, DeviceError, Plan};
use crate::input::Problem;
use crate::map::Point;
use crate::monitor::Sample;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Stage {
    /// For this long so far.
    Starting(Duration),
    Running(Duration),
    Returning(Duration),
    CoolingDown(Duration),
}

/// What kmb does or runs into, as against what the controller shows.
#[derive(Debug, Clone)]
pub enum News {
    /// The time counts from now.
    Running,
    Returning(Reason),
    /// Something is in the way, and kmb keeps trying.
    Trouble(Problem),
    /// A signal came, but the set is not back yet.
    NotYet,
    CoolingDown,
}

/// No method may wait for a terminal, a pipe or a disk: the engine is running meanwhile.
pub trait Host {
    fn record(&mut self, sample: &Sample, stage: Stage);

    fn tell(&mut self, news: News);

    /// Sees every write, however it ended. `key` is `None` for a mode.
    fn audit(
        &mut self,
        bus: &Bus,
        device: &Device,
        plan: &Plan,
        key: Option<&Point>,
        result: &Result<(), DeviceError>,
    );

    /// Why the test must end now, if it must.
    fn stop_reason(&mut self) -> Option<Reason>;

    /// How many times kmb has been asked to stop. More than two need not be counted.
    fn signals(&self) -> u8;
}
