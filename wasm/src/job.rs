//! A run of the verifier that JavaScript drives, one packet at a time.
//!
//! No promise is awaited in here. So every trap comes out of a call that JavaScript has made and
//! can catch, and a run that is given up is simply dropped.

use std::cell::Cell;
use std::future::poll_fn;
use std::pin::Pin;
use std::rc::Rc;
use std::task::{Context, Poll, Waker};

use js_sys::Uint8Array;
use polycert_core::wire::packet::MAX_PACKET_LEN;
use polycert_core::{Error, Event, Host, Pending, Transport};
use serde::Serialize;
use wasm_bindgen::prelude::*;

use crate::failure::Failure;
use crate::values::to_js;

#[wasm_bindgen]
extern "C" {
    /// The clock and the listener of `js/driver.ts`. Its methods never throw.
    pub type Observer;
    #[wasm_bindgen(method)]
    fn now(this: &Observer) -> f64;
    #[wasm_bindgen(method)]
    fn observe(this: &Observer, step: JsValue);
}

impl Host for Observer {
    fn now_ms(&self) -> f64 {
        self.now()
    }

    fn event(&self, event: Event) {
        self.observe(to_js(&event));
    }
}

/// The packet that is on its way in each direction.
#[derive(Default)]
pub struct Mailbox {
    outgoing: Cell<Option<Vec<u8>>>,
    incoming: Cell<Option<Vec<u8>>>,
    wants_version: Cell<bool>,
    version: Cell<Option<u64>>,
}

impl Transport for &Mailbox {
    fn version(&mut self) -> Pending<'_, u64> {
        self.wants_version.set(true);
        Box::pin(poll_fn(|_| {
            self.version
                .get()
                .map_or(Poll::Pending, |version| Poll::Ready(Ok(version)))
        }))
    }

    fn send(&mut self, packet: Vec<u8>) -> Pending<'_, ()> {
        self.outgoing.set(Some(packet));
        let mut is_posted = false;
        Box::pin(poll_fn(move |_| {
            if std::mem::replace(&mut is_posted, true) {
                Poll::Ready(Ok(()))
            } else {
                Poll::Pending
            }
        }))
    }

    fn receive(&mut self) -> Pending<'_, Vec<u8>> {
        Box::pin(poll_fn(|_| {
            self.incoming
                .take()
                .map_or(Poll::Pending, |packet| Poll::Ready(Ok(packet)))
        }))
    }
}

/// What a job needs next.
#[derive(Serialize)]
#[serde(tag = "need", rename_all = "lowercase")]
enum Need {
    Send {
        #[serde(with = "serde_wasm_bindgen::preserve")]
        packet: Uint8Array,
    },
    Receive,
    Version,
    Nothing {
        #[serde(with = "serde_wasm_bindgen::preserve")]
        report: JsValue,
    },
}

/// A run of the verifier.
#[wasm_bindgen]
pub struct Job {
    mailbox: Rc<Mailbox>,
    verifier: Pin<Box<dyn Future<Output = Result<JsValue, Error>>>>,
}

impl Job {
    pub fn new<F: Future<Output = Result<JsValue, Error>> + 'static>(
        verifier: impl FnOnce(Rc<Mailbox>) -> F,
    ) -> Self {
        let mailbox = Rc::<Mailbox>::default();
        Self {
            verifier: Box::pin(verifier(mailbox.clone())),
            mailbox,
        }
    }
}

#[wasm_bindgen]
impl Job {
    /// Hands over what the prover sent. Anything but a packet counts as an empty one, which is
    /// rejected.
    pub fn deliver(&self, message: JsValue) {
        let packet = message
            .dyn_into::<Uint8Array>()
            .ok()
            .filter(|packet| packet.length() as usize <= MAX_PACKET_LEN);
        self.mailbox
            .incoming
            .set(Some(packet.map_or(Vec::new(), |packet| packet.to_vec())));
    }

    /// Says which version the prover speaks.
    #[wasm_bindgen(js_name = deliverVersion)]
    pub fn deliver_version(&self, version: u32) {
        self.mailbox.version.set(Some(version.into()));
    }

    /// Works until something is needed, and says what.
    pub fn advance(&mut self) -> Result<JsValue, Failure> {
        let need = match self
            .verifier
            .as_mut()
            .poll(&mut Context::from_waker(Waker::noop()))
        {
            Poll::Ready(report) => Need::Nothing { report: report? },
            Poll::Pending if self.mailbox.wants_version.take() => Need::Version,
            Poll::Pending => self
                .mailbox
                .outgoing
                .take()
                .map_or(Need::Receive, |packet| Need::Send {
                    packet: packet[..].into(),
                }),
        };
        Ok(to_js(&need))
    }
}
