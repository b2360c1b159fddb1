//! A line to plot, thinned as it grows so that it keeps every peak, dip and gap.

use super::time::Millis;

/// About one for each dot of a printed plot's width.
const MOST_BUCKETS: usize = 800;

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Dot {
    pub elapsed: Millis,
    pub value: f64,
}

/// All the dots in one slice of time, as the four that decide how it looks.
#[derive(Debug, Clone, Copy)]
struct Bucket {
    first: Dot,
    low: Dot,
    high: Dot,
    last: Dot,
    joins_previous: bool,
    /// The gap is narrower than the bucket, so it is drawn on both sides of it.
    has_gap: bool,
}

impl Bucket {
    fn absorb(&mut self, next: &Self) {
        if next.low.value < self.low.value {
            self.low = next.low;
        }
        if next.high.value > self.high.value {
            self.high = next.high;
        }
        self.last = next.last;
        self.has_gap |= next.has_gap || !next.joins_previous;
    }
}

#[derive(Debug, Clone)]
pub struct Trace {
    /// The time that a bucket covers.
    width: Millis,
    buckets: Vec<Bucket>,
}

impl Trace {
    pub(super) fn new() -> Self {
        Self {
            width: 1,
            buckets: Vec::new(),
        }
    }

    pub(super) fn begin_line(&mut self, dot: Dot) {
        self.add(Bucket {
            joins_previous: false,
            ..bucket_of(dot)
        });
    }

    pub(super) fn line_to(&mut self, dot: Dot) {
        self.add(bucket_of(dot));
    }

    fn add(&mut self, bucket: Bucket) {
        self.put(bucket);
        self.thin_to(MOST_BUCKETS);
    }

    fn put(&mut self, bucket: Bucket) {
        let slice = bucket.first.elapsed / self.width;
        match self.buckets.last_mut() {
            Some(last) if last.first.elapsed / self.width == slice => last.absorb(&bucket),
            _ => self.buckets.push(bucket),
        }
    }

    pub fn thin_to(&mut self, most: usize) {
        while self.buckets.len() > most.max(1) {
            self.width *= 2;
            for bucket in std::mem::take(&mut self.buckets) {
                self.put(bucket);
            }
        }
    }

    /// The unbroken lines, each in order of time.
    pub fn lines(&self) -> Vec<Vec<Dot>> {
        let mut lines: Vec<Vec<Dot>> = Vec::new();
        let mut follows_gap = true;
        for bucket in &self.buckets {
            if follows_gap || bucket.has_gap || !bucket.joins_previous {
                lines.push(Vec::new());
            }
            follows_gap = bucket.has_gap;
            let mut dots = vec![bucket.first, bucket.low, bucket.high, bucket.last];
            dots.sort_by_key(|dot| dot.elapsed);
            dots.dedup();
            if let Some(line) = lines.last_mut() {
                line.extend(dots);
            }
        }
        lines
    }
}

fn bucket_of(dot: Dot) -> Bucket {
    Bucket {
        first: dot,
        low: dot,
        high: dot,
        last: dot,
        joins_previous: true,
        has_gap: false,
    }
}
