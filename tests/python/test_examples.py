"""The examples, the docstrings, the stubs and the manual's page."""

import doctest
import inspect
import re
import runpy
import subprocess
import sys
from importlib import metadata

from conftest import BIN, TOP, output_of

import padi


def printed_by(*command):
    return subprocess.check_output(command, text=True)


def test_the_ladybirds_eat_what_those_of_the_cpp_example_do():
    ours = printed_by(sys.executable, TOP / "examples/python/ladybirds.py")
    assert ours == printed_by(BIN / "ladybirds")


def test_salibs_sobol_indices_agree_with_padis():
    table = runpy.run_path(TOP / "examples/python/sobol_with_salib.py")["side_by_side"]()
    margin = (table.salib_margin**2 + ((table.ci_high - table.ci_low) / 2) ** 2) ** 0.5
    assert len(table) == 6
    assert table.value.max() - table.value.min() > 3 * margin.max()  # so that they could differ
    assert ((table.salib - table.value).abs() < margin).all()


def test_the_manuals_code_runs():
    pages = (TOP / "README.md").read_text() + (TOP / "docs/python.md").read_text()
    blocks = re.findall(r"^```python\n(.*?)^```", pages, re.M | re.S)
    assert len(blocks) > 2
    assert output_of("\n".join([*blocks, "print('ended')"])).endswith("ended\n")


def test_all_that_is_public_has_a_docstring_whose_examples_hold():
    for name in padi.__all__:
        public = getattr(padi, name)
        assert public.__doc__, name
        for member, value in inspect.getmembers(public, lambda one: isinstance(one, property)
                                                or inspect.isfunction(one)):
            assert member.startswith("_") or value.__doc__, member
    for module in (padi, inspect.getmodule(padi.Simulation)):
        failed, tried = doctest.testmod(module)
        assert (failed, tried > 0) == (0, True)


def test_the_stubs_are_those_of_the_compiled_module():
    assert "Success" in printed_by(sys.executable, "-m", "mypy.stubtest", "padi._core",
                                   "--allowlist", TOP / "tests/python/stub_allowlist.txt")


def test_the_version_is_the_programs():
    assert padi.__version__ == metadata.version("padi")
    assert padi.__version__ in printed_by(BIN / "padi", "--version")
