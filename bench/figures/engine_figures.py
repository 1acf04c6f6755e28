"""The headline figures of docs/performance.md, which time whole processes."""

import os
import subprocess
import sys
from pathlib import Path

from measuring import (ROOT, Blocks, Process, built, figure, megabytes, shared_folder,
                       side_by_side, table)

FIRST_RELEASE = "04c8398"
DRAWS = ["per-event", "per-aphid"]
PROGRAMS = ["padi", "padi_without_avx512"]


def padi_run(side: int, threads: int, *flags: object, draws: str = "per-event",
             program: str = "padi", huge_pages: bool = True) -> Process:
    return Process([built(program), "run", "--side", side, "--threads", threads,
                    "--set", f"draws={draws}", *flags], huge_pages=huge_pages)


def vector_target(program: str) -> str:
    rows = Process([built(program), "compare", "--csv", "--side", 10, "--threads", 1]).run().rows
    name = str(rows[-1]["vector_target"])
    return "AVX-512" if name.startswith("AVX3") else name or "no vectors"


def headline() -> Blocks:
    processes = {"The plain program": Process([built("bench_plain"), "side=4000"])}
    for program in PROGRAMS:
        target = vector_target(program)
        for draws in DRAWS:
            processes[f"{target}, {draws}"] = padi_run(4000, 1, draws=draws, program=program)
        processes[f"{target}, per-aphid, `packed-columns`"] = padi_run(
            4000, 1, "--layout", "packed-columns", draws="per-aphid", program=program)
    processes["Boost alone, per-event"] = Process([built("bench_boost_only"), 4000])
    target = vector_target("padi")
    processes[f"{target}, per-event, two threads"] = padi_run(4000, 2)
    processes[f"{target}, per-event, huge pages refused"] = padi_run(4000, 1, huge_pages=False)
    best = side_by_side(processes, 11)
    return {"headline": table(
        ["Side 4000, best of 11", "Seconds", "ns per aphid-day", "Speed",
         "Peak bytes per final aphid"],
        [[name, figure(run.seconds), figure(1e9 * run.seconds / run.aphid_days),
          f"{best['The plain program'].seconds / run.seconds:.1f}",
          figure(run.peak_bytes / run.aphids)] for name, run in best.items()])}


def build_first_release() -> Path:
    """From the repository's history. Returns the folder of its programs."""
    source = Path(built("")).parent / "first-release"
    if not source.exists():
        archive = subprocess.check_output(["git", "-C", ROOT, "archive", FIRST_RELEASE])
        source.mkdir()
        subprocess.run(["tar", "-x", "-C", source], input=archive, check=True)
    build = source / "build"
    subprocess.run(["cmake", "-S", source, "-B", build, "-G", "Ninja", "-DCMAKE_UNITY_BUILD=ON",
                    "-DPADI_BUILD_TESTS=OFF", "-DPADI_BUILD_BENCHMARKS=ON"],
                   stdout=subprocess.DEVNULL, check=True)
    subprocess.run(["cmake", "--build", build, "--parallel", str(len(os.sched_getaffinity(0))),
                    "--target", "padi_program", "padi_without_avx512"],
                   stdout=sys.stderr, check=True)
    return build / "bin"


def dublin_weather() -> Path | None:
    shared = shared_folder()
    return shared / "weather/meteireann_dly532_dublin_2017-2018.csv" if shared else None


def field_season_arguments(weather: Path) -> list[object]:
    return ["run", ROOT / "examples/scenarios/autumn.toml", "--set", "spray_rule.kill=0",
            "--weather", weather, "--start", "2017-09-20", "--days", 254, "--threads", 1]


