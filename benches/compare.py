"""Time viager beside its peers, after checking that they give the same figures. `cargo xtask bench` runs it."""

import argparse
import math
import os
import subprocess
import sys
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path

import polars as pl
from closings import closing, exact, flows, groups, libraries, parquet, ratings, terms
from measure import Command, Cost, Job, JobFailed, best, cost, output, script
from products import disability, frame, illustration, own_models, solvency
from table import PLAIN_BASIS, TOLERANCE, Bench, Line, check_agree

FIGURES = ["premium", "pv_benefits", "reserve"]


def numbers(command: Command) -> list[float]:
    return [float(word) for word in output(command).split()]


def check_close(work: str, ours: Iterable[float], theirs: Iterable[float]) -> None:
    for mine, other in zip(ours, theirs, strict=True):
        if not math.isclose(mine, other, rel_tol=TOLERANCE):
            sys.exit(f"{work}: viager has {mine}, and the other {other}")


def check_same(policies: Path, ours: Path, theirs: Path, rows: int | None = None) -> None:
    amounts = pl.read_csv(policies, columns=["amount"], n_rows=rows)["amount"]
    other = pl.read_csv(theirs, n_rows=rows).sort("id").select(FIGURES)
    check_agree(theirs.name, pl.read_csv(ours, n_rows=rows), other, amounts)


def files(bench: Bench) -> Iterator[Line]:
    policies, out = bench.policies(bench.rows), bench.scratch
    jobs = {
        "viager": bench.job("viager", "value", policies, *PLAIN_BASIS),
        "Polars": Job(script("baseline", "polars", policies, out / "polars.csv"), out / "polars.csv"),
        "DuckDB": Job(script("baseline", "duckdb", policies, out / "duckdb.csv"), out / "duckdb.csv"),
        "one thread": bench.job("one", "value", policies, *PLAIN_BASIS, threads=1),
    }
    costs = best(jobs, bench.runs)
    ours, work = costs.pop("viager"), f"{bench.rows:,} policies, CSV to CSV"
    for name, target, floor in (("Polars", 2.5, 1.85), ("DuckDB", 2.5, None), ("one thread", 1.7, None)):
        check_same(policies, jobs["viager"].results, jobs[name].results)
        ratio = costs[name].seconds / ours.seconds
        yield Line(work, name, f"{ours}; {costs[name]}", ratio, target, floor, (ours.mebibytes, 64))
    for job in jobs.values():
        job.results.unlink()


def pipe(bench: Bench) -> Iterator[Line]:
    def piped(copies: int) -> Cost:
        repeat = 'cat "$0"; for _ in $(seq 2 "$1"); do tail -n +2 "$0"; done'
        command = ["sh", "-c", repeat, str(bench.policies(bench.rows)), str(copies)]
        value = [bench.programs / "viager", "value", "-", *PLAIN_BASIS, "--threads", 2]
        with subprocess.Popen(command, stdout=subprocess.PIPE) as feed:
            return cost(value, feed.stdout.fileno() if feed.stdout else None)

    short, long = piped(1), piped(10)
    work, memory = f"{10 * bench.rows:,} policies through a pipe", (long.mebibytes, 1.1 * short.mebibytes)
    yield Line(work, "a tenth as many", f"{long}; {short}", short.seconds / long.seconds, 1 / 11, memory=memory)


