//! The parameters of Solvency II's life module, and the shocks that they make.

use super::model::LoadedModel;
use super::shock::{Shock, TransitionChange};
use super::{Assumptions, Settings, Text};
use crate::Word;
use crate::calendar::Date;
use crate::discount::Discount;
use crate::problem::{Outcome, Problem};
use crate::solvency::{CORRELATIONS, RiskMargin};
use crate::suggest::closest;
use crate::words::canonical;

/// The parameters that are shares, with their values in Articles 137 to 143.
const SHARES: [(&str, f64); 14] = [
    ("mortality", 0.15),
    ("longevity", 0.2),
    ("first_year_inception", 0.35),
    ("inception", 0.25),
    ("recovery", 0.2),
    ("expenses", 0.1),
    ("inflation", 0.01),
    ("revision", 0.03),
    ("lapse_up", 0.5),
    ("lapse_down", 0.5),
    ("lapse_down_cap", 0.2),
    ("mass_lapse", 0.4),
    ("group_mass_lapse", 0.7),
    ("catastrophe", 0.0015),
];
const OTHERS: [&str; 9] = [
    "cost_of_capital",
    "taper",
    "least_weight",
    "date",
    "correlations",
    "revisable",
    "group_pensions",
    "inceptions",
    "recoveries",
];

/// A state whose name starts like one of these is one of disability.
const DISABLED: [&str; 5] = ["sick", "ill", "disab", "invalid", "incapa"];

/// The shocks, in the order in which the bases have them.
pub(crate) const SHOCKS: [&str; 7] =
    ["mortality", "longevity", "lapse_up", "lapse_down", "disability", "expense", "catastrophe"];

pub(super) fn keys() -> Vec<&'static str> {
    SHARES.iter().map(|&(name, _)| name).chain(OTHERS).collect()
}

/// The standard formula, with what a basis says of it.
#[derive(Clone, Debug)]
pub struct SolvencyRules {
    shares: [f64; SHARES.len()],
    /// The correlations of the risks.
    pub correlations: [[f64; 7]; 7],
    /// The rule of the risk margin.
    pub margin: RiskMargin,
    /// The date that chose that rule, if there is one.
    date: Option<Date>,
    revisable: Vec<String>,
    group_pensions: Vec<String>,
}

impl Settings {
    fn solvency_word(&self, name: &str) -> Option<&Text> {
        self.solvency_words().filter(|(key, _)| key == name).last().map(|(_, text)| text)
    }

    fn solvency_list(&self, name: &str) -> Option<Vec<Text>> {
        let list = self.solvency_word(name)?;
        Some(
            list.text
                .split(';')
                .filter(|item| !item.trim().is_empty())
                .map(|item| list.beside(item.trim()))
                .collect(),
        )
    }

