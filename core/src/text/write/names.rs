//! Names that are safe in another system. Nobody can list all that a system reserves, so only the
//! conventional names of mathematics are kept as they are.

use crate::instance::Ring;
use crate::text::words::spelling::{greek_name, head, is_digits, is_greek};

/// It leaves room for what is appended, within the length of a name.
const MAX_STEM_LEN: usize = 28;

/// The ring in names that differ, however `rule` spells them.
pub(super) fn spell(ring: &Ring, rule: fn(&str) -> String) -> Ring {
    let variable = rule(&ring.variable);
    let mut generator = rule(&ring.generator);
    if generator == variable {
        generator = rule(&format!("{generator}0"));
    }
    Ring {
        field: ring.field.clone(),
        variable,
        generator,
    }
}

/// The `x` and the `10` of `x_10` or `x10`.
pub(super) fn stem_and_index(name: &str) -> (&str, Option<&str>) {
    let stem = name.trim_end_matches(|c: char| c.is_ascii_digit());
    let index = Some(&name[stem.len()..]).filter(|index| is_digits(index));
    (index.and(stem.strip_suffix('_')).unwrap_or(stem), index)
}

/// One ASCII letter or a small Greek letter's name, perhaps with an index.
pub(super) fn is_conventional(name: &str) -> bool {
    let (stem, _) = stem_and_index(name);
    stem.len() == 1 || is_greek(stem) && stem.starts_with(char::is_lowercase)
}

/// The name in ASCII, with Greek letters spelt out.
pub(super) fn in_ascii(name: &str) -> String {
    let spell = |c: char| {
        if c.is_ascii() {
            c.into()
        } else {
            greek_name(c).unwrap_or("u").to_owned()
        }
    };
    head(&name.chars().map(spell).collect::<String>(), MAX_STEM_LEN).into()
}

/// A conventional name that is not `reserved`, or else the name with an underscore after it.
pub(super) fn escape(name: &str, reserved: &[&str]) -> String {
    if is_conventional(name) && !reserved.contains(&name) {
        name.into()
    } else {
        in_ascii(name) + "_"
    }
}
