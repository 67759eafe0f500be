"""The calls of c_call.c, made to pyliferisk. It prints the same two lines."""

import timeit
from collections.abc import Callable

from pyliferisk import Actuarial, AExn, aax, aaxn

POLICIES = 1024
AMOUNT = 100_000
S, G, C = 0.999106875782, 0.999549614043, 1.103798111448  # be-mk

# pyliferisk takes a first age, and then rates per thousand.
RATES = [1000 * (1 - S * G ** (C**age * (C - 1))) for age in range(130)]
TABLE = Actuarial(nt=(0, *RATES, 1000), i=0.03)

AGES = [20 + n * 7 % 61 for n in range(POLICIES)]
TERMS = [10 + n * 11 % 21 for n in range(POLICIES)]
ENDOWMENTS = [(20 + n * 7 % 41, term, n * 13 % term) for n, term in enumerate(TERMS)]


def annuities(ages: list[int]) -> list[float]:
    for age in ages:
        value = aax(TABLE, age)
    return [value]


def endowments(policies: list[tuple[int, int, int]]) -> list[float]:
    for age, term, duration in policies:
        premium = AMOUNT * AExn(TABLE, age, term) / aaxn(TABLE, age, term)
        now, left = age + duration, term - duration
        reserve = AMOUNT * AExn(TABLE, now, left) - premium * aaxn(TABLE, now, left)
    return [premium, reserve]


def nanoseconds(work: Callable[[], object]) -> float:
    return 1e9 * min(timeit.repeat(work, number=4, repeat=200)) / (4 * POLICIES)


if __name__ == "__main__":
    print(nanoseconds(lambda: annuities(AGES)), *annuities([65]))
    print(nanoseconds(lambda: endowments(ENDOWMENTS)), *endowments([(40, 20, 5)]))
