//! The strong components of the graph of a square matrix, by Tarjan's search.

use polycert_verifier::field::Coefficient;
use polycert_verifier::matrix::SparseMatrix;

/// The number of each line's component. No entry lies in a column of a later component than its row's.
pub fn strong_components<E: Coefficient>(matrix: &SparseMatrix<E>) -> Vec<usize> {
    let size = matrix.rows();
    let mut components = vec![None; size];
    let mut count = 0;
    // The lines that have been reached and have no component yet.
    let mut waiting = Vec::new();
    // The earliest place among those that each is known to reach.
    let mut earliest: Vec<Option<usize>> = vec![None; size];
    // The path of the search: a line, its place among the waiting, and the entries yet to follow.
    let mut path = Vec::new();
    for root in 0..size {
        let mut next = earliest[root].is_none().then_some(root);
        loop {
            if let Some(line) = next.take() {
                earliest[line] = Some(waiting.len());
                path.push((line, waiting.len(), matrix.places(line)));
                waiting.push(line);
            }
            let Some((line, place, entries)) = path.last_mut() else {
                break;
            };
            match entries.clone().next().map(|entry| matrix.column(entry)) {
                // The entry is looked at again once the search is back.
                Some(target) if earliest[target].is_none() => next = Some(target),
                Some(target) => {
                    if components[target].is_none() {
                        earliest[*line] = earliest[*line].min(earliest[target]);
                    }
                    entries.next();
                }
                None => {
                    if earliest[*line] == Some(*place) {
                        for member in waiting.drain(*place..) {
                            components[member] = Some(count);
                        }
                        count += 1;
                    }
                    path.pop();
                }
            }
        }
    }
    components.into_iter().flatten().collect()
}
