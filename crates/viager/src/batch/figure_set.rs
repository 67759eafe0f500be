//! The figures of one policy: the usual three, and those that were asked for.

use super::evaluator::PolicyInForce;
use super::input::Header;
use super::plan::Plan;
use super::shocks::UnderShocks;
use crate::io::stream::Row;
use crate::problem::{Outcome, Problem};
use crate::words::name_among;
use crate::{Appraisal, Basis, ErrorKind, Figure, Rounding, RoundingMode, Valuation};

const USUAL: [Figure; 3] = [Figure::Premium, Figure::PvBenefits, Figure::Reserve];

/// The reserves, which each shock is shown for.
const SHOCKED: [Figure; 6] = [
    Figure::Reserve,
    Figure::NetReserve,
    Figure::GrossReserve,
    Figure::ExpenseReserve,
    Figure::ZillmerReserve,
    Figure::FptReserve,
];

/// A line holds the figures; each shock's reserves, each with its change; and each old figure with
/// the difference from it.
pub struct FigureSet {
    figures: Vec<Figure>,
    /// Each shock's name, and the share of the policies that it has surrendered at once.
    shocks: Vec<(String, f64)>,
    /// The place of a figure, and the column of the file that it is compared with.
    pub compared: Vec<(usize, usize)>,
}

pub(crate) fn figure_named(name: &str) -> Outcome<Figure> {
    let code = name_among(Figure::NAMES, name.trim())
        .map_err(|problem| problem.about("figure").of_usage())?;
    Ok(Figure::from_code(code as u32).unwrap_or(Figure::Reserve))
}

/// The difference of two figures, without the noise of their binary forms: 0.01, not 0.0099999999.
fn less(ours: f64, theirs: f64) -> crate::Result<f64> {
    Rounding::significant(15, RoundingMode::HalfEven)?
        .apply_near(ours - theirs, ours.abs().max(theirs.abs()))
}

impl FigureSet {
    /// The usual figures and some `extras`. Each of `compare` is written `FIGURE=COLUMN`.
    pub fn new(extras: &[String], compare: &[String], plan: &Plan) -> Outcome<Self> {
        let assumptions = plan.assumptions;
        let shocks = || assumptions.settings.shocks();
        let mut set = Self {
            figures: USUAL.to_vec(),
            shocks: shocks().map(|shock| (shock.name.clone(), shock.mass_lapse)).collect(),
            compared: Vec::new(),
        };
        for name in extras {
            set.place_of(figure_named(name)?);
        }
        for shock in shocks().filter(|shock| shock.changes_expenses()) {
            set.place_of(Figure::GrossReserve);
            if !plan.has_expenses() {
                let note = format!("shock {}: the basis has no expenses to change", shock.name);
                assumptions.loader.note(note);
            }
        }
        for pair in compare {
            let refusal = || {
                Problem::new(format!("compare: {pair:?} is not written like reserve=OLD_COLUMN"))
                    .of_usage()
            };
            let (figure, column) = pair.split_once('=').ok_or_else(refusal)?;
            let compared = (set.place_of(figure_named(figure)?), plan.column(column.trim())?);
            if set.compared.iter().any(|&(place, _)| place == compared.0) {
                let twice = format!("compare: {figure} can be held against only one column");
                return Err(Problem::new(twice).of_usage());
            }
            set.compared.push(compared);
        }
        plan.with_usage(&set.figures, |usage| usage.note_uncounted_flags(&assumptions.loader));
        Ok(set)
    }

    fn place_of(&mut self, figure: Figure) -> usize {
        self.figures.iter().position(|&known| known == figure).unwrap_or_else(|| {
            self.figures.push(figure);
            self.figures.len() - 1
        })
    }

    /// Whether a line starts with the usual three figures of the usual basis, and no others.
    pub(crate) fn is_usual(&self) -> bool {
        self.figures == USUAL && self.shocks.is_empty()
    }

