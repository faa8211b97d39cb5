//! A server of the tests' own, and a client that speaks in raw packets.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::process::{Child, Command, Stdio};
use std::time::Duration;

use polycert::{Limits, Problem};
use polycert_core::wire::packet::{Packet, ProverTimes};
use tungstenite::{ClientRequestBuilder, Message, WebSocket};

use crate::{BINARY, Finished, polycert};

/// A short request that takes minutes, and needs the lane of large jobs.
pub const ENDLESS: &str = r#"{"task": "approximant", "field": "2^521-1", "A": [["x + 2"], ["x^2 + 3"]], "order": 2000000}"#;

pub struct Server {
    pub child: Child,
    pub address: String,
}

pub struct Client(pub WebSocket<TcpStream>);

impl Server {
    pub fn start(flags: &str) -> Self {
        Self::start_with(Command::new(BINARY), flags)
    }

    /// Starts it under a limit of the shell's, such as `-d 1000`.
    #[cfg(target_os = "linux")]
    pub fn start_under(ulimit: &str, flags: &str) -> Self {
        let mut shell = Command::new("sh");
        shell.args(["-c", &format!(r#"ulimit {ulimit}; exec "$0" "$@""#), BINARY]);
        Self::start_with(shell, flags)
    }

    pub fn start_with(mut command: Command, flags: &str) -> Self {
        let arguments = format!("serve --listen 127.0.0.1:0 --threads 1 {flags}");
        command
            .args(arguments.split_whitespace())
            .env_remove("POLYCERT_TOKEN")
            .stdout(Stdio::piped())
            .stderr(Stdio::piped());
        let (mut child, mut line) = (command.spawn().unwrap(), String::new());
        BufReader::new(child.stdout.as_mut().unwrap())
            .read_line(&mut line)
            .unwrap();
        Self {
            child,
            address: line
                .trim()
                .strip_prefix("listening on ws://")
                .unwrap()
                .into(),
        }
    }

    pub fn run(&self, problem: &str, flags: &str) -> Finished {
        polycert(
            format!("run - --prover ws://{} {flags}", self.address).trim(),
            problem,
        )
    }

    pub fn get(&self, path: &str, headers: &str) -> String {
        let (mut socket, mut response) =
            (TcpStream::connect(&self.address).unwrap(), String::new());
        write!(
            socket,
            "GET {path} HTTP/1.1\r\nHost: x\r\nConnection: close\r\n{headers}\r\n"
        )
        .unwrap();
        socket.read_to_string(&mut response).unwrap();
        response
    }

    pub fn await_metric(&self, line: &str) {
        let appears = |_| {
            std::thread::sleep(Duration::from_millis(20));
            self.get("/metrics", "")
                .contains(&format!("polycert_{line}\n"))
        };
        assert!(
            (0..1500).any(appears),
            "{line} is not in {}",
            self.get("/metrics", "")
        );
    }

    /// Connects to this server, but names `host` as the one that it wants.
    pub fn connect_as(&self, host: &str, origin: Option<&str>) -> Option<Client> {
        let request = ClientRequestBuilder::new(format!("ws://{host}").parse().unwrap());
        let request = origin.into_iter().fold(request, |request, origin| {
            request.with_header("Origin", origin)
        });
        tungstenite::client(request, TcpStream::connect(&self.address).unwrap())
            .ok()
            .map(|(socket, _)| Client(socket))
    }

    pub fn connect(&self) -> Client {
        self.connect_as(&self.address, None).unwrap()
    }

    pub fn submit(&self, problem: &str) -> Client {
        let (mut client, problem) = (
            self.connect(),
            Problem::from_json(problem.as_bytes(), &Limits::default()).unwrap(),
        );
        client.say(&[&[1], &problem.instance.encode(1)[..]].concat());
        client
    }

    pub fn terminate(&self) {
        assert!(
            Command::new("sh")
                .args(["-c", &format!("kill {}", self.child.id())])
                .status()
                .unwrap()
                .success()
        );
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        let _ = (self.child.kill(), self.child.wait());
    }
}

impl Client {
    pub fn say(&mut self, turn: &[u8]) {
        Packet::turn(turn, ProverTimes::default())
            .for_each(|packet| self.0.send(Message::binary(packet)).unwrap());
    }

    /// The next packet that is not progress, in words.
    pub fn hear(&mut self) -> String {
        loop {
            match Packet::decode(&self.0.read().unwrap().into_data()) {
                None | Some(Packet::Progress(_)) => {}
                Some(packet) => return format!("{packet:?}"),
            }
        }
    }
}
