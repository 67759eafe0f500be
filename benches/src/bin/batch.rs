//! Times the batch call on a file from `baseline.py make`, beside a loop that only moves its bytes.
//!
//! It prints the two times in nanoseconds a policy, and the sums of the three figures.

use std::hint::black_box;

use viager_benches::{Outcome, nanoseconds_each};
use viager_core::mortality::SULT;
use viager_core::{Cells, Figure, Prepared, Product, Rate, Request, Scope, Word};

fn main() -> Outcome {
    let text = std::fs::read_to_string(std::env::args().nth(1).ok_or("usage: batch FILE")?)?;
    let (mut products, mut ages, mut terms, mut amounts, mut durations) =
        (vec![], vec![], vec![], vec![], vec![]);
    for line in text.lines().skip(1) {
        let [_, product, age, term, amount, duration] = line.split(',').collect::<Vec<_>>()[..]
        else {
            return Err(format!("{line:?} is not a row of the baseline's file").into());
        };
        products.push(if product == "term" { Product::Term } else { Product::Endowment } as i32);
        ages.push(age.parse()?);
        terms.push(term.parse()?);
        amounts.push(amount.parse()?);
        durations.push(duration.parse()?);
    }
    let count = ages.len();
    let [mut premiums, mut benefits, mut reserves] = [(); 3].map(|()| vec![0.0; count]);

    let stream = nanoseconds_each(count, 15, || {
        let years = products
            .iter()
            .zip(&ages)
            .zip(&terms)
            .zip(&durations)
            .map(|(((a, b), c), d)| a + b + c + d);
        let figures = premiums.iter_mut().zip(&mut benefits).zip(&mut reserves);
        for (((premium, benefit), reserve), (years, &amount)) in figures.zip(years.zip(&amounts)) {
            (*premium, *benefit, *reserve) = (amount, f64::from(years), amount + f64::from(years));
        }
        black_box((&premiums, &benefits, &reserves));
    });

    let columns = [
        (Word::Product, Cells::Whole(&products)),
        (Word::Age, Cells::Whole(&ages)),
        (Word::Term, Cells::Whole(&terms)),
        (Word::Amount, Cells::Numbers(&amounts)),
        (Word::Duration, Cells::Whole(&durations)),
    ];
    let scope = Scope::YEARLY.with_batches();
    let storage = vec![0.0; scope.storage_for(&SULT)];
    let prepared = Prepared::new(&SULT, Rate::effective(0.05)?, scope, storage)?;
    let batch = nanoseconds_each(count, 15, || {
        let mut figures = [
            (Figure::Premium, &mut premiums[..]),
            (Figure::PvBenefits, &mut benefits),
            (Figure::Reserve, &mut reserves),
        ];
        let faults = prepared.basis().value_rows(
            &Request::default(),
            &columns,
            &mut figures,
            &mut |_, _| (),
        );
        assert_eq!(faults, Ok(0));
    });
    let [premium, benefit, reserve] =
        [premiums, benefits, reserves].map(|figures| figures.iter().sum::<f64>());
    println!("{batch} {stream} {premium} {benefit} {reserve}");
    Ok(())
}
