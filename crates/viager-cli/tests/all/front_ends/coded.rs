//! The calls that take words by their codes, or a policy as plain data, and so have no command line
//! to be held against. The figures are from `tests/faults/libraries.toml`, or are summed here.

#![allow(unsafe_code, reason = "the calls under test take pointers")]

use std::mem::MaybeUninit;
use std::ptr::{null, null_mut};

use viager::{Figure, Policy, Product, Settings, Word};
use viager_capi::*;
use viager_xll::{Function, Value};

use super::c::{Opened, UNSET, call};
use super::{Pairs, inputs};

const PENSION: f64 = 133_637.50;

fn pairs(words: &str) -> Pairs {
    let full = |text: &str| {
        if text.contains(".toml") { inputs().join(text).display().to_string() } else { text.into() }
    };
    words
        .split(' ')
        .map(|pair| pair.split_once('=').unwrap())
        .map(|(name, text)| (name.into(), full(text)))
        .collect()
}

fn opened(words: &str) -> Opened {
    Opened::new(&pairs(words)).unwrap()
}

fn initial<T>(init: unsafe extern "C" fn(*mut T, usize) -> viager_code) -> T {
    let mut made = MaybeUninit::uninit();
    // SAFETY: the call fills the struct, which has the size that it is told.
    unsafe {
        assert_eq!(init(made.as_mut_ptr(), size_of::<T>()), VIAGER_OK);
        made.assume_init()
    }
}

type Words<'a> = &'a [(Word, f64)];

fn settings(words: Words) -> Vec<viager_setting> {
    let setting = |&(word, value)| viager_setting {
        word: word as Word as u32,
        rounding: 0,
        value,
        list: null(),
        count: 0,
    };
    words.iter().map(setting).collect()
}

/// The reserve by `viager_value`.
fn reserve(basis: *const viager_basis, words: Words) -> Result<f64, String> {
    let (settings, mut found) = (settings(words), viager_valuation::default());
    let request = viager_request {
        settings: settings.as_ptr(),
        setting_count: settings.len(),
        ..initial(viager_request_init)
    };
    // SAFETY: the basis has been made, and the other pointers are to locals.
    call(|error| unsafe { viager_value(basis, &request, &mut found, error) })
        .map(|()| found.reserve)
}

/// The reserve by `viager_value_rows`, with a column for each word.
fn reserve_of_row(basis: *const viager_basis, words: Words) -> Result<f64, viager_code> {
    let column = |(word, value): &(Word, f64)| viager_column {
        word: *word as u32,
        reserved: 0,
        numbers: value,
        whole: null(),
    };
    let (columns, mut reserve, mut code) = (Vec::from_iter(words.iter().map(column)), 0.0, 0);
    let output =
        viager_output { figure: Figure::Reserve as u32, reserved: 0, values: &raw mut reserve };
    let defaults = initial(viager_request_init);
    // SAFETY: the basis has been made, and the other pointers are to locals.
    let status = unsafe {
        viager_value_rows(
            basis,
            &defaults,
            1,
            columns.as_ptr(),
            columns.len(),
            &output,
            1,
            &mut code,
            null_mut(),
        )
    };
    match status {
        VIAGER_OK => Ok(reserve),
        VIAGER_ERROR_ROWS => Err(code),
        other => Err(other),
    }
}

fn product(product: Product) -> (Word, f64) {
    (Word::Product, f64::from(product as u8))
}

fn endowment(more: Words) -> Vec<(Word, f64)> {
    [
        &[
            product(Product::Endowment),
            (Word::Age, 40.0),
            (Word::Term, 20.0),
            (Word::Duration, 5.0),
        ],
        more,
    ]
    .concat()
}

#[track_caller]
fn assert_cents(found: f64, expected: f64) {
    assert!((found - expected).abs() < 0.005, "{found} is not {expected}");
}

