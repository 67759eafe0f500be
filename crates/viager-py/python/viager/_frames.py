"""Frames of Polars, pandas and Arrow, on their way in and out. Only pyarrow is needed."""

from __future__ import annotations

import importlib
import io
from typing import TYPE_CHECKING, Any

import numpy as np
import pyarrow as pa
import pyarrow.csv

if TYPE_CHECKING:
    from ._native import Columns

COUNTS = {"policies", "year", "quarter", "month"}


def is_frame(value: object) -> bool:
    return hasattr(value, "__arrow_c_stream__") and hasattr(value, "columns")


def library_of(frame: object) -> str:
    return type(frame).__module__.partition(".")[0]


def as_table(frame: Any) -> pa.Table:
    """A pandas index that has a name is a column like any other."""
    if library_of(frame) == "pandas":
        return pa.Table.from_pandas(frame, preserve_index=any(frame.index.names))
    return pa.table(frame)


def capsules(table: pa.Table) -> list[tuple[object, object]]:
    batches = table.to_batches() or [pa.RecordBatch.from_pylist([], table.schema)]
    return [batch.__arrow_c_array__() for batch in batches]


def as_csv(frame: Any) -> bytes:
    file = io.BytesIO()
    pyarrow.csv.write_csv(as_table(frame), file)
    return file.getvalue()


def table_of(columns: Columns) -> pa.Table:
    def array(name: str, cells: bytes, starts: bytes | None) -> pa.Array:
        if starts is not None:
            return pa.LargeStringArray.from_buffers(len(starts) // 8 - 1, pa.py_buffer(starts), pa.py_buffer(cells))
        numbers = pa.array(np.frombuffer(cells), from_pandas=True)
        return numbers.cast(pa.int64()) if name in COUNTS else numbers

    return pa.table([array(*column) for column in columns], names=[name for name, _, _ in columns])


def like(given: Any, table: pa.Table, *, has_same_rows: bool = False) -> Any:
    """A frame of the kind that was given. A path or a name gives an Arrow table."""
    if library_of(given) == "polars":
        return importlib.import_module("polars").from_arrow(table, rechunk=False)
    if library_of(given) == "pandas":
        frame = table.replace_schema_metadata().to_pandas()
        return frame.set_axis(given.index) if has_same_rows else frame
    return table
