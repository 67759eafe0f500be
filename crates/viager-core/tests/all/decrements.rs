//! Several causes of exit.

use proptest::prelude::*;
use viager_core::decrements::Form::{self, Corrected, Experimental, Independent};
use viager_core::decrements::WithinYear::{self, ProportionalForces, UniformSingly};
use viager_core::decrements::{
    complement, convert, from_counts, leaving_probability, order, staying_probability,
};
use viager_core::{ErrorKind, Result};

use crate::support::{any_number, assert_close, assert_within, integral, seeded};

const FORMS: [Form; 3] = [Experimental, Corrected, Independent];
const ASSUMPTIONS: [WithinYear; 2] = [ProportionalForces, UniformSingly];

fn converted(rates: &[f64], from: Form, to: Form, within_year: WithinYear) -> Result<Vec<f64>> {
    let mut converted = vec![f64::NAN; rates.len()];
    convert(rates, from, to, within_year, &mut converted).map(|()| converted)
}

/// The order from 1 life under forces that are constant within each year.
fn order_under<const CAUSES: usize>(forces: &[[f64; CAUSES]]) -> Vec<f64> {
    let rates: Vec<_> = forces.iter().map(|year| year.map(|force| -(-force).exp_m1())).collect();
    let mut lives = vec![f64::NAN; rates.len() + 1];
    order(1.0, rates.iter().map(|year| &year[..]), Independent, &mut lives).unwrap();
    lives
}

#[track_caller]
fn assert_all_close(found: &[f64], expected: &[f64]) {
    assert_eq!(found.len(), expected.len());
    found.iter().zip(expected).for_each(|(&found, &expected)| assert_close(found, expected));
}

/// DEC-1, DEC-2
#[test]
fn counts_give_experimental_and_corrected_probabilities() {
    let mut rates = [0.0; 3];
    from_counts(1000.0, &[20.0, 100.0, 60.0], &mut rates).unwrap();
    assert_eq!(rates, [0.02, 0.1, 0.06]);
    assert_close(staying_probability(&rates, Experimental).unwrap(), 0.82);
    let corrected = converted(&rates, Experimental, Corrected, UniformSingly).unwrap();
    assert_all_close(&corrected, &[20.0 / 920.0, 100.0 / 960.0, 60.0 / 940.0]);
}

/// DEC-3, DEC-4, DEC-6, DEC-7, ERR-29
#[test]
fn two_corrected_probabilities_follow_their_closed_forms() {
    let (first, second) = (0.3, 0.45);
    let (cross, karup) = (first * second / 4.0, (1.0 - first) * (1.0 - second));
    let exits = [first * (1.0 - second / 2.0), second * (1.0 - first / 2.0)];
    let found = converted(&[first, second], Corrected, Experimental, UniformSingly).unwrap();
    assert_all_close(&found, &exits.map(|exits| exits / (1.0 - cross)));
    let staying = |form| staying_probability(&[first, second], form).unwrap();
    assert_close(staying(Corrected), (karup - cross) / (1.0 - cross));
    assert_close(staying(Independent), karup);
    assert_close(staying(Independent) - staying(Corrected), cross * (1.0 - karup) / (1.0 - cross));
}

/// DEC-7: halving the rates divides the gap by eight.
#[test]
fn corrected_and_independent_differ_in_the_third_order() {
    for within_year in ASSUMPTIONS {
        let gap = |rate: f64| {
            converted(&[rate, 2.0 * rate], Independent, Corrected, within_year).unwrap()[0] - rate
        };
        assert_within(gap(0.002) / gap(0.001), 8.0, 0.01);
    }
}

/// DEC-5, DEC-8: the exits by a cause are the integral of survival times its force.
#[test]
fn independent_probabilities_match_the_integral() {
    let many: Vec<f64> = (1..=25).map(|cause| f64::from(cause) / 60.0).collect();
    for rates in [&[0.3][..], &[0.02, 0.6], &[1e-14, 3e-15, 0.0], &[0.9, 0.5, 0.7, 1e-9], &many] {
        for within_year in ASSUMPTIONS {
            // Survival and force under one cause alone.
            let alone = |rate: f64, time: f64| match within_year {
                UniformSingly => (1.0 - time * rate, rate / (1.0 - time * rate)),
                _ => ((1.0 - rate).powf(time), -(-rate).ln_1p()),
            };
            let staying = |time| rates.iter().map(|&rate| alone(rate, time).0).product::<f64>();
            let exits =
                |&rate: &f64| integral(0.0, 1.0, |time| staying(time) * alone(rate, time).1);
            let exits: Vec<f64> = rates.iter().map(exits).collect();
            let found = converted(rates, Independent, Experimental, within_year).unwrap();
            assert_all_close(&found, &exits);
            assert_close(leaving_probability(rates, Independent).unwrap(), exits.iter().sum());
        }
    }
}

/// DEC-8
#[test]
fn a_year_that_nobody_survives_converts() {
    let to_independent =
        |rates, within_year| converted(rates, Experimental, Independent, within_year);
    assert_eq!(staying_probability(&[0.7, 0.2, 0.1], Experimental), Ok(0.0));
    assert_all_close(&to_independent(&[0.1, 0.9], UniformSingly).unwrap(), &[0.2, 1.0]);
    assert_all_close(&to_independent(&[0.5, 0.5], UniformSingly).unwrap(), &[1.0, 1.0]);
    assert_all_close(&to_independent(&[0.05; 20], UniformSingly).unwrap(), &[1.0; 20]);
    assert_eq!(to_independent(&[0.1, 0.9, 0.0], ProportionalForces), Ok(vec![1.0, 1.0, 0.0]));
    let to_exits = |rates| converted(rates, Independent, Experimental, ProportionalForces);
    assert_eq!(to_exits(&[0.2, 1.0]), Ok(vec![0.0, 1.0]));
    assert!(to_exits(&[1.0, 1.0]).is_err());
}

