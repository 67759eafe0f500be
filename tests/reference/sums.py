"""The value of streams of payments, added up payment by payment. There is no recursion from one reserve to the next.

The lives are independent, so the chance of any status is a sum of products of their chances of survival: that of the
last survivor is p1 + p2 - p1 p2. A `Terms` holds one discounted coefficient for each such product. Dividing each by the
survival to some earlier date gives the payment's value in each state at that date.
"""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from fractions import Fraction
from functools import cache
from itertools import pairwise
from math import ceil, floor

from assumptions import Assumptions
from contract import CERTAIN, Contract, Status, Stream, real
from mpmath import mp, mpf
from mpmath.calculus.quadrature import GaussLegendre

Terms = list[mpf]  # by the set of lives in the product, numbered as the states are
NODES = [(Fraction(str(u)), w) for u, w in GaussLegendre(mp).calc_nodes(3, mp.prec)]  # 12 points on [-1, 1]
STEP = Fraction(1, 10**10)  # of the central difference that gives the force of interest to 20 digits


def subsets(state: int) -> list[int]:
    return [lives for lives in range(4) if lives & state == lives]


@cache
def products(status: Status) -> list[tuple[int, int]]:
    """Each set of lives in the status's chance, with its sign: inclusion and exclusion."""
    signs = (sum((-1) ** (lives ^ part).bit_count() * status[part] for part in subsets(lives)) for lives in range(4))
    return [(lives, sign) for lives, sign in enumerate(signs) if sign]


def dates(start: Fraction, end: Fraction, per_year: int, since: Fraction) -> list[Fraction]:
    """The borders of periods that count from `start`, from `since` to `end`."""
    counts = range(max(ceil((since - start) * per_year), 0), floor((end - start) * per_year) + 1)
    return [start + Fraction(count, per_year) for count in counts]


