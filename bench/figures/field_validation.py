"""Fits field A94 and predicts field K95, for docs/validation.md. It needs PADI_SHARED."""

import csv
import math
import subprocess
import tempfile
import tomllib
from dataclasses import dataclass
from datetime import date, timedelta
from pathlib import Path
from statistics import linear_regression, median

import plots
from measuring import Blocks, Row, built, figure, table

TILLERS = 2  # on a plant
LEAD = timedelta(10)  # from a run's start to the first count
WORTHWHILE = 10  # the fall in deviance for which one more key is fitted
AGE = "crop.age=600:1300"  # flowering from early June to mid July
MORE_KEYS = ["factor.crop.survival=0.8:1.2", "aphid.plant_capacity=20:1000:log",
             "factor.crop.fecundity=0.2:3:log"]
MODELS = {
    "Slow ripening": ["crop.fecundity=[[1480, 1], [2230, 0]]",
                      "crop.survival=[[1230, 1], [1480, 0.94], [2230, 0.8]]"],
    "Births stop": ["crop.fecundity=[[1480, 1], [1530, 0]]", "crop.survival=1",
                    "aphid.plant_capacity=none"]}

Curve = dict[date, float]


@dataclass
class Count:
    day: date
    aphids: float  # on a plant
    error: float
    winged: float


@dataclass
class Site:
    name: str
    folder: Path
    rows: int  # of 100 plants, for a few hundred aphids at the start
    densities: str
    rise: tuple[date, date]  # chosen after seeing the counts

    def counts(self) -> list[Count]:
        rows = read(self.folder / f"counts_{self.name}.csv")
        counts = [Count(date.fromisoformat(row["Date"]),
                        TILLERS * (float(row["Apterous"]) + float(row["Alate"])),
                        TILLERS * math.hypot(float(row["ApterousSE"]), float(row["AlateSE"])),
                        TILLERS * float(row["Alate"])) for row in rows]
        least = min(count.error for count in counts if count.error > 0)  # as padi fit does
        return [Count(one.day, one.aphids, max(one.error, least), one.winged) for one in counts]


@dataclass
class Fitted:
    posteriors: list[Row]
    settings: list[str]  # the central sample's, of the keys beyond the density and the age
    predictions: list[Row]
    messages: str

    def curve(self, statistic: str = "q50", variable: str = "aphids_per_plant") -> Curve:
        return {date.fromisoformat(row["date"]): float(row[statistic])
                for row in self.predictions if row["variable"] == variable}


def read(path: Path) -> list[Row]:
    with path.open(encoding="latin-1") as lines:
        return list(csv.DictReader(lines))


def fit(site: Site, settings: list[str], more_keys: list[str]) -> Fitted:
    counts = site.counts()
    start = counts[0].day - LEAD
    settings = ["field.width=100", f"field.height={site.rows}", "field.edges=wrap",
                f"season.start={start}", f"season.end={counts[-1].day}", "crop.age=1000",
                "immigration.per_plant_per_day=0", "weather.fill_gaps=7",
                'zone=[{name="all", aphids=0.01}]', *settings]
    with tempfile.TemporaryDirectory() as folder:
        done = subprocess.run(
            [built("padi"), "fit", "--preset", "winter-wheat",
             "--weather", site.folder / f"weather_{site.name}.tsv",
             "--observed", site.folder / f"counts_{site.name}.csv",
             "--columns", f"aphids_per_plant={TILLERS}*Apterous+{TILLERS}*Alate",
             *(f"--set={setting}" for setting in settings), "--particles", "100", "--runs", "6000",
             "--out", folder, "--vary", f"zone.1.aphids={site.densities}:log", AGE, *more_keys],
            check=True, capture_output=True, text=True)
        fitted = tomllib.loads(Path(folder, "fitted.toml").read_text("utf-8"))
        central = []
        for key in (text.split("=")[0] for text in more_keys):
            value = fitted
            for part in key.split("."):
                value = value[part]
            central.append(f"{key}={value}")
        return Fitted(read(Path(folder, "posterior.csv")), central,
                      read(Path(folder, "predictions.csv")), done.stderr)


def deviance(site: Site, curve: Curve) -> float:
    return sum(((count.aphids - curve[count.day]) / count.error) ** 2 for count in site.counts())


