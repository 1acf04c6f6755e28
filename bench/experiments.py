"""Measures ensembles and sensitivity analyses, and prints their blocks of docs/ as Markdown."""

import argparse
import csv
import heapq
import os
import sys
import tempfile
from pathlib import Path
from typing import Callable, Sequence

sys.path.insert(0, str(Path(__file__).parent / "figures"))
from measuring import (ROOT, Blocks, Process, Row, built, figure, megabytes,  # noqa: E402
                       side_by_side, table)

# Open MPI's flags for a job that stays on this machine.
TWO_RANKS = ["mpirun", "--mca", "pml", "ob1", "--mca", "btl", "self,vader",
             "--mca", "oob_tcp_if_include", "lo", "--oversubscribe", "--bind-to", "none",
             *(["--allow-run-as-root"] if os.geteuid() == 0 else []), "-n", "2"]

# Each of these keys changes the number of aphids, and so the cost of a run.
UNEVEN_KEYS = ["season.days", "weather.temperature", "aphid.nymph_degree_days", "field.width"]
UNEVEN_FIELD = ["--side", "2000"]
UNEVEN = ["sensitivity", *UNEVEN_FIELD, "--method", "oat", "--output", "aphids",
          "--vary", *UNEVEN_KEYS]
FARM_KEYS = ["seabass.death_at_20", "seabass.eggs_per_degree", "seabass.settlement",
             "seabass.supply"]


def runs_of(arguments: Sequence[str]) -> tuple[list[Row], list[Row]]:
    """An analysis's runs and indices."""
    with tempfile.TemporaryDirectory() as folder:
        Process([built("padi"), *arguments, "--out", folder]).run()
        runs, indices = (list(csv.DictReader((Path(folder) / name).read_text().splitlines()))
                         for name in ("runs.csv", "indices.csv"))
    return runs, indices


def efficiencies() -> Blocks:
    # Each at two lengths, since the start of MPI weighs more in a short job.
    experiments = {
        **{f"{count:,} replicates of side 1000": ["ensemble", "--replicates", str(count)]
           for count in (500, 1500)},
        **{f"41 sets × {count} of side 2000": [*UNEVEN, "--replicates", str(count)]
           for count in (3, 8)}}
    start = side_by_side({"": Process([*TWO_RANKS, built("padi-mpi"), "--version"])}, 5)[""].seconds
    rows = []
    for name, arguments in experiments.items():
        best = side_by_side({
            "thread": Process([built("padi"), *arguments, "--threads", 1]),
            "threads": Process([built("padi"), *arguments, "--threads", 2]),
            "ranks": Process([*TWO_RANKS, built("padi-mpi"), *arguments, "--threads", 1])}, 5)
        if any(outcome.rows != best["thread"].rows for outcome in best.values()):
            sys.exit("Threads or ranks changed the table.")
        alone, threads, ranks = (outcome.seconds for outcome in best.values())
        shares = [f"{50 * alone / seconds:.0f} %" for seconds in (threads, ranks, ranks - start)]
        rows.append([name, *map(figure, (alone, threads, ranks)), *shares])
    header = ["Best of 5", "1 thread, s", "2 threads, s", "2 ranks, s", "Efficiency of threads",
              "Of ranks", "Of ranks, once started"]
    return {"efficiency": table(header, rows) + (
        f"\n\nWith nothing to do, a job of two ranks takes {start:.2f} s to start and end.")}


def results_memory() -> Blocks:
    rows = []
    peaks = []
    for replicates in (10, 10_000):
        with tempfile.TemporaryDirectory() as folder:
            peaks.append(Process([built("padi"), "ensemble", "--side", 50, "--threads", 2,
                                  "--replicates", replicates, "--out", folder]).run().peak_bytes)
            cells = len((Path(folder) / "summary.csv").read_text().splitlines()) - 1
        rows.append([f"{replicates:,}", megabytes(8 * cells * replicates), megabytes(peaks[-1]),
                     megabytes(peaks[-1] - peaks[0]) if len(peaks) > 1 else ""])
    return {"ensemble-memory": table(
        ["Replicates of side 50, with `--out`", "Results, MB", "Peak, MB", "Growth, MB"], rows)}


