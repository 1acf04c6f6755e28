"""padi against the second implementation in bench/plain.cpp, over many seeds."""

import subprocess
from pathlib import Path

import numpy as np
import pytest

SEEDS = 150
ERRORS = 5  # standard errors: a right model fails one check in 1.7 million
TABLES = {"field": "width height", "dispersal": "move_probability along across diagonal",
          "immigration": "per_plant_per_day infective_fraction",
          "aphid": "births_per_degree_day nymph_degree_days",
          "virus": "plant_incubation_days aphid_incubation_days"}
KEYS = {name: f"{table}.{name}" for table, names in TABLES.items() for name in names.split()}
KEYS["dispersal"] = "dispersal.kernel"
SWINGING = [3 + day * 5 % 8 * 2 for day in range(31)]
BUSY = {"per_plant_per_day": 0.01, "infective_fraction": 0.3}

CASES = {
    "defaults": ({"width": 200, "height": 200}, 64, [10]),
    "swinging temperatures": ({"width": 100, "height": 100}, 256, SWINGING),
    "heavy movement": ({"width": 60, "height": 50, "move_probability": 0.9, **BUSY}, 16, [10]),
    "uniform": ({"width": 60, "height": 50, "move_probability": 0.4, "dispersal": "uniform",
                 **BUSY}, 16, [10]),
    "high fecundity": ({"width": 60, "height": 60, "births_per_degree_day": 1.5}, 32, [10]),
    "narrow": ({"width": 2, "height": 1500, "move_probability": 0.2, **BUSY}, 256, [10]),
    "one row": ({"width": 3000, "height": 1, "move_probability": 0.2, **BUSY}, 256, [10]),
    "tiny tiles": ({"width": 40, "height": 30, "move_probability": 0.3, **BUSY}, 1, [10]),
    "incubation of 1 day": ({"width": 60, "height": 60, "plant_incubation_days": 1,
                             "aphid_incubation_days": 1, **BUSY}, 7, [10]),
    "incubation of 15 days": ({"width": 60, "height": 60, "plant_incubation_days": 15,
                               "aphid_incubation_days": 15, **BUSY}, 7, [10]),
}


@pytest.fixture(scope="module")
def plain(tmp_path_factory):
    program = tmp_path_factory.mktemp("plain") / "plain"
    source = Path(__file__).resolve().parents[2] / "bench/plain.cpp"
    subprocess.run(["g++", "-std=c++20", "-O2", source, "-o", program], check=True)
    return program


def moments(runs):
    """The mean and the variance over runs, each with the square of its standard error."""
    count = len(runs)
    variance = runs.var(axis=0, ddof=1)
    fourth = ((runs - runs.mean(axis=0)) ** 4).mean(axis=0)
    spread = np.maximum(0, fourth - variance**2 * (count - 3) / (count - 1)) / count
    return [(runs.mean(axis=0), variance / count), (variance, spread)]


@pytest.mark.parametrize("case", CASES)
def test_every_column_agrees_in_mean_and_spread(unsanitised, padi, plain, case):
    settings, tile, temperatures = CASES[case]
    theirs = [padi.rows(subprocess.check_output(
        [plain, f"seed={seed}", "temperatures=" + ",".join(map(str, temperatures)),
         *(f"{name}={value}" for name, value in settings.items())], text=True))
        for seed in range(SEEDS)]
    flags = [f"--set={KEYS[name]}={value}" for name, value in settings.items()]
    flags += [f"--set=field.tile={tile}", f"--set=weather.temperature={(temperatures * 31)[:31]}"]
    flags += ["--threads", 1]

    for draws in ("per-aphid", "per-event"):
        ours = [padi.table("run", "--seed", seed, f"--set=draws={draws}", *flags)
                for seed in range(SEEDS)]
        for column in theirs[0][0]:
            both = [np.array([[row[column] for row in run] for run in runs], dtype=float)
                    for runs in (ours, theirs)]
            for (a, a_error), (b, b_error) in zip(*map(moments, both)):
                assert (abs(a - b) <= ERRORS * np.sqrt(a_error + b_error)).all(), (draws, column)
