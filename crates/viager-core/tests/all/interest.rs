//! Rates of interest.

use proptest::prelude::*;
use viager_core::Word;
use viager_core::{Frequency, Rate};

use crate::support::{NOT_FINITE, any_number, assert_close, seeded};

const RATES: [f64; 12] = [0.0, 1e-300, 1e-12, -1e-8, 1e-4, 0.05, -0.03, -0.6, -0.99, 1.7, 1.8, 1e3];

fn rates() -> impl Iterator<Item = Rate> {
    RATES.into_iter().map(|rate| Rate::effective(rate).unwrap())
}

/// INT-1, INT-2, INT-14, against the figures that tables print for 5%.
#[test]
fn five_per_cent_gives_the_printed_figures() {
    let rate = Rate::effective(0.05).unwrap();
    for (found, printed) in [
        (rate.discount_rate(), "0.04762"),
        (rate.force(), "0.04879"),
        (rate.nominal(Frequency::QUARTERLY), "0.04909"),
        (rate.nominal_discount(Frequency::MONTHLY), "0.04869"),
        (rate.insurance_factor(Frequency::HALF_YEARLY), "1.01235"),
        (rate.annuity_factor(Frequency::MONTHLY), "1.00020"),
        (rate.advance_deduction(Frequency::MONTHLY), "0.46651"),
        (rate.advance_deduction(Frequency::Continuous), "0.50823"),
    ] {
        assert_eq!(format!("{found:.5}"), printed);
    }
}

/// INT-1, INT-2, NUM-1
#[test]
fn every_form_of_a_rate_leads_back_to_it() {
    for rate in rates() {
        let yearly = rate.yearly();
        assert_close(rate.discount_rate(), yearly / (1.0 + yearly));
        assert_close(Rate::from_force(yearly.ln_1p()).unwrap().yearly(), yearly);
        assert_close(Rate::from_discount(yearly / (1.0 + yearly)).unwrap().yearly(), yearly);
        assert_eq!(rate.nominal(Frequency::Continuous), rate.force());
        assert_eq!(rate.nominal_discount(Frequency::Continuous), rate.force());
        for times in [1, 2, 12, 365, u16::MAX] {
            let (frequency, times) = (Frequency::per_year(times).unwrap(), f64::from(times));
            let (nominal, discount) = (rate.nominal(frequency), rate.nominal_discount(frequency));
            assert_close(nominal, times * (yearly.ln_1p() / times).exp_m1());
            assert_close(discount, nominal / (1.0 + nominal / times));
            assert_close(Rate::from_nominal(nominal, frequency).unwrap().yearly(), yearly);
            let back = Rate::from_nominal_discount(discount, frequency).unwrap();
            assert_close(back.yearly(), yearly);
        }
    }
}

/// INT-3, INT-4, INT-5, ERR-1
#[test]
fn factors_are_powers() {
    for rate in rates() {
        let (yearly, discount) = (rate.yearly(), rate.discount_rate());
        assert_close(rate.accumulation_factor(7.5).unwrap(), (1.0 + yearly).powf(7.5));
        assert_close(rate.discount_factor(7.5).unwrap(), (1.0 + yearly).powf(-7.5));
        for growth in [0.0, 0.02, -0.5, 40.0, yearly] {
            let real = rate.net_of_growth(growth).unwrap();
            let expected = ((1.0 + growth) / (1.0 + yearly)).powi(9);
            assert_close(real.discount_factor(9.0).unwrap(), expected);
        }
        let double = rate.at_multiple_of_force(2.0).unwrap();
        assert_close(double.yearly(), yearly * (2.0 + yearly));
        assert_close(double.discount_rate(), discount * (2.0 - discount));
    }
}

/// INT-14, NUM-2, against sums over the instalments of one year, which do not cancel.
#[test]
fn instalment_factors_match_their_sums() {
    for rate in rates() {
        let grown = |years: f64| (1.0 + rate.yearly()).powf(years);
        for count in [1, 2, 4, 12, 365] {
            let (frequency, times) = (Frequency::per_year(count).unwrap(), f64::from(count));
            let mean = |term: &dyn Fn(f64) -> f64| {
                (0..count).map(|index| term(f64::from(index) / times)).sum::<f64>() / times
            };
            let alpha = mean(&|time| grown(-time)) * mean(&grown);
            assert_close(rate.insurance_factor(frequency), mean(&grown));
            assert_close(rate.annuity_factor(frequency), alpha);
            assert_close(rate.advance_deduction(frequency), mean(&|time| time * grown(1.0 - time)));
            assert_close(rate.arrears_addition(frequency), mean(&|time| time * grown(time - 1.0)));
        }
        let series = (2..80).scan(1.0, |term, order| {
            *term *= if order == 2 { 0.5 } else { rate.force() / f64::from(order) };
            Some(*term)
        });
        assert_close(rate.advance_deduction(Frequency::Continuous), series.sum());
    }
}

#[test]
fn rates_outside_the_domain_are_refused() {
    for number in NOT_FINITE.into_iter().chain([-1.0, -2.0]) {
        assert_eq!(Rate::effective(number).unwrap_err().word(), Some(Word::Interest));
        assert_eq!(Rate::ZERO.net_of_growth(number).unwrap_err().word(), Some(Word::Growth));
        assert!(Rate::from_discount(-number).is_err());
        assert!(Rate::from_force(1000.0 * number).is_err());
        assert!(Rate::from_nominal(12.0 * number, Frequency::MONTHLY).is_err());
        assert!(Rate::from_nominal_discount(-12.0 * number, Frequency::MONTHLY).is_err());
    }
    assert!(Frequency::per_year(0).is_err());
    assert!(Rate::effective(1.0).unwrap().accumulation_factor(2000.0).is_err());
}

proptest! {
    #![proptest_config(seeded(3000))]

    #[test]
    fn no_input_gives_a_figure_that_is_not_finite(
        number in any_number(),
        other in any_number(),
        times in prop_oneof![0_u16..3, any::<u16>()],
    ) {
        let frequency = Frequency::per_year(times).unwrap_or(Frequency::Continuous);
        let made = [
            Rate::effective(number),
            Rate::from_nominal(number, frequency),
            Rate::from_nominal_discount(number, frequency),
            Rate::effective(number).and_then(|rate| rate.net_of_growth(other)),
            Rate::effective(number).and_then(|rate| rate.at_multiple_of_force(other)),
        ];
        for rate in made.into_iter().flatten() {
            let figures = [
                rate.discount_rate(),
                rate.discount_factor(other).unwrap_or(0.0),
                rate.nominal(frequency),
                rate.nominal_discount(frequency),
                rate.annuity_factor(frequency),
                rate.advance_deduction(frequency),
                rate.arrears_addition(frequency),
            ];
            prop_assert!(figures.iter().all(|figure| figure.is_finite()), "{rate:?}: {figures:?}");
        }
    }
}
