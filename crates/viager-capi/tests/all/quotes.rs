use std::mem::MaybeUninit;
use std::ptr::{null, null_mut};

use viager_capi::*;
use viager_core::mortality::BUILT_IN;
use viager_core::{Plain, Prepared, Product, Rate, Scope};

fn through_c(prepared: *const viager_prepared, plain: &Plain) -> Option<[u64; 3]> {
    let (mut policy, mut found) = (MaybeUninit::uninit(), viager_valuation::default());
    // SAFETY: each pointer is to a local of its type, and the first call fills the policy.
    let code = unsafe {
        viager_plain_init(policy.as_mut_ptr(), size_of::<viager_plain>());
        let Plain { product, age, term, amount, duration, .. } = *plain;
        let policy = viager_plain {
            product: product as u32,
            age,
            term,
            amount,
            duration,
            ..policy.assume_init()
        };
        viager_quote(prepared, &policy, &mut found, null_mut())
    };
    (code == VIAGER_OK).then(|| [found.premium, found.pv_benefits, found.reserve].map(f64::to_bits))
}

/// Every product, on both sides of each limit of the short cut that `viager_quote` takes.
fn policies() -> impl Iterator<Item = Plain> {
    let years = [0, 1, 2, 20, 64, 65, 66, 129, 130, 131, 1000, 1001, Plain::LIFE, u32::MAX];
    let pairs = move || years.into_iter().flat_map(move |one| years.map(|other| (one, other)));
    (1..=5).filter_map(Product::from_code).flat_map(move |product| {
        pairs().flat_map(move |(age, term)| {
            years.map(|duration| {
                let mut plain = Plain::new(product, age, term, 75_000.0);
                plain.duration = duration;
                plain
            })
        })
    })
}

#[test]
fn a_quote_has_the_bits_of_the_core_or_fails_with_it() {
    for (name, interest) in [(c"be-mk", 0.03), (c"ilt", 0.0), (c"sult", -0.2), (c"sssm", 0.05)] {
        let (_, table) = BUILT_IN.iter().find(|(known, _)| Ok(*known) == name.to_str()).unwrap();
        let mut storage = vec![0.0; Scope::YEARLY.storage_for(table)];
        let rate = Rate::effective(interest).unwrap();
        let core = Prepared::new(table, rate, Scope::YEARLY, storage.clone()).unwrap();
        let (mut mortality, mut prepared) = (MaybeUninit::uninit(), MaybeUninit::uninit());
        let (mortality, prepared) = (mortality.as_mut_ptr(), prepared.as_mut_ptr());
        // SAFETY: each pointer is to a local that outlives the quotes.
        let codes = unsafe {
            let (start, count) = (storage.as_mut_ptr(), storage.len());
            [
                viager_mortality_built_in(name.as_ptr(), mortality, null_mut()),
                viager_prepared_build(
                    mortality,
                    interest,
                    null(),
                    start,
                    count,
                    prepared,
                    null_mut(),
                ),
            ]
        };
        assert_eq!(codes, [VIAGER_OK; 2]);

        let mut quoted = 0;
        for plain in policies() {
            let expected = core.quote(&plain).ok().map(|found| {
                [found.premium.unwrap(), found.pv_benefits, found.reserve].map(f64::to_bits)
            });
            assert_eq!(through_c(prepared, &plain), expected, "{name:?} {plain:?}");
            quoted += usize::from(expected.is_some());
        }
        assert!(quoted > 300, "only {quoted} policies have a meaning on {name:?}");
    }
}
