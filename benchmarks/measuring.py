"""What the benchmarks share: timing, peak memory, and a verdict against a target."""

import os
import platform
import statistics
import time
from collections.abc import Callable
from pathlib import Path


def seconds(action: Callable[[], object]) -> float:
    start = time.perf_counter()
    action()
    return time.perf_counter() - start


def median_seconds(action: Callable[[], object], repeats: int) -> float:
    return statistics.median(seconds(action) for _ in range(repeats))


def peak_memory_mb(pid: int) -> float:
    """The most resident memory that a process has held. Linux only."""
    lines = Path(f"/proc/{pid}/status").read_text().splitlines()
    return next(int(line.split()[1]) for line in lines if line.startswith("VmHWM")) / 1024


def worker_pids(server_pid: int) -> list[int]:
    children = Path(f"/proc/{server_pid}/task/{server_pid}/children").read_text()
    return [int(pid) for pid in children.split()]


class Report:
    """Prints each result against its target. `exit_code` is 1 once any has missed."""

    def __init__(self, title: str) -> None:
        self.exit_code = 0
        print(
            f"{title} ({os.cpu_count()} cores, {platform.machine()}, {platform.python_version()})"
        )

    def at_most(self, name: str, value: float, limit: float, unit: str = "×") -> None:
        self._line(name, value, f"at most {limit:,g}{unit}", unit, value <= limit)

    def at_least(self, name: str, value: float, limit: float, unit: str = "×") -> None:
        self._line(name, value, f"at least {limit:,g}{unit}", unit, value >= limit)

    def _line(self, name: str, value: float, target: str, unit: str, met: bool) -> None:
        shown = f"{value:.2f}" if value < 2 else f"{value:,.1f}"
        print(f"{'met   ' if met else 'MISSED'} {name}: {shown}{unit} ({target})", flush=True)
        self.exit_code |= not met
