"""The plots in docs/images. Each function draws one, and returns the Markdown that shows it."""

from typing import Any

from matplotlib import rc_context  # type: ignore[import]
from matplotlib.figure import Figure  # type: ignore[import]

from measuring import ROOT

Line = list[tuple[float, float]]
Lines = dict[str, Line]

# The palette of Okabe and Ito, which colour-blind readers can tell apart, and grey. With shapes.
COLOURS = ["#D55E00", "#E69F00", "#0072B2", "#009E73", "#56B4E9", "#CC79A7", "#F0E442",
           "#000000", "#999999"]
MARKERS = "osD^vPX*h"


def draw(axes: Any, lines: Lines, mark_every: int = 1) -> None:
    for (name, line), colour, marker in zip(lines.items(), COLOURS, MARKERS):
        axes.plot(*zip(*line), label=name, color=colour, marker=marker, markersize=4.5,
                  markevery=mark_every)
    axes.spines[["top", "right"]].set_visible(False)
    axes.grid(axis="y", color="#e5e5e5")


def save(figure: Any, axes: Any, name: str, description: str) -> str:
    axes.legend(loc="center left", bbox_to_anchor=(1, 0.5), frameon=False)
    with rc_context({"svg.fonttype": "none", "svg.hashsalt": name}):
        figure.savefig(ROOT / "docs" / "images" / name, metadata={"Date": None, "Creator": None})
    return f"![{description}](images/{name})"


def layouts_by_size(panels: dict[str, Lines]) -> str:
    figure = Figure(figsize=(9, 3.4), layout="constrained")
    both = figure.subplots(1, 2, sharey=True)
    for axes, (title, lines) in zip(both, panels.items()):
        draw(axes, lines)
        sides = [side for side, _ in lines["linked-list"]]
        axes.set(title=title, xscale="log", xlabel="Side of the field, in plants")
        axes.set_xticks(sides, map(str, sides))
        axes.minorticks_off()
    both[0].set(ylabel="Nanoseconds per aphid-day", ylim=(0, None))
    return save(figure, both[1], "layouts-by-size.svg",
                "Time per aphid-day of each layout against the side of the field")


def plant_memory(lines: Lines) -> str:
    figure = Figure(figsize=(7.5, 3.2), layout="constrained")
    axes = figure.subplots()
    draw(axes, {name: lines[name] for name in ("PlantRecords", "BitsetRing", "TwoBitsetRing")}
         | {"The ring alone": lines["InfectionRing"]}, mark_every=20)
    axes.set(yscale="log", xlabel="Plants incubating, %", ylabel="Bytes per plant")
    ticks = [0.125, 0.25, 0.5, 1, 2, 4, 8]
    axes.set_yticks(ticks, map(str, ticks))
    axes.minorticks_off()
    return save(figure, axes, "plant-memory.svg",
                "Memory of each plant state against the share of plants that are incubating")
