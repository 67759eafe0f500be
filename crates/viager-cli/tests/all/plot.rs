//! `--plot`.

use crate::support::Folder;

const TABLE: &str = "age,qx\n60,0\n61,0.01\n62,0.02\n63,1\n";

#[test]
fn a_table_gets_three_labelled_panels() {
    let folder = Folder::with(&[("a&b.csv", TABLE)]);
    let ran = folder.ok("table a&b.csv --plot table.svg");
    assert_eq!(ran.out, folder.ok("table a&b.csv").out);
    let picture = folder.read("table.svg");
    for text in
        ["a&amp;b.csv", "Death rates", "Survivors", "Deaths", "Age", "1 at 0 or less not shown"]
    {
        assert!(picture.contains(&format!(">\n{text}\n</text>")), "{text} is not in\n{picture}");
    }
    assert_eq!(picture.matches("stroke=\"#0072B2\"").count(), 3);
    assert!(!picture.contains("NaN") && !picture.contains("inf"));
}

#[test]
fn a_fit_shows_each_observation_against_the_law() {
    let folder = Folder::with(&[]);
    folder.ok("fit sult --ages 60-69 --plot fit.svg");
    let picture = folder.read("fit.svg");
    assert!(picture.contains("\nobserved\n") && picture.contains("\nfitted\n"));
    // Ten ages in each of three panels, and a dot in each of two legends.
    assert_eq!(picture.matches("<circle").count(), 32);
}

#[test]
fn a_picture_replaces_neither_an_input_nor_the_results() {
    let folder = Folder::with(&[("table.svg", TABLE)]);
    folder.fails("table table.svg --plot table.svg", 1, &["would overwrite an input"]);
    assert_eq!(folder.read("table.svg"), TABLE);
    folder.fails("table sult --format csv -o out.svg --plot out.svg", 1, &["cannot share a file"]);
    folder.fails("table sult --plot out.png", 2, &["should end in .svg"]);
    assert!(!folder.path("out.svg").exists());
}
