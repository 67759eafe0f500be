"""Values a Parquet portfolio on Apache Spark, and writes id, the figures and `refused` as Parquet.

The columns are read as `viager value` reads them, with all that a basis file says.
"""

import argparse
import sys
from collections.abc import Iterator
from pathlib import Path

import pyarrow as pa
import viager_arrow
from pyspark import SparkFiles
from pyspark.sql import DataFrame, SparkSession
from pyspark.sql.pandas.types import to_arrow_schema
from viager_arrow import Batch, Pairs, Refused

MOST_TOLD = 20


def read_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("policies", help="a Parquet file or folder")
    parser.add_argument("results", help="the folder to make")
    parser.add_argument("words", nargs="+", metavar="WORD=TEXT", help="the basis, as in mortality=sult interest=5%%")
    parser.add_argument("--dist", type=Path, required=True, help="the folder that `cargo xtask dist` lays out")
    parser.add_argument("--figures", default="premium,pv_benefits,reserve")
    parser.add_argument("--ignore", nargs="+", default=[], metavar="COLUMN")
    parser.add_argument("--id", default="id", metavar="COLUMN", help="the column that names each policy")
    parser.add_argument("--partitions", type=int, help="default: as Spark splits the input")
    arguments = parser.parse_args()
    if not all("=" in pair for pair in arguments.words):
        parser.error("the basis is given as WORD=TEXT")
    return arguments


def value(policies: DataFrame, library: str, words: Pairs, asked: list[str], key: str, shown: list[str]) -> DataFrame:
    """`library` is the name of a file that has been added to the job. `key` is the column of ids."""

    def value_partition(batches: Iterator[pa.RecordBatch]) -> Iterator[pa.RecordBatch]:
        with Batch(Path(SparkFiles.get(library)), words, asked) as valuer:
            for batch in batches:
                found = valuer.value(batch)
                yield pa.record_batch({"id": batch[key], **{name: found[name] for name in [*shown, "refused"]}})

    fields = [f"id {policies.schema[key].dataType.simpleString()}", *(f"`{name}` double" for name in shown)]
    return policies.mapInArrow(value_partition, ", ".join([*fields, "refused string"]))


def run(spark: SparkSession, arguments: argparse.Namespace) -> int:
    """Writes the results, and counts the policies that were refused."""
    words = [(word, text) for word, _, text in (pair.partition("=") for pair in arguments.words)]
    asked = arguments.figures.replace("-", "_").split(",")
    library = (arguments.dist / "lib/libviager.so").resolve()
    policies = spark.read.parquet(arguments.policies).drop(*arguments.ignore)
    if arguments.id not in policies.columns:
        raise Refused(f"the portfolio needs a column `{arguments.id}`, as Spark keeps no order of rows")

    # A fault of the basis or of the columns is told once here, and not by every task.
    with Batch(library, words, asked) as valuer:
        headings = valuer.value(pa.RecordBatch.from_pylist([], to_arrow_schema(policies.schema)))
        for note in valuer.notes:
            print(f"note: {note}", file=sys.stderr)
    unasked = {"premium", "pv_benefits", "reserve", "refused"} - set(asked)
    shown = [name for name in headings if name not in unasked]

    spark.sparkContext.addFile(str(library))
    spark.sparkContext.addPyFile(viager_arrow.__file__)
    if arguments.partitions:
        policies = policies.repartition(arguments.partitions)
    value(policies, library.name, words, asked, arguments.id, shown).write.parquet(arguments.results)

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
        except Refused as refusal:
            sys.exit(f"error: {refusal}")


if __name__ == "__main__":
    main()
