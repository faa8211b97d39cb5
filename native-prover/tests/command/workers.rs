//! Jobs run in processes of their own, under a cap on their memory.

use std::fs;
use std::process::Command;
use std::time::Duration;

use crate::harness::{ENDLESS, Server};
use crate::{BINARY, PROBLEM, finish};

/// An estimate knows nothing of fill. This is a sparse column times a sparse row.
fn underestimated() -> String {
    let column = Vec::from_iter((0..1200).map(|i| [i, 0, 1]));
    let row = Vec::from_iter((0..1200).map(|j| [0, j, 1]));
    let a = serde_json::json!({"rows": 1200, "cols": 1, "entries": column});
    let b = serde_json::json!({"rows": 1, "cols": 1200, "entries": row});
    serde_json::json!({"task": "product", "field": 3, "A": a, "B": b}).to_string()
}

fn workers(server: &Server) -> Vec<String> {
    let threads = fs::read_dir(format!("/proc/{}/task", server.child.id()))
        .unwrap()
        .flatten();
    let lists: String = threads
        .filter_map(|thread| fs::read_to_string(thread.path().join("children")).ok())
        .collect();
    lists.split_whitespace().map(Into::into).collect()
}

fn eventually(holds: impl Fn() -> bool) {
    let holds_after_a_pause = |_| {
        std::thread::sleep(Duration::from_millis(20));
        holds()
    };
    assert!((0..1500).any(holds_after_a_pause));
}

fn is_running(process: &str) -> bool {
    fs::read_to_string(format!("/proc/{process}/stat")).is_ok_and(|status| !status.contains(") Z "))
}

fn signal(name: &str, process: &str) {
    assert!(
        Command::new("sh")
            .args(["-c", &format!("kill -{name} {process}")])
            .status()
            .unwrap()
            .success()
    );
}

fn kill(process: &str) {
    signal("KILL", process);
}

#[test]
fn a_job_finishes_although_sigterm_reaches_its_worker_too() {
    let mut server = Server::start("");
    let mut client = server.submit(r#"{"task": "singular", "field": 7, "A": [[0]]}"#);
    client.hear();
    let [worker] = &workers(&server)[..] else {
        panic!("one job has one worker")
    };
    signal("TERM", worker);
    server.terminate();
    client.say(&[1, 3]);
    assert!(client.hear().starts_with("End"));
    drop(client);
    assert!(server.child.wait().unwrap().success());
    eventually(|| !is_running(worker));
}

#[test]
fn a_job_may_outgrow_its_estimate_but_not_the_memory() {
    Server::start("--memory 2000")
        .run(&underestimated(), "")
        .expect(0, "accepted");
    let server = Server::start("--memory 20");
    server.run(&underestimated(), "").expect(
        2,
        "ran out of memory: it needs more than the prover's --memory of 20 MiB",
    );
    server.run(PROBLEM, "").expect(0, "accepted");
    server.await_metric("reserved_bytes 0");
}

#[test]
fn killing_a_worker_ends_one_job() {
    let server = Server::start("--memory 100000");
    let mut doomed = server.submit(ENDLESS);
    while !doomed.0.read().unwrap().into_data().ends_with(b"computing") {}
    let [worker] = &workers(&server)[..] else {
        panic!("one job has one worker")
    };
    let mut bystander = server.submit(r#"{"task": "singular", "field": 7, "A": [[0]]}"#);
    bystander.hear();
    kill(worker);
    assert!(doomed.hear().contains("was killed"));
    bystander.say(&[1, 3]);
    assert!(bystander.hear().starts_with("End"));
}

#[test]
fn small_jobs_share_a_worker_and_survive_its_death() {
    let server = Server::start("");
    for finished in 1..=3 {
        server.run(PROBLEM, "").expect(0, "accepted");
        server.await_metric(&format!(r#"jobs_total{{ending="finished"}} {finished}"#));
    }
    let [worker] = &workers(&server)[..] else {
        panic!("the worker is used again")
    };
    kill(worker);
    eventually(|| {
        !is_running(worker)
            && fs::read_dir(format!("/proc/{worker}/task")).map_or(0, Iterator::count) <= 1
    });
    server.run(PROBLEM, "").expect(0, "accepted");
}

#[test]
fn killing_the_server_leaves_no_worker() {
    let server = Server::start("--memory 100000");
    server.run(PROBLEM, "").expect(0, "accepted");
    let _busy = server.submit(ENDLESS);
    eventually(|| workers(&server).len() == 2);
    let orphans = workers(&server);
    drop(server);
    eventually(|| !orphans.iter().any(|worker| is_running(worker)));
}

#[test]
fn the_local_command_names_the_limit_that_it_ran_into() {
    let script = format!("ulimit -d 200000; exec {BINARY} run - --threads 1");
    let finished = finish(Command::new("sh").args(["-c", &script]), ENDLESS.as_bytes());
    assert!(
        !finished
            .expect(2, "out of memory")
            .expect(2, "limit of 195 MiB; raise it with `ulimit -d`")
            .errors
            .contains("backtrace")
    );
}

#[test]
fn a_server_names_the_limit_that_it_inherited() {
    for (flag, kibibytes) in [("-d", 200_000), ("-v", 700_000)] {
        let server = Server::start_under(&format!("{flag} {kibibytes}"), "--memory 100000");
        server
            .run(ENDLESS, "")
            .expect(2, &format!("{} MiB that `ulimit {flag}`", kibibytes >> 10));
        server.run(PROBLEM, "").expect(0, "accepted");
    }
}
