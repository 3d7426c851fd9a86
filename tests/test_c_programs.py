"""C programs, compiled against the library that the Python package uses."""

import csv
import platform
import re
import subprocess
from pathlib import Path

import pytest

import cro_py

C = Path(__file__).parent / "c"
REALS = {"": [], "_s": ["-DREAL_32"]} | (
    {"_q": ["-DREAL_128"]} if platform.machine() == "x86_64" else {}
)
BUILDS = {
    real + index or "plain": real_flags + index_flags
    for real, real_flags in REALS.items()
    for index, index_flags in {"": [], "_64": ["-DINTEGER_64"]}.items()
}
every_build = pytest.mark.parametrize("build", BUILDS)


@every_build
@pytest.mark.parametrize(
    "name", ["crot", "crotf", "test_interface", "test_planted", "test_threads", "test_verdicts"]
)
def test_program(run_c, name, build):
    assert run_c(C / f"{name}.c", C / "support.c", flags=["-std=c11", *BUILDS[build]]) == ""


@pytest.mark.parametrize(
    ("name", "build"),
    [
        ("test_allocation", "plain"),
        *(("test_linalg", b) for b in BUILDS if b in ("plain", "_q_64")),
    ],
)
def test_internals(run_c, name, build):
    flags = ["-O1", f"-I{C.parents[1] / 'csrc'}", *BUILDS[build]]
    assert run_c(C / f"{name}.c", C / "support.c", flags=flags) == ""


@every_build
def test_headers_work_from_cpp(run_c, tmp_path, build):
    source = tmp_path / "main.cpp"
    source.write_text("""
        #include "cro_vertex.h"
        #include <cstdio>
        int main() {
            void *data; cro_control_type control; ipc_ status;
            cro_initialize(&data, &control, &status);
            std::printf("%" d_ipc_ " %" i_ipc_, status, control.max_schur_complement);
            cro_terminate(&data, &control, nullptr);
        }""")
    flags = ["-std=c++11", "-Wall", "-Wextra", "-pedantic", "-Werror", *BUILDS[build]]
    assert run_c(source, flags=flags, compiler="c++") == "0 100"


@pytest.mark.skipif(platform.system() != "Linux", reason="uses GNU binutils")
def test_exports_only_its_own_symbols_and_needs_only_libm():
    symbols = subprocess.check_output(
        ["nm", "-D", "--defined-only", cro_py.library_path()], text=True
    )
    names = {line.split()[-1] for line in symbols.splitlines()}
    assert all(name.startswith("cro_") for name in names)
    assert {"cro_crossover_solution" + build.removeprefix("plain") for build in BUILDS} <= names
    headers = subprocess.check_output(["objdump", "-p", cro_py.library_path()], text=True)
    assert set(re.findall(r"NEEDED\s+lib(\w+)", headers)) <= {"c", "m", "gcc_s"}


@every_build
def test_programs_printed_on_galahads_page(run_c, tmp_path, shared, build):
    page = (shared / "spec" / "galahad-cro-c-interface.txt").read_text()
    programs = re.findall(r"(?ms)^/\* crotf?\.c \*/.*?^}$", page)
    assert len(programs) == 2
    for program in programs:
        (tmp_path / "page.c").write_text(program)
        assert "exit status = 0\n" in run_c(tmp_path / "page.c", flags=BUILDS[build])


@every_build
def test_layout_is_galahads(run_c, tmp_path, shared, build):
    with open(shared / "abi" / "layout.tsv") as file:
        rows = list(csv.DictReader(file, delimiter="\t", quoting=csv.QUOTE_NONE))
    lines = []
    for row in rows:
        record, field = f"struct {row['struct']}", row["field"]
        member = f"(({record} *)0)->{field}" if field else record
        offset = f"offsetof({record}, {field})" if field else "(size_t)0"
        lines.append(
            f'printf("%zu/%zu/%zu\\n", {offset}, sizeof({member}), __alignof__({member}));'
        )
    source = tmp_path / "layout.c"
    source.write_text(
        '#include <stdio.h>\n#include "cro_vertex.h"\nint main(void) {' + "\n".join(lines) + "}"
    )
    assert run_c(source, flags=BUILDS[build]).split() == [row[build] for row in rows]
