use std::fs;

use viager::io::cells::{Book, Decimal, Dialect};
use viager::{Frequency, Policy, Settings};
use viager_xll::{Value, catalogue};

use crate::support::{call, figure, values};

const DATA: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../../tests/reference/data");

#[test]
fn the_general_call_gives_the_reference_values() {
    let bytes = fs::read(format!("{DATA}/cases.csv")).unwrap();
    let rows = Book::from_bytes(&bytes, &Dialect::default()).unwrap().sheet_at(0).unwrap().rows;
    let (headings, cases) = rows.split_first().unwrap();
    assert!(cases.len() > 1000);
    for case in cases {
        let (mut words, mut expected, mut tolerance) = (Vec::new(), f64::NAN, 1e-12);
        for (name, cell) in headings.cells.iter().zip(&case.cells).skip(1) {
            let (name, text) = (name.to_string(), cell.to_string());
            let number = cell.number(Decimal::Point).filter(|_| !text.ends_with('%'));
            if name == "expected" {
                expected = number.unwrap();
            } else if text.ends_with(".csv") {
                words.extend(values![&*name, &*format!("{DATA}/{text}")]);
            } else {
                words.extend(values![&*name, number.map_or(Value::from(&*text), Value::Number)]);
            }
            if matches!(&*text, "variance" | "sd") {
                tolerance = 1e-10;
            }
        }
        let value = figure("CALC", &[Value::array(2, words)]);
        let gap = (value - expected).abs();
        assert!(
            gap <= tolerance * expected.abs() + 1e-300,
            "line {}: {value} for {expected}",
            case.line
        );
    }
}

/// Each function has the figure of the command line's words, with every argument in its place.
#[test]
fn each_function_asks_what_its_name_says() {
    let basis = "age=60 mortality=sult interest=4%";
    let couple = "age=60 age2=57 mortality=sult";
    let policy = format!("{basis} product=endowment");
    let premiums = "term=20 amount=1000 premium_term=15 premium_frequency=4";
    let calls = [
        ("SURVIVAL", "age=60 mortality=sult term=7".into(), "quantity=survival"),
        ("DEATH", "age=60 mortality=sult term=7 deferral=2".into(), "quantity=death"),
        ("FORCE", "age=60 mortality=sult".into(), "quantity=force"),
        ("LIFETIME", "age=60 mortality=sult term=30 statistic=sd".into(), "quantity=lifetime"),
        ("CURTATE", "age=60 mortality=sult term=30".into(), "quantity=curtate-lifetime"),
        ("LX", "age=60 mortality=sult".into(), "quantity=lx"),
        ("DX", basis.into(), "quantity=commutation-d"),
        ("NX", basis.into(), "quantity=commutation-n"),
        ("SX", basis.into(), "quantity=commutation-s"),
        ("CX", basis.into(), "quantity=commutation-c"),
        ("MX", basis.into(), "quantity=commutation-m"),
        ("RX", basis.into(), "quantity=commutation-r"),
        ("INSURANCE", format!("{basis} term=20 deferral=5 frequency=12"), "quantity=insurance"),
        ("PUREENDOWMENT", format!("{basis} term=20"), "quantity=pure-endowment"),
        ("ENDOWMENT", format!("{basis} term=20 frequency=continuous"), "quantity=endowment"),
        (
            "ANNUITY",
            format!("{basis} term=20 deferral=5 frequency=12 timing=arrears guarantee=10"),
            "quantity=annuity",
        ),
        ("VARIANCE", format!("{basis} quantity=annuity term=20 frequency=4"), "statistic=variance"),
        ("QUANTILE", format!("{basis} quantity=insurance probability=0.9"), "statistic=quantile"),
        ("SURVIVAL2", format!("{couple} status=joint term=7 mortality2=ilt"), "quantity=survival"),
        ("INSURANCE2", format!("{couple} interest=4% status=last-survivor"), "quantity=insurance"),
        (
            "ANNUITY2",
            format!("{couple} interest=4% status=joint mortality2=ilt"),
            "quantity=annuity",
        ),
        ("REVERSION", format!("{couple} interest=4% reversion=0.6"), "quantity=annuity"),
        ("PREMIUM", format!("{policy} {premiums}"), "quantity=premium"),
        ("BENEFITS", format!("{policy} duration=3.5 term=20 amount=1000"), "quantity=pv_benefits"),
        ("RESERVE", format!("{policy} duration=3.5 {premiums}"), "quantity=reserve"),
        ("EFFECTIVE", "interest=nominal(6%,12)".into(), "quantity=effective-interest"),
        ("DELTA", "interest=4%".into(), "quantity=force-of-interest"),
        ("DISCOUNT", "interest=4%".into(), "quantity=discount-rate"),
        ("NOMINAL", "interest=4% frequency=12".into(), "quantity=nominal-interest"),
        ("NOMINALDISCOUNT", "interest=4% frequency=12".into(), "quantity=nominal-discount"),
        (
            "CERTAIN",
            "interest=4% term=10 frequency=2 timing=arrears".into(),
            "quantity=annuity-certain",
        ),
    ];
    assert_eq!(
        calls.len() + ["TABLE", "ILLUSTRATE", "VALUE", "CALC", "WHY"].len(),
        catalogue().len()
    );
    let command_line = Settings::default().load().unwrap();
    for (name, arguments, asked) in calls {
        let pair = |pair| str::split_once(pair, '=').unwrap();
        let mut words: Vec<_> = arguments.split(' ').map(pair).collect();
        let cell = |(_, text): &(_, &str)| text.parse().map_or(Value::from(*text), Value::Number);
        let value = figure(name, &words.iter().map(cell).collect::<Vec<_>>());
        words.push(pair(asked));
        let expected = command_line.calc(&words).unwrap();
        assert!((value / expected - 1.0).abs() < 1e-12, "{name}: {value} for {expected}");
    }
}

