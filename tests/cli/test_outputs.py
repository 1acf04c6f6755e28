"""The files that --out writes, read with the tools that their users have."""

import gzip
import json
import os
import pty
import re
import resource
import signal
import subprocess
import time
import zlib

import numpy as np
import pandas as pd
import pytest
from osgeo import gdal

WIDTH, HEIGHT = 70, 45
FIELD = ("--set", f"field.width={WIDTH}", "--set", f"field.height={HEIGHT}",
         "--set", "field.tile=32", "--set", "immigration.per_plant_per_day=0.02")
DAYS = range(70, 101)
EVERY_DAY = ",".join(map(str, DAYS))
ALWAYS = {"daily.csv", "timing.csv", "infections.csv.gz", "run.toml", "report.html", ".padi-files"}
# A population that crowding holds steady, for a run that lasts until it is stopped.
ENDLESS = ("--side", 300, "--days", 3660, "--set", "aphid.plant_capacity=5",
           "--set", "weather.temperature=20", "--set", "immigration.per_plant_per_day=0.05")


def names(folder):
    return {path.name for path in folder.iterdir()}


def page_data(folder):
    page = (folder / "report.html").read_text()
    return json.loads(re.search(r'type="application/json">(.*?)</script>', page, re.S)[1])


def summed(array, block):
    rows = np.add.reduceat(array, range(0, array.shape[0], block), axis=0)
    return np.add.reduceat(rows, range(0, array.shape[1], block), axis=1)


def check_whole_days(folder):
    """The tables are valid and agree. The log may be one day ahead."""
    assert (folder / "daily.csv").read_text().endswith("\n")
    daily = pd.read_csv(folder / "daily.csv").set_index("day")
    assert daily.drop(columns="date").notna().all().all()
    by_day = pd.read_csv(folder / "infections.csv.gz").groupby("day").size()
    assert list(by_day.reindex(daily.index, fill_value=0)) == list(daily.plants_newly_infected)
    return daily


def test_the_folder_holds_the_table_and_nothing_is_printed(padi, tmp_path):
    result = padi("run", *FIELD, "--out", "a/b")
    out = tmp_path / "a/b"
    assert result.stdout == ""
    assert "a/b/report.html" in result.stderr and "\r" not in result.stderr
    assert names(out) == ALWAYS
    assert (out / "daily.csv").read_text() == padi("run", *FIELD).stdout
    timing = pd.read_csv(out / "timing.csv")
    assert list(timing.day) == list(DAYS)
    assert (timing.seconds > 0).all() and (timing.resident_bytes > 1e6).all()
    assert (timing.peak_bytes >= timing.resident_bytes).all()


def test_replaying_the_infections_gives_each_days_plants(padi, tmp_path):
    padi("run", *FIELD, "--out", "o", "--rasters", EVERY_DAY, "--raster-format", "npy")
    daily = check_whole_days(tmp_path / "o")
    log = pd.read_csv(tmp_path / "o/infections.csv.gz")
    assert list(log.columns) == ["day", "x", "y"] and len(log) > 100
    infected_on = np.full((HEIGHT, WIDTH), 9999)
    infected_on[log.y, log.x] = log.day
    for day in DAYS:
        state = np.load(tmp_path / f"o/plants_{day}.npy")
        assert np.array_equal(state == 2, infected_on <= day)
        assert (state == 1).sum() == daily.plants_incubating[day]
        if day + 4 in DAYS:
            assert np.array_equal(state > 0, infected_on <= day + 4)


def test_the_log_is_one_gzip_member_and_the_same_on_any_threads(padi, tmp_path):
    crowd = ("--side", 150, "--days", 7, "--set", "immigration.per_plant_per_day=1",
             "--set", "immigration.infective_fraction=1")
    for threads in (1, 3):
        padi("run", *crowd, "--out", threads, "--threads", threads)
    packed = (tmp_path / "1/infections.csv.gz").read_bytes()
    assert packed == (tmp_path / "3/infections.csv.gz").read_bytes()
    assert zlib.decompress(packed, wbits=31) == gzip.decompress(packed)
    assert check_whole_days(tmp_path / "1").plants_newly_infected.max() > 10000


