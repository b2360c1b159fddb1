//! Widens the gap for a device that ignores a request which comes too soon after its last reply.

use std::time::Duration;

use tokio::time::Instant;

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
    pub fn gap(&self, is_write: bool) -> Duration {
        if is_write && !self.gap.is_zero() && self.answered == 0 {
            STEPS[STEPS.len() - 1]
        } else {
            self.gap
        }
    }

    pub fn answered(&mut self, sent: Instant, least_gap: Duration) {
        if self
            .last_reply
            .is_some_and(|last| sent.duration_since(last) < self.gap.max(least_gap) + MARGIN)
        {
            self.answered = self.answered.saturating_add(1);
        }
        self.last_reply = Some(Instant::now());
        let narrower = STEPS.into_iter().rfind(|&step| step < self.gap);
        if let Some(narrower) =
            narrower.filter(|_| self.answered >= FIRST_TRIAL.saturating_pow(self.failed_trials + 1))
        {
            self.change_to(narrower, true);
        }
    }

    pub fn ignored(&mut self, sent: Instant) {
        let Some(waited) = self.last_reply.take().map(|last| sent.duration_since(last)) else {
            return;
        };
        if let Some(wider) = STEPS.into_iter().find(|&step| step > waited) {
            self.ignored += 1;
            if self.ignored > self.answered {
                self.failed_trials += u32::from(self.is_on_trial);
                self.change_to(wider, false);
            }
        }
    }

    fn change_to(&mut self, gap: Duration, is_on_trial: bool) {
        *self = Self {
            gap,
            is_on_trial,
            answered: 0,
            ignored: 0,
            ..*self
        };
    }
}
