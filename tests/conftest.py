import os
import subprocess
from pathlib import Path

import pytest

import cro_py

ROOT = Path(__file__).parents[1]


@pytest.fixture
def shared():
    """The folder of outside reference material, where there is one."""
    folder = ROOT.parent / "shared"
    if not folder.is_dir():
        pytest.skip("there is no ../shared")
    return folder


@pytest.fixture
def run_c(tmp_path):
    """Compiles sources against the package's library and headers, runs them, returns the output."""

    def run(*sources, flags=(), compiler=None, arguments=()):
        library, program = cro_py.library_path(), tmp_path / "program"
        command = [
            compiler or os.environ.get("CC", "cc"),
            *flags,
            f"-I{cro_py.get_include()}",
            *sources,
        ]
        link = [library, f"-Wl,-rpath,{library.parent}", "-lm", "-pthread", "-o", program]
        subprocess.run([*command, *link], check=True)
        return subprocess.run(
            [program, *arguments], check=True, stdout=subprocess.PIPE, text=True
        ).stdout

    return run
