//! Figures are continuous in age, duration and valuation date, except across a payment or a step.

use viager::Assumptions;

use super::cases::*;

const AMOUNT: f64 = 100_000.0;

/// Far above the 1e-9 within which a duration is taken for a payment date.
const NUDGE: f64 = 1e-7;

/// A policy with no age and no duration yet.
fn policy(draw: &mut Draw, product: &str) -> Words {
    let mut policy =
        words(&format!("{product} amount={AMOUNT} interest=2% surrender=90% zillmer=1%"));
    let tables =
        ["mortality=select closure=repeat", "mortality=rates.csv#column=qx closure=repeat"];
    draw.add(&mut policy, &[tables[0], tables[0], tables[1], "mortality=sssm", "mortality=be-mr"]);
    draw.add(&mut policy, &["", "", "fractional=constant-force", "rating=150%"]);
    draw.add(&mut policy, &["", "valuation_interest=curve", "valuation_interest=1%"]);
    draw.add(&mut policy, &["", "premium_frequency=4", "premium_term=single"]);
    draw.add(
        &mut policy,
        &["", "", "lapses=6%", "valuation_lapses=6% valuation_lapse_frequency=2"],
    );
    draw.add(&mut policy, &["", EXPENSES, &EXPENSES.replace("=issue", "=valuation")]);
    let name = policy["product"].clone();
    if !["pure-endowment", "fixed-date"].contains(&&*name) {
        draw.add(&mut policy, &["", "frequency=4", "frequency=2"]);
    }
    if name == "annuity" {
        draw.add(&mut policy, &["", "timing=arrears"]);
    }
    if ["term", "endowment", "annuity"].contains(&&*name) && policy.contains_key("term") {
        let pattern = draw.one_of(&["pattern=decreasing", "pattern=increasing", "growth=3%"]);
        let varying = ["issue", "valuation"].map(|date| format!("{pattern} amount_at={date}"));
        draw.add(&mut policy, &["", &varying[0], &varying[1]]);
    }
    policy
}

/// Whether the contract has a payment or a step that moves this figure, so many months after issue.
fn may_jump(policy: &Words, figure: &str, month: u32) -> bool {
    let says = |word: &str, text: &str| policy.get(word).is_some_and(|said| said == text);
    let number =
        |word: &str, default| policy.get(word).map_or(default, |text| text.parse().unwrap());
    let is_due = |frequency: &str| month.is_multiple_of(12 / number(frequency, 1));
    let is_anniversary = month.is_multiple_of(12);

    let step = is_anniversary
        && month > 0
        && (says("amount_at", "valuation") || says("expenses_at", "valuation"));
    let has_instalments = ["annuity", "refunded"].contains(&&*policy["product"]);
    let instalment = has_instalments && month >= 12 * number("deferral", 0) && is_due("frequency");
    let lapse = month > 0
        && (policy.contains_key("lapses") && is_anniversary
            || policy.contains_key("valuation_lapses") && is_due("valuation_lapse_frequency"));
    let premium = month == 0 || !says("premium_term", "single") && is_due("premium_frequency");
    let expense = is_anniversary && policy.contains_key("renewal_per_policy");
    match figure {
        _ if figure.ends_with("premium")
            || figure.starts_with("issue")
            || figure == "instalment" =>
        {
            step
        }
        "pv_benefits" | "benefit_factor" => step || instalment || lapse,
        _ => step || instalment || lapse || premium || expense,
    }
}

/// Values the policy with each text for a word, and describes each figure that jumps from one to the
/// next by more than a share of the amount and of itself.
fn jumps(
    (basis, figures): (&Assumptions, &str),
    policy: &Words,
    (word, texts): (&str, &[String]),
    share: f64,
    is_excused: impl Fn(&str) -> bool,
) -> Vec<String> {
    let rows: Vec<_> = texts.iter().map(|text| with(policy, &format!("{word}={text}"))).collect();
    let answers = match value(basis, &rows, figures) {
        Ok(answers) => answers,
        Err(refusal) => {
            return vec![format!("{word} near {}: {refusal}\n  {}", texts[0], spelled(policy))];
        }
    };
    let mut faults = Vec::new();
    for (place, pair) in answers.windows(2).enumerate() {
        assert!(pair[0].contains_key("reserve"), "not valued: {}", spelled(&rows[place]));
        for (figure, &before) in pair[0].iter().filter(|(figure, _)| !is_excused(figure)) {
            let unit = if figure.ends_with("factor") { 1.0 } else { AMOUNT };
            let after = pair[1][figure];
            if (after - before).abs() > share * (unit + before.abs()) {
                let to = &texts[place + 1];
                faults.push(format!(
                    "{figure} goes from {before} to {after} at {word}={to}\n  {}",
                    spelled(&rows[place])
                ));
            }
        }
    }
    faults
}

