"""What the tests of the program share. PADI_BIN names the folder with the built programs."""

import csv
import io
import os
import subprocess
from pathlib import Path

import pytest


class Program:
    """Runs a built program in a folder of the test's own."""

    def __init__(self, name, folder):
        self.path = Path(os.environ["PADI_BIN"]).resolve() / name
        self.folder = folder

    def command(self, *arguments):
        return [str(self.path), *map(str, arguments)]

    def __call__(self, *arguments, status=0, **options):
        options = {"stdout": subprocess.PIPE, "timeout": 300, "cwd": self.folder, **options}
        result = subprocess.run(self.command(*arguments), stderr=subprocess.PIPE, check=False,
                                encoding="utf-8", errors="replace", **options)
        assert result.returncode == status, result.stderr
        return result

    def table(self, *arguments):
        """The rows that the command prints, with numbers as numbers."""
        return self.rows(self(*arguments).stdout)

    def refusal(self, *arguments):
        """The message of a command that must end with status 2 and print no table."""
        result = self(*arguments, status=2)
        assert result.stdout == ""
        return result.stderr

    @staticmethod
    def rows(text):
        return [{name: number_or_text(value) for name, value in row.items()}
                for row in csv.DictReader(io.StringIO(text))]


def number_or_text(value):
    for kind in (int, float):
        try:
            return kind(value)
        except ValueError:
            pass
    return value


@pytest.fixture
def padi(tmp_path):
    return Program("padi", tmp_path)


@pytest.fixture
def shared():
    """The folder of outside data, for the checks that are extras."""
    if not os.environ.get("PADI_SHARED"):
        pytest.skip("PADI_SHARED is not set")
    return Path(os.environ["PADI_SHARED"]).resolve()


@pytest.fixture
def unsanitised():
    """Skips a test that limits memory, or that is too long, if the programs have sanitizers."""
    if os.environ.get("PADI_SANITISED"):
        pytest.skip("the programs are built with sanitizers")
