//! Once a slave answers: how well the line works.

use std::time::Duration;

use tokio::time::{Instant, sleep};

use super::finding::{BIAS_ADVICE, Kind};
use super::idle::IdleLine;
use super::state::{Answer, Doctor, Halt};
use crate::input::words::{counted, show_duration};

const READS: usize = 40;
/// On a slow line, fewer reads will do.
const FEWEST_READS: usize = 12;
const READING_TIME: Duration = Duration::from_secs(2);
const LONGEST_READING_TIME: Duration = Duration::from_secs(8);
const SECOND_REPLY_WINDOW: Duration = Duration::from_millis(120);
/// The pauses between a reply and the next request that are tried, in turn.
const PAUSES_MS: [u64; 7] = [0, 10, 20, 50, 100, 200, 500];
/// The rests after which a device that needs a pause should answer again.
const RESTS_MS: [u64; 4] = [50, 100, 200, 400];

#[derive(Default)]
struct Tally {
    reads: usize,
    damaged: usize,
    lost: usize,
    /// Good reads that came with junk bytes.
    with_junk: usize,
    last_junk: Vec<u8>,
}

impl Tally {
    fn failed(&self) -> usize {
        self.damaged + self.lost
    }

    fn time_allowed(&self) -> Duration {
        // Failures take time, and must not shorten the count of them.
        if self.reads < FEWEST_READS || self.failed() > 0 {
            LONGEST_READING_TIME
        } else {
            READING_TIME
        }
    }
}

impl Doctor<'_> {
    /// Reports a device that is slower than the timeout, and gives it the next whole second.
    pub(super) fn raise_timeout(&mut self, needed: Duration) {
        self.patience.timeout = Duration::from_secs(needed.as_secs() + 1);
        let option = format!("--timeout {}", show_duration(self.patience.timeout));
        let message = format!(
            "slow device: slave {} takes {} ms to answer, which is longer than the timeout",
            self.slave,
            self.bus.response_time().as_millis()
        );
        self.tell(Kind::SlowDevice, message, format!("Use {option}."));
        self.timing_options.push(option);
    }

    /// Two devices at one address need not collide: one may be much slower.
    pub(super) async fn answers_twice(&mut self, timeout: Duration) -> Result<bool, Halt> {
        for _ in 0..2 {
            self.bus.listen_for(SECOND_REPLY_WINDOW).await?;
            self.bus.take_overheard();
            self.probe(timeout).await?;
            self.bus.listen_for(SECOND_REPLY_WINDOW).await?;
            if !self.bus.take_overheard().unasked.contains(&self.slave) {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Finds the pause that the slave needs after each reply, if it is more than the given one.
    pub(super) async fn find_pause(&mut self, timeout: Duration) -> Result<(), Halt> {
        let given = self.patience.gap;
        // So that the first test follows a reply, however long the search for the slave took.
        self.probe(timeout).await?;
        // Twice, since noise can spoil one test.
        let needs_more =
            self.is_too_short(given, timeout).await? || self.is_too_short(given, timeout).await?;
        let mut needed = given;
        if needs_more {
            for pause in PAUSES_MS.map(Duration::from_millis) {
                if pause <= given {
                    continue;
                }
                needed = pause;
                if !self.is_too_short(pause, timeout).await? {
                    break;
                }
            }
        }
        if needed == given {
            self.patience.gap = given;
            return Ok(());
        }

        // With a margin, since the pause that just works may not always.
        self.patience.gap = needed + needed / 2;
        let option = format!("--gap {}", show_duration(self.patience.gap));
        let message = format!(
            "slave {} needs a pause: it ignores a request that comes right after its reply",
            self.slave
        );
        let fix = format!(
            "Use {option}. Without it, kmb loses a timeout on each run while it learns this."
        );
        self.tell(Kind::NeedsPause, message, fix);
        self.timing_options.push(option);
        Ok(())
    }

    /// Whether a request that follows a reply by `pause` is always ignored, when a later one isn't.
    async fn is_too_short(&mut self, pause: Duration, timeout: Duration) -> Result<bool, Halt> {
        for _ in 0..3 {
            self.bus.forget_pace(self.slave);
            self.patience.gap = pause;
            if self.probe(timeout).await? != Answer::Silence {
                return Ok(false);
            }
            if !self.answers_after_rest(timeout).await? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    async fn answers_after_rest(&mut self, timeout: Duration) -> Result<bool, Halt> {
        for rest in RESTS_MS.map(Duration::from_millis) {
            if self.answers(timeout).await? {
                return Ok(true);
            }
            sleep(rest).await;
        }
        self.answers(timeout).await
    }

    pub(super) async fn count_errors(
        &mut self,
        timeout: Duration,
        idle_line: IdleLine,
    ) -> Result<(), Halt> {
        let tally = self.tally_reads(timeout).await?;
        let failed = tally.failed();
        let Tally {
            reads,
            damaged,
            lost,
            with_junk,
            last_junk,
        } = tally;
        if failed > 0 {
            let percent = 100 * failed / reads;
            let message = format!(
                "noisy line: {failed} of {reads} reads failed ({percent} % error rate: \
                 {damaged} damaged, {lost} lost)"
            );
            let fix = "Use shielded twisted pair, earthed at one end and away from power cables, \
                       with 120 Ω at both ends. A lower baud rate helps on long runs.";
            self.tell(Kind::NoisyLine, message, fix);
        } else {
            self.tell_ok(format!("{reads} of {reads} reads came back whole"));
        }
        // Junk on the idle line has been reported already.
        if with_junk > damaged && idle_line == IdleLine::Quiet {
            let message = format!("junk bytes came with {}", counted(with_junk, "good read"));
            let fix = format!("kmb skips them, but other masters may not. {BIAS_ADVICE}");
            self.tell_junk(last_junk, message, fix);
        }
        Ok(())
    }

    async fn tally_reads(&mut self, timeout: Duration) -> Result<Tally, Halt> {
        let start = Instant::now();
        let mut tally = Tally::default();
        self.bus.take_overheard();
        // The controller's checks are still to come.
        let share = self.deadline.saturating_duration_since(start) / 3;
        while tally.reads < READS {
            if tally.reads > 0 && start.elapsed() >= tally.time_allowed().min(share) {
                break;
            }
            self.bus.forget_pace(self.slave);
            let answer = self.probe(timeout).await?;
            let mut overheard = self.bus.take_overheard();
            let had_junk = overheard.junk > 0;
            if let Some(piece) = overheard.pieces.pop() {
                tally.last_junk = piece;
            }
            tally.reads += 1;
            match answer {
                Answer::Silence => tally.lost += 1,
                Answer::Damaged => tally.damaged += 1,
                Answer::Whole if had_junk => tally.with_junk += 1,
                Answer::Whole => {}
            }
        }
        Ok(tally)
    }
}
