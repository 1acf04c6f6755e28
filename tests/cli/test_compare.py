"""padi compare. No test here depends on how long anything takes."""

import os
import signal
import subprocess
import time
from pathlib import Path

import pytest

SCALAR = ["linked-list", "packed-list", "array-of-records", "structure-of-arrays", "packed-array",
          "packed-columns", "cohorts"]
FASTER = ["packed-columns+simd", "packed-columns+simd+threads",
          "cohorts+simd", "cohorts+simd+threads"]
ONE_ROW = ["--layout", "packed-array", "--threads", 1]


def compare(padi, *arguments):
    return padi.table("compare", "--csv", *arguments)


def column(rows, name):
    return [row[name] for row in rows]


def test_each_side_has_all_rows_for_both_tiles(padi):
    rows = compare(padi, "--sides", "40,260", "--days", 22, "--threads", 2)
    assert [(row["side"], row["tile"], row["layout"]) for row in rows] == [
        (side, tile, layout) for side in (40, 260) for tile in (256, side)
        for layout in SCALAR + FASTER]
    assert column(rows[:11], "threads") == [1] * 7 + [1, 2] * 2
    assert column(rows[:7], "vector_target") == [""] * 7
    states = [set(column(rows[first:first + 11], "digest")) for first in range(0, 44, 11)]
    assert [len(state) for state in states] == [1] * 4
    assert states[2] != states[3]  # the tile changes the draws


def test_the_counts_are_those_of_a_run(padi):
    scenario = ["--side", 70, "--seed", 5, "--set", "field.tile=32",
                "--set", "spray=[{day=85, kill=0.5}]", "--set", "dispersal.kernel=uniform"]
    aphids = column(padi.table("run", *scenario), "aphids")
    rows = compare(padi, *scenario, "--repeats", 2, "--threads", 2)
    assert len(rows) == 11
    for row in rows:
        assert (row["side"], row["tile"]) == (70, 32)
        assert (row["aphids"], row["aphid_days"]) == (aphids[-1], sum(aphids))
        assert row["ns_per_aphid_day"] == pytest.approx(1e9 * row["seconds"] / sum(aphids))
        assert row["ratio"] == pytest.approx(row["seconds"] / rows[2]["seconds"])
        assert row["page_faults"] > 0


def test_the_papers_sides_and_ratios(padi):
    rows = compare(padi, "--days", 1, "--set", "field.tile=4096", "--threads", 1, "--simd", "off")
    assert column(rows, "side")[::7] == [100, 500, 1000, 1500, 2000]
    assert column(rows, "layout") == SCALAR * 5
    assert column(rows[-7:-3], "paper_ratio") == pytest.approx(
        [46.38 / 33.30, 42.63 / 33.30, 1, 33.64 / 33.30])
    assert column(rows[-3:], "paper_ratio") == [""] * 3


def test_a_peak_is_that_of_its_own_row(padi):
    ballast = b"x" * 300_000_000  # a process that this one starts inherits its peak
    crowd = ["--days", 1, "--set", "immigration.per_plant_per_day=1", "--layout", "linked-list"]
    large, small = compare(padi, "--sides", "450,10", *crowd, "--set", "field.tile=64",
                           "--threads", 1)
    assert large["peak_bytes"] - small["peak_bytes"] > 20 * large["aphids"] > 5e6
    assert small["peak_bytes"] < len(ballast)


@pytest.mark.parametrize("flags, layouts", [
    (["--threads", 1], SCALAR + FASTER[::2]),
    (["--threads", 1, "--layout", "auto"], SCALAR + FASTER[::2]),
    (["--threads", 2, "--simd", "off"], SCALAR + ["packed-columns+threads", "cohorts+threads"]),
    (["--threads", 2, "--layout", "packed-list"], ["packed-list", "packed-list+threads"]),
    (["--threads", 2, "--layout", "packed-columns"], ["packed-columns"] + FASTER[:2]),
    (["--threads", 2, "--layout", "cohorts"], ["cohorts"] + FASTER[2:])])
def test_flags_choose_the_rows(padi, flags, layouts):
    assert column(compare(padi, "--side", 256, "--days", 2, *flags), "layout") == layouts


