"""Hold viager against lifelib's BasicTerm_M or BasicTerm_ME, from that model's own inputs.

Run it with any Python 3. It installs lifelib in a virtual environment in the user's cache, exports the model's inputs,
runs src/bin/basic_term.rs on them, and compares the present value of net cash flow of every model point.
"""

import argparse
import importlib
import math
import os
import subprocess
import sys
import tempfile
import time
import venv
from pathlib import Path
from typing import Any

PACKAGES = ["lifelib==0.17.6", "modelx==0.33.0", "numpy==2.4.6", "openpyxl==3.1.5", "pandas==3.1.2"]
PUBLISHED = {"BasicTerm_M": 14_489_630.5346, "BasicTerm_ME": 215_146_132.06848}
TOLERANCE = 1e-9
ROOT = Path(__file__).resolve().parent.parent
ENVIRONMENT = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "viager-xtask" / "python-lifelib"


def python_with_lifelib() -> Path:
    """The environment's interpreter. The environment is made anew if it is half-made or holds other versions."""
    python = ENVIRONMENT / ("Scripts" if os.name == "nt" else "bin") / "python"
    stamp, recipe = ENVIRONMENT / ".recipe", " ".join([sys.version, *PACKAGES])
    if not stamp.is_file() or stamp.read_text() != recipe:
        venv.create(ENVIRONMENT, clear=True, with_pip=True)
        subprocess.run([python, "-m", "pip", "install", "--quiet", *PACKAGES], check=True)
        stamp.write_text(recipe)
    return python


def read_projection(model: str) -> Any:
    """The model, as lifelib ships it. Neither package has type hints."""
    library = Path(importlib.import_module("lifelib").__path__[0]) / "libraries" / "basiclife"
    return importlib.import_module("modelx").read_model(library / model).Projection


def export(projection: Any, folder: Path) -> None:
    points = projection.model_point_table[["age_at_entry", "policy_term", "sum_assured"]]
    points.to_csv(folder / "points.csv", header=False, index=False)
    if hasattr(projection, "duration_mth"):
        existing = projection.model_point_table[["policy_count", "duration_mth"]]
        existing.assign(premium=projection.premium_pp()).to_csv(folder / "existing.csv", header=False, index=False)
    projection.mort_table.to_csv(folder / "mortality.csv", header=False)
    projection.disc_rate_ann.to_csv(folder / "spot_rates.csv", header=False, index=False)


def run_viager(folder: Path, profile: str) -> tuple[list[float], float]:
    """Each model point's value, and the seconds that they took."""
    program = ["--quiet", "--profile", profile, "--package", "viager-benches", "--bin", "basic_term"]
    subprocess.run(["cargo", "build", *program], cwd=ROOT, check=True)
    ran = subprocess.run(["cargo", "run", *program, folder], cwd=ROOT, capture_output=True, text=True, check=False)
    if ran.returncode != 0:
        sys.exit(ran.stderr)
    return [float(line) for line in ran.stdout.split()], float(ran.stderr.split()[-1])


def compare(model: str, profile: str, keep: Path | None) -> bool:
    projection = read_projection(model)
    start = time.perf_counter()
    theirs: list[float] = projection.pv_net_cf().tolist()
    their_seconds = time.perf_counter() - start
    with tempfile.TemporaryDirectory() as scratch:
        folder = keep.resolve() if keep else Path(scratch)
        folder.mkdir(parents=True, exist_ok=True)
        export(projection, folder)
        ours, our_seconds = run_viager(folder, profile)
    # A point's net value is a difference, which may be near 0, so it is held against its premiums.
    points = zip(ours, theirs, projection.pv_premiums().tolist(), strict=True)
    gaps = {
        "the total, against lifelib's": abs(math.fsum(ours) / math.fsum(theirs) - 1),
        "the total, against the published one": abs(math.fsum(ours) / PUBLISHED[model] - 1),
        "the worst model point": max(abs(our - their) / max(premiums, 1) for our, their, premiums in points),
    }
    print(f"lifelib  {math.fsum(theirs):.6f} for {len(theirs)} model points, in {1e3 * their_seconds:.1f} ms")
    print(f"viager   {math.fsum(ours):.6f} for {len(ours)} model points, in {1e3 * our_seconds:.2f} ms")
    for name, gap in gaps.items():
        print(f"{gap:.1e}  {name}")
    return all(gap <= TOLERANCE for gap in gaps.values())


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--model", choices=PUBLISHED, default="BasicTerm_M")
    parser.add_argument("--profile", default="dev", help="cargo's profile; only release gives a time worth reading")
    parser.add_argument("--keep", type=Path, help="a folder to leave the exported inputs in")
    arguments = parser.parse_args()
    if Path(sys.prefix).resolve() != ENVIRONMENT.resolve():
        sys.exit(subprocess.run([python_with_lifelib(), __file__, *sys.argv[1:]], check=False).returncode)
    if not compare(arguments.model, arguments.profile, arguments.keep):
        sys.exit(f"error: a relative difference is above {TOLERANCE}")


if __name__ == "__main__":
    main()
