"""The figures of docs/season.md, which need the real weather files of PADI_SHARED."""

import math
import os
from dataclasses import dataclass, field
from datetime import date, timedelta
from pathlib import Path
from statistics import mean

from engine_figures import dublin_weather, field_season_arguments
from measuring import Blocks, Process, Row, built, figure, shared_folder, side_by_side, table

PRESETS = ["winter-barley", "winter-wheat"]
SOWINGS = [0, 15, 30]  # days after 20 September
RULE = ["spray_rule.kill=0.9", "spray_rule.days=7"]
WEEKLY_CATCHES = [60, 100, 150, 220, 280, 300, 260, 190, 120, 70, 30, 10]  # the typical flight


@dataclass
class Station:
    name: str
    file: str
    years: list[int]
    settings: list[str] = field(default_factory=list)
    last_day: date = date.max  # if the file ends before a season does
    days_later: int = 0  # half a year in the southern hemisphere


WINTERS = [
    Station("Garmisch", "dwd_produkt_klima_tag_garmisch_01550.txt", [2018],
            last_day=date(2019, 4, 12)),
    Station("Slagelse", "denmark_agro_slagelse_decimal_comma.csv", [*range(2014, 2023)]),
    Station("Berlin", "openmeteo_daily_berlin_2022-2023.csv", [2022]),
    Station("Wageningen", "pcse_csv_wageningen_nl1.csv", [2004, 2005, 2007]),
    Station("Dublin", "meteireann_dly532_dublin_2017-2018.csv", [2017]),
    Station("Central England", "hadcet_legacy_cetdl1772on_last2years.dat", [2013]),
    Station("Central England", "hadcet_v2_meantemp_daily_2022-2023.txt", [2022]),
    Station("Oak Ridge", "daymet_single_pixel_oakridge_2008-2009.csv", [2008]),
    Station("Wagga Wagga", "apsim_silo_waggawagga.met", [2023], days_later=182),
    Station("Gabès", "nasa_power_doy_gabes_tunisia_2020-2024.csv", [*range(2020, 2024)])]

# These end with their year, or in one case a month before it.
AUTUMN_FILES: list[tuple[str, int, list[str], tuple[int, int]]] = [
    ("denmark_agro_slagelse_decimal_comma.csv", 2023, [], (12, 31)),
    ("openmeteo_daily_berlin_2022-2023.csv", 2023, [], (12, 31)),
    ("pcse_csv_wageningen_nl1.csv", 2006, [], (11, 29)),
    ("pcse_csv_wageningen_nl1.csv", 2008, [], (12, 31)),
    ("meteireann_dly532_dublin_2017-2018.csv", 2018, [], (12, 31)),
    ("hadcet_v2_meantemp_daily_2022-2023.txt", 2023, [], (12, 31)),
    ("daymet_single_pixel_oakridge_2008-2009.csv", 2009, [], (12, 31)),
    ("nasa_power_doy_gabes_tunisia_2020-2024.csv", 2024, [], (12, 31)),
    ("ghcnd_tenthsC_tulsa_2021.csv", 2021, ["weather.unit=0.1C"], (12, 31)),
    ("noaa_cdo_fahrenheit_sitka_2021.csv", 2021, ["weather.unit=F"], (12, 31)),
    ("dssat_rothamsted_ROR17501.WTH", 1975, [], (12, 31)),
    ("knmi_etmgeg_260_debilt_2018.txt", 2018, [], (12, 31)),
    ("envcanada_elkisland_alberta_1982.csv", 1982, [], (12, 31)),
    ("meteofrance_Q67_two_stations_2024.csv", 2024, ["weather.station=67067001"], (12, 31))]
AUTUMNS = [Station("", file, [year], settings, date(year, *last))
           for file, year, settings, last in AUTUMN_FILES]


def season(folder: Path, station: Station, year: int, preset: str, later: int,
           settings: list[str]) -> list[Row]:
    shift = timedelta(station.days_later)
    flight = ", ".join(f"[{date(year, 9, 7) + timedelta(7 * week) + shift}, {count}]"
                       for week, count in enumerate(WEEKLY_CATCHES))
    settings = [f"crop.sown={date(year, 9, 20) + timedelta(later) + shift}",
                f"season.end={min(date(year + 1, 5, 31) + shift, station.last_day)}",
                "weather.fill_gaps=7", *station.settings, *settings,
                *([f"immigration.trap=[{flight}]"] if shift else [])]
    return Process([built("padi"), "run", "--preset", preset, "--weather", folder / station.file,
                    *(f"--set={setting}" for setting in settings)]).run().rows


@dataclass
class Trial:
    """One preset on one winter."""
    place: str
    winter: float  # the mean of December to February, in °C
    peak: float  # aphids a plant, in any of its runs
    losses: list[float]  # per cent: by sowing, and last for the first sowing under the rule


