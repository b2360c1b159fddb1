//! Modbus itself, with no I/O: addresses, requests, frame lengths, the CRC and exceptions.

mod exception;
pub mod frame;
pub mod function;
mod image;
mod request;
mod slave;
mod span;
pub mod split;
mod table;

pub use exception::Exception;
pub use image::Image;
pub use request::Request;
pub use slave::Slave;
pub use span::Span;
pub use table::Table;
