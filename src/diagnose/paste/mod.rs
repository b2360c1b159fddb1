//! Finds the bytes in text that people paste, whatever program wrote it.
//!
//! Nothing here knows a program. A line is a hex dump's row (`dump`), holds a string literal
//! (`literal`), or is split into words (`token`), among which time stamps are marked (`stamp`) and
//! a run of bytes is sought (`decimal`, `hex_run`). A valid frame is proof of where a run begins
//! and ends. Without that proof, a line that can be read in two ways is refused.

mod column;
mod decimal;
mod dump;
mod hex_run;
mod line;
mod lines;
mod literal;
mod packet;
mod reader;
mod stamp;
mod token;
mod typed;

pub use reader::Paste;
pub use typed::typed_bytes;

#[cfg(test)]
mod tests;