def test_aphid_rasters_count_the_aphids_of_the_table(padi, tmp_path):
    padi("run", *FIELD, "--out", "o", "--rasters", 99, "--aphids", 99)
    aphids = pd.read_csv(tmp_path / "o/aphids_99.csv")
    day = pd.read_csv(tmp_path / "o/daily.csv").set_index("day").loc[99]
    assert len(aphids) == day.aphids and aphids.age.between(0, 1).all()
    assert (aphids.stage == "nymph").sum() == day.nymphs
    assert (aphids.stage == "wingless").sum() == day.wingless
    assert (aphids.virus == "infective").sum() == day.aphids_infective > 0
    assert (aphids.incubation > 0).sum() == day.aphids_incubating > 0
    healthy = aphids.virus == "healthy"
    for name, chosen in (("healthy", aphids[healthy]), ("carriers", aphids[~healthy])):
        counts = np.zeros((HEIGHT, WIDTH))
        np.add.at(counts, (chosen.y, chosen.x), 1)
        assert np.array_equal(np.load(tmp_path / f"o/aphids_{name}_99.npy"), counts)


@pytest.mark.parametrize("block", [2, 7, 8, 32, 64, 1000])
def test_blocks_are_sums_of_plants(padi, tmp_path, block):
    padi("run", *FIELD, "--out", "p", "--rasters", 100)
    padi("run", *FIELD, "--out", "b", "--rasters", 100, "--raster-block", block)
    state = np.load(tmp_path / "p/plants_100.npy")
    fine = {"plants_incubating": state == 1, "plants_infected": state == 2}
    for name in ("aphids_healthy", "aphids_carriers"):
        fine[name] = np.load(tmp_path / f"p/{name}_100.npy")
    for name, array in fine.items():
        assert np.array_equal(np.load(tmp_path / f"b/{name}_100.npy"), summed(array * 1, block))


@pytest.mark.parametrize("block, dx, dy", [(1, 0.0267, 0.125), (8, 0.0267, 0.125), (3, 0.1, 0.1)])
def test_gdal_finds_each_plant_at_its_place_in_metres(padi, tmp_path, block, dx, dy):
    padi("run", *FIELD, "--out", "o", "--rasters", 100, "--aphids", 100, "--raster-block", block,
         "--set", f"field.plant_spacing={dx}", "--set", f"field.row_spacing={dy}")
    path = tmp_path / "o/aphids_carriers_100.asc"
    assert ("cellsize" in path.read_text()) == (dx == dy)
    grid = gdal.Open(str(path))
    west, across, _, north, _, down = grid.GetGeoTransform()
    assert (west, across, down) == pytest.approx((0, block * dx, -block * dy))
    carriers = pd.read_csv(tmp_path / "o/aphids_100.csv").query("virus != 'healthy'")
    columns = ((carriers.x + 0.5) * dx - west) // across
    rows = ((carriers.y + 0.5) * dy - north) // down
    counts = np.zeros((grid.RasterYSize, grid.RasterXSize))
    np.add.at(counts, (rows.astype(int), columns.astype(int)), 1)
    assert np.array_equal(grid.ReadAsArray(), counts)
    assert not np.array_equal(counts, counts[::-1])


def test_days_may_be_dates(padi, tmp_path):
    padi("run", *FIELD, "--start", "2024-03-01", "--out", "o", "--aphids", "2024-03-03,64")
    assert names(tmp_path / "o") == ALWAYS | {"aphids_63.csv", "aphids_64.csv"}


