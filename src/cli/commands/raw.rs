mod place;

use std::sync::Arc;

use anyhow::{Context as _, Result};
use clap::Subcommand;
use tokio::time::Instant;

use crate::bus::{Bus, BusError, Reply};
use crate::cli::command::{Context, Outcome, Run};

use crate::cli::steps::audit::{self, Recipient};
use crate::cli::steps::guarded;
use crate::cli::stop;
use crate::device::{DeviceError, call_at_any_line, changed_nothing, in_doubt, line_search};
use crate::diagnose::paste;
use crate::input::{Invalid, invalid, words};
use crate::link::Line;
use crate::map::Model;
use crate::modbus::{Exception, Request, Slave, Span, Table, frame, function};
use crate::output;
use crate::output::raw::{RawPduReport, RawReadReport, RawWriteReport, RawWriteResult};
use crate::value::Layout;
use place::{LayoutOptions, Place};

/// The most that one write takes (application protocol, sections 6.11 and 6.12).
const MOST_COILS: u16 = 1968;
const MOST_REGISTERS: u16 = 123;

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
        layout: LayoutOptions,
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
        /// 5 or 15 for coils, 6 or 16 for registers
        ///
        /// Without it, a single value goes by 5 or 6.
        #[arg(long, value_name = "CODE")]
        #[arg(value_parser = |text: &str| words::integer(text, 1u8, 127))]
        function: Option<u8>,
        #[command(flatten)]
        layout: LayoutOptions,
    },
    /// Send any function code and data; kmb adds the address and the CRC
    #[command(after_help = "Example:
  kmb raw pdu 08 0000 1234")]
    Pdu {
        #[arg(required = true)]
        hex: Vec<String>,
    },
}

impl Run for Raw {
    async fn run(self, context: &Context<'_>) -> Result<Outcome> {
        match self.action {
            Action::Read {
                place,
                count,
                layout,
            } => read(context, &place, count, layout.for_table(place.table)?).await,
            Action::Write {
                place,
                values,
                function,
                layout,
            } => {
                let layout = layout.for_table(place.table)?;
                let mut words = Vec::new();
                for value in &values {
                    words.extend(layout.encode(value)?);
                }
                let most = if place.table.holds_bits() {
                    MOST_COILS
                } else {
                    MOST_REGISTERS
                };
                let span = place.span(words.len(), most)?;
                write(context, write_request(span, words, function)?).await
            }
            Action::Pdu { hex } => send_pdu(context, &hex.join(" ")).await,
        }
    }
}

async fn read(context: &Context<'_>, place: &Place, count: u16, layout: Layout) -> Result<Outcome> {
    let span = place.span(
        usize::from(count) * layout.words_each(),
        place.table.max_read(),
    )?;
    let slave = context.options.target()?.slave;
    let mut bus = context.connector.open_bus().await?;
    let lines = context.options.lines_to_try();
    let reply = match vouched_call(&mut bus, slave, &Request::Read(span), &lines).await {
        Ok(reply) => reply,
        Err(error) => return Err(place.with_hint(error, span).into()),
    };
    Ok(Outcome::of(RawReadReport {
        slave,
        span,
        layout,
        words: reply.words,
    }))
}

async fn send_pdu(context: &Context<'_>, text: &str) -> Result<Outcome> {
    let pdu = paste::typed_bytes("the PDU", text)?;
    let has_function = matches!(pdu.first(), Some(1..function::EXCEPTION_FLAG));
    // The address and the CRC take three bytes of a frame.
    if !has_function || pdu.len() > frame::MAX_LEN - 3 {
        let error = invalid!("a PDU is a function code from 01 to 7F and up to 252 bytes of data");
        return Err(error
            .advise("Leave out the address and the CRC: kmb adds them.")
            .into());
    }
    let request = Request::parse(&pdu);
    if request.writes() {
        return write(context, request).await;
    }
    let slave = context.options.target()?.slave;
    let mut bus = context.connector.open_bus().await?;
    let reply = vouched_call(&mut bus, slave, &request, &context.options.lines_to_try()).await?;
    Ok(Outcome::of(RawPduReport {
        slave,
        request: pdu,
        reply: reply.pdu,
    }))
}

async fn vouched_call(
    bus: &mut Bus,
    slave: Slave,
    request: &Request,
    lines: &[Line],
) -> Result<Reply, BusError> {
    let start = Instant::now();
    let result = call_at_any_line(bus, slave, request, lines).await;
    bus.vouch_for(slave, start).await?;
    result
}

