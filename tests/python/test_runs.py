"""Whole runs: their numbers, their inputs and their reports."""

import datetime as dt
import html
import json
import pickle
import re
import warnings
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from conftest import SMALL, STORED, TOP, assert_same, flags, program, read_table

import padi

SCENARIOS = [*sorted(TOP.glob("examples/scenarios/*.toml")), *sorted(STORED.rglob("*.toml"))]
BARLEY = {**SMALL, "crop.sown": "2024-09-20"}


@pytest.mark.parametrize("file", SCENARIOS, ids=lambda file: f"{file.parent.name}/{file.name}")
def test_stored_scenarios_give_the_programs_numbers(file):
    assert_same(padi.run(file).daily, program("run", file))


def test_a_stored_run_gives_its_stored_table():
    assert_same(padi.run(STORED / "run-1/run.toml").daily, read_table(STORED / "run-1/daily.csv"))


@pytest.mark.parametrize("preset", ["winter-barley", "winter-wheat"])
def test_presets(preset):
    daily = padi.run(SMALL, preset=preset, threads=1).daily
    assert_same(daily, program("run", "--preset", preset, *flags(SMALL)))
    assert daily.date.iloc[-1] == pd.Timestamp("2026-05-31")


def test_a_columns_type_does_not_depend_on_its_values():
    daily = padi.run(settings=SMALL).daily
    assert (daily.aphids.dtype, daily.temperature.dtype) == (np.int64, np.float64)
    assert daily.date.dtype.kind == "M"
    assert daily.date.isna().all()


@pytest.mark.parametrize(("value", "text"), [
    ({"seed": 2**64 - 1}, {"seed": 2**64 - 1}),
    ({"seed": np.int16(7), "aphid.survival": np.float32(0.9)}, {"seed": 7, "aphid.survival": 0.9}),
    ({"season": {"start": dt.date(2024, 2, 28), "days": 5}},
     {"season.start": "2024-02-28", "season.days": 5}),
    ({"season.start": pd.Timestamp("2024-10-01", tz="Asia/Tokyo")}, {"season.start": "2024-10-01"}),
    ({"season.start": np.datetime64("2024-10-01")}, {"season.start": "2024-10-01"}),
    ({"weather.temperature": np.arange(31) / 2},
     {"weather.temperature": [i / 2 for i in range(31)]}),
    ({"aphid.fecundity": np.array([[0, 0], [20, 2.5]])},
     {"aphid.fecundity": "[[0, 0], [20, 2.5]]"}),
    ({"spray": [{"day": 85, "kill": 0.9, "area": (0, 0, 50, 50)}]},
     {"spray": "[{day = 85, kill = 0.9, area = [0, 0, 50, 50]}]"}),
    ({"spray": pd.DataFrame({"day": [80, 90], "kill": [0.5, 0.9], "days": [None, 3]})},
     {"spray": "[{day = 80, kill = 0.5}, {day = 90, kill = 0.9, days = 3}]"}),
    ({"dispersal.kernel": "gaussian", "dispersal.scale": 0.3, "aphid.plant_capacity": None},
     {"dispersal.kernel": "gaussian", "dispersal.scale": 0.3}),
])
def test_pythons_values_mean_what_tomls_do(value, text):
    assert_same(padi.run(SMALL | value).daily, program("run", *flags(SMALL | text)))


def test_data_frames_are_read_as_their_files_are(weather, trap):
    weather.to_csv("w.csv", index=False)
    trap.to_csv("t.csv", index=False)
    expected = program("run", "--preset=winter-barley", "--weather=w.csv",
                       *flags(BARLEY | {"immigration.trap": "t.csv"}))
    assert expected.aphids.max() > 100
    series = weather.set_index("date").temperature
    for temperatures, catches in [
        ("w.csv", Path("t.csv")),
        (weather, trap),
        (series, trap.set_index("date")),
        (series.rename_axis(None).tz_localize("Pacific/Auckland"), trap),
        ([weather[:100], weather[100:]], trap.assign(date=trap.date.dt.date)),
        (["w.csv", weather[:9]], trap),
    ]:
        result = padi.run(BARLEY, preset="winter-barley", weather=temperatures, trap=catches)
        assert_same(result.daily, expected)


def test_the_readers_keys_apply_to_a_data_frame(weather):
    settings = {"model": "seabass", "seabass.steps": 20, "season.start": "2024-09-01"}
    fahrenheit = weather.assign(temperature=50.0, other=1.0)
    daily = padi.run(settings | {"weather.column": "temperature", "weather.unit": "F"},
                     weather=fahrenheit).daily
    assert list(daily.temperature) == [10] * 20


def test_a_gap_in_a_data_frame_is_refused_with_its_date(weather):
    weather.loc[10, "temperature"] = np.nan
    with pytest.raises(padi.InvalidInput, match=r"data frame.*2024-09-11"):
        padi.run(SMALL | {"season.start": "2024-09-01"}, weather=weather)


