//! Lists the public declarations of the C++ headers, and compares two such lists.

use super::Breaks;

/// A namespace, class or enumeration that is open.
struct Scope {
    name: String,
    is_public: bool,
    is_enum: bool,
}

#[derive(Default)]
struct Listing {
    scopes: Vec<Scope>,
    /// The text since the last declaration.
    pending: String,
    lines: String,
}

/// A line `Scope: declaration` for each public one in a header without comments.
pub(super) fn declarations(header: &str) -> String {
    let code: Vec<_> = header.lines().filter(|line| !line.starts_with('#')).collect();
    let (code, mut listing) = (code.join(" "), Listing::default());
    let mut letters = code.chars();
    while let Some(letter) = letters.next() {
        match letter {
            '(' => listing.pending += &enclosed(&mut letters, ['(', ')']),
            '{' => {
                if !listing.open() {
                    listing.braces(&enclosed(&mut letters, ['{', '}']));
                }
            }
            '}' => {
                listing.declare();
                listing.scopes.pop();
            }
            ';' => listing.declare(),
            ',' if listing.scopes.last().is_some_and(|scope| scope.is_enum) => listing.declare(),
            ':' if listing.set_access() => {}
            _ => listing.pending.push(letter),
        }
    }
    listing.lines
}

/// The text from a bracket that has just opened to the one that closes it.
fn enclosed(letters: &mut impl Iterator<Item = char>, [open, close]: [char; 2]) -> String {
    let mut depth = 1;
    let inside = letters.take_while(|&letter| {
        depth += i32::from(letter == open) - i32::from(letter == close);
        depth > 0
    });
    [open].into_iter().chain(inside).chain([close]).collect()
}

impl Listing {
    /// Opens a scope, if the pending text is the head of one.
    fn open(&mut self) -> bool {
        let head = self.pending.split(" : ").next().unwrap_or_default();
        let words: Vec<_> = head.split_whitespace().collect();
        let is_kind = |word: &&str| ["namespace", "class", "struct", "enum"].contains(word);
        let kind = words.iter().copied().find(is_kind).filter(|_| !head.contains('('));
        let (Some(kind), Some(&name)) = (kind, words.last()) else { return false };
        let is_public = kind != "class" && name != "detail";
        let scope = Scope { name: name.to_owned(), is_public, is_enum: kind == "enum" };
        if kind == "namespace" {
            self.pending.clear();
        }
        self.declare();
        self.scopes.push(scope);
        true
    }

    /// Takes a function's body, or else a field's initialiser.
    fn braces(&mut self, text: &str) {
        if !self.pending.contains('(') && !self.pending.trim().is_empty() {
            return self.pending += text;
        }
        // A constructor's initialisers are no part of its signature. Braces among them cut the list.
        let signature = self.pending.split(" : ").next().filter(|text| !text.starts_with(','));
        self.pending = signature.unwrap_or_default().to_owned();
        self.declare();
    }

    /// Follows a label such as `private`, if the pending text is one.
    fn set_access(&mut self) -> bool {
        let label = self.pending.trim();
        let is_label = ["public", "protected", "private"].contains(&label);
        if let Some(scope) = self.scopes.last_mut().filter(|_| is_label) {
            scope.is_public = label == "public";
            self.pending.clear();
        }
        is_label
    }

    fn declare(&mut self) {
        let text = self.pending.split_whitespace().collect::<Vec<_>>().join(" ");
        if !text.is_empty() && self.scopes.iter().all(|scope| scope.is_public) {
            let names: Vec<_> = self.scopes.iter().map(|scope| scope.name.as_str()).collect();
            self.lines += &format!("{}: {text}\n", names.join("::"));
        }
        self.pending.clear();
    }
}

/// Every old line must still be there, and in order, which designated initialisers depend on.
pub(super) fn compare(old: &str, new: &str) -> Breaks {
    let (mut rest, mut breaks) = (new.lines(), Breaks::default());
    for line in old.lines() {
        let mut ahead = rest.clone();
        if ahead.any(|kept| kept == line) {
            rest = ahead;
        } else {
            breaks.names.push(name_of(line));
            breaks.report += &format!("this is gone, has changed or is out of order: {line}\n");
        }
    }
    breaks
}

/// The name of what a line declares, after its scope.
fn name_of(line: &str) -> String {
    let (scope, declaration) = line.split_once(": ").unwrap_or_default();
    let head = [" : ", " = ", "(", "{", "["]
        .iter()
        .fold(declaration, |head, mark| head.split(mark).next().unwrap_or(head));
    format!("{scope}::{}", head.rsplit([' ', '*', '&']).next().unwrap_or(head))
}

#[cfg(test)]
mod tests {
    use super::*;

    const HEADER: &str = "#include <vector>
        namespace v { namespace detail { int hidden(); }
        enum class Mode : int { up = 1, down = 2, };
        struct Parts { int age = 1; List rates{}; };
        class Basis : public Shared { int early;
          public: Basis(List list = {}) : one_{1}, two_(2) {}
            template <class T> int value(T age) const { if (age) { return 1; } return 0; }
          private: int one_, two_; }; }";

    const LISTED: &str = "\
v: enum class Mode : int
v::Mode: up = 1
v::Mode: down = 2
v: struct Parts
v::Parts: int age = 1
v::Parts: List rates{}
v: class Basis : public Shared
v::Basis: Basis(List list = {})
v::Basis: template <class T> int value(T age) const
";

    #[test]
    fn only_what_is_public_is_listed() {
        assert_eq!(declarations(HEADER), LISTED);
    }

    #[test]
    fn a_header_may_only_grow() {
        for (from, to, broken) in [
            ("int age = 1;", "int age = 1; int more;", ""),
            ("return 1", "return 2", ""),
            ("int age = 1;", "", "v::Parts::age"),
            ("up = 1", "up = 3", "v::Mode::up"),
            ("Mode : int", "Mode : long", "v::Mode"),
            ("public: ", "", "v::Basis::Basis v::Basis::value"),
            ("int age = 1; List rates{};", "List rates{}; int age = 1;", "v::Parts::rates"),
        ] {
            let breaks = compare(LISTED, &declarations(&HEADER.replace(from, to)));
            assert_eq!(breaks.names.join(" "), broken);
        }
    }
}
