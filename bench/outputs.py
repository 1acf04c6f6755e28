#!/usr/bin/python3
"""Measures what --out costs, and the size of changes against daily dumps, as Markdown tables."""

import argparse
import gzip
import os
import statistics
import subprocess
import tempfile
import time
from pathlib import Path

import numpy as np

DAYS = range(70, 101)


def run(padi: Path, *arguments: object) -> float:
    """The seconds that a whole `padi run` takes."""
    start = time.perf_counter()
    subprocess.run([str(padi), "run", *map(str, arguments)], check=True, capture_output=True)
    return time.perf_counter() - start


def size_text(size: float) -> str:
    return f"{size / 1e3:.3g} kB" if size < 999_500 else f"{size / 1e6:.3g} MB"


def print_cost(padi: Path, side: int, repeats: int) -> None:
    print(f"The papers' scenario at side {side}, as whole processes; medians of {repeats} pairs.\n")
    print("| Threads | Time with `--out` against the time without | `report.html` |")
    print("|--:|--:|--:|")
    for threads in sorted({1, min(2, os.cpu_count() or 1)}):
        plain, written = [], []
        for _ in range(repeats):
            with tempfile.TemporaryDirectory() as out:
                plain.append(run(padi, "--side", side, "--threads", threads))
                written.append(run(padi, "--side", side, "--threads", threads, "--out", out))
                page = Path(out, "report.html").stat().st_size
        without, with_out = statistics.median(plain), statistics.median(written)
        print(f"| {threads} | {with_out / without:.2f} | {size_text(page)} |")


def print_sizes(padi: Path, side: int) -> None:
    with tempfile.TemporaryDirectory() as out:
        run(padi, "--side", side, "--out", out, "--raster-format", "npy",
            "--rasters", ",".join(map(str, DAYS)))
        log = Path(out, "infections.csv.gz").read_bytes()
        dumps = [np.load(Path(out, f"plants_{day}.npy")) == 2 for day in DAYS]
    lines = gzip.decompress(log)
    day, x, y = np.loadtxt(lines.splitlines()[1:], delimiter=",", dtype=np.uint32).T
    changes = b"".join(np.uint32((day == today).sum()).tobytes()
                       + (y * side + x)[day == today].tobytes() for today in DAYS)
    as_text = [np.insert(dump + np.uint8(ord("0")), side, ord("\n"), axis=1).tobytes()
               for dump in dumps]
    as_bits = [np.packbits(dump).tobytes() for dump in dumps]

    print(f"Which plants are infected, on each of {len(DAYS)} days at side {side} "
          f"({len(day):,} by the end).\n")
    print("| Written as | Text | Text, gzip | Binary | Binary, gzip |")
    print("|---|--:|--:|--:|--:|")
    for name, text, binary in (("A dump of every day", as_text, as_bits),
                               ("A dump of the last day alone", as_text[-1:], as_bits[-1:]),
                               ("The changes of every day", [lines], [changes])):
        sizes = []
        for files in (text, binary):
            sizes += [sum(map(len, files)), sum(len(gzip.compress(file, 6)) for file in files)]
        print(f"| {name} | {' | '.join(map(size_text, sizes))} |")
    print(f"\n`infections.csv.gz` itself, compressed for speed, has {size_text(len(log))}.")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("padi", type=Path, help="the program")
    parser.add_argument("--repeats", type=int, default=9)
    options = parser.parse_args()
    print_cost(options.padi.resolve(), 4000, options.repeats)
    print()
    print_sizes(options.padi.resolve(), 1000)


if __name__ == "__main__":
    main()
