"""Write reference policies with curves, lapses, surrenders, expenses and shocks.

python generate_closings.py SEED COUNT FOLDER. The folder must have closings.toml, and the tables of generate.py.
"""

from __future__ import annotations

import random
import sys
from pathlib import Path

from closing import answers
from contract import Row
from generate import write

TABLES = ["aggregate.csv", "aggregate.csv", "select.csv"]
LAWS = ["sult", "sssm", "be-mr", "be-fk", "gompertz(B=0.0003,c=1.07)", "weibull(k=2e-12,n=5.5)"]
RATES = ["0.015", "0.03", "0.05", "0.12", "0", "-0.005"]
CURVES = ["forward", "forward", "spot", "mixed"]
LAPSES = ["5%", "8% 6% 5% 4% 3%", "30% 0% 12% 1%", "2% 2% 80% 2%"]
SHOCKS = [
    "mortality=+15%",
    "longevity=20%",
    "interest=-1%",
    "lapses=+50%",
    "lapses=-50%,interest=+2%",
    "expenses=+10%,inflation=+1%",
    "mortality=+40%,lapses=+20%,expenses=-5%,interest=+0.5%,inflation=+2%",
]
EXPENSES = {
    "initial_per_policy": "300",
    "initial_per_premium": "40%",
    "initial_per_amount": "2%",
    "renewal_per_policy": "45",
    "renewal_per_premium": "3%",
    "renewal_per_amount": "0.2%",
    "claim_per_policy": "150",
    "claim_per_amount": "1%",
}
PLAIN = ["whole-life", "term", "endowment", "endowment", "pure-endowment", "annuity", "annuity"]
OF_LEGS = ["loan", "money-back", "double-endowment", "serviced-term", "fixed-date", "refunded-annuity", "family-income"]


