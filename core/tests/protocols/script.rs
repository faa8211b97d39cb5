//! A prover that follows a script. Its field is so large that challenges need no extension, so a
//! script computes with plain words.

use std::collections::VecDeque;
use std::future::ready;

use polycert_core::field::{Field, PrimeField};
use polycert_core::poly::Poly;
use polycert_core::wire::Writer;
use polycert_core::wire::packet::{Packet, ProverTimes};
use polycert_core::{Error, Host, Limits, Pending, Problem, Report, Settings, Transport, Verdict};

pub const P: u64 = u64::MAX - 58;

pub fn field() -> PrimeField {
    PrimeField::new(P).unwrap()
}

pub fn over(a: u64, b: u64) -> u64 {
    field().mul(a, field().invert(b))
}

pub struct StoppedClock;

impl Host for StoppedClock {
    fn now_ms(&self) -> f64 {
        0.0
    }
}

/// One turn of the prover.
#[derive(Default)]
pub struct Turn(pub Writer);

pub fn say() -> Turn {
    Turn::default()
}

impl Turn {
    pub fn vector(mut self, elements: &[u64]) -> Self {
        self.0.elements(&field(), elements);
        self
    }

    pub fn polys(mut self, polys: &[&[u64]]) -> Self {
        polys
            .iter()
            .for_each(|poly| self.0.poly(&field(), &Poly::new(poly.to_vec())));
        self
    }

    /// A set of indices below 8, as a bit mask, or an integer below 128.
    pub fn byte(mut self, byte: u8) -> Self {
        self.0.0.push(byte);
        self
    }
}

/// Answers each turn, given all challenges so far.
pub type Step<'a> = &'a dyn Fn(&[u64]) -> Turn;

struct Scripted<'a> {
    version: u64,
    opening: Vec<u8>,
    steps: &'a [Step<'a>],
    turns: usize,
    challenges: Vec<u64>,
    packets: VecDeque<Vec<u8>>,
}

impl Transport for Scripted<'_> {
    fn version(&mut self) -> Pending<'_, u64> {
        Box::pin(ready(Ok(self.version)))
    }

    fn send(&mut self, packet: Vec<u8>) -> Pending<'_, ()> {
        if let Some(Packet::End(_, bytes)) = Packet::decode(&packet) {
            let mut turn = say();
            if self.turns == 0 {
                turn.0.blob(&self.opening);
            } else {
                // The second turn starts with the extension's degree.
                let words = bytes[usize::from(self.turns == 1)..].as_chunks().0;
                self.challenges
                    .extend(words.iter().map(|&word| u64::from_le_bytes(word)));
                turn = self
                    .steps
                    .get(self.turns - 1)
                    .map_or(turn, |step| step(&self.challenges));
            }
            self.packets
                .extend(Packet::turn(&turn.0.0, ProverTimes::default()));
            self.turns += 1;
        }
        Box::pin(ready(Ok(())))
    }

    fn receive(&mut self) -> Pending<'_, Vec<u8>> {
        Box::pin(ready(
            self.packets
                .pop_front()
                .ok_or(Error::Connection("the script is over".into())),
        ))
    }
}

/// The problem with this task and these other keys.
pub fn problem(task: &str, keys: &str) -> Problem {
    Problem::from_json(
        format!(r#"{{"task": "{task}", "field": "{P}", {keys}}}"#).as_bytes(),
        &Limits::default(),
    )
    .unwrap()
}

/// The opening that stands by the claim, with no helpers.
pub const OFFER: &[u8] = &[0, 0];

pub fn converse(problem: &Problem, opening: &[u8], steps: &[Step<'_>]) -> Report {
    converse_in(2, problem, opening, steps)
}

/// With a prover that speaks this version.
pub fn converse_in(version: u64, problem: &Problem, opening: &[u8], steps: &[Step<'_>]) -> Report {
    let mut settings = Settings::default();
    settings.security = Some(40);
    let mut prover = Scripted {
        version,
        opening: opening.to_vec(),
        steps,
        turns: 0,
        challenges: Vec::new(),
        packets: VecDeque::new(),
    };
    pollster::block_on(polycert_core::run(
        problem,
        &settings,
        &mut prover,
        &StoppedClock,
    ))
    .unwrap()
}

#[track_caller]
pub fn assert_unproven(report: &Report, cause: &str) {
    assert_eq!(report.verdict, Verdict::Unproven);
    assert!(
        report.result.is_none() && report.reason.as_ref().unwrap().contains(cause),
        "{:?}",
        report.reason
    );
}