def projected_seconds(runs: Sequence[float], processes: int, wait: float, service: float) -> float:
    """Runs go in order to whichever process is free first, and rank 0 serves one at a time."""
    free_at = [0.0] * processes
    served_at = 0.0
    for seconds in runs:
        served_at = max(served_at, free_at[0]) + service
        heapq.heapreplace(free_at, served_at + wait + seconds)
    return max(free_at)


def projection() -> Blocks:
    with tempfile.TemporaryDirectory() as folder:
        program = Path(folder) / "messages"
        Process(["mpicxx", "-std=c++20", "-O2", "-pthread", "-DOMPI_SKIP_MPICXX",
                 "-I", ROOT / "include", ROOT / "bench/messages.cpp", "-o", program]).run()
        messages = Process([*TWO_RANKS, program]).run().rows[0]
    wait, service = float(messages["wait"]), float(messages["round_trip"])

    sets = runs_of([*UNEVEN, "--replicates", "1"])[0]
    costs = [Process([built("padi"), "run", *UNEVEN_FIELD, "--threads", 1,
                      *(f"--set={key}={values[key]}" for key in UNEVEN_KEYS)]).run().seconds
             for values in sets]
    runs = [cost for cost in costs for _ in range(32)]
    rows = []
    for processes in (2, 16, 32, 64, 128, 256):
        seconds = projected_seconds(runs, processes, wait, service)
        busy = sum(runs) / (processes * seconds)
        rows.append([processes, figure(seconds), f"{100 * busy:.0f} %"])
    return {"projection": (
        f"Measured: a run of these sets takes {figure(1e3 * min(costs))} to "
        f"{figure(1e3 * max(costs))} ms, another rank waits {figure(1e3 * wait)} ms between two "
        f"runs, and a\nmessage goes there and back in {figure(1e6 * service)} µs.\n\n"
        + table(["Processes, for 41 sets × 32", "Projected seconds", "Projected efficiency"],
                rows))}


def farm_experiment() -> Blocks:
    command = ["sensitivity", "--set", "model=seabass", "--method", "oat", "--output", "hosts",
               "--vary", *FARM_KEYS]
    runs, indices = runs_of([*command, "--replicates", "32"])
    limit = runs_of([*command, "--set", "seabass.method=deterministic"])[1]

    def mean(number: int) -> float:
        return sum(float(run["hosts"]) for run in runs if int(run["set"]) == number) / 32

    def change(number: int) -> str:
        return f"{100 * (mean(number) / mean(0) - 1):+.1f} %"

    rows = [[f"`{index['parameter'].removeprefix('seabass.')}`", change(10 * place + 1),
             change(10 * place + 10), f"{float(index['value']):.2f}",
             f"{float(index['ci_low']):.2f} to {float(index['ci_high']):.2f}",
             f"{float(limit[place]['value']):.2f}"] for place, index in enumerate(indices)]
    return {"seabass-experiment": (
        f"Of {len(runs):,} runs, the 32 at the reference end with a mean of {mean(0):.1f} hosts."
        "\n\n" + table(["Key", "Hosts at −10 %", "At +10 %", "Elasticity", "95 % interval",
                        "Deterministic"], rows))}


PARTS: dict[str, Callable[[], Blocks]] = {
    "efficiency": efficiencies,
    "ensemble-memory": results_memory,
    "projection": projection,
    "seabass-experiment": farm_experiment,
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("programs", metavar="FOLDER", help="holds a release padi and padi-mpi")
    parser.add_argument("--part", action="append", choices=PARTS, help="default: all")
    arguments = parser.parse_args()
    os.environ["PADI_BIN"] = os.path.abspath(arguments.programs)
    for part in arguments.part or PARTS:
        for name, text in PARTS[part]().items():
            print(f"<!-- measured:{name} -->\n{text}\n<!-- /measured -->\n", flush=True)


if __name__ == "__main__":
    main()
