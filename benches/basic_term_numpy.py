"""lifelib's BasicTerm_M as one would write it in NumPy: every model point at once, month by month.

python basic_term_numpy.py FOLDER reads the files that basic_term.py exports. It prints the total net value, the
seconds that it took, and the seconds if points of one age and term share a projection, as they do in viager's program.
"""

import sys
import timeit
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

Numbers = NDArray[np.float64]
Whole = NDArray[np.int64]


def present_values(age: Whole, term: Whole, mortality: Numbers, spot_rates: Numbers) -> Numbers:
    """For each point: claims of 1, monthly premiums of 1, the first year's part of those, and expenses."""
    row = age - int(mortality[0, 0])
    monthly = 1 - (1 - mortality[:, 1:]) ** (1 / 12)
    in_force, values = np.ones(len(age)), np.zeros((4, len(age)))
    claims, premiums, commission, expenses = values
    for year in range(term.max()):
        in_force *= year < term
        death = monthly[row + year, min(year, 5)]
        stay = (1 - death) * (1 - max(0.1 - 0.02 * year, 0.02)) ** (1 / 12)
        for month in range(12 * year, 12 * year + 12):
            discounted = in_force * (1 + spot_rates[year]) ** (-month / 12)
            claims += discounted * death
            premiums += discounted
            expenses += discounted * (5 * 1.01 ** (month / 12))
            in_force *= stay
        if year == 0:
            commission += premiums
    expenses += 300
    return values


def net_value(amount: Numbers, values: Numbers) -> float:
    claims, premiums, commission, expenses = values
    premium = np.around(1.5 * amount * claims / premiums, 2)
    return float(np.sum(premium * (premiums - commission) - amount * claims - expenses))


def main(folder: Path) -> None:
    points, mortality, spot_rates = (
        np.loadtxt(folder / f"{name}.csv", delimiter=",") for name in ("points", "mortality", "spot_rates")
    )
    age, term, amount = points[:, 0].astype(np.int64), points[:, 1].astype(np.int64), points[:, 2]

    def each() -> float:
        return net_value(amount, present_values(age, term, mortality, spot_rates))

    def shared() -> float:
        keys, group = np.unique(1000 * age + term, return_inverse=True)
        return net_value(amount, present_values(keys // 1000, keys % 1000, mortality, spot_rates)[:, group])

    print(each(), *(min(timeit.repeat(work, number=1, repeat=20)) for work in (each, shared)))


if __name__ == "__main__":
    main(Path(sys.argv[1]))
