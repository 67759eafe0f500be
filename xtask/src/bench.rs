//! Times the release build beside other tools. `benches/compare.py` does the timing.

use std::process::Command;

use crate::tools::{Outcome, Program, cargo, ensure, output_folder, python_environment, root, run};
use crate::{dist, wheel};

const PEERS: [&str; 7] = ["numpy", "pyarrow", "polars", "numba", "duckdb", "pyliferisk", "mpmath"];

pub fn compare(rows: u64, runs: u64, work: &[String]) -> Outcome {
    ensure(&[Program { name: "time", packages: &["time"] }])?;
    let peers = python_environment("bench", &PEERS)?;
    run(cargo().args([
        "build",
        "--release",
        "--package",
        "viager-cli",
        "--package",
        "viager-benches",
    ]))?;
    let programs = root().join("target/release");
    let dist = dist::Target::new(None, "release")?.lay_out_libraries()?;
    for source in [
        "benches/c_call.c",
        "benches/c_named.c",
        "benches/c_illustration.c",
        "ffi-examples/c/closing.c",
    ] {
        let (mut compiler, source) = (Command::new("cc"), root().join(source));
        compiler.args(["-O2", "-I"]).arg(dist.join("include")).arg(&source);
        compiler.arg(dist.join("lib/libviager.a")).args(["-lm", "-lpthread", "-ldl", "-o"]);
        run(compiler.arg(programs.join(source.file_stem().unwrap_or_default())))?;
    }

    let mut script = Command::new(peers.join("python"));
    script.env(
        "PYTHONPATH",
        wheel::install(&peers, &output_folder("bench")?, &wheel::build("release")?)?,
    );
    // These would hold NumPy to an older processor's code.
    script.env_remove("OPENBLAS_CORETYPE").env_remove("OPENBLAS_L2_SIZE");
    script.arg(root().join("benches/compare.py")).arg(programs);
    run(script.arg(output_folder("bench")?).args([rows.to_string(), runs.to_string()]).args(work))
}
