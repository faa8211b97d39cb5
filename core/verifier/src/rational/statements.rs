//! The image of a plan that was made over ZZ.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::Reduction;
use crate::blackbox::{Operand, View};
use crate::field::{Field, Rational};
use crate::matrix::Triangle;
use crate::plan::Flaw;
use crate::protocol::Statement;

impl<K: Field> Reduction<'_, K> {
    /// The images of identities, ranks and determinants. No other statement says anything of ZZ.
    pub fn statements(
        &mut self,
        statements: &[Statement<Rational>],
    ) -> Result<Vec<Statement<K::Elem>>, Flaw> {
        Images {
            reduction: self,
            known: BTreeMap::new(),
        }
        .statements(statements)
    }
}

struct Images<'r, 'a, K: Field> {
    reduction: &'r mut Reduction<'a, K>,
    /// By address, so that an operand that is in several statements is reduced once.
    known: BTreeMap<usize, Operand<K::Elem>>,
}

impl<K: Field> Images<'_, '_, K> {
    fn statements(
        &mut self,
        statements: &[Statement<Rational>],
    ) -> Result<Vec<Statement<K::Elem>>, Flaw> {
        statements
            .iter()
            .map(|statement| self.statement(statement))
            .collect()
    }

    fn statement(&mut self, statement: &Statement<Rational>) -> Result<Statement<K::Elem>, Flaw> {
        Ok(match statement {
            Statement::Product { a, b, c } => Statement::Product {
                a: self.operand(a)?,
                b: self.operand(b)?,
                c: self.operand(c)?,
            },
            Statement::RankAtLeast(a, rank) => Statement::RankAtLeast(self.operand(a)?, *rank),
            Statement::RankAtMost(a, rank) => Statement::RankAtMost(self.operand(a)?, *rank),
            Statement::Determinants(pairs) => {
                let image =
                    |(a, value): &(_, _)| Ok((self.operand(a)?, self.reduction.poly(value)?));
                Statement::Determinants(pairs.iter().map(image).collect::<Result<_, Flaw>>()?)
            }
            Statement::All(protocol, parts) => Statement::All(*protocol, self.statements(parts)?),
            _ => return Err("a statement has no meaning modulo a prime".into()),
        })
    }

    fn operand(&mut self, operand: &Operand<Rational>) -> Result<Operand<K::Elem>, Flaw> {
        if let Some(image) = self.known.get(&operand.address()) {
            return Ok(image.clone());
        }
        let view = match operand.view() {
            View::Stored(matrix) => View::Stored(self.reduction.in_little_room(matrix)?),
            View::Diagonal(entries) => View::Diagonal(self.reduction.polys(entries)?),
            View::Scalar(entry) => View::Scalar(self.reduction.poly(entry)?),
            View::Transposed(a) => View::Transposed(self.operand(a)?),
            View::Rows(a, rows) => View::Rows(self.operand(a)?, rows.clone()),
            View::Blocks(blocks) => View::Blocks(
                blocks
                    .iter()
                    .map(|block| self.operand(block))
                    .collect::<Result<_, _>>()?,
            ),
            View::Product(a, b) => View::Product(self.operand(a)?, self.operand(b)?),
            View::Difference(a, b) => View::Difference(self.operand(a)?, self.operand(b)?),
            View::Stacked(a, b) => View::Stacked(self.operand(a)?, self.operand(b)?),
            View::Complement(a, sides, triangles) => View::Complement(
                self.reduction.sparse(a)?.into(),
                sides.clone(),
                self.reduction.triangles(triangles)?,
            ),
        };
        let image = Operand::new(operand.sizes(), view);
        self.known.insert(operand.address(), image.clone());
        Ok(image)
    }
}

impl<K: Field> Reduction<'_, K> {
    /// The images of some triangular matrices.
    pub fn triangles(
        &mut self,
        triangles: &[Triangle<Rational>],
    ) -> Result<Vec<Triangle<K::Elem>>, Flaw> {
        let image = |triangle: &Triangle<Rational>| {
            let matrix = Arc::new(self.sparse(triangle.matrix())?);
            Triangle::new(matrix, triangle.is_lower())
                .ok_or_else(|| "the prime divides a pivot".into())
        };
        triangles.iter().map(image).collect()
    }
}
