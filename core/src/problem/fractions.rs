//! From the entries that were read, which may be fractions, to the polynomials of a problem.

use crate::instance::{Answer, Instance, Task, polys_of, row_of};
use crate::matrix::{OverDenominator, StoredMatrix};
use crate::poly::Poly;
use crate::text::{Arithmetic, Clearing, Fractions, Printer, Read, for_each_entry};
use crate::{Error, printable};

const SHOWN_DENOMINATOR_LEN: usize = 80;

/// What the texts of a problem show of fractions.
#[derive(Default)]
pub(super) struct Signs {
    has_fraction: bool,
    /// The first input that is declared over a ring with fractions.
    declared_in: Option<String>,
    doubt: Option<Error>,
}

impl Signs {
    pub fn add<K: Arithmetic>(&mut self, read: &Read<K::Elem>, name: &str) {
        self.has_fraction |= read.matrix.denominators.is_some();
        if read.has_ring_with_fractions {
            self.declared_in.get_or_insert(name.into());
        }
        if self.doubt.is_none() {
            self.doubt = read
                .doubt_among_fractions
                .clone()
                .map(|doubt| doubt.within(name));
        }
    }

    /// Whether the problem is over K(x). `is_asked` says that the option or the task makes it so.
    pub fn conclude(
        self,
        task: Task,
        is_asked: bool,
        has_quotient: bool,
        notes: &mut Vec<String>,
    ) -> Result<bool, Error> {
        let is_shown = self.has_fraction || self.declared_in.is_some();
        if let Some(doubt) = self.doubt.filter(|_| is_asked || is_shown) {
            return Err(doubt);
        }
        let is_taken = task.options().contains(&"fractions") && !has_quotient;
        match self.declared_in {
            Some(name) if !is_taken => {
                return Err(Error::input(format!(
                    "this is over a Laurent ring or a field of fractions, whose row spaces are not those of polynomials, so `{}` does not take it here; if you mean polynomials, paste the entries alone and give --field (in {name})",
                    task.name()
                )));
            }
            Some(name) if task == Task::Smith => notes.push(format!(
                "the result is the Smith-McMillan form over the polynomials, which keeps factors that are units in the text's own ring (in {name})"
            )),
            _ => {}
        }
        Ok(is_asked || is_shown && is_taken)
    }
}

/// An input or a claim as polynomials over one denominator, which is 1 unless it `may_divide`.
pub(super) fn cleared<K: Arithmetic>(
    instance: &Instance<K>,
    matrix: Fractions<K::Elem>,
    may_divide: bool,
    clearing: &mut Clearing<'_, K>,
) -> Result<OverDenominator<K::Elem>, Error> {
    match (&matrix.denominators, &instance.quotient) {
        (_, Some(modulus)) if modulus.len() > 1 => {
            Ok((clearing.invert_modulo(matrix, modulus)?, Poly::one()))
        }
        (Some(denominators), _) if !may_divide => {
            let common = Printer(&instance.ring).print(&clearing.common_denominator(denominators)?);
            let alternative = match instance.task {
                Task::Hermite | Task::Popov | Task::RowBasis => {
                    ", which changes its row space, or use `echelon` to work over the fractions"
                }
                Task::Series => ", and the other input too",
                _ => "",
            };
            Err(Error::input(format!(
                "`{}` takes only polynomials here, and this has fractions; multiply it by {}{alternative}",
                instance.task.name(),
                printable(&common, SHOWN_DENOMINATOR_LEN)
            )))
        }
        _ => clearing.clear(matrix),
    }
}

/// A claimed Smith-McMillan form. `factors` finds the factors in a matrix.
pub(super) fn claimed_factors<K: Arithmetic>(
    Fractions {
        numerators,
        denominators,
    }: Fractions<K::Elem>,
    factors: impl Fn(StoredMatrix<K::Elem>) -> Result<Answer<K::Elem>, Error>,
) -> Result<Answer<K::Elem>, Error> {
    let denominators = denominators.unwrap_or_else(|| for_each_entry(&numerators, &Poly::one()));
    let above = polys_of(&factors(numerators)?.as_matrix().unwrap_or_default());
    let mut below = polys_of(&factors(denominators)?.as_matrix().unwrap_or_default());
    for of_zero in below.iter_mut().filter(|denominator| denominator.is_zero()) {
        *of_zero = Poly::one();
    }
    Ok(Answer::Matrix(row_of(&above).stack(&row_of(&below))))
}
