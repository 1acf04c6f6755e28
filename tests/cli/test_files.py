"""padi removes and replaces only the files that it wrote, and reads what older releases stored."""

import os
import re
import shutil
from pathlib import Path

import pytest

STORED = Path(__file__).parent / "stored"
PLOT = ["--side", 12, "--set", "immigration.per_plant_per_day=0.1"]
OWN = ["aphids_2023.csv", "summary.csv", "compare.csv", "plants_99.npy", "daily.csv.part"]


def put(folder, names):
    folder.mkdir(exist_ok=True)
    for name in names:
        (folder / name).write_text("mine")


def kept(folder, names):
    return all((folder / name).read_text() == "mine" for name in names)


def test_a_resume_and_force_leave_the_users_files(padi, tmp_path):
    padi("run", *PLOT, "--until", 80, "--checkpoint", "c", "--out", "d", "--aphids", 79)
    put(tmp_path / "d", OWN)
    padi("resume", "c", "--out", "d")
    assert kept(tmp_path / "d", OWN) and (tmp_path / "d/aphids_79.csv").exists()
    padi("run", *PLOT, "--out", "d", "--force")
    assert kept(tmp_path / "d", OWN) and not (tmp_path / "d/aphids_79.csv").exists()
    put(tmp_path / "d", ["aphids_79.csv"])  # the name is free again
    padi("run", *PLOT, "--out", "d", "--force")
    assert kept(tmp_path / "d", ["aphids_79.csv"])


def test_files_that_padi_would_not_write_do_not_block_a_folder(padi, tmp_path):
    put(tmp_path / "d", OWN)
    padi("run", *PLOT, "--out", "d")
    assert kept(tmp_path / "d", OWN)


@pytest.mark.parametrize("command, name", [
    (["run"], "daily.csv"), (["run"], "report.html"), (["run", "--aphids", 80], "aphids_80.csv"),
    (["run", "--rasters", 80, "--raster-block", 2], "plants_infected_80.asc"),
    (["ensemble", "--replicates", 2], "summary.csv"),
    (["ensemble", "--replicates", 2], "runs.journal")])
def test_force_refuses_a_users_file_whose_name_is_needed(padi, tmp_path, command, name):
    put(tmp_path / "d", [name])
    message = padi.refusal(*command, *PLOT, "--out", "d", "--force")
    assert name in message and "did not write" in message
    assert os.listdir(tmp_path / "d") == [name] and kept(tmp_path / "d", [name])


def test_a_name_that_a_failed_command_never_wrote_is_not_padis(padi, tmp_path):
    crowd = ["ensemble", *PLOT, "--replicates", 2, "--days", 60, "--out", "d", "--force",
             "--set", "aphid.plant_capacity=1000"]
    padi(*crowd, "--memory", "0.03MB", "--threads", 1, status=1)
    put(tmp_path / "d", ["summary.csv"])
    assert "did not write" in padi.refusal(*crowd)


def test_a_folder_of_the_first_release_resumes_and_is_replaced(padi, tmp_path):
    out = Path(shutil.copytree(STORED / "run-1", tmp_path / "d"))
    put(out, [*OWN, "aphids_73.csv"])
    shutil.copy(STORED / "ensemble-1/replicates.csv", out)
    padi("resume", "d/state", "--out", "d")
    assert (out / "daily.csv").read_text() == padi("run", *PLOT, "--days", 10).stdout
    assert (out / "plants_72.npy").read_bytes() == (STORED / "run-1/plants_72.npy").read_bytes()
    padi("run", *PLOT, "--out", "d", "--force")
    assert kept(out, [*OWN, "aphids_73.csv"]) and (out / "replicates.csv").exists()
    assert not list(out.glob("*_72.*"))


def contents(path):
    """A file's bytes, but for the line of a run.toml that names the release that wrote it."""
    return re.sub(rb'(?m)^padi = "[0-9.]+"$', b"", path.read_bytes())


@pytest.mark.parametrize("folder, flags", [
    ("run-1", ["--rasters", 72, "--aphids", 72]), ("run-2", [])])
def test_a_stored_run_toml_gives_its_files(padi, tmp_path, folder, flags):
    padi("run", STORED / folder / "run.toml", *flags, "--out", "d")
    for path in (STORED / folder).iterdir():
        if path.name not in ("timing.csv", "report.html", "state", ".padi-files"):
            assert contents(tmp_path / "d" / path.name) == contents(path), path.name


def test_a_stored_list_of_files_tells_padis_from_the_users(padi, tmp_path):
    same, changed = (Path(shutil.copytree(STORED / "run-2", tmp_path / name)) for name in "ab")
    put(changed, ["zones.csv"])
    for out in (same, changed):
        padi("run", *PLOT, "--out", out, "--force")
    assert not (same / "zones.csv").exists() and kept(changed, ["zones.csv"])


