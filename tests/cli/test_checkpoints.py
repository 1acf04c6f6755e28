"""--checkpoint and padi resume."""

import resource
import signal
import subprocess
import time
from pathlib import Path

import pytest

STORED = Path(__file__).parent / "stored"
RUN = ["run", STORED / "version-1.toml"]
LONG = ["run", "--side", 60, "--days", 3660, "--set", "aphid.plant_capacity=3",
        "--set", "immigration.counts=[500]", "--threads", 1]


def test_files_of_format_1_still_open(padi):
    """These files stay for good. With a later stream version, only the past must be the same."""
    table = (STORED / "version-1.csv").read_text()
    assert padi("resume", STORED / "version-1.checkpoint").stdout == table
    assert padi(*RUN).stdout == table
    assert 'weather.unit = "C"' in padi.refusal(
        "resume", STORED / "version-1.checkpoint", "--weather", "next.csv")


def test_a_checkpoint_of_format_2_still_opens(padi):
    """It has a crop, winged nymphs, a trap, a boundary and a zone."""
    resumed = padi("resume", STORED / "version-2.checkpoint")
    assert resumed.stdout == (STORED / "version-2.csv").read_text()


def test_a_resume_from_every_day_is_the_unbroken_run(padi, tmp_path):
    whole = padi(*RUN).stdout
    layouts = ["linked-list", "structure-of-arrays", "packed-columns", "cohorts"]
    for index, row in enumerate(padi.rows(whole)):
        padi(*RUN, "--until", row["day"], "--checkpoint", "c")
        saved = (tmp_path / "c").read_bytes()
        resumed = padi("resume", "c", "--layout", layouts[index % 4], "--threads", 1 + index % 3)
        assert resumed.stdout == whole
        assert (tmp_path / "c").read_bytes() == saved


def test_a_resume_needs_no_weather_file_and_can_be_saved_again(padi, tmp_path):
    weather = tmp_path / "w.csv"
    rows = "".join(f"2024-05-{day:02},{day / 3}\n" for day in range(1, 32))
    weather.write_text("date,temperature\n" + rows)
    run = ["run", "--side", 50, "--weather", weather, "--start", "2024-05-01"]
    whole = padi(*run).stdout
    padi(*run, "--until", "2024-05-10", "--checkpoint", "a")
    weather.unlink()
    padi("resume", "a", "--until", "2024-05-20", "--checkpoint", "b")
    assert padi("resume", "b").stdout == whole


@pytest.mark.parametrize("change", [["--seed", 2], ["--set", "spray=[{day=90, kill=0.5}]"],
                                    ["--set", "weather.temperature=12"]])
def test_a_change_gives_the_same_past_and_a_new_future(padi, change):
    whole = padi.table("run", "--side", 80)
    padi("run", "--side", 80, "--until", 89, "--checkpoint", "c")
    changed = padi.table("resume", "c", *change)
    assert changed[:20] == whole[:20]
    assert changed[20] != whole[20]


def test_a_finished_run_can_be_lengthened(padi):
    padi("run", "--side", 50, "--checkpoint", "c")
    longer = padi("run", "--side", 50, "--days", 35).stdout
    assert padi("resume", "c", "--days", 35).stdout == longer


@pytest.mark.parametrize("change, message", [
    (["--side", 31], "field.width is fixed for a run"),
    (["--set", "field.tile=8"], "field.tile is fixed"),
    (["--set", "field.row_spacing=1"], "field.row_spacing is fixed"),
    (["--set", "virus.aphid_incubation_days=9"], "virus.aphid_incubation_days is fixed"),
    (["--set", "model=seabass"], "model is fixed"),
    (["--set", "model='seabass' # not bydv"], "model is fixed"),
    (["--start", 5], "season.start is fixed"),
    (["--days", 3], "season.days = 3 is out of range"),
    (["--until", 71], "has passed"),
])
def test_what_is_fixed_is_refused(padi, change, message):
    padi("run", "--side", 30, "--until", 80, "--checkpoint", "c")
    assert message in padi.refusal("resume", "c", *change)


def test_a_damaged_checkpoint_is_refused(padi, tmp_path):
    good = (STORED / "version-1.checkpoint").read_bytes()
    flipped = [good[:at] + bytes([good[at] ^ 4]) + good[at + 1:]
               for at in (3, 9, 200, len(good) - 20)]
    for bad in [b"", good[:100], good[:-1], good + b"\n", *flipped]:
        (tmp_path / "c").write_bytes(bad)
        assert "checkpoint" in padi.refusal("resume", "c").removeprefix("padi: cannot resume c")


def test_a_full_disk_fails_and_leaves_the_last_checkpoint(padi, tmp_path):
    padi("run", "--side", 100, "--until", 70, "--checkpoint", "c")
    good = (tmp_path / "c").read_bytes()

    def limit():
        resource.setrlimit(resource.RLIMIT_FSIZE, (10_000, 10_000))
    result = padi("run", "--side", 100, "--checkpoint", "c", preexec_fn=limit, status=1)
    assert "cannot save the checkpoint" in result.stderr
    assert [(path.name, path.read_bytes()) for path in tmp_path.iterdir()] == [("c", good)]
    assert "No space left" in padi("run", "--side", 9, "--checkpoint", "/dev/full", status=1).stderr


