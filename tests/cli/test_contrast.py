"""`padi contrast`, and the keys that multiply a curve or a list."""

import datetime
import itertools
import math
import shlex
import statistics

import pytest

FIELD = ["--side", 40, "--days", 12, "--set", "immigration.per_plant_per_day=0.02"]
CONTRAST = ["contrast", *FIELD, "--output", "aphids"]
T_WITH_2_DEGREES = 4.302652730


def interval(values):
    mean, reach = statistics.mean(
        values), T_WITH_2_DEGREES * statistics.stdev(values) / math.sqrt(3)
    return [mean, mean - reach, mean + reach]


def check_table(rows, units):
    for row, own in zip(rows, units, strict=True):
        differences = [one - first for one, first in zip(own, units[0])]
        assert list(row.values())[-6:] == pytest.approx(interval(own) + interval(differences))


@pytest.fixture
def weather(tmp_path):
    first = datetime.date(2019, 1, 1)
    (tmp_path / "w.csv").write_text("date,temperature\n" + "".join(
        f"{first + datetime.timedelta(day)},{9 + day * day % 7}\n" for day in range(1500)))
    return ["--weather", "w.csv"]


def test_every_combination_is_that_of_single_runs(padi):
    sprays = ["none", "[{day=75, kill=0.5}, {day=78, kill=0.5}]"]
    rows = padi.table(*CONTRAST, "--across", "spray=" + ",".join(sprays), "--across",
                      "weather.temperature=8,12", "--replicates", 3)
    assert list(rows[0]) == ["spray", "weather.temperature", "mean", "ci_low", "ci_high",
                             "difference", "difference_low", "difference_high"]
    choices = list(itertools.product(sprays, [8, 12]))
    assert [tuple(row.values())[:2] for row in rows] == choices
    check_table(rows, [[padi.table("run", *FIELD, f"--set=spray={spray}", "--replicate", replicate,
                                   f"--set=weather.temperature={temperature}")[-1]["aphids"]
                        for replicate in range(3)] for spray, temperature in choices])


def test_years_move_every_date_and_are_the_units(padi, tmp_path, weather):
    def season(year):
        leap_day = datetime.date(year + 1, 3, 1) - datetime.timedelta(1)
        return ["--preset", "winter-barley", "--side", 60, *weather, f"--set=season.end={leap_day}",
                f"--set=spray=[{{day={year + 1}-01-05, kill=0.5}}]",
                f"--set=immigration.trap=[[{year}-11-20, 900], [{year}-12-20, 900]]"]

    days = ["10-01", "11-20"]
    command = [
        "contrast", *season(2023), "--years", "2019:2021", "--output", "aphids", "--replicates", 2,
        "--across", "crop.sown=" + ",".join(f"2023-{day}" for day in days)]
    assert "every year has that flight" in padi(*command, "--out", "out").stderr
    table = (tmp_path / "out/contrast.csv").read_text()
    check_table(padi.rows(table), [[
        statistics.mean(
            padi.table("run", *season(year), f"--set=crop.sown={year}-{day}", "--replicate",
                       replicate)[-1]["aphids"] for replicate in range(2))
        for year in (2019, 2020, 2021)] for day in days])
    assert len(padi.rows((tmp_path / "out/runs.csv").read_text())) == 12
    remark = (tmp_path / "out/run.toml").read_text().splitlines()[1]
    assert padi(*shlex.split(remark.split("padi ")[1]), cwd=tmp_path / "out").stdout == table


@pytest.mark.parametrize("spray, flight", [("2030-11-10", 2011), ("1999-01-05", 2021)])
def test_sprays_and_a_flight_of_any_year_find_a_season_that_has_no_date(
        padi, weather, spray, flight):
    def difference(day, year):
        return padi.table("contrast", "--preset", "winter-barley", "--side", 60, *weather,
                          "--years", "2020:2021",
                          f"--set=immigration.trap=[[{year}-10-20, 900], [{year}-11-01, 900]]",
                          "--replicates", 1, "--across", f"spray=none,[{{day={day}, kill=1}}]",
                          "--output", "incidence")[1]["difference"]

    assert difference(spray, flight) == difference(
        ("2020" if "-11-" in spray else "2021") + spray[4:], 2020) < 0


def test_a_day_number_gets_each_year_and_a_long_trap_table_stays(padi, tmp_path, weather):
    (tmp_path / "t.csv").write_text("date,count\n" +
                                    "".join(f"{year}-03-{day},{count * (day > 10)}\n"
                                            for year, count in ((2019, 100), (2020, 900))
                                            for day in (10, 11)))
    scenario = ["--side", 60, "--days", 5, *weather, "--set=immigration.trap=t.csv"]
    padi("contrast", *scenario, "--years", "2019:2020", "--across", "aphid.survival=1", "--output",
         "winged", "--replicates", 1, "--out", "out")
    found = [row["winged"] for row in padi.rows((tmp_path / "out/runs.csv").read_text())]
    assert found == [padi.table("run", *scenario, "--start", start)[-1]["winged"]
                     for start in ("2019-03-11", "2020-03-10")]
    assert 0 < 5 * found[0] < found[1]


def test_a_contrast_is_picked_up_on_other_threads(padi, tmp_path):
    command = [
        *CONTRAST, "--across", "dispersal.kernel=neighbour,gaussian", "--set",
        "dispersal.scale=0.3"]
    padi(*command, "--out", "out", "--threads", 1)
    journal = tmp_path / "out/runs.journal"
    journal.write_bytes(journal.read_bytes()[:-300])
    assert "picking up after" in padi(*command, "--out", "out", "--threads", 3).stderr
    assert (tmp_path / "out/contrast.csv").read_text() == padi(*command).stdout
    assert "another experiment" in padi.refusal(*command, "--set", "dispersal.scale=0.4", "--out",
                                                "out")


