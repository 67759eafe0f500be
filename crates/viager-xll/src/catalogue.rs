//! The one list of functions. The exports, the other hosts' files and the manual are made from it.

use std::sync::LazyLock;

use viager::Word;
use viager::internal::Question;

use crate::Value;

/// What every function's name starts with, before a dot.
pub const PREFIX: &str = "VG";

/// Where the functions stand in a wizard.
pub const CATEGORY: &str = "viager";

/// Calls `$then!` with every function: its topic, what it does, and `NAME(needed; optional)`.
macro_rules! for_each_function {
    ($then:ident) => { $then! {
        "Probabilities and lifetimes" {
            /// The probability that a life survives the term: tpx.
            SURVIVAL(age, mortality, term; options) = Calc(&[("quantity", "survival")]);
            /// The probability that a life dies within the term, after any deferral: u|tqx.
            DEATH(age, mortality, term; deferral, options) = Calc(&[("quantity", "death")]);
            /// The force of mortality at an age.
            FORCE(age, mortality; options) = Calc(&[("quantity", "force")]);
            /// The complete expectation of life, or another statistic of the future lifetime.
            LIFETIME(age, mortality; term, statistic, options) = Calc(&[("quantity", "lifetime")]);
            /// The curtate expectation of life, or another statistic of the whole years to be lived.
            CURTATE(age, mortality; term, statistic, options) = Calc(&[("quantity", "curtate-lifetime")]);
        }
        "Life tables" {
            /// lx, the survivors of 1,000,000 at the table's first age.
            LX(age, mortality; options) = Calc(&[("quantity", "lx")]);
            /// The commutation value Dx: lx, discounted over x years.
            DX(age, mortality, interest; options) = Calc(&[("quantity", "commutation-d")]);
            /// The commutation value Nx: the sum of D from this age on.
            NX(age, mortality, interest; options) = Calc(&[("quantity", "commutation-n")]);
            /// The commutation value Sx: the sum of N from this age on.
            SX(age, mortality, interest; options) = Calc(&[("quantity", "commutation-s")]);
            /// The commutation value Cx: the year's deaths, discounted over x + 1 years.
            CX(age, mortality, interest; options) = Calc(&[("quantity", "commutation-c")]);
            /// The commutation value Mx: the sum of C from this age on.
            MX(age, mortality, interest; options) = Calc(&[("quantity", "commutation-m")]);
            /// The commutation value Rx: the sum of M from this age on.
            RX(age, mortality, interest; options) = Calc(&[("quantity", "commutation-r")]);
            /// A whole life table as an array with headings: age, qx, lx, dx and ex, and with an interest Dx, Nx, Sx, Cx, Mx and Rx.
            TABLE(mortality; interest, issue_age, options) = Table;
        }
        "Insurances and annuities" {
            /// The expected present value of 1 paid on death: Ax.
            INSURANCE(age, mortality, interest; term, deferral, frequency, options) = Calc(&[("quantity", "insurance")]);
            /// The expected present value of 1 paid on survival to the end of the term: nEx.
            PUREENDOWMENT(age, mortality, interest, term; options) = Calc(&[("quantity", "pure-endowment")]);
            /// The expected present value of 1 paid on death within the term, or on survival to its end.
            ENDOWMENT(age, mortality, interest, term; frequency, options) = Calc(&[("quantity", "endowment")]);
            /// The expected present value of 1 a year for life, by default yearly in advance.
            ANNUITY(age, mortality, interest; term, deferral, frequency, timing, guarantee, options) = Calc(&[("quantity", "annuity")]);
            /// The variance of the present value of an insurance, an endowment or an annuity.
            VARIANCE(age, mortality, interest, quantity; term, frequency, options) = Calc(&[("statistic", "variance")]);
            /// A quantile of the present value of an insurance, an endowment or an annuity.
            QUANTILE(age, mortality, interest, quantity, probability; term, frequency, options) = Calc(&[("statistic", "quantile")]);
        }
        "Two lives" {
            /// The probability that a status of two lives lasts the term.
            SURVIVAL2(age, age2, mortality, status, term; mortality2, options) = Calc(&[("quantity", "survival")]);
            /// The expected present value of 1 paid when a status of two lives ends.
            INSURANCE2(age, age2, mortality, interest, status; mortality2, term, frequency, options) = Calc(&[("quantity", "insurance")]);
            /// The expected present value of 1 a year while a status of two lives lasts.
            ANNUITY2(age, age2, mortality, interest, status; mortality2, term, frequency, timing, options) = Calc(&[("quantity", "annuity")]);
            /// The expected present value of 1 a year to the first life, of which a share then goes on to the second.
            REVERSION(age, age2, mortality, interest, reversion; mortality2, frequency, timing, guarantee, options) = Calc(&[("quantity", "annuity")]);
        }
        "Premiums and reserves" {
            /// The net premium of a policy, as a yearly total. With no amount, for an amount of 1.
            PREMIUM(age, mortality, interest, product; term, amount, premium_term, premium_frequency, options) = Calc(&[("quantity", "premium")]);
            /// The expected present value of a policy's benefits to come, at a duration.
            BENEFITS(age, mortality, interest, product, duration; term, amount, options) = Calc(&[("quantity", "pv_benefits")]);
            /// The prospective reserve of a policy at a duration, just before any premium then due.
            RESERVE(age, mortality, interest, product, duration; term, amount, premium_term, premium_frequency, options) = Calc(&[("quantity", "reserve")]);
            /// A policy's guaranteed values as an array with headings: on each anniversary the premium, death benefit, reserve, surrender value and paid-up amount.
            ILLUSTRATE(age, mortality, interest, product; term, amount, premium_term, premium_frequency, options) = Illustration;
            /// A range of policies with headings, valued as a policy file is. The array has headings, a row of figures for each policy, and last why a row has none.
            VALUE(policies; mortality, interest, options) = Book;
        }
        "Interest" {
            /// The effective yearly rate of an interest given in another form, such as "nominal(6%,12)".
            EFFECTIVE(interest;) = Calc(&[("quantity", "effective-interest")]);
            /// The force of interest: delta.
            DELTA(interest;) = Calc(&[("quantity", "force-of-interest")]);
            /// The effective yearly rate of discount: d.
            DISCOUNT(interest;) = Calc(&[("quantity", "discount-rate")]);
            /// The nominal rate of interest that is compounded so many times a year: i(m).
            NOMINAL(interest, frequency;) = Calc(&[("quantity", "nominal-interest")]);
            /// The nominal rate of discount that is compounded so many times a year: d(m).
            NOMINALDISCOUNT(interest, frequency;) = Calc(&[("quantity", "nominal-discount")]);
            /// The present value of 1 a year for a term, on no life.
            CERTAIN(interest, term; frequency, timing, options) = Calc(&[("quantity", "annuity-certain")]);
        }
        "Anything else" {
            /// Any figure that the command line can calculate, from a range of words and their values.
            CALC(words; mortality, mortality2, options) = Calc(&[]);
            /// Why a call gives an error, or any note on its result, as text. Give the function's name and then the same arguments.
            WHY(function_name; first, second, third, fourth, fifth, sixth, seventh, eighth, ninth, tenth) = Why;
        }
    } };
}
#[cfg(windows)]
pub(crate) use for_each_function;

