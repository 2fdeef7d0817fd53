"""What the benchmarks share: timing, peak memory, tables and the real plots."""

from __future__ import annotations

import subprocess
import sys
import time
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Callable, NamedTuple

PLOTS = Path(__file__).resolve().parents[3] / "shared" / "data"
_MEASURE = """
import resource, subprocess, sys, time
start = time.perf_counter()
subprocess.run(sys.argv[1:], stdout=subprocess.DEVNULL, check=True)
used = resource.getrusage(resource.RUSAGE_CHILDREN)
print(time.perf_counter() - start, used.ru_utime + used.ru_stime, used.ru_maxrss)
"""


class Usage(NamedTuple):
    seconds: float
    cpu_seconds: float
    peak_mb: float


def plots() -> Path:
    """Return the folder of real plots, which are not part of the project, or stop."""
    if not PLOTS.is_dir():
        sys.exit(f"The real plots are not at {PLOTS}.")
    return PLOTS


def best_time(
    work: Callable[[], object], repeats: int = 3, clock: Callable[[], float] = time.perf_counter
) -> float:
    """Return the seconds of the fastest run. On a busy machine, pass `time.process_time`."""
    times = []
    for _ in range(repeats):
        start = clock()
        work()
        times.append(clock() - start)
    return min(times)


def run_measured(command: Sequence[object]) -> Usage:
    """Run a command to its end, and return what it and its children used."""
    # A child's peak memory starts at its parent's, so a small process stands between the two.
    arguments = [sys.executable, "-S", "-c", _MEASURE, *map(str, command)]
    seconds, cpu_seconds, peak = map(float, subprocess.check_output(arguments).split())
    return Usage(seconds, cpu_seconds, peak * (1 if sys.platform == "darwin" else 1024) / 1e6)


def print_table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """Print a Markdown table, with floats to two decimals."""
    for row in (header, ["---"] * len(header), *rows):
        cells = (f"{cell:,.2f}" if isinstance(cell, float) else str(cell) for cell in row)
        print(f"| {' | '.join(cells)} |")
    print()
