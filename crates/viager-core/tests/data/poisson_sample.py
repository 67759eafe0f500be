"""Invent two samples of deaths and exposures, and fit them with SciPy.

Writes poisson_sample.csv and poisson_fits.csv beside this file. Needs NumPy and SciPy.
"""

from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from scipy import optimize, special

Vector = NDArray[np.float64]

AGES = np.arange(30.0, 96.0)
EXPOSURES = np.round(9000 * np.exp(-(((AGES - 52) / 19) ** 2)), 1)
# Brings A, B and c to like sizes for the optimiser.
SCALE = np.array([1e-3, 1e-5, 1.0])


def fit(deaths: Vector, largest_a: float) -> list[float]:
    """A, B, c, their standard errors (0 for an A of 0) and the deviance."""

    def force(law: Vector) -> Vector:
        return np.asarray(law[0] + law[1] * law[2] ** (AGES + 0.5))

    def slopes(law: Vector) -> Vector:
        power = law[2] ** (AGES + 0.5)
        return np.array([AGES**0, power, law[1] * (AGES + 0.5) * power / law[2]])

    def deviance(scaled: Vector) -> float:
        expected = EXPOSURES * force(scaled * SCALE)
        return float(2 * special.kl_div(deaths, expected).sum())

    def gradient(scaled: Vector) -> Vector:
        law = scaled * SCALE
        return np.asarray(2 * SCALE * (slopes(law) @ (EXPOSURES - deaths / force(law))))

    bounds = [(0.0, largest_a), (0.01, 100.0), (1.01, 1.3)]
    start = np.array([largest_a / 10, 3.0, 1.1])
    best = optimize.minimize(deviance, start, jac=gradient, bounds=bounds, method="L-BFGS-B", tol=1e-15).x
    # The minimum is flat, so polish it as a root of the gradient.
    free = slice(0 if best[0] > 0 else 1, 3)

    def free_gradient(values: Vector) -> Vector:
        best[free] = values
        return gradient(best)[free]

    best[free] = optimize.root(free_gradient, best[free].copy(), tol=1e-14).x
    law = best * SCALE
    free_slopes = slopes(law)[free]
    information = (free_slopes * EXPOSURES / force(law)) @ free_slopes.T
    errors = np.zeros(3)
    errors[free] = np.sqrt(np.diag(np.linalg.inv(information)))
    return [*law, *errors, deviance(best)]


def main() -> None:
    random = np.random.default_rng(1992)
    # The second sample has a negative A, so that its best A is on the boundary.
    inside, boundary = (
        random.poisson(EXPOSURES * (a + 3e-5 * 1.1 ** (AGES + 0.5))).astype(float) for a in (8e-4, -4e-4)
    )
    sample = np.column_stack([AGES, EXPOSURES, inside, boundary])
    fits = np.array([fit(inside, 10), fit(inside, 0), fit(boundary, 10)])
    for name, rows, form, header in [
        ("poisson_sample.csv", sample, "%g", "age,exposure,deaths,boundary_deaths"),
        ("poisson_fits.csv", fits, "%.15g", "a,b,c,a_error,b_error,c_error,deviance"),
    ]:
        path = Path(__file__).with_name(name)
        np.savetxt(path, rows, form, ",", header=header, comments="")


if __name__ == "__main__":
    main()
