"""The core that the benchmark runs on, and how fast it can reach memory."""

import contextlib
import os
import platform
import re
import time
from pathlib import Path

import numpy as np

from .._timed import Record


def _core(number: int = 0) -> int:
    """The last one allowed, since the first takes most interrupts."""
    cores = sorted(os.sched_getaffinity(0), reverse=True)
    return cores[number % len(cores)]


def pin(number: int = 0) -> list[str]:
    """The words before a command that keep it on the one core, or on the next."""
    return ["taskset", "--cpu-list", str(_core(number))]


def describe() -> Record:
    name = platform.machine()
    with contextlib.suppress(OSError):
        found = re.search(r"^model name\s*: (.*)", Path("/proc/cpuinfo").read_text(), re.MULTILINE)
        name = found[1] if found else name
    return {"processor": name, "cores": len(os.sched_getaffinity(0)), "load": os.getloadavg()[0]}


def bandwidth(megabytes: int) -> float:
    """Bytes a second for a += b: two reads and a write to a line that was just read, as in a field update."""
    allowed = os.sched_getaffinity(0)
    os.sched_setaffinity(0, {_core()})
    try:
        a, b = np.ones((2, megabytes * 10**6 // 16))
        times = []
        for _ in range(5):
            start = time.perf_counter()
            a += b
            times.append(time.perf_counter() - start)
    finally:
        os.sched_setaffinity(0, allowed)
    return float(3 * a.nbytes / min(times))