@pytest.mark.parametrize("flags, cause", [
    (("--rasters", 101), "--rasters = 101 is not a day of the season"),
    (("--aphids", "soon"), "--aphids = soon is not a day"),
    (("--aphids", 90, "--until", 80), "after --until"),
    (("--rasters", 90, "--raster-format", "png"), "allowed npy, asc"),
    (("--rasters", 90, "--raster-block", 0), "--raster-block"),
    (("--rasters", 90, "--side", 70000, "--set", "immigration.counts=[1]"), "use --raster-block"),
    (("--checkpoint", "nowhere/state"), "--checkpoint"),
    (("--set", "field.width=0"), "field.width"),
])
def test_a_refused_command_leaves_the_earlier_run(padi, tmp_path, flags, cause):
    (tmp_path / "o").mkdir()
    (tmp_path / "o/daily.csv").write_text("earlier")
    assert cause in padi.refusal("run", "--side", 20, "--out", "o", "--force", *flags)
    assert (tmp_path / "o/daily.csv").read_text() == "earlier"


def test_force_replaces_padis_files_and_no_others(padi, tmp_path):
    out = tmp_path / "o"
    padi("run", *FIELD, "--out", "o", "--rasters", 80, "--aphids", 80)
    padi("run", *FIELD, "--out", "o", "--force", "--rasters", 81, "--raster-block", 4)
    before = (out / "daily.csv").read_text()
    assert "--force" in padi.refusal("run", "--side", 20, "--out", "o")
    assert (out / "daily.csv").read_text() == before
    own = {"notes.txt", "daily2.csv", "plants_80.png", "aphids_mine.csv", "plants_#.npy"}
    for name in own:
        (out / name).write_text("mine")
    padi("run", "--side", 20, "--out", "o", "--force")
    assert names(out) == ALWAYS | own
    assert "not a folder" in padi.refusal("run", "--side", 20, "--out", "o/notes.txt")


def test_the_reports_command_repeats_the_run(padi, tmp_path):
    arguments = ["run", *FIELD, "--seed", "5", "--until", "90", "--out", "it's $HOME"]
    padi(*arguments)
    out = tmp_path / "it's $HOME"
    page = page_data(out)
    path = {**os.environ, "PATH": f"{padi.path.parent}:{os.environ['PATH']}"}
    subprocess.run(page["repeat"]["command"], shell=True, cwd=out, env=path, check=True)
    for name in ("daily.csv", "infections.csv.gz", "run.toml"):
        assert (out / "again" / name).read_bytes() == (out / name).read_bytes()
    words = subprocess.check_output("printf '%s\\n' " + page["typed"], shell=True, text=True)
    assert words.splitlines() == ["padi", *arguments]


def test_a_resumed_run_writes_whole_files(padi, tmp_path):
    padi("run", *FIELD, "--out", "whole", "--rasters", "90,95")
    padi("run", *FIELD, "--until", 90, "--out", "first", "--checkpoint", "first/state")
    assert "has passed" in padi.refusal("resume", "first/state", "--out", "rest", "--rasters", 89)
    padi("resume", "first/state", "--out", "rest", "--rasters", "90,95")
    for name in names(tmp_path / "whole") - {"timing.csv", "report.html", ".padi-files"}:
        assert (tmp_path / "rest" / name).read_bytes() == (tmp_path / "whole" / name).read_bytes()
    assert list(pd.read_csv(tmp_path / "rest/timing.csv").day) == list(range(91, 101))
    whole, rest = page_data(tmp_path / "whole"), page_data(tmp_path / "rest")
    assert rest["field"]["plants"] == whole["field"]["plants"]
    assert rest["field"]["frames"][20:] == whole["field"]["frames"][20:]
    assert len(rest["notes"]) == 1 and "resumed after day 90" in rest["notes"][0]

    padi("resume", "first/state", "--out", "changed", "--set", "dispersal.move_probability=0.5")
    assert "does not repeat" in (tmp_path / "changed/run.toml").read_text()
    assert "does not repeat" in page_data(tmp_path / "changed")["notes"][1]


