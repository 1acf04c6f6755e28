"""A whole season from the program: presets, the crop's dates, trap tables and the new columns."""

import datetime
import math
import re
import resource

import pytest

NEW = [
    "plants", "aphids_per_plant", "incidence", "nymphs_winged", "flown", "crop_age", "yield_loss"]
BARLEY = ["--preset", "winter-barley", "--set=field.width=300", "--set=field.height=64"]
AUTUMN = ["--side", 100, "--start", "2023-10-01"]
TRAP = "date,count\n2023-10-07,700\n2023-10-14,1400\n2023-10-21,350\n"


def sets(*settings):
    return [f"--set={setting}" for setting in settings]


def column(rows, name):
    return [row[name] for row in rows]


def write_weather(padi, name="w.csv", warmer=0):
    """Two made-up years from 2023, in halves of a degree."""
    days = [datetime.date(2023, 1, 1) + datetime.timedelta(day) for day in range(731)]
    rows = [f"{day},{round(20 - 12 * math.cos((i - 20) / 58.1)) / 2 + i % 3 + warmer}\n"
            for i, day in enumerate(days)]
    (padi.folder / name).write_text("date,temperature\n" + "".join(rows))
    return {row[:10]: float(row[11:]) for row in rows}


@pytest.mark.parametrize("setting", ["crop.sown=2023-10-01", "season.end=2023-10-31",
                                     "aphid.winged_offspring=0.1", "virus.pace=0.5",
                                     "immigration.trap=[[2023-10-02, 50]]"])
def test_the_new_columns_come_with_any_key_of_a_season_and_stay(padi, tmp_path, setting):
    usual = list(padi.table("run", *AUTUMN)[0])
    whole = padi("run", *AUTUMN, "--set", setting).stdout
    rows = padi.rows(whole)
    assert list(rows[0]) == usual + NEW
    assert len(rows) == 31
    for row in rows:
        assert row["aphids_per_plant"] == pytest.approx(row["aphids"] / 10_000)
        assert row["incidence"] == pytest.approx(row["plants_infected"] / row["plants"])
    padi("run", *AUTUMN, "--set", setting, "--until", 285, "--checkpoint", "c", "--out", "out")
    assert padi("resume", "c").stdout == whole
    assert padi("run", "out/run.toml").stdout == (tmp_path / "out/daily.csv").read_text()


@pytest.mark.parametrize("preset, sown", [("winter-barley", "09-20"), ("winter-wheat", "10-01")])
def test_a_preset_runs_from_sowing_to_may_on_input_that_it_calls_made_up(padi, preset, sown):
    result = padi("run", "--preset", preset)
    rows = padi.rows(result.stdout)
    assert (rows[0]["date"], rows[-1]["date"]) == (f"2025-{sown}", "2026-05-31")
    assert len(re.findall("made up", result.stderr)) == len(result.stderr.splitlines()) == 2
    assert 0 < rows[-1]["yield_loss"] < rows[-1]["incidence"] < 1
    printed = padi("scenario", "--preset", preset).stdout
    (padi.folder / "p.toml").write_text(printed)
    assert padi("run", "p.toml").stdout == result.stdout
    marks = padi("scenario", "--preset", preset, "--markdown").stdout.splitlines()[2:]
    assert len(marks) > 20
    for mark in (line.split(" | ")[-1].rstrip(" |") for line in marks):
        assert mark.startswith(("Published", "Chosen", "Fitted")) and f"# {mark}\n" in printed


def test_the_weather_and_the_flight_keep_their_dates_when_sowing_moves(padi):
    early, late = ({row["date"]: row for row in padi.table("run", *BARLEY, *flags)}
                   for flags in ([], sets("crop.sown=2025-10-10")))
    assert padi.table("run", *BARLEY, "--start", "2025-10-10") == list(late.values())
    for date, row in late.items():
        assert row["temperature"] == early[date]["temperature"]
        assert row["immigrants"] == (early[date]["immigrants"] if row["crop_age"] >= 150 else 0)
    assert 0 < late["2026-05-31"]["yield_loss"] < early["2026-05-31"]["yield_loss"]


