//! A good value for every argument.

use viager_xll::{Function, Value};

use crate::Outcome;

pub fn arguments(function: &Function) -> Outcome<Vec<Value>> {
    function.arguments.iter().map(|argument| value(function.name, argument.name)).collect()
}

fn value(function: &str, argument: &str) -> Outcome<Value> {
    Ok(match (function, argument) {
        ("WHY", "function_name") => "VG.ANNUITY".into(),
        ("WHY", "first") => 65.0.into(),
        ("WHY", "second") => "sult".into(),
        ("WHY", _) => Value::Missing,
        ("CALC", "words") => {
            "quantity=annuity; age=65; age2=62; status=last-survivor; interest=5%".into()
        }
        ("VALUE", "policies") => {
            let cells = ["product", "age", "amount", "annuity"].map(Value::from);
            Value::array(3, [&cells[..], &[65.0.into(), 12_000.0.into()]].concat())
        }
        ("EFFECTIVE", "interest") => "nominal(6%,12)".into(),
        ("CERTAIN", "options") => "growth=2%".into(),
        (_, "options") => "rating=150%".into(),
        (_, "age" | "issue_age") => 65.0.into(),
        (_, "age2") => 62.0.into(),
        (_, "mortality") => "sult".into(),
        (_, "mortality2") => "ilt".into(),
        (_, "interest") => 0.05.into(),
        (_, "term") => 20.0.into(),
        (_, "deferral") => 5.0.into(),
        (_, "guarantee") => 10.0.into(),
        (_, "frequency") => 12.0.into(),
        (_, "timing") => "arrears".into(),
        (_, "statistic") => "sd".into(),
        (_, "quantity") => "annuity".into(),
        (_, "probability") => 0.25.into(),
        (_, "status") => "last-survivor".into(),
        (_, "reversion") => 0.6.into(),
        (_, "product") => "endowment".into(),
        (_, "amount") => 100_000.0.into(),
        (_, "premium_term") => 15.0.into(),
        (_, "premium_frequency") => 4.0.into(),
        (_, "duration") => 7.0.into(),
        _ => return Err(format!("{function} has no sample of {argument}").into()),
    })
}
