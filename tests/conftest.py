import os
import shutil
import signal
import subprocess
from pathlib import Path

import pytest
from places import ROOT

import cro_py


@pytest.fixture(autouse=True, scope="session")
def _ctrl_c():
    """A shell's background job ignores SIGINT, and so would Python and all its children. With a
    handler here, a child starts with the default action, and Python then sets its own."""
    signal.signal(signal.SIGINT, signal.default_int_handler)


@pytest.fixture
def shared():
    """The folder of outside reference material, where there is one."""
    folder = ROOT.parent / "shared"
    if not folder.is_dir():
        pytest.skip("there is no ../shared")
    return folder


@pytest.fixture(scope="session")
def build_fortran(tmp_path_factory):
    """Compiles a program with the package's module and library, and returns its path."""
    if not shutil.which("gfortran"):
        pytest.skip("there is no gfortran")

    def build(source):
        folder, library = tmp_path_factory.mktemp("fortran"), cro_py.library_path()
        sources = Path(cro_py.get_include(), "cro.f90"), source
        link = library, f"-Wl,-rpath,{library.parent}", "-o", "program"
        subprocess.run(["gfortran", "-std=f2018", *sources, *link], check=True, cwd=folder)
        return folder / "program"

    return build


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
