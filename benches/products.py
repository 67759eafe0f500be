"""The rows on capital, on a model of states, on an illustration and on the Python package."""

import re
import time
from collections.abc import Iterator
from io import StringIO

import polars as pl
import reference
import viager
from closings import BASIS, amounts, book
from measure import Job, best, output, script
from table import Bench, Line, check_agree


def solvency(bench: Bench) -> Iterator[Line]:
    policies, work = book(bench), "Solvency II on the closing"
    jobs = {"solvency": bench.job("solvency", "solvency", policies, *BASIS, "--detail")}
    ours, theirs = best(jobs | {"closing": bench.job("closing", "value", policies, *BASIS)}, bench.runs).values()
    alone = bench.job("solvency-alone", "solvency", policies, *BASIS, "--detail", threads=1)
    best({"alone": alone}, 1)
    mine = pl.read_csv(jobs["solvency"].results).sort("risk")
    check_agree(work, mine, pl.read_csv(alone.results).sort("risk").select("capital"), mine["capital"], 0)
    other = pl.read_csv(StringIO(output(script("closing/solvency", policies)))).sort("risk")
    check_agree(work, mine, other.select("capital"), other["capital"].abs(), 1e-9)
    yield Line(
        work, "the closing", f"{ours}; {theirs}", theirs.seconds / ours.seconds, 1 / 4, memory=(ours.mebibytes, 64)
    )


def disability(bench: Bench) -> Iterator[Line]:
    """The rival's steps leave it up to 1e-8 of the amount off."""
    count, results = bench.rows // 100, bench.scratch / "rival.csv"
    policies, work = bench.made_by("disability/stepper", count), f"{count:,} monthly disability policies with recovery"
    jobs = {
        "viager": bench.job(
            "disability", "value", policies, "--basis", reference.CLOSING.parent / "disability/basis.toml"
        ),
        "rival": Job(script("disability/stepper", "value", policies, results), results, times_itself=True),
    }
    ours, theirs = best(jobs, bench.runs).values()
    mine, other = (pl.read_csv(job.results) for job in jobs.values())
    check_agree(work, mine, other, amounts(policies), 1e-8)
    yield Line(work, "Polars and Numba", f"{ours}; {theirs}", theirs.seconds / ours.seconds, 1)


def own_models(bench: Bench) -> Iterator[Line]:
    """No two policies can share the model's solution, so none must be kept."""
    count, basis = bench.rows // 1000, bench.scratch / "own-models.toml"
    usual = (reference.CLOSING.parent / "disability/basis.toml").read_text()
    basis.write_text(re.sub("healthy.dead = .*", 'healthy.dead = "mortality"', usual, count=1))
    policies = pl.read_csv(bench.made_by("disability/stepper", bench.rows // 100), n_rows=count)
    table, factor = f"{reference.CLOSING / 'mortality.csv'}#column=Men", 1 + pl.col("id") / count
    columns = {
        "tables": {"mortality": pl.format("{}&qx_factor={}", pl.lit(table), factor)},
        "factors": {"mortality": pl.lit(table), "qx_factor": factor},
    }
    jobs = {}
    for name, own in columns.items():
        policies.with_columns(**own).write_csv(path := bench.scratch / f"own-{name}.csv")
        jobs[name] = bench.job(name, "value", path, "--basis", basis)
    ours, theirs = best(jobs, bench.runs).values()
    work = f"{count:,} disability policies, each with its own table"
    mine, other = (pl.read_csv(job.results).select("reserve") for job in jobs.values())
    check_agree(work, mine, other, policies["amount"])
    yield Line(work, "its own factor", f"{ours}; {theirs}", theirs.seconds / ours.seconds, memory=(ours.mebibytes, 128))


def illustration(bench: Bench) -> Iterator[Line]:
    work = "A 40-year illustration through C"
    ours, theirs, *reserves = map(
        float, output([bench.programs / "c_illustration", reference.CLOSING / "curve.csv"]).split()
    )
    mine, other = (pl.DataFrame({"reserve": [reserve]}) for reserve in reserves)
    check_agree(work, mine, other, pl.Series([100_000]))
    yield Line(work, "one valuation", f"{ours / 1000:.1f} µs; {theirs / 1000:.1f} µs", theirs / ours, 1 / 5)


def frame(bench: Bench) -> Iterator[Line]:
    policies, work = book(bench), "The closing as a Polars frame, in Python"
    job, given, seconds = (
        bench.job("closing", "value", policies, *BASIS),
        pl.read_csv(policies, try_parse_dates=True),
        [],
    )
    for _ in range(bench.runs):
        start = time.perf_counter()
        found = viager.value(given, basis=BASIS[1], threads=2)
        seconds.append(time.perf_counter() - start)
    theirs = best({"file": job}, bench.runs)["file"]
    check_agree(work, found, pl.read_csv(job.results, infer_schema_length=None), amounts(policies), 0)
    yield Line(work, "CSV to CSV", f"{min(seconds):.2f} s; {theirs}", theirs.seconds / min(seconds), 1)