    /// Reads the parameters.
    #[doc(hidden)]
    pub fn solvency_rules(&self) -> Outcome<SolvencyRules> {
        let known = keys();
        if let Some((key, text)) = self.solvency_words().find(|(key, _)| !known.contains(&&**key)) {
            let problem =
                Problem::new(format!("solvency: {key:?} is not one of {}", known.join(", ")));
            return Err(text.locate(problem.suggesting(closest(key, known))));
        }
        let share = |name: &str, usual: f64| {
            self.solvency_word(name).map_or(Ok(usual), |text| {
                let refusal = || {
                    Problem::new(format!(
                        "{name}: must be a share from 0 to 100%, not {}",
                        text.text
                    ))
                };
                text.read(|share| {
                    text.notation.number(share).and_then(|share| {
                        (0.0..=1.0).contains(&share).then_some(share).ok_or_else(refusal)
                    })
                })
            })
        };
        let mut shares = [0.0; SHARES.len()];
        for (slot, (name, usual)) in shares.iter_mut().zip(SHARES) {
            *slot = share(name, usual)?;
        }
        let date = self.solvency_word("date").or(self.fixed(Word::ValuationDate));
        let date = date.map(|text| text.read(|_| self.date_of(text))).transpose()?;
        let mut margin = date.map_or(RiskMargin::ORIGINAL, RiskMargin::in_force_on);
        margin.cost_of_capital = share("cost_of_capital", margin.cost_of_capital)?;
        margin.taper = share("taper", margin.taper)?;
        margin.least_weight =
            share("least_weight", margin.least_weight.min(RiskMargin::FROM_2027.least_weight))?;
        let products = |name: &str| {
            let check = |product: Text| match self.product(&product.text) {
                Some(_) => Ok(canonical(&product.text)),
                None => Err(product.locate(Problem::new(format!(
                    "{name}: {:?} is not under [products]",
                    product.text
                )))),
            };
            self.solvency_list(name).into_iter().flatten().map(check).collect::<Outcome<Vec<_>>>()
        };
        let correlations =
            self.solvency_word("correlations").map_or(Ok(CORRELATIONS), correlations)?;
        Ok(SolvencyRules {
            shares,
            correlations,
            margin,
            date,
            revisable: products("revisable")?,
            group_pensions: products("group_pensions")?,
        })
    }

    fn date_of(&self, text: &Text) -> Outcome<Date> {
        let notation = crate::words::Notation { date_order: self.date_order, ..text.notation };
        let digits = notation.value(Word::ValuationDate, &text.text)? as u32;
        Ok(Date::new((digits / 10_000) as i32, digits / 100 % 100, digits % 100)?)
    }
}

fn correlations(text: &Text) -> Outcome<[[f64; 7]; 7]> {
    text.read(|list| {
        let numbers = list.split(';').map(|number| text.notation.number(number.trim())).collect::<Outcome<Vec<_>>>()?;
        let matrix = <[[f64; 7]; 7]>::try_from(numbers.as_chunks().0).ok().filter(|matrix| {
            let fits = |row: usize, column: usize| {
                let own = matrix[row][column];
                own == matrix[column][row] && own.abs() <= 1.0 && (row != column || own == 1.0)
            };
            numbers.len() == 49 && (0..49).all(|place| fits(place / 7, place % 7))
        });
        matrix.ok_or_else(|| Problem::new("correlations: must be 49 numbers from -1 to 1, of a symmetric matrix with 1 on its diagonal"))
    })
}

impl SolvencyRules {
    fn share(&self, name: &str) -> f64 {
        SHARES
            .iter()
            .zip(self.shares)
            .find(|((known, _), _)| *known == name)
            .map_or(0.0, |(_, share)| share)
    }

    /// The share of a product's policies that are surrendered at once, and the rise of its annuities.
    pub(crate) fn for_product(&self, name: Option<&str>) -> (f64, f64) {
        let is_among = |names: &[String]| {
            !names.is_empty() && name.is_some_and(|name| names.contains(&canonical(name)))
        };
        let mass_lapse = self.share(if is_among(&self.group_pensions) {
            "group_mass_lapse"
        } else {
            "mass_lapse"
        });
        (mass_lapse, if is_among(&self.revisable) { self.share("revision") } else { 0.0 })
    }

    pub(crate) fn has_date(&self) -> bool {
        self.date.is_some()
    }

    /// Says in a line which rule the risk margin follows.
    pub fn describe_margin(&self) -> String {
        let RiskMargin { cost_of_capital, taper, least_weight, .. } = self.margin;
        let weights = if taper < 1.0 {
            format!(", weighted by max({taper}^t, {least_weight})")
        } else {
            String::new()
        };
        let undated = "; with no valuation date the rule before 30 January 2027 holds, unless `date` under [solvency] says otherwise";
        let percent = (cost_of_capital * 1e8).round() / 1e6;
        format!(
            "the risk margin is {percent}% a year of the future capital{weights}{}",
            if self.has_date() { "" } else { undated }
        )
    }

