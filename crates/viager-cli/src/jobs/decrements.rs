//! `viager decrements`: exits by cause in each of their forms, and the order that they leave.

use viager::Problem;
use viager::decrements::{self, Form, WithinYear};
use viager::internal::{Records, canonical};
use viager::io::stream::Input;
use viager::tables::{self, Causes, form_name, is_death};
use viager::{Assumptions, Basis, Printing, Settings, TableRow};

use super::invalids::{Exits, invalids};
use crate::Outcome;
use crate::write::{Output, OutputColumn, Style, Value, write_table};

/// How to restate a file of counts or rates by cause.
#[derive(Clone, Debug, Default)]
pub struct DecrementsJob {
    /// The file. The settings' choices apply to it.
    pub file: String,
    /// The form of its rates. The default is the one that its headings name, or else dependent.
    pub from: Option<Form>,
    /// The forms to write. The default is the dependent one.
    pub to: Vec<Form>,
    /// The assumption behind independent rates. The default is proportional forces.
    pub within_year: Option<WithinYear>,
    /// The mortality of everybody, in the order or out of it.
    pub all_lives: Option<String>,
    /// The mortality of those who leave by one cause and live on.
    pub invalids: Option<String>,
    /// That cause. The default is the only one that is not death.
    pub cause: Option<String>,
    /// The lives at the first age. The default is the file's own, or else a life table's.
    pub radix: Option<f64>,
}

/// Columns of figures, each with a figure for every age.
type Figures = Vec<(OutputColumn, Vec<f64>)>;

impl DecrementsJob {
    /// Writes `age,lx,qx` for all causes together, then a column for each cause in each form, and
    /// with all lives `all_lives,complement`, or with invalids `invalids,all_lives,q_all_lives`. It gives what the user should know.
    pub fn run(
        &self,
        settings: &Settings,
        output: &Output,
        style: &Style,
    ) -> Result<Vec<String>, Problem> {
        let Records { data, path, mut notes } =
            settings.records(&self.file, |path, choice| tables::CAUSES.read(path, choice))?;
        let mut settings = settings.clone();
        if let Some(name) = self.all_lives.as_ref().or(self.invalids.as_ref()) {
            settings.set("mortality2", name)?;
        }
        let assumptions = settings.load()?;
        output.check_apart_from_inputs(&assumptions, Some(&Input::File(path.clone())))?;
        let years = Years::new(&data, self.form_of(&data)?)
            .map_err(|problem| problem.in_file(path.display()))?;
        let figures = self
            .figures(&data, &years, &assumptions)
            .map_err(|problem| problem.in_file(path.display()))?;
        let columns: Vec<_> = figures.iter().map(|(column, _)| column.clone()).collect();
        let row = |row: usize| figures.iter().map(move |(_, figures)| Value::from(figures[row]));
        write_table(output, &columns, style, (0..years.rates.len()).map(row))?;
        notes.extend(self.notes(&data, &years).into_iter().chain(assumptions.notes()));
        Ok(notes)
    }

    fn form_of(&self, causes: &Causes) -> Outcome<Form> {
        let stated = causes.lives.as_ref().map(|_| Form::Experimental).or(causes.form);
        match (self.from, stated) {
            (Some(from), Some(stated)) if from != stated => {
                let held = if causes.lives.is_some() { "counts, which give " } else { "" };
                let (from, stated) = (form_name(from), form_name(stated));
                Err(Problem::new(format!(
                    "from: is {from}, but {} holds {held}{stated} rates",
                    self.file
                ))
                .of_usage())
            }
            (from, stated) => Ok(from.or(stated).unwrap_or(Form::Experimental)),
        }
    }

    fn within_year(&self) -> WithinYear {
        self.within_year.unwrap_or(WithinYear::ProportionalForces)
    }

    fn forms(&self) -> impl Iterator<Item = Form> {
        let is_asked = |form: &Form| {
            self.to.contains(form) || (self.to.is_empty() && *form == Form::Experimental)
        };
        [Form::Experimental, Form::Corrected, Form::Independent].into_iter().filter(is_asked)
    }

