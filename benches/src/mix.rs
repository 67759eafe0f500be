//! A portfolio like a real one: dates, exact ages, monthly premiums, insurances on select tables,
//! pensions on cohort tables, and a tenth of the policies on two lives.

use std::fmt::Write;
use std::ops::RangeInclusive;

use viager_core::calendar::Date;
use viager_core::mortality::{Closure, GenerationalTable, Grid, SelectTable, Table, YearAxis};
use viager_core::{Dates, Frequency, Life, Policy, Product, Status};

use crate::Outcome;

/// The yearly rate of interest.
pub const INTEREST: f64 = 0.025;
/// The ages at issue of the select tables.
pub const SELECT_AGES: RangeInclusive<u16> = 15..=75;
/// The birth years of the cohort tables.
pub const BIRTH_YEARS: RangeInclusive<i32> = 1920..=2012;

const SELECT_YEARS: u16 = 5;
const LAST_AGE: u16 = 120;
/// 31 December 2025.
const VALUATION_DAY: i32 = 20_453;

/// The basis file, for the files of [`Sex::select_file`] and [`Sex::cohort_file`].
pub const BASIS: &str = r#"format = 1

[pricing]
mortality = { by = "sex", M = "select-M.csv", F = "select-F.csv" }
interest = "2.5%"
premium_frequency = 12
valuation_date = "2025-12-31"

[products.pension]
product = "annuity"
frequency = 12
mortality = { by = "sex", M = "cohorts-M.csv#year_axis=birth", F = "cohorts-F.csv#year_axis=birth" }
"#;

/// The header of the policy file.
pub const HEADER: &str =
    "id,product,sex,birth_date,issue_date,term,deferral,amount,sex2,birth_date2,status,reversion";

/// Picks a life's tables.
#[derive(Clone, Copy, Debug)]
pub enum Sex {
    /// A man.
    M,
    /// A woman.
    F,
}

impl Sex {
    /// Both, each at its own number.
    pub const ALL: [Self; 2] = [Self::M, Self::F];

    /// The second life's.
    pub fn other(self) -> Self {
        Self::ALL[1 - self as usize]
    }

    /// A Makeham-like rate times a factor, to six decimals.
    fn rate(self, age: u16, factor: f64) -> f64 {
        let force = 0.0003 + 2.2e-5 * 1.1_f64.powf(f64::from(age) - 4.0 * self as u8 as f64);
        if age == LAST_AGE { 1.0 } else { (-1e6 * (-factor * force).exp_m1()).round() / 1e6 }
    }

    fn select_row(self, age: u16) -> impl Iterator<Item = f64> {
        (0..SELECT_YEARS).map(move |year| self.rate(age + year, 0.5 + 0.1 * f64::from(year)))
    }

    fn cohort_rate(self, age: u16, birth_year: i32) -> f64 {
        self.rate(age, 0.99_f64.powi(birth_year - 1930))
    }

    /// The table of the insurances.
    pub fn select_table(self) -> Outcome<SelectTable<Vec<f64>>> {
        let ultimate = (0..=LAST_AGE).map(|age| self.rate(age, 1.0)).collect();
        let select = SELECT_AGES.flat_map(|age| self.select_row(age)).collect();
        let ultimate = Table::new(0, ultimate, Closure::Refuse)?;
        Ok(SelectTable::new(*SELECT_AGES.start(), SELECT_YEARS, select, ultimate)?)
    }

    /// The table of the pensions.
    pub fn cohort_table(self) -> Outcome<GenerationalTable<Vec<f64>>> {
        let cohort = |year| (0..=LAST_AGE).map(move |age| self.cohort_rate(age, year));
        let rates = BIRTH_YEARS.flat_map(cohort).collect();
        let grid = Grid::new(0, LAST_AGE + 1, *BIRTH_YEARS.start(), rates)?;
        Ok(GenerationalTable::new(grid, YearAxis::Birth, Closure::Refuse)?)
    }

    /// The select table as CSV.
    pub fn select_file(self) -> String {
        let row = |age| {
            let select = self.select_row(age).map(|rate| rate.to_string());
            let blank = |rate| if SELECT_AGES.contains(&age) { rate } else { String::new() };
            let select: Vec<_> = select.map(blank).collect();
            format!("{age},{},{}\n", select.join(","), self.rate(age + SELECT_YEARS, 1.0))
        };
        let rows: String = (*SELECT_AGES.start()..=LAST_AGE - SELECT_YEARS).map(row).collect();
        format!("age,1,2,3,4,5,ultimate\n{rows}")
    }

