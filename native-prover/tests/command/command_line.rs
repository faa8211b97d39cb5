use std::process::Command;

use polycert::Task;

use crate::{BINARY, Folder, PROBLEM, finish, polycert};

#[test]
fn the_result_and_the_verdict_go_to_their_own_streams() {
    let run = polycert("run -", PROBLEM).expect(0, "accepted: error probability at most 2^-6");
    assert_eq!(run.out, "x^3 + 6*x^2 + 5*x + 6\n");
    assert!(
        run.errors.starts_with("A: 2x2") && run.errors.lines().count() == 2,
        "{run:?}"
    );
    let refuted = polycert("rank --field 7 - --claim 0", "[[x]]")
        .expect(1, "refuted: the claimed rank is wrong: A has rank 1");
    assert_eq!(refuted.out, "");
    polycert("rank --field 7 -", "[[x,\n x +* 1]]").expect(2, "line 2, column 5");
    polycert("determinant --field 7 - --claim x^2+1", "[[x, 1], [-1, x]]").expect(0, "accepted");
    polycert("rank --field 7 -", PROBLEM).expect(2, "polycert run");
    polycert("rank --field 6^2 -", "[[x]]").expect(2, "error");
    polycert("run - --prover http://127.0.0.1", PROBLEM).expect(2, "looks like ws://");
}

#[test]
fn the_example_in_each_help_runs() {
    let square = "[[1, x], [x, x^2 + 1]]";
    let files = [
        ("A.txt", square),
        ("B.txt", "[[1, 0], [0, 1]]"),
        ("H.txt", "[[1, 0], [0, 1]]"),
        ("b.txt", "[[1], [x]]"),
        ("v.txt", "[[1, x]]"),
    ];
    let folder = Folder::with(&files);
    for task in Task::ALL {
        let help = polycert(&format!("{} --help", task.name()), "").out;
        let example = help.lines().last().unwrap().replace("polycert", BINARY);
        let run = finish(
            Command::new("sh")
                .current_dir(&folder.0)
                .args(["-c", &example]),
            b"",
        );
        let verdict = run.errors.lines().last().unwrap();
        assert!(
            verdict.starts_with("accepted") || verdict.starts_with("refuted"),
            "{example}: {run:?}"
        );
    }
    polycert("completions bash", "").expect(0, "same-row-space");
}

#[test]
fn a_result_in_any_format_is_accepted_as_a_claim() {
    let folder = Folder::with(&[
        ("A", "[[x^2 + 1, x], [3, x + 6]]"),
        ("b", "[[1], [x]]"),
        ("M", "[[1, 2], [3, 1/2]]"),
    ]);
    let tasks = [
        "determinant A",
        "solve A b",
        "solve A M",
        "smith A",
        "hermite A",
        "kernel A",
        "rank A",
        "frobenius M",
    ];
    for (task, field) in tasks
        .into_iter()
        .flat_map(|task| [(task, "7"), (task, "QQ")])
    {
        for format in polycert::Format::NAMES
            .iter()
            .filter(|name| !["matrix-market", "sms"].contains(name))
        {
            folder
                .run(&format!(
                    "{task} --field {field} --format {format} --output R"
                ))
                .expect(0, "accepted");
            folder
                .run(&format!("{task} --field {field} --claim R"))
                .expect(0, "accepted");
        }
    }
}

#[test]
fn a_certificate_shows_what_it_proves() {
    let folder = Folder::with(&[
        ("p.json", PROBLEM),
        ("other.json", &PROBLEM.replace('3', "4")),
    ]);
    folder
        .run("run p.json --certificate c")
        .expect(0, "at most 2^-1");
    folder
        .run("verify c --problem p.json")
        .expect(0, r#""A":[["x^2 + 1","x"]"#)
        .expect(0, "x^3 + 6*x^2");
    assert_eq!(
        folder
            .run("verify c --problem other.json")
            .expect(1, "about another problem")
            .out,
        ""
    );
    folder
        .run("run p.json --certificate weak --security 20")
        .expect(0, "accepted");
    folder.run("verify weak").expect(1, "128 are required");
    folder
        .run("verify p.json")
        .expect(2, "not a polycert certificate");
}

#[test]
fn no_file_is_lost() {
    let folder = Folder::with(&[("A", "[[x]]"), ("old", "kept")]);
    folder
        .run("hermite A --field 7 --output ./A")
        .expect(2, "would lose data");
    folder
        .run("hermite A --field 7 --output R --certificate R")
        .expect(2, "would lose data");
    folder
        .run("hermite A --field 7 --certificate missing/c")
        .expect(2, "cannot write missing/c");
    folder
        .run("rank A --field 7 --claim 0 --output old")
        .expect(1, "refuted");
    assert_eq!([folder.read("A"), folder.read("old")], ["[[x]]", "kept"]);
    folder
        .run("hermite A --field 7 --transform --transform-output U --output H --format json")
        .expect(0, "accepted");
    assert_eq!(
        [folder.read("H"), folder.read("U")],
        ["[[\"x\"]]\n", "[[\"1\"]]\n"]
    );
}

#[test]
fn colour_is_for_those_who_want_it() {
    let errors = |variable| {
        finish(
            Command::new(BINARY)
                .args(["run", "-"])
                .env_clear()
                .env("CLICOLOR_FORCE", "1")
                .env(variable, "1"),
            PROBLEM.as_bytes(),
        )
        .errors
    };
    assert!(errors("OTHER").contains('\u{1b}') && !errors("NO_COLOR").contains('\u{1b}'));
}