def test_a_scenarios_own_field_is_used_unless_sides_are_given(padi):
    (padi.folder / "strip.toml").write_text("[field]\nwidth = 5000\nheight = 3\n")
    rows = compare(padi, "strip.toml", "--days", 2, *ONE_ROW)
    assert [(row["side"], row["width"], row["height"], row["tile"]) for row in rows] == [
        ("", 5000, 3, 256), ("", 5000, 3, 4096)]
    assert column(compare(padi, "strip.toml", "--sides", 30, *ONE_ROW), "side") == [30, 30]


def test_an_empty_field_has_no_time_per_aphid(padi):
    rows = compare(padi, "--sides", 1, *ONE_ROW)
    assert [(row["aphids"], row["ns_per_aphid_day"]) for row in rows] == [(0, "")] * 2


def test_the_table_for_a_reader(padi):
    flags = ["--sides", 100, "--days", 5, "--threads", 2]
    lines = padi("compare", *flags).stdout.splitlines()
    first = compare(padi, *flags)[0]
    assert lines[0] == "100 × 100 plants, tile 256 (a single list or array)"
    assert [line.split()[0] for line in lines[2:13]] == SCALAR + FASTER
    assert lines[2].split()[-2:] == ["1.25", first["digest"]]
    assert lines[13] == f"All reached the same state, with {first['aphids']} aphids."


@pytest.mark.parametrize("flags, cause", [
    (["--out", "results"], "--out does not apply"),
    (["--force"], "--force does not apply"),
    (["--set", "model=seabass"], "seabass"),
    (["--side", 50, "--sides", 60], "does not apply with --sides"),
    (["--sides", "50,0"], "--sides = 0"),
    (["--sides", ""], "--sides"),
    (["--repeats", 0], "--repeats = 0"),
    (["--sides", "50,5000", "--memory", "100MB"], "cannot fit in memory"),
    (["--sides", "50,20", "--set", "spray=[{day=75, kill=1, area=[0,0,40,40]}]"], "spray.area")])
def test_refusals_come_before_any_row(padi, flags, cause):
    assert cause in padi.refusal("compare", "--csv", *flags)
    assert list(padi.folder.iterdir()) == []


def test_a_row_that_fails_is_named(padi):
    result = padi("compare", "--side", 300, "--set", "aphid.plant_capacity=1000", "--memory", "1MB",
                  status=1)
    assert "linked-list failed on 300 × 300 plants, tile 256: " in result.stderr
    assert "the population would pass" in result.stderr


def test_different_states_are_a_failure(padi):
    """A maths library whose answers depend on the process sends each row's aphids elsewhere."""
    source = "#include <unistd.h>\ndouble tan(double x) { return x * (1 + getpid() % 97); }"
    subprocess.run(["cc", "-shared", "-fPIC", "-xc", "-", "-o", padi.folder / "tan.so"],
                   input=source, text=True, check=True)
    faulty = {**os.environ, "LD_PRELOAD": "./tan.so", "ASAN_OPTIONS": "verify_asan_link_order=0"}
    command = ["compare", "--side", 60, "--set", "dispersal.kernel=cauchy",
               "--set", "dispersal.scale=0.01"]
    result = padi(*command, env=faulty, status=1)
    assert "The states differ." in result.stdout
    assert "different states on 60 × 60 plants" in result.stderr
    assert "two runs reached" in padi(*command, "--repeats", 2, env=faulty, status=1).stderr


@pytest.mark.parametrize("target, sent, status, message", [
    ("parent", signal.SIGINT, 130, "interrupted"),
    ("child", signal.SIGKILL, 1, "ended by signal 9")])
def test_signals(padi, target, sent, status, message):
    endless = ["--side", 500, "--days", 3660, "--set", "aphid.plant_capacity=20"]
    with subprocess.Popen(padi.command("compare", *endless), stderr=subprocess.PIPE,
                          text=True) as process:
        try:
            children = []
            while not children and process.poll() is None:
                time.sleep(0.01)
                children = Path(f"/proc/{process.pid}/task/{process.pid}/children").read_text()
            os.kill(process.pid if target == "parent" else int(children), sent)
            assert process.wait(60) == status
        finally:
            process.terminate()
        assert message in process.stderr.read()
    assert not Path(f"/proc/{int(children)}").exists()
