//! The built binary, as users run it.

mod command_line;
mod faults;
mod harness;
mod hostile_prover;
mod lattices;
mod limits;
mod network;
mod pastes;
mod server;
#[cfg(target_os = "linux")]
mod workers;

use std::fs;
use std::io::Write;
use std::process::{Command, Stdio};

use tempfile::TempDir;

const BINARY: &str = env!("CARGO_BIN_EXE_polycert");
const PROBLEM: &str =
    r#"{"task": "determinant", "field": 7, "A": [["x^2 + 1", "x"], ["3", "x + 6"]]}"#;

#[derive(Debug)]
struct Finished {
    status: i32,
    out: String,
    errors: String,
}

impl Finished {
    #[track_caller]
    fn expect(self, status: i32, said: &str) -> Self {
        assert!(
            self.status == status && (self.errors.contains(said) || self.out.contains(said)),
            "{self:?}"
        );
        self
    }
}

fn finish(command: &mut Command, input: &[u8]) -> Finished {
    let piped = command
        .env_remove("POLYCERT_TOKEN")
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped());
    let mut child = piped.spawn().unwrap();
    // A command that fails early does not read its input.
    let _ = child.stdin.take().unwrap().write_all(input);
    let output = child.wait_with_output().unwrap();
    let [out, errors] =
        [output.stdout, output.stderr].map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
    Finished {
        status: output.status.code().unwrap_or(-1),
        out,
        errors,
    }
}

/// Runs the binary with these space-separated arguments.
fn polycert(arguments: &str, input: &str) -> Finished {
    finish(
        Command::new(BINARY).args(arguments.split(' ')),
        input.as_bytes(),
    )
}

struct Folder(TempDir);

impl Folder {
    fn with(files: &[(&str, &str)]) -> Self {
        let folder = TempDir::new().unwrap();
        files
            .iter()
            .for_each(|(name, text)| fs::write(folder.path().join(name), text).unwrap());
        Self(folder)
    }

    fn run(&self, arguments: &str) -> Finished {
        finish(
            Command::new(BINARY)
                .current_dir(&self.0)
                .args(arguments.split(' ')),
            b"",
        )
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.0.path().join(name)).unwrap()
    }
}
