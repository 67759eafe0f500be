//! The names by which users know what a line of a baseline promises.

/// The item's path, without generics. What a type implements goes by the type.
pub fn in_rust(subject: &str, _: &[&str]) -> Vec<String> {
    let (subject, mut plain, mut depth) = (subject.replace("->", ""), String::new(), 0);
    for letter in subject.chars() {
        depth += usize::from(letter == '<');
        plain.extend((depth == 0).then_some(letter));
        depth -= usize::from(letter == '>' && depth > 0);
    }
    let keywords = "_ const enum fn for impl mod pub static struct trait type unsafe use";
    let is_name = |word: &&str| !word.starts_with('#') && !keywords.split(' ').any(|k| k == *word);
    let name = plain.split_whitespace().find(is_name).and_then(|word| word.split('(').next());
    vec![name.unwrap_or(&subject).trim_end_matches(':').to_owned()]
}

/// A flag, a word, a command or a law; or else each of the listed keys, values or columns.
pub fn on_the_command_line(subject: &str, facts: &[&str]) -> Vec<String> {
    match subject.split(' ').collect::<Vec<_>>()[..] {
        ["has", "argument", ..] => facts.iter().map(|&command| command.to_owned()).collect(),
        ["has" | "word" | "command", name, ..] | ["mortality", "law", name] => {
            vec![name.to_owned()]
        }
        // A column's place comes before its name.
        _ => facts.iter().filter_map(|fact| fact.rsplit(' ').next()).map(str::to_owned).collect(),
    }
}

/// A worksheet function, or else the last word, which names an export or a kind of value.
pub fn in_worksheets(subject: &str, _: &[&str]) -> Vec<String> {
    let function = subject.split(' ').find(|word| word.starts_with("VG."));
    function.or(subject.rsplit(' ').next()).into_iter().map(str::to_owned).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_rust_item_goes_by_its_path() {
        for (subject, name) in [
            ("pub const fn AsAt::name(self) -> &'static str", "AsAt::name"),
            ("pub fn Prepared<M, S>::basis(&self) -> Basis<'_>", "Prepared::basis"),
            ("pub fit::Fit::ln_g: f64", "fit::Fit::ln_g"),
            ("pub Word::Age = 28", "Word::Age"),
            ("#[non_exhaustive] pub struct tables::Reading<T>", "tables::Reading"),
            ("impl<S: AsRef<[f64]>> _ for Table<S> where S: Sync", "Table"),
        ] {
            assert_eq!(in_rust(subject, &["Sync"]), [name]);
        }
    }

    #[test]
    fn the_rest_goes_by_what_users_type() {
        for (subject, fact, name) in [
            ("has --paid-up [VALUE]", "calc", "--paid-up"),
            ("word birth_year", "takes Number", "birth_year"),
            ("mortality law weibull", "k", "weibull"),
            ("values of --format in project", "csv", "csv"),
            ("basis file, keys of legs", "loan", "loan"),
            ("columns of value --totals", "02 premium", "premium"),
        ] {
            assert_eq!(on_the_command_line(subject, &[fact]), [name]);
        }
        assert_eq!(in_worksheets("VG.ANNUITY argument 4 term optional", &[]), ["VG.ANNUITY"]);
        assert_eq!(in_worksheets("export xlAutoOpen", &[]), ["xlAutoOpen"]);
    }
}
