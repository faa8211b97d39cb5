//! Times one cell of the benchmark, and prints its best times in seconds as JSON.
//!
//! Usage: `measure TASK FIELD SIZE DEGREE [threads=N] [input=KIND] [proof=yes]`, or `measure
//! FILE.json [threads=N]`. With `proof=gain` it compares N threads with one. `scripts/benchmark`
//! runs it beside the peers.

use std::collections::HashMap;
use std::sync::Arc;
use std::time::Instant;

use polycert::{Format, Limits, Problem, Prover, Report, Settings, Task, Value, Verdict};
use polycert_algebra::constant::packed::{self, Chains};
use polycert_algebra::{Algebra, Context, Isa, Scalars, polynomial, with_helpers_awake};
use polycert_core::field::{AnyField, Coefficient, WordField};
use polycert_core::instance::{Answer, AnyInstance, Instance, Options, Ring};
use polycert_core::matrix::{Matrix, PolyMatrix, StoredMatrix};
use polycert_core::poly::Poly;
use serde_json::json;

#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

struct Cell {
    task: String,
    size: usize,
    degree: usize,
    ring: Ring,
    threads: usize,
    /// What is measured if there is a proof.
    proved: fn(&Problem, usize) -> serde_json::Value,
    flags: HashMap<String, String>,
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let (flags, words): (Vec<_>, Vec<_>) = arguments
        .iter()
        .partition(|argument| argument.contains('='));
    let flags: HashMap<_, _> = flags
        .iter()
        .filter_map(|flag| flag.split_once('='))
        .map(|(key, value)| (key.to_owned(), value.to_owned()))
        .collect();
    let threads = flags.get("threads").map_or(Ok(1), |count| count.parse())?;
    let proved = if flags.get("proof").is_some_and(|kind| kind == "gain") {
        gain
    } else {
        with_proof
    };
    if let [file] = words[..] {
        println!(
            "{}",
            proved(
                &Problem::from_json(&std::fs::read(file)?, &Limits::default())?,
                threads
            )
        );
        return Ok(());
    }
    let [task, field, size, degree] = words[..] else {
        return Err("usage: measure (TASK FIELD SIZE DEGREE | FILE) [KEY=VALUE]...".into());
    };
    let ring = Value::read(b"0", Some(field), None, &Limits::default())?.ring;
    let cell = Cell {
        task: task.clone(),
        size: size.parse()?,
        degree: degree.parse()?,
        ring,
        threads,
        proved,
        flags,
    };
    let figures = match cell.ring.field.field() {
        AnyField::Word(word @ WordField::Prime(field)) => {
            cell.measure(field, |own| AnyInstance::Word(own.with_field(word.clone())))?
        }
        AnyField::Word(word @ WordField::Extension(field)) => {
            cell.measure(field, |own| AnyInstance::Word(own.with_field(word.clone())))?
        }
        AnyField::Wide(field) => cell.measure(field, AnyInstance::Wide)?,
        AnyField::Rational => return Err("QQ is measured from problem files".into()),
    };
    println!("{figures}");
    Ok(())
}

/// Runs at least three times and for half a second, but stops after four seconds.
fn repeat(mut work: impl FnMut()) {
    let start = Instant::now();
    for runs in 1.. {
        work();
        if start.elapsed().as_secs_f64() > if runs < 3 { 4.0 } else { 0.5 } {
            return;
        }
    }
}

fn best_time<T>(work: impl Fn() -> T) -> f64 {
    let mut best = f64::INFINITY;
    repeat(|| {
        let start = Instant::now();
        let result = std::hint::black_box(work());
        best = best.min(start.elapsed().as_secs_f64());
        drop(result);
    });
    best
}

fn accepted(problem: &Problem, threads: usize) -> Report {
    let report = Prover::local()
        .threads(threads)
        .run(problem, &Settings::default());
    let mut report = report.expect("the run ends");
    assert_eq!(report.verdict, Verdict::Accepted, "{:?}", report.reason);
    report.result = None;
    report
}

