//! A LaTeX `array`, or a formula.

use super::names::stem_and_index;
use super::print::{Printer, Style};
use super::system::{Part, Printable, System, join_rows};
use crate::instance::{Ring, is_name};
use crate::text::words::spelling::{greek_name, is_greek};

const CAPITALS: [&str; 11] = [
    "Gamma", "Delta", "Theta", "Lambda", "Xi", "Pi", "Sigma", "Upsilon", "Phi", "Psi", "Omega",
];
const VARIANTS: [&str; 6] = [
    "varepsilon",
    "vartheta",
    "varpi",
    "varrho",
    "varsigma",
    "varphi",
];

pub(super) const LATEX: System = System {
    comment: ("% ", ""),
    spell,
    needs_remarks: |_| true,
    body,
    ..System::PLAIN
};

/// The name as it will be read back: `θ1` is `theta_1`.
fn spell(name: &str) -> String {
    let (stem, index) = stem_and_index(name);
    let mut letters = stem.chars();
    let greek = letters
        .next()
        .and_then(greek_name)
        .filter(|_| letters.next().is_none());
    let stem = greek.unwrap_or(stem);
    let spelt = index.map_or_else(|| stem.into(), |index| format!("{stem}_{index}"));
    if is_name(&spelt) { spelt } else { name.into() }
}

fn typeset(name: &str) -> String {
    let (stem, index) = stem_and_index(name);
    let is_small_greek = is_greek(stem)
        && stem.chars().all(char::is_lowercase)
        && !stem.starts_with("var")
        && !["omicron", "lamda"].contains(&stem);
    let symbol = match stem {
        _ if stem.len() == 1 => stem.into(),
        _ if is_small_greek || CAPITALS.contains(&stem) || VARIANTS.contains(&stem) => {
            format!("\\{stem}")
        }
        _ => return format!("\\mathit{{{}}}", name.replace('_', "\\_")),
    };
    index.map_or_else(|| symbol.clone(), |index| format!("{symbol}_{{{index}}}"))
}

fn body(part: &Part<'_>) -> String {
    let spelt = &part.names.spelt;
    let ring = Ring {
        field: spelt.field.clone(),
        variable: typeset(&spelt.variable),
        generator: typeset(&spelt.generator),
    };
    let print = |poly: &dyn Printable| poly.sum(Printer(&ring), Style::Latex);
    let cells = part.entries.map(|entry| match entry.denominator {
        Some(below) => format!("\\frac{{{}}}{{{}}}", print(entry.poly), print(below)),
        None => print(entry.poly),
    });
    if part.is_polynomial {
        return format!("${}$", cells[(0, 0)]);
    }
    let rows = join_rows(&cells, ["", " & ", ""], " \\\\\n");
    format!(
        "\\left(\\begin{{array}}{{{}}}\n{rows}\n\\end{{array}}\\right)",
        "r".repeat(cells.cols())
    )
}
