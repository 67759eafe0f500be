"""Values Arrow batches with the C library's batch call, which reads and writes their memory in place."""

import ctypes
import re
from collections.abc import Mapping, Sequence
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
UNSET_WHOLE = -(2**31)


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


class Request(Structure):
    """The shortest viager_request. Every word comes from a column, or from the basis."""

    _fields_ = [("size", c_uint32), ("quantity", c_uint32), ("product", c_uint32), ("timing", c_uint32)]


class Column(Structure):
    _fields_ = [("word", c_uint32), ("reserved", c_uint32), ("numbers", c_void_p), ("whole", c_void_p)]


class Output(Structure):
    _fields_ = [("figure", c_uint32), ("reserved", c_uint32), ("values", c_void_p)]


class Refused(Exception):
    """The library's own message."""


class Vocabulary:
    """The codes of words and names, as viager.h defines them."""

    def __init__(self, header: Path) -> None:
        found = re.findall(r"^#define VIAGER_(\w+) +(\d+|VIAGER_INFINITY)\b", header.read_text(), re.MULTILINE)
        self.codes = {name: float(code.removeprefix("VIAGER_")) for name, code in found}

    def find(self, group: str, name: str) -> float | None:
        return self.codes.get(re.sub(r"\W", "_", f"{group}_{name}").upper())

    def code(self, group: str, name: str) -> int:
        if (code := self.find(group, name)) is None:
            raise Refused(f'"{name}" is not a {group} that viager knows')
        return int(code)

    def number(self, word: str, text: str) -> float:
        """A name such as `endowment` or `single`, or a number. Other text is NaN, which fails its row."""
        if not (text := text.strip()):
            return UNSET
        if (code := self.find(word.removesuffix("2"), text)) is not None:
            return code
        return float(text) if re.fullmatch(r"-?\d+(\.\d+)?", text) else float("nan")


def address(array: pa.Array) -> int:
    return int(array.buffers()[1].address + array.offset * array.type.byte_width)


def cells(array: pa.Array, word: str, vocabulary: Vocabulary) -> pa.Array:
    """The column as int32 or double. One that is already so, with no nulls, is returned as it is."""
    if pa.types.is_string(array.type) or pa.types.is_large_string(array.type):
        coded = array.dictionary_encode()
        numbers = [vocabulary.number(word, text) for text in coded.dictionary.to_pylist()]
        array = pa.array(numbers, pa.float64()).take(coded.indices)
    elif pa.types.is_date(array.type):
        hundreds = pc.add(pc.multiply(pc.year(array), 100), pc.month(array))
        array = pc.add(pc.multiply(hundreds, 100), pc.day(array)).cast(pa.int32())
    elif pa.types.is_decimal(array.type) or array.type == pa.float32():
        # By way of its text, 0.1 becomes the double that a CSV file's 0.1 does.
        array = array.cast(pa.string())
    if array.type != pa.int32():
        array = array.cast(pa.float64())
    return array.fill_null(UNSET_WHOLE if array.type == pa.int32() else UNSET) if array.null_count else array


class Basis:
    """A basis from the words of the command line, for use in a `with` statement."""

    def __init__(self, library: Path, vocabulary: Vocabulary, words: Mapping[str, str]) -> None:
        self.library, self.vocabulary = ctypes.CDLL(str(library)), vocabulary
        self.library.viager_code_text.restype = c_char_p
        self.memory = (c_uint64 * 96)()  # A viager_basis.
        texts = (Text * len(words))(*(Text(word.encode(), text.encode()) for word, text in words.items()))
        self.call("viager_basis_open", texts, c_size_t(len(texts)), self.memory)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.call("viager_basis_close", self.memory)

    def call(self, name: str, *arguments: Any, allowed: int = 0) -> None:
        error = Error()
        if self.library[name](*arguments, byref(error)) not in (0, allowed):
            raise Refused(error.text.decode())

    def notes(self) -> list[str]:
        size = c_size_t()
        self.call("viager_basis_notes", self.memory, POINTER(c_char)(), size, byref(size))
        text = ctypes.create_string_buffer(size.value)
        self.call("viager_basis_notes", self.memory, text, size, byref(size))
        return text.value.decode().splitlines()

    def value(self, policies: pa.RecordBatch, figures: Sequence[str]) -> list[pa.Array]:
        """An array for each figure, null where a row has failed, and then one that says why it did."""
        rows, code = policies.num_rows, self.vocabulary.code
        # These lists keep the arrays alive for the call.
        inputs = [cells(policies[word], word, self.vocabulary) for word in policies.column_names]
        results = [pa.repeat(pa.scalar(UNSET), rows) for _ in figures]
        statuses = pa.repeat(pa.scalar(0, pa.int32()), rows)

        columns = (Column * len(inputs))()
        for column, word, array in zip(columns, policies.column_names, inputs, strict=True):
            column.word = code("word", word)
            setattr(column, "whole" if array.type == pa.int32() else "numbers", address(array))
        outputs = (Output * len(figures))()
        for output, figure, array in zip(outputs, figures, results, strict=True):
            output.figure, output.values = code("figure", figure), address(array)
        defaults = Request()
        if self.library.viager_request_init(byref(defaults), c_size_t(ctypes.sizeof(defaults))):
            raise Refused("the library does not take a request of this size")

        self.call(
            "viager_value_rows",
            self.memory,
            byref(defaults),
            c_size_t(rows),
            columns,
            c_size_t(len(columns)),
            outputs,
            c_size_t(len(outputs)),
            c_void_p(address(statuses)),
            allowed=code("error", "rows"),
        )
        return [*(pc.if_else(pc.equal(array, UNSET), None, array) for array in results), self.reasons(statuses)]

    def reasons(self, statuses: pa.Array) -> pa.Array:
        coded = statuses.dictionary_encode()
        texts = [
            self.library.viager_code_text(code).decode() if code else None for code in coded.dictionary.to_pylist()
        ]
        return pa.array(texts, pa.string()).take(coded.indices)
