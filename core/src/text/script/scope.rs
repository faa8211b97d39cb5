//! What a dialect is, and what a script has built so far.

use num_bigint::BigUint;

use crate::text::layout::grid::Grid;
use crate::text::message::miss::{Attempt, Miss, Note};
use crate::text::ring::declared::Declared;
use crate::text::ring::entries::Entries;
use crate::text::source::Piece;
use crate::text::words::integer;

/// A printed matrix, which fills all the text up to the next prompt.
type Display = for<'s> fn(&mut Scope<'s>, Piece<'s>) -> Attempt<Found>;
/// An expression with a syntax of its own.
type Form = for<'s> fn(&mut Scope<'s>, Piece<'s>) -> Attempt<Thing<'s>>;
/// A statement with a syntax of its own.
type Command = for<'s> fn(&mut Scope<'s>, Piece<'s>) -> Attempt<()>;
pub(in crate::text) type Function =
    for<'s> fn(&mut Scope<'s>, &Call<'s>) -> Result<Thing<'s>, Miss>;

/// The way in which one system, or one file format, writes a matrix.
#[derive(Debug)]
pub(in crate::text) struct Dialect {
    /// As `--from` takes it.
    pub name: &'static str,
    /// As people call it.
    pub title: &'static str,
    /// What starts a line that the user typed. `#` stands for a number and `@` for a word.
    pub prompts: &'static [&'static str],
    /// What starts an output.
    pub labels: &'static [&'static str],
    /// What ends a statement, besides the end of a line.
    pub terminators: &'static str,
    pub assignments: &'static [&'static str],
    /// What opens the list of generators in `R.<x> = …` or `R<x> := …`.
    pub generator_lists: &'static [&'static str],
    /// The starts of statements that change no ring and no matrix.
    pub inert: &'static [&'static str],
    /// Inert commands that no other system has.
    pub telltales: &'static [&'static str],
    /// The brackets in which a list is a matrix, and `;` if that may end its rows.
    pub lists: &'static str,
    /// The index of the first row, if `A[i, j] = …` sets an entry.
    pub first_index: Option<usize>,
    /// Whether `1//2` is a fraction. In Python it rounds down.
    pub has_double_slash: bool,
    pub displays: &'static [Display],
    pub commands: &'static [Command],
    pub forms: &'static [Form],
    pub functions: &'static [(&'static str, Function)],
}

impl Dialect {
    /// It knows nothing but `NAME = …` and polynomials.
    pub const BARE: Self = Self {
        name: "",
        title: "",
        prompts: &[],
        labels: &[],
        terminators: ";",
        assignments: &["="],
        generator_lists: &[],
        inert: &[],
        telltales: &[],
        lists: "",
        first_index: None,
        has_double_slash: false,
        displays: &[],
        commands: &[],
        forms: &[],
        functions: &[],
    };
}

/// A matrix in a script.
#[derive(Clone, Debug)]
pub(in crate::text) struct Found {
    /// Where its entries start. A matrix made from another keeps this.
    pub origin: usize,
    pub grid: Grid,
    pub ring: Option<Declared>,
    pub entries: Option<Entries>,
    pub is_loose: bool,
    pub is_signed: bool,
}

impl Found {
    pub fn new(place: Piece<'_>, grid: Grid) -> Self {
        Self {
            origin: place.start(),
            grid,
            ring: None,
            entries: None,
            is_loose: false,
            is_signed: false,
        }
    }

    pub fn polynomial(piece: Piece<'_>) -> Self {
        Self {
            is_loose: true,
            ..Self::new(piece, Grid::new(1, 1, vec![piece.span()]))
        }
    }
}

/// The value of an expression.
#[derive(Clone)]
pub(in crate::text) enum Thing<'s> {
    Ring(Declared),
    /// The variable of this polynomial ring, or the generator of this field.
    Generator(Declared),
    /// Something that makes a matrix from a list.
    Space {
        ring: Option<Declared>,
        shape: Option<(u64, u64)>,
        entries: Option<Entries>,
    },
    Matrix(Found),
    /// Python's dictionary of a sparse matrix's entries, which has no shape yet.
    Dictionary(Piece<'s>),
    /// A polynomial or a number, not yet read.
    Polynomial(Piece<'s>),
    /// A free symbol, or what a command returns.
    Nothing,
}

/// A call of a function.
pub(in crate::text) struct Call<'s> {
    pub whole: Piece<'s>,
    pub positional: Vec<Piece<'s>>,
    pub keywords: Vec<(&'s str, Piece<'s>)>,
}

