//! What a heading says of a column's values, in English, French, Dutch and German.

use super::per::scale_named;
use super::words::Words;

pub(super) const UNITS: &str = "unit|units|no|n|number|count|persons|lives|rate|ratio|probability|fraction|\
    years|nombre|taux|annees|ans|aantal|jaren|anzahl|ziffer|jahre|percent|permille";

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
        geleefde|margin of error|standard error|confidence|stationary|lower 95|upper 95|\
        lower bound|upper bound|lower limit|upper limit|m e|s e",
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
    (
        Role::Factors,
        "*factor|*factors|*factoren|facteur*|*faktor*|multiplier*|loading*|\
        mortality ratio*|relative risk*|actual to expected|actual expected",
    ),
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
    (Role::Unknown, "weighted"),
    (Role::Exposure, "population|effectif*|bestand personen"),
    (Role::Survivors, "lives|alive|actives|vivants"),
    (
        Role::Other,
        "premium*|prime|primes|amount|sum assured|reserve|salary|count|weight|weights|\
        incidence|annuity factor",
    ),
];

/// After one of these, an adjustment only qualifies the values, as in "qx with improvement".
const QUALIFIERS: &str = "with|without|incl|including|excl|excluding|avec|sans|met|zonder|mit|ohne";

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
        if !heading.contains(char::is_alphabetic) {
            return Self::Unknown;
        }
        let words = Words::new(heading);
        let by = |list: &[(Self, &str)], words: &Words| {
            list.iter().find(|(_, phrases)| words.has(phrases)).map(|&(role, _)| role)
        };
        let subject = words.before(QUALIFIERS);
        let adjusts = |role: &Self| matches!(role, Self::Improvement | Self::Shift | Self::Factors);
        by(PHRASES, &subject)
            .or_else(|| by(PHRASES, &words).filter(|role| !adjusts(role)))
            .or_else(|| by_symbol(&words))
            .or_else(|| by(WEAK_PHRASES, &subject))
            .map(|role| match role {
                Self::Deaths if scale_named(heading) > Some(2) => Self::DeathRates,
                role => role,
            })
            .unwrap_or(Self::Unknown)
    }

    /// Whether a heading with this role is one of values even if it mentions an age or a year.
    /// "Age at death" is an age.
    pub fn names_values(self) -> bool {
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
pub(super) fn by_symbol(words: &Words) -> Option<Role> {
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
            "l" | "ℓ" => Some(Role::Survivors),
            "p" => Some(Role::Survival),
            "m" => Some(Role::Central),
            "d" => Some(Role::Deaths),
            "e" | "t" | "a" | "n" | "c" | "r" | "s" | "mu" | "μ" | "µ" => Some(Role::Other),
            _ => None,
        }
    })
}
