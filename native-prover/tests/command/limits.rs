//! Each limit, at its value and just past it, with memory and processor time capped.

use std::process::Command;

use crate::{BINARY, Finished, finish};

fn capped(arguments: &str, input: &str) -> Finished {
    let script = format!("ulimit -v 900000; ulimit -t 20; exec {BINARY} {arguments}");
    finish(
        Command::new("sh")
            .args(["-c", &script])
            .env("MIMALLOC_ARENA_RESERVE", "0"),
        input.as_bytes(),
    )
}

#[test]
fn each_default_limit_refuses_one_more_and_names_its_flag() {
    let empty = |rows: usize| format!(r#"{{"rows": {rows}, "cols": 0}}"#);
    let nested = |depth: usize| format!("[[{}x{}]]", "(".repeat(depth), ")".repeat(depth));
    let power = |degree: usize| format!("[[x^{degree}]]");
    let cases = [
        ("dimension", 4096, empty as fn(usize) -> String),
        ("nesting", 64, nested),
        ("degree", 1 << 22, power),
    ];
    for (name, limit, input) in cases {
        capped("convert - --field 7", &input(limit)).expect(0, "");
        capped("convert - --field 7", &input(limit + 1))
            .expect(2, &format!("limit of {limit}; raise it with --max-{name}"));
        capped(
            &format!("convert - --field 7 --max-{name} {}", limit + 1),
            &input(limit + 1),
        )
        .expect(0, "");
    }
    capped(
        "approximant - --field 7 --order 4194304 --threads 1",
        "[[0]]",
    )
    .expect(0, "accepted");
    capped("approximant - --field 7 --order 4194305", "[[0]]").expect(2, "--max-order");
    // 4096 * 4096 * 8 units is exactly the limit.
    capped("random --field 7 --rows 4096 --cols 4096 --degree 5", "")
        .expect(2, "limit of 134217728; raise it with --max-coefficients");
}

#[test]
fn adjustable_limits_are_exact() {
    for (name, limit, command, input) in [
        ("coefficients", 13, "convert --field 7", "[[x^9]]"),
        ("expansion", 6, "convert --field 7", "[[(x + 1)*(x^2 + 1)]]"),
        (
            "result",
            303,
            "row-basis --field 7 --threads 1",
            "[[x^299]]",
        ),
        (
            "height",
            201,
            "determinant --field QQ --threads 1",
            "[[2^100, 0], [0, 2^100]]",
        ),
    ] {
        capped(&format!("{command} - --max-{name} {limit}"), input).expect(0, "");
        capped(&format!("{command} - --max-{name} {}", limit - 1), input)
            .expect(2, &format!("--max-{name}"));
    }
}

#[test]
fn fixed_limits_are_exact() {
    capped("rank - --field 2^521-1 --security 256 --threads 1", "[[x]]")
        .expect(0, "at most 2^-256,");
    capped("rank - --field 2^521+887", "[[x]]").expect(2, "limit of 521");
    capped("rank - --field 7 --security 257", "[[x]]").expect(2, "limit of 256");
    capped(
        "popov - --field 7 --shift 1000000000000000,0 --threads 1",
        "[[x, 1], [1, x]]",
    )
    .expect(0, "accepted");
    capped(
        "popov - --field 7 --shift 1000000000000001,0",
        "[[x, 1], [1, x]]",
    )
    .expect(2, "at most 10^15");
}

#[test]
fn short_input_cannot_expand_past_the_limits() {
    capped("convert - --field 7", "[[((x+1)^99999)^99999]]").expect(2, "--max-");
    capped(
        "kernel - --field 7",
        r#"{"rows": 1000000000000, "cols": 0}"#,
    )
    .expect(2, "--max-dimension");
    capped("convert - --field 2^99999999999", "[[x]]").expect(2, "error");
    capped("convert - --field 7", &"[".repeat(1_000_000)).expect(2, "error");
    capped("convert /dev/zero --field 7 --max-coefficients 1000", "")
        .expect(2, "--max-coefficients");
}
