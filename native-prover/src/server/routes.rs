//! The HTTP routes: the WebSocket, the page, health and metrics.

use std::sync::Arc;

use axum::extract::{Request, State};
use axum::http::header::{CONTENT_SECURITY_POLICY, X_CONTENT_TYPE_OPTIONS};
use axum::http::{HeaderMap, HeaderValue, StatusCode};
use axum::response::{IntoResponse, Response};
use axum::routing::get;
use axum::{Extension, Router};
use tower::ServiceExt;
use tower_http::services::ServeDir;
use tower_http::set_header::SetResponseHeaderLayer;

use super::metrics::Ending;
use super::socket::Socket;
use super::{Seat, Server, connection, handshake};

pub(super) fn router(server: &Arc<Server>) -> Router {
    let header =
        |name, value| SetResponseHeaderLayer::overriding(name, HeaderValue::from_static(value));
    Router::new()
        .route("/health", get(async || "ok\n"))
        .route("/metrics", get(metrics))
        .fallback(get(socket_or_page))
        .layer(header(X_CONTENT_TYPE_OPTIONS, "nosniff"))
        // The page carries the rest of its policy itself, so that it holds on any host.
        .layer(header(CONTENT_SECURITY_POLICY, "frame-ancestors 'none'"))
        .with_state(server.clone())
}

async fn metrics(State(server): State<Arc<Server>>, headers: HeaderMap) -> Response {
    if !server.config.access.has_token(&headers) {
        return (
            StatusCode::UNAUTHORIZED,
            "send the access token as a bearer token\n",
        )
            .into_response();
    }
    let open = server.config.capacity.connections as usize - server.connections.available_permits();
    server
        .metrics
        .render(open, &server.admission.load())
        .into_response()
}

async fn socket_or_page(
    State(server): State<Arc<Server>>,
    Extension(seat): Extension<Seat>,
    request: Request,
) -> Response {
    let Some(acceptance) = handshake::acceptance(&request) else {
        return match &server.config.web {
            Some(folder) => ServeDir::new(folder).oneshot(request).await.into_response(),
            None => (
                StatusCode::UPGRADE_REQUIRED,
                "This is a polycert prover. Connect with a WebSocket.\n",
            )
                .into_response(),
        };
    };
    let access = &server.config.access;
    // The page shows a cheat being caught, so a server with the page also has one.
    let asks_for_a_cheat = request.uri().path().ends_with("/dishonest");
    let dishonest = server.config.job.dishonest || asks_for_a_cheat;
    let (ending, status, cause) = if !access.allows_origin(request.headers()) {
        (
            Ending::Forbidden,
            StatusCode::FORBIDDEN,
            "this origin is not allowed; see --allow-origin",
        )
    } else if !access.has_token(request.headers()) {
        (
            Ending::Forbidden,
            StatusCode::UNAUTHORIZED,
            "the access token is missing or wrong",
        )
    } else if asks_for_a_cheat && !server.config.job.dishonest && server.config.web.is_none() {
        (
            Ending::Forbidden,
            StatusCode::NOT_FOUND,
            "this prover cheats only with --web or --dishonest",
        )
    } else if seat.is_none() {
        (
            Ending::Busy,
            StatusCode::SERVICE_UNAVAILABLE,
            "busy: too many connections",
        )
    } else {
        let upgrade = hyper::upgrade::on(request);
        tokio::spawn(async move {
            if let Ok(upgraded) = upgrade.await {
                connection::serve(
                    &server,
                    Socket::new(upgraded, server.config.idle).await,
                    dishonest,
                )
                .await;
            }
            drop(seat);
        });
        return acceptance;
    };
    server.metrics.count(ending);
    tracing::info!(ending = ending.name(), cause, "turned away");
    (status, cause).into_response()
}
