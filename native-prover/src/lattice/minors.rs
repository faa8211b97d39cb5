//! The helpers for Minors: the determinants of some compressions, their cofactors, and each R and C.

use polycert_algebra::lattice::{self, Compressor, IBig, Integers, Minors, to_rational, to_stored};
use polycert_core::lattice::MAX_COMPRESSIONS;
use polycert_core::matrix::{SparseMatrix, StoredMatrix};

use super::Committer;

/// Once its combinations are full, a compression removes any one prime at least a quarter of the time.
const HONEST_TRIES: usize = 400;

/// The numbers of the rows of a core in its whole matrix, and how many that has.
pub(super) type Places<'a> = Option<(&'a [usize], usize)>;

impl Committer<'_> {
    /// For the minors whose order is the rank.
    pub(super) fn minors(&mut self, a: &Integers, multiple: &IBig, places: Places<'_>) {
        if a.entries().iter().all(IBig::is_zero) {
            return;
        }
        let tries = if self.is_honest { HONEST_TRIES } else { 4 };
        let minors = lattice::minors(&mut self.job, a, multiple, MAX_COMPRESSIONS, tries);
        self.send_minors(a, minors, places);
    }

    pub(super) fn primitive(&mut self, x: &Integers) {
        self.minors(x, &IBig::ONE, None);
    }

    pub(super) fn send_minors(
        &mut self,
        a: &Integers,
        Minors {
            compressions,
            cofactors,
        }: Minors,
        places: Places<'_>,
    ) {
        let determinants = compressions
            .iter()
            .map(|compression| compression.determinant.clone());
        self.send(&Integers::new(
            compressions.len(),
            1,
            determinants.collect(),
        ));
        self.send(&Integers::row_vector(cofactors));
        for compression in &compressions {
            self.send_compressor(&compression.sides[0], places);
            self.send_compressor(&compression.sides[1], None);
            self.formed
                .squares
                .push(to_stored(&compression.of(self.job.context, a)));
        }
    }

    fn send_compressor(
        &mut self,
        Compressor {
            sparse,
            mixed,
            weights,
        }: &Compressor,
        places: Places<'_>,
    ) {
        let len = places.map_or(mixed.cols(), |(_, len)| len);
        let place = |line: usize| places.map_or(line, |(lines, _)| lines[line]);
        let entries = sparse.iter().enumerate().flat_map(|(i, row)| {
            row.iter()
                .map(move |(line, entry)| (i, place(*line), to_rational(entry)))
        });
        self.helpers
            .push(SparseMatrix::of_constants([sparse.len(), len], entries.collect()).into());
        let mut combinations = to_stored(mixed);
        if places.is_some() {
            combinations = StoredMatrix::from(combinations.sparse().select(
                &Vec::from_iter(0..mixed.rows()),
                len,
                |line| Some(place(line)),
            ));
        }
        self.helpers.push(combinations);
        self.send(weights);
    }
}
