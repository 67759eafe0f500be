"""Random models of states, and their figures to 30 digits: `python states.py SEED COUNT FOLDER`.

It solves Thiele's equations backwards, a month at a time, by Taylor series in decimal arithmetic.
The library solves Kolmogorov's equations forwards, so the two share no method.
"""

import csv
import random
import sys
from dataclasses import dataclass
from decimal import Decimal as D
from decimal import getcontext
from pathlib import Path

getcontext().prec = 34
TERMS = 22
MONTH = D(1) / 12
TABLE = {age: D(f"{0.002 * 1.06 ** (age - 20):.5f}") for age in range(20, 100)}

Series = list[D]


@dataclass
class Transition:
    source: int
    target: int
    law: tuple[D, D, D] | None  # Makeham's A, B and c; or else TABLE, under uniform deaths
    times: D
    life: int

    def force(self, months: int) -> Series:
        """At u years before the age of so many months, as a series in u."""
        if self.law:
            level, rate = self.law[1] * self.law[2] ** (D(months) / 12), -self.law[2].ln()
            terms = [level]
            for power in range(1, TERMS):
                terms.append(terms[-1] * rate / power)
            terms[0] += self.law[0]
        else:
            age = (months - 1) // 12
            level = TABLE[age] / (1 - (months - 12 * age) * MONTH * TABLE[age])
            terms = [level * (-level) ** power for power in range(TERMS)]
        return [term * self.times for term in terms]

    def written(self) -> str:
        law = "makeham(A={},B={},c={})".format(*self.law) if self.law else "states-table.csv#closure=refuse"
        life = ["first", "second"][self.life]
        return f's{self.source}.s{self.target} = {{ mortality = "{law}", times = {self.times}, life = "{life}" }}'


