//! What a heading says of the cells below it, in English, French, Dutch and German.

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

const AGE: &str = "age|ages|*alter|altersjahr*|alters*|*leeftijd*|edad|eta|idade|agegroup|\
    issueage|attainedage|entryage";
const DURATION: &str = "duration*|duation|dur|policy year|policyyear|pol year|duree|anciennete|\
    annee de police|annee police|annee d assurance|*duur|polisjaar|verzekeringsjaar|*dauer|\
    versicherungsjahr|vertragsjahr|select year";
const MATURITY: &str = "term|maturit*|tenor|echeance|terme|looptijd|termijn|*laufzeit";
pub(super) const BIRTH: &str = "birth year*|birthyear|year of birth|years of birth|yob|born|\
    cohort*|generation|generations|generatie|naissance|geboortejaar|geburtsjahr*|jahrgang|kohorte";
const YEAR: &str = "year|years|yr|annee|annees|an|jaar|jahr|period|periode|kalenderjahr|\
    kalenderjaar|time|t|ref date";
const UNITS: &str = "unit|units|no|n|number|count|persons|lives|rate|ratio|probability|fraction|\
    years|nombre|taux|annees|ans|aantal|jaren|anzahl|ziffer|jahre|percent|permille";
const SEX: &str = "sex|sexe|gender|geslacht|geschlecht|smoker|smoking";

impl Axis {
    pub fn of(heading: &str) -> Option<Self> {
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

/// Whether a heading is that of the upper ends of ranges, as `age_to` is.
pub(super) fn ends_range(heading: &str) -> bool {
    Words::new(heading).has("to|end|last|max|bis|tot|fin|until")
}

/// Whether a column with this heading says which table a row belongs to, even if it is numeric.
pub(super) fn is_label(heading: &str) -> bool {
    let words = Words::new(heading);
    let is_axis = Axis::of(heading).is_some_and(|axis| axis != Axis::Age) && !ends_range(heading);
    is_axis || words.is(SEX) || words.has("code|id|table|class|region|country")
}

/// What the values of a column are.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Role {
    /// q(x).
    Rates,
    /// Called a death rate, which may mean q(x) or m(x).
    DeathRates,
    /// l(x).
    Survivors,
    /// p(x).
    Survival,
    /// m(x).
    Central,
    Deaths,
    Exposure,
    Improvement,
    Lapses,
    Factors,
    Shift,
    Spot,
    Forward,
    Discount,
    /// Known to be none of these, as an expectation of life is.
    Other,
    Unknown,
}

/// Tried in order. Words come before symbols, which publishers use as they please.
const PHRASES: &[(Role, &str)] = &[
    (
        Role::Other,
        "expect* of life|expectation|expectancy|life exp|esperance|*verwachting|\
        *erwartung|person years|years lived|*lebte jahre|*lebende jahre|annees vecues|\
        geleefde|margin of error|standard error|confidence|stationary",
    ),
    (
        Role::Improvement,
        "*trend*|improvement*|amelioration*|*verbetering*|*verbesserung*|\
        projection scale|scale aa|scale bb|scale mp|reduction",
    ),
    (
        Role::Shift,
        "shift*|decalage*|*verschiebung|*verschuiving|*correctie|setback|age rating|\
        age adjustment|correction",
    ),
    (Role::Discount, "discount*|actualisation|*disconto*|diskont*|abzinsung*|df"),
    (Role::Forward, "forward*|fwd|terminzins*|termijnrente"),
    (Role::Spot, "spot*|zero coupon|zero rate*|zero|kassazins*"),
    (Role::Factors, "*factor|*factors|*factoren|facteur*|*faktor*|multiplier*|loading*"),
    (
        Role::Lapses,
        "lapse*|surrender*|withdrawal*|rachat*|chute*|storno*|afkoop*|royement*|\
        persistency",
    ),
    (
        Role::Central,
        "central death|central mortality|central rate*|taux central|sterftecijfer*|\
        sterbeziffer*|force of mortality|hazard",
    ),
    (
        Role::Survival,
        "*lebenswahrscheinlichkeit*|overlevingskans*|survival prob*|\
        probability of surviv*|probabilite de survie",
    ),
    (
        Role::Rates,
        "probability of d*|probabilities of d*|death prob*|deathprob*|prob of d*|\
        mortality prob*|quotient*|probabilite de deces|probabilites de deces|sterftekans*|\
        sterfterisico|*sterftequotient*|overlijdenskans*|sterbewahrscheinlichkeit*",
    ),
    (
        Role::Survivors,
        "survivor*|surviving|survivant*|number of lives|numberoflives|\
        number alive|number living|overlevenden|levenden|uberlebende*|ueberlebende*|lebende",
    ),
    (Role::Exposure, "expos*|at risk|population size|bevolking|bevolkerung|blootstelling|etr"),
];

/// Tried when there is no symbol.
const WEAK_PHRASES: &[(Role, &str)] = &[
    (
        Role::DeathRates,
        "death rate*|mortality|mortalite|taux de deces|sterfte|sterblichkeit|\
        sterberate*",
    ),
    (
        Role::Deaths,
        "deaths|death|dying|died|deces|*sterfgevallen|overledenen|overlijdens|\
        gestorbene|sterbefalle|todesfalle|tote",
    ),
    (Role::Exposure, "population|effectif*|bestand personen"),
    (Role::Survivors, "lives|alive|actives|vivants"),
    (
        Role::Other,
        "premium*|prime|primes|amount|sum assured|reserve|salary|count|weight*|\
        incidence|annuity factor",
    ),
];

impl Role {
    /// By the lowest heading that says anything.
    pub fn of(path: &[String]) -> Self {
        let headings = path.iter().rev().enumerate();
        let headings = headings.filter(|(up, heading)| *up == 0 || !Words::new(heading).is(UNITS));
        let mut roles = headings.map(|(_, heading)| Self::of_heading(heading));
        match roles.find(|&role| role != Self::Unknown) {
            Some(Self::DeathRates) => roles
                .find(|role| matches!(role, Self::Rates | Self::Central))
                .unwrap_or(Self::DeathRates),
            role => role.unwrap_or(Self::Unknown),
        }
    }