def test_a_file_and_flags_go_on_top_of_a_preset(padi, tmp_path):
    (tmp_path / "s.toml").write_text("virus.acquisition = 0.9\naphid.plant_capacity = 'none'\n")
    printed = padi("scenario", "s.toml", "--set", "virus.inoculation=0.7", *BARLEY).stdout
    for line in ("acquisition = 0.9", "inoculation = 0.7", 'plant_capacity = "none"',
                 "plant_incubation_days = 10"):
        assert f"\n{line}\n" in printed
    rows = padi.table("run", *BARLEY, "--days", 20,
                      *sets("crop.emergence=0", "immigration.counts=[7]", "weather.temperature=9"))
    assert (len(rows), sum(column(rows, "immigrants")), rows[-1]["crop_age"]) == (20, 7, 19 * 9)
    assert padi("run", *BARLEY[:2], "--set=preset=none").stdout == padi("run").stdout


def test_a_sowing_date_and_a_weather_file_are_enough(padi):
    weather = write_weather(padi)
    rows = padi.table("run", *BARLEY, "--weather", "w.csv", *sets("crop.sown=2023-10-03"))
    assert (rows[0]["date"], rows[-1]["date"]) == ("2023-10-03", "2024-05-31")
    assert rows[30]["crop_age"] == sum(weather[row["date"]] for row in rows[:30])
    assert sum(column(rows, "immigrants")) > 0

    later = [
        "run", *BARLEY, "--weather", "w.csv", *sets("crop.sown=2023-10-03"), "--start",
        "2023-11-02"]
    assert column(padi.table(*later), "crop_age") == column(rows[30:], "crop_age")
    assert padi.table(*later, *sets("crop.age=0"))[0]["crop_age"] == 0
    for flags in ([], sets("crop.age=0")):
        padi(*later, *flags, "--out", "out", "--force")
        assert padi("run", "out/run.toml").stdout == padi(*later, *flags).stdout


def test_sense_a_cold_winter_and_the_rule_both_cut_the_loss(padi):
    def loss(warmer, *settings):
        write_weather(padi, warmer=warmer)
        rows = padi.table("run", "--preset", "winter-barley", "--weather", "w.csv",
                          *sets("crop.sown=2023-09-20", *settings))
        assert max(column(rows, "aphids_per_plant")) < 50
        return rows[-1]["yield_loss"]
    assert 1.5 * loss(-3) < loss(0) > 2 * loss(0, "spray_rule.kill=0.9", "spray_rule.days=7")


def test_a_traps_table_gives_arrivals_by_area_and_needs_no_file_afterwards(padi, tmp_path):
    (tmp_path / "in").mkdir()
    (tmp_path / "in/trap.csv").write_text(TRAP.replace("1400", "NA"))
    (tmp_path / "in/s.toml").write_text("immigration.trap = 'trap.csv'\n")
    run = ["run", "in/s.toml", *AUTUMN]
    result = padi(*run)
    assert "sample of 2023-10-14 is missing" in result.stderr
    arrivals = column(padi.rows(result.stdout), "immigrants")
    each = 0.0237 * 10_000 * 0.0267 * 0.125
    assert sum(arrivals[:7]) == int(700 * each) and sum(arrivals) == int(1050 * each)
    assert arrivals[7:14] + arrivals[21:] == [0] * 17
    assert "would be lost" in padi.refusal(*run, "--checkpoint", "in/trap.csv", "--force")
    padi(*run, "--until", "2023-10-03", "--checkpoint", "c", "--out", "out")
    (tmp_path / "in/trap.csv").unlink()
    resumed = padi("resume", "c")
    assert resumed.stdout == result.stdout and "is missing" in resumed.stderr
    assert padi.table("run", "out/run.toml") == padi.rows(result.stdout)[:3]


def test_a_run_that_stopped_before_sowing_is_repeated(padi):
    padi("run", *AUTUMN, *sets("crop.sown=2023-10-20"), "--until", "2023-10-05", "--out", "out")
    assert len(padi.table("run", "out/run.toml")) == 5


