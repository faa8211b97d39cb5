//! From a commitment to its plan: the helpers are taken one by one, and the statements collected.

use super::{Commitment, Integers, Operand, Stance, shape};
use crate::field::{Coefficient, Rational, Rationals};
use crate::instance::{Instance, row_of};
use crate::plan::{Flaw, Origin, Plan, ensure, first_difference, sized};
use crate::poly::Poly;
use crate::protocol::{Protocol, Statement};

/// What must hold over ZZ, and what the report shows if it does.
#[derive(Debug)]
pub struct LatticePlan {
    /// The statements, and what follows.
    pub plan: Plan<Rational>,
    /// U, or U and V.
    pub(crate) transforms: Vec<Integers>,
    /// W and M of a Smith form.
    pub(crate) generators: Option<[Integers; 2]>,
}

impl LatticePlan {
    /// The plan that follows from a commitment, unless that is flawed.
    pub fn new(instance: &Instance<Rationals>, commitment: &Commitment) -> Result<Self, Flaw> {
        ensure(
            commitment
                .matrices()
                .iter()
                .all(|matrix| matrix.is_constant() && matrix.first_fraction().is_none()),
            || "it holds something other than integers".into(),
        )?;
        if let Some(answer) = commitment.answer() {
            shape::inspect(instance, Some(answer), Origin::Prover)?;
        }
        let mut planner = Planner {
            instance,
            helpers: &commitment.helpers,
            is_shown: false,
            statements: Vec::new(),
            determinants: Vec::new(),
            claimed_identities: 0,
            transforms: Vec::new(),
            generators: None,
        };
        let refutation = match &commitment.stance {
            Stance::Prove(result) => {
                ensure(result.is_some() == instance.wants_result(), || {
                    "a result is missing, or was not asked for".into()
                })?;
                planner.is_shown = true;
                planner.prove(result.as_ref().or(instance.claim.as_ref()))?;
                None
            }
            Stance::Correct(truth) => {
                let claim = instance.claim_to_correct()?;
                planner.prove(Some(truth))?;
                Some(first_difference(instance, claim, truth)?)
            }
            Stance::Object(index) => Some(planner.disprove(*index)?),
        };
        ensure(planner.helpers.is_empty(), || {
            "there are more helpers than the proof calls for".into()
        })?;
        let mut statements = planner.statements;
        if !planner.determinants.is_empty() {
            statements.push(Statement::Determinants(planner.determinants));
        }
        if refutation.is_some() {
            statements = vec![Statement::All(Protocol::Refutation, statements)];
        }
        Ok(Self {
            plan: Plan {
                statements,
                refutation,
                claimed_identities: planner.claimed_identities,
            },
            transforms: planner.transforms,
            generators: planner.generators,
        })
    }
}

/// A plan in the making.
pub(super) struct Planner<'a> {
    pub instance: &'a Instance<Rationals>,
    /// Those that have yet to be taken.
    helpers: &'a [Integers],
    /// Whether the report is to show the answer, and so what the options add to it.
    pub is_shown: bool,
    statements: Vec<Statement<Rational>>,
    /// They come last, and run side by side.
    determinants: Vec<(Operand, Poly<Rational>)>,
    claimed_identities: usize,
    pub transforms: Vec<Integers>,
    pub generators: Option<[Integers; 2]>,
}

impl<'a> Planner<'a> {
    /// The next helpers.
    pub fn take(&mut self, count: usize) -> Result<&'a [Integers], Flaw> {
        self.helpers
            .split_off(..count)
            .ok_or_else(|| "a helper is missing".into())
    }

    /// The next helper, which has this shape.
    pub fn matrix(&mut self, rows: usize, cols: usize) -> Result<Integers, Flaw> {
        sized(&self.take(1)?[0], rows, cols)
    }

    /// The same, for the statements alone.
    pub fn operand(&mut self, rows: usize, cols: usize) -> Result<Operand, Flaw> {
        self.matrix(rows, cols).map(Operand::stored)
    }

    /// The next helper, which has any number of rows.
    pub fn rows(&mut self, cols: usize) -> Result<Integers, Flaw> {
        let rows = self.helpers.first().map_or(0, Integers::rows);
        self.matrix(rows, cols)
    }

    /// The next helper, which is one number.
    pub fn number(&mut self) -> Result<Rational, Flaw> {
        Ok(self.matrix(1, 1)?.entry(0, 0).coefficient(0))
    }

    /// The same, for one that is below `bound` and not negative.
    pub fn index(&mut self, bound: usize) -> Result<usize, Flaw> {
        let index = self
            .number()?
            .to_small()
            .and_then(|small| usize::try_from(small).ok());
        index
            .filter(|&index| index < bound)
            .ok_or_else(|| "a count or an index is out of range".into())
    }

    /// The same, for 0 or 1.
    pub fn flag(&mut self) -> Result<bool, Flaw> {
        Ok(self.index(2)? == 1)
    }

    pub fn state(&mut self, statement: Statement<Rational>) {
        self.statements.push(statement);
    }

    /// Runs `parts`, whose statements then make up one protocol.
    pub fn within<T>(
        &mut self,
        protocol: Protocol,
        parts: impl FnOnce(&mut Self) -> Result<T, Flaw>,
    ) -> Result<T, Flaw> {
        let first = self.statements.len();
        let outcome = parts(self)?;
        let parts = self.statements.split_off(first);
        self.state(Statement::All(protocol, parts));
        Ok(outcome)
    }

    /// a * b = c.
    pub fn product(&mut self, a: &Operand, b: &Operand, c: &Operand) {
        self.state(Statement::Product {
            a: a.clone(),
            b: b.clone(),
            c: c.clone(),
        });
    }

    /// The same, as the first statement, where all but one factor are inputs and that is the answer.
    /// If the answer is the user's, a failure refutes it.
    pub fn defining_product(&mut self, a: &Operand, b: &Operand, c: &Operand) {
        debug_assert!(self.statements.is_empty());
        self.claimed_identities = usize::from(self.instance.claim.is_some());
        self.product(a, b, c);
    }

    pub fn determinant(&mut self, matrix: Operand, value: Rational) {
        self.determinants.push((matrix, Poly::constant(value)));
    }

    /// The determinant of a square matrix is 1 or -1, whichever the next helper says.
    pub fn unimodular(&mut self, matrix: Operand) -> Result<(), Flaw> {
        let value = self.number()?;
        ensure(is_unit(&value), || "a determinant is not 1 or -1".into())?;
        self.determinant(matrix, value);
        Ok(())
    }
}

pub(super) fn is_unit(integer: &Rational) -> bool {
    matches!(integer.to_small(), Some(1 | -1))
}

pub(super) fn is_positive(integer: &Rational) -> bool {
    !integer.is_zero() && !integer.is_negative()
}

/// Some integers as one row.
pub(super) fn row(integers: impl IntoIterator<Item = Rational>) -> Operand {
    Operand::stored(row_of(&Vec::from_iter(
        integers.into_iter().map(Poly::constant),
    )))
}
