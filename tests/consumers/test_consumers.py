"""The manual's CMake projects, built as a user builds them. PADI_BUILD names a finished build."""

import os
import re
import shutil
from pathlib import Path

from commands import TOP, run

# These lines follow a project's own.
CHECKS = """
add_executable(fast main.cpp)
target_link_libraries(fast PRIVATE padi::fast)
add_executable(scenario EXCLUDE_FROM_ALL "{top}/examples/run_scenario.cpp")
target_link_libraries(scenario PRIVATE padi::scenarios)
if(CMAKE_BUILD_TYPE OR TARGET padi_program OR TARGET test_simulation)
  message(FATAL_ERROR "padi set a build type, or added its programs")
endif()
"""
MAIN = """
#include <padi/simulation.hpp>
#include <cstdio>
int main() {
    padi::Simulation<> field{padi::Parameters{}};
    std::printf("%d %d", int(field.step(10.0).immigrants), int(field.vector_target().size() > 0));
}
"""


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", (TOP / "docs" / page).read_text(), re.M | re.S)


def copy_checkout(folder):
    shutil.copytree(TOP, folder, symlinks=True,
                    ignore=shutil.ignore_patterns(".git", "build", "results", "node_modules"))


def build_own_project(folder, way, *options):
    [project] = [block for block in blocks("embedding.md", "cmake") if way in block]
    (folder / "CMakeLists.txt").write_text(project + CHECKS.format(top=TOP))
    (folder / "main.cpp").write_text(MAIN)
    run("cmake", "-S", folder, "-B", folder / "b", "-GNinja", *options)
    for program, fast in (("my_model", False), ("fast", True)):
        commands = run("cmake", "--build", folder / "b", "--verbose", "--target", program)
        assert " -Wall" not in commands
        assert ("-fopenmp" in commands) == fast
        assert run(folder / "b" / program) == f"2000 {int(fast)}"


def check_scenarios(folder):
    """A host prints the bytes of the program, and writes a report, for both models."""
    run("cmake", "--build", folder / "b", "--target", "scenario")
    for name in ("autumn.toml", "seabass.toml"):
        scenario = TOP / "examples/scenarios" / name
        table = run(Path(os.environ["PADI_BIN"]) / "padi", "run", scenario, "--seed", 2)
        assert run(folder / "b/scenario", scenario, folder / "page.html") == table
        assert '"kind":"curves"' in (folder / "page.html").read_text()


def test_find_package_after_the_install_has_moved(tmp_path):
    run("cmake", "--install", os.environ["PADI_BUILD"], "--prefix", tmp_path / "first")
    (tmp_path / "first").rename(tmp_path / "moved")
    assert run(tmp_path / "moved/bin/padi", "--version").startswith("padi 1.")
    manual = tmp_path / "moved/share/doc/padi/docs"
    links = {link for page in manual.glob("*.md")
             for link in re.findall(r"\]\((\.\./[^)#]+)", page.read_text())}
    assert links and [link for link in links if not (manual / link).exists()] == []
    build_own_project(tmp_path, "find_package", f"-DCMAKE_PREFIX_PATH={tmp_path}/moved")
    check_scenarios(tmp_path)
    (tmp_path / "CMakeLists.txt").write_text(
        "cmake_minimum_required(VERSION 3.21)\nproject(own CXX)\n"
        "find_package(padi 1.0 REQUIRED COMPONENTS fast)\n")
    run("cmake", tmp_path / "b")


def test_add_subdirectory(tmp_path):
    (tmp_path / "padi").symlink_to(TOP)
    build_own_project(tmp_path, "add_subdirectory")


def test_fetch_content_without_mpi(tmp_path):
    copy_checkout(tmp_path / "padi")
    for arguments in (["init", "-b", "main"], ["add", "."], ["commit", "-m", "padi"]):
        run("git", "-c", "user.name=test", "-c", "user.email=test@example.org", *arguments,
            cwd=tmp_path / "padi")
    build_own_project(tmp_path, "FetchContent", "-DCMAKE_DISABLE_FIND_PACKAGE_MPI=ON")
    check_scenarios(tmp_path)


def test_a_layout_of_ones_own(tmp_path):
    """It follows the page's steps, but without optimisation, which saves minutes."""
    copy_checkout(tmp_path / "padi")
    run("bash", "-ec", *blocks("own-layout.md", "sh"), cwd=tmp_path / "padi")
    (tmp_path / "my-layout/CMakeLists.txt").write_text(*blocks("own-layout.md", "cmake"))
    printed = run("bash", "-ec", "".join(blocks("own-layout.md", "bash")), cwd=tmp_path / "padi",
                  env={**os.environ, "CMAKE_BUILD_TYPE": "None"})
    assert re.search("keeps its contract.*deque .*All reached the same state", printed, re.S)
    assert "not optimised" in printed and printed.endswith("No rule is broken.\n")


def test_installing_and_packaging(tmp_path):
    (tmp_path / "build").mkdir()
    (tmp_path / "build/program").symlink_to(os.environ["PADI_BUILD"])
    run("bash", "-ec", *blocks("install.md", "bash"), cwd=tmp_path,
        env={**os.environ, "HOME": str(tmp_path)})
    assert run(tmp_path / ".local/bin/padi", "--version").startswith("padi 1.")
    [archive] = (tmp_path / "build/packages").glob("*.tar.gz")
    names = run("tar", "-tzf", archive).splitlines()
    for name in ("bin/padi", "docs/install.md", "examples/first_field.cpp", "padi/padi.hpp"):
        assert any(path.endswith(name) for path in names), name
