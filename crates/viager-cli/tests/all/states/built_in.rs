//! One life and two independent lives, written as models, have the built-in figures.

use crate::support::{Folder, rows};

const BASIS: &str = r#"
[models.one]
states = ["alive", "dead"]
transitions = { alive.dead = "mortality" }

[models.two]
states = ["both", "first", "second", "none"]
deaths = ["both.first", "both.second", "first.none", "second.none"]
[models.two.transitions]
both = { first = "mortality2", second = "mortality" }
first.none = "mortality"
second.none = "mortality2"

[products]
joint = { product = "endowment", status = "joint" }
joint-model = { model = "two", legs = [{ on = "transition", from = "both" }, { on = "survival", in = "both" }] }
widow = { product = "annuity", status = "reversionary", premium_term = 5 }
widow-model = { model = "two", premium_term = 5, legs = [{ on = "annuity", in = "second" }] }
"#;

/// Picks by a linear congruential generator with a fixed seed.
struct Draw(u64);

impl Draw {
    fn one_of<'a>(&mut self, choices: &'a str) -> &'a str {
        self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        let choices: Vec<_> = choices.split(' ').collect();
        choices[(self.0 >> 33) as usize % choices.len()]
    }
}

/// The words that both ways of writing a policy share.
const WORDS: [(&str, &str); 11] = [
    ("age", "30 47.3 61.75"),
    ("mortality", "sult be-mr men.csv"),
    ("mortality2", "be-fr men.csv"),
    ("interest", "0% 3% 7%"),
    ("term", "10 25"),
    ("duration", "0 2 3.4 7.25"),
    ("frequency", "1 4 12 continuous"),
    ("premium_frequency", "1 12 continuous"),
    ("rating", "1 1 150%"),
    ("fractional", "udd constant-force balducci"),
    ("valuation_interest", "2% 4%"),
];

fn assert_alike(folder: &Folder, command: &str) {
    let found = rows(&folder.ok(command).out);
    assert!(found.len() >= 30);
    for [built_in, model] in found.as_chunks().0 {
        for (name, text) in
            built_in.iter().filter(|(name, _)| !["id", "product", "model"].contains(&name.as_str()))
        {
            let (Ok(one), Ok(other)) = (text.parse::<f64>(), model[name].parse::<f64>()) else {
                continue;
            };
            assert!(
                one == other || (one - other).abs() <= 1e-10 * one.abs().max(100.0),
                "{name}: {built_in:?} and {model:?}"
            );
        }
    }
}

#[test]
fn lives_written_as_models_have_the_built_in_figures() {
    let folder = Folder::with(&[("basis.toml", BASIS)]);
    let table: String =
        (20..=100).map(|age| format!("{age},{}\n", (f64::from(age) / 100.0).powi(8))).collect();
    folder.write("men.csv", format!("age,qx\n{table}"));
    let (mut draw, names) = (Draw(17), WORDS.map(|(name, _)| name).join(","));
    let mut book = format!("product,model,age2,amount,{names}\n");
    for _ in 0..60 {
        let cells = WORDS.map(|(_, choices)| draw.one_of(choices)).join(",");
        book += &match draw.one_of("term endowment whole-life-annuity joint widow") {
            two @ ("joint" | "widow") => {
                format!("{two},,55.5,1000,{cells}\n{two}-model,,55.5,1000,{cells}\n")
            }
            one => format!(
                "{0},,,1000,{cells}\n{0},one,,1000,{cells}\n",
                one.trim_start_matches("whole-life-")
            ),
        };
    }
    folder.write("book.csv", &book);
    assert_alike(&folder, "value book.csv --basis basis.toml --shock deaths:mortality=+15%");
    // On a model, policies lapse and pay their expenses per policy as those on one life do.
    let of_one_life = book.lines().filter(|line| !line.contains(",55.5,"));
    folder.write("one.csv", of_one_life.collect::<Vec<_>>().join("\n"));
    let more = "--lapses 5% --lapse-frequency 4 --surrender 90% --renewal-per-policy 10 --initial-per-premium 20%";
    assert_alike(
        &folder,
        &format!("value one.csv --basis basis.toml {more} --figures gross_reserve,surrender_value"),
    );
    let of_two_lives = book.lines().filter(|line| !line.contains(",,1000,"));
    folder.write("losses.csv", of_two_lives.collect::<Vec<_>>().join("\n"));
    assert_alike(&folder, "calc loss --statistic sd --batch losses.csv --basis basis.toml");
}