macro_rules! declare {
    ($($topic:literal { $(#[doc = $help:literal] $name:ident($($needed:ident),*; $($optional:ident),*) = $task:expr;)* })*) => {
        /// A function's place in the catalogue.
        #[cfg(windows)]
        #[allow(clippy::upper_case_acronyms, reason = "these are the names in a sheet")]
        pub(crate) enum Place { $($($name,)*)* }

        fn functions() -> Vec<Function> {
            use Task::{Book, Calc, Illustration, Table, Why};
            vec![$($(Function {
                name: stringify!($name),
                topic: $topic,
                help: $help.trim(),
                arguments: vec![
                    $(Argument::new(stringify!($needed), false),)*
                    $(Argument::new(stringify!($optional), true),)*
                ],
                task: $task,
            },)*)*]
        }
    };
}
for_each_function!(declare);

/// Every function, by topic.
pub fn catalogue() -> &'static [Function] {
    static FUNCTIONS: LazyLock<Vec<Function>> = LazyLock::new(functions);
    &FUNCTIONS
}

/// A worksheet function.
pub struct Function {
    /// Its name after the prefix, such as `ANNUITY`.
    pub name: &'static str,
    /// The heading that it stands under.
    pub topic: &'static str,
    /// What it gives, in a line.
    pub help: &'static str,
    /// Its arguments, the optional ones last.
    pub arguments: Vec<Argument>,
    pub(crate) task: Task,
}

pub(crate) enum Task {
    /// A figure, with these words besides those of the arguments.
    Calc(&'static [(&'static str, &'static str)]),
    Table,
    Illustration,
    Book,
    Why,
}

impl Function {
    /// The function of this name, in any case, with or without the prefix of a sheet or of VBA.
    pub fn named(name: &str) -> Option<&'static Self> {
        let name = name.trim();
        let prefixed =
            name.split_once(['.', '_']).filter(|(start, _)| start.eq_ignore_ascii_case(PREFIX));
        let name = prefixed.map_or(name, |(_, rest)| rest);
        catalogue().iter().find(|function| function.name.eq_ignore_ascii_case(name))
    }

    /// Its name in a sheet, such as `VG.ANNUITY`.
    pub fn full_name(&self) -> String {
        format!("{PREFIX}.{}", self.name)
    }

    /// The name of its export in the XLL, such as `vgANNUITY`.
    pub fn export_name(&self) -> String {
        format!("vg{}", self.name)
    }

    /// Its arguments' names, with the optional ones in brackets.
    pub fn signature(&self, separator: &str) -> String {
        let shown = |&Argument { name, is_optional, .. }: &Argument| {
            if is_optional { format!("[{name}]") } else { name.to_owned() }
        };
        self.arguments.iter().map(shown).collect::<Vec<_>>().join(separator)
    }
}

/// An argument of a function.
pub struct Argument {
    /// Its name, which is a word of the vocabulary where there is one.
    pub name: &'static str,
    /// Whether it may be left out or blank.
    pub is_optional: bool,
    pub(crate) word: Option<Word>,
    may_be_later: bool,
}

impl Argument {
    fn new(name: &'static str, is_optional: bool) -> Self {
        let word = Word::from_name(name);
        let may_be_later = word.is_some_and(|word| Question::LATER.contains(&word));
        Self { name, is_optional, word, may_be_later }
    }

    /// The number, if a question can be read without it and so serves for any other.
    pub(crate) fn later(&self, value: &Value) -> Option<f64> {
        match *value {
            Value::Number(number) if self.may_be_later => Some(number),
            _ => None,
        }
    }

    /// Whether it must be given, and is a number that an empty cell could pass for.
    pub fn needs_number(&self) -> bool {
        use Word::{Age, Age2, Duration, Frequency, Interest, Probability, Reversion, Term};
        let numbers = [Age, Age2, Duration, Frequency, Interest, Probability, Reversion, Term];
        !self.is_optional && self.word.is_some_and(|word| numbers.contains(&word))
    }

    /// Whether it holds words and their values.
    pub(crate) fn holds_words(&self) -> bool {
        self.word.is_none() && matches!(self.name, "options" | "words")
    }

    /// What it takes, in a line.
    pub fn help(&self) -> String {
        let own = match self.name {
            "mortality" => {
                "A built-in table such as \"sult\", a law as text, a file's full path, or a range of ages and death rates."
            }
            "interest" => {
                "The effective yearly rate, such as 5%. Or text: \"force(3%)\", \"nominal(3%,12)\", or the full path of a curve's file."
            }
            "quantity" => "What is valued: insurance, pure-endowment, endowment or annuity.",
            "term" if !self.is_optional => "Years, from the end of any deferral.",
            "frequency" if !self.is_optional => "Times a year, or \"continuous\".",
            "duration" => "Years since issue.",
            "probability" => "The level of the quantile, such as 95%.",
            "issue_age" => "Follows one life from its selection at this age.",
            "options" | "words" => {
                "Words of the vocabulary: a range with a word and its value in each row, or text such as \"growth=2%; rating=150%\"."
            }
            "policies" => "A range of policies, whose first row has the headings of a policy file.",
            "function_name" => "The function's name as text, such as \"VG.ANNUITY\".",
            name => {
                return self.word.map_or_else(|| format!("The call's {name} argument."), meaning);
            }
        };
        own.to_owned()
    }
}

fn meaning(word: Word) -> String {
    let names: Vec<_> = word.names().iter().map(|name| name.text).collect();
    match (word.takes(), names.join(", ")) {
        (viager::Takes::Name, names) => format!("{} One of: {names}.", word.meaning()),
        (_, names) if names.is_empty() => word.meaning().to_owned(),
        (_, names) => format!("{} A number, or: {names}.", word.meaning()),
    }
}
