//! Provers that do not even follow the protocol.

use std::cell::Cell;
use std::future::ready;

use polycert_core::instance::Answer;
use polycert_core::matrix::Matrix;
use polycert_core::plan::{Opening, Stance};
use polycert_core::poly::Poly;
use polycert_core::wire::certificate::Certificate;
use polycert_core::wire::packet::{MAX_PACKET_LEN, PART_LEN, Packet, ProverTimes};
use polycert_core::wire::{Codec, Writer};
use polycert_core::{
    Error, Event, Host, Limits, Pending, Problem, Report, Settings, Transport, Verdict,
};

use crate::script::{OFFER, P, assert_unproven, converse, field, problem, say};

/// Sends one packet for ever.
struct Parrot(Vec<u8>);

impl Transport for Parrot {
    fn send(&mut self, _: Vec<u8>) -> Pending<'_, ()> {
        Box::pin(ready(Ok(())))
    }

    fn receive(&mut self) -> Pending<'_, Vec<u8>> {
        Box::pin(ready(Ok(self.0.clone())))
    }
}

struct TickingClock(Cell<f64>);

impl Host for TickingClock {
    fn now_ms(&self) -> f64 {
        self.0.replace(self.0.get() + 500.0)
    }
}

fn against(packet: Vec<u8>) -> Result<Report, Error> {
    let problem = problem("determinant", r#""A": [["x"]]"#);
    pollster::block_on(polycert_core::run(
        &problem,
        &Settings::default(),
        &mut Parrot(packet),
        &TickingClock(0.0.into()),
    ))
}

fn end(bytes: &[u8]) -> Vec<u8> {
    Packet::End(ProverTimes::default(), bytes).encode()
}

#[test]
fn malformed_packets_are_unproven() {
    for packet in [
        vec![],
        vec![9],
        vec![2, 0],
        vec![1, 0],
        vec![2; MAX_PACKET_LEN + 1],
    ] {
        assert_unproven(&against(packet).unwrap(), "malformed or too long");
    }
    assert_unproven(&against(end(&[])).unwrap(), "sent less");
    assert_unproven(&against(end(&[0x80, 0])).unwrap(), "shortest form");
    assert_unproven(&against(end(&[0xff; 11])).unwrap(), "too large");
    assert_unproven(&against(vec![1; PART_LEN + 1]).unwrap(), "ends too early");
}

#[test]
fn endless_progress_times_out() {
    assert!(matches!(
        against(Packet::Progress("soon".into()).encode()),
        Err(Error::Timeout(_))
    ));
}

#[test]
fn the_words_of_a_prover_cannot_steer_a_terminal() {
    let text = format!("\u{1b}[2J\r\u{9b}\u{202e}{}", "a".repeat(9000));
    let said = [
        against(Packet::GiveUp(text.clone()).encode())
            .unwrap()
            .reason
            .unwrap(),
        against(Packet::Busy(text).encode())
            .unwrap_err()
            .to_string(),
    ];
    assert!(said.iter().all(|text| {
        text.len() < 400
            && text
                .chars()
                .all(|c| c == '…' || c == ' ' || c.is_ascii_graphic())
    }));
}

#[test]
fn an_opening_cannot_outgrow_its_problem() {
    assert_unproven(
        &against(end(&[0xff, 0xff, 0xff, 0x7f])).unwrap(),
        "larger than this problem can call for",
    );
    let hermite = problem("hermite", r#""A": [[1]]"#);
    assert_unproven(
        &converse(&hermite, &[1, 1, 1, 0xff, 0x7f], &[]),
        "larger than this problem can call for",
    );
    assert_unproven(
        &converse(&hermite, &[1, 0xff, 0x7f, 0], &[]),
        "larger than this problem can call for",
    );
}

#[test]
fn each_value_has_one_encoding_and_each_turn_one_length() {
    let claim = problem("singular", r#""A": [[0]]"#);
    assert_eq!(
        converse(&claim, OFFER, &[&|_| say().vector(&[1])]).verdict,
        Verdict::Accepted
    );
    assert_unproven(
        &converse(&claim, OFFER, &[&|_| say().vector(&[P + 1])]),
        "not reduced",
    );
    assert_unproven(
        &converse(&claim, OFFER, &[&|_| say().vector(&[1]).byte(0)]),
        "sent more",
    );
    assert_unproven(&converse(&claim, &[0, 0, 0], &[]), "after the end");
    let coprime = problem("coprime", r#""A": [["x", 1]]"#);
    assert_unproven(
        &converse(&coprime, OFFER, &[&|_| say().byte(1).vector(&[0])]),
        "zero leading coefficient",
    );
    let early = problem("nonsingular", r#""A": [[1]]"#);
    assert_unproven(
        &converse(&early, OFFER, &[&|_| say().vector(&[1]).vector(&[1])]),
        "sent more",
    );
}

#[test]
fn a_turn_may_end_exactly_at_the_end_of_a_packet() {
    // Each zero entry adds one byte to the turn.
    let mut lengths_seen = Vec::new();
    for zeros in 0..8 {
        let degree = PART_LEN / 8 - 3;
        let row: Vec<_> = [Poly::monomial(1, degree)]
            .into_iter()
            .chain(vec![Poly::ZERO; zeros])
            .collect();
        let keys = format!(
            r#""A": [["x^{degree}"]], "B": [[1{}]]"#,
            ", 0".repeat(zeros)
        );
        let opening = Opening {
            stance: Stance::Prove(Some(Answer::matrix(Matrix::row_vector(row)))),
            helpers: Vec::new(),
        }
        .encode(&Codec::new(&field(), 2));
        lengths_seen.push(opening.len() + 3);
        assert_eq!(
            converse(&problem("product", &keys), &opening, &[]).verdict,
            Verdict::Accepted
        );
    }
    assert!(lengths_seen.contains(&PART_LEN), "{lengths_seen:?}");
}

#[test]
fn a_smith_form_may_not_outgrow_its_matrix() {
    let long = Poly::monomial(1, 40);
    let opening = Opening {
        stance: Stance::Prove(Some(Answer::Factors(vec![long]))),
        helpers: Vec::new(),
    };
    let report = converse(
        &problem("smith", r#""A": [["x"]]"#),
        &opening.encode(&Codec::new(&field(), 2)),
        &[],
    );
    assert_unproven(&report, "larger than this problem can call for");

    let helpers = vec![Matrix::row_vector(vec![Poly::monomial(1, 200)]).into()];
    let opening = Opening {
        stance: Stance::Prove(Some(Answer::Factors(Vec::new()))),
        helpers,
    };
    let report = converse(
        &problem("smith", r#""A": [["x"]]"#),
        &opening.encode(&Codec::new(&field(), 2)),
        &[],
    );
    assert_unproven(&report, "larger than this problem can call for");
}

/// Time stands still until a protocol starts, and then is up.
#[derive(Default)]
struct LateInProtocols {
    has_started: Cell<bool>,
    checks: Cell<usize>,
}

impl Host for LateInProtocols {
    fn now_ms(&self) -> f64 {
        if self.has_started.get() {
            f64::MAX
        } else {
            0.0
        }
    }

    fn event(&self, event: Event) {
        self.has_started
            .update(|before| before || matches!(event, Event::Enter { .. }));
        self.checks
            .update(|count| count + usize::from(matches!(event, Event::Check { .. })));
    }
}

#[test]
fn a_computation_cut_short_by_the_timeout_gives_no_verdict() {
    let mut offer = Writer::default();
    offer.blob(OFFER);
    for claim in ["x^200000", "x^200000 + 1"] {
        let problem = problem(
            "product",
            &format!(r#""A": [["x^100000"]], "B": [["x^100000"]], "claim": [["{claim}"]]"#),
        );
        let (mut prover, host) = (
            Parrot(Packet::End(ProverTimes::default(), &offer.0).encode()),
            LateInProtocols::default(),
        );
        let outcome = pollster::block_on(polycert_core::run(
            &problem,
            &Settings::default(),
            &mut prover,
            &host,
        ));
        assert!(matches!(outcome, Err(Error::Timeout(cause)) if cause.contains("the verifier")));
        assert_eq!(host.checks.get(), 0);
    }
}

#[test]
fn a_prover_whose_patience_ran_out_is_a_timeout_and_no_verdict() {
    for words in [Packet::GiveUp, Packet::Busy] {
        let packet = words("the verifier was silent past the prover's --idle-timeout".into());
        assert!(matches!(against(packet.encode()), Err(Error::Timeout(_))));
    }
}

#[test]
fn a_denominator_is_not_copied_for_each_column() {
    let solution = Answer::Solution(Matrix::zero(0, 4096).into(), Poly::monomial(1u64, 1000));
    assert_eq!(solution.as_matrix().unwrap().size(), 1001);
}

/// Each reading of the clock takes a millisecond.
#[derive(Default)]
struct CountingClock(Cell<f64>);

impl Host for CountingClock {
    fn now_ms(&self) -> f64 {
        self.0.replace(self.0.get() + 1.0)
    }
}

#[test]
fn reading_a_certificate_stops_at_the_timeout() {
    let fractions = vec![r#""2^4000/3^2000""#; 40].join(", ");
    let json = format!(r#"{{"task": "rank", "field": "QQ", "A": [[{fractions}]], "claim": 1}}"#);
    let problem = Problem::from_json(json.as_bytes(), &Limits::default())
        .unwrap()
        .instance
        .encode(2);
    let file = Certificate {
        version: 2,
        security: 128,
        problem: &problem,
        messages: &[],
        digest: [0; 32],
    };
    let mut settings = Settings::default();
    settings.timeout_ms = Some(5.0);
    let clock = CountingClock::default();
    let outcome = pollster::block_on(polycert_core::verify_certificate(
        &file.encode(),
        &settings,
        &clock,
    ));
    assert!(matches!(outcome, Err(Error::Timeout(_))), "{outcome:?}");
}
