//! The tables that are not mortality.

use viager::discount::Quotes;
use viager::tables::{
    BY_DURATION, CAUSES, CURVE, EXPERIENCE, ExposureKind, IMPROVEMENT, ImprovementRates, PRINTED,
    SHIFTS,
};

use super::{assert_fails, read};

#[test]
fn improvement_goes_by_age_or_by_age_and_year() {
    let scale = |content, words| read(&IMPROVEMENT, content, words).map(|reading| reading.data);
    let by_age = |called_trend| ImprovementRates {
        first_age: 60,
        ages: 2,
        first_year: None,
        rates: vec![0.015, -0.002],
        called_trend,
    };
    assert_eq!(scale("age,rate\n60,0.015\n61,-0.002\n", &[]), Ok(by_age(false)));
    assert_eq!(scale("age,qx,trend\n60,0.1,1.5%\n61,1,-0.2%\n", &[]), Ok(by_age(true)));
    assert_fails(scale("age,rate\n60,1.5\n61,-0.2\n", &[]), "--per 100");
    assert_fails(scale("age,qx\n60,0.01\n61,0.02\n", &[]), "probabilities of death");
    let rates = vec![0.01, 0.03, 0.02, 0.04];
    let by_year = ImprovementRates {
        first_age: 60,
        ages: 2,
        first_year: Some(2020),
        rates,
        called_trend: false,
    };
    assert_eq!(scale("age,2020,2021+\n60,0.01,0.02\n61,0.03,0.04\n", &[]), Ok(by_year.clone()));
    let long = "age,year,improvement\n60,2020,0.01\n60,2021,0.02\n61,2020,0.03\n61,2021,0.04\n";
    assert_eq!(scale(long, &[]), Ok(by_year));
    assert_fails(scale("age,2020,2022\n60,0.01,0.02\n61,0.03,0.04\n", &[]), "no column for 2021");
}

#[test]
fn a_curve_says_what_its_header_names() {
    let curve = |content, words| {
        read(&CURVE, content, words).map(|r| (r.data.kind, r.data.maturities, r.data.values))
    };
    let points = |kind, values: &[f64]| Ok((kind, vec![0.5, 1.0, 30.0], values.to_vec()));
    let rates = [-0.001, 0.01, 0.025];
    assert_eq!(
        curve("term,spot\n0.5,-0.001\n1,0.01\n30,0.025\n", &[]),
        points(Quotes::Spot, &rates)
    );
    assert_eq!(
        curve("Tenor,Forward (%)\n6M,-0.1\n1Y,1\n30Y,2.5\n", &[]),
        points(Quotes::Forward, &rates)
    );
    let unnamed = "months,rate\n6,-0.001\n12,0.01\n360,0.025\n";
    assert_fails(curve(unnamed, &[]), "--values spot");
    assert_eq!(curve(unnamed, &[("values", "spot")]), points(Quotes::Spot, &rates));
    let factors = "term,discount\n0.5,1.01\n1,0.99\n30,0.5\n";
    assert_eq!(curve(factors, &[]), points(Quotes::Discount, &[1.01, 0.99, 0.5]));
    assert_fails(curve("term,spot\n1,0.25\n2,0.5\n", &[]), "--per 100");
    assert_fails(curve("term,spot\n1,0.01\n2,\n3,0.01\n", &[]), "line 3, column 2");
    assert_fails(curve("term,spot,forward\n1,0.01,0.01\n2,0.02,0.03\n", &[]), "--column forward");
    assert_fails(curve("age,qx\n1,0.01\n2,0.02\n", &[]), "probabilities of death");
}

#[test]
fn parameters_above_a_curve_are_not_its_points() {
    let content = ",Menu,North,South\n,Last point,20,10\n,Limit,3.3,3.5\n,Margin,12,n/a\n\
        ,1,0.01,0.02\n,2,0.03,0.04\n,3,0.05,0.06\n";
    let reading = read(&CURVE, content, &[("column", "North"), ("values", "spot")]).unwrap();
    assert_eq!(
        (reading.data.maturities, reading.data.values),
        (vec![1.0, 2.0, 3.0], vec![0.01, 0.03, 0.05])
    );
    assert_eq!(reading.name, "sample, North");
}

