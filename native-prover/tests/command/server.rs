use std::io::{BufRead, BufReader, Write};
use std::net::TcpStream;

use crate::harness::{ENDLESS, Server};
use crate::{PROBLEM, polycert};

#[test]
fn it_proves_and_counts() {
    let server = Server::start("");
    server.run(PROBLEM, "").expect(0, "x^3 + 6*x^2 + 5*x + 6");
    assert!(server.get("/health", "").ends_with("ok\n"));
    server.await_metric(r#"jobs_total{ending="finished"} 1"#);
    Server::start("--dishonest")
        .run(PROBLEM, "")
        .expect(1, "unproven: Determinant: the check");
    polycert(
        &format!("run - --prover ws://{}/dishonest", server.address),
        PROBLEM,
    )
    .expect(3, "404");
}

#[test]
fn a_long_turn_waits_until_the_job_asks_for_it() {
    let server = Server::start("");
    let mut client = server.submit(PROBLEM);
    client.say(&vec![0; 8 * polycert_core::wire::packet::PART_LEN]);
    assert!(client.hear().starts_with("End"));
}

#[test]
fn malformed_clients_are_told_why() {
    let server = Server::start("--max-degree 5 --memory 100");
    for (turn, cause) in [
        (&[4u8][..], "wire version 3, not 4"),
        (&[1, 1, 4], "4 is not prime"),
        (&[], "ends too early"),
    ] {
        let mut client = server.connect();
        client.say(turn);
        assert!(client.hear().contains(cause));
    }
    for (turn, cause) in [
        (&[0u8][..], "out of range"),
        (&[0xff, 0x01], "out of range"),
        (&[1, 7], "not reduced"),
    ] {
        let mut client = server.submit(PROBLEM);
        client.hear();
        client.say(turn);
        assert!(client.hear().contains(cause));
    }
    server
        .run(&PROBLEM.replace("x^2", "x^6"), "")
        .expect(2, "--max-degree");
    server
        .run(ENDLESS, "")
        .expect(2, "over the prover's --memory");
    server.run(PROBLEM, "").expect(0, "accepted");
}

#[test]
fn foreign_sites_are_refused_unless_allowed() {
    let server = Server::start("--allow-origin https://friend.example");
    let own = &server.address;
    let admits = |host: &str, origin: &str| server.connect_as(host, Some(origin)).is_some();
    assert!(
        admits(own, &format!("http://{own}"))
            && admits("10.0.0.1:8443", "https://10.0.0.1:8443")
            && admits("localhost:1", "http://localhost:1")
            && admits(own, "https://friend.example")
    );
    assert!(
        !admits(own, "https://foe.example")
            && !admits(own, "null")
            && !admits(own, "http://127.0.0.1:1")
    );
    assert!(!admits("rebound.example", "http://rebound.example"));
}

#[test]
fn a_token_is_required_and_never_logged() {
    let mut server = Server::start("--token sesame");
    server.run(PROBLEM, "").expect(3, "access token");
    server
        .run(PROBLEM, "--token sesame2")
        .expect(3, "access token");
    server.run(PROBLEM, "--token sesame").expect(0, "accepted");
    assert!(
        server.get("/metrics", "").contains("401")
            && server
                .get("/metrics", "Authorization: Bearer sesame\r\n")
                .contains("200 OK")
    );
    server.terminate();
    let log = std::io::read_to_string(server.child.stderr.take().unwrap()).unwrap();
    assert!(
        log.lines()
            .all(|line| serde_json::from_str::<serde_json::Value>(line).is_ok())
            && log.contains("finished")
    );
    assert!(!log.contains("sesame") && !log.contains("736573616d65"));
}

#[test]
fn large_jobs_queue_while_small_ones_pass_and_leaving_cancels() {
    let server = Server::start("--jobs 1 --queue 1 --memory 100000");
    let mut running = server.submit(ENDLESS);
    server.await_metric("jobs_running 1");
    let waiting = server.submit(ENDLESS);
    server.await_metric("jobs_waiting 1");
    server.run(ENDLESS, "").expect(3, "busy: its queue is full");
    server.run(PROBLEM, "").expect(0, "accepted");
    while !running.0.read().unwrap().is_ping() {}
    drop((running, waiting));
    server.await_metric(r#"jobs_total{ending="abandoned"} 2"#);
    server.await_metric("jobs_running 0");
    server.await_metric("reserved_bytes 0");
}

#[test]
fn idle_and_slow_clients_lose_their_place() {
    let server = Server::start("--idle-timeout 0.3 --job-timeout 1 --memory 100000");
    assert!(server.connect().hear().contains("--idle-timeout"));
    let mut silent = server.submit(PROBLEM);
    assert!(silent.hear().starts_with("End") && silent.hear().contains("--idle-timeout"));
    server.run(ENDLESS, "").expect(3, "--job-timeout");
    let mut stalled = TcpStream::connect(&server.address).unwrap();
    stalled.write_all(b"GET / HT").unwrap();
    assert!(
        !std::io::read_to_string(stalled)
            .unwrap_or_default()
            .contains("200")
    );

    let crowded = Server::start("--connections 1");
    let _seated = crowded.connect();
    crowded.run(PROBLEM, "").expect(3, "busy");
}

#[test]
fn sigterm_lets_a_running_job_finish() {
    let mut server = Server::start("");
    let mut client = server.submit(r#"{"task": "singular", "field": 7, "A": [[0]]}"#);
    client.hear();
    server.terminate();
    let mut log = BufReader::new(server.child.stderr.take().unwrap()).lines();
    assert!(log.any(|line| line.unwrap().contains("stopping")));
    client.say(&[1, 3]);
    assert!(client.hear().starts_with("End"));
    drop(client);
    assert!(server.child.wait().unwrap().success());
}

#[test]
fn the_page_beside_the_program_is_served_and_no_other_site() {
    let folder = tempfile::tempdir_in(env!("CARGO_TARGET_TMPDIR")).unwrap();
    let program = folder.path().join("polycert");
    std::fs::hard_link(crate::BINARY, &program).unwrap();
    std::fs::create_dir(folder.path().join("web")).unwrap();
    for (index, is_served) in [("<h1>polycert</h1>", true), ("<h1>accounts</h1>", false)] {
        std::fs::write(folder.path().join("web/index.html"), index).unwrap();
        let server = Server::start_with(std::process::Command::new(&program), "");
        assert_eq!(server.get("/", "").contains(index), is_served);
    }
}
