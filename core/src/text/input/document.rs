//! One input, with every reading that a dialect gives it, before its field is known.

use std::borrow::Cow;

use super::remarks::Remarks;
use crate::text::binary::{self, BinaryFile};
use crate::text::dialect::json;
use crate::text::layout::grid::Grid;
use crate::text::layout::integers::{self, Integers};
use crate::text::layout::{refuse_unreadable, zeros};
use crate::text::message::miss::Miss;
use crate::text::message::order::sorted_by_key;
use crate::text::reading::Reading;
use crate::text::ring::declared::Declared;
use crate::text::ring::entries::Entries;
use crate::text::script::Dialect;
use crate::text::source::{Piece, Source};
use crate::text::words::encoding::decode;
use crate::text::words::json::unquote;
use crate::text::words::spelling::{MINUS, Span, is_digits};
use crate::text::{dialect, script};
use crate::{Error, Limits};

/// The first bytes of files that are no text.
const ARCHIVES: [(&[u8], &str); 4] = [
    (b"\x1f\x8b", "compressed with gzip"),
    (b"\xfd7zXZ", "compressed with xz"),
    (b"BZh9", "compressed with bzip2"),
    (b"PK\x03\x04", "a zip archive or a workbook"),
];

/// What the user has said about the form of the inputs.
#[derive(Clone, Copy, Debug)]
pub(in crate::text) struct Manner {
    pub entries: Entries,
    pub dialect: Option<&'static Dialect>,
    pub limits: Limits,
}

#[derive(Debug)]
pub struct Document<'a>(pub(in crate::text) Body<'a>);

#[derive(Debug)]
pub(in crate::text) enum Body<'a> {
    Text(Box<Text<'a>>),
    Binary(BinaryFile<'a>),
    Integers(Box<IntegerText<'a>>),
}

/// A text that is a large table of plain integers.
#[derive(Debug)]
pub(in crate::text) struct IntegerText<'a> {
    pub integers: Integers,
    text: Cow<'a, str>,
    /// Its place, if the text is JSON and the table a value in it.
    span: Option<Span>,
    pub manner: Manner,
}

impl IntegerText<'_> {
    /// The same text with all of its readings, for when the field makes a note on it due.
    pub fn in_general(&self) -> Result<Document<'_>, Error> {
        match &self.span {
            Some(span) => Document::of_json_value(
                &self.text,
                span.clone(),
                json::Structure::Matrix,
                self.manner,
            ),
            None => Document::of_any_text(Cow::Borrowed(&self.text), self.manner),
        }
    }
}

#[derive(Debug)]
pub(in crate::text) struct Text<'a> {
    pub source: Source<'a>,
    /// At least one, with no two alike, and those that skip least first.
    pub readings: Vec<Reading>,
    /// The most telling complaint of the dialects that do not match.
    pub complaint: Option<Miss>,
    /// Why the dialect that the user chose does not match.
    pub refusal_of_choice: Option<Miss>,
    pub remarks: Remarks,
    /// The user has chosen the dialect, or the text is part of a JSON file.
    pub is_dialect_known: bool,
}

impl<'a> Document<'a> {
    pub(in crate::text) fn open(bytes: &'a [u8], manner: Manner) -> Result<Self, Error> {
        if let Some((_, kind)) = ARCHIVES.iter().find(|(magic, _)| bytes.starts_with(magic)) {
            return Err(Error::input(format!(
                "this is {kind}; unpack it, or save the matrix as text or CSV"
            )));
        }
        match binary::split(bytes)? {
            Some(file) => Ok(Self(Body::Binary(file))),
            None => Self::from_text(decode(bytes), manner),
        }
    }