    pub fn of_heading(heading: &str) -> Self {
        let words = Words::new(heading);
        let by = |list: &[(Self, &str)]| {
            list.iter().find(|(_, phrases)| words.has(phrases)).map(|&(role, _)| role)
        };
        by(PHRASES)
            .or_else(|| by_symbol(&words))
            .or_else(|| by(WEAK_PHRASES))
            .unwrap_or(Self::Unknown)
    }

    /// Whether a heading with this role is one of values even if it mentions an age or a year.
    /// "Age at death" is an age.
    fn names_values(self) -> bool {
        !matches!(self, Self::Unknown | Self::Deaths)
    }

    /// What a column of this role seems to be, for a refusal.
    pub fn noun(self) -> &'static str {
        match self {
            Self::Rates | Self::DeathRates => "probabilities of death",
            Self::Survivors => "survivors",
            Self::Survival => "probabilities of survival",
            Self::Central => "central death rates",
            Self::Deaths => "numbers of deaths",
            Self::Exposure => "exposures",
            Self::Improvement => "an improvement scale",
            Self::Lapses => "lapse rates",
            Self::Factors => "factors",
            Self::Shift => "age shifts",
            Self::Spot | Self::Forward | Self::Discount => "an interest curve",
            Self::Other | Self::Unknown => "other figures",
        }
    }
}

/// The role of the first actuarial symbol among the words: `qx`, `q(x)`, `nqx`, `qx2001`, `l_y`.
fn by_symbol(words: &Words) -> Option<Role> {
    let all: Vec<&str> = words.iter().collect();
    all.iter().enumerate().find_map(|(index, word)| {
        let word = word.trim_start_matches(|c: char| c.is_ascii_digit());
        let word = word.split(|c: char| c.is_ascii_digit()).next().unwrap_or(word);
        let word = word.strip_prefix('n').filter(|rest| rest.len() == 2).unwrap_or(word);
        let next = all.get(index + 1).copied().unwrap_or("");
        let letter = match word.strip_suffix(['x', 'y']) {
            Some(letter) if !["my", "by", "ay"].contains(&word) => letter,
            _ if ["x", "y"].contains(&next)
                || (all.len() == 1 && ["q", "l", "p", "mu", "μ", "µ"].contains(&word)) =>
            {
                word
            }
            _ if word == "qu" || (word == "q" && index == 0) || word.starts_with("qx") => "q",
            _ if word == "l" && index == 0 && next != "age" => "l",
            _ => return None,
        };
        match letter {
            "q" => Some(Role::Rates),
            // A capital I is a common slip for l.
            "l" | "i" | "ℓ" => Some(Role::Survivors),
            "p" => Some(Role::Survival),
            "m" => Some(Role::Central),
            "d" => Some(Role::Deaths),
            "e" | "t" | "a" | "n" | "c" | "r" | "s" | "mu" | "μ" | "µ" => Some(Role::Other),
            _ => None,
        }
    })
}

/// The power of ten that a heading says its values are per: 3 for "per 1,000" or `1000qx`.
pub(super) fn scale_named(heading: &str) -> Option<u8> {
    let words = Words::new(heading);
    if words.has("permille|per mille|per mil|promille|pour mille|per thousand|per duizend") {
        return Some(3);
    }
    let all: Vec<&str> = words.iter().collect();
    let power = |from: usize| {
        let digits = all[from..].iter().enumerate().take_while(|&(index, word)| {
            if index == 0 { word.starts_with('1') } else { word.starts_with("000") }
        });
        let text: String = digits.map(|(_, word)| *word).collect();
        let zeros = text.strip_prefix('1')?.chars().take_while(|&c| c == '0').count();
        let rest = &text[zeros + 1..];
        ((2..=6).contains(&zeros) && (rest.is_empty() || rest.starts_with('q')))
            .then_some(zeros as u8)
    };
    let number = (0..all.len()).find_map(|index| {
        let before = index.checked_sub(1).map_or("", |before| all[before]);
        let is_scale = ["per", "pour", "pro", "je", "par", "op", "auf", "sur", "x", "qx"];
        let leads_symbol = index == 0 && all.iter().any(|word| word.contains('q'));
        power(index).filter(|_| is_scale.contains(&before) || leads_symbol)
    });
    let percent = words.has("percent|per cent|pct|pourcent*|pour cent|procent|prozent");
    // "Loaded by 10%" gives no scale.
    let follows_number = all.windows(2).any(|pair| {
        pair[1].starts_with("per") && pair[0].len() < 4 && pair[0].parse::<u32>().is_ok()
    });
    number.or((percent && !follows_number).then_some(2))
}
