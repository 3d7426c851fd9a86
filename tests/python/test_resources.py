"""Memory, time and the host's restrictions."""

import gc
import threading
import weakref

import numpy as np
import pytest

import cro_py
from cro_py import Problem, Vertex
from cro_py._solving import progress
from cro_py._solving.crossover import build_of

SMALL = Problem(None, [1, 2], [[1, 1]], [3], x_l=0)


def test_the_workspace_of_a_thread_ends_with_it():
    handles = []

    def solve():
        cro_py.solve(SMALL)
        handles.extend(weakref.ref(handle) for handle in build_of(SMALL).idle_handles)

    thread = threading.Thread(target=solve)
    thread.start()
    thread.join()
    gc.collect()
    assert [handle() for handle in handles] == [None]


def test_a_host_that_forbids_callbacks_loses_only_the_progress_reports(monkeypatch):
    def forbid(*_arguments, **_options):
        raise MemoryError("Cannot allocate write+execute memory")

    monkeypatch.setattr(progress.ffi, "callback", forbid)
    monkeypatch.setattr(progress, "_callback", progress._callback.__wrapped__)
    assert cro_py.solve(SMALL).objective == 3
    with pytest.raises(cro_py.InputError, match="forbids callbacks"):
        cro_py.solve(SMALL, progress=lambda _state: False)


def test_factors_that_outgrow_narrow_indices_get_wide_ones(monkeypatch):
    module = cro_py._solving.crossover
    real, widths = module._find_vertex, []

    def narrow_fails(problem, *arguments):
        widths.append(problem.index_dtype)
        if problem.index_dtype == np.int32:
            raise cro_py.OutOfMemoryError(f"the factors need {module._TOO_NARROW}")
        return real(problem, *arguments)

    monkeypatch.setattr(module, "_find_vertex", narrow_fails)
    assert cro_py.solve(SMALL).objective == 3
    assert widths == [np.int32, np.int64]
    assert module._TOO_NARROW.replace("32", "%d").encode() in cro_py.library_path().read_bytes()


def test_an_update_that_runs_out_of_time_gives_the_last_point():
    vertex = Vertex(SMALL, cro_py.solve(SMALL))
    with pytest.raises(cro_py.LimitError) as stop:
        vertex.update(A=[[1, 3]], time_limit=1e-9)
    assert stop.value.x.tolist() == [3, 0]


def test_a_proof_with_dense_equations_looks_at_the_clock():
    rng = np.random.default_rng(0)
    factor = rng.normal(size=(600, 400))
    with pytest.raises(cro_py.LimitError):
        cro_py.prove(Problem(factor.T @ factor, rng.normal(size=400)), time_limit=0.2)
