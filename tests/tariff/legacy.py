"""Three old-fashioned tariffs in decimal arithmetic, which share no code with the library.

python legacy.py SEED COUNT FOLDER writes, for each tariff NAME, the basis NAME.toml and the policies NAME.csv with
the tariff's own figures in the columns old_premium and old_reserve. It also writes the files of continental.py.
"""

from __future__ import annotations

import csv
import random
import sys
from collections.abc import Callable
from dataclasses import dataclass, field
from decimal import ROUND_DOWN, ROUND_HALF_EVEN, ROUND_HALF_UP, ROUND_UP, Decimal, getcontext
from itertools import accumulate
from pathlib import Path

import continental

getcontext().prec = 40
ZERO, ONE = Decimal(0), Decimal(1)
AGES = 140
Rounding = Callable[[Decimal], Decimal]


def places(count: int, mode: str = ROUND_HALF_UP) -> Rounding:
    return lambda figure: figure.quantize(ONE.scaleb(-count), mode)


def digits(count: int) -> Rounding:
    return lambda figure: places(count - 1 - figure.adjusted())(figure)


def exact(figure: Decimal) -> Decimal:
    return figure


@dataclass
class Columns:
    d: list[Decimal]
    n: list[Decimal]
    c: list[Decimal]
    m: list[Decimal]


def commute(alive: list[Decimal], interest: Decimal, printed: Rounding, carried: Rounding) -> Columns:
    alive = alive + [ZERO] * (AGES + 1 - len(alive))
    d = [alive[x] / (1 + interest) ** x for x in range(AGES)]
    c = [(alive[x] - alive[x + 1]) / (1 + interest) ** (x + 1) for x in range(AGES)]
    n, m = (list(accumulate(map(carried, reversed(terms))))[::-1] for terms in (d, c))
    return Columns(*([printed(figure) for figure in column] for column in (d, n, c, m)))


@dataclass
class Policy:
    product: str
    age: int
    deferral: int
    term: int | None
    amount: int
    frequency: int
    premium_term: int
    premium_frequency: int
    duration: Decimal


@dataclass
class Tariff:
    words: str
    columns: Columns
    premium: Rounding
    reserve: Rounding
    factor: Rounding = exact
    alpha: Callable[[int], Decimal] = lambda m: ONE
    beta: Callable[[int], Decimal] = lambda m: Decimal(m - 1) / (2 * m)
    claims: Callable[[int], Decimal] = lambda m: ONE
    loadings: dict[int, Decimal] = field(default_factory=dict)
    interpolation: str = ""

    def annuity(self, now: int, start: int, end: int, m: int) -> Decimal:
        d, n, start = self.columns.d, self.columns.n, min(max(now, start), end)
        if m == 1:
            return (n[start] - n[end]) / d[now]
        return (self.alpha(m) * (n[start] - n[end]) - self.beta(m) * (d[start] - d[end])) / d[now]

    def factors(self, policy: Policy, year: int) -> tuple[Decimal, Decimal]:
        """The values of 1 of benefit and of 1 of premium on an anniversary."""
        d, m, now, start = self.columns.d, self.columns.m, policy.age + year, policy.age + policy.deferral
        end = AGES - 1 if policy.term is None else start + policy.term
        if policy.product == "annuity":
            benefit = self.annuity(now, start, end, policy.frequency)
        else:
            on_death = ZERO if policy.product == "pure-endowment" else self.claims(policy.frequency) * (m[now] - m[end])
            benefit = (on_death + (d[end] if "endowment" in policy.product else ZERO)) / d[now]
        instalments = 1 if self.loadings else policy.premium_frequency
        paying = self.annuity(now, policy.age, policy.age + policy.premium_term, instalments)
        return self.factor(benefit), self.factor(paying)

    def value(self, policy: Policy) -> tuple[Decimal, Decimal]:
        benefit, paying = self.factors(policy, 0)
        premium = self.premium(policy.amount * benefit / paying)

        def reserve(year: int) -> Decimal:
            benefit, paying = self.factors(policy, year)
            return policy.amount * benefit - premium * paying

        year, part = int(policy.duration), policy.duration % 1
        booked = (1 - part) * reserve(year) + part * reserve(year + 1) if part else reserve(year)
        if self.interpolation == "linear-unearned" and year < policy.premium_term:
            elapsed = part * policy.premium_frequency % 1
            booked += premium * (1 - elapsed) / policy.premium_frequency if elapsed else 0
        return self.premium(premium * (1 + self.loadings.get(policy.premium_frequency, ZERO))), self.reserve(booked)


def invented_rates() -> list[Decimal]:
    odds = (Decimal("0.0006") + Decimal("0.00005") * Decimal("1.097") ** x for x in range(105))
    return [places(5)(o / (1 + o)) for o in odds] + [ONE]


