"""Holds the first policies of a run against the 30-digit oracle, where no fast peer does the same work."""

import io
import tomllib
from calendar import monthrange
from datetime import date
from fractions import Fraction
from pathlib import Path
from typing import Any

import polars as pl
from measure import output, script
from table import check_agree

CLOSING = Path(__file__).parent / "closing"
BASIS = tomllib.loads((CLOSING / "basis.toml").read_text())
DATES = ["birth_date", "birth_date2", "issue_date"]
SEXES = {"M": "men", "F": "women"}


def check(work: str, results: Path, policies: pl.DataFrame, figures: dict[str, str]) -> None:
    """`policies` spell out their whole basis. `figures` gives viager's column for each of the oracle's."""
    sample = results.with_name("sample.csv")
    policies.write_csv(sample)
    printed = output(script("../tests/reference/closing", sample, CLOSING / "basis.toml"))
    theirs = pl.read_csv(io.StringIO(printed), infer_schema=False).select(*figures).cast(pl.Float64).rename(figures)
    check_agree(work, pl.read_csv(results, n_rows=policies.height), theirs, policies["amount"].cast(pl.Float64))


def years(start: date, end: date) -> Fraction:
    """By the `monthly` day count: whole months, then the actual days over those to the next such date."""

    def later(months: int) -> date:
        year, month = divmod(12 * start.year + start.month - 1 + months, 12)
        return date(year, month + 1, min(start.day, monthrange(year, month + 1)[1]))

    whole = 12 * (end.year - start.year) + end.month - start.month
    whole -= later(whole) > end
    return (whole + Fraction((end - later(whole)).days, (later(whole + 1) - later(whole)).days)) / 12


def table(name: str, born: int, folder: Path) -> str:
    """Writes a table of the closing as the rates that one cohort meets."""
    keys = BASIS["tables"][name]
    column = BASIS["tables"][keys.get("mortality", name)]["column"]
    rates = pl.read_csv(CLOSING / "mortality.csv").select(age="Age", qx=column)
    if "improvement" in keys:
        factor, improvement = (float(keys[key].removesuffix("%")) / 100 for key in ("qx_factor", "improvement"))
        improved = pl.col("qx") * factor * (1 - improvement) ** (born + pl.col("age") - keys["base_year"])
        rates = rates.with_columns(qx=pl.when(pl.col("qx") < 1).then(improved.clip(upper_bound=1)).otherwise(1))
    path = folder.resolve() / f"{name}-{born}.csv"
    rates.write_csv(path)
    return str(path)


def spelled_out(policy: dict[str, Any], folder: Path) -> dict[str, str]:
    """A policy of the closing at its exact ages, with no dates and no names from the basis file but the curve's."""
    product, pricing = BASIS["products"][policy["product"]], BASIS["pricing"]
    words = {word: pricing[word] for word in ("interest", "charged_as", "surrender")}
    words |= {f"valuation_{word}": cell for word, cell in BASIS["valuation"].items()}
    words |= {word: policy[word] for word in ("id", "product", "term", "amount", "premium_frequency")}
    words |= {word: cell for word, cell in product.items() if word != "legs"}
    words["valuation_lapses"] = " ".join(words["valuation_lapses"])
    words["charged_premium"] = policy["charged_premium"] * (policy["premium_frequency"] or 1)
    words["duration"] = years(policy["issue_date"], pricing["valuation_date"])
    for life in ("", "2") if policy["sex2"] else ("",):
        born, name = policy["birth_date" + life], SEXES[policy["sex" + life]]
        words["age" + life] = years(born, policy["issue_date"])
        words["mortality" + life] = table(name, born.year, folder)
        words["valuation_mortality" + life] = table(f"{name}-experience", born.year, folder)
    return {word: str(cell) for word, cell in words.items() if cell is not None}