@pytest.mark.parametrize("settings, cause", [
    (["crop.sown=2024-03-01"], "is after the season, which is 2023-10-01 to 2023-10-31"),
    (["crop.sown=2023-09-01"], "is before the season.*crop.age"),
    (["crop.sown=2022-09-01", "weather.file=w.csv"], "crop.age.*no row for 2022-09-01"),
    (["immigration.trap=trap.csv", "season.start=2024-10-01"
      ], "runs from 2023-10-07 to 2023-10-21"),
    (["immigration.trap=trap.csv", "season.start=2022-10-01"], "no sample in or near the season"),
    (["immigration.trap=trap.csv", "season.start=270"], "trap has dates, so season.start"),
    (["immigration.trap=w.csv"], "w.csv: it is unclear which column"),
    (["immigration.trap=absent.csv"], "absent.csv: No such file"),
    (["immigration.trap=[[2023-10-02, 1], [2023-10-02, 2]]"], "two samples for 2023-10-02"),
    (["immigration.trap=[4, 5]"], r"a list of \[date, count\]"),
    (["immigration.site=A"], "no effect unless immigration.trap is a file"),
    (["crop.damage=[[500, 0.5], [200, 0.9]]"
      ], "crop.damage: .*ages must rise, but 200 follows 500"),
    (["crop.damage=[[500, 50]]"], "crop.damage = 50 is out of range"),
    (["virus.pace=[[2000, 1]]"], "virus.pace's temperature = 2000"),
    (["season.end=2023-09-30"], "before the season's start"),
    (["season.end=151"], "count on from 366"), (["season.end=2043-01-01"], "allowed up to 3660"),
    (["season.end=2023-12-01", "season.days=31"], "season.days does not apply with season.end"),
    (["preset=oats"], "winter-barley, winter-wheat"),
    (["preset=winter-wheat", "model=seabass"], "preset does not apply with model")])
def test_bad_input_is_refused_with_its_cause(padi, settings, cause):
    write_weather(padi)
    (padi.folder / "trap.csv").write_text(TRAP)
    assert re.search(cause, padi.refusal("run", *AUTUMN, *sets(*settings)))


@pytest.mark.parametrize("settings, notice", [
    (["crop.damage=0.5"], "crop.damage has no effect without crop.sown"),
    (["crop.sown=2023-10-01"], "all come before the crop has emerged"),
    (["immigration.trap=[[2023-09-20, 9]]"], "no aphid arrives"),
    (["immigration.trap=typical", "immigration.counts=[5]"], "counts has no effect with")])
def test_what_cannot_act_gets_a_notice(padi, settings, notice):
    assert notice in padi("run", *AUTUMN, *sets(*settings)).stderr


def test_a_resume_may_sow_later_but_not_move_a_sown_crop(padi):
    padi("run", *AUTUMN, "--until", "2023-10-10", "--checkpoint", "c")
    rows = padi.table("resume", "c", *sets("crop.sown=2023-10-20", "season.end=2023-11-05"))
    assert column(rows, "crop_age")[18:22] == [0, 0, 10, 20] and len(rows) == 36
    assert "crop.sown cannot change" in padi.refusal("resume", "c", *sets("crop.sown=2023-10-05"))
    assert "is for a new run" in padi.refusal("resume", "c", *sets("preset=winter-wheat"))


def test_experiments_can_name_the_new_columns_always(padi):
    oat = ["sensitivity", "--side", 40, "--method", "oat", "--vary", "virus.acquisition=0.2:0.8",
           "--set=virus.acquisition=0.5", "--output"]
    by_count, by_share = (padi.table(*oat, name) for name in ("aphids", "aphids_per_plant"))
    assert column(by_share, "value") == pytest.approx(column(by_count, "value"))
    ensemble = ["ensemble", "--side", 40, "--replicates", 6]
    assert "incidence" not in column(padi.table(*ensemble), "variable")
    assert "incidence" in column(padi.table(*ensemble, "--precision", 0.5, "--output", "incidence"),
                                 "variable")


def test_an_ensembles_summary_has_dates_where_they_are_known(padi, tmp_path):
    padi("ensemble", *BARLEY, "--replicates", 3, "--out", "out")
    summary = padi.rows((tmp_path / "out/summary.csv").read_text())
    assert (list(summary[-1])[-1], summary[-1]["date"]) == ("date", "2026-05-31")
    last = padi.rows((tmp_path / "out/replicates.csv").read_text())[-1]
    assert last == {"replicate": 2, **padi.table("run", *BARLEY, "--replicate", 2)[-1]}


@pytest.mark.parametrize(
    "flags", [[], ["--weather", "w.csv"], ["--weather", "w.csv", "--start", "2023-10-01"]])
def test_a_varied_sowing_date_gives_the_runs_of_those_dates(padi, tmp_path, flags):
    write_weather(padi)
    design = ["--method", "morris", "--samples", 2, "--vary", "crop.sown=2023-09-10:2023-10-22",
              "--output", "yield_loss"]
    padi("sensitivity", *BARLEY, *flags, *sets("crop.sown=2023-09-25"), *design, "--out", "out")
    runs = padi.rows((tmp_path / "out/runs.csv").read_text())
    for run in runs:
        sown = datetime.date(2022, 12, 31) + datetime.timedelta(run["crop.sown"])
        alone = padi.table("run", *BARLEY, *flags, *sets(f"crop.sown={sown}"), "--replicate",
                           run["replicate"])
        assert alone[-1]["yield_loss"] == run["yield_loss"]
    again = padi("sensitivity", "out/run.toml", *design, *flags[:2]).stdout
    assert again == (tmp_path / "out/indices.csv").read_text()


