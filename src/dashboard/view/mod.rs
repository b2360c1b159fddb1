//! How the dashboard looks. `screen` lays it out, and the others draw its parts.

mod bars;
mod changes;
mod charts;
mod overview;
mod points;
mod screen;

pub use screen::draw;
