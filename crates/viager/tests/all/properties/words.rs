//! Changing any word moves some figure, or is refused.
//!
//! The policies are such that all of their words could count: they are valued at issue and later,
//! on a select table by cohort that ends within the cover, with lapses and expenses.

use std::collections::BTreeSet;

use viager::internal::words_filled_in_vain;
use viager::{Assumptions, Takes, Topic, Word};

use super::cases::*;

/// For the words that take no name: texts to try. A word of the second life takes the first's.
const TEXTS: &str = "mortality=be-mr death_mortality=be-mk payout_mortality=be-fr interest=4% \
    lapses=9% printed_columns=printed.csv round_lx=-2 round_columns=-1 \
    age=60.75 reversion=40% duration=3.25 birth_year=1970 calendar_year=2030 since_selection=1 \
    rating=150% qx_factor=80% added_force=1% age_shift=-2 \
    amount=70000 term=11 deferral=2 frequency=2 guarantee=3 growth=3% steps=2 cap=3 \
    amounts=1;1;2;2;3;3;4;4;5;5;6;6 cause=2 count=3 \
    premium_term=5 premium_frequency=2 premium_growth=3% premium_weights=1;1;2;2;3;3;4;4;5;5;6;6 \
    charged_premium=3000 \
    valuation_date=2023-11-20 issue_date=2019-11-20 birth_date=1959-11-20 first_payment_date=2027-11-20 \
    probability=80% order=3 loading=2 other_deferral=3 other_term=4 observed_deaths=1;0 \
    death_times=0.5 model=sickness state=sick time_in_state=0.25 to_state=sick threshold=0.5 earned_interest=6%;7% \
    initial_per_policy=300 initial_per_premium=30% initial_per_amount=2% renewal_per_policy=70 \
    renewal_per_premium=5% renewal_per_amount=0.2% claim_per_policy=170 claim_per_amount=1% \
    expense_inflation=4% radix=1000 lapse_frequency=2 surrender=70% zillmer=3% premium_loading=4% \
    round_factor=1 round_premium=-2 round_reserve=-2 \
    declared_bonus=5000 indexation=3%;2% starts_in=0.5 commission=20%;2% clawback=50%;25%;10%;10%;10% \
    surrender_charge=5%;4% altered_at=1 former_amount=80000 former_term=10 former_premium_term=6 \
    former_premium=7000 former_bonus=700 carried_reserve=9000 paid_in=1000 alteration_charge=60 \
    premiums_resume=4 indexation_date=2020-07-01 alteration_date=2021-03-10 margin=5% risk_discount=9% \
    expense_frequency=4 renewal_per_reserve=0.2% initial_per_premium_sum=2.5% paid_up_per_amount=0.3% \
    zillmer_per_premium_sum=2% zillmer_years=5 bonus_rate=1% terminal_bonus=10%";

/// Policies for the words that all the random ones refuse. Each word must move a figure somewhere.
const SPECIAL: [&str; 15] = [
    "product=endowment term=12 age=60 mortality=be-mr duration=3 altered_at=2 carried_reserve=12000",
    "product=income term=8 age=62 mortality=be-mr duration=2 state=sick time_in_state=2",
    "product=endowment term=12 age=60 mortality=be-mr duration=3 altered_at=2 former_term=9 \
     declared_bonus=1000 former_bonus=500 bonus_rate=2% bonus_kind=simple",
    "product=endowment term=12 age=60 mortality=be-mr duration=3 altered_at=2 former_premium=6000 charged_as=net",
    "product=endowment term=12 mortality=be-mr birth_date=1960-01-01 issue_date=2019-03-10 \
     valuation_date=2023-12-31 alteration_date=2022-03-10 former_amount=50000",
    "product=annuity deferral=6 mortality=be-mr birth_date=1960-01-01 issue_date=2020-03-10 \
     valuation_date=2023-12-31 indexation=2% index_in_deferral=true charged_premium=9000 charged_as=net",
    "product=endowment term=8 premium_term=4 age=60 mortality=be-mr renewal_per_amount=0.1%",
    "product=term term=12 age=60 mortality=be-mr duration=1 commission=50% lapses=10%",
    "product=income term=8 age=62 mortality=be-mr duration=2 state=well time_in_state=2",
    "product=term term=12 age=62 mortality=be-mr amount_at=issue duration=2 frequency=4 pattern=increasing",
    "product=term term=8 age=62 mortality=rates.csv#column=qx duration=2 round_lx=-3 round_columns=-2",
    "product=term term=8 age=62 mortality=rates.csv#column=qx duration=2 frequency=4 premium_frequency=4 \
     annuity_method=woolhouse",
    "product=term term=2 age=60 mortality=be-mr",
    "product=term term=2 age=60 mortality=exits.csv",
    "product=annuity mortality=be-mr status=joint birth_date=1957-08-14 birth_date2=1960-01-31 \
     issue_date=2020-03-10 valuation_date=2023-12-31",
];