#[test]
fn policies_have_the_bits_of_a_valuation() {
    for (mortality, age, times) in [("sult", 40.0, 1), ("sssm", 52.0, 12), ("be-mk", 33.25, 4)] {
        let mut settings = Settings::default();
        settings.set("mortality", mortality).unwrap().set("interest", "1.75%").unwrap();
        let policy = Policy::endowment(age, 20.0).with_amount(5e4).with_duration(7.0);
        let policy = policy.with_premium_frequency(Frequency::per_year(times).unwrap());
        let expected = settings.load().unwrap().value(&policy).unwrap();
        let mut arguments =
            values![age, mortality, 0.0175, "endowment", 7.0, 20.0, 5e4, "", f64::from(times)];
        assert_eq!(figure("RESERVE", &arguments), expected.reserve);
        assert_eq!(figure("BENEFITS", &arguments[..7]), expected.pv_benefits);
        arguments.remove(4);
        assert_eq!(Some(figure("PREMIUM", &arguments)), expected.premium);
    }
}

#[test]
fn no_earlier_call_or_other_thread_changes_a_bit() {
    // More questions than a thread keeps, and more mortalities than the threads share.
    let ask = |case: u32| {
        let law = format!("gompertz(B=0.000{},c=1.09)", 10 + case % 70);
        let (age, rate) = (30.0 + f64::from(case % 41) / 2.0, f64::from(case % 17) / 400.0);
        call("ANNUITY", &values![age, &*law, rate, 10.0])
    };
    let forwards: Vec<_> = (0..1190).map(ask).collect();
    assert!(forwards.iter().all(|value| matches!(value, Value::Number(_))));
    std::thread::scope(|scope| {
        for step in [3, 11] {
            let forwards = &forwards;
            scope.spawn(move || {
                (0..1190)
                    .rev()
                    .step_by(step)
                    .for_each(|case| assert_eq!(ask(case), forwards[case as usize]));
            });
        }
    });
}
