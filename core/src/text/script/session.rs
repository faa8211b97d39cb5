//! The walk through a whole text: prompts, labels, titles, printed matrices and statements.

use super::evaluate::evaluate;
use super::scope::{Dialect, Found, Scope, Thing};
use super::statement;
use super::{conclusion, lexical, title};
use crate::text::layout::grid::Grid;
use crate::text::message::miss::{Attempt, Miss};
use crate::text::reading::Reading;
use crate::text::ring::declared::Declared;
use crate::text::source::{Piece, Source};
use crate::text::words::spelling::{after_pattern, mentions};

const MAX_STATEMENTS: usize = 200;

/// What a dialect makes of a text, if it accounts for all of it.
pub(in crate::text) fn read(
    source: &Source<'_>,
    dialect: &'static Dialect,
    is_chosen: bool,
) -> Result<Reading, Miss> {
    let whole = Piece::whole(source);
    let mut session = Session {
        scope: Scope::new(dialect, is_chosen),
        typed_until: 0,
        has_prompt: false,
        is_labelled: false,
        unanswered: Vec::new(),
        echo: None,
        failed_display: None,
        blocks_tried: 0,
    };
    let mut rest = whole;
    while !rest.is_empty() {
        if session.is_too_long() {
            return Err(Miss::foreign(
                whole.start(),
                "this script is too long to follow; paste the matrix alone",
            ));
        }
        rest = session
            .step(rest)
            .map_err(|miss| miss.or_earlier(session.failed_display.take()))?;
    }
    if let Some((_, miss)) = session.unanswered.pop() {
        return Err(miss);
    }
    if let Some(at) = source.double_slash.filter(|_| !dialect.has_double_slash) {
        return Err(Miss::fault(
            at,
            "`//` is no fraction in this system, and in Python it rounds down; write `/` for a fraction",
        )
        .at_the_end());
    }
    conclusion::conclude(session.scope, session.echo, whole).map_err(Miss::at_the_end)
}

struct Session<'s> {
    scope: Scope<'s>,
    /// The end of the line that the last prompt is on.
    typed_until: usize,
    has_prompt: bool,
    is_labelled: bool,
    /// Typed commands that were not understood. They do no harm if the system prints the matrix
    /// later.
    unanswered: Vec<(Piece<'s>, Miss)>,
    echo: Option<Grid>,
    /// Why a block was no printed matrix. If it is no script either, that may be the better
    /// reason.
    failed_display: Option<Miss>,
    blocks_tried: usize,
}

