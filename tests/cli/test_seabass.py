"""model = "seabass" in the program."""

import datetime
import math
import signal
import subprocess
import time
from pathlib import Path

import pytest

BASS = ["--set", "model=seabass"]
SMALL = [*BASS, "--set", "seabass.hosts=600", "--set", "seabass.steps=20"]
DETERMINISTIC = ["--set", "seabass.method=deterministic"]
COUNTS = ["hosts", "parasites", "adults", "eggs", "recruited", "host_deaths"]
EXAMPLE = Path(__file__).parents[2] / "examples/scenarios/seabass.toml"

# From an independent implementation: hosts and parasites in the limit, then their sd in 200 runs.
INDEPENDENT = {90: (4823.13, 22759.7, 13, 155), 270: (4487.94, 1149976, 22, 13060),
               300: (3595.97, 1597055, 62, 19276), 366: (583.45, 193738, 23, 8898)}


def write_water(path, days):
    first = datetime.date(2021, 3, 1)
    path.write_text("date,temperature\n" + "".join(
        f"{first + datetime.timedelta(day)},{10 + day / 4}\n" for day in range(days)))


def test_both_simulators_match_an_independent_implementation(padi):
    limit = {row["day"]: row for row in padi.table("run", EXAMPLE, *DETERMINISTIC)}
    drawn = {row["day"]: row for row in padi.table("run", EXAMPLE)}
    assert list(limit) == list(drawn) == list(range(2, 367, 2))
    for day, (hosts, parasites, hosts_sd, parasites_sd) in INDEPENDENT.items():
        assert limit[day]["hosts"] == pytest.approx(hosts, rel=1e-5)
        assert limit[day]["parasites"] == pytest.approx(parasites, rel=1e-5)
        assert drawn[day]["hosts"] == pytest.approx(hosts, abs=4 * hosts_sd)
        assert drawn[day]["parasites"] == pytest.approx(parasites, abs=4 * parasites_sd)
        assert all(isinstance(drawn[day][name], int) for name in COUNTS)


def test_the_seed_and_the_replicate_decide_a_run_and_threads_do_not(padi):
    tables = {padi("run", *SMALL, "--threads", threads).stdout for threads in (1, 2, 3, 2000)}
    assert len(tables) == 1
    tables |= {padi("run", *SMALL, *other).stdout for other in (["--seed", 2], ["--replicate", 1])}
    assert len(tables) == 3


@pytest.mark.parametrize("method", ["stochastic", "deterministic"])
@pytest.mark.parametrize("setting", ["hosts=1", "natural_mortality=1", "supply=0", "classes=2"])
def test_extreme_farms_give_sound_tables_and_a_report(padi, tmp_path, method, setting):
    padi("run", *SMALL, "--set", f"seabass.{setting}", "--set", f"seabass.method={method}",
         "--out", "out")
    rows = padi.rows((tmp_path / "out/daily.csv").read_text())
    assert len(rows) == 20
    assert all(math.isfinite(value) and value >= 0 for row in rows for value in row.values())
    assert "Burdens through time" in (tmp_path / "out/report.html").read_text()


def test_out_holds_the_table_the_burdens_and_a_scenario_that_repeats_them(padi, tmp_path):
    assert padi("run", *SMALL, "--replicate", 3, "--out", "out").stdout == ""
    daily = (tmp_path / "out/daily.csv").read_text()
    assert daily == padi("run", *SMALL, "--replicate", 3).stdout
    assert daily == padi("run", "out/run.toml").stdout
    assert len(padi.rows((tmp_path / "out/timing.csv").read_text())) == 20

    burdens = padi.rows((tmp_path / "out/burdens.csv").read_text())
    for row in padi.rows(daily):
        bins = [b for b in burdens if b["day"] == row["day"]]
        assert sum(b["hosts"] for b in bins) == row["hosts"]
        assert (sum(b["hosts"] * b["burden_low"] for b in bins) <= row["parasites"]
                <= sum(b["hosts"] * b["burden_high"] for b in bins))
    assert "--force" in padi.refusal("run", *SMALL, "--out", "out")


def test_a_step_takes_the_mean_of_its_two_days_in_a_file(padi, tmp_path):
    write_water(tmp_path / "water.csv", 50)
    rows = padi.table("run", *SMALL, "--weather", "water.csv", "--start", "2021-03-05")
    assert [row["temperature"] for row in rows] == [11.125 + step / 2 for step in range(20)]
    assert "25 steps would fit" in padi.refusal("run", *BASS, "--weather", "water.csv")


