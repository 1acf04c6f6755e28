"""The README and the manual: their code is code that is compiled, and their commands run."""

import functools
import os
import re
import shutil
import subprocess
from pathlib import Path

import pytest

TOP = Path(__file__).resolve().parents[2]
PAGES = [TOP / "README.md", *sorted((TOP / "docs").glob("*.md"))]
BIN = Path(os.environ.get("PADI_BIN", "")).resolve()
each_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)

TESTED_ELSEWHERE = {  # by tests/consumers, tests/python and tests/r
    "embedding.md": ["cmake"], "own-layout.md": ["cmake", "bash"], "install.md": ["bash"],
    "python.md": ["python"], "r.md": ["r"], "README.md": ["python", "r"]}

# These keep a job of Open MPI on this machine, however few cores it has.
MPI = {"OMPI_ALLOW_RUN_AS_ROOT": "1", "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1", "OMPI_MCA_pml": "ob1",
       "OMPI_MCA_btl": "self,vader", "OMPI_MCA_oob_tcp_if_include": "lo",
       "OMPI_MCA_rmaps_base_oversubscribe": "1", "SLURM_CPUS_PER_TASK": "1"}
SRUN = """#!/bin/bash
# This stands in for Slurm's launcher.
while [[ $1 == --* ]]; do shift; done
exec mpirun -n 2 "$@"
"""


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text(), re.M | re.S)


def squeezed(code):
    return " ".join(code.split())


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(), re.M)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@each_page
def test_code_is_an_excerpt_of_a_compiled_file(page):
    sources = [squeezed(path.read_text()) for folder in ("examples", "include")
               for path in (TOP / folder).rglob("*.[ch]pp") if "node_modules" not in path.parts]
    for block in blocks(page, "cpp"):
        assert any(squeezed(block) in source for source in sources), block


@each_page
def test_commands_run(page, tmp_path):
    checkout = tmp_path / "padi"
    fronts = shutil.ignore_patterns("cli", "python", "r")
    shutil.copytree(TOP / "examples", checkout / "examples", ignore=fronts)
    (tmp_path / "srun").write_text(SRUN)
    (tmp_path / "srun").chmod(0o755)
    environment = {**os.environ, **MPI, "PATH": f"{BIN}:{tmp_path}:{os.environ['PATH']}"}
    for block in blocks(page, "sh"):
        if "padi-mpi" in block and not (BIN / "padi-mpi").exists():
            pytest.skip("padi-mpi was not built")
        result = subprocess.run(["bash", "-e", "-c", block], cwd=checkout, env=environment,
                                capture_output=True, text=True, stdin=subprocess.DEVNULL)
        assert result.returncode == 0, block + result.stderr


@each_page
def test_each_block_is_of_a_kind_that_some_test_takes(page):
    kinds = set(re.findall(r"^```(.*)\n(?s:.*?)^```", page.read_text(), re.M))
    assert kinds <= {"sh", "cpp", "toml", "text", *TESTED_ELSEWHERE.get(page.name, [])}


@functools.cache
def help_of(*command):
    return subprocess.check_output([BIN / "padi", *command, "--help"], text=True)


@each_page
def test_commands_in_prose_and_synopses_have_their_flags(page):
    prose = re.sub(r"```.*?```", "", page.read_text(), flags=re.S)
    synopses = re.split(r"\n(?=\S)", "".join(blocks(page, "text")))
    for text in [*re.findall(r"`([^`]+)`", prose), *synopses]:
        if command := re.match(r"padi +([a-z]+)\b", text):
            assert re.search(rf"^  {command[1]} ", help_of(), re.M), text
            for flag in re.findall(r"--[a-z-]+", text):
                assert re.search(rf"{flag}(?![a-z-])", help_of(command[1])), text


@each_page
def test_scripts_that_are_named_exist(page):
    for script in re.findall(r"(?<![\w/])(?:examples|tests|bench|docs|\.ci)/(?:\w+/)*run\b(?!\.)",
                             page.read_text()):
        assert os.access(TOP / script, os.X_OK), script


@each_page
def test_a_page_is_short(page):
    text = page.read_text()
    if page.name == "scenarios.md":
        text = re.sub(r"^\|.*", "", text, flags=re.M)
    assert len(text.split()) <= 2000


def test_the_contents_list_every_page_once():
    contents = (TOP / "docs/README.md").read_text()
    assert sorted(re.findall(r"^\| \[.*?\]\((.*?)\)", contents, re.M)) == [
        page.name for page in PAGES if page.name != "README.md"]


def test_the_page_on_formats_lists_every_stored_file():
    listed = re.findall(r"^\|.*\| ([^|]*`[^|]*) \|$",
                        (TOP / "docs/formats.md").read_text().split("## Limits")[0], re.M)
    assert {name.split("/")[0] for name in re.findall(r"`(.*?)`", " ".join(listed))} == {
        path.name for path in (TOP / "tests/cli/stored").iterdir() if path.suffix != ".csv"}


@each_page
def test_scenarios_are_accepted(page, tmp_path):
    for block in blocks(page, "toml"):
        (tmp_path / "s.toml").write_text(block)
        subprocess.run([BIN / "padi", "scenario", tmp_path / "s.toml"], check=True)


@each_page
def test_links_lead_somewhere(page):
    prose = re.sub(r"```.*?```", "", page.read_text(), flags=re.S)
    for link in re.findall(r"\]\((?!https?:)([^)]+)\)", prose):
        name, _, anchor = link.partition("#")
        target = page.parent / name if name else page
        assert target.exists(), link
        assert not anchor or anchor in anchors(target), link


def test_the_tables_of_keys_are_the_programs():
    page = (TOP / "docs/scenarios.md").read_text()
    for model, prefix in (("bydv", "|"), ("seabass", "| `seabass.")):
        table = subprocess.check_output(
            [BIN / "padi", "scenario", "--markdown", f"--set=model={model}"], text=True)
        assert "\n".join(line for line in table.splitlines() if line.startswith(prefix)) in page


def test_the_tables_of_presets_are_the_programs():
    page = (TOP / "docs/presets.md").read_text()
    for preset in ("winter-barley", "winter-wheat"):
        table = subprocess.check_output(
            [BIN / "padi", "scenario", "--markdown", "--preset", preset], text=True)
        assert all(line in page for line in table.splitlines())


@each_page
def test_no_measured_block_is_empty(page):
    assert not re.findall(r"<!-- measured:(\S+) -->\s*<!-- /measured -->", page.read_text())
