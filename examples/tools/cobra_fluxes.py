"""E. coli's core metabolism in COBRApy: growth, a knock-out, and the range of every flux."""

from pathlib import Path

import cobra
import numpy as np

import cro_py
import cro_py.adapters.optlang

model = cobra.io.read_sbml_model(Path(cobra.__file__).parent / "data" / "textbook.xml.gz")
model.solver = "cro"
wild = cobra.flux_analysis.pfba(model)
print(f"growth: {model.slim_optimize():.6f}")
with model:
    model.reactions.PGI.knock_out()
    nearest = cobra.flux_analysis.moma(model, wild, linear=False)
    print(f"without PGI, by MOMA: {nearest.fluxes.Biomass_Ecoli_core:.6f}")

# Flux variability is quickest from one kept vertex.
S = cobra.util.create_stoichiometric_matrix(model, "lil")
growth = np.array([reaction.objective_coefficient for reaction in model.reactions])
lower, upper = np.transpose([reaction.bounds for reaction in model.reactions])
balance = np.zeros(S.shape[0])
problem = cro_py.Problem(None, -growth, S, balance, balance, lower, upper)
ranges = cro_py.Vertex(problem, cro_py.solve(problem)).variability(rows=[]).variables
varying = [r.id for r, (low, high) in zip(model.reactions, ranges, strict=True) if low < high]
print("fluxes that can vary at full growth:", *varying)
