"""Values a Parquet portfolio on Apache Spark, and writes id, the figures and `refused` as Parquet.

The columns are read as `viager value` reads them, with all that a basis file says.
"""

import argparse
import sys
import warnings
from collections.abc import Iterator
from typing import Any

import pyarrow as pa
import viager
from pyspark.sql import DataFrame, SparkSession
from pyspark.sql.pandas.types import to_arrow_schema

MOST_TOLD = 20
REPEATED = ("shock", "map", "where", "where2", "given", "valuation", "experience", "solvency")


def read_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("policies", help="a Parquet file or folder")
    parser.add_argument("results", help="the folder to make")
    parser.add_argument("words", nargs="+", metavar="WORD=TEXT", help="the basis, as in mortality=sult interest=5%%")
    parser.add_argument("--figures", default="premium,pv_benefits,reserve")
    parser.add_argument("--ignore", nargs="+", default=[], metavar="COLUMN")
    parser.add_argument("--id", default="id", metavar="COLUMN", help="the column that names each policy")
    parser.add_argument("--partitions", type=int, help="default: as Spark splits the input")
    arguments = parser.parse_args()
    if not all("=" in pair for pair in arguments.words):
        parser.error("the basis is given as WORD=TEXT")
    return arguments


def keywords(pairs: list[str]) -> dict[str, Any]:
    words: dict[str, Any] = {}
    for flag, _, text in (pair.partition("=") for pair in pairs):
        word = flag.replace("-", "_")
        if word in words and word not in REPEATED:
            sys.exit(f"error: {flag}: is given twice")
        words[word] = [*words.get(word, []), text] if word in REPEATED else text
    return words


def value(policies: DataFrame, words: dict[str, Any], key: str, shown: list[str]) -> DataFrame:
    """`key` is the column of ids."""

    def value_partition(batches: Iterator[pa.RecordBatch]) -> Iterator[pa.RecordBatch]:
        warnings.simplefilter("ignore", viager.Note)
        for batch in batches:
            found = viager.value(batch, skip_refused=True, threads=1, **words)
            yield from found.select([*shown, "refused"]).add_column(0, "id", batch[key]).to_batches()

    fields = [f"id {policies.schema[key].dataType.simpleString()}", *(f"`{name}` double" for name in shown)]
    return policies.mapInArrow(value_partition, ", ".join([*fields, "refused string"]))


def run(spark: SparkSession, arguments: argparse.Namespace) -> int:
    """Writes the results, and counts the policies that were refused."""
    asked = arguments.figures.replace("-", "_").split(",")
    words = keywords(arguments.words) | {"figures": asked}
    policies = spark.read.parquet(arguments.policies).drop(*arguments.ignore)
    if arguments.id not in policies.columns:
        sys.exit(f"error: the portfolio needs a column `{arguments.id}`, as Spark keeps no order of rows")

    # A fault of the basis or of the columns, or a note on them, is told once here and not by every task.
    headings = viager.value(to_arrow_schema(policies.schema).empty_table(), **words).column_names
    unasked = {"id", "premium", "pv_benefits", "reserve"} - set(asked)
    shown = [name for name in headings if name not in unasked]
    if arguments.partitions:
        policies = policies.repartition(arguments.partitions)
    value(policies, words, arguments.id, shown).write.parquet(arguments.results)

    results = spark.read.parquet(arguments.results)
    bad = results.where("refused is not null")
    for row in bad.head(MOST_TOLD):
        print(f"error: policy {row.id}: {row.refused}", file=sys.stderr)
    refused: int = bad.count()
    print(f"{results.count()} rows read, {refused} refused", file=sys.stderr)
    return refused


def main() -> None:
    arguments = read_arguments()
    with SparkSession.builder.appName("viager").getOrCreate() as spark:
        try:
            sys.exit(1 if run(spark, arguments) else 0)
        except viager.Error as refusal:
            sys.exit(f"error: {refusal}")


if __name__ == "__main__":
    main()
