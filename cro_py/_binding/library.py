"""The cffi binding to libcro. It only binds: no policy, and no conversions."""

from __future__ import annotations

import functools
import os
import sys
import threading
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import _cffi_backend
import cffi

_PACKAGE = Path(__file__).resolve().parents[1]
_LIBRARY = {"win32": "cro.dll", "darwin": "libcro.dylib"}.get(sys.platform, "libcro.so")

# By the sizes of a real and an index. cffi has no type for the quadruple-precision builds.
_SUFFIXES = {(8, 4): "", (4, 4): "_s", (8, 8): "_64", (4, 8): "_s_64"}

_STRUCTS = """
struct progress {
    size_t size; const char *phase; int64_t iterations; double seconds, remaining;
    int64_t working_set;
};
struct options {
    size_t size; double tolerance, time_limit; int64_t iteration_limit; double infinity;
    int32_t f_indexing, y_unknown, z_unknown;
    int (*progress)(const struct progress *, void *); void *context;
    void *certificate_y, *certificate_z, *feasible_x, *ray; int64_t threads, x_unknown;
    void *last_x; int64_t no_presolve;
};
struct result {
    size_t size; int64_t status; char message[256];
    double measures[8]; int64_t counts[8]; double seconds[9], error_bound, adjusted;
    int64_t adjustment[4]; char route[256];
};
struct data {
    size_t size; void *g, *c_l, *c_u, *x_l, *x_u;
    int64_t h_ne; void *H_val, *H_col, *H_ptr; int64_t a_ne; void *A_val, *A_col, *A_ptr;
};
struct entries { int64_t count; void *row, *column, *value; };
struct edits {
    size_t size; int64_t new_variables, new_rows; struct entries H, A, g, c_l, c_u, x_l, x_u;
    int64_t removed_variable_count, removed_row_count; void *removed_variables, *removed_rows;
};
struct point { size_t size; void *x, *c, *y, *z, *x_stat, *c_stat, *x_pinned; };
struct rates { size_t size; void *x, *y, *z, *y_start, *z_start; double objective, reach; };
struct gradients { size_t size; void *g, *c_l, *c_u, *x_l, *x_u, *H_val, *A_val; int64_t smooth; };
struct selection {
    size_t size; void *variables, *rows; int64_t variable_count, row_count; double gap;
};
struct intervals { size_t size; void *g, *x_l, *x_u, *c_l, *c_u, *z, *y, *x, *c; };
struct solution { size_t size; void *x, *c, *y, *z; int64_t x_unique, multipliers_unique; };
struct rows { void *value, *column, *start; };
struct words { void *number, *line, *spellings, *start, *table; uint64_t seed; };
int64_t cro_private_count_words(const char *, int64_t);
int64_t cro_private_number_words(const char *, int64_t, struct words *);
struct lp_file {
    int32_t status, line; char message[256]; int32_t maximizes, rounding_line;
    char *items, *text[3]; int64_t item_count, length[3]; void *memory;
};
void cro_private_read_lp(const char *, int, uint64_t, struct lp_file *);
void cro_private_release_lp(struct lp_file *);
struct field {
    const char *name; size_t offset, size; int kind; const struct field *nested;
    const char *keyword, *text; double number, epsilon_power;
};
"""


# By the number of their arguments, which are all pointers.
_VERTEX_CALLS = {
    **dict.fromkeys(("update", "derivative", "gradient", "ranges", "prices", "variability"), 5),
    **dict.fromkeys(("uniqueness", "least_norm", "problem"), 4),
    "edit": 5,
    "copy": 3,
}


def _declarations(suffix: str, index: str) -> str:
    matrix = f"{index}, void *, void *, void *"
    arrays = ", ".join([matrix, matrix] + ["void *"] * 11)
    sizes = f"{index}, {index}"
    on_vertex = "".join(
        f"int cro_vertex_{name}{suffix}({', '.join(['void *'] * count)});"
        for name, count in _VERTEX_CALLS.items()
    )
    return f"""{on_vertex}
    int cro_vertex_create{suffix}(void **, void *, void *, {sizes}, void *, void *);
    int cro_vertex_solve{suffix}(void **, void *, void *, {sizes}, void *, void *);
    int cro_vertex_lexicographic{suffix}(void *, void *, void *, {index}, void *, void *);
    void cro_vertex_destroy{suffix}(void *);
    void cro_initialize{suffix}(void **, void *, {index} *);
    void cro_read_specfile{suffix}(void *, const char *);
    void cro_crossover_solution{suffix}(void **, void *, void *, {sizes}, {index}, {arrays});
    void cro_terminate{suffix}(void **, void *, void *);
    const char *cro_last_message{suffix}(void **);
    int cro_find_vertex{suffix}(void **, void *, void *, {sizes}, {arrays}, void *);
    {index} cro_private_lower_triangle{suffix}({sizes}, struct rows *, struct rows *, void *);
    {index} cro_private_compress{suffix}({sizes}, void *, int, void *, void *, void *);
    void cro_private_fields{suffix}(struct field *);
    int cro_private_reduce{suffix}(void **, void *, void *, void *, {sizes}, {arrays});
    """


