//! The name that a misspelt one was meant to be.

/// The candidate that is fewest edits from a name, if it is close enough to be a slip.
pub fn nearest<T>(name: &str, candidates: impl Iterator<Item = (T, impl AsRef<str>)>) -> Option<T> {
    let reach = name.chars().count().min(60).div_ceil(3);
    let close = candidates.filter(|(_, other)| {
        other.as_ref().len().abs_diff(name.len()) <= 4 * reach && name.len() < 200
    });
    let distances = close.map(|(item, other)| (strsim::osa_distance(name, other.as_ref()), item));
    distances
        .filter(|(distance, _)| *distance <= reach)
        .min_by_key(|(distance, _)| *distance)
        .map(|(_, item)| item)
}
