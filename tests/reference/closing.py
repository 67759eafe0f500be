"""The figures of one policy on two bases, with lapses, surrenders, expenses and a shock, as the manual defines them.

python closing.py POLICIES BASIS prints them. Each row spells out its bases; the basis file has curves and legs.
"""

from __future__ import annotations

import csv
import re
import sys
import tomllib
from collections.abc import Callable
from dataclasses import dataclass, replace
from fractions import Fraction
from math import floor
from pathlib import Path

from assumptions import Assumptions, Shock, assume, parse_shock, valuation_words
from contract import ISSUE, Contract, Row, Stream, draw_up, number
from generate import digits
from mpmath import mpf
from sums import STEP, Prospects, Sums, dates

ALIVE = {"none": 0, "first": 1, "second": 2, "both": 3}
NEGLIGIBLE = mpf(10) ** -24
Surrender = Callable[[int, Fraction, bool], mpf]  # by state and date, and whether it is for a lapse


@dataclass
class Values:
    """Present values. Each pair is a sum of money, and a multiple of the yearly premium."""

    benefits: tuple[mpf, mpf]
    expenses: tuple[mpf, mpf]
    premiums: mpf

    def net_premium(self) -> mpf:
        return self.benefits[0] / (self.premiums - self.benefits[1])

    def gross_premium(self, net: mpf) -> mpf:
        """The premium that leaves the net one once the expenses are paid."""
        income = self.premiums - self.benefits[1]
        return (net * income + self.expenses[0]) / (income - self.expenses[1])

    def net_reserve(self, premium: mpf) -> mpf:
        return self.benefits[0] + premium * (self.benefits[1] - self.premiums)

    def gross_reserve(self, premium: mpf) -> mpf:
        return self.net_reserve(premium) + self.expenses[0] + premium * self.expenses[1]


def expenses(contract: Contract, words: Row, shock: Shock) -> list[Stream]:
    scale, amount, this_year = 1 + shock.get("expenses", 0), contract.amount, floor(Fraction(words["duration"]))
    inflation = 1 + number(words.get("expense_inflation", 0))
    priced_in = this_year if words.get("expenses_at") == "valuation" else 0

    def cost(kind: str, per: str) -> mpf:
        return scale * number(words.get(f"{kind}_per_{per}", 0))

    def level(time: Fraction) -> mpf:
        shocked = max(floor(time) - this_year, 0)
        return inflation ** (floor(time) - shocked - priced_in) * (inflation + shock.get("inflation", 0)) ** shocked

    def kind(time: Fraction) -> str:
        return "initial" if time < 1 else "renewal"

    def yearly(time: Fraction) -> mpf:
        return cost(kind(time), "policy") * level(time) + cost(kind(time), "amount") * amount

    def on_claim(benefit: Stream) -> Stream:
        def size(time: Fraction) -> mpf:
            return cost("claim", "amount") * benefit.size(time)

        return replace(benefit, size=size)

    def inflated(leg: Stream) -> Stream:
        return replace(leg, size=lambda t: scale * leg.size(t) * level(t))

    premiums, lump_sums = contract.premiums, [stream for stream in contract.benefits if stream.on != "annuity"]
    streams = [replace(stream, size=yearly) for stream in contract.in_force]
    streams += [replace(premiums, size=lambda t: cost(kind(t), "premium") * premiums.size(t), per_premium=True)]
    streams += map(inflated, contract.expense_legs)
    if cost("claim", "amount"):
        streams += map(on_claim, contract.benefits)
    if cost("claim", "policy"):
        streams += [replace(s, size=lambda t: cost("claim", "policy") * level(t), per_premium=False) for s in lump_sums]
    return streams


def value(prospects: Prospects, costs: list[Stream], surrender: Surrender) -> Values:
    def pair(streams: list[Stream], more: mpf) -> tuple[mpf, mpf]:
        fixed, shares = ([s for s in streams if s.per_premium == wanted] for wanted in (False, True))
        return prospects.value(fixed) + more, prospects.value(shares)

    contract = prospects.contract
    benefits = pair(contract.benefits, prospects.surrenders(lambda state, date: surrender(state, date, True)))
    return Values(benefits, pair(costs, mpf(0)), prospects.value([contract.premiums]))


