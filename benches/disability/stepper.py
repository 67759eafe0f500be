"""What a capable actuary would write instead of viager for basis.toml: Polars for the files, Numba for a monthly loop.

python stepper.py make FILE ROWS   write policies with exact ages, of which one in twenty is sick
python stepper.py value FILE OUT   each policy's reserve

Kolmogorov's forward equations take one Runge-Kutta step a month. The last line on standard error is the seconds from
reading to writing.
"""

from __future__ import annotations

import sys
import time

import numba
import numpy as np
import polars as pl
from numpy.typing import NDArray

Numbers = NDArray[np.float64]
Forces = tuple[float, float, float]
HALF_MONTH = (1.148 ** (1 / 24), 0.871 ** (1 / 24), 1.091 ** (1 / 24))


def make(path: str, rows: str) -> None:
    count, random = int(rows), np.random.default_rng(1)
    term, amount = random.choice([10, 15, 20, 25], count), 1000 * random.integers(10, 60, count)
    columns = {
        "id": np.arange(1, count + 1),
        "age": random.uniform(30, 45, count).round(3),
        "term": term,
        "duration": random.integers(0, 365 * term) / 365,
        "amount": amount,
        "charged_premium": np.round(amount * 0.003, 2),
        "state": np.where(random.random(count) < 0.05, "sick", "healthy"),
    }
    pl.DataFrame(columns).write_csv(path)


@numba.njit(fastmath=True, inline="always")
def growth(years: float) -> Forces:
    return 1.148**years, 0.871**years, 1.091**years


@numba.njit(fastmath=True, inline="always")
def later(powers: Forces, factors: Forces) -> Forces:
    return powers[0] * factors[0], powers[1] * factors[1], powers[2] * factors[2]


@numba.njit(fastmath=True, inline="always")
def slopes(powers: Forces, healthy: float, sick: float) -> tuple[float, float]:
    falls_ill, recovers, dies = 4e-4 + 3.47e-6 * powers[0], 13.58 * powers[1], 5e-4 + 7.58e-5 * powers[2]
    moved = falls_ill * healthy - recovers * sick
    return -moved - dies * healthy, moved - 1.4 * dies * sick


@numba.njit(fastmath=True)
def reserve_of(policy: Numbers, half_month: Forces, monthly_discount: float) -> float:
    age, term, duration, amount, premium, sick = policy
    healthy, first, end = 1 - sick, int(12 * duration + 1e-9) + 1, int(12 * term)
    step = first / 12 - duration
    reserve = -premium * healthy if step > 1 / 12 - 1e-9 else 0.0
    start, half, discount = growth(age + duration), growth(step / 2), 1.03**-step
    for month in range(first, end + 1):
        middle, alive = later(start, half), healthy + sick
        finish = later(middle, half)
        a, b = slopes(start, healthy, sick)
        c, d = slopes(middle, healthy + step / 2 * a, sick + step / 2 * b)
        e, f = slopes(middle, healthy + step / 2 * c, sick + step / 2 * d)
        g, h = slopes(finish, healthy + step * e, sick + step * f)
        healthy, sick = healthy + step / 6 * (a + 2 * (c + e) + g), sick + step / 6 * (b + 2 * (d + f) + h)
        paid = amount * (sick / 12 + 2.5 * (alive - healthy - sick))
        reserve += discount * (paid - (premium * healthy if month < end else 0.0))
        start, half, step, discount = finish, half_month, 1 / 12, discount * monthly_discount
    return float(reserve)


@numba.njit(parallel=True, cache=True)
def run(policies: Numbers) -> Numbers:
    reserves = np.empty(len(policies))
    for row in numba.prange(len(policies)):
        reserves[row] = reserve_of(policies[row], HALF_MONTH, 1.03 ** (-1 / 12))
    return reserves


def value(path: str, out: str) -> None:
    run(np.empty((0, 6)))
    started = time.perf_counter()
    file = pl.read_csv(path)
    numbers = file.select("age", "term", "duration", "amount", "charged_premium", pl.col("state") == "sick")
    pl.DataFrame({"id": file["id"], "reserve": run(numbers.cast(pl.Float64).to_numpy(order="c"))}).write_csv(out)
    print(time.perf_counter() - started, file=sys.stderr)


if __name__ == "__main__":
    (make if sys.argv[1] == "make" else value)(*sys.argv[2:])
