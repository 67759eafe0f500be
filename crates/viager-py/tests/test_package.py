"""The installed package, against the command line that VIAGER names, and against published figures."""

import doctest
import io
import os
import re
import subprocess
from pathlib import Path

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pyarrow.csv
import pytest
import viager

ROOT = Path(__file__).parents[3]
BASIS, CLOSING = ROOT / "benches/closing/basis.toml", ROOT / "tests/faults/inputs/closing.csv"
SULT = {"mortality": "sult", "interest": 0.05}
READERS = {
    pl.DataFrame: lambda path: pl.read_csv(path, try_parse_dates=True),
    pd.DataFrame: lambda path: pd.read_csv(path, parse_dates=["birth_date"]),
    pa.Table: lambda path: pyarrow.csv.read_csv(path, pyarrow.csv.ReadOptions(block_size=4096)),
}


def command_line(*arguments):
    done = subprocess.run([os.environ["VIAGER"], *map(str, arguments)], check=True, capture_output=True)
    return pl.read_csv(io.BytesIO(done.stdout), infer_schema=False)


def assert_same_bits(found, expected):
    found = pl.from_arrow(pa.table(found))
    assert found.columns == expected.columns and found.height == expected.height > 0
    for name in found.columns:
        assert found[name].to_list() == expected[name].cast(found[name].dtype).to_list(), name


@pytest.mark.parametrize("kind", READERS)
@pytest.mark.parametrize(
    ("job", "words", "flags"),
    [
        ("value", {"figures": ["surrender_value"]}, "--figures surrender_value"),
        ("value", {"group_by": ["sex"]}, None),
        ("project", {"every": "quarter", "with_reserves": True}, "--every quarter --with-reserves"),
        ("profit", {"experience": {"interest": 0.04}}, "--experience interest=4%"),
        ("solvency", {"detail": True}, "--detail"),
    ],
)
@pytest.mark.filterwarnings("ignore::viager.Note")
def test_a_frame_gives_the_bits_of_the_command_line(kind, job, words, flags):
    found = getattr(viager, job)(READERS[kind](CLOSING), basis=BASIS, threads=3, **words)
    assert type(found) is kind
    if flags:
        expected = command_line(job, CLOSING, "--basis", BASIS, *flags.split())
    else:
        expected = command_line(job, CLOSING, "--basis", BASIS, "--group-by", "sex", "--totals", "-").head(2)
    assert_same_bits(found, expected)


def test_a_path_gives_an_arrow_table():
    assert_same_bits(viager.value(CLOSING, basis=BASIS), command_line("value", CLOSING, "--basis", BASIS))


def test_calc_takes_numbers_and_arrays():
    assert viager.calc("annuity", age=65, **SULT) == pytest.approx(13.5498, abs=5e-5)
    grid = viager.calc("annuity", age=np.array([[65], [75]]), timing=["advance", "arrears"], **SULT)
    assert grid == pytest.approx(np.array([[13.5498, 12.5498], [10.3178, 9.3178]]), abs=5e-5)
    assert viager.calc("discount-factor", term=1, interest=pl.Series([0.0, 0.125])) == pytest.approx([1, 8 / 9])
    assert viager.calc("annuity-certain", term=2, interest=0, amounts=[1, 3]) == 4


def test_an_error_has_its_row_and_its_word():
    book = pl.DataFrame({"product": "term", "age": [40] * 3000 + [-1], "term": 5, "amount": 1000, "duration": 0})
    for ask in (lambda: viager.value(book, **SULT), lambda: viager.calc("annuity", age=book["age"], **SULT)):
        with pytest.raises(viager.Error, match="^row 3000: age") as raised:
            ask()
        assert (raised.value.row, raised.value.word) == (3000, "age")
    with pytest.warns(viager.Note, match="1 policies were refused"):
        kept = viager.value(book, skip_refused=True, **SULT)
    assert kept["reserve"].null_count() == 1 and kept["refused"][3000].startswith("age")


@pytest.mark.parametrize(
    ("words", "word"),
    [
        ({"guarantee": 5}, "guarantee"),
        ({"age": None}, "age"),
        ({"age": [np.nan]}, "age"),
        ({"interest": 5}, "interest"),
    ],
)
def test_every_keyword_counts_or_is_refused(words, word):
    with pytest.raises(viager.Error) as raised:
        viager.calc("insurance", **{"age": 65, **SULT, **words})
    assert raised.value.word == word


def test_pandas_keeps_its_index():
    book = pd.DataFrame({"product": "annuity", "age": [65, 75], "amount": 1, "duration": 0}, index=[7, 3])
    assert viager.value(book, **SULT)["pv_benefits"][3] == pytest.approx(10.3178, abs=5e-5)


def test_a_table_may_be_a_frame():
    rates = pl.DataFrame({"age": [98, 99], "qx": [0.5, 1.0]})
    assert viager.table(rates, interest="25%", radix=100)["lx"].to_list() == [100, 50]
    assert viager.calc("annuity", age=98, mortality=rates, interest="25%") == pytest.approx(1.4)
    with pytest.raises(viager.Error, match="term: has no meaning"):
        viager.table("sult", term=5)


def test_an_illustration_is_of_keywords_or_of_a_frame():
    policy = {"product": "endowment", "age": 40, "term": 20, "amount": 100_000, "duration": 0}
    for years in (viager.illustrate(**policy, **SULT), viager.illustrate(pa.Table.from_pylist([policy]), **SULT)):
        assert years["reserve"][5].as_py() == pytest.approx(16_721.12, abs=0.005)


@pytest.mark.filterwarnings("ignore::viager.Note")
def test_the_manuals_examples(monkeypatch):
    monkeypatch.chdir(ROOT)
    assert doctest.testmod(viager).failed == 0
    session = "\n".join(re.findall(r"```pycon\n(.*?)```", (ROOT / "docs/python.md").read_text(), re.DOTALL))
    examples = doctest.DocTestParser().get_doctest(session, {}, "python.md", None, 0)
    assert examples.examples and doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(examples).failed == 0
