//! Finding devices, and finding out why a bus doesn't work. Nothing here writes to a device.

pub mod decode;
pub mod doctor;
mod found;
mod hex;
pub mod paste;
pub mod ping;
pub mod scan;
mod suggestion;

pub use suggestion::Suggestion;

#[cfg(test)]
mod tests;
