"""`padi fit`, and its tables of observations."""

import math
import shlex
import signal
import subprocess
import time
import tomllib

import pytest

FIELD = ["--side", 40, "--days", 12, "--set", "immigration.per_plant_per_day=0.1"]
DATED = [*FIELD, "--start", "2021-03-11"]
BIRTHS = "aphid.births_per_degree_day"
SHARE = "immigration.infective_fraction"
QUICK = ["--observed", "o.csv", "--particles", 10, "--runs", 40, "--vary", f"{BIRTHS}=0.1:0.5"]


def observe(padi, *scenario, columns=("aphids",), error=0.03, every=4):
    rows = padi.table("run", *scenario, "--seed", 99)[every - 1::every]
    names = [name + end for name in columns for end in (("", "_se") if error else ("",))]
    lines = [[row["day"], *(row[name] if name in row else error * row[name[:-3]] for name in names)]
             for row in rows]
    (padi.folder / "o.csv").write_text("\n".join(",".join(map(str, line))
                                                 for line in [["day", *names], *lines]))


def written(padi, name, folder="out"):
    return padi.rows((padi.folder / folder / name).read_text())


def as_read(padi, text, *flags, encoding="utf-8", scenario=DATED):
    (padi.folder / "o.csv").write_text(text, encoding)
    padi("fit", *scenario, *QUICK, *flags, "--out", "out", "--force")
    return [(row["day"], row["variable"], row["observed"], row["se"], row["n"])
            for row in written(padi, "expected.csv")]


@pytest.mark.parametrize("error", [0.03, None])
def test_a_fit_finds_the_values_that_made_the_counts(padi, error):
    truth = {BIRTHS: 0.35, SHARE: 0.4}
    observe(padi, *FIELD, *(f"--set={key}={value}" for key, value in truth.items()),
            columns=("aphids", "plants_infected"), error=error, every=6)
    rows = padi.table("fit", *FIELD, "--observed", "o.csv", "--particles", 100, "--runs", 3000,
                      "--vary", f"{BIRTHS}=0.05:2:log", f"{SHARE}=0:1")
    assert list(rows[0]) == ["parameter", "mean", "q05", "q50", "q95"]
    for row, (key, value) in zip(rows, truth.items(), strict=True):
        sd = (row["q95"] - row["q05"]) / 3.29
        assert row["parameter"] == key and sd < 0.15 * value
        assert abs(row["mean"] - value) < 5 * sd


def test_the_sea_bass_posterior_is_that_of_a_grid_of_single_runs(padi):
    farm = ["--set=model=seabass", "--set=seabass.method=deterministic", "--set=seabass.steps=5",
            "--set=seabass.lethal=40", "--set=seabass.tolerated=20"]
    (padi.folder / "o.csv").write_text("day,parasites,parasites_se\n10,4000,200\n")
    grid = {supply: padi.table("run", *farm, f"--set=seabass.supply={supply}")[-1]["parasites"]
            for supply in range(1000, 3001, 50)}
    weights = {supply: math.exp(-((count - 4000) / 200) ** 2 / 2) for supply, count in grid.items()}
    mean = sum(supply * weight for supply, weight in weights.items()) / sum(weights.values())
    sd = math.sqrt(sum((s - mean) ** 2 * w for s, w in weights.items()) / sum(weights.values()))
    [row] = padi.table("fit", *farm, "--observed", "o.csv", "--vary", "seabass.supply=1000:3000")
    assert row["mean"] == pytest.approx(mean, abs=5 * sd / math.sqrt(250))
    assert row["q95"] == pytest.approx(mean + 1.645 * sd, abs=5 * 2.11 * sd / math.sqrt(250))


