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


def test_a_resume_from_every_day_is_the_unbroken_run(padi, tmp_path):
    whole = padi(*RUN).stdout
    layouts = ["linked-list", "structure-of-arrays", "packed-columns"]
    for index, row in enumerate(padi.rows(whole)):
        padi(*RUN, "--until", row["day"], "--checkpoint", "c")
        saved = (tmp_path / "c").read_bytes()
        resumed = padi("resume", "c", "--layout", layouts[index % 3], "--threads", 1 + index % 2)
        assert resumed.stdout == whole
        assert (tmp_path / "c").read_bytes() == saved


def test_a_resume_needs_no_weather_file_and_can_be_saved_again(padi, tmp_path):
    weather = tmp_path / "w.csv"
    weather.write_text("date,temperature\n" + "".join(f"2024-05-{d:02},{d / 3}\n" for d in range(1, 32)))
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
    assert padi("resume", "c", "--days", 35).stdout == padi("run", "--side", 50, "--days", 35).stdout


@pytest.mark.parametrize("change, message", [
    (["--side", 31], "field.width is fixed for a run"),
    (["--set", "field.tile=8"], "field.tile is fixed"),
    (["--set", "field.row_spacing=1"], "field.row_spacing is fixed"),
    (["--set", "virus.aphid_incubation_days=9"], "virus.aphid_incubation_days is fixed"),
    (["--start", 5], "season.start is fixed"),
    (["--days", 3], "season.days = 3 is out of range"),
    (["--until", 71], "has passed"),
])
def test_what_is_fixed_is_refused(padi, change, message):
    padi("run", "--side", 30, "--until", 80, "--checkpoint", "c")
    assert message in padi.refusal("resume", "c", *change)


def test_a_damaged_checkpoint_is_refused(padi, tmp_path):
    good = (STORED / "version-1.checkpoint").read_bytes()
    flipped = [good[:at] + bytes([good[at] ^ 4]) + good[at + 1:] for at in (3, 9, 200, len(good) - 20)]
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


@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_stops_at_the_end_of_a_day_and_saves(padi, tmp_path, stop):
    # The table is longer than a pipe holds, so the run cannot end before the signal.
    with subprocess.Popen(padi.command(*LONG, "--checkpoint", "c"), cwd=tmp_path, text=True,
                          stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as run:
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