impl<'s> Session<'s> {
    /// Takes in what the text starts with, and returns the rest.
    fn step(&mut self, text: Piece<'s>) -> Result<Piece<'s>, Miss> {
        let dialect = self.scope.dialect;
        if let Some(rest) = after_any(text, dialect.prompts) {
            let line_end = text.marks().find(|&at| text.as_bytes()[at] == b'\n');
            self.typed_until = text.start() + line_end.unwrap_or(text.len());
            self.has_prompt = true;
            self.is_labelled = false;
            self.scope.is_announced = true;
            return Ok(rest);
        }
        if let Some(rest) = after_any(text, dialect.labels) {
            self.is_labelled = true;
            self.scope.is_announced = true;
            return Ok(rest);
        }
        let is_telltale = dialect
            .telltales
            .iter()
            .any(|start| text.starts_with(start));
        self.scope.is_announced |= is_telltale;
        if is_telltale
            || dialect
                .inert
                .iter()
                .any(|start| after_pattern(&text, start).is_some())
        {
            return Ok(statement::after_command(dialect, text));
        }
        let (statement, rest) = statement::cut(dialect, text);
        if text.start() < self.typed_until {
            return self.typed(statement).map(|()| rest);
        }
        match self.printed(text) {
            Ok(Some(rest)) => return Ok(rest),
            Ok(None) => {}
            Err(miss) if miss.is_final() => return Err(miss),
            Err(miss) => self.failed_display = Some(miss.or_earlier(self.failed_display.take())),
        }
        self.statement(statement, false)
            .map(|()| rest)
            .map_err(|miss| lexical::explained(miss, statement))
    }

    /// Takes in a title or a printed matrix.
    fn printed(&mut self, text: Piece<'s>) -> Attempt<Piece<'s>> {
        if self.scope.matrix.is_some() && (self.echo.is_some() || !self.is_output()) {
            return Ok(None);
        }
        self.blocks_tried += 1;
        let mut best: Option<Miss> = None;
        if let Some((line, rest)) = title::split(text) {
            let field = title::field(line).map_err(Miss::vetoing)?;
            // A display may know the line that cannot be skipped.
            best = title::objection(line);
            if best.is_none() {
                self.scope.constraints.extend(field);
                self.scope.titles.push(line);
                self.scope
                    .notes
                    .push(line.note(format!("skipped {} as a title or a header", line.quoted())));
                return Ok(Some(rest));
            }
        }
        let dialect = self.scope.dialect;
        let starts_prompt = |&at: &usize| {
            text.as_bytes()[at] == b'\n' && starts_line(text, at + 1, dialect.prompts)
        };
        let end = if dialect.prompts.is_empty() {
            None
        } else {
            text.marks().find(starts_prompt)
        };
        let (block, rest) = text.text.split_at(end.unwrap_or(text.len()));
        let block = text.part(block);
        let named = statement::split_assignment(dialect, block)
            .filter(|named| !named.adds && statement::labelled_name(named.target).is_some());
        let body = named.map_or(block, |named| named.value);
        for display in dialect.displays.iter().filter(|_| !body.is_empty()) {
            match display(&mut self.scope, body) {
                Ok(Some(found)) => {
                    return self
                        .accept(block, found, false)
                        .map(|()| Some(text.part(rest)));
                }
                Ok(None) => {}
                Err(miss) => best = Some(miss.or_earlier(best)),
            }
        }
        best.map_or(Ok(None), Err)
    }

    fn typed(&mut self, statement: Piece<'s>) -> Result<(), Miss> {
        let Err(miss) = self.statement(statement, true) else {
            return Ok(());
        };
        let assignment = statement::split_assignment(self.scope.dialect, statement);
        let rebinds = assignment
            .and_then(|assignment| assignment.target.name())
            .is_some_and(|(name, _)| {
                matches!(
                    self.scope.lookup(name),
                    Some(Thing::Ring(_) | Thing::Generator(_))
                )
            });
        if !miss.is_foreign() && self.scope.matrix.is_some()
            || miss.is_final()
            || rebinds
            || lexical::mentions_a_field(&statement)
            || lexical::other_ring(&statement).is_some()
        {
            return Err(miss);
        }
        if mentions(&statement, "ZZ") {
            self.scope.constraints.push(Declared::integers());
        }
        self.unanswered.push((statement, miss));
        Ok(())
    }

    fn statement(&mut self, statement: Piece<'s>, is_typed: bool) -> Result<(), Miss> {
        if statement.is_empty() {
            return Ok(());
        }
        for command in self.scope.dialect.commands {
            if command(&mut self.scope, statement)?.is_some() {
                return Ok(());
            }
        }
        if let Some(assignment) = statement::split_assignment(self.scope.dialect, statement) {
            // MATLAB prints a name, and its value on the next line.
            if !is_typed
                && self.has_prompt
                && assignment.value.indent().is_some()
                && assignment.target.as_name().is_some()
            {
                return self.statement(assignment.value, false);
            }
            return statement::execute(&mut self.scope, &assignment);
        }
        match evaluate(&mut self.scope, statement)? {
            Thing::Matrix(found) => self.accept(statement, found, is_typed),
            Thing::Ring(ring) if !self.scope.rings.contains(&ring) => {
                statement::declare(&mut self.scope, statement, &ring)
            }
            // A name after a prompt only asks for what follows.
            Thing::Polynomial(_) if is_typed => Err(Miss::foreign(
                statement.start(),
                "the output of this command is missing",
            )),
            Thing::Polynomial(polynomial) => {
                self.accept(statement, Found::polynomial(polynomial), false)
            }
            Thing::Generator(ring) if ring.is_polynomial && !is_typed => {
                self.accept(statement, Found::polynomial(statement), false)
            }
            _ => Ok(()),
        }
    }

    /// These are what could make the work grow faster than the text. Setting entries adds to none.
    fn is_too_long(&self) -> bool {
        let Scope {
            bindings,
            rings,
            constraints,
            notes,
            ..
        } = &self.scope;
        let counts = [
            self.blocks_tried,
            self.unanswered.len(),
            bindings.len(),
            rings.len(),
            constraints.len(),
            notes.len(),
        ];
        counts.into_iter().any(|count| count > MAX_STATEMENTS)
    }

    fn is_output(&self) -> bool {
        self.is_labelled || self.has_prompt
    }

    fn accept(&mut self, place: Piece<'s>, found: Found, is_typed: bool) -> Result<(), Miss> {
        if is_typed || !self.is_output() {
            return statement::take(&mut self.scope, place, found);
        }
        for (command, _) in self
            .unanswered
            .drain(..)
            .filter(|(command, _)| !is_plain_request(*command))
        {
            self.scope.notes.push(command.note(format!(
                "skipped the command {}, and read the output below it",
                command.quoted()
            )));
        }
        // What a system prints back comes after a later command than the matrix itself, or with the
        // same.
        let is_echo = self
            .scope
            .matrix
            .as_ref()
            .is_some_and(|earlier| earlier.origin < self.typed_until);
        if is_echo && self.echo.is_none() {
            self.echo = Some(found.grid);
            return Ok(());
        }
        statement::take(&mut self.scope, place, found)
    }
}

/// `A` or `print(A)`.
fn is_plain_request(command: Piece<'_>) -> bool {
    command
        .after("print")
        .and_then(|call| call.inside("("))
        .unwrap_or(command)
        .as_name()
        .is_some()
}

/// What follows one of the patterns, if the text starts a line with it.
fn after_any<'s>(text: Piece<'s>, patterns: &[&str]) -> Option<Piece<'s>> {
    let rest = patterns
        .iter()
        .find_map(|pattern| after_pattern(text.text, pattern))?;
    text.indent().map(|_| text.part(rest))
}

fn starts_line(text: Piece<'_>, line_start: usize, patterns: &[&str]) -> bool {
    let line = text[line_start..].trim_start_matches([' ', '\t']);
    patterns
        .iter()
        .any(|pattern| after_pattern(line, pattern).is_some())
}
