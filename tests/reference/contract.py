"""A row of a policy file as streams of payments, as the manual defines them.

Times are exact fractions of a year from issue. A state is a number from 0 to 3, whose bit 1 says that the first life is
alive and whose bit 2 says so of the second. A single life is the first of a couple whose second is dead.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace
from fractions import Fraction
from math import ceil, floor

from mpmath import mpf

Row = dict[str, str]
Status = tuple[int, int, int, int]  # whether it holds in each state: none alive, the first, the second, both
STATUSES: dict[str, Status] = {
    "certain": (1, 1, 1, 1),
    "first": (0, 1, 0, 1),
    "second": (0, 0, 1, 1),
    "joint": (0, 0, 0, 1),
    "last-survivor": (0, 1, 1, 1),
    "reversionary": (0, 0, 1, 0),
    "exactly-one": (0, 1, 1, 0),
}
CERTAIN, ISSUE = STATUSES["certain"], Fraction(0)


def real(time: Fraction) -> mpf:
    return mpf(time.numerator) / time.denominator


def number(text: str | float) -> mpf:
    text = str(text)
    return mpf(text[:-1]) / 100 if text.endswith("%") else mpf(text)


def frequency(text: str | int) -> int:
    """Periods a year, or 0 for continuous payments."""
    return 0 if text == "continuous" else int(text)


@dataclass(frozen=True)
class Stream:
    """Instalments while the status holds, a sum when it fails, or a sum if it holds at the end."""

    on: str  # annuity, death or survival
    status: Status
    start: Fraction
    end: Fraction
    size: Callable[[Fraction], mpf]  # at a time inside the period that is paid for; an annuity's is yearly
    frequency: int = 1
    arrears: bool = False
    provided: Status = CERTAIN  # what must have held when the benefits began
    opens: Fraction = ISSUE  # when they began
    per_premium: bool = False  # whether the size is a multiple of the yearly premium


@dataclass
class Contract:
    benefits: list[Stream]
    expense_legs: list[Stream]
    premiums: Stream
    in_force: list[Stream]  # annuities of 1 that add up to the states in which the policy runs
    end: Fraction
    amount: mpf  # at issue

    def pays_annuity(self, state: int, time: Fraction) -> bool:
        """Whether the annuity legs, netted, pay anything in this state just after this time."""
        running = (s for s in self.benefits if s.on == "annuity" and s.start <= time < s.end)
        return sum(s.status[state] * s.size(time) for s in running) > 0


def running(words: dict, scale: mpf, start: Fraction, end: Fraction) -> Callable[[Fraction], mpf]:
    """How an amount runs over a window: by a pattern, a list or growth, or as what is owed of a loan."""
    steps, growth = int(words.get("steps", 1)), 1 + number(words.get("growth", 0))
    listed = [mpf(word) for word in words.get("amounts", "").split()]
    sizes: dict[int, mpf] = {}

    def at_step(step: int) -> mpf:
        if "loan" in words:
            v, term = 1 / (1 + number(words["loan"])), real(end - start)
            return scale * (1 - v ** (term - mpf(step) / steps)) / (1 - v**term)
        patterns = {"level": 1, "increasing": step + 1, "decreasing": 1 - step / real(end - start)}
        pattern = listed[step] if listed else patterns[words.get("pattern", "level")]
        return scale * pattern * growth ** (mpf(step) / steps)

    def size(time: Fraction) -> mpf:
        step = floor((time - start) * steps)
        return sizes[step] if step in sizes else sizes.setdefault(step, at_step(step))

    return size


def draw_up(row: Row, products: dict, horizon: Fraction) -> Contract:
    """`products` is that section of the basis file. Nobody lives to `horizon`, where cover for life is cut off."""
    product, amount = row["product"], mpf(row["amount"])
    start = Fraction(row.get("deferral", 0))
    end = start + (Fraction(row["term"]) if "term" in row else ceil(horizon - start))
    name = row.get("status", "first")
    status, payers = STATUSES[name], STATUSES["joint" if name in ("reversionary", "exactly-one") else name]
    per_year, arrears = frequency(row.get("frequency", 1)), row.get("timing") == "arrears"
    if row.get("amount_at") == "valuation":
        # A rise on the valuation date is still to come for an annuity in arrears.
        today = max(Fraction(row["duration"]) - Fraction(arrears, 10**9), start)
        amount /= running(row, mpf(1), start, end)(today)
    cover = Stream("death", status, start, end, running(row, amount, start, end), per_year, arrears, opens=start)
    legs = products.get(product, {}).get("legs", [])

    first_annuity = start if product == "annuity" or any(pays_the_living(leg, legs) for leg in legs) else end
    paying = Fraction(row["premium_term"]) if row.get("premium_term", "single") != "single" else first_annuity
    is_single = row.get("premium_term") == "single" or paying == 0
    weights = running({"growth": row.get("premium_growth", 0)}, mpf(1), ISSUE, end)
    premiums = Stream("annuity", payers, ISSUE, paying, weights, frequency(row.get("premium_frequency", 1)))
    if is_single:
        premiums = replace(premiums, end=Fraction(1), frequency=1)

    if legs:
        streams = [(leg.get("role"), from_leg(leg, cover, amount, premiums)) for leg in legs]
        benefits = [stream for role, stream in streams if role is None]
        expense_legs = [stream for role, stream in streams if role == "expense"]
    elif product == "annuity":
        benefits, expense_legs = annuity(row, replace(cover, on="annuity")), []
    else:
        kinds = {"endowment": ["death", "survival"], "pure-endowment": ["survival"]}.get(product, ["death"])
        benefits, expense_legs = [replace(cover, on=kind) for kind in kinds], []
    if row.get("paid_up") == "true":
        premiums = replace(premiums, end=ISSUE)
    return Contract(benefits, expense_legs, premiums, in_force(row, cover, benefits), end, amount)


def pays_the_living(leg: dict, legs: list[dict]) -> bool:
    """Whether this is an annuity leg of a product whose annuity legs, netted, pay while every life is alive."""
    annuities = [other for other in legs if other["on"] == "annuity" and "role" not in other]
    net = sum(STATUSES[other.get("status", "first")][3] * other.get("size", 1) for other in annuities)
    return leg in annuities and net > 0


def from_leg(leg: dict, cover: Stream, amount: mpf, premiums: Stream) -> Stream:
    start, end = (ISSUE, cover.start) if leg.get("during") == "deferral" else (cover.start, cover.end)
    if "term" in leg:
        start, end = ISSUE, Fraction(leg["term"])
    per = leg.get("per", "amount")
    scale = number(leg.get("size", 1)) * (amount if per == "amount" else 1)

    def paid_so_far(time: Fraction) -> mpf:
        m = premiums.frequency
        count = min(floor(time * m) + 1, int(premiums.end * m))
        return scale * sum(premiums.size(Fraction(k, m)) for k in range(count)) / m

    return replace(
        cover,
        on=leg["on"],
        status=STATUSES[leg["status"]] if "status" in leg else cover.status,
        start=start,
        end=end,
        size=paid_so_far if per == "premiums-paid" else running(leg, scale, start, end),
        frequency=frequency(leg["frequency"]) if "frequency" in leg else cover.frequency,
        per_premium=per.startswith("premium"),
    )


def annuity(row: Row, cover: Stream) -> list[Stream]:
    """The guaranteed years, the years on the status, and the share that goes on to the second life."""
    unsure = cover.start + Fraction(row.get("guarantee", 0))
    streams = [replace(cover, start=unsure)]
    if unsure > cover.start:
        streams.append(replace(cover, status=CERTAIN, end=unsure, provided=cover.status))
    if "reversion" in row:
        share, widowed = number(row["reversion"]), STATUSES["reversionary"]
        streams.append(replace(streams[0], status=widowed, provided=cover.status, size=lambda t: share * cover.size(t)))
    return streams


def in_force(row: Row, cover: Stream, benefits: list[Stream]) -> list[Stream]:
    """A policy runs in each state from which one of its benefits may still be paid."""

    def reaching(streams: list[Stream], before_opening: bool) -> Status:
        def may_pay(stream: Stream, state: int) -> bool:
            opens = not before_opening or stream.provided[state]
            return bool(opens) and any(stream.status[later] for later in range(4) if later & state == later)

        return tuple(int(any(may_pay(stream, state) for stream in streams)) for state in range(4))

    one = replace(cover, on="annuity", size=lambda _: mpf(1), frequency=1, arrears=False)
    unsure = cover.start + Fraction(row.get("guarantee", 0))
    later = reaching([stream for stream in benefits if stream.end > unsure], before_opening=False)
    provided = cover.status if "guarantee" in row or "reversion" in row else CERTAIN
    return [
        replace(one, status=reaching(benefits, before_opening=True), start=ISSUE, end=cover.start),
        replace(one, status=CERTAIN, end=unsure, provided=provided),
        replace(one, status=later, start=unsure, provided=provided if "reversion" in row else CERTAIN),
    ]
