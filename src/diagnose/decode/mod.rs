//! Explains bus traffic frame by frame, in named values where the model is known.
//!
//! [`Decoder`] takes the bytes of a live line. [`Capture`] takes pasted lines, whose ends say
//! something about frames, and which may hold Modbus TCP.

mod capture;
mod damage;
mod decoder;
mod explained;
mod shape;
mod transactions;

pub use capture::{Capture, Run, Side};
pub use decoder::Decoder;
pub use explained::{Explained, Role};
pub use shape::{are_whole_frames, has_known_function};

#[cfg(test)]
mod tests;