class Sums:
    """Values at one date, on one basis. Lapse dates cut the future into stretches, in which only deaths happen."""

    stretch_of_maturity = staticmethod(bisect_right)  # one on a border is still to come there

    def __init__(self, contract: Contract, basis: Assumptions, now: Fraction, lapse_dates: list[Fraction]) -> None:
        self.contract, self.basis, self.now = contract, basis, now
        self.borders = [now, *lapse_dates]
        self.lives = 2 ** len(basis.survival) - 1

    def survival(self, lives: int, time: Fraction) -> mpf:
        if lives == 3:
            return self.survival(1, time) * self.survival(2, time)
        return self.basis.survival[lives - 1](time) if lives else mpf(1)

    def add(self, terms: Terms, stream: Stream, time: Fraction, weight: mpf) -> None:
        """Adds `weight` times the chance that the status holds at this time, and that the proviso did."""
        for early, early_sign in products(stream.provided):
            for late, sign in products(stream.status):
                if (early | late) & ~self.lives == 0:
                    chance = self.survival(late, time)
                    if early & ~late:
                        chance *= self.survival(early & ~late, stream.opens)
                    terms[early | late] += early_sign * sign * weight * chance

    def pieces(self, stream: Stream) -> Iterator[tuple[Fraction, Fraction]]:
        """Parts of the window with one size, one date of payment, no lapse and, where it matters, smooth forces."""
        start = max(stream.start, self.now)
        cuts = {start, stream.end, *self.borders, *dates(stream.start, stream.end, stream.frequency or 1, start)}
        if stream.per_premium:
            cuts.update(dates(Fraction(0), stream.end, self.contract.premiums.frequency or 1, start))
        if not stream.frequency:
            cuts.update(self.basis.breaks, dates(Fraction(0), stream.end, 1, start))
        return pairwise(sorted(cut for cut in cuts if start <= cut <= stream.end))

    def chances(self, stream: Stream) -> Iterator[tuple[int, Fraction, mpf]]:
        """The stream as (stretch, time, weight): each weight multiplies the chance of the status at its time."""
        v, m, borders = self.basis.discount, stream.frequency, self.borders
        if stream.on == "survival":
            if stream.end >= self.now:
                stretch = max(self.stretch_of_maturity(borders, stream.end) - 1, 0)
                yield stretch, stream.end, stream.size(stream.end - STEP) * v(stream.end)
        elif stream.on == "annuity" and m:
            # One in arrears is paid before that date's lapses, and one in advance after them.
            for date in dates(stream.start, stream.end, m, self.now):
                if stream.arrears and date > max(stream.start, self.now):
                    yield bisect_left(borders, date) - 1, date, stream.size(date - STEP) / m * v(date)
                elif not stream.arrears and date < stream.end:
                    yield bisect_right(borders, date) - 1, date, stream.size(date) / m * v(date)
        else:
            for a, b in self.pieces(stream):
                stretch, size = bisect_right(borders, a) - 1, stream.size(a)
                if stream.on == "death":
                    paid = stream.start + Fraction(ceil((b - stream.start) * m), m) if m else None
                    yield stretch, a, size * v(paid or a)
                    yield stretch, b, -size * v(paid or b)
                for u, w in [] if m else NODES:
                    # A benefit at the moment of death is integrated by parts, which needs no density.
                    t = (a + b + (b - a) * u) / 2
                    rate = v(t) if stream.on == "annuity" else (v(t + STEP) - v(t - STEP)) / real(2 * STEP)
                    yield stretch, t, size * rate * w * real(b - a) / 2

    def by_stretch(self, streams: Iterable[Stream]) -> list[Terms]:
        stretches = [[mpf(0)] * 4 for _ in self.borders]
        for stream in streams:
            last = len(self.borders)
            if stream.opens <= self.now:
                stream = replace(stream, provided=CERTAIN)
            elif stream.provided != CERTAIN:  # once such an annuity has begun, no state that it pays in can lapse
                last = bisect_left(self.borders, stream.opens) - 1
            for stretch, time, weight in self.chances(stream):
                self.add(stretches[min(stretch, last)], stream, time, weight)
        return stretches

    def in_state(self, terms: Terms, state: int, time: Fraction) -> mpf:
        """The value of payments that are all still to come at this time, given the state then."""
        value = sum(terms[lives] / self.survival(lives, time) for lives in subsets(state) if terms[lives])
        return value / self.basis.discount(time)

    def tails(self, streams: Iterable[Stream]) -> Callable[[int, Fraction], mpf]:
        """The value of all that is to come on a border, given the state then, if no policy lapses."""
        tails, total = {}, [mpf(0)] * 4
        for border, terms in zip(reversed(self.borders), reversed(self.by_stretch(streams)), strict=True):
            tails[border] = total = [one + other for one, other in zip(total, terms, strict=True)]
        return lambda state, time: self.in_state(tails[time], state, time)


class Prospects(Sums):
    """The same from a known state, with the chance of each later state and of each lapse."""

    stretch_of_maturity = staticmethod(bisect_left)  # one on a lapse date is paid before the lapses

    def __init__(self, contract: Contract, basis: Assumptions, now: Fraction, known: int) -> None:
        later = dates(Fraction(0), contract.end, basis.lapse_frequency, now) if basis.lapses else []
        super().__init__(contract, basis, now, [date for date in later if now < date < contract.end])
        self.staying, self.lapsing = [{known: mpf(1)}], []
        for before, date in pairwise(self.borders):
            chances = dict(self.staying[-1])
            for life in (1, 2):
                for alive in [state for state in chances if state & life]:
                    p = self.survival(life, date) / self.survival(life, before)
                    chances[alive ^ life] = chances.get(alive ^ life, 0) + chances[alive] * (1 - p)
                    chances[alive] *= p
            chances, rate = {state: chance for state, chance in chances.items() if chance}, basis.lapse_rate(date)
            for state in [state for state in chances if not contract.pays_annuity(state, date)]:
                self.lapsing.append((date, state, chances[state] * rate))
                chances[state] *= 1 - rate
            self.staying.append(chances)

    def value(self, streams: Iterable[Stream]) -> mpf:
        v, total = self.basis.discount, mpf(0)
        for border, chances, terms in zip(self.borders, self.staying, self.by_stretch(streams), strict=True):
            if any(terms):
                total += v(border) * sum(p * self.in_state(terms, state, border) for state, p in chances.items())
        return total / v(self.now)

    def surrenders(self, paid: Callable[[int, Fraction], mpf]) -> mpf:
        v = self.basis.discount
        return sum(chance * paid(state, date) * v(date) for date, state, chance in self.lapsing) / v(self.now)
