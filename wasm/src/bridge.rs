//! What the verifier calls in JavaScript, and how its errors get there.

use js_sys::{Promise, Uint8Array};
use polycert_core::wire::packet::MAX_PACKET_LEN;
use polycert_core::{Error, Event, Host, Pending, Place, Transport};
use serde::Serialize;
use serde::de::DeserializeOwned;
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::JsFuture;

#[wasm_bindgen]
extern "C" {
    /// The `Bridge` of `js/bridge.ts`. Its methods never throw: it keeps the cause of a failure itself.
    pub type Bridge;
    #[wasm_bindgen(method, js_name = send)]
    fn send_packet(this: &Bridge, packet: Uint8Array) -> Promise;
    #[wasm_bindgen(method, js_name = receive)]
    fn receive_packet(this: &Bridge) -> Promise;
    #[wasm_bindgen(method)]
    fn now(this: &Bridge) -> f64;
    #[wasm_bindgen(method)]
    fn observe(this: &Bridge, event: &str);
    #[wasm_bindgen(method, js_name = keepCertificate)]
    pub fn keep_certificate(this: &Bridge, bytes: &[u8]);
}

async fn settled(promise: Promise) -> Result<JsValue, Error> {
    JsFuture::from(promise).await.map_err(|_| Error::Connection("the transport failed".into()))
}

impl Transport for &Bridge {
    fn send(&mut self, packet: Vec<u8>) -> Pending<'_, ()> {
        Box::pin(async move { settled(self.send_packet(Uint8Array::from(&packet[..]))).await.map(drop) })
    }

    fn receive(&mut self) -> Pending<'_, Vec<u8>> {
        Box::pin(async move {
            let packet = settled(self.receive_packet()).await?.dyn_into::<Uint8Array>().ok();
            Ok(packet
                .filter(|packet| packet.length() as usize <= MAX_PACKET_LEN)
                .map_or(Vec::new(), |packet| packet.to_vec()))
        })
    }
}

impl Host for Bridge {
    fn now_ms(&self) -> f64 {
        self.now()
    }

    fn event(&self, event: Event) {
        self.observe(&to_json(&event));
    }
}

/// An error, which JavaScript catches as a JSON text.
pub struct Failure(Error);

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self(error)
    }
}

impl From<Failure> for JsValue {
    fn from(Failure(error): Failure) -> Self {
        #[derive(Serialize)]
        struct Described<'a> {
            kind: &'a str,
            message: String,
            place: Option<&'a Place>,
            limit: Option<&'a str>,
        }
        let (kind, place, limit) = match &error {
            Error::Input { place, .. } => ("input", place.as_ref(), None),
            Error::Limit { name, .. } => ("limit", None, Some(*name)),
            Error::Busy(_) => ("busy", None, None),
            Error::Timeout(_) => ("timeout", None, None),
            Error::Connection(_) => ("connection", None, None),
            _ => ("other", None, None),
        };
        to_json(&Described { kind, message: error.to_string(), place, limit }).into()
    }
}

pub fn to_json(value: &impl Serialize) -> String {
    serde_json::to_string(value).unwrap_or_default()
}

pub fn from_json<T: DeserializeOwned>(options: &str) -> Result<T, Error> {
    serde_json::from_str(options).map_err(|cause| Error::input(format!("the options are not valid: {cause}")))
}
