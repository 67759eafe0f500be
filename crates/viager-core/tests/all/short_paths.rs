//! The short paths of prepared columns, each on the policies that it is for: the list of factors,
//! and the blends under uniform deaths.

use std::cell::Cell;

use proptest::prelude::*;
use proptest::sample::select;
use viager_core::mortality::{Closure, Mortality, SULT, Table};
use viager_core::{
    AnnuityMethod, Basis, Cells, Column, Conventions, Error, Figure, Fractional, Frequency,
    InsuranceMethod, Life, Name, Policy, Prepared, Request, ReserveInterpolation, Rounding,
    RoundingMode, Scope, Status, Word,
};

use crate::prepared::{Spoilable, prepare, worst_error};
use crate::samples::*;
use crate::support::{ENDLESS, basis, conventions, every, rate, seeded};

fn any_table() -> impl Strategy<Value = &'static Sample> {
    let names = [
        "table", "table", "select", "cohorts", "improved", "shifted", "next-age", "last-age",
        "repeat", "refuse", "long", "cliff",
    ];
    select(names.map(sample_named).to_vec())
}

fn any_interest() -> impl Strategy<Value = f64> {
    prop_oneof![4 => usual_interest(), 1 => select(&[-0.5, -0.1, 1.5][..])]
}

fn any_discrete_frequency() -> impl Strategy<Value = Frequency> {
    select(&[1.0, 2.0, 3.0, 4.0, 12.0][..]).prop_map(every)
}

#[test]
fn blends_agree_with_the_recursion_on_and_beside_birthdays_and_payment_dates() {
    let (valued, looked_up) = (Cell::new(0), Cell::new(0));
    let nudge =
        || select(&[0.0, 0.0, 1e-15, -1e-14, 2e-14, 1e-11, -9e-10, 1.5e-9, -3e-9, 1e-6][..]);
    let policies = prop::collection::vec((any_policy(20..100), nudge(), nudge()), 30);
    let frequencies = (any_discrete_frequency(), any_discrete_frequency());
    // Just before a cliff, the age's own last digit moves a figure by more than the tolerance.
    let tables = any_table().prop_filter("a cliff", |table| table.name != "cliff");
    proptest!(seeded(150), |(table in tables, interest in any_interest(), (benefits, premiums) in frequencies, policies in policies)| {
        let scope = Scope::YEARLY.with_frequency(benefits)?.with_frequency(premiums)?;
        let (mortality, scope) = (&*table.mortality, scope.with_birth_years(1951..=1951));
        let columns = Spoilable::new(prepare(mortality, interest, scope).columns());
        let prepared = Prepared::from_columns(mortality, rate(interest), scope, &columns)?;
        for (mut policy, to_age, to_duration) in policies {
            policy = policy.with_frequency(benefits).with_premium_frequency(premiums);
            policy.first = Life::aged(policy.first.age + to_age).born_in(1951);
            (policy.duration, policy.guarantee) = (policy.duration + to_duration, 0.0);
            // So does the duration's, in the last seconds of cover.
            if (1e-9..1e-6).contains(&(policy.deferral + policy.term - policy.duration)) {
                continue;
            }
            match (prepared.basis().value(&policy), basis(mortality, interest).value(&policy)) {
                (Ok(found), Ok(expected)) => {
                    let error = worst_error(found, expected, policy.amount);
                    prop_assert!(error <= 1e-12, "{found:?} is not {expected:?} for {policy:?}");
                    let reserve = || prepared.basis().value(&policy).map(|found| found.reserve);
                    valued.update(|count| count + 1);
                    looked_up.update(|count| count + u32::from(columns.give(reserve)));
                }
                (found, expected) => prop_assert_eq!(found, expected, "for {:?}", policy),
            }
        }
    });
    let (valued, looked_up) = (valued.get(), looked_up.get());
    assert!(valued >= 3000 && 2 * looked_up >= valued, "{looked_up} of {valued} were looked up");
}

#[test]
fn no_short_path_passes_over_a_convention() {
    let cents = Some(Rounding::decimals(2, RoundingMode::HalfUp));
    let changes: [&dyn Fn(&mut Conventions); 15] = [
        &|it| it.fractional = Fractional::Balducci,
        &|it| it.annuity_method = AnnuityMethod::Traditional,
        &|it| it.insurance_method = InsuranceMethod::Accelerated,
        &|it| it.reserve_interpolation = ReserveInterpolation::Linear,
        &|it| it.reserve_interpolation = ReserveInterpolation::LinearUnearned,
        &|it| it.reserve_floor = true,
        &|it| it.premium_loading = Some(0.04),
        &|it| it.round_factor = cents,
        &|it| it.round_premium = cents,
        &|it| it.round_reserve = cents,
        &|it| it.zillmer = Some(0.03),
        &|it| it.surrender = Some(0.9),
        &|it| it.expenses.initial_per_amount = 0.03,
        &|it| it.expenses.renewal_per_premium = 0.05,
        &|it| it.expenses.claim_per_policy = 100.0,
    ];
    let monthly = Policy::endowment(40.0, 20.0)
        .with_amount(1000.0)
        .with_frequency(Frequency::MONTHLY)
        .with_premium_frequency(Frequency::MONTHLY);
    let policies = [
        Policy::endowment(40.0, 20.0).with_amount(1000.0),
        Policy::annuity(50.4).with_deferral(15.0).with_amount(1000.0),
        monthly,
        monthly.with_second(Life::aged(37.0), Status::Joint),
    ];
    let scope = Scope::YEARLY.with_frequency(Frequency::MONTHLY).unwrap();
    let prepared = prepare(&*TABLE, 0.03, scope);
    for (number, change) in changes.into_iter().enumerate() {
        let [fast, summed] = [prepared.basis(), basis(&*TABLE, 0.03)]
            .map(|basis| basis.with_conventions(conventions(change)));
        for policy in [0.0, 5.0, 5.4].map(|now| policies.map(|it| it.with_duration(now))).concat() {
            let figures = |basis: Basis| {
                let figure = |name: &Name| Figure::from_code(name.value as u32).unwrap();
                let all = Figure::NAMES.iter().map(|name| basis.figure(&policy, figure(name)));
                let usual =
                    [basis.value(&policy).map(|it| it.reserve), basis.expected_value(&policy)];
                all.chain(usual).collect::<Vec<_>>()
            };
            for pair in figures(fast).into_iter().zip(figures(summed)) {
                let agree = match pair {
                    (Ok(found), Ok(expected)) => (found - expected).abs() < 1e-9,
                    (found, expected) => found == expected,
                };
                assert!(agree, "change {number} gives {pair:?} for {policy:?}");
            }
        }
    }
}

