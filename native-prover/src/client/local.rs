//! A prover on another thread of this process.

use std::future::ready;
use std::sync::Arc;
use std::sync::mpsc::{Receiver, RecvTimeoutError, Sender, channel};
use std::time::{Duration, Instant};

use polycert_algebra::Context;
use polycert_core::instance::AnyInstance;
use polycert_core::{Error, Pending, Transport};

use crate::job::{self, JobSettings, Request};
use crate::prove::{Halt, Link, Loan};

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
    context: Arc<Context>,
    deadline: Option<Instant>,
}

impl Local {
    /// The two sides share one copy of the problem and of the result.
    pub fn start(problem: AnyInstance, settings: JobSettings, timeout: Option<Duration>) -> Self {
        let (lender, loans) = channel();
        let mut local = Self::with_prover(timeout, move |_, pipe, context| {
            pipe.loans = Some(loans);
            job::run(Request::Shared(problem), pipe, &settings, context);
        });
        local.lender = Some(lender);
        local
    }

    /// Runs `prover` on the request, once that has arrived.
    pub fn with_prover(
        timeout: Option<Duration>,
        prover: impl FnOnce(Vec<u8>, &mut Pipe, &Arc<Context>) + Send + 'static,
    ) -> Self {
        let ((sender, far_receiver), (far_sender, receiver)) = (channel(), channel());
        let (context, mut far) =
            (Arc::<Context>::default(), Pipe { sender: far_sender, receiver: far_receiver, loans: None });
        let shared = context.clone();
        std::thread::spawn(move || {
            far.receive_turn(usize::MAX).map(|request| prover(request, &mut far, &shared))
        });
        let deadline = timeout.and_then(|timeout| Instant::now().checked_add(timeout));
        Self { pipe: Pipe { sender, receiver, loans: None }, lender: None, context, deadline }
    }
}

impl Transport for Local {
    fn send(&mut self, packet: Vec<u8>) -> Pending<'_, ()> {
        // A prover that has stopped has left its reason in the other channel.
        let _ = self.pipe.send(packet);
        Box::pin(ready(Ok(())))
    }

    fn lend(&mut self, statements: Loan) {
        let _ = self.lender.as_ref().map(|lender| lender.send(statements));
    }

    fn receive(&mut self) -> Pending<'_, Vec<u8>> {
        let patience = self
            .deadline
            .map_or(Duration::MAX, |deadline| deadline.saturating_duration_since(Instant::now()));
        Box::pin(ready(self.pipe.receiver.recv_timeout(patience).map_err(|cause| match cause {
            RecvTimeoutError::Timeout => super::timed_out(),
            RecvTimeoutError::Disconnected => {
                Error::Connection("the prover stopped before the proof was complete".into())
            }
        })))
    }
}

impl Drop for Local {
    fn drop(&mut self) {
        self.context.cancel();
    }
}
