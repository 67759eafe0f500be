//! One table, saved in many ways.

use viager::tables::MortalityRates;

use super::{assert_rates, assert_refused, by_age, mortality};

const RATES: [f64; 3] = [0.1, 0.25, 1.0];

#[test]
fn every_layout_gives_the_same_rates() {
    for content in [
        "age,qx\n60,0.1\n61,0.25\n62,1\n",
        "60,0.1\n61,0.25\n62,1",
        "QX,AGE\r\n0.1,60\r\n0.25,61\r\n1,62\r\n",
        "age,qx\n62,1\n61,0.25\n60,0.1\n",
        "\"\",\"age\",\"qx\"\n\"1\",60,0.1\n\"2\",61,0.25\n\"3\",62,1\n",
        "Alter;Sterbewahrscheinlichkeit\n60 Jahre;0,1\n61 Jahre;0,25\n62 Jahre und älter;1\n",
        "Âge\tQuotient de mortalité pour 100 000\n60 ans\t10 000\n61 ans\t25 000\n62 ans et plus\t100 000\n",
        "Leeftijd;Sterftekans (‰)\n60 jaar;100\n61 jaar;250\n62 jaar of ouder;1000\n",
        "age,1000qx\n60,100\n61,250\n62,1000\n",
        "age,qx\n60,10%\n61,25%\n62,100%\n",
        "age,qx (%)\n60,10%\n61,25\n62,100\n",
        "Deaths per 1000\nage,rate\n60,100\n61,250\n62,1000\n",
        "Age (years),q(x)\n60–61,0.1\n61–62,0.25\n62 and over,1\n",
        "A table for 2020\n\nage,qx\n\n60,0.1\n\n61,0.25\n62+,1\n\nSource: us, 2021\n1,Provisional\n",
        "Year,2020\nRadix,100000\n\nage,qx\n60,0.1\n61,0.25\n62,1\nTotal,1.35\n",
        "age,qx\n60,0.1\n61,0.25\nage,qx\n62,1\n",
        ",,\n,age,qx\n,60,0.1\n,61,0.25\n,62,1\n",
        "age,qx,remark\n60,0.1,\n61,0.25,smoothed\n62,1,\n",
        "Title of it\n\n  Age    mx     qx    lx    Lx\n   60  0.11   0.10  1000   950\n   61  0.29   0.25   900   788\n   62+ 0.90   1.00   675   750\n",
        "age,lx\n60,1000\n61,900\n62,675\n63,0\n64,0\n",
        "x;Lx\n60;1000\n61;900\n62+;675\n",
        "age,lx\n60,\"2,000\"\n61,\"1,800\"\n62,\"1,350\"\n63,0\n",
        "age;lx\n60;1.000\n61;900\n62;675\n63;0\n",
        "age,table A\n60,1e3\n61,900\n62,675\n63,0\n",
        "age,qx,lx\n(years),per 1000,persons\n60,100,1000\n61,250,900\n62,1000,675\n",
        "sex,age,qx\nM,60,0.1\nM,61,0.25\nM,62,1\nTotal,183,1.35\n",
        "age,OBS_VALUE\nY60,0.1\nY61,0.25\nY_GE62,1\n",
        "Rates per 1000\nage,60,61,62\nmen,100,250,1000\n",
        "Age,qx\n(years),\n60,0.1\n61,0.25\n62,1\n",
        "age,10^3 qx\n60,100\n61,250\n62,1000\n",
        "age,10³qx\n60,100\n61,250\n62,1000\n",
        "age,qx (x1000)\n60,100\n61,250\n62,1000\n",
        "age,qx_per1000\n60,100\n61,250\n62,1000\n",
        "age,qx en p. 1000\n60,100\n61,250\n62,1000\n",
        "age,qx (o/oo)\n60,100\n61,250\n62,1000\n",
        "age,deaths/1000\n60,100\n61,250\n62,1000\n",
        "age,qx (100%)\n60,0.1\n61,0.25\n62,1\n",
        "age,qx,qx lower 95% CI\n60,0.1,0.09\n61,0.25,0.2\n62,1,1\n",
        "age,qx,ix\n60,0.1,0.01\n61,0.25,0.02\n62,1,0.03\n",
        "age,qx\n60†,0.1\n61,0.25\n62*,1\n# rows, 3\n",
        "age;qx\n[60,61);0.1\n[61,62);0.25\n[62,63);1\n",
        "Alter;qx\n60-Jährige;0,1\n61-Jährige;0,25\n62-Jährige;1\n",
        "age;qx\n60;0,1\n61.0;0,25\n62;1,0\n",
        "AgeGrp,AgeGrpStart,qx\n60,60,0.1\n61,61,0.25\n62+,62,1\n",
        "age;Sterftekans;Levenden;Overledenen\n60;0,1;100000;10000\n61;0,25;90000;22500\n62;1;67500;67500\n",
        "age_start,age_end,qx\n60,61,0.1\n61,62,0.25\n62,63,1\n",
    ] {
        assert_rates(content, &[], 60, &RATES);
    }
}

