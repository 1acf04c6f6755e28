"""Each refusal is Python's own error, and names its cause in Python's words."""

import datetime as dt
import decimal
import pickle
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from conftest import SMALL, STORED

import padi

ENDLESS = []
ENDLESS.append(ENDLESS)
DATED = pd.Series(9.0, pd.date_range("2024-01-01", periods=40))


@pytest.mark.parametrize(("arguments", "message"), [
    ({"settings": {"field.widht": 3}}, "nearest known one is field.width"),
    ({"settings": {"field": {"widht": DATED}}}, "nearest known one is field.width"),
    ({"settings": {"field.width": 0}}, "field.width = 0 is out of range: allowed 1 to"),
    ({"settings": {"field.width": 2.5}}, "field.width = 2.5 is refused: allowed a whole number"),
    ({"settings": {"field.width": True}}, "field.width = true is refused"),
    ({"settings": {"field.width": 10**400}}, "field.width = inf"),
    ({"settings": {"aphid.survival": float("nan")}}, "aphid.survival = nan"),
    ({"settings": {"seed": -1}}, "seed = -1 is refused"),
    ({"settings": {"seed": 1j}}, "seed cannot be of type complex"),
    ({"settings": {"seed": ENDLESS}}, "seed is nested too deep"),
    ({"settings": {3: 4}}, "in settings, the key 3 is not a str"),
    ({"settings": [("seed", 2)]}, 'keys with their values, as {"seed": 2}'),
    ({"settings": {"field.width": 5, "field": {"width": 6}}}, "field.width is set twice"),
    ({"settings": {"season.start": dt.datetime(2024, 1, 1, 12)}}, "with no time of day"),
    ({"settings": {"season.start": pd.NaT}}, "season.start = NaT is refused"),
    ({"settings": {"weather.temperature": DATED}}, "weather.temperature cannot be a data frame"),
    ({"settings": {"weather.temperature": np.ma.masked_equal([1, 2], 1)}}, "masked values"),
    ({"settings": {"spray": [{"day": 80}]}}, "spray.kill is missing"),
    ({"settings": {"zone": {"name": "a", "grid": np.ones((3, 4))}}}, "3 rows of 4.*1000 rows of"),
    ({"settings": {"zone": {"name": "a", "grid": [[0.5]]}}}, "zone.grid must hold only True"),
    ({"settings": {"zone": {"name": "a", "grid": [1, 0]}}}, "zone.grid must be an array of two"),
    ({"settings": {"zone": {"name": "a", "grid": [[1]], "block": 0}}}, "block = 0 is out of range"),
    ({"settings": {"zone": "{name = 'a', grid = {block = 1, columns = 2, runs = [3]}}"}},
     "runs add up to 3, which does not fill rows of 2"),
    ({"settings": {"zone": "{name = 'a', grid = {block = 1, columns = 1, runs = [1e9]}}"}},
     "use a larger block"),
    ({"settings": {"field.width": 10**5, "field.height": 10**6}, "memory": 1e9}, "cannot fit"),
    ({"settings": {"model": "seabass"}, "checkpoint": "s"}, "checkpoint does not apply with model"),
    ({"scenario": "missing.toml"}, "cannot read the scenario missing.toml"),
    ({"scenario": "a\0b"}, "allowed a file's name"),
    ({"scenario": "\udcff.toml"}, "cannot read the scenario"),
    ({"scenario": STORED / "version-1.checkpoint"}, r"is a checkpoint: use padi\.resume\(\)"),
    ({"preset": "oats"}, "allowed none, winter-barley, winter-wheat"),
    ({"weather": [9.5, 10.5]}, "allowed a file's name or a data frame.*weather.temperature"),
    ({"weather": pd.DataFrame()}, "the weather's data frame: "),
    ({"trap": pd.DataFrame({"count": [1]})}, "the trap's data frame: "),
    ({"threads": 0}, "threads = 0 is out of range"),
    ({"threads": "2"}, 'threads = "2" is refused'),
    ({"until": 500}, "until = 500 is not a day of the season: allowed 70 to 100"),
    ({"pictures": "yes"}, "allowed true or false"),
    ({"progress": "yes"}, "allowed True, False or None"),
    ({"checkpoint": "."}, "cannot save to .: it is a folder"),
    ({"checkpoint": __file__}, "that file exists and is no checkpoint"),
])
def test_runs(arguments, message):
    with pytest.raises(ValueError, match=message) as caught:
        padi.run(**arguments)
    assert type(pickle.loads(pickle.dumps(caught.value))) is padi.InvalidInput
    assert "--" not in str(caught.value)


