"""Values a Parquet portfolio on Apache Spark, and writes id, the figures and `refused` as Parquet.

Each column of the portfolio is `id`, a word of the vocabulary, or named by --ignore.
"""

import argparse
import sys
from collections.abc import Iterator
from pathlib import Path

import pyarrow as pa
import viager_arrow
from pyspark import SparkFiles
from pyspark.sql import DataFrame, SparkSession
from viager_arrow import Basis, Refused, Vocabulary


def read_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("policies", help="a Parquet file or folder")
    parser.add_argument("results", help="the folder to make")
    parser.add_argument("words", nargs="+", metavar="WORD=TEXT", help="the basis, as in mortality=sult interest=5%%")
    parser.add_argument("--dist", type=Path, required=True, help="the folder that `cargo xtask dist` lays out")
    parser.add_argument("--figures", default="premium,pv_benefits,reserve")
    parser.add_argument("--ignore", nargs="+", default=[], metavar="COLUMN")
    parser.add_argument("--partitions", type=int, help="default: as Spark splits the input")
    arguments = parser.parse_args()
    if not all("=" in pair for pair in arguments.words):
        parser.error("the basis is given as WORD=TEXT")
    return arguments


def value(
    policies: DataFrame, library: str, vocabulary: Vocabulary, words: dict[str, str], figures: list[str]
) -> DataFrame:
    """`library` is the name of a file that has been added to the job."""

    def value_partition(batches: Iterator[pa.RecordBatch]) -> Iterator[pa.RecordBatch]:
        with Basis(Path(SparkFiles.get(library)), vocabulary, words) as basis:
            for batch in batches:
                found = basis.value(batch.drop_columns("id"), figures)
                yield pa.record_batch([batch["id"], *found], names=["id", *figures, "refused"])

    fields = [f"id {policies.schema['id'].dataType.simpleString()}", *(f"{name} double" for name in figures)]
    return policies.mapInArrow(value_partition, ", ".join([*fields, "refused string"]))


def run(spark: SparkSession, arguments: argparse.Namespace) -> int:
    """Writes the results, and counts the policies that were refused."""
    words = dict(pair.split("=", 1) for pair in arguments.words)
    figures = arguments.figures.replace("-", "_").split(",")
    library = (arguments.dist / "lib/libviager.so").resolve()
    vocabulary = Vocabulary(arguments.dist / "include/viager.h")
    policies = spark.read.parquet(arguments.policies).drop(*arguments.ignore)
    if "id" not in policies.columns:
        raise Refused("the portfolio needs a column `id`, as Spark keeps no order of rows")

    # A fault of the basis or of the columns is told once here, and not by every task.
    with Basis(library, vocabulary, words) as basis:
        blanks = {word: pa.array([None], pa.float64()) for word in policies.columns if word != "id"}
        basis.value(pa.record_batch(blanks), figures)
        for note in basis.notes():
            print(f"note: {note}", file=sys.stderr)

    spark.sparkContext.addFile(str(library))
    spark.sparkContext.addPyFile(viager_arrow.__file__)
    if arguments.partitions:
        policies = policies.repartition(arguments.partitions)
    value(policies, library.name, vocabulary, words, figures).write.parquet(arguments.results)

    counts = spark.read.parquet(arguments.results).groupBy("refused").count().collect()
    for reason, count in sorted(counts, key=lambda row: row[0] or ""):
        print(f"{count} refused: {reason}" if reason else f"{count} valued", file=sys.stderr)
    return sum(count for reason, count in counts if reason)


def main() -> None:
    arguments = read_arguments()
    with SparkSession.builder.appName("viager").getOrCreate() as spark:
        try:
            sys.exit(1 if run(spark, arguments) else 0)
        except Refused as refusal:
            sys.exit(f"error: {refusal}")


if __name__ == "__main__":
    main()
