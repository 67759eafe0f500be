"""A German-style tariff in decimal arithmetic, which shares no code with the library.

It has an endowment with bonuses, and a deferred annuity whose premiums are refunded with interest on an earlier
death. Each policy is altered once. legacy.py writes the files.
"""

from __future__ import annotations

import random
from collections.abc import Callable
from dataclasses import dataclass, replace
from decimal import ROUND_HALF_UP, Decimal
from functools import cache

ZERO, ONE = Decimal(0), Decimal(1)
LAST_AGE, V, WOMEN = 105, 1 / Decimal("1.01"), Decimal("0.4")
ALPHA, BETA, UNIT_COST = Decimal("0.025"), Decimal("0.03"), Decimal(12)
GAMMA, GAMMA_PAID_UP = Decimal("0.001"), Decimal("0.002")
BONUS, TERMINAL_BONUS, REFUND_INTEREST = Decimal("0.005"), Decimal("0.02"), Decimal("0.0075")
SPREAD_YEARS, CHARGES = 5, [Decimal(share) for share in ("0.05", "0.04", "0.03", "0.02")]

BASIS = """format = 1

[tables]
men = { file = "sexes.csv", column = "men" }
women = { file = "sexes.csv", column = "women" }
unisex = { mortality = "men", blend = "women", blend_share = "40%" }

[pricing]
mortality = "unisex"
interest = "1%"
initial_per_premium_sum = "2.5%"
initial_per_premium = "3%"
renewal_per_premium = "3%"
initial_per_policy = 12
renewal_per_policy = 12
initial_per_amount = "0.1%"
renewal_per_amount = "0.1%"
paid_up_per_amount = "0.2%"
zillmer_per_premium_sum = "2.5%"
zillmer_years = 5
surrender_expenses = true
surrender = "100%"
surrender_charge = ["5%", "4%", "3%", "2%"]
charged_as = "gross"

[products.capital]
product = "endowment"
bonus_rate = "0.5%"
bonus_kind = "simple"
terminal_bonus = "2%"

[products.pension]
legs = [{ on = "annuity" }, { on = "death", per = "premiums-paid", during = "deferral", growth = "0.75%" }]
"""


def cents(figure: Decimal) -> Decimal:
    return figure.quantize(Decimal("0.01"), ROUND_HALF_UP) + 0


def rates_by_sex(age: int) -> list[Decimal]:
    odds = (Decimal("0.0006") + Decimal(level) * Decimal("1.097") ** age for level in ("0.00005", "0.00003"))
    return [ONE if age == LAST_AGE else (o / (1 + o)).quantize(Decimal("0.00001")) for o in odds]


@cache
def rate(age: int) -> Decimal:
    men, women = rates_by_sex(age)
    return (1 - WOMEN) * men + WOMEN * women


@dataclass(frozen=True)
class Contract:
    """`span` is the endowment's term, or the pension's deferral. Premiums are due in the years `due`."""

    is_pension: bool
    age: int
    span: int
    amount: Decimal
    due: range
    premium_term: int
    declared: Decimal = ZERO
    former: Contract | None = None
    altered: int = 0
    net: Decimal = ZERO
    gross: Decimal = ZERO

    def expected(self, now: int, alive: Callable[[int], Decimal], dying: Callable[[int], Decimal]) -> Decimal:
        """The value at `now` of what is paid at the start of each year, and at the end of the year of death."""
        value = ZERO
        for year in reversed(range(now, LAST_AGE + 1 - self.age if self.is_pension else self.span)):
            q = rate(self.age + year)
            value = alive(year) + V * (q * dying(year) + (1 - q) * (value + self.at_maturity(year + 1, dying)))
        return value

    def at_maturity(self, year: int, dying: Callable[[int], Decimal]) -> Decimal:
        return dying(year) if year == self.span and not self.is_pension else ZERO

    def while_alive(self, now: int, paid: Callable[[int], Decimal]) -> Decimal:
        return self.expected(now, paid, lambda _: ZERO)

    def premium_factor(self, now: int) -> Decimal:
        return self.while_alive(now, lambda year: Decimal(year in self.due))

    def paid_with_interest(self, year: int, is_gross: bool) -> Decimal:
        before = self.former and replace(self.former, due=range(self.altered))
        earlier = before.paid_with_interest(year, is_gross) if before else ZERO
        grown = sum((1 + REFUND_INTEREST) ** (year + 1 - date) for date in self.due if date <= year)
        return earlier + (self.gross if is_gross else self.net) * grown

    def benefits(self, now: int, is_gross: bool) -> Decimal:
        if self.is_pension:
            return self.expected(
                now,
                lambda year: self.amount * (year >= self.span),
                lambda year: self.paid_with_interest(year, is_gross) if year < self.span else ZERO,
            )

        def cover(year: int) -> Decimal:
            return (1 + TERMINAL_BONUS) * (self.amount * (1 + BONUS * (year - now)) + self.declared)

        return self.expected(now, lambda _: ZERO, cover)

    def running_costs(self, now: int) -> Decimal:
        return self.while_alive(
            now, lambda year: UNIT_COST + self.amount * (GAMMA if year < self.premium_term else GAMMA_PAID_UP)
        )

    def net_reserve(self, now: int) -> Decimal:
        return self.benefits(now, False) - self.net * self.premium_factor(now)

    def acquisition_cost(self) -> Decimal:
        return self.former.acquisition_cost() if self.former else ALPHA * len(self.due) * self.gross

    def gross_reserve(self, now: int) -> Decimal:
        costs = self.running_costs(now) + (self.acquisition_cost() if now == 0 else ZERO)
        return self.benefits(now, True) + costs - (1 - BETA) * self.gross * self.premium_factor(now)