/// Tries a check on several policies of each product, with all the figures that they have.
fn check_all(check: impl Fn(&mut Draw, (&Assumptions, &str), &Words) -> Vec<String>) {
    let (basis, mut draw, mut faults) = (load(BASIS).unwrap(), Draw::new(), Vec::new());
    for product in PRODUCTS.repeat(3) {
        let policy = policy(&mut draw, product);
        let figures = figures_of(&basis, &[with(&policy, "age=61 duration=1.1")]);
        faults.extend(check(&mut draw, (&basis, &figures), &policy));
    }
    assert_none(&faults);
}

fn around(point: f64) -> Vec<String> {
    let points = [point - NUDGE, point, point + NUDGE].into_iter().filter(|&point| point >= 0.0);
    points.map(|point| point.to_string()).collect()
}

#[test]
fn figures_are_continuous_in_age() {
    check_all(|draw, asked, policy| {
        let policy = with(
            policy,
            draw.one_of(&["age=61 duration=0", "age=61.5 duration=1.25", "age=60 duration=4"]),
        );
        let word = if policy.contains_key("age2") { draw.one_of(&["age", "age2"]) } else { "age" };
        // A whole age at issue, one today, and one at a payment.
        let near = |age| jumps(asked, &policy, (word, &around(age)), 1e-5, |_| false);
        [61.0, 61.75, 62.5].into_iter().flat_map(near).collect()
    });
}

#[test]
fn figures_are_continuous_in_duration_between_payments_and_steps() {
    check_all(|draw, asked, policy| {
        // The months 7 and 19 are birthdays of the second of these lives.
        let policy = with(policy, draw.one_of(&["age=61", "age=61.416666666666664"]));
        let near = |month: u32| {
            let is_excused = |figure: &str| may_jump(&policy, figure, month);
            jumps(asked, &policy, ("duration", &around(f64::from(month) / 12.0)), 1e-5, is_excused)
        };
        [0, 3, 7, 12, 19, 24, 72, 78, 96, 139].into_iter().flat_map(near).collect()
    });
}

#[test]
fn figures_are_continuous_in_the_valuation_date_between_payments_and_steps() {
    // These have the end of a year, a leap day, the end of a short month, and a birthday.
    let december = (29..=31).map(|day| format!("2023-12-{day}"));
    let new_year: Vec<_> = december.chain((1..=2).map(|day| format!("2024-01-0{day}"))).collect();
    let february = (27..=29).map(|day| format!("2024-02-{day}"));
    let leap_day: Vec<_> = february.chain((1..=3).map(|day| format!("2024-03-0{day}"))).collect();
    check_all(|draw, asked, policy| {
        let mut policy = with(policy, "birth_date=1960-03-02");
        if policy.remove("age2").is_some() {
            policy.insert("birth_date2".into(), "1959-12-31".into());
        }
        draw.add(&mut policy, &["", "age_rule=nearest", "age_rule=last"]);
        let counts = viager::Word::DayCount.names();
        policy.insert("day_count".into(), draw.one_of(counts).text.into());
        // The day of issue, and the whole months from it to each of the two stretches.
        let (issue, months) = draw.one_of(&[
            ("2021-12-31", [Some(24), Some(26)]),
            ("2021-01-01", [Some(36), Some(38)]),
            ("2020-02-29", [Some(46), Some(48)]),
            ("2021-08-31", [Some(28), Some(30)]),
            ("2021-03-15", [None, None]),
        ]);
        policy.insert("issue_date".into(), issue.into());
        let over = |(days, month): (&Vec<String>, Option<u32>)| {
            let is_excused =
                |figure: &str| month.is_some_and(|month| may_jump(&policy, figure, month));
            // A day may count for three, in which interest and mortality move a figure by less than this.
            jumps(asked, &policy, ("valuation_date", days), 1e-3, is_excused)
        };
        [&new_year, &leap_day].into_iter().zip(months).flat_map(over).collect()
    });
}
