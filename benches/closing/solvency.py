"""Solvency II's life module for basis.toml, from the articles, by a plain monthly loop that shares no code with viager.

python solvency.py FILE   print risk,capital for an extract that rival.py made
"""

from __future__ import annotations

import sys

import numba
import numpy as np
from rival import END, LAPSES, LAST_AGE, LOAN, PEN, PEN60, SPOT, TARIFF, Numbers, assumptions, read, surrender_values

CORRELATIONS = np.array(
    [
        [1, -0.25, 0.25, 0.25, 0, 0, 0.25],
        [-0.25, 1, 0, 0.25, 0.25, 0.25, 0],
        [0.25, 0, 1, 0.5, 0, 0, 0.25],
        [0.25, 0.25, 0.5, 1, 0.5, 0.5, 0.25],
        [0, 0.25, 0, 0.5, 1, 0, 0],
        [0, 0.25, 0, 0.5, 0, 1, 0.25],
        [0.25, 0, 0.25, 0.25, 0, 0.25, 1],
    ]
)
# The factors on death rates, lapse rates and expenses, the inflation, and the points on death rates for 12 months.
SCENARIOS = {
    "best_estimate": (1.0, 1.0, 1.0, 0.02, 0.0),
    "mortality": (1.15, 1.0, 1.0, 0.02, 0.0),
    "longevity": (0.8, 1.0, 1.0, 0.02, 0.0),
    "lapse_up": (1.0, 1.5, 1.0, 0.02, 0.0),
    "lapse_down": (1.0, 0.5, 1.0, 0.02, 0.0),
    "expense": (1.0, 1.0, 1.1, 0.03, 0.0),
    "catastrophe": (1.0, 1.0, 1.0, 0.02, 0.0015),
}
YEARS = len(SPOT)


@numba.njit
def surviving(rates: Numbers, age: int, start: float, end: float, points: float, points_end: float) -> float:
    """From one duration to another in the same policy year, with deaths uniform in it."""
    if start < points_end < end:
        early = surviving(rates, age, start, points_end, points, points_end)
        return float(early * surviving(rates, age, points_end, end, points, points_end))
    year = int(start)
    q = rates[min(age + year, LAST_AGE)]
    q = min(q + points, 1.0) if start < points_end else q
    return float((1 - q * (end - year)) / (1 - q * (start - year)))


