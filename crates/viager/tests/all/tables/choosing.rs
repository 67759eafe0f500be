//! Files that hold several tables.

use viager::tables::{Choice, MORTALITY, MortalityRates};

use super::{assert_fails, assert_rates, assert_refused, mortality, read};

const SEXES: &str = "age,q_male,q_female\n60,0.2,0.1\n61,0.4,0.3\n";
const STACKED: &str = "Year,Sex,Age,qx\n2018,M,0,0.1\n2018,F,0,0.2\n2018,M,1,0.3\n2018,F,1,0.4\n\
    2019,M,0,0.5\n2019,F,0,0.6\n2019,M,1,0.7\n2019,F,1,0.8\n";
const GROUPS: &str = "Life tables\n;Men;;Women;\nAlter;l(x);q(x);l(x);q(x)\n2020/22\n\
    0;1000;0,2;1000;0,1\n1;800;0,4;900;0,3\n";
const BELOW: &str = "Smokers\nage,qx\n1,0.2\n2,0.4\n\nNon-smokers\nage,qx\n1,0.1\n2,0.3\n";

#[test]
fn columns_are_chosen_by_heading_words_or_number() {
    assert_refused(SEXES, &[], "--column q_female");
    for name in ["q_female", "Q_FEMALE", "female", "3"] {
        assert_rates(SEXES, &[("column", name)], 60, &[0.1, 0.3]);
    }
    assert_rates(SEXES, &[("column", "male")], 60, &[0.2, 0.4]);
    for name in ["women", "Women/q(x)", "5"] {
        assert_rates(GROUPS, &[("column", name)], 0, &[0.1, 0.3]);
    }
    assert_rates(GROUPS, &[("column", "Women/l(x)")], 0, &[0.1]);
}

#[test]
fn a_heading_may_be_centred_over_its_group() {
    let content = ",,Men,,Women\nage,qx,ex,qx,ex\n0,0.2,9,0.1,9\n1,0.4,8,0.3,8\n";
    assert_rates(content, &[("column", "Men")], 0, &[0.2, 0.4]);
    assert_rates(content, &[("column", "Women")], 0, &[0.1, 0.3]);
}

#[test]
fn tables_side_by_side_keep_their_own_ages() {
    let content = "Men,,,Women,\nage,qx,,age,qx\n50,0.2,,60,0.1\n51,0.4,,61,0.3\n52,1,,,\n";
    assert_rates(content, &[("table", "1")], 50, &[0.2, 0.4, 1.0]);
    assert_rates(content, &[("table", "women")], 60, &[0.1, 0.3]);
}

#[test]
fn tables_one_below_another_go_by_number_or_title() {
    assert_refused(BELOW, &[], "--table 2  # Non-smokers");
    assert_rates(BELOW, &[("table", "smokers")], 1, &[0.2, 0.4]);
    assert_rates(BELOW, &[("table", "non-smokers")], 1, &[0.1, 0.3]);
    let sections = "age,qx\nMen\n1,0.2\n2,0.4\nWomen\n1,0.1\n2,0.3\n";
    assert_rates(sections, &[("table", "women")], 1, &[0.1, 0.3]);
    let scaled = "age,qx per 1000\nMen\n1,0.2\n2,0.4\nWomen\n1,0.1\n2,0.3\n";
    assert_rates(scaled, &[("table", "women")], 1, &[0.0001, 0.0003]);
}

#[test]
fn stacked_tables_go_by_their_labels() {
    assert_refused(STACKED, &[], "--where Year=2019 --where Sex=F");
    let words = [("where", "year=2019"), ("where", "Sex=f")];
    assert_rates(STACKED, &words, 0, &[0.6, 0.8]);
    assert_eq!(mortality(STACKED, &words).name, "sample, 2019, F");
    let merged = "sex,age,qx\nM,1,0.2\n,2,0.4\n,3,1\nF,1,0.1\n,2,0.3\n,3,1\n";
    assert_rates(merged, &[("where", "sex=F")], 1, &[0.1, 0.3, 1.0]);
}

#[test]
fn stacked_years_become_one_table_on_request() {
    let reading = mortality(STACKED, &[("where", "Sex=M"), ("year_axis", "calendar")]);
    let rates = vec![0.1, 0.3, 0.5, 0.7];
    assert_eq!(
        reading.data,
        MortalityRates::ByCalendarYear { first_age: 0, ages: 2, first_year: 2018, rates }
    );
}

