"""One field over several ranks of this machine, for docs/cluster-speed.md."""

import os
import re
import subprocess
import time
from dataclasses import dataclass

from measuring import Blocks, built, figure, megabytes, table

SIDE = 25_000
MPIRUN = [
    "mpirun", "--mca", "btl", "self,vader", "--mca", "oob_tcp_if_include", "lo", "--oversubscribe",
    "--bind-to", "none", *(["--allow-run-as-root"] if os.geteuid() == 0 else [])]
MONITORED = ["--mca", "pml", "ob1,monitoring", "--mca", "pml_monitoring_enable", "1",
             "--mca", "pml_monitoring_enable_output", "2"]

MACHINES = 256
APHIDS = 1e12
PLANTS = 1e11  # the most that a field can have
BYTES_A_SECOND = 1.25e9  # of a network of 10 Gbit/s
SECONDS_A_MESSAGE = 20e-6


@dataclass
class Job:
    seconds: float
    processor_seconds: float  # of all ranks
    peak_bytes: int  # of the largest
    aphids: int
    messages: str


def job(ranks: int, *arguments: object, monitored: bool = False) -> Job:
    start = time.perf_counter()
    done = subprocess.run(
        [*MPIRUN, *(MONITORED if monitored else ["--mca", "pml", "ob1"]), "-n", str(ranks),
         "/usr/bin/time", "--format=used %U %S %M", built("padi-mpi"), "run", "--threads", "1",
         *map(str, arguments)], check=True, capture_output=True, text=True)
    seconds = time.perf_counter() - start
    used = re.findall(r"used ([\d.]+) ([\d.]+) (\d+)", done.stderr)
    if len(used) != ranks:
        return job(ranks, *arguments, monitored=monitored)  # their lines ran into each other
    header, *rows = (line.split(",") for line in done.stdout.splitlines())
    return Job(seconds, sum(float(user) + float(system) for user, system, _ in used),
               1024 * max(int(peak) for _, _, peak in used), int(rows[-1][header.index("aphids")]),
               done.stderr)


def traffic(days: int) -> tuple[int, int]:
    """The bytes and messages from rank 1 to rank 0 of two, by Open MPI's own count."""
    found = re.search(r"E\t1\t0\t(\d+) bytes\t(\d+) msgs",
                      job(2, "--side", SIDE, "--days", days, monitored=True).messages)
    if not found:
        raise RuntimeError("Open MPI's monitoring gave no figures")
    return int(found[1]), int(found[2])


def extra_seconds(ranks: int, draws: float, *settings: str) -> float:
    """For each draw: the processor time that all ranks take, beyond that of one."""
    def cost(count: int) -> float:
        day = [
            "--side", 10_000, "--days", 1, "--set=weather.temperature=0",
            "--set=immigration.per_plant_per_day=0"]
        return (min(job(count, *day, *settings).processor_seconds for _ in range(3))
                - min(job(count, *day).processor_seconds for _ in range(3)))

    return (cost(ranks) - cost(1)) / draws


def projection(one: Job, season: tuple[int, int], seconds_an_immigrant: float) -> str:
    denser = APHIDS / PLANTS / (one.aphids / SIDE**2)
    immigrants = 4 * 0.002 * denser * PLANTS / MACHINES
    travellers_bytes = 2 * season[0] * denser * PLANTS**0.5 / SIDE  # over a band's two edges
    sent = travellers_bytes + 12 * immigrants
    messages = (season[1] + 3 * immigrants / 2**20) * (MACHINES - 1) + sent / 2**20
    overhead = (sent / BYTES_A_SECOND + messages * SECONDS_A_MESSAGE
                + immigrants * seconds_an_immigrant)
    work = one.processor_seconds * APHIDS / one.aphids / MACHINES
    rows = [[cores, figure(work / cores),
             *(f"{100 / (uneven + overhead * cores / work):.0f} %" for uneven in (1, 1.1))]
            for cores in (2, 8, 32)]
    return (f"In the whole season a machine would send {megabytes(sent)} MB in {figure(messages)} "
            f"messages. With its part of the immigrants' draws that takes {figure(overhead)} s, "
            "on one thread.\n\n" + table(["Computed: cores in each machine", "Seconds of work",
                                          "Efficiency", "With a tenth too much on one"], rows))


def split() -> Blocks:
    rounds = [(job(1, "--side", SIDE), job(2, "--side", SIDE)) for _ in range(5)]
    one = min((first for first, _ in rounds), key=lambda each: each.seconds)
    two = min((second for _, second in rounds), key=lambda each: each.seconds)
    through = {days: traffic(days) for days in (1, 2, 14, 15, 30, 31)}
    costs = {
        ranks: [
            extra_seconds(ranks, 2e7, "--set=immigration.per_plant_per_day=0.2"),
            extra_seconds(ranks, 2e7, '--set=zone=[{name="all", infected=0.2}]')]
        for ranks in (2, 6)}
    return {
        "split-speed":
        table([f"Side {SIDE:,}, best of 5", "Seconds", "Speed", "Peak MB of a rank", "Memory"],
              [[
                  name,
                  figure(each.seconds), f"{one.seconds / each.seconds:.2f}",
                  megabytes(each.peak_bytes), f"{each.peak_bytes / one.peak_bytes:.2f}"]
               for name, each in (("One rank", one), ("Two ranks", two))]),
        "split-traffic":
        table([f"Side {SIDE:,}, from one rank of two to the other", "Bytes", "Messages"], [
            *([
                f"Day {day}", *(f"{now - before:,}"
                                for now, before in zip(through[day], through[day - 1]))]
              for day in (2, 15, 31)), ["All 31 days", *(f"{count:,}" for count in through[31])]]),
        "split-draws":
        table([
            "Extra processor time of all ranks together, ns", "For an immigrant",
            "For a plant infected at the start"],
              [[f"{ranks} ranks", *(f"{1e9 * cost:.0f}" for cost in both)]
               for ranks, both in costs.items()]),
        "split-projection":
        projection(one, through[31], costs[6][0])}
