"""Each experiment gives the program's tables."""

import datetime as dt
import pickle
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from conftest import SMALL, assert_same, flags, program, read_table

import padi

FARM = {"model": "seabass", "seabass.hosts": 200, "seabass.steps": 30}
each_model = pytest.mark.parametrize(("settings", "key", "output"), [
    (SMALL, "aphid.survival", "aphids"), (FARM, "weather.temperature", "parasites")])


def assert_as_in_folder(result, *tables):
    result = pickle.loads(pickle.dumps(result))
    for name in tables:
        assert_same(getattr(result, name), read_table(f"out/{name}.csv"))
    assert "<html" in result.report().html


@pytest.mark.parametrize(("settings", "panels"), [
    (SMALL, ["aphids", "plants_infected", "aphids_infective"]),
    (SMALL | {"preset": "winter-wheat"}, ["aphids_per_plant", "incidence", "yield_loss"]),
    (FARM, ["hosts", "parasites"]),
])
def test_ensemble(settings, panels):
    program("ensemble", *flags(settings), "--replicates=6", "--out=out")
    result = padi.ensemble(settings, replicates=6)
    assert_as_in_folder(result, "summary", "replicates")
    assert repr(result) == "<padi.Ensemble: an ensemble of 6 runs>"
    for axes, name in zip(result.plot().axes, panels, strict=True):
        means = result.summary["mean"][result.summary.variable == name]
        assert list(axes.lines[0].get_ydata()) == list(means)


def test_an_ensemble_stops_at_its_precision():
    with pytest.warns(padi.Notice, match="the precision took"):
        result = padi.ensemble(SMALL, replicates=500, precision=0.05, output="aphids")
    assert_same(result.summary, program("ensemble", *flags(SMALL), "--replicates=500",
                                        "--precision=0.05", "--output=aphids"))


@each_model
@pytest.mark.parametrize("method", ["oat", "morris", "sobol"])
def test_sensitivity(method, settings, key, output):
    settings = settings | {key: 0.8}
    ranged = method != "oat"
    design = [f"--vary={key}=0.7:1", "--samples=8"] if ranged else [f"--vary={key}"]
    program("sensitivity", *flags(settings), f"--method={method}", f"--output={output}", *design,
            "--out=out")
    result = padi.sensitivity(settings, method=method, vary={key: (0.7, 1)} if ranged else [key],
                              output=output, samples=8 if ranged else None)
    assert_as_in_folder(result, "indices", "runs")
    drawn = [axes.lines[0].get_xdata()[0] for axes in result.plot().axes]
    np.testing.assert_array_equal(drawn, result.indices.value)


@each_model
def test_contrast(settings, key, output):
    program("contrast", *flags(settings), f"--across={key}=0.9,1", f"--output={output}",
            "--out=out")
    result = padi.contrast(settings, across={key: np.array([0.9, 1])}, output=output)
    assert_as_in_folder(result, "contrast", "runs")
    assert list(result.plot().axes[1].lines[0].get_xdata()) == list(result.contrast.difference)


def test_a_contrast_of_dates_and_sprays_over_years():
    dates = pd.date_range("2020-01-01", "2023-12-31")
    weather = pd.DataFrame({"date": dates, "temperature": 8.0 + dates.year % 4})
    weather.to_csv("w.csv", index=False)
    sown = [dt.date(2020, 9, 20), dt.date(2020, 10, 10)]
    result = padi.contrast(SMALL, preset="winter-barley", weather=weather, output="yield_loss",
                           across={"crop.sown": sown, "spray": [None, [{"day": 300, "kill": 0.9}]]},
                           years=range(2020, 2023), replicates=2)
    expected = program("contrast", *flags(SMALL), "--preset=winter-barley", "--weather=w.csv",
                       "--across=crop.sown=2020-09-20,2020-10-10", "--output=yield_loss",
                       "--across=spray=none,[{day = 300, kill = 0.9}]", "--years=2020:2022",
                       "--replicates=2")
    assert list(result.contrast.pop("crop.sown").dt.date) == [sown[0]] * 2 + [sown[1]] * 2
    assert_same(result.contrast, expected.drop(columns="crop.sown"))


def test_a_contrast_of_data_frames(weather):
    warmer = weather.assign(temperature=weather.temperature + 1)
    settings = SMALL | {"season.start": "2024-10-01"}
    result = padi.contrast(settings, across={"weather.file": [weather, warmer]}, output="aphids",
                           replicates=1)
    assert list(result.runs.aphids) == [padi.run(settings, weather=one).daily.aphids.iloc[-1]
                                        for one in (weather, warmer)]


@each_model
def test_fit(settings, key, output):
    truth = padi.run(settings | {key: 0.9, "seed": 9}).daily.iloc[9::5]
    observed = pd.DataFrame({"day": truth.day, "seen": truth[output],
                             f"{output}_se": 1 + 0.1 * truth[output]})
    observed.to_csv("seen.csv", index=False)
    settings, until = settings | {key: 0.8}, observed.day.iloc[-2]
    program("fit", *flags(settings), "--observed=seen.csv", f"--vary={key}=0.7:1:log",
            f"--columns={output}=seen", "--particles=20", "--runs=200", f"--fit-until={until}",
            "--out=out")
    for table in (observed, "seen.csv"):
        result = padi.fit(settings, observed=table, vary={key: (0.7, 1, "log")}, particles=20,
                          runs=200, fit_until=until, columns={output: "seen"})
        assert_as_in_folder(result, "posterior", "samples", "expected", "predictions")
        assert result.scenario == Path("out/fitted.toml").read_text()
    assert list(result.plot().axes[0].lines[0].get_xdata()) == list(result.posterior.q50)


SOBOL = {"method": "sobol", "output": "aphids"}
CHOICES = {"across": {"aphid.survival": [0.9, 1]}, "output": "aphids"}
SEEN = {"observed": pd.DataFrame({"day": [80], "aphids": [5]})}


@pytest.mark.parametrize(("experiment", "arguments", "message"), [
    (padi.ensemble, {"replicates": 0}, "replicates = 0 is out of range"),
    (padi.ensemble, {"replicates": 10**9}, "the results cannot fit in memory"),
    (padi.ensemble, {"replicates": 9, "precision": 0.1}, "precision and output together"),
    (padi.sensitivity, SOBOL | {"vary": []}, "needs keys to vary"),
    (padi.sensitivity, SOBOL | {"vary": {"aphid.survival": 1}}, "keys with ranges as vary={"),
    (padi.sensitivity, SOBOL | {"vary": ["aphid.survival"]},
     r'inside with vary={"aphid.survival": \(0.\d+, 1\)}'),
    (padi.contrast, CHOICES | {"output": "aphid"}, "output = aphid is unknown"),
    (padi.contrast, CHOICES | {"years": (2015, 2024)}, "a range of years, with none left out"),
    (padi.contrast, CHOICES | {"across": ["aphid.survival"]}, "each with a list of the values"),
    (padi.fit, SEEN | {"vary": ["aphid.survival"]}, r'vary={"aphid.survival": \(LOW, HIGH\)}'),
    (padi.fit, {"observed": SEEN["observed"] * 9, "vary": {"aphid.survival": (0, 1)}},
     "the data frame observed: .*outside the season"),
])
def test_refusals(experiment, arguments, message):
    with pytest.raises(padi.InvalidInput, match=message):
        experiment(SMALL, **arguments)