#[test]
fn lapses_start_in_the_first_policy_year() {
    let lapses = |content| read(&BY_DURATION, content, &[]).map(|reading| reading.data);
    for content in [
        "duration,lapse\n0,0.1\n1,0.05\n2,0.05\n3,0.02\n",
        "Policy year,Rate\n1,10%\n2-3,5%\n4+,2%\n",
        "year,rate\n1,0.1\n2,0.05\n3,0.05\n4,0.02\n",
    ] {
        assert_eq!(lapses(content), Ok(vec![0.1, 0.05, 0.05, 0.02]));
    }
    assert_fails(lapses("duration,lapse\n2,0.1\n3,0.1\n"), "the first policy year");
    assert_fails(lapses("duration,lapse\n1,0.1\n3,0.1\n"), "duration 2 is missing");
    assert_fails(lapses("month,lapse\n1,0.1\n2,0.1\n"), "by month");
}

#[test]
fn age_shifts_go_by_ranges_of_years() {
    let shifts = |content| {
        let shifts = read(&SHIFTS, content, &[])?.data;
        Ok(shifts.iter().map(|s| (s.first_year, s.last_year, s.shift)).collect::<Vec<_>>())
    };
    let open = vec![(i32::MIN, 1949, 2), (1950, 1959, 0), (1960, i32::MAX, -1)];
    assert_eq!(
        shifts("birth_year,shift\nbefore 1950,2\n1950-1959,0\n1960+,-1\n"),
        Ok(open.clone())
    );
    assert_eq!(
        shifts("Geburtsjahr;Altersverschiebung\nbis 1949;+2\n1950–1959;0\nab 1960;-1\n"),
        Ok(open.clone())
    );
    assert_eq!(shifts("born_from,born_to,shift\n1950,1959,0\n1960,,-1\n"), Ok(open[1..].to_vec()));
    assert_fails(shifts("from,to,shift\n,1949,2\n1950,1959,0\n1960,,-1\n"), "line 2, column 1");
    assert_eq!(
        shifts("birth_year,shift\n1950,1\n1951,0\n"),
        Ok(vec![(1950, 1950, 1), (1951, 1951, 0)])
    );
    assert_fails(shifts("birth_year,shift\n1950-1959,1\n1961-1970,0\n"), "line 3");
    assert_fails(shifts("birth_year,shift\n1950,1.5\n1951,0\n"), "a whole number");
}

#[test]
fn experience_says_what_its_exposure_is_called() {
    for (header, kind) in [
        ("age,deaths,exposure", None),
        ("Age,Deaths,Initial exposure", Some(ExposureKind::Initial)),
        ("age,dx,central_exposure", Some(ExposureKind::Central)),
        ("x,Dx,Ex", None),
    ] {
        let data = read(&EXPERIENCE, format!("{header}\n60,1,100.5\n62,0,90\n"), &[]).unwrap().data;
        assert_eq!(
            (data.ages, data.deaths, data.exposures),
            (vec![60, 62], vec![1.0, 0.0], vec![100.5, 90.0])
        );
        assert_eq!(data.exposure, kind);
    }
    let expected = "age,expected deaths,deaths,exposure\n60,1,2,100\n61,3,4,90\n";
    assert_eq!(read(&EXPERIENCE, expected, &[]).unwrap().data.deaths, [2.0, 4.0]);
    let two = "age,actual deaths,smoothed deaths,exposure\n60,1,2,100\n61,3,4,90\n";
    assert_fails(read(&EXPERIENCE, two, &[]), "--deaths-column 2");
    assert_eq!(
        read(&EXPERIENCE, two, &[("deaths_column", "actual")]).unwrap().data.deaths,
        [1.0, 3.0]
    );
    assert_fails(read(&EXPERIENCE, "age,deaths,exposure\n60,-1,10\n", &[]), "line 2, column 2");
}

