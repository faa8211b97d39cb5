//! Kernels, and what follows from them: rank and saturation.

use polycert_verifier::matrix::{Matrix, PolyMatrix, complement};
use polycert_verifier::poly::Poly;

use crate::polynomial::basis::elimination::Wanted;
use crate::polynomial::entries::{all, discard, owned, place, row_degrees, whole};
use crate::runtime::tuning::tall_block;
use crate::{Algebra, Scalars};

impl<K: Scalars> Algebra<K> {
    /// A row-reduced basis of the left kernel.
    pub fn kernel(&self, a: &PolyMatrix<K::Elem>) -> PolyMatrix<K::Elem> {
        if a.rows() > tall_block(a.column_lengths().iter().sum()) {
            return self.tall_kernel(a);
        }
        let lengths = a.row_lengths();
        let padded = a.rows() * lengths.iter().copied().max().unwrap_or(0);
        if padded <= 2 * lengths.iter().sum::<usize>() {
            return self.shifted_kernel(owned(&whole(a)), &vec![0; a.rows()]);
        }
        // A zero shift would make every row as costly as the longest.
        self.row_basis(self.shifted_kernel(owned(&whole(a)), &row_degrees(a)))
    }

    /// With far more rows than a row has coefficients, most are constant combinations of a few.
    fn tall_kernel(&self, a: &PolyMatrix<K::Elem>) -> PolyMatrix<K::Elem> {
        let lengths = a.column_lengths().into_iter().enumerate();
        let slots: Vec<_> = lengths
            .flat_map(|(j, len)| (0..len).map(move |power| (j, power)))
            .collect();
        let mut flat = Matrix::from_fn(slots.len(), a.rows(), |k, i| {
            a[(i, slots[k].0)].coefficient(slots[k].1)
        });
        let pivots = self.echelon(&mut flat);
        let independent: Vec<usize> = pivots.iter().map(|pivot| pivot.column).collect();
        let (dependent, rest) = (
            complement(&independent, a.rows()),
            self.kernel(&a.select_rows(&independent)),
        );
        let mut kernel = Matrix::zero(dependent.len() + rest.rows(), a.rows());
        for (i, &row) in dependent.iter().enumerate() {
            kernel[(i, row)] = Poly::one();
            for pivot in &pivots {
                kernel[(i, pivot.column)] = Poly::constant(self.field.neg(flat[(pivot.row, row)]));
            }
        }
        let last_rows = &all(kernel.rows())[dependent.len()..];
        place(&mut kernel, last_rows, &independent, rest);
        kernel
    }

    pub(crate) fn shifted_kernel(
        &self,
        a: PolyMatrix<K::Elem>,
        shift: &[i64],
    ) -> PolyMatrix<K::Elem> {
        let elimination = self.eliminate(a, shift, Wanted::Kernel);
        let kernel = elimination.rows(self, &elimination.kernel);
        discard(elimination.into_basis());
        kernel
    }

    /// The rank.
    pub fn rank(&self, a: &PolyMatrix<K::Elem>) -> usize {
        let wide = if a.rows() <= a.cols() {
            a.clone()
        } else {
            a.transpose()
        };
        let shift = row_degrees(&wide);
        self.eliminate(wide, &shift, Wanted::Kernel).top.len()
    }

    /// A row-reduced basis of the saturation: the kernel of the kernel.
    pub fn saturation(&self, a: &PolyMatrix<K::Elem>) -> PolyMatrix<K::Elem> {
        if a.rows() >= a.cols() && self.is_evidently_independent(&a.transpose()) {
            return PolyMatrix::identity(a.cols());
        }
        self.kernel(&self.kernel(&a.transpose()).transpose())
    }
}
