"""Keywords, as the words and texts of the command line."""

from __future__ import annotations

import datetime
import os
import warnings
from collections.abc import Iterable, Iterator, Mapping
from typing import TYPE_CHECKING, Any

import numpy as np

from . import _frames, _native

if TYPE_CHECKING:
    from ._native import Pairs

REPEATED = {"shock", "map", "where", "where2", "given", "valuation", "experience", "solvency"}


class Note(UserWarning):
    """What the command line would print as a note, such as the columns that were not used."""


def tell(notes: Iterable[str]) -> None:
    for note in notes:
        warnings.warn(note, Note, stacklevel=4)


def refusal(word: str, fault: str) -> _native.Error:
    error = _native.Error(f"{word}: {fault}")
    error.word, error.row = word, None
    return error


def text_of(word: str, value: Any) -> str:
    if value is None:
        raise refusal(word, "is None; leave it out for its default")
    if isinstance(value, bool | np.bool_):
        return "true" if value else "false"
    if isinstance(value, datetime.date | np.datetime64):
        return str(value)[:10]
    if isinstance(value, os.PathLike):
        return str(os.fspath(value))
    if np.ndim(value) == 0:
        return str(value)
    if word in ("figures", "group_by") or _native.takes(word) == "list":
        return ("," if _native.takes(word) is None else ";").join(text_of(word, item) for item in value)
    raise refusal(word, "takes one value here")


def pairs(words: Mapping[str, Any]) -> Pairs:
    def texts(word: str, value: Any) -> Iterator[str]:
        if _frames.is_frame(value):
            yield f"the frame of {word}"
        elif word in REPEATED and isinstance(value, Mapping):
            mark = ":" if word == "shock" else "="
            yield from (f"{key}{mark}{text_of(key, item)}" for key, item in value.items())
        elif word in REPEATED and not isinstance(value, str):
            yield from value
        else:
            yield text_of(word, value)

    return [(word, text) for word, value in words.items() for text in texts(word, value)]


def load(words: Mapping[str, Any]) -> _native.Basis:
    """A table or a curve may be a frame."""
    frames = {word: value for word, value in words.items() if _frames.is_frame(value)}
    return _native.Basis(pairs(words), [(f"the frame of {word}", _frames.as_csv(frames[word])) for word in frames])
