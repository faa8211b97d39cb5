//! The flags of `serve`.

use std::path::PathBuf;
use std::time::Duration;

use clap::builder::NonEmptyStringValueParser;
use clap::{Args, value_parser};
use polycert_core::{Error, printable};

use super::files;
use super::flags::{LimitFlags, seconds, thread_count};
use crate::job::JobSettings;
use crate::server::{self, Access, Capacity, Config};

/// Run a prover that answers over WebSocket.
#[derive(Args)]
#[command(after_help = "Example:\n  polycert serve --listen 127.0.0.1:7878")]
pub struct Serve {
    /// Where to listen; port 0 picks a free one
    #[arg(long, value_name = "HOST:PORT", default_value = "127.0.0.1:7878")]
    listen: String,
    /// Also serve the page from this folder [default: the folder `web` beside this program, if it holds the page]
    #[arg(long, value_name = "DIR")]
    web: Option<PathBuf>,
    /// Falsify results and try to prove false claims, to watch the verifier catch it
    #[arg(long)]
    dishonest: bool,
    /// Let pages from this site connect, such as https://example.org, or * for any; may be repeated
    #[arg(long, value_name = "ORIGIN")]
    allow_origin: Vec<String>,
    /// Require this access token. Other users of the machine can see flags, so prefer the variable
    #[arg(long, env = "POLYCERT_TOKEN", hide_env_values = true, value_parser = NonEmptyStringValueParser::new())]
    token: Option<String>,
    /// Threads for each job [default: one for each core]
    #[arg(long, value_name = "N", value_parser = thread_count())]
    threads: Option<usize>,
    /// Large jobs that run at once
    #[arg(long, value_name = "N", default_value_t = 2, value_parser = value_parser!(u32).range(1..=256))]
    jobs: u32,
    /// Large jobs that may wait, and as many small ones
    #[arg(long, value_name = "N", default_value_t = 64, value_parser = value_parser!(u32).range(..=1 << 20))]
    queue: u32,
    /// The memory that the running jobs share. One that needs more than is left is stopped
    #[arg(long, value_name = "MIB", default_value_t = 8192, value_parser = value_parser!(u32).range(1..=1 << 24))]
    memory: u32,
    /// Open connections
    #[arg(long, value_name = "N", default_value_t = 400, value_parser = value_parser!(u32).range(1..=1 << 20))]
    connections: u32,
    /// How long a client may make no progress
    #[arg(long, value_name = "SECONDS", default_value = "30", value_parser = seconds)]
    idle_timeout: Duration,
    /// How long a job may take, with its time in the queue
    #[arg(long, value_name = "SECONDS", default_value = "3600", value_parser = seconds)]
    job_timeout: Duration,
    /// How long running jobs get after SIGTERM
    #[arg(long, value_name = "SECONDS", default_value = "60", value_parser = seconds)]
    drain_timeout: Duration,
    #[command(flatten)]
    limits: LimitFlags,
}

/// Run a server's jobs. Only `serve` starts this.
#[derive(Args)]
pub struct Work {
    /// As JSON
    settings: String,
}

pub fn work(flags: &Work) -> Result<(), Error> {
    let settings =
        serde_json::from_str(&flags.settings).map_err(|cause| Error::input(cause.to_string()))?;
    crate::worker::work(settings).map_err(|cause| Error::Connection(cause.to_string()))
}

/// The archive has the page beside the program.
fn bundled_page() -> Option<PathBuf> {
    let program = std::env::current_exe().ok()?.canonicalize().ok()?;
    let folder = program.with_file_name("web");
    // Some other site's folder must not be published by chance.
    let index = std::fs::read_to_string(folder.join("index.html")).ok()?;
    index.contains("<h1>polycert</h1>").then_some(folder)
}

pub fn serve(flags: Serve) -> Result<(), Error> {
    if let Some(folder) = flags
        .web
        .as_deref()
        .filter(|folder| !folder.join("index.html").is_file())
    {
        return Err(Error::input(format!(
            "--web needs a folder with the built page, but {} has no index.html",
            files::name(folder)
        )));
    }
    tracing_subscriber::fmt()
        .json()
        .flatten_event(true)
        .with_target(false)
        .with_writer(std::io::stderr)
        .init();
    let Serve {
        connections,
        jobs,
        queue,
        memory,
        dishonest,
        ..
    } = flags;
    let address = printable(&flags.listen, 80);
    let config = Config {
        listen: flags.listen,
        web: flags.web.or_else(bundled_page),
        access: Access {
            origins: flags.allow_origin,
            token: flags.token,
        },
        capacity: Capacity {
            connections,
            jobs,
            queue,
            memory,
        },
        job: JobSettings {
            threads: flags.threads.unwrap_or(0),
            dishonest,
            limits: flags.limits.limits(),
        },
        idle: flags.idle_timeout,
        job_time: flags.job_timeout,
        drain: flags.drain_timeout,
    };
    server::serve(config)
        .map_err(|cause| Error::input(format!("cannot listen on {address}: {cause}")))
}
