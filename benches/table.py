"""What the rows of the benchmark's table share: their layout, their files, and the check that figures agree."""

import sys
from dataclasses import dataclass
from pathlib import Path

import polars as pl
from measure import Job, output, script

PLAIN_BASIS = ["--mortality", "sult", "--interest", "5%"]
TOLERANCE = 1e-11


@dataclass
class Line:
    """A row of the table. Each ratio says how many times as fast as the other viager is."""

    work: str
    other: str
    measures: str
    ratio: float | None
    target: float | None = None
    floor: float | None = None  # a ratio that has been reached, and must not be lost
    memory: tuple[float, float] | None = None  # the MiB that viager took, and those that it may take

    def __str__(self) -> str:
        def times(ratio: float) -> str:
            return f"{ratio:.3g}" if ratio >= 1 else f"1/{1 / ratio:.3g}"

        ratios = (("", self.target), ("floor ", self.floor))
        goals = [(name + times(least), (self.ratio or 0) >= least) for name, least in ratios if least]
        if self.memory:
            goals.append((f"{self.memory[1]:.0f} MiB", self.memory[0] <= self.memory[1]))
        verdicts = "; ".join(f"{goal}: {'met' if is_met else 'not met'}" for goal, is_met in goals)
        return (
            f"| {self.work} | {self.other} | {self.measures} | {times(self.ratio) if self.ratio else ''} | {verdicts} |"
        )


@dataclass
class Bench:
    programs: Path
    scratch: Path
    rows: int
    runs: int

    def made_by(self, maker: str, rows: int) -> Path:
        """The policy file that a script makes. It is kept for the next run."""
        path = self.scratch / f"{maker.replace('/', '-')}-{rows}.csv"
        if not path.exists():
            output(script(maker, "make", path.with_suffix(".part"), rows))
            path.with_suffix(".part").rename(path)
        return path

    def policies(self, rows: int) -> Path:
        return self.made_by("baseline", rows)

    def job(self, name: str, *arguments: object, threads: int = 2) -> Job:
        results = self.scratch / f"{name}.csv"
        return Job([self.programs / "viager", *arguments, "--threads", threads, "-o", results], results)


def check_agree(
    work: str, ours: pl.DataFrame, theirs: pl.DataFrame, amounts: pl.Series, tolerance: float = TOLERANCE
) -> None:
    """Every column of theirs, row by row, is within the tolerance times that row's amount. A blank never agrees."""
    if not ours.height == theirs.height == len(amounts) > 0:
        sys.exit(f"{work}: viager has {ours.height} rows, and the other {theirs.height}, of {len(amounts)}")
    for name in theirs.columns:
        is_near = ((ours[name] - theirs[name]).abs() <= tolerance * amounts).fill_null(False)
        if not is_near.all():
            row = (~is_near).arg_true()[0]
            sys.exit(f"{work}: {name} of row {row + 1} is {ours[name][row]} in viager, and {theirs[name][row]}")
