//! Every outcome of a ledger, with its probability.
//!
//! Where one lifetime decides all payments, that takes one pass over the periods. Otherwise each
//! time of the first death starts a pass of its own over the survivor's.

use super::ledger::{Ledger, Path};
use crate::error::ensure;
use crate::model::{Lives, Walk};
use crate::numeric::{DIVERGENT, MOST_STEPS, NEAR_UNDERFLOW, Pair, earlier, ln};
use crate::{Alive, Error, Result, Status, Word};

/// The logarithm of the share of a moment that the outcomes left out may have.
const NEGLIGIBLE: f64 = -50.0;

pub(super) enum Outcome<'o> {
    /// One present value, and its probability.
    Atom(Pair, f64),
    /// A piece of time in which the value depends on the instant of the last death.
    Spread(&'o Spread<'o>),
}

pub(super) struct Spread<'s> {
    ledger: &'s Ledger<'s>,
    path: &'s Path,
    walk: &'s Walk<'s>,
    cause: Option<u8>,
    weight: f64,
    pub(super) from: f64,
    pub(super) to: f64,
    probability: f64,
}

impl Spread<'_> {
    /// The present value if the death is at this time.
    pub(super) fn value(&self, time: f64) -> Result<Pair> {
        Ok(self.ledger.bereaved(self.path, time, self.to, Alive::None, self.cause)?.value)
    }

    /// The probability of the outcomes in the piece up to a time.
    pub(super) fn probability_by(&self, time: f64) -> Result<f64> {
        Ok(self.weight * { *self.walk }.advance(time)?)
    }

    /// Atoms that have the same moments as the piece.
    pub(super) fn sample(&self, each: &mut dyn FnMut(Pair, f64) -> Result<()>) -> Result<()> {
        let mut exits = self.walk.exit_times(self.to)?.into_iter();
        exits.try_for_each(|(time, share)| each(self.value(time)?, self.probability * share))
    }
}

pub(super) type Sink<'s> = &'s mut dyn FnMut(Outcome) -> Result<()>;

impl Ledger<'_> {
    /// Hands over every outcome that matters to the moment of this `order`.
    pub(super) fn outcomes(&self, order: f64, sink: Sink) -> Result<()> {
        let (now, alive) = (self.context.now, self.context.alive);
        if self.streams.is_empty() {
            return sink(Outcome::Atom(self.start(alive).value, 1.0));
        }
        let status = self.single_status();
        let lives = self.context.lives_of(status.unwrap_or(Status::Joint))?;
        Walk::new(&lives, status.unwrap_or(Status::LastSurvivor), now, alive).admit()?;
        let mut search =
            Search { ledger: self, lives: &lives, causes: self.causes()?, order, steps: 0, sink };
        match status {
            // All the states in which the status holds pay alike, so `Both` stands for them.
            Some(status) if status.holds(alive) => search.follow(
                self.start(Alive::Both),
                Walk::new(&lives, status, now, alive),
                1.0,
                false,
            ),
            Some(_) => search.branch(self.start(Alive::None), 1.0),
            None => search.branch(self.start(alive), 1.0),
        }
    }

    /// How many causes must be told apart.
    fn causes(&self) -> Result<u8> {
        let Some(stream) = self.streams.iter().find(|stream| stream.cause.is_some()) else {
            return Ok(0);
        };
        let rule = "only a mean can be found for a benefit by cause on two lives";
        ensure(self.single_status().is_some(), Error::unsupported(Word::Statistic, rule))?;
        // The mean refuses a cause that the table does not have.
        self.streams.iter().try_for_each(|stream| self.context.summed(stream).map(drop))?;
        Ok(self.context.basis.mortality_of(stream.status == Status::Second)?.outline().causes)
    }
}

struct Search<'s> {
    ledger: &'s Ledger<'s>,
    lives: &'s Lives<'s>,
    causes: u8,
    order: f64,
    steps: u32,
    sink: Sink<'s>,
}

