"""check.py FOLDER: tests the extension and the VBA module in LibreOffice.

The folder has viager.oxt, viager.bas, quote.xlsx, cases.xlsx and catalogue.txt.
"""

import math
import operator
import re
import sys
from pathlib import Path
from typing import Any

import basic
import workbooks
from office import Office, properties, running
from workbooks import Result, Stored

# Basic is slow. These cells call every function, and take in the faults, the arrays and some reference cases.
VBA_CELLS = 120

# Formulas as a user types them, beside an empty cell Z1. The figures are the Standard Ultimate Life Table's.
TYPED: list[tuple[str, Result]] = [
    ('=VG.ANNUITY(65;"sult";5%)', 13.5498),
    ('=100*vg.annuity(65;"SULT";"5%")/100', 13.5498),
    ('=VG.ANNUITY(65;"sult";5%;10)', 7.8435),
    ('=VG.ANNUITY(65;"sult";5%;;;;"arrears")', 12.5498),
    ('=VG.ANNUITY2(65;65;"sult";5%;"joint")', 11.6831),
    ('=SUM(VG.ANNUITY({65|75};"sult";5%))', 13.5498 + 10.3178),
    ('=VG.INSURANCE(65;"sult";0)', 1.0),
    ('=IF(VG.INSURANCE(65;"sult";5%)<0.3548;"less";"more")', "less"),
    ('=IFERROR(VG.ANNUITY(-1;"sult";5%);"refused")', "refused"),
    ('=ISERROR(VG.ANNUITY(65;"sult"))', 1.0),
    ('=VG.ANNUITY(65;"sult";Z1:Z1)', "#VALUE!"),
    ('=VG.ANNUITY(65;"sult";Z1)', "#VALUE!"),
    ('=VG.ANNUITY(IF(1;Z1);"sult";5%)', "#VALUE!"),
    ("=VG.ANNUITY(98;X1:Y9;25%)", 1.4),
    ("=VG.ANNUITY(98;X:Y;25%)", 1.4),
    ("=1E9*SUM(VG.CERTAIN({1|1}/30;2))", 1e9 * (2 + 60 / 31)),
    ('=VG.ANNUITY(65;"sult";5%;Z1)', "#VALUE!"),
    ('=LEFT(VG.WHY("VG.ANNUITY";65;"sult";5%;Z1);19)', "term: is 0 or blank"),
    ('=VG.ANNUITY(65;"sult";5%;Z1:Z1)', 13.5498),
    ('=VG.ANNUITY(65;"sult";5%;;Z1)', 13.5498),
    ('=VG.ANNUITY(65;"sult";5%;"0")', 0.0),
]


def require_none(misses: list[str], what: str) -> None:
    if misses:
        raise SystemExit("\n".join([*misses[:20], f"{what}: {len(misses)} wrong"]))


def recalculate(office: Office, original: Path) -> tuple[Any, list[Stored]]:
    copy = original.with_stem("spoiled-" + original.stem)
    stored = workbooks.spoil(original, copy)
    book = office.open(copy)
    book.calculateAll()
    require_none(workbooks.misses(book, stored, operator.eq), original.name)
    print(f"{original.name}: {len(stored)} spoiled cells have the library's results, to the bit")
    return book, stored


def check_reopening(office: Office, book: Any, stored: list[Stored], folder: Path) -> None:
    """What Calc saves, it can work out again."""
    for ending, format_name in [("xlsx", "Calc MS Excel 2007 XML"), ("ods", "calc8")]:
        saved = folder / f"saved.{ending}"
        book.storeToURL(saved.as_uri(), properties(FilterName=format_name))
        reopened = office.open(saved)
        age = reopened.Sheets[0].getCellRangeByName("age")
        age.Value += 1
        assert workbooks.misses(reopened, stored, operator.eq), f"{saved.name} does not follow its age"
        age.Value -= 1
        require_none(workbooks.misses(reopened, stored, operator.eq), saved.name)
    print("quote.xlsx, saved as xlsx and as ods, follows an edit")


