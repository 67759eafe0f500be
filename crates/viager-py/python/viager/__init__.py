"""Life-contingency mathematics: annuities, premiums, reserves, cash flows, profit tests and capital.

Keywords are the flags of the command line, with `_` for `-`: `basis="basis.toml"`, `mortality="sult"`, `interest=0.05`.
Policies are a path, or a Polars, pandas or Arrow frame. A result is a frame of the same kind, or an Arrow table for a
path. An input that cannot be valued raises `Error`, and what you should know of a result is a `Note` warning.
"""

from __future__ import annotations

import os
from pathlib import Path
from typing import Any, TypeAlias

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from . import _frames, _native, _words
from ._native import Error
from ._words import Note

__all__ = ["Error", "Note", "calc", "illustrate", "profit", "project", "solvency", "table", "value"]
__version__ = _native.VERSION

Frame: TypeAlias = Any
Policies: TypeAlias = str | os.PathLike[str] | Frame

# The keywords that say what to give, and not what to assume.
_OF_BATCH = "figures group_by every reserve under with_reserves split_premiums risk_discount detail id threads"


def calc(quantity: str, /, **words: Any) -> float | NDArray[np.float64]:
    """One figure, as `viager calc` gives it. With arrays, which broadcast, it is an array of figures.

    >>> round(calc("annuity", age=65, mortality="sult", interest=0.05), 4)
    13.5498
    """

    def varies(word: str, given: Any) -> bool:
        return _native.takes(word) in ("value", "source") and not _frames.is_frame(given) and np.ndim(given) > 0

    arrays = {word: given for word, given in words.items() if varies(word, given)}
    fixed = {word: given for word, given in words.items() if word not in arrays}
    basis = _words.load({word: given for word, given in fixed.items() if _native.takes(word) in (None, "source")})
    asked = _words.pairs({"quantity": quantity} | {word: fixed[word] for word in fixed if _native.takes(word)})
    if masked := [word for word in arrays if np.ma.is_masked(arrays[word])]:
        raise _words.refusal(masked[0], "has masked cells")
    spread = np.broadcast_arrays(*map(np.asarray, arrays.values()))
    varying = [
        (word, cells.ravel().tolist() if cells.dtype.kind in "fiu" else [_words.text_of(word, c) for c in cells.flat])
        for word, cells in zip(arrays, spread, strict=True)
    ]
    answers = basis.calc(asked, varying)
    _words.tell(basis.notes())
    return np.reshape(answers, spread[0].shape) if arrays else answers[0]


def value(policies: Policies, /, *, totals: bool = False, skip_refused: bool = False, **words: Any) -> Frame:
    """Each policy's premium, value of benefits and reserve, any other `figures`, and those under each shock.

    There is a row for each policy, in order. With `totals` or `group_by`, there is a row of exact sums for each group.
    With `skip_refused`, a bad row has no figures, and the column `refused` says why.
    """
    return _run("value", "totals" if totals or "group_by" in words else "policies", policies, skip_refused, words)


def project(policies: Policies, /, *, skip_refused: bool = False, **words: Any) -> Frame:
    """The expected cash flows of `every` year, quarter or month. `with_reserves=True` adds the reserves."""
    return _run("project", "flows", policies, skip_refused, words)


def profit(policies: Policies, /, *, totals: bool = False, skip_refused: bool = False, **words: Any) -> Frame:
    """The expected profit of each period. With `totals`, it is the NPV at `risk_discount`, IRR, margin and payback."""
    return _run("profit", "summary" if totals else "flows", policies, skip_refused, words)


def solvency(policies: Policies, /, *, each: bool = False, skip_refused: bool = False, **words: Any) -> Frame:
    """Solvency II's capital for each life underwriting risk, and the risk margin. With `each`, each policy's part."""
    return _run("solvency", "policies" if each else "summary", policies, skip_refused, words)


def illustrate(policies: Policies | None = None, /, *, skip_refused: bool = False, **words: Any) -> Frame:
    """The premium, death benefit, reserve, surrender value and paid-up amount on each anniversary.

    They are those of each of the policies, or of the one with an `id`. With no policies, the keywords describe one.
    """
    if policies is not None:
        return _run("illustrate", "flows", policies, skip_refused, words)
    basis = _words.load(words)
    years = _frames.table_of(basis.illustrate())
    _words.tell(basis.notes())
    return years


def table(mortality: str | os.PathLike[str] | Frame, /, *, issue_age: int | None = None, **words: Any) -> Frame:
    """A life table, with commutation columns if there is an `interest`. It is of a name, a law, a path or a frame."""
    for word in words:
        if word == "shock" or (_native.takes(word) and not _native.shapes_table(word)):
            raise _words.refusal(word, "has no meaning for a life table")
    basis = _words.load({"mortality": mortality, **words})
    rows = _frames.table_of(basis.life_table(issue_age))
    _words.tell(basis.notes())
    return _frames.like(mortality, rows)


def _run(job: str, part: str, policies: Policies, skip_refused: bool, words: dict[str, Any]) -> Frame:
    asked = {word: words.pop(word) for word in _OF_BATCH.split() if word in words} | {"skip_refused": True}
    given = None if isinstance(policies, str | os.PathLike) else _frames.as_table(policies)
    book = Path(policies) if given is None else _frames.capsules(given)
    results = _words.load(words).run(job, _words.pairs(asked), book)
    if not skip_refused:
        results.check()
    found = _frames.table_of(results.table(part))
    if part == "policies" and given is not None and results.id_column is not None:
        found = found.add_column(0, "id", given.column(results.id_column))
    if part == "policies" and skip_refused:
        found = found.append_column("refused", pa.array(results.reasons(), pa.string()))
    counts = zip(results.left_out(), ("have expired", "have not begun", "were refused"), strict=True)
    _words.tell([*results.notes(), *(f"{count} policies {why}, and have no figures" for count, why in counts if count)])
    return _frames.like(policies, found, has_same_rows=part == "policies")
