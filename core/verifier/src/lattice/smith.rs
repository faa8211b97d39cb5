//! The three proofs of a Smith form over ZZ: by a map onto its group, a shorter one for a
//! nonsingular matrix, and one that shows both transforms.

use super::planner::{Planner, is_unit, row};
use super::{Integers, Operand};
use crate::field::Rational;
use crate::matrix::SparseMatrix;
use crate::plan::pivots::Cut;
use crate::plan::smith::chain;
use crate::plan::{Flaw, ensure};
use crate::poly::Poly;
use crate::protocol::{Protocol, Statement};

type Factors = [Poly<Rational>];

impl Planner<'_> {
    /// The factors are positive, and no more than the rank allows.
    pub fn smith_form(&mut self, a: &Operand, factors: &Factors) -> Result<(), Flaw> {
        let options = &self.instance.options;
        let has_transforms = self.is_shown && options.transform;
        let has_generators = self.is_shown && options.generators;
        let ones = factors.iter().take_while(|&factor| factor.is_one()).count();
        let proper = &factors[ones..];
        self.within(Protocol::SmithForm, |planner| {
            let links = Vec::from_iter(
                (1..proper.len())
                    .filter(|&i| proper[i - 1] != proper[i])
                    .map(|i| i - 1),
            );
            let quotients = planner.take(1)?;
            planner.state(chain(proper, &links, &quotients[0])?);
            if has_transforms {
                planner.both_transforms(a, factors)?;
            }
            if has_transforms && !has_generators {
                return Ok(());
            }
            let cut = planner.cut(a)?;
            let rest_rank = factors
                .len()
                .checked_sub(cut.count())
                .ok_or("there are more pivots than factors")?;
            if !has_generators && planner.flag()? {
                return planner.nonsingular(&cut, rest_rank, factors, proper);
            }
            let group = planner.group(&cut, rest_rank, proper)?;
            planner.generators = has_generators.then_some(group);
            Ok(())
        })
    }

    fn both_transforms(&mut self, a: &Operand, factors: &Factors) -> Result<(), Flaw> {
        self.transforms = vec![
            self.matrix(a.rows(), a.rows())?,
            self.matrix(a.cols(), a.cols())?,
        ];
        let [u, v] = [0, 1].map(|side| Operand::stored(self.transforms[side].clone()));
        self.product(
            &u.times(a),
            &v,
            &Operand::diagonal(a.rows(), a.cols(), factors.to_vec()),
        );
        self.unimodular(u)?;
        self.unimodular(v)
    }

    /// The pivots that the prover names, which may be none.
    fn cut(&mut self, a: &Operand) -> Result<Cut<Rational>, Flaw> {
        let count = self.index(usize::MAX)?;
        let cut = Cut::new(a, self.take(count)?, is_unit)?;
        if let Some(premise) = &cut.premise {
            self.state(premise.clone());
        }
        Ok(cut)
    }

    /// The torsion maps onto the group of the factors, and is no larger. It gives W and M.
    fn group(
        &mut self,
        cut: &Cut<Rational>,
        rest_rank: usize,
        proper: &Factors,
    ) -> Result<[Integers; 2], Flaw> {
        let (generators, shown) = self.surjection(cut, proper)?;
        // So the generators lie in the saturation.
        self.state(Statement::RankAtMost(
            cut.rest.above(&generators),
            rest_rank,
        ));
        self.minors(&cut.rest, rest_rank, &Operand::product_of(proper))?;
        Ok(shown)
    }

    /// The last factor may be as long as the determinant, so the one before it stands in for it.
    /// That settles all others, and the determinant settles the last.
    fn nonsingular(
        &mut self,
        cut: &Cut<Rational>,
        size: usize,
        factors: &Factors,
        proper: &Factors,
    ) -> Result<(), Flaw> {
        let rest = &cut.rest;
        ensure(
            (rest.rows(), rest.cols()) == (size, size) && size >= 2,
            || "the short proof is for a nonsingular matrix of order 2 or more".into(),
        )?;
        let determinant = self.number()?;
        self.product(
            &Operand::product_of(proper),
            &Operand::identity(1),
            &row([determinant.magnitude()]),
        );
        self.determinant(rest.clone(), determinant);
        let earlier = &factors[factors.len() - proper.len().max(1)..factors.len() - 1];
        let orders = Vec::from_iter(earlier.iter().chain(earlier.last()).cloned());
        self.surjection(cut, &orders)?;
        self.minors(rest, size - 1, &Operand::product_of(earlier))
    }

    /// y -> y * M, with each column modulo its order, takes the rows of A to zero and those of W to
    /// the unit vectors. W is sent without the pivots' columns, and comes back so, and then whole
    /// beside M.
    fn surjection(
        &mut self,
        cut: &Cut<Rational>,
        orders: &Factors,
    ) -> Result<(Operand, [Integers; 2]), Flaw> {
        let a = &cut.whole;
        let count = orders.len();
        let coordinates = self.matrix(a.cols(), count)?;
        let generators = self.matrix(count, cut.rest.cols())?;
        let columns = cut.other_columns();
        let padded: SparseMatrix<Rational> =
            generators
                .sparse()
                .select(&Vec::from_iter(0..count), a.cols(), |j| Some(columns[j]));
        let padded = Integers::from(padded);
        let m = Operand::stored(coordinates.clone());
        let diagonal = Operand::diagonal(count, count, orders.to_vec());
        let of_a = self.operand(a.rows(), count)?;
        self.product(&of_a, &diagonal, &a.times(&m));
        let of_generators = self.operand(count, count)?;
        let excess = Operand::stored(padded.clone())
            .times(&m)
            .minus(&Operand::identity(count));
        self.product(&of_generators, &diagonal, &excess);
        Ok((Operand::stored(generators), [padded, coordinates]))
    }
}
