"""The figures of docs/performance.md."""

import os
import subprocess
import sys
from pathlib import Path

from measuring import (ROOT, Blocks, Process, benchmarks, built, figure, megabytes, side_by_side,
                       table)

PASSES = {"draws": "Random words", "ageing": "Ageing, and closing up over the dead",
          "births": "Births, with the first touch of new memory", "picking": "Picking the movers",
          "moving": "Moving them (scalar)", "closing": "Closing up over those that left the tile",
          "look_up": "Looking up each aphid's plant", "feeding": "Feeding and counting",
          "rest": "The rest (scalar): transmission, travellers, plants, setting up"}


def padi_run(side: int, threads: int, program: str = "padi", huge_pages: bool = True) -> Process:
    return Process([built(program), "run", "--side", side, "--threads", threads],
                   huge_pages=huge_pages)


def vector_target(program: str) -> str:
    rows = Process([built(program), "compare", "--csv", "--side", 10, "--threads", 1]).run().rows
    name = str(rows[-1]["vector_target"])
    return "AVX-512" if name.startswith("AVX3") else name or "no vectors"


def headline() -> Blocks:
    if not os.environ.get("PADI_SHARED"):
        print("PADI_SHARED does not name a folder with yardstick/plain.cpp, so the figures against "
              "the yardstick stay as they are.", file=sys.stderr)
        return {}
    source = Path(os.environ["PADI_SHARED"]) / "yardstick" / "plain.cpp"
    subprocess.run(["g++", "-std=c++20", "-O3", "-march=native", source, "-o", built("yardstick")],
                   check=True)
    processes = {"The yardstick": Process([built("yardstick"), "side=4000"])}
    for program, huge_pages in [("padi", True), ("padi_without_avx512", True), ("padi", False)]:
        for threads, count in [(1, "one thread"), (2, "two threads")]:
            name = f"padi, {vector_target(program)}, {count}"
            processes.setdefault(name + ("" if huge_pages else ", huge pages refused"),
                                 padi_run(4000, threads, program, huge_pages))
    best = side_by_side(processes, 7)
    return {"headline": table(
        ["Side 4000, best of 7", "Seconds", "ns per aphid-day", "Speed",
         "Peak bytes per final aphid"],
        [[name, figure(run.seconds), figure(1e9 * run.seconds / run.aphid_days),
          f"{best['The yardstick'].seconds / run.seconds:.1f}", figure(run.peak_bytes / run.aphids)]
         for name, run in best.items()])}


def scaling() -> Blocks:
    best = side_by_side({f"{side} {threads}": padi_run(side, threads)
                         for threads in (1, 2) for side in (4000, 12650)}, 7)
    rows = []
    for threads in (1, 2):
        base, tenfold = best[f"4000 {threads}"], best[f"12650 {threads}"]
        rows.append([threads, f"{tenfold.aphids:,}", figure(tenfold.seconds),
                     f"{tenfold.seconds / base.seconds:.1f}", megabytes(tenfold.peak_bytes),
                     figure(tenfold.peak_bytes / tenfold.aphids)])
    return {"scaling": table(
        ["Threads; side 12,650, best of 7", "Final aphids", "Seconds", "Time against side 4000",
         "Peak MB", "Peak bytes per final aphid"], rows)}


def small() -> Blocks:
    best = side_by_side({str(threads): padi_run(100, threads) for threads in (1, 2)}, 51)
    return {"small": table(
        ["Threads; side 100, best of 51", "Milliseconds", "Peak MB"],
        [[threads, figure(1e3 * run.seconds), megabytes(run.peak_bytes)]
         for threads, run in best.items()])}


def largest() -> Blocks:
    side = int(os.environ.get("PADI_LARGEST_SIDE", 36000))
    threads = len(os.sched_getaffinity(0))
    run = padi_run(side, threads).run()
    return {"largest": table(
        ["Side", "Plants", "Final aphids", "Threads", "Seconds", "Peak GB", "Bytes per aphid"],
        [[f"{side:,}", f"{side ** 2:,}", f"{run.aphids:,}", threads, figure(run.seconds),
          figure(run.peak_bytes / 1e9), figure(run.peak_bytes / run.aphids)]])}


def passes() -> Blocks:
    season = benchmarks("bench_parts", "passes/", 5, seconds=1).get("4000")
    if not season:
        print("This processor has no vector kernels, so it has no passes.", file=sys.stderr)
        return {}
    floor = benchmarks("bench_parts", "streaming_floor/", 7)["4000"]
    whole = 1e9 * season["seconds"] / season["aphid_days"]
    least = 1e9 * floor["seconds"] / floor["aphid_days"]
    shares = {**{text: season[name] for name, text in PASSES.items()}, "**The season**": 1,
              "The streaming floor": least / whole}
    return {"passes": table(
        [f"Side 4000, one thread, {vector_target('padi')}", "Share", "ns per aphid-day"],
        [[name, f"{100 * share:.0f} %", f"{share * whole:.2f}"] for name, share in shares.items()])}


