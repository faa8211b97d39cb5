//! What the fuzz targets share.

use polycert_core::{Host, Settings};

/// Small limits, so that any slow or large run is a finding.
pub fn settings() -> Settings {
    let mut settings = Settings::default();
    let limits = &mut settings.limits;
    (limits.dimension, limits.degree, limits.order) = (64, 4096, 4096);
    (limits.coefficients, limits.result, limits.expansion) = (1 << 16, 1 << 16, 1 << 20);
    settings
}

pub struct StoppedClock;

impl Host for StoppedClock {
    fn now_ms(&self) -> f64 {
        0.0
    }
}
