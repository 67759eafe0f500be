//! What the run of a column's numbers shows of it, whatever its heading says.

use super::found::ValueColumn;

/// Whether numbers start, after any zeros, from a radix, and fall from there as survivors do.
pub(super) fn falls_from_radix(numbers: &[f64]) -> bool {
    let start = numbers.iter().position(|&number| number != 0.0).unwrap_or(numbers.len());
    let numbers = &numbers[start..];
    let [first, second, .., last] = *numbers else { return false };
    let is_radix = first >= 1000.0 || [1.0, 100.0].contains(&first);
    let rises = numbers.windows(2).filter(|pair| pair[1] > pair[0]).count();
    // One misprint is for the reader of survivors to point at.
    is_radix && second >= first / 2.0 && last < first && rises <= numbers.len() / 20
}

/// Whether the largest number is a power of ten.
pub(super) fn has_round_radix(numbers: &[f64]) -> bool {
    let radix = numbers.iter().copied().fold(0.0, f64::max);
    (0..=9).any(|power| radix == f64::from(10_u32.pow(power)))
}

/// Whether numbers fall from a round thousand or more, as only survivors do.
pub(super) fn are_survivors(numbers: &[f64]) -> bool {
    falls_from_radix(numbers) && has_round_radix(numbers) && numbers.iter().any(|&n| n >= 1000.0)
}

/// Whether numbers are fractions that mostly rise from row to row, as no count of lives does.
pub(super) fn are_rising_rates(numbers: &[f64]) -> bool {
    let rises = numbers.windows(2).filter(|pair| pair[1] > pair[0]).count();
    2 * rises >= numbers.len().max(3) && numbers.iter().all(|number| (0.0..=1.0).contains(number))
}

/// Whether at least ten numbers, and three quarters of all, are lower than the one before.
pub(super) fn mostly_fall(numbers: &[f64]) -> bool {
    let falls = numbers.windows(2).filter(|pair| pair[1] < pair[0]).count();
    falls >= 10 && 4 * falls >= 3 * numbers.len()
}

/// Whether two columns are of one size in nearly all the rows they share, as two tables' rates are.
pub(super) fn are_alike(one: &ValueColumn, other: &ValueColumn) -> bool {
    let ratios = one.entries.iter().zip(&other.entries).filter_map(|(one, other)| {
        Some(one.number()? / other.number().filter(|&number| number != 0.0)?)
    });
    let (near, far): (Vec<f64>, Vec<f64>) = ratios.partition(|ratio| (0.2..=5.0).contains(ratio));
    near.len() > 4 * far.len()
}
