"""Pyomo: the import registers SolverFactory("cro"), in pyomo.environ and pyomo.contrib.solver."""

from __future__ import annotations

import datetime
import re
import time
from typing import Any

from .. import __version__
from .._model.result import Solution
from ._modelling.explanation import Explanation
from ._modelling.follower import follower_of
from ._modelling.outcome import Outcome, report, solved
from ._modelling.versions import joining

with joining("pyomo"):
    from pyomo.common.collections import ComponentMap
    from pyomo.common.timing import HierarchicalTimer
    from pyomo.contrib.solver.common import util
    from pyomo.contrib.solver.common.base import Availability, LegacySolverWrapper, SolverBase
    from pyomo.contrib.solver.common.factory import SolverFactory
    from pyomo.contrib.solver.common.results import Results, SolutionStatus, TerminationCondition
    from pyomo.contrib.solver.common.solution_loader import SolutionLoader
    from pyomo.core.staleflag import StaleFlagManager

    from ._pyomo_model import PyomoModel

__all__ = ["CRO", "explain"]

_CONDITIONS = {
    "optimal": TerminationCondition.convergenceCriteriaSatisfied,
    "infeasible": TerminationCondition.provenInfeasible,
    "unbounded": TerminationCondition.unbounded,
    "time_limit": TerminationCondition.maxTimeLimit,
    "iteration_limit": TerminationCondition.iterationLimit,
    "error": TerminationCondition.error,
}
_HOW_TO_GO_ON = (
    "For a status in place of this error, pass load_solutions=False and "
    "raise_exception_on_nonoptimal_result=False."
)


def explain(model: Any, *, fix_integers: bool = False, **options: Any) -> Explanation:
    """Prices, ranges, conflicts and repairs of a Pyomo model, by its components.

    With `fix_integers`, integer variables are held at the values that they have, as another solver
    left them. The options are those of `cro_py.solve`. It raises InputError if the model is no LP
    or convex QP.
    """
    return Explanation(PyomoModel(model).statement, follower_of(model), fix_integers, options)


class _Loader(SolutionLoader):  # type: ignore[misc]
    def __init__(self, model: Any, read: PyomoModel, solution: Solution | None) -> None:
        self._pyomo_model, self._read, self._solution = model, read, solution

    def get_number_of_solutions(self) -> int:
        return int(self._solution is not None)

    def _found(self, error: type[Exception]) -> Solution:
        if self._solution is None:
            raise error()
        return self._solution

    def _by_variable(self, numbers: Any, chosen: Any) -> Any:
        found = self._read.by_variable(numbers)
        return (
            found if chosen is None else ComponentMap((v, found[v]) for v in chosen if v in found)
        )

    def get_vars(self, vars_to_load: Any = None) -> Any:
        return self._by_variable(self._found(util.NoSolutionError).x, vars_to_load)

    def get_reduced_costs(self, vars_to_load: Any = None) -> Any:
        return self._by_variable(self._found(util.NoReducedCostsError).z, vars_to_load)

    def get_duals(self, cons_to_load: Any = None) -> dict[Any, float]:
        y = self._found(util.NoDualsError).y
        found = dict(zip(self._read.constraints, y.tolist(), strict=True))
        return found if cons_to_load is None else {c: found[c] for c in cons_to_load}


def _results_of(model: Any, read: PyomoModel, outcome: Outcome) -> Any:
    results = Results()
    results.termination_condition = _CONDITIONS[outcome.status]
    results.solver_log = report(read.statement, outcome)
    results.extra_info.message = "" if outcome.result else results.solver_log
    results.extra_info.result = outcome.result
    results.solution_loader = _Loader(model, read, outcome.solution)
    if outcome.solution is None:
        return results
    results.solution_status = SolutionStatus.optimal
    if read.objective is not None:
        results.incumbent_objective = results.objective_bound = outcome.objective
    return results


class CRO(SolverBase):  # type: ignore[misc]
    """Pyomo's solver "cro". Its solver options are those of `cro_py.solve`.

    In the results, `extra_info.result` is our Result. If there is none, `extra_info.message` says
    why, by name. A second solve of a model starts from the vertex of the first.
    """

    CONFIG = SolverBase.CONFIG()

    def available(self) -> Any:
        """It is, since it needs no licence and no other program."""
        return Availability.FullLicense

    def version(self) -> tuple[int, ...]:
        """That of cro-py."""
        return tuple(map(int, re.findall(r"\d+", __version__)))

    def solve(self, model: Any, **keywords: Any) -> Any:
        """Solve the `model`, and return Pyomo's results. The `keywords` are Pyomo's configuration.

        It raises InputError if the model is no LP or convex QP. If there is no solution, it raises
        Pyomo's errors unless the configuration says otherwise.
        """
        stamp, started = datetime.datetime.now(datetime.timezone.utc), time.perf_counter()
        config = self.config(value=keywords, preserve_implicit=True)
        StaleFlagManager.mark_all_as_stale()
        options = {"time_limit": config.time_limit, "threads": config.threads}
        read = PyomoModel(model)
        outcome = solved(
            read.statement, follower_of(model), options | config.solver_options.value()
        )
        results = _results_of(model, read, outcome)
        results.solver_name, results.solver_version = self.name, self.version()
        results.solver_config = config
        for stream in config.tee:
            stream.write(results.solver_log + "\n")
        if outcome.solution is None and config.raise_exception_on_nonoptimal_result:
            raise util.NoOptimalSolutionError(f"{results.solver_log} {_HOW_TO_GO_ON}")
        if config.load_solutions:
            if outcome.solution is None:
                raise util.NoFeasibleSolutionError(f"{results.solver_log} {_HOW_TO_GO_ON}")
            results.solution_loader.load_solution()
        timing = results.timing_info
        timing.start_timestamp, timing.timer = stamp, config.timer or HierarchicalTimer()
        timing.wall_time = time.perf_counter() - started
        return results


class _Details:
    """The `extra_info` of the older kind of results, which print and store whatever they hold."""

    def __init__(self, extra_info: Any) -> None:
        self.message, self.result = extra_info.message, extra_info.result


class _LegacyCRO(LegacySolverWrapper, CRO):  # type: ignore[misc]
    """What pyomo.environ's SolverFactory gives. Pyomo's own wrapper would drop `extra_info`."""

    def _map_results(self, model: Any, results: Any) -> Any:
        legacy, solution = super()._map_results(model, results)
        legacy.__dict__["extra_info"] = _Details(results.extra_info)
        if results.extra_info.message:
            legacy.solver.termination_message = results.extra_info.message
        return legacy, solution


with joining("pyomo"):
    from pyomo.opt import SolverFactory as _LegacyFactory

    _DESCRIPTION = "cro-py: verified vertices of LPs and convex QPs"
    SolverFactory.register("cro", doc=_DESCRIPTION)(CRO)
    _LegacyFactory.register("cro", _DESCRIPTION)(_LegacyCRO)