@dataclass
class Leg:
    on: str
    state: int
    size: D
    frequency: int  # 0 is continuous
    in_arrears: bool = False

    def written(self) -> str:
        keys = f'on = "{self.on}", {"to" if self.on == "transition" else "in"} = "s{self.state}", size = {self.size}'
        if self.on != "survival":
            keys += f', frequency = "{self.frequency or "continuous"}"'
        return "{ " + keys + (', timing = "arrears"' if self.in_arrears else "") + " }"

    def due(self, month: int, end: int, in_arrears: bool) -> D:
        """What is paid on a date to those in the state."""
        if self.on == "survival":
            return self.size * (month == end and not in_arrears)
        if self.on != "annuity" or not self.frequency or self.in_arrears != in_arrears:
            return D(0)
        is_date = month % (12 // self.frequency) == 0 and month != (0 if in_arrears else end)
        return self.size / self.frequency * is_date

    def claim(self, month: int, delta: D) -> Series:
        """The value of an entry u years before a month's end, as a series in u."""
        if not self.frequency:
            return [self.size] + [D(0)] * (TERMS - 1)
        terms = [self.size * (-delta * (-month % (12 // self.frequency)) * MONTH).exp()]
        for power in range(1, TERMS):
            terms.append(terms[-1] * -delta / power)
        return terms


def values(states: int, model: list[Transition], legs: list[Leg], ages: list[int], end: int, delta: D) -> list[Series]:
    """For each month, the value of the legs in each state. Ages and times are in months."""
    held, found = [D(0)] * states, []
    for month in range(end, -1, -1):
        for in_arrears in (False, True):
            for leg in legs:
                held[leg.state] += leg.due(month, end, in_arrears)
            if not in_arrears:
                found.append(list(held))
        if month == 0:
            break
        forces = [one.force(ages[one.life] + month) for one in model]
        claims = [(leg.state, leg.claim(month, delta)) for leg in legs if leg.on == "transition"]
        series, at_risk = [[value] for value in held], [[] for _ in model]
        for power in range(TERMS):
            slopes = [-delta * own[power] for own in series]
            for leg in legs:
                slopes[leg.state] += leg.size * (leg.on == "annuity" and not leg.frequency and power == 0)
            for one, force, risk in zip(model, forces, at_risk, strict=True):
                paid = sum(claim[power] for state, claim in claims if state == one.target)
                risk.append(paid + series[one.target][power] - series[one.source][power])
                slopes[one.source] += sum(a * b for a, b in zip(force, reversed(risk), strict=False))
            for own, slope in zip(series, slopes, strict=True):
                own.append(slope / (power + 1))
        held = [sum(term * MONTH**power for power, term in enumerate(own)) for own in series]
    return found[::-1]


def random_model(draw: random.Random) -> tuple[int, list[Transition]]:
    """Every state but the last has a way to the next, and some have others."""
    states = draw.randint(2, 8)
    pairs = {(state, state + 1) for state in range(states - 1)}
    pairs |= {(draw.randrange(states - 1), draw.randrange(states)) for _ in range(states)}
    laws = [("0.001", "5e-5", "1.1"), ("0.02", "2e-4", "1.08"), ("0", "4", "0.95"), ("0.6", "1e-3", "1.02"), None]
    return states, [
        Transition(source, target, law and tuple(map(D, law)), D(draw.choice(["1", "0.3", "2"])), draw.random() < 0.25)
        for source, target in sorted(pairs)
        for law in [draw.choice(laws)]
        if source != target
    ]


def random_leg(draw: random.Random, states: int) -> Leg:
    on, frequency = draw.choice(["annuity", "transition", "survival"]), draw.choice([0, 1, 4, 12])
    in_arrears = on == "annuity" and frequency > 0 and draw.random() < 0.5
    return Leg(on, draw.randrange(1, states), D(draw.choice(["1", "0.5", "2.5"])), frequency, in_arrears)


def main(seed: int, count: int, folder: Path) -> None:
    draw, sections, rows = random.Random(seed), [], []
    for number in range(count):
        states, model = random_model(draw)
        legs = [random_leg(draw, states) for _ in range(draw.randint(1, 3))]
        ages, end = [3 * draw.randint(100, 240) for _ in range(2)], 12 * draw.randint(2, 20)
        interest, premiums = D(draw.choice(["-0.005", "0", "0.03", "0.08"])), draw.choice([0, 1, 12])
        benefits, annuity = (
            values(states, model, some, ages, end, (1 + interest).ln())
            for some in (legs, [Leg("annuity", 0, D(1), premiums)])
        )
        premium = benefits[0][0] / annuity[0][0]
        sections += [
            f"[models.m{number}]\nstates = {[f's{state}' for state in range(states)]}",
            f"[models.m{number}.transitions]",
            *(one.written() for one in model),
            f'[products.p{number}]\nmodel = "m{number}"\nlegs = [{", ".join(leg.written() for leg in legs)}]\n',
        ]
        for month, state in ((0, 0), *((3 * draw.randrange(end // 3), draw.randrange(states - 1)) for _ in range(2))):
            figures = premium, benefits[month][state], benefits[month][state] - premium * annuity[month][state]
            words = ages[0] / 12, ages[1] / 12, end // 12, 1, interest, premiums or "continuous", month / 12
            rows.append([len(rows) + 1, f"p{number}", *words, f"s{state}", *(f"{figure:.17e}" for figure in figures)])
    (folder / "states.toml").write_text("\n".join(sections))
    (folder / "states-table.csv").write_text("age,qx\n" + "".join(f"{age},{q}\n" for age, q in TABLE.items()))
    with (folder / "states.csv").open("w", newline="") as file:
        words = "id product age age2 term amount interest premium_frequency duration state"
        header = [*words.split(), "old_premium", "old_pv_benefits", "old_reserve"]
        csv.writer(file, lineterminator="\n").writerows([header, *rows])


if __name__ == "__main__":
    main(int(sys.argv[1]), int(sys.argv[2]), Path(sys.argv[3]))