@pytest.mark.parametrize("vary", ["crop.sown=255:280", "crop.base=0:5", "season.end=330:400"])
def test_keys_that_move_the_crops_calendar_have_an_effect_and_are_repeated(padi, tmp_path, vary):
    design = ["--method", "morris", "--samples", 2, "--vary", vary, "--output", "crop_age"]
    earlier = [] if "sown" in vary else sets("crop.sown=2025-09-10")
    padi("sensitivity", *BARLEY, "--start", "2025-09-20", *earlier, *design, "--out", "out")
    indices = (tmp_path / "out/indices.csv").read_text()
    assert abs(padi.rows(indices)[0]["value"]) > 100
    assert padi("sensitivity", "out/run.toml", *design).stdout == indices


def test_a_printed_preset_works_out_an_age_and_an_early_start_has_the_flight(padi):
    (padi.folder / "p.toml").write_text(padi("scenario", *BARLEY).stdout)
    later = ["--start", "2025-10-20", *sets("crop.sown=2025-09-20")]
    assert padi("run", "p.toml", *later).stdout == padi("run", *BARLEY, *later).stdout
    early = padi.table("run", *BARLEY, "--start", "2025-05-20", *later[2:], *sets("season.end=600"))
    assert sum(column(early, "immigrants")) == sum(column(padi.table("run", *BARLEY), "immigrants"))


def test_only_a_season_that_nothing_holds_down_is_refused_for_memory(padi):
    warm = [
        "run", "--side", 60, "--days", 250, "--memory", "200MB", *sets("weather.temperature=18")]
    assert re.search("aphid.survival.*--preset winter-barley or winter-wheat", padi.refusal(*warm))
    for settings in (["aphid.winged_offspring=[[5, 0], [30, 1]]"], ["aphid.winged_offspring=0.95"],
                     ["crop.sown=70", "crop.emergence=0", "crop.survival=[[300, 1], [600, 0.5]]"]):
        assert len(padi.table(*warm, *sets(*settings))) == 250


@pytest.mark.parametrize("flags", [[], ["--checkpoint-every", 10], ["--out", "out"]])
def test_a_run_that_outgrows_its_memory_is_saved_and_goes_on_with_more(padi, flags):
    run = [
        "run", "--side", 200, "--days", 90,
        *sets("weather.temperature=18", "aphid.plant_capacity=40")]
    whole = padi(*run).stdout
    stopped = padi(*run, "--memory", "1MB", "--checkpoint", "c", *flags, status=1)
    assert "`padi resume` goes on from c" in stopped.stderr
    assert padi("resume", "c").stdout == whole
    assert "--checkpoint" in padi(*run, "--memory", "1MB", status=1).stderr

    change = sets("aphid.survival=0.99")
    changed = padi("resume", "c", *change).stdout
    again = padi("resume", "c", *change, "--memory", "2MB", "--checkpoint", "c", status=1)
    assert "and saved" in again.stderr
    assert padi("resume", "c").stdout == changed != whole


def test_a_run_is_saved_after_an_allocation_fails(padi, unsanitised):
    def limit():
        resource.setrlimit(resource.RLIMIT_DATA, (60 << 20, 60 << 20))

    stopped = padi("run", "--side", 600, "--days", 60, "--memory", "1TB", "--threads", 1,
                   "--checkpoint", "c",
                   *sets("weather.temperature=22",
                         "aphid.plant_capacity=100000"), status=1, preexec_fn=limit)
    assert "no more could be allocated" in stopped.stderr
    last = padi.rows(stopped.stdout)[-1]["day"]
    assert padi("resume", "c", "--until", last + 1).stdout.startswith(stopped.stdout)


def test_the_real_dublin_winter_and_a_real_trap(padi, shared):
    rows = padi.table("run", "--preset", "winter-barley", *sets("crop.sown=2017-09-20"),
                      "--weather", shared / "weather/meteireann_dly532_dublin_2017-2018.csv")
    assert len(rows) == 254 and 0.1 < max(column(rows, "aphids_per_plant")) < 30
    result = padi("run", *BARLEY, *sets("crop.sown=2010-09-20", "immigration.site=Ames",
                                        f"immigration.trap={shared}/field/trap_iowa_weekly.csv"))
    assert "gap of" in result.stderr
