//! The opening handshake of a WebSocket. Axum's own hides the frames, which `socket` needs.

use axum::extract::Request;
use axum::http::HeaderValue;
use axum::http::header::SEC_WEBSOCKET_PROTOCOL;
use axum::response::Response;
use tungstenite::handshake::server::create_response_with_body;

use crate::client::{PROTOCOL, PROTOCOL_3};

/// The response that accepts a request, if that asks for a WebSocket.
pub fn acceptance(request: &Request) -> Option<Response> {
    let mut response = create_response_with_body(request, Default::default).ok()?;
    let offers = request
        .headers()
        .get_all(SEC_WEBSOCKET_PROTOCOL)
        .iter()
        .filter_map(|list| list.to_str().ok());
    let offers = Vec::from_iter(offers.flat_map(|list| list.split(',')).map(str::trim));
    if let Some(chosen) = [PROTOCOL_3, PROTOCOL]
        .into_iter()
        .find(|known| offers.contains(known))
    {
        response
            .headers_mut()
            .insert(SEC_WEBSOCKET_PROTOCOL, HeaderValue::from_static(chosen));
    }
    Some(response)
}
