"""Very large individual-based simulations of aphids and Barley Yellow Dwarf Virus.

>>> import padi
>>> result = padi.run({"field.width": 300, "field.height": 300})
>>> len(result.daily)
31

`run` takes a scenario to its end, and a `Simulation` is stepped from your own loop. `ensemble`,
`sensitivity`, `contrast` and `fit` do many runs. All give the numbers of the padi program.
"""

from padi._core import VERSION as _VERSION
from padi._errors import InvalidInput, Notice, PopulationLimit
from padi._experiments import (
    Contrast,
    Ensemble,
    Fit,
    Sensitivity,
    contrast,
    ensemble,
    fit,
    sensitivity,
)
from padi._report import Report
from padi._results import Results
from padi._runs import resume, run
from padi._simulation import Census, Simulation

__version__ = _VERSION
__all__ = [
    "Census",
    "Contrast",
    "Ensemble",
    "Fit",
    "InvalidInput",
    "Notice",
    "PopulationLimit",
    "Report",
    "Results",
    "Sensitivity",
    "Simulation",
    "contrast",
    "ensemble",
    "fit",
    "resume",
    "run",
    "sensitivity",
]
