//! A column of a few distinct texts, which a file stores as places in a dictionary.
//!
//! The `parquet` crate would count a reference for each row's text, and that takes longer than reading
//! CSV. So it is given a dictionary of the places themselves, and each text is made a cell once.

use parquet::basic::Encoding::{PLAIN, PLAIN_DICTIONARY, RLE_DICTIONARY};
use parquet::column::page::{Page, PageMetadata, PageReader};
use parquet::errors::{ParquetError, Result};

use super::cells::Cells;
use super::meaning::Meaning;

/// Every block gets a copy of the dictionary's text, so a larger one would not pay.
const MOST_BYTES: usize = 1 << 16;
/// A block of texts no longer than this is within the limit on its size.
const LONGEST_TEXT: usize = 256;

/// The pages of a column, as those of 32-bit places. A page that holds its own texts is an error.
pub(super) struct PlacePages {
    dictionary: Option<Page>,
    data: Box<dyn PageReader>,
}

/// The cells of the dictionary with which the pages start, if it is sound and small.
pub(super) fn open(
    mut data: Box<dyn PageReader>,
    meaning: &Meaning,
) -> Option<(Cells, PlacePages)> {
    let Page::DictionaryPage { buf, num_values, encoding: PLAIN | PLAIN_DICTIONARY, .. } =
        data.get_next_page().ok()??
    else {
        return None;
    };
    let mut rest = Some(&buf[..]).filter(|bytes| bytes.len() <= MOST_BYTES)?;
    let mut cells = Cells::default();
    for _ in 0..num_values {
        let length = u32::from_le_bytes(rest.split_off(..4)?.try_into().ok()?) as usize;
        let text = rest.split_off(..length).filter(|_| length <= LONGEST_TEXT)?;
        meaning.push_bytes(text, &mut cells);
    }
    let buf = (0..num_values).flat_map(u32::to_le_bytes).collect();
    let dictionary = Page::DictionaryPage { buf, num_values, encoding: PLAIN, is_sorted: true };
    Some((cells, PlacePages { dictionary: Some(dictionary), data }))
}

impl PageReader for PlacePages {
    fn get_next_page(&mut self) -> Result<Option<Page>> {
        if let Some(dictionary) = self.dictionary.take() {
            return Ok(Some(dictionary));
        }
        match self.data.get_next_page()? {
            Some(page) if !matches!(page.encoding(), PLAIN_DICTIONARY | RLE_DICTIONARY) => {
                Err(ParquetError::General("the page holds its own texts".into()))
            }
            page => Ok(page),
        }
    }

    fn peek_next_page(&mut self) -> Result<Option<PageMetadata>> {
        self.data.peek_next_page()
    }

    fn skip_next_page(&mut self) -> Result<()> {
        self.get_next_page().map(drop)
    }
}

impl Iterator for PlacePages {
    type Item = Result<Page>;

    fn next(&mut self) -> Option<Self::Item> {
        self.get_next_page().transpose()
    }
}
