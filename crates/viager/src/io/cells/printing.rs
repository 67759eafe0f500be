//! Numbers and text as the cells of a CSV file.

/// The fewest digits that read back as `value`. A whole number has no `.0`, and zero no sign.
#[inline]
pub fn shortest(value: f64, buffer: &mut zmij::Buffer) -> &str {
    let digits = buffer.format(value + 0.0);
    // Asking the number first is faster than waiting for the digits to be stored.
    // Doubles from 2⁵² on have no fraction, so adding that rounds to a whole number.
    let (size, unit) = (value.abs(), 1.0 / f64::EPSILON);
    let may_be_whole = size >= unit || (size + unit) - unit == size;
    if may_be_whole { digits.strip_suffix(".0").unwrap_or(digits) } else { digits }
}

/// Writes text between quotes, doubling its own.
pub fn push_quoted(text: &str, out: &mut Vec<u8>) {
    out.push(b'"');
    for piece in text.as_bytes().split_inclusive(|&byte| byte == b'"') {
        out.extend_from_slice(piece);
        out.extend(piece.last().filter(|&&byte| byte == b'"'));
    }
    out.push(b'"');
}
