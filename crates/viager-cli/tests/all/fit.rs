//! `viager fit`.

use crate::support::{Folder, assert_close, column};

const DEATHS: &str = "examples/experience/deaths.csv";

/// The parameters of a law as it is written.
fn parameters(law: &str) -> Vec<f64> {
    let values = law.trim().trim_end_matches(')').split(',');
    values.map(|pair| pair.rsplit('=').next().unwrap().parse().unwrap()).collect()
}

/// The rest of the report's line that starts with a name.
fn reported<'a>(report: &'a str, name: &str) -> &'a str {
    report.lines().find_map(|line| line.strip_prefix(name)).unwrap().trim()
}

#[track_caller]
fn assert_all_close(found: &[f64], expected: &[f64], relative: f64) {
    assert_eq!(found.len(), expected.len());
    found
        .iter()
        .zip(expected)
        .for_each(|(&found, &expected)| assert_close(found, expected, relative));
}

#[test]
fn a_printed_table_gives_back_its_law() {
    // The constants of the Belgian table MR.
    const LAW: [f64; 3] = [0.999_441_703_848, 0.999_733_441_115, 1.101_077_536_030];
    let folder = Folder::with(&[]);
    folder.ok("table be-mr -o table.csv");
    let annuity = |mortality: &str| {
        folder.figure(&format!("calc annuity --age 65 --interest 3% --mortality '{mortality}'"))
    };
    for (estimator, of_law, of_annuity) in [
        ("king-hardy", 1e-9, 1e-8),
        ("king-hardy-three-blocks", 1e-9, 1e-8),
        ("correlation", 1e-6, 1e-5),
    ] {
        let ran =
            folder.ok(&format!("fit table.csv --law makeham --ages 30-90 --estimator {estimator}"));
        assert_eq!(ran.out.lines().count(), 1);
        assert_all_close(&parameters(reported(&ran.err, "survivors")), &LAW, of_law);
        assert_close(annuity(ran.out.trim()), annuity("be-mr"), of_annuity);
        assert!(!ran.err.contains("closing"), "{}", ran.err);
    }
}

#[test]
fn gompertz_s_law_is_fitted_too() {
    let ran = Folder::with(&[]).ok("fit 'gompertz(B=0.00003,c=1.1)' --law gompertz");
    assert!(ran.out.starts_with("gompertz(B="));
    assert_all_close(&parameters(&ran.out), &[3e-5, 1.1], 1e-12);
}

/// The expected figures are SciPy's: Nelder-Mead on the likelihood, and then a root of its gradient.
#[test]
fn deaths_and_exposures_get_the_most_likely_law() {
    let folder = Folder::with_copy_of("examples/experience");
    let ran = folder.ok(&format!("fit {DEATHS} --residuals residuals.csv"));
    let law = [0.000_800_757_699_829_824_4, 1.956_008_174_965_191_5e-5, 1.100_392_962_952_388_8];
    assert_all_close(&parameters(&ran.out), &law, 1e-9);
    assert_eq!(reported(&ran.err, "standard errors"), "A 1.494e-4, B 2.565e-6, c 1.807e-3");
    let residuals = column(&folder.read("residuals.csv"), "residual");
    assert_close(
        residuals.iter().map(|residual| residual * residual).sum(),
        45.886_178_491_089_85,
        1e-10,
    );
}

#[test]
fn initial_exposures_are_made_central() {
    let folder = Folder::with(&[
        ("central.csv", "age,deaths,exposure\n60,10,995\n70,30,985\n80,80,960\n"),
        ("initial.csv", "age,deaths,initial exposure\n60,10,1000\n70,30,1000\n80,80,1000\n"),
        ("bad.csv", "age,deaths,exposure\n60,10,1000\n70,30,20\n"),
    ]);
    let [central, initial] =
        ["central", "initial"].map(|name| folder.ok(&format!("fit {name}.csv --law gompertz")));
    assert_eq!(central.out, initial.out);
    assert!(central.err.contains("taken as central") && initial.err.contains("half the deaths"));
    folder.fails("fit bad.csv --exposure initial", 1, &["deaths at age 70", "not 30"]);
}

#[test]
fn a_fit_that_fails_says_why() {
    let folder = Folder::with_copy_of("examples/experience");
    folder.write("falling.csv", "age,qx\n60,0.04\n61,0.03\n62,0.02\n63,0.01\n");
    folder.write("blank.csv", "age,deaths,exposure\n60,1,100\n61,,100\n62,3,100\n");
    for (arguments, status, reason) in [
        ("falling.csv", 1, "does not rise with age"),
        ("sult --ages 60-61", 1, "needs data at 3 ages, not 2"),
        ("blank.csv", 1, "line 3"),
        ("falling.csv --estimator poisson", 1, "expected deaths and exposures"),
        ("sult --estimator poisson", 2, "needs a file of deaths and exposures"),
        (&format!("{DEATHS} --estimator king-hardy"), 1, "--estimator poisson"),
        (&format!("{DEATHS} --rating 2"), 2, "rating: has no meaning"),
        (&format!("{DEATHS} -o {DEATHS}"), 1, "would overwrite an input"),
    ] {
        assert_eq!(folder.fails(&format!("fit {arguments}"), status, &[reason]).out, "");
    }
}

#[test]
fn only_single_ages_and_years_of_exposure_are_fitted() {
    let clean = "age,deaths,exposure\n60,10,1000\n70,25,1000\n80,70,1000\n";
    let folder = Folder::with(&[
        ("clean.csv", clean),
        ("open.csv", &format!("{clean}81+,900,1000\n")),
        ("months.csv", &clean.replace("exposure", "exposure (months)")),
        ("nearest.csv", &clean.replace("age", "age nearest birthday")),
    ]);
    let open = folder.ok("fit open.csv");
    assert_eq!(open.out, folder.ok("fit clean.csv").out);
    assert!(open.err.contains("81+ is left out"), "{}", open.err);
    folder.fails("fit months.csv", 1, &["expected exposures in years"]);
    assert!(folder.ok("fit nearest.csv").err.contains("from x to x + 1"));
}
