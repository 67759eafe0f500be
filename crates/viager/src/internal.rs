//! What the project's own front ends take from this crate. Any release may change it.

pub use crate::basis::{
    CURVE_WORDS, LifeTableOptions, LoadedMortality, PolicyGroup, ProductGroup, Question, Records,
    SolvencyRules, TABLE_WORDS, from_rates, words_filled_in_vain,
};
pub use crate::batch::explanation::{Explanation, Fact, Payment, Stage};
pub use crate::batch::figure_set::FigureSet;
pub use crate::batch::input::{Header, find_column};
pub use crate::batch::inspect::inspect;
pub use crate::batch::plan::Plan;
pub use crate::batch::projection::{
    FlowTotals, Period, PeriodLayout, PolicyPeriods, ProfitOptions, ProjectionOptions, Projector,
    Step,
};
pub use crate::batch::task::{Task, Worker};
pub use crate::batch::totals::{GroupSums, GroupTotal, Totals};
pub use crate::lock::lock;
pub use crate::wording::flags_as_settings;
pub use crate::words::{LAWS, canonical, number_of};
