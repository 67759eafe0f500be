//! What several streams pay along one path of the lives.

use crate::context::ValuationContext;
use crate::contract::{Due, Payments};
use crate::error::ensure;
use crate::numeric::quadrature::integrate;
use crate::numeric::{Pair, earlier, exp, exp_m1, ln_1p, periods_passed, time_tolerance};
use crate::{Alive, Error, Result, Status, Timing, Trigger, Word};

const MOST_STREAMS: usize = 24;

/// The streams whose present values add up to one random variable.
pub(crate) struct Ledger<'a> {
    pub(super) context: ValuationContext<'a>,
    pub(super) streams: heapless::Vec<Payments<'a>, MOST_STREAMS>,
    /// The value of what is paid whoever lives.
    certain: f64,
}

/// A history of the lives up to a time.
#[derive(Clone, Copy)]
pub(super) struct Path {
    pub(super) alive: Alive,
    pub(super) time: f64,
    /// The present value of what has been paid.
    pub(super) value: Pair,
    /// The dates up to this time have been dealt with.
    settled: f64,
    /// A bit for each stream whose gate was shut.
    shut: u32,
}

impl<'a> Ledger<'a> {
    pub(crate) fn new(context: ValuationContext<'a>) -> Result<Self> {
        let rule = "only a mean can be found with lapses; use a decrement table for the rest";
        ensure(context.basis.lapses.is_empty(), Error::unsupported(Word::Statistic, rule))?;
        let rule = "only a mean can be found for a policy that has not begun";
        ensure(!context.is_rolled(), Error::unsupported(Word::Statistic, rule))?;
        Ok(Self { context, streams: heapless::Vec::new(), certain: 0.0 })
    }

    /// Adds a stream at this size. One that pays whoever lives becomes a lump sum, so that nothing
    /// is paid after the last death.
    pub(crate) fn add(&mut self, payments: &Payments<'a>, size: f64) -> Result<()> {
        let rule = "only a mean can be found where the legs have different mortalities";
        ensure(
            !self.context.has_own_mortality(payments),
            Error::unsupported(Word::Statistic, rule),
        )?;
        let rule = "only a mean can be found where an expense is a share of the reserve";
        ensure(!payments.of_reserve, Error::unsupported(Word::Statistic, rule))?;
        let mut stream = Payments { size, ..*payments };
        if payments.status == Status::Certain {
            let value = size * self.context.summed(&Payments { gate: None, ..stream })?;
            let Some(gate) =
                payments.gate_after(self.context.now).filter(|&gate| gate != Status::Certain)
            else {
                self.certain += value;
                return Ok(());
            };
            let size = value * exp(-self.context.log_discount(payments.gate_time)?);
            stream = Payments { size, ..Payments::new(Trigger::At, gate, payments.gate_time, 0.0) };
        }
        let rule = "only a mean can be found for more than 24 legs";
        self.streams.push(stream).map_err(|_| Error::unsupported(Word::Statistic, rule))
    }

    /// The one lifetime that decides every payment, if there is one.
    pub(super) fn single_status(&self) -> Option<Status> {
        let status = self.streams.first().map_or(Status::First, |stream| stream.status);
        let agrees = |stream: &Payments| {
            stream.status == status && stream.gate.is_none_or(|gate| gate == status)
        };
        (status.is_mortal() && self.streams.iter().all(agrees)).then_some(status)
    }

    pub(super) fn start(&self, alive: Alive) -> Path {
        let time = self.context.now;
        Path {
            alive,
            time,
            value: Pair::of(self.certain),
            settled: time - 8.0 * time_tolerance(time),
            shut: 0,
        }
    }

