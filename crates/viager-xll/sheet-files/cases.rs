//! The calls that every host is tested with. Each must give the bits that the library gives here.

mod reference;
mod text;
mod workbook;

use std::fs;
use std::path::Path;

use viager_xll::{Function, Value, catalogue};

use crate::{Outcome, sample};

struct Case {
    function: &'static Function,
    arguments: Vec<Value>,
    result: Value,
}

impl Case {
    fn new(name: &str, arguments: Vec<Value>) -> Outcome<Self> {
        let function = Function::named(name).ok_or_else(|| format!("{name} is no function"))?;
        Ok(Self { function, result: function.call(&arguments), arguments })
    }
}

pub fn write(folder: &Path) -> Outcome {
    let mut cases = samples()?;
    cases.extend(faults_and_arrays()?);
    cases.extend(reference::cases(folder)?);
    fs::write(folder.join("cases.txt"), text::of(&cases))?;
    workbook::write(&cases, &folder.join("cases.xlsx"))
}

/// One call of each function, in the catalogue's order, with all its arguments.
fn samples() -> Outcome<Vec<Case>> {
    let sample = |function: &Function| match Case::new(function.name, sample::arguments(function)?)?
    {
        Case { result: Value::Error(_), .. } => Err(format!("{} fails", function.name).into()),
        case => Ok(case),
    };
    catalogue().iter().map(sample).collect()
}

fn faults_and_arrays() -> Outcome<Vec<Case>> {
    let rates = |second| {
        let cells = [97.0, 0.25, 98.0, 0.0, 99.0, 1.0].map(Value::from);
        Value::array(2, [&cells[..3], &[second], &cells[4..]].concat())
    };
    let ages = Value::array(1, vec![60.0.into(), Value::Blank, (-1.0).into(), 70.5.into()]);
    let interests = Value::array(2, vec![0.0.into(), 0.03.into()]);
    let mut cases = Vec::new();
    for (age, mortality, interest) in [
        (97.0.into(), rates(0.0.into()), 0.05.into()),
        (97.0.into(), rates(Value::Blank), 0.05.into()),
        (97.0.into(), rates("n/a".into()), 0.05.into()),
        ((-1.0).into(), "sult".into(), 0.05.into()),
        (65.0.into(), "Sterblichkeit für Männer 𝑞".into(), 0.05.into()),
        (65.0.into(), "sult".into(), 5.0.into()),
        (ages, "sult".into(), interests),
    ] {
        let arguments = vec![age, mortality, interest];
        cases.push(Case::new("WHY", [&["VG.ANNUITY".into()], &arguments[..]].concat())?);
        cases.push(Case::new("ANNUITY", arguments)?);
    }
    Ok(cases)
}
