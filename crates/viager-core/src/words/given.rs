//! Which words were given.

use super::Word;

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
        for (first, mut bits) in [0, 64, 128].into_iter().zip(self.0) {
            while bits != 0 {
                let word = Word::from_code(first + bits.trailing_zeros());
                if word.is_some_and(&is_wanted) {
                    return word;
                }
                bits &= bits - 1;
            }
        }
        None
    }
}
