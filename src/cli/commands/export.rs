use std::net::SocketAddr;
use std::path::PathBuf;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use anyhow::Result;
use tokio::net::TcpListener;
use tokio::time::Instant;

use crate::cli::command::{Context, Kind, Outcome, Run};
use crate::cli::options::{Format, Options};
use crate::cli::steps::polling::{self, Polling};
use crate::input::Problem;
use crate::input::words::join;
use crate::link::Origin;
use crate::monitor::mqtt::{self, Broker, Publisher, Settings};
use crate::monitor::{Poller, Sample, prometheus};
use crate::output::json::readings::{CompactSampleObject, SampleObject};
use crate::output::{self, json, metrics};

/// About what a cycle takes longer when slaves die in it.
const ONE_OUTAGE: Duration = Duration::from_secs(5);
const USUAL_POINTS: [&str; 4] = ["mode", "measurements", "alarms", "summary"];

/// Feed Prometheus or an MQTT broker
///
/// kmb polls on its own schedule and stores nothing. A scrape never touches the bus, and nothing
/// from the network can write to a controller.
#[derive(clap::Args)]
#[command(group = clap::ArgGroup::new("sink").required(true).multiple(true), after_help = "Examples:
  kmb export --prometheus 9502 --slave 1-4
  kmb export --mqtt mqtts://site@broker.example/fleet/a

The broker's password goes in the variable KMB_MQTT_PASSWORD.")]
pub struct Export {
    /// What to export, as for `kmb read` [default: mode measurements alarms]
    what: Vec<String>,
    /// Serve /metrics on PORT or HOST:PORT
    ///
    /// A port alone serves this computer only.
    #[arg(long, value_name = "ADDR", value_parser = prometheus::address, group = "sink")]
    prometheus: Option<SocketAddr>,
    /// Publish to mqtt[s]://[USER@]HOST[:PORT][/PREFIX]; the password comes from KMB_MQTT_PASSWORD
    #[arg(long, value_name = "URL", group = "sink")]
    mqtt: Option<String>,
    /// For mqtts, trust this CA's or the broker's own certificate (PEM), in place of the system's
    #[arg(long, value_name = "FILE", requires = "mqtt")]
    mqtt_ca: Option<PathBuf>,
    /// What each state message holds [default: full]
    #[arg(long, value_name = "FORM", requires = "mqtt", ignore_case = true)]
    mqtt_payload: Option<Payload>,
    #[command(flatten)]
    polling: Polling,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Payload {
    /// All that `kmb read --json` gives
    Full,
    /// Names and values only
    Compact,
}

/// The last cycle, for the metrics server.
struct Latest {
    samples: Vec<Sample>,
    /// If the next cycle is overdue by then, these values are no longer the present ones.
    current_until: Instant,
}

#[derive(Clone, Default)]
struct SharedLatest(Arc<Mutex<Option<Latest>>>);

impl SharedLatest {
    fn lock(&self) -> MutexGuard<'_, Option<Latest>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Run for Export {
    const FORMATS: &[Format] = &[Format::Table, Format::Json];
    const KIND: Kind = Kind::UntilStopped;

    async fn run(self, context: &Context<'_>) -> Result<Outcome> {
        let broker = match &self.mqtt {
            Some(url) => Some(Broker::parse(url)?),
            None => None,
        };
        polling::check_words_early(&self.what, context.options)?;
        let mut what = self.what.clone();
        if what.is_empty() {
            what = USUAL_POINTS.map(str::to_owned).to_vec();
        }
        let Some(mut poller) = self.polling.start(context, what).await? else {
            return Ok(Outcome::done());
        };
        let latest = SharedLatest::default();
        if let Some(address) = self.prometheus {
            let origin = context.connector.origin();
            serve(address, latest.clone(), origin).await?;
        }
        let publisher = match broker {
            Some(broker) => Some(self.start_publisher(broker, context.options)?),
            None => None,
        };
        let result = self
            .feed(context, &mut poller, &latest, publisher.as_ref())
            .await;
        drop(poller);
        if let Some(publisher) = publisher {
            publisher.stop().await;
        }
        result?;
        Ok(Outcome::done())
    }
}

impl Export {
    fn start_publisher(&self, broker: Broker, options: &Options) -> Result<Publisher> {
        let port = options.port.as_deref().unwrap_or_default();
        let slaves = join(options.targets.iter().map(|target| target.slave), ",");
        let settings = Settings {
            broker,
            password: mqtt_password(),
            trusted: self.mqtt_ca.as_deref(),
            source: format!("{port} {slaves} {}", self.what.join(" ")),
        };
        Ok(Publisher::start(settings, Box::new(output::note))?)
    }

    fn state_message(&self, sample: &Sample, context: &Context<'_>) -> String {
        let origin = context.connector.origin();
        match self.mqtt_payload.unwrap_or(Payload::Full) {
            Payload::Full => json::line(&SampleObject::of(sample, context.options.lang, origin)),
            Payload::Compact => json::line(&CompactSampleObject::of(sample, origin)),
        }
    }

    async fn feed(
        &self,
        context: &Context<'_>,
        poller: &mut Poller,
        latest: &SharedLatest,
        publisher: Option<&Publisher>,
    ) -> Result<()> {
        let mut last_cycle = Instant::now();
        let mut is_first = true;
        while let Some(cycle) = polling::next(poller).await {
            for notice in &cycle.notices {
                output::note(notice);
            }
            if is_first {
                polling::check_words(&self.what, &cycle)?;
                is_first = false;
            }
            if let Some(publisher) = publisher {
                for sample in &cycle.samples {
                    let message = self.state_message(sample, context);
                    publisher.publish(sample.slave, sample.is_up(), message);
                }
            }
            let period = last_cycle.elapsed().max(context.options.interval);
            last_cycle = Instant::now();
            *latest.lock() = Some(Latest {
                samples: cycle.samples,
                current_until: last_cycle + 2 * period + ONE_OUTAGE,
            });
        }
        Ok(())
    }
}

fn mqtt_password() -> Option<String> {
    match std::env::var(mqtt::PASSWORD_VARIABLE) {
        Ok(password) if !password.is_empty() => Some(password),
        _ => None,
    }
}

async fn serve(address: SocketAddr, latest: SharedLatest, origin: Origin) -> Result<()> {
    let listener = match TcpListener::bind(address).await {
        Ok(listener) => listener,
        Err(error) => {
            let advice = "Choose another port, or stop the program that has this one.";
            return Err(
                Problem::new(format!("cannot listen on {address}: {error}"), advice).into(),
            );
        }
    };
    output::note(&format!(
        "Serving metrics at http://{}/metrics",
        listener.local_addr()?
    ));
    let page = move || match &*latest.lock() {
        Some(latest) => {
            let is_stale = Instant::now() > latest.current_until;
            metrics::page(&latest.samples, is_stale, origin)
        }
        None => String::new(),
    };
    tokio::spawn(prometheus::serve(listener, page));
    Ok(())
}
