//! The one recursion over the states of the lives. It values every contract.
//!
//! A [`Plan`] cuts time into *spans*, within which nobody lapses and no life has a birthday. On a
//! table under uniform deaths a span is up to a year long, because survivors run in a straight line
//! through it. On any other mortality a span ends at every date of payment.
//!
//! Each span then has two independent parts:
//!
//! - the *weights* of a stream, which fold its dates, amounts and discount into three numbers;
//! - the *course* of a status, which comes from the lives and the lapses.
//!
//! A stream's value in a span is the sum of their products. So all streams share the lives.
//! Scenarios with one discount share the weights, and those with one mortality share the lives.
//!
//! The [forward](forward::forward) pass gives present values and cash flows, and the
//! [backward](backward::backward) pass the value in each state at each date. Both take a block of
//! spans at a time, and so need no heap.

mod backward;
mod block;
mod borders;
mod chances;
mod date_list;
mod discounts;
mod flows;
mod forward;
mod plan;
mod quadrature;
mod runs;
mod schedule;
mod shares;
mod span;
mod steps;
mod stream;
mod timeline;
mod values;
mod weights;

pub(crate) use backward::{OnLapse, Stretch, Values, backward};
pub(crate) use block::SurrenderValue;
pub(crate) use chances::{OnDate, chances};
pub(crate) use date_list::Payouts;
pub(crate) use discounts::Discounts;
pub(crate) use flows::Reporting;
pub(crate) use forward::{Progress, forward};
pub(crate) use plan::{Plan, Scenario};
pub(crate) use stream::Moment;
pub(crate) use timeline::STREAMS;
