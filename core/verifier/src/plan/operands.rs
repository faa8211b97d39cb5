//! The matrices that a problem is about, where they are more than its inputs. None of them is
//! stored.

use crate::blackbox::Operand;
use crate::field::Domain;
use crate::instance::{Instance, Task};

impl<K: Domain> Instance<K> {
    /// A and the second input, as the task's protocol takes them. That is xI - A for a constant
    /// matrix, and modulo f, each matrix whose row space counts has f * I below it.
    pub fn operands(&self) -> [Operand<K::Elem>; 2] {
        let [a, b] = [&self.a, &self.b].map(|input| Operand::stored(input.clone()));
        let Some(f) = &self.quotient else {
            return [
                if self.task.is_about_a_pencil() {
                    a.pencil()
                } else {
                    a
                },
                b,
            ];
        };
        let multiples = |matrix: &Operand<K::Elem>| Operand::scalar(matrix.cols(), f.clone());
        let module = |matrix: &Operand<K::Elem>| matrix.above(&multiples(matrix));
        match self.task {
            Task::Kernel if self.options.right => [a.transposed(), multiples(&a.transposed())],
            Task::Kernel => [a.clone(), multiples(&a)],
            Task::Subset => [a, module(&b)],
            Task::SameRowSpace => [module(&a), module(&b)],
            _ => [module(&a), b],
        }
    }
}
