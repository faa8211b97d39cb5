//! The three transforms of a product.

use std::ops::Range;

use crate::coefficient::word::transform::Schedule;

/// How the entries of one factor go into a transform.
pub struct Intake {
    pub schedule: Schedule,
    /// The coefficients that are taken.
    pub powers: Range<usize>,
    /// The zeros that come before them.
    pub padding: usize,
    pub is_reversed: bool,
    /// How many of the transform's inputs must be set.
    pub inputs: usize,
}

impl Intake {
    fn forward(len: usize, points: usize) -> Self {
        Self {
            schedule: Schedule::forward(len, points),
            powers: 0..len,
            padding: 0,
            is_reversed: false,
            inputs: len,
        }
    }
}

pub struct Course {
    pub points: usize,
    pub intakes: [Intake; 2],
    /// From the product's values to its coefficients.
    pub schedule: Schedule,
    /// Where the wanted coefficients come out.
    pub range: Range<usize>,
}

impl Course {
    /// For these coefficients of a product of entries of these lengths.
    pub fn new(lens: [usize; 2], range: Range<usize>) -> Self {
        if range.len() < lens[0].max(lens[1]) {
            return Self::middle_product(lens, range);
        }
        let points = lens[0] + lens[1] - 1;
        Self {
            points,
            intakes: lens.map(|len| Intake::forward(len, points)),
            schedule: Schedule::backward(points),
            range,
        }
    }

    /// That of Hanrot, Quercia and Zimmermann: multiplication by the short factor's reversal,
    /// transposed. It takes a window of the long factor to the range.
    fn middle_product(lens: [usize; 2], range: Range<usize>) -> Self {
        let short = lens[0].min(lens[1]);
        let long = lens[0].max(lens[1]);
        let points = range.len() + short - 1;
        let reversal = Intake {
            is_reversed: true,
            ..Intake::forward(short, points)
        };
        let schedule = Schedule::backward(points).transposed();
        let window = Intake {
            powers: range.start.saturating_sub(short - 1)..range.end.min(long),
            padding: (short - 1).saturating_sub(range.start),
            is_reversed: false,
            inputs: schedule.size,
            schedule,
        };
        Self {
            points,
            intakes: if lens[0] > lens[1] {
                [window, reversal]
            } else {
                [reversal, window]
            },
            schedule: Schedule::forward(range.len(), points).transposed(),
            range: 0..range.len(),
        }
    }
}
