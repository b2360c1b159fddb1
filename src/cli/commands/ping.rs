use anyhow::Result;
use serde_json::json;
use tokio::time::{Instant, sleep_until};

use crate::bus::BusError;
use crate::cli::app::App;
use crate::cli::args::Format;
use crate::cli::stop;
use crate::device::identify;
use crate::diagnose::ping::{self, Outcome};
use crate::input::words::{first_line, join};
use crate::output::{self, Exit, Table, milliseconds};

/// Measure loss and round-trip time to one slave
///
/// It uses the function 08 loopback, or a one-register read where there is none.
#[derive(clap::Args)]
#[command(after_help = "Examples:
  kmb ping --slave 3
  kmb ping --count 200 --interval 0s")]
pub struct Ping {
    /// How many requests; 0 goes on until Ctrl-C [default: 4]
    #[arg(short, long, value_name = "N")]
    pub count: Option<u64>,
}

impl Ping {
    pub async fn run(self, app: &mut App) -> Result<Exit> {
        let slave = app.slave()?;
        let mut bus = app.open_bus().await?;
        let lines = app.lines(app.model.as_deref());
        let once = bus.patience().once();
        if lines.len() > 1
            && identify::find_line(&mut bus, slave, &lines, once)
                .await
                .is_err()
        {
            bus.set_line(lines[0])?;
        }
        let mut ping = ping::Ping::prepare(&mut bus, slave, app.model.as_deref()).await?;
        app.say_title(&format!(
            "PING slave {slave}{}, by {}",
            bus.at_line(),
            ping.method()
        ))?;
        let count = self.count.unwrap_or(4);
        let mut last_loss: Option<BusError> = None;
        let pinging = async {
            let mut due = Instant::now();
            for number in (1..)
                .take_while(|&number| (count == 0 || number <= count) && !output::is_pipe_closed())
            {
                sleep_until(due).await;
                due = Instant::now().max(due + app.interval());
                let text = match ping.once(&mut bus).await? {
                    Outcome::Reply(time, None) => {
                        format!("reply from slave {slave}: time={} ms", milliseconds(time))
                    }
                    Outcome::Reply(time, Some(exception)) => {
                        format!(
                            "reply from slave {slave}: time={} ms, {exception}",
                            milliseconds(time)
                        )
                    }
                    Outcome::Lost(error) => first_line(last_loss.insert(error)),
                };
                app.say(&format!("{number}: {text}"))?;
            }
            anyhow::Ok(())
        };
        let result = stop::unless_stopped(pinging).await;
        summarize(app, &ping, slave)?;
        match result {
            Err(_) if count == 0 => {}
            result => result??,
        }
        last_loss
            .filter(|_| ping.received() == 0)
            .map_or(Ok(Exit::Done), |error| Err(error.into()))
    }
}

fn summarize(app: &mut App, ping: &ping::Ping, slave: crate::modbus::Slave) -> Result<()> {
    let (sent, received, loss, crc_errors) = (
        ping.sent,
        ping.received(),
        ping.loss_percent(),
        ping.crc_errors,
    );
    let times = ping.times().map(|times| times.map(milliseconds));
    if app.format() == Format::Table {
        app.say(&format!(
            "\n{sent} sent, {received} received, {loss}% loss, {crc_errors} CRC errors"
        ))?;
        return app.say(
            &times
                .map(|times| format!("min/median/max = {} ms", join(times, "/")))
                .unwrap_or_default(),
        );
    }
    let mut object = json!({"slave": slave, "sent": sent, "received": received, "loss_percent": loss, "crc_errors": crc_errors});
    for (index, key) in ["min_ms", "median_ms", "max_ms"].into_iter().enumerate() {
        object[key] = json!(times.map(|times| output::json::number(times[index])));
    }
    app.emit(&Table::of_object(&object), || object.clone())
}
