"""Builds libcro as a plain shared library inside the package, with its headers beside it."""

import os
import shutil
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from setuptools import Extension, setup
from setuptools.command.bdist_wheel import bdist_wheel
from setuptools.command.build_ext import build_ext
from setuptools.errors import CompileError

# tools/build_wheels.py sets these two, for a library that it has built for another platform.
# The Makefile asks for none, with "later".
PREBUILT, PLATFORM = os.environ.get("CRO_LIBRARY"), os.environ.get("CRO_PLATFORM")
BUILDS = sorted(map(str, Path("csrc/builds").glob("*.c")))
NATIVE = {"win32": "cro.dll", "darwin": "libcro.dylib"}.get(sys.platform, "libcro.so")
LIBRARY = Path(PREBUILT or NATIVE).name
FLAGS = Path("csrc/builds/flags.txt").read_text().split()
OPTIONAL_FLAGS = Path("csrc/builds/optional_flags.txt").read_text().split()
# -O3 takes three times as long to compile as -O1. Only the double builds are worth that, and
# quadruple precision spends its time in the compiler's own arithmetic routines anyway.
LEVEL_OF_PRECISION = {"double": "-O3", "float": "-O1", "quad": "-Og"}
LEVELS = [flag for flag in os.environ.get("CFLAGS", "").split() if flag == "-O0"]  # for debugging


class BuildLibrary(build_ext):
    def get_ext_filename(self, fullname: str) -> str:
        return os.path.join(*fullname.split(".")[:-1], LIBRARY)

    def build_extension(self, ext: Extension) -> None:
        target = Path(self.get_ext_fullpath(ext.name))
        shutil.copytree("include", target.parent / "include", dirs_exist_ok=True)
        if PREBUILT:
            shutil.copy(PREBUILT, target)
        else:
            self.compile_and_link(ext, target)

    def accepts(self, flag: str) -> bool:
        with tempfile.TemporaryDirectory() as folder:
            source = Path(folder, "probe.c")
            source.write_text("int probe(void) { return 0; }\n")
            try:
                self.compiler.compile([str(source)], folder, extra_postargs=[flag])
            except CompileError:
                return False
        return True

    def compile_and_link(self, ext: Extension, target: Path) -> None:
        msvc = self.compiler.compiler_type == "msvc"
        accepted = [flag for flag in OPTIONAL_FLAGS if not msvc and self.accepts(flag)]

        def compile_one(source: str) -> str:
            level = LEVELS or [LEVEL_OF_PRECISION[Path(source).stem.partition("_")[0]]]
            flags = ["/std:c11"] if msvc else [*FLAGS, *accepted, *level]
            objects = self.compiler.compile(
                [source], self.build_temp, include_dirs=["include", "csrc"], extra_postargs=flags
            )
            return str(objects[0])

        with ThreadPoolExecutor(1 if msvc else os.cpu_count()) as pool:
            objects = list(pool.map(compile_one, ext.sources))
        link_flags = [] if msvc else ["-lm", "-pthread"]
        if sys.platform == "darwin":  # C programs link against it, so it cannot be a bundle
            self.compiler.linker_so = [self.compiler.compiler_so[0], "-dynamiclib"]
            link_flags.append(f"-Wl,-install_name,@rpath/{LIBRARY}")
        elif not msvc:  # Python's own link flags would add its library paths
            self.compiler.linker_so = [self.compiler.compiler_so[0], "-shared"]
            link_flags.append(f"-Wl,-soname,{LIBRARY}")
        self.compiler.set_runtime_library_dirs([])
        self.compiler.link_shared_object(objects, str(target), extra_postargs=link_flags)


class WheelForAnyPython(bdist_wheel):
    def get_tag(self) -> tuple[str, str, str]:
        return "py3", "none", PLATFORM or super().get_tag()[2]


setup(
    ext_modules=[] if PREBUILT == "later" else [Extension("cro_py.libcro", BUILDS)],
    cmdclass={"build_ext": BuildLibrary, "bdist_wheel": WheelForAnyPython},
)
