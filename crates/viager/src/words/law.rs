//! Laws of mortality, written as calls: `makeham(A=0.0007,B=0.00005,c=1.1)`.

use std::sync::Arc;

use super::{Notation, call};
use crate::mortality::{
    DeMoivre, DoubleMakeham, HeligmanPollard, ImprovingMakeham, Makeham, Mortality, SelectMakeham,
    Weibull,
};
use crate::problem::{Outcome, Problem};
use crate::suggest::closest;

/// Each form of each law: its name, and its parameters apart by commas.
pub const LAWS: &[(&str, &str)] = &[
    ("makeham", "A,B,c"),
    ("makeham", "s,g,c"),
    ("gompertz", "B,c"),
    ("gompertz", "g,c"),
    ("weibull", "k,n"),
    ("exponential", "mu"),
    ("de-moivre", "omega"),
    ("de-moivre", "omega,alpha"),
    ("double-makeham", "A,B,c,x0,D,E,f"),
    ("heligman-pollard", "A,B,C,D,E,F,G,H"),
    ("select-makeham", "A,B,c,k,period"),
    ("improving-makeham", "A,B,c,beta,year"),
    ("improving-makeham", "A,B,c,beta,year,C,D,f"),
];

/// The law, if the text is written as a call to `makeham` or `gompertz` with a force that falls.
pub(crate) fn falling_law(text: &str) -> Option<Arc<dyn Mortality>> {
    let (name, arguments) = call::split(text)?;
    let (form, texts) = parameters(&name, &arguments).ok()?;
    let numbers = texts.iter().map(|text| Notation::default().number(text).ok());
    let law = match (form, &numbers.collect::<Option<Vec<_>>>()?[..]) {
        ("A,B,c", &[a, b, c]) => Makeham::falling(a, b, c),
        ("B,c", &[b, c]) => Makeham::falling(0.0, b, c),
        _ => return None,
    };
    Some(Arc::new(law.ok()?))
}

/// The law, or `None` if the text is not written as a call.
pub(crate) fn law(text: &str) -> Option<Outcome<Arc<dyn Mortality>>> {
    let (name, arguments) = call::split(text)?;
    Some(parameters(&name, &arguments).and_then(|(form, texts)| build(&name, form, &texts)))
}

/// The form that the arguments fit, and their texts in its order.
fn parameters<'a>(name: &str, arguments: &[&'a str]) -> Outcome<(&'static str, Vec<&'a str>)> {
    let forms = || LAWS.iter().filter(|(law, _)| *law == name).map(|&(_, form)| form);
    if forms().next().is_none() {
        let mut names: Vec<_> = LAWS.iter().map(|&(law, _)| law).collect();
        names.dedup();
        return Err(Problem::new(format!(
            "mortality: {name:?} is not one of the laws {}",
            names.join(", ")
        ))
        .suggesting(closest(name, names)));
    }
    let pairs: Vec<_> = arguments.iter().filter_map(|argument| argument.split_once('=')).collect();
    let fit = |form: &'static str| {
        let keys: Vec<_> = form.split(',').collect();
        let value_of = |key: &&str| {
            let has_twin = keys.iter().any(|other| other != key && other.eq_ignore_ascii_case(key));
            let is_key =
                |given: &str| given == *key || (!has_twin && given.eq_ignore_ascii_case(key));
            pairs.iter().find(|(given, _)| is_key(given.trim())).map(|(_, value)| value.trim())
        };
        let texts = keys.iter().map(value_of).collect::<Option<Vec<_>>>()?;
        (texts.len() == arguments.len()).then_some((form, texts))
    };
    forms().find_map(fit).ok_or_else(|| {
        let written: Vec<_> =
            forms().map(|form| format!("{name}({}=)", form.replace(',', "=,"))).collect();
        Problem::new(format!(
            "mortality: {name}({}) is not written like {}",
            arguments.join(","),
            written.join(" or ")
        ))
    })
}

fn build(name: &str, form: &str, texts: &[&str]) -> Outcome<Arc<dyn Mortality>> {
    let number = |text: &&str| {
        Notation::default().number(text).map_err(|problem| problem.about("mortality"))
    };
    let values: Vec<f64> = texts.iter().map(number).collect::<Outcome<_>>()?;
    let one_less = |index: usize| complement(texts[index]).unwrap_or(1.0 - values[index]);
    let whole = |years: f64| {
        Some(years as u16)
            .filter(|&whole| f64::from(whole) == years)
            .ok_or(Problem::new(format!("mortality: the period must be whole years, not {years}")))
    };
    Ok(match (name, &values[..]) {
        ("makeham", &[_, _, c]) if form == "s,g,c" => {
            Arc::new(Makeham::from_table_form(one_less(0), one_less(1), c)?)
        }
        ("makeham", &[a, b, c]) => Arc::new(Makeham::new(a, b, c)?),
        ("gompertz", &[_, c]) if form == "g,c" => {
            Arc::new(Makeham::from_table_form(0.0, one_less(0), c)?)
        }
        ("gompertz", &[b, c]) => Arc::new(Makeham::gompertz(b, c)?),
        ("weibull", &[k, n]) => Arc::new(Weibull::new(k, n)?),
        ("exponential", &[force]) => Arc::new(Makeham::exponential(force)?),
        ("de-moivre", &[omega, ref alpha @ ..]) => {
            Arc::new(DeMoivre::new(omega, alpha.first().copied().unwrap_or(1.0))?)
        }
        ("double-makeham", &[a, b, c, change, d, e, f]) => {
            Arc::new(DoubleMakeham::new(Makeham::new(a, b, c)?, change, Makeham::new(d, e, f)?)?)
        }
        ("heligman-pollard", &[a, b, c, d, e, f, g, h]) => {
            Arc::new(HeligmanPollard::new([a, b, c], [d, e, f], [g, h])?)
        }
        ("select-makeham", &[a, b, c, k, period]) => {
            Arc::new(SelectMakeham::new(Makeham::new(a, b, c)?, k, whole(period)?)?)
        }
        (_, &[a, b, c, beta, year]) => {
            Arc::new(ImprovingMakeham::new(Makeham::new(a, b, c)?, year, beta)?)
        }
        (_, &[a, b, c, beta, year, limit, d, f]) => Arc::new(ImprovingMakeham::towards(
            Makeham::new(a, b, c)?,
            year,
            beta,
            Makeham::new(limit, d, f)?,
        )?),
        _ => return Err(Problem::new(format!("mortality: {name} does not take {form}"))),
    })
}

/// 1 less a decimal like 0.9997, worked out on its digits so that none is lost (NUM-7).
fn complement(text: &str) -> Option<f64> {
    let decimals = text.strip_prefix("0.").or(text.strip_prefix("0,"))?;
    let one = 10_u128.checked_pow(decimals.len().try_into().ok()?)?;
    format!("{}e-{}", one - decimals.parse::<u128>().ok()?, decimals.len()).parse().ok()
}
