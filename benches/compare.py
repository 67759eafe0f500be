"""Time viager beside its peers, after checking that they give the same figures.

python compare.py PROGRAMS SCRATCH ROWS [WORK...]; `cargo xtask bench` runs it.
"""

from __future__ import annotations

import math
import os
import shutil
import subprocess
import sys
import time
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

import polars as pl

HERE = Path(__file__).parent
FIGURES = ["premium", "pv_benefits", "reserve"]
BASIS = ["--mortality", "sult", "--interest", "5%"]
RUNS = 3
Command = Sequence[object]
Line = tuple[str, str, str, str]  # the work, what it stands beside, the two measures, their ratio


@dataclass
class Cost:
    seconds: float
    mebibytes: float

    def __str__(self) -> str:
        return f"{self.seconds:.2f} s, {self.mebibytes:.0f} MiB"


@dataclass
class Bench:
    programs: Path
    scratch: Path
    rows: int

    def policies(self, rows: int) -> Path:
        path = self.scratch / f"policies-{rows}.csv"
        if not path.exists():
            output(baseline("make", path.with_suffix(".part"), rows))
            path.with_suffix(".part").rename(path)
        return path

    def value(self, policies: object, *flags: object) -> Command:
        return [self.programs / "viager", "value", policies, *flags]


def baseline(*arguments: object) -> Command:
    return [sys.executable, HERE / "baseline.py", *arguments]


def output(command: Command) -> str:
    return subprocess.run([str(word) for word in command], check=True, stdout=subprocess.PIPE, text=True).stdout


def cost(command: Command, stdin: int | None = None) -> Cost:
    """GNU time measures the memory: a child of this process would start with this process's peak."""
    start = time.perf_counter()
    timed = [shutil.which("time") or "time", "--format=%M", *map(str, command)]
    done = subprocess.run(timed, stdin=stdin, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True, check=False)
    if done.returncode:
        sys.exit(done.stderr)
    return Cost(time.perf_counter() - start, int(done.stderr.split()[-1]) / 1024)


def best(jobs: dict[str, tuple[Command, Path]]) -> dict[str, Cost]:
    """Runs the jobs in turn, several times, each writing a file that is not there."""
    costs: dict[str, list[Cost]] = {name: [] for name in jobs}
    for _ in range(RUNS):
        for name, (command, results) in jobs.items():
            results.unlink(missing_ok=True)
            os.sync()
            costs[name].append(cost(command))
    return {name: Cost(min(c.seconds for c in runs), max(c.mebibytes for c in runs)) for name, runs in costs.items()}


def check_same(ours: Path, theirs: Path) -> None:
    mine, other = pl.read_csv(ours), pl.read_csv(theirs).sort("id")
    for name in FIGURES:
        if mine.height != other.height or not ((mine[name] - other[name]).abs() <= 1e-6).all():
            sys.exit(f"{theirs.name} has other figures for {name}")


def files(bench: Bench) -> Iterator[Line]:
    policies, out = bench.policies(bench.rows), bench.scratch
    jobs: dict[str, tuple[Command, Path]] = {
        "viager": (bench.value(policies, *BASIS, "--threads", 2, "-o", out / "viager.csv"), out / "viager.csv"),
        "one thread": (bench.value(policies, *BASIS, "--threads", 1, "-o", out / "one.csv"), out / "one.csv"),
        "Polars": (baseline("polars", policies, out / "polars.csv"), out / "polars.csv"),
        "DuckDB": (baseline("duckdb", policies, out / "duckdb.csv"), out / "duckdb.csv"),
    }
    costs = best(jobs)
    ours = costs.pop("viager")
    for name, theirs in costs.items():
        check_same(jobs["viager"][1], jobs[name][1])
        yield f"{bench.rows:,} policies, CSV to CSV", name, f"{ours}; {theirs}", f"{theirs.seconds / ours.seconds:.2f}"
    for _, results in jobs.values():
        results.unlink()


def pipe(bench: Bench) -> Iterator[Line]:
    def piped(copies: int) -> Cost:
        script = 'cat "$0"; for _ in $(seq 2 "$1"); do tail -n +2 "$0"; done'
        with subprocess.Popen(
            ["sh", "-c", script, bench.policies(bench.rows), str(copies)], stdout=subprocess.PIPE
        ) as feed:
            return cost(bench.value("-", *BASIS, "--threads", 2), feed.stdout.fileno() if feed.stdout else None)

    short, long = piped(1), piped(10)
    yield (
        f"{10 * bench.rows:,} policies through a pipe",
        "a tenth as many",
        f"{long}; {short}",
        f"1/{long.seconds / short.seconds:.1f}",
    )


def batch(bench: Bench) -> Iterator[Line]:
    """A million policies, on which NumPy is faster for each than on ten million."""
    policies, results = bench.policies(1_000_000), bench.scratch / "batch.csv"
    ours, stream, *sums = map(float, output([bench.programs / "batch", policies]).split())
    numpy = float(output(baseline("numpy", policies)).split()[0])
    output(baseline("polars", policies, results))
    if not all(
        math.isclose(a, b, rel_tol=1e-11) for a, b in zip(sums, pl.read_csv(results)[FIGURES].sum().row(0), strict=True)
    ):
        sys.exit("the batch call has other figures than the baseline")
    for name, theirs in (("NumPy", numpy), ("only streaming the bytes", stream)):
        yield "Batch in memory, validated", name, f"{ours:.1f} ns; {theirs:.1f} ns", f"{theirs / ours:.2f}"


WORK: dict[str, Callable[[Bench], Iterator[Line]]] = {"files": files, "pipe": pipe, "batch": batch}


def main(programs: str, scratch: str, rows: str, *chosen: str) -> None:
    os.environ["POLARS_MAX_THREADS"] = "2"
    bench = Bench(Path(programs), Path(scratch), int(rows))
    if unknown := set(chosen) - set(WORK):
        sys.exit(f"{', '.join(unknown)}: not one of {', '.join(WORK)}")
    print("| Work | Beside | viager; the other | Times as fast |\n|---|---|---|---|")
    for name in chosen or WORK:
        for line in WORK[name](bench):
            print(f"| {' | '.join(line)} |", flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
