"""Time viager beside its peers, after checking that they give the same figures.

python compare.py PROGRAMS SCRATCH ROWS [WORK...]; `cargo xtask bench` runs it.
"""

import math
import os
import subprocess
import sys
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path

import polars as pl
from measure import Command, Cost, best, cost, output

HERE = Path(__file__).parent
FIGURES = ["premium", "pv_benefits", "reserve"]
BASIS = ["--mortality", "sult", "--interest", "5%"]


@dataclass
class Line:
    """A row of the table. Its ratio and its target say how many times as fast as the other viager is."""

    work: str
    other: str
    measures: str
    ratio: float
    target: float | None = None
    fits_memory: bool = True

    def __str__(self) -> str:
        def times(ratio: float) -> str:
            return f"{ratio:.3g}" if ratio >= 1 else f"1/{1 / ratio:.3g}"

        goal = ""
        if self.target:
            goal = f"{times(self.target)}: {'met' if self.ratio >= self.target and self.fits_memory else 'not met'}"
        return f"| {self.work} | {self.other} | {self.measures} | {times(self.ratio)} | {goal} |"


@dataclass
class Bench:
    programs: Path
    scratch: Path
    rows: int

    def policies(self, rows: int) -> Path:
        path = self.scratch / f"policies-{rows}.csv"
        if not path.exists():
            output(script("baseline", "make", path.with_suffix(".part"), rows))
            path.with_suffix(".part").rename(path)
        return path

    def value(self, policies: object, *flags: object) -> Command:
        return [self.programs / "viager", "value", policies, *flags]

    def job(self, name: str, policies: Path, *flags: object) -> tuple[Command, Path]:
        results = self.scratch / f"{name}.csv"
        return self.value(policies, *flags, "-o", results), results


def script(name: str, *arguments: object) -> Command:
    return [sys.executable, HERE / f"{name}.py", *arguments]


def numbers(command: Command) -> list[float]:
    return [float(word) for word in output(command).split()]


def check_close(work: str, ours: Iterable[float], theirs: Iterable[float]) -> None:
    for mine, other in zip(ours, theirs, strict=True):
        if not math.isclose(mine, other, rel_tol=1e-11):
            sys.exit(f"{work}: viager has {mine}, and the other {other}")


def check_same(ours: Path, theirs: Path, rows: int | None = None) -> None:
    mine, other = pl.read_csv(ours, n_rows=rows), pl.read_csv(theirs).sort("id")
    for name in FIGURES:
        if mine.height != other.height or not ((mine[name] - other[name]).abs() <= 1e-6).all(ignore_nulls=False):
            sys.exit(f"{theirs.name} has other figures for {name}")


def files(bench: Bench) -> Iterator[Line]:
    policies, out = bench.policies(bench.rows), bench.scratch
    jobs = {
        "viager": bench.job("viager", policies, *BASIS, "--threads", 2),
        "Polars": (script("baseline", "polars", policies, out / "polars.csv"), out / "polars.csv"),
        "DuckDB": (script("baseline", "duckdb", policies, out / "duckdb.csv"), out / "duckdb.csv"),
        "one thread": bench.job("one", policies, *BASIS, "--threads", 1),
    }
    costs = best(jobs)
    ours, work = costs.pop("viager"), f"{bench.rows:,} policies, CSV to CSV"
    for name, theirs in costs.items():
        check_same(jobs["viager"][1], jobs[name][1])
        target = 1.7 if name == "one thread" else 2.5
        yield Line(work, name, f"{ours}; {theirs}", theirs.seconds / ours.seconds, target, ours.mebibytes <= 64)
    for _, results in jobs.values():
        results.unlink()


def pipe(bench: Bench) -> Iterator[Line]:
    def piped(copies: int) -> Cost:
        repeat = 'cat "$0"; for _ in $(seq 2 "$1"); do tail -n +2 "$0"; done'
        command = ["sh", "-c", repeat, str(bench.policies(bench.rows)), str(copies)]
        with subprocess.Popen(command, stdout=subprocess.PIPE) as feed:
            return cost(bench.value("-", *BASIS, "--threads", 2), feed.stdout.fileno() if feed.stdout else None)

    short, long = piped(1), piped(10)
    work, same_memory = f"{10 * bench.rows:,} policies through a pipe", long.mebibytes <= 1.1 * short.mebibytes
    yield Line(work, "a tenth as many", f"{long}; {short}", short.seconds / long.seconds, 1 / 11, same_memory)


