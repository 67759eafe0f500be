//! The tables that are defined by a formula.
//!
//! Each constant is the `f64` nearest to the exact A, B and ln c of its published definition.

use super::{Makeham, Mortality, SelectMakeham};

const fn makeham(accident: f64, level: f64, ageing: f64) -> Makeham {
    Makeham { accident, level, ageing, first_age: 0 }
}

/// The Belgian table of 1992, MK: men, cover on death.
///
/// s = 0.999106875782, g = 0.999549614043, c = 1.103798111448.
pub const BE_MK: Makeham =
    makeham(0.0008935232910666295, 4.4488812779597117e-5, 0.09875706106691703);

/// The Belgian table of 1992, MR: men, cover on survival.
///
/// s = 0.999441703848, g = 0.999733441115, c = 1.101077536030.
pub const BE_MR: Makeham =
    makeham(0.0005584520573269322, 2.5670184184871517e-5, 0.09628927853977765);

/// The Belgian table of 1992, FK: women, cover on death.
///
/// s = 0.999257048061, g = 0.999902624311, c = 1.118239062025.
pub const BE_FK: Makeham =
    makeham(0.0007432280645656524, 1.0882767708856147e-5, 0.11175518195054382);

/// The Belgian table of 1992, FK′: FK with a steeper ageing.
///
/// s = 0.999257048061, g = 0.999902624311, c = 1.122.
pub const BE_FK_PRIME: Makeham =
    makeham(0.0007432280645656524, 1.1209734690813251e-5, 0.11511280710050457);

/// The Belgian table of 1992, FR: women, cover on survival.
///
/// s = 0.999669730966, g = 0.999951440172, c = 1.116792453830.
pub const BE_FR: Makeham =
    makeham(0.0003303235848287066, 5.364082641261912e-6, 0.11046069604576442);

/// [`BE_MR`] for a life five years younger.
pub const BE_MR_5: Makeham = Makeham { level: 1.58613253336863e-5, ..BE_MR };

/// [`BE_FR`] for a life five years younger.
pub const BE_FR_5: Makeham = Makeham { level: 3.0876858414960063e-6, ..BE_FR };

/// The Standard Ultimate Life Table of Dickson, Hardy and Waters.
///
/// A = 0.00022, B = 2.7e-6, c = 1.124.
pub const SULT: Makeham = makeham(0.00022, 2.7e-6, 0.11689375147149933);

/// Their Standard Select Survival Model: [`SULT`] with the force times 0.9^(2 − t) for two years.
pub const SSSM: SelectMakeham =
    SelectMakeham { ultimate: SULT, wear: 0.1053605156578263, period: 2 };

/// The Illustrative Life Table of Bowers and others, from age 13.
///
/// A = 0.0007, B = 0.00005, c = 10^0.04.
pub const ILT: Makeham = Makeham { first_age: 13, ..makeham(0.0007, 0.00005, 0.09210340371976183) };

/// The built-in tables, each with the name that the front ends know it by.
pub const BUILT_IN: &[(&str, &dyn Mortality)] = &[
    ("be-mk", &BE_MK),
    ("be-mr", &BE_MR),
    ("be-fk", &BE_FK),
    ("be-fk-prime", &BE_FK_PRIME),
    ("be-fr", &BE_FR),
    ("be-mr-5", &BE_MR_5),
    ("be-fr-5", &BE_FR_5),
    ("sult", &SULT),
    ("sssm", &SSSM),
    ("ilt", &ILT),
];
