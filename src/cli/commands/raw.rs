mod values;

use anyhow::{Context, Result};
use clap::Subcommand;
use serde_json::json;

use super::guarded;
use crate::bus::{Bus, BusError, Fault, Reply};
use crate::cli::app::App;
use crate::cli::args::Format;
use crate::device::{DeviceError, identify};
use crate::diagnose::hex;
use crate::input::Problem;
use crate::input::words::{self, first_line};
use crate::input::{Invalid, invalid};
use crate::modbus::{Exception, Request, Slave, Span, Table, frame, function};
use crate::output::{self, Exit};
use values::Layout;

/// Read or write any address on any device, with no map and no checks
#[derive(clap::Args)]
#[command(after_help = "Examples:
  kmb raw read hr 0 10
  kmb raw write hr 0x3F 0x8009 0x800E
  kmb raw pdu 11")]
pub struct Raw {
    #[command(subcommand)]
    action: Action,
}

#[derive(Subcommand)]
enum Action {
    /// Read values from a table
    #[command(after_help = "Examples:
  kmb raw read hr 0 10
  kmb raw read ai 0 3 --type u32
  kmb raw read hr 40204 --reference --type u32 --word-order low-first")]
    Read {
        #[command(flatten)]
        place: Place,
        /// How many values
        #[arg(default_value = "1", value_parser = |text: &str| words::integer(text, 1u16, 2000))]
        count: u16,
        #[command(flatten)]
        layout: Layout,
    },
    /// Write coils or holding registers, once; --slave 0 broadcasts
    #[command(after_help = "Examples:
  kmb raw write do 1 on
  kmb raw write hr 0x3F 0x8009 0x800E
  kmb raw write hr 10 -2.5 --type f32 --dry-run")]
    Write {
        #[command(flatten)]
        place: Place,
        /// Decimal or 0x hex; for coils, on, off, 1 or 0
        #[arg(required = true, value_name = "VALUE")]
        values: Vec<String>,
        /// 5 or 15 for coils, 6 or 16 for registers [default: 5 or 6 for a single one]
        #[arg(long, value_name = "CODE", value_parser = |text: &str| words::integer(text, 1u8, 127))]
        function: Option<u8>,
        #[command(flatten)]
        layout: Layout,
    },
    /// Send any function code and data; kmb adds the address and the CRC
    #[command(after_help = "Example:
  kmb raw pdu 08 0000 1234")]
    Pdu {
        #[arg(required = true)]
        hex: Vec<String>,
    },
}

#[derive(clap::Args)]
struct Place {
    /// do (coils), di (discrete inputs), ai (input registers) or hr (holding registers)
    table: Table,
    /// Zero-based, as on the wire, in decimal or 0x hex
    address: String,
    /// ADDRESS is in one-based notation, in which 40001 is holding register 0
    #[arg(long)]
    reference: bool,
}

impl Place {
    fn span(&self, count: usize, most: u16) -> Result<Span, Invalid> {
        let first = if self.reference {
            self.referenced()?
        } else {
            words::integer(&self.address, 0, u16::MAX)?
        };
        let count = u16::try_from(count)
            .ok()
            .filter(|&count| count <= most)
            .ok_or_else(|| {
                invalid!("that is {count} addresses, and one request takes {most} at most")
            })?;
        Span::new(self.table, first, count).ok_or_else(|| invalid!("that runs past address 65535"))
    }

    fn referenced(&self) -> Result<u16, Invalid> {
        let digits = format!("{:0>5}", self.address);
        let number = digits
            .strip_prefix(&self.table.reference_digit().to_string())
            .filter(|_| digits.len() <= 6)
            .and_then(|rest| rest.parse::<u32>().ok());
        let address = number.and_then(|number| u16::try_from(number.checked_sub(1)?).ok());
        address.ok_or_else(|| {
            invalid!(
                "{} is not a reference in the table {}, which begins at {}",
                self.address,
                self.table,
                self.table.reference(0)
            )
        })
    }

    /// For exception 02 at an address that looks like 40001.
    fn add_hint(&self, mut error: BusError, span: Span) -> BusError {
        if let BusError::Exception {
            exception: Exception::ILLEGAL_ADDRESS,
            remedy,
            ..
        } = &mut error
        {
            let is_like_reference =
                !self.reference && span.first() > 10_000 && self.referenced().is_ok();
            *remedy = if is_like_reference {
                format!(
                    "Addresses are zero-based. For the {} notation, add --reference.",
                    self.table.reference(0)
                )
            } else {
                "Addresses are zero-based; many manuals count from 1. Try one lower, or fewer values.".to_owned()
            };
        }
        error
    }
}

