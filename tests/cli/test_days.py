"""Days and dates in `padi sensitivity`."""

import datetime

import pytest

PLOT = ["--side", 40, "--days", 24, "--set", "immigration.per_plant_per_day=0.02"]
ANALYSIS = ["sensitivity", *PLOT, "--output", "aphids", "--replicates", 2]


def spray_on(day):
    return ["--set", f"spray=[{{day={day}, kill=0.5}}]"]


def runs_in(padi, folder):
    return padi.rows((padi.folder / folder / "runs.csv").read_text())


@pytest.mark.parametrize("method", [["oat"], ["morris", "--samples", 4]])
def test_a_sprays_index_does_not_depend_on_the_calendar(padi, method):
    analysis = [*ANALYSIS, "--method", *method, "--vary", "spray.1.day"]
    tables = {padi(*analysis, "--start", start, *spray_on(day)).stdout for start, day in [
        ("2023-12-31", "2024-01-04"), ("2024-01-01", "2024-01-05"), ("2024-01-01", 5), (70, 74)]}
    assert len(tables) == 1


def test_a_day_is_stepped_by_days_and_its_index_is_per_day(padi):
    said = padi(*ANALYSIS, "--method", "oat", "--vary", "spray.1.day", *spray_on(80),
                "--out", "d").stderr
    means = {}
    for run in runs_in(padi, "d"):
        means[run["spray.1.day"]] = means.get(run["spray.1.day"], 0) + run["aphids"] / 2
    assert sorted(means) == list(range(75, 86))
    slope = sum((day - 80) * 100 * mean / means[80] for day, mean in means.items()) / 110
    [index] = padi.rows((padi.folder / "d/indices.csv").read_text())
    assert (index["index"], index["value"]) == ("semi_elasticity", pytest.approx(slope))
    assert "per cent for each day" in said


def test_a_temperatures_elasticity_is_explained(padi):
    said = padi(*ANALYSIS, "--method", "oat", "--vary", "weather.temperature").stderr
    assert "weather.temperature has no natural zero" in said and "0.1" in said


@pytest.mark.parametrize("start, vary", [
    ("2023-12-30", "season.start"), ("2024-01-02", "season.start"),
    ("2023-12-30", "season.start=2023-12-27:2024-01-03"), ("2024-01-02", "season.start=-2:6")])
def test_the_start_can_cross_new_year(padi, tmp_path, start, vary):
    first = datetime.date(2023, 12, 1)
    (tmp_path / "w.csv").write_text("date,temperature\n" + "".join(
        f"{first + datetime.timedelta(day)},{6 + day * 7 % 11}\n" for day in range(70)))
    day_0 = datetime.date(int(start[:4]) - 1, 12, 31)
    spray = datetime.date(2024, 1, 12)
    padi(*ANALYSIS, "--method", "oat", "--weather", "w.csv", "--start", start, "--vary", vary,
         *spray_on((spray - day_0).days), "--out", "d")
    starts = {day_0 + datetime.timedelta(run["season.start"]): run["aphids"]
              for run in runs_in(padi, "d") if run["replicate"] == 0}
    assert {date.year for date in starts} == {2023, 2024}
    for date, aphids in starts.items():
        alone = padi.table("run", *PLOT, "--weather", "w.csv", "--start", date, *spray_on(spray))
        assert alone[-1]["aphids"] == aphids


def test_a_range_of_dates_needs_a_dated_season_and_a_day(padi):
    analysis = [*ANALYSIS, "--method", "morris", *spray_on(80), "--vary"]
    assert "must be one too" in padi.refusal(*analysis, "spray.1.day=2024-03-15:2024-03-25")
    assert "LOW:HIGH" in padi.refusal(*analysis, "spray.1.kill=2024-03-15:2024-03-25")


def test_a_spray_given_as_a_date_is_reported_as_one(padi):
    said = padi("run", "--side", 30, "--start", "2023-10-01", *spray_on("2025-01-05")).stderr
    assert "the spray on 2025-01-05 has no effect: the season is 2023-10-01 to 2023-10-31" in said
    padi("run", "--side", 30, "--start", "2023-10-01", *spray_on("2023-10-20"),
         "--until", "2023-10-10", "--checkpoint", "c")
    assert "on 2023-10-20 is cancelled" in padi("resume", "c", "--set", "spray=none").stderr