def test_the_folder_repeats_the_fit_and_holds_a_scenario_that_runs(padi, tmp_path):
    spray = ["--set", "spray=[{day = 75, kill = 0.5}]"]
    observe(padi, *FIELD, *spray)
    command = ["fit", *FIELD, *spray, "--observed", "o.csv", "--particles", 30, "--runs", 600,
               "--vary", "spray.1.kill=0:1", "aphid.plant_capacity=5:500:log", "spray.1.day=72:79"]
    padi(*command, "--out", "out", "--threads", 1)
    padi(*command, "--out", "again", "--threads", 3, "--layout", "linked-list")
    for name in ("posterior.csv", "samples.csv", "expected.csv", "predictions.csv", "fitted.toml"):
        assert (tmp_path / "out" / name).read_text() == (tmp_path / "again" / name).read_text()
    remark = (tmp_path / "out/run.toml").read_text().splitlines()[1]
    words = [
        word.replace("run.toml", "out/run.toml") for word in shlex.split(remark.split("padi ")[1])]
    assert padi.table(*words) == written(padi, "posterior.csv")

    fitted = tomllib.loads((tmp_path / "out/fitted.toml").read_text())
    values = [
        fitted["spray"][0]["kill"], fitted["aphid"]["plant_capacity"], fitted["spray"][0]["day"]]
    assert pytest.approx(values) in [list(row.values()) for row in written(padi, "samples.csv")]
    assert padi("run", "out/fitted.toml").stdout == padi(
        "run", *FIELD, "--set", f"spray=[{{day={values[2]}, kill={values[0]}}}]",
        "--set", f"aphid.plant_capacity={values[1]}").stdout


def test_a_fitted_preset_still_follows_its_sowing_and_finds_its_weather(padi, tmp_path):
    (tmp_path / "w.csv").write_text("date,temperature\n" + "".join(f"2021-10-{day},15\n"
                                                                   for day in range(10, 31)))
    (tmp_path / "o.csv").write_text("date,aphids\n2021-10-25,30\n")
    padi("fit", "--preset", "winter-barley", "--side", 50, "--weather", "w.csv", "--set",
         "crop.sown=2021-10-11", "--set", "season.end=2021-10-30", *QUICK[:-1],
         "factor.immigration.trap=0.1:10:log", "--out", "out")
    rows = padi.rows(
        padi("run", "fitted.toml", "--set", "crop.sown=2021-10-14", cwd=tmp_path / "out").stdout)
    assert (rows[0]["date"], rows[-1]["date"]) == ("2021-10-14", "2021-10-30")
    assert rows[0]["temperature"] == 15


def test_the_start_can_be_fitted_while_the_observations_keep_their_days(padi):
    season = ["--side", 40, "--set", "immigration.per_plant_per_day=0.1", "--set", "season.end=85"]
    observe(padi, *season, "--start", 74)
    command = ["fit", *season, "--observed", "o.csv", "--particles", 50, "--vary"]
    assert padi.table(*command, "season.start=66:77")[0]["q50"] == 74
    assert padi.table(*command, "season.start=72:76", "--set", "season.end=none", "--days",
                      20)[0]["q50"] == 74
    assert "would not hold all of the observations" in padi.refusal(*command, "season.start=66:78")


def test_unseen_observations_check_a_fit_and_do_not_move_it(padi, tmp_path):
    head = "day,aphids,aphids_se\n"
    (tmp_path / "o.csv").write_text(head + "73,1700,200\n")
    (tmp_path / "later.csv").write_text(head + "80,50,1\n")
    (tmp_path / "all.csv").write_text(head + "73,1700,200\n80,50,1\n")
    alone = padi("fit", *FIELD, *QUICK)
    for flags in (["--check", "later.csv"], ["--observed", "all.csv", "--fit-until", 73]):
        checked = padi("fit", *FIELD, *QUICK, *flags)
        assert checked.stdout == alone.stdout and "0 of the 1 observations" in checked.stderr


def test_an_interrupted_fit_is_picked_up(padi, tmp_path):
    observe(padi, *FIELD, error=None)
    command = [
        "fit", *FIELD, "--observed", "o.csv", "--particles", 100, "--vary", f"{BIRTHS}=0.1:0.5"]
    journal = tmp_path / "out/runs.journal"
    with subprocess.Popen(padi.command(*command, "--out", "out", "--threads", 1), cwd=tmp_path,
                          stderr=subprocess.PIPE, text=True) as process:
        while process.poll() is None and not (journal.exists() and journal.stat().st_size > 15000):
            time.sleep(0.001)
        process.send_signal(signal.SIGINT)
        assert "picks up" in process.stderr.read()
    assert process.returncode == 130
    assert "picking up after" in padi(*command, "--out", "out").stderr
    assert written(padi, "posterior.csv") == padi.table(*command)