@pytest.mark.parametrize("until, last", [(10, 10), (11, 12), ("2021-03-10", 10), (40, 40)])
def test_until_stops_after_the_step_that_holds_the_day(padi, tmp_path, until, last):
    write_water(tmp_path / "water.csv", 50)
    farm = [*SMALL, "--weather", "water.csv"]
    assert padi.table("run", *farm, "--until", until) == padi.table("run", *farm)[:last // 2]


@pytest.mark.parametrize("arguments, named", [
    (["--layout", "packed-columns"], "--layout"),
    (["--simd", "off"], "--simd"),
    (["--checkpoint", "saved"], "--checkpoint"),
    (["--rasters", 4], "--rasters"),
    (["--aphids", 4], "--aphids"),
    (["--side", 10], "field."),
    (["--days", 10], "season.days"),
    (["--until", 41], "--until"),
    (["--until", 0], "--until"),
    (["--set", "seabass.tolerated=800"], "seabass.tolerated"),
    (["--set", "seabass.hosts=1000000", "--memory", "5MB"], "seabass.hosts"),
])
def test_what_does_not_apply_is_refused_by_name(padi, tmp_path, arguments, named):
    assert named in padi.refusal("run", *SMALL, *arguments, "--out", "out")
    assert not list(tmp_path.iterdir())


def test_ctrl_c_leaves_whole_rows(padi):
    command = padi.command("run", *BASS, "--set", "seabass.steps=1830", "--threads", 1,
                           "--set", "seabass.hosts=50000")
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:
        text = process.stdout.readline()
        process.send_signal(signal.SIGINT)
        text += process.stdout.read()
    assert process.returncode == 130
    assert text.endswith("\n") and 0 < len(padi.rows(text)) < 1830


def test_an_ensemble_holds_the_single_runs_and_draws_the_limit(padi, tmp_path):
    padi("ensemble", *SMALL, "--replicates", 4, "--out", "out")
    rows = padi.rows((tmp_path / "out/replicates.csv").read_text())
    third = [row for row in rows if row.pop("replicate") == 3]
    assert third == padi.table("run", *SMALL, "--replicate", 3)
    summary = padi.rows((tmp_path / "out/summary.csv").read_text())
    assert {row["variable"] for row in summary} == {*COUNTS, "dispersion"}
    assert {row["day"] for row in summary} == set(range(2, 41, 2))
    page = (tmp_path / "out/report.html").read_text()
    assert '"Deterministic"' in page and "Burdens through time" in page
    assert "--simd" in padi.refusal("ensemble", *SMALL, "--replicates", 2, "--simd", "off")


def test_elasticities_match_arithmetic(padi):
    # Without parasites, hosts × (1 − m)^20 are left: in proportion to hosts, and −20 m / (1 − m).
    rows = padi.table("sensitivity", *SMALL, *DETERMINISTIC, "--set", "seabass.supply=0",
                      "--method", "oat", "--output", "hosts",
                      "--vary", "seabass.hosts", "seabass.natural_mortality", "seabass.mean")
    assert [row["value"] for row in rows] == pytest.approx([1, -20 * 0.0008 / 0.9992, 0], rel=1e-4)


def test_more_steps_than_the_reference_read_further_into_the_file(padi, tmp_path):
    write_water(tmp_path / "water.csv", 44)
    farm = [*SMALL, "--weather", "water.csv"]
    padi("sensitivity", *farm, "--method", "oat", "--replicates", 1, "--output", "recruited",
         "--vary", "seabass.steps", "--out", "out")
    longest = padi.rows((tmp_path / "out/runs.csv").read_text())[-1]
    assert longest["seabass.steps"] == 22
    alone = padi.table("run", *farm, "--set", "seabass.steps=22")
    assert longest["recruited"] == alone[-1]["recruited"]


def test_an_interrupted_run_has_a_report_of_the_steps_done(padi, tmp_path):
    command = padi.command("run", *BASS, "--set", "seabass.hosts=100000", "--threads", 1,
                           "--set", "seabass.steps=1830", "--out", "out")
    daily = tmp_path / "out/daily.csv"
    with subprocess.Popen(command, cwd=tmp_path, stderr=subprocess.DEVNULL) as run:
        while run.poll() is None and not daily.exists():
            time.sleep(0.01)
        run.terminate()
    assert run.returncode == 130
    last = padi.rows(daily.read_text())[-1]["day"]
    assert f"interrupted after day {last}." in (tmp_path / "out/report.html").read_text()
    timing = padi.rows((tmp_path / "out/timing.csv").read_text())
    assert list(timing[-1]) == ["day", "seconds", "output_seconds", "resident_bytes", "peak_bytes"]
    assert timing[-1]["day"] == last
