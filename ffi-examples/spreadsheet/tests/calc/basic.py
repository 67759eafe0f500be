"""Runs the VBA module in LibreOffice's Basic, which reads VBA but cannot call a library on Linux.

So the Declare lines are taken out, and Python stands in for the one call of the library.
"""

import ctypes
import re
import zipfile
from pathlib import Path
from typing import Any

import unohelper
from com.sun.star.task import XJob
from office import Office
from workbooks import Result

# How Calc shows VBA's CVErr(xlErrValue) and CVErr(xlErrNum).
ERRORS: dict[Result, Result] = {"Error 2015": "#VALUE!", "Error 2036": "#NUM!"}

REPLACEMENTS = {
    "Option Explicit": "Option VBASupport 1\nOption Explicit\nPrivate ThisWorkbook As Variant",
    "viager_sheet_call(question(0), written, answer(0), needed)": "StandIn(written, needed)",
    "As LongPtr": "As Long",
    ".Value2": ".Value",
}

STAND_INS = """
Private Function GetModuleHandleW(file As Variant) As Long
    GetModuleHandleW = 1
End Function

Private Function LoadLibraryW(file As Variant) As Long
End Function

Private Function Environ(ByVal variable As String) As String
    If variable = "OneDrive" Then Environ = "C:"
End Function

Public Function FoldersOf(ByVal path As String) As String
    FoldersOf = Join(LocalFolders(path), " ")
End Function

Private Function StrPtr(file As Variant) As Long
End Function

Private Function StandIn(ByVal length As Long, ByVal room As Long) As Long
    Dim passed As New com.sun.star.beans.NamedValue, given As Variant, place As Long
    passed.Value = Array(question, length, room)
    given = GetDefaultContext().getValueByName("viager").execute(Array(passed))
    For place = 1 To UBound(given)
        answer(place - 1) = given(place)
    Next
    StandIn = given(0)
End Function
"""


class Library(unohelper.Base, XJob):  # type: ignore[misc]
    def __init__(self, folder: Path) -> None:
        with zipfile.ZipFile(folder / "viager.oxt") as extension:
            name = next(name for name in extension.namelist() if name.endswith(".so"))
            self.call = ctypes.CDLL(extension.extract(name, folder)).viager_sheet_call

    def execute(self, arguments: tuple[Any]) -> tuple[float, ...]:
        """The length of the answer, and then what was written of it."""
        question, length, room = arguments[0].Value
        answer = (ctypes.c_double * room)()
        needed = self.call((ctypes.c_double * len(question))(*question), length, answer, room)
        return (needed, *answer[: needed if needed <= room else 0])


def for_basic(module: str) -> str:
    module = re.sub(r"^#If Win64.*?^#Else\n|^#End If\n", "", module, flags=re.MULTILINE | re.DOTALL)
    module = re.sub(r"^(Attribute|Private Declare) .*\n", "", module, flags=re.MULTILINE)
    for vba, stand_in in REPLACEMENTS.items():
        assert module.count(vba) == 1, f"the module should say once: {vba}"
        module = module.replace(vba, stand_in)
    return module + STAND_INS


def as_vba_call(formula: str) -> str:
    """Calc would pass 0 to Basic for an argument that is left out between others."""
    formula, count = re.subn(r"_xll\.VG\.", "VG_", formula, flags=re.IGNORECASE)
    assert count == 1, formula
    return re.sub(r";(?=;)", ';""', formula)


def is_same(result: Result, expected: Result) -> bool:
    return ERRORS.get(result, result) == expected


def change_to_vba(office: Office, book: Any, count: int, folder: Path) -> None:
    """Gives a workbook the module, and has the first cells of its column A call that."""
    office.context.insertByName("viager", Library(folder))
    libraries = book.BasicLibraries
    libraries.VBACompatibilityMode = True
    if not libraries.hasByName("Standard"):
        libraries.createLibrary("Standard")
    libraries.getByName("Standard").insertByName("viager", for_basic((folder / "viager.bas").read_text()))
    cells = book.Sheets[0][f"A1:A{count}"]
    cells.FormulaArray = [[as_vba_call(formula)] for (formula,) in cells.FormulaArray]