#[test]
fn causes_come_as_they_are_given() {
    let rates = read(&CAUSES, "age,q_death,q_lapse\n60,0.7,0.7\n", &[]).unwrap().data;
    assert_eq!(
        (rates.causes, rates.values, rates.lives),
        (vec!["death".into(), "lapse".into()], vec![0.7, 0.7], None)
    );
    let counts = read(&CAUSES, "age,lx,a,b\n60,10,1,0\n61,19,0,1\n", &[]).unwrap();
    assert_eq!(
        (counts.data.values, counts.data.lives),
        (vec![1.0, 0.0, 0.0, 1.0], Some(vec![10.0, 19.0]))
    );
    assert!(counts.notes[0].starts_with("at age 60 the lives less the exits"));
}

#[test]
fn printed_columns_are_told_by_their_case() {
    let content = "age,lx,dx,Dx,Nx,Cx,Mx\n60,10,4,9.5,15.1,3.7,9.01\n61,6,6,5.5,5.5,5.3,5.3\n";
    for content in [content, &content.to_uppercase(), &content.to_lowercase()] {
        let (first_age, rows) = read(&PRINTED, content, &[]).unwrap().data;
        let rows: Vec<_> = rows.iter().map(|row| (row.d, row.n, row.m, row.s)).collect();
        assert_eq!(rows, [(9.5, Some(15.1), Some(9.01), None), (5.5, Some(5.5), Some(5.3), None)]);
        assert_eq!(first_age, 60);
    }
    assert_fails(read(&PRINTED, "age,dx,Nx,Cx,Mx\n60,1,2,3,4\n", &[]), "no column is headed Dx");
}

#[test]
fn the_first_row_of_a_scale_may_stand_for_all_younger_ages() {
    let scale = read(&IMPROVEMENT, "age,rate\n≤ 2,0.01\n3,0.02\n", &[]).unwrap().data;
    let rates = vec![0.01, 0.01, 0.01, 0.02];
    assert_eq!(
        scale,
        ImprovementRates { first_age: 0, ages: 4, first_year: None, rates, called_trend: false }
    );
}

#[test]
fn a_curve_is_compounded_as_it_says() {
    for (content, effective) in [
        ("term,continuously compounded spot rate\n1,0.04\n2,0.04\n", 0.04_f64.exp_m1()),
        ("Compounded semi-annually\n\nterm,spot\n1,0.04\n2,0.04\n", 1.02 * 1.02 - 1.0),
        ("Semi-annual report\n\nterm,spot\n1,0.04\n2,0.04\n", 0.04),
        ("term,spot (bp)\n1,400\n2,400\n", 0.04),
        ("Tenor,1Y,2Y\nSpot,0.04,0.04\n", 0.04),
    ] {
        let curve = read(&CURVE, content, &[]).unwrap().data;
        assert_eq!(curve.maturities, [1.0, 2.0], "{content}");
        assert!(curve.values.iter().all(|rate| (rate - effective).abs() < 1e-15), "{content}");
    }
    let instantaneous = "term,instantaneous forward\n1,0.04\n2,0.04\n";
    assert_fails(read(&CURVE, instantaneous, &[]), "instantaneous");
}

#[test]
fn a_workbook_may_hold_fractions_under_a_heading_in_percent() {
    let book = |rate: f64| {
        let mut book = rust_xlsxwriter::Workbook::new();
        let sheet = book.add_worksheet();
        sheet.write_row(0, 0, ["term", "spot (%)"]).unwrap();
        sheet.write_row_matrix(1, 0, [[1.0, rate], [2.0, rate]]).unwrap();
        book.save_to_buffer().unwrap()
    };
    assert_fails(read(&CURVE, book(0.03), &[]), "--per 1\n");
    assert_eq!(read(&CURVE, book(0.03), &[("per", "1")]).unwrap().data.values, [0.03; 2]);
    assert_eq!(read(&CURVE, book(3.0), &[]).unwrap().data.values, [0.03; 2]);
}
