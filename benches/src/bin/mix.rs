//! Times a realistic portfolio with and without prepared columns, and writes it as files for
//! `viager value`.
//!
//! `mix FOLDER ROWS` prints the nanoseconds a policy of each. It also writes `summed.csv`, the
//! recursion's figures for the first policies, after holding those of the columns against them.

use std::fs;
use std::hint::black_box;
use std::path::Path;

use viager_benches::mix::{self, Contract, Sex};
use viager_benches::{Outcome, nanoseconds_each};
use viager_core::mortality::Mortality;
use viager_core::{Basis, Frequency, Prepared, Product, Rate, Scope, Valuation};

/// So many policies spread the look-ups over all the columns.
const FOR_PREPARED: usize = 200_000;
const FOR_RECURSION: usize = 2_000;

/// For insurances and for pensions, a basis for each sex of the first life.
type Bases<'a> = [[Basis<'a>; 2]; 2];

fn main() -> Outcome {
    let [_, folder, rows] = &std::env::args().collect::<Vec<_>>()[..] else {
        return Err("usage: mix FOLDER ROWS".into());
    };
    let folder = Path::new(folder);
    write_files(folder, rows.parse()?)?;

    let rate = Rate::effective(mix::INTEREST)?;
    let (select, cohorts) = (
        [Sex::M.select_table()?, Sex::F.select_table()?],
        [Sex::M.cohort_table()?, Sex::F.cohort_table()?],
    );
    let tables: [&dyn Mortality; 4] = [&select[0], &select[1], &cohorts[0], &cohorts[1]];
    let scope = Scope::YEARLY
        .with_frequency(Frequency::MONTHLY)?
        .with_ages(mix::SELECT_AGES)
        .with_birth_years(mix::BIRTH_YEARS);
    let prepare = |table| Prepared::new(table, rate, scope, vec![0.0; scope.storage_for(table)]);
    let columns = tables.into_iter().map(prepare).collect::<Result<Vec<_>, _>>()?;
    let prepared = bases(tables, |index| columns[index].basis());
    let summed = bases(tables, |index| Basis::new(tables[index], &rate));

    let contracts = mix::contracts().take(FOR_PREPARED).collect::<Outcome<Vec<_>>>()?;
    let mut figures = String::from("id,premium,pv_benefits,reserve\n");
    for (id, contract) in contracts[..FOR_RECURSION].iter().enumerate() {
        let expected = value(&summed, contract)?;
        check_same(value(&prepared, contract)?, expected, contract)?;
        let Valuation { premium, pv_benefits, reserve, .. } = expected;
        figures +=
            &format!("{id},{:?},{pv_benefits:?},{reserve:?}\n", premium.ok_or("no premium")?);
    }
    fs::write(folder.join("summed.csv"), figures)?;

    let time = |bases, contracts: &[Contract]| {
        nanoseconds_each(contracts.len(), 7, || {
            contracts.iter().for_each(|contract| drop(black_box(value(bases, contract))))
        })
    };
    println!("{} {}", time(&prepared, &contracts), time(&summed, &contracts[..FOR_RECURSION]));
    Ok(())
}

/// Each table's basis, with the other sex's table for the second life.
fn bases<'a>(tables: [&'a dyn Mortality; 4], basis: impl Fn(usize) -> Basis<'a>) -> Bases<'a> {
    [[0, 1], [2, 3]].map(|pair| pair.map(|index| basis(index).with_mortality2(tables[index ^ 1])))
}

fn value(bases: &Bases, contract: &Contract) -> Outcome<Valuation> {
    let basis = &bases[usize::from(contract.product == Product::Annuity)][contract.sex as usize];
    Ok(basis.value(&contract.policy()?)?)
}

fn check_same(found: Valuation, expected: Valuation, contract: &Contract) -> Outcome {
    let figures = |of: Valuation| [of.premium.unwrap_or(f64::NAN), of.pv_benefits, of.reserve];
    let [premium, benefits, _] = figures(expected);
    let tolerance = 1e-12 * (contract.policy()?.amount + benefits + premium);
    let mut pairs = figures(found).into_iter().zip(figures(expected));
    if pairs.all(|(found, expected)| (found - expected).abs() <= tolerance) {
        return Ok(());
    }
    Err(format!("the columns and the recursion give {found:?} and {expected:?} for {contract:?}")
        .into())
}

fn write_files(folder: &Path, rows: usize) -> Outcome {
    fs::create_dir_all(folder)?;
    fs::write(folder.join("basis.toml"), mix::BASIS)?;
    for sex in Sex::ALL {
        fs::write(folder.join(format!("select-{sex:?}.csv")), sex.select_file())?;
        fs::write(folder.join(format!("cohorts-{sex:?}.csv")), sex.cohort_file())?;
    }
    let mut file = format!("{}\n", mix::HEADER);
    for (id, contract) in mix::contracts().take(rows).enumerate() {
        contract?.write(id, &mut file)?;
    }
    Ok(fs::write(folder.join("policies.csv"), file)?)
}
