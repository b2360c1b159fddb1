//! What only Windows does to a program: start it by a double click, and end it with its session.

pub mod double_click;
pub mod session;
