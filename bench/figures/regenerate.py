"""Runs parts of the benchmarks, and puts their figures into the marked blocks of docs/."""

import argparse
import re
import subprocess
import sys
from typing import Callable

import engine_figures
import field_validation
import fit_figures
import front_figures
import laboratory_validation
import layout_figures
import season_figures
import speed_figures
import split_figures
from measuring import ROOT, Blocks, built, machine, shared_folder

BLOCK = re.compile(r"<!-- measured:(\S+) -->\n(.*?)<!-- /measured -->", re.S)


def printed_by(script: str, argument: str) -> str:
    return subprocess.check_output([sys.executable, ROOT / "bench" / script, argument], text=True)


def outputs() -> Blocks:
    return {"outputs": printed_by("outputs.py", built("padi")).strip()}


def experiments() -> Blocks:
    blocks = BLOCK.findall(printed_by("experiments.py", built("")))
    return {name: text.strip() for name, text in blocks}


def browser() -> Blocks:
    *figures, _machine = subprocess.check_output([ROOT / "bench/web/run"], text=True).splitlines()
    return {"browser": "\n".join(f"- {line}." for line in figures)}


def validation() -> Blocks:
    shared = shared_folder()
    if not shared:
        return {}
    return laboratory_validation.laboratory(shared / "field") | field_validation.fields(
        shared / "field")


PARTS: dict[str, Callable[[], Blocks]] = {
    "headline": engine_figures.headline,
    "field": engine_figures.field_season,
    "hectares": season_figures.hectares,
    "boundary": season_figures.boundary,
    "sense": season_figures.sense,
    "choice": engine_figures.choice,
    "scaling": engine_figures.scaling,
    "small": engine_figures.small,
    "passes": speed_figures.passes,
    "features": speed_figures.features,
    "kernels": speed_figures.kernels,
    "sparse": speed_figures.sparse,
    "compare": layout_figures.papers_table,
    "pages": layout_figures.pages,
    "sizes": layout_figures.sizes,
    "memory": layout_figures.memory,
    "growth": layout_figures.growth,
    "plants": layout_figures.plants,
    "paradigms": layout_figures.paradigms,
    "seabass": speed_figures.seabass,
    "busy": speed_figures.busy,
    "weather": speed_figures.weather,
    "compiling": speed_figures.compiling,
    "outputs": outputs,
    "experiments": experiments,
    "split": split_figures.split,
    "validation": validation,
    "coverage": fit_figures.coverage,
    "pyabc": fit_figures.against_pyabc,
    "fronts": front_figures.fronts,
    "browser": browser,
    "largest": engine_figures.largest,
}
ONLY_BY_NAME = {"browser", "fronts", "largest", "pyabc"}


def replace_block(name: str, text: str) -> None:
    mark = f"<!-- measured:{name} -->\n"
    pages = [page for page in [*ROOT.glob("*.md"), *ROOT.glob("docs/*.md")]
             if mark in page.read_text("utf-8")]
    if not pages:
        sys.exit(f"No page has the block {mark}")
    for page in pages:
        page.write_text(BLOCK.sub(
            lambda old: f"{mark}{text}\n<!-- /measured -->" if old[1] == name else old[0],
            page.read_text("utf-8")), "utf-8")


def main() -> None:
    usual = [part for part in PARTS if part not in ONLY_BY_NAME]
    parser = argparse.ArgumentParser(prog="bench/run", description=__doc__)
    parser.add_argument("parts", nargs="*", metavar="PART", default=usual,
                        help=f"{', '.join(usual)}; and only by name: {', '.join(ONLY_BY_NAME)}")
    parser.add_argument("--check", action="store_true", help=argparse.SUPPRESS)
    arguments = parser.parse_args()
    for part in arguments.parts:
        if part not in PARTS:
            parser.error(f"there is no part {part}: choose from {', '.join(PARTS)}")
    if arguments.check:
        return

    for part in arguments.parts:
        print(f"Measuring {part}", file=sys.stderr)
        try:
            blocks = PARTS[part]()
        except subprocess.CalledProcessError as failure:
            sys.exit(f"{failure.stderr or ''}{failure}")
        for name, text in blocks.items():
            print(f"{text}\n", flush=True)
            replace_block(name, f"{text}\n\n<sub>`bench/run {part}` on {machine()}.</sub>")


if __name__ == "__main__":
    main()
