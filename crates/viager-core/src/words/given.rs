//! Which words were given.

use super::Word;
use crate::numeric::set_bits;

/// A set of words.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Words([u64; 3]);

impl Words {
    pub(crate) const NONE: Self = Self([0; 3]);

    #[inline]
    pub(crate) fn set(&mut self, word: Word, is_in: bool) {
        if let Some(bits) = self.0.get_mut(word as usize / 64) {
            let place = word as usize % 64;
            *bits = *bits & !(1 << place) | u64::from(is_in) << place;
        }
    }

    #[inline]
    pub(crate) fn contains(&self, word: Word) -> bool {
        self.0.get(word as usize / 64).is_some_and(|bits| bits >> (word as usize % 64) & 1 == 1)
    }

    /// The first of its words, by their numbers, that is wanted.
    pub(crate) fn find(&self, is_wanted: impl Fn(Word) -> bool) -> Option<Word> {
        let codes = [0, 64, 128].into_iter().zip(self.0);
        let codes =
            codes.flat_map(|(first, bits)| set_bits(bits).map(move |bit| first + u32::from(bit)));
        codes.filter_map(Word::from_code).find(|&word| is_wanted(word))
    }
}