impl<'s> Call<'s> {
    pub fn new(whole: Piece<'s>, arguments: Piece<'s>) -> Result<Self, Miss> {
        let mut call = Self {
            whole,
            positional: Vec::new(),
            keywords: Vec::new(),
        };
        for argument in arguments.list(b',')? {
            let keyword = argument
                .name()
                .and_then(|(key, rest)| Some((key, rest.after("=>").or(rest.after("="))?)));
            match keyword {
                Some(keyword) => call.keywords.push(keyword),
                None => call.positional.push(argument),
            }
        }
        Ok(call)
    }

    /// The value of the first of these keywords that is given.
    pub fn keyword(&self, keys: &[&str]) -> Option<Piece<'s>> {
        self.keywords
            .iter()
            .find(|(key, _)| keys.contains(key))
            .map(|(_, value)| *value)
    }

    /// Fails on any other keyword, since it might change the ring or the matrix.
    pub fn allow_only(&self, keys: &[&str]) -> Result<(), Miss> {
        match self.keywords.iter().find(|(key, _)| !keys.contains(key)) {
            Some((key, _)) => {
                let key = self.whole.part(key);
                Err(key.fault(format!(
                    "the option {} is not understood, and could change the ring or the matrix",
                    key.quoted()
                )))
            }
            None => Ok(()),
        }
    }

    pub fn misfit(&self) -> Miss {
        self.whole.fault(
            "the arguments of this call are not understood; paste the matrix's entries, and give --field",
        )
    }
}

pub(in crate::text) struct Scope<'s> {
    pub dialect: &'static Dialect,
    /// A prompt, a label or the user has shown that the text is in this dialect.
    pub is_announced: bool,
    /// In the order of their statements.
    pub bindings: Vec<(&'s str, Thing<'s>)>,
    /// The rings that statements have declared, in order.
    pub rings: Vec<Declared>,
    /// What else the text says of the field, as in `mod 7`.
    pub constraints: Vec<Declared>,
    pub matrix: Option<Found>,
    /// The lines that were skipped as titles or headers.
    pub titles: Vec<Piece<'s>>,
    pub notes: Vec<Note>,
    pub depth: usize,
}

impl<'s> Scope<'s> {
    pub fn new(dialect: &'static Dialect, is_announced: bool) -> Self {
        Self {
            dialect,
            is_announced,
            bindings: Vec::new(),
            rings: Vec::new(),
            constraints: Vec::new(),
            matrix: None,
            titles: Vec::new(),
            notes: Vec::new(),
            depth: 0,
        }
    }

    pub fn lookup(&self, name: &str) -> Option<Thing<'s>> {
        match self.bindings.iter().rfind(|(bound, _)| *bound == name)? {
            // A script has one matrix, which may have been edited since.
            (_, Thing::Matrix(_)) => self.matrix.clone().map(Thing::Matrix),
            (_, thing) => Some(thing.clone()),
        }
    }

    /// What a name was defined as, or else the piece itself.
    pub fn definition(&self, piece: Piece<'s>) -> Piece<'s> {
        if let Some(Thing::Polynomial(value)) = self.lookup(&piece) {
            value
        } else {
            piece
        }
    }

    /// The value of a whole number. It may use names that are bound to plain numbers.
    pub fn integer(&self, piece: Piece<'s>) -> Option<BigUint> {
        let named = |name: &str| match self.lookup(name)? {
            Thing::Polynomial(value) => integer::evaluate(&value, &|_| None),
            _ => None,
        };
        integer::evaluate(&self.definition(piece), &named)
    }

    pub fn size(&self, piece: Piece<'s>) -> Option<u64> {
        self.integer(piece)
            .map(|size| u64::try_from(size).unwrap_or(u64::MAX))
    }
}
