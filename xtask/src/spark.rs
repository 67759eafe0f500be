//! Runs the Spark example on this machine alone, and compares it with `viager value`.

use std::path::Path;
use std::process::Command;
use std::time::Duration;

use crate::tools::{
    Outcome, Program, capture, closing, debug_viager, ensure, finish_within, python_environment,
    root, run,
};
use crate::{dist, wheel};

const JAVA: Program = Program { name: "java", packages: &["default-jre-headless"] };

/// PySpark comes as source, and compressing its jars into a wheel would take most of the time.
const PACKAGES: [&str; 7] = [
    "--no-compile",
    "--no-cache-dir",
    "--use-pep517",
    "--config-settings=--build-option=--compression=stored",
    "pyspark==4.3.*",
    "pyarrow==26.*",
    "pandas==2.3.*",
];

const SETTINGS: [&str; 6] = [
    "spark.driver.host=127.0.0.1",
    "spark.driver.bindAddress=127.0.0.1",
    "spark.ui.enabled=false",
    "spark.log.level=ERROR",
    "spark.sql.shuffle.partitions=2",
    // The job is too short for Java's optimising compiler and its parallel collector to pay.
    "spark.driver.extraJavaOptions=-XX:TieredStopAtLevel=1 -XX:+UseSerialGC",
];

const WORDS: [&str; 2] = ["basis=basis.toml", "valuation-date=2024-12-31"];

/// The company's own codes and units, a product of its own, a choice by a column, and a shock.
const BASIS: &str = r#"format = 1
[pricing]
mortality = { by = "sex", M = "sult", F = "be-fr" }
mortality2 = "sult"
interest = "5%"
[columns]
amount = { from = "amount", unit = "cents" }
product = { from = "product", values = { 5 = "term", 4 = "annuity", 3 = "whole-life", 2 = "endowment" } }
[products.annuity]
product = "annuity"
frequency = 12
[shocks]
deaths = { mortality = "+15%" }
"#;

pub fn check() -> Outcome {
    ensure(&[JAVA])?;
    let programs = python_environment("spark", &PACKAGES)?;
    let site = tempfile::tempdir()?;
    let command = |program: &Path| {
        let mut command = Command::new(program);
        command.current_dir(site.path());
        command
    };
    let portfolio = || {
        let mut python = command(&programs.join("python"));
        python.arg(root().join("xtask/src/spark/portfolio.py"));
        python
    };
    std::fs::write(site.path().join("basis.toml"), BASIS)?;
    capture(portfolio().args(["make", "policies.parquet"]))?;

    let mut viager = command(&debug_viager()?);
    viager.args(["value", "policies.parquet", "-o", "expected.csv", "--rejects", "rejects.csv"]);
    refuses_some(viager.args(WORDS.map(|pair| format!("--{pair}"))), "2 rejected")?;

    dist::copy(&root().join("ffi-examples/spark"), site.path())?;
    let package = wheel::unpacked(&programs, site.path())?;
    let submit = |policies, results| {
        let mut submit = command(&programs.join("spark-submit"));
        submit.env("SPARK_LOCAL_IP", "127.0.0.1").env("PYSPARK_PYTHON", programs.join("python"));
        submit.env("PYTHONPATH", &package).args(["--master", "local[2]"]);
        submit.args(SETTINGS.iter().flat_map(|setting| ["--conf", setting]));
        submit.args(["value_portfolio.py", "--partitions", "2", policies, results]);
        submit
    };
    refuses_some(submit("policies.parquet", "results").args(WORDS), "30000 rows read, 2 refused")?;
    run(portfolio().args(["compare", "results", "expected.csv"]))?;

    let (basis, book) = closing();
    capture(portfolio().arg("convert").arg(&book).arg("closing.parquet"))?;
    capture(
        command(&debug_viager()?)
            .arg("value")
            .arg(book)
            .args(["-o", "closing.csv", "--basis"])
            .arg(&basis),
    )?;
    capture(submit("closing.parquet", "closed").arg(format!("basis={}", basis.display())))?;
    run(portfolio().args(["compare", "closed", "closing.csv"]))
}

/// The portfolio has bad rows, so a program must say so, and end with status 1.
fn refuses_some(command: &mut Command, message: &str) -> Outcome {
    let ended = finish_within(command, Duration::from_secs(900))?;
    let printed = ended.stdout + &ended.stderr;
    if ended.status.code() == Some(1) && printed.contains(message) {
        return Ok(());
    }
    let (program, status) = (command.get_program().display(), ended.status);
    Err(format!("{program} ended with {status}, and printed:\n{printed}").into())
}
