"""A field that is stepped from Python."""

import copy
import dataclasses
import datetime as dt
import gc
import pickle
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from conftest import SMALL, assert_same, flags, program, read_table

import padi

NO_IMMIGRANTS = SMALL | {"immigration.per_plant_per_day": 0}


def stepped(settings=SMALL, days=20, **options):
    field = padi.Simulation(settings, **options)
    for _ in range(days):
        field.step()
    return field


def test_the_hosts_temperatures_give_the_programs_table_beyond_the_season():
    temperatures = [6 + day % 7 for day in range(45)]
    field = padi.Simulation(SMALL)
    rows = pd.DataFrame(dataclasses.asdict(field.step(celsius)) for celsius in temperatures)
    expected = program("run", *flags(SMALL | {"weather.temperature": temperatures}), "--days=45")
    assert_same(field.results().daily, expected)
    assert_same(rows[expected.columns].drop(columns="date"), expected.drop(columns="date"))


def test_a_typical_year_goes_on_beyond_the_season():
    short = SMALL | {"season.days": 10, "immigration.trap": "typical", "season.start": "2025-12-01",
                     "weather.temperature": "typical", "aphid.plant_capacity": 2,
                     "factor.immigration.trap": 3}
    field = stepped(short, 330)
    assert field.census.date == dt.date(2026, 10, 26)
    assert field.census.aphids > 0
    assert_same(field.results().daily, program("run", *flags(short | {"season.days": 330})))


def test_a_scenarios_own_weather_ends():
    field = stepped(SMALL | {"weather.temperature": [9, 11], "season.days": 2}, 2)
    with pytest.raises(padi.InvalidInput, match="weather ends on day 71: give the day's"):
        field.step()
    assert field.step(5).day == 72
    field.save("state")
    assert list(program("resume", "state").temperature) == [9, 11, 5]


def test_rates_do_what_they_say():
    field = padi.Simulation(NO_IMMIGRANTS | {"dispersal.move_probability": 0})
    field.add_aphids(x=np.zeros(10_000), y=0, stage="wingless", age=0.25)
    census = field.step(rates={"adult_ageing": 0.5, "fecundity": 2})
    assert census.births == pytest.approx(20_000, abs=5 * 20_000**0.5)
    assert np.isnan(census.temperature)
    assert set(field.aphids().query("stage == 'wingless'").age) == {0.75}
    assert field.step(10, rates={"survival": 0}).aphids == 0


def test_days_of_rates_alone_pass_to_the_program(weather):
    field = stepped(SMALL | {"season.start": "2024-09-01"}, 5)
    field.step(rates={"fecundity": 1})
    field.save("state")
    weather.to_csv("w.csv", index=False)
    field.set(weather=weather)
    for _ in range(25):
        field.step()
    program("resume", "state", "--weather=w.csv", "--out=out")
    assert_same(field.results().daily, read_table("out/daily.csv"))
    assert "<html" in field.results().report().html


def test_aphids_and_plants_are_the_programs():
    program("run", *flags(SMALL), "--out=out", "--aphids=95", "--rasters=95")
    field = stepped(days=26)
    expected = pd.read_csv("out/aphids_95.csv", dtype={"age": np.float32})
    assert_same(field.aphids().astype({"stage": str, "virus": str})[expected.columns], expected)
    np.testing.assert_array_equal(field.plants(), np.load("out/plants_95.npy"))
    carriers, healthy = (np.load(f"out/aphids_{kind}_95.npy") for kind in ("carriers", "healthy"))
    np.testing.assert_array_equal(field.count_aphids(carriers=True), carriers)
    np.testing.assert_array_equal(field.count_aphids(40),
                                  (carriers + healthy).reshape(2, 40, 3, 40).sum(axis=(1, 3)))


def test_plants_outside_a_boundary_are_marked():
    field = padi.Simulation({"field.boundary": [[0, 0], [4, 0], [0, 4]]})
    plants = field.plants()
    assert (plants[0, 0], plants[-1, -1], (plants == 0).sum()) == (0, -1, field.census.plants)
    with pytest.raises(padi.InvalidInput, match=r"outside field\.boundary"):
        field.inoculate(plants.shape[1] - 1, plants.shape[0] - 1)


def owner_of(array):
    while isinstance(array, np.ndarray) and array.base is not None:
        array = array.base
    return array


