//! Advice for a problem file, whose keys take the place of the flags that `run` and `verify`
//! refuse.

use polycert_core::Error;

const KEYS: [&str; 8] = [
    "field", "modulus", "variable", "entries", "from", "quotient", "side", "echelon",
];

/// The text with `"side": "right"` for `--side right`, and "the key" for a flag without a value.
pub fn in_keys(text: &str) -> String {
    let mut text = text.replace("--field, or the key `field`", "--field");
    for key in KEYS {
        let flag = format!("`--{key} ");
        while let Some((before, rest)) = text.split_once(&flag)
            && let Some((value, after)) = rest.split_once('`')
        {
            text = format!("{before}`\"{key}\": \"{value}\"`{after}");
        }
        text = text.replace(&format!("--{key}"), &format!("the key `{key}`"));
    }
    text
}

pub fn error_in_keys(error: Error) -> Error {
    match error {
        Error::Input { message, place } => Error::Input {
            message: in_keys(&message),
            place,
        },
        other => other,
    }
}
