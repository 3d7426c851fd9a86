"""The cffi declarations, against the headers that they stand for."""

import re

from places import ROOT

from cro_py._binding.library import _lib, ffi

C_NAMES = {
    "rows": "struct cro_rows",
    "words": "struct cro_words",
    "lp_file": "struct cro_lp_file",
    "field": "Field",
}
# Runs of members that the binding reads as one array, by their first and their last.
RUNS = {
    "measures": ("objective", "start_complementarity_error"),
    "counts": ("dependent", "factorizations"),
    "seconds": ("total_seconds", "verify_seconds"),
    "adjustment": ("adjusted_cause", "adjusted_other_variable"),
}
HEADERS = ("cro_sensitivity.h", "api/conversions.h", "api/galahad/fields.h", "text/lp_file.h")


def test_every_member_lies_where_c_has_it(run_c, tmp_path):
    lines, expected = [], []
    for name in ffi.list_types()[1]:
        record, declared = (
            C_NAMES.get(name, f"struct cro_vertex_{name}"),
            ffi.typeof(f"struct {name}"),
        )
        lines.append(f'printf("{name} %zu\\n", sizeof({record}));')
        expected.append(f"{name} {ffi.sizeof(declared)}")
        for member, field in declared.fields:
            first, last = RUNS[member] if name == "result" and member in RUNS else (member, member)
            end = f"offsetof({record}, {last}) + sizeof((({record} *)0)->{last})"
            lines.append(f'printf("{member} %zu %zu\\n", offsetof({record}, {first}), {end});')
            expected.append(f"{member} {field.offset} {field.offset + ffi.sizeof(field.type)}")
    includes = "".join(f'#include "{header}"\n' for header in HEADERS)
    (source := tmp_path / "offsets.c").write_text(
        f"#include <stdio.h>\n{includes}int main(void) {{ {' '.join(lines)} }}"
    )
    assert len(expected) > 100
    assert run_c(source, flags=[f"-I{ROOT / 'csrc'}"]).splitlines() == expected


def test_every_function_takes_as_many_arguments_as_in_c():
    text = "".join(p.read_text() for top in ("include", "csrc") for p in (ROOT / top).rglob("*.h"))
    in_c = {
        name: given.count(",") + 1
        for name, given in re.findall(r"CRO_API [^(;]*?(\w+)\(([^;]*)\);", text)
    }
    declared = [name for name in dir(_lib) if name in in_c]
    assert len(declared) >= 20
    for name in declared:
        assert len(ffi.typeof(getattr(_lib, name)).args) == in_c[name], name