/// Switches that let a row be valued which otherwise is not. The command line's tests have them.
const PERMISSIONS: [Word; 2] = [Word::NewBusiness, Word::SolveAmount];

const QUESTIONS: [&str; 15] = [
    "quantity=survival term=12",
    "quantity=death deferral=1 term=11.5",
    "quantity=lifetime",
    "quantity=curtate-lifetime statistic=sd",
    "quantity=deaths count=50 term=12",
    "quantity=deaths-covariance count=50 term=12 other_deferral=2 other_term=11",
    "quantity=insurance interest=2% frequency=4",
    "quantity=endowment interest=2% term=13 frequency=4 statistic=moment order=2",
    "quantity=pure-endowment interest=2% term=12.5",
    "quantity=annuity interest=2% frequency=4",
    "quantity=reserve product=term term=5 interest=2% duration=1",
    "quantity=loss product=whole-life interest=2% statistic=quantile probability=60%",
    "quantity=premium product=whole-life interest=2% principle=standard-deviation loading=0.1",
    "quantity=premium product=whole-life interest=2% principle=portfolio count=100 probability=60%",
    "quantity=fund product=term term=2 interest=2% count=100 premium_term=single observed_deaths=0;2",
];

/// Texts that differ from what the word holds now, and from its default.
fn changes(word: Word, key: &str, policy: &Words) -> Vec<String> {
    let texts = match word.takes() {
        Takes::Name => word.names().iter().map(|name| name.text.to_owned()).collect(),
        _ => vec![words(TEXTS).remove(word.of_first_life().unwrap_or(word).name()).expect(key)],
    };
    texts.into_iter().filter(|text| policy.get(key) != Some(text)).collect()
}

/// Each word, and each word of a basis as the valuation's own.
fn keys() -> impl Iterator<Item = (Word, String)> {
    let asked = [Word::Quantity, Word::Figure];
    Word::ALL.iter().filter(move |word| !asked.contains(word)).flat_map(|&word| {
        let is_of_basis =
            [Topic::Basis, Topic::Expenses, Topic::Conventions].contains(&word.topic());
        let own = is_of_basis.then(|| format!("valuation_{}", word.name()));
        [Some(word.name().to_owned()), own].into_iter().flatten().map(move |key| (word, key))
    })
}

/// A policy at issue and later.
fn policy(draw: &mut Draw, product: &str) -> Vec<Words> {
    let mut policy = words(&format!(
        "{product} {EXPENSES} amount=100000 mortality=cohorts closure=repeat interest=2% \
         lapses=6% surrender=90% zillmer=1%"
    ));
    draw.add(&mut policy, &["", "valuation_interest=curve"]);
    draw.add(&mut policy, &["premium_frequency=4", "premium_frequency=12"]);
    draw.add(&mut policy, &["", "charged_premium=9000 charged_as=gross charged_per=year"]);
    if !["pure-endowment", "fixed-date"].contains(&&*policy["product"]) {
        draw.add(&mut policy, &["frequency=4", "frequency=12"]);
    }
    let has_second = policy.contains_key("age2");
    if !has_second && draw.one_of(&[false, true]) {
        policy.extend(words("birth_date=1957-08-14 issue_date=2020-03-10"));
        let on = |day| with(&policy, &format!("valuation_date={day}"));
        return vec![on("2020-03-10"), on("2023-12-31")];
    }
    draw.add(&mut policy, &["age=62 birth_year=1960", "age=62.3 birth_year=1958"]);
    policy.extend(has_second.then(|| ("birth_year2".into(), "1961".into())));
    vec![with(&policy, "duration=0"), with(&policy, "duration=3.6")]
}

fn calc(basis: &Assumptions, words: &Words) -> Result<f64, String> {
    let words: Vec<_> = words.iter().map(|(word, text)| (word.as_str(), text.as_str())).collect();
    basis.calc(&words).map_err(|problem| problem.to_string())
}

fn is_refused_for(word: Word, answer: Result<f64, String>) -> bool {
    answer.is_err_and(|refusal| refusal.contains(word.name()))
}

/// Whether more texts did nothing than the one name that is the word's default.
fn is_too_many(idle: &[String], word: Word, is_given: bool) -> bool {
    idle.len() > usize::from(word.takes() == Takes::Name && !is_given)
}

/// A basis file with a word in one of the sections where it may stand, and rows that leave it to the file.
fn moved_to_file(draw: &mut Draw, rows: &[Words], key: &str, text: &str) -> (String, Vec<Words>) {
    let file = match key.strip_prefix("valuation_").filter(|&word| word != "date") {
        Some(word) => format!("{BASIS}[valuation]\n{word} = \"{text}\""),
        None => {
            let product = format!("\n{} = {{ ", rows[0]["product"]);
            match BASIS.contains(&product) && key != "product" && draw.one_of(&[false, true]) {
                true => BASIS.replace(&product, &format!("{product}{key} = \"{text}\", ")),
                false => format!("{BASIS}[pricing]\n{key} = \"{text}\""),
            }
        }
    };
    let mut rows = rows.to_vec();
    rows.iter_mut().for_each(|row| drop(row.remove(key)));
    (file, rows)
}

