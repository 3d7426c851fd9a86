"""Runs the C tests of every folder."""

import pytest
from c_tests import BUILDS, INTERNAL, LINKED, SUPPORT
from places import HELPERS, ROOT


def case(path, build):
    is_long = "_q" in build and path.stem in ("test_threads", "test_kept", "test_linalg")
    marks = [pytest.mark.long] if is_long else []
    return pytest.param(path, build, id=f"{path.stem}-{build}", marks=marks)


@pytest.mark.parametrize(
    ("source", "build"),
    [
        case(path, build)
        for path in LINKED
        for build in BUILDS
        if build != "_q" or path.stem not in ("test_threads", "test_kept")  # slow; _q_64 has them
    ],
)
def test_program(run_c, source, build):
    assert run_c(source, SUPPORT, flags=["-std=c11", f"-I{HELPERS}", *BUILDS[build]]) == ""


@pytest.mark.parametrize(
    ("source", "build"),
    [
        case(path, build)
        for path in INTERNAL
        for build in BUILDS
        if build == "plain" or (build, path.parent.name) == ("_q_64", "linalg")
    ],
)
def test_internals(run_c, source, build):
    flags = ["-Og", "-DCRO_CHECKED", f"-I{ROOT / 'csrc'}", f"-I{HELPERS}", *BUILDS[build]]
    assert run_c(source, SUPPORT, flags=flags) == ""