@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGKILL])
def test_a_stopped_run_leaves_valid_files(padi, tmp_path, stop):
    out = tmp_path / "o"
    with subprocess.Popen(padi.command("run", *ENDLESS, "--out", out)) as run:
        try:
            while not (out / "daily.csv").exists() or (out / "daily.csv").stat().st_size < 1200:
                assert run.poll() is None
                time.sleep(0.005)
            run.send_signal(signal.SIGSTOP)  # between system calls, so that no write is cut short
            assert "another padi" in padi.refusal("run", "--side", 20, "--out", out, "--force")
        finally:
            run.send_signal(stop)
            run.send_signal(signal.SIGCONT)
    daily = check_whole_days(out)
    assert daily.plants_infected.iloc[-1] > 0
    if stop == signal.SIGINT:
        assert run.returncode == 130
        page = page_data(out)
        assert "interrupted" in page["notes"][0] and len(page["field"]["plants"]) == len(daily)


def test_a_run_out_of_memory_reports_its_days(padi, tmp_path):
    result = padi("run", *ENDLESS, "--memory", "2MB", "--out", "o", status=1)
    assert "out of memory" in result.stderr
    page = page_data(tmp_path / "o")
    assert "out of memory" in page["notes"][0]
    assert len(page["field"]["plants"]) == len(check_whole_days(tmp_path / "o"))


@pytest.mark.parametrize("flags, name", [
    (ENDLESS, "infections.csv.gz"),
    ((*FIELD, "--aphids", 90), "aphids_90.csv"),
    (FIELD, "report.html"),
])
def test_a_failed_write_names_its_file_and_leaves_no_torn_one(padi, tmp_path, flags, name):
    def limit_files():
        resource.setrlimit(resource.RLIMIT_FSIZE, (20000, 20000))

    result = padi("run", *flags, "--out", "o", status=1, preexec_fn=limit_files)
    assert f"cannot write o/{name}: File too large" in result.stderr
    assert names(tmp_path / "o") == ALWAYS - {"report.html"}
    assert len(check_whole_days(tmp_path / "o")) > 4


@pytest.mark.parametrize("flags", [
    ("--side", 70000, "--set", "immigration.counts=[200]"),
    ("--set", "field.width=1", "--set", "field.height=1000000", "--set", "immigration.counts=[99]"),
    ("--side", 30, "--days", 3660, "--set", "aphid.plant_capacity=1"),
])
def test_the_page_stays_small(padi, tmp_path, flags):
    padi("run", *flags, "--out", "o")
    assert (tmp_path / "o/report.html").stat().st_size < 10e6
    check_whole_days(tmp_path / "o")


def test_a_terminal_gets_a_bar_and_a_summary(padi, tmp_path):
    reader, terminal = pty.openpty()
    subprocess.run(padi.command("run", *FIELD, "--out", tmp_path / "o"), stderr=terminal,
                   check=True)
    shown = ""
    while "report.html" not in shown:
        shown += os.read(reader, 4096).decode()
    os.close(terminal)
    os.close(reader)
    assert "] 0 %  day 1 of 31" in shown
    infected = pd.read_csv(tmp_path / "o/daily.csv").plants_infected.iloc[-1]
    assert re.match(rf"padi: day 100, after .*: {infected:,} of 3,150 plants infected",
                    shown.split("\r\x1b[K")[-1])


def test_a_doubt_about_the_weather_is_a_note_and_not_a_footnote(padi, tmp_path):
    days = "".join(f"2024-05-{day:02},{15 + day % 3},{5 + day % 4}\n" for day in range(1, 11))
    (tmp_path / "w.csv").write_text("date,tmin (C),tmax (C)\n" + days)
    run = ["run", "--side", 20, "--weather", "w.csv", "--start", "2024-05-01", "--days", 10]
    for doubt, flags in (("swapped", []), ("extremes", ["--set", "weather.column=2"])):
        padi(*run, *flags, "--out", doubt)
        page = page_data(tmp_path / doubt)
        assert doubt in " ".join(page["notes"]) and doubt not in " ".join(page["footnotes"])
        assert "took dates from" in " ".join(page["footnotes"])
