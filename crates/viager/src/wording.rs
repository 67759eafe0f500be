//! Flags in messages: ready for a shell, or as the settings that a library's caller has instead.

/// Words that follow a flag in a sentence, and are no value of it.
const PROSE: &str = "and applies can chooses does gives has if in is leaves may must names or \
    replaces says sets to with";

/// Text as a shell takes it for one argument.
pub(crate) fn shell_word(text: &str) -> String {
    if !text.is_empty() && text.chars().all(|c| c.is_alphanumeric() || "-_.=/+:".contains(c)) {
        text.to_owned()
    } else if text.contains(['"', '$', '`', '\\', '!']) {
        format!("'{}'", text.replace('\'', r"'\''"))
    } else {
        format!("\"{text}\"")
    }
}

/// The text with each `--date-order day-first` as `date_order="day-first"`, and each flag that has
/// no value as its name in backticks.
pub fn flags_as_settings(text: &str) -> String {
    let (mut plain, mut rest) = (String::new(), text);
    while let Some(start) = first_flag(rest) {
        let (before, flag) = (&rest[..start], &rest[start + 2..]);
        let is_of_name = |letter: char| letter.is_ascii_alphanumeric() || letter == '-';
        let (name, after) =
            flag.split_at(flag.find(|letter| !is_of_name(letter)).unwrap_or(flag.len()));
        let name = name.replace('-', "_");
        plain += before;
        match after.strip_prefix(' ').and_then(leading_value) {
            Some((value, after)) => (plain, rest) = (format!("{plain}{name}=\"{value}\""), after),
            None => (plain, rest) = (format!("{plain}`{name}`"), after),
        }
    }
    plain + rest
}

/// Where the first flag starts. A user's text in double quotes holds none.
fn first_flag(text: &str) -> Option<usize> {
    let is_flag = |&at: &usize| {
        let (before, after) = (&text[..at], &text[at + 2..]);
        (before.is_empty() || before.ends_with([' ', '\n', '(']))
            && after.starts_with(|letter: char| letter.is_ascii_lowercase())
            && before.matches('"').count().is_multiple_of(2)
    };
    text.match_indices("--").map(|(at, _)| at).find(is_flag)
}

/// The value that a text starts with, without its quotes, and what follows it.
fn leading_value(text: &str) -> Option<(&str, &str)> {
    if let Some(quote) = text.chars().next().filter(|mark| matches!(mark, '"' | '\'')) {
        return text[1..].split_once(quote);
    }
    let word = text.split([' ', '\n']).next()?.trim_end_matches([',', ';', '.', ')']);
    let is_value =
        !word.is_empty() && !word.starts_with("--") && !PROSE.split(' ').any(|prose| prose == word);
    is_value.then(|| text.split_at(word.len()))
}

#[cfg(test)]
mod tests {
    use super::flags_as_settings;

    #[test]
    fn flags_become_settings_and_a_users_text_stays() {
        for (flags, settings) in [
            (
                "give a column \"sex\", or --given sex=VALUE",
                "give a column \"sex\", or given=\"sex=VALUE\"",
            ),
            ("--date-order day-first or --age", "date_order=\"day-first\" or `age`"),
            ("--column 'Men 2020' --per 1000, say", "column=\"Men 2020\" per=\"1000\", say"),
            ("--closure has other choices", "`closure` has other choices"),
            ("\"a --b c\" is not a number -- é", "\"a --b c\" is not a number -- é"),
        ] {
            assert_eq!(flags_as_settings(flags), settings);
        }
    }
}
