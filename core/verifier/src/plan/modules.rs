//! The protocols that only combine others: sections 5 and 6 of the paper, and those that go past
//! it. Each takes operands whose shapes have been checked.

use super::{Flaw, ensure, shape};
use crate::blackbox::Operand;
use crate::field::{Coefficient, Element};
use crate::matrix::{Matrix, StoredMatrix};
use crate::poly::Poly;
use crate::protocol::Protocol;
use crate::protocol::Statement::{
    self, All, Approximants, Determinant, NonSingular, Product, RankAtLeast, RankAtMost,
    RationalSubset, Subset,
};

pub(super) type Helpers<E> = [StoredMatrix<E>];

pub(crate) fn rank<E: Coefficient>(a: &Operand<E>, rank: usize) -> Statement<E> {
    All(
        Protocol::Rank,
        vec![RankAtMost(a.clone(), rank), RankAtLeast(a.clone(), rank)],
    )
}

pub(super) fn same_row_space<E: Element>(a: &Operand<E>, b: &Operand<E>) -> Statement<E> {
    All(
        Protocol::Equality,
        vec![Subset(a.clone(), b.clone()), Subset(b.clone(), a.clone())],
    )
}

/// A leading matrix of full row rank: the matrix is reduced, so its rows are independent.
pub(super) fn reduced<E: Element>(leading: &Matrix<E>) -> Statement<E> {
    independent(constants(leading))
}

/// The same, for a leading matrix that is an operand already.
pub(super) fn independent<E: Element>(leading: Operand<E>) -> Statement<E> {
    let rows = leading.rows();
    All(Protocol::Reduced, vec![RankAtLeast(leading, rows)])
}

/// The rows are independent and span a saturated module exactly when the columns generate
/// everything.
pub(super) fn saturated_basis<E: Element>(b: &Operand<E>) -> Statement<E> {
    All(
        Protocol::Saturated,
        vec![Subset(Operand::identity(b.rows()), b.transposed())],
    )
}

pub(super) fn saturation_basis<E: Element>(a: &Operand<E>, b: &Operand<E>) -> Statement<E> {
    let parts = vec![
        RationalSubset(a.clone(), b.clone()),
        RankAtLeast(a.clone(), b.rows()),
        saturated_basis(b),
    ];
    All(Protocol::SaturationBasis, parts)
}

/// `b` has no more rows than `a`.
pub(super) fn kernel_basis<E: Element>(a: &Operand<E>, b: &Operand<E>) -> Statement<E> {
    let annihilates = Product {
        a: b.clone(),
        b: a.clone(),
        c: Operand::zero(b.rows(), a.cols()),
    };
    All(
        Protocol::KernelBasis,
        vec![
            annihilates,
            saturated_basis(b),
            RankAtLeast(a.clone(), a.rows() - b.rows()),
        ],
    )
}

/// The helpers are U and its determinant.
pub(super) fn transform<E: Element>(
    a: &Operand<E>,
    form: &Operand<E>,
    helpers: &Helpers<E>,
) -> Result<Statement<E>, Flaw> {
    let [u, determinant] = exactly(helpers)?;
    let u = Operand::stored(sized(u, a.rows(), a.rows())?);
    let zero_rows = a
        .rows()
        .checked_sub(form.rows())
        .ok_or("the form has more rows than A")?;
    let padded = form.above(&Operand::zero(zero_rows, a.cols()));
    let parts = vec![
        Product {
            a: u.clone(),
            b: a.clone(),
            c: padded,
        },
        unimodular(u, determinant)?,
    ];
    Ok(All(Protocol::Transform, parts))
}

/// The helper is the determinant, a nonzero constant.
pub(super) fn unimodular<E: Element>(
    matrix: Operand<E>,
    determinant: &StoredMatrix<E>,
) -> Result<Statement<E>, Flaw> {
    Ok(Determinant(
        matrix,
        vec![Poly::constant(unit(determinant)?)],
    ))
}

/// After Giorgi and Neiger. The helpers are the coefficient C of x^order in P * A, and the leading
/// coefficient of det P.
pub(super) fn approximant_basis<E: Element>(
    a: &Operand<E>,
    order: usize,
    shift: &[i64],
    basis: &StoredMatrix<E>,
    helpers: &Helpers<E>,
) -> Result<Statement<E>, Flaw> {
    let [residual, determinant] = exactly(helpers)?;
    let stored = sized(basis, a.rows(), a.rows())?;
    let basis = stored.polynomials();
    let residual = sized(residual, a.rows(), a.cols())?;
    ensure(residual.is_constant(), || {
        "the residual is not constant".into()
    })?;
    let monomial = Poly::monomial(
        unit(determinant)?,
        shape::determinant_degree(&stored, shift)?,
    );
    let generates = RankAtLeast(
        constants(
            &basis
                .coefficient(0)
                .beside(residual.polynomials().coefficient(0)),
        ),
        a.rows(),
    );
    let p = Operand::stored(stored);
    let parts = vec![
        Approximants {
            p: p.clone(),
            a: a.clone(),
            order,
            residual: Operand::stored(residual),
        },
        Determinant(p, vec![monomial]),
        reduced(&basis.leading_matrix(shift)),
        generates,
    ];
    Ok(All(Protocol::ApproximantBasis, parts))
}

pub(super) fn remainder<E: Element>(
    a: &Operand<E>,
    b: &StoredMatrix<E>,
    remainder: &Operand<E>,
) -> Statement<E> {
    let column_reduced = NonSingular(constants(&b.polynomials().column_leading_matrix()));
    All(
        Protocol::Remainder,
        vec![
            Subset(a.minus(remainder), Operand::stored(b.clone())),
            column_reduced,
        ],
    )
}

pub(super) fn constants<E: Coefficient>(matrix: &Matrix<E>) -> Operand<E> {
    Operand::stored(matrix)
}

pub(super) fn exactly<E, const N: usize>(
    helpers: &Helpers<E>,
) -> Result<&[StoredMatrix<E>; N], Flaw> {
    helpers
        .try_into()
        .map_err(|_| format!("there are {} helper matrices instead of {N}", helpers.len()))
}

pub(crate) fn sized<E: Coefficient>(
    matrix: &StoredMatrix<E>,
    rows: usize,
    cols: usize,
) -> Result<StoredMatrix<E>, Flaw> {
    let found = (matrix.rows(), matrix.cols());
    ensure(found == (rows, cols), || {
        format!(
            "a helper is {}x{} instead of {rows}x{cols}",
            found.0, found.1
        )
    })?;
    Ok(matrix.clone())
}

/// The nonzero constant that a 1x1 helper holds.
pub(super) fn unit<E: Element>(helper: &StoredMatrix<E>) -> Result<E, Flaw> {
    match sized(helper, 1, 1)?.entry(0, 0)[..] {
        [unit] => Ok(unit),
        _ => Err("a helper is not a nonzero constant".into()),
    }
}
