mod limits;
mod lines;
mod samples;

use crate::diagnose::paste::Paste;
use crate::input::FileError;
use crate::modbus::frame::hex;

/// The bytes of each run in a text, in hex.
fn runs(text: impl AsRef<[u8]>) -> Result<Vec<String>, FileError> {
    let mut paste = Paste::new("paste", text.as_ref());
    let mut runs = Vec::new();
    while let Some(run) = paste.next_run()? {
        runs.push(hex(&run.bytes));
    }
    Ok(runs)
}
