"""Makes a mixed portfolio, and holds Spark's results against those of `viager value`.

portfolio.py make POLICIES.parquet
portfolio.py convert POLICIES.csv POLICIES.parquet
portfolio.py compare RESULTS_FOLDER EXPECTED.csv
"""

import csv
import random
import sys
from datetime import date, timedelta
from decimal import Decimal
from pathlib import Path

import pyarrow as pa
import pyarrow.csv
import pyarrow.parquet as pq

POLICIES = 30_000  # Each of two partitions gets more than one of Spark's batches.
CODES = {"term": 5, "annuity": 4, "whole-life": 3, "endowment": 2}  # The company's, and not those of viager.h.
SCHEMA = pa.schema(
    {
        "id": pa.string(),
        "product": pa.int32(),
        "sex": pa.string(),
        "age": pa.int32(),
        "age2": pa.float64(),
        "status": pa.string(),
        "term": pa.int32(),
        "amount": pa.decimal128(12, 2),
        "premium_term": pa.string(),
        "premium_frequency": pa.int64(),
        "issue_date": pa.date32(),
    }
)


def policy(number: int, draw: random.Random) -> dict[str, object]:
    product = draw.choice(list(CODES))
    is_couple = number % 100 == 1
    return {
        "id": f"{number:06}",
        "product": 1 if number == 7 else CODES[product],
        "sex": draw.choice("MF"),
        "age": -3 if number == 11 else draw.randrange(20, 65),
        "age2": draw.randrange(80, 260) / 4 if is_couple else None,
        "status": "joint" if is_couple else None,
        "term": None if product in ("whole-life", "annuity") else draw.randrange(11, 30),
        "amount": Decimal(draw.randrange(100_000, 50_000_000)) / 100,
        "premium_term": "single" if product == "annuity" else draw.choice([None, "10", "single"]),
        "premium_frequency": draw.choice([1, 1, 1, 12]),
        "issue_date": date(2024, 12, 31) - timedelta(days=draw.randrange(3650)),
    }


def make(path: Path) -> None:
    draw = random.Random(1)
    pq.write_table(pa.Table.from_pylist([policy(number, draw) for number in range(POLICIES)], SCHEMA), path)


def compare(results: Path, expected: Path) -> None:
    parts = [pq.read_table(part).to_pylist() for part in results.glob("part-*.parquet")]
    assert len(parts) == 2 and all(parts), f"{len(parts)} partitions were written"
    rows = [row for part in parts for row in part]
    assert all(row["reserve"] is None for row in rows if row["refused"])
    with expected.open() as file:
        lines = list(csv.DictReader(file))
    figures = list(lines[0])[1:]
    found = {str(row["id"]): [row[name] for name in figures] for row in rows if not row["refused"]}
    wanted = {line["id"]: [float(line[name]) for name in figures] for line in lines}
    odd = sorted(key for key in found.keys() | wanted.keys() if found.get(key) != wanted.get(key))
    assert not odd, f"{len(odd)} differ. For {odd[0]}, Spark has {found.get(odd[0])}, and viager {wanted.get(odd[0])}"
    print(f"Spark values {len(found)} policies in two partitions, with {len(figures)} figures to the bit")


if __name__ == "__main__":
    if sys.argv[1] == "make":
        make(Path(sys.argv[2]))
    elif sys.argv[1] == "convert":
        pq.write_table(pyarrow.csv.read_csv(sys.argv[2]), sys.argv[3])
    else:
        compare(Path(sys.argv[2]), Path(sys.argv[3]))
