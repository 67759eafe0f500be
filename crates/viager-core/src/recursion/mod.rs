//! The one recursion over the states of the lives. It values every contract.
//!
//! A [`Plan`] cuts time into *spans*, at the dates on which anything is paid or anybody lapses. The
//! [course] of the lives is the chance of each state on those borders, and of each death between them.
//! It is found once for all streams, and for several scenarios side by side.
//!
//! A stream's value is the sum of chance × amount × discount over its dates, and its cash flows are the
//! terms of that sum. There are two ways to it:
//!
//! - A stream whose dates are borders is [listed](listing) straight from the course.
//! - On a table under uniform deaths, survivors run in a straight line from birthday to birthday. A stream
//!   with many more dates than the plan has cuts then adds none of its own, and is [folded](moments).
//!
//! The [forward](forward::forward) pass gives present values and cash flows, and the
//! [backward](backward::backward) pass the value in each state at each date. Both take a block of
//! spans at a time, and so need no heap.

mod amounts;
mod backward;
mod block;
mod chances;
mod course;
mod discounts;
mod flows;
mod folded;
mod forward;
mod instants;
mod lapse_rates;
mod layout;
mod listing;
mod lists;
mod moments;
mod paid;
mod pass;
mod payouts;
mod phases;
mod plan;
mod quadrature;
mod runs;
mod scenario;
mod schedule;
mod span_course;
mod steps;
mod stream;
mod sums;
mod surrenders;
mod survivors;
mod timeline;
mod unfolding;
mod walker;

pub(crate) use backward::{OnLapse, Stretch, backward};
pub(crate) use chances::{OnDate, chances};
pub(crate) use discounts::Discounts;
pub(crate) use forward::forward;
pub(crate) use paid::Values;
pub(crate) use payouts::{Payouts, Reporting};
pub(crate) use plan::Plan;
pub(crate) use scenario::Scenario;
pub(crate) use stream::Moment;
pub(crate) use sums::Sums;
pub(crate) use surrenders::SurrenderValue;
pub(crate) use timeline::STREAMS;
