//! An invalidity annuity and a final-salary scheme, by sums that share no code with the library.

use crate::support::{Folder, assert_close};

const BASIS: &str = r#"
[pricing]
interest = "3%"

[models.invalidity]
states = ["active", "invalid", "dead"]
[models.invalidity.transitions]
active.invalid = "gompertz(B=1e-4,c=1.1)"
active.dead = "gompertz(B=3e-5,c=1.1)"
invalid.dead = 0.05

[products.invalidity]
model = "invalidity"
legs = [{ on = "annuity", in = "invalid", frequency = 12, timing = "arrears", waiting = 0.5, end_age = 65, mortality = "claims.csv#values=qx&per=1" }]

[models.scheme]
states = ["active", "deferred", "retired", "widowed", "dead"]
deaths = ["active.widowed", "active.dead", "deferred.widowed", "deferred.dead", "retired.dead", "widowed.dead"]
salary_growth = "2%"
[models.scheme.transitions]
active = { deferred = 0.04, retired = { at_age = 65 }, widowed = 0.008, dead = 0.002 }
deferred = { retired = { at_age = 65 }, widowed = 0.008, dead = 0.002 }
retired.dead = 0.06
widowed.dead = { mortality = "exponential(mu=0.05)", life = "second" }

[products.pension]
model = "scheme"
legs = [{ on = "annuity", in = "retired", size = 0.02, salary = true, service = "total" }]

[products.spouse]
model = "scheme"
legs = [{ on = "annuity", in = "widowed", size = 0.01, salary = true, service = "total" }]
"#;

/// Simpson's rule, which stays clear of a jump at either end.
fn integral(from: f64, to: f64, function: impl Fn(f64) -> f64) -> f64 {
    let step = (to - from) / 200.0;
    let at = |place: f64| function(from + place.clamp(1e-9, 200.0 - 1e-9) * step);
    let panel = |number| {
        let start = f64::from(number);
        at(start) + 4.0 * at(start + 0.5) + at(start + 1.0)
    };
    (0..200).map(panel).sum::<f64>() * step / 6.0
}

/// Of the claims that begin, 30% end in their first year, 20% of the rest in the next, and then 5%.
fn continuing(years: f64) -> f64 {
    let rate = |year: usize| [0.3, 0.2].get(year).copied().unwrap_or(0.05);
    let whole: f64 = (0..years as usize).map(|year| 1.0 - rate(year)).product();
    whole * (1.0 - years.fract() * rate(years as usize))
}

fn folder() -> Folder {
    let claims: String = (20..80).map(|age| format!("{age},0.3,0.2,0.05\n")).collect();
    Folder::with(&[("basis.toml", BASIS), ("claims.csv", &format!("age,1,2,ultimate\n{claims}"))])
}

#[test]
fn an_invalidity_annuity_is_the_sum_over_its_claims() {
    let inception = |time: f64| {
        let exits = 1.3e-4 * 1.1_f64.powi(55) * (1.1_f64.powf(time) - 1.0) / 1.1_f64.ln();
        (-exits).exp() * 1e-4 * 1.1_f64.powf(55.0 + time)
    };
    let (mut of_active, mut of_claim) = (0.0, 0.0);
    for month in 1..=120 {
        let time = f64::from(month) / 12.0;
        let entries = (0..month - 6).map(|start| {
            let start = f64::from(start) / 12.0;
            integral(start, start + 1.0 / 12.0, |entry| inception(entry) * continuing(time - entry))
        });
        of_active += entries.sum::<f64>() * 1.03_f64.powf(-time) / 12.0;
        // This claim began 0.3 years before the valuation.
        let is_paid = f64::from(time + 0.3 > 0.5);
        of_claim +=
            is_paid * continuing(time + 0.3) / continuing(0.3) * 1.03_f64.powf(-time) / 12.0;
    }
    let (folder, question) = (
        folder(),
        "calc pv_benefits --product invalidity --age 50 --term 15 --duration 5 --basis basis.toml",
    );
    assert_close(folder.figure(question), of_active, 1e-11);
    assert_close(
        folder.figure(&format!("{question} --state invalid --time-in-state 0.3")),
        of_claim,
        1e-11,
    );
}

/// A member who joined at 45 is now 55, and earns 1. Pensions are paid on each anniversary.
#[test]
fn a_final_salary_scheme_is_the_sum_over_its_exits() {
    let (discount, active) = (|time: f64| 1.03_f64.powf(-time), |time: f64| (-0.05 * time).exp());
    let earned = |year: i32, time: f64| 1.02_f64.powi(year) * (10.0 + time);
    let annuity = |force: f64| 1.0 / (1.0 - (-force).exp() / 1.03);
    // What has been earned by those who are alive at a time, in service or in deferment.
    let held = |year: i32, time: f64| {
        let left = (0..=year).map(|before| {
            let (from, to) = (f64::from(before), time.min(f64::from(before + 1)));
            integral(from, to, |exit| {
                active(exit) * 0.04 * earned(before, exit) * (-0.01 * (time - exit)).exp()
            })
        });
        active(time) * earned(year, time) + left.sum::<f64>()
    };
    let pension = 0.02 * held(9, 10.0) * discount(10.0) * annuity(0.06);
    let widowed_in = |year: i32| {
        let end = f64::from(year + 1);
        let widows = integral(end - 1.0, end, |death| {
            held(year, death) * 0.008 * (-0.05 * (end - death)).exp()
        });
        0.01 * widows * discount(end) * annuity(0.05)
    };
    let member =
        "--age 45 --age2 42 --duration 10 --amount 1 --amount-at valuation --basis basis.toml";
    let folder = folder();
    assert_close(
        folder.figure(&format!("calc pv_benefits --product pension {member}")),
        pension,
        1e-11,
    );
    assert_close(
        folder.figure(&format!("calc pv_benefits --product spouse {member}")),
        (0..10).map(widowed_in).sum(),
        1e-11,
    );
}