def field_season() -> Blocks:
    weather = dublin_weather()
    if not weather:
        return {}
    season = field_season_arguments(weather)
    released = build_first_release()
    rows = []
    for program in PROGRAMS:
        best = side_by_side(
            {"the first release": Process([released / program, *season]),
             **{draws: Process([built(program), *season, "--set", f"draws={draws}"])
                for draws in DRAWS}}, 9)
        rows += [[f"{vector_target(program)}, {name}", figure(run.seconds),
                  figure(1e9 * run.seconds / run.aphid_days),
                  f"{best['the first release'].seconds / run.seconds:.2f}",
                  megabytes(run.peak_bytes)] for name, run in best.items()]
    return {"field": table(
        ["One thread, best of 9", "Seconds", "ns per aphid-day", "Speed", "Peak MB"], rows)}


def choice() -> Blocks:
    scenarios: dict[str, tuple[int, list[str]]] = {
        "The papers' scenario": (2000, []),
        "The uniform kernel": (2000, ["dispersal.kernel=uniform"]),
        "Cauchy jumps of 0.1 m": (2000, ["dispersal.kernel=cauchy", "dispersal.scale=0.1"]),
        "Every aphid moves": (2000, ["dispersal.move_probability=1"]),
        "Tiles of 1": (300, ["field.tile=1"]),
        "Tiles of 16": (2000, ["field.tile=16"]),
        "Tiles of 4096": (2000, ["field.tile=4096"]),
        "A nearly empty field": (100_000, ["immigration.counts=[2000, 2000, 2000, 2000]"])}
    rows = []
    for name, (side, settings) in scenarios.items():
        flags = [f"--set={setting}" for setting in settings]
        best = side_by_side({layout: padi_run(side, 1, *flags, "--layout", layout,
                                              draws="per-aphid")
                             for layout in ("packed-columns", "cohorts", "auto")}, 9)
        packed = best.pop("packed-columns")
        rows.append([f"{name}, side {side:,}", *(
            f"{run.seconds / packed.seconds:.2f} ({run.peak_bytes / packed.peak_bytes:.2f})"
            for run in best.values())])
    return {"choice": table(
        ["Time (and peak memory) against `packed-columns`, best of 9", "`cohorts`", "`auto`"],
        rows)}


def scaling() -> Blocks:
    best = side_by_side({f"{side} {threads}": padi_run(side, threads)
                         for threads in (1, 2) for side in (4000, 12650)}, 11)
    rows = []
    for threads in (1, 2):
        base, tenfold = best[f"4000 {threads}"], best[f"12650 {threads}"]
        rows.append([threads, f"{tenfold.aphids:,}", figure(tenfold.seconds),
                     f"{best['12650 1'].seconds / tenfold.seconds:.2f}",
                     f"{tenfold.seconds / base.seconds:.1f}", megabytes(tenfold.peak_bytes),
                     figure(tenfold.peak_bytes / tenfold.aphids)])
    return {"scaling": table(
        ["Threads; side 12,650, best of 11", "Final aphids", "Seconds", "Speed",
         "Time against side 4000", "Peak MB", "Peak bytes per final aphid"], rows)}


def small() -> Blocks:
    best = side_by_side({"`true`, which does nothing": Process(["true"]),
                         "`padi --version`": Process([built("padi"), "--version"]),
                         "Side 100, one thread": padi_run(100, 1),
                         "Side 100, two threads": padi_run(100, 2)}, 51)
    return {"small": table(
        ["Best of 51", "Milliseconds", "Peak MB"],
        [[name, figure(1e3 * run.seconds), megabytes(run.peak_bytes)]
         for name, run in best.items()])}


def largest() -> Blocks:
    side = int(os.environ.get("PADI_LARGEST_SIDE", 71000))
    threads = len(os.sched_getaffinity(0))
    run = padi_run(side, threads).run()
    return {"largest": table(
        ["Side", "Plants", "Final aphids", "Threads", "Seconds", "Peak GB", "Bytes per aphid"],
        [[f"{side:,}", f"{side ** 2:,}", f"{run.aphids:,}", threads, figure(run.seconds),
          figure(run.peak_bytes / 1e9), figure(run.peak_bytes / run.aphids)]])}