#[test]
fn no_policy_is_valued_on_an_amount_of_one_by_mistake() {
    let basis = opened("mortality=sult interest=5% charged_as=net");
    let charged = endowment(&[(Word::ChargedPremium, 3000.0)]);
    assert_eq!(reserve(basis.0, &charged), Err("amount: is needed".into()));
    assert_eq!(reserve_of_row(basis.0, &charged), Err(VIAGER_ERROR_MISSING));
    assert_eq!(
        reserve_of_row(basis.0, &endowment(&[(Word::Amount, UNSET)])),
        Err(VIAGER_ERROR_MISSING)
    );
    let no_premium = endowment(&[(Word::Amount, 1e5), (Word::ChargedPremium, UNSET)]);
    assert_eq!(reserve_of_row(basis.0, &no_premium), Err(VIAGER_ERROR_MISSING));
    let blank = pairs("quantity=reserve product=endowment age=40 term=20 amount=");
    assert_eq!(basis.calc(&blank), Err("amount: is needed".into()));
    assert_cents(1e5 * reserve(basis.0, &endowment(&[])).unwrap(), 16_721.12);

    let in_sheet = |name: &str, arguments: &[Value]| Function::named(name).unwrap().call(arguments);
    let policy = |amount| {
        [
            40.0.into(),
            "sult".into(),
            0.05.into(),
            "endowment".into(),
            5.0.into(),
            20.0.into(),
            amount,
        ]
    };
    assert!(matches!(in_sheet("RESERVE", &policy(Value::Missing)), Value::Number(_)));
    assert!(matches!(in_sheet("RESERVE", &policy(Value::Blank)), Value::Error(_)));
    let words =
        "quantity=reserve; product=whole-life; age=40; mortality=sult; interest=5%; amount=";
    assert_eq!(in_sheet("WHY", &["CALC".into(), words.into()]), "amount: is needed".into());
}

#[test]
fn a_plain_policy_takes_the_words_and_the_products_of_its_settings() {
    let value = |words: &str, policy: Policy| {
        let mut settings = Settings::default();
        pairs(words).iter().for_each(|(name, text)| _ = settings.set(name, text).unwrap());
        settings.load().unwrap().value(&policy.with_amount(12_000.0)).map(|found| found.reserve)
    };
    let words = "mortality=sult interest=5% frequency=12 timing=arrears rating=200%";
    // With no premium to come, the reserve is the value of the benefits.
    let paid_up = |words: &str, policy| value(&format!("{words} paid_up=true"), policy);
    assert_cents(paid_up(words, Policy::annuity(65.0)).unwrap(), PENSION);
    assert_cents(
        paid_up(&format!("{words} product=annuity"), Policy::life(65.0)).unwrap(),
        PENSION,
    );
    assert_cents(paid_up("basis=own-annuity.toml", Policy::annuity(65.0)).unwrap(), PENSION);
    let dated = value("mortality=sult interest=5% issue_date=2020-01-01", Policy::annuity(65.0));
    assert!(dated.unwrap_err().message().starts_with("issue_date: "));
}

#[test]
fn a_code_finds_the_product_that_the_basis_file_defines() {
    let basis = opened("basis=own-annuity.toml paid_up=true");
    let pension = [product(Product::Annuity), (Word::Age, 65.0), (Word::Amount, 12_000.0)];
    assert_cents(reserve(basis.0, &pension).unwrap(), PENSION);
    assert_cents(reserve_of_row(basis.0, &pension).unwrap(), PENSION);
}

#[test]
fn the_usual_product_does_not_leak_into_another() {
    let policy = endowment(&[(Word::Amount, 1e5)]);
    let (plain, term) = (
        opened("basis=own-annuity.toml valuation_lapses=5%"),
        opened("basis=own-annuity.toml valuation_lapses=5% product=TRM"),
    );
    // A lapse that pays the whole reserve changes nothing.
    for basis in [&plain, &term] {
        assert_cents(reserve(basis.0, &policy).unwrap(), 16_721.12);
        assert_cents(reserve_of_row(basis.0, &policy).unwrap(), 16_721.12);
    }
}

