"""Experiments: many runs of one scenario, side by side on the machine's cores."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any, Literal, TypeAlias

import pandas as pd
from numpy.typing import NDArray

from padi._results import Outcome
from padi._tasks import carry_out
from padi._values import Day, Path, Settings, Table, Weather

Vary: TypeAlias = "Mapping[str, Sequence[Any] | None] | Sequence[str]"


class Ensemble(Outcome):
    """What `ensemble` gives."""

    @property
    def summary(self) -> pd.DataFrame:
        """For each day and variable: the mean, its 95 % interval, the sd and three quantiles."""
        return self._tables["summary"]

    @property
    def replicates(self) -> pd.DataFrame:
        """Each replicate's daily table."""
        return self._tables["replicates"]


class Sensitivity(Outcome):
    """What `sensitivity` gives."""

    @property
    def indices(self) -> pd.DataFrame:
        """Each key's indices, with their 95 % intervals."""
        return self._tables["indices"]

    @property
    def runs(self) -> pd.DataFrame:
        """Each run's values and output."""
        return self._tables["runs"]


class Contrast(Outcome):
    """What `contrast` gives."""

    @property
    def contrast(self) -> pd.DataFrame:
        """Each choice's mean and its difference from the first, with their 95 % intervals."""
        return self._tables["contrast"]

    @property
    def runs(self) -> pd.DataFrame:
        """Each run's choice, year and output."""
        return self._tables["runs"]


class Fit(Outcome):
    """What `fit` gives."""

    @property
    def posterior(self) -> pd.DataFrame:
        """Each key's mean and three quantiles."""
        return self._tables["posterior"]

    @property
    def samples(self) -> pd.DataFrame:
        """A row for each sample of the posterior, and a column for each key."""
        return self._tables["samples"]

    @property
    def expected(self) -> pd.DataFrame:
        """Each observation, beside what the fitted model expects of it."""
        return self._tables["expected"]

    @property
    def predictions(self) -> pd.DataFrame:
        """For each day and variable, the spread of new runs from the posterior."""
        return self._tables["predictions"]

    @property
    def scenario(self) -> str:
        """The scenario in TOML, with the sample that is nearest to the medians."""
        return self._outcome["fitted"]


def ensemble(
    scenario: Path | Settings | None = None,
    settings: Settings | None = None,
    *,
    replicates: int,
    precision: float | None = None,
    output: str | None = None,
    preset: str | None = None,
    weather: Weather | None = None,
    trap: Table | None = None,
    threads: int | None = None,
    memory: float | None = None,
    progress: bool | None = None,
) -> Ensemble:
    """Sums up replicates of a scenario. The other arguments are those of `run`.

    Args:
        replicates: How many, or with a precision the most.
        precision: Stop once the 95 % interval of the output is within this share of its mean.
        output: The column meant, on the last day.
    """
    return Ensemble(carry_out("ensemble", **locals()))


def sensitivity(
    scenario: Path | Settings | None = None,
    settings: Settings | None = None,
    *,
    method: Literal["oat", "morris", "sobol"],
    vary: Vary,
    output: str,
    samples: int | None = None,
    replicates: int | None = None,
    preset: str | None = None,
    weather: Weather | None = None,
    trap: Table | None = None,
    threads: int | None = None,
    memory: float | None = None,
    progress: bool | None = None,
) -> Sensitivity:
    """Finds which keys an output depends on. The other arguments are those of `run`.

    Args:
        method: One key at a time, Morris's screening or Sobol's indices.
        vary: Keys with their ranges, as ``{"aphid.survival": (0.9, 1)}``, or a list of keys to
            vary around their values.
        output: The column to explain, on the last day.
        samples: Trajectories for morris (20), or base points for sobol (512).
        replicates: Runs of each set of values: 10 for oat, and otherwise 1.
    """
    return Sensitivity(carry_out("sensitivity", **locals()))


def contrast(
    scenario: Path | Settings | None = None,
    settings: Settings | None = None,
    *,
    across: Mapping[str, Sequence[Any] | NDArray[Any]],
    output: str,
    years: int | Sequence[int] | None = None,
    replicates: int | None = None,
    preset: str | None = None,
    weather: Weather | None = None,
    trap: Table | None = None,
    threads: int | None = None,
    memory: float | None = None,
    progress: bool | None = None,
) -> Contrast:
    """Compares choices over years and replicates. The other arguments are those of `run`.

    Args:
        across: Keys, each with the values to compare. Every combination is run.
        output: The column to compare, on the last day.
        years: The scenario is moved to start in each of these, as in ``range(2015, 2025)``.
        replicates: Runs of each choice in each year (10).
    """
    return Contrast(carry_out("contrast", **locals()))


def fit(
    scenario: Path | Settings | None = None,
    settings: Settings | None = None,
    *,
    observed: Table,
    vary: Mapping[str, Sequence[Any]],
    particles: int | None = None,
    runs: int | None = None,
    fit_until: Day | None = None,
    check: Table | None = None,
    columns: Mapping[str, str] | None = None,
    site: str | None = None,
    date_format: str | None = None,
    preset: str | None = None,
    weather: Weather | None = None,
    trap: Table | None = None,
    threads: int | None = None,
    memory: float | None = None,
    progress: bool | None = None,
) -> Fit:
    """Estimates keys from observations. The other arguments are those of `run`.

    Args:
        observed: A file or a data frame with ``date`` or ``day``, and columns named like the daily
            table's. ``NAME_se`` gives a value's standard error, or ``NAME_n`` the plants sampled.
        vary: Keys with their priors' ranges, as ``(low, high)`` or ``(low, high, "log")``.
        particles: Samples of the posterior (500).
        runs: The most runs to do.
        fit_until: Fit the observations up to this day, and check the fit on the later ones.
        check: More observations, on which the fit is only checked.
        columns: padi's columns from the table's, as ``{"aphids_per_plant": "3*nymphs+3*adults"}``.
        site: The site meant, in a table of several.
        date_format: The form of the table's dates, such as "DD/MM/YYYY".
    """
    return Fit(carry_out("fit", **locals()))