    fn shocks(&self, transitions: Vec<TransitionChange>) -> Vec<Shock> {
        let usual = Shock { is_standard: true, ..Shock::default() };
        let (share, usual) = (|name| self.share(name), || usual.clone());
        let shocks = [
            Shock { mortality: share("mortality"), ..usual() },
            Shock { mortality: -share("longevity"), ..usual() },
            Shock { lapses: share("lapse_up"), ..usual() },
            Shock {
                lapses: -share("lapse_down"),
                lapse_cap: share("lapse_down_cap").max(f64::MIN_POSITIVE),
                ..usual()
            },
            Shock { transitions, years: 1.0, ..usual() },
            Shock { expenses: share("expenses"), inflation: share("inflation"), ..usual() },
            Shock { mortality_points: share("catastrophe"), years: 1.0, ..usual() },
        ];
        shocks
            .into_iter()
            .zip(SHOCKS)
            .map(|(shock, name)| Shock { name: name.to_owned(), ..shock })
            .collect()
    }
}

impl Assumptions {
    /// The same assumptions, with the standard formula's shocks in place of their own.
    #[doc(hidden)]
    pub fn for_solvency(&self) -> Outcome<&Self> {
        let load = || {
            self.refuse_typed_shocks()?;
            let (rules, mut settings) = (self.settings.solvency_rules()?, self.settings.clone());
            let inception = [rules.share("first_year_inception"), rules.share("inception")];
            let changes = [inception, [-rules.share("recovery"); 2]];
            let named = self.transitions_of_disability()?.into_iter().zip(changes);
            let transitions = named.flat_map(|(names, changes)| {
                names.into_iter().map(move |name| TransitionChange { name, changes })
            });
            (settings.file.shocks, settings.shocks) =
                (Vec::new(), rules.shocks(transitions.collect()));
            settings.load().map(Box::new)
        };
        self.for_solvency.get_or_init(load).as_deref().map_err(Problem::clone)
    }

    /// Calls `then` with the rate or the curve of the valuation.
    #[doc(hidden)]
    pub fn with_discount<T>(&self, then: impl FnOnce(&dyn Discount) -> T) -> Outcome<T> {
        let interest = self.usual()?.valuing(None).interest.as_ref();
        Ok(then(interest.ok_or_else(|| Problem::new("interest: is needed").of_usage())?.discount()))
    }

    /// The inceptions and the recoveries: those that are listed, or else those that the states' names show.
    fn transitions_of_disability(&self) -> Outcome<[Vec<Text>; 2]> {
        let settings = &self.settings;
        if let listed @ ([Some(_), _] | [_, Some(_)]) =
            ["inceptions", "recoveries"].map(|name| settings.solvency_list(name))
        {
            return Ok(listed.map(Option::unwrap_or_default));
        }
        let mut found = [Vec::new(), Vec::new()];
        for words in settings.file.models.values() {
            let is_disabled = |state: u8| {
                let name = canonical(&words.states[usize::from(state)]);
                name.split('_').any(|part| DISABLED.iter().any(|start| part.starts_with(start)))
            };
            let model = LoadedModel::new(words, None, settings, &self.loader)?;
            for (one, written) in
                model.transitions.iter().zip(&words.transitions).filter(|(one, _)| !one.is_death)
            {
                match (is_disabled(one.from), is_disabled(one.to)) {
                    (false, true) => found[0].push(written.name.clone()),
                    (true, false) if one.to == 0 => found[1].push(written.name.clone()),
                    _ => {
                        let problem = Problem::new(format!(
                            "inceptions: is needed under [solvency], as {} may or may not be one of disability",
                            written.name.text
                        ));
                        let help = "list them, as in inceptions = [\"healthy.sick\"] and recoveries = [\"sick.healthy\"]; or say inceptions = []";
                        return Err(written.name.locate(problem.with_help(help)));
                    }
                }
            }
        }
        Ok(found)
    }
}