impl Raw {
    pub async fn run(self, app: &mut App) -> Result<Exit> {
        match self.action {
            Action::Read {
                place,
                count,
                layout,
            } => {
                let span = place.span(
                    usize::from(count) * layout.words_each(place.table)?,
                    place.table.max_read(),
                )?;
                let reply = read(app, &Request::Read(span))
                    .await?
                    .map_err(|error| place.add_hint(error, span))?;
                layout.show(app, span, &reply.words)
            }
            Action::Write {
                place,
                values,
                function,
                layout,
            } => {
                let words = layout.encode(place.table, &values)?;
                let span = place.span(
                    words.len(),
                    if place.table.holds_bits() { 1968 } else { 123 },
                )?;
                write(app, &write_request(span, words, function)?).await
            }
            Action::Pdu { hex } => {
                let pdu = hex::parse("the PDU", &hex.join(" "))?.concat();
                if pdu.len() > frame::MAX_LEN - 3
                    || !matches!(pdu.first(), Some(1..function::EXCEPTION_FLAG))
                {
                    return Err(invalid!(
                        "a PDU is a function code from 01 to 7F and up to 252 bytes of data"
                    )
                    .into());
                }
                let request = Request::parse(&pdu);
                if request.writes() {
                    return write(app, &request).await;
                }
                let reply = read(app, &request).await??;
                app.say(&frame::hex(&reply.pdu))?;
                report(
                    app,
                    json!({"slave": app.slave()?, "request": frame::hex(&pdu), "reply": frame::hex(&reply.pdu)}),
                )
            }
        }
    }
}

fn write_request(span: Span, words: Vec<u16>, code: Option<u8>) -> Result<Request, Invalid> {
    match (span.table(), code, &words[..]) {
        (Table::Di | Table::Ai, ..) => {
            Err(invalid!("inputs can't be written. Only do and hr can."))
        }
        (Table::Do, None | Some(function::WRITE_COIL), &[bit]) => {
            Ok(Request::WriteCoil(span.first(), bit != 0))
        }
        (Table::Hr, None | Some(function::WRITE_REGISTER), &[word]) => {
            Ok(Request::WriteRegister(span.first(), word))
        }
        (Table::Do, None | Some(function::WRITE_COILS), _)
        | (Table::Hr, None | Some(function::WRITE_REGISTERS), _) => {
            Ok(Request::WriteMany(span, words))
        }
        _ => Err(invalid!(
            "--function must be 5 (one coil), 15 (coils), 6 (one register) or 16 (registers), to fit the table and the number of values"
        )),
    }
}

/// Tries the request itself at each line setting, since an unknown device may answer nothing else.
async fn read(app: &mut App, request: &Request) -> Result<Result<Reply, BusError>> {
    let slave = app.slave()?;
    let mut bus = app.open_bus().await?;
    let mut silent_at = Vec::new();
    let mut lines = app.lines(app.model.as_deref()).into_iter().peekable();
    loop {
        let line = lines.next().unwrap_or(bus.line());
        bus.set_line(line)?;
        let mut result = bus.call(slave, request).await;
        match &mut result {
            Err(error)
                if lines.peek().is_some()
                    && error
                        .fault()
                        .is_some_and(|fault| fault.is_silence() || fault == Fault::Garbled) =>
            {
                silent_at.push(line)
            }
            Err(BusError::NoReply { lines, faults, .. })
                if faults.iter().all(|fault| fault.is_silence()) =>
            {
                lines.splice(..0, silent_at);
                return Ok(result);
            }
            _ => return Ok(result),
        }
    }
}

async fn write(app: &mut App, request: &Request) -> Result<Exit> {
    let slave = app.slave_or_broadcast()?;
    app.check_may_write()?;
    if app.options.dry_run {
        let frames = guarded::show_frames(app, slave, [request]).await?;
        return report(
            app,
            json!({"slave": slave, "dry_run": true, "frames": frames}),
        );
    }
    let mut bus = app.open_bus().await?;
    choose_line(app, &mut bus, slave).await?;
    let reply = bus
        .call(slave, request)
        .await
        .map_err(|error| match error {
            BusError::Exception { exception, .. } if !exception.leaves_write_in_doubt() => {
                DeviceError::Bus(error)
            }
            _ if error.fault() == Some(Fault::LineBusy) => DeviceError::Bus(error),
            _ => DeviceError::Unconfirmed(Problem::new(
                format!(
                    "\"{request}\" was sent but not acknowledged ({}). It may have taken effect",
                    first_line(&error)
                ),
                "Read the value back before you repeat it.",
            )),
        })?;
    let status = if slave == Slave::BROADCAST {
        "broadcast"
    } else {
        "acknowledged"
    };
    match request {
        _ if slave == Slave::BROADCAST => app.say(&format!(
            "{request}: broadcast, which no device acknowledges"
        ))?,
        Request::Other(..) => app.say(&frame::hex(&reply.pdu))?,
        _ => app.say(&format!("{request}: acknowledged by slave {slave}"))?,
    }
    report(
        app,
        json!({"slave": slave, "dry_run": false, "status": status, "reply": frame::hex(&reply.pdu)}),
    )
}

/// A write goes out once, so the baud rate is found with a read.
async fn choose_line(app: &App, bus: &mut Bus, slave: Slave) -> Result<()> {
    let lines = app.lines(app.model.as_deref());
    if lines.len() > 1 && slave == Slave::BROADCAST {
        output::note(&format!(
            "Broadcasting at {}; --baud chooses another rate.",
            bus.line()
        ));
    } else if lines.len() > 1 {
        identify::find_line(bus, slave, &lines, bus.patience())
            .await
            .context("nothing was written, since a trial read found no baud rate (with --baud, kmb needs none)")?;
    }
    Ok(())
}

fn report(app: &mut App, object: serde_json::Value) -> Result<Exit> {
    if app.format() != Format::Table {
        app.emit(&output::Table::of_object(&object), || object.clone())?;
    }
    Ok(Exit::Done)
}
