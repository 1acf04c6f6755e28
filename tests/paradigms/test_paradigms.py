"""The programs in bench/paradigms agree with the engine in distribution.

They share no code and no generator with it, so each is also a second opinion on the engine.
"""

import io
import os
import subprocess
from pathlib import Path

import numpy as np
import pytest

SOURCES = Path(__file__).resolve().parents[2] / "bench" / "paradigms"
COLUMNS = ["day", "nymphs", "wingless", "winged", "aphids", "aphids_incubating", "aphids_infective",
           "births", "deaths", "emigrants", "plants_incubating", "plants_infected"]
PARADIGMS = {"full plants": ["./objects", "full"], "partial plants": ["./objects", "partial"],
             "Java": ["java", "-cp", ".", "Bydv"], "Fortran": ["./records"]}
SIDE = 128
DAYS = 31
RUNS = 300

# In standard errors. Of the 2,700 means and variances compared, a normal one lies beyond this by
# chance once in 600 choices of seed.
LIMIT = 5


def runs_in(text):
    """An array by run, day and column."""
    header, _, rows = text.partition("\n")
    wanted = [header.split(",").index(name) for name in COLUMNS]
    table = np.loadtxt(io.StringIO(rows), delimiter=",", usecols=wanted)
    return table.reshape(-1, DAYS, len(COLUMNS))


def disagreements(ours, theirs):
    """Where the means or the variances differ. A variance is the mean of squared deviations."""
    found = []
    squares = [(runs - runs.mean(axis=0)) ** 2 for runs in (ours, theirs)]
    for moment, (a, b) in {"mean": (ours, theirs), "variance": squares}.items():
        error = np.sqrt(a.var(axis=0, ddof=1) / len(a) + b.var(axis=0, ddof=1) / len(b))
        apart = abs(a.mean(axis=0) - b.mean(axis=0)) > LIMIT * error
        found += [(moment, COLUMNS[column], 70 + day) for day, column in np.argwhere(apart)]
    return found


@pytest.fixture(scope="module")
def engine():
    padi = Path(os.environ["PADI_BIN"]) / "padi"
    command = [padi, "run", "--side", str(SIDE), "--set", "field.tile=100", "--threads", "1"]
    return np.concatenate([
        runs_in(subprocess.check_output([*command, "--replicate", str(replicate)], text=True))
        for replicate in range(RUNS)])


@pytest.fixture(scope="module")
def paradigm(tmp_path_factory):
    folder = tmp_path_factory.mktemp("paradigms")
    subprocess.run([SOURCES / "build", folder], check=True)

    def run(name, seed, runs):
        return runs_in(subprocess.check_output(PARADIGMS[name], input=f"{SIDE} {seed} {runs}\n",
                                               cwd=folder, text=True))
    return run


@pytest.mark.parametrize("name", PARADIGMS)
def test_mean_and_spread_of_each_column_on_each_day(engine, paradigm, name):
    runs = paradigm(name, 1, RUNS)
    assert runs.shape == engine.shape
    assert disagreements(engine, runs) == []


@pytest.mark.parametrize("name", PARADIGMS)
def test_the_seed_decides_the_run(paradigm, name):
    first = paradigm(name, 1, 1)
    assert np.array_equal(first, paradigm(name, 1, 1))
    assert not np.array_equal(first, paradigm(name, 2, 1))


def test_the_comparison_sees_a_small_shift_and_a_wrong_spread(engine):
    mean = engine.mean(axis=0)
    assert ("mean", "aphids", 100) in disagreements(engine, 1.04 * engine)
    assert ("variance", "aphids", 100) in disagreements(engine, mean + 0.7 * (engine - mean))
