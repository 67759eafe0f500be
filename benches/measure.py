"""Running commands, and measuring their time and memory."""

import os
import shutil
import subprocess
import sys
import time
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

Command = Sequence[object]


@dataclass
class Cost:
    seconds: float
    mebibytes: float

    def __str__(self) -> str:
        return f"{self.seconds:.2f} s, {self.mebibytes:.0f} MiB"


@dataclass
class Job:
    """A command that writes a file. One that times itself ends its standard error with its seconds."""

    command: Command
    results: Path
    times_itself: bool = False


class JobFailed(Exception):
    """Holds what the command said."""


def output(command: Command) -> str:
    return subprocess.run([str(word) for word in command], check=True, stdout=subprocess.PIPE, text=True).stdout


def cost(command: Command, stdin: int | None = None, *, times_itself: bool = False) -> Cost:
    """GNU time measures the memory: a child of this process would start with this process's peak."""
    start = time.perf_counter()
    timed = [shutil.which("time") or "time", "--format=%M", *map(str, command)]
    done = subprocess.run(timed, stdin=stdin, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True, check=False)
    seconds = time.perf_counter() - start
    if done.returncode:
        raise JobFailed(done.stderr)
    *said, kibibytes = done.stderr.split()
    return Cost(float(said[-1]) if times_itself else seconds, int(kibibytes) / 1024)


def best(jobs: dict[str, Job], runs: int) -> dict[str, Cost]:
    """Runs the jobs in turn, each writing a file that is not there. Gives the least time and the most memory."""
    costs: dict[str, list[Cost]] = {name: [] for name in jobs}
    for _ in range(runs):
        for name, job in jobs.items():
            job.results.unlink(missing_ok=True)
            os.sync()
            costs[name].append(cost(job.command, times_itself=job.times_itself))
    return {name: Cost(min(c.seconds for c in made), max(c.mebibytes for c in made)) for name, made in costs.items()}


def script(name: str, *arguments: object) -> Command:
    return [sys.executable, Path(__file__).parent / f"{name}.py", *arguments]