    /// The value at `span` of a JSON text. A string may hold a matrix of any textual form.
    pub(in crate::text) fn within_json(
        text: &'a str,
        span: Span,
        structure: json::Structure,
        manner: Manner,
    ) -> Result<Self, Error> {
        if text[span.clone()].starts_with('"') {
            return Self::from_text(unquote(text, span)?.into(), manner);
        }
        let is_eligible = structure == json::Structure::Matrix && !manner.entries.are_tokens();
        let found = is_eligible.then(|| integers::read(&text[span.clone()], &manner.limits));
        let Some(integers) = found.flatten() else {
            return Self::of_json_value(text, span, structure, manner);
        };
        Ok(Self(Body::Integers(Box::new(IntegerText {
            integers: Integers {
                dialect: "json",
                ..integers
            },
            text: text.into(),
            span: Some(span),
            manner,
        }))))
    }

    fn of_json_value(
        text: &'a str,
        span: Span,
        structure: json::Structure,
        manner: Manner,
    ) -> Result<Self, Error> {
        let source = Source::verbatim(text, span.clone(), manner.entries, &manner.limits)?;
        let value = Piece::new(&source, span);
        let found = json::value(value, structure).map_err(|miss| miss.into_error(text))?;
        let reading = Reading {
            rings: found.ring.into_iter().collect(),
            ..Reading::of("json", found.grid)
        };
        let text = Text {
            source,
            readings: vec![reading],
            complaint: None,
            refusal_of_choice: None,
            remarks: Remarks::default(),
            is_dialect_known: true,
        };
        Ok(Self(Body::Text(text.into())))
    }

    fn from_text(text: Cow<'a, str>, manner: Manner) -> Result<Self, Error> {
        let found = (!manner.entries.are_tokens()).then(|| integers::read(&text, &manner.limits));
        let is_as_chosen = |found: &Integers| {
            manner
                .dialect
                .is_none_or(|chosen| chosen.name == found.dialect)
        };
        match found.flatten().filter(is_as_chosen) {
            Some(integers) => Ok(Self(Body::Integers(Box::new(IntegerText {
                integers,
                text,
                span: None,
                manner,
            })))),
            None => Self::of_any_text(text, manner),
        }
    }

    fn of_any_text(text: Cow<'a, str>, manner: Manner) -> Result<Self, Error> {
        let source = Source::new(text, manner.entries, &manner.limits)?;
        if source.text().trim().is_empty() {
            return Err(Error::input(
                "there is no matrix: the text is empty, or all comments",
            ));
        }
        let remarks = Remarks::of(&source);
        let mut text = Text {
            source,
            readings: Vec::new(),
            complaint: None,
            refusal_of_choice: None,
            remarks,
            is_dialect_known: false,
        };
        text.find_readings(manner.dialect)
            .map_err(|miss| miss.into_error(&text.source.original))?;
        Ok(Self(Body::Text(text.into())))
    }

    /// All that it says about its ring.
    pub(in crate::text) fn rings(&self) -> Vec<&Declared> {
        match &self.0 {
            Body::Binary(file) => vec![&file.ring],
            Body::Integers(_) => Vec::new(),
            Body::Text(text) => text
                .readings
                .iter()
                .flat_map(|reading| &reading.rings)
                .chain(&text.remarks.rings)
                .collect(),
        }
    }

    /// The text of its one entry, if it has no other, and the notes on what was skipped.
    pub fn lone_entry(&self) -> Option<(&str, Vec<String>)> {
        let Body::Text(text) = &self.0 else {
            return None;
        };
        let is_lone = |reading: &&Reading| {
            let Grid {
                cells,
                edits,
                rejoined,
                ..
            } = &reading.grid;
            cells.len() == 1 && edits.is_empty() && rejoined.is_none() && reading.echo.is_none()
        };
        let mut cells = text
            .readings
            .iter()
            .filter(is_lone)
            .map(|reading| &text.source.text()[reading.grid.cells[0].clone()]);
        let first = cells.next()?;
        let notes = text.source.notes.iter().chain(&text.readings[0].notes);
        let notes = notes.map(|note| note.clone().into_sentence(&text.source.original));
        cells
            .all(|cell| cell == first)
            .then(|| (first, notes.collect()))
    }

