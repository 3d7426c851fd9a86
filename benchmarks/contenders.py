"""What is timed. Each function returns seconds, or None if the solver did not reach the answer."""

from __future__ import annotations

import os
import signal
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from time import perf_counter
from typing import Any, TypeVar

import highspy
import numpy as np
import piqp
import scipy.sparse as sp
from checks import is_reduction, is_vertex
from numpy.typing import NDArray

import cro_py
from cro_py._solving.outside_solvers import approximate_point
from cro_py._solving.progress import Watcher
from cro_py.adapters import highs

Array = NDArray[Any]
T = TypeVar("T")


@dataclass
class Task:
    problem: cro_py.Problem
    point: tuple[Array, ...]  # x, y and z, if the job needs them
    statuses: tuple[Array, ...] = ()
    threads: int = 1
    limit: float = 60

    def timed(self, call: Callable[[], T]) -> tuple[T, float]:
        """The process dies if the call passes the limit. Checking its result may take longer."""
        signal.setitimer(signal.ITIMER_REAL, self.limit)
        start = perf_counter()
        result = call()
        seconds = perf_counter() - start
        signal.setitimer(signal.ITIMER_REAL, 0)
        return result, seconds

    def complementary(self) -> tuple[Array, Array, Array]:
        """The point's values, multipliers and sides, with one of each pair set to zero."""
        p, (x, y, z) = self.problem, self.point
        lower, upper = np.r_[p.x_l, p.c_l], np.r_[p.x_u, p.c_u]
        value, dual = np.clip(np.r_[x, p.A @ x], lower, upper), np.r_[z, y]
        side = np.select(
            [(lower == upper) | (value - lower <= dual), upper - value <= -dual], [-1, 1]
        )
        value = np.select([side < 0, side > 0], [lower, upper], value)
        return value, np.where((lower == upper) | (side * dual < 0), dual, 0), side


def make_task(problem: cro_py.Problem, start: tuple[Array, ...] | None = None) -> Task:
    """Clarabel supplies the point if none is given."""
    start = start or approximate_point("clarabel", problem, np.inf, Watcher(None, False))
    x, y, z, *statuses = start or (np.zeros(problem.n), np.zeros(problem.m), np.zeros(problem.n))
    return Task(problem, (x, y, z), tuple(statuses))


def time_clarabel(task: Task) -> float | None:
    return task.timed(lambda: make_task(task.problem))[1]


def _time_ours(task: Task, call: Callable[[], cro_py.Result]) -> float | None:
    result, seconds = task.timed(call)
    return seconds if is_vertex(task.problem, result) else None


def time_crossover(task: Task) -> float | None:
    return _time_ours(
        task, lambda: cro_py.crossover(task.problem, *task.point, threads=task.threads)
    )


def time_solve(task: Task) -> float | None:
    return _time_ours(task, lambda: cro_py.solve(task.problem, threads=task.threads))


def time_piqp(task: Task) -> float | None:
    """It need not reach a vertex, but must say that it has converged."""
    p, solver, equal = task.problem, piqp.SparseSolver(), task.problem.c_l == task.problem.c_u
    equalities = sp.csc_matrix(p.A[equal]), p.c_l[equal]
    others = sp.csc_matrix(p.A[~equal]), p.c_l[~equal], p.c_u[~equal]
    data = sp.csc_matrix(p.H), p.g, *equalities, *others, p.x_l, p.x_u
    status, seconds = task.timed(lambda: solver.setup(*data) or solver.solve())
    return seconds if status == piqp.PIQP_SOLVED else None


def time_highs_solve(method: str, task: Task) -> float | None:
    """Its presolve, and then the dual simplex method, or interior steps and its own crossover."""
    solver = highspy.Highs()
    for key, value in {"output_flag": False, "threads": 1, "solver": method}.items():
        solver.setOptionValue(key, value)
    solver.passModel(highs.to_model(task.problem))
    seconds = task.timed(solver.run)[1]
    return seconds if solver.getModelStatus() == highspy.HighsModelStatus.kOptimal else None


