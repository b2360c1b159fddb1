//! Walks up the layers (port, line, address, link quality, controller) and names what is wrong.
//!
//! `state` holds what every step shares. Each of the other files adds one step to [`Doctor`], and
//! `examine` takes them in order.

mod controller;
mod damage;
mod examine;
mod finding;
mod idle;
mod quality;
mod search;
mod seen;
mod state;
mod trial;

pub use finding::{Finding, Kind, Severity};
pub use state::{Doctor, Subject};

#[cfg(test)]
mod tests;
