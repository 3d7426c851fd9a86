"""COBRApy's own analyses with us as its solver, as a share of their time with GLPK."""

from __future__ import annotations

import argparse
from collections.abc import Callable
from time import perf_counter
from typing import Any

import cobra
import numpy as np
from cobra import flux_analysis

import cro_py.adapters.optlang  # noqa: F401


def deletions(model: Any) -> Any:
    return np.sort(flux_analysis.single_gene_deletion(model).growth.fillna(0))


def envelope(model: Any) -> Any:
    return flux_analysis.production_envelope(model, ["EX_glc__D_e", "EX_o2_e"]).flux_maximum


ANALYSES: dict[str, Callable[[Any], Any]] = {
    "gene deletions": deletions,
    "flux variability": flux_analysis.flux_variability_analysis,
    "production envelope": envelope,
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("model", nargs="?", default="iJO1366", help="one that COBRApy ships")
    path = f"{cobra.__path__[0]}/data/{parser.parse_args().model}.xml.gz"
    cobra.Configuration().processes = 1
    original = cobra.io.read_sbml_model(path)
    for name, analysis in ANALYSES.items():
        seconds, answers = [], []
        for solver in ("cro", "glpk"):
            model = original.copy()
            model.solver = solver
            started = perf_counter()
            answers.append(analysis(model))
            seconds.append(perf_counter() - started)
        np.testing.assert_allclose(answers[0], answers[1], atol=1e-3)
        print(f"{name}: {seconds[0]:.1f} s, {seconds[0] / seconds[1]:.2f} of GLPK's time")


if __name__ == "__main__":
    main()
