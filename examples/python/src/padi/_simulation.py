"""A field that is stepped from the caller's own loop."""

from __future__ import annotations

import datetime as dt
import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray

from padi import _core
from padi._errors import InvalidInput, warn_of
from padi._frames import table_of
from padi._results import Results
from padi._values import Path, Settings, Table, Weather, arguments

if TYPE_CHECKING:
    from padi._core import _Table


@dataclass(frozen=True)
class Census:
    """The field now, and what happened on its last day. These are the daily table's columns."""

    day: int
    date: dt.date | None
    temperature: float
    immigrants: int
    nymphs: int
    wingless: int
    winged: int
    aphids: int
    aphids_incubating: int
    aphids_infective: int
    births: int
    deaths: int
    emigrants: int
    plants_incubating: int
    plants_infected: int
    killed: int
    plants_primary: int
    plants_secondary: int
    plants_newly_infected: int
    sprays: int
    plants: int
    aphids_per_plant: float
    incidence: float
    nymphs_winged: int
    flown: int
    crop_age: float
    yield_loss: float


def _census_of(row: _Table) -> Census:
    values: dict[str, Any] = {}
    for name, kind, cells, _ in row:
        cell = cells.item()
        if kind is _core.ColumnKind.DATE:
            values[name] = None if math.isnan(cell) else np.datetime64(int(cell), "D").item()
        else:
            values[name] = int(cell) if kind is _core.ColumnKind.COUNT else cell
    return Census(**values)


