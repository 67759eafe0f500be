"""Running commands, and measuring their time and memory."""

import os
import shutil
import subprocess
import sys
import time
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

RUNS = 5
Command = Sequence[object]


@dataclass
class Cost:
    seconds: float
    mebibytes: float

    def __str__(self) -> str:
        return f"{self.seconds:.2f} s, {self.mebibytes:.0f} MiB"


def output(command: Command) -> str:
    return subprocess.run([str(word) for word in command], check=True, stdout=subprocess.PIPE, text=True).stdout


def cost(command: Command, stdin: int | None = None) -> Cost:
    """GNU time measures the memory: a child of this process would start with this process's peak."""
    start = time.perf_counter()
    timed = [shutil.which("time") or "time", "--format=%M", *map(str, command)]
    done = subprocess.run(timed, stdin=stdin, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True, check=False)
    if done.returncode:
        sys.exit(done.stderr)
    return Cost(time.perf_counter() - start, int(done.stderr.split()[-1]) / 1024)


def best(jobs: dict[str, tuple[Command, Path]]) -> dict[str, Cost]:
    """Runs the jobs in turn, several times, each writing a file that is not there."""
    costs: dict[str, list[Cost]] = {name: [] for name in jobs}
    for _ in range(RUNS):
        for name, (command, results) in jobs.items():
            results.unlink(missing_ok=True)
            os.sync()
            costs[name].append(cost(command))
    return {name: Cost(min(c.seconds for c in runs), max(c.mebibytes for c in runs)) for name, runs in costs.items()}