def test_arrays_are_the_librarys_own_and_outlive_the_field():
    field = stepped()
    aphids, plants, counts = field.aphids(), field.plants(), field.count_aphids()
    columns = [aphids[name].to_numpy() for name in ("x", "y", "age", "incubation", "wings")]
    for array in [plants, counts, aphids.stage.array.codes, *columns]:
        assert not isinstance(owner_of(array), np.ndarray)  # so NumPy has made no copy
    kept = aphids.copy(deep=True), plants.copy()
    field.step(20)
    del field
    gc.collect()
    stepped(days=25).aphids()
    assert_same(aphids, kept[0])
    np.testing.assert_array_equal(plants, kept[1])


def test_aphids_that_are_taken_out_and_put_back_have_the_same_future():
    field = stepped()
    twin, aphids = field.copy(), field.aphids()
    assert twin.remove_aphids(np.ones(len(aphids), bool)) == len(aphids) > 100
    assert twin.census.aphids == len(twin.aphids()) == 0
    twin.add_aphids(twin.aphids())
    twin.add_aphids(aphids)
    assert [twin.step() for _ in range(9)] == [field.step() for _ in range(9)]


@pytest.mark.parametrize("choose", [
    lambda aphids: aphids.x < 50,
    lambda aphids: aphids.sort_values("age").x < 50,
    lambda aphids: aphids.index.isin(aphids.query("x < 50").index),
])
def test_removing(choose):
    field = stepped()
    aphids = field.aphids()
    assert field.remove_aphids(choose(aphids)) == (aphids.x < 50).sum()
    assert_same(field.aphids(), aphids.query("x >= 50").reset_index(drop=True))


def test_inoculating():
    field = padi.Simulation(NO_IMMIGRANTS)
    assert field.inoculate([100, 3, 3], [7, 9, 9]) == 2
    assert np.argwhere(field.plants() == 1).tolist() == [[7, 100], [9, 3]]
    assert [field.step() for _ in range(20)][-1].plants_infected == 2


@pytest.mark.parametrize("change", [
    {"aphid.survival": 0.8},
    {"dispersal.kernel": "gaussian", "dispersal.scale": 1.0},
    {"spray": "{day = 85, kill = 0.9}", "weather.temperature": 14},
])
def test_a_change_of_settings_is_that_of_a_resume(change):
    program("run", *flags(SMALL), "--until=79", "--checkpoint=state")
    field = stepped(days=10)
    field.set(change)
    for _ in range(21):
        field.step()
    assert_same(field.results().daily, program("resume", "state", *flags(change)))


def test_checkpoints_pass_to_and_from_the_program():
    program("run", "--preset=winter-barley", *flags(SMALL), "--until=300", "--checkpoint=theirs")
    field = padi.Simulation(SMALL, preset="winter-barley")
    while field.census.day < 300:
        field.step()
    field.save("ours")
    assert Path("ours").read_bytes() == Path("theirs").read_bytes()
    loaded = padi.Simulation.load("theirs")
    assert [loaded.step() for _ in range(9)] == [field.step() for _ in range(9)]


@pytest.mark.parametrize("days", [0, 20, 35])
@pytest.mark.parametrize("twin_of", [copy.copy, copy.deepcopy,
                                     lambda one: pickle.loads(pickle.dumps(one))])
def test_a_copy_has_the_same_future_and_is_its_own(twin_of, days):
    field = stepped(days=days)
    field.set({"dispersal.kernel": "uniform"})
    field.add_aphids(x=1, y=2, stage="winged", virus="infective")
    twin, other = twin_of(field), twin_of(field)
    other.set({"aphid.survival": 0})
    assert other.step().aphids == 0
    assert [twin.step(12) for _ in range(5)] == [field.step(12) for _ in range(5)]
    assert_same(twin.results().daily, field.results().daily)


def test_a_season_that_would_not_fit_may_be_stepped_until_the_memory_runs_out():
    field = padi.Simulation(SMALL | {"season.days": 300}, memory=2e6)
    with pytest.raises(MemoryError, match=r"out of memory on day \d+.*aphid\.plant_capacity"):
        [field.step(20) for _ in range(300)]
    assert field.results().daily.aphids.iloc[-1] > 10_000
    assert "out of memory" in repr(field)
    assert "<html" in field.results().report().html
    for use in (field.aphids, field.step, field.copy, lambda: pickle.dumps(field)):
        with pytest.raises(padi.PopulationLimit, match="only its results are left"):
            use()


def test_made_up_weather_is_noticed_only_for_the_days_that_had_it():
    with pytest.warns(padi.Notice) as warned:
        field = padi.Simulation(SMALL, preset="winter-barley")
    assert any("given no temperature, the weather is made up" in str(w.message) for w in warned)
    for _ in range(3):
        field.step(12.34)
    assert "weather is made up" not in str(field.results().notices) + field.results().report().html
    field.step()
    assert "on 1 of the 4 days, the weather is made up" in str(field.results().notices)