def from_rates(folder: Path) -> Tariff:
    """Whole survivors from a table of rates, columns to the cent, modal loadings, straight lines."""
    rates = invented_rates()
    write(folder / "rates.csv", ["age", "qx"], [[x, q] for x, q in enumerate(rates)])
    alive = list(accumulate(rates, lambda alive, q: places(0)(alive * (1 - q)), initial=Decimal(100_000)))
    words = """mortality = "rates.csv"
interest = "3%"
radix = 100000
round_lx = 0
lx_from = "rounded"
round_columns = 2
round_premium = 2
round_reserve = 2
annuity_method = "traditional"
insurance_method = "accelerated"
premium_loading = { by = "premium_frequency", 1 = "0%", 2 = "2%", 4 = "3%", 12 = "5%" }
reserve_interpolation = "linear"
"""
    interest, loadings = Decimal("0.03"), {2: Decimal("0.02"), 4: Decimal("0.03"), 12: Decimal("0.05")}
    columns = commute(alive, interest, places(2), places(2))
    return Tariff(
        words, columns, places(2), places(2), claims=accelerated(interest), loadings=loadings, interpolation="linear"
    )


def accelerated(interest: Decimal) -> Callable[[int], Decimal]:
    return lambda m: (1 + interest) ** (Decimal(m - 1) / (2 * m))


def from_law(folder: Path) -> Tariff:
    """Whole survivors from a law, exact sums, rounded factors, and rounding in the insurer's favour."""
    s, g, c = Decimal("0.999106875782"), Decimal("0.999549614043"), Decimal("1.103798111448")
    alive = [places(0)(1_000_000 * s**x * g ** (c**x - 1)) for x in range(AGES)]
    words = """mortality = "be-mk"
interest = "3.25%"
round_lx = 0
round_columns = "4 half-even"
sums_from = "exact"
round_factor = 5
round_premium = "2 up"
round_reserve = "2 down"
annuity_method = "traditional"
insurance_method = "accelerated"
reserve_interpolation = "linear-unearned"
"""
    interest = Decimal("0.0325")
    columns = commute(alive, interest, places(4, ROUND_HALF_EVEN), exact)
    roundings = places(2, ROUND_UP), places(2, ROUND_DOWN), places(5)
    return Tariff(words, columns, *roundings, claims=accelerated(interest), interpolation="linear-unearned")


def from_print(folder: Path) -> Tariff:
    """Columns copied from a book, which disagree in their last digit; uniform deaths; whole premiums."""
    i = Decimal("0.04")
    alive = list(accumulate(invented_rates(), lambda alive, q: alive * (1 - q), initial=Decimal(100_000)))
    columns = commute(alive, i, places(1), exact)
    rows = [[x, *row] for x, row in enumerate(zip(columns.d, columns.n, columns.c, columns.m, strict=True)) if row[1]]
    write(folder / "columns.csv", ["age", "Dx", "Nx", "Cx", "Mx"], rows)
    words = """printed_columns = "columns.csv"
interest = "4%"
round_factor = "6 significant"
round_premium = "0 half-even"
round_reserve = 2
annuity_method = "udd"
insurance_method = "udd"
"""

    def nominal(m: int) -> Decimal:
        return m * ((1 + i) ** (ONE / m) - 1)

    def both(m: int) -> Decimal:
        return nominal(m) ** 2 / (1 + i) ** (ONE / m)

    rules = (lambda m: i * i / (1 + i) / both(m)), (lambda m: (i - nominal(m)) / both(m)), (lambda m: i / nominal(m))
    return Tariff(words, columns, places(0, ROUND_HALF_EVEN), places(2), digits(6), *rules)


def draw(rng: random.Random, between_anniversaries: bool) -> Policy:
    product = rng.choice(["whole-life", "term", "endowment", "endowment", "pure-endowment", "annuity"])
    span = rng.randint(2, 30)
    deferral, term = (span if product == "annuity" else 0), (None if product in ("whole-life", "annuity") else span)
    duration = Decimal(rng.randint(0, span if term else span + 5))
    if between_anniversaries and duration != term:
        duration += Decimal(rng.choice(["0", "0.1", "0.25", "0.5", "0.625", "0.9"]))
    amount = rng.choice([1000, 500, 1]) * rng.randint(5, 400)
    frequency, premium_frequency = rng.choice([1, 1, 4, 12]), rng.choice([1, 1, 2, 4, 12])
    premium_term = rng.choice([span, span, rng.randint(1, span)])
    return Policy(
        product, rng.randint(18, 55), deferral, term, amount, frequency, premium_term, premium_frequency, duration
    )


def write(path: Path, header: list[str], rows: list[list[object]]) -> None:
    with path.open("w", newline="") as file:
        csv.writer(file, lineterminator="\n").writerows([header, *rows])


def main(seed: int, count: int, folder: Path) -> None:
    rng = random.Random(seed)
    folder.mkdir(parents=True, exist_ok=True)
    for name, make in {"from-rates": from_rates, "from-law": from_law, "from-print": from_print}.items():
        tariff = make(folder)
        (folder / f"{name}.toml").write_text(f"format = 1\n\n[pricing]\n{tariff.words}")
        policies = [draw(rng, bool(tariff.interpolation)) for _ in range(count)]
        rows = [
            [f"L{k + 1}", *vars(p).values(), *(f"{x + 0:f}" for x in tariff.value(p))] for k, p in enumerate(policies)
        ]
        write(folder / f"{name}.csv", ["id", *vars(policies[0]), "old_premium", "old_reserve"], rows)
    (folder / "continental.toml").write_text(continental.BASIS)
    for name, (headings, *rows) in continental.files(rng, count).items():
        write(folder / name, [str(heading) for heading in headings], rows)


if __name__ == "__main__":
    main(int(sys.argv[1]), int(sys.argv[2]), Path(sys.argv[3]))