def check_quote(book: Any) -> None:
    """The guaranteed values follow the user's table, and no cleared input gives another number."""
    quote, reserves, guaranteed = book.Sheets
    outputs = (quote["B13:B17"], reserves["C4:E29"], guaranteed["A4:G29"])
    last, beyond = guaranteed["A29:G30"].DataArray
    assert all(map(math.isclose, last, (25, 65, 0, 0, 100_000, 95_000, 100_000))) and beyond == ("",) * 7, (
        last,
        beyond,
    )
    premium = guaranteed["C4"].Value
    guaranteed["J50"].Value *= 1.1
    assert guaranteed["C4"].Value > premium + 0.1 > 1, "the guaranteed values do not follow the table"

    def figures() -> list[Any]:
        return [cell for cells in outputs for row in cells.DataArray for cell in row]

    before = figures()
    for row in range(3, 10):
        cell, formula = quote[row, 1], quote[row, 1].Formula
        cell.Formula = ""
        moved = [new for old, new in zip(before, figures(), strict=True) if new != old]
        assert moved and not any(isinstance(new, float) for new in moved), f"with no {quote[row, 0].String}: {moved}"
        cell.Formula = formula
    print("quote.xlsx gives errors, and no other figures, when any input is cleared")


def check_typed(office: Office) -> None:
    book, misses = office.open(), []
    sheet = book.Sheets[0]
    sheet["X1:Y2"].DataArray = ((98, 0.5), (99, 1))
    for row, (formula, expected) in enumerate(TYPED):
        sheet[row, 0].Formula = formula
        result = workbooks.result_of(sheet[row, 0])
        if isinstance(result, float) and isinstance(expected, float):
            result = expected if math.isclose(result, expected, rel_tol=0, abs_tol=1e-4) else result
        if result != expected:
            misses.append(f"{formula}: {result!r} for {expected!r}")
    require_none(misses, "typed formulas")
    table = sheet["C1:G2"]
    table.ArrayFormula = '=VG.TABLE("de-moivre(omega=100)")'
    headings, first = table.DataArray
    assert headings == ("age", "qx", "lx", "dx", "ex"), headings
    assert all(map(math.isclose, first, (0, 0.01, 1e6, 1e4, 50))), first
    # A document may show few decimals. All of them must still count, or the call must fail.
    book.StandardDecimals = 2
    sheet["V1"].Formula = "=1/32"
    sheet["W1:W3"].FormulaArray = [[f"=SUM(VG.CERTAIN({rate};2))"] for rate in ("1/32", "V1", "{1|1}/32")]
    typed, referred, listed = (workbooks.result_of(sheet[row, 22]) for row in range(3))
    assert typed == referred and math.isclose(float(typed), 65 / 33) and listed == "#VALUE!", (typed, referred, listed)
    print(f"{len(TYPED)} typed formulas and an array formula are right")


def check_wizard(office: Office, listing: str) -> None:
    expected: dict[str, list[str]] = {}
    for function, argument in re.findall(r"^(\S+) argument \d+ (\w+)", listing, re.MULTILINE):
        expected.setdefault(function, []).append(argument)
    descriptions = office.service("com.sun.star.sheet.FunctionDescriptions")
    for function, arguments in expected.items():
        about = {each.Name: each.Value for each in descriptions.getByName(function)}
        assert [each.Name for each in about["Arguments"]] == arguments, about
        assert about["Description"] and all(each.Description for each in about["Arguments"]), about
    assert expected
    print(f"the wizard has help for {len(expected)} functions")


def check_vba(office: Office, book: Any, stored: list[Stored], folder: Path) -> None:
    stored = stored[:VBA_CELLS]
    basic.change_to_vba(office, book, len(stored), folder)
    require_none(workbooks.misses(book, stored, basic.is_same), "the VBA module")
    cell = book.Sheets[0]["Z1"]
    cell.Formula = '=FoldersOf("https://d.docs.live.net/0123abcd/My%20Books")'
    assert cell.String == r" C:\0123abcd\My Books C:\My Books C:", cell.String
    print(f"the VBA module, in LibreOffice's Basic, gives the library's results in {len(stored)} cells")


def main(folder: Path) -> None:
    with running(folder) as office:
        check_vba(office, *recalculate(office, folder / "cases.xlsx"), folder)
        quote, stored = recalculate(office, folder / "quote.xlsx")
        check_reopening(office, quote, stored, folder)
        check_quote(quote)
        check_typed(office)
        check_wizard(office, (folder / "catalogue.txt").read_text())


if __name__ == "__main__":
    main(Path(sys.argv[1]))
