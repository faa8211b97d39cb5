//! The packed encoding of constant matrices.

use num_bigint::BigUint;
use polycert_core::field::{Field, PrimeField, Rationals, WideField};
use polycert_core::instance::AnyInstance;
use polycert_core::limits::Allowance;
use polycert_core::wire::{Codec, Encoding, Reader};
use polycert_core::{Error, Limits, Problem};

fn read(field: &impl Encoding, bytes: &[u8], coefficients: usize) -> Result<(), Error> {
    let mut limits = Limits::default();
    limits.coefficients = coefficients;
    let mut reader = Reader(bytes);
    Codec::new(field, 3).read_matrix(&mut reader, &mut Allowance::for_problem(&limits))?;
    reader.finish()
}

#[test]
fn a_constant_matrix_has_one_encoding() {
    let five = PrimeField::new(5).unwrap();
    let refusal = |bytes: &[u8]| read(&five, bytes, 100).unwrap_err().to_string();
    assert!(read(&five, &[2, 2, 1, 0o41, 0o02], 100).is_ok());
    assert!(read(&five, &[1, 2, 0, 2, 0, 0o10], 100).is_ok());
    assert!(refusal(&[1, 2, 0, 1, 0, 1]).contains("not packed"));
    assert!(refusal(&[2, 2, 1, 0o51, 0]).contains("not reduced"));
    assert!(refusal(&[2, 2, 1, 0o141, 0]).contains("padding"));
    assert!(refusal(&[2, 2, 1, 0o41]).contains("ends too early"));
    assert!(refusal(&[2, 2, 3]).contains("out of range"));
}

#[test]
fn only_whole_bytes_of_a_binary_field_are_copied_unchecked() {
    let refusal = |p, bytes: &[u8]| {
        read(&PrimeField::new(p).unwrap(), bytes, 100)
            .unwrap_err()
            .to_string()
    };
    assert!(refusal(13, &[1, 2, 1, 0xf1]).contains("not reduced"));
    assert!(refusal(2, &[1, 7, 1, 0x81]).contains("padding"));
    let four = PrimeField::new(2).unwrap().quotient(&[1, 1, 1]);
    assert!(
        read(&four, &[1, 1, 1, 0x81], 100)
            .unwrap_err()
            .to_string()
            .contains("padding")
    );
}

#[test]
fn a_wide_zero_counts_once_for_each_entry() {
    let field = WideField::prime(&((BigUint::from(1u8) << 521) - 1u8)).unwrap();
    let least_limit = |rows, cols| {
        let zeros = [
            &[rows, cols, 1][..],
            &vec![0; usize::from(rows) * (521 * usize::from(cols)).div_ceil(8)],
        ]
        .concat();
        (0..1000)
            .find(|&limit| read(&field, &zeros, limit).is_ok())
            .unwrap()
    };
    assert_eq!(least_limit(4, 4), least_limit(2, 8));
    assert!(least_limit(4, 4) >= 16 * 6);
}