def batch(bench: Bench) -> Iterator[Line]:
    """A million policies, on which NumPy is faster for each than on ten million."""
    policies, results = bench.policies(1_000_000), bench.scratch / "batch.csv"
    work = "Batch in memory, validated"
    ours, stream, *sums = numbers([bench.programs / "batch", policies])
    numpy = float(output(script("baseline", "numpy", policies)).split()[0])
    output(script("baseline", "polars", policies, results))
    check_close(work, sums, pl.read_csv(results)[FIGURES].sum().row(0))
    for name, theirs, target in (("NumPy", numpy, 8), ("only streaming the bytes", stream, 1 / 2)):
        yield Line(work, name, f"{ours:.1f} ns; {theirs:.1f} ns", theirs / ours, target)


def calls(bench: Bench) -> Iterator[Line]:
    works = (("One annuity through C", 10), ("One premium and reserve through C", 30))
    programs = ([bench.programs / "c_call"], script("c_call_peer"))
    for (work, target), *lines in zip(works, *(output(program).splitlines() for program in programs), strict=True):
        (ours, *our_figures), (theirs, *their_figures) = (map(float, line.split()) for line in lines)
        check_close(work, our_figures, their_figures)
        yield Line(work, "pyliferisk", f"{ours:.1f} ns; {theirs:.0f} ns", theirs / ours, target)


def mix(bench: Bench) -> Iterator[Line]:
    folder, rows = bench.scratch / "mix", bench.rows // 5
    prepared, direct = numbers([bench.programs / "mix", folder, rows])
    measures = f"{prepared:,.0f} ns; {direct:,.0f} ns"
    yield Line("A real mix, in memory", "the Direct engine", measures, direct / prepared, 100)

    jobs = {
        "mix": bench.job("mix", folder / "policies.csv", "--basis", folder / "basis.toml", "--threads", 2),
        "plain": bench.job("plain", bench.policies(rows), *BASIS, "--threads", 2),
    }
    ours, plain = best(jobs).values()
    check_same(jobs["mix"][1], folder / "direct.csv", pl.read_csv(folder / "direct.csv").height)
    work = f"A real mix, {rows:,} policies, CSV to CSV"
    yield Line(work, "the plain file", f"{ours}; {plain}", plain.seconds / ours.seconds, 1 / 3)


def projection(bench: Bench) -> Iterator[Line]:
    folder = bench.scratch / "basic-term"
    report = output(script("basic_term", "--profile", "release", "--keep", folder)).splitlines()
    (_, _, *_, lifelib, _), (_, total, *_, ours, _) = report[0].split(), report[1].split()
    numpy_total, each, shared = numbers(script("basic_term_numpy", folder))
    check_close("BasicTerm_M", [float(total)], [numpy_total])
    others = (("NumPy", 1e3 * each, 20), ("NumPy, sharing projections", 1e3 * shared, None), ("lifelib", lifelib, None))
    for name, theirs, target in others:
        measures = f"{float(ours):.1f} ms; {float(theirs):.1f} ms"
        yield Line("BasicTerm_M, monthly", name, measures, float(theirs) / float(ours), target)


WORK: dict[str, Callable[[Bench], Iterator[Line]]] = {
    work.__name__: work for work in (files, pipe, batch, calls, mix, projection)
}


def main(programs: str, scratch: str, rows: str, *chosen: str) -> None:
    os.environ["POLARS_MAX_THREADS"] = "2"
    bench = Bench(Path(programs), Path(scratch), int(rows))
    if unknown := set(chosen) - set(WORK):
        sys.exit(f"{', '.join(unknown)}: not one of {', '.join(WORK)}")
    print("| Work | Beside | viager; the other | Times as fast | Target |\n|---|---|---|--:|---|")
    for name in chosen or WORK:
        for line in WORK[name](bench):
            print(line, flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
