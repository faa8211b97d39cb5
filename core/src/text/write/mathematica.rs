//! Mathematica source. One value is a bare expression, so that `Get` returns it.

use super::names::{in_ascii, is_conventional};
use super::system::{Part, System, join_rows};

const RESERVED_LETTERS: [&str; 7] = ["C", "D", "E", "I", "K", "N", "O"];

pub(super) const MATHEMATICA: System = System {
    comment: ("(* ", " *)"),
    spell,
    needs_remarks: |_| true,
    body,
    ..System::PLAIN
};

/// An underscore makes a pattern, and every built-in name starts with a capital.
fn spell(name: &str) -> String {
    let joined = in_ascii(name).replace('_', "");
    match joined.as_str() {
        "result" | "transform" => joined + "0",
        letter if is_conventional(letter) && !RESERVED_LETTERS.contains(&letter) => joined,
        _ => joined.to_ascii_lowercase(),
    }
}

fn body(part: &Part<'_>) -> String {
    let cells = part.cells(|entry| entry.sum());
    let value = match part.is_polynomial {
        true => cells[(0, 0)].clone(),
        false => format!("{{{}}}", join_rows(&cells, ["{", ", ", "}"], ",\n ")),
    };
    if part.is_alone {
        value
    } else {
        format!("{} = {value};", part.binding)
    }
}
