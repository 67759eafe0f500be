//! Flags that do nothing beside the others that were given.
//!
//! A row's cells are not held to this, because an extract fills them all. Nor is a basis file, which
//! serves many runs.

use std::collections::BTreeMap;
use std::sync::atomic::Ordering;

use super::terms::quantity;
use super::text::{Provenance, Setting};
use super::{Assumptions, Library, Settings, Side, Text};
use crate::problem::{Outcome, Problem};
use crate::suggest::closest;
use crate::words::{Key, canonical};
use crate::{Figure, Quantity as Q, Word, Word as W};

/// Whether a flag, the basis file or a column gives a word.
type IsSaid<'a> = &'a dyn Fn(Word) -> bool;

const DATES: &[Word] = &[W::IssueDate, W::BirthDate, W::BirthDate2];
const PER_POLICY: &[Word] = &[W::InitialPerPolicy, W::RenewalPerPolicy, W::ClaimPerPolicy];

/// A flag, the words that it needs one of, and what to say if it has none.
const PARTNERS: [(Word, &[Word], &str); 9] = [
    (W::LxFrom, &[W::RoundLx], "applies only with round_lx"),
    (W::SumsFrom, &[W::RoundColumns], "applies only with round_columns"),
    (W::AgeRule, &[W::BirthDate, W::BirthDate2], "applies only with a date of birth"),
    (W::DayCount, DATES, "applies only with dates"),
    (W::ChargedAs, &[W::ChargedPremium], "applies only with charged_premium"),
    (W::ChargedPer, &[W::ChargedPremium], "applies only with charged_premium"),
    (W::LapseFrequency, &[W::Lapses], "applies only with lapses"),
    (W::ExpenseInflation, PER_POLICY, "applies only with an expense per policy"),
    (W::ExpensesAt, PER_POLICY, "applies only with an expense per policy"),
];

/// The words that give an expense.
pub(crate) const EXPENSES: &[Word] = &[
    W::InitialPerPolicy,
    W::InitialPerPremium,
    W::InitialPerAmount,
    W::RenewalPerPolicy,
    W::RenewalPerPremium,
    W::RenewalPerAmount,
    W::ClaimPerPolicy,
    W::ClaimPerAmount,
];

impl Settings {
    /// A flag's text, for either basis, or none.
    fn flag(&self, word: Word) -> String {
        match self.flags.iter().find(|(key, _)| key.word == word) {
            Some((_, Setting::Fixed(text))) => canonical(&text.text),
            _ => String::new(),
        }
    }

    pub(super) fn refuse_idle_given(&self) -> Outcome<()> {
        let columns: Vec<_> = self.choices().map(|(_, by)| by.name()).collect();
        let Some(name) = self.given.keys().find(|name| !columns.contains(name)) else {
            return Ok(());
        };
        let problem = Problem::new(format!("given: nothing is chosen by a column {name:?}"))
            .with_help("it stands in for a column that a basis file or --map chooses by");
        Err(problem.suggesting(closest(name, columns.iter().map(String::as_str))).of_usage())
    }

    /// What to say of each flag that lacks another word.
    fn lone_flags(&self, is_said: IsSaid) -> Vec<String> {
        let says_any = |words: &[Word]| words.iter().any(|&word| is_said(word));
        let (quantity, product) = (self.flag(W::Quantity), self.flag(W::Product));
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
                !is(&["pure_endowment"]) || self.flag(W::Frequency) == "1",
                "has no meaning for a pure endowment; for its premiums, use premium_frequency",
            ),
            (
                W::DeathMortality,
                !is(&["annuity", "pure_endowment"]),
                "applies only to a benefit on death",
            ),
            (
                W::ForceMethod,
                quantity == "force" || is_said(W::AnnuityMethod),
                "applies only to the quantity `force`, and to annuity_method `woolhouse`",
            ),
            (
                W::Radix,
                is_of_table || says_any(&[W::RoundLx, W::RoundColumns]),
                "applies only to a life table, and with round_lx or round_columns",
            ),
        ];
        let of_second_life = Word::ALL.iter().filter(|word| word.of_first_life().is_some());
        let has_second = says_any(&[W::Age2, W::BirthDate2]);
        needs
            .into_iter()
            .chain(PARTNERS.map(|(word, partners, rule)| (word, says_any(partners), rule)))
            .chain(
                of_second_life
                    .map(|&word| (word, has_second, "applies only with age2 or birth_date2")),
            )
            .filter(|&(word, is_used, _)| !is_used && !self.flag(word).is_empty())
            .map(|(word, _, rule)| format!("{}: {rule}", word.name()))
            .collect()
    }
}