def time_highs(task: Task) -> float | None:
    """HiGHS's crossover and simplex clean-up for an LP; its active-set solver for a QP."""
    n, solver, starter = task.problem.n, highspy.Highs(), highspy.Highs()
    for instance in (solver, starter):
        instance.setOptionValue("output_flag", False)
        instance.setOptionValue("threads", 1)
    starter.addVariable(0, 1)
    starter.run()  # the crossover needs the thread pool that a run sets up
    for side in ("primal", "dual"):
        solver.setOptionValue(f"{side}_feasibility_tolerance", 1e-9)
    solver.passModel(highs.to_model(task.problem))
    seconds = 0.0
    if solver.getHessianNumNz() == 0:
        (value, dual, _), start = task.complementary(), highspy.HighsSolution()
        start.col_value, start.row_value = value[:n], value[n:]
        start.col_dual, start.row_dual = dual[:n], dual[n:]
        start.value_valid = start.dual_valid = True
        seconds = task.timed(lambda: solver.crossover(start))[1]
    seconds += task.timed(solver.run)[1]
    return seconds if solver.getModelStatus() == highspy.HighsModelStatus.kOptimal else None


def _time_reduction(module: Any, task: Task, options: dict[str, str]) -> tuple[float, int]:
    """The same calls on either package; returns the time and the count of dependent constraints."""
    p, (value, dual, side) = task.problem, task.complementary()
    if task.statuses:
        x, y, z = task.point
        value, dual, side = np.r_[x, p.A @ x], np.r_[z, y], np.concatenate(task.statuses, dtype=int)
    n, order = p.n, np.argsort(p.c_l != p.c_u, kind="stable")
    H, A, rows = sp.csr_array(sp.tril(p.H)), p.A[order], n + order
    arguments = (
        *(n, p.m, int((p.c_l == p.c_u).sum()), p.g.copy()),
        *(
            part
            for M in (H, A)
            for part in (M.nnz, M.data, M.indices.astype(int), M.indptr.astype(int))
        ),
        *(p.c_l[order], p.c_u[order], p.x_l.copy(), p.x_u.copy()),
        *(value[:n], value[rows], dual[rows], dual[:n], side[:n], side[rows]),
        module.initialize() | options,
    )
    given = dual[n:].copy(), dual[:n].copy(), side[:n].copy(), side[n:].copy()
    outputs, seconds = task.timed(lambda: module.crossover_solution(*arguments))
    *_, y, z, x_stat, c_stat, inform = outputs
    back = np.argsort(order)
    if inform["status"] != 0 or not is_reduction(p, given, (y[back], z, x_stat, c_stat[back])):
        raise RuntimeError("the reduction failed, or is wrong")
    return seconds, int((np.abs(np.r_[x_stat, c_stat]) == 2).sum())


def time_reduction(task: Task) -> float | None:
    from cro_py import cro

    return _time_reduction(cro, task, {})[0]


def time_galahad(task: Task) -> float | None:
    """With its dense solvers, which need no HSL. It must find the same rank as we do."""
    os.environ.update(OMP_CANCELLATION="TRUE", OMP_PROC_BIND="TRUE")
    from galahad import cro as theirs

    from cro_py import cro as ours

    dense = {"symmetric_linear_solver": "sytr", "unsymmetric_linear_solver": "getr"}
    seconds, dependent = _time_reduction(theirs, task, dense)
    return seconds if dependent == _time_reduction(ours, task, {})[1] else None


# For each job: ours, and then its peers on LPs and on QPs.
Contender = Callable[[Task], float | None]
JOBS: dict[str, tuple[Contender, dict[str, Contender], dict[str, Contender]]] = {
    "crossover": (time_crossover, {"HiGHS": time_highs}, {"Clarabel's solve": time_clarabel}),
    "solve": (
        time_solve,
        {f"HiGHS {method}": partial(time_highs_solve, method) for method in ("simplex", "ipx")},
        {"Clarabel": time_clarabel, "PIQP": time_piqp},
    ),
    "reduce": (time_reduction, {"GALAHAD": time_galahad}, {"GALAHAD": time_galahad}),
}