@pytest.mark.parametrize("folder, runs, command", [
    ("ensemble-1", 3, ["ensemble", *PLOT, "--days", 3, "--replicates", 3]),
    ("sensitivity-1", 8, [
        "sensitivity", *PLOT, "--days", 6, "--weather", STORED / "weather.csv",
        "--start", "2021-03-09", "--set", "spray=[{day=70,kill=0.5}]", "--method", "morris",
        "--samples", 2, "--output", "aphids",
        "--vary", "season.start=64:71", "season.days=5:8", "aphid.plant_capacity=2:9"]),
    ("seabass-1", 11, [
        "sensitivity", "--set", "model=seabass", "--set", "seabass.hosts=50",
        "--set", "seabass.steps=4", "--weather", STORED / "weather.csv", "--method", "oat",
        "--replicates", 1, "--output", "recruited", "--vary", "seabass.steps"]),
    ("contrast-1", 4, ["contrast", *PLOT, "--days", 3, "--replicates", 2, "--output", "aphids",
                       "--across", "aphid.survival=0.5,1"]),
    ("fit-1", 33, ["fit", *PLOT, "--days", 3, "--observed", "counts.csv",
                   "--particles", 10, "--runs", 40, "--vary", "aphid.survival=0.5:1"])])
def test_a_stored_journal_is_picked_up(padi, tmp_path, folder, runs, command):
    shutil.copytree(STORED / folder, tmp_path / "old")
    shutil.copy(STORED / "counts.csv", tmp_path)
    assert f"picking up after {runs} finished runs" in padi(*command, "--out", "old").stderr
    padi(*command, "--out", "new", "--threads", 1)
    for path in (STORED / folder).glob("[a-z]*"):
        assert contents(tmp_path / "old" / path.name) == contents(path)
        if path.name != "runs.journal":  # whose runs are in the order in which they ended
            assert contents(tmp_path / "new" / path.name) == contents(path)


@pytest.mark.parametrize("closed", [(1, 2), (0, 1, 2), (2,)])
def test_closed_streams_do_not_send_messages_into_a_file(padi, tmp_path, closed):
    def close():
        for descriptor in closed:
            os.close(descriptor)
    run = ["run", *PLOT, "--set", "spray=[{day=5, kill=1}]"]  # which has a notice
    padi(*run, "--out", "d", preexec_fn=close)
    assert (tmp_path / "d/daily.csv").read_text() == padi(*run).stdout
    assert not any(b"padi: " in path.read_bytes() for path in (tmp_path / "d").glob("*.csv*"))
    padi(*run, preexec_fn=close, status=int(1 in closed))


def test_a_latin_1_file_name_leaves_the_report_in_utf_8(padi, tmp_path):
    name = os.fsdecode(b"m\xe9t\xe9o.csv")
    shutil.copy(STORED / "weather.csv", tmp_path / name)
    padi("run", *PLOT, "--days", 3, "--weather", name, "--out", "d")
    assert "météo.csv" in (tmp_path / "d/report.html").read_bytes().decode("utf-8")


@pytest.mark.parametrize("name", ["run.toml", "report.html", "daily.csv"])
def test_a_file_of_padis_that_the_user_changed_is_the_users(padi, tmp_path, name):
    padi("run", *PLOT, "--until", 80, "--checkpoint", "c", "--out", "d", "--aphids", 80, "--force")
    texts = {}
    for changed in (tmp_path / "d" / name, tmp_path / "d/aphids_80.csv"):
        texts[changed] = changed.read_text() + "# checked\n"
        changed.write_text(texts[changed])
    assert name in padi.refusal("resume", "c", "--out", "d")
    assert name in padi.refusal("run", *PLOT, "--out", "d", "--force")
    assert all(path.read_text() == text for path, text in texts.items())
    (tmp_path / "d" / name).rename(tmp_path / "moved")
    padi("run", *PLOT, "--out", "d", "--force")
    assert (tmp_path / "d/aphids_80.csv").read_text().endswith("# checked\n")


def test_an_edited_run_toml_is_run_again_in_its_folder(padi, tmp_path):
    padi("run", *PLOT, "--out", "d")
    scenario = tmp_path / "d/run.toml"
    scenario.write_text(scenario.read_text().replace("seed = 1", "seed = 2"))
    padi("run", "d/run.toml", "--out", "d", "--force")
    assert (tmp_path / "d/daily.csv").read_text() == padi("run", *PLOT, "--seed", 2).stdout


def test_a_first_release_folder_needs_no_run_toml_and_keeps_copies_of_other_days(padi, tmp_path):
    out = Path(shutil.copytree(STORED / "run-1", tmp_path / "d"))
    (out / "run.toml").unlink()
    copies = {"aphids_72.csv": "aphids_2023.csv", "plants_72.asc": "plants_2023.asc"}
    for source, copy in copies.items():
        shutil.copy(out / source, out / copy)
    padi("resume", "d/state", "--out", "d")
    assert all((out / copy).exists() for copy in copies.values())
