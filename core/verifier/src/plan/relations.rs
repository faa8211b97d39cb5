//! The Popov basis P of the rows p for which p * A lies in the row space of B.
//!
//! The relations have codimension deg det B - deg det G, where G is a basis of A above B. So P
//! generates them if it lies among them, and its determinant has no higher degree than that.

use super::modules::{Helpers, constants, exactly, sized};
use super::normal_form::Form;
use super::{Flaw, ensure};
use crate::blackbox::Operand;
use crate::field::{Coefficient, Field};
use crate::instance::Instance;
use crate::matrix::StoredMatrix;
use crate::protocol::Protocol;
use crate::protocol::Statement::{self, All, NonSingular, Subset};

/// The shape of `basis` has been checked. The helper is G, unless that is the identity.
pub(super) fn relation_basis<K: Field>(
    instance: &Instance<K>,
    basis: &StoredMatrix<K::Elem>,
    helpers: &Helpers<K::Elem>,
) -> Result<Statement<K::Elem>, Flaw> {
    let [a, b] = instance.operands();
    let (generators, generated_degree) = if helpers.is_empty() {
        (Operand::identity(a.cols()), 0)
    } else {
        let g = sized(&exactly::<_, 1>(helpers)?[0], a.cols(), a.cols())?;
        let pivots = Form::Popov(&vec![0; a.cols()])
            .check(&g)
            .or_else(|_| Form::UpperHermite.check(&g));
        ensure(pivots.is_ok_and(|pivots| pivots.len() == g.rows()), || {
            "G is not a nonsingular normal form".into()
        })?;
        (Operand::stored(g.clone()), diagonal_degree(&g))
    };
    let (divisor_degree, is_reduced) = match &instance.quotient {
        Some(f) => (a.cols() as u64 * (f.len() as u64 - 1), None),
        None => {
            let divisor = instance.b.polynomials();
            let degrees = divisor
                .column_lengths()
                .into_iter()
                .map(|len| len.saturating_sub(1) as u64);
            (
                degrees.sum(),
                Some(NonSingular(constants(&divisor.column_leading_matrix()))),
            )
        }
    };
    ensure(
        diagonal_degree(basis) + generated_degree == divisor_degree,
        || "the degrees of the basis and of G do not add up to that of B".into(),
    )?;
    let p = Operand::stored(basis.clone());
    let p = if instance.options.right {
        p.transposed()
    } else {
        p
    };
    let subsets = [
        Subset(p.times(&a), b.clone()),
        Subset(generators, a.above(&b)),
    ];
    Ok(All(
        Protocol::RelationBasis,
        is_reduced.into_iter().chain(subsets).collect(),
    ))
}

/// For a nonsingular normal form, the degree of its determinant.
fn diagonal_degree<E: Coefficient>(form: &StoredMatrix<E>) -> u64 {
    (0..form.rows())
        .map(|i| form.entry_len(i, i) as u64 - 1)
        .sum()
}