#[test]
fn every_word_of_a_policy_moves_a_figure_or_is_refused() {
    let (basis, mut draw) = (load(BASIS).unwrap(), Draw::new());
    let exempt: Vec<_> = words_filled_in_vain().into_iter().map(|(word, _)| word).collect();
    // The words of a question are no columns of a policy file.
    let keys: Vec<_> = keys()
        .filter(|(word, _)| word.topic() != Topic::Question && !PERMISSIONS.contains(word))
        .collect();
    let (mut faults, mut unmoved) =
        (Vec::new(), BTreeSet::from_iter(keys.iter().map(|key| key.0.name())));
    let random = PRODUCTS.map(|product| (policy(&mut draw, product), true));
    let special =
        SPECIAL.map(|policy| (vec![with(&words("amount=100000 interest=2%"), policy)], false));
    for (rows, is_random) in random.into_iter().chain(special) {
        let figures = figures_of(&basis, &rows);
        let before = value(&basis, &rows, &figures);
        let usual_before = value(&basis, &rows[rows.len() - 1..], "");
        assert!(before.is_ok(), "{}: {before:?}", spelled(&rows[0]));
        for (word, key) in &keys {
            if !is_random && !unmoved.contains(word.name()) {
                continue;
            }
            let mut idle = Vec::new();
            for text in changes(*word, key, &rows[0]) {
                let changed: Vec<_> =
                    rows.iter().map(|row| with(row, &format!("{key}={text}"))).collect();
                // Most words move one of the usual figures, which cost less than all of them.
                let usual = value(&basis, &changed[changed.len() - 1..], "");
                let (figures, changed, after, is_idle) = if counts(&usual_before, &usual) {
                    ("", &changed[changed.len() - 1..], usual, false)
                } else {
                    let all = value(&basis, &changed, &figures);
                    let is_idle = !counts(&before, &all);
                    (figures.as_str(), &changed[..], all, is_idle)
                };
                if is_idle {
                    // An extract may fill a word in vain only where it is refused if typed.
                    let mut typed = with(&changed[0], "quantity=reserve");
                    typed.retain(|other, _| other == key || other != "claim_per_policy");
                    if !exempt.contains(word) || !is_refused_for(*word, calc(&basis, &typed)) {
                        idle.push(text);
                    }
                } else if after.is_ok()
                    && (unmoved.remove(word.name()) || draw.one_of(&[0, 1, 2, 3]) == 0)
                {
                    let (file, rows) = moved_to_file(&mut draw, changed, key, &text);
                    let from_file = load(&file).and_then(|basis| value(&basis, &rows, figures));
                    if from_file.is_ok() && counts(&after, &from_file) {
                        faults.push(format!(
                            "{key}={text} does nothing to FILE {}",
                            spelled(&rows[0])
                        ));
                    }
                }
            }
            // This expense is for policies whose premiums end before their cover does.
            let is_for_all = *word != Word::PaidUpPerAmount;
            if is_random && is_for_all && is_too_many(&idle, *word, rows[0].contains_key(key)) {
                faults.push(format!("{key}={idle:?} does nothing to {}", rows[0]["product"]));
            }
        }
    }
    faults.extend(unmoved.iter().map(|word| format!("{word} does nothing to ANY")));
    assert_none(&faults);
}

#[test]
fn every_word_of_a_question_moves_its_answer_or_is_refused() {
    let (basis, mut faults) = (load(BASIS).unwrap(), Vec::new());
    let lives = words(
        "age=62.25 duration=0.5 mortality=cohorts birth_year=1958 closure=repeat fractional=constant-force",
    );
    for question in QUESTIONS {
        let is_of_product = question.contains("product=");
        let question = with(
            &if is_of_product { words("age=62 mortality=be-mr") } else { lives.clone() },
            question,
        );
        let before = calc(&basis, &question)
            .unwrap_or_else(|refusal| panic!("{}: {refusal}", spelled(&question)));
        // The other words of a product count in some of its figures, as the test above shows.
        for (word, key) in
            keys().filter(|(word, _)| !is_of_product || word.topic() == Topic::Question)
        {
            let is_idle = |text: &String| {
                let after = calc(&basis, &with(&question, &format!("{key}={text}")));
                after.is_ok_and(|after| !differ(before, after))
            };
            let idle: Vec<_> = changes(word, &key, &question).into_iter().filter(is_idle).collect();
            if is_too_many(&idle, word, question.contains_key(&key)) {
                faults.push(format!("{key}={idle:?} does nothing to {}", question["quantity"]));
            }
        }
    }
    assert_none(&faults);
}
