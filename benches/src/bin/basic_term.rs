//! lifelib's BasicTerm_M and BasicTerm_ME: term policies projected monthly, with lapses, commission and expenses.
//!
//! `basic_term FOLDER` reads the files that `basic_term.py` exports there. It prints each model point's
//! present value of net cash flow, and on standard error the seconds that they took. BasicTerm_ME, whose
//! points are in force or to be sold later, has them in `existing.csv`.

use std::collections::BTreeMap;
use std::hint::black_box;
use std::path::Path;

use viager_benches::{Outcome, nanoseconds_each};
use viager_core::mortality::{Closure, SelectTable, Table};
use viager_core::{
    Amounts, Basis, Conventions, FlowKind, Fractional, Frequency, Leg, Per, Periods, Policy,
    PremiumKind, PremiumPer, Rate, Role, Rounding, RoundingMode,
};

const SELECT_YEARS: usize = 5;
const LAPSES: [f64; 5] = [0.10, 0.08, 0.06, 0.04, 0.02];
const ACQUISITION: f64 = 300.0;
const MAINTENANCE: f64 = 60.0;
const INFLATION: f64 = 0.01;
const LOADING: f64 = 0.5;

struct Inputs {
    /// An age at entry, a term and a sum assured.
    points: Vec<[f64; 3]>,
    /// For each of them: its count, its months since issue and its monthly premium.
    existing: Option<Vec<[f64; 3]>>,
    /// An attained age, then its rate in each select year and its ultimate rate.
    mortality: Vec<[f64; SELECT_YEARS + 2]>,
    /// The spot rate for the payments of each year.
    spot_rates: Vec<[f64; 1]>,
}

/// The present values of the cash flows of one age at entry, up to the end of some year.
#[derive(Clone, Copy, Default)]
struct Factors {
    /// For a sum assured of 1.
    claims: f64,
    /// For premiums of 1 a year.
    premiums: f64,
    expenses: f64,
}

fn main() -> Outcome<()> {
    let folder = std::env::args_os().nth(1).ok_or("usage: basic_term FOLDER")?;
    let folder = Path::new(&folder);
    let existing = folder.join("existing.csv");
    let inputs = Inputs {
        points: read(&folder.join("points.csv"))?,
        existing: existing.exists().then(|| read(&existing)).transpose()?,
        mortality: read(&folder.join("mortality.csv"))?,
        spot_rates: read(&folder.join("spot_rates.csv"))?,
    };
    let values = net_values(&inputs)?;
    eprintln!("{}", 1e-9 * nanoseconds_each(1, 20, || drop(black_box(net_values(&inputs)))));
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
    let mut conventions = Conventions::default();
    conventions.fractional = Fractional::ConstantForce;
    conventions.lapse_frequency = Frequency::MONTHLY;
    conventions.surrender = Some(0.0);
    conventions.expenses.initial_per_policy = ACQUISITION;
    let basis = Basis::new(&table, &Rate::ZERO).with_lapses(&LAPSES).with_conventions(&conventions);

    if let Some(existing) = &inputs.existing {
        let discount = discount_factors(&inputs.spot_rates)?;
        let points = inputs.points.iter().zip(existing);
        return points
            .map(|(&point, &now)| existing_value(&basis, point, now, &discount))
            .collect();
    }

    // All the points of one age share a projection, over the longest term.
    let longest = inputs.points.iter().map(|&[_, term, _]| term as usize).max().unwrap_or(0);
    let discount = discount_factors(inputs.spot_rates.get(..longest).ok_or("too few spot rates")?)?;
    let mut by_age: BTreeMap<u64, Vec<Factors>> = BTreeMap::new();
    let to_the_cent = Rounding::decimals(2, RoundingMode::HalfEven);
    let value = |&[age, term, amount]: &[f64; 3]| {
        let years = by_age.entry(age.to_bits()).or_default();
        if years.is_empty() {
            *years = project(&basis, age, &discount)?;
        }
        let Factors { claims, premiums, expenses } = years[term as usize - 1];
        let (claims, commission) = (amount * claims, years[0].premiums);
        let monthly = to_the_cent.apply((1.0 + LOADING) * claims / (12.0 * premiums))?;
        Ok(12.0 * monthly * (premiums - commission) - claims - expenses)
    };
    inputs.points.iter().map(value).collect()
}