fn write_request(span: Span, words: Vec<u16>, code: Option<u8>) -> Result<Request, Invalid> {
    match (span.table(), code, &words[..]) {
        (Table::Di | Table::Ai, ..) => {
            Err(invalid!("inputs can't be written").advise("Only do and hr can."))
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
        _ => Err(
            invalid!("--function does not fit the table and the number of values")
                .advise("Use 5 (one coil), 15 (coils), 6 (one register) or 16 (registers)."),
        ),
    }
}

async fn write(context: &Context<'_>, request: Request) -> Result<Outcome> {
    let slave = context.options.target_or_broadcast()?.slave;
    guarded::prepare(context.options)?;
    if context.options.is_dry_run {
        let dry_run = guarded::dry_run_of(slave, vec![request.clone()]).await;
        let report = RawWriteReport {
            slave,
            request,
            result: RawWriteResult::DryRun(dry_run),
        };
        return Ok(Outcome::of(report).with_note(guarded::DRY_RUN_NOTE));
    }
    let mut bus = context.connector.open_bus_to_write().await?;
    choose_line(&mut bus, slave, &context.options.lines_to_try()).await?;
    let model = context.options.model().map(Arc::as_ref);
    let sending = send(&mut bus, slave, &request, model);
    let sent = stop::finish_write("the write to be acknowledged", sending).await;
    let writes = output::audit::of_raw(&request, &sent);
    let (outcome, result) = match sent {
        Ok(Some(result)) => {
            let report = RawWriteReport {
                slave,
                request,
                result,
            };
            (Outcome::of(report), Ok(()))
        }
        Ok(None) => (Outcome::done(), Ok(())),
        Err(error) => (Outcome::done(), Err(error)),
    };
    let recipient = Recipient {
        bus: &bus,
        slave,
        device: None,
    };
    let recorded = audit::record(context.options, &recipient, writes, result);
    Ok(guarded::conclude(outcome, recorded))
}

/// `None` if a signal came first.
async fn send(
    bus: &mut Bus,
    slave: Slave,
    request: &Request,
    model: Option<&Model>,
) -> Result<Option<RawWriteResult>, DeviceError> {
    if stop::is_requested() {
        return Ok(None);
    }
    match bus.call(slave, request).await {
        Ok(_) if slave == Slave::BROADCAST => Ok(Some(RawWriteResult::Broadcast)),
        Ok(reply) => Ok(Some(RawWriteResult::Acknowledged(reply.pdu))),
        Err(error) if changed_nothing(&error, model) => {
            Err(suggest_other_function(error, request).into())
        }
        Err(error) => {
            let advice = "Read the value back before you repeat it.";
            Err(DeviceError::Unconfirmed(
                in_doubt(request, &error).advise(advice),
            ))
        }
    }
}

/// Many devices have only one of the two functions that write a table.
fn suggest_other_function(mut error: BusError, request: &Request) -> BusError {
    let other = match request.function() {
        function::WRITE_COIL => function::WRITE_COILS,
        function::WRITE_COILS => function::WRITE_COIL,
        function::WRITE_REGISTER => function::WRITE_REGISTERS,
        function::WRITE_REGISTERS => function::WRITE_REGISTER,
        _ => return error,
    };
    let how = match request {
        Request::WriteMany(span, _) if span.count() > 1 => "Write the values one at a time, with",
        _ => "Try",
    };
    if let BusError::Exception {
        exception: Exception::ILLEGAL_FUNCTION,
        remedy,
        ..
    } = &mut error
    {
        *remedy = format!(
            "The device does not take function {:02} here. {how} `kmb raw write --function \
             {other}`.",
            request.function()
        );
    }
    error
}

/// A write goes out once, so the baud rate is found with a read.
async fn choose_line(bus: &mut Bus, slave: Slave, lines: &[Line]) -> Result<()> {
    if lines.len() == 1 {
        return Ok(());
    }
    if slave == Slave::BROADCAST {
        output::note(&format!(
            "Broadcasting at {}; --baud chooses another rate.",
            bus.line()
        ));
        return Ok(());
    }
    let found = line_search::find_line_short_first(bus, slave, lines, bus.patience()).await;
    found.context(
        "nothing was written, since a trial read found no baud rate (with --baud, kmb needs none)",
    )
}
