//! The characters and words that mathematics is written with.

/// A range of byte offsets into a text.
pub(in crate::text) type Span = std::ops::Range<usize>;

/// The characters that people and programs write for minus.
pub(in crate::text) const MINUS: [char; 5] = ['-', '−', '–', '—', '‐'];
pub(in crate::text) const TIMES: [char; 3] = ['·', '×', '⋅'];
pub(in crate::text) const DIVIDED_BY: [char; 4] = ['/', '⁄', '∕', '÷'];

pub(in crate::text) const DECIMAL_COMMA_ADVICE: &str = "this could be a decimal comma, or a mark between thousands; \
    write a point for the former, and leave out the latter";
pub(in crate::text) const MIXED_NUMBER_ADVICE: &str =
    "this could be a mixed number; write it as one fraction, such as 3/2";

/// In the order of Unicode's letters from α on, which has the final sigma after rho.
const GREEK: [&str; 25] = [
    "alpha", "beta", "gamma", "delta", "epsilon", "zeta", "eta", "theta", "iota", "kappa",
    "lambda", "mu", "nu", "xi", "omicron", "pi", "rho", "varsigma", "sigma", "tau", "upsilon",
    "phi", "chi", "psi", "omega",
];

pub(in crate::text) fn is_operator(c: char) -> bool {
    matches!(c, '+' | '*' | '^')
        || MINUS.contains(&c)
        || TIMES.contains(&c)
        || DIVIDED_BY.contains(&c)
}

pub(in crate::text) fn is_name_character(c: char) -> bool {
    c.is_alphabetic() || c.is_ascii_digit() || c == '_'
}

/// Whether a word spells out a Greek letter. SymPy's users write `lamda`.
pub(in crate::text) fn is_greek(word: &str) -> bool {
    let word = word.strip_prefix("var").unwrap_or(word);
    word == "lamda" || GREEK.iter().any(|name| name.eq_ignore_ascii_case(word))
}

/// The name of a small Greek letter.
pub(in crate::text) fn greek_name(letter: char) -> Option<&'static str> {
    GREEK
        .get((letter as usize).checked_sub('α' as usize)?)
        .copied()
}

/// The words of a text that no variable is likely to be called.
pub(in crate::text) fn prose_words(text: &str) -> impl Iterator<Item = &str> {
    let words = text.split(|c: char| !c.is_alphabetic());
    words.filter(|word| {
        word.chars().nth(2).is_some() && !is_greek(word) && !word.eq_ignore_ascii_case("nan")
    })
}

/// The names in a text, each with what follows it.
pub(in crate::text) fn names(text: &str) -> impl Iterator<Item = (&str, &str)> {
    let mut rest = text;
    std::iter::from_fn(move || {
        let from_name = &rest[rest.find(char::is_alphabetic)?..];
        let (name, after) = from_name.split_at(
            from_name
                .find(|c| !is_name_character(c))
                .unwrap_or(from_name.len()),
        );
        rest = after;
        Some((name, after))
    })
}

/// What stands before and after each mention of `name` as a whole name. A coefficient may touch it,
/// as in `2f`.
pub(in crate::text) fn occurrences<'t>(
    text: &'t str,
    name: &'t str,
) -> impl Iterator<Item = (&'t str, &'t str)> {
    memchr::memmem::find_iter(text.as_bytes(), name)
        .map(move |at| (&text[..at], &text[at + name.len()..]))
        .filter(|(before, after)| {
            !before.ends_with(char::is_alphabetic) && !after.starts_with(is_name_character)
        })
}

pub(in crate::text) fn mentions(text: &str, name: &str) -> bool {
    occurrences(text, name).next().is_some()
}

pub(in crate::text) fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

/// Whether it is digits, with or without a minus sign.
pub(in crate::text) fn is_integer(text: &str) -> bool {
    is_digits(text.strip_prefix(MINUS).unwrap_or(text))
}

/// Whether it is digits, with or without a point.
pub(in crate::text) fn is_decimal(text: &str) -> bool {
    text.split('.').any(is_digits)
        && text
            .bytes()
            .all(|byte| byte.is_ascii_digit() || byte == b'.')
}

/// Whether it starts like `1/2`.
pub(in crate::text) fn starts_with_fraction(text: &str) -> bool {
    after_pattern(text, "#/#").is_some() || after_pattern(text, "#⁄#").is_some()
}

/// At most the first `len` bytes of a text.
pub(in crate::text) fn head(text: &str, len: usize) -> &str {
    let end = (0..=len.min(text.len()))
        .rev()
        .find(|&i| text.is_char_boundary(i));
    &text[..end.unwrap_or(0)]
}

/// What follows a prompt or a label at the start of a text. In the pattern, `#` stands for a number
/// and `@` for a word.
pub(in crate::text) fn after_pattern<'a>(text: &'a str, pattern: &str) -> Option<&'a str> {
    pattern.chars().try_fold(text, |rest, token| {
        let after = match token {
            '#' => rest.trim_start_matches(|c: char| c.is_ascii_digit()),
            '@' => rest.trim_start_matches(|c: char| c.is_ascii_alphabetic()),
            _ => rest.strip_prefix(token)?,
        };
        (after.len() < rest.len()).then_some(after)
    })
}
