"""bench.py FOLDER: times 10,000 cells of VG.ANNUITY in Calc, beside its own PV. The folder has viager.oxt."""

import sys
import time
from pathlib import Path
from typing import Any

from office import Office, running

CELLS = 10_000
ROUNDS = 15


def workbook(office: Office, formula: str, is_array: bool = False) -> Any:
    """Column A has ages, and column B the formula, in which {} stands for them."""
    book = office.open()
    ages, cells = (book.Sheets[0][f"{column}1:{column}{CELLS}"] for column in "AB")
    ages.DataArray = [[20 + row % 70] for row in range(CELLS)]
    if is_array:
        cells.ArrayFormula = formula.format(f"A1:A{CELLS}")
    else:
        cells.FormulaArray = [[formula.format(f"A{row + 1}")] for row in range(CELLS)]
    return book


def seconds(book: Any) -> float:
    start = time.perf_counter()
    book.calculateAll()
    return time.perf_counter() - start


def main(folder: Path) -> None:
    annuity = '=VG.ANNUITY({};"sult";0.05)'
    with running(folder) as office:
        books = {
            "PV in each cell": workbook(office, "=PV(0.05;{};-1)"),
            "VG.ANNUITY in each cell": workbook(office, annuity),
            "VG.ANNUITY as one array formula": workbook(office, annuity, is_array=True),
        }
        rounds = [[seconds(book) for book in books.values()] for _ in range(ROUNDS)]
        _, single, array = (book.Sheets[0][f"B1:B{CELLS}"].DataArray for book in books.values())
    assert single == array and abs(single[65 - 20][0] - 13.5498) < 5e-5, "the annuities are wrong"
    best = [min(times) for times in zip(*rounds, strict=True)]
    for name, time_taken in zip(books, best, strict=True):
        print(f"Calc: {name:<32} {1e6 * time_taken / CELLS:6.2f} µs a cell, {time_taken / best[0]:5.1f} × PV")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