/// The value of a point of BasicTerm_ME, whose expenses inflate from the valuation date.
fn existing_value(basis: &Basis, point: [f64; 3], now: [f64; 3], discount: &[f64]) -> Outcome<f64> {
    let ([age, term, amount], [count, months, premium]) = (point, now);
    let legs = legs((1.0 + INFLATION).powf(-months / 12.0));
    let mut policy = policy(age, term, &legs, 12.0 * premium).with_amount(amount);
    (policy.duration, policy.starts_in) = (months.max(0.0) / 12.0, (-months).max(0.0) / 12.0);
    policy.premiums.commission = &[1.0, 0.0];
    let mut value = 0.0;
    basis.appraise(&policy)?.flows(PremiumKind::Gross, Frequency::MONTHLY, &mut |flow| {
        let sign = if flow.kind == FlowKind::Premium { count } else { -count };
        value += sign * flow.expected() * discount[flow.period(Frequency::MONTHLY) as usize];
    })?;
    Ok(value)
}

/// The cover, and an upkeep that is so many times MAINTENANCE at issue.
fn legs(times: f64) -> [Leg<'static>; 2] {
    let inflating = Amounts::LEVEL.with_growth(INFLATION).with_steps(Frequency::MONTHLY);
    let upkeep =
        Leg::annuity().with_role(Role::Expense).per(Per::Policy).times(times * MAINTENANCE);
    [Leg::on_death(), upkeep.with_amounts(inflating)]
}

fn policy<'a>(age: f64, term: f64, legs: &'a [Leg<'a>], yearly_premium: f64) -> Policy<'a> {
    let mut policy = Policy::of_legs(age, legs)
        .with_term(term)
        .with_frequency(Frequency::MONTHLY)
        .with_premium_frequency(Frequency::MONTHLY);
    policy.premiums.charged = Some(yearly_premium);
    policy.premiums.charged_as = Some(PremiumKind::Gross);
    policy.premiums.charged_per = Some(PremiumPer::Year);
    policy
}

/// The factors up to the end of each year. lifelib discounts every flow from the start of its month.
fn project(basis: &Basis, age: f64, discount: &[f64]) -> Outcome<Vec<Factors>> {
    let (legs, months) = (legs(1.0), discount.len());
    let (policy, mut flows) =
        (policy(age, (months / 12) as f64, &legs, 1.0), MonthlyFlows::new(months));
    basis.appraise(&policy)?.project(PremiumKind::Gross, Frequency::MONTHLY, &mut flows)?;
    let add_year = |sum: &mut Factors, year: usize| {
        let value = |flows: &[f64]| {
            (12 * year..12 * year + 12).map(|month| flows[month] * discount[month]).sum::<f64>()
        };
        sum.claims += value(&flows.claims);
        sum.premiums += value(&flows.premiums);
        sum.expenses += value(&flows.expenses);
        Some(*sum)
    };
    Ok((0..months / 12).scan(Factors::default(), add_year).collect())
}

/// What is expected in each month, as `viager project` adds it up.
struct MonthlyFlows {
    claims: Vec<f64>,
    premiums: Vec<f64>,
    expenses: Vec<f64>,
    present_values: Vec<f64>,
}

impl MonthlyFlows {
    fn new(months: usize) -> Self {
        let [claims, premiums, expenses, present_values] = [(); 4].map(|()| vec![0.0; months]);
        Self { claims, premiums, expenses, present_values }
    }
}

impl Periods for MonthlyFlows {
    fn sums(&mut self, kind: FlowKind, first: usize, count: usize) -> [&mut [f64]; 2] {
        let flows = match kind {
            FlowKind::Premium => &mut self.premiums,
            FlowKind::Expense => &mut self.expenses,
            _ => &mut self.claims,
        };
        [&mut flows[first..first + count], &mut self.present_values[first..first + count]]
    }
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
