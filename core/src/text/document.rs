//! One matrix as a file or a JSON value, split into cells but not yet read over a field.

use std::borrow::Cow;

use super::comments::{noted, take_comments};
use super::expression::Parser;
use super::json::unquote;
use super::layout::Layout;
use super::preamble::{self, Declared, between};
use super::scan::Scanner;
use super::{JsonObject, Printer, RingHints, Span, decode, write};
use crate::field::Field;
use crate::instance::Ring;
use crate::limits::Allowance;
use crate::matrix::PolyMatrix;
use crate::wire::Reader;
use crate::{Error, Limits};

/// What a JSON array stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Structure {
    /// Rows of polynomials.
    Matrix,
    /// Polynomials.
    List,
    /// Coefficients.
    Polynomial,
}

/// A matrix whose field may not be known yet.
#[derive(Debug)]
pub struct Document<'a> {
    body: Body<'a>,
    pub(super) declared: Declared,
}

#[derive(Debug)]
enum Body<'a> {
    Text(Cow<'a, str>, Layout),
    Binary(&'a [u8]),
}

impl<'a> Document<'a> {
    /// Opens a file of any supported form.
    pub fn open(bytes: &'a [u8], limits: &Limits) -> Result<Self, Error> {
        let Some(body) = bytes.strip_prefix(write::MAGIC) else {
            return Self::from_text(decode(bytes), limits);
        };
        let mut reader = Reader(body);
        match reader.integer()? {
            write::VERSION => {}
            version => return Err(Error::input(format!("matrix format {version} needs a newer polycert"))),
        }
        let ring = Ring::read(&mut reader)?;
        let hints = RingHints {
            field: Some(ring.field.to_string()),
            modulus: Printer(&ring).modulus_text(),
            variable: Some(ring.variable),
        };
        Ok(Self {
            body: Body::Binary(reader.0),
            declared: Declared { ring: hints, generator: Some(ring.generator), opaque: false },
        })
    }

    /// Opens the value at `span` of a JSON text. A string may hold a matrix of any textual form.
    pub fn within_json(
        text: &'a str,
        span: Span,
        structure: Structure,
        limits: &Limits,
    ) -> Result<Self, Error> {
        if text[span.clone()].starts_with('"') {
            return Self::from_text(unquote(text, span)?.into(), limits);
        }
        let mut declared = Declared::default();
        let layout = json_value(
            Scanner { text, max_parts: limits.dimension },
            span,
            structure,
            &mut declared,
            limits,
        )?;
        Ok(Self { body: Body::Text(text.into(), layout), declared })
    }

    fn from_text(text: Cow<'a, str>, limits: &Limits) -> Result<Self, Error> {
        let (text, comments) = take_comments(text);
        let (scanner, mut declared) =
            (Scanner { text: &text, max_parts: limits.dimension }, Declared::default());
        let body = preamble::skip(scanner, 0..text.len(), &mut declared)?;
        let is_object =
            text[body.clone()].strip_prefix('{').is_some_and(|rest| rest.trim_start().starts_with('"'));
        let shape = noted(&comments, "shape").and_then(|shape| shape.split_once('x'));
        let layout = match shape.and_then(|(rows, cols)| rows.parse().ok().zip(cols.parse().ok())) {
            Some((rows, cols)) if rows == 0 || cols == 0 => Layout::empty(rows, cols, limits)?,
            _ if is_object => json_value(scanner, body, Structure::Matrix, &mut declared, limits)?,
            _ => Layout::detect(scanner, body, &mut declared, limits)?,
        };
        if declared.opaque {
            declared.ring.field = None;
        } else if declared.ring.field.is_none() && text.contains("Mod(") {
            let plain = |inside: &&str| !inside.contains('(');
            let pair = text.split("Mod(").skip(1).filter_map(|rest| rest.split(')').next()).find(plain);
            declared.ring.field = pair.and_then(|pair| pair.split_once(',')).map(|(_, p)| p.trim().into());
        }
        if let Some(field) = noted(&comments, "field").and_then(|field| between(field, "GF(", ")")) {
            let modulus = noted(&comments, "modulus").map(String::from);
            if declared.ring.field.is_none() {
                (declared.ring.field, declared.ring.modulus) = (Some(field.into()), modulus);
            }
        }
        Ok(Self { body: Body::Text(text, layout), declared })
    }

    /// Reads the entries over `field`. Also returns the variable's name, if the text shows it.
    pub fn read<K: Field>(
        &self,
        field: &K,
        ring: &Ring,
        variable: Option<&str>,
        allowance: &mut Allowance,
    ) -> Result<(PolyMatrix<K::Elem>, Option<String>), Error> {
        let variable = self.declared.ring.variable.as_deref().or(variable);
        match &self.body {
            Body::Binary(bytes) => {
                let mut reader = Reader(bytes);
                let matrix = reader.matrix(field, allowance)?;
                reader.finish().map(|()| (matrix, variable.map(String::from)))
            }
            Body::Text(text, layout) => {
                allowance.matrix(layout.rows as u64, layout.cols as u64)?;
                let generator = self.declared.generator.as_deref().unwrap_or(&ring.generator);
                let mut parser =
                    Parser::new(text, layout.notation, field, &ring.field, generator, variable, allowance);
                let entries =
                    layout.cells.iter().map(|cell| parser.cell(cell.clone())).collect::<Result<_, _>>()?;
                Ok((PolyMatrix::new(layout.rows, layout.cols, entries), parser.finish()?))
            }
        }
    }
}

fn json_value(
    scanner: Scanner<'_>,
    span: Span,
    structure: Structure,
    declared: &mut Declared,
    limits: &Limits,
) -> Result<Layout, Error> {
    let inside = span.start + 1..span.end - 1;
    match (structure, scanner.text.as_bytes()[span.start]) {
        (Structure::Polynomial, _) => Ok(Layout { rows: 1, cols: 1, cells: vec![span], ..Layout::default() }),
        (Structure::List, b'[') => {
            Layout::from_rows(scanner, &[inside], limits, |row| scanner.list(row, b","))
        }
        (Structure::Matrix, b'[') if scanner.starts_with(&scanner.trim(inside.clone()), &['[']) => {
            Layout::from_rows(scanner, &scanner.groups(inside)?.0, limits, |row| scanner.list(row, b","))
        }
        (Structure::Matrix, b'[') => {
            let rows: Vec<Span> =
                Some(scanner.trim(inside)).into_iter().filter(|row| !row.is_empty()).collect();
            Layout::from_rows(scanner, &rows, limits, |row| scanner.list(row, b","))
        }
        (Structure::Matrix, b'{') => json_object(scanner, span, declared, limits),
        _ => Err(scanner.error(span.start, "expected an array")),
    }
}

/// A matrix without entries, a matrix beside its field, or a solution.
fn json_object(
    scanner: Scanner<'_>,
    span: Span,
    declared: &mut Declared,
    limits: &Limits,
) -> Result<Layout, Error> {
    let object = JsonObject::parse(scanner.text, span.clone())?;
    if object.span("task").is_some() {
        return Err(Error::input("this is a whole problem, and not a matrix; give it to `polycert run`"));
    }
    let inner = |key| {
        let value = object
            .span(key)
            .ok_or_else(|| scanner.error(span.start, format!("this object has no `{key}`")))?;
        match scanner.text.as_bytes()[value.start] {
            b'{' => without_entries(&JsonObject::parse(scanner.text, value)?, limits),
            _ => json_value(scanner, value, Structure::Matrix, &mut Declared::default(), limits),
        }
    };
    if let Some(denominator) = object.span("denominator") {
        object.allow_only(&["v", "denominator"])?;
        let mut layout = inner("v")?;
        if layout.rows.min(layout.cols) > 1 {
            return Err(object.blame("v", Error::input("v must be one column")));
        }
        layout.cells.push(denominator);
        Ok(Layout { rows: layout.cells.len(), cols: 1, ..layout })
    } else if object.span("matrix").is_some() {
        object.allow_only(&["matrix", "field", "modulus", "variable"])?;
        declared.ring = RingHints::from_json(&object)?;
        inner("matrix")
    } else {
        object.allow_only(&["rows", "cols", "matrix", "denominator"])?;
        without_entries(&object, limits)
    }
}

fn without_entries(object: &JsonObject<'_>, limits: &Limits) -> Result<Layout, Error> {
    object.allow_only(&["rows", "cols"])?;
    let size = |key| {
        let digits = object
            .scalar(key)?
            .filter(|text| !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit()));
        let digits = digits
            .ok_or_else(|| object.blame(key, Error::input(format!("`{key}` must be a whole number"))))?;
        Ok::<_, Error>(digits.parse().unwrap_or(u64::MAX))
    };
    Layout::empty(size("rows")?, size("cols")?, limits)
}
