//! Flags that a quantity can use, but that do nothing beside the others that were given.
//!
//! A row's cells are not held to this, because an extract fills them all.

use super::Settings;
use super::text::Setting;
use crate::problem::{Outcome, Problem};
use crate::words::canonical;
use crate::{Word, Word as W};

const DATES: &[Word] = &[W::IssueDate, W::BirthDate, W::BirthDate2];

impl Settings {
    pub(super) fn refuse_idle_flags(&self) -> Outcome<()> {
        let flag = |word: Word| match self.flags.get(&word.into()) {
            Some(Setting::Fixed(text)) => canonical(&text.text),
            _ => String::new(),
        };
        let says_any = |words: &[Word]| words.iter().any(|&word| self.says(word));
        let (quantity, product) = (flag(W::Quantity), flag(W::Product));
        // A product of the basis file may have legs that use any timing and frequency.
        let is = |products: &[&str]| !self.has_products() && products.contains(&product.as_str());
        let is_of_table = quantity == "lx" || quantity.starts_with("commutation");
        let needs = [
            (
                W::Timing,
                !is(&["whole_life", "term", "endowment", "pure_endowment"]),
                "applies only to an annuity's instalments; premiums are always in advance",
            ),
            (
                W::Frequency,
                !is(&["pure_endowment"]) || flag(W::Frequency) == "1",
                "has no meaning for a pure endowment; for its premiums, use premium_frequency",
            ),
            (
                W::ForceMethod,
                quantity == "force" || self.says(W::AnnuityMethod),
                "applies only to the quantity `force`, and to annuity_method `woolhouse`",
            ),
            (W::LxFrom, self.says(W::RoundLx), "applies only with round_lx"),
            (W::SumsFrom, self.says(W::RoundColumns), "applies only with round_columns"),
            (
                W::Radix,
                is_of_table || says_any(&[W::RoundLx, W::RoundColumns]),
                "applies only to a life table, and with round_lx or round_columns",
            ),
            (W::AgeRule, says_any(DATES), "applies only with dates"),
            (W::DayCount, says_any(DATES), "applies only with dates"),
        ];
        let idle = needs.iter().find(|&&(word, is_used, _)| !is_used && !flag(word).is_empty());
        let idle = idle.map(|&(word, _, rule)| (word.name(), rule));
        let sheet = self.rows_words.iter().find(|(word, _)| word == "sheet");
        match idle.or(sheet.map(|_| ("sheet", "chooses within a workbook, and none is named"))) {
            Some((name, rule)) => Err(Problem::new(format!("{name}: {rule}")).of_usage()),
            None => Ok(()),
        }
    }
}
