//! The names under which a certificate is shown. Its author chose them, and may have meant to
//! mislead.

use crate::instance::Ring;

/// Letters that look like a digit.
const LIKE_DIGITS: [&str; 4] = ["l", "I", "O", "o"];
/// Greek letters that look like no Latin one.
const GREEK: [&str; 11] = ["δ", "ζ", "θ", "λ", "μ", "ξ", "π", "σ", "φ", "ψ", "ω"];
const SPELLED_GREEK: [&str; 9] = [
    "alpha", "beta", "gamma", "zeta", "theta", "lambda", "mu", "sigma", "omega",
];

/// Whether a name can pass for nothing else: not for a product such as `ax`, nor a power such as
/// `x2`.
fn is_plain(name: &str) -> bool {
    let is_index =
        |index: &str| !index.is_empty() && index.bytes().all(|byte| byte.is_ascii_digit());
    let stem = name
        .split_once('_')
        .filter(|(_, index)| is_index(index))
        .map_or(name, |(stem, _)| stem);
    stem.len() == 1 && !LIKE_DIGITS.contains(&stem)
        || GREEK.contains(&stem)
        || SPELLED_GREEK.contains(&stem)
}

/// Gives the ring the default names if its own could mislead, and returns a note that says so.
pub(crate) fn make_plain(ring: &mut Ring) -> Option<String> {
    let (variable, generator) = (
        ring.variable.to_ascii_lowercase(),
        ring.generator.to_ascii_lowercase(),
    );
    let is_prime_field = ring.field.degree() == 1;
    let are_confusable =
        ["a", "alpha"].contains(&variable.as_str()) || generator == "x" || variable == generator;
    if is_plain(&ring.variable) && (is_prime_field || is_plain(&ring.generator) && !are_confusable)
    {
        return None;
    }
    let mut note = format!(
        "the certificate's variable `{}` is shown as x",
        ring.variable.escape_default()
    );
    if !is_prime_field {
        note += &format!(
            ", and its field's generator `{}` as a",
            ring.generator.escape_default()
        );
    }
    (ring.variable, ring.generator) = ("x".into(), "a".into());
    Some(note + "; `--problem` shows it in the names of your own problem")
}
