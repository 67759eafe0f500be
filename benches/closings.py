"""The rows on a realistic closing, and on the features that make one slow or large."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np
import polars as pl
import reference
from measure import Job, JobFailed, best, cost, output, script
from table import PLAIN_BASIS, Bench, Line, check_agree

BASIS = ["--basis", reference.CLOSING / "basis.toml"]
RESERVES = ["reserve", "reserve_deaths", "reserve_longevity", "reserve_rates"]
FIGURES = {name: name for name in ("premium", "pv_benefits", "reserve")}


def book(bench: Bench) -> Path:
    return bench.made_by("closing/rival", bench.rows // 10)


def rival(bench: Bench, work: str, policies: Path) -> Job:
    results = bench.scratch / "rival.csv"
    return Job(script("closing/rival", work, policies, results), results, times_itself=True)


def amounts(policies: Path) -> pl.Series:
    return pl.read_csv(policies, columns=["amount"])["amount"]


def closing(bench: Bench) -> Iterator[Line]:
    policies, work = book(bench), f"A closing with three shocks, {bench.rows // 10:,} policies, CSV to CSV"
    jobs = {"viager": bench.job("closing", "value", policies, *BASIS), "rival": rival(bench, "value", policies)}
    ours, theirs = best(jobs, bench.runs).values()
    mine, other = (pl.read_csv(job.results) for job in jobs.values())
    check_agree(work, mine, other.select("id", *RESERVES), amounts(policies))
    ratio = theirs.seconds / ours.seconds
    yield Line(work, "Polars and Numba", f"{ours}; {theirs}", ratio, 3, memory=(ours.mebibytes, 64))


def flows(bench: Bench) -> Iterator[Line]:
    policies, work = book(bench), "The same closing, projected by month"
    job = bench.job("flows", "project", policies, *BASIS, "--every", "month")
    jobs = {"viager": job, "rival": rival(bench, "project", policies)}
    ours, theirs = best(jobs, bench.runs).values()
    mine, other = (pl.read_csv(job.results, infer_schema_length=None) for job in jobs.values())
    # viager stops at the last payment, and the rival goes on with zeros.
    mine = other.select("month").join(mine, on="month", how="full", coalesce=True).sort("month").fill_null(0)
    check_agree(work, mine, other, pl.Series([amounts(policies).sum()] * other.height))
    ratio = theirs.seconds / ours.seconds
    yield Line(work, "Polars and Numba", f"{ours}; {theirs}", ratio, 2, memory=(ours.mebibytes, 64))


def exact(bench: Bench) -> Iterator[Line]:
    policies, work = book(bench), "The closing with exact ages, monthly lapses and Zillmer surrenders"
    flags = ["--age-rule", "exact", "--valuation", "lapse_frequency=12", "--zillmer", "2.5%"]
    jobs = {"exact": bench.job("exact", "value", policies, *BASIS, *flags)}
    ours, theirs = best(jobs | {"closing": bench.job("closing", "value", policies, *BASIS)}, bench.runs).values()
    first = pl.read_csv(policies, n_rows=20, schema_overrides=dict.fromkeys(reference.DATES, pl.Date))
    sample = pl.DataFrame([reference.spelled_out(policy, bench.scratch) for policy in first.to_dicts()])
    sample = sample.with_columns(valuation_lapse_frequency=12, zillmer=pl.lit("2.5%"), shock=pl.lit("longevity=20%"))
    figures = {"reserve": "reserve", "gross_reserve_shocked": "reserve_longevity"}
    reference.check(work, jobs["exact"].results, sample, figures)
    yield Line(work, "the closing", f"{ours}; {theirs}", theirs.seconds / ours.seconds, 1 / 4)


def terms(bench: Bench) -> Iterator[Line]:
    """New endowments, no two of the same age."""
    count, work = bench.rows // 100, "Monthly lapses and surrenders on one basis, term 40"
    basis = {"mortality": "sult", "interest": "3%", "lapses": "5%", "lapse_frequency": "12", "surrender": "95%"}
    flags = [f"--{word.replace('_', '-')}={cell}" for word, cell in basis.items()]
    lives = pl.DataFrame({"id": np.arange(count), "age": np.random.default_rng(1).uniform(20, 50, count)})
    books = {n: lives.with_columns(product=pl.lit("endowment"), term=n, amount=100_000, duration=0) for n in (40, 10)}
    jobs = {}
    for term, policies in books.items():
        policies.write_csv(path := bench.scratch / f"term-{term}.csv")
        jobs[str(term)] = bench.job(f"term-{term}-figures", "value", path, *flags)
    long, short = best(jobs, bench.runs).values()
    for policies, job in zip(books.values(), jobs.values(), strict=True):
        sample = policies.head(3).with_columns(**{word: pl.lit(cell) for word, cell in basis.items()})
        reference.check(work, job.results, sample, FIGURES)
    yield Line(f"{work}, {count:,} policies", "term 10", f"{long}; {short}", short.seconds / long.seconds, 1 / 4.5)


def groups(bench: Bench) -> Iterator[Line]:
    """The cap is on the address space, which is more than the memory that is used."""
    count = min(bench.rows // 100, 100_000)
    work = f"The closing in {count:,} groups, under a cap of 512 MiB"
    path, totals = bench.scratch / "grouped.csv", bench.scratch / "totals.csv"
    policies = pl.read_csv(book(bench), infer_schema=False).with_columns(group=pl.col("id").cast(pl.Int64) % count)
    policies.write_csv(path)
    job = bench.job("groups", "value", path, *BASIS, "--group-by", "group", "--totals", totals)
    capped = Job(["sh", "-c", f'ulimit -v {512 * 1024}; exec "$@"', "sh", *job.command], job.results)
    try:
        ours, theirs = best(
            {"groups": capped, "none": bench.job("closing", "value", path, *BASIS)}, bench.runs
        ).values()
    except JobFailed as failure:
        yield Line(work, "no groups", f"failed: {str(failure).splitlines()[0]}", None, memory=(float("inf"), 512))
        return
    cost((peer := rival(bench, "value", book(bench))).command)
    other = pl.read_csv(peer.results).with_columns(policies["group"], amounts(path))
    other = other.group_by("group").agg(pl.col("amount", *RESERVES).sum()).sort("group")
    mine = pl.read_csv(totals, infer_schema=False).select("group", *RESERVES).cast(pl.Float64, strict=False)
    check_agree(work, mine.drop_nulls("group").sort("group"), other.select(RESERVES), other["amount"])
    yield Line(work, "no groups", f"{ours}; {theirs}", theirs.seconds / ours.seconds, memory=(ours.mebibytes, 512))


def ratings(bench: Bench) -> Iterator[Line]:
    count, path = bench.rows // 10, bench.scratch / "rated.csv"
    work = f"{count:,} plain policies, each with its own rating, on eight threads"
    plain = bench.policies(count)
    policies = pl.read_csv(plain).with_columns(rating=np.random.default_rng(1).uniform(0.5, 3, count).round(4))
    policies.write_csv(path)
    files = {"rated": path, "plain": plain}
    jobs = {name: bench.job(f"{name}-figures", "value", file, *PLAIN_BASIS, threads=8) for name, file in files.items()}
    ours, theirs = best(jobs, bench.runs).values()
    sample = policies.head(20).with_columns(mortality=pl.lit("sult"), interest=pl.lit("5%"))
    reference.check(work, jobs["rated"].results, sample, FIGURES)
    yield Line(work, "no ratings", f"{ours}; {theirs}", theirs.seconds / ours.seconds, memory=(ours.mebibytes, 128))


def libraries(bench: Bench) -> Iterator[Line]:
    policies, work = book(bench), "The closing from a C program, on one thread"
    basis, totals = BASIS[1], bench.scratch / "c-totals.txt"
    command = ["sh", "-c", 'exec "$@" > "$0"', totals, bench.programs / "closing", basis, policies]
    jobs = {"C": Job(command, totals), "viager": bench.job("closing", "value", policies, *BASIS, threads=1)}
    ours, theirs = best(jobs, bench.runs).values()
    sums = dict(line.split(" ", 1) for line in totals.read_text().splitlines())
    mine = pl.DataFrame({name: [float(sums[name])] for name in RESERVES})
    other = pl.read_csv(jobs["viager"].results).select(RESERVES).sum()
    check_agree(work, mine, other, pl.Series([amounts(policies).sum()]))
    yield Line(work, "the command line", f"{ours}; {theirs}", theirs.seconds / ours.seconds, 1)

    one = min(float(output([bench.programs / "c_named", basis])) for _ in range(bench.runs)) / 1000
    each = 1e6 * theirs.seconds / (bench.rows // 10)
    yield Line("One policy of it by named values", "a row of the file", f"{one:.1f} µs; {each:.1f} µs", each / one)


def parquet(bench: Bench) -> Iterator[Line]:
    books = ("The closing", book(bench), BASIS), ("Plain policies", bench.policies(bench.rows), PLAIN_BASIS)
    for name, text, basis in books:
        work, packed = f"{name}, from Parquet", text.with_suffix(".parquet")
        pl.read_csv(text, try_parse_dates=True).write_parquet(packed, compression="snappy")
        jobs = {file.suffix: bench.job(f"from{file.suffix}", "value", file, *basis) for file in (packed, text)}
        ours, theirs = best(jobs, bench.runs).values()
        mine, other = (pl.read_csv(job.results).select("id", "pv_benefits", "reserve") for job in jobs.values())
        check_agree(work, mine, other, amounts(text))
        yield Line(work, "from CSV", f"{ours}; {theirs}", theirs.seconds / ours.seconds, 1)
