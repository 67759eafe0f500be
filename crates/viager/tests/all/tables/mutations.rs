//! Whatever is done to a file, no reader panics and no rate leaves its range.

use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;
use viager::tables::{MORTALITY, MortalityRates, inspect};

use super::{read, saved};

const SAMPLES: &[&str] = &[
    "age,qx,lx\n0,0.1,100\n1,0.5,90\n2+,1,45",
    "age,lx\n0,100\n1-4,90\n5-9,45\n10,0",
    "age,1,2,ultimate\n0,0.1,0.2,0.3\n1,0.1,0.2,1",
    "cohort,1990,1991\n0,0,1000\n1,1000,900\n2,600,500\n3,0,0",
    "year,age,rate\n1990,0,0.1\n1990,1,0.2\n1991,0,0.1\n1991,1,0.2",
    "age,lx,death,lapse\n0,10,1,1\n1,8,4,4",
    "A\n,men,women\nage,qx,qx\n0,0.1,0.2\n1,1,1\nB\n0,0.1,0.2\n1,1,1",
    "term,spot\n1,0.01\n2,0.02",
    "duration,lapse\n1,0.1\n2-3,0.1",
    "born,to,shift\n1990,1991,1\n1992,,0",
    "age,deaths,exposure,Dx,Nx,Cx,Mx\n0,1,2,3,4,5,6",
    "Table #,1\nRow\\Column,1,2\n0,0.1,0.2\nTable #,2\nRow\\Column,1\n2,1",
];
const CELLS: &[&str] = &[
    "", "\n", "0", "1", "2", "-1", "0.5", "200", "1991", "9999", "1e308", "5e-324", "1.000", "1+",
    "<5", "0-200", "6M", "age", "qx", "lx", "ultimate", "year", "é", "1,1", "total",
];
const WORDS: &[(&str, &str)] = &[
    ("per", "1000"),
    ("values", "lx"),
    ("values", "decrements"),
    ("column", "2"),
    ("table", "1"),
    ("ultimate_table", "2"),
    ("expand", "udd"),
    ("expand", "geometric"),
    ("year_axis", "birth"),
    ("select_rows", "attained-age"),
    ("age_column", "2"),
    ("rising_survivors", "level"),
    ("direction", "across"),
    ("range", "A2:C9"),
    ("age_column", "1"),
    ("where", "2=0"),
    ("values", "mx"),
];

fn mutated(sample: &str, changes: &[(Index, Index, &'static str)]) -> String {
    let mut rows: Vec<Vec<&str>> = sample.lines().map(|line| line.split(',').collect()).collect();
    for (row, column, text) in changes {
        let row: &mut Vec<&str> = row.get_mut(&mut rows);
        *column.get_mut(row) = text;
    }
    rows.iter().map(|row| row.join(",") + "\n").collect()
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 200,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn a_mutated_file_is_read_soundly_or_refused(
        sample in select(SAMPLES),
        changes in prop::collection::vec((any::<Index>(), any::<Index>(), select(CELLS)), 0..4),
        words in prop::collection::vec(select(WORDS), 0..2),
    ) {
        let content = mutated(sample, &changes);
        prop_assert!(saved(inspect, &content, &words).map_or(true, |report| report.to_string().contains("read as")));
        let (whole, with_blanks) = match read(&MORTALITY, &content, &words).map(|reading| reading.data) {
            Ok(MortalityRates::Ultimate { rates, .. } | MortalityRates::Decrements { rates, .. }) => (rates, vec![]),
            Ok(MortalityRates::Select { select, ultimate, .. }) => (ultimate, select),
            Ok(MortalityRates::ByBirthYear { rates, .. } | MortalityRates::ByCalendarYear { rates, .. }) => (vec![], rates),
            _ => return Ok(()),
        };
        let mut rates = whole.iter().chain(with_blanks.iter().filter(|rate| !rate.is_nan())).peekable();
        prop_assert!(rates.peek().is_some() && rates.all(|rate| (0.0..=1.0).contains(rate)), "{content}");
    }
}