/// Medians over rounds, since a shared machine changes speed. The ceiling is the gain of unrelated
/// jobs.
fn gain(problem: &Problem, threads: usize) -> serde_json::Value {
    let seconds = |threads| {
        let report = accepted(problem, threads);
        (report.compute_ms + report.prove_ms) / 1e3
    };
    let jobs_per_second = || {
        std::thread::scope(|scope| {
            let jobs: Vec<_> = (0..threads).map(|_| scope.spawn(|| seconds(1))).collect();
            jobs.into_iter()
                .map(|job| job.join().expect("the job ends").recip())
                .sum::<f64>()
        })
    };
    let start = Instant::now();
    let mut rounds = Vec::new();
    while rounds.len() < 5 || start.elapsed().as_secs() < 4 {
        let together = seconds(threads);
        let alone = seconds(1);
        rounds.push([alone, alone / together, alone * jobs_per_second()]);
    }
    let [alone, gain, ceiling] =
        [0, 1, 2].map(|k| median(rounds.iter().map(|round| round[k]).collect()));
    json!({ "alone": alone, "gain": gain, "ceiling": ceiling })
}

fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    (values[(values.len() - 1) / 2] + values[values.len() / 2]) / 2.0
}

fn with_proof(problem: &Problem, threads: usize) -> serde_json::Value {
    let mut reports = Vec::new();
    repeat(|| reports.push(accepted(problem, threads)));
    let best =
        |time: fn(&Report) -> f64| reports.iter().map(time).fold(f64::INFINITY, f64::min) / 1e3;
    json!({
        "compute": best(|report| report.compute_ms),
        "prove": best(|report| report.prove_ms),
        "verify": best(|report| report.verify_ms),
        "proof_bytes": reports[0].proof_bytes,
        "statement_bytes": reports[0].statement_bytes,
        "round_trips": reports[0].round_trips,
    })
}

impl Cell {
    fn flag(&self, key: &str) -> &str {
        self.flags.get(key).map_or("", String::as_str)
    }

    fn measure<K: Scalars>(
        &self,
        field: &K,
        wrap: impl Fn(Instance<K>) -> AnyInstance,
    ) -> Result<serde_json::Value, polycert::Error> {
        let isa = Isa::best();
        let algebra = || Algebra::new(field, &Arc::new(Context::new(isa)));

        let pool = rayon::ThreadPoolBuilder::new()
            .num_threads(self.threads)
            .build()
            .expect("threads can be started");
        if self.task == "parse" {
            let text = Value::new(
                &self.ring,
                Answer::matrix(random(field, self.size, self.size, self.degree + 1, 1)),
            )
            .write(Format::Text);
            let order = self.ring.field.to_string();
            return Ok(
                json!({ "bytes": text.len(), "compute": best_time(|| Value::read(&text, Some(&order), None, &Limits::default()).expect("the text reads")) }),
            );
        }
        let instance = self.instance(&algebra())?;
        if self.flag("proof").is_empty() {
            return Ok(
                json!({ "compute": with_helpers_awake(&pool, || best_time(|| compute(&algebra(), &instance))), "isa": isa.name() }),
            );
        }
        Ok((self.proved)(&Problem::from(wrap(instance)), self.threads))
    }

