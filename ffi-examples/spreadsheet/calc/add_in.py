"""The Calc extension: it hands each call to the library as numbers, which crates/viager-xll/src/wire_format.rs describes."""

import ctypes
import functools
import platform
import re
import struct
import sys
from array import array
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import uno
import unohelper
from com.sun.star.lang import XServiceInfo

# An xlsx file names a function by this and its method, and Excel's name is _xll.VG.ANNUITY.
IMPLEMENTATION = "_xll.VG"
SERVICE = "com.sun.star.sheet.AddIn"

MISSING, BLANK, NUMBER, TEXT, BOOLEAN, ERROR, ARRAY, ZERO_OR_BLANK = range(8)
EXCEL_NUM = 36
# A longer range is taken for whole columns, and ends at its last filled row.
MOST_ROWS = 65535
# How Calc writes a number, in any locale. No such argument is in the thousands, so a comma is a decimal mark.
NUMBER_TEXT = re.compile(r"-?\d+([.,]\d+)?(E[-+]?\d+)?")

FOLDER = Path(uno.fileUrlToSystemPath(__file__) if __file__.startswith("file:") else __file__).parent
XFunctions: Any = uno.getClass("viager.XFunctions")

Rows = tuple[tuple[Any, ...], ...]


def calc_error(code: int) -> float:
    """Calc holds an error as a NaN with its code in the lowest bits."""
    return float(struct.unpack("<d", struct.pack("<Q", 0x7FF8 << 48 | code))[0])


NUM_ERROR, VALUE_ERROR = calc_error(503), calc_error(519)


def library_file() -> Path:
    if sys.platform == "win32":
        return FOLDER / "windows" / f"viager{8 * ctypes.sizeof(ctypes.c_void_p)}.xll"
    return FOLDER / f"{sys.platform}-{platform.machine()}" / "viager.so"


@functools.cache
def entry_point() -> Callable[[int, int, int, int], int]:
    call = getattr(ctypes, "WinDLL", ctypes.CDLL)(str(library_file())).viager_sheet_call
    call.argtypes = [ctypes.c_void_p, ctypes.c_int32, ctypes.c_void_p, ctypes.c_int32]
    call.restype = ctypes.c_int32
    return call


def exchange(question: "array[float]") -> "array[float]":
    needed = len(question) + 256
    while needed > 0:
        answer = array("d", bytes(8 * needed))
        needed = entry_point()(*question.buffer_info(), *answer.buffer_info())
        if 0 < needed <= len(answer):
            return answer
    raise ValueError("the library failed")


@functools.lru_cache(maxsize=256)
def encoded_text(text: str) -> "array[float]":
    units = array("H", text.encode("utf-16-le", "replace"))
    return array("d", [TEXT, len(units), *units])


def write(encoded: "array[float]", value: Any) -> None:
    """An empty cell of a range comes as empty text, which the library takes as a blank."""
    if isinstance(value, str):
        encoded.extend(encoded_text(value))
    elif isinstance(value, tuple):
        encoded.extend((ARRAY, len(value), len(value[0])))
        for row in value:
            for cell in row:
                write(encoded, cell)
    elif value is None:
        encoded.append(MISSING)
    else:
        encoded.extend((NUMBER, value))


def read(encoded: Iterator[float]) -> Any:
    kind = next(encoded)
    if kind == NUMBER:
        return next(encoded)
    if kind == TEXT:
        units = array("H", [int(next(encoded)) for _ in range(int(next(encoded)))])
        return units.tobytes().decode("utf-16-le")
    if kind == ARRAY:
        rows, columns = int(next(encoded)), int(next(encoded))
        return tuple(tuple(read(encoded) for _ in range(columns)) for _ in range(rows))
    return NUM_ERROR if next(encoded) == EXCEL_NUM else VALUE_ERROR


@functools.cache
def places_of_texts(name: str) -> frozenset[int]:
    """Those of a function's arguments that functions.idl takes as texts."""
    method = re.search(rf" {name}\((.*)\);", (FOLDER / "functions.idl").read_text())
    return frozenset(place for place, each in enumerate(method[1].split(",")[1:] if method else []) if "string" in each)


def filled(rows: Rows) -> Rows:
    end = len(rows)
    while len(rows) > MOST_ROWS and end > 2 and all(cell == "" for cell in rows[end - 1]):
        end -= 1
    return rows[:end]


def number_in(text: str) -> float | str:
    return float(text.replace(",", ".")) if NUMBER_TEXT.fullmatch(text) else text


def call(name: str, document: Any, *arguments: Any) -> Rows:
    question = array("d", encoded_text(name))
    for place, argument in enumerate(arguments):
        if isinstance(argument, tuple):
            argument = filled(argument)
        if place in places_of_texts(name):
            # Calc writes a calculated array's numbers with no more decimals than the general format may show.
            if len(argument) * len(argument[0]) > 1 and document.StandardDecimals >= 0:
                return ((VALUE_ERROR,),)
            write(question, tuple(tuple(map(number_in, row)) for row in argument))
        elif argument == 0:
            question.append(ZERO_OR_BLANK)
        else:
            write(question, argument)
    try:
        result = read(iter(exchange(question)))
    except OSError as error:
        result = f"cannot load the library for this system: {error}" if name == "WHY" else VALUE_ERROR
    return result if isinstance(result, tuple) else ((result,),)


class Functions(unohelper.Base, XFunctions, XServiceInfo):  # type: ignore[misc]
    def __init__(self, _context: object) -> None:
        pass

    def __getattr__(self, name: str) -> Callable[..., Rows]:
        """Each method of functions.idl."""
        if not name.isupper():
            raise AttributeError(name)
        method = self.__dict__[name] = functools.partial(call, name)
        return method

    def getImplementationName(self) -> str:
        return IMPLEMENTATION

    def getSupportedServiceNames(self) -> tuple[str]:
        return (SERVICE,)

    def supportsService(self, name: str) -> bool:
        return name == SERVICE


g_ImplementationHelper = unohelper.ImplementationHelper()
g_ImplementationHelper.addImplementation(Functions, IMPLEMENTATION, (SERVICE,))