#[test]
fn the_last_survivors_give_no_rate() {
    assert_rates("x,Ix\n60,1e+03\n61,900\n62,675\n", &[], 60, &RATES[..2]);
}

#[test]
fn a_printed_table_reads_back_to_the_bit() {
    let rate = |age: f64| (0.0003 * 1.1_f64.powf(age)).min(1.0);
    let lives = |age: f64| (0..age as u32).map(|x| 1.0 - rate(x.into())).product::<f64>() * 1e6;
    let content = by_age("age,qx,lx,dx,ex,Dx,Nx,Sx,Cx,Mx,Rx", 0..87, |age| {
        let (q, l) = (rate(age), lives(age));
        format!("{q},{l},{},{},{l},{l},{l},{l},{l},{l}", l * q, 87.0 - age)
    });
    assert_rates(&content, &[], 0, &(0..87).map(|age| rate(age.into())).collect::<Vec<_>>());
}

#[test]
fn a_scale_is_never_guessed_from_size_alone() {
    let content = "age,qx\n60,100\n61,250\n62,1000\n";
    assert_refused(content, &[], "--per 1000");
    assert_rates(content, &[("per", "1000")], 60, &RATES);
    assert_refused("Rates per 1,000\nage;rate\n5;0.1\n6;0.2\n", &[], "--per 1000");
    assert_rates("age,qx\n60,4.31\n", &[("per", "1000")], 60, &[0.00431]);
}

#[test]
fn survivors_settle_the_scale() {
    let reading = mortality("age,qx,lx\n60,100,100000\n61,250,90000\n62,1000,67500\n", &[]);
    assert_eq!(reading.data, MortalityRates::Ultimate { first_age: 60, rates: RATES.to_vec() });
    assert!(reading.notes[0].contains("per 1000,"));
}

#[test]
fn an_unclear_number_is_a_question() {
    let content = "age;qx per 1000\n60;1,250\n61;2,500\n";
    assert_refused(content, &[], "--decimal comma");
    assert_rates(content, &[("decimal", "comma")], 60, &[0.00125, 0.0025]);
}

#[test]
fn other_forms_are_converted() {
    assert_rates("age,px\n60,0.75\n61,0\n", &[], 60, &[0.25, 1.0]);
    let central = "age,mx\n60,0.5\n61,2\n";
    assert_refused(central, &[], "--values mx");
    let rates = vec![0.4, 1.0];
    assert_eq!(
        mortality(central, &[("values", "mx")]).data,
        MortalityRates::Ultimate { first_age: 60, rates }
    );
}

#[test]
fn abridged_tables_expand_on_request() {
    let expanded = |content: &str, method, expected: &[f64]| {
        assert_refused(content, &[], &format!("--expand {method}"));
        let MortalityRates::Ultimate { rates, .. } = mortality(content, &[("expand", method)]).data
        else {
            panic!("not ultimate")
        };
        assert_eq!(rates.len(), expected.len());
        assert!(rates.iter().zip(expected).all(|(a, b)| (a - b).abs() < 1e-15), "{rates:?}");
    };
    let bands = "age,qx\n0,0.1\n1-2,0.75\n3+,1\n";
    expanded(bands, "constant-force", &[0.1, 0.5, 0.5, 1.0]);
    expanded(bands, "udd", &[0.1, 0.375, 0.6, 1.0]);
    expanded("age,lx\n0,100\n2,25\n4,0\n", "udd", &[0.375, 0.6, 0.5, 1.0]);
    expanded("age,qx\n0,0.01\n2,0.04\n4,0.16\n", "geometric", &[0.01, 0.02, 0.04, 0.08, 0.16]);
}

#[test]
fn panels_that_go_on_from_each_other_are_one_table() {
    let content = "age,qx,,age,qx\n58,0.01,,61,0.25\n59,0.02,,62,1\n60,0.1,,,\n";
    assert_rates(content, &[], 58, &[0.01, 0.02, 0.1, 0.25, 1.0]);
    let apart = "Staff,,,Retired,\nage,qx,,age,qx\n59,0.02,,61,0.25\n60,0.1,,62,1\n";
    assert_refused(apart, &[], "2 tables");
}

#[test]
fn a_year_is_picked_however_it_is_laid_out() {
    let down = "Year,60,61,62\n2019,0.2,0.3,1\n2020,0.1,0.25,1\n";
    assert_rates(down, &[("where", "Year=2020")], 60, &RATES);
    let stacked = "Edition,age,qx\n2019,60,0.2\n2019,61,0.3\n2019,62,1\n\
        2020,60,0.1\n2020,61,0.25\n2020,62,1\n";
    assert_rates(stacked, &[("where", "Edition=2020")], 60, &RATES);
    assert_refused(&stacked.replace("Edition", "Year"), &[], "--year-axis calendar");
}

