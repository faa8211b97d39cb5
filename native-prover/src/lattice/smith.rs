//! A Smith form over ZZ, and the helpers of its proofs.

use polycert_algebra::lattice::{
    self, IBig, Integers, SparseTorsion, Torsion, divided_columns, from_stored, to_stored,
};
use polycert_algebra::sparse::{self, Exact, Pivots, Ring};
use polycert_core::field::Rational;
use polycert_core::matrix::StoredMatrix;
use polycert_core::plan::pivots::Cut;
use polycert_core::poly::Poly;

use super::Committer;
use super::committer::{constant, integer};
use crate::findings::complement_of;
use crate::opening::sparse::{cut_by, pivot_helpers};
use crate::tuning::{suits_pivots, suits_short_smith_proof};

/// What the factors came from.
pub struct Smith {
    /// The helpers that name the pivots, and their number.
    pivots: (Vec<StoredMatrix<Rational>>, usize),
    /// The columns of what the pivots leave, in A.
    columns: Vec<usize>,
    /// Rows that generate what the pivots leave, or A itself.
    core: Integers,
    /// Their numbers, and how many rows there are in all. Without pivots it is all of them.
    places: Option<(Vec<usize>, usize)>,
    /// That of the core, but with M for all of A.
    torsion: Torsion,
}

impl Committer<'_> {
    /// The invariant factors.
    pub(super) fn factors(&mut self) -> Vec<Poly<Rational>> {
        let smith = self.smith.take().unwrap_or_else(|| self.find_smith());
        let Smith {
            pivots: (_, pivot_count),
            torsion,
            ..
        } = self.smith.insert(smith);
        let mut factors = vec![Poly::one(); *pivot_count + torsion.rank - torsion.orders.len()];
        factors.extend(torsion.orders.iter().map(constant));
        factors
    }

    fn find_smith(&mut self) -> Smith {
        if self.instance.quotient.is_none() && suits_pivots(&self.instance.a) {
            return self.after_pivots();
        }
        let [core, _] = self.inputs();
        let torsion = match self.instance.quotient {
            Some(_) => {
                let form = self.form_of_lattice(&core);
                lattice::torsion_of_form(&mut self.job, &form)
            }
            None => lattice::torsion(&mut self.job, &core),
        };
        Smith {
            pivots: Default::default(),
            columns: (0..core.cols()).collect(),
            core,
            places: None,
            torsion,
        }
    }

    fn after_pivots(&mut self) -> Smith {
        let context = self.job.context;
        let a = StoredMatrix::Sparse(self.instance.a.sparse());
        let helpers = pivot_helpers(Pivots::find(&Exact, context, &a.sparse()), &a);
        let cut: Cut<Rational> = cut_by(&helpers, a, |entry| Exact.is_unit(entry));
        let rest = complement_of(&Exact, context, &cut.rest).expect("there are helpers");
        let found = SparseTorsion::new(&mut self.job, &rest);
        context.admit(found.torsion.orders.len() * (cut.whole.rows() + cut.whole.cols()));
        let coordinates = found.whole_coordinates(&rest);
        Smith {
            pivots: (helpers, cut.count()),
            columns: cut.other_columns().to_vec(),
            core: found.core,
            places: Some((found.rows, cut.rest.rows())),
            torsion: Torsion {
                coordinates,
                ..found.torsion
            },
        }
    }

    /// The helpers are those of the true factors, as far as these let them be.
    pub(super) fn smith_form(&mut self, factors: &[Poly<Rational>], is_shown: bool) {
        let options = &self.instance.options;
        let has_generators = is_shown && options.generators;
        let proper = Vec::from_iter(
            factors
                .iter()
                .skip_while(|&factor| factor.is_one())
                .map(integer),
        );
        let links = proper.windows(2).filter(|pair| pair[0] != pair[1]);
        self.send(&Integers::row_vector(
            links.map(|pair| &pair[1] / &pair[0]).collect(),
        ));
        if is_shown && options.transform {
            self.both_transforms();
            if !has_generators {
                return;
            }
        }
        let smith = self.smith.take().unwrap_or_else(|| self.find_smith());
        self.send_number(smith.pivots.0.len());
        self.helpers.extend_from_slice(&smith.pivots.0);
        let places = smith
            .places
            .as_ref()
            .map(|(rows, count)| (&rows[..], *count));
        let size = smith.torsion.rank;
        let is_nonsingular = [
            places.map_or(smith.core.rows(), |(_, count)| count),
            smith.core.cols(),
        ] == [size; 2];
        let is_short = !has_generators
            && is_nonsingular
            && size >= 2
            && proper == smith.torsion.orders
            && proper.last().is_some_and(suits_short_smith_proof);
        if !has_generators {
            self.send_number(u8::from(is_short));
        }
        if is_short {
            return self.nonsingular(&smith);
        }
        self.surjection(&smith, &proper);
        self.formed.spanning = Some(smith.core.clone().stack(smith.torsion.generators.clone()));
        self.minors(&smith.core, &smith.torsion.orders.iter().product(), places);
    }

    fn both_transforms(&mut self) {
        let [a, _] = self.inputs();
        let (_, transforms) = lattice::smith_transforms(&mut self.job, &a);
        for transform in &transforms {
            self.send(transform);
        }
        for transform in &transforms {
            self.unimodular(transform);
        }
    }

    /// The core is all that the pivots leave.
    fn nonsingular(&mut self, smith: &Smith) {
        let orders = &smith.torsion.orders;
        let volume: IBig = orders.iter().product();
        let determinant =
            lattice::with_sign_of_determinant(&mut self.job, &smith.core, volume.clone());
        self.send_determinant(&smith.core, determinant);
        let earlier = &orders[..orders.len() - 1];
        self.surjection(
            smith,
            &Vec::from_iter(earlier.iter().chain(earlier.last()).cloned()),
        );
        let minors = lattice::adjugate_minors(
            &mut self.job,
            &smith.core,
            &volume,
            &earlier.iter().product(),
        );
        self.send_minors(&smith.core, minors, None);
    }

    /// M, W, and the quotients of A * M and of W * M - I by the orders.
    fn surjection(&mut self, smith: &Smith, orders: &[IBig]) {
        let context = self.job.context;
        let Torsion {
            generators,
            coordinates,
            ..
        } = &smith.torsion;
        let known = generators.rows();
        let m = Integers::from_fn(coordinates.rows(), orders.len(), |i, j| {
            if j < known {
                &coordinates[(i, j)] % &orders[j]
            } else {
                IBig::ZERO
            }
        });
        let w = Integers::from_fn(orders.len(), generators.cols(), |i, j| {
            if i < known {
                generators[(i, j)].clone()
            } else {
                IBig::ZERO
            }
        });
        let of_a = match smith.places {
            Some(_) => from_stored(
                &sparse::product(
                    &Exact,
                    context,
                    &self.instance.a.sparse(),
                    &to_stored(&m).sparse(),
                )
                .into(),
            ),
            None => lattice::product(context, &smith.core, &m),
        };
        let of_w = lattice::product(context, &w, &m.select_rows(&smith.columns));
        let excess = Integers::from_fn(orders.len(), orders.len(), |i, j| {
            &of_w[(i, j)] - u8::from(i == j)
        });
        for matrix in [
            m,
            w,
            divided_columns(&of_a, orders),
            divided_columns(&excess, orders),
        ] {
            self.send(&matrix);
        }
    }
}
