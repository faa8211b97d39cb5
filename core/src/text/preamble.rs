//! What comes before a matrix: a title, declarations of the ring, a prompt and an assignment.

use super::scan::Scanner;
use super::{RingHints, Span};
use crate::Error;
use crate::instance::is_name;

/// Only this much of a statement is searched for keywords.
const HEAD_LEN: usize = 4096;
const MAX_STATEMENTS: usize = 64;
const PROMPTS: [&str; 6] = ["sage:", "julia>", ">>>", "gp >", ">", "?"];
const FIELD_CONSTRUCTORS: [&str; 4] = ["GF(", "FiniteField(", "finite_field(", "GaloisField("];
const DECLARATIONS: [&str; 13] = [
    "PolynomialRing",
    "polynomial_ring",
    ".<",
    "ffgen(",
    "ext<",
    "ZZ/",
    "with(",
    "import ",
    "using ",
    "var(",
    "symbols(",
    "Symbol(",
    "alias(",
];

/// What a text says about its ring.
#[derive(Debug, Default)]
pub(super) struct Declared {
    pub ring: RingHints,
    pub generator: Option<String>,
    /// The field is built in a way that only its own system can follow, so the user must name it.
    pub opaque: bool,
}

/// Reads the preamble, and returns the rest of `span`.
pub(super) fn skip(scanner: Scanner<'_>, mut span: Span, declared: &mut Declared) -> Result<Span, Error> {
    for _ in 0..MAX_STATEMENTS {
        span = scanner.trim(span);
        let rest = &scanner.text[span.clone()];
        let head =
            &rest[..(0..=rest.len().min(HEAD_LEN)).rev().find(|&i| rest.is_char_boundary(i)).unwrap_or(0)];
        let line = head.split(['\n', '\r']).next().unwrap_or("");
        let statement = line.split_inclusive(';').next().unwrap_or("");
        let numbered_prompt = line.find("]:=").filter(|_| line.starts_with("In[")).map(|end| end + 3);
        let prompt = PROMPTS.iter().find(|prompt| line.starts_with(**prompt)).map(|prompt| prompt.len());
        span.start += if let Some(prompt) = prompt.or(numbered_prompt) {
            // A bare name after a prompt only asks for the output that follows.
            let command = line[prompt..].trim().trim_end_matches(';');
            let is_echo = is_name(command) && !rest[line.len()..].trim().is_empty();
            if is_echo { line.len() } else { prompt }
        } else if line.starts_with("sep=") || is_title(line, &rest[line.len()..]) {
            declared.note(line);
            line.len()
        } else if is_declaration(statement) {
            declared.note(statement);
            statement.len()
        } else if let Some(target) = assignment_target(statement) {
            target.len() + 1
        } else {
            break;
        };
    }
    span = scanner.trim(span);
    let (before, last_line) = scanner.text[span.clone()].rsplit_once(['\n', '\r']).unwrap_or_default();
    Ok(if PROMPTS.contains(&last_line) { scanner.trim(span.start..span.start + before.len()) } else { span })
}

fn is_declaration(statement: &str) -> bool {
    let has = |words: &[&str]| words.iter().any(|word| statement.contains(word));
    statement.starts_with("ring ")
        || ((has(&FIELD_CONSTRUCTORS) || has(&DECLARATIONS)) && !has(&["atrix(", "atrix {"]))
}

/// A title has no mathematics in it, and has a word that the matrix does not use. A row with a slip in
/// it must not pass for one, or it would be dropped in silence.
fn is_title(line: &str, after: &str) -> bool {
    let mut words = line.split(|c: char| !c.is_alphabetic()).filter(|word| word.chars().count() >= 3);
    let has_numeric_cell =
        line.split([',', ';', '\t']).any(|cell| cell.trim().trim_start_matches('-').parse::<u64>().is_ok());
    let is_prose = !line.contains(['[', '{', '|', '*', '+', '=', '<', '\\'])
        && !line.contains("atrix(")
        && !has_numeric_cell;
    let is_label = line.trim_end().ends_with(':');
    let has_power = line.contains('^') && !line.contains("GF(");
    is_prose
        && !has_power
        && !after.trim().is_empty()
        && (is_label || words.any(|word| !after.contains(word) || word.ends_with("atrix")))
}

/// The `A` of `A = ...`, `A := ...`, `%1 = ...` or `Out[1]= ...`.
fn assignment_target(statement: &str) -> Option<&str> {
    let (target, _) = statement.split_once('=')?;
    let is_name = target.chars().all(|c| c.is_alphanumeric() || c.is_whitespace() || "_:%[]()".contains(c));
    (is_name && target.len() <= 64 && !target.starts_with('[') && !target.contains("atrix("))
        .then_some(target)
}

impl Declared {
    /// Takes note of the field and the names that a statement declares.
    pub fn note(&mut self, statement: &str) {
        let is_extension = statement.contains("ext<") || statement.contains("ffgen(");
        let is_ring =
            statement.contains("PolynomialRing") || statement.trim_end_matches([';', ' ']).ends_with(']');
        let name = between(statement, "<", ">").filter(|name| is_name(name)).map(String::from);
        if name.is_some() {
            *(if is_ring && !is_extension { &mut self.ring.variable } else { &mut self.generator }) = name;
        }
        self.opaque |= is_extension;

        let call = FIELD_CONSTRUCTORS
            .iter()
            .find_map(|call| Some(&statement[statement.rfind(call)? + call.len()..]));
        let Some(arguments) = call.map(inside_call) else {
            let prime = between(statement, "ZZ/", "[")
                .or(between(statement, "=", ",").filter(|_| statement.starts_with("ring ")));
            self.ring.field = prime.map(|p| p.trim().to_owned()).or(self.ring.field.take());
            return;
        };
        let (arguments, modulus) = arguments.split_once("modulus").unwrap_or((arguments, ""));
        let mut arguments = arguments.split(',').map(str::trim);
        let mut order = arguments.next().unwrap_or("").to_owned();
        for argument in arguments {
            if argument.parse::<u32>().is_ok() {
                order = format!("({order})^{argument}");
            } else if let Some(name) = between(argument, "'", "'").or(between(argument, "\"", "\"")) {
                self.generator = Some(name.into());
            }
        }
        // A prime field that is mentioned later, to build the extension's modulus, does not replace it.
        if self.ring.modulus.is_none() {
            self.ring.field = Some(order);
        }
        if let Some(modulus) = modulus.trim_start().strip_prefix('=') {
            let end = if modulus.trim_start().starts_with('[') {
                modulus.find(']').map(|i| i + 1)
            } else {
                modulus.find(',')
            };
            self.ring.modulus = Some(modulus[..end.unwrap_or(modulus.len())].trim().into());
        }
    }
}

pub(super) fn between<'a>(text: &'a str, open: &str, close: &str) -> Option<&'a str> {
    Some(text.split_once(open)?.1.split_once(close)?.0)
}

/// The text up to the parenthesis that closes a call.
fn inside_call(text: &str) -> &str {
    let mut depth = 1;
    let closes = |c| {
        depth += i32::from(c == '(') - i32::from(c == ')');
        depth == 0
    };
    text.split(closes).next().unwrap_or(text)
}
