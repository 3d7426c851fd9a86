"""Flux variability of COBRApy's own models, beside its function on one process."""

import argparse
import time
from pathlib import Path

import cobra
import numpy as np
import scipy.sparse as sp

import cro_py

parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument("models", nargs="*", default=["iJO1366", "salmonella"])
parser.add_argument("--checks", type=int, default=40, help="how many fluxes get two fresh solves")
args = parser.parse_args()

for name in args.models:
    model = cobra.io.read_sbml_model(Path(cobra.__file__).parent / "data" / f"{name}.xml.gz")
    S = sp.csr_array(cobra.util.create_stoichiometric_matrix(model, "lil"))
    growth = np.array([reaction.objective_coefficient for reaction in model.reactions])
    lower, upper = np.transpose([reaction.bounds for reaction in model.reactions])
    zeros, started = np.zeros(S.shape[0]), time.perf_counter()
    problem = cro_py.Problem(None, -growth, S, zeros, zeros, lower, upper)
    vertex = cro_py.Vertex(problem, cro_py.solve(problem))
    ranges = vertex.variability(rows=[]).variables
    ours, started = time.perf_counter() - started, time.perf_counter()
    found = cobra.flux_analysis.flux_variability_analysis(model, processes=1).to_numpy()
    theirs = time.perf_counter() - started

    # The solutions are the feasible points that hold each bound that has a multiplier.
    z, error = vertex.result.z, 0.0
    face = np.where(z < 0, upper, lower), np.where(z > 0, lower, upper)
    for j in np.argsort(-np.abs(found - ranges).max(1))[: args.checks]:
        for end, sign in zip(ranges[j], (1, -1), strict=True):
            g = sign * (np.arange(len(z)) == j)
            fresh = cro_py.solve(cro_py.Problem(None, g, S, zeros, zeros, *face)).x[j]
            error = max(error, abs(fresh - end) / max(1, abs(end)))
    print(
        f"{name}: {ours:.2f} s, {ours / theirs:.2f}x COBRApy's {theirs:.2f} s. Where they differ "
        f"most (by {np.abs(found - ranges).max():.0e}), fresh solves are within {error:.0e} of ours"
    )