#[test]
fn a_heading_picks_the_whole_table_below_it() {
    let cohorts = MortalityRates::ByBirthYear {
        first_age: 60,
        ages: 2,
        first_year: 1960,
        rates: vec![0.1, 0.2, 0.3, 0.4],
    };
    let both = ",Men,,Women,\nage,1960,1961,1960,1961\n60,0.5,0.5,0.1,0.3\n61,0.6,0.6,0.2,0.4\n";
    assert_eq!(mortality(both, &[("column", "Women"), ("year_axis", "birth")]).data, cohorts);
    assert_eq!(mortality("age,Born 1960,Born 1961\n60,0.1,0.3\n61,0.2,0.4\n", &[]).data, cohorts);

    let select = ",Men,,Women,\nage,1,ultimate,1,ultimate\n60,0.3,0.6,0.1,0.25\n61,0.4,1,0.2,1\n";
    let alone = "age,1,ultimate\n60,0.1,0.25\n61,0.2,1\n";
    assert_eq!(mortality(select, &[("column", "Women")]).data, mortality(alone, &[]).data);
    // The ultimate rate in the row of 60 is that at 61.
    assert_rates(select, &[("column", "Women/ultimate")], 61, &[0.25, 1.0]);
}

#[test]
fn a_sheet_with_too_many_rows_is_refused() {
    assert_refused(&format!("age,qx\n{}", "1,0\n".repeat(250_000)), &[], "limit of 250000 rows");
}

#[test]
fn a_heading_is_found_wherever_the_ages_are() {
    let panels = "Men,,,Women,\nage,qx,,age,qx\n60,0.2,,60,0.1\n61,0.3,,61,0.25\n62,1,,62,1\n";
    assert_rates(panels, &[("table", "Women")], 60, &RATES);
    let between = "Men,,,Women,\nlx,qx,age,lx,qx\n\
        1000,0.1,60,1000,0.2\n900,0.25,61,800,0.5\n675,1,62,400,1\n";
    assert_rates(between, &[("column", "Men")], 60, &RATES);
}

#[test]
fn a_scale_is_known_however_it_is_spelt() {
    for (heading, cell) in [
        ("qx (%o)", "2"),
        ("qx %0", "2"),
        ("qx °/oo", "2"),
        ("qx pro Tausend", "2"),
        ("Sterblichkeit (v.T.)", "2"),
        ("qx x 10^-3", "2"),
        ("qx (1e-3)", "2"),
        ("Mortality / 1000", "2"),
        ("1000*Mortality", "2"),
        ("qx ‱", "20"),
        ("qx per ten thousand", "20"),
        ("Quotient pour cent mille", "200"),
    ] {
        assert_rates(&format!("age;{heading}\n20;{cell}\n21;{cell}\n"), &[], 20, &[0.002; 2]);
    }
    assert_rates("unit,age,qx\nper 1000,20,2\nper 1000,21,2\n", &[], 20, &[0.002; 2]);
}

#[test]
fn row_numbers_are_not_ages() {
    for content in [
        "\"age\" \"qx\"\n\"1\" 60 0.1\n\"2\" 61 0.2\n\"3\" 62 1\n",
        "age,qx\n1,60,0.1\n2,61,0.2\n3,62,1\n",
        "row,qx,a\n1,0.1,60\n2,0.2,61\n3,1,62\n",
    ] {
        assert_rates(content, &[], 60, &[0.1, 0.2, 1.0]);
    }
}

#[test]
fn a_heading_may_be_broken_over_lines_and_have_a_margin_beside_it() {
    let broken = "Alter;\"Sterbe-\nwahrschein-\nlichkeit\";Sonstiges\n60;0,1;7\n61;1;8\n";
    assert_rates(broken, &[], 60, &[0.1, 1.0]);
    assert_rates("age,qx,m.e.(qx)\n60,0.1,0.01\n61,1,0\n", &[], 60, &[0.1, 1.0]);
}

#[test]
fn decimals_in_groups_are_not_cut_short() {
    let content = "Age   qx\n 60   0.004 420\n 61   0.004 833\n 62   0.005 217\n";
    super::assert_refused(content, &[], "no more cells than the header has");
}

#[test]
fn a_blank_between_spaces_moves_no_rate_to_another_column() {
    let men = &[("column", "men")];
    let loose = "age men women\n98 0.31 0.25\n99 0.4 0.3125\n100 0.5\n101 0.75\n";
    super::assert_refused(loose, men, "this row lacks a cell");
    let lined_up =
        "age  men   women\n98   0.31  0.25\n99   1     0.31\n100        0.5\n101        1\n";
    assert_rates(lined_up, men, 98, &[0.31, 1.0]);
    let ending = "age  women  men\n98   0.25   0.31\n99   0.31   1\n100  0.5\n101  1\n";
    assert_rates(ending, men, 98, &[0.31, 1.0]);
}

#[test]
fn ages_with_a_point_leave_the_rates_their_comma() {
    assert_rates("age;qx\n60.0;0,1\n61.0;0,2\n", &[], 60, &[0.1, 0.2]);
}
