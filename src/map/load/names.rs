//! Finds the points that other parts of a map name.

use std::collections::HashMap;
use std::sync::Arc;

use crate::input::FileError;
use crate::input::document::Node;
use crate::input::words::did_you_mean;
use crate::map::point::Point;

pub struct Names(pub HashMap<String, Arc<Point>>);

impl Names {
    pub fn of(points: &[Arc<Point>]) -> Self {
        let mut names = HashMap::with_capacity(points.len());
        for point in points {
            names.insert(point.name.clone(), point.clone());
        }
        Self(names)
    }

    pub fn any(&self, node: &Node) -> Result<Arc<Point>, FileError> {
        let name = node.name()?;
        if let Some(point) = self.0.get(&name) {
            return Ok(point.clone());
        }
        let mut known: Vec<&str> = self.0.keys().map(String::as_str).collect();
        known.sort_unstable();
        let error = node.error(format!("names '{name}', which is no point of this map"));
        Err(error.advise(did_you_mean(&name, known)))
    }

    pub fn readable(&self, node: &Node) -> Result<Arc<Point>, FileError> {
        let point = self.any(node)?;
        if !point.access.can_read() {
            return Err(node.error("must name points that can be read"));
        }
        Ok(point)
    }
}
