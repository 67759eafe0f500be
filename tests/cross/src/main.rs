//! The host's run, which also holds each result against its reference value.

use std::process::ExitCode;

fn main() -> ExitCode {
    let mut status = ExitCode::SUCCESS;
    cross_runner::run(&mut |line| {
        println!("{line}");
        let fault = match (line.value, line.expected) {
            (Err(error), _) => error.to_string(),
            (Ok(value), Some((expected, allowed))) if (value - expected).abs() > allowed => {
                format!("{value} is not within {allowed:.1e} of {expected}")
            }
            (Ok(value), _) if !value.is_finite() => format!("{value} is no figure"),
            _ => return,
        };
        eprintln!("{line}: {fault}");
        status = ExitCode::FAILURE;
    });
    status
}