    /// Whether its entries are bare integers or dashes, and not only zeros and ones.
    pub(in crate::text) fn looks_coded(&self) -> bool {
        let Body::Text(text) = &self.0 else {
            return false;
        };
        text.readings
            .iter()
            .any(|reading| looks_coded(&text.source, reading).is_some())
    }
}

/// The first entry that is not 0 or 1, in a table of bare integers and of marks for zero.
pub(in crate::text) fn looks_coded<'s>(
    source: &'s Source<'s>,
    reading: &Reading,
) -> Option<Piece<'s>> {
    let cells = reading
        .grid
        .cells
        .iter()
        .filter(|_| reading.grid.rejoined.is_none());
    let mut cells = cells.map(|cell| Piece::new(source, cell.clone()));
    let number = |cell: &Piece<'s>| {
        let number = cell.text.trim_matches('"');
        number.split_once('.').map_or(number, |(units, _)| units)
    };
    let is_code = |cell: Piece<'s>| {
        let unsigned = number(&cell).trim_start_matches(MINUS);
        unsigned.is_empty()
            || is_digits(unsigned.trim_start_matches("0o"))
            || unsigned.eq_ignore_ascii_case("nan")
    };
    cells
        .clone()
        .all(is_code)
        .then(|| cells.find(|cell| !["0", "1"].contains(&number(cell))))?
}

impl Text<'_> {
    /// From the first entry to the last, in the first reading.
    pub fn extent(&self) -> Span {
        let grid = &self.readings[0].grid;
        let cells = || grid.cells.iter().filter(|_| grid.rejoined.is_none());
        cells().map(|cell| cell.start).min().unwrap_or(0)
            ..cells().map(|cell| cell.end).max().unwrap_or(0)
    }

    fn find_readings(&mut self, chosen: Option<&'static Dialect>) -> Result<(), Miss> {
        let whole = Piece::whole(&self.source);
        refuse_unreadable(whole)?;
        match chosen.map(|dialect| script::read(&self.source, dialect, true)) {
            Some(Ok(reading)) => {
                self.readings.push(reading);
                self.is_dialect_known = true;
            }
            refusal => {
                self.refusal_of_choice = refusal.and_then(Result::err);
                (self.readings, self.complaint) = in_every_dialect(&self.source)
                    .map_err(|miss| self.refusal_of_choice.clone().unwrap_or(miss))?;
            }
        }
        if let Some((rows, cols)) = self.remarks.shape {
            self.readings.retain(|reading| reading.grid.area() == 0);
            if self.readings.is_empty() {
                return Err(whole.fault(format!(
                    "a comment gives the shape {rows}x{cols}, but there are entries"
                )));
            }
            for reading in &mut self.readings {
                reading.grid = zeros(whole, rows, cols)?;
            }
        }
        Ok(())
    }
}

fn in_every_dialect(source: &Source<'_>) -> Result<(Vec<Reading>, Option<Miss>), Miss> {
    let mut matches = Vec::new();
    let mut complaint: Option<Miss> = None;
    for dialect in dialect::ALL {
        match script::read(source, dialect, false) {
            Ok(reading) if reading.is_signed => return Ok((vec![reading], None)),
            Ok(reading) => matches.push(reading),
            Err(miss) => complaint = Some(miss.or_earlier(complaint)),
        }
    }
    if let Some(miss) = complaint.take_if(|miss| miss.is_final() || matches.is_empty()) {
        return Err(miss);
    }
    let matches = sorted_by_key(matches, |reading| reading.notes.len());
    let mut readings: Vec<Reading> = Vec::new();
    for reading in matches {
        match readings
            .iter_mut()
            .find(|earlier| earlier.is_like(&reading))
        {
            Some(earlier) => earlier.rings.extend(reading.rings),
            None => readings.push(reading),
        }
    }
    Ok((readings, complaint))
}
