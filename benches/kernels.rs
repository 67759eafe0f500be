//! The core's kernels, each on its own: `cargo bench -p viager-benches --bench kernels`.

use std::hint::black_box;

use criterion::Criterion;
use viager_benches::Outcome;
use viager_benches::mix::Sex;
use viager_core::mortality::SULT;
use viager_core::{
    Basis, Cells, Figure, Frequency, Life, Plain, Policy, Prepared, Product, Rate, Request,
    Rounding, RoundingMode, Scope, Statistic, Status, Total, Word,
};

const ROWS: usize = 1000;

fn main() -> Outcome {
    let mut criterion = Criterion::default().configure_from_args();
    let rate = Rate::effective(0.03)?;
    valuations(&mut criterion, rate)?;
    columns(&mut criterion, rate)?;
    arithmetic(&mut criterion);
    criterion.final_summary();
    Ok(())
}

/// The same policies with and without columns, and what columns cannot give.
fn valuations(criterion: &mut Criterion, rate: Rate) -> Outcome {
    let table = Sex::M.select_table()?;
    let scope = Scope::YEARLY.with_frequency(Frequency::MONTHLY)?;
    let prepared = Prepared::new(&table, rate, scope, vec![0.0; scope.storage_for(&table)])?;
    let monthly = Policy::endowment(40.3, 20.0).with_premium_frequency(Frequency::MONTHLY);
    let policies = [
        ("yearly", Policy::endowment(40.0, 20.0).with_duration(5.0)),
        ("monthly", monthly.with_duration(5.7)),
        ("two lives", monthly.with_second(Life::aged(37.9), Status::Joint).with_duration(5.7)),
    ];
    for (engine, basis) in
        [("recursion", Basis::new(&table, &rate)), ("prepared", prepared.basis())]
    {
        for (name, policy) in &policies {
            time(criterion, &format!("{engine}/{name}"), || basis.value(black_box(policy)))?;
        }
    }
    let (basis, annuity) = (Basis::new(&SULT, &rate), Policy::annuity(65.0));
    let continuous = annuity.with_frequency(Frequency::Continuous);
    time(criterion, "recursion/continuous", || basis.expected_value(black_box(&continuous)))?;
    time(criterion, "recursion/variance", || basis.present_value(&annuity, Statistic::Variance))
}

fn columns(criterion: &mut Criterion, rate: Rate) -> Outcome {
    let scope = Scope::YEARLY.with_batches();
    let mut storage = vec![0.0; scope.storage_for(&SULT)];
    for (name, scope) in [("columns/yearly", Scope::YEARLY), ("columns/for batches", scope)] {
        time(criterion, name, || Prepared::new(&SULT, rate, scope, &mut storage[..]).map(drop))?;
    }
    let prepared = Prepared::new(&SULT, rate, scope, storage)?;
    let plain = Plain::new(Product::Endowment, 40, 20, 1000.0);
    time(criterion, "prepared/quote", || prepared.quote(black_box(&plain)))?;

    let ages: Vec<_> = (20..60).cycle().take(ROWS).collect();
    let columns = [(Word::Age, Cells::Whole(&ages))];
    let mut defaults = Request::default();
    defaults.policy = Policy::endowment(0.0, 20.0).with_duration(5.0);
    let mut reserves = vec![0.0; ROWS];
    time(criterion, "prepared/1000 rows", || {
        let figures = &mut [(Figure::Reserve, &mut reserves[..])];
        prepared.basis().value_rows(&defaults, &columns, figures, &mut |_, error| panic!("{error}"))
    })
}

fn arithmetic(criterion: &mut Criterion) {
    let to_the_cent = Rounding::decimals(2, RoundingMode::HalfUp);
    criterion.bench_function("rounding", |run| run.iter(|| to_the_cent.apply(black_box(2.675))));
    let mut total = Total::default();
    criterion.bench_function("total", |run| run.iter(|| total.add(black_box(1234.567))));
}

/// Times a call, after making sure that it is no quick refusal.
fn time<T>(
    criterion: &mut Criterion,
    name: &str,
    mut call: impl FnMut() -> viager_core::Result<T>,
) -> Outcome {
    call().map_err(|error| format!("{name}: {error}"))?;
    criterion.bench_function(name, |run| run.iter(&mut call));
    Ok(())
}
