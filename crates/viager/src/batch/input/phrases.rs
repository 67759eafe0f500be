//! What the lines around policies say, in English, French, Dutch and German.

use crate::io::cells::Reading;
use crate::words::canonical;

/// The units that figures are read in anyway. A line that says "months" or "%" is a bad row.
pub(super) const UNITS: &str =
    "year years yrs an ans années jaar jaren jahre jahren eur euro euros usd gbp chf € $ £";
const TOTALS: &str = "total totals totale totales totali totalt totaux subtotal sub-total sous-total \
    sum somme suma summa totaal eindtotaal subtotaal summe gesamt gesamtsumme gesamtergebnis \
    insgesamt zwischensumme";
/// What may stand beside one of those, and leave no doubt.
const OVERALL: &str = "grand sub sous général general générale overall";
const AVERAGES: &str = "average avg mean moyenne gemiddelde gemiddeld durchschnitt mittelwert";
const NOTES: &str = "source sources note notes nb remarque bron noot quelle hinweis anmerkung";
const ROWS: &str = "row rows record records policy policies count ligne lignes polices \
    enregistrements rij rijen polissen zeile zeilen datensätze verträge";
/// The other words of a row count, as in `3 rows in set` and `Number of records: 3`.
const COUNTING: &str = "s selected affected returned fetched exported in set total number of \
    nombre de sélectionnée sélectionnées aantal geselecteerd anzahl ausgewählt betroffen";
/// How the messages of PostgreSQL, MySQL, Oracle, SQL Server, Db2 and SQLite begin.
const FAILURES: &str = "error fatal panic erreur fout fehler ora sp2 msg sqlstate sqlcode psql";

pub(super) fn is_among(names: &str, cell: &str) -> bool {
    let name = canonical(cell.trim_matches(['(', ')', '[', ']', ':']));
    names.split(' ').any(|known| known.len() == name.len() && canonical(known) == name)
}

pub(super) fn is_number(cell: &str) -> bool {
    Reading::of(cell) != Reading::NoNumber
}

pub(super) fn is_unit_or_rule(cell: &str) -> bool {
    cell.chars().all(|mark| "-=_+:`".contains(mark)) || is_among(UNITS, cell)
}

/// What the label of a line says of the figures beside it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Label {
    /// `Total` or `Grand total`.
    Total,
    /// `Total 2024` or `Endowment total`, but also the name `Total Energies`.
    MaybeTotal,
    Average,
}

impl Label {
    /// Every row's id comes here, so three letters at either end rule most cells out.
    #[inline(always)]
    pub(super) fn may_be(cell: &[u8]) -> bool {
        let lower = |letters: &[u8; 3]| letters.map(|letter| letter | 0x20);
        let (Some(start), Some(end)) = (cell.first_chunk(), cell.last_chunk()) else {
            return false;
        };
        matches!(
            &lower(start),
            b"tot"
                | b"sub"
                | b"sou"
                | b"sum"
                | b"som"
                | b"gra"
                | b"ove"
                | b"ein"
                | b"ges"
                | b"ins"
                | b"zwi"
                | b"ave"
                | b"avg"
                | b"mea"
                | b"moy"
                | b"gem"
                | b"dur"
                | b"mit"
                | [b'*' | b'=' | b'-', ..]
        ) || matches!(&lower(end), b"tal" | b"als" | b"aal" | b"mme" | b"amt" | [.., b':'])
    }

    pub(super) fn of(cell: &str) -> Option<Self> {
        let cell = cell.trim_matches(['*', '=', '-', ':', ' ']);
        let words: Vec<&str> = cell.split([' ', '_']).filter(|word| !word.is_empty()).collect();
        let is_total = |word: &&str| is_among(TOTALS, word);
        if !(is_total(words.first()?) || is_total(words.last()?)) {
            is_among(AVERAGES, cell).then_some(Self::Average)
        } else if words.iter().all(|word| is_total(word) || is_among(OVERALL, word)) {
            Some(Self::Total)
        } else {
            Some(Self::MaybeTotal)
        }
    }
}

/// The number in `(3 rows)`, `3 rows selected.`, `3 rows in set (0.01 sec)` or `Records: 3`.
pub(super) fn row_count(text: &str) -> Option<u64> {
    let text =
        text.rsplit_once(" (").filter(|(_, end)| end.ends_with("sec)")).map_or(text, |cut| cut.0);
    let is_figure = |letter: char| letter.is_ascii_digit();
    let (start, end) = (text.find(is_figure)?, text.rfind(is_figure)? + 1);
    let mut groups = text[start..end].split([',', '.', ' ', '\u{a0}', '\u{202f}']);
    let digits = groups.next()?.to_owned();
    let digits =
        groups.try_fold(digits, |digits, group| (group.len() == 3).then(|| digits + group))?;
    let words =
        [&text[..start], &text[end..]].map(|side| side.split(|mark: char| !mark.is_alphabetic()));
    let words: Vec<&str> = words.into_iter().flatten().filter(|word| !word.is_empty()).collect();
    // `Policy 17` is an id, and `1 policy` a count.
    let is_id = text[..start].contains(char::is_alphabetic)
        && matches!(words[..], [word] if is_among("policy record row", word));
    let is_count = words.iter().any(|word| is_among(ROWS, word))
        && words.iter().all(|word| is_among(ROWS, word) || is_among(COUNTING, word));
    digits.parse().ok().filter(|_| is_count && !is_id)
}

/// Whether a line begins as a database's message that its export failed.
pub(super) fn is_failure(text: &str) -> bool {
    let text = text.trim_start_matches(['*', '#', '[', ' ']);
    let (word, rest) =
        text.split_at(text.find([' ', ':', '-', '=', '[', ']']).unwrap_or(text.len()));
    let is_db2 =
        word.starts_with("SQL") && word.ends_with(['N', 'C']) && word.contains(char::is_numeric);
    let has_code =
        rest.get(1..).is_some_and(|code| code.starts_with(|first: char| first.is_ascii_digit()));
    let is_message = has_code || rest.starts_with([':', ']']) || rest.starts_with(" at line");
    is_db2
        || (is_among(FAILURES, word) && is_message && rest.contains(' '))
        || text.to_lowercase().contains(" error:")
}

/// Whether a line begins as a note does: `* provisional`, `# by hand` or `Source: our system`.
pub(super) fn is_marked_as_note(first: &str) -> bool {
    let words = first.split_whitespace().filter(|word| !word.contains(char::is_numeric));
    let marks = ["*", "#", "(", "©", "†", "--", "//"];
    (marks.iter().any(|mark| first.starts_with(mark)) && words.count() > 1)
        || first.split_once(':').is_some_and(|(lead, _)| is_among(NOTES, lead))
}