#[test]
fn a_column_has_the_unit_and_the_codes_of_the_basis_file() {
    let (cents, policy) = (opened("basis=cents.toml"), endowment(&[(Word::Amount, 1e7)]));
    assert_cents(reserve_of_row(cents.0, &policy).unwrap(), 16_721.12);
    let words =
        pairs("quantity=reserve product=endowment age=40 term=20 duration=5 amount=10000000");
    assert_cents(cents.calc(&words).unwrap(), 16_721.12);
    assert!(reserve(cents.0, &policy).unwrap_err().contains("in another unit"));
    let whole = opened("basis=cents.toml map=amount=amount");
    assert_cents(reserve(whole.0, &policy).unwrap() / 100.0, 16_721.12);

    let codes = opened("basis=codes.toml");
    assert_eq!(reserve_of_row(codes.0, &policy), Err(VIAGER_ERROR_INPUT));
    let words =
        pairs("quantity=reserve product=5 timing=2 age=40 term=20 duration=5 amount=100000");
    assert_cents(codes.calc(&words).unwrap(), 16_721.12);
}

#[test]
fn a_quote_on_a_select_table_uses_the_select_rates() {
    let table = "age,1,2,ultimate\n50,0.01,0.02,0.06\n51,0.03,0.04,0.07\n52,0.035,0.045,1\n";
    let folder = crate::support::Folder::with(&[("select.csv", table)]);
    let path = folder.path("select.csv").display().to_string();
    let basis =
        Opened::new(&[pairs("select_rows=issue-age"), vec![("mortality".into(), path)]].concat())
            .unwrap();
    let plain = viager_plain {
        product: Product::Term as u32,
        age: 51,
        term: 2,
        amount: 1e5,
        ..initial(viager_plain_init)
    };
    let (mut mortality, mut prepared) = (MaybeUninit::uninit(), MaybeUninit::uninit());
    let (mortality, prepared) = (mortality.as_mut_ptr(), prepared.as_mut_ptr());
    let (mut storage, mut found, mut rows) = (vec![0.0; 1 << 20], viager_valuation::default(), 0);
    let (start, count, no_age) =
        (storage.as_mut_ptr(), storage.len(), initial(viager_request_init));
    // SAFETY: each pointer is to a local that outlives the calls.
    unsafe {
        let one_path = call(|error| {
            viager_life_table(basis.0, &no_age, start, count, null(), 0, 9, &mut rows, error)
        });
        assert!(one_path.unwrap_err().contains("viager_basis_mortality"));
        call(|error| viager_basis_mortality(basis.0, mortality, error)).unwrap();
        call(|error| viager_prepared_build(mortality, 0.0, null(), start, count, prepared, error))
            .unwrap();
        call(|error| viager_quote(prepared, &plain, &mut found, error)).unwrap();
    }
    assert_cents(found.premium, 1e5 * (0.03 + 0.97 * 0.04) / 1.97);
}

#[test]
fn a_rate_of_one_or_more_is_refused_unless_it_is_meant() {
    let build = |interest, words: Words, large_rates| {
        let (settings, mut basis) = (settings(words), MaybeUninit::uninit());
        let (settings, setting_count) = (settings.as_ptr(), settings.len());
        let parts = viager_basis_parts {
            interest,
            settings,
            setting_count,
            large_rates,
            ..initial(viager_basis_parts_init)
        };
        // SAFETY: the pointers are to locals.
        call(|error| unsafe { viager_basis_build(&parts, basis.as_mut_ptr(), error) })
    };
    let expense = [(Word::InitialPerAmount, 2.5)];
    assert!(build(3.0, &[], 0).unwrap_err().starts_with("interest: 3 is 100% or more"));
    assert!(build(0.03, &expense, 0).unwrap_err().starts_with("initial_per_amount: 2.5 is"));
    assert_eq!(build(3.0, &expense, 1).and(build(0.99, &[], 0)), Ok(()));

    let (basis, growing) =
        (opened("mortality=sult interest=5% amount_at=issue"), endowment(&[(Word::Growth, 2.0)]));
    assert!(reserve(basis.0, &growing).unwrap_err().starts_with("growth: 2 is"));
    assert_eq!(reserve_of_row(basis.0, &growing), Err(VIAGER_ERROR_OUT_OF_RANGE));
}

#[test]
fn a_message_names_a_setting_and_no_flag() {
    let by_sex = opened("basis=../../../benches/closing/basis.toml");
    let message = reserve(by_sex.0, &endowment(&[])).unwrap_err();
    assert!(message.contains("given=\"sex=VALUE\"") && !message.contains("--"), "{message}");
}
