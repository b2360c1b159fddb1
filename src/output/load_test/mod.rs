//! `report`: a summary for the terminal, and a page to print and sign.
//!
//! `facts`, `remarks`, `tables` and `story` put the findings into words, in either language, for
//! both. `axis` and `plot` lay out the plots, and `templates/report.html` writes the page.

mod axis;
mod facts;
mod page;
mod plot;
mod remarks;
mod story;
mod summary;
mod tables;
mod words;

pub use page::{Heading, html};
pub use summary::LoadTestReport;