def features() -> Blocks:
    runs = benchmarks("bench_seasons", "features/", 15)
    off = runs["everything off"]["ns_per_aphid_day"]
    return {"features": table(
        ["Side 2000, one thread, best of 15", "Final aphids", "ns per aphid-day", "Against off"],
        [[name.capitalize(), f"{run['aphids']:,.0f}", figure(run["ns_per_aphid_day"]),
          f"{run['ns_per_aphid_day'] / off:.2f}"] for name, run in runs.items()])}


def kernels() -> Blocks:
    jumps = benchmarks("bench_parts", "jump/", 5)
    return {"kernels": table(
        ["Kernel", "ns per jump, alone", "ns per aphid-day at side 2000"],
        [[name.replace("_", " "), figure(1e9 * jumps[name]["seconds"]),
          figure(run["ns_per_aphid_day"])]
         for name, run in benchmarks("bench_seasons", "kernels/", 7).items()])}


def sparse() -> Blocks:
    return {"sparse": table(
        ["Side", "Plants", "Final aphids", "Seconds", "Peak MB"],
        [[f"{int(side):,}", f"{int(side) ** 2:,}", f"{run['aphids']:,.0f}", figure(run["seconds"]),
          megabytes(run["peak_bytes"])]
         for side, run in benchmarks("bench_seasons", "sparse/", 5).items()])}


def seabass() -> Blocks:
    runs = benchmarks("bench_parts", "seabass_", 5)
    ms = {name: 1e3 * run["seconds"] for name, run in runs.items()}
    rows = []
    years = {"defaults": "Default", "heavy": "Heavy", "tenfold": "Ten times the hosts"}
    for year, title in years.items():
        one, two = (f"stochastic_year/{year}/threads:{threads}" for threads in (1, 2))
        deterministic = ms.get(f"deterministic_year/{year}")
        rows.append([title, f"{runs[one]['larvae']:,.0f}", figure(ms[one]), figure(ms[two]),
                     f"{ms[one] / ms[two]:.2f}", figure(deterministic) if deterministic else ""])
    fast, slow = ms["recruit_by_binomials"], ms["recruit_per_larva"]
    return {"seabass": (
        f"Recruiting 10⁶ larvae onto 4,000 hosts takes {figure(fast)} ms by conditional binomials, "
        f"and {figure(slow)} ms by one\nalias-table draw per larva: {slow / fast:.0f} times as "
        "long.\n\n" + table(["Year, best of 5", "Larvae recruited", "Stochastic, ms",
                             "On two threads", "Speed-up", "Deterministic, ms"], rows))}


def busy() -> Blocks:
    four_at_once = ["bash", "-c", 'for _ in 1 2 3 4; do "$@" >/dev/null & done; wait', "bash"]
    runs: dict[str, list[object]] = {
        "Aphids, side 1000": [], "Aphids, side 4000": ["--side", 4000],
        "Sea bass": ["--set", "model=seabass"]}
    rows = []
    for name, flags in runs.items():
        command = [*four_at_once, built("padi"), "run", *flags]
        one, default = side_by_side({"one": Process([*command, "--threads", 1]),
                                     "default": Process(command)}, 15).values()
        rows.append([name, figure(one.seconds), figure(default.seconds),
                     f"{default.seconds / one.seconds:.2f}"])
    return {"busy": table(["Four runs at once, best of 15", "One thread each, s",
                           "All cores each, s", "Ratio"], rows)}


def weather() -> Blocks:
    runs = benchmarks("bench_parts", "read_weather/", 3)
    counts = [10 ** power for power in range(3, 7)]
    return {"weather": table(
        ["Milliseconds, best of 3", *(f"{count:,} rows" for count in counts)],
        [[form.capitalize(),
          *(figure(1e3 * runs[f"{form}/{count}"]["seconds"]) for count in counts)]
         for form in ("daily", "shuffled", "hourly")])}


def compiling() -> Blocks:
    command = ["g++", "-std=c++20", "-O2", f"-I{ROOT}/include", ROOT / "examples/first_field.cpp",
               "-c", "-o", "/dev/null"]
    best = side_by_side({"`padi::padi`": Process(command),
                         "`padi::fast`": Process([*command, "-DPADI_HIGHWAY"])}, 7)
    return {"compiling": table(["The README's example at `-O2`, best of 7", "Seconds"],
                               [[name, figure(run.seconds)] for name, run in best.items()])}
