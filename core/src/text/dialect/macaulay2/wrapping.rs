//! Macaulay2 cuts a wide matrix into strips, and puts lines of dashes between them. A cut drops the
//! gap that it falls on, so it has to be worked out whether there was one.

use crate::text::message::miss::Miss;
use crate::text::source::Piece;
use crate::text::words::spelling::is_operator;

const ADVICE: &str = "it is not clear how these strips fit together; paste `toString A`";

pub(super) fn is_rule(line: &str) -> bool {
    line.len() > 8 && line.bytes().all(|byte| byte == b'-')
}

/// The rows, each on one line. `when_unclear` says whether a cut that looks like either kind is a
/// gap.
pub(super) fn rejoin(body: Piece<'_>, when_unclear: Option<bool>) -> Result<String, Miss> {
    let rule = body.lines().find(|line| is_rule(line)).unwrap_or(body);
    let indent = rule.indent().unwrap_or(0);
    let lines: Vec<&str> = body.text.split('\n').map(str::trim_end).collect();
    let mut strips = lines.split(|line| is_rule(line.trim_start()));
    let mut previous: Vec<&str> = strips
        .next()
        .unwrap_or_default()
        .iter()
        .map(|line| line.trim_start())
        .collect();
    let mut rows: Vec<String> = previous.iter().map(|&line| line.into()).collect();
    for strip in strips {
        let unindent = |line: &&'_ str| {
            line.len()
                .min(indent)
                .min(line.len() - line.trim_start().len())
        };
        let strip: Vec<&str> = strip.iter().map(|line| &line[unindent(line)..]).collect();
        let width = previous.iter().map(|line| line.len()).max().unwrap_or(0);
        let cut = Cut {
            before: &previous,
            after: &strip,
            width,
        };
        let is_gap = cut
            .is_gap(rule.len())
            .or(when_unclear)
            .filter(|_| strip.len() == rows.len());
        let is_gap = is_gap.ok_or_else(|| rule.fault(ADVICE))?;
        for ((row, before), after) in rows.iter_mut().zip(&previous).zip(&strip) {
            row.push_str(if is_gap || before.len() < width {
                " "
            } else {
                ""
            });
            row.push_str(after);
        }
        previous = strip;
    }
    Ok(rows.join("\n"))
}

struct Cut<'a> {
    before: &'a [&'a str],
    after: &'a [&'a str],
    /// Of the strip before.
    width: usize,
}

impl Cut<'_> {
    /// Whether it fell between two columns, if that can be told.
    fn is_gap(&self, full_width: usize) -> Option<bool> {
        let mut rows = self.before.iter().zip(self.after);
        let is_torn = |(before, after): (&&str, &&str)| {
            before.ends_with(is_operator)
                || after.is_empty()
                || after.starts_with([' ', '+', '^', '_', ')'])
        };
        let cannot_go_on = |(before, after): (&&str, &&str)| {
            before.len() == self.width && (after.starts_with('|') || !keeps_falling(before, after))
        };
        if rows.clone().any(is_torn) {
            Some(false)
        } else if self.after.iter().all(|after| after.starts_with('|'))
            || self.width < full_width && self.before.len() == 1
        {
            Some(true)
        } else if self.before.iter().any(|before| before.contains(['(', '^'])) {
            (self.width < full_width).then_some(true)
        } else {
            rows.any(cannot_go_on).then_some(true)
        }
    }
}

/// Whether the terms on both sides of a cut could belong to one entry. Other cuts may have torn the
/// terms at the far ends of the two strips, so those do not count.
fn keeps_falling(before: &str, after: &str) -> bool {
    let is_sign = |c| c == '+' || c == '-';
    let end = before.rsplit_once(' ').map_or_else(
        || before.trim_start_matches(|c| !is_sign(c)),
        |(_, entry)| entry,
    );
    let start = after.split_once(' ').map_or_else(
        || after.trim_end_matches(|c| !is_sign(c)),
        |(entry, _)| entry,
    );
    degrees(&format!("{end}{start}")).is_sorted_by(|a, b| b.is_some() && a > b)
}

/// The degree of each term of an entry such as `2x3-x+1`, where it is a coefficient and one power.
pub(super) fn degrees(entry: &str) -> Vec<Option<u64>> {
    let degree = |term: &str| {
        let power = term.trim_start_matches(|c: char| c.is_ascii_digit());
        let mut letters = power.chars();
        match (letters.next(), letters.as_str()) {
            (None, _) => Some(0),
            (_, "") => Some(1),
            (_, exponent) => exponent.parse().ok(),
        }
    };
    entry
        .split(['+', '-'])
        .filter(|term| !term.is_empty())
        .map(degree)
        .collect()
}