class Simulation:
    """A cereal field with its aphids and the virus. You own the clock and the weather.

    >>> field = Simulation({"field.width": 300})
    >>> field.step(10.0).aphids > 0
    True

    It takes the arguments of `run`, and may be stepped beyond its scenario's season. Plants are
    counted from 0, with x along the rows. Whatever is read from it is the caller's own, and stays
    as it is when the field moves on. A copy, or a pickle, has the same future until one is changed.
    """

    def __init__(
        self,
        scenario: Path | Settings | None = None,
        settings: Settings | None = None,
        *,
        preset: str | None = None,
        weather: Weather | None = None,
        trap: Table | None = None,
        pictures: bool = True,
        threads: int | None = None,
        memory: float | None = None,
    ) -> None:
        self._open(
            {"pictures": pictures, "threads": threads, "memory": memory},
            scenario=scenario,
            settings=settings,
            preset=preset,
            weather=weather,
            trap=trap,
        )
        warn_of(self._field.take_notices())

    @classmethod
    def load(
        cls,
        path: Path,
        *,
        pictures: bool = True,
        threads: int | None = None,
        memory: float | None = None,
    ) -> Simulation:
        """The field in a checkpoint that this package, the R package or the program saved."""
        field = cls.__new__(cls)
        options = {"pictures": pictures, "threads": threads, "memory": memory}
        field._open(options, path="" if path is None else path)
        warn_of(field._field.take_notices())
        return field

    def _open(self, options: Mapping[str, object], **source: object) -> None:
        self._options = options
        self._field = _core.field(arguments(**options, **source))

    def __repr__(self) -> str:
        return f"<padi.Simulation: {self._field.summary()}>"

    def step(
        self, temperature: float | None = None, *, rates: Mapping[str, float] | None = None
    ) -> Census:
        """Runs one day.

        Args:
            temperature: The day's mean in °C. With neither argument, the scenario gives it.
            rates: Any of ``nymph_development`` and ``adult_ageing`` (shares of a stage),
                ``fecundity`` (births for each adult) and ``survival`` (a chance). The others follow
                from the temperature. Without one they are 0, and the survival is 1.

        Raises:
            PopulationLimit: The memory ran out. Only `results` then works.
        """
        return _census_of(self._field.step(arguments(temperature=temperature, rates=rates)))

    @property
    def census(self) -> Census:
        """The counts as they are now, after any aphids were added or removed."""
        return _census_of(self._field.census())

    @property
    def vector_target(self) -> str:
        """The instruction set of the vector kernels in use, such as "AVX2"."""
        return self._field.vector_target()

    def aphids(self) -> pd.DataFrame:
        """A row for each aphid.

        The columns are ``x``, ``y``, ``stage`` (nymph, wingless or winged), ``age`` (the share of
        its stage that it has lived), ``virus`` (healthy, incubating or infective), ``incubation``
        (days until it is infective) and ``wings`` (whether a nymph will fly off).
        """
        columns: dict[str, Any] = self._field.aphids()
        for name, labels in (("stage", _core.STAGES), ("virus", _core.VIRUS_STATES)):
            columns[name] = pd.Categorical.from_codes(columns[name], pd.Index(labels))
        columns["wings"] = columns["wings"].view(bool)
        return pd.DataFrame(columns, copy=False)

    def count_aphids(self, block: int = 1, *, carriers: bool = False) -> NDArray[np.int64]:
        """The aphids, or only the virus's carriers, in squares of `block` plants a side: [y, x]."""
        return self._field.count_aphids(arguments(block=block, carriers=carriers))

    def plants(self) -> NDArray[np.int8]:
        """The plants by [y, x]: 0 healthy, 1 incubating, 2 infected, -1 outside the boundary."""
        return self._field.plants()

    def add_aphids(
        self, aphids: pd.DataFrame | Mapping[str, Any] | None = None, /, **columns: ArrayLike
    ) -> None:
        """Adds aphids, which take part from the next day. If one is refused, none is added.

        The columns are those of `aphids`, in a table or as keywords, and one value holds for all.
        Only ``x`` and ``y`` are needed: the default is a newborn healthy nymph.
        """
        self._field.add_aphids(table_of(aphids, columns))

    def remove_aphids(self, which: ArrayLike) -> int:
        """Removes aphids, and returns their number.

        Args:
            which: True or False for each row of `aphids`, as the field is now.
        """
        chosen = np.asarray(which)
        if chosen.ndim != 1 or (chosen.dtype != bool and chosen.size > 0):
            raise InvalidInput(
                "which must be True or False for each aphid: turn 0 and 1 into those with "
                ".astype(bool), and numbers of rows with aphids.index.isin(rows)"
            )
        if isinstance(which, pd.Series) and not which.index.is_monotonic_increasing:
            chosen = which.sort_index().to_numpy(bool)  # it was made from a sorted table
        return self._field.remove_aphids(np.ascontiguousarray(chosen, bool).view(np.uint8))

    def inoculate(self, x: ArrayLike, y: ArrayLike) -> int:
        """Gives plants the virus, as a bite would. Returns the number that were healthy."""
        return self._field.inoculate(table_of(None, {"x": x, "y": y}))

    def set(
        self,
        settings: Settings | None = None,
        *,
        weather: Weather | None = None,
        trap: Table | None = None,
    ) -> None:
        """Changes settings from the next day on. The field's size and zones' places are fixed."""
        self._field.change(arguments(settings=settings, weather=weather, trap=trap))
        warn_of(self._field.take_notices())

    def results(self) -> Results:
        """The days so far, with their plots and their report."""
        return Results(self._field.outcome())

    def save(self, path: Path) -> None:
        """Writes a checkpoint. A file that is there already is replaced only if it is one too."""
        self._field.save(arguments(path=path))

    def copy(self) -> Simulation:
        """A field of its own with the same state."""
        twin = type(self).__new__(type(self))
        vars(twin).update(vars(self), _field=self._field.copy())
        return twin

    def __copy__(self) -> Simulation:
        return self.copy()

    def __getstate__(self) -> dict[str, Any]:
        return {**vars(self), "_field": self._field.checkpoint()}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state)
        self._open(state["_options"], bytes=state["_field"])
        self._field.take_notices()  # they were given before it was pickled
