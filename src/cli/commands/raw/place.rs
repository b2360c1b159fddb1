//! Where `raw` reads or writes, and how the values lie there.

use crate::bus::BusError;
use crate::input::{Invalid, invalid, words};
use crate::modbus::{Exception, Span, Table};
use crate::value::{Layout, RawType, WordOrder};

#[derive(clap::Args)]
pub struct Place {
    /// do (coils), di (inputs), ai (input registers) or hr (holding)
    pub table: Table,
    /// Zero-based, as on the wire, in decimal or 0x hex
    address: String,
    /// ADDRESS is one-based: 40001 is holding register 0
    #[arg(long)]
    reference: bool,
}

impl Place {
    pub fn span(&self, count: usize, most: u16) -> Result<Span, Invalid> {
        let first = if self.reference {
            self.referenced()?
        } else {
            words::integer(&self.address, 0, u16::MAX)?
        };
        if count > usize::from(most) {
            let error = invalid!("that is {count} addresses, and one request takes {most} at most");
            return Err(error.advise("Split it into several commands."));
        }
        match Span::new(self.table, first, count as u16) {
            Some(span) => Ok(span),
            None => Err(invalid!("that runs past address 65535").advise("Give fewer values.")),
        }
    }

    /// The address, read as a reference such as 40001.
    fn referenced(&self) -> Result<u16, Invalid> {
        if let Some(address) = self.table.referenced(&self.address) {
            return Ok(address);
        }
        Err(invalid!(
            "{} is not a reference in the table {}, which begins at {}",
            self.address,
            self.table,
            self.table.reference(0)
        ))
    }

    /// With no map, exception 02 most likely means that the address was counted another way.
    pub fn with_hint(&self, mut error: BusError, span: Span) -> BusError {
        let BusError::Exception {
            exception: Exception::ILLEGAL_ADDRESS,
            remedy,
            ..
        } = &mut error
        else {
            return error;
        };
        *remedy = "Addresses are zero-based".to_owned();
        if !self.reference && span.first() > 10_000 && self.referenced().is_ok() {
            let example = self.table.reference(0);
            *remedy += &format!(". For the {example} notation, add --reference.");
        } else {
            *remedy += "; many manuals count from 1. Try one lower, or fewer values.";
        }
        error
    }
}

#[derive(clap::Args)]
pub struct LayoutOptions {
    /// How registers hold a value
    #[arg(
        short = 't',
        long = "type",
        default_value = "u16",
        ignore_case = true,
        value_name = "TYPE"
    )]
    kind: RawType,
    /// high-first or low-first
    ///
    /// It matters for 32-bit types. Kutai controllers are high-first, and SmartGen low-first.
    #[arg(long, default_value = "high-first", value_name = "ORDER")]
    word_order: WordOrder,
}

impl LayoutOptions {
    pub fn for_table(&self, table: Table) -> Result<Layout, Invalid> {
        let kind = match self.kind {
            kind if !table.holds_bits() => kind,
            RawType::U16 | RawType::Bits => RawType::Bit,
            _ => {
                let error = invalid!("the table {table} holds bits, so --type does not apply");
                return Err(error.advise("Leave it out."));
            }
        };
        Ok(Layout {
            kind,
            order: self.word_order,
        })
    }
}