    pub(super) fn name_at(&self, place: usize) -> &'static str {
        self.figures[place].name()
    }

    fn shocked(&self) -> impl Iterator<Item = (usize, Figure)> {
        self.figures.iter().copied().enumerate().filter(|(_, figure)| SHOCKED.contains(figure))
    }

    /// Each figure's name, and whether it is money, which is added up.
    pub(crate) fn headings(&self) -> Vec<(String, bool)> {
        let mut headings: Vec<_> = self
            .figures
            .iter()
            .map(|figure| (figure.name().to_owned(), figure.is_money()))
            .collect();
        let shocked = self.shocks.iter().flat_map(|(shock, _)| {
            self.shocked().map(move |(_, figure)| format!("{}_{shock}", figure.name()))
        });
        headings.extend(
            shocked
                .flat_map(|name| [name.clone(), format!("{name}_change")])
                .map(|name| (name, true)),
        );
        for &(place, _) in &self.compared {
            let (name, is_money) = headings[place].clone();
            headings.extend([
                (format!("{name}_compared"), is_money),
                (format!("{name}_difference"), is_money),
            ]);
        }
        headings
    }

    /// Adds a policy's own figures and those of the shocks to a line.
    #[inline]
    pub(crate) fn value(&self, case: &PolicyInForce, line: &mut Vec<Option<f64>>) -> Outcome<()> {
        if self.is_usual() {
            let Valuation { premium, pv_benefits, reserve, .. } =
                case.with_basis(None, |basis| basis.value(case.policy))?;
            line.extend([premium, Some(pv_benefits), Some(reserve)]);
            return Ok(());
        }
        case.with_all_bases(|basis, shocked| self.value_on(case, basis, shocked, line))
    }

    fn value_on(
        &self,
        case: &PolicyInForce,
        basis: &Basis,
        shocked: &[Basis],
        line: &mut Vec<Option<f64>>,
    ) -> Outcome<()> {
        let appraisal = basis.appraise(case.policy)?;
        let shocks = UnderShocks::new(case, &appraisal, shocked);
        shocks.share_passes(self.shocked().map(|(_, figure)| figure), |_| true);
        self.add_own(&appraisal, line)?;
        let is_rounded = case.group.valuing(None).conventions.round_reserve.is_some();
        for (shock, (name, mass_lapse)) in self.shocks.iter().enumerate() {
            shocks.with(shock, name, |appraisal| {
                Ok(self.add_shocked(appraisal, *mass_lapse, is_rounded, line)?)
            })?;
        }
        Ok(())
    }

    #[inline]
    fn add_own(&self, appraisal: &Appraisal, line: &mut Vec<Option<f64>>) -> crate::Result<()> {
        let Valuation { premium, pv_benefits, reserve, .. } = appraisal.valuation()?;
        line.extend([premium, Some(pv_benefits), Some(reserve)]);
        for &figure in &self.figures[USUAL.len()..] {
            line.push(match appraisal.figure(figure) {
                Err(error) if error.kind() == ErrorKind::NoData && premium.is_none() => None,
                value => Some(value?),
            });
        }
        Ok(())
    }

    /// Adds each reserve under one shock, and its change.
    #[inline]
    fn add_shocked(
        &self,
        appraisal: &Appraisal,
        mass_lapse: f64,
        is_rounded: bool,
        line: &mut Vec<Option<f64>>,
    ) -> crate::Result<()> {
        for (place, figure) in self.shocked() {
            let Some(base) = line[place] else {
                line.extend([None, None]);
                continue;
            };
            let mut shocked = appraisal.figure_beside(figure, base)?;
            if mass_lapse > 0.0 && figure != Figure::ExpenseReserve {
                shocked = appraisal.after_mass_lapse(shocked, mass_lapse)?;
            } else if mass_lapse > 0.0 {
                // The surrender value is in both reserves of which this is the difference.
                shocked = appraisal.after_mass_lapse(shocked, mass_lapse)?
                    - appraisal.after_mass_lapse(0.0, mass_lapse)?;
            }
            let change = if is_rounded { less(shocked, base)? } else { shocked - base };
            line.extend([Some(shocked), Some(change)]);
        }
        Ok(())
    }

    /// Adds the old figures of a row, and the differences from them.
    #[inline]
    pub(super) fn compare(
        &self,
        row: &Row,
        header: &Header,
        line: &mut Vec<Option<f64>>,
    ) -> Outcome<()> {
        for &(place, column) in &self.compared {
            let theirs = header
                .notation
                .number(row.trimmed(column))
                .map_err(|problem| problem.about(&header.names[column]).at_column(column + 1))?;
            let ours = line[place].ok_or_else(|| {
                Problem::new(format!(
                    "{}: cannot be compared, as the basis does not reach back to issue",
                    self.name_at(place)
                ))
            })?;
            line.extend([Some(theirs), Some(less(ours, theirs)?)]);
        }
        Ok(())
    }
}
