//! lifelib's BasicTerm_M: term policies projected monthly, with lapses, commission and expenses.
//!
//! `basic_term FOLDER` reads the three files that `basic_term.py` exports there. It prints each
//! model point's present value of net cash flow, and on standard error the seconds that they took.

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;
use std::path::Path;
use std::time::Instant;

use viager_core::discount::DiscountFunction;
use viager_core::mortality::{Closure, SelectTable, Table};
use viager_core::{
    Amounts, Basis, Conventions, Figure, Fractional, Frequency, Leg, Per, Policy, PremiumKind,
    PremiumPer, Rate, Role, Rounding, RoundingMode,
};

type Outcome<T> = Result<T, Box<dyn std::error::Error>>;

const SELECT_YEARS: usize = 5;
const LAPSES: [f64; 5] = [0.10, 0.08, 0.06, 0.04, 0.02];
const ACQUISITION: f64 = 300.0;
const MAINTENANCE: f64 = 60.0;
const INFLATION: f64 = 0.01;
const LOADING: f64 = 0.5;

struct Inputs {
    /// An age at entry, a term and a sum assured.
    points: Vec<[f64; 3]>,
    /// An attained age, then its rate in each select year and its ultimate rate.
    mortality: Vec<[f64; SELECT_YEARS + 2]>,
    /// The spot rate for the payments of each year.
    spot_rates: Vec<[f64; 1]>,
}

/// The present values that all policies of one age and term share.
struct Factors {
    /// For a sum assured of 1.
    claims: f64,
    /// For premiums of 1 a year.
    premiums: f64,
    /// The first year's part of those, which is all paid away.
    commission: f64,
    expenses: f64,
}

fn main() -> Outcome<()> {
    let folder = std::env::args_os().nth(1).ok_or("usage: basic_term FOLDER")?;
    let folder = Path::new(&folder);
    let inputs = Inputs {
        points: read(&folder.join("points.csv"))?,
        mortality: read(&folder.join("mortality.csv"))?,
        spot_rates: read(&folder.join("spot_rates.csv"))?,
    };
    let start = Instant::now();
    let values = net_values(&inputs)?;
    eprintln!("{}", start.elapsed().as_secs_f64());
    print!("{}", values.iter().map(|value| format!("{value}\n")).collect::<String>());
    Ok(())
}

/// Rows of numbers, with no header.
fn read<const WIDTH: usize>(path: &Path) -> Outcome<Vec<[f64; WIDTH]>> {
    let row = |line: &str| {
        let numbers = line.split(',').map(str::parse).collect::<Result<Vec<f64>, _>>()?;
        Ok(numbers.try_into().map_err(|_| format!("{line:?} does not have {WIDTH} numbers"))?)
    };
    let rows = || std::fs::read_to_string(path)?.lines().map(row).collect::<Outcome<_>>();
    rows().map_err(|error| format!("{}: {error}", path.display()).into())
}

fn net_values(inputs: &Inputs) -> Outcome<Vec<f64>> {
    let table = select_table(&inputs.mortality)?;
    let by_month = discount_factors(&inputs.spot_rates)?;
    let factor = |time: f64| by_month.get((12.0 * time).round() as usize).map_or(f64::NAN, |&v| v);
    let discount = DiscountFunction::from_issue(&factor, &[]);

    let mut conventions = Conventions::default();
    conventions.fractional = Fractional::ConstantForce;
    conventions.lapse_frequency = Frequency::MONTHLY;
    conventions.surrender = Some(0.0);
    conventions.expenses.initial_per_policy = ACQUISITION;
    let basis = Basis::new(&table, &discount).with_lapses(&LAPSES).with_conventions(&conventions);

    // lifelib discounts a claim from the start of the month of death, not from its end.
    let a_month_sooner: Vec<_> = by_month.windows(2).map(|pair| pair[0] / pair[1]).collect();

    let to_the_cent = Rounding::decimals(2, RoundingMode::HalfEven);
    let mut known = BTreeMap::new();
    let value = |&[age, term, amount]: &[f64; 3]| {
        let factors = match known.entry((age.to_bits(), term.to_bits())) {
            Entry::Occupied(entry) => entry.into_mut(),
            Entry::Vacant(entry) => entry.insert(factors(&basis, &a_month_sooner, age, term)?),
        };
        let claims = amount * factors.claims;
        let monthly = to_the_cent.apply((1.0 + LOADING) * claims / (12.0 * factors.premiums))?;
        Ok(12.0 * monthly * (factors.premiums - factors.commission) - claims - factors.expenses)
    };
    inputs.points.iter().map(value).collect()
}

/// `claims` has the multiple of the sum assured for a death in each month.
fn factors(basis: &Basis, claims: &[f64], age: f64, term: f64) -> Outcome<Factors> {
    let claims = claims.get(..(12.0 * term) as usize).ok_or("a term outlasts the spot rates")?;
    let claims = Amounts::listed(claims).with_steps(Frequency::MONTHLY);
    let inflating = Amounts::LEVEL.with_growth(INFLATION).with_steps(Frequency::MONTHLY);
    let upkeep = Leg::annuity().with_role(Role::Expense).per(Per::Policy).times(MAINTENANCE);
    let legs = [Leg::on_death().with_amounts(claims), upkeep.with_amounts(inflating)];
    let first_year = Policy::term(age, 1.0).with_premium_frequency(Frequency::MONTHLY);
    let mut policy = Policy::of_legs(age, &legs)
        .with_term(term)
        .with_frequency(Frequency::MONTHLY)
        .with_premium_frequency(Frequency::MONTHLY);
    // A gross premium, whatever its size, makes one pass give the expenses too.
    policy.premiums.charged = Some(1.0);
    policy.premiums.charged_as = Some(PremiumKind::Gross);
    policy.premiums.charged_per = Some(PremiumPer::Year);
    let appraisal = basis.appraise(&policy)?;
    Ok(Factors {
        claims: appraisal.figure(Figure::BenefitFactor)?,
        premiums: appraisal.figure(Figure::PremiumFactor)?,
        commission: basis.figure(&first_year, Figure::PremiumFactor)?,
        expenses: appraisal.figure(Figure::PvExpenses)?,
    })
}

/// lifelib's rows go by attained age, and a select table's by age at selection.
fn select_table(rows: &[[f64; SELECT_YEARS + 2]]) -> Outcome<SelectTable<Vec<f64>>> {
    let first_age = rows.first().ok_or("there is no mortality")?[0] as u16;
    let diagonals = rows.windows(SELECT_YEARS);
    let select = diagonals.flat_map(|rows| (0..SELECT_YEARS).map(|year| rows[year][1 + year]));
    let ultimate = rows.iter().map(|row| row[1 + SELECT_YEARS]).collect();
    let ultimate = Table::new(first_age, ultimate, Closure::Refuse)?;
    Ok(SelectTable::new(first_age, SELECT_YEARS as u16, select.collect(), ultimate)?)
}

/// A payment in any month of a year is discounted from issue at that year's spot rate.
fn discount_factors(spot_rates: &[[f64; 1]]) -> Outcome<Vec<f64>> {
    let factor = |month: usize| {
        Ok(Rate::effective(spot_rates[month / 12][0])?.discount_factor(month as f64 / 12.0)?)
    };
    (0..12 * spot_rates.len()).map(factor).collect()
}