/// DEC-9, DEC-10: actives and invalids, or widows and the remarried.
#[test]
fn an_order_and_its_complement_make_up_all_lives() {
    let (mut within, mut others) = ([0.0; 3], [0.0; 3]);
    order(1000.0, [0.01, 0.09, 0.02, 0.18].chunks(2), Experimental, &mut within).unwrap();
    assert_all_close(&within, &[1000.0, 900.0, 720.0]);
    complement(&[1000.0, 989.0, 965.0], &within, &mut others).unwrap();
    assert_all_close(&others, &[0.0, 89.0, 245.0]);
}

/// DEC-11, DEC-12
#[test]
fn those_who_left_by_one_cause_complete_the_order_of_the_other() {
    let forces = [[0.01, 0.2], [0.03, 0.15], [0.08, 0.1], [0.2, 0.02]];
    let whole = order_under(&forces);
    for start in [0, 2] {
        let forces = &forces[start..];
        let first: Vec<_> = forces.iter().map(|&[first, _]| [first]).collect();
        let (both, alone, end) = (order_under(forces), order_under(&first), forces.len());
        assert_close(whole[start] * both[end], whole[4]);
        let escaped = forces.iter().enumerate().map(|(year, &[first, second])| {
            integral(0.0, 1.0, |time| {
                let leaving = both[year] * (-(first + second) * time).exp() * second;
                leaving * alone[end] / (alone[year] * (-first * time).exp())
            })
        });
        assert_close(both[end] + escaped.sum::<f64>(), alone[end]);
    }
}

/// DEC-13: under the blended force, the table of all lives leaves the right number of invalids.
#[test]
fn all_lives_die_at_the_blend_of_two_forces() {
    let (of_actives, of_invalids, invalidity) = (0.01, 0.12, 0.05);
    let actives = |time: f64| (-(of_actives + invalidity) * time).exp();
    let invalids = |time: f64| {
        invalidity * (actives(time) - (-of_invalids * time).exp())
            / (of_invalids - of_actives - invalidity)
    };
    let blend = |time| {
        (actives(time) * of_actives + invalids(time) * of_invalids)
            / (actives(time) + invalids(time))
    };
    let all_lives = order_under(&[0.0, 1.0, 2.0].map(|year| [integral(year, year + 1.0, blend)]));
    let mut found = [0.0; 4];
    complement(&all_lives, &order_under(&[[of_actives, invalidity]; 3]), &mut found).unwrap();
    assert_all_close(&found, &[0.0, 1.0, 2.0, 3.0].map(invalids));
}

/// NUM-15
#[test]
fn impossible_combinations_are_refused() {
    let room = &mut [0.0; 2];
    assert!(staying_probability(&[0.7, 0.7], Corrected).is_err());
    assert!(converted(&[0.6, 0.400_000_001], Experimental, Experimental, UniformSingly).is_err());
    assert!(from_counts(10.0, &[6.0, 5.0], room).is_err());
    assert!(from_counts(0.0, &[0.0], room).is_err());
    assert!(complement(&[100.0], &[100.0, 90.0], room).is_err());
    let message = complement(&[100.0, 90.0], &[100.0, 92.0], room).unwrap_err().to_string();
    assert_eq!(message, "at duration 1, the order exceeds the table of all lives by 2");
    let short = order(1.0, [0.1, 0.1].chunks(1), Independent, room);
    assert_eq!(short.unwrap_err().kind(), ErrorKind::Storage);
}

proptest! {
    #![proptest_config(seeded(300))]

    /// DEC-3, DEC-8
    #[test]
    fn conversions_go_round(
        shares in prop::collection::vec(prop_oneof![4 => 0.01..1.0, 1 => 0.0..1e-9, 1 => Just(0.0)], 1..9),
        leaving in prop_oneof![0.0..0.999, 0.0..1e-12],
    ) {
        let total = shares.iter().sum::<f64>().max(1e-9);
        let exits: Vec<f64> = shares.iter().map(|share| leaving * share / total).collect();
        for within_year in ASSUMPTIONS {
            let forms = FORMS.map(|form| (form, converted(&exits, Experimental, form, within_year).unwrap()));
            for (from, rates) in &forms {
                for (to, expected) in &forms {
                    assert_all_close(&converted(rates, *from, *to, within_year)?, expected);
                }
            }
        }
    }

    #[test]
    fn uniform_causes_settle_however_few_stay(
        rates in prop::collection::vec(prop_oneof![0.0..1.0, 0.999..1.0, Just(1.0)], 1..14),
    ) {
        let exits = converted(&rates, Independent, Experimental, UniformSingly)?;
        let back = converted(&exits, Experimental, Independent, UniformSingly)?;
        assert_all_close(&converted(&back, Independent, Experimental, UniformSingly)?, &exits);
    }

    #[test]
    fn any_input_gives_probabilities_or_an_error(rates in prop::collection::vec(any_number(), 0..4)) {
        for (from, to) in FORMS.into_iter().flat_map(|from| FORMS.map(|to| (from, to))) {
            for found in ASSUMPTIONS.iter().flat_map(|&within| converted(&rates, from, to, within)) {
                prop_assert!(found.iter().chain(&rates).all(|rate| (0.0..=1.0).contains(rate)));
            }
        }
    }
}
