//! What the fuzz targets share.

use std::sync::LazyLock;

use polycert_core::{Host, Settings};

/// The golden certificates, in the order of their names.
pub static GOLDEN: LazyLock<Vec<Vec<u8>>> = LazyLock::new(|| {
    let folder = |version| {
        std::fs::read_dir(format!(
            "{}/../core/tests/golden/{version}",
            env!("CARGO_MANIFEST_DIR")
        ))
    };
    let mut paths: Vec<_> = [1, 2]
        .into_iter()
        .flat_map(folder)
        .flatten()
        .flatten()
        .map(|file| file.path())
        .collect();
    paths.retain(|path| {
        path.extension()
            .is_some_and(|extension| extension == "pcert")
    });
    paths.sort();
    paths
        .iter()
        .filter_map(|path| std::fs::read(path).ok())
        .collect()
});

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
