//! The cases of `tests/reference`.

use viager_core::{Basis, Fractional, Prepared, Rate, Request, Result, Scope, Valuation};

use crate::case::{CASES, COUPLES, Case, EDGES, POLICIES, PUBLISHED};
use crate::{Line, Report};

/// Room for any one policy's columns: 768 KiB of stack.
const STORAGE: usize = 96 * 1024;

pub fn run(report: Report) {
    for (set, cases) in [("cases", CASES), ("edges", EDGES), ("published", PUBLISHED)] {
        for case in cases {
            let value = case.ask(&mut |basis, request| basis.calc(request));
            let expected = case.expected.first().copied();
            report(Line { set, name: format_args!("{}", case.id), value, expected });
        }
    }
    for (set, cases) in [("policies", POLICIES), ("couples", COUPLES)] {
        for case in cases {
            report_valuation(report, set, case, case.ask(&mut value));
        }
    }
    let mut storage = [0.0; STORAGE];
    for case in POLICIES {
        // Continuous columns take an integral for each row, and minutes on an emulated board.
        let set = match case.is_continuous() {
            true if cfg!(target_os = "none") => continue,
            true => "prepared-continuous",
            false => "prepared",
        };
        let valuation = case.ask(&mut |_, request| value_prepared(case, request, &mut storage));
        report_valuation(report, set, case, valuation);
    }
}

fn value(basis: &Basis, request: &mut Request) -> Result<Valuation> {
    request.settle()?;
    basis.value(&request.policy)
}

fn value_prepared(case: &Case, request: &mut Request, storage: &mut [f64]) -> Result<Valuation> {
    let rate = Rate::effective(case.interest.unwrap_or(f64::NAN))?;
    case.mortality.lend(&mut |mortality| {
        let scope = Scope::of(&request.policy, mortality, Fractional::Udd);
        value(&Prepared::new(mortality, rate, scope, &mut *storage)?.basis(), request)
    })
}

fn report_valuation(report: Report, set: &str, case: &Case, valuation: Result<Valuation>) {
    let figures = [
        ("premium", valuation.map(|valuation| valuation.premium.unwrap_or(f64::NAN))),
        ("pv_benefits", valuation.map(|valuation| valuation.pv_benefits)),
        ("reserve", valuation.map(|valuation| valuation.reserve)),
    ];
    for ((figure, value), &expected) in figures.into_iter().zip(case.expected) {
        let name = format_args!("{}/{figure}", case.id);
        report(Line { set, name, value, expected: Some(expected) });
    }
}
