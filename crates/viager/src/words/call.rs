//! Text in the form of a call: `name(first, second)`.

/// The canonical name and the arguments, which semicolons part if there are any, and else commas.
pub(super) fn split(text: &str) -> Option<(String, Vec<&str>)> {
    let (name, arguments) = text.trim().strip_suffix(')')?.split_once('(')?;
    let separator = if arguments.contains(';') { ';' } else { ',' };
    let arguments =
        arguments.split(separator).map(str::trim).filter(|argument| !argument.is_empty());
    Some((super::canonical(name).replace('_', "-"), arguments.collect()))
}
