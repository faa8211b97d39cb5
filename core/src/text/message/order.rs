//! A stable sort that adds no second sorting routine to the WebAssembly module.

pub(in crate::text) fn sorted_by_key<T>(
    items: Vec<T>,
    key: fn(&T) -> usize,
) -> impl Iterator<Item = T> {
    let mut order: Vec<(usize, usize)> = items.iter().map(key).zip(0..).collect();
    order.sort_unstable();
    let mut items: Vec<Option<T>> = items.into_iter().map(Some).collect();
    order
        .into_iter()
        .filter_map(move |(_, position)| items[position].take())
}