def test_the_deterministic_sea_bass_needs_one_run_of_each(padi):
    farm = ["--set=model=seabass", "--set=seabass.method=deterministic", "--set=seabass.steps=5"]
    result = padi("contrast", *farm, "--across", "seabass.supply=0,2000", "--output", "parasites")
    assert padi.rows(result.stdout)[1]["difference"] == padi.table("run", *farm)[-1]["parasites"]
    assert "One run of each choice" in result.stderr


def test_values_stay_text(padi):
    result = padi(*CONTRAST, "--across", 'title="a, ""b",=1+1'.replace('""', '\\"'), "--replicates",
                  1)
    assert [row["title"] for row in padi.rows(result.stdout)] == ['"a, \\"b"', "'=1+1"]


@pytest.mark.parametrize("flags, words", [
    (["--across", "seed=1,2"], "--replicates takes care of chance"),
    (["--across", "aphid.survival"], "not of the form KEY=V1,V2"),
    (["--across", "aphid.survival=1,,0.9"], "lacks a value"),
    (["--across", "aphid.survival=1,1"], "aphid.survival = 1 twice"),
    (["--across", "aphid.survival=1,2"], "aphid.survival = 2 is out of range"),
    (["--across", "aphid.survival=1", "--across", "aphid.survival=0.9"
      ], "names aphid.survival twice"),
    (["--across", "spray_rule.base=1,2"], "it has no effect with spray_rule.kill = 0"),
    (["--across", "aphid.survival=1", "--years", "2021:2020"], "FIRST:LAST"),
    (["--across", "aphid.survival=1", "--years", "2021:2024", "--weather", "w.csv"
      ], "aphid.survival = 1 in 2023:"),
    (["--across", "aphid.survival=1", "--output", "profit"], "--output = profit is unknown"), ])
def test_bad_input_is_refused_by_its_cause_before_any_run(padi, tmp_path, weather, flags, words):
    assert words in padi.refusal(*CONTRAST, *flags, "--out", "out")
    assert not (tmp_path / "out").exists()


@pytest.mark.parametrize(
    "key, value, factor, product",
    [
        ("aphid.fecundity", "[[0, 1], [20, 3]]", 0.5, "[[0, 0.5], [20, 1.5]]"),
        ("aphid.survival", "[[0, 0.25], [20, 0.75]]", 2, "1"),  # at 10 °C, where it reaches the cap
        ("aphid.survival", "[[8, 0.25], [16, 0.75]]", 2,
         "0.75"),  # capped points alone would give less
        ("virus.pace", "1", 2, "2"),
        ("crop.damage", "[[0, 0.5], [100, 0.25]]", 0.5, "[[0, 0.25], [100, 0.125]]"),
        ("immigration.counts", "[101, 101, 101, 101]", 0.5, "[51, 50, 51, 50]"),
        ("immigration.trap", "[[2021-03-12, 500], [2021-03-14, 80]]", 4,
         "[[2021-03-12, 2000], [2021-03-14, 320]]"), ])
def test_a_factor_multiplies_its_key_once(padi, key, value, factor, product):
    run = [
        "run", "--side", 40, "--days", 12, "--start", "2021-03-11", "--set=crop.sown=70",
        "--set=crop.emergence=0", "--set=immigration.infective_fraction=1"]
    expected = padi(*run, f"--set={key}={product}").stdout
    run += [f"--set={key}={value}"]
    assert padi(*run).stdout != expected
    run += [f"--set=factor.{key}={factor}"]
    assert padi(*run).stdout == expected
    padi(*run, "--out", "out")
    assert padi("run", "out/run.toml").stdout == expected
    padi(*run, "--until", 71, "--checkpoint", "saved")
    assert padi("resume", "saved").stdout == expected
    padi("resume", "saved", "--out", "resumed")
    assert "changed" not in (padi.folder / "resumed/run.toml").read_text()


def test_a_factor_is_varied_where_its_curve_is_refused(padi):
    command = [
        "sensitivity", "--side", 40, "--days", 2, "--set=immigration.counts=[1000, 1000]",
        "--set=field.edges=wrap", "--method", "oat", "--output", "winged", "--replicates", 1,
        "--vary"]
    assert "Vary factor.immigration.counts instead" in padi.refusal(*command, "immigration.counts")
    assert padi.table(*command, "factor.immigration.counts")[0]["value"] == pytest.approx(1)
    assert "set virus.acquisition itself" in padi.refusal("run", "--set=factor.virus.acquisition=2")
    assert "with factor.virus.pace = 20, virus.pace" in padi.refusal("run",
                                                                     "--set=factor.virus.pace=20")
    assert "no effect without aphid.fecundity" in padi("run", *FIELD,
                                                       "--set=factor.aphid.fecundity=2").stderr


def test_weather_that_ends_in_a_season_asks_for_fewer_years(padi, tmp_path):
    days = "".join(f"2021-03-{day:02},9\n" for day in range(1, 21))
    (tmp_path / "short.csv").write_text("date,temperature (C)\n" + days)
    message = padi.refusal(*CONTRAST, "--across", "aphid.survival=1", "--weather", "short.csv",
                           "--start", "2021-03-10", "--days", 20, "--years", "2021:2022")
    assert "Leave that year out of --years" in message and "would fit" not in message