    fn open(&self, path: Path) -> impl Iterator<Item = &Payments<'a>> {
        let streams = self.streams.iter().zip(0..u32::BITS);
        streams.filter(move |(_, bit)| path.shut >> bit & 1 == 0).map(|(stream, _)| stream)
    }

    /// The open streams that run at a time, and could pay on this path.
    fn running(&self, path: Path, time: f64) -> impl Iterator<Item = &Payments<'a>> {
        self.open(path)
            .filter(move |stream| stream.status.holds(path.alive) && runs_at(stream, time))
    }

    /// Passes the gates and makes the payments whose dates the path has reached.
    pub(super) fn settle(&self, path: &mut Path) -> Result<()> {
        let (from, to) = (path.settled, path.time);
        for (stream, bit) in self.streams.iter().zip(0..u32::BITS) {
            let gate = stream
                .gate_after(from.max(self.context.now))
                .filter(|_| stream.gate_after(to).is_none());
            path.shut |= u32::from(gate.is_some_and(|gate| !gate.holds(path.alive))) << bit;
        }
        for stream in self.open(*path) {
            if stream.status.holds(path.alive)
                && let Some(due) = self.due_within(stream, from, to)?
            {
                path.value += self.present_value(stream, due)?;
            }
        }
        path.settled = to;
        Ok(())
    }

    /// The stream's payment on a date after `from` and up to `to`. There is at most one.
    fn due_within(&self, stream: &Payments, from: f64, to: f64) -> Result<Option<Due>> {
        match (stream.trigger, stream.frequency.count()) {
            (Trigger::At, _) => {
                let is_due = stream.matures_within(
                    from + 2.0 * time_tolerance(from),
                    to + 2.0 * time_tolerance(to),
                );
                is_due.then(|| stream.maturity()).transpose()
            }
            (Trigger::While, Some(per_year)) => {
                let passed = |time: f64| {
                    periods_passed(time - stream.origin + time_tolerance(time), per_year)
                };
                let number = passed(to) - f64::from(stream.timing == Timing::Arrears);
                let to_come = stream.instalments_within(per_year, self.context.now, f64::INFINITY);
                let is_due = passed(to) > passed(from) && to_come.contains(&number);
                is_due.then(|| stream.instalment(per_year, number)).transpose()
            }
            _ => Ok(None),
        }
    }

    /// The next time at which anything changes for this path, or `None` if nothing more is paid.
    pub(super) fn next_cut(&self, path: &Path) -> Option<f64> {
        let possible = self.open(*path).filter(|stream| stream.status.possible().holds(path.alive));
        let cut = possible.map(|stream| stream.next_cut(path.time)).fold(f64::INFINITY, earlier);
        cut.is_finite().then_some(cut)
    }

    /// Whether the instant of a death between two times matters.
    pub(super) fn is_continuous(&self, from: f64, to: f64) -> bool {
        self.streams
            .iter()
            .any(|stream| runs_at(stream, (from + to) / 2.0) && stream.is_continuous())
    }

    /// The path at `time`, in a piece that ends at `end`, after its continuous annuities.
    pub(super) fn carried(&self, path: &Path, time: f64, end: f64) -> Result<Path> {
        let (inside, mut value) = ((path.time + end) / 2.0, path.value);
        for stream in self.running(*path, inside) {
            if stream.trigger == Trigger::While && stream.is_continuous() {
                let rate =
                    |time| Ok(self.present_value(stream, stream.due(inside, time)?)?.value());
                value = value + integrate(path.time, time, &rate)?;
            }
        }
        Ok(Path { time, value, ..*path })
    }

    /// The path after a death at `time`, in a piece that ends at `end`, leaves these alive.
    pub(super) fn bereaved(
        &self,
        path: &Path,
        time: f64,
        end: f64,
        alive: Alive,
        cause: Option<u8>,
    ) -> Result<Path> {
        let (inside, mut next) = ((path.time + end) / 2.0, self.carried(path, time, end)?);
        for stream in self.running(*path, inside) {
            let is_its_cause = stream.cause.is_none() || stream.cause == cause;
            if stream.trigger == Trigger::OnExit && !stream.status.holds(alive) && is_its_cause {
                next.value += self.present_value(stream, stream.due(inside, time)?)?;
            }
        }
        Ok(Path { alive, ..next })
    }

    /// The logarithm of the discounted growth at a time, once only endless streams are left.
    pub(super) fn endless_growth(&self, time: f64) -> Result<Option<f64>> {
        let last_change =
            |stream: &Payments| if stream.term.is_finite() { stream.end() } else { stream.start() };
        if self.streams.iter().any(|stream| time < last_change(stream)) {
            return Ok(None);
        }
        let growth = self.streams.iter().map(|stream| stream.amounts.growth).fold(-1.0, f64::max);
        let growth = if growth == 0.0 { 0.0 } else { ln_1p(growth) * time };
        Ok(Some(growth + self.context.log_discount(time)?))
    }

    /// Near zero interest the outcomes differ only in their last digits, which the pair keeps.
    fn present_value(&self, stream: &Payments, Due { amount, time }: Due) -> Result<Pair> {
        let (level, exponent) =
            (stream.size * amount.level, amount.growth + self.context.log_discount(time)?);
        Ok(match exponent.abs() < 0.5 {
            true => Pair::of(level) + level * exp_m1(exponent),
            false => Pair::of(level * exp(exponent)),
        })
    }
}

fn runs_at(stream: &Payments, time: f64) -> bool {
    (stream.start()..stream.end()).contains(&time)
}
