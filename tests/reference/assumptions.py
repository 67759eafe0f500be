"""The mortality, discount, lapses and expenses of a row, under a shock or none, as the manual defines them."""

from __future__ import annotations

import csv
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from functools import cache
from math import floor
from pathlib import Path

import oracle
from contract import Row, number, real
from mpmath import exp, log, mpf

Function = Callable[[Fraction], mpf]
Shock = dict[str, mpf]


@dataclass
class Assumptions:
    survival: list[Function]  # of each life, from issue
    discount: Function
    breaks: list[Fraction]  # where the forces of mortality and interest may jump, besides anniversaries
    lapses: list[mpf]
    lapse_frequency: int

    def lapse_rate(self, date: Fraction) -> mpf:
        """The chance of a lapse on this date. Those of a year compound to its rate."""
        year = floor(date - Fraction(1, self.lapse_frequency))
        return 1 - (1 - self.lapses[min(year, len(self.lapses) - 1)]) ** (mpf(1) / self.lapse_frequency)


def parse_shock(text: str) -> Shock:
    return {key: number(change) for key, change in (part.split("=") for part in text.split(",") if part)}


def valuation_words(row: Row) -> Row:
    """The row, with each word of the valuation basis in place of that of pricing."""
    own = {key.removeprefix("valuation_"): cell for key, cell in row.items() if key.startswith("valuation_")}
    replaced = ("mortality", "mortality2") if "mortality" in own else ()
    return {key: cell for key, cell in row.items() if key not in replaced} | own


@cache
def lines(path: Path) -> list[list[str]]:
    return list(csv.reader(path.open()))[1:]


def survival(words: Row, suffix: str, factor: mpf, folder: Path) -> Function:
    """A shock's `factor` multiplies a table's yearly rates, up to 1, or a law's force."""
    spec = words.get("mortality" + suffix, words["mortality"])
    age = mpf(words["age" + suffix]) + mpf(words.get("age_shift" + suffix, 0))
    rating, added = number(words.get("rating" + suffix, 1)), number(words.get("added_force" + suffix, 0))
    if spec.endswith(".csv"):
        own = number(words.get("qx_factor" + suffix, 1))

        def scaled(q: mpf) -> mpf:
            return q if q == 1 else min(q * own * factor, 1)

        life = oracle.from_file(folder / spec, age, words.get("fractional", "udd"), scaled)
    else:
        life, rating = oracle.life(spec, age), rating * factor
    if rating == 1 and not added:
        return cache(lambda t: life.survival(real(t)))
    return cache(lambda t: life.survival(real(t)) ** rating * exp(-added * real(t)))


def curve(keys: dict, shift: mpf, folder: Path) -> tuple[Function, list[Fraction]]:
    """The discount factor over a time from the curve's start, and its maturities."""
    times = [Fraction(0), *(Fraction(line[0]) for line in lines(folder / keys["file"]))]
    spots = [mpf(line[1]) + shift for line in lines(folder / keys["file"])]
    spots.insert(0, spots[0])
    logs = [-real(time) * log(1 + spot) for time, spot in zip(times, spots, strict=True)]

    def discount(time: Fraction) -> mpf:
        is_past_the_end = time > times[-1]
        if is_past_the_end and keys["extrapolation"] == "flat-spot":
            return (1 + spots[-1]) ** -real(time)
        k = len(times) - 1 if is_past_the_end else max(1, next(k for k, end in enumerate(times) if end >= time))
        part = real((time - times[k - 1]) / (times[k] - times[k - 1]))
        if keys.get("interpolation") == "linear-spot" and not is_past_the_end:
            return (1 + spots[k - 1] + part * (spots[k] - spots[k - 1])) ** -real(time)
        return exp(logs[k - 1] + part * (logs[k] - logs[k - 1]))

    return discount, times


def assume(words: Row, shock: Shock, basis: dict, folder: Path) -> Assumptions:
    factor = (1 + shock.get("mortality", 0)) * (1 - shock.get("longevity", 0))
    suffixes = ["", "2"] if "age2" in words else [""]
    ages = [Fraction(words["age" + suffix]) for suffix in suffixes]
    breaks = [year - age % 1 for age in ages for year in range(1, 120)]
    now, shift = Fraction(words["duration"]), shock.get("interest", 0)
    if words["interest"] in basis["curves"]:
        from_now, maturities = curve(basis["curves"][words["interest"]], shift, folder)
        discount = cache(lambda t: from_now(t - now))
        breaks += [now + maturity for maturity in maturities]
    else:
        force = log(1 + number(words["interest"]) + shift)
        discount = cache(lambda t: exp(-force * real(t)))
    lapses = [min(number(rate) * (1 + shock.get("lapses", 0)), 1) for rate in words.get("lapses", "").split()]
    lives = [survival(words, suffix, factor, folder) for suffix in suffixes]
    return Assumptions(lives, discount, breaks, lapses, int(words.get("lapse_frequency", 1)))
