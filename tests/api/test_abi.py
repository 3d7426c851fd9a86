"""The headers and the symbols of the library that the Python package uses."""

import csv
import platform
import re
import subprocess

import pytest
from c_tests import BUILDS
from places import TESTS

import cro_py

every_build = pytest.mark.parametrize("build", BUILDS)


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
    assert set(re.findall(r"NEEDED\s+lib(\w+)", headers)) <= {"c", "m", "gcc_s", "pthread"}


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


def test_the_fortran_module_matches_the_headers(run_c, build_fortran, tmp_path):
    records = ("control_type", "inform_type", "vertex_options", "vertex_result")
    sizes = "".join(f'printf("%zu ", sizeof(struct cro_{name}));' for name in records)
    source = tmp_path / "sizes.c"
    source.write_text(f'#include <stdio.h>\n#include "cro_vertex.h"\nint main(void) {{ {sizes} }}')
    output = subprocess.check_output([build_fortran(TESTS / "api" / "vertex.f90")], text=True)
    assert output.split() == [*run_c(source).split(), "0", "-1.0", "1.0", "0.0", "0", "-1"]
