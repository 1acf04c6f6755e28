"""The Python and R packages against the program. bench/run installs them beside its build."""

import os
import random
import subprocess
import time
from functools import partial
from typing import Callable

from measuring import Blocks, built, table

SIDE = 4000
REPEATS = 21

# Each prints the seconds of its first run, with the making of its data frame, and the last count.
PYTHON = """
import sys, time, padi
side, threads, draws = sys.argv[1:]
settings = {"field.width": int(side), "field.height": int(side), "draws": draws}
start = time.perf_counter()
daily = padi.run(settings, threads=int(threads)).daily
print(time.perf_counter() - start, daily.aphids.iloc[-1])
"""
R = """
library(padi); given <- commandArgs(TRUE); side <- as.numeric(given[1])
settings <- list(field.width = side, field.height = side, draws = given[3])
start <- Sys.time(); daily <- padi_run(settings, threads = as.numeric(given[2]))$daily
cat(sprintf("%f %.0f", as.numeric(Sys.time()) - as.numeric(start), tail(daily$aphids, 1)))
"""

Timing = tuple[float, int]  # seconds, and the aphids at the end


def by_program(threads: int, draws: str) -> Timing:
    command = [built("padi"), "run", f"--side={SIDE}", f"--threads={threads}",
               f"--set=draws={draws}"]
    start = time.perf_counter()
    rows = subprocess.check_output(command, text=True).splitlines()
    seconds = time.perf_counter() - start
    return seconds, int(rows[-1].split(",")[rows[0].split(",").index("aphids")])


def by_package(interpreter: list[str], threads: int, draws: str) -> Timing:
    printed = subprocess.check_output([*interpreter, str(SIDE), str(threads), draws], text=True,
                                      env={**os.environ, "R_LIBS": built("../r")})
    seconds, aphids = printed.split()
    return float(seconds), int(aphids)


def fronts() -> Blocks:
    timers: list[Callable[[int, str], Timing]] = [
        by_program,
        partial(by_package, [built("../python/bin/python"), "-c", PYTHON]),
        partial(by_package, ["Rscript", "-e", R.strip().replace("\n", "; ")]),
    ]
    order = random.Random(1)
    rows = []
    for draws in ("per-aphid", "per-event"):
        for threads in sorted({1, len(os.sched_getaffinity(0))}):
            timings: list[list[Timing]] = [[] for _ in timers]
            for _ in range(REPEATS):
                for front in order.sample(range(len(timers)), len(timers)):
                    timings[front].append(timers[front](threads, draws))
            if len({aphids for own in timings for _, aphids in own}) != 1:
                raise RuntimeError("the fronts gave different numbers")
            program, python, r = (min(own)[0] for own in timings)
            rows.append([f"`{draws}`, {threads} thread{'s' * (threads > 1)}",
                         f"{python / program:.2f}", f"{r / program:.2f}"])
    return {"fronts": table([f"Side {SIDE:,}, best of {REPEATS}",
                             "Python's time against the program's",
                             "R's time against the program's"], rows)}
