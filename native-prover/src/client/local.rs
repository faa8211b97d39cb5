//! A prover on another thread of this process.

use std::future::ready;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{Receiver, RecvTimeoutError, Sender, channel};
use std::time::{Duration, Instant};

use polycert_algebra::Context;
use polycert_core::instance::AnyInstance;
use polycert_core::wire::packet::WIRE_VERSION;
use polycert_core::{Error, Pending, Transport};

use crate::job::{self, JobSettings, Request};
use crate::prove::{Halt, Link, Loan};

/// How often a verifier that waits looks at its stop flag.
const POLL: Duration = Duration::from_millis(50);

/// One end of a pair of channels.
pub struct Pipe {
    sender: Sender<Vec<u8>>,
    receiver: Receiver<Vec<u8>>,
    loans: Option<Receiver<Loan>>,
}

impl Link for Pipe {
    fn send(&mut self, packet: Vec<u8>) -> Result<(), Halt> {
        self.sender.send(packet).map_err(|_| Halt::Gone)
    }

    fn receive(&mut self) -> Result<Vec<u8>, Halt> {
        self.receiver.recv().map_err(|_| Halt::Gone)
    }

    fn loans(&self) -> Option<&Receiver<Loan>> {
        self.loans.as_ref()
    }
}

/// The verifier's end. Dropping it stops the prover.
pub struct Local {
    pipe: Pipe,
    lender: Option<Sender<Loan>>,
    /// The newest that the prover admits to.
    pub version: u64,
    context: Arc<Context>,
    deadline: Option<Instant>,
    stop: Arc<AtomicBool>,
}

impl Local {
    /// The two sides share one copy of the problem and of the result.
    pub fn start(
        problem: AnyInstance,
        settings: JobSettings,
        timeout: Option<Duration>,
        stop: Arc<AtomicBool>,
    ) -> Self {
        let (lender, loans) = channel();
        let mut local = Self::with_prover(timeout, move |request, pipe, context| {
            pipe.loans = Some(loans);
            let version = version_of(request);
            job::run(
                Request::Shared(Box::new(problem), version),
                pipe,
                &settings,
                context,
            );
        });
        local.lender = Some(lender);
        local.stop = stop;
        local
    }

    /// Runs `prover` on the request, once that has arrived.
    pub fn with_prover(
        timeout: Option<Duration>,
        prover: impl FnOnce(Vec<u8>, &mut Pipe, &Arc<Context>) + Send + 'static,
    ) -> Self {
        let (sender, far_receiver) = channel();
        let (far_sender, receiver) = channel();
        let context = Arc::<Context>::default();
        let mut far = Pipe {
            sender: far_sender,
            receiver: far_receiver,
            loans: None,
        };
        let shared = context.clone();
        std::thread::spawn(move || {
            far.receive_turn(usize::MAX)
                .map(|request| prover(request, &mut far, &shared))
        });
        let deadline = timeout.and_then(|timeout| Instant::now().checked_add(timeout));
        Self {
            pipe: Pipe {
                sender,
                receiver,
                loans: None,
            },
            lender: None,
            version: WIRE_VERSION,
            context,
            deadline,
            stop: Arc::default(),
        }
    }
}

/// The version to answer a verifier of this release in. It knows the proofs of version 2 even in a
/// request of version 1.
pub fn version_of(request: Vec<u8>) -> u64 {
    request.first().map_or(0, |&version| version.into()).max(2)
}

impl Transport for Local {
    fn send(&mut self, packet: Vec<u8>) -> Pending<'_, ()> {
        // A prover that has stopped has left its reason in the other channel.
        let _ = self.pipe.send(packet);
        Box::pin(ready(Ok(())))
    }

    fn version(&mut self) -> Pending<'_, u64> {
        Box::pin(ready(Ok(self.version)))
    }

    fn lend(&mut self, statements: Loan) {
        let _ = self.lender.as_ref().map(|lender| lender.send(statements));
    }

    fn receive(&mut self) -> Pending<'_, Vec<u8>> {
        let is_over = || {
            self.stop.load(Ordering::Relaxed)
                || self.deadline.is_some_and(|at| Instant::now() >= at)
        };
        let packet = loop {
            match self.pipe.receiver.recv_timeout(POLL) {
                Ok(packet) => break Ok(packet),
                Err(RecvTimeoutError::Timeout) if is_over() => break Err(super::timed_out()),
                Err(RecvTimeoutError::Timeout) => {}
                Err(RecvTimeoutError::Disconnected) => {
                    break Err(Error::Connection(
                        "the prover stopped before the proof was complete".into(),
                    ));
                }
            }
        };
        Box::pin(ready(packet))
    }
}

impl Drop for Local {
    fn drop(&mut self) {
        self.context.cancel();
    }
}