@pytest.mark.parametrize(("use", "message"), [
    (lambda field: field.step(100), "temperature = 100 is out of range: allowed -90 to 60"),
    (lambda field: field.step("10"), 'temperature = "10" is refused'),
    (lambda field: field.step(rates={"births": 1}), "unknown rate births: the rates are"),
    (lambda field: field.step(rates={"survival": 2}), "rates.survival = 2 is out of range"),
    (lambda field: field.step(rates={}), "give the day's temperature beside its rates"),
    (lambda field: field.add_aphids(x=[1, 120], y=0), "in row 2 of 2, x = 120 is out of range"),
    (lambda field: field.add_aphids(x=[1, 1.5], y=0), "x = 1.5 is not a whole number"),
    (lambda field: field.add_aphids(x="1", y=0), "x must hold numbers"),
    (lambda field: field.add_aphids(x=[1, np.nan], y=0), "x = nan is out of range"),
    (lambda field: field.add_aphids(x=[1, 2], y=[1, 2, 3]), "y has 3 values, and another has 2"),
    (lambda field: field.add_aphids(x=1), "the columns x and y are needed"),
    (lambda field: field.add_aphids(x=1, y=1, stag="nymph"), "unknown column stag: allowed x, y"),
    (lambda field: field.add_aphids(x=1, y=1, stage="egg"), "egg is unknown: allowed nymph"),
    (lambda field: field.add_aphids(x=1, y=1, stage=1), "stage is missing or no text"),
    (lambda field: field.add_aphids(x=1, y=1, virus="incubating"), "incubation = 0 is out of"),
    (lambda field: field.add_aphids([1, 2]), "use a DataFrame"),
    (lambda field: field.remove_aphids([True]), "read its aphids again after each change"),
    (lambda field: field.remove_aphids([0, 1, 1]), "True or False for each aphid"),
    (lambda field: field.remove_aphids([0.5]), "True or False for each aphid"),
    (lambda field: field.inoculate([0, 0], [0, -1]), "y = -1 is out of range: allowed 0 to 79"),
    (lambda field: field.count_aphids(0), "block = 0 is out of range"),
    (lambda field: field.set({"aphid.survival": 0.5, "field.width": 5}), "field.width is fixed"),
    (lambda field: field.set({"model": "seabass"}), "model is fixed"),
    (lambda field: field.set({"preset": "winter-wheat"}), "is for a new run"),
    (lambda field: field.save("no/such/folder"), "cannot write in its folder"),
])
def test_a_field_is_as_it_was_after_a_refusal(use, message):
    field = padi.Simulation(SMALL, preset="winter-barley")
    for _ in range(30):
        field.step()
    before = pickle.dumps(field)
    with pytest.raises(padi.InvalidInput, match=message):
        use(field)
    assert pickle.dumps(field) == before


def test_what_a_field_cannot_do():
    with pytest.raises(padi.InvalidInput, match=r"runs whole, with padi\.run\(\)"):
        padi.Simulation({"model": "seabass"})
    vast = padi.Simulation({"field.width": 10**5, "field.height": 10**6, "immigration.days": 0})
    with pytest.raises(padi.InvalidInput, match="no results until it has been stepped"):
        vast.results()
    for read in (vast.plants, vast.count_aphids):
        with pytest.raises(MemoryError, match="would take"):
            read()


def test_a_full_disk_is_an_os_error():
    with pytest.raises(OSError, match="/dev/full: No space left"):
        padi.Simulation(SMALL).save("/dev/full")


@pytest.mark.parametrize("load", [padi.resume, padi.Simulation.load])
def test_damaged_checkpoints(load):
    good = (STORED / "version-2.checkpoint").read_bytes()
    for damaged in (b"", good[:-9], good + b"x", good[:999] + b"?" + good[1000:]):
        Path("state").write_bytes(damaged)
        with pytest.raises(padi.InvalidInput, match=r"cannot resume state: .*checkpoint"):
            load("state")


def test_any_value_for_any_key_is_run_or_refused():
    manual = (STORED.parents[2] / "docs/scenarios.md").read_text()
    keys = [line.split("`")[1] for line in manual.splitlines() if line.startswith("| `")]
    values = [None, True, -1, 0, 1, 0.5, 1e308, 2**70, float("inf"), "", "\0", "é\ud800", "[",
              "none", b"\xff", [], [[]], [1, "a"], [[1, 2], [0, 1]], {}, {"": {}}, {"grid": [[1]]},
              dt.date.min, dt.date.max, np.datetime64("NaT", "D"), np.timedelta64(1, "D"), Path(),
              np.zeros((2, 2, 2)), np.ones((2, 2), bool), pd.NA, DATED, pd.DataFrame({0: [[1]]}),
              {1}, decimal.Decimal(1), object()]
    assert len(keys) > 80
    outcomes = set()
    for key in keys:
        model = {"model": "seabass", "seabass.steps": 1} if key.startswith("seabass") else {
            "field.width": 9, "field.height": 9}
        for value in values:
            try:
                outcomes.add(type(padi.run(model | {key: value})))
            except padi.InvalidInput as refusal:
                outcomes.add(type(refusal))
    assert outcomes == {padi.Results, padi.InvalidInput}