def library_path() -> Path:
    """The shared library, which holds all six builds."""
    return Path(os.environ.get("CRO_LIBRARY") or _PACKAGE / _LIBRARY)


def get_include() -> str:
    """The folder of the C headers."""
    installed = _PACKAGE / "include"
    return str(installed if installed.is_dir() else _PACKAGE.parent / "include")


ffi: Any = cffi.FFI()
ffi.cdef(_STRUCTS + "".join(_declarations(s, f"int{8 * i}_t") for (_, i), s in _SUFFIXES.items()))
_lib: Any = ffi.dlopen(str(library_path()))
# The same calls without their layer of Python, which parses a type in milliseconds.
_quick_ffi: Any = _cffi_backend.FFI()
address_of: Callable[[Any], Any] = _quick_ffi.from_buffer
_TWO_FIELDS = ffi.typeof("struct field[2]")
count_words, number_words = _lib.cro_private_count_words, _lib.cro_private_number_words
read_lp_text, release_lp = _lib.cro_private_read_lp, _lib.cro_private_release_lp


@dataclass(frozen=True, eq=False)
class Field:
    """Where a member lies in the outermost struct, and what it holds."""

    offset: int
    size: int
    kind: str
    members: dict[str, Field]


_KINDS = ("flag", "integer", "integer", "real", "real", "text", "nested")


def _read_field(field: Any, base: int) -> Field:
    members: dict[str, Field] = {}
    while field.nested and field.nested[len(members)].name:
        member = field.nested[len(members)]
        members[ffi.string(member.name).decode()] = _read_field(member, base + field.offset)
    return Field(base + field.offset, field.size, _KINDS[field.kind], members)


class Build:
    """The functions and struct layouts for one real type and one index type."""

    def __init__(self, real_size: int, index_size: int) -> None:
        suffix = _SUFFIXES[real_size, index_size]
        self.index = f"int{8 * index_size}_t"
        self.initialize = getattr(_lib, "cro_initialize" + suffix)
        self.read_specfile = getattr(_lib, "cro_read_specfile" + suffix)
        self.crossover_solution = getattr(_lib, "cro_crossover_solution" + suffix)
        self.terminate = getattr(_lib, "cro_terminate" + suffix)
        self.last_message = getattr(_lib, "cro_last_message" + suffix)
        self.find_vertex = getattr(_lib, "cro_find_vertex" + suffix)
        self.reduce = getattr(_lib, "cro_private_reduce" + suffix)
        self.lower_triangle = getattr(_lib, "cro_private_lower_triangle" + suffix)
        self.compress = getattr(_lib, "cro_private_compress" + suffix)
        self.vertex = {
            name: getattr(_lib, f"cro_vertex_{name}{suffix}")
            for name in ("create", "solve", "destroy", "lexicographic", *_VERTEX_CALLS)
        }
        self._records = ffi.new(_TWO_FIELDS)
        getattr(_lib, "cro_private_fields" + suffix)(self._records)
        self.control_size: int = self._records[0].size
        self._of_thread = threading.local()

    @property
    def idle_handles(self) -> list[Handle]:
        """Those of the calling thread. They hold its workspace, and are released when it ends."""
        handles: list[Handle] = self._of_thread.__dict__.setdefault("handles", [])
        return handles

    @functools.cached_property
    def control(self) -> Field:
        return _read_field(self._records[0], 0)

    @functools.cached_property
    def inform(self) -> Field:
        return _read_field(self._records[1], 0)

    def take_handle(self) -> Handle:
        """One that no other call is using. Append it to idle_handles afterwards."""
        try:
            return self.idle_handles.pop()
        except IndexError:
            return Handle(self)


class Handle:
    """A `void *data` with its default controls, terminated when it is collected."""

    def __init__(self, build: Build) -> None:
        data, status = _quick_ffi.new("void **"), _quick_ffi.new(f"{build.index} *")
        self.defaults = _quick_ffi.new("char[]", build.control_size)
        build.initialize(data, self.defaults, status)
        if status[0] != 0:
            raise MemoryError("cro_initialize could not allocate a handle")
        terminate, null = build.terminate, ffi.NULL
        self.data = ffi.gc(data, lambda pointer: terminate(pointer, null, null))


@functools.cache
def build_for(real_size: int, index_size: int) -> Build:
    return Build(real_size, index_size)