@pytest.mark.parametrize("text, flags", [
    ("day,aphids_per_plant,aphids_per_plant_se\n73,1.5,0.25\n80,3,0.5\n", []),
    ("Day\tAphids per plant\tAphids per plant SE\r\n73.0\t1.5\t0.25\r\n77\tNA\t\r\n80\t3\t0.5", []),
    ("Zählung\n\nDatum;aphids_per_plant;aphids_per_plant_se\n"
     "14.03.2021;1,5;0,25\n21.03.2021;3;0,5\n", []),
    ("# counts\nday  aphids_per_plant aphids_per_plant_se\n73 1.5 0.25\n75 -999 -999\n80 3 0.5\n",
     []),
    ("year,month,day,aphids_per_plant,aphids_per_plant_se\n2021,3,14,1.5,0.25\n2021,3,21,3,0.5\n",
     []),
    ("date,a,aSE\n2021-03-14,0.75,0.125\n2021-03-21,1.5,0.25\n", [
        "--columns", "aphids_per_plant=2*a"]),
    ("t,a,e\n73,0.75,0.125\n80,1.5,0.25\n", [
        "--columns", "day=t", "--columns", "aphids_per_plant=a*2", "--columns",
        "aphids_per_plant_se=e"]),
    ("date,a,b,a_se,b_se\n2021-03-14,1,0.25,0.15,0.1\n2021-03-21,1,1,0.3,0.2\n", [
        "--columns", "aphids_per_plant=a+2*b"]),
    ("day,aphids,aphids_se,plants\n73,0.75,0.125,20\n80,1.5,0.25,20\n", [
        "--columns", "aphids_per_plant=2*aphids"]),
    ("day,aphids_per_plant,aphids_per_plant_se,incidence,incidence_n,notes\n"
     "73,1.5,0.25\n80,3,0.5\n", []),
    ("plot,day,aphids_per_plant,aphids_per_plant_se\nA,73,1.5,0.25\nB,73,9,1\nA,80,3,0.5\n", [
        "--site", "A"]),
    ("x,date,aphids_per_plant,aphids_per_plant_se\n"
     "A,2021-03-14,1.5,0.25\nB,2021-03-14,9,1\nA,2021-03-21,3,0.5\n", [
         "--site", "A", "--columns", "site=x"]),
    ("site,day,aphids_per_plant,aphids_per_plant_se\nA,73,1.5,0.25\nB,73,9,1\nA,80,3,0.5\n", [
        "--site", "A"]),
    ("sown,seen,aphids_per_plant,aphids_per_plant_se\n"
     "1/3/2021,14/3/2021,1.5,0.25\n1/3/2021,21/3/2021,3,0.5\n", [
         "--columns", "date=seen", "--date-format", "DD/MM/YYYY"]), ])
def test_forms_of_one_table_give_the_same_observations(padi, text, flags):
    for encoding in ("latin-1", "utf-16"):
        assert as_read(padi, text, *flags, encoding=encoding) == [
            (73, "aphids_per_plant", 1.5, 0.25, ""), (80, "aphids_per_plant", 3, 0.5, "")]


def test_shares_sample_sizes_and_errors_of_zero(padi):
    for text in ("day,incidence (%),incidence_n\n75,0.5,200\n",
                 "day,incidence,incidence_n\n75,0.5%,200\n"):
        assert as_read(padi, text) == [(75, "incidence", 0.005, "", 200)]
    for text in ("day,i,i_se\n75,2%,1\n", "day,i (%),i se\n75,2,1\n", "day,i,i_se\n75,2%,1%\n"):
        for factor, value in (("", 0.02), ("0.01*", 0.02), ("0.5*", 0.01)):
            assert as_read(padi, text, "--columns",
                           f"incidence={factor}2") == [(75, "incidence", value, value / 2, "")]
    assert as_read(padi, "day,a,a_n\n75,0.5,200\n", "--columns",
                   "aphids_per_plant=2*a") == [(75, "aphids_per_plant", 1, "", 100)]
    assert as_read(padi, "day,aphids,aphids_se\n75,5,\n") == [(75, "aphids", 5, "", "")]
    assert as_read(padi, "day,aphids,aphids_se\n71,0,0\n71,5,2\n72,9,3\n") == [
        (71, "aphids", 0, 2, ""), (71, "aphids", 5, 2, ""), (72, "aphids", 9, 3, "")]