def trial(folder: Path, station: Station, year: int, preset: str) -> Trial:
    runs = [season(folder, station, year, preset, later, []) for later in SOWINGS]
    runs.append(season(folder, station, year, preset, 0, RULE))
    return Trial(station.name, mean(float(row["temperature"]) for row in runs[0][72:162]),
                 max(float(row["aphids_per_plant"]) for rows in runs for row in rows),
                 [100 * float(rows[-1]["yield_loss"]) for rows in runs])


def summary(name: str, trials: list[Trial]) -> list[object]:
    return [name, len(trials), f"{mean(one.winter for one in trials):.1f}",
            f"{max(one.peak for one in trials):.1f}",
            *(f"{mean(losses):.2f}" for losses in zip(*(one.losses for one in trials)))]


def sense() -> Blocks:
    shared = shared_folder()
    if not shared:
        return {}
    folder = shared / "weather"
    rows = []
    for preset in PRESETS:
        trials = sorted((trial(folder, station, year, preset)
                         for station in WINTERS for year in station.years),
                        key=lambda one: one.winter)
        half = len(trials) // 2
        rows += [summary(f"**`{preset}`**", trials), summary("The colder half", trials[:half]),
                 summary("The milder half", trials[half:])]
        if preset == PRESETS[0]:
            rows += [summary(place, [one for one in trials if one.place == place])
                     for place in dict.fromkeys(station.name for station in WINTERS)]
    peak = max(float(row["aphids_per_plant"]) for station in AUTUMNS for preset in PRESETS
               for row in season(folder, station, station.years[0], preset, 0, []))
    return {"sense": table(
        ["Yield loss, %", "Winters", "Winter, °C", "Most aphids a plant", "Sown 20 Sep", "5 Oct",
         "20 Oct", "20 Sep, sprayed"], rows)
        + f"\n\nIn {len(AUTUMNS)} more autumns, whose files end before the winter does, the most "
        f"is {peak:.1f} aphids a plant."}


def hectares() -> Blocks:
    weather = dublin_weather()
    if not weather:
        return {}
    width, height = 11_843, 2_530
    crop = [built("padi"), "run", "--preset", "winter-barley", "--weather", weather,
            "--set=crop.sown=2017-09-20", f"--set=field.width={width}",
            f"--set=field.height={height}"]
    best = side_by_side({
        "The field season, one thread": Process(
            [built("padi"), *field_season_arguments(weather), "--set=draws=per-event"]),
        "10 ha, one thread": Process([*crop, "--threads", 1]),
        f"10 ha, {len(os.sched_getaffinity(0))} threads": Process(crop)}, 3)
    base = next(iter(best.values()))
    rows = []
    for name, run in best.items():
        peak = max(int(row["aphids"]) for row in run.rows)
        plants = 750 * 160 if run is base else width * height
        rows.append([name, f"{peak:,}", figure(run.seconds),
                     figure(1e9 * run.seconds / run.aphid_days),
                     f"{run.seconds / run.aphid_days / (base.seconds / base.aphid_days):.2f}",
                     figure((run.peak_bytes - 2 * plants) / peak)])
    return {"hectares": table(
        ["Best of 3", "Most aphids", "Seconds", "ns per aphid-day", "Against the first",
         "Peak bytes an aphid, beside 2 a plant"], rows)}


def outline(hectares_inside: float, vertices: int) -> str:
    """A setting for a boundary with five lobes."""
    radius = math.sqrt(1e4 * hectares_inside / math.pi / 1.02)
    turns = [2 * math.pi * vertex / vertices for vertex in range(vertices)]
    ring = [[round(radius * (1 + 0.2 * math.sin(5 * turn)) * way(turn), 2)
             for way in (math.cos, math.sin)] for turn in turns]
    return f"--set=field.boundary={ring}"


def boundary() -> Blocks:
    run = [built("padi"), "run", "--preset", "winter-barley", "--threads", 1]
    margin = '--set=zone=[{name="grass", margin=2, crop=false}]'
    rows = []
    for area, repeats in [(0.5, 11), (5, 5)]:
        side = math.sqrt(1e4 * area)
        best = side_by_side({
            "a square": Process([*run, f"--set=field.width={round(side / 0.0267)}",
                                 f"--set=field.height={round(side / 0.125)}"]),
            "a boundary": Process([*run, outline(area, 100)]),
            "a boundary and a grass margin of 2 m": Process([*run, outline(area, 100), margin])},
            repeats)
        costs = {name: 1e9 * one.seconds / one.aphid_days for name, one in best.items()}
        rows += [[f"{area} ha in {name}", figure(cost), f"{cost / costs['a square']:.2f}"]
                 for name, cost in costs.items()]
    first_day = side_by_side({"": Process([*run, outline(100, 1000), margin, "--days", 1])}, 5)[""]
    return {"boundary": table(["`winter-barley`, one thread", "ns per aphid-day",
                               "Against the square"], rows)
            + f"\n\nA boundary of 100 ha with 1,000 vertices and a margin takes "
            f"{figure(first_day.seconds)} s to set up and run for a day."}
