"""The C test programs, and the builds that each is run in."""

import platform
import re

from places import HELPERS, TESTS

REALS = {"": [], "_s": ["-DREAL_32"], "_q": ["-DREAL_128"]}
ALL_BUILDS = {
    real + index or "plain": real_flags + index_flags
    for real, real_flags in REALS.items()
    for index, index_flags in {"": [], "_64": ["-DINTEGER_64"]}.items()
}


def builds_on(machine):
    return {name: v for name, v in ALL_BUILDS.items() if machine == "x86_64" or "_q" not in name}


BUILDS = builds_on(platform.machine())
SUPPORT = HELPERS / "support.c"
_PROGRAMS = sorted(TESTS.glob("*/test_*.c"))
# Those that test internals have the sources compiled in; the others link against it.
INTERNAL = [path for path in _PROGRAMS if re.search(r'#include "\w+\.c"', path.read_text())]
LINKED = [path for path in _PROGRAMS if path not in INTERNAL]