def fit_with_fewest_keys(site: Site, settings: list[str]) -> Fitted:
    best = fit(site, settings, [])
    for keys in range(1, len(MORE_KEYS) + 1):
        longer = fit(site, settings, MORE_KEYS[:keys])
        if deviance(site, longer.curve()) > deviance(site, best.curve()) - WORTHWHILE:
            break
        best = longer
    return best


def exponential(site: Site, rates: list[float]) -> tuple[float, Curve]:
    """The one of least deviance, with any starting density."""
    counts = site.counts()
    start = counts[0].day - LEAD
    days = [start + timedelta(day) for day in range((counts[-1].day - start).days + 1)]

    def best_at(rate: float) -> Curve:
        shape = {day: math.exp(rate * (day - start).days) for day in days}
        scale = (sum(one.aphids * shape[one.day] / one.error**2 for one in counts)
                 / sum((shape[one.day] / one.error) ** 2 for one in counts))
        return {day: scale * value for day, value in shape.items()}

    return min(((rate, best_at(rate)) for rate in rates), key=lambda one: deviance(site, one[1]))


def growth(site: Site, curve: Curve) -> float:
    days = [one.day for one in site.counts() if site.rise[0] <= one.day <= site.rise[1]]
    return linear_regression([day.toordinal() for day in days],
                             [math.log(curve[day]) for day in days]).slope


def result(site: Site, name: str, keys: int, curve: Curve) -> list[object]:
    ratios = [max(curve[one.day], 1e-9) / one.aphids for one in site.counts() if one.aphids > 0]
    return [name, keys, figure(deviance(site, curve)),
            f"{median(max(ratio, 1 / ratio) for ratio in ratios):.2f}",
            f"{growth(site, curve):.3f}", figure(max(curve.values()))]


def results(site: Site, fits: dict[str, Fitted], others: dict[str, tuple[int, Curve]]) -> str:
    counts = site.counts()
    observed = {count.day: count.aphids for count in counts}
    picture = plots.counts_and_curves(
        site.name, [(one.day, one.aphids, one.error) for one in counts],
        {name: [one.curve(part) for part in ("q50", "q05", "q95")] for name, one in fits.items()}
        | {name: [curve] for name, (_, curve) in others.items()})
    rows: list[list[object]] = [[
        "Counted", "", "", "", f"{growth(site, observed):.3f}",
        figure(max(observed.values()))],
            *(result(site, name, len(one.posteriors), one.curve()) for name, one in fits.items()),
            *(result(site, name, keys, curve) for name, (keys, curve) in others.items())]
    values = [[
        name, f"`{row['parameter']}`", *(figure(float(row[q])) for q in ("q05", "q50", "q95")),
        "yes" if f"{row['parameter']} presses" in one.messages else ""]
              for name, one in fits.items() for row in one.posteriors]
    return "\n\n".join([
        picture,
        table([
            f"{site.name}, {len(counts)} counts", "Keys fitted", "Deviance", "Typical miss, ×",
            "Daily growth", "Most aphids a plant"], rows),
        table(["Model", "Key", "5 %", "Median", "95 %", "Presses on its range"], values)])


def winged_shares(site: Site, fitted: Fitted) -> str:
    winged, aphids = fitted.curve("mean", "nymphs_winged"), fitted.curve("mean", "aphids")
    counts = site.counts()
    return plots.dated_lines(
        {"Counted": {one.day: 100 * one.winged / one.aphids for one in counts},
         "Births stop": {one.day: 100 * winged[one.day] / aphids[one.day]
                         for one in counts if aphids[one.day] > 100}},
        "Aphids with wings, %", "winged-share.svg", "The winged share in field A94, and padi's")


def fields(folder: Path) -> Blocks:
    first = Site("A94", folder, 30, "0.02:2", (date(1994, 5, 20), date(1994, 6, 22)))
    second = Site("K95", folder, 1500, "0.0001:0.03", (date(1995, 6, 6), date(1995, 7, 3)))
    fits = {name: fit_with_fewest_keys(first, settings) for name, settings in MODELS.items()}
    predictions = {name: fit(second, settings + fits[name].settings, [])
                   for name, settings in MODELS.items()}
    rates = [step / 1000 for step in range(-100, 301)]
    rate, curve = exponential(first, rates)
    return {
        "a94": results(first, fits, {"Exponential": (2, curve)}),
        "k95": results(second, predictions, {
            "Exponential, at A94's rate": (1, exponential(second, [rate])[1]),
            "Exponential, at its own rate": (2, exponential(second, rates)[1])}),
        "wings": winged_shares(first, fits["Births stop"])}