@numba.njit
def reserve(
    policy: Numbers, rates: Numbers, logs: Numbers, shock: Numbers, surrender: Numbers, outgo: Numbers
) -> float:
    """Adds the value of each year's benefits and expenses to `outgo`."""
    product, now, term, amount, premium = int(policy[0]), policy[1], int(policy[2]), policy[3], policy[4]
    first, age = rates[int(policy[6]), int(policy[7])], int(policy[8])
    second, age2 = rates[int(policy[9]), int(policy[10])], int(policy[11])
    _, lapses, costs, inflation, points = shock
    is_pension, points_end = product >= PEN, (now + 12) / 12
    end = 12 * (LAST_AGE + 1 - (min(age, age2) if product == PEN60 else age)) if is_pension else 12 * term
    alive, spouse, staying, unpaid, income, total = 1.0, 1.0 if product == PEN60 else 0.0, 1.0, 0.0, 0.0, 0.0
    for month in range(int(np.ceil(now)), end + 1):
        ahead, year, is_anniversary = month - now, month // 12, month % 12 == 0
        discount = np.exp(logs[int(ahead)] + ahead % 1 * (logs[int(ahead) + 1] - logs[int(ahead)]))
        ending = starting = 0.0
        if ahead > 0:
            start, before = max(month - 1, now) / 12, alive
            alive *= surviving(first, age, start, month / 12, points, points_end)
            spouse *= surviving(second, age2, start, month / 12, points, points_end) if spouse else 0.0
            claim = 150 * costs * (1 + inflation) ** ((month - 1) // 12 - int(now) // 12)
            if is_pension:
                ending = amount / 12 * (alive + 0.6 * (1 - alive) * spouse)
            elif product == END:
                unpaid += before - alive + (alive if month == end else 0.0)
                if is_anniversary:
                    ending, unpaid = staying * unpaid * (amount + claim), 0.0
            else:
                owed = (1 - 1.032 ** ((month - 1 - end) / 12)) / (1 - 1.032**-term) if product == LOAN else 1.0
                ending = staying * (before - alive) * (amount * owed + claim)
            if is_anniversary and month < end and not is_pension:
                lapsed = staying * lapses * LAPSES[min(year - 1, 4)]
                ending, staying = ending + lapsed * alive * amount * surrender[year], staying - lapsed
        if month < end:
            if is_anniversary and year > 0:
                upkeep = 45 * costs * (1 + inflation) ** (year - int(now) // 12)
                starting = upkeep * staying * (alive + (1 - alive) * spouse)
            if not is_pension and month % (12 // int(policy[5])) == 0:
                income += discount * staying * alive * premium
                starting += staying * alive * premium * (0.03 * costs if year > 0 else 0.0)
        outgo[max(int(np.ceil(ahead / 12)) - 1, 0)] += discount * ending
        outgo[int(ahead / 12)] += discount * starting
        total += discount * (ending + starting)
    return total - income


@numba.njit
def surrender_today(rates: Numbers, age: int, term: int, per_year: int, now: float) -> float:
    """95% of an endowment's net reserve on the tariff, at a duration in months."""

    def factors(since: float) -> tuple[float, float]:
        benefit, annuity, alive = 0.0, 0.0, 1.0
        for month in range(int(np.ceil(since)), 12 * term + 1):
            if month > since:
                dying = alive * (1 - surviving(rates, age, max(month - 1, since) / 12, month / 12, 0.0, 0.0))
                alive, benefit = alive - dying, benefit + dying * 1.015 ** (since / 12 - (month + 11) // 12)
            if month < 12 * term and month % (12 // per_year) == 0:
                annuity += alive * 1.015 ** ((since - month) / 12)
        return benefit + alive * 1.015 ** (since / 12 - term), annuity

    (benefit, annuity), (benefit_at_issue, annuity_at_issue) = factors(now), factors(0.0)
    return 0.95 * max(benefit - benefit_at_issue / annuity_at_issue * annuity, 0.0)


@numba.njit
def run(policies: Numbers, rates: Numbers, logs: Numbers, shock: Numbers) -> tuple[Numbers, Numbers, Numbers]:
    """Each policy's reserve, what its surrender would add to that, and the book's outgo by year."""
    reserves, strains, outgo = np.empty(len(policies)), np.zeros(len(policies)), np.zeros(YEARS)
    for row, policy in enumerate(policies):
        surrender, today = np.zeros(128), 0.0
        if policy[0] == END:
            tariff, age, term, surrender[0] = TARIFF[int(policy[6])], int(policy[8]), int(policy[2]), policy[5]
            surrender_values(tariff, age, term, surrender)
            today = policy[3] * surrender_today(tariff, age, term, int(policy[5]), policy[1])
        reserves[row] = reserve(policy, rates, logs, shock, surrender, outgo)
        if policy[0] < PEN and policy[1] < 12 * policy[2]:
            strains[row] = today - reserves[row]
    return reserves, strains, outgo


def capitals(path: str) -> dict[str, float]:
    _, policies = read(path)
    runs = {name: run(policies, *assumptions(shock[0], 0.0), np.array(shock)) for name, shock in SCENARIOS.items()}
    best, strains, outgo = runs.pop("best_estimate")
    rises = {name: reserves - best for name, (reserves, _, _) in runs.items()} | {"lapse_mass": 0.4 * strains}
    found = {name: float((rise if name == "expense" else rise.clip(0)).sum()) for name, rise in rises.items()}
    found |= {"disability": 0.0, "revision": 0.0, "best_estimate": float(best.sum())}
    found["lapse"] = max(found["lapse_up"], found["lapse_down"], found["lapse_mass"])
    order = ("mortality", "longevity", "disability", "expense", "revision", "lapse", "catastrophe")
    risks = np.array([found[name] for name in order])
    life = float(np.sqrt(risks @ CORRELATIONS @ risks))
    discount = np.exp(assumptions(1.0, 0.0)[1][::12])
    future_capital = life * outgo[::-1].cumsum()[::-1] / discount[:YEARS] / outgo.sum()
    return found | {"life": life, "risk_margin": float(0.06 * future_capital @ discount[1 : YEARS + 1])}


if __name__ == "__main__":
    print("risk,capital", *(f"{risk},{capital}" for risk, capital in capitals(sys.argv[1]).items()), sep="\n")
