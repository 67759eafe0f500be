//! A flat rate of interest, in any of its forms.

use super::{Notation, call};
use crate::problem::{Outcome, Problem};
use crate::suggest::closest;
use crate::{Frequency, Rate, Word};

const FORMS: [&str; 4] = ["force", "discount", "nominal", "nominal-discount"];

/// The rate, or `None` if the text is rather the name of a curve or a file.
pub(crate) fn flat_rate(text: &str, notation: Notation) -> Option<Outcome<Rate>> {
    let rate = |text| notation.rate(text).map_err(|problem| problem.about(Word::Interest.name()));
    let frequency = |text| match notation.value(Word::Frequency, text)? {
        f64::INFINITY => Ok(Frequency::Continuous),
        times if times == f64::from(times as u16) => Ok(Frequency::per_year(times as u16)?),
        _ => Err(Problem::new(format!(
            "interest: a nominal rate is compounded a whole number of times, not {text}"
        ))),
    };
    let Some((form, arguments)) = call::split(text) else {
        let is_figure =
            !text.contains(|letter: char| letter.is_alphabetic() && !matches!(letter, 'e' | 'E'));
        return is_figure.then(|| Ok(Rate::effective(rate(text)?)?));
    };
    let convert = || match (form.as_str(), &arguments[..]) {
        ("force", [force]) => Ok(Rate::from_force(rate(force)?)?),
        ("discount", [discount]) => Ok(Rate::from_discount(rate(discount)?)?),
        ("nominal", [nominal, times]) => Ok(Rate::from_nominal(rate(nominal)?, frequency(times)?)?),
        ("nominal-discount", [nominal, times]) => {
            Ok(Rate::from_nominal_discount(rate(nominal)?, frequency(times)?)?)
        }
        _ => {
            let forms = "3%, force(3%), discount(3%), nominal(3%,12) or nominal-discount(3%,12)";
            let problem = Problem::new(format!("interest: {text:?} is not written like {forms}"));
            Err(problem.suggesting(closest(&form, FORMS).filter(|&close| close != form)))
        }
    };
    Some(convert())
}