    fn figures(
        &self,
        causes: &Causes,
        years: &Years,
        assumptions: &Assumptions,
    ) -> Outcome<Figures> {
        let own_radix = causes.lives.as_ref().and_then(|lives| lives.first().copied());
        let radix =
            self.radix.or(own_radix).unwrap_or(assumptions.usual()?.pricing.conventions.radix);
        let leaving = years.each(|rates| decrements::leaving_probability(rates, years.form))?;
        let mut order = vec![0.0; years.rates.len() + 1];
        decrements::order(radix, years.rates.iter().map(Vec::as_slice), years.form, &mut order)?;
        let of_invalids =
            self.invalids.is_some().then(|| self.groups(causes, years, assumptions, &order));
        order.pop();
        let mut figures = vec![
            (OutputColumn::number("age"), years.ages().map(f64::from).collect()),
            (OutputColumn::number("lx").shown_to(2), order.clone()),
            (OutputColumn::number("qx").shown_to(8), leaving),
        ];
        for form in self.forms() {
            let rows = years.converted(form, self.within_year())?;
            let prefix = if form == Form::Experimental { "q" } else { form_name(form) };
            figures.extend(causes.causes.iter().enumerate().map(|(index, cause)| {
                (
                    OutputColumn::number(format!("{prefix}_{cause}")).shown_to(8),
                    rows.iter().map(|row| row[index]).collect(),
                )
            }));
        }
        if self.all_lives.is_some() {
            let all_lives = all_lives(assumptions, years, radix)?;
            let others = complement(years, &all_lives, &order)?;
            figures.push((OutputColumn::number("all_lives").shown_to(2), all_lives));
            figures.push((OutputColumn::number("complement").shown_to(2), others));
        }
        figures.extend(of_invalids.transpose()?.into_iter().flatten());
        Ok(figures)
    }

    /// The invalids, all lives, and the rate at which those fall (DEC-11, DEC-13). `actives` go on to
    /// the age after the last.
    fn groups(
        &self,
        causes: &Causes,
        years: &Years,
        assumptions: &Assumptions,
        actives: &[f64],
    ) -> Outcome<Figures> {
        let is_meant = |name: &String| {
            self.cause.as_ref().map_or(!is_death(name), |cause| canonical(cause) == canonical(name))
        };
        let meant: Vec<_> =
            (0..causes.causes.len()).filter(|&cause| is_meant(&causes.causes[cause])).collect();
        let [cause] = meant[..] else {
            let names = causes.causes.join(", ");
            return Err(Problem::new(format!("cause: must say which of {names} makes an invalid"))
                .of_usage());
        };
        let are_independent = self.within_year() == WithinYear::UniformSingly;
        let form = if are_independent { Form::Independent } else { Form::Experimental };
        let rates = &years.converted(form, self.within_year())?;
        let group = assumptions.usual()?;
        let table =
            group.pricing.tables[1].as_ref().ok_or_else(|| Problem::new("invalids: is empty"))?;
        let exits = Exits { first_age: years.first_age, rates, are_independent, cause };
        let invalids = invalids(&exits, &table.model, group.life()?, actives[0]);
        let invalids = invalids.map_err(|error| Problem::from(error).about("invalids"))?;
        let all: Vec<_> =
            actives.iter().zip(&invalids).map(|(active, invalid)| active + invalid).collect();
        let leaving = all
            .windows(2)
            .map(|pair| if pair[0] > 0.0 { (pair[0] - pair[1]) / pair[0] } else { 1.0 })
            .collect();
        Ok(vec![
            (OutputColumn::number("invalids").shown_to(2), invalids),
            (OutputColumn::number("all_lives").shown_to(2), all),
            (OutputColumn::number("q_all_lives").shown_to(8), leaving),
        ])
    }

    fn notes(&self, causes: &Causes, years: &Years) -> Vec<String> {
        let mut notes = Vec::new();
        if self.from.or(causes.form).is_none() && causes.lives.is_none() {
            notes.push("the rates are taken as dependent; --from names another form".to_owned());
        }
        let is_independent = |form| form == Form::Independent;
        if self.forms().all(|form| is_independent(form) == is_independent(years.form)) {
            return notes;
        }
        if self.within_year() != WithinYear::ProportionalForces {
            notes.push("within each year, a cause's exits would be uniform if it acted alone (uniform-singly)".to_owned());
            return notes;
        }
        notes.push(
            "within each year, the forces keep their proportions (proportional-forces)".to_owned(),
        );
        let loses_shares = |rates: &[f64]| {
            rates.iter().filter(|&&rate| rate > 0.0).count() > 1
                && decrements::staying_probability(rates, years.form) == Ok(0.0)
        };
        let emptied = years
            .ages()
            .zip(&years.rates)
            .find(|(_, rates)| !is_independent(years.form) && loses_shares(rates));
        notes.extend(emptied.map(|(age, _)| {
            format!("nobody stays at age {age}, so each cause is certain there and the shares are lost; uniform-singly keeps them")
        }));
        notes
    }
}

