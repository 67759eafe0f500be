//! What a heading says of the keys or labels below it, in English, French, Dutch and German.

use super::per::scale_named;
use super::role::{Role, UNITS};
use super::words::Words;

/// What the keys of a table are.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Axis {
    Age,
    Duration,
    Maturity,
    Year,
    BirthYear,
    /// Months, weeks or days.
    ShortPeriod,
}

const AGE: &str = "age|ages|*alter|altersjahr*|alters*|*leeftijd*|lft|edad|eta|idade|agegroup|\
    issueage|attainedage|entryage";
const DURATION: &str = "duration*|duation|dur|policy year|policyyear|pol year|duree|anciennete|\
    annee de police|annee police|annee d assurance|*duur|polisjaar|verzekeringsjaar|*dauer|\
    versicherungsjahr|vertragsjahr|select year";
const MATURITY: &str = "term|maturit*|tenor|echeance|terme|looptijd|termijn|*laufzeit";
pub(super) const BIRTH: &str = "birth year*|birthyear|gen|year of birth|years of birth|yob|born|\
    cohort*|generation|generations|generatie|naissance|geboortejaar|geburtsjahr*|jahrgang|kohorte";
const YEAR: &str = "year|years|yr|annee|annees|an|jaar|jahr|period|periode|perioden|kalenderjahr|\
    kalenderjaar|time|t|ref date";
const SEX: &str = "sex|sexe|gender|geslacht|geschlecht|smoker|smoking";

impl Axis {
    pub fn of(heading: &str) -> Option<Self> {
        if !heading.contains(char::is_alphabetic) {
            return None;
        }
        let words = Words::new(heading);
        if words.iter().count() > 8 || Role::of_heading(heading).names_values() {
            None
        } else if words.has(AGE) || words.is("x|y|x y") {
            Some(Self::Age)
        } else if words.has(BIRTH) {
            Some(Self::BirthYear)
        } else if words.has("month*|mth|mois|monat*|maand*|week*|day|days") {
            Some(Self::ShortPeriod)
        } else if words.has(DURATION) {
            Some(Self::Duration)
        } else if words.has(MATURITY) {
            Some(Self::Maturity)
        } else {
            words.has(YEAR).then_some(Self::Year)
        }
    }

    /// Which of the headings over a column, from the lowest up, names an axis. The lowest decides,
    /// since a title may mention ages, unless it is only the unit of another, as "years" is.
    pub fn heading<'a>(headings: impl Iterator<Item = &'a str>) -> Option<&'a str> {
        headings
            .filter(|heading| Self::of(heading).is_some())
            .min_by_key(|heading| is_unit(heading))
    }

    pub fn noun(self) -> &'static str {
        match self {
            Self::Age => "age",
            Self::Duration => "duration",
            Self::Maturity => "maturity",
            Self::Year => "year",
            Self::BirthYear => "year of birth",
            Self::ShortPeriod => "month, week or day",
        }
    }
}

/// Whether a heading gives only a unit, as `(years)` or `per 1,000` does.
pub(super) fn is_unit(heading: &str) -> bool {
    let words = Words::new(heading);
    let is_bracketed = heading.starts_with(['(', '[']) && heading.ends_with([')', ']']);
    let is_scale = words.iter().count() <= 4 && scale_named(heading).is_some();
    (is_bracketed || is_scale || words.is(UNITS) || words.is("")) && !words.has("x|y|qx|lx")
}

/// Whether a heading of ages says that they are those at selection.
pub(super) fn names_issue_age(heading: &str) -> bool {
    Words::new(heading).has("issue*|entry*|selection|entree|souscription|eintritt*|aanvang*")
        || heading.contains("[x]")
}

/// Whether a heading is that of a column that only numbers the rows.
pub(super) fn numbers_rows(heading: &str) -> bool {
    Words::new(heading).is("row|line|index|id|no|nr|obs|ligne|rij|zeile")
}

/// Whether a heading is that of the upper ends of ranges, as `age_to` is.
pub(super) fn ends_range(heading: &str) -> bool {
    Words::new(heading).has("to|end|last|max|bis|tot|fin|until")
}

/// Whether a column with this heading says which table a row belongs to, even if it is numeric.
pub(super) fn is_label(heading: &str) -> bool {
    let is_axis = Axis::of(heading).is_some_and(|axis| axis != Axis::Age) && !ends_range(heading);
    let words = Words::new(heading);
    is_axis || words.is(SEX) || words.has("code|id|table|class|region|country")
}