def solve(change: Callable[[Decimal], Decimal], target: Decimal) -> Decimal:
    """Where a straight line meets a target."""
    return (target - change(ZERO)) / (change(ONE) - change(ZERO))


def priced(contract: Contract, now: int, net: Decimal, gross: Decimal) -> Contract:
    """With the premiums that give these two reserves."""
    if not contract.due:
        return contract
    return replace(
        contract,
        net=solve(lambda premium: replace(contract, net=premium).net_reserve(now), net),
        gross=solve(lambda premium: replace(contract, gross=premium).gross_reserve(now), gross),
    )


def surrender_value(contract: Contract, now: int) -> Decimal:
    """The Zillmer reserve and that for running costs, with the acquisition cost borne over five years."""
    former, altered = contract.former or contract, contract.altered
    left = former.premium_factor(altered) / former.premium_factor(0)
    unrepaid = former.acquisition_cost() * left
    cost_reserve = former.running_costs(altered) - former.running_costs(0) * left
    value = contract.net_reserve(now) + contract.running_costs(now)
    if contract.due:
        to_come = contract.premium_factor(now) / contract.premium_factor(altered)
        value -= to_come * (unrepaid + contract.running_costs(altered) - cost_reserve)
        years = min(SPREAD_YEARS, contract.premium_term)
        value += contract.acquisition_cost() * max(1 - Decimal(now) / years, ZERO)
    return max(value, ZERO) * (1 - CHARGES[min(now, len(CHARGES)) - 1])


def paid_up_amount(contract: Contract, now: int, value: Decimal) -> Decimal:
    if now >= contract.premium_term:
        return contract.amount
    stopped = replace(contract, due=range(contract.due.start, now), premium_term=0)
    return max(solve(lambda amount: replace(stopped, amount=amount).gross_reserve(now), value), ZERO)


def altered_policy(rng: random.Random) -> dict[str, object]:
    """A row of the policy file, which ends with the tariff's own figures."""
    is_pension, span = rng.random() < 0.4, rng.randint(15, 35)
    amount = Decimal(rng.randint(20, 300) * (100 if is_pension else 1000))
    paying, altered = rng.choice([span, span - 3]), rng.randint(2, 9)
    now = altered + rng.choice([0, 1, 2, 5])
    old = Contract(is_pension, rng.randint(20, 45), span, amount, range(paying), paying)
    old = priced(old, 0, ZERO, ZERO)
    charge, paid_in = Decimal(rng.choice([0, 50])), Decimal(rng.choice([0, 0, 2000, -100]))
    if old.gross_reserve(altered) < 10_000:
        return altered_policy(rng)

    declared = ZERO if is_pension else amount * BONUS * altered
    before = replace(old, declared=declared)
    net, gross = (reserve(altered) + paid_in - charge for reserve in (before.net_reserve, before.gross_reserve))
    new = replace(before, former=old, altered=altered, due=range(altered, paying))
    row: dict[str, object] = {"former_amount": amount}
    change = rng.choice(["cover", "term", "suspend", "stop", "premium"])
    if change == "term" and not is_pension:
        new = replace(new, span=span + 4, premium_term=paying + 2, due=range(altered, paying + 2))
        row |= {"former_term": span, "former_premium_term": paying, "former_bonus": declared}
    elif change == "suspend":
        new, row["premiums_resume"] = replace(new, due=range(altered + 2, paying)), altered + 2
    elif change == "stop":
        new, row["paid_up"] = replace(new, due=range(0), premium_term=0), "true"
    elif change == "premium":
        new = replace(new, gross=cents(old.gross * Decimal("1.2")))
        row |= {"charged_premium": new.gross, "former_premium": round(old.gross, 12)}
    else:
        new = replace(new, amount=amount * Decimal(rng.choice(["0.9", "1.5"])))
    if change in ("stop", "premium"):
        unsolved = new
        bought = solve(lambda amount: replace(unsolved, amount=amount).gross_reserve(altered), gross)
        new, row["solve_amount"] = replace(new, amount=bought), "true"
    else:
        row["amount"] = new.amount
    new = replace(priced(new, altered, net, gross), declared=declared * now / altered)
    value = surrender_value(new, now)
    figures = {
        "amount": new.amount,
        "gross_premium": new.gross if now < new.premium_term else None,
        "gross_reserve": new.gross_reserve(now),
        "surrender_value": value,
        "paid_up_amount": paid_up_amount(new, now, value),
    }
    row |= {"product": "pension" if is_pension else "capital", "age": new.age, "duration": now}
    row |= {"deferral" if is_pension else "term": new.span, "premium_term": new.premium_term or paying}
    row |= {
        "declared_bonus": cents(new.declared),
        "altered_at": altered,
        "paid_in": paid_in,
        "alteration_charge": charge,
    }
    return row | {f"old_{name}": "" if figure is None else cents(figure) for name, figure in figures.items()}


def files(rng: random.Random, count: int) -> dict[str, list[list[object]]]:
    """The table, the policies whose premium is solved for and those whose premium is charged, each with its headings first."""
    policies = [{"id": f"G{number + 1}"} | altered_policy(rng) for number in range(count)]

    def table(is_charged: bool) -> list[list[object]]:
        chosen = [policy for policy in policies if ("charged_premium" in policy) == is_charged]
        headings = list(dict.fromkeys(heading for policy in chosen for heading in policy))
        return [[*headings], *([policy.get(name, "") for name in headings] for policy in chosen)]

    return {
        "sexes.csv": [["age", "men", "women"], *([age, *rates_by_sex(age)] for age in range(LAST_AGE + 1))],
        "continental.csv": table(False),
        "continental-charged.csv": table(True),
    }
