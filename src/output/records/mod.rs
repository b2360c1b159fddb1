//! Log records: CSV with a column a point, and InfluxDB line protocol.

mod columns;
mod influx;

pub use columns::Columns;
pub use influx::{influx, influx_in_base_units};

#[cfg(test)]
mod tests;
