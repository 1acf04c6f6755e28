"""How well and how fast `padi fit` works, for docs/fit-method.md."""

import importlib
import logging
import math
import random
import sys
import tempfile
from bisect import bisect_left
from itertools import accumulate
from pathlib import Path
from statistics import mean
from typing import Any, Sequence

from measuring import Blocks, Process, Row, built, figure, table

PLOT = ["--side", "100", "--days", "25", "--set=immigration.per_plant_per_day=0.01"]
KEYS = {"aphid.births_per_degree_day": (0.1, 0.4), "immigration.infective_fraction": (0.05, 0.5),
        "dispersal.move_probability": (0.01, 0.3)}

Weighted = list[tuple[float, float]]  # values with their weights


def made_up_table(truth: dict[str, float], seed: int, errors: str) -> str:
    """Five visits to a plot: 200 plants sampled on each, or whole counts without errors."""
    chance = random.Random(seed)
    rows = Process([built("padi"), "run", *PLOT, "--seed", seed,
                    *(f"--set={key}={value}" for key, value in truth.items())]).run().rows[4::5]
    if not errors:
        return "day,aphids,plants_infected\n" + "".join(
            f"{row['day']},{row['aphids']},{row['plants_infected']}\n" for row in rows)
    text = "day,aphids_per_plant,aphids_per_plant_se,incidence,incidence_n\n"
    for row in rows:
        aphids = chance.gauss(int(row["aphids"]) / 1e4, 0.1)
        infected = sum(chance.random() < int(row["plants_infected"]) / 1e4 for _ in range(200))
        text += f"{row['day']},{aphids},0.1,{infected / 200},200\n"
    return text


def fit_made_up(seed: int, errors: str,
                *flags: object) -> tuple[dict[str, float], list[Row], float]:
    chance = random.Random(f"truth {seed}")
    truth = {key: chance.uniform(*ends) for key, ends in KEYS.items()}
    with tempfile.TemporaryDirectory() as folder:
        observed = Path(folder, "observed.csv")
        observed.write_text(made_up_table(truth, 1000 + seed, errors))
        done = Process([
            built("padi"), "fit", *PLOT, "--seed", seed, "--observed", observed, *flags, "--vary",
            *(f"{key}={low}:{high}" for key, (low, high) in KEYS.items())]).run()
    return truth, done.rows, done.seconds


def coverage() -> Blocks:
    rows = []
    for name, errors in (("Sampled, with errors", "known"), ("Whole counts, without", "")):
        fits = [
            fit_made_up(seed, errors, "--particles", 200, "--runs", 6000) for seed in range(100)]
        held = [sum(float(posterior[i]["q05"]) <= truth[key] <= float(posterior[i]["q95"])
                    for truth, posterior, _ in fits) for i, key in enumerate(KEYS)]
        rows.append([name, *held, figure(fit_made_up(0, errors)[2])])
    return {
        "coverage":
        table([
            "Of 100 intervals, those that held the truth", "Births", "Infective share", "Moving",
            "Seconds for one fit with the defaults"], rows)}


OBSERVED: dict[str, list[float]] = {"normal": [8.3, 11.9], "growth": [7, 9, 21, 30, 44]}
HIGHEST = {"normal": (20, 20), "growth": (20, 1)}


def exact_posterior(model: str) -> list[Weighted]:
    """Each value's, on a grid."""
    def likelihood(a: float, b: float) -> float:
        if model == "normal":
            return math.exp(-math.dist((a, b), OBSERVED[model]) ** 2 / 2)
        return math.exp(sum(count * (math.log(a) + b * week) - a * math.exp(b * week)
                            for week, count in enumerate(OBSERVED[model])))

    first, second = ([high * (step + 0.5) / 800 for step in range(800)] for high in HIGHEST[model])
    grid = [[likelihood(a, b) for b in second] for a in first]
    return [list(zip(first, map(math.fsum, grid))), list(zip(second, map(math.fsum, zip(*grid))))]


def quantiles(sample: Weighted) -> list[float]:
    values, weights = zip(*sorted(sample))
    below = list(accumulate(weights))
    return [values[bisect_left(below, below[-1] * (step + 0.5) / 200)] for step in range(200)]


def error(samples: Sequence[Weighted], exact: list[Weighted]) -> float:
    """Wasserstein's distance, in the exact posterior's sds, averaged over the values."""
    errors = []
    for found, truth in zip(map(quantiles, samples), map(quantiles, exact)):
        spread = math.sqrt(mean((value - mean(truth)) ** 2 for value in truth))
        errors.append(mean(abs(one - other) for one, other in zip(found, truth)) / spread)
    return mean(errors)


def by_pyabc(pyabc: Any, model: str, seed: int, runs: int) -> tuple[list[Weighted], int]:
    """With its defaults. It ends a generation that it has begun, so it takes more than `runs`."""
    numpy = importlib.import_module("numpy")
    numpy.random.seed(seed)

    def simulate(values: dict[str, float]) -> dict[str, Any]:
        a, b = values["a"], values["b"]
        return {"y": numpy.random.normal([a, b]) if model == "normal"
                else numpy.random.poisson(a * numpy.exp(b * numpy.arange(5)))}

    prior = pyabc.Distribution(**{name: pyabc.RV("uniform", 0, high)
                                  for name, high in zip("ab", HIGHEST[model])})
    abc = pyabc.ABCSMC(simulate, prior, pyabc.PNormDistance(p=2), population_size=500,
                       sampler=pyabc.sampler.SingleCoreSampler())
    abc.new("sqlite://", {"y": numpy.array(OBSERVED[model])})
    history = abc.run(max_total_nr_simulations=runs)
    frame, weights = history.get_distribution()
    return [list(zip(frame[name], weights)) for name in "ab"], history.total_nr_simulations


def against_pyabc() -> Blocks:
    try:
        pyabc = importlib.import_module("pyabc")
    except ImportError:
        sys.exit("This part needs pyABC, which Debian lacks. Name its Python in PADI_PYTHON.")
    logging.getLogger("ABC").setLevel(logging.ERROR)
    rows = []
    for model, name in (("normal", "Two normal means"), ("growth",
                                                         "Poisson counts of a growing colony")):
        exact = exact_posterior(model)
        for budget in (5000, 20_000):
            trials = []
            for seed in range(1, 6):
                theirs, runs = by_pyabc(pyabc, model, seed, budget)
                samples = Process([built("bench_abc"), model, seed, runs,
                                   *OBSERVED[model]]).run().rows
                ours = [[(float(row[key]), 1.0) for row in samples] for key in "ab"]
                trials.append((runs, error(ours, exact), error(theirs, exact)))
            counts, own, other = zip(*trials)
            rows.append([name, figure(mean(counts)), f"{mean(own):.3f}", f"{mean(other):.3f}"])
    return {
        "pyabc":
        table(["Mean of 5 seeds", "Runs", "padi's error", f"pyABC {pyabc.__version__}'s"], rows)}
