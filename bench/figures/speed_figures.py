"""The figures of docs/performance.md for single parts and features."""

import sys

from engine_figures import DRAWS, vector_target
from measuring import (ROOT, Blocks, Process, benchmarks, built, figure, megabytes, side_by_side,
                       table)

PASSES = {"draws": "Random words", "ageing": "Ageing, and closing up over the dead",
          "births": "Births, with the first touch of new memory", "picking": "Picking the movers",
          "moving": "Moving them (scalar)", "closing": "Closing up over those that left the tile",
          "look_up": "Looking up each aphid's plant", "feeding": "Feeding and counting",
          "rest": "The rest (scalar): transmission, travellers, plants, setting up"}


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
    names = [name.removesuffix("/per-event") for name in runs if name.endswith("/per-event")]
    return {"features": table(
        ["ns per aphid-day at side 2000, best of 15", "Final aphids", *map(str.capitalize, DRAWS)],
        [[name.capitalize(), f"{runs[f'{name}/per-event']['aphids']:,.0f}",
          *(figure(runs[f"{name}/{draws}"]["ns_per_aphid_day"]) for draws in DRAWS)]
         for name in names])}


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
