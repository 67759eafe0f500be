"""Spoils the results that a workbook stores, and compares them with those that Calc works out."""

import re
import zipfile
from collections.abc import Callable
from pathlib import Path
from typing import Any, NamedTuple
from xml.sax.saxutils import unescape

SPOILED = 12345.0
FORMULA_CELL = re.compile(r'<c r="(\w+)"( s="\d+")?(?: t="(\w+)")?><f>([^<]*)</f><v>([^<]*)</v></c>')
ERRORS = {503: "#NUM!", 519: "#VALUE!"}
TEXT_RESULT = 2

Result = float | str


class Stored(NamedTuple):
    sheet: int
    address: str
    formula: str
    result: Result


def spoil(original: Path, copy: Path) -> list[Stored]:
    """Copies a workbook with a wrong result for every formula of one cell, and gives the right ones."""
    stored = []
    with zipfile.ZipFile(original) as parts, zipfile.ZipFile(copy, "w") as copied:
        for name in parts.namelist():
            text = parts.read(name).decode()
            if sheet := re.fullmatch(r"xl/worksheets/sheet(\d+)\.xml", name):
                cells = FORMULA_CELL.findall(text)
                assert len(cells) == text.count("<f>"), f"{name} has a formula in another form"
                for address, _, kind, formula, result in cells:
                    value = unescape(result) if kind or not result else float(result)
                    stored.append(Stored(int(sheet[1]) - 1, address, formula, value))
                text = FORMULA_CELL.sub(rf'<c r="\1"\2><f>\4</f><v>{SPOILED}</v></c>', text)
            copied.writestr(name, text)
    return stored


def result_of(cell: Any) -> Result:
    if error := cell.getError():
        return ERRORS.get(error, f"Err:{error}")
    return str(cell.String) if cell.FormulaResultType2 == TEXT_RESULT else float(cell.Value)


def results(book: Any, stored: list[Stored]) -> list[Result]:
    sheets = list(book.Sheets)
    return [result_of(sheets[cell.sheet].getCellRangeByName(cell.address)) for cell in stored]


def misses(book: Any, stored: list[Stored], is_same: Callable[[Result, Result], bool]) -> list[str]:
    return [
        f"{cell.address} {cell.formula}: {result!r} for {cell.result!r}"
        for cell, result in zip(stored, results(book, stored), strict=True)
        if not is_same(result, cell.result)
    ]
