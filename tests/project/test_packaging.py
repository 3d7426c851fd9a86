"""Installing from a wheel, an sdist, a git URL and CMake. Each compiles the library again.

They need a package index for the build tools, and take minutes: select them with `-m packaging`.
"""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from places import ROOT

pytestmark = pytest.mark.packaging


def output_of(*command, **options):
    return subprocess.check_output(command, text=True, **options)


@pytest.fixture(scope="module")
def checkout(tmp_path_factory):
    """A fresh repository of the files that git would take."""
    folder = tmp_path_factory.mktemp("checkout")
    for name in output_of("git", "ls-files", "-co", "--exclude-standard", cwd=ROOT).splitlines():
        if (ROOT / name).exists():
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(ROOT / name, folder / name)
    author = ("-c", "user.name=tests", "-c", "user.email=tests@example.invalid")
    for step in (("init", "-q"), ("add", "."), (*author, "commit", "-qm", "Snapshot")):
        output_of("git", *step, cwd=folder)
    return folder


@pytest.fixture(autouse=True)
def _compile_quickly(monkeypatch):
    monkeypatch.setenv("CFLAGS", "-O0")


def build_distribution(kind, checkout, folder):
    output_of(sys.executable, "-m", "build", f"--{kind}", "-o", folder, checkout)
    return next(folder.iterdir())


@pytest.mark.parametrize("source", ["wheel", "sdist", "git"])
def test_installed_package_runs_the_main_job(source, checkout, tmp_path):
    package = (
        f"git+{checkout.as_uri()}"
        if source == "git"
        else build_distribution(source, checkout, tmp_path / "dist")
    )
    site = tmp_path / "site"
    output_of(
        sys.executable,
        "-m",
        "pip",
        "install",
        "-q",
        "--no-deps",
        "--no-cache-dir",
        "--target",
        site,
        package,
    )
    options = {"cwd": tmp_path, "env": os.environ | {"PYTHONPATH": str(site)}}
    where = "import cro_py; print(cro_py.library_path(), cro_py.get_include(), sep='\\n')"
    library, include = map(Path, output_of(sys.executable, "-c", where, **options).splitlines())
    assert library.parent == include.parent == site / "cro_py"
    assert (site / "cro_py" / "py.typed").exists()
    assert (include / "cro.f90").exists()
    assert "21.5" in output_of(
        site / "bin" / "cro", ROOT / "tests" / "data" / "blend.lp", **options
    )
    link = (library, f"-Wl,-rpath,{library.parent}", "-o", tmp_path / "plain")
    output_of("cc", f"-I{include}", ROOT / "examples" / "plain.c", *link)
    assert output_of(tmp_path / "plain").startswith("x = (1, 1)")


CONSUMER = """
cmake_minimum_required(VERSION 3.16)
project(consumer C CXX)
find_package(cro 0.1 REQUIRED)
add_executable(shared_c plain.c)
target_link_libraries(shared_c cro::cro)
add_executable(static_cpp main.cpp)
target_link_libraries(static_cpp cro::cro_static)
"""
MAIN_CPP = """
#define REAL_32
#include <cro_vertex.h>
#include <iostream>
int main() {
    const float g = 1, lower = 2, upper = 3;
    float x = 2.5, z = 0;
    int status;
    cro_find_vertex(nullptr, nullptr, nullptr, 1, 0, 0, nullptr, nullptr, nullptr, 0, nullptr,
                    nullptr, nullptr, &g, nullptr, nullptr, &lower, &upper, &x, nullptr, nullptr,
                    &z, &status, nullptr, nullptr);
    std::cout << x << ' ' << z << ' ' << status;
}
"""


def test_c_and_cpp_programs_build_against_the_cmake_install(checkout, tmp_path):
    cmake, prefix = (sys.executable, "-m", "cmake"), tmp_path / "prefix"
    compiler = f"-DCMAKE_C_COMPILER={shutil.which('clang') or 'cc'}"  # the wheels cover the other
    output_of(
        *cmake,
        "-S",
        checkout,
        "-B",
        tmp_path / "library",
        compiler,
        "-DCMAKE_INSTALL_LIBDIR=lib",
        "-DCMAKE_BUILD_TYPE=Debug",
    )
    output_of(*cmake, "--build", tmp_path / "library", "-j", "2")
    output_of(*cmake, "--install", tmp_path / "library", "--prefix", prefix)

    shutil.copy(ROOT / "examples" / "plain.c", tmp_path)
    (tmp_path / "CMakeLists.txt").write_text(CONSUMER)
    (tmp_path / "main.cpp").write_text(MAIN_CPP)
    output_of(*cmake, "-S", tmp_path, "-B", tmp_path / "out", f"-DCMAKE_PREFIX_PATH={prefix}")
    output_of(*cmake, "--build", tmp_path / "out")
    assert output_of(tmp_path / "out" / "shared_c").startswith("x = (1, 1)")
    assert output_of(tmp_path / "out" / "static_cpp") == "2 1 -1"

    environment = os.environ | {
        "PKG_CONFIG_PATH": str(prefix / "lib" / "pkgconfig"),
        "LD_LIBRARY_PATH": str(prefix / "lib"),
    }
    flags = output_of("pkg-config", "--cflags", "--libs", "cro", env=environment).split()
    output_of("cc", tmp_path / "plain.c", *flags, "-o", tmp_path / "plain")
    assert output_of(tmp_path / "plain", env=environment).startswith("x = (1, 1)")


def lowest_versions(*extras):
    project = pytest.importorskip("tomllib").loads((ROOT / "pyproject.toml").read_text())["project"]
    wanted = [*(r for extra in extras for r in project["optional-dependencies"][extra])]
    declared = wanted if extras == ("cvxpy",) else [*project["dependencies"], *wanted]
    return {re.sub(r">=([\d.]+)", r"==\1.*", requirement) for requirement in declared}


# The lowest CVXPY needs a newer NumPy and SciPy than we do, so it gets an environment of its own.
@pytest.mark.parametrize(
    ("extras", "tests"),
    [
        (
            ("clarabel", "highs", "osqp", "piqp", "qpsolvers"),
            ["python/test_adapters.py", "python/test_problem.py", "formats"],
        ),
        (("cvxpy",), ["python/test_cvxpy.py", "tools/test_cvxpy_by_name.py"]),
    ],
)
def test_the_lowest_declared_versions_work(extras, tests, tmp_path):
    install = sys.executable, "-m", "pip", "install", "-q", "--no-compile", "--target", tmp_path
    output_of(*install, *lowest_versions(*extras))
    run = sys.executable, "-m", "pytest", "-q", *(f"tests/{name}" for name in tests)
    assert " passed" in output_of(*run, cwd=ROOT, env=os.environ | {"PYTHONPATH": str(tmp_path)})
