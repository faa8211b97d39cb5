//! What a verdict is about: a task, a field, matrices and perhaps a claim.

mod answer;
mod encoding;
mod fractions;
mod integers;
mod options;
mod ring;
mod shapes;
mod sparse;
mod task;

pub use answer::{Answer, AnyAnswer, polys_of, row_of};
pub use encoding::read_task;
pub use options::{MAX_SHIFT, MAX_START, Method, Options};
pub use ring::{Ring, is_name};
pub use task::{AnswerKind, Task};

pub use crate::error::choose;
use crate::field::WordField;
use crate::matrix::StoredMatrix;

use crate::field::{Coefficient, Domain, Rationals, WideField};
use crate::poly::Poly;
use crate::wire::CONSTANT_VERSION;

/// A problem over the field `K`.
#[derive(Clone, Debug)]
pub struct Instance<K: Domain> {
    /// The field's arithmetic.
    pub field: K,
    /// The field's description, and the names to print.
    pub ring: Ring,
    /// The task.
    pub task: Task,
    /// Its options.
    pub options: Options,
    /// The first input.
    pub a: StoredMatrix<K::Elem>,
    /// The second input, and an empty matrix if the task has none.
    pub b: StoredMatrix<K::Elem>,
    /// With the option `fractions`, each input is over its monic denominator here. Otherwise both are 1.
    pub denominators: [Poly<K::Elem>; 2],
    /// If present, every row space holds this monic polynomial times each unit vector.
    pub quotient: Option<Poly<K::Elem>>,
    /// The user's result.
    pub claim: Option<Answer<K::Elem>>,
}

/// A problem over one of the three field types.
#[derive(Clone, Debug)]
pub enum AnyInstance {
    /// Over a finite field whose elements fit one word.
    Word(Instance<WordField>),
    /// Over any other finite field.
    Wide(Instance<WideField>),
    /// Over QQ.
    Rational(Instance<Rationals>),
}

/// Evaluates `$body` with `$instance` bound to the problem over its concrete field.
#[doc(hidden)]
#[macro_export]
macro_rules! with_instance {
    ($any:expr, $instance:ident => $body:expr) => {
        match &$any {
            $crate::instance::AnyInstance::Word($instance) => $body,
            $crate::instance::AnyInstance::Wide($instance) => $body,
            $crate::instance::AnyInstance::Rational($instance) => $body,
        }
    };
}

impl AnyInstance {
    /// The task.
    pub fn task(&self) -> Task {
        with_instance!(self, instance => instance.task)
    }

    /// The field, and the names to print.
    pub fn ring(&self) -> &Ring {
        with_instance!(self, instance => &instance.ring)
    }

    /// The oldest version of the formats that has this problem.
    pub fn version(&self) -> u64 {
        with_instance!(self, instance => instance.version())
    }

    /// The same, to be given other names.
    pub fn ring_mut(&mut self) -> &mut Ring {
        match self {
            Self::Word(instance) => &mut instance.ring,
            Self::Wide(instance) => &mut instance.ring,
            Self::Rational(instance) => &mut instance.ring,
        }
    }
}

/// Problems are equal when they say the same thing, whatever they call the variable.
impl PartialEq for AnyInstance {
    fn eq(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Word(a), Self::Word(b)) => a.says_the_same_as(b),
            (Self::Wide(a), Self::Wide(b)) => a.says_the_same_as(b),
            (Self::Rational(a), Self::Rational(b)) => a.says_the_same_as(b),
            _ => false,
        }
    }
}

impl<K: Domain> Instance<K> {
    /// The same problem, with another type for its field.
    pub fn with_field<L: Domain<Elem = K::Elem>>(&self, field: L) -> Instance<L> {
        Instance {
            field,
            ring: self.ring.clone(),
            task: self.task,
            options: self.options.clone(),
            a: self.a.clone(),
            b: self.b.clone(),
            denominators: self.denominators.clone(),
            quotient: self.quotient.clone(),
            claim: self.claim.clone(),
        }
    }

    /// How many transforms a report shows beside an accepted result.
    pub fn transform_count(&self) -> usize {
        match (self.options.transform, self.task) {
            (false, _) => 0,
            (true, Task::Smith) => 2,
            (true, _) => 1,
        }
    }

    /// Whether the result is a Popov basis of relations. A kernel modulo a polynomial is one.
    pub fn asks_for_relations(&self) -> bool {
        self.task == Task::Relations || self.task == Task::Kernel && self.quotient.is_some()
    }

    /// Whether it asks for no more than the determinant or the invariant factors of xI - M, for a
    /// constant M that is not empty.
    pub fn has_a_pencil(&self) -> bool {
        let size = self.a.rows();
        let fits = |i: usize, j: usize| match &self.a.entry(i, j)[..] {
            [_, leading] => i == j && *leading == K::Elem::ONE,
            [] | [_] => i != j,
            _ => false,
        };
        let is_written_out = || {
            matches!(self.task, Task::Determinant | Task::Smith)
                && self.quotient.is_none()
                && !self.options.transform
                && self.a.cols() == size
                && (0..size).all(|i| (0..size).all(|j| fits(i, j)))
        };
        size > 0 && (self.task.is_about_a_pencil() || is_written_out())
    }

    /// No row space of the problem has a larger rank.
    pub(crate) fn largest_rank(&self) -> usize {
        match self.quotient {
            Some(_) => self.a.cols(),
            None => self.a.rows().min(self.a.cols()),
        }
    }

    fn version(&self) -> u64 {
        let is_new = self.options.fractions || matches!(self.task, Task::Echelon | Task::Series);
        if is_new || self.ring.field.is_integral() || !self.fits_dense_forms() {
            return CONSTANT_VERSION;
        }
        1 + u64::from(self.is_beyond_version_1())
    }

    fn is_beyond_version_1(&self) -> bool {
        self.ring.field.is_rational()
            || self.task as usize > Task::Remainder as usize
            || self.quotient.is_some()
            || self.transform_count() == 2
            || self.task == Task::Solve && self.b.cols() > 1
    }

    fn says_the_same_as(&self, other: &Self) -> bool {
        (
            &self.ring.field,
            self.task,
            &self.options,
            &self.a,
            &self.b,
            &self.denominators,
            &self.quotient,
            &self.claim,
        ) == (
            &other.ring.field,
            other.task,
            &other.options,
            &other.a,
            &other.b,
            &other.denominators,
            &other.quotient,
            &other.claim,
        )
    }
}
