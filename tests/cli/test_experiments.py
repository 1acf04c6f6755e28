"""`padi ensemble` and `padi sensitivity`."""

import datetime
import math
import os
import shlex
import signal
import statistics
import subprocess
import time

import numpy
import pytest

FIELD = ["--side", 40, "--days", 12, "--set", "field.tile=16",
         "--set", "immigration.per_plant_per_day=0.02"]
ENSEMBLE = ["ensemble", *FIELD]
OAT = ["sensitivity", *FIELD, "--method", "oat", "--output", "aphids"]
MORRIS = ["sensitivity", *FIELD, "--method", "morris", "--output", "aphids"]
SOBOL = ["sensitivity", *FIELD, "--method", "sobol", "--output", "aphids"]
BIRTHS = "aphid.births_per_degree_day"
SPRAY = ["--set", "spray=[{day = 75, kill = 0.5}]"]


def files_in(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def tables_in(folder):
    return {path.name: path.read_text() for path in folder.glob("*.csv")}


def weather_text(days):
    first = datetime.date(2021, 3, 1)
    return "date,temperature\n" + "".join(
        f"{first + datetime.timedelta(day)},{6 + day * 7 % 11}\n" for day in range(days))


@pytest.mark.parametrize("command", [
    [*ENSEMBLE, "--replicates", 7],
    [*ENSEMBLE, "--replicates", 2],
    [*ENSEMBLE, "--replicates", 200, "--precision", 0.02, "--output", "aphids"],
    [*OAT, "--replicates", 2, "--vary", BIRTHS],
    [*MORRIS, "--samples", 3, "--vary", BIRTHS, "field.width=20:50"],
    [*SOBOL, "--samples", 4, "--vary", BIRTHS, "--vary", "aphid.survival=0.9:1"],
])
def test_tables_do_not_depend_on_the_machine(padi, tmp_path, command):
    machines = [["--threads", 1], ["--threads", 2, "--layout", "linked-list"],
                ["--threads", 3, "--simd", "off"], ["--threads", 3, "--memory", "5MB"]]
    for number, machine in enumerate(machines):
        assert padi(*command, *machine, "--out", number).stdout == ""
        assert tables_in(tmp_path / str(number)) == tables_in(tmp_path / "0")
    tables = tables_in(tmp_path / "0")
    assert len(tables) == 2 and (tmp_path / "0/report.html").exists()
    assert padi(*command).stdout == tables.get("summary.csv", tables.get("indices.csv"))


def test_the_summary_is_that_of_the_single_runs(padi, tmp_path):
    padi(*ENSEMBLE, "--replicates", 8, "--out", "out")
    rows = padi.rows((tmp_path / "out/replicates.csv").read_text())
    seventh = [row for row in rows if row.pop("replicate") == 7]
    assert seventh == padi.table("run", *FIELD, "--replicate", 7)

    summary = (tmp_path / "out/summary.csv").read_text()
    assert summary == padi("ensemble", "out/run.toml", "--replicates", 8).stdout
    assert len(padi.rows(summary)) == 12 * (len(rows[0]) - 3)
    for found in padi.rows(summary):
        values = [row[found["variable"]] for row in rows if row["day"] == found["day"]]
        mean, sd = statistics.mean(values), statistics.stdev(values)
        reach = 2.364624252 * sd / math.sqrt(8)  # Student's t with 7 degrees of freedom
        expected = [mean, sd, mean - reach, mean + reach, *numpy.quantile(values, [.05, .5, .95])]
        names = ["mean", "sd", "ci_low", "ci_high", "q05", "q50", "q95"]
        assert [found[name] for name in names] == pytest.approx(expected, rel=1e-8, abs=1e-8)


def test_neighbouring_seeds_share_no_replicate(padi, tmp_path):
    histories = set()
    for seed in (1, 2):
        padi(*ENSEMBLE, "--replicates", 6, "--seed", seed, "--out", seed)
        rows = padi.rows((tmp_path / f"{seed}/replicates.csv").read_text())
        histories |= {tuple(row["aphids"] for row in rows if row["replicate"] == replicate)
                      for replicate in range(6)}
    assert len(histories) == 12


def test_a_precision_ends_the_ensemble_as_soon_as_it_is_met(padi, tmp_path):
    def share(*arguments):
        last = [row for row in padi.table(*ENSEMBLE, *arguments) if row["variable"] == "births"][-1]
        return (last["ci_high"] - last["mean"]) / last["mean"]

    precision = ["--precision", 0.05, "--output", "births", "--days", 6]
    padi(*ENSEMBLE, "--replicates", 1000, *precision, "--out", "out")
    count = padi.rows((tmp_path / "out/replicates.csv").read_text())[-1]["replicate"] + 1
    assert share("--days", 6, "--replicates", count) <= 0.05
    assert share("--days", 6, "--replicates", count - 1) > 0.05
    assert "not reached" in padi(*ENSEMBLE, "--replicates", count - 1, *precision).stderr


@pytest.mark.parametrize("how, status", [(signal.SIGINT, 130), (signal.SIGKILL, -signal.SIGKILL)])
def test_an_interrupted_ensemble_is_picked_up(padi, tmp_path, how, status):
    # It is too long to finish first. A shorter one then uses the runs that were kept.
    journal = tmp_path / "out/runs.journal"
    command = padi.command(*ENSEMBLE, "--replicates", 100_000, "--out", "out", "--threads", 2)
    with subprocess.Popen(command, cwd=tmp_path, stderr=subprocess.PIPE, text=True) as process:
        while process.poll() is None and not (journal.exists() and journal.stat().st_size > 9000):
            time.sleep(0.002)
        process.send_signal(how)
        message = process.stderr.read()
    assert process.returncode == status
    assert ("picks up" in message) == (how == signal.SIGINT)
    assert not tables_in(tmp_path / "out")

    assert "picking up" in padi(*ENSEMBLE, "--replicates", 60, "--out", "out").stderr
    padi(*ENSEMBLE, "--replicates", 60, "--out", "whole")
    assert tables_in(tmp_path / "out") == tables_in(tmp_path / "whole")


def test_an_analysis_is_picked_up_from_a_torn_journal(padi, tmp_path):
    command = [*OAT, "--replicates", 3, "--vary", BIRTHS, "--out", "out"]
    padi(*command)
    whole = tables_in(tmp_path / "out")
    for name in whole:
        (tmp_path / "out" / name).unlink()
    journal = tmp_path / "out/runs.journal"
    os.truncate(journal, journal.stat().st_size - 1)
    assert "picking up after 32 finished runs" in padi(*command).stderr
    assert tables_in(tmp_path / "out") == whole


def test_results_are_replaced_only_by_force_and_only_by_a_sound_command(padi, tmp_path):
    padi(*ENSEMBLE, "--replicates", 2, "--out", "out")
    before = files_in(tmp_path / "out")
    other = [*ENSEMBLE, "--replicates", 2, "--set", "aphid.survival=0.9", "--out", "out"]
    assert "--force" in padi.refusal(*other)
    padi.refusal(*MORRIS, "--vary", "aphid.base_temperature=0:40", "--out", "out", "--force")
    assert files_in(tmp_path / "out") == before
    padi(*other, "--force")
    assert files_in(tmp_path / "out")["summary.csv"] != before["summary.csv"]


def test_runs_that_cannot_fit_are_refused_and_one_that_outgrows_its_room_is_named(padi):
    assert "cannot fit" in padi.refusal("ensemble", "--replicates", 2, "--side", 4000,
                                        "--memory", "10MB")
    assert "results cannot fit" in padi.refusal(*ENSEMBLE, "--replicates", 10**6, "--memory", "1GB")
    crowded = padi(*ENSEMBLE, "--replicates", 2, "--memory", "0.02MB", "--threads", 1,
                   "--set", "aphid.plant_capacity=1000", "--days", 40, status=1)
    assert "replicate 0" in crowded.stderr and "outgrew" in crowded.stderr


def test_four_keys_make_41_sets_and_immigrants_have_an_elasticity_of_one(padi, tmp_path):
    keys = ["immigration.per_plant_per_day", "field.width", "virus.inoculation", BIRTHS]
    padi("sensitivity", "--side", 50, "--days", 1, "--set", "immigration.per_plant_per_day=0.2",
         "--set", "virus.inoculation=0.5", "--method", "oat", "--output", "immigrants",
         "--vary", *keys, "--out", "out")
    runs = padi.rows((tmp_path / "out/runs.csv").read_text())
    assert [(run["set"], run["replicate"]) for run in runs] == [
        (number, replicate) for number in range(41) for replicate in range(10)]
    assert {run["field.width"] for run in runs} == set(range(45, 56))
    indices = padi.rows((tmp_path / "out/indices.csv").read_text())
    assert [row["parameter"] for row in indices] == keys
    assert {row["index"] for row in indices} == {"elasticity"}
    assert [row["value"] for row in indices] == pytest.approx([1, 1, 0, 0])


@pytest.mark.parametrize("vary, setting, scenario", [
    ("aphid.survival=0.8:1", "aphid.survival={}", []),
    ("aphid.fecundity=0.5:2", "aphid.fecundity={}", []),
    ("aphid.plant_capacity=1:4", "aphid.plant_capacity={}", []),
    ("weather.temperature=8:14", "weather.temperature={}", []),
    ("season.days=5:15", "season.days={}", []),
    ("season.start=60:74", "season.start={}", SPRAY),
    ("immigration.days=1.5:7.5", "immigration.days={}", []),
    ("spray_rule.kill=0.1:0.9", "spray_rule.kill={}", ["--set", "weather.temperature=20"]),
    ("dispersal.scale=0.1:2", "dispersal.scale={}", ["--set", "dispersal.kernel=gaussian"]),
    ("spray.1.day=71:80", "spray=[{{day = {}, kill = 0.5}}]", SPRAY),
    ("spray.1.day=71:80", "spray=[{{day = {}, kill = 0.5}}]",
     ["--start", "2021-03-11", "--set", "spray=[{day = 2021-03-16, kill = 0.5}]"]),
    ("spray.1.kill=0.1:0.9", "spray=[{{day = 75, kill = {}}}]", SPRAY),
    ("spray.1.days=1:4", "spray=[{{day = 75, kill = 0.5, days = {}}}]", SPRAY),
])
def test_each_kind_of_key_acts_as_it_does_in_a_single_run(padi, tmp_path, vary, setting, scenario):
    padi(*MORRIS, *scenario, "--samples", 1, "--vary", vary, "--out", "out")
    runs = padi.rows((tmp_path / "out/runs.csv").read_text())
    assert runs[0]["aphids"] != runs[1]["aphids"]
    for run in runs:
        alone = padi.table("run", *FIELD, *scenario, "--replicate", run["replicate"],
                           "--set", setting.format(run[vary.split("=")[0]]))
        assert alone[-1]["aphids"] == run["aphids"]


def test_one_reading_of_the_weather_serves_every_start_and_length(padi, tmp_path):
    # A pipe can be read only once.
    padi(*MORRIS, "--weather", "/dev/stdin", "--start", "2021-03-11", "--samples", 3,
         "--vary", "season.start=60:75", "season.days=9:15", "--out", "out", input=weather_text(30))
    (tmp_path / "weather.csv").write_text(weather_text(30))
    for run in padi.rows((tmp_path / "out/runs.csv").read_text()):
        start = datetime.date(2020, 12, 31) + datetime.timedelta(run["season.start"])
        alone = padi.table("run", *FIELD, "--weather", "weather.csv", "--start", start,
                           "--days", run["season.days"], "--replicate", run["replicate"])
        assert alone[-1]["aphids"] == run["aphids"]
    assert padi.table("run", "out/run.toml") == padi.table(
        "run", *FIELD, "--weather", "weather.csv", "--start", "2021-03-11")


def test_a_key_that_cannot_touch_the_output_gets_nothing(padi):
    vary = ["--vary", "aphid.survival=0.8:1", "virus.inoculation=0.1:1"]
    for method, names in [([*MORRIS, "--samples", 4], ["mu_star", "mu", "sigma"]),
                          ([*SOBOL, "--samples", 16], ["first_order", "total"])]:
        rows = padi.table(*method, *vary)
        assert [row["index"] for row in rows] == 2 * names
        assert all(row["value"] > 0 for row in rows[:len(names)])
        assert all(row["value"] == 0 for row in rows[len(names):])


@pytest.mark.parametrize("method", [OAT, [*MORRIS, "--samples", 2], [*SOBOL, "--samples", 2]])
def test_a_constant_output_is_explained(padi, tmp_path, method):
    result = padi(*method, "--replicates", 1, "--vary", BIRTHS, "--output", "killed",
                  "--out", "out")
    assert "for every set" in result.stderr
    assert "for every set" in (tmp_path / "out/report.html").read_text()
    assert all(row["value"] == 0 for row in padi.rows((tmp_path / "out/indices.csv").read_text()))


@pytest.mark.parametrize("command, words", [
    ([*OAT, "--vary", "aphid.survivl"], ["aphid.survivl", "aphid.survival"]),
    ([*OAT, "--vary", "field.edges"], ["field.edges", "not a number"]),
    ([*OAT, "--vary", "seed"], ["seed", "--replicates"]),
    ([*OAT, "--vary", "seabass.hosts"], ["seabass.hosts", "model"]),
    ([*OAT, "--vary", BIRTHS, BIRTHS + "=0.1:0.3"], [BIRTHS, "twice"]),
    ([*OAT, "--vary", BIRTHS, "--set", "aphid.fecundity=1"], [BIRTHS, "aphid.fecundity"]),
    ([*OAT, "--vary", "spray_rule.base"], ["spray_rule.base", "spray_rule.kill"]),
    ([*OAT, "--vary", "aphid.plant_capacity"], ["aphid.plant_capacity", "--set"]),
    ([*OAT, "--vary", "virus.acquisition"], ["1.1", "--vary virus.acquisition=0.9:1"]),
    ([*OAT, "--vary", "aphid.survival=0:1", "--set", "aphid.survival=[[0, 0.9], [20, 1]]"],
     ["aphid.survival", "curve"]),
    ([*OAT, "--vary", "weather.temperature", "--weather", "none.csv"], ["weather.file"]),
    ([*OAT, "--vary", "season.start", "--weather", "none.csv"], ["season.start", "as a date"]),
    ([*OAT, "--vary", "spray.2.kill", *SPRAY], ["spray.2.kill", "1 spray"]),
    ([*OAT, "--vary", BIRTHS, "--samples", 4], ["--samples"]),
    ([*OAT, "--vary", BIRTHS, "--output", "hosts"], ["--output", "plants_infected"]),
    ([*OAT, "--vary", BIRTHS, "--method", "fast"], ["--method", "morris"]),
    ([*MORRIS, "--vary", "dispersal.scale=1:2"], ["dispersal.scale", "dispersal.kernel"]),
    ([*MORRIS, "--vary", "aphid.survival=0.5:1.5"], ["aphid.survival", "0 to 1"]),
    ([*MORRIS, "--vary", "aphid.survival=1:0.5"], ["aphid.survival", "low end"]),
    ([*MORRIS, "--vary", "aphid.survival=nan:1"], ["aphid.survival", "finite"]),
    ([*MORRIS, "--vary", "aphid.survival=0.5"], ["aphid.survival", "LOW:HIGH"]),
    ([*MORRIS, "--vary", "aphid.survival=0,5:1"], ["aphid.survival", "LOW:HIGH"]),
    ([*MORRIS, "--vary", "season.days=3.2:3.8"], ["season.days", "whole"]),
    ([*SOBOL, "--vary", "aphid.base_temperature=0:20", "aphid.upper_temperature=15:30"],
     ["aphid.base_temperature = 20", "aphid.upper_temperature = 15"]),
    ([*MORRIS, "--vary", "field.width=10:1e8", "--memory", "100MB"], ["field.width", "memory"]),
    ([*ENSEMBLE, "--replicates", 2, "--set", "replicate=3"], ["replicate"]),
    ([*ENSEMBLE, "--replicates", 2, "--precision", 0.1, "--output", "nymph"], ["nymphs"]),
])
def test_bad_input_is_refused_by_name_before_any_run(padi, tmp_path, command, words):
    message = padi.refusal(*command, "--out", "out")
    assert all(word in message for word in words), message
    assert not (tmp_path / "out").exists()


def test_a_crowded_run_is_given_room_for_a_flood_of_immigrants(padi):
    rows = padi.table("ensemble", "--side", 10, "--days", 1, "--replicates", 4, "--threads", 4,
                      "--set", "aphid.plant_capacity=1", "--set", "immigration.counts=[1000000]",
                      "--memory", "30MB")
    assert [row["mean"] for row in rows if row["variable"] == "immigrants"] == [1_000_000]


SMALL = ["sensitivity", "--side", 40, "--output", "aphids", "--method", "morris", "--samples", 2]
GAUSSIAN = ["--set", "dispersal.kernel=gaussian", "--set", "dispersal.scale=1"]
CURVES = [f"--set=aphid.{key}=0.1" for key in ("fecundity", "adult_ageing", "nymph_development")]


@pytest.mark.parametrize("settings, key", [
    (GAUSSIAN, "dispersal.wind_towards=0:360"), (CURVES, "aphid.base_temperature"),
    ([], "field.plant_spacing"), ([], "season.start")])
def test_a_key_that_changes_no_count_is_not_varied(padi, settings, key):
    assert "cannot be varied: it has no effect" in padi.refusal(*SMALL, *settings, "--vary", key)


def test_a_key_is_varied_beside_its_switch(padi):
    assert "no effect" not in padi(*SMALL, *GAUSSIAN, "--vary", "dispersal.wind_towards=10:360",
                                   "dispersal.wind_concentration=0:5").stderr


def test_a_range_that_takes_a_spray_out_of_the_season_is_noticed(padi):
    said = padi(*SMALL, "--set", "spray=[{day=72, kill=0.9}]", "--vary", "spray.1.day").stderr
    assert "with spray.1.day = 67, the spray on day 67 has no effect" in said


def test_run_toml_has_no_value_that_only_a_range_gave(padi):
    padi(*SMALL, "--vary", "aphid.plant_capacity=5:50", "aphid.fecundity=1:3", "--out", "r")
    assert padi("run", "r/run.toml").stdout == padi("run", "--side", 40).stdout


def test_run_toml_repeats_an_analysis_of_the_start(padi, tmp_path):
    rows = "".join(f"2024-05-{day:02},{5 + day % 17},9\n" for day in range(1, 32))
    (tmp_path / "w.csv").write_text("date,air temp,temperature\n" + rows)
    first = padi(*SMALL, "--weather", "w.csv", "--set", "weather.column=air temp", "--days", 9,
                 "--start", "2024-05-10", "--vary", "season.start=125:137", "--out", ".")
    assert "only the first" not in first.stderr
    remark = (tmp_path / "run.toml").read_text().splitlines()[1]
    again = padi(*shlex.split(remark.partition(": padi ")[2]))
    assert again.stdout == (tmp_path / "indices.csv").read_text()


def test_an_unfinished_top_up_leaves_the_tables_with_their_own_run_toml(padi, tmp_path):
    ensemble = ["ensemble", "--side", 300, "--threads", 1, "--out", "r", "--replicates"]
    padi(*ensemble, 2)
    before = (tmp_path / "r/run.toml").read_text()
    with subprocess.Popen(padi.command(*ensemble, 50_000), cwd=tmp_path, stderr=subprocess.PIPE,
                          text=True) as longer:
        assert "picking up" in longer.stderr.readline()
        longer.terminate()
        longer.stderr.read()
    assert longer.returncode == 130
    assert (tmp_path / "r/run.toml").read_text() == before
    padi(*ensemble, 3)
    assert "--replicates 3" in (tmp_path / "r/run.toml").read_text()


def test_a_folder_without_runs_takes_the_next_experiment_s_run_toml(padi, tmp_path):
    for capacity in (1000, 2000):
        padi(*ENSEMBLE, "--replicates", 2, "--memory", "0.02MB", "--threads", 1, "--out", "r",
             "--days", 40, "--set", f"aphid.plant_capacity={capacity}", status=1)
    assert "plant_capacity = 2000" in (tmp_path / "r/run.toml").read_text()