#[test]
fn a_label_may_name_the_function() {
    let content = "age,element,value\n0,qx,0.1\n0,mx,0.11\n0,ex,9\n1,qx,0.2\n1,mx,0.22\n1,ex,8\n";
    assert_rates(content, &[("where", "element=qx")], 0, &[0.1, 0.2]);
    assert_refused(content, &[("where", "element=mx")], "--values mx");
}

#[test]
fn many_choices_are_listed_compactly() {
    let rows = (1900..2000).map(|year| format!("{year},0,0.1,0.2\n{year},1,0.3,0.4\n"));
    let content = format!("year,age,men,women\n{}", rows.collect::<String>());
    let problem = read(&MORTALITY, content, &[]).unwrap_err();
    let help: Vec<_> = problem.help().unwrap().lines().map(str::trim).collect();
    assert_eq!(
        [help[13], help[25], help[27]],
        ["… and 176 more", "--where year=1999 --column women", "--year-axis calendar"]
    );
}

#[test]
fn sheets_without_a_table_are_passed_over() {
    let mut book = rust_xlsxwriter::Workbook::new();
    book.add_worksheet().set_name("Notes").unwrap().write(0, 0, "Read me").unwrap();
    for (name, rate) in [("Men", 0.2), ("Women of 2020", 1.5)] {
        let sheet = book.add_worksheet().set_name(name).unwrap();
        sheet.write_row(2, 1, ["age", "qx"]).unwrap();
        sheet.write_row_matrix(3, 1, [[60.0, rate], [61.0, 1.0]]).unwrap();
    }
    let bytes = book.save_to_buffer().unwrap();
    assert_fails(read(&MORTALITY, &bytes, &[]), "--sheet \"Women of 2020\"");
    let men = mortality(&bytes, &[("sheet", "men")]);
    assert_eq!(men.data, MortalityRates::Ultimate { first_age: 60, rates: vec![0.2, 1.0] });
    assert_fails(
        read(&MORTALITY, &bytes, &[("sheet", "3")]),
        "sheet \"Women of 2020\", line 4, column 3",
    );
}

#[test]
fn the_column_of_ages_is_asked_for_if_two_could_be() {
    let content = "a,b,qx\n1,60,0.1\n2,61,0.2\n3,62,1\n";
    assert_refused(content, &[], "--age-column 2");
    assert_rates(content, &[("age_column", "b")], 60, &[0.1, 0.2, 1.0]);
}

#[test]
fn no_word_is_ignored() {
    let plain = "age,qx\n60,0.1\n61,1\n";
    for (word, _) in Choice::WORDS {
        let text = match *word {
            "per" | "encoding" | "decimal" | "separator" => continue,
            "where" => "Year=2018",
            "values" => "spot",
            "select_rows" => "issue-age",
            "year_axis" => "birth",
            "expand" => "udd",
            "range" => "F1:G9",
            "direction" => "across",
            "negative_trend" => "worsening",
            "rate_period" | "maturity_unit" => "month",
            "rising_survivors" => "level",
            _ => "7",
        };
        assert_refused(plain, &[(word, text)], &format!("--{}", word.replace('_', "-")));
    }
    assert_refused("age,lx\n60,10\n61,5\n", &[("per", "1000")], "--per has no meaning");
    assert_refused(STACKED, &[("where", "Year=1")], "--where Year=2018\n    --where Year=2019");
    assert_refused(plain, &[("colum", "qx")], "did you mean column?");
}

#[test]
fn a_table_is_not_passed_over_for_its_name() {
    let rates = "60,0.1,0.2\n61,0.2,0.3\n62,0.3,0.4\n63,1,1\n";
    for name in [
        "Population",
        "Death benefits",
        "Disabled lives",
        "Contingent survivor",
        "Amount-weighted",
        "With loading",
        "qx with improvement",
        "Unisex mortality",
    ] {
        let content = format!("age,{name},Annuitants\n{rates}");
        assert_refused(&content, &[], "2 tables");
        assert_rates(&content, &[("column", name)], 60, &[0.1, 0.2, 0.3, 1.0]);
    }
    let survivors = "60,1000,1000\n61,750,800\n62,375,500\n63,0,0\n";
    for name in ["Décès", "Period table", "Males age nearest"] {
        let content = format!("age,{name},Vie\n{survivors}");
        assert_refused(&content, &[], "2 tables");
        assert_rates(&content, &[("column", name)], 60, &[0.25, 0.5, 1.0]);
    }
}
