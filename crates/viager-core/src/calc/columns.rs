//! One figure of a life table.

use super::Quantity;
use crate::basis::Lookup;
use crate::contract::Contract;
use crate::{
    Basis, Commutation, Conventions, Error, ErrorKind, Life, Policy, Printing, Result, TableRow,
    Word,
};

impl Basis<'_> {
    /// The survivors or a commutation value, at the age that a policy's life has reached.
    pub(super) fn of_life_table(&self, quantity: Quantity, policy: &Policy) -> Result<f64> {
        Contract::of_lives(policy)?;
        if quantity == Quantity::Lx {
            return self.survivors_of_radix(policy);
        }
        let figure = self.commutation(policy)?.and_then(|row| match quantity {
            Quantity::CommutationD => Some(row.d),
            Quantity::CommutationN => row.n,
            Quantity::CommutationS => row.s,
            Quantity::CommutationC => Some(row.c),
            Quantity::CommutationM => row.m,
            _ => row.r,
        });
        let rule = "the table does not reach far enough for this column";
        figure.ok_or(Error::new(ErrorKind::NoData, rule).about(Word::Mortality))
    }

    /// A select life's table starts at its age at issue, and any other at the first age.
    fn survivors_of_radix(&self, policy: &Policy) -> Result<f64> {
        let (life, age) = (policy.first, policy.first.age + policy.duration);
        let is_select = self.mortality_of(false)?.outline().select_period > 0
            && life.since_selection.is_finite();
        let first = if is_select { life.age } else { f64::from(self.first_age(&life)?).min(age) };
        let start = Policy::life(0.0).with_life(Life { age: first, ..life });
        Ok(self.conventions.radix * self.survival(&start, age - first)?)
    }

    /// The printed row, or else the first row of a table that starts at this age.
    fn commutation(&self, policy: &Policy) -> Result<Option<Commutation>> {
        let Policy { first, duration, .. } = *policy;
        let age = first.age + duration;
        if let Some(Lookup::Printed(rows)) = self.lookup {
            return rows.at(age + first.age_shift).map(Some);
        }
        self.flat_rate(Word::Interest)?;
        let survivors = self.survivors_of_radix(policy)?;
        if survivors == 0.0 {
            let none = Some(0.0);
            return Ok(Some(Commutation { d: 0.0, n: none, s: none, c: 0.0, m: none, r: none }));
        }
        let life = Life { age, since_selection: first.since_selection + duration, ..first };
        let conventions = Conventions { radix: survivors, ..*self.conventions };
        let mut rows = [TableRow::default()];
        let rows = self.with_conventions(&conventions).closed_life_table(
            &life,
            &Printing::default(),
            &mut rows,
        )?;
        Ok(rows.first().and_then(|row| row.commutation))
    }
}
