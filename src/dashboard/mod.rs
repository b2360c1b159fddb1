//! The full-screen dashboard of `kmb watch`: `state` is what it knows, `view` how it looks.

mod keys;
mod link;
mod state;
mod terminal;
mod trends;
mod view;
mod watched;

pub use state::Dashboard;
pub use terminal::run;

#[cfg(test)]
mod tests;