    /// The cohort table as CSV.
    pub fn cohort_file(self) -> String {
        let cells = |cell: &dyn Fn(i32) -> String| BIRTH_YEARS.map(cell).collect::<Vec<_>>();
        let row = |age| {
            format!("{age},{}\n", cells(&|year| self.cohort_rate(age, year).to_string()).join(","))
        };
        let rows: String = (0..=LAST_AGE).map(row).collect();
        format!("age,{}\n{rows}", cells(&|year| year.to_string()).join(","))
    }
}

/// One line of the portfolio.
#[derive(Clone, Copy, Debug)]
pub struct Contract {
    /// The first life's.
    pub sex: Sex,
    /// A pension is an annuity.
    pub product: Product,
    /// The term of an insurance, or the deferral of a pension.
    years: u16,
    amount: f64,
    birth: Date,
    birth2: Option<Date>,
    issue: Date,
}

/// Knuth's linear congruential generator, so that every run has the same policies.
struct Random(u64);

impl Random {
    fn within(&mut self, range: RangeInclusive<i32>) -> i32 {
        self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        range.start() + (self.0 >> 33) as i32 % (range.end() - range.start() + 1)
    }
}

/// Policies without end: 35% term, 25% endowment, 10% whole life and 30% pensions.
pub fn contracts() -> impl Iterator<Item = Outcome<Contract>> {
    let mut random = Random(1);
    std::iter::repeat_with(move || Contract::draw(&mut random))
}

impl Contract {
    fn draw(random: &mut Random) -> Outcome<Self> {
        let age_in_days = random.within(22 * 365..=65 * 365);
        let (product, years) = match random.within(1..=100) {
            ..=35 => (Product::Term, random.within(10..=30)),
            36..=60 => (Product::Endowment, random.within(10..=35)),
            61..=70 => (Product::WholeLife, 0),
            _ => (Product::Annuity, 65 - age_in_days / 365),
        };
        let is_for_life = matches!(product, Product::WholeLife | Product::Annuity);
        let issue = VALUATION_DAY - random.within(0..=365 * if is_for_life { 30 } else { years });
        let birth = issue - age_in_days;
        let birth2 = (random.within(1..=10) == 1).then(|| birth + random.within(-1800..=1800));
        Ok(Self {
            sex: Sex::ALL[random.within(0..=1) as usize],
            product,
            years: years as u16,
            amount: 1000.0 * f64::from(random.within(1..=500)),
            birth: Date::from_day_number(birth)?,
            birth2: birth2.map(Date::from_day_number).transpose()?,
            issue: Date::from_day_number(issue)?,
        })
    }

    /// The policy on the valuation date.
    pub fn policy(&self) -> Outcome<Policy<'static>> {
        let mut policy = Policy::new(self.product, 0.0)
            .with_amount(self.amount)
            .with_premium_frequency(Frequency::MONTHLY);
        match self.product {
            Product::Annuity => {
                (policy.deferral, policy.frequency) = (self.years.into(), Frequency::MONTHLY)
            }
            Product::WholeLife => (),
            _ => policy.term = self.years.into(),
        }
        match (self.birth2, self.product) {
            (None, _) => (),
            (_, Product::Annuity) => policy = policy.with_reversion(Life::aged(0.0), 0.6),
            _ => policy = policy.with_second(Life::aged(0.0), Status::Joint),
        }
        let mut dates = Dates::default();
        (dates.birth, dates.birth2) = (Some(self.birth), self.birth2);
        dates.issue = Some(self.issue);
        dates.valuation = Some(Date::from_day_number(VALUATION_DAY)?);
        dates.apply(&mut policy)?;
        Ok(policy)
    }

    /// Appends its line of the policy file.
    pub fn write(&self, id: usize, file: &mut String) -> std::fmt::Result {
        let Self { sex, product, years, amount, birth, birth2, issue } = *self;
        let (name, span, second) = match product {
            Product::Annuity => ("pension", format!(",{years}"), ",60%"),
            Product::WholeLife => (product.name(), ",".into(), "joint,"),
            _ => (product.name(), format!("{years},"), "joint,"),
        };
        write!(file, "{id},{name},{sex:?},{birth},{issue},{span},{amount},")?;
        match birth2 {
            Some(birth2) => writeln!(file, "{:?},{birth2},{second}", sex.other()),
            None => writeln!(file, ",,,"),
        }
    }
}
