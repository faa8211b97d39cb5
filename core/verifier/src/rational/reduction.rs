//! From QQ to a prime field.

use num_bigint::{BigUint, Sign};

use crate::deadline::Deadline;
use crate::field::{Coefficient, Field, Rational, Rationals, invert_all};
use crate::instance::{Answer, Instance};
use crate::matrix::{ConstantMatrix, PolyMatrix, SparseMatrix, StoredMatrix, Table};
use crate::plan::Flaw;
use crate::poly::Poly;

/// Enough to make the inversion's cost vanish, in little memory.
const FRACTIONS_PER_INVERSION: usize = 4096;

/// The index of a list, and a position in it.
type Place = (usize, usize);

/// Reduces rationals into a prime field. Each method fails if the prime divides a denominator.
pub struct Reduction<'a, K: Field> {
    field: &'a K,
    /// The powers of 2^64, as far as they have been needed.
    powers: Vec<K::Elem>,
    deadline: Option<&'a Deadline<'a>>,
}

impl<'a, K: Field> Reduction<'a, K> {
    /// The reduction into `field`.
    pub fn new(field: &'a K) -> Self {
        let half_word = field.integer(1 << 32);
        Self {
            field,
            powers: vec![K::Elem::ONE, field.mul(half_word, half_word)],
            deadline: None,
        }
    }

    /// The same, but it also fails after the deadline.
    pub(crate) fn until(self, deadline: &'a Deadline<'a>) -> Self {
        Self {
            deadline: Some(deadline),
            ..self
        }
    }

    /// The image of a problem, which keeps the names of its ring.
    pub fn instance(&mut self, instance: &Instance<Rationals>) -> Result<Instance<K>, Flaw> {
        Ok(Instance {
            field: self.field.clone(),
            ring: instance.ring.clone(),
            task: instance.task,
            options: instance.options.clone(),
            a: self.matrix(&instance.a)?,
            b: self.matrix(&instance.b)?,
            denominators: [
                self.poly(&instance.denominators[0])?,
                self.poly(&instance.denominators[1])?,
            ],
            quotient: self.polys(instance.quotient.as_slice())?.pop(),
            claim: instance
                .claim
                .as_ref()
                .map(|claim| self.answer(claim))
                .transpose()?,
        })
    }

    /// The image of a claim or a result.
    pub fn answer(&mut self, answer: &Answer<Rational>) -> Result<Answer<K::Elem>, Flaw> {
        Ok(match answer {
            Answer::Integer(rank) => Answer::Integer(*rank),
            Answer::Polynomial(poly) => Answer::Polynomial(self.poly(poly)?),
            Answer::Matrix(matrix) => Answer::Matrix(self.matrix(matrix)?),
            Answer::Solution(v, denominator) => {
                Answer::Solution(self.matrix(v)?, self.poly(denominator)?)
            }
            Answer::Factors(factors) => Answer::Factors(self.polys(factors)?),
        })
    }

    /// The image of a matrix.
    pub fn matrix(
        &mut self,
        matrix: &StoredMatrix<Rational>,
    ) -> Result<StoredMatrix<K::Elem>, Flaw> {
        Ok(match matrix {
            StoredMatrix::Polynomial(matrix) => {
                let entries = self.polys(matrix.entries())?;
                PolyMatrix::new(matrix.rows(), matrix.cols(), entries).into()
            }
            StoredMatrix::Constant(matrix) => self.constants(matrix)?.into(),
            StoredMatrix::Sparse(matrix) => self.sparse(matrix)?.into(),
        })
    }

    /// The same, but sparse if it is mostly zero, since the image of a zero is as wide as any.
    pub fn in_little_room(
        &mut self,
        matrix: &StoredMatrix<Rational>,
    ) -> Result<StoredMatrix<K::Elem>, Flaw> {
        match matrix.as_constant().is_some() && matrix.is_mostly_zero() {
            true => Ok(self.sparse(&matrix.sparse())?.into()),
            false => self.matrix(matrix),
        }
    }

    /// The image of a sparse matrix.
    pub fn sparse(
        &mut self,
        matrix: &SparseMatrix<Rational>,
    ) -> Result<SparseMatrix<K::Elem>, Flaw> {
        let shape = [matrix.rows(), matrix.cols()];
        let count = matrix.count();
        if let Some((distinct, choices)) = matrix.few_values() {
            let images = self.numbers(distinct)?;
            if !images.contains(&K::Elem::ZERO) {
                return Ok(matrix.with_few_values(images, choices));
            }
        }
        if matrix.is_constant() {
            let mut images = Table::zero(1, count, self.field.bits());
            for first in (0..count).step_by(FRACTIONS_PER_INVERSION) {
                let places = first..count.min(first + FRACTIONS_PER_INVERSION);
                let numbers = Vec::from_iter(places.clone().map(|place| matrix.constant(place)));
                for (place, image) in places.zip(self.numbers(&numbers)?) {
                    images.set(0, place, &image);
                }
            }
            return Ok(SparseMatrix::new(
                shape,
                count,
                matrix
                    .positions()
                    .map(|(i, j, place)| (i, j, [images.get(0, place)])),
            ));
        }
        let images = self.polys(&Vec::from_iter(
            (0..count).map(|place| matrix.value(place).into_owned()),
        ))?;
        Ok(SparseMatrix::new(
            shape,
            count,
            matrix
                .positions()
                .map(|(i, j, place)| (i, j, &images[place][..])),
        ))
    }