impl Assumptions {
    /// Refuses an idle flag of one question, and notes those that count only in other figures.
    pub(super) fn check_flags_of_question(&self) -> Outcome<()> {
        let settings = &self.settings;
        let is_said = |word| settings.says(word);
        let sheet = settings.rows_words.iter().find(|(word, _)| word == "sheet");
        let sheet = sheet.map(|_| "sheet: chooses within a workbook, and none is named".to_owned());
        let idle = settings.lone_flags(&is_said).into_iter().chain(sheet);
        if let Some(fault) = idle.chain(self.idle_curve_flags()).next() {
            return Err(Problem::new(fault).of_usage());
        }
        let asked = quantity(&settings.flag(W::Quantity));
        let is_reserve =
            matches!(asked, Ok((Q::Figure | Q::RetrospectiveReserve | Q::RecursiveReserve, _)));
        if !is_reserve && !settings.flag(W::ReserveFloor).is_empty() {
            self.library.note("reserve_floor: counts only in reserves".to_owned());
        }
        match asked {
            Ok((Q::Loss, _)) => self.note_uncounted(&[], "gross-loss", &is_said),
            Ok((Q::GrossLoss, _)) => self.note_uncounted(&[Figure::GrossReserve], "", &is_said),
            Ok((
                Q::RetrospectiveReserve | Q::RecursiveReserve | Q::Fund | Q::ContractsNeeded,
                _,
            )) => {
                self.note_uncounted(&[], "it with a charged gross premium", &is_said);
            }
            Ok((_, Some(code))) if !is_said(W::Principle) => {
                let figure = Figure::from_code(code as u32);
                self.note_uncounted(figure.as_slice(), "gross-premium or gross-reserve", &is_said);
            }
            _ => {}
        }
        Ok(())
    }

    /// Notes the flags that no row of a policy file can use.
    pub(crate) fn note_lone_flags(&self, is_said: IsSaid) {
        self.settings.lone_flags(is_said).into_iter().for_each(|note| self.library.note(note));
    }

    /// Notes the flags that none of these figures allows for. `gross` is how to ask for one that
    /// allows for expenses.
    pub(crate) fn note_uncounted(&self, figures: &[Figure], gross: &str, is_said: IsSaid) {
        use Figure as F;
        let shows = |some: &[Figure]| some.iter().any(|figure| figures.contains(figure));
        let is_gross = shows(&[F::GrossPremium, F::PvExpenses, F::GrossReserve, F::ExpenseReserve])
            || (is_said(W::ChargedPremium) && self.settings.flag(W::ChargedAs) != "net");
        let surrenders = is_said(W::Lapses) || shows(&[F::SurrenderValue, F::PaidUpAmount]);
        let uses: [(&[Word], _, _); 3] = [
            (
                EXPENSES,
                is_gross,
                format!("expenses count only in the gross figures; ask for {gross}"),
            ),
            (
                &[W::Surrender],
                surrenders,
                "counts only with lapses, and in surrender_value and paid_up_amount".into(),
            ),
            (
                &[W::Zillmer],
                surrenders || shows(&[F::ZillmerReserve]),
                "counts only in zillmer_reserve and in surrender values".into(),
            ),
        ];
        for (words, is_used, rule) in uses {
            let given = words.iter().find(|&&word| !self.settings.flag(word).is_empty());
            if let Some(word) = given.filter(|_| !is_used) {
                self.library.note(format!("{}: {rule}", word.name()));
            }
        }
    }

    /// What holds of the flags for any job, once it has run.
    pub(super) fn idle_notes(&self) -> impl Iterator<Item = String> {
        let Settings { flags, file, .. } = &self.settings;
        let of_pricing_only = flags.keys().filter(|key| !key.is_valuation).filter_map(|key| {
            let own = Key::of_valuation(key.word)?;
            (file.words.contains_key(&own) && !flags.contains_key(&own)).then(|| {
                format!("{key}: sets only the pricing basis, as [valuation] has its own; --valuation {key}=… replaces that")
            })
        });
        of_pricing_only.chain(self.idle_curve_flags())
    }

    fn idle_curve_flags(&self) -> impl Iterator<Item = String> {
        let [.., of_curve] = &self.settings.sources;
        let is_idle = !self.library.has_curves.load(Ordering::Relaxed);
        let idle = of_curve.iter().filter(move |_| is_idle);
        idle.map(|(word, _)| format!("{word}: applies only to a curve, and none is named"))
    }
}

/// A year given as a flag to a mortality without generations suggests a forgotten projection.
pub(super) fn note_idle_years<'a>(
    words: &BTreeMap<Key, Text>,
    sides: impl Iterator<Item = &'a Side>,
    library: &Library,
) {
    let tables: Vec<_> =
        sides.flat_map(|side| side.tables.iter().flatten().chain(&side.unrounded)).collect();
    let Some(table) =
        tables.first().filter(|_| tables.iter().all(|table| !table.model.outline().generational))
    else {
        return;
    };
    for word in [Word::BirthYear, Word::CalendarYear] {
        if words.get(&word.into()).is_some_and(|text| matches!(text.from, Provenance::Typed)) {
            library.note(format!(
                "{}: has no effect, because {} is the same for every generation",
                word.name(),
                table.name
            ));
        }
    }
}
