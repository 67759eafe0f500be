//! Select tables, tables by year and decrement tables.

use viager::tables::MortalityRates::{self, ByBirthYear, ByCalendarYear, Decrements, Select};

use super::{assert_rates, assert_refused, assert_same, mortality};

const NAN: f64 = f64::NAN;

fn select(first_ultimate_age: u16, select: &[f64], ultimate: &[f64]) -> MortalityRates {
    let (select, ultimate) = (select.to_vec(), ultimate.to_vec());
    Select { first_issue_age: 40, period: 2, select, first_ultimate_age, ultimate }
}

#[test]
fn select_rows_are_ages_at_selection() {
    let expected = select(42, &[0.1, 0.2, 0.15, 0.25], &[0.3, 1.0]);
    for header in [
        "age,1,2,ultimate",
        "AGE,0,1,ULT",
        "age,1.0,2.0,ultimate",
        "[x],q[x],q[x]+1,q(x+2)",
        "Issue age,Dur 1,Dur 2,3+",
    ] {
        let reading = mortality(format!("{header}\n40,0.1,0.2,0.3\n41,0.15,0.25,1\n"), &[]);
        assert_eq!((reading.data, reading.notes), (expected.clone(), vec![]), "{header}");
    }
    let with_ages = "age,1,2,Ult.,Attained age\n40,0.1,0.2,0.3,42\n41,0.15,0.25,1,43\n";
    assert_eq!(mortality(with_ages, &[]).data, expected);
    let long =
        "issue_age,duration,qx\n40,1,0.1\n40,2,0.2\n40,3,0.3\n41,1,0.15\n41,2,0.25\n41,3,1\n";
    assert_eq!(mortality(long, &[]).data, expected);
}

#[test]
fn a_select_period_may_be_one_year() {
    let reading = mortality("age,1,ultimate\n40,0.1,0.3\n41,0.2,1\n", &[]);
    let (select, ultimate) = (vec![0.1, 0.2], vec![0.3, 1.0]);
    let expected =
        Select { first_issue_age: 40, period: 1, select, first_ultimate_age: 41, ultimate };
    assert_eq!(reading.data, expected);
}

#[test]
fn ultimate_rates_may_run_on_below_the_select_ones() {
    let reading = mortality("age,1,2,ultimate\n40,,0.2,0.3\n41,,,1\n", &[]);
    assert_same(&reading.data, &select(42, &[NAN, 0.2, NAN, NAN], &[0.3, 1.0]));
}

#[test]
fn select_survivors_give_select_rates() {
    let reading = mortality("[x],l[x],l[x]+1,lx+2\n40,1000,900,720\n41,800,600,360\n", &[]);
    assert_same(&reading.data, &select(42, &[0.1, 0.2, 0.25, 0.4], &[0.5]));
}

#[test]
fn attained_ages_are_asked_about() {
    let content = "age,0,1,2\n40,0.1,0.2,0.3\n41,0.15,0.25,1\n";
    assert_refused(content, &[], "--select-rows attained-age");
    let reading = mortality(content, &[("select_rows", "attained-age")]);
    assert_same(&reading.data, &select(40, &[0.1, 0.25, 0.15, NAN], &[0.3, 1.0]));
    let staircase = "age,1,2,ultimate\n40,0.1,,0.3\n41,0.15,0.25,1\n";
    assert_refused(staircase, &[], "--select-rows attained-age");
    assert_refused(
        "age,1,3,ultimate\n40,0.1,0.2,0.3\n41,0.1,0.2,1\n",
        &[],
        "expected policy year 2",
    );
}

#[test]
fn an_ultimate_column_has_no_ages_of_its_own() {
    let content = "age,1,2,ultimate\n40,0.1,0.2,0.3\n41,0.15,0.25,1\n";
    assert_rates(content, &[("column", "ultimate")], 42, &[0.3, 1.0]);
}