    /// The image of a constant matrix.
    pub fn constants(
        &mut self,
        matrix: &ConstantMatrix<Rational>,
    ) -> Result<ConstantMatrix<K::Elem>, Flaw> {
        let mut images = Table::zero(matrix.rows(), matrix.cols(), self.field.bits());
        let mut row = vec![Rational::ZERO; matrix.cols()];
        for i in 0..matrix.rows() {
            // Only a row with many zeros repays looking for them.
            if 4 * matrix.support(i).take(matrix.cols() / 4).count() + 4 > matrix.cols() {
                matrix.read_row(i, &mut row);
                images.fill_row(i, &self.numbers(&row)?);
                continue;
            }
            let support: Vec<usize> = matrix.support(i).collect();
            let numbers: Vec<Rational> = support.iter().map(|&j| matrix.get(i, j)).collect();
            for (&j, image) in support.iter().zip(self.numbers(&numbers)?) {
                images.set(i, j, &image);
            }
        }
        Ok(ConstantMatrix::from_table(images))
    }

    /// The images of some numbers.
    pub fn numbers(&mut self, numbers: &[Rational]) -> Result<Vec<K::Elem>, Flaw> {
        Ok(self.lists(&[numbers])?.pop().unwrap_or_default())
    }

    pub(super) fn poly(&mut self, poly: &Poly<Rational>) -> Result<Poly<K::Elem>, Flaw> {
        self.numbers(poly).map(Poly::new)
    }

    pub(super) fn polys(&mut self, polys: &[Poly<Rational>]) -> Result<Vec<Poly<K::Elem>>, Flaw> {
        let coefficients: Vec<&[Rational]> = polys.iter().map(|poly| &poly[..]).collect();
        Ok(self
            .lists(&coefficients)?
            .into_iter()
            .map(Poly::new)
            .collect())
    }

    fn lists(&mut self, lists: &[&[Rational]]) -> Result<Vec<Vec<K::Elem>>, Flaw> {
        let mut images: Vec<Vec<K::Elem>> = Vec::with_capacity(lists.len());
        let mut fractions = Vec::new();
        for (index, list) in lists.iter().enumerate() {
            images.push(Vec::with_capacity(list.len()));
            for (position, number) in list.iter().enumerate() {
                self.take_time(number)?;
                images[index].push(self.numerator(number));
                if let Some(denominator) = number.denominator() {
                    fractions.push(((index, position), self.natural(denominator)));
                }
                if fractions.len() == FRACTIONS_PER_INVERSION {
                    self.divide(&mut images, std::mem::take(&mut fractions))?;
                }
            }
        }
        self.divide(&mut images, fractions)?;
        Ok(images)
    }

    /// Divides the numerator at each place by its denominator.
    fn divide(
        &self,
        images: &mut [Vec<K::Elem>],
        fractions: Vec<(Place, K::Elem)>,
    ) -> Result<(), Flaw> {
        if fractions.is_empty() {
            return Ok(());
        }
        let (places, denominators): (Vec<_>, Vec<_>) = fractions.into_iter().unzip();
        let inverses =
            invert_all(self.field, denominators).ok_or("the prime divides a denominator")?;
        for ((index, position), inverse) in places.into_iter().zip(inverses) {
            images[index][position] = self.field.mul(images[index][position], inverse);
        }
        Ok(())
    }

    #[inline]
    fn take_time(&self, number: &Rational) -> Result<(), Flaw> {
        let Some(deadline) = self.deadline else {
            return Ok(());
        };
        let words = 1 + number.heap_bits().iter().sum::<u64>() / 64;
        deadline
            .admit(words as usize)
            .map_err(|timeout| timeout.to_string())
    }

    #[inline]
    fn numerator(&mut self, number: &Rational) -> K::Elem {
        let (is_negative, size) = match number.to_small() {
            Some(small) => (small < 0, self.field.integer(small.unsigned_abs())),
            None => (
                number.numerator().sign() == Sign::Minus,
                self.natural(number.numerator().magnitude()),
            ),
        };
        if is_negative {
            self.field.neg(size)
        } else {
            size
        }
    }

    fn natural(&mut self, n: &BigUint) -> K::Elem {
        while self.powers.len() < n.iter_u64_digits().len() {
            self.powers.push(
                self.field
                    .mul(self.powers[self.powers.len() - 1], self.powers[1]),
            );
        }
        self.field.weigh_words(n, &self.powers)
    }
}
