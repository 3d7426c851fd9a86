"""The C tests and the conformance cases on other platforms: `make test-portable`."""

import os
import subprocess
import zipfile
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass

import pytest
from c_tests import INTERNAL, LINKED, SUPPORT, builds_on
from conformance import run as suite
from places import HELPERS, ROOT

pytestmark = pytest.mark.portable


@dataclass
class Platform:
    machine: str
    compiler: tuple[str, ...]
    emulator: tuple[str, ...]
    library: str = "libcro.so"
    ending: str = ""


PLATFORMS = {
    "arm": Platform(
        "aarch64", ("aarch64-linux-gnu-gcc",), ("qemu-aarch64", "-L", "/usr/aarch64-linux-gnu")
    ),
    "windows": Platform("x86_64", ("x86_64-w64-mingw32-gcc",), ("wine",), "cro.dll", ".exe"),
    # As with MSVC and on Apple's ARM.
    "short_long_double": Platform("x86_64", ("gcc", "-mlong-double-64"), ()),
}


class Target:
    def __init__(self, platform, folder):
        self.platform, self.folder, self.library = platform, folder, folder / platform.library
        sources = sorted((ROOT / "csrc" / "builds").glob("*.c"))
        objects = [folder / f"{source.stem}.o" for source in sources]
        strict = "-O1", "-fPIC", "-Wall", "-Wextra", "-Werror", "-c"
        with ThreadPoolExecutor(os.cpu_count()) as pool:
            list(pool.map(lambda source, to: self.compile(to, *strict, source), sources, objects))
        self.compile(self.library, "-shared", *objects, "-lm")

    def compile(self, output, *arguments):
        includes = (f"-I{folder}" for folder in (ROOT / "include", ROOT / "csrc", HELPERS))
        subprocess.run([*self.platform.compiler, *includes, *arguments, "-o", output], check=True)

    def program(self, name, *arguments):
        """The command that runs it."""
        path = self.folder / (name + self.platform.ending)
        threads = ("-static", "-pthread") if self.platform.ending else ("-pthread",)
        self.compile(path, *arguments, "-lm", *threads)
        return [*self.platform.emulator, path]


@pytest.fixture(scope="module", params=PLATFORMS)
def target(request, tmp_path_factory):
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("WINEDEBUG", "-all")
        patch.setenv("WINEPREFIX", str(ROOT / "build" / "wine"))
        compiler = PLATFORMS[request.param].compiler  # a MinGW install has its runtime on the path
        runtime = subprocess.check_output([*compiler, "-print-libgcc-file-name"], text=True)
        patch.setenv("WINEPATH", os.path.dirname(runtime))
        (ROOT / "build").mkdir(exist_ok=True)
        yield Target(PLATFORMS[request.param], tmp_path_factory.mktemp(request.param))


@pytest.mark.parametrize("source", LINKED, ids=lambda path: path.stem)
def test_program_in_every_build(target, source):
    for build, flags in builds_on(target.platform.machine).items():
        command = target.program(source.stem, *flags, source, SUPPORT, target.library)
        assert subprocess.run(command).returncode == 0, build


@pytest.mark.parametrize("source", INTERNAL, ids=lambda path: path.stem)
def test_internals(target, source):
    assert subprocess.run(target.program(source.stem, "-O2", source, SUPPORT)).returncode == 0


def conformance_faults(target, library):
    driver = target.program("driver", suite.HERE / "driver.c")
    cases = suite.load_cases().items()
    found = {n: suite.faults(c, suite.through_driver(driver, library, c)) for n, c in cases}
    return {name: faults for name, faults in found.items() if faults}


def test_conformance(target):
    assert conformance_faults(target, target.library) == {}


def test_conformance_of_the_library_in_a_wheel(target, tmp_path):
    machine = {"cro.dll": "win_amd64"}.get(target.library.name, f"linux*_{target.platform.machine}")
    wheels = list((ROOT / "dist").glob(f"*{machine}.whl"))
    if not wheels:
        pytest.skip("`make wheels` has not been run")
    with zipfile.ZipFile(wheels[0]) as wheel:
        library = wheel.extract(f"cro_py/{target.library.name}", tmp_path)
    assert conformance_faults(target, library) == {}
