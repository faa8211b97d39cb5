//! The real prover, honest or not, against the real verifier.

mod cases;
mod constant;
mod forgeries;
mod fractions;
mod lattice_forgeries;
mod lattice_smith;
mod lattices;
mod pencils;
mod rationals;
mod relations;
mod smith;
mod soundness;
mod sparse;
mod ternary;

use std::sync::Arc;

use polycert_algebra::Algebra;
use polycert_core::field::WordField;
use polycert_core::instance::{AnyAnswer, AnyInstance};
use polycert_core::matrix::StoredMatrix;
use polycert_core::plan::Opening;
use polycert_core::rational::Commitment;
use polycert_core::wire::Codec;
use polycert_core::wire::packet::WIRE_VERSION;
use polycert_core::{Error, Limits, Problem, Report, Settings, Value, lattice};

use crate::client::NativeHost;
use crate::client::local::{Local, version_of};
use crate::findings::Findings;
use crate::job::{self, JobSettings, Outcome, Request};
use crate::prove::{Conversation, Halt, Link, Means, prove_opening};
use crate::rational::prove_commitment;

/// The problem over GF(101) with this task and these other keys.
fn problem(task: &str, keys: &str) -> Problem {
    problem_over("101", task, keys)
}

fn problem_over(field: &str, task: &str, keys: &str) -> Problem {
    let json = format!(r#"{{"task": "{task}", "field": "{field}", {keys}}}"#);
    Problem::from_json(json.as_bytes(), &Limits::default()).unwrap()
}

fn matrix(text: &str) -> StoredMatrix<u64> {
    match Value::read(text.as_bytes(), Some("101"), None, &Limits::default())
        .unwrap()
        .answer
    {
        AnyAnswer::Word(answer) => answer.as_matrix().unwrap(),
        _ => unreachable!(),
    }
}

#[derive(Clone)]
enum Strategy {
    Honest,
    Dishonest,
    /// Opens like this, and does its best from there.
    Forged(Opening<u64>),
    /// The same, with the proofs of version 3, and blocks of so many rows for a determinant.
    ForgedInBlocks(Opening<u64>, usize),
    /// Over QQ: commits to this, and does its best from there.
    Committed(Commitment),
    /// The same over ZZ.
    OverIntegers(lattice::Commitment),
    /// Sends these blobs, one to a turn, whatever it hears.
    Recited(Vec<Vec<u8>>),
}

/// With a seed, the challenges come from the smallest field in which an honest prover succeeds.
fn play(problem: &Problem, strategy: &Strategy, seed: Option<u64>) -> Report {
    let mut settings = Settings::default();
    // A prime of 40 bits is still good for a small problem over QQ.
    settings.experiment = seed.map(|seed| {
        (
            seed,
            if problem.instance.ring().field.is_rational() {
                40
            } else {
                0
            },
        )
    });
    play_with(problem, strategy, &settings)
}

fn play_with(problem: &Problem, strategy: &Strategy, settings: &Settings) -> Report {
    try_to_play(problem, strategy, settings).unwrap()
}

/// The reason for the verdict, or for the lack of one.
fn last_words(outcome: Result<Report, Error>) -> String {
    outcome.map_or_else(
        |error| format!("error: {error}"),
        |report| report.reason.unwrap(),
    )
}

fn try_to_play(
    problem: &Problem,
    strategy: &Strategy,
    settings: &Settings,
) -> Result<Report, Error> {
    // The other forgeries are written for the proofs that every version has.
    let version = match strategy {
        Strategy::Honest
        | Strategy::Dishonest
        | Strategy::ForgedInBlocks(..)
        | Strategy::OverIntegers(_) => WIRE_VERSION,
        _ => 2,
    };
    play_in_version(version, problem, strategy, settings)
}

fn play_in_version(
    version: u64,
    problem: &Problem,
    strategy: &Strategy,
    settings: &Settings,
) -> Result<Report, Error> {
    let (copy, strategy) = (problem.clone(), strategy.clone());
    let seed = settings.experiment.map_or(0, |(seed, _)| seed);
    let mut prover = Local::with_prover(None, move |request, link, context| {
        let version = version_of(request);
        let (conversation, rng) = (
            &mut Conversation::new(link, version),
            fastrand::Rng::with_seed(seed),
        );
        // The verifier hangs up on a cheat.
        let _ = match (&strategy, &copy.instance) {
            (
                Strategy::Forged(opening) | Strategy::ForgedInBlocks(opening, _),
                AnyInstance::Word(instance),
            ) => {
                let WordField::Prime(field) = instance.field else {
                    unreachable!()
                };
                let instance = &instance.with_field(field);
                let algebra = &Algebra::new(&field, context);
                let findings = match strategy {
                    Strategy::ForgedInBlocks(_, rows) => {
                        Findings::in_panels(algebra, instance.a.constants(), rows)
                    }
                    _ => Findings::default(),
                };
                let means = Means {
                    algebra,
                    rng,
                    is_honest: false,
                    findings,
                };
                let encoded = opening.encode(&Codec::new(&instance.field, version));
                prove_opening(instance, encoded, opening.clone(), means, conversation)
            }
            (Strategy::Committed(commitment), AnyInstance::Rational(instance)) => {
                prove_commitment(instance, commitment, context, conversation, rng, false)
            }
            (Strategy::OverIntegers(commitment), AnyInstance::Rational(instance)) => {
                lattice_forgeries::stand_by(instance, commitment, context, conversation, rng)
            }
            (Strategy::Recited(blobs), _) => blobs.iter().try_for_each(|blob| {
                conversation.say(|out| out.blob(blob));
                conversation.hear(|reader| reader.blob().map(drop))
            }),
            _ => {
                let settings = JobSettings {
                    dishonest: !matches!(strategy, Strategy::Honest),
                    ..JobSettings::default()
                };
                job::answer(&copy.instance, conversation, &settings, context, rng)
            }
        };
    });
    prover.version = version;
    pollster::block_on(polycert_core::run(
        problem,
        settings,
        &mut prover,
        &NativeHost::new(&|_| {}),
    ))
}

#[test]
fn a_panic_ends_only_its_job_and_tells_the_verifier() {
    struct Faulty(Vec<Vec<u8>>);
    impl Link for Faulty {
        fn send(&mut self, packet: Vec<u8>) -> Result<(), Halt> {
            self.0.push(packet);
            Ok(())
        }

        fn receive(&mut self) -> Result<Vec<u8>, Halt> {
            panic!("a fault in the middle of a job");
        }
    }
    let (request, mut link) = (
        [
            &[1],
            &problem("rank", r#""A": [[1]]"#).instance.encode(1)[..],
        ]
        .concat(),
        Faulty(Vec::new()),
    );
    assert_eq!(
        job::run(
            Request::Encoded(request),
            &mut link,
            &JobSettings::default(),
            &Arc::default()
        ),
        Outcome::Panicked
    );
    assert!(
        link.0
            .last()
            .unwrap()
            .ends_with(b"an internal error stopped the job")
    );
}