#[test]
fn the_zeros_of_a_dense_form_count_by_the_width_of_their_field() {
    let least_limit = |ring: &str| {
        let posed = format!(
            r#"{{"task": "hermite", {ring}, "A": {{"rows": 40, "cols": 40, "entries": []}}}}"#
        );
        let is_refused = |&limit: &usize| {
            let mut limits = Limits::default();
            limits.coefficients = limit;
            Problem::from_json(posed.as_bytes(), &limits).is_err()
        };
        Vec::from_iter(0..1 << 16).partition_point(is_refused)
    };
    let extension = least_limit(r#""field": "2^233", "modulus": "a^233 + a^74 + 1""#);
    assert!(extension >= least_limit(r#""field": "2^448 - 2^224 - 1""#) && extension < 1 << 16);
}

#[test]
fn packed_entries_count_against_the_limits_as_any_others_do() {
    let five = PrimeField::new(5).unwrap();
    assert!(read(&five, &[2, 2, 1, 0o41, 0o02], 15).is_ok());
    assert!(matches!(
        read(&five, &[2, 2, 1, 0o41, 0o02], 14),
        Err(Error::Limit { .. })
    ));
    assert!(read(&Rationals, &[1, 2, 1, 4, 7, 0], 18).is_ok());
    assert!(matches!(
        read(&Rationals, &[1, 2, 1, 4, 7, 0], 17),
        Err(Error::Limit { .. })
    ));
}

#[test]
fn every_version_reads_back_what_it_wrote() {
    let rng = &mut fastrand::Rng::with_seed(1);
    let numbers = [
        "0", "1", "-1", "100", "-2^63", "2^63 - 1", "2^63", "2^200", "1/11",
    ];
    for field in [
        "2",
        "5",
        "65521",
        "2^61 - 1",
        "2^127 - 1",
        "2^3",
        "2^8",
        "3^5",
        "QQ",
    ] {
        for cols in [1, 5, 64, 67] {
            let kinds = rng.usize(1..=numbers.len());
            let mut row = |_| Vec::from_iter((0..cols).map(|_| numbers[rng.usize(..kinds)]));
            let json = serde_json::json!({"task": "rank", "field": field, "A": [row(0), row(1)]});
            let problem =
                Problem::from_json(json.to_string().as_bytes(), &Limits::default()).unwrap();
            for version in [2, 3] {
                let bytes = problem.instance.encode(version);
                let read = AnyInstance::decode(&bytes, version, &Limits::default()).unwrap();
                assert!(
                    read == problem.instance && read.encode(version) == bytes,
                    "{json}"
                );
            }
        }
    }
}

#[test]
fn a_sparse_matrix_has_one_encoding_and_stays_within_its_shape() {
    let five = PrimeField::new(5).unwrap();
    let refusal = |bytes: &[u8]| read(&five, bytes, 100).unwrap_err().to_string();
    // Two entries, after one zero and after one more: the constants 1 and 4, or x and 1.
    assert!(read(&five, &[2, 2, 2, 2, 1, 1, 1, 0o41], 100).is_ok());
    assert!(read(&five, &[2, 2, 2, 2, 1, 1, 0, 2, 1, 0o110, 0], 100).is_ok());
    assert!(refusal(&[2, 2, 2, 2, 1, 2, 1, 0o41]).contains("outside its matrix"));
    assert!(refusal(&[2, 3, 2, 1, 6, 1, 1]).contains("outside its matrix"));
    assert!(read(&five, &[2, 3, 2, 1, 5, 1, 1], 100).is_ok());
    assert!(refusal(&[2, 2, 2, 2, 1, 1, 1, 0o40]).contains("lists a zero"));
    assert!(refusal(&[2, 2, 2, 2, 1, 1, 0, 1, 1, 0o41]).contains("not packed"));
    assert!(refusal(&[2, 2, 2, 9, 0, 0]).contains("ends too early"));
}

#[test]
fn a_sparse_matrix_counts_its_sides_and_its_entries() {
    let five = PrimeField::new(5).unwrap();
    // Its sides count 3 and 5, and each entry 3 and its coefficient.
    let bytes = [3, 5, 2, 2, 1, 1, 1, 0o41];
    assert!(read(&five, &bytes, 16).is_ok());
    assert!(matches!(read(&five, &bytes, 15), Err(Error::Limit { .. })));
    for (side, fits) in [
        ([0x80, 0x80, 0x80, 2], true),
        ([0x81, 0x80, 0x80, 2], false),
    ] {
        for shape in [[&side[..], &[1]], [&[1], &side[..]]] {
            let outcome = read(&five, &[shape[0], shape[1], &[2, 0, 1]].concat(), 1 << 27);
            assert_eq!(outcome.is_ok(), fits);
        }
    }
}

#[test]
fn only_a_problem_that_older_versions_could_not_hold_needs_version_3() {
    let version = |field: &str, side: usize| {
        let json = serde_json::json!({"task": "rank", "field": field, "A": {"rows": 1, "cols": side, "entries": []}});
        Problem::from_json(json.to_string().as_bytes(), &Limits::default())
            .unwrap()
            .instance
            .version()
    };
    assert_eq!(
        [
            version("7", 4096),
            version("QQ", 1),
            version("7", 4097),
            version("ZZ", 1)
        ],
        [1, 2, 3, 3]
    );
}
