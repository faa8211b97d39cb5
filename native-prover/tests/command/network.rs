//! Slow links, addresses and the end of a connection.

use std::io::{Read, Write};
use std::net::{Shutdown, TcpListener, TcpStream};
use std::sync::mpsc::channel;
use std::thread::{sleep, spawn};
use std::time::Duration;

use polycert::{Error, Limits, Problem, Prover, Settings, Verdict};
use tungstenite::Message;

use crate::harness::Server;
use crate::{PROBLEM, polycert};

const TICK: Duration = Duration::from_millis(20);
const BYTES_PER_TICK: usize = 1000;
/// Longer than the server's heartbeat. A whole packet takes over five seconds.
const SILENCE: Duration = Duration::from_secs(4);

/// Takes all that it is given at once, as a chain of buffers does, and lets it out at 50 kB/s.
fn trickle(mut from: TcpStream, mut to: TcpStream) {
    let (sender, chunks) = channel();
    spawn(move || {
        let mut chunk = [0; BYTES_PER_TICK];
        while let Ok(len @ 1..) = from.read(&mut chunk) {
            let _ = sender.send(chunk[..len].to_vec());
        }
    });
    spawn(move || {
        let _ = chunks
            .iter()
            .try_for_each(|chunk| to.write_all(&chunk).map(|()| sleep(TICK)));
        to.shutdown(Shutdown::Write)
    });
}

fn through_a_slow_link(json: &str) -> Result<Verdict, Error> {
    let (server, relay) = (
        Server::start("--idle-timeout 2"),
        TcpListener::bind("127.0.0.1:0").unwrap(),
    );
    let (url, address) = (
        format!("ws://{}", relay.local_addr().unwrap()),
        server.address.clone(),
    );
    spawn(move || {
        let (near, far) = (
            relay.accept().unwrap().0,
            TcpStream::connect(address).unwrap(),
        );
        trickle(near.try_clone().unwrap(), far.try_clone().unwrap());
        trickle(far, near);
    });
    let problem = Problem::from_json(json.as_bytes(), &Limits::default())?;
    Ok(Prover::remote(url)
        .silence(SILENCE)
        .run(&problem, &Settings::default())?
        .verdict)
}

#[test]
fn a_slow_upload_does_not_time_out() {
    let problem = r#"{"task": "rank", "field": "2^61-1", "A": [["x^40000"]]}"#;
    assert_eq!(through_a_slow_link(problem), Ok(Verdict::Accepted));
}

#[test]
fn a_slow_download_does_not_time_out() {
    let problem = r#"{"task": "approximant", "field": "2^61-1", "A": [["1"]], "order": 40000}"#;
    assert_eq!(through_a_slow_link(problem), Ok(Verdict::Accepted));
}

#[test]
fn pings_and_pongs_alone_keep_no_client_its_place() {
    let server = Server::start("--idle-timeout 0.5");
    let mut client = server.connect();
    let mut chatter = [Message::Ping("r".into()), Message::Pong("r".into())]
        .into_iter()
        .cycle();
    let is_dropped = |_| {
        sleep(TICK);
        client.0.send(chatter.next().unwrap()).is_err()
    };
    assert!((0..1500).any(is_dropped));
    server.await_metric(r#"jobs_total{ending="timed_out"} 1"#);
}

#[test]
fn the_server_starts_the_closing_handshake() {
    let server = Server::start("");
    let mut client = server.connect();
    client.say(&[2]);
    assert!(client.hear().starts_with("Refused") && client.0.read().unwrap().is_close());
}

#[test]
fn a_port_out_of_range_is_refused_before_anything_is_sent() {
    for address in [
        "ws://127.0.0.1:78780",
        "wss://[::1]:65536",
        "ws://127.0.0.1:0",
        "ws://127.0.0.1:",
        "ws://me@127.0.0.1:7x",
    ] {
        polycert(&format!("run - --prover {address}"), PROBLEM).expect(2, address);
    }
}
