//! Whether the value of `--claim` is the claim itself, or the name of its file.

use std::path::Path;

use polycert_core::AnswerKind;

/// The claim, if it is written out. A mistyped name of a file must not pass for a polynomial.
pub fn written_out(value: &Path, kind: AnswerKind) -> Option<&str> {
    let text = value.to_str().filter(|&text| text != "-")?;
    let is_written_out = match kind {
        AnswerKind::Bound | AnswerKind::Integer => text.parse::<f64>().is_ok(),
        _ if value.exists() => false,
        AnswerKind::Polynomial => is_polynomial(text),
        _ => text.starts_with(['[', '{']) || text.starts_with("diag("),
    };
    is_written_out.then_some(text)
}

fn is_polynomial(text: &str) -> bool {
    let has_extension = text
        .split('.')
        .skip(1)
        .any(|after| after.starts_with(char::is_alphabetic));
    let has_word = text
        .split(|c: char| !c.is_alphabetic())
        .any(|letters| letters.chars().nth(1).is_some());
    let starts_with_number = text
        .trim_start_matches(['-', '−', '.'])
        .starts_with(char::is_numeric);
    let has_only_letters =
        !has_word && (starts_with_number || text.contains(['-', ' ', '(']) || text == "x");
    let is_quotient = !has_word
        && text
            .split_once('/')
            .is_some_and(|(_, below)| below.parse::<u64>().is_ok() || starts_with_number);
    !has_extension && (text.contains(['^', '*', '+']) || has_only_letters || is_quotient)
}
