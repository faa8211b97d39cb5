//! Hermite forms, and the inclusions, transforms and kernels that rest on them.

use super::planner::{Planner, row};
use super::shape::hermite_pivots;
use super::{Integers, Operand};
use crate::field::Rational;
use crate::matrix::complement;
use crate::plan::{Flaw, ensure};
use crate::poly::Poly;
use crate::protocol::Protocol;

impl Planner<'_> {
    /// A = X * H and Primitive(X), so the two have one lattice. H is a Hermite form with no zero row.
    pub fn hermite_form(
        &mut self,
        a: &Operand,
        form: &Integers,
        is_lower: bool,
    ) -> Result<(), Flaw> {
        let pivots = hermite_pivots(form, is_lower)?;
        ensure(pivots.len() == form.rows(), || {
            "a Hermite form has a zero row".into()
        })?;
        // Where a pivot is 1, that column of X is a column of A. Those come first.
        let is_one = |&i: &usize| form.entry(i, pivots[i]).is_one();
        let ones = Vec::from_iter((0..form.rows()).filter(is_one));
        let others = complement(&ones, form.rows());
        let known = a
            .transposed()
            .select_rows(&Vec::from_iter(ones.iter().map(|&i| pivots[i])));
        let x = known
            .above(&self.operand(others.len(), a.rows())?)
            .transposed();
        let reordered = Operand::stored(form.clone()).select_rows(&[ones, others].concat());
        self.within(Protocol::HermiteForm, |planner| {
            planner.product(&x, &reordered, a);
            planner.primitive(&x)
        })
    }

    /// The rows lie in the lattice. The prover writes them in terms of its generators, or of its
    /// Hermite form.
    pub fn inclusion(&mut self, rows: &Operand, lattice: &Operand) -> Result<(), Flaw> {
        self.within(Protocol::Subset, |planner| {
            let mut basis = lattice.clone();
            if planner.flag()? {
                let form = planner.rows(lattice.cols())?;
                planner.hermite_form(lattice, &form, false)?;
                basis = Operand::stored(form);
            }
            let weights = planner.operand(rows.rows(), basis.rows())?;
            planner.product(&weights, &basis, rows);
            Ok(())
        })
    }

    /// A unimodular U takes A to the basis above zero rows, so the two have one lattice.
    pub fn transform(&mut self, a: &Operand, basis: &Operand) -> Result<(), Flaw> {
        let u = self.matrix(a.rows(), a.rows())?;
        self.transforms.push(u.clone());
        let u = Operand::stored(u);
        let zero_rows = a
            .rows()
            .checked_sub(basis.rows())
            .ok_or("the form has more rows than A")?;
        self.within(Protocol::Transform, |planner| {
            planner.product(&u, a, &basis.above(&Operand::zero(zero_rows, a.cols())));
            planner.unimodular(u)
        })
    }

    /// The square Hermite form P generates the rows that A takes to zero modulo N. Their index is
    /// N^n over the gcd of the largest minors of A above N * I, and so no less than det P.
    pub fn kernel_modulo(
        &mut self,
        a: &Operand,
        modulus: &Rational,
        basis: &Integers,
    ) -> Result<(), Flaw> {
        let n = a.cols();
        let multiples = Operand::scalar(n, Poly::constant(modulus.clone()));
        let quotients = self.operand(a.rows(), n)?;
        let cofactor = self.number()?;
        let diagonal = (0..basis.rows()).map(|i| basis.entry(i, i).into_owned());
        let index = Operand::product_of(&Vec::from_iter(diagonal.filter(|pivot| !pivot.is_one())));
        let volume = Operand::product_of(&vec![Poly::constant(modulus.clone()); n]);

        self.within(Protocol::KernelBasis, |planner| {
            planner.product(
                &quotients,
                &multiples,
                &Operand::stored(basis.clone()).times(a),
            );
            planner.product(&index, &row([cofactor.clone()]), &volume);
            planner.minors(&a.above(&multiples), n, &row([cofactor]))
        })
    }
}
