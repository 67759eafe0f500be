//! Files as databases, R, SAS and Spark export them. pyarrow wrote the Parquet files.

use std::fs;

use crate::support::{Folder, repository, rows};

const BASIS: &str = "--mortality sult --interest 5%";
const CLEAN: &str =
    "id,product,age,term,amount\nA,endowment,40,20,12500.5\nB,whole-life,35,,1000\n";

fn export(name: &str) -> Vec<u8> {
    fs::read(repository().join("crates/viager-cli/tests/data/exports").join(name)).unwrap()
}

fn folder(content: impl AsRef<[u8]>) -> Folder {
    let folder = Folder::with(&[]);
    folder.write("p", content);
    folder
}

#[track_caller]
fn results(content: impl AsRef<[u8]>, flags: &str) -> String {
    folder(content).ok(&format!("value p {BASIS} {flags}")).out
}

#[track_caller]
fn refused(content: impl AsRef<[u8]>, flags: &str, said: &[&str]) {
    folder(content).fails(&format!("value p {BASIS} {flags}"), 1, said);
}

#[test]
fn a_null_is_an_empty_cell_but_text_keeps_its_letters() {
    for null in ["NULL", "NA", "\\N"] {
        assert_eq!(results(CLEAN.replace(",,", &format!(",{null},")), ""), results(CLEAN, ""));
        refused(CLEAN.replace("1000", null), "", &["line 3", "amount: is needed"]);
        let rates = format!("product,age,amount,interest\nwhole-life,35,1000,{null}\n");
        assert_eq!(results(&rates, ""), results(rates.replace(null, "5%"), ""));
    }
    let regions = "id,product,age,amount,region\nNA,whole-life,35,1000,NA\n";
    let by_region = results(regions, "--keep region --map rating=region:NA=200%,otherwise=100%");
    assert_eq!(by_region, results(regions, "--keep region --rating 200%"));
    assert!(by_region.contains("\nNA,") && by_region.ends_with(",NA\n"));
}

#[test]
fn psql_prints_a_table_with_a_rule_and_a_count() {
    let table = " id |  product   | age | term | amount\n----+------------+-----+------+--------\n \
        A  | endowment  |  40 |   20 | 12500.5\n B  | whole-life |  35 |      |    1000\n(2 rows)\n\n";
    assert_eq!(results(table, "").replace(' ', ""), results(CLEAN, ""));
    assert_eq!(rows(&results("product|age|amount\nwhole-life|35|1\n(1 row)\n", "")).len(), 1);
}

#[test]
fn gzip_is_unpacked_to_its_end() {
    let packed = export("two-members.csv.gz");
    assert_eq!(results(&packed, ""), results(CLEAN, ""));
    refused(&packed[..packed.len() - 6], "", &["gzip"]);
}

#[test]
fn parquet_may_have_lz4_nans_uuids_and_checksums() {
    assert_eq!(results(export("lz4.parquet"), ""), results(CLEAN, ""));
    let mut file = export("checksums-and-uuids.parquet");
    let ids: Vec<_> = rows(&results(&file, "")).iter().map(|row| row["id"].clone()).collect();
    assert_eq!(
        ids,
        ["01234567-89ab-cdef-0123-456789abcdef", "61626364-6566-6768-696a-6b6c6d6e6f70"]
    );
    let amount = file.windows(8).position(|bytes| bytes == 12500.5_f64.to_le_bytes()).unwrap();
    file[amount + 5] ^= 1;
    refused(file, "", &["checksum"]);
}

