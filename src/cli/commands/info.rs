use anyhow::Result;
use serde_json::{Value as Json, json};

use super::read::outcome;
use crate::cli::app::App;
use crate::device::identify::{self, Sighting};
use crate::device::{Device, Identity};
use crate::input::words::join;
use crate::map::select;
use crate::output::{self, Exit, Table};

/// Show what a controller says it is: model, serial number, firmware
#[derive(clap::Args)]
#[command(after_help = "Examples:
  kmb info
  kmb info --slave 3 --json")]
pub struct Info {}

impl Info {
    pub async fn run(self, app: &mut App) -> Result<Exit> {
        let slave = app.slave()?;
        let mut bus = app.open_bus().await?;
        let patience = bus.patience();
        let sighting = identify::look(
            &mut bus,
            slave,
            &app.lines(app.model.as_deref()),
            app.model.as_ref(),
            patience,
        )
        .await?;
        let device = match app.model.clone() {
            Some(named) if !sighting.contradicts(&named) && sighting.candidates.is_empty() => {
                Ok(Device::named(slave, named))
            }
            Some(named) if sighting.contradicts(&named) => {
                output::note(&format!(
                    "Note that this is not the {} that was named.",
                    named.name
                ));
                Device::from_sighting(slave, sighting.clone())
            }
            _ => Device::from_sighting(slave, sighting.clone()),
        };
        // A Kutai's identity is worth showing even if its name is new to us.
        let mut device = match device {
            Err(error) if sighting.identity.is_none() => return Err(error.into()),
            device => device
                .inspect_err(|error| output::note(&error.to_string()))
                .ok(),
        };
        let snapshot = match &mut device {
            Some(device) => Some(
                device
                    .read(&mut bus, &select::any_of(&device.model, &["info"]))
                    .await,
            ),
            None => None,
        };
        let line = bus.known_line();
        drop(bus);

        let mut table = Table::new(["ITEM", "VALUE"]).wrapping(&[1]);
        let mut row = |item: &str, value: String| table.row([item.to_owned(), value]);
        match &device {
            Some(device) if sighting.candidates.is_empty() => row(
                "Model",
                format!(
                    "{} (as named, not confirmed: {})",
                    device.model.id,
                    sighting.describe()
                ),
            ),
            Some(_) => row(
                "Model",
                format!(
                    "{}{}",
                    join(sighting.candidates.iter().map(|model| &model.id), " or "),
                    if sighting.identity.is_none() {
                        " (by its dates)"
                    } else {
                        ""
                    }
                ),
            ),
            None => row("Model", "unknown".to_owned()),
        }
        row("Slave", slave.to_string());
        line.inspect(|line| row("Line", line.to_string()));
        sighting
            .identity
            .iter()
            .flat_map(identity_rows)
            .for_each(|(item, value)| row(item, value));
        let readings = snapshot
            .as_ref()
            .map_or(&[][..], |snapshot| &snapshot.readings);
        readings
            .iter()
            .for_each(|reading| row(app.lang().label(&reading.point), reading.show()));

        let mut object = json!({"slave": slave, "baud": line.map(|line| line.baud)});
        describe(&mut object, &sighting);
        object["points"] = readings
            .iter()
            .map(|reading| output::json::reading(reading, app.lang()))
            .collect();
        app.say_title(&device.map_or("Unknown controller".to_owned(), |device| {
            format!("{} {}", device.model.vendor, device.model.name)
                .trim()
                .to_owned()
        }))?;
        app.emit(&table, || object)?;
        snapshot.map_or(Ok(Exit::Done), |snapshot| outcome(&snapshot, Exit::Done))
    }
}

fn identity_rows(identity: &Identity) -> [(&'static str, String); 9] {
    let text = |text: &Option<String>| text.clone().unwrap_or_else(|| "not given".to_owned());
    [
        ("Manufacturer", text(&identity.manufacturer)),
        ("Product name", text(&identity.product)),
        ("Serial number", text(&identity.serial_number)),
        ("Firmware", text(&identity.firmware)),
        ("Module serial number", text(&identity.module_serial_number)),
        ("Module firmware", text(&identity.module_firmware)),
        ("Device Type", format!("0x{:04X}", identity.device_type)),
        ("Device Number", format!("0x{:04X}", identity.device_number)),
        (
            "Run indicator",
            identity
                .running
                .map_or("unknown", |is_on| if is_on { "on" } else { "off" })
                .to_owned(),
        ),
    ]
}

/// Adds the model, which is null unless exactly one fits, and the identity's fields.
pub fn describe(object: &mut Json, sighting: &Sighting) {
    let ids: Vec<_> = sighting.candidates.iter().map(|model| &model.id).collect();
    object["model"] = json!(ids.first().filter(|_| ids.len() == 1));
    output::json::add(object, "candidates", (ids.len() > 1).then(|| json!(ids)));
    let identity = sighting.identity.as_ref().map_or(
        json!({"product": sighting.foreign, "serial_number": null, "firmware": null}),
        |identity| json!(identity),
    );
    for (key, value) in identity.as_object().into_iter().flatten() {
        object[key] = value.clone();
    }
}
