"""What the benchmarks share: timing, peak memory, tables and the real plots."""

from __future__ import annotations

import os
import subprocess
import sys
import time
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Callable, NamedTuple

PLOTS = Path(__file__).resolve().parents[3] / "shared" / "data"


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
    arguments = [str(argument) for argument in command]
    start = time.perf_counter()
    process = subprocess.Popen(arguments, stdout=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode:
        raise subprocess.CalledProcessError(process.returncode, arguments)
    peak_bytes = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024)
    return Usage(time.perf_counter() - start, usage.ru_utime + usage.ru_stime, peak_bytes / 1e6)


def print_table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """Print a Markdown table, with floats to two decimals."""
    for row in (header, ["---"] * len(header), *rows):
        cells = (f"{cell:,.2f}" if isinstance(cell, float) else str(cell) for cell in row)
        print(f"| {' | '.join(cells)} |")
    print()
