"""Values Arrow record batches with the C library, which reads their memory in place."""

import ctypes
from collections.abc import Sequence
from ctypes import (
    POINTER,
    Structure,
    byref,
    c_char,
    c_char_p,
    c_double,
    c_int32,
    c_size_t,
    c_uint32,
    c_uint64,
    c_void_p,
)
from pathlib import Path
from typing import Any, Self

import pyarrow as pa
import pyarrow.compute as pc

UNSET = -1.7976931348623157e308
TASK_VALUE, ERROR_NOT_IN_FORCE, ERROR_ROWS = 1, 18, 20

Pairs = Sequence[tuple[str, str]]


class Error(Structure):
    _fields_ = [
        ("code", c_int32),
        ("word", c_uint32),
        ("seen", c_double),
        ("limit", c_double),
        ("row", c_uint64),
        ("text", c_char * 1024),
    ]


class Text(Structure):
    _fields_ = [("word", c_char_p), ("text", c_char_p)]


class Cells(Structure):
    _fields_ = [("name", c_char_p), ("numbers", c_void_p), ("whole", c_void_p), ("texts", c_void_p)]


class Frame(Structure):
    _fields_ = [("rows", c_size_t), ("columns", POINTER(Cells)), ("column_count", c_size_t)]


class Results(Structure):
    _fields_ = [
        ("policies", Frame),
        ("codes", c_void_p),
        ("messages", POINTER(c_char_p)),
        ("totals", Frame),
        ("flows", Frame),
        ("notes", c_char_p),
    ]


class Refused(Exception):
    """The library's own message."""


def texts(pairs: Pairs) -> tuple[Any, c_size_t]:
    return (Text * len(pairs))(*(Text(word.encode(), text.encode()) for word, text in pairs)), c_size_t(len(pairs))


def copied(kind: pa.DataType, address: int, rows: int) -> pa.Array:
    """The library's results last only until its next run."""
    return pa.Array.from_buffers(kind, rows, [None, pa.py_buffer(ctypes.string_at(address, rows * kind.byte_width))])


def address_in(capsule: object, name: bytes) -> c_void_p:
    get = ctypes.PYFUNCTYPE(c_void_p, ctypes.py_object, c_char_p)(("PyCapsule_GetPointer", ctypes.pythonapi))
    return c_void_p(get(capsule, name))


class Batch:
    """A basis from the words of the command line, and a batch on it, for use in a `with` statement."""

    def __init__(self, library: Path, words: Pairs, figures: Sequence[str]) -> None:
        self.library, self.handle, self.notes = ctypes.CDLL(str(library)), c_void_p(), list[str]()
        basis = c_void_p()
        self.call("viager_basis_new", *texts(words), None, c_size_t(0), byref(basis))
        try:
            settings = texts([("figures", ",".join(figures))])
            self.call("viager_batch_new", basis, TASK_VALUE, *settings, byref(self.handle))
        finally:
            self.call("viager_basis_free", basis)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.call("viager_batch_free", self.handle)

    def call(self, name: str, *arguments: Any) -> None:
        error = Error()
        if self.library[name](*arguments, byref(error)) not in (0, ERROR_ROWS):
            raise Refused(error.text.decode())

    def value(self, policies: pa.RecordBatch) -> dict[str, pa.Array]:
        """Each figure, null where a row has none; and `refused`, which says why a bad row has none."""
        schema, array = policies.__arrow_c_array__()
        handed = address_in(schema, b"arrow_schema"), address_in(array, b"arrow_array")
        found = POINTER(Results)()
        self.call("viager_batch_run_arrow", self.handle, *handed, byref(found))
        results, rows = found.contents, policies.num_rows
        self.notes = results.notes.decode().splitlines()

        figures = {}
        for column in results.policies.columns[: results.policies.column_count]:
            numbers = copied(pa.float64(), column.numbers, rows)
            figures[column.name.decode()] = pc.if_else(pc.equal(numbers, UNSET), None, numbers)
        codes = copied(pa.int32(), results.codes, rows)
        is_bad = pc.invert(pc.is_in(codes, pa.array([0, ERROR_NOT_IN_FORCE], pa.int32())))
        reasons = [results.messages[row].decode() for row in pc.indices_nonzero(is_bad).to_pylist()]
        refused = pc.replace_with_mask(pa.nulls(rows, pa.string()), is_bad, pa.array(reasons, pa.string()))
        return figures | {"refused": refused}