@pytest.mark.parametrize("block", [1, 10])
def test_a_zone_may_be_an_array(block):
    grid = np.zeros((80, 120), bool)
    grid[10:30, 40:120] = True
    zone = {"name": "7", "susceptibility": 0.2, "infected": 0.1}
    shape = {"grid": grid[::block, ::block], "block": block}
    result = padi.run(SMALL | {"zone": [zone | shape]}, until=90, checkpoint="state")
    area = '[{name = "7", susceptibility = 0.2, infected = 0.1, area = [40, 10, 120, 30]}]'
    program("run", *flags(SMALL | {"zone": area}), "--out=out")
    assert_same(result.zones, read_table("out/zones.csv")[:len(result.zones)])
    assert_same(program("resume", "state"), read_table("out/daily.csv"))


def test_checkpoints_pass_to_and_from_the_program():
    whole = program("run", *flags(SMALL))
    program("run", *flags(SMALL), "--until=80", "--checkpoint=theirs")
    assert_same(padi.run(SMALL, until=80, checkpoint="ours").daily, whole[:11])
    assert Path("ours").read_bytes() == Path("theirs").read_bytes()
    assert_same(padi.resume("theirs").daily, whole)
    change = {"aphid.survival": 0.8, "season.days": 40}
    assert_same(padi.resume("theirs", change).daily, program("resume", "ours", *flags(change)))


@pytest.mark.parametrize("version", [1, 2])
def test_stored_checkpoints_resume(version):
    daily = padi.resume(STORED / f"version-{version}.checkpoint").daily
    assert_same(daily, read_table(STORED / f"version-{version}.csv"))


def test_notices_are_warnings_from_the_callers_line():
    with pytest.warns(padi.Notice, match="has no effect") as caught:
        result = padi.run(SMALL | {"spray": {"day": 300, "kill": 1}})
    assert [(str(one.message), one.filename) for one in caught] == [(result.notices[0], __file__)]
    with warnings.catch_warnings(action="error"), pytest.raises(padi.Notice):
        padi.run(SMALL, preset="winter-wheat")


def data_of(page):
    """A report's data, without the times that it took and the words of the program."""
    data = json.loads(re.search(r'type="application/json"[^>]*>(.*?)</script>', page, re.S)[1])
    data["headlines"] = [one for one in data["headlines"] if one["label"] != "Simulated in"]
    data["figures"] = [one for one in data["figures"] if one["title"] != "Time per day"]
    return data | {"repeat": data["repeat"]["scenario"], "typed": None}


@pytest.mark.parametrize("pictures", [False, True])
def test_the_report_is_the_programs(pictures, weather, trap):
    weather.to_csv("w.csv", index=False)
    trap.dropna().iloc[:-1].to_csv("t.csv", index=False)
    settings = BARLEY | {"weather.file": "w.csv", "immigration.trap": "t.csv"}
    program("run", "--preset=winter-barley", *flags(settings), "--until=2024-12-01", "--out=out")
    result = padi.run(settings, preset="winter-barley", until=dt.date(2024, 12, 1),
                      pictures=pictures)
    Path("w.csv").unlink()
    pickle.loads(pickle.dumps(result)).report("page.html")
    assert data_of(Path("page.html").read_text()) == data_of(Path("out/report.html").read_text())


def test_a_notebook_gets_the_report_as_text_in_a_frame():
    title = '"></iframe><script>alert(1)</script> $x^$ é'
    result = padi.run(SMALL | {"title": title})
    frame = result.report()._repr_html_()
    assert frame.count("<") == 2
    assert data_of(html.unescape(re.search('srcdoc="([^"]*)"', frame)[1]))["title"] == title
    result.plot().savefig("season.png")


def test_the_season_is_plotted_by_date():
    result = padi.run(SMALL, preset="winter-barley")
    for axes, column in zip(result.plot().axes, ["aphids_per_plant", "incidence", "yield_loss"],
                            strict=True):
        assert list(axes.lines[0].get_xdata()) == list(result.daily.date)
        assert list(axes.lines[0].get_ydata()) == list(result.daily[column])


def test_the_map_is_of_the_programs_raster():
    settings = {"field.width": 600, "field.height": 300}
    program("run", *flags(settings), "--out=out", "--rasters=100")
    infected = np.load("out/plants_100.npy") == 2
    image = padi.run(settings).plot_map().axes[0].images[0]
    assert infected.sum() > 100
    np.testing.assert_array_equal(image.get_array(),
                                  100 * infected.reshape(150, 2, 300, 2).mean(axis=(1, 3)))
    assert image.get_extent() == pytest.approx([0, 600 * 0.0267, 0, 300 * 0.125])


def test_the_sea_bass_have_a_plot_and_a_report_but_no_map():
    result = padi.run({"model": "seabass", "seabass.steps": 10})
    assert [axes.get_ylabel() for axes in result.plot().axes] == ["hosts", "parasites"]
    assert "hosts" in repr(result)
    assert data_of(result.report().html)["figures"]
    with pytest.raises(padi.InvalidInput, match="no field"):
        result.plot_map()
