//! What the readers return: plain numbers, checked but not yet a table of the core.

/// What was read from a file.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Reading<T> {
    /// The numbers.
    pub data: T,
    /// The table's own name, or else the file's, followed by what was chosen in it.
    pub name: String,
    /// The doubts worth telling whenever the table is used.
    pub notes: Vec<String>,
    /// The last age of a mortality table, if it stands for all older ages too.
    #[doc(hidden)]
    pub open_age: Option<OpenAge>,
}

/// A last age such as `80+`, or one with a rate of 1 and more than a year to live.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct OpenAge {
    /// The first age of the group.
    pub age: u16,
    /// Its expectation of life, if an ultimate table surely gives it.
    pub expectation: Option<f64>,
}

/// Yearly probabilities of death, from 0 to 1.
///
/// NaN stands for a blank cell, in `select` and in the tables by year only. An ultimate table ends
/// at its first 1, and is left open if it has none.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum MortalityRates {
    /// Rates by age.
    Ultimate {
        /// The age of the first rate.
        first_age: u16,
        /// q(x), for consecutive ages.
        rates: Vec<f64>,
    },
    /// Rates by age at selection and policy year, and then by age.
    Select {
        /// The age at selection of the first row.
        first_issue_age: u16,
        /// The select period in years, which is the length of a row.
        period: usize,
        /// A row per age at selection.
        select: Vec<f64>,
        /// The age of the first ultimate rate.
        first_ultimate_age: u16,
        /// The ultimate rates, by attained age.
        ultimate: Vec<f64>,
    },
    /// A table for each year of birth.
    ByBirthYear {
        /// The age of each row's first rate.
        first_age: u16,
        /// The length of a row.
        ages: usize,
        /// The year of the first row.
        first_year: i32,
        /// A row per year.
        rates: Vec<f64>,
    },
    /// A table for each calendar year.
    ByCalendarYear {
        /// The age of each row's first rate.
        first_age: u16,
        /// The length of a row.
        ages: usize,
        /// The year of the first row.
        first_year: i32,
        /// A row per year.
        rates: Vec<f64>,
    },
    /// Dependent rates of exit by cause. A row's sum may pass 1 by rounding, at most by 1e-12.
    Decrements {
        /// The age of the first row.
        first_age: u16,
        /// The name of each cause, in the order of a row.
        causes: Vec<String>,
        /// A row per age.
        rates: Vec<f64>,
    },
}

/// Yearly rates of mortality improvement. A negative rate is a worsening.
#[derive(Clone, Debug, PartialEq)]
pub struct ImprovementRates {
    /// The age of each row's first rate.
    pub first_age: u16,
    /// The length of a row.
    pub ages: usize,
    /// The calendar year of the first row, unless one row holds for every year.
    pub first_year: Option<i32>,
    /// A row per year. None is blank.
    pub rates: Vec<f64>,
    /// Whether they are called a trend or had its sign, as in tables projected by exp(−F·t).
    pub called_trend: bool,
}

/// The points of an interest curve.
#[derive(Clone, Debug, PartialEq)]
pub struct CurvePoints {
    /// What the values are.
    pub kind: crate::discount::Quotes,
    /// In years, rising. The first may be 0.
    pub maturities: Vec<f64>,
    /// One for each maturity. Rates are fractions.
    pub values: Vec<f64>,
}

/// The years to add to the age of those born in a range of years.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct AgeShift {
    /// The first year of birth, or `i32::MIN` for "and earlier".
    pub first_year: i32,
    /// The last year of birth, or `i32::MAX` for "and later".
    pub last_year: i32,
    /// The years added to the age.
    pub shift: i32,
}

/// Observed deaths, and the exposure that gave them.
#[derive(Clone, Debug, PartialEq)]
pub struct Experience {
    /// Rising, but not always by one year.
    pub ages: Vec<u16>,
    /// The deaths at each age.
    pub deaths: Vec<f64>,
    /// The exposure at each age.
    pub exposures: Vec<f64>,
    /// What the heading calls the exposure, if anything.
    pub exposure: Option<ExposureKind>,
}

/// How an exposure was counted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ExposureKind {
    /// Those who die count to the end of their year of age.
    Initial,
    /// The years lived.
    Central,
}

/// Exits by cause, as the file gives them.
#[derive(Clone, Debug, PartialEq)]
pub struct Causes {
    /// The age of the first row.
    pub first_age: u16,
    /// The name of each cause, in the order of a row.
    pub causes: Vec<String>,
    /// A row per age: counts if there are `lives`, and rates otherwise.
    pub values: Vec<f64>,
    /// The lives at the start of each age, where the values are counts.
    pub lives: Option<Vec<f64>>,
    /// The form that the headings name, if any.
    pub form: Option<crate::decrements::Form>,
}
