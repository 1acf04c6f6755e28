"""The package as a guest in its interpreter: signals, threads, processes and the terminal."""

import re
import signal
import threading
import time
from concurrent.futures import ThreadPoolExecutor

import pytest
from conftest import SMALL, interpreter, output_of

import padi

# Ten years of a crowded field take far longer than any test.
ENDLESS = {"field.width": 2000, "field.height": 2000, "season.days": 3660,
           "aphid.plant_capacity": 5}


@pytest.mark.parametrize("call", [
    f"padi.run({ENDLESS}, progress=True)",
    f"padi.ensemble({ENDLESS}, replicates=50, progress=True)",
    "padi.run(weather='pipe', progress=True)",  # it never gets as far as a day
])
def test_ctrl_c_stops_long_work_and_leaves_the_interpreter(call):
    process = interpreter(f"""
        import os, time, padi
        os.mkfifo("pipe")
        try:
            {call}
        except KeyboardInterrupt:
            for _ in range(100):
                before = time.process_time()
                time.sleep(0.2)
                if time.process_time() - before < 0.02:
                    print("idle after", len(padi.run({SMALL}).daily))
                    break
    """, preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL))
    try:
        assert "%" in process.stderr.read(35)
        process.send_signal(signal.SIGINT)
        assert process.communicate(timeout=60)[0] == "idle after 31\n"
        assert process.returncode == 0
    finally:
        process.kill()


def test_the_interpreter_may_end_while_a_run_goes_on():
    assert output_of(f"""
        import threading, time, padi
        threading.Thread(target=padi.run, args=[{ENDLESS}], daemon=True).start()
        time.sleep(0.5)
        print("ended")
    """) == "ended\n"


def test_progress_is_shown_only_when_wanted_and_then_wiped(capsys):
    settings = {"field.width": 5000, "field.height": 5000}
    padi.run(settings, threads=1)
    assert capsys.readouterr().err == ""
    padi.run(settings, threads=1, progress=True)
    shown = capsys.readouterr().err
    assert re.search(r"\d+ %  day \d+ of 31, [\d,]+ aphids", shown)
    assert re.search(r"\r +\r$", shown)


def test_no_handler_limit_or_locale_changes():
    assert output_of(f"""
        import locale, os, signal, pandas
        def state():
            status = open("/proc/self/status").read().splitlines()
            masks = [int(line.split()[1], 16) & 0x7FFFFFFF  # glibc has two of its own for threads
                     for line in status if line.startswith(("SigCgt", "SigIgn", "SigBlk"))]
            return (masks, list(map(signal.getsignal, signal.valid_signals())), dict(os.environ),
                    open("/proc/self/limits").read(), locale.setlocale(locale.LC_ALL))
        before = state()
        import padi
        padi.run({SMALL}, checkpoint="state").report()
        padi.ensemble({SMALL}, replicates=4)
        padi.Simulation.load("state").step()
        print(state() == before)
    """) == "True\n"


def test_workers_run_on_threads_after_a_fork():
    assert output_of("""
        import multiprocessing, os, padi
        def last(field):
            aphids = [field.step().aphids for _ in range(20)][-1]
            has_helper = len(os.listdir("/proc/self/task")) > 1
            return aphids, has_helper, padi.run(threads=2).daily.aphids[19]
        field = padi.Simulation(threads=2)
        expected = last(field.copy())
        with multiprocessing.get_context("fork").Pool(2) as pool:
            print(pool.map(last, [field] * 3) == [expected] * 3, expected[0] == expected[2])
    """) == "True True\n"


@pytest.mark.parametrize("work", ["run", "step"])
def test_other_threads_go_on_meanwhile(work):
    large = {"field.width": 6000, "field.height": 6000, "immigration.per_plant_per_day": 0.2,
             "season.days": 1}
    field = padi.Simulation(large, threads=1)
    moments, ended = [], threading.Event()

    def tick():
        while not ended.wait(0.001):
            moments.append(time.perf_counter())

    other = threading.Thread(target=tick)
    other.start()
    start = time.perf_counter()
    field.step() if work == "step" else padi.run(large, threads=1)
    quarter = (time.perf_counter() - start) / 4
    ended.set()
    other.join()
    assert any(start + quarter < moment < start + 3 * quarter for moment in moments)


def test_threads_may_share_a_field():
    shared, alone = padi.Simulation(), padi.Simulation()
    with ThreadPoolExecutor(4) as pool:
        days = pool.map(lambda _: (shared.step(), shared.aphids())[0], range(20))
    assert sorted(days, key=lambda day: day.day) == [alone.step() for _ in range(20)]


def test_the_vector_kernels_are_on():
    with open("/proc/cpuinfo") as processor:
        if " avx2 " not in processor.read():
            pytest.skip("it knows only x86's names")
    assert padi.Simulation(SMALL).vector_target in ("AVX2", "AVX3", "AVX3_DL")