/// The rates by cause at each age, in one form.
struct Years {
    first_age: u16,
    form: Form,
    rates: Vec<Vec<f64>>,
}

impl Years {
    /// Counts give rates for as long as there are lives.
    fn new(causes: &Causes, form: Form) -> Outcome<Self> {
        if let [only] = &causes.causes[..] {
            return Err(Problem::new(format!(
                "expected two causes of exit or more, found only {only:?}"
            )));
        }
        let rows = causes.values.chunks(causes.causes.len());
        let from_counts = |(exits, &lives): (&[f64], &f64)| {
            let mut rates = exits.to_vec();
            decrements::from_counts(lives, exits, &mut rates).map(|()| rates)
        };
        let rates: Vec<_> = match &causes.lives {
            None => rows.map(<[f64]>::to_vec).collect(),
            Some(lives) => {
                let rows = rows.zip(lives).take_while(|&(_, &lives)| lives > 0.0).map(from_counts);
                rows.zip(causes.first_age..)
                    .map(|(rates, age)| at_age(age, rates))
                    .collect::<Outcome<_>>()?
            }
        };
        if rates.is_empty() {
            return Err(Problem::new("the table has no lives at its first age"));
        }
        Ok(Self { first_age: causes.first_age, form, rates })
    }

    fn ages(&self) -> impl Iterator<Item = u16> {
        (self.first_age..=u16::MAX).take(self.rates.len())
    }

    fn each<T>(&self, figure: impl Fn(&[f64]) -> viager::Result<T>) -> Outcome<Vec<T>> {
        self.ages().zip(&self.rates).map(|(age, rates)| at_age(age, figure(rates))).collect()
    }

    fn converted(&self, to: Form, within_year: WithinYear) -> Outcome<Vec<Vec<f64>>> {
        self.each(|rates| {
            let mut converted = rates.to_vec();
            decrements::convert(rates, self.form, to, within_year, &mut converted)
                .map(|()| converted)
        })
    }
}

fn at_age<T>(age: u16, result: viager::Result<T>) -> Outcome<T> {
    result.map_err(|error| {
        let message = error.to_string();
        let word = error.word().map(|word| format!("{}: ", word.name())).unwrap_or_default();
        Problem::new(format!("at age {age}, {}", message.strip_prefix(&word).unwrap_or(&message)))
    })
}

/// The survivors of all lives, who at the first age are all in the order (DEC-9).
fn all_lives(assumptions: &Assumptions, years: &Years, radix: f64) -> Outcome<Vec<f64>> {
    let group = assumptions.usual()?;
    let table =
        group.pricing.tables[1].as_ref().ok_or_else(|| Problem::new("all_lives: is empty"))?;
    let (mut life, mut conventions) = (group.life()?, *group.pricing.conventions);
    (life.age, life.since_selection, conventions.radix) =
        (years.first_age.into(), f64::INFINITY, radix);
    let mut rows = vec![TableRow::default(); years.rates.len()];
    let basis = Basis::of_mortality(&table.model).with_conventions(&conventions);
    let rows = basis
        .life_table(&life, &Printing::default(), &mut rows)
        .map_err(|error| Problem::from(error).about("all_lives"))?;
    let has_ended = rows.last().is_some_and(|row| row.death_rate == 1.0);
    let survivors = years.ages().enumerate().map(|(year, age)| {
        let missing =
            || Problem::new(format!("all_lives: {} has no rate at age {age}", table.name));
        rows.get(year).map(|row| row.survivors).or(has_ended.then_some(0.0)).ok_or_else(missing)
    });
    survivors.collect()
}

fn complement(years: &Years, all_lives: &[f64], order: &[f64]) -> Outcome<Vec<f64>> {
    let others = years.ages().zip(all_lives.iter().zip(order)).map(|(age, (&all, &within))| {
        let mut others = [0.0];
        decrements::complement(&[all], &[within], &mut others).map(|()| others[0]).map_err(|_| {
            Problem::new(format!(
                "at age {age}, the order has {within} lives, which is more than all {all}"
            ))
            .with_help("the table of all lives is too heavy for these exits")
        })
    });
    others.collect()
}
