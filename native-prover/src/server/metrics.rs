//! Counters, in Prometheus's text format.

use std::sync::atomic::{AtomicU64, Ordering};

use super::admission::Load;

/// How a connection ended.
#[derive(Clone, Copy, Debug)]
pub enum Ending {
    Finished,
    Refused,
    Abandoned,
    Panicked,
    Busy,
    TimedOut,
    Forbidden,
}

const ENDINGS: [&str; 7] = [
    "finished",
    "refused",
    "abandoned",
    "panicked",
    "busy",
    "timed_out",
    "forbidden",
];

impl Ending {
    pub fn name(self) -> &'static str {
        ENDINGS[self as usize]
    }
}

#[derive(Default)]
pub struct Metrics {
    endings: [AtomicU64; ENDINGS.len()],
}

impl Metrics {
    pub fn count(&self, ending: Ending) {
        self.endings[ending as usize].fetch_add(1, Ordering::Relaxed);
    }

    pub fn render(&self, connections: usize, load: &Load) -> String {
        let head = |name: &str, kind: &str, help: &str| {
            format!("# HELP polycert_{name} {help}\n# TYPE polycert_{name} {kind}\n")
        };
        let counters = ENDINGS.iter().zip(&self.endings).map(|(name, count)| {
            format!(
                "polycert_jobs_total{{ending=\"{name}\"}} {}\n",
                count.load(Ordering::Relaxed)
            )
        });
        let gauges = [
            ("connections", "Open connections.", connections),
            ("jobs_running", "Jobs that hold a worker.", load.running),
            ("jobs_waiting", "Jobs in the queue.", load.waiting),
            (
                "reserved_bytes",
                "The part of --memory that running jobs hold.",
                load.reserved_bytes,
            ),
        ];
        let gauges = gauges.map(|(name, help, value)| {
            format!("{}polycert_{name} {value}\n", head(name, "gauge", help))
        });
        [head(
            "jobs_total",
            "counter",
            "WebSocket requests, by how they ended.",
        )]
        .into_iter()
        .chain(counters)
        .chain(gauges)
        .collect()
    }
}