/// Each row's bits, or its refusal.
fn batch(basis: &Basis, columns: &[Column], rows: usize) -> Vec<Result<[u64; 3], String>> {
    let [mut a, mut b, mut c] = [(); 3].map(|()| vec![f64::NAN; rows]);
    let mut figures =
        [(Figure::Premium, &mut a[..]), (Figure::PvBenefits, &mut b), (Figure::Reserve, &mut c)];
    let mut faults = vec![None; rows];
    let mut note = |row: usize, error: Error| faults[row] = Some(error.to_string());
    basis.value_rows(&Request::default(), columns, &mut figures, &mut note).unwrap();
    let row = |(row, fault): (usize, Option<String>)| {
        assert_eq!(fault.is_some(), [a[row], b[row], c[row]].iter().all(|cell| cell.is_nan()));
        fault.map_or(Ok([a[row], b[row], c[row]].map(f64::to_bits)), Err)
    };
    faults.into_iter().enumerate().map(row).collect()
}

fn one_by_one(basis: &Basis, words: &[(Word, f64)]) -> Result<[u64; 3], String> {
    let value = || {
        let mut request = Request::default();
        words.iter().try_for_each(|&(word, value)| request.set(word, value))?;
        let found = basis.appraise(&request.policy)?;
        let [a, b, c] = [Figure::Premium, Figure::PvBenefits, Figure::Reserve]
            .map(|figure| found.figure(figure));
        Ok([a?, b?, c?].map(f64::to_bits))
    };
    value().map_err(|error: Error| error.to_string())
}

#[test]
fn the_list_of_factors_changes_no_bit_and_no_refusal() {
    const WORDS: [Word; 5] = [Word::Product, Word::Age, Word::Term, Word::Duration, Word::Amount];
    let edges = [-1, 0, 1, 126, 127, 128, 1 << 20, i32::MAX, i32::MIN].map(f64::from);
    let years =
        |most: u8| prop_oneof![12 => (0..most).prop_map(f64::from), 1 => select(edges.to_vec())];
    let product =
        prop_oneof![12 => (1..=5).prop_map(f64::from), 1 => select(&[0.0, 6.0, 129.0, -1.0][..])];
    let amount =
        prop_oneof![12 => 0.0..1e6, 1 => select(&[0.0, -0.0, -1.0, 1e308, ENDLESS, f64::NAN][..])];
    let term = prop_oneof![3 => years(60), 1 => Just(ENDLESS)];
    let rows = prop::collection::vec((product, years(100), term, years(30), amount), 300);
    let short = Table::new(30, vec![0.01; 50], Closure::Refuse).unwrap();
    let bases: [(&dyn Mortality, f64); 3] = [(&SULT, 0.05), (&*TABLE, -0.01), (&short, 0.0)];
    let prepared =
        bases.map(|(table, interest)| prepare(table, interest, Scope::YEARLY.with_batches()));

    proptest!(seeded(30), |(rows in rows, basis in 0..3_usize, as_whole: bool)| {
        let rows: Vec<[f64; 5]> = rows.into_iter().map(Into::into).filter(|row: &[f64; 5]| !as_whole || row[2] != ENDLESS).collect();
        let numbers = [0, 1, 2, 3, 4].map(|at| rows.iter().map(|row| row[at]).collect::<Vec<_>>());
        let whole = numbers.each_ref().map(|cells| cells.iter().map(|&cell| cell as i32).collect::<Vec<_>>());
        let columns = [0, 1, 2, 3, 4].map(|at| match as_whole && WORDS[at] != Word::Amount {
            true => (WORDS[at], Cells::Whole(&whole[at])),
            false => (WORDS[at], Cells::Numbers(&numbers[at])),
        });
        let basis = prepared[basis].basis();
        for (row, found) in rows.iter().zip(batch(&basis, &columns, rows.len())) {
            let words: Vec<_> = WORDS.into_iter().zip(*row).collect();
            prop_assert_eq!(found, one_by_one(&basis, &words), "for {:?}", row);
        }
    });
}