def surrender_values(row: Row, sold: Contract, contract: Contract, pricing: Assumptions) -> Surrender:
    """A share of the net reserve on the pricing basis with no lapses, less the Zillmer cost not yet repaid."""
    now, everyone = Fraction(row["duration"]), 3 if "age2" in row else 1
    per_year = {int(words.get("lapse_frequency", 1)) for words in (row, valuation_words(row))}
    borders = sorted({now, *(date for m in per_year for date in dates(ISSUE, contract.end, m, ISSUE))} - {ISSUE})
    sums = Sums(contract, pricing, ISSUE, borders)
    fixed, shares = (sums.tails(s for s in contract.benefits if s.per_premium == wanted) for wanted in (False, True))
    due = sums.tails([contract.premiums])
    at_issue = sums.tails([sold.premiums])(everyone, ISSUE)
    premium = fixed(everyone, ISSUE) / (at_issue - shares(everyone, ISSUE))
    if row.get("charged_as") == "net":
        premium = mpf(row["charged_premium"])
    repayment = number(row.get("zillmer", 0)) * contract.amount / at_issue

    def paid(state: int, time: Fraction, is_lapse: bool) -> mpf:
        reserve = fixed(state, time) + premium * shares(state, time) - (premium + repayment) * due(state, time)
        if is_lapse:  # a survival benefit of that date has been paid
            maturing = (s for s in contract.benefits if s.on == "survival" and s.end == time)
            reserve -= sum(s.status[state] * s.size(time - STEP) for s in maturing)
        return number(row.get("surrender", 0)) * max(reserve, 0)

    return paid


def horizon(bases: list[Assumptions], now: Fraction) -> Fraction:
    lives, years = [life for basis in bases for life in basis.survival], Fraction(floor(now) + 1)
    while any(life(years) > NEGLIGIBLE * life(now) for life in lives):
        years += 1
    return years


def figures(row: Row, basis: dict, folder: Path) -> dict[str, mpf]:
    """`basis` is the basis file, which has the curves and the products. The `shock` cell is as for `--shock`."""
    words, shock, now = valuation_words(row), parse_shock(row.get("shock", "")), Fraction(row["duration"])
    pricing = assume(row, {}, basis, folder)
    valuing, shocked = (assume(words, change, basis, folder) for change in ({}, shock))
    end = ISSUE if "term" in row else horizon([pricing, valuing, shocked], now)
    contract, sold = (draw_up(terms, basis["products"], end) for terms in (row, row | {"paid_up": "false"}))
    everyone = 3 if "age2" in row else 1
    state = ALIVE[row["alive"]] if "alive" in row else everyone
    surrender = surrender_values(row, sold, contract, pricing)
    as_sold = surrender if "paid_up" not in row else surrender_values(row, sold, sold, pricing)

    at_issue = value(Prospects(sold, pricing, ISSUE, everyone), expenses(sold, row, {}), as_sold)
    charged = {row["charged_as"]: mpf(row["charged_premium"])} if "charged_premium" in row else {}
    net = charged.get("net", at_issue.net_premium())
    gross = charged.get("gross", at_issue.gross_premium(net))
    base, moved = (
        value(Prospects(contract, assumed, now, state), expenses(contract, words, change), surrender)
        for assumed, change in ((valuing, {}), (shocked, shock))
    )
    booked = charged.get("gross", net)
    repayment = number(row.get("zillmer", 0)) * contract.amount / at_issue.premiums
    is_in_payment = contract.pays_annuity(state, now) and now != Fraction(row.get("deferral", 0))
    is_gross = row.get("charged_as") == "gross" or any(re.match("valuation_.*_per_", word) for word in row)
    return {
        "premium": mpf(0) if "paid_up" in row else booked,
        "pv_benefits": base.benefits[0] + booked * base.benefits[1],
        "reserve": base.gross_reserve(gross) if is_gross else base.net_reserve(net),
        "premium_factor": base.premiums,
        "pv_expenses": base.expenses[0] + gross * base.expenses[1],
        "net_reserve": base.net_reserve(net),
        "gross_reserve": base.gross_reserve(gross),
        "zillmer_reserve": base.net_reserve(net) - repayment * base.premiums,
        "surrender_value": mpf(0) if is_in_payment else surrender(state, now, False),
        "net_reserve_shocked": moved.net_reserve(net),
        "gross_reserve_shocked": moved.gross_reserve(gross),
    }


def answers(rows: list[Row], basis_file: Path) -> list[Row]:
    basis = tomllib.loads(basis_file.read_text())
    found = (figures(row, basis, basis_file.parent) for row in rows)
    return [{"id": row["id"]} | {n: digits(x) for n, x in one.items()} for row, one in zip(rows, found, strict=True)]


def main(policies: Path, basis_file: Path) -> None:
    rows = [{word: cell for word, cell in row.items() if cell} for row in csv.DictReader(policies.open())]
    found = answers(rows, basis_file)
    csv.writer(sys.stdout, lineterminator="\n").writerows([found[0], *(answer.values() for answer in found)])


if __name__ == "__main__":
    main(*map(Path, sys.argv[1:]))