#[test]
fn the_meaning_of_years_is_told_or_asked() {
    let content = "age,2000,2002\n60,0.1,0.2\n61,0.3,0.4\n";
    assert_refused(content, &[], "--year-axis birth");
    let rates = vec![0.1, 0.3, NAN, NAN, 0.2, 0.4];
    let by_birth = ByBirthYear { first_age: 60, ages: 2, first_year: 2000, rates: rates.clone() };
    assert_same(&mortality(content, &[("year_axis", "birth")]).data, &by_birth);
    assert_same(&mortality(format!("By year of birth\n{content}"), &[]).data, &by_birth);
    let turned = "calendar year,60,61\n2000,0.1,0.3\n2002,0.2,0.4\n";
    assert_same(
        &mortality(turned, &[]).data,
        &ByCalendarYear { first_age: 60, ages: 2, first_year: 2000, rates },
    );
    assert_rates(content, &[("column", "2002")], 60, &[0.2, 0.4]);
}

#[test]
fn cohorts_of_survivors_start_where_their_zeros_end() {
    let content =
        "Age,1990,1991,1992\n0,0,0,1000\n1,0,1000,900\n2,1000,800,450\n3,500,0,225\n4,0,0,0\n";
    let rates = vec![NAN, NAN, 0.5, 1.0, NAN, 0.2, 1.0, 1.0, 0.1, 0.5, 0.5, 1.0];
    assert_same(
        &mortality(content, &[]).data,
        &ByBirthYear { first_age: 0, ages: 4, first_year: 1990, rates },
    );
}

#[test]
fn decrements_are_counts_or_rates() {
    let causes = vec!["death".to_owned(), "withdrawal".to_owned()];
    let expected = Decrements { first_age: 60, causes, rates: vec![0.1, 0.4, 0.25, 0.75] };
    for content in [
        "age,lx,death,withdrawal\n60,200,20,80\n61,100,25,75\n",
        "age,lx,d_death,d_withdrawal\n60,200,20,80\n61,100,25,75\n62,0,0,0\n",
        "age,lx,death,withdrawal\nyears,lives,lives,lives\n60,200,20,80\n61,100,25,75\n",
        "age;lx;death;withdrawal\n60;20.000;2.000;8.000\n61;10.000;2.500;7.500\n",
        "age,q_death,q_withdrawal\n60,0.1,0.4\n61,0.25,0.75\n",
        "age,q_death,q_withdrawal,qx,lx\n60,0.1,0.4,0.5,200\n61,0.25,0.75,1,100\n",
        "age,lx,d_death,d_withdrawal,q_death,q_withdrawal\n60,200,20,80,0.1,0.4\n61,100,25,75,0.25,0.75\n",
    ] {
        let reading = mortality(content, &[]);
        assert_eq!((reading.data, reading.notes), (expected.clone(), vec![]), "{content}");
    }
}

#[test]
fn causes_with_any_names_are_known_by_their_sum() {
    let causes = vec!["a".to_owned(), "b".to_owned()];
    let expected = Decrements { first_age: 60, causes, rates: vec![0.1, 0.4, 0.25, 0.75] };
    assert_eq!(mortality("age,lx,a,b\n60,200,20,80\n61,100,25,75\n", &[]).data, expected);
    assert_eq!(mortality("age,qx,q_a,q_b\n60,0.5,0.1,0.4\n61,1,0.25,0.75\n", &[]).data, expected);
    let unnamed = "age,q_a,q_b\n60,0.1,0.4\n61,0.25,0.75\n";
    assert_refused(unnamed, &[], "--column q_a");
    assert_eq!(mortality(unnamed, &[("values", "decrements")]).data, expected);
}

#[test]
fn populations_are_not_causes() {
    assert_refused(
        "age,q_active,q_retired,q_disabled\n60,0.1,0.2,0.3\n61,0.1,0.2,0.3\n",
        &[],
        "--column q_retired",
    );
    assert_refused(
        "age,Employee,Healthy Retiree,Disabled Retiree\n60,0.1,0.2,0.3\n61,0.1,0.2,0.3\n",
        &[],
        "--column Employee",
    );
}

#[test]
fn impossible_decrements_are_refused() {
    assert_refused("age,q_death,q_lapse\n60,0.5,0.6\n", &[], "add up to 1.1");
    assert_refused("age,lx,death,lapse\n60,10,5,6\n", &[], "the 11 exits");
    assert_refused("age,qx,q_death,q_lapse\n60,0.4,0.1,0.2\n", &[], "line 2, column 2");
    assert_refused("age,lx,death,lapse\n60,10,1,abc\n61,8,1,abc\n", &[], "line 2, column 4");
}