impl Search<'_> {
    /// Goes on from a path on which it is known who is alive.
    fn branch(&mut self, path: Path, weight: f64) -> Result<()> {
        let status = match path.alive {
            _ if weight == 0.0 => return Ok(()),
            Alive::None => return (self.sink)(Outcome::Atom(path.value, weight)),
            Alive::First => Status::First,
            Alive::Second => Status::Second,
            Alive::Both => Status::Joint,
        };
        let walk = Walk::new(self.lives, status, path.time, path.alive);
        self.follow(path, walk, weight, status == Status::Joint)
    }

    /// Goes on until the walk's status fails. If it `leaves_survivor`, each exit branches again.
    fn follow(
        &mut self,
        mut path: Path,
        mut walk: Walk,
        weight: f64,
        leaves_survivor: bool,
    ) -> Result<()> {
        let (ledger, mut tail) = (self.ledger, None);
        while !walk.is_over() && !self.is_negligible(&walk, &mut tail)? {
            self.steps += 1;
            ensure(self.steps < MOST_STEPS, DIVERGENT)?;
            ledger.settle(&mut path)?;
            let Some(mut to) = ledger.next_cut(&path) else {
                return (self.sink)(Outcome::Atom(path.value, weight * walk.holding()));
            };
            let is_continuous = ledger.is_continuous(path.time, to);
            if is_continuous {
                let smooth = ledger.context.discount()?.next_break(ledger.context.now, path.time);
                to = walk.smooth_until(earlier(to, smooth))?;
            } else if self.causes > 0 {
                to = earlier(to, walk.next_break());
            }
            let start = walk;
            let leaving = weight * walk.advance(to)?;
            match (leaves_survivor, is_continuous) {
                _ if leaving == 0.0 => Ok(()),
                (false, _) => self.last_deaths(&path, &start, to, weight, leaving, is_continuous),
                (true, false) => {
                    self.first_deaths_in_period(&path, &start, to, weight * start.holding())
                }
                (true, true) => self.first_deaths_by_instant(&path, to, weight * start.holding()),
            }?;
            path = ledger.carried(&path, to, to)?;
        }
        Ok(())
    }

    /// Whether the rest of an endless walk is too unlikely to matter, however its values grow.
    /// `start` keeps how things stood when only endless streams were left.
    fn is_negligible(&self, walk: &Walk, start: &mut Option<(f64, f64)>) -> Result<bool> {
        let Some(growth) = self.ledger.endless_growth(walk.time())? else {
            return Ok(false);
        };
        let (first_chance, first_growth) = *start.get_or_insert((walk.holding(), growth));
        let chance = walk.holding() / first_chance;
        let size = || (growth - first_growth).max(0.0) + ln(1.0 + walk.time());
        let is_negligible = chance < 1e-20 && ln(chance) + self.order * size() < NEGLIGIBLE;
        ensure(is_negligible || chance >= NEAR_UNDERFLOW, DIVERGENT).map(|()| is_negligible)
    }

    fn last_deaths(
        &mut self,
        path: &Path,
        walk: &Walk,
        to: f64,
        weight: f64,
        leaving: f64,
        is_continuous: bool,
    ) -> Result<()> {
        for cause in 0..self.causes.max(1) {
            let cause = (self.causes > 0).then_some(cause);
            let share = walk.share(cause)?;
            let (weight, probability) = (weight * share, leaving * share);
            let spread = Spread {
                ledger: self.ledger,
                path,
                walk,
                cause,
                weight,
                from: path.time,
                to,
                probability,
            };
            match is_continuous {
                _ if probability == 0.0 => Ok(()),
                true => (self.sink)(Outcome::Spread(&spread)),
                false => (self.sink)(Outcome::Atom(spread.value(to)?, probability)),
            }?;
        }
        Ok(())
    }

    fn first_deaths_in_period(
        &mut self,
        path: &Path,
        walk: &Walk,
        to: f64,
        weight: f64,
    ) -> Result<()> {
        let [first, second] = walk.steps(to - path.time)?;
        let survivors = [
            (Alive::None, first.leave * second.leave),
            (Alive::First, first.stay * second.leave),
            (Alive::Second, first.leave * second.stay),
        ];
        survivors.into_iter().try_for_each(|(alive, chance)| {
            self.branch(self.ledger.bereaved(path, to, to, alive, None)?, weight * chance)
        })
    }

    fn first_deaths_by_instant(&mut self, path: &Path, to: f64, weight: f64) -> Result<()> {
        let deaths = [
            (Status::First, Status::Second, Alive::Second),
            (Status::Second, Status::First, Alive::First),
        ];
        for (dying, surviving, alive) in deaths {
            let [dying, surviving] = [dying, surviving]
                .map(|status| Walk::new(self.lives, status, path.time, Alive::Both));
            let leaving = weight * { dying }.advance(to)?;
            for (time, share) in dying.exit_times(to)? {
                let chance = leaving * share * surviving.at(time)?.holding();
                self.branch(self.ledger.bereaved(path, time, to, alive, None)?, chance)?;
            }
        }
        Ok(())
    }
}
