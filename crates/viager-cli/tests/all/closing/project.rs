use super::{CLOSING, SHORT, folder, told};
use crate::support::{assert_close, column, rows};

#[track_caller]
fn assert_column(csv: &str, name: &str, expected: &[f64]) {
    let actual = column(csv, name);
    assert_eq!(actual.len(), expected.len(), "{csv}");
    actual
        .iter()
        .zip(expected)
        .for_each(|(&actual, &expected)| assert_close(actual, expected, 1e-13));
}

#[test]
fn the_flows_are_those_worked_by_hand() {
    let out = folder().ok(&format!("project {SHORT}")).out;
    assert_column(&out, "year", &[1.0, 2.0]);
    assert_column(&out, "in_force", &[1.0, 0.8]);
    assert_column(&out, "premiums", &[300.0, 240.0]);
    assert_column(&out, "claims", &[200.0, 400.0]);
    assert_column(&out, "maturities", &[0.0, 400.0]);
    assert_column(&out, "net_flow", &[-100.0, 560.0]);
    assert_column(&out, "present_value", &[200.0 / 1.1 - 300.0, 800.0 / 1.21 - 240.0 / 1.1]);
}

#[test]
fn lapses_surrenders_expenses_and_a_count_are_those_worked_by_hand() {
    let flags =
        "--lapses 25% --surrender 50% --renewal-per-policy 10 --count 2 --premium-frequency 1";
    let folder = folder();
    folder.write("short.csv", folder.read("short.csv").replace("net", "gross"));
    let out = folder.ok(&format!("project {SHORT} {flags}")).out;
    // A surrender pays half the net reserve at 2, on the tariff with no lapses.
    let premiums = 1.0 + 0.9 / 1.1 + 0.72 / 1.21;
    let net = 1000.0 * (0.1 / 1.1 + 0.18 / 1.21 + 0.72 / 1.331) / premiums;
    assert_column(&out, "in_force", &[2.0, 1.2]);
    assert_column(&out, "expenses", &[20.0, 12.0]);
    assert_column(&out, "surrenders", &[0.4 * 0.5 * (1000.0 / 1.1 - net), 0.0]);
}

#[test]
fn the_present_values_add_up_to_the_reserve_however_they_are_cut() {
    let folder = folder();
    let valued = folder.ok(&format!("value {CLOSING} --totals -")).out;
    for (flags, figure) in [
        ("", "reserve"),
        ("--every month", "reserve"),
        ("--every quarter --group-by Branch,Tariff", "reserve"),
        ("--by-policy", "reserve"),
        ("--under rates", "reserve_rates"),
    ] {
        let out = folder.ok(&format!("project {CLOSING} {flags}")).out;
        assert_close(column(&out, "present_value").iter().sum(), column(&valued, figure)[0], 1e-12);
    }
}

#[test]
fn the_flows_are_gross_where_there_are_expenses() {
    let folder = folder();
    folder.write("p.csv", "product,age,term,amount,duration\nendowment,40,20,50000,5\n");
    let basis =
        "p.csv --mortality sult --interest 5% --initial-per-amount 3% --renewal-per-policy 40";
    let valued = folder.ok(&format!("value {basis} --figures gross_reserve")).out;
    let (gross, net) = (
        folder.ok(&format!("project {basis}")),
        folder.ok(&format!("project {basis} --reserve net")),
    );
    assert_close(
        told(&gross.err, "total present_value"),
        column(&valued, "gross_reserve")[0],
        1e-12,
    );
    assert_eq!(told(&gross.err, "total gross_reserve"), column(&valued, "gross_reserve")[0]);
    assert_close(told(&net.err, "total present_value"), column(&valued, "reserve")[0], 1e-12);
    assert!(!gross.err.contains("note"), "{}", gross.err);
}

#[test]
fn a_floor_is_named_as_the_reason_for_a_gap() {
    let folder = folder();
    folder.write("short.csv", folder.read("short.csv").replace("300", "900"));
    let err = folder.ok(&format!("project {SHORT} --reserve-floor")).err;
    assert!(err.contains("exceed the present value by 711.57, as the basis floors"), "{err}");
}

#[test]
fn a_perpetuity_is_followed_while_its_payments_count() {
    let folder = folder();
    folder.write("short.csv", "product,age,status,amount,duration\nannuity,60,certain,100,1\n");
    for command in ["project", "explain --id 1"] {
        let out = folder.ok(&format!("{command} {SHORT}")).out;
        assert_close(column(&out, "present_value").iter().sum(), 1100.0, 1e-13);
        assert!(column(&out, "in_force").iter().all(|&number| number == 1.0));
    }
}

/// Rows that a long remark spreads over several blocks.
fn many(order: impl Iterator<Item = u32>) -> String {
    let row = |n: u32| {
        let amount = f64::from(n % 97 + 1) * 1.37f64.powi((n % 53) as i32);
        format!(
            "{n},endowment,{},{},{amount},1.{n},g{},{:600}x\n",
            20 + n % 41,
            2 + n % 25,
            n % 3,
            ""
        )
    };
    "id,product,age,term,amount,duration,group,remark\n".to_owned()
        + &order.map(row).collect::<String>()
}

#[test]
fn the_sums_have_the_same_bits_in_any_order_on_any_threads() {
    let folder = folder();
    folder.write("up.csv", many(0..2000));
    folder.write("down.csv", many((0..2000).rev()));
    let run = |file: &str| {
        let ran =
            folder.ok(&format!("project {file} --mortality sult --interest 3% --group-by group"));
        (ran.out, ran.err)
    };
    assert_eq!(run("up.csv --threads 1"), run("down.csv --threads 3"));
}

#[test]
fn policies_keep_their_order_and_all_their_periods() {
    let folder = folder();
    folder.write("p.csv", many(0..2000));
    let out = folder.ok("project p.csv --mortality sult --interest 3% --by-policy --threads 3").out;
    let expected = (0..2000).flat_map(|n| (0..1 + n % 25).map(move |_| f64::from(n)));
    assert_eq!(column(&out, "id"), expected.collect::<Vec<_>>());
}

#[test]
fn a_bad_row_stops_the_results_unless_it_is_set_aside() {
    let folder = folder();
    folder.write("short.csv", folder.read("short.csv") + "B,endowment,old,3,1000,1,300,net\n");
    for flags in ["", "--by-policy"] {
        let command =
            format!("project {SHORT} {flags} -o flows.csv --record run.json --plot flows.svg");
        folder.fails(&command, 1, &["line 3", "no results were kept"]);
        assert!(
            ["flows.csv", "run.json", "flows.svg"].iter().all(|name| !folder.path(name).exists())
        );
    }
    let ran =
        folder.fails(&format!("project {SHORT} --rejects bad.csv"), 1, &["1 valued, 1 rejected"]);
    assert_column(&ran.out, "premiums", &[300.0, 240.0]);
    assert_eq!(rows(&folder.read("bad.csv"))[0]["id"], "B");
}

#[test]
fn what_cannot_be_projected_is_refused_by_name() {
    let folder = folder();
    folder.fails(&format!("project {SHORT} --round-factor 4"), 1, &["round_factor", "cash flows"]);
    folder.fails(&format!("project {SHORT} --round-columns 4"), 1, &["round_columns: gives"]);
    folder.fails(&format!("project {CLOSING} --under rate"), 2, &["did you mean rates?"]);
    folder.fails(&format!("project {SHORT} --plot a.svg --totals a.svg"), 1, &["cannot share"]);
}
