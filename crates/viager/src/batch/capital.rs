//! Solvency II's life module: what each policy adds to each risk, and the capital of their sums.

use super::evaluator::PolicyInForce;
use super::plan::Plan;
use super::results::Table;
use super::shocks::UnderShocks;
use super::totals::Totals;
use crate::basis::{SHOCKS, SolvencyRules};
use crate::problem::{Outcome, Problem};
use crate::solvency::{RISKS, life_capital};
use crate::{Figure, PremiumKind, Word};

/// A policy's figures. The last two are the value of its outgo, and the risk margin if its capital
/// were that value as it runs off.
pub(super) const HEADINGS: [&str; 12] = [
    "best_estimate",
    "mortality",
    "longevity",
    "disability",
    "expense",
    "revision",
    "lapse_up",
    "lapse_down",
    "lapse_mass",
    "catastrophe",
    "pv_outgo",
    "margin_on_outgo",
];

pub(super) struct Capital {
    rules: SolvencyRules,
    /// Whether the best estimate counts expenses.
    is_gross: bool,
    /// Whether the summary has the best estimate and the three lapse stresses too.
    is_detailed: bool,
}

impl Capital {
    /// The plan must be on assumptions that are [for solvency](crate::Assumptions::for_solvency).
    pub(super) fn new(plan: &Plan, is_detailed: bool) -> Outcome<Self> {
        let rules = plan.assumptions.settings.solvency_rules()?;
        if !rules.has_date() && plan.says(Word::ValuationDate) {
            let problem = Problem::new(
                "date: is needed under [solvency], as the rule of the risk margin goes by one valuation date",
            );
            return Err(problem.of_usage());
        }
        Ok(Self { rules, is_gross: plan.has_expenses(), is_detailed })
    }

    /// Adds a policy's figures to a line.
    pub(super) fn assess(&self, case: &PolicyInForce, line: &mut Vec<Option<f64>>) -> Outcome<()> {
        let valuation = case.group.valuing(None);
        if valuation.conventions.reserve_floor || valuation.conventions.round_reserve.is_some() {
            return Err(Problem::new(
                "reserve_floor, round_reserve: a best estimate is neither floored nor rounded",
            )
            .with_help(
                "say reserve_floor = false and round_reserve = \"none\" under [valuation]",
            ));
        }
        case.with_all_bases(|basis, shocked| {
            let appraisal = basis.appraise(case.policy)?;
            let kind = if self.is_gross { PremiumKind::Gross } else { appraisal.reserve_kind() };
            let figure =
                if kind == PremiumKind::Gross { Figure::GrossReserve } else { Figure::NetReserve };
            let outgo = self.rules.margin.of_outgo(&appraisal, kind)?;
            let best = appraisal.figure(figure)?;
            let touches = |shock: usize| match SHOCKS[shock] {
                "lapse_up" | "lapse_down" => valuation.has_lapses(),
                "disability" => case.group.has_model(),
                "expense" => self.is_gross,
                _ => true,
            };
            let (shocks, mut rises) =
                (UnderShocks::new(case, &appraisal, shocked), [0.0; SHOCKS.len()]);
            shocks.share_passes([figure].into_iter(), touches);
            for (shock, rise) in rises.iter_mut().enumerate().filter(|&(shock, _)| touches(shock)) {
                *rise = shocks.with(shock, SHOCKS[shock], |shocked| {
                    Ok(shocked.figure_beside(figure, best)? - best)
                })?;
            }
            let [mortality, longevity, up, down, disability, expense, catastrophe] = rises;
            let (share, revision) = self.rules.for_product(case.group.product.as_deref());
            let mass = appraisal
                .after_mass_lapse(best, share)
                .map_err(|error| Problem::from(error).about("for the mass lapse"))?
                - best;
            let revision =
                if revision > 0.0 { revision * appraisal.value_of_annuities()? } else { 0.0 };
            // These shocks count only for the policies whose provision they raise.
            let [mortality, longevity, up, down, mass, catastrophe] =
                [mortality, longevity, up, down, mass, catastrophe].map(|rise| rise.max(0.0));
            let figures = [
                best,
                mortality,
                longevity,
                disability,
                expense,
                revision,
                up,
                down,
                mass,
                catastrophe,
            ];
            line.extend(figures.into_iter().chain(outgo).map(Some));
            Ok(())
        })
    }

    /// A line for each risk of each group.
    pub(super) fn summary(&self, totals: &Totals, notes: &mut Vec<String>) -> Outcome<Table> {
        let mut table = Table::new(
            totals.by.iter().cloned().chain(["risk".to_owned()]),
            ["capital".to_owned()],
        );
        for line in totals.lines.iter().filter(|line| line.labels.len() == totals.by.len()) {
            let [
                best,
                mortality,
                longevity,
                disability,
                expense,
                revision,
                up,
                down,
                mass,
                catastrophe,
                outgo,
                margin,
            ] = std::array::from_fn(|place| line.sums[place].unwrap_or(0.0));
            let capitals = [
                mortality,
                longevity,
                disability,
                expense,
                revision,
                up.max(down).max(mass),
                catastrophe,
            ]
            .map(|capital| capital.max(0.0));
            let life = life_capital(&capitals, &self.rules.correlations)?;
            let together = [
                ("life", life),
                ("risk_margin", if outgo > 0.0 { life * margin / outgo } else { 0.0 }),
            ];
            let details = [
                ("best_estimate", best),
                ("lapse_up", up),
                ("lapse_down", down),
                ("lapse_mass", mass),
            ];
            for (risk, capital) in RISKS
                .into_iter()
                .zip(capitals)
                .chain(together)
                .chain(details.into_iter().filter(|_| self.is_detailed))
            {
                table.push(line.labels.iter().map(String::as_str).chain([risk]), [Some(capital)]);
            }
        }
        notes.push(self.rules.describe_margin());
        notes.push("future capital is taken to run off in proportion to the value of the benefits and expenses still to come".to_owned());
        Ok(table)
    }
}
