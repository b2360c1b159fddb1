//! These assert on the frames that reached the slave.

mod identify;
mod read;
mod writes;