def batch(bench: Bench) -> Iterator[Line]:
    """A tenth of the policies: NumPy is faster for each on a million than on ten million."""
    policies, results = bench.policies(bench.rows // 10), bench.scratch / "batch.csv"
    work = "Batch in memory, validated"
    ours, stream, *sums = numbers([bench.programs / "batch", policies])
    numpy = float(output(script("baseline", "numpy", policies)).split()[0])
    output(script("baseline", "polars", policies, results))
    check_close(work, sums, pl.read_csv(results)[FIGURES].sum().row(0))
    for name, theirs, *goals in (("NumPy", numpy, 8, 7.88), ("only streaming the bytes", stream, 1 / 2, 1 / 2.86)):
        yield Line(work, name, f"{ours:.1f} ns; {theirs:.1f} ns", theirs / ours, goals[0], goals[1])


def calls(bench: Bench) -> Iterator[Line]:
    works = (("One annuity through C", 10, 15.3), ("One premium and reserve through C", 30, 42))
    programs = ([bench.programs / "c_call"], script("c_call_peer"))
    printed = (output(program).splitlines() for program in programs)
    for (work, target, floor), *lines in zip(works, *printed, strict=True):
        (ours, *our_figures), (theirs, *their_figures) = (map(float, line.split()) for line in lines)
        check_close(work, our_figures, their_figures)
        yield Line(work, "pyliferisk", f"{ours:.1f} ns; {theirs:.0f} ns", theirs / ours, target, floor)


def mix(bench: Bench) -> Iterator[Line]:
    folder, rows = bench.scratch / "mix", bench.rows // 5
    prepared, summed = numbers([bench.programs / "mix", folder, rows])
    measures = f"{prepared:,.0f} ns; {summed:,.0f} ns"
    yield Line("A real mix, in memory", "the recursion alone", measures, summed / prepared)

    jobs = {
        "mix": bench.job("mix", "value", folder / "policies.csv", "--basis", folder / "basis.toml"),
        "plain": bench.job("plain", "value", bench.policies(rows), *PLAIN_BASIS),
    }
    ours, plain = best(jobs, bench.runs).values()
    checked = min(rows, pl.read_csv(folder / "summed.csv").height)
    check_same(folder / "policies.csv", jobs["mix"].results, folder / "summed.csv", checked)
    work = f"A real mix, {rows:,} policies, CSV to CSV"
    yield Line(work, "the plain file", f"{ours}; {plain}", plain.seconds / ours.seconds, 1 / 3)


def projection(bench: Bench) -> Iterator[Line]:
    folder = bench.scratch / "basic-term"
    report = output(script("basic_term", "--profile", "release", "--keep", folder)).splitlines()
    (_, _, *_, lifelib, _), (_, total, *_, ours, _) = report[0].split(), report[1].split()
    numpy_total, each, shared = numbers(script("basic_term_numpy", folder))
    output(script("basic_term", "--profile", "release", "--model", "BasicTerm_ME"))
    check_close("BasicTerm_M", [float(total)], [numpy_total])
    others = (("NumPy", 1e3 * each, 20), ("NumPy, sharing projections", 1e3 * shared, 1), ("lifelib", lifelib, None))
    for name, theirs, target in others:
        measures = f"{float(ours):.1f} ms; {float(theirs):.1f} ms"
        yield Line("BasicTerm_M, monthly", name, measures, float(theirs) / float(ours), target)


WORK: dict[str, Callable[[Bench], Iterator[Line]]] = {
    work.__name__: work
    for work in (closing, flows, exact, terms, groups, ratings, libraries, parquet)
    + (solvency, disability, own_models, frame, illustration, files, pipe, batch, calls, mix, projection)
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("programs", type=Path, help="the folder with viager and the programs of benches/")
    parser.add_argument("scratch", type=Path, help="a folder for policy files and results")
    parser.add_argument("rows", type=int, help="the size of the plain file; the other files are in proportion")
    parser.add_argument("runs", type=int, help="how often each command is timed")
    parser.add_argument("work", nargs="*", help=f"only these of {', '.join(WORK)}")
    given = parser.parse_args()
    if unknown := set(given.work) - set(WORK):
        parser.error(f"{', '.join(unknown)}: not one of {', '.join(WORK)}")
    if given.rows < 1000 or given.runs < 1:
        parser.error("the least size is 1000 rows and 1 run")
    os.environ["POLARS_MAX_THREADS"] = os.environ["NUMBA_NUM_THREADS"] = "2"
    given.scratch.mkdir(parents=True, exist_ok=True)
    bench = Bench(given.programs, given.scratch, given.rows, given.runs)
    print("| Work | Beside | viager; the other | Times as fast | Target |\n|---|---|---|--:|---|")
    for name in given.work or WORK:
        for line in WORK[name](bench):
            print(line, flush=True)


if __name__ == "__main__":
    try:
        main()
    except JobFailed as failure:
        sys.exit(str(failure))
