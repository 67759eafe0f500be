//! Expected cash flows, period by period: of one policy, and added up by group.

mod exact_series;
mod flow_totals;
mod periods;
pub(super) mod profit;
mod projector;

pub use flow_totals::FlowTotals;
pub use periods::PeriodLayout;
pub use periods::{Period, PolicyPeriods};
pub use profit::ProfitOptions;
pub use projector::{ProjectionOptions, Projector, Step};
