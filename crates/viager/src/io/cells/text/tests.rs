use proptest::prelude::*;

use crate::io::cells::limits::{COLUMNS, LINE_BYTES, SHEET_CELLS};
use crate::io::cells::tests::seeded;
use crate::io::cells::{Book, Dialect, Separator, fuzzing};

/// Each record as `line:cell¦cell`, then any problem.
fn read(text: &str) -> Vec<String> {
    let (rows, outcome) = fuzzing::records(text.as_bytes(), &Dialect::default(), None);
    let rows = rows.iter().map(|(line, cells)| format!("{line}:{}", cells.join("¦")));
    rows.chain(outcome.err().map(|fault| format!("{}: {}", fault.place(), fault.message())))
        .collect()
}

#[test]
fn the_separator_is_told_from_the_content() {
    let cases = [
        ("age,qx\n0,0.1\n", Separator::COMMA),
        ("age, qx, lx\n0, 0.1, 100\n", Separator::COMMA),
        ("age,lx\n0,100 000\n1,99 511\n", Separator::COMMA),
        ("id,note,age\n1,a;b;c,40\n2,d;e;f,41\n", Separator::COMMA),
        ("Men, 2020, final\nage;qx\n0;0,1\n1;0,2\n", Separator::SEMICOLON),
        ("0;0,1\n1;0,2\n", Separator::SEMICOLON),
        ("age\tlx\n0\t100 000\n1\t99 511\n", Separator::TAB),
        ("age | qx\n0 | 0,1\n", Separator::BAR),
        ("Men, 2020\tfinal; v2\n\nage   qx\n  0  0.1\n  1  0.2\n", Separator::SPACE),
        ("age qx\n0 0,1\n1 0,2\n", Separator::SPACE),
        ("sep=;\r\n1,2,3;4\r\n", Separator::SEMICOLON),
    ];
    for (text, expected) in cases {
        let book = Book::from_bytes(text.as_bytes(), &Dialect::default()).unwrap();
        assert_eq!(book.separator(), Some(expected), "{text:?}");
    }
}

#[test]
fn lines_are_counted_through_any_line_end_and_quotes() {
    assert_eq!(
        read("sep=,\na,b\r\n\r , \n\"x\r\ny\",\"1,\"\"2\"\"\"\r \"z\" ,5\" disk\n\"T\" 1,\"\""),
        ["2:a¦b", "5:x\r\ny¦1,\"2\"", "7:z¦5\" disk", "8:\"T\" 1¦"]
    );
}

#[test]
fn a_stray_quote_never_swallows_rows() {
    let expected = ["1:a¦1", "line 2: a quote opens here and is not closed at the end of a cell"];
    assert_eq!(read("a,1\n\"b,2\nc,3\n"), expected);
    assert_eq!(read("a,1\n\"b,2\nc,3\n\"d,4\n"), expected);
    assert_eq!(read(&format!("a,1\n\"b,2\n{}\",4", "c,3\n".repeat(LINE_BYTES / 3))), expected);
}

#[test]
fn a_blank_in_aligned_text_stays_in_its_column() {
    let text = "age     1     2   ult\n  0              0.30\n  1        0.21  0.31\n  \
                2  0.12  0.22  0.32\n  3  0.13\n";
    assert_eq!(
        read(text),
        ["1:age¦1¦2¦ult", "2:0¦¦¦0.30", "3:1¦¦0.21¦0.31", "4:2¦0.12¦0.22¦0.32", "5:3¦0.13¦¦"]
    );
}

#[test]
fn aligned_text_may_hold_phrases() {
    let text = "age           qx\n98           0.3\n99           0.4\n100 and over 1.0\n";
    assert_eq!(read(text)[3], "4:100 and over¦1.0");
    assert_eq!(read("\"age\" \"death rate\"\n1 0.25\n10 0.5\n")[0], "1:age¦death rate");
}

#[test]
fn a_space_between_thousands_does_not_start_a_column() {
    let spaced = read("age         lx\n  0  1 000 000\n  1    995 110\n  2    994 020\n");
    assert_eq!(spaced, ["1:age¦lx", "2:0¦1 000 000", "3:1¦995 110", "4:2¦994 020"]);
    assert_eq!(read("age  amount\n40  100 000\n41  250 000\n")[1], "2:40¦100 000");
    assert_eq!(read("age  lx  dx\n 90 900 200\n 91 700 150\n")[1], "2:90¦900¦200");
}

#[test]
fn both_sides_of_the_limits() {
    let last = |text: String| read(&format!("1,2\n{text}\n3,4\n")).pop().unwrap();
    assert_eq!(last("x".repeat(LINE_BYTES)), "3:3¦4");
    for length in [LINE_BYTES + 1, 3 * LINE_BYTES] {
        assert_eq!(last("x".repeat(length)), "line 2: the line is larger than the limit of 1 MiB");
    }
    assert_eq!(last(",".repeat(COLUMNS - 1)), "3:3¦4");
    let too_wide = "line 2: the row has more than the limit of 16384 columns";
    assert_eq!(last(",".repeat(COLUMNS)), too_wide);
}

#[test]
fn a_table_with_too_many_cells_is_refused() {
    let text = format!("x{}\n", ",".repeat(3999)).repeat(SHEET_CELLS / 4000 + 1);
    let refusal = Book::from_bytes(text.as_bytes(), &Dialect::default()).err().unwrap();
    assert_eq!(refusal.place().line, Some(1001));
}

proptest! {
    #![proptest_config(seeded(1000))]

    #[test]
    fn blocks_read_like_the_whole(choice: u8, text in "[a1é.,,;\t  \"\"\r\n\n]{0,150}") {
        fuzzing::text(&[&[choice], text.as_bytes()].concat());
    }

    #[test]
    fn any_bytes_are_read_or_refused(bytes: Vec<u8>) {
        fuzzing::text(&bytes);
    }
}
