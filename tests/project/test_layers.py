"""The shape of the sources, read off their #include and import lines."""

import re
from graphlib import TopologicalSorter

from places import ROOT

SOURCES = ROOT / "csrc"
# From the bottom up. Folders on one level do not know of each other.
LEVELS = [
    "base",
    "linalg text",
    "model",
    "basis",
    "dense_qp lp qp",
    "first_order interior presolve reduce verify",
    "crossover",
    "sensitivity",
    "api",
]
LEVEL = {folder: level for level, folders in enumerate(LEVELS) for folder in folders.split()}
FILES = {
    path.relative_to(SOURCES).as_posix(): path.read_text()
    for path in SOURCES.glob("*/**/*.[ch]")
    if path.parent.name != "builds"
}


def includes(text):
    return re.findall(r'(?m)^#include "(\w+/.+)"', text)


def test_no_folder_includes_one_above_or_beside_it():
    for name, text in FILES.items():
        own = name.partition("/")[0]
        for header in includes(text):
            other = header.partition("/")[0]
            assert other == own or LEVEL[other] < LEVEL[own], f"{name} includes {header}"


def test_no_modules_need_each_other():
    needs = {}
    for name, text in FILES.items():
        needs.setdefault(name[:-2], set()).update(header[:-2] for header in includes(text))
    order = TopologicalSorter({module: used - {module} for module, used in needs.items()})
    assert set(order.static_order()) == set(needs)  # a circle raises


def test_each_function_is_defined_beside_its_header():
    """Otherwise two files could need each other through a header that they share."""
    for name, text in FILES.items():
        for function in re.findall(r"(?m)^INTERNAL [^(]*?(\w+)\(", text):
            assert re.search(rf"(?m)^\S[^(\n]*\b{function}\(", FILES[name[:-1] + "c"]), function


def test_the_library_lists_every_source():
    listed = includes("".join(path.read_text() for path in SOURCES.glob("*.c")))
    assert sorted(listed) == sorted(name for name in FILES if name.endswith(".c"))


PYTHON_LEVELS = [
    "_binding",
    "_model",
    "_solving _formats",
    "_sensitivity",
    "_exact",
    "adapters",
    "_cli",
]


def test_no_python_package_imports_one_above_or_beside_it():
    level = {name: k for k, names in enumerate(PYTHON_LEVELS) for name in names.split()}
    paths = list(ROOT.glob("cro_py/*/*.py"))
    assert len(paths) > 40
    for path in paths:
        for other in re.findall(r"(?m)^\s*from \.\.(\w+)", path.read_text()):
            assert level[other] < level[path.parent.name], f"{path} imports {other}"
