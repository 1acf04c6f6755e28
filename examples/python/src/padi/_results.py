"""What a run or an experiment gives."""

from __future__ import annotations

from typing import TYPE_CHECKING

import pandas as pd

from padi import _plots
from padi._errors import InvalidInput
from padi._frames import frame_of
from padi._report import Report
from padi._tasks import carry_out
from padi._values import Path

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from padi._core import _Outcome


class Outcome:
    """What a run's result and an experiment's have in common. Both are plain data, and pickle."""

    def __init__(self, outcome: _Outcome) -> None:
        self._outcome = outcome
        self._tables = {name: frame_of(table) for name, table in outcome["tables"].items()}
        outcome["tables"].clear()

    def __repr__(self) -> str:
        return f"<padi.{type(self).__name__}: {self._outcome['summary']}>"

    @property
    def notices(self) -> list[str]:
        """The sentences that were also given as warnings."""
        return list(self._outcome["notices"])

    def plot(self) -> Figure:
        """Draws the season, or an experiment's estimates with their intervals. Needs matplotlib."""
        return _plots.plot_panels(self._outcome["title"], frame_of(self._outcome["figure"]))

    def report(self, path: Path | None = None, *, progress: bool | None = None) -> Report:
        """The report, which is also written to any `path`.

        A run without `pictures=True` is repeated for it, once, and gives the same numbers.
        """
        if not self._outcome["report"]:
            again = carry_out("report", progress=progress, recipe=self._outcome["recipe"])
            self._outcome["report"] = again["report"]
        report = Report(self._outcome["report"])
        if path is not None:
            report.save(path)
        return report


class Results(Outcome):
    """The tables, plots and report of one run."""

    @property
    def daily(self) -> pd.DataFrame:
        """The program's table: a row for each day, or for the sea bass each step of two days."""
        return self._tables["daily"]

    @property
    def zones(self) -> pd.DataFrame | None:
        """A row for each day and zone, or None if the field has no zones."""
        return self._tables.get("zones")

    def plot_map(self) -> Figure:
        """Draws the share of plants that are infected on the last day. Needs matplotlib."""
        if self._outcome["map"].size == 0:
            raise InvalidInput("this result has no field of plants to map: use plot()")
        return _plots.plot_map(
            self._outcome["title"], self._outcome["map"], self._outcome["metres"]
        )
