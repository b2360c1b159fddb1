//! What a one-screen status shows, from `maps/common/status.toml`.

use std::sync::LazyLock;

use super::load::built_in;
use super::point::Point;
use crate::input::FileError;
use crate::input::document::Node;

/// Every field holds names of points. That file says what each is for.
pub struct Layout {
    pub reads: Vec<String>,
    pub firmware: String,
    pub states: Vec<String>,
    pub engine_state: String,
    pub engine: Vec<String>,
    pub stopped: Vec<String>,
    pub output: Vec<String>,
    pub flags: Vec<String>,
    pub speed: Vec<String>,
    pub gauges: Vec<Vec<String>>,
    pub run_time: Vec<String>,
    pub voltages: Vec<Row>,
    pub loads: Vec<Row>,
}

/// One quantity in the table of phases.
pub struct Row {
    /// What its points are named under.
    pub prefix: String,
    pub title: String,
    pub zh: String,
    /// The point that follows the three phases.
    pub last: String,
    pub is_lesser: bool,
}

impl Layout {
    pub fn get() -> &'static Self {
        // A test loads it, so a mistake is a bug.
        static LAYOUT: LazyLock<Layout> =
            LazyLock::new(|| Layout::load().unwrap_or_else(|error| panic!("{error}")));
        &LAYOUT
    }

    /// Whether the point has a place of its own on the screen.
    pub fn places(&self, point: &Point) -> bool {
        let lists = [&self.states, &self.speed, &self.run_time];
        if lists
            .into_iter()
            .chain(&self.gauges)
            .any(|names| names.contains(&point.name))
        {
            return true;
        }
        let holds_it = |row: &Row| {
            point.name == row.last || (point.phase.is_some() && point.is_under(&row.prefix))
        };
        self.voltages.iter().chain(&self.loads).any(holds_it)
    }

    fn load() -> Result<Self, FileError> {
        let root = built_in::parse("common/status")?;
        let names = |node: &Node| node.items().iter().map(Node::name).collect();
        Ok(Self {
            reads: root.each("reads", Node::name)?,
            firmware: root.require("firmware")?.name()?,
            states: root.each("states", Node::name)?,
            engine_state: root.require("engine_state")?.name()?,
            engine: root.each("engine", Node::name)?,
            stopped: root.each("stopped", Node::name)?,
            output: root.each("output", Node::name)?,
            flags: root.each("flags", Node::name)?,
            speed: root.each("speed", Node::name)?,
            gauges: root.each("gauges", names)?,
            run_time: root.each("run_time", Node::name)?,
            voltages: rows(root.require("voltages")?)?,
            loads: rows(root.require("loads")?)?,
        })
    }
}

fn rows(table: &Node) -> Result<Vec<Row>, FileError> {
    let mut rows = Vec::new();
    for entry in table.entries()? {
        rows.push(Row {
            prefix: entry.key.to_string(),
            title: entry.require("title")?.text()?,
            zh: entry.require("zh")?.text()?,
            last: entry.require("last")?.name()?,
            is_lesser: entry.optional("lesser", Node::boolean)?.unwrap_or(false),
        });
    }
    Ok(rows)
}
