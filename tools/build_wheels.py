"""Builds a wheel for each common platform into dist/, on x86-64 Linux."""

from __future__ import annotations

import os
import platform
import subprocess
import sys
import tarfile
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).resolve().parents[1]
ZIG = (sys.executable, "-m", "ziglang", "cc")
FLAGS = (ROOT / "csrc" / "builds" / "flags.txt").read_text().split()
OPTIONAL_FLAGS = (ROOT / "csrc" / "builds" / "optional_flags.txt").read_text().split()
LARGEST_WHEEL = 2_000_000


class Target(NamedTuple):
    tag: str
    triple: str  # zig's
    library: str
    link_flags: tuple[str, ...]
    with_gcc: bool = False  # only gcc makes a copy of the vectorised loops for each kind of CPU


ELF = ("-Wl,-soname,libcro.so", "-lm", "-lpthread")
MACH_O = ("-Wl,-install_name,@rpath/libcro.dylib",)
TARGETS = (
    Target("manylinux_2_17_x86_64", "x86_64-linux-gnu.2.17", "libcro.so", ELF, with_gcc=True),
    Target("manylinux_2_17_aarch64", "aarch64-linux-gnu.2.17", "libcro.so", ELF),
    Target("macosx_11_0_arm64", "aarch64-macos.11.0", "libcro.dylib", MACH_O),
    Target("macosx_10_13_x86_64", "x86_64-macos.10.13", "libcro.dylib", MACH_O),
    Target("win_amd64", "x86_64-windows-gnu", "cro.dll", ()),
)


def run(*command: str | Path, env: dict[str, str] | None = None) -> str:
    return subprocess.check_output(command, text=True, cwd=ROOT, env=env)


def build_library(target: Target, folder: Path) -> Path:
    zig = (*ZIG, "-target", target.triple)

    def compile_one(source: Path) -> Path:
        output = folder / f"{source.stem}.o"
        compiler = ("gcc", "-U_FORTIFY_SOURCE", *OPTIONAL_FLAGS) if target.with_gcc else zig
        level = "-O1" if source.stem.startswith("quad") else "-O3"  # only we wait for this build
        run(*compiler, *FLAGS, level, "-fPIC", "-Iinclude", "-Icsrc", "-c", source, "-o", output)
        return output

    with ThreadPoolExecutor(os.cpu_count()) as pool:
        objects = list(pool.map(compile_one, sorted(ROOT.glob("csrc/builds/*.c"))))
    if target.with_gcc:
        objects.append(Path(run("gcc", "-print-libgcc-file-name").strip()))
    run(*zig, "-shared", "-s", "-O2", *objects, *target.link_flags, "-o", folder / target.library)
    return folder / target.library


def build_wheel(target: Target, sdist: Path, folder: Path) -> Path:
    """From a fresh copy of the sources, so that nothing of another platform can get in."""
    with tarfile.open(sdist) as archive:
        archive.extractall(folder, filter="data")
    sources = folder / sdist.name.removesuffix(".tar.gz")
    prebuilt = {"CRO_LIBRARY": str(build_library(target, folder)), "CRO_PLATFORM": target.tag}
    run(sys.executable, "-m", "build", "-qwo", "dist", sources, env=os.environ | prebuilt)
    return ROOT / "dist" / f"{sources.name}-py3-none-{target.tag}.whl"


def main() -> None:
    if (sys.platform, platform.machine()) != ("linux", "x86_64"):
        sys.exit("the wheels are built on x86-64 Linux; elsewhere, use `pip wheel .`")
    with tempfile.TemporaryDirectory() as scratch:
        run(sys.executable, "-m", "build", "-qso", scratch)
        sdist = next(Path(scratch).glob("*.tar.gz"))
        for target in TARGETS:
            wheel = build_wheel(target, sdist, Path(scratch, target.tag))
            if wheel.stat().st_size > LARGEST_WHEEL:
                sys.exit(f"{wheel.name} has {wheel.stat().st_size} bytes")
            if target.tag.startswith("manylinux"):
                report = " ".join(run(sys.executable, "-m", "auditwheel", "show", wheel).split())
                if f'consistent with the following platform tag: "{target.tag}"' not in report:
                    sys.exit(report)
            print(f"{wheel.name}: {wheel.stat().st_size // 1000} kB", flush=True)


if __name__ == "__main__":
    main()