def test_a_bad_place_is_refused_before_the_run(padi, tmp_path):
    (tmp_path / "notes").write_text("mine")
    assert "no checkpoint" in padi.refusal("run", "--checkpoint", "notes")
    assert "cannot write" in padi.refusal("run", "--checkpoint", "absent/c")
    assert "folder" in padi.refusal("run", "--checkpoint", ".")
    assert (tmp_path / "notes").read_text() == "mine"


@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGTERM, signal.SIGHUP])
def test_a_signal_stops_at_the_end_of_a_day_and_saves(padi, tmp_path, stop):
    # The table is longer than a pipe holds, so the run cannot end before the signal.
    with subprocess.Popen(padi.command(*LONG, "--checkpoint", "c"), cwd=tmp_path, text=True,
                          stdout=subprocess.PIPE, stderr=subprocess.DEVNULL,
                          preexec_fn=lambda: signal.signal(stop, signal.SIG_DFL)) as run:
        table = run.stdout.readline() + run.stdout.readline()
        run.send_signal(stop)
        table += run.stdout.read()
    assert run.returncode == 130
    until = ["--until", padi.rows(table)[-1]["day"] + 5]
    resumed = padi("resume", "c", *until).stdout
    assert resumed.startswith(table)
    assert resumed == padi(*LONG, *until).stdout


def test_a_kill_while_saving_leaves_the_last_good_checkpoint(padi, tmp_path):
    command = padi.command(*LONG, "--checkpoint", "c", "--checkpoint-every", 1)
    with subprocess.Popen(command, cwd=tmp_path, stdout=subprocess.DEVNULL) as run:
        draft = tmp_path / f"c.{run.pid}.part"
        while run.poll() is None:
            if (tmp_path / "c").exists() and draft.exists():
                run.send_signal(signal.SIGSTOP)
                time.sleep(0.05)
                run.send_signal(signal.SIGKILL if draft.exists() else signal.SIGCONT)
    assert run.returncode == -signal.SIGKILL and draft.exists()
    assert padi("resume", "c", "--until", 1000).stdout == padi(*LONG, "--until", 1000).stdout


def test_a_resume_into_its_own_folder_keeps_what_it_cannot_make_again(padi, tmp_path):
    run = ["run", "--side", 40, "--out", "r", "--rasters", 75, "--checkpoint", "r/c"]
    padi(*run, "--until", 80)
    assert len(padi.table("run", "r/run.toml")) == 11
    raster = (tmp_path / "r/plants_75.npy").read_bytes()
    padi("resume", "r/c", "--out", "r", "--rasters", 90)
    assert (tmp_path / "r/daily.csv").read_text() == padi("run", "--side", 40).stdout
    timing = padi.rows((tmp_path / "r/timing.csv").read_text())
    assert [row["day"] for row in timing] == list(range(70, 101))
    # Now the folder holds days beyond the checkpoint, which only --force gives up.
    assert "--force" in padi.refusal("resume", "r/c", "--out", "r", "--seed", 2)
    padi("resume", "r/c", "--out", "r", "--seed", 2, "--force")
    assert (tmp_path / "r/plants_75.npy").read_bytes() == raster
    assert not (tmp_path / "r/plants_90.npy").exists()


def test_a_new_weather_file_need_only_cover_the_future(padi, tmp_path):
    padi("run", "--side", 30, "--start", "2024-05-01", "--days", 2, "--checkpoint", "c")
    (tmp_path / "w.csv").write_text("date,temperature\n2024-05-03,14\n2024-05-04,15\n")
    rows = padi.table("resume", "c", "--days", 4, "--weather", "w.csv")
    assert [row["temperature"] for row in rows] == [10, 10, 14, 15]


def test_a_resume_says_which_spray_a_new_list_cancels(padi):
    padi("run", "--side", 30, "--set", "spray=[{day=90, kill=1}]", "--until", 80,
         "--checkpoint", "c")
    assert "day 90 is cancelled" in padi("resume", "c", "--set", "spray=[{day=95, kill=1}]").stderr


def test_new_immigrants_on_a_resume_are_forecast_as_they_are(padi):
    padi("run", "--side", 100, "--until", 90, "--checkpoint", "c")
    resume = ["resume", "c", "--set", f"immigration.counts={[1] + [0] * 21 + [20_000]}"]
    assert padi.table(*resume, "--memory", "5MB")[-1]["aphids"] > 100_000
    assert "cannot fit" in padi.refusal(*resume, "--memory", "0.4MB")


def test_a_crowded_resume_forecasts_no_immigrants_on_the_days_done(padi):
    padi("run", "--side", 100, "--set", "aphid.plant_capacity=50", "--until", 90,
         "--checkpoint", "c")
    late = padi("resume", "c", "--set", "immigration.per_plant_per_day=100", "--memory", "5MB")
    assert late.stdout == padi("resume", "c").stdout


