//! Widens the gap for a device that ignores a request which comes too soon after its last reply.

use std::time::Duration;

use tokio::time::Instant;

use crate::modbus::Request;

const STEPS: [Duration; 3] = [
    Duration::from_millis(50),
    Duration::from_millis(200),
    Duration::from_millis(800),
];
/// A request this little after the gap still counts as sent at it.
const MARGIN: Duration = Duration::from_millis(10);
/// A spell of noise can earn a gap that cripples a poller. So after this many answers, and ten
/// times as many once that has failed, a gap beyond the first step is tried one step narrower.
const FIRST_TRIAL: u32 = 10;

#[derive(Default)]
pub struct Pace {
    gap: Duration,
    last_reply: Option<Instant>,
    /// Prompt requests at the present gap. A device that mostly answers them just lost one.
    answered: u32,
    ignored: u32,
    is_on_trial: bool,
    failed_trials: u32,
}

impl Pace {
    /// A write gets no second try, so it doesn't rely on a gap that has yet to be proved.
    pub fn gap_before(&self, request: &Request) -> Duration {
        let is_unproved = !self.gap.is_zero() && self.answered == 0;
        if request.writes() && is_unproved {
            STEPS[STEPS.len() - 1]
        } else {
            self.gap
        }
    }

    pub fn answered(&mut self, sent: Instant, least_gap: Duration) {
        if let Some(last_reply) = self.last_reply
            && sent.duration_since(last_reply) < self.gap.max(least_gap) + MARGIN
        {
            self.answered = self.answered.saturating_add(1);
        }
        self.last_reply = Some(Instant::now());
        if self.answered < FIRST_TRIAL.saturating_pow(self.failed_trials + 1) {
            return;
        }
        if let Some(narrower) = STEPS.into_iter().rfind(|&step| step < self.gap) {
            self.change_to(narrower);
            self.is_on_trial = true;
        }
    }

    pub fn ignored(&mut self, sent: Instant) {
        let Some(last_reply) = self.last_reply.take() else {
            return;
        };
        let waited = sent.duration_since(last_reply);
        let Some(wider) = STEPS.into_iter().find(|&step| step > waited) else {
            return;
        };
        self.ignored += 1;
        if self.ignored <= self.answered {
            return;
        }
        if self.is_on_trial {
            self.failed_trials += 1;
        }
        self.change_to(wider);
        self.is_on_trial = false;
    }

    fn change_to(&mut self, gap: Duration) {
        self.gap = gap;
        self.answered = 0;
        self.ignored = 0;
    }
}
