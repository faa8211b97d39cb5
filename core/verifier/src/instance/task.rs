//! The tasks, and what each takes and gives.

use std::str::FromStr;

use crate::Error;
use crate::error::choose;

/// The kind of a task's claim or result.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum AnswerKind {
    /// The task is a statement, and has no result.
    None,
    /// An integer that the user must give.
    Bound,
    /// An integer.
    Integer,
    /// A polynomial.
    Polynomial,
    /// A polynomial matrix.
    Matrix,
    /// Columns and their denominator.
    Solution,
    /// A list of polynomials.
    Factors,
}

macro_rules! tasks {
    ($($variant:ident $name:literal [$($input:literal),*] $answer:ident [$($option:literal),*] $summary:literal)*) => {
        /// What to compute or decide.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Task { $(#[doc = $summary] $variant,)* }

        impl Task {
            /// Every task. A task's position here is its number on the wire.
            pub const ALL: &[Self] = &[$(Self::$variant,)*];

            /// Its name in a problem and on the command line.
            pub fn name(self) -> &'static str {
                match self { $(Self::$variant => $name,)* }
            }

            /// The keys of its input matrices.
            pub fn inputs(self) -> &'static [&'static str] {
                match self { $(Self::$variant => &[$($input),*],)* }
            }

            /// The kind of its claim or result.
            pub fn answer(self) -> AnswerKind {
                match self { $(Self::$variant => AnswerKind::$answer,)* }
            }

            /// The keys of its options.
            pub fn options(self) -> &'static [&'static str] {
                match self { $(Self::$variant => &[$($option),*],)* }
            }

            /// What it does, in one sentence.
            pub fn summary(self) -> &'static str {
                match self { $(Self::$variant => $summary,)* }
            }
        }
    };
}

tasks! {
    Singular "singular" ["A"] None ["fractions"]
        "Show that the square matrix A has determinant zero."
    NonSingular "nonsingular" ["A"] None ["fractions"]
        "Show that the square matrix A has a nonzero determinant."
    Rank "rank" ["A"] Integer ["fractions"]
        "Find how many rows of A are independent."
    RankAtLeast "rank-at-least" ["A"] Bound ["fractions"]
        "Show that A has at least the claimed rank."
    RankAtMost "rank-at-most" ["A"] Bound ["fractions"]
        "Show that A has at most the claimed rank."
    Determinant "determinant" ["A"] Polynomial ["fractions"]
        "Find the determinant of the square matrix A."
    Solve "solve" ["A", "b"] Solution ["fractions"]
        "Find v and a denominator with A·v = denominator·b."
    Product "product" ["A", "B"] Matrix ["fractions"]
        "Multiply A by B."
    Inverse "inverse" ["A"] Matrix ["fractions"]
        "Find the inverse of A, which must be a polynomial matrix unless fractions are allowed."
    Coprime "coprime" ["A"] None []
        "Show that the polynomials in the single row A have no common factor."
    Member "member" ["A", "v"] None ["method", "rank", "quotient"]
        "Show that the row v is a polynomial combination of the rows of A."
    Subset "subset" ["A", "B"] None ["rank", "quotient"]
        "Show that every row of A is a polynomial combination of the rows of B."
    SameRowSpace "same-row-space" ["A", "B"] None ["rank", "quotient"]
        "Show that the rows of A and the rows of B generate the same module."
    RowBasis "row-basis" ["A"] Matrix ["transform"]
        "Find independent rows that generate the same module as the rows of A."
    Saturation "saturation" ["A"] Matrix ["fractions"]
        "Find a basis of all polynomial rows that are rational combinations of the rows of A."
    Kernel "kernel" ["A"] Matrix ["side", "quotient", "fractions"]
        "Find a basis of all polynomial rows p with p·A = 0, or of the columns with A·p = 0."
    Hermite "hermite" ["A"] Matrix ["echelon", "transform", "quotient"]
        "Find the Hermite form, the unique echelon basis of the rows of A."
    Popov "popov" ["A"] Matrix ["shift", "transform", "quotient"]
        "Find the Popov form, the unique basis of least degrees for the rows of A."
    Saturated "saturated" ["A"] None []
        "Show that every polynomial row in the rational row space of A is already in its row space."
    Completable "completable" ["A"] None []
        "Show that adding rows to A can give a square matrix with a polynomial inverse."
    Smith "smith" ["A"] Factors ["transform", "generators", "quotient", "fractions"]
        "Find the invariant factors of A, the diagonal of its Smith form."
    Approximant "approximant" ["A"] Matrix ["order", "shift"]
        "Find a minimal basis of the rows p with p·A = 0 modulo x^order."
    Remainder "remainder" ["A", "B"] Matrix []
        "Find the remainder of A on division by the column-reduced matrix B."
    Charpoly "charpoly" ["A"] Polynomial []
        "Find the characteristic polynomial det(xI − A) of the constant matrix A."
    Minpoly "minpoly" ["A"] Polynomial []
        "Find the minimal polynomial of the constant matrix A."
    Frobenius "frobenius" ["A"] Factors []
        "Find the polynomials of the Frobenius form of the constant matrix A."
    Relations "relations" ["A", "B"] Matrix ["shift"]
        "Find the Popov basis of the rows p with p·A = 0 modulo the rows of the column-reduced matrix B."
    Completion "completion" ["A"] Matrix []
        "Find rows that complete A to a square matrix with a polynomial inverse."
    Echelon "echelon" ["A"] Matrix ["fractions"]
        "Find the reduced row echelon form of A, whose entries may be fractions."
    Series "series" ["A", "b"] Matrix ["start", "order"]
        "Find some terms of the power series A⁻¹·b, however far along they are."
}

impl Task {
    /// The tasks by purpose, for menus.
    #[doc(hidden)]
    pub const GROUPS: &[(&str, &[Self])] = &[
        (
            "Determinants and rank",
            &[
                Self::Determinant,
                Self::Rank,
                Self::RankAtLeast,
                Self::RankAtMost,
                Self::Singular,
                Self::NonSingular,
            ],
        ),
        (
            "Arithmetic and systems",
            &[
                Self::Product,
                Self::Solve,
                Self::Inverse,
                Self::Series,
                Self::Remainder,
                Self::Coprime,
            ],
        ),
        (
            "Normal forms",
            &[Self::Echelon, Self::Hermite, Self::Popov, Self::Smith],
        ),
        (
            "Constant matrices",
            &[Self::Charpoly, Self::Minpoly, Self::Frobenius],
        ),
        (
            "Kernels and relations",
            &[Self::Kernel, Self::Approximant, Self::Relations],
        ),
        (
            "Row spaces",
            &[
                Self::RowBasis,
                Self::Member,
                Self::Subset,
                Self::SameRowSpace,
            ],
        ),
        (
            "Saturation and completion",
            &[
                Self::Saturation,
                Self::Saturated,
                Self::Completable,
                Self::Completion,
            ],
        ),
    ];

    /// Whether it is about xI - A, for a constant A.
    #[doc(hidden)]
    pub fn is_about_a_pencil(self) -> bool {
        matches!(self, Self::Charpoly | Self::Minpoly | Self::Frobenius)
    }
}

impl FromStr for Task {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        let names: Vec<_> = Self::ALL.iter().map(|task| task.name()).collect();
        Ok(Self::ALL[choose("task", name, &names)?])
    }
}

impl serde::Serialize for Task {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(self.name())
    }
}