class Draw(random.Random):
    def chance(self, probability: float) -> bool:
        return self.random() < probability

    def cover(self) -> Row:
        product = self.choice(PLAIN if self.chance(0.72) else [*OF_LEGS, "widows-cover"])
        row = {"product": product, "amount": str(self.randint(1, 500) * 1000)}
        is_pension = product in ("annuity", "refunded-annuity")
        if product != "whole-life" and not (is_pension and self.chance(0.6)):
            row["term"] = str(self.randint(6, 30))
        if product == "refunded-annuity" or self.chance(0.65 if product == "annuity" else 0.1 * (product in PLAIN)):
            row["deferral"] = str(self.randint(2, 15))
        smooth = ["continuous"] * (int(row.get("term", 99)) <= 14)
        if product not in ("pure-endowment", "loan", "fixed-date"):
            row["frequency"] = self.choice(["1", "1", "2", "4", "12", "12", *smooth])
        if (is_pension or product in ("family-income", "widows-cover")) and row["frequency"] != "continuous":
            row["timing"] = self.choice(["advance", "arrears"])
        if product == "annuity" and self.chance(0.35):
            row["guarantee"] = str(self.randint(1, 5) * (1 if "term" in row else 3))
        if product in PLAIN and product != "pure-endowment" and self.chance(0.35):
            listed = " ".join(self.choice(["1", "0.5", "2.25"]) for _ in range(int(row.get("term", 0))))
            forms = [{"growth": "2%"}, {"growth": "-3%"}, {"pattern": "increasing"}]
            forms += [{"pattern": "decreasing"}] * ("term" in row)
            forms += [{"growth": "3%", "steps": "4"}] * (row["frequency"] in ("4", "12"))
            row |= self.choice(forms + [{"amounts": listed}] * bool(listed)) | {"amount_at": "issue"}
            if "amounts" not in row and self.chance(0.4):
                row["amount_at"] = "valuation"
        if product in ("loan", "double-endowment"):
            row["amount_at"] = "issue"
        return row

    def life(self, row: Row, suffix: str) -> Row:
        mortality = self.choice(TABLES if self.chance(0.55) else LAWS)
        age = self.randint(25, 58) if "term" in row else self.randint(48, 68)
        life = {"mortality": mortality, "age": str(age) + self.choice(["", "", ".25", ".37", ".9"])}
        if self.chance(0.3):
            ratings = [{"rating": "150%"}, {"rating": "80%"}, {"added_force": "0.4%"}, {"age_shift": "3"}]
            life |= self.choice(ratings + [{"qx_factor": "130%"}, {"qx_factor": "85%"}] * (mortality in TABLES))
        return {word + suffix: cell for word, cell in life.items()}

    def lives(self, row: Row) -> Row:
        lives, product = self.life(row, ""), row["product"]
        if product == "widows-cover":
            lives |= self.life(row, "2") | {"status": "joint"}
        elif product not in ("refunded-annuity", "family-income") and self.chance(0.35):
            forms = [{"status": "joint"}, {"status": "last-survivor"}, {"status": "last-survivor"}]
            if product == "annuity":
                forms += [{"reversion": "60%"}] * 3 + [{"status": "reversionary"}] * 2 * ("guarantee" not in row)
            lives |= self.life(row, "2") | self.choice(forms)
        if any(lives.get(word) in TABLES for word in ("mortality", "mortality2")) and self.chance(0.35):
            lives["fractional"] = self.choice(["constant-force", "constant-force", "balducci"])
        return lives

    def premiums(self, row: Row) -> Row:
        deferral, term = int(row.get("deferral", 0)), int(row.get("term", 20))
        is_pension = row["product"] in ("annuity", "refunded-annuity") and row.get("status") != "reversionary"
        longest = deferral if is_pension else deferral + term
        if not longest or self.chance(0.08):
            return {"premium_term": "single"}
        smooth = ["continuous"] * (longest <= 14 and row["product"] != "refunded-annuity" and "term" in row)
        premiums = {"premium_frequency": self.choice(["1", "1", "4", "12", "12", *smooth])}
        if self.chance(0.3) or row.get("status") == "reversionary" or row["product"] == "widows-cover":
            premiums["premium_term"] = str(self.randint(1, longest))
        if self.chance(0.3):
            charged = f"{int(row['amount']) * self.uniform(0.2, 1) / longest:.2f}"
            premiums |= {"charged_premium": charged, "charged_as": self.choice(["net", "gross", "gross"])}
            premiums["charged_per"] = "year"
        if self.chance(0.15) and row["product"] != "refunded-annuity" and row.get("amount_at") != "valuation":
            premiums |= {"premium_growth": "2%", "amount_at": "issue"}
        return premiums

    def position(self, row: Row) -> Row:
        years = self.randrange(int(row.get("deferral", 0)) + int(row.get("term", 15)))
        duration = "0" if self.chance(0.1) else str(years) + self.choice(["", "", ".25", ".5", ".6", ".987"])
        position = {"duration": duration}
        if duration != "0" and self.chance(0.4):
            has_begun = float(duration) >= int(row.get("deferral", 0))
            if row.get("status") == "last-survivor" or ("reversion" in row and has_begun):
                position["alive"] = self.choice(["first", "second"])
            elif row.get("status") == "reversionary" or row["product"] == "widows-cover":
                position["alive"] = "second"
            elif row["product"] in ("family-income", "fixed-date"):
                position["alive"] = "none"
            elif row.get("premium_term") != "single" and row["product"] in PLAIN and self.chance(0.3):
                position["paid_up"] = "true"
        return position

    def bases(self, row: Row) -> Row:
        basis = {"interest": self.choice(RATES), "shock": self.choice(SHOCKS)}
        if self.chance(0.7):
            basis["valuation_interest"] = self.choice(CURVES if self.chance(0.75) else RATES)
        # On a law, the pricing basis gives a surrender value for as long as any life lasts.
        suffixes = ["", "2"] if "age2" in row else [""]
        if self.chance(0.4) and all("term" in row or row["mortality" + suffix] in LAWS for suffix in suffixes):
            for suffix in suffixes:
                needs_table = "qx_factor" + suffix in row
                basis["valuation_mortality" + suffix] = self.choice(TABLES if needs_table else TABLES + LAWS)
        if "lapses" in basis["shock"] or self.chance(0.75):
            side = self.choice(["", "valuation_", "valuation_"])
            basis[side + "lapses"] = self.choice(LAPSES)
            basis[side + "lapse_frequency"] = self.choice(["1", "1", "1", "4", "12", "12"])
        elif row["duration"] == "0":
            basis["interest"] = self.choice(CURVES)
        basis["surrender"] = self.choice(["95%", "95%", "100%", "60%", "0"])
        basis["zillmer"] = self.choice(["0", "2.5%", "4%"])
        if "expenses" in basis["shock"] or self.chance(0.6):
            side = self.choice(["", "", "valuation_"])
            chosen = {"renewal_per_policy", *self.sample(sorted(EXPENSES), self.randint(1, 6))}
            basis |= {side + word: EXPENSES[word] for word in sorted(chosen)}
            if self.chance(0.7):
                basis[side + "expense_inflation"] = "2.5%"
            basis[side + "expenses_at"] = self.choice(["issue", "valuation"])
        return basis

    def policy(self) -> Row:
        row = self.cover()
        for part in (self.lives, self.premiums, self.position, self.bases):
            row |= part(row)
        return row


def write_curve(draw: Draw, folder: Path) -> None:
    """Rough spot rates, which start below zero, at uneven maturities."""
    maturities = [0.5, 1, 2, 3, 5, 7, 10, 12, 15, 20, 25]
    spots = [0.035 - 0.04 / (1 + t / 6) + draw.uniform(-0.001, 0.001) for t in maturities]
    rows = [{"maturity": str(t), "spot": f"{spot:.5f}"} for t, spot in zip(maturities, spots, strict=True)]
    write(folder / "curve.csv", ["maturity", "spot"], rows)


def main(seed: int, count: int, folder: Path) -> None:
    draw = Draw(seed)
    write_curve(draw, folder)
    rows = [{"id": f"k{k}"} | draw.policy() for k in range(count)]
    figures = answers(rows, folder / "closings.toml")
    write(folder / "closings.csv", list(dict.fromkeys(word for row in rows for word in row)), rows)
    write(folder / "closings-figures.csv", list(figures[0]), figures)


if __name__ == "__main__":
    main(int(sys.argv[1]), int(sys.argv[2]), Path(sys.argv[3]))
