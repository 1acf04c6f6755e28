"""The program on a machine that it shares, or that limits it."""

import os
import resource
import subprocess
import time
from pathlib import Path

import pytest

ENSEMBLE = ["ensemble", "--side", 300, "--replicates", 40]


def limit(kind, size):
    return lambda: resource.setrlimit(kind, (size, resource.getrlimit(kind)[1]))


def threads_of(padi, *arguments, **environment):
    """The cores that each thread may run on, once the experiment has finished some runs."""
    journal = padi.folder / "d/runs.journal"
    command = padi.command("ensemble", "--side", 200, "--replicates", 50_000, "--out", "d",
                           *arguments)
    with subprocess.Popen(command, cwd=padi.folder, env={**os.environ, **environment},
                          stderr=subprocess.DEVNULL) as run:
        try:
            while not (journal.exists() and journal.stat().st_size > 50_000):
                assert run.poll() is None
                time.sleep(0.005)
            return [os.sched_getaffinity(int(task.name))
                    for task in Path(f"/proc/{run.pid}/task").iterdir()]
        finally:
            run.terminate()


def test_one_thread_starts_no_other(padi):
    assert len(threads_of(padi, "--threads", 1)) == 1


def test_omp_num_threads_is_the_default(padi):
    assert len(threads_of(padi, OMP_NUM_THREADS="3,1")) == 1 + 3


@pytest.mark.parametrize("setting", [{"OMP_PLACES": "cores"}, {"OMP_PROC_BIND": "true"}])
def test_openmps_settings_bind_no_thread(padi, setting):
    assert threads_of(padi, "--threads", 2, **setting) == [os.sched_getaffinity(0)] * 3


def test_an_ensemble_runs_on_the_threads_that_fit_its_address_space(padi, unsanitised):
    result = padi(*ENSEMBLE, "--threads", 16, preexec_fn=limit(resource.RLIMIT_AS, 10**9))
    assert result.stdout == padi(*ENSEMBLE).stdout
    assert "of the 16 threads" in result.stderr


def test_large_stacks_do_not_stop_a_run(padi, unsanitised):
    run = ["run", "--side", 1000, "--set", "field.tile=64", "--threads", 64]
    table = padi(*run, env={**os.environ, "OMP_STACKSIZE": "512M"}).stdout
    assert padi(*run, preexec_fn=limit(resource.RLIMIT_STACK, 512 << 20)).stdout == table


BASS = ["--set", "model=seabass", "--set", "seabass.hosts=100", "--set", "seabass.steps=3",
        "--set", "seabass.lethal=10000", "--set", "seabass.classes=100", "--memory", "8MB"]


@pytest.mark.parametrize("command", [["run"], ["ensemble", "--replicates", 2]])
def test_a_sea_bass_report_leaves_out_a_limit_that_does_not_fit(padi, tmp_path, command):
    padi(*command, *BASS, "--out", "d")
    page = (tmp_path / "d/report.html").read_text()
    assert '"Deterministic"' not in page and "deterministic curves are left out" in page


def test_the_deterministic_simulators_refusal_names_what_counts(padi):
    limit_run = ["run", *BASS, "--set", "seabass.method=deterministic"]
    message = padi.refusal(*limit_run)
    assert "seabass.lethal" in message and "seabass.hosts" not in message
    padi(*limit_run, "--set", "seabass.lethal=1000")
