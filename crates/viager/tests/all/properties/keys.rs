//! Changing any key of a basis file moves some figure, or is refused.

use viager::Settings;

use super::cases::*;

/// For each place in the file: what it may hold already, and a text for each of its keys. What a text
/// says of a file is untrue of it.
const PLACES: [(&str, &[&str], &str); 4] = [
    (
        "tables",
        &[
            r#"file="rates.csv" column="qx" closure="repeat""#,
            r#"file="select.csv" closure="repeat""#,
            // A law has no end to close.
            r#"mortality="be-mr" closure="last-age""#,
            r#"mortality="cohorts" closure="repeat""#,
            r#"mortality="be-mr" blend="be-fk" blend_share="50%" closure="last-age""#,
        ],
        r#"file="select.csv" mortality="sult" closure="last-age" rating="150%" qx_factor="80%"
        added_force="1%" age_shift=1 improvement="1%" base_year=2000 improvement_kind="exponential"
        blend="be-fr" blend_share="30%" age_shifts="shifts.csv" last_age=68 column="other" age_column="other" table=2 where="Year=2020"
        values="mx" per=1000 select_rows="attained-age" ultimate_table=2 year_axis="birth" expand="udd"
        rising_survivors="level" deaths_column="qx" exposure_column="other" sheet=2 encoding="utf-16"
        separator="semicolon" decimal="comma" range="A1:B3" direction="across" maturity_unit="month"
        rate_period="month" negative_trend="improvement""#,
    ),
    (
        "curves",
        &[r#"file="curve.csv" extrapolation="flat-forward""#],
        r#"file="other-curve.csv" interpolation="linear-spot" extrapolation="flat-spot" column="other"
        age_column="spot" table=2 where="Year=2020" values="forward" per=100 select_rows="attained-age"
        ultimate_table=2 year_axis="birth" expand="udd" rising_survivors="level" deaths_column="spot"
        exposure_column="spot" sheet=2 encoding="utf-16" separator="semicolon" decimal="comma" range="A1:B3" direction="across" maturity_unit="month"
        rate_period="month" negative_trend="improvement""#,
    ),
    (
        "legs",
        &[
            r#"on="death""#,
            r#"on="death" pattern="increasing""#,
            r#"on="survival" deferral=2 term=6"#,
            r#"on="annuity" size=0.1 growth="1%" frequency=4"#,
            r#"on="annuity" role="expense" per="policy" size=50"#,
            r#"on="annuity" role="premium" per="premium""#,
        ],
        r#"on="survival" role="expense" size=2 per="premium" during="deferral" deferral=3 term=4
        status="second" provided="second" frequency=2 timing="arrears" pattern="decreasing"
        amounts=[1,1,2,2,3,3,4,4,5,5] growth="3%" steps=2 cap=3 loan="5%" cause=2 mortality="be-mk"
        mortality2="be-fk" in="sick" from="well" to="sick" waiting=1 end_age=66 salary=true average=3
        service="past" increase="2%""#,
    ),
    (
        "shocks",
        &[r#"interest="+1%""#],
        r#"mortality="+15%" longevity="20%" lapses="+50%" expenses="+10%" interest="-1%" inflation="+1%"
        mortality_points="0.15%" lapse_points="1%" lapse_cap="1%" mass_lapse="40%" years=1 curve="curve""#,
    ),
];

/// A basis file with these keys in that place, and the words that make a policy use it.
fn file_with(place: &str, keys: &Words) -> (String, &'static str) {
    let keys = spelled(keys).replace(' ', ", ");
    let (section, entry, uses) = match place {
        "tables" => ("[tables]", format!("own = {{ {keys} }}"), "mortality=own"),
        "curves" => ("[curves]", format!("own = {{ {keys} }}"), "valuation_interest=own"),
        "shocks" => ("[shocks]", format!("own = {{ {keys} }}"), ""),
        _ => (
            "[products]",
            format!(r#"own.legs = [{{ on = "death" }}, {{ {keys} }}]"#),
            "product=own",
        ),
    };
    (BASIS.replace(section, &format!("{section}\n{entry}")), uses)
}

#[test]
fn every_key_of_a_table_a_curve_a_leg_or_a_shock_moves_a_figure_or_is_refused() {
    let policy = words(&format!(
        "{EXPENSES} product=endowment deferral=2 term=10 amount=100000 amount_at=issue age=62.25 age2=61 \
         birth_year=1958 birth_year2=1960 status=last-survivor mortality=be-mr interest=2% lapses=6% \
         surrender=90% duration=0.5"
    ));
    let mut faults = Vec::new();
    for (place, entries, texts) in PLACES {
        let (texts, all) = (words(texts), Settings::file_keys());
        let known = &all.iter().find(|(name, _)| *name == place).unwrap().1;
        let untried: Vec<_> = known.iter().filter(|&&key| !texts.contains_key(key)).collect();
        assert!(untried.is_empty(), "give PLACES a text for {untried:?} of {place}");
        let answer = |keys: &Words| {
            let (file, uses) = file_with(place, keys);
            value(&load(&file)?, &[with(&policy, uses)], "gross_reserve")
        };
        for entry in entries.iter().map(|entry| words(entry)) {
            let before = answer(&entry);
            assert!(before.is_ok(), "{}: {before:?}", spelled(&entry));
            for &key in known.iter().filter(|&&key| entry.get(key) != Some(&texts[key])) {
                let change = format!("{key}={}", texts[key]);
                if !counts(&before, &answer(&with(&entry, &change))) {
                    faults.push(format!("{place}: {change} does nothing to {}", spelled(&entry)));
                }
            }
        }
    }
    assert_none(&faults);
}
