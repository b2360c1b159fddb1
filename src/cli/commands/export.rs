use std::net::SocketAddr;
use std::path::PathBuf;
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use anyhow::{Result, anyhow};
use tokio::net::TcpListener;
use tokio::time::Instant;

use super::polling::{self, Polling};
use crate::cli::app::App;
use crate::monitor::mqtt::{self, Broker, Publisher};
use crate::monitor::{Poller, Sample, prometheus};
use crate::output::{self, Exit, json, metrics};

/// About what a cycle takes longer when slaves die in it.
const ONE_OUTAGE: Duration = Duration::from_secs(5);
const USUAL_POINTS: [&str; 3] = ["mode", "measurements", "alarms"];

/// Feed Prometheus or an MQTT broker
///
/// kmb polls on its own schedule and stores nothing. A scrape never touches the bus, and nothing
/// from the network can write to a controller.
#[derive(clap::Args)]
#[command(group = clap::ArgGroup::new("sink").required(true).multiple(true), after_help = "Examples:
  kmb export --prometheus 9502 --slave 1-4
  KMB_MQTT_PASSWORD=... kmb export --mqtt mqtts://site@broker.example/fleet/a")]
pub struct Export {
    /// What to export, as for `kmb read` [default: mode measurements alarms]
    what: Vec<String>,
    /// Serve /metrics on PORT (this computer only) or HOST:PORT
    #[arg(long, value_name = "ADDR", value_parser = prometheus::address, group = "sink")]
    prometheus: Option<SocketAddr>,
    /// Publish to mqtt[s]://[USER@]HOST[:PORT][/PREFIX]; the password comes from KMB_MQTT_PASSWORD
    #[arg(long, value_name = "URL", group = "sink")]
    mqtt: Option<String>,
    /// Trust this CA certificate (PEM) for mqtts, in place of the system's
    #[arg(long, value_name = "FILE", requires = "mqtt")]
    mqtt_ca: Option<PathBuf>,
    #[command(flatten)]
    polling: Polling,
}

/// The last cycle, and until when it counts as current.
type Latest = Arc<Mutex<Option<(Vec<Sample>, Instant)>>>;

impl Export {
    pub async fn run(self, app: &mut App) -> Result<Exit> {
        let broker = self.mqtt.as_deref().map(Broker::parse).transpose()?;
        polling::check_words(app, None, &self.what)?;
        let what = if self.what.is_empty() {
            USUAL_POINTS.map(str::to_owned).to_vec()
        } else {
            self.what.clone()
        };
        let Some(mut poller) = self.polling.start(app, what).await? else {
            return Ok(Exit::Done);
        };
        let latest = Latest::default();
        if let Some(address) = self.prometheus {
            serve(address, latest.clone(), app.is_simulated).await?;
        }
        let password = std::env::var(mqtt::PASSWORD_VARIABLE)
            .ok()
            .filter(|password| !password.is_empty());
        let publisher = broker
            .map(|broker| {
                Publisher::start(&broker, password, self.mqtt_ca.as_deref(), output::note)
            })
            .transpose()?;
        let result = self
            .feed(app, &mut poller, &latest, publisher.as_ref())
            .await;
        drop(poller);
        if let Some(publisher) = publisher {
            publisher.stop().await;
        }
        result.map(|()| Exit::Done)
    }

    async fn feed(
        &self,
        app: &App,
        poller: &mut Poller,
        latest: &Latest,
        publisher: Option<&Publisher>,
    ) -> Result<()> {
        let mut previous = Instant::now();
        let mut is_first = true;
        while let Some(cycle) = polling::next(poller).await {
            cycle.notices.iter().for_each(|notice| output::note(notice));
            if std::mem::take(&mut is_first) {
                polling::check_words(app, Some(&cycle), &self.what)?;
            }
            for (publisher, sample) in publisher
                .into_iter()
                .flat_map(|publisher| cycle.samples.iter().map(move |sample| (publisher, sample)))
            {
                publisher.publish(
                    sample.slave,
                    sample.is_up(),
                    json::sample(sample, app.lang(), app.is_simulated).to_string(),
                );
            }
            // If the next cycle is long overdue, these values are no longer the present ones.
            let lifetime = 2 * previous.elapsed().max(app.interval()) + ONE_OUTAGE;
            previous = Instant::now();
            *latest.lock().unwrap_or_else(PoisonError::into_inner) =
                Some((cycle.samples, previous + lifetime));
        }
        Ok(())
    }
}

async fn serve(address: SocketAddr, latest: Latest, is_simulated: bool) -> Result<()> {
    let listener = TcpListener::bind(address).await.map_err(|error| {
        anyhow!("cannot listen on {address}: {error}.\nChoose another port, or stop the program that has this one.")
    })?;
    output::note(&format!(
        "Serving metrics at http://{}/metrics",
        listener.local_addr()?
    ));
    let page = move || match &*latest.lock().unwrap_or_else(PoisonError::into_inner) {
        Some((samples, current_until)) => {
            metrics::page(samples, Instant::now() > *current_until, is_simulated)
        }
        None => String::new(),
    };
    tokio::spawn(prometheus::serve(listener, page));
    Ok(())
}