#[test]
fn a_folder_of_parts_is_one_file() {
    let folder = Folder::with(&[("p/_SUCCESS", ""), ("p/.part-0.parquet.crc", "x")]);
    folder.write("p/product=endowment/part-0.parquet", export("first-part.parquet"));
    folder.write("p/product=whole%2Dlife/part-0.parquet", export("second-part.parquet"));
    let value = format!("value p {BASIS}");
    assert_eq!(folder.ok(&format!("{value} --record run.json")).out, results(CLEAN, ""));
    let size = export("first-part.parquet").len() + export("second-part.parquet").len();
    assert!(folder.read("run.json").contains(&format!("\"bytes\": {size},")));
    folder.fails(&format!("{value} -o p/out.parquet"), 1, &["would overwrite an input"]);

    for (stray, content, said) in [
        ("z.csv", CLEAN.into(), "not Parquet"),
        ("z.parquet", export("timestamps.parquet"), "its columns are"),
        ("_temporary", Vec::new(), "has not finished"),
        ("_delta_log", Vec::new(), "out of date"),
    ] {
        folder.write(&format!("p/{stray}"), content);
        folder.fails(&value, 1, &[stray, said]);
        fs::remove_file(folder.path("p").join(stray)).unwrap();
    }
}

const DATED: &str = "--product endowment --term 20 --amount 1000 --valuation-date 2024-12-31";

fn issued(date: &str, flags: &str) -> String {
    results(format!("age,issue_date\n40,{date}\n"), &format!("{DATED} {flags}"))
}

#[test]
fn a_timestamp_gives_its_local_date_or_asks_for_the_zone() {
    let (file, expected) = (export("timestamps.parquet"), issued("2015-10-01", ""));
    for column in ["paris", "offset", "naive", "utc --time-zone Europe/Paris"] {
        assert_eq!(
            results(&file, &format!("{DATED} --map issue_date={column}")),
            expected,
            "{column}"
        );
    }
    refused(&file, &format!("{DATED} --map issue_date=utc"), &["--time-zone"]);

    for date in ["01OCT2015:00:00:00", "2015-10-01 00:00:00+02", "2015-10-01T00:00:00.000Z"] {
        assert_eq!(issued(date, ""), expected, "{date}");
    }
    for date in ["2015-09-30T22:00:00Z", "2015-09-30 22:00:00+00", "2015-09-30 22:00:00 UTC"] {
        refused(format!("age,issue_date\n40,{date}\n"), DATED, &["line 2", "--time-zone"]);
        assert_eq!(issued(date, "--time-zone europe/paris"), expected, "{date}");
        assert_eq!(issued(date, "--time-zone UTC"), issued("2015-09-30", ""), "{date}");
    }
    folder(CLEAN).fails("value p --time-zone Paris", 2, &["Europe/Paris"]);
}

#[test]
fn the_order_of_dates_holds_for_every_spelling() {
    for date in
        ["02/10/2015", "02.10.2015", "2-10-2015", "02 10 2015", "02102015", "2.10.2015 0:00"]
    {
        assert_eq!(issued(date, "--date-order day-first"), issued("2015-10-02", ""), "{date}");
        assert_eq!(issued(date, "--date-order month-first"), issued("2015-02-10", ""), "{date}");
    }
    let proven = issued("02.10.2015\n40,12.31.2015", "");
    assert_eq!(proven, issued("2015-02-10\n40,2015-12-31", ""));
}

#[test]
fn three_decimals_are_a_question_only_where_the_word_allows_both_readings() {
    let file = |cells: &str| format!("product,age,term,amount,duration\nendowment,{cells}\n");
    let expected = results(file("40.1250,20,1000,7.1250"), "");
    let three = file("40.125,20,1000,7.125");
    assert_eq!(results(&three, ""), expected);
    assert_eq!(results(three.replace(',', ";"), ""), expected);
    assert_eq!(results(three.replace(',', ";").replace('.', ","), ""), expected);

    let dotted = file("40.125,20,1.000,7.125");
    refused(&dotted, "", &["column 4", "could mean 1 or 1000", "--decimal"]);
    assert_eq!(
        results(file("40,20,1.000,7"), "--decimal comma"),
        results(file("40,20,1000,7"), "")
    );
}