    fn instance<K: Scalars>(&self, algebra: &Algebra<K>) -> Result<Instance<K>, polycert::Error> {
        let task = self.task.parse()?;
        let field = &algebra.field;
        let n = self.size;
        let len = self.degree + 1;
        let cols = if matches!(task, Task::Kernel | Task::Approximant) {
            n / 2
        } else {
            n
        };
        let mut a = random(
            field,
            n,
            cols,
            if task == Task::Approximant {
                len - 1
            } else {
                len
            },
            1,
        );
        let mut options = Options {
            order: (task == Task::Approximant).then_some(self.degree),
            ..Options::default()
        };
        let half_len = self.degree / 2 + 1;
        match self.flag("input") {
            "singular-at-zero" => {
                a = a.map(|entry| {
                    [K::Elem::ZERO]
                        .iter()
                        .chain(&entry[1.min(entry.len())..])
                        .copied()
                        .collect()
                })
            }
            "half-rank" => {
                a = polynomial::product(
                    algebra,
                    &random(field, n, cols / 2, half_len, 2),
                    &random(field, cols / 2, cols, half_len, 3),
                )
            }
            "repeated-factors" => {
                // Three quarters of the invariant factors share a factor of half the degree.
                let factor = random(field, 1, 1, half_len, 2);
                let mut right = random(field, n, cols, half_len / 2 + 1, 3);
                for entry in right.entries_mut()[n / 4 * cols..].iter_mut() {
                    *entry = entry.mul(field, &factor[(0, 0)]);
                }
                a = polynomial::product(algebra, &random(field, n, n, half_len / 2 + 1, 4), &right);
            }
            // That row holds half of all coefficients.
            "long-row" => {
                a = random(field, 1, cols, n * len / 2, 2).stack(random(
                    field,
                    n - 1,
                    cols,
                    half_len,
                    3,
                ))
            }
            "steep-shift" => {
                options.shift = Some(
                    (0..n as i64)
                        .map(|j| [0, 1_000_000_000, j * j * len as i64][j as usize % 3])
                        .collect(),
                )
            }
            _ => {}
        }
        let b = match task {
            Task::Product => random(field, n, n, len, 5),
            Task::Solve => random(field, n, 1, len, 5),
            _ => Matrix::default(),
        };
        Ok(Instance {
            field: field.clone(),
            ring: self.ring.clone(),
            task,
            options,
            a: a.into(),
            b: b.into(),
            denominators: [Poly::one(), Poly::one()],
            quotient: None,
            claim: None,
        })
    }
}

fn random<K: Scalars>(
    field: &K,
    rows: usize,
    cols: usize,
    len: usize,
    seed: u64,
) -> PolyMatrix<K::Elem> {
    let mut rng = fastrand::Rng::with_seed(seed);
    Matrix::from_fn(rows, cols, |_, _| {
        (0..len)
            .map(|_| field.random(&mut || rng.u64(..)))
            .collect::<Poly<_>>()
    })
}

fn compute<K: Scalars>(algebra: &Algebra<K>, instance: &Instance<K>) -> PolyMatrix<K::Elem> {
    let Instance { a, b, options, .. } = instance;
    let [a, b] = &[a, b].map(StoredMatrix::polynomials);
    match instance.task {
        Task::Product => polynomial::product(algebra, a, b),
        Task::Determinant => Matrix::row_vector(vec![polynomial::determinant(algebra, a)]),
        Task::Solve => {
            let solution = polynomial::solve_in_fractions(algebra, a.transpose(), &b.transpose());
            solution.map(|u| u.numerators).unwrap_or_default()
        }
        Task::Kernel => polynomial::kernel(algebra, a),
        Task::Approximant => polynomial::approximant_basis(
            algebra,
            a,
            options.order.unwrap_or(0),
            &options.shift_or_zero(a.rows()),
        ),
        Task::Hermite => polynomial::hermite(algebra, Matrix::clone(a), false).matrix,
        Task::Popov => {
            polynomial::popov(algebra, Matrix::clone(a), &options.shift_or_zero(a.cols())).matrix
        }
        Task::Charpoly => {
            let constants = instance.a.constants();
            let m = packed::table_of(&algebra.field, &constants);
            let rng = &mut fastrand::Rng::new();
            let orders = Chains::first(algebra, &m, rng)
                .completed(algebra, &m, rng)
                .orders();
            Matrix::row_vector(vec![polynomial::product_of_all(algebra, &orders)])
        }
        Task::Smith => polynomial::smith(algebra, a).transform,
        other => panic!("{} is measured only with proof=yes", other.name()),
    }
}