def test_padi_s_own_table_can_be_observed(padi):
    for scenario in (FIELD, DATED):
        table = padi("run", *scenario).stdout
        seen = as_read(padi, table, scenario=scenario)
        assert [(day, value) for day, name, value, *_ in seen if name == "aphids"] == [
            (row["day"], row["aphids"]) for row in padi.rows(table)]


@pytest.mark.parametrize("text, flags, words", [
    ("", [], "the file is empty"),
    ("day,count\n73,5\n", [], '--columns NAME=COLUMN for one of "day", "count"'),
    ("day,aphids\n73,many\n", [], '"aphids" in line 2 is not a number but "many"'),
    ("day,aphids\n73,5\n74.5,5\n", [], "the day in line 3 is not a whole number"),
    ("day,aphids\n73,5\n74,5,6\n", [], "line 3 has more or fewer cells"),
    ("day,aphids\n73,5\n90,5\n", [],
     "line 3, on day 90, is outside the season, which is days 70 to 81"),
    ("date,aphids\n2021-03-14,5\n", [], "has a date, so season.start (--start) must be one too"),
    ('day,aphids\n73,"1,250"\n', [], "could be thousands or a fraction"),
    ("day,aphids\n73,-5\n", [], "is -5, which is below 0"),
    ("day,incidence\n73,12\n", [], "a share is at most 1"),
    ("day,aphids,aphids_se\n73,5,1\n74,5,\n", [], "line 3 lacks the standard error"),
    ("day,aphids,aphids_se\n73,5,-1\n", [], "aphids_se in line 2 = -1"),
    ("day,aphids,aphids_se\n73,5,0\n", [], "every standard error of aphids is 0"),
    ("day,aphids,aphids_n\n73,5,10\n", [], "aphids_n does not apply"),
    ("day,aphids,Aphids\n73,5,6\n", [], "two columns are called"),
    ("site,day,aphids\nA,73,5\nB,73,6\n", [], "several sites: set --site"),
    ("day,a\n73,5\n", ["--columns", "aphid=a"], "--columns aphid is unknown"),
    ("day,a\n73,5\n", ["--columns", "aphids=b"], "is none of the columns"),
    ("day,a\n73,5\n", ["--columns", "aphids=0*a"], "needs a factor above 0"),
    ("day,aphids\n73,5\n", ["--fit-until", 72], "leaves no observation to fit"),
    ("day,aphids\n73,5\n", ["--vary", SHARE], "needs a range"),
    ("day,aphids\n73,5\n", ["--vary", f"{SHARE}=0:1:log"], "must lie above 0"),
    ("day,aphids\n73,5\n", ["--vary", "factor.aphid.fecundity=1:2"
                            ], "no effect without aphid.fecundity"), ])
def test_bad_input_is_refused_by_its_cause_before_any_run(padi, tmp_path, text, flags, words):
    (tmp_path / "o.csv").write_text(text)
    assert words in padi.refusal("fit", *FIELD, *QUICK, *flags, "--out", "out")
    assert not (tmp_path / "out").exists()


def test_real_counts_are_read(padi, shared):
    seen = as_read(
        padi, (shared / "field/counts_A94.csv").read_text(), "--columns",
        "aphids_per_plant=2*Apterous+2*Alate", scenario=[
            "--side", 10, "--start", "1994-05-20", "--days", 70, "--set", "weather.temperature=5"])
    assert len(seen) == 16
    assert seen[0][:4] == (140, "aphids_per_plant", 0.81875,
                           pytest.approx(2 * math.hypot(0.05157548, 0.01418795)))


def test_a_row_of_nines_is_taken_as_a_value_with_a_notice(padi):
    (padi.folder / "o.csv").write_text("day,aphids\n73,9998\n75,9999\n")
    said = padi("fit", *DATED, *QUICK).stderr
    assert "line 3 has 9999, which is taken as a value" in said and "line 2 has" not in said
