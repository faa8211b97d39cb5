//! Runs the verifier against a prover in this process or on a server.

mod address;
pub(crate) mod local;
mod remote;
mod stream;

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use polycert_core::{DEFAULT_TIMEOUT_MS, Error, Event, Host, Problem, Report, Settings, Transport};
pub(crate) use remote::{PROTOCOL, PROTOCOL_3, token_protocol};

use crate::job::JobSettings;

/// Where the work is done. The verifier trusts neither kind.
#[derive(Clone)]
pub struct Prover {
    url: Option<String>,
    token: Option<String>,
    threads: usize,
    silence: Duration,
    stop: Arc<AtomicBool>,
}

impl Prover {
    /// A prover in this process.
    pub fn local() -> Self {
        Self {
            url: None,
            token: None,
            threads: 0,
            silence: Duration::from_secs(60),
            stop: Arc::default(),
        }
    }

    /// The prover at a `ws://` or `wss://` address. Each run makes one connection.
    pub fn remote(url: impl Into<String>) -> Self {
        Self {
            url: Some(url.into()),
            ..Self::local()
        }
    }

    /// The threads of a local prover. The default, 0, is one for each core.
    #[must_use]
    pub fn threads(self, threads: usize) -> Self {
        Self { threads, ..self }
    }

    /// The access token of a remote prover.
    #[must_use]
    pub fn token(self, token: impl Into<String>) -> Self {
        Self {
            token: Some(token.into()),
            ..self
        }
    }

    /// How long the link to a remote prover may carry nothing. The default is a minute.
    #[must_use]
    pub fn silence(self, silence: Duration) -> Self {
        Self { silence, ..self }
    }

    /// Once this flag is set, a run ends soon, as if its time were up.
    #[doc(hidden)]
    #[must_use]
    pub fn stopped_by(self, stop: Arc<AtomicBool>) -> Self {
        Self { stop, ..self }
    }

    /// Has the prover settle a problem, and checks its proof.
    pub fn run(&self, problem: &Problem, settings: &Settings) -> Result<Report, Error> {
        self.run_with_events(problem, settings, &|_| {})
    }

    /// The same, with each step of the conversation passed to `on_event`.
    pub fn run_with_events(
        &self,
        problem: &Problem,
        settings: &Settings,
        on_event: &dyn Fn(Event),
    ) -> Result<Report, Error> {
        let timeout =
            Duration::try_from_secs_f64(settings.timeout_ms.unwrap_or(DEFAULT_TIMEOUT_MS) / 1e3)
                .ok();
        let mut transport: Box<dyn Transport> = match &self.url {
            Some(url) => Box::new(remote::Remote::new(
                url,
                self.token.as_deref(),
                self.silence,
                timeout,
            )?),
            None => {
                let job = JobSettings {
                    threads: self.threads,
                    limits: settings.limits,
                    ..JobSettings::default()
                };
                Box::new(local::Local::start(
                    problem.instance.clone(),
                    job,
                    timeout,
                    self.stop.clone(),
                ))
            }
        };
        let host = NativeHost {
            stop: Some(&self.stop),
            ..NativeHost::new(on_event)
        };
        pollster::block_on(polycert_core::run(
            problem,
            settings,
            &mut *transport,
            &host,
        ))
    }
}

/// Checks a certificate with no prover. Returns the problem that it is about, and the verdict.
pub fn verify_certificate(bytes: &[u8], settings: &Settings) -> Result<(Problem, Report), Error> {
    verify_certificate_for(None, bytes, settings, None)
}

/// The same, but only for the `expected` problem, if there is one, and only until `stop` is set.
#[doc(hidden)]
pub fn verify_certificate_for(
    expected: Option<&Problem>,
    bytes: &[u8],
    settings: &Settings,
    stop: Option<&AtomicBool>,
) -> Result<(Problem, Report), Error> {
    pollster::block_on(polycert_core::verify_certificate_for(
        expected,
        bytes,
        settings,
        &NativeHost {
            stop,
            ..NativeHost::new(&|_| {})
        },
    ))
}

pub(crate) struct NativeHost<'a> {
    start: Instant,
    on_event: &'a dyn Fn(Event),
    stop: Option<&'a AtomicBool>,
}

impl<'a> NativeHost<'a> {
    pub fn new(on_event: &'a dyn Fn(Event)) -> Self {
        Self {
            start: Instant::now(),
            on_event,
            stop: None,
        }
    }
}

impl Host for NativeHost<'_> {
    fn now_ms(&self) -> f64 {
        let is_stopped = self.stop.is_some_and(|stop| stop.load(Ordering::Relaxed));
        if is_stopped {
            f64::MAX
        } else {
            self.start.elapsed().as_secs_f64() * 1e3
        }
    }

    fn event(&self, event: Event) {
        (self.on_event)(event);
    }
}

fn timed_out() -> Error {
    Error::Timeout("the prover did not finish within the timeout".into())
}
