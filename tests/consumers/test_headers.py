"""padi's headers, as a compiler meets them. PADI_BUILD names a build, and CXX the compiler."""

import os
import subprocess
from concurrent.futures import ThreadPoolExecutor

import pytest
from commands import TOP, run

CXX = [os.environ.get("CXX", "c++"), "-std=c++20", f"-I{TOP}/include",
       f"-I{os.environ['PADI_BUILD']}/generated"]
WARNINGS = ["-Wall", "-Wextra", "-Wpedantic", "-Wconversion", "-Wshadow", "-Werror"]
HEADERS = sorted(str(path.relative_to(TOP / "include")) for path in (TOP / "include").rglob("*.hpp")
                 if not {"detail", "engine", "mpi.hpp"} & set(path.parts[len(TOP.parts):]))
# These modules take long to compile, and are reached through a few headers that the manual names.
SHARED = ("padi/scenario/", "padi/runner/", "padi/report/", "padi/files/", "padi/host/lib")


def test_each_public_header_compiles_alone():
    def check(header):
        run(*CXX, *WARNINGS, "-fsyntax-only", "-xc++", "-", input=f"#include <{header}>")
    alone = [header for header in HEADERS if not header.startswith(SHARED)]
    alone += ["padi/scenario/scenario.hpp", "padi/runner/runner.hpp"]
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        assert len(list(pool.map(check, alone))) > 30


def test_two_files_that_include_everything_link(tmp_path):
    includes = "".join(f"#include <{header}>\n" for header in HEADERS)
    use = "padi::detail::best_kernels() == nullptr"
    (tmp_path / "a.cpp").write_text(f"{includes}int other() {{ return {use}; }}")
    main = f"int other(); int main() {{ return other() + ({use}); }}"
    (tmp_path / "b.cpp").write_text(includes + main)
    run(*CXX, *WARNINGS, "-DPADI_HIGHWAY", "-fopenmp", "a.cpp", "b.cpp", "-lhwy", "-lz",
        cwd=tmp_path)
    run(tmp_path / "a.out")


@pytest.mark.parametrize("type_, concept, member", [
    ("Simulation<Wrong>", "AphidStorage", "push_back"),
    ("Simulation<PackedColumns, Wrong>", "DispersalKernel", "destination"),
    ("Simulation<PackedColumns, NearestNeighbour, Wrong>", "PlantState", "infected"),
])
def test_a_type_that_misses_a_concept_gives_a_short_error(type_, concept, member):
    source = ("#include <padi/simulation.hpp>\nusing namespace padi;\n"
              f"struct Wrong {{ Wrong(); Wrong(unsigned, int); int size() const; }};\n"
              f"{type_}* field;")
    errors = subprocess.run([*CXX, "-fsyntax-only", "-xc++", "-"], input=source, text=True,
                            capture_output=True).stderr
    assert concept in errors and member in errors
    assert len(errors.splitlines()) < 40


BOUND_HOST = """
#include <padi/detail/parallel.hpp>
#include <cstdio>
int main() {
    std::atomic<int> cores = 0;
    const auto look = [&](std::size_t) {
        cpu_set_t allowed;
        sched_getaffinity(0, sizeof allowed, &allowed);
        cores = CPU_COUNT(&allowed);
    };
    const padi::detail::Job job{1, look};
    while (cores == 0) std::this_thread::yield();
    std::printf("%d", cores.load());
}
"""


def test_a_hosts_openmp_does_not_bind_padis_threads_to_its_first_core(tmp_path):
    run(*CXX, "-fopenmp", "-xc++", "-", input=BOUND_HOST, cwd=tmp_path)
    cores = run(tmp_path / "a.out", env={**os.environ, "OMP_PROC_BIND": "true"})
    assert int(cores) == len(os.sched_getaffinity(0))
