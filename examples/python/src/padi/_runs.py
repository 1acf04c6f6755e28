"""Single runs, from a scenario or from a checkpoint."""

from padi._results import Results
from padi._tasks import carry_out
from padi._values import Day, Path, Settings, Table, Weather


def run(
    scenario: "Path | Settings | None" = None,
    settings: Settings | None = None,
    *,
    preset: str | None = None,
    weather: "Weather | None" = None,
    trap: "Table | None" = None,
    until: "Day | None" = None,
    checkpoint: "Path | None" = None,
    pictures: bool = False,
    threads: int | None = None,
    memory: float | None = None,
    progress: bool | None = None,
) -> Results:
    """Runs a scenario of either model.

    Args:
        scenario: A TOML file. Without one, the settings may come first, and what they leave out
            is as in the papers.
        settings: Keys with their values, such as ``{"seed": 2, "field.width": 300}``. They
            overrule the file. None takes a key back.
        preset: A crop's whole season: "winter-barley" or "winter-wheat".
        weather: Daily temperatures: a file, a data frame with dates, or a list of those to join.
        trap: A suction trap's catches: a file or a data frame with dates.
        until: The last day to run, as a date or a number of the ``day`` column.
        checkpoint: A file for a checkpoint of the last day, which `resume` goes on from.
        pictures: Keep the report's maps as the run goes, so that it need not be run again.
        threads: The default is all the cores that the process may use. No result depends on it.
        memory: The bytes to plan for. The default is 95 % of what is free.
        progress: Whether to show it. The default is to do so in a terminal or a notebook.

    Raises:
        InvalidInput: Something is refused, or the season is not expected to fit in the memory.
        PopulationLimit: The aphids outgrew the memory all the same.
    """
    return Results(carry_out("run", **locals()))


def resume(
    path: Path,
    settings: Settings | None = None,
    *,
    weather: "Weather | None" = None,
    trap: "Table | None" = None,
    until: "Day | None" = None,
    checkpoint: "Path | None" = None,
    threads: int | None = None,
    memory: float | None = None,
    progress: bool | None = None,
) -> Results:
    """Runs on from a checkpoint that this package, the R package or the program saved.

    The arguments are those of `run`, and any settings hold from the next day. The result has the
    earlier days too.
    """
    return Results(carry_out("resume", **locals()))
