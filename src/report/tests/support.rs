//! Logs written by hand, so that the right figures can be told without kmb.

use std::io::Cursor;

use crate::report::time::Millis;
use crate::report::{Findings, Log, Request, Series, Test, analyse};

/// A CSV log of slave 1, whose rows are placed by their seconds after 09:00.
pub struct Sheet {
    model: &'static str,
    pub text: String,
}

impl Sheet {
    pub fn new(model: &'static str, columns: &str) -> Self {
        let text = format!("time,slave,model,status,{columns}\n");
        Self { model, text }
    }

    pub fn rows(self, seconds: impl IntoIterator<Item = u32>, cells: &str) -> Self {
        self.rows_with_status(seconds, "ok", cells)
    }

    pub fn rows_with_status(
        mut self,
        seconds: impl IntoIterator<Item = u32>,
        status: &str,
        cells: &str,
    ) -> Self {
        for second in seconds {
            let (day, hour) = (20 + (second / 3600 + 9) / 24, (second / 3600 + 9) % 24);
            let time = format!("{hour:02}:{:02}:{:02}", second / 60 % 60, second % 60);
            let model = self.model;
            self.text += &format!("2026-12-{day}T{time}.000+08:00,1,{model},{status},{cells}\n");
        }
        self
    }

    pub fn test(&self) -> Test {
        self.test_with(&Request::default())
    }

    pub fn rated(&self, rating: &str) -> Test {
        self.test_with(&Request {
            rated: Some(rating.parse().unwrap()),
            ..Request::default()
        })
    }

    pub fn test_with(&self, request: &Request) -> Test {
        read_with(&self.text, request).unwrap().tests.remove(0)
    }
}

pub fn read_with(bytes: impl AsRef<[u8]>, request: &Request) -> Result<Findings, String> {
    let log = Log::new("log", Cursor::new(bytes.as_ref().to_vec()));
    let findings = log.and_then(|log| analyse(log, request));
    findings.map_err(|error| error.to_string())
}

pub fn read(bytes: impl AsRef<[u8]>) -> Findings {
    read_with(bytes, &Request::default()).unwrap()
}

pub fn refusal(bytes: impl AsRef<[u8]>) -> String {
    read_with(bytes, &Request::default()).err().unwrap()
}

pub fn series<'a>(test: &'a Test, name: &str) -> &'a Series {
    let is_it = |series: &&Series| series.channel.name == name;
    test.measurements().iter().find(is_it).unwrap()
}

/// Minimum, mean and maximum while running.
pub fn figures(test: &Test, name: &str) -> [String; 3] {
    let series = series(test, name);
    let figures = series.while_running().unwrap();
    [figures.min, figures.mean(), figures.max].map(|value| series.show(value))
}

/// The longest seconds at 30, 50, 75 and 100 %.
pub fn stretches(test: &Test) -> Vec<Millis> {
    let stretches = &test.load.as_ref().unwrap().stretches;
    stretches
        .iter()
        .map(|stretch| stretch.longest / 1000)
        .collect()
}

/// The start and the length of each gap, in seconds.
pub fn gaps(test: &Test) -> Vec<[Millis; 2]> {
    let mut gaps = Vec::new();
    for gap in &test.gaps {
        gaps.push([gap.start.elapsed / 1000, gap.length() / 1000]);
    }
    gaps
}

pub fn events(test: &Test) -> Vec<String> {
    let mut told = Vec::new();
    for event in &test.events.list {
        let second = event.moment.elapsed / 1000;
        told.push(format!("{second} {} {}", event.channel.name, event.new));
    }
    told
}