def test_a_closed_pipe_still_saves_the_run(padi, tmp_path):
    with subprocess.Popen(padi.command(*LONG, "--checkpoint", "c"), cwd=tmp_path,
                          stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as run:
        run.stdout.readline()
        run.stdout.close()
    assert run.returncode == 1
    assert padi("resume", "c", "--until", 1500).stdout == padi(*LONG, "--until", 1500).stdout


def test_a_weather_file_on_a_resume_is_never_silently_read_another_way(padi, tmp_path):
    rows = "".join(f"2024-05-{day:02},{day},{day + 9}\n" for day in range(1, 9))
    (tmp_path / "w.csv").write_text("date,soil,temperature\n" + rows)
    weather = ["--weather", "w.csv", "--set", "weather.column=soil"]
    run = ["run", "--side", 30, "--start", "2024-05-01", *weather]
    padi(*run, "--days", 4, "--until", "2024-05-02", "--checkpoint", "first")
    padi("resume", "first", "--checkpoint", "c")
    longer = ["resume", "c", "--days", 6, "--weather", "w.csv"]
    assert 'was read with weather.column = "soil"' in padi.refusal(*longer)
    assert padi(*longer, *weather).stdout == padi(*run, "--days", 6).stdout
    other = padi.table(*longer, "--set", "weather.column=none")
    assert [row["temperature"] for row in other] == [1, 2, 3, 4, 14, 15]


def test_a_checkpoint_never_replaces_an_input_and_its_refusal_leaves_no_folder(padi, tmp_path):
    inputs = {"my.toml": "season.days = 1\n", "w.csv": "date,temperature\n2024-05-03,14\n"}
    for name, text in inputs.items():
        (tmp_path / name).write_text(text)
    for name in inputs:
        assert "would be lost" in padi.refusal(
            "run", "my.toml", "--weather", "w.csv", "--start", "2024-05-03", "--out", "new",
            "--checkpoint", f"./{name}", "--force")
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == inputs


@pytest.mark.parametrize("change, notice", [
    (["immigration.counts=[500, 500]"], "the first 16 days has no effect"),
    (["spray_rule.kill=0.9", "spray_rule.base=9"], "added above 3 °C"),
    (["spray.1.kill=0.9"], "day 84 cannot act on the days already done"),
])
def test_a_resume_says_what_comes_too_late(padi, change, notice):
    padi("run", "--side", 30, "--set", "spray=[{day=84, kill=0.5, days=5}]", "--until", 85,
         "--checkpoint", "c")
    said = padi("resume", "c", *(f"--set={setting}" for setting in change)).stderr
    assert notice in said and said.count("\n") == 1


def test_a_resume_says_when_one_of_two_sprays_on_a_day_is_cancelled(padi):
    west, east = (f"{{day=85, kill=0.5, area=[{x}, 0, {x + 9}, 9]}}" for x in (0, 9))
    padi("run", "--side", 30, "--set", f"spray=[{west}, {east}]", "--until", 80,
         "--checkpoint", "c")
    assert padi("resume", "c", "--set", f"spray=[{west}]").stderr.count("is cancelled") == 1


def test_a_checkpoint_may_lie_in_or_above_a_new_folder_but_not_be_it(padi, tmp_path):
    run = ["run", "--side", 9, "--out", "a/b/", "--checkpoint"]
    for folder in ("a", "a/b"):
        assert "it is a folder" in padi.refusal(*run, folder)
    assert not (tmp_path / "a").exists()
    padi(*run, "a/c")
    assert padi("resume", "a/c").stdout == (tmp_path / "a/b/daily.csv").read_text()


@pytest.mark.parametrize("first, change, cause", [
    (["--until", 80], "immigration.infective_fraction=1", "no more aphids arrive"),
    (["--until", 80], "immigration.age=0.1", "no more aphids arrive"),
    (["--until", 80, "--set", "spray=[{day=76, kill=1}]"], "aphid.survival=0.5", "no aphid"),
    ([], "dispersal.move_probability=0.5", "the season has ended"),
    ([], "seed=2", "the season has ended"),
])
def test_a_resume_says_which_setting_has_nothing_left_to_act_on(padi, first, change, cause):
    padi("run", "--side", 30, *first, "--checkpoint", "c")
    unchanged, changed = padi("resume", "c"), padi("resume", "c", "--set", change)
    assert changed.stdout == unchanged.stdout and unchanged.stderr == ""
    assert f"{change.split('=')[0]} has no effect" in changed.stderr and cause in changed.stderr


def test_a_setting_that_comes_in_time_gets_no_notice(padi):
    padi("run", "--side", 30, "--until", 71, "--checkpoint", "early")
    assert padi("resume", "early", "--set", "immigration.infective_fraction=1").stderr == ""
    padi("run", "--side", 30, "--checkpoint", "ended")
    assert padi("resume", "ended", "--days", 35, "--seed", 2).stderr == ""


def test_a_resume_of_a_hosts_checkpoint_says_what_to_do(padi):
    assert "padi::Checkpoint" in padi.refusal("resume", STORED / "library-1.checkpoint")
